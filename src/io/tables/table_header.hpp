#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "src/io/tables/csv_records.hpp"

namespace bdd {

struct Column {
  std::string role;  // Also its header, unless the user maps it to another.
  bool required = true;
  bool numeric = false;
  // Usual headers, apart by spaces. Letter case, spaces, dots, dashes and underscores do not count.
  std::string_view aliases{};
  bool any_will_do = false;  // Of several aliases, take the first instead of asking.
  bool mappable = true;
};

// The user's `role=HEADER,...`, and the flag that gave it.
struct ColumnMap {
  std::string text;
  std::string flag;
};

struct TableHeader {
  struct Match {
    std::string name;  // As the file has it, if it does.
    std::optional<std::size_t> position;
    bool mapped = false;
  };

  CsvRecords records;  // At the header.
  std::vector<Match> columns;
};

// The header is the line, under any delimiter, that names every required column and the most
// others.
TableHeader find_header(const std::string& path, std::string_view text,
                        const std::vector<Column>& columns, const ColumnMap& map);

}  // namespace bdd
