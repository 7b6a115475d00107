// Which column holds the ids by which another file names a table's rows.
#pragma once

#include "src/io/sites/site_columns.hpp"

namespace bdd {

struct IdChoice {
  enum class Kind { row_numbers, fips_columns, column };

  Kind kind = Kind::row_numbers;
  std::size_t position = 0;      // Of the column.
  bool numbers_fit_too = false;  // Row numbers fit as well as it does, and would join otherwise.
};

// What the headers alone suggest.
IdChoice ids_by_header(const TableReader& table, const SiteSource& source);

// What matches most of the `wanted` bare ids; nothing if even that is few. Throws if two columns
// have the same claim and differ.
std::optional<IdChoice> ids_by_content(TableReader table, const SiteSource& source,
                                       const Names& wanted, bool may_number);

}  // namespace bdd
