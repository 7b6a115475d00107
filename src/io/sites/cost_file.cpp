#include "src/io/sites/cost_file.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "src/base/portable.hpp"
#include "src/io/messages.hpp"
#include "src/io/tables/grid.hpp"
#include "src/io/tables/local_number.hpp"
#include "src/model/numbers.hpp"

namespace bdd {
namespace {

bool means_no_route(std::string_view text) {
  if (text.empty()) return true;
  if (text[0] >= '0' && text[0] <= '9') return false;
  const std::string word = lower_case(text);
  for (const char* known : {"na", "n/a", "#n/a", "<na>", "null", "<null>", "none", "\\n", "-"}) {
    if (word == known) return true;
  }
  return false;
}

bool is_cost(std::string_view text) {
  return means_no_route(text) || parse_local_number(text, '.') || parse_local_number(text, ',');
}

const char* cost_fault(double cost) {
  if (std::isnan(cost)) return "is not a number (a blank or inf stands for no route)";
  return cost == kInfinity ? nullptr : amount_fault(cost);
}

std::vector<std::string> ids_of_all_rows(const SiteTable& table) {
  if (table.left_out.empty()) return table.sites.ids;
  Names ids(table.sites.ids);
  for (const std::string& id : table.left_out) ids.number(id);
  return ids.list();
}

// Tells the layouts with no header of pairs apart, by their shape and by where the ids are.
class GridReading {
 public:
  GridReading(const TableText& text, const Grid& grid, const CostSide& demand,
              const CostSide& supply, const TextFormat& format)
      : text_(text),
        grid_(grid),
        demand_(demand),
        supply_(supply),
        format_(format),
        top_(grid.top) {
    constexpr std::size_t kSampledRows = 2000;
    for (CsvRecords rows = grid.rest; side_.size() < kSampledRows && rows.next();) {
      side_.emplace_back(rows.fields()[0]);
      second_.emplace_back(rows.fields().size() > 1 ? rows.fields()[1] : "");
    }
  }

  std::optional<CostLayout> layout() const {
    std::optional<CostLayout> pairs = as_pairs(), bare = as_bare();
    if (pairs && bare) {
      throw InputError(text_.path +
                       ": this may be a list of pairs or a matrix; add the header "
                       "origin,dest,cost, or ids along the top and down the side");
    }
    if (pairs) return pairs;
    if (!bare) return as_matrix();
    warn(format_, fmt::format("{}: the matrix has no ids, so its rows and columns are joined to "
                              "the row numbers of {} and {}",
                              text_.path, (bare->transposed ? supply_ : demand_).table.path,
                              (bare->transposed ? demand_ : supply_).table.path));
    return bare;
  }

 private:
  static std::size_t known(const std::vector<std::string>& cells, const CostSide& side) {
    return std::count_if(cells.begin(), cells.end(),
                         [&](const std::string& cell) { return side.ids.find(cell).has_value(); });
  }

  std::optional<CostLayout> as_pairs() const {
    if (grid_.width != 3 || grid_.has_title || top_.size() < 3 || top_[0].empty() ||
        !is_cost(top_[2]))
      return std::nullopt;
    std::size_t fitting[2] = {0, 0};
    for (std::size_t row = 0; row <= side_.size(); ++row) {
      const std::string &first = row == 0 ? top_[0] : side_[row - 1],
                        &second = row == 0 ? top_[1] : second_[row - 1];
      fitting[0] += demand_.ids.find(first) && supply_.ids.find(second) ? 1 : 0;
      fitting[1] += supply_.ids.find(first) && demand_.ids.find(second) ? 1 : 0;
    }
    // No id comes twice down the side of a matrix.
    const std::size_t fit = std::max(fitting[0], fitting[1]);
    const bool repeats =
        std::count(side_.begin(), side_.end(), top_[0]) > 0 && (fit > 0 || !is_cost(top_[0]));
    if (!repeats && 2 * fit <= side_.size() + 1) return std::nullopt;
    return CostLayout{CostLayout::Kind::pairs,
                      {text_, grid_.whole, {"origin", "dest", "cost"}, 2, format_},
                      fitting[1] > fitting[0]};
  }

  std::optional<CostLayout> as_bare() const {
    if (grid_.has_title || !std::all_of(top_.begin(), top_.end(), is_cost)) return std::nullopt;
    if (top_[0].empty() && std::max(known(top_, demand_), known(top_, supply_)) + 1 >= grid_.width)
      return std::nullopt;
    const std::pair sites(demand_.table.site_of_row.size(), supply_.table.site_of_row.size());
    if (grid_.width != sites.first && grid_.width != sites.second) return std::nullopt;
    std::size_t height = 0;
    for (CsvRecords rows = grid_.whole; rows.next();) ++height;
    const bool upright = std::pair(height, grid_.width) == sites;
    if (!upright && std::pair(grid_.width, height) != sites) return std::nullopt;
    std::vector<std::string> headers;
    for (std::size_t column = 1; column <= grid_.width; ++column)
      headers.push_back(fmt::format("#{}", column));
    return CostLayout{CostLayout::Kind::bare, {text_, grid_.whole, headers, 0, format_}, !upright};
  }

