#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "bdd/problem.hpp"

namespace bdd {

// A geometry as a file gives it.
struct Drawing {
  struct Part {
    Ring ring;
    bool is_hole;
  };

  std::string type;  // In capitals, as in WKT. Empty for no geometry.
  std::vector<Place> points;
  std::vector<Part> parts;
};

// A point, or an area at its centroid.
struct Shape {
  Place centre;
  Outline outline;
  std::string fault;  // Why it is no place; empty if it is one.
};

Shape shape_of(Drawing drawing);

// Well-known text. `crs` gets the system that PostGIS's form names, if any.
Shape parse_wkt(std::string_view text, std::string& crs);

}  // namespace bdd
