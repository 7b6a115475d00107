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

  bool accepts(TableReader& table) const;

 private:
  struct Condition {
    std::size_t column;
    std::string relation, value;
    double number;
  };

  std::vector<Condition> conditions_;
};

}  // namespace bdd
