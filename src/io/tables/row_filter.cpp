#include "src/io/tables/row_filter.hpp"

#include <fmt/format.h>

#include "src/base/parse.hpp"
#include "src/base/text.hpp"

namespace bdd {

RowFilter::RowFilter(const std::string& text, const std::string& flag,
                     std::vector<Column>& columns) {
  CsvRecords parts(text, ',');
  if (!parts.next()) return;
  for (const std::string_view part : parts.fields()) {
    const std::size_t start = std::min(part.find_first_of("=!<>"), part.size());
    const std::string relation(part.substr(start, part.substr(start, 2).rfind('=') == 1 ? 2 : 1));
    const std::string value = lower_case(trimmed(part.substr(start + relation.size())));
    const bool numeric = relation.find_first_of("<>") == 0;
    const std::optional<double> number = parse_double(value);
    if (start == 0 || relation.empty() || relation == "!" || (numeric && !number)) {
      throw InputError(
          fmt::format("{}: '{}' must be like STATUS=OPEN, TYPE!=A|B or BEDS>=10", flag, part));
    }
    conditions_.push_back({columns.size(), relation, "|" + value + "|", number.value_or(0)});
    columns.push_back(
        {std::string(trimmed(part.substr(0, start))), true, numeric, {}, false, false});
  }
}

bool RowFilter::accepts(TableReader& table) const {
  for (const auto& [column, relation, value, number] : conditions_) {
    if (relation[0] == '<' || relation[0] == '>') {
      if (table.text(column).empty()) return false;
      const double given = table.number(column);
      if (!(given == number      ? relation.size() == 2
            : relation[0] == '<' ? given < number
                                 : given > number))
        return false;
    } else if ((value.find("|" + lower_case(table.text(column)) + "|") != std::string::npos) !=
               (relation[0] == '=')) {
      return false;
    }
  }
  return true;
}

}  // namespace bdd
