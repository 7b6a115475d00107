// A table with no header that could be looked for: a matrix, or a bare list.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "src/io/tables/csv_records.hpp"
#include "src/io/tables/table_text.hpp"

namespace bdd {

struct Grid {
  CsvRecords whole;  // From the start of the text.
  CsvRecords rest;   // After the top row.
  std::vector<std::string> top;
  std::size_t width;
  bool has_title;  // Shorter lines stand above the top row.

  // The top row as a matrix's header, with its corner, which R does not write.
  std::vector<std::string> headers() const;
};

// Under the first delimiter that gives the rows two columns or more.
std::optional<Grid> find_grid(const TableText& table);

}  // namespace bdd
