#include "src/generate/profile.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "bdd/error.hpp"
#include "built_in_profiles.hpp"
#include "src/base/parse.hpp"
#include "src/io/sites/site_table.hpp"
#include "src/io/tables/table_reader.hpp"
#include "src/io/tables/table_writer.hpp"

namespace bdd {
namespace {

constexpr int kGridColumns = 10, kGridRows = 5;
constexpr std::size_t kMaxQuantiles = 32;

std::vector<double> quantiles_of(std::vector<double> amounts) {
  std::sort(amounts.begin(), amounts.end());
  std::vector<double> quantiles(std::min(amounts.size(), kMaxQuantiles));
  for (std::size_t k = 0; k < quantiles.size(); ++k) {
    quantiles[k] = amounts[(2 * k + 1) * amounts.size() / (2 * quantiles.size())];
  }
  return quantiles;
}

Profile summarise(const SiteTable& table) {
  const std::vector<Place>& places = table.sites.places;
  Place low = places.front(), high = low;
  for (const Place& place : places) {
    low = {std::min(low.x, place.x), std::min(low.y, place.y)};
    high = {std::max(high.x, place.x), std::max(high.y, place.y)};
  }
  const Place size{(high.x - low.x) / kGridColumns, (high.y - low.y) / kGridRows};
  const auto slot = [](double offset, double width, int slots) {
    return width > 0 ? std::min(static_cast<int>(offset / width), slots - 1) : 0;
  };
  std::vector<std::vector<double>> amounts(std::size_t{kGridColumns} * kGridRows);
  for (std::size_t site = 0; site < places.size(); ++site) {
    const int column = slot(places[site].x - low.x, size.x, kGridColumns);
    const int row = slot(places[site].y - low.y, size.y, kGridRows);
    amounts[row * kGridColumns + column].push_back(table.sites.amounts[site]);
  }
  Profile profile{table.geometry, {}};
  for (int number = 0; number < kGridColumns * kGridRows; ++number) {
    if (amounts[number].empty()) continue;
    const int column = number % kGridColumns, row = number / kGridColumns;
    profile.cells.push_back({static_cast<std::uint64_t>(number),
                             {low.x + column * size.x, low.y + row * size.y},
                             {low.x + (column + 1) * size.x, low.y + (row + 1) * size.y},
                             amounts[number].size(),
                             quantiles_of(amounts[number])});
  }
  return profile;
}

Profile parse_built_in(const std::string& name, std::string_view text) {
  TableReader table(name, {text, nullptr},
                    {{"cell"}, {"west"}, {"south"}, {"east"}, {"north"}, {"sites"}, {"quantiles"}},
                    {"auto", "point", {}});
  Profile profile;
  while (table.next()) {
    Cell cell{static_cast<std::uint64_t>(table.number(0)),
              {table.number(1), table.number(2)},
              {table.number(3), table.number(4)},
              static_cast<std::uint64_t>(table.number(5)),
              {}};
    CsvRecords quantiles(table.text(6), ' ');
    quantiles.next();
    for (const auto field : quantiles.fields()) {
      cell.quantiles.push_back(parse_double(field).value_or(0));
    }
    profile.cells.push_back(std::move(cell));
  }
  return profile;
}

}  // namespace

Profile profile_of(const Recipe& recipe) {
  if (recipe.profile.empty()) {
    return parse_built_in(recipe.state,
                          recipe.state == "georgia" ? kGeorgiaProfile : kCaliforniaProfile);
  }
  SiteSource source{recipe.profile, {recipe.profile_columns, "--profile-columns"}};
  source.needs_ids = false;
  const SiteTable table = read_site_table(source, recipe.profile_format);
  if (table.sites.size() == 0) throw InputError(recipe.profile + ": the table has no sites");
  return summarise(table);
}

void write_profile(const Recipe& recipe, const std::string& path) {
  const Profile profile = profile_of(recipe);
  OutputFile file(path);
  TableWriter table(file, "cell,west,south,east,north,sites,quantiles");
  for (const Cell& cell : profile.cells) {
    table.row(cell.number, cell.low.x, cell.low.y, cell.high.x, cell.high.y, cell.sites,
              fmt::format("{}", fmt::join(cell.quantiles, " ")));
  }
  file.commit();
}

}  // namespace bdd
