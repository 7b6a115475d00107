#pragma once

#include <string>
#include <vector>

#include "bdd/generate.hpp"

namespace bdd {

// A cell of the 10 x 5 grid over a table of sites.
struct Cell {
  std::uint64_t number = 0;  // From the south-west corner, west to east.
  Place low, high;
  std::uint64_t sites = 0;
  std::vector<double> quantiles;  // Of the sites' amounts, evenly spaced.
};

// The cells that hold sites.
struct Profile {
  Geometry geometry = Geometry::spherical;
  std::vector<Cell> cells;
};

// From the recipe's own site table, or else the one built in for its state.
Profile profile_of(const Recipe& recipe);

}  // namespace bdd
