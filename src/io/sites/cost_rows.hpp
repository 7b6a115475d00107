#pragma once

#include "src/io/sites/cost_file.hpp"

namespace bdd {

// What some rows of a cost file hold.
struct CostRows {
  std::vector<Arc> arcs;
  std::vector<std::uint64_t> lines;  // By arc, if they are asked for.
  bool has_rows = false;
  std::uint64_t no_route = 0;
  InvalidRows invalid, strangers;  // The second name a site that the site tables lack.
  IdMatcher::Liberty liberties[2];
};

struct CostContext {
  const CostSide &demand, &supply;
  bool skip_invalid;
  bool keep_lines = false;
};

// `layout.rows` is the whole table, and `rows` that or a piece of it.
CostRows read_cost_rows(const CostLayout& layout, TableReader& rows, const CostContext& context);

}  // namespace bdd
