// Nearly every line of a large cost table is two ids and a plain number. This splits such lines
// several times as fast as the table reader, which gets all others and so has the last word.
#pragma once

#include <array>

#include "src/io/sites/short_ids.hpp"
#include "src/io/tables/table_reader.hpp"

namespace bdd {

struct PlainPair {
  const char* line;
  std::array<ShortIds::Key, 2> ids;
  std::array<std::size_t, 2> homes;
  double cost;  // Infinite for a blank.
};

// Enough for their look-ups to overlap.
using PlainBatch = std::array<PlainPair, 32>;

// Fills the batch from the lines ahead, up to one that is not plain, and moves the reader past
// them. Returns their number.
std::size_t split_plain_pairs(TableReader& rows, const ShortIds& first, const ShortIds& second,
                              PlainBatch& batch);

}  // namespace bdd
