#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "src/io/tables/csv_records.hpp"
#include "src/io/tables/table_text.hpp"

namespace bdd {

struct Column {
  std::string role;  // Also its header, unless the user maps it to another.
  bool required = true;
  bool numeric = false;
  // Usual headers, apart by spaces. Letter case, spaces, dots, dashes and underscores do not count,
  // and a last `*` stands for any ending. Those on a later line are tried if no earlier one fits.
  std::string_view aliases{};
  bool any_will_do = false;  // Of several aliases, take the first instead of asking.
  bool mappable = true;
  bool mostly_whole = false;  // So that 1.200 may well be 1200.
  bool needs_map = false;     // A header of that name alone does not make it this column.
};

// The user's `role=HEADER,...`, and the flag that gave it.
struct ColumnMap {
  std::string text;
  std::string flag;
  std::vector<std::string> elsewhere{};  // Roles whose headers are those of another file.
};

struct TableHeader {
  struct Match {
    std::string name;  // As the file has it, if it does.
    std::optional<std::size_t> position;
    bool mapped = false;
    bool guessed = false;  // By an alias that is not on the first line.
  };

  CsvRecords records;  // At the header.
  std::vector<Match> columns;
};

// In lower case, without spaces, dots, dashes and underscores.
std::string squeezed(std::string_view header);

// The header is the line, under any delimiter, that names every required column and the most
// others. Where none is required and no line names any, it is the first.
TableHeader find_header(const TableText& table, const std::vector<Column>& columns,
                        const ColumnMap& map);

}  // namespace bdd
