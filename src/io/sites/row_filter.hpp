#pragma once

#include <string>
#include <vector>

#include "src/io/tables/table_reader.hpp"

namespace bdd {

// Conditions such as `STATUS=OPEN,TYPE=A|B,BEDS>=10`, which must all hold.
class RowFilter {
 public:
  // Appends the columns that it needs.
  RowFilter(const std::string& text, const std::string& flag, std::vector<Column>& columns);

  bool accepts(TableReader& table);
  // Of each value that no row had, since it may be mistyped.
  void warn_of_unseen_values(const std::string& path, const TableReader& table,
                             const TextFormat& format) const;

 private:
  struct Value {
    std::string text, bare;
    bool seen = false;
  };
  struct Condition {
    std::size_t column;
    std::string relation;
    std::vector<Value> values;
    double number;
  };

  static bool is_listed(std::string_view text, std::vector<Value>& values);

  std::string flag_;
  std::vector<Condition> conditions_;
};

}  // namespace bdd
