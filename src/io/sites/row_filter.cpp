#include "src/io/sites/row_filter.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "src/base/parse.hpp"
#include "src/base/text.hpp"
#include "src/io/messages.hpp"
#include "src/io/sites/id_matcher.hpp"

namespace bdd {

RowFilter::RowFilter(const std::string& text, const std::string& flag, std::vector<Column>& columns)
    : flag_(flag) {
  CsvRecords parts(text, ',');
  if (!parts.next()) return;
  for (const std::string_view part : parts.fields()) {
    const std::size_t start = std::min(part.find_first_of("=!<>"), part.size());
    const std::string relation(part.substr(start, part.substr(start, 2).rfind('=') == 1 ? 2 : 1));
    const std::string_view value = trimmed(part.substr(start + relation.size()));
    const bool numeric = relation.find_first_of("<>") == 0;
    const std::optional<double> number = parse_double(value);
    if (start == 0 || relation.empty() || relation == "!" || (numeric && !number)) {
      throw InputError(
          fmt::format("{}: '{}' must be like STATUS=OPEN, TYPE!=A|B or BEDS>=10", flag, part));
    }
    conditions_.push_back({columns.size(), relation, {}, number.value_or(0)});
    for (std::size_t from = 0, to = 0; !numeric && from <= value.size(); from = to + 1) {
      to = std::min(value.find('|', from), value.size());
      const std::string_view one = trimmed(value.substr(from, to - from));
      conditions_.back().values.push_back({std::string(one), lower_case(bare_id(one))});
    }
    columns.push_back(
        {std::string(trimmed(part.substr(0, start))), true, numeric, {}, false, false});
  }
}

bool RowFilter::is_listed(std::string_view text, std::vector<Value>& values) {
  const std::string bare = lower_case(bare_id(text));
  bool listed = false;
  for (Value& value : values) {
    if (value.bare == bare) listed = value.seen = true;
  }
  return listed;
}

bool RowFilter::accepts(TableReader& table) {
  bool passes = true;
  for (auto& [column, relation, values, number] : conditions_) {
    if (!values.empty()) {
      passes = is_listed(table.text(column), values) == (relation[0] == '=') && passes;
    } else if (passes && !table.text(column).empty()) {
      const double given = table.number(column);
      passes = given == number      ? relation.size() == 2
               : relation[0] == '<' ? given < number
                                    : given > number;
    } else {
      passes = false;
    }
  }
  return passes;
}

void RowFilter::warn_of_unseen_values(const std::string& path, const TableReader& table,
                                      const TextFormat& format) const {
  for (const Condition& condition : conditions_) {
    for (const Value& value : condition.values) {
      if (value.seen || value.text.empty()) continue;
      warn(format, fmt::format("{}: {}: no row has '{}' in the column '{}'", path, flag_,
                               value.text, table.header(condition.column)));
    }
  }
}

}  // namespace bdd
