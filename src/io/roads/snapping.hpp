#pragma once

#include "src/io/roads/osm_extract.hpp"

namespace bdd {

// On the sphere that all distances use.
double kilometres_between(const Place& a, const Place& b);

// A point on the segment from `way_nodes[segment]` to the next node.
struct Snap {
  std::size_t segment;
  double part;        // Of the segment's length.
  double kilometres;  // From the site.
};

// The nearest point on any of the segments, of which there must be some, for each place.
std::vector<Snap> snap(const std::vector<Place>& places, const Streets& streets,
                       const std::vector<std::size_t>& segments, int threads);

}  // namespace bdd