  std::optional<CostLayout> as_matrix() const {
    const std::vector<std::string> headers = grid_.headers();
    const std::vector<std::string> across(headers.begin() + 1, headers.end());
    const auto fit = [&](const CostSide& rows, const CostSide& columns) {
      const std::size_t hits = known(across, columns);
      return std::pair(hits == 0 ? 0 : hits + known(side_, rows),
                       across.size() == columns.table.site_of_row.size());
    };
    const auto upright = fit(demand_, supply_), turned = fit(supply_, demand_);
    if (std::max(upright.first, turned.first) == 0 || (is_cost(headers[0]) && !headers[0].empty()))
      return std::nullopt;
    if (upright == turned && demand_.table.path != supply_.table.path)
      warn(format_,
           text_.path +
               ": the ids fit the matrix either way, and its rows are taken as the demand sites");
    const SiteTable& along = (turned > upright ? demand_ : supply_).table;
    if (across.size() < along.sites.size()) {
      warn(format_, fmt::format("{}: the matrix has columns for just {} of the {} sites of {}",
                                text_.path, across.size(), along.sites.size(), along.path));
    }
    return CostLayout{
        CostLayout::Kind::matrix, {text_, grid_.rest, headers, 1, format_}, turned > upright};
  }

  const TableText& text_;
  const Grid& grid_;
  const CostSide &demand_, &supply_;
  const TextFormat& format_;
  std::vector<std::string> top_, side_, second_;
};

}  // namespace

// ArcGIS writes names beside numbers that only count its own layer's rows, so the names come first.
std::vector<Column> pair_columns() {
  return {{"origin", true, false,
           "originid from fromid demandid\noriginname inputid source sourceid src\noriginoid infid "
           "inputfid"},
          {"dest", true, false,
           "destination destid destinationid to toid supplyid\ndestinationname targetid target "
           "dst\ndestinationoid nearfid"},
          {"cost", true, true,
           "distance miles km minutes time traveltime duration\ntotalcost traveltimep50\n"
           "total* traveltime* duration* dist* neardist seconds meters metres aggcost"},
          {"limit", false, true, {}, false, true, true, true}};
}

CostSide::CostSide(const SiteTable& sites) : table(sites), ids(ids_of_all_rows(sites)) {}

double cost_in(TableReader& table, std::size_t column) {
  return means_no_route(table.text(column)) && table.reaches(column)
             ? kInfinity
             : table.number(column, cost_fault);
}

CostFile::CostFile(const std::string& path, const TableFiles& files)
    : map_{files.cost_columns, "--cost-columns"} {
  text_ = open_table(
      path, files.format,
      [&](const TableText& sheet) {
        const std::optional<Grid> grid = find_grid(sheet);
        if (!grid || !std::all_of(grid->top.begin(), grid->top.end(), is_cost))
          find_header(sheet, pair_columns(), map_);
      },
      files.threads);
  try {
    has_limits_ = find_header(text_, pair_columns(), map_).columns[kPairLimit].mapped;
  } catch (const InputError& error) {
    if (!map_.text.empty()) throw;
    no_header_ = error.what();
  }
}

void CostFile::add_ids(bool of_supply, Names& ids) const {
  constexpr int kSampledRows = 200'000;
  if (no_header_.empty()) {
    TableReader table(text_, pair_columns(), {}, map_);
    for (int row = 0; row < kSampledRows && table.next(); ++row)
      ids.number(bare_id(table.id(of_supply ? 1 : 0)));
  } else if (const std::optional<Grid> grid = find_grid(text_)) {
    for (const std::string& cell : grid->top) ids.number(bare_id(cell));
    CsvRecords rows = grid->rest;
    for (int row = 0; row < kSampledRows && rows.next(); ++row) {
      ids.number(bare_id(rows.fields()[0]));
      if (rows.fields().size() == 3) ids.number(bare_id(rows.fields()[1]));
    }
  }
}

CostLayout CostFile::layout(const CostSide& demand, const CostSide& supply,
                            const TextFormat& format) const {
  if (no_header_.empty()) return {CostLayout::Kind::pairs, {text_, pair_columns(), format, map_}};
  const std::optional<Grid> grid = find_grid(text_);
  std::optional<CostLayout> layout =
      grid ? GridReading(text_, *grid, demand, supply, format).layout() : std::nullopt;
  if (layout) return *std::move(layout);
  throw InputError(
      no_header_ +
      (!grid ? ""
             : fmt::format(". It is no matrix of the {} by {} sites either",
                           demand.table.site_of_row.size(), supply.table.site_of_row.size())));
}

}  // namespace bdd
