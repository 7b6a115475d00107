#include "src/io/tables/grid.hpp"

#include <algorithm>

namespace bdd {

std::vector<std::string> Grid::headers() const {
  std::vector<std::string> cells = top;
  while (!cells.empty() && cells.back().empty()) cells.pop_back();
  if (cells.size() < width) cells.emplace(cells.begin());
  return cells;
}

std::optional<Grid> find_grid(const TableText& table) {
  constexpr int kSampledRows = 30;
  const auto filled = [](std::string_view field) { return !field.empty(); };
  // Commas and spaces come late, since numbers and ids may hold them.
  for (const char delimiter :
       std::string_view(table.origin == TableText::Origin::text ? "\t;|, " : ",")) {
    const CsvRecords whole(table.text.view, delimiter);
    std::size_t width = 0;
    int rows = 0, parted = 0;
    for (CsvRecords sample = whole; rows < kSampledRows && sample.next(); ++rows) {
      const auto& fields = sample.fields();
      width = std::max<std::size_t>(
          width, fields.rend() - std::find_if(fields.rbegin(), fields.rend(), filled));
      parted += fields.size() > 1 && sample.fault() == nullptr ? 1 : 0;
    }
    if (width < 2 || 2 * parted < rows) continue;
    bool has_title = false;
    for (CsvRecords records = whole; records.next(); has_title = true) {
      const auto& fields = records.fields();
      const auto cells =
          static_cast<std::size_t>(std::count_if(fields.begin(), fields.end(), filled));
      if (cells + 1 < width && (cells < 2 || fields.size() < width)) continue;
      return Grid{whole, records.ahead(), {fields.begin(), fields.end()}, width, has_title};
    }
  }
  return std::nullopt;
}

}  // namespace bdd
