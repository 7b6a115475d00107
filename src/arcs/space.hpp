// Cuts sets of points in two, again and again.
#pragma once

#include <cstdint>
#include <functional>
#include <vector>

#include "kernels/arcs.hpp"

namespace bdd {

struct Box {
  Point low{kInfinity, kInfinity, kInfinity};
  Point high{-kInfinity, -kInfinity, -kInfinity};

  void include(const Point& p) {
    low = {smaller(low.x, p.x), smaller(low.y, p.y), smaller(low.z, p.z)};
    high = {larger(high.x, p.x), larger(high.y, p.y), larger(high.z, p.z)};
  }
  double Point::*longest_side() const {
    double Point::*axis = &Point::x;
    for (double Point::*other : {&Point::y, &Point::z}) {
      if (high.*other - low.*other > high.*axis - low.*axis) axis = other;
    }
    return axis;
  }
};

// A point and the site that stands there.
struct PlacedSite {
  Point point;
  std::uint32_t site;
};

// Where to cut the sites from `begin` to `end`. At `begin`, they stay whole.
using CutAt = std::function<std::size_t(std::size_t begin, std::size_t end)>;

// Moves the sites that are lowest along their longest side in front of the cut, and goes on so
// with both parts.
void arrange_in_space(std::vector<PlacedSite>& sites, const CutAt& cut_at, int threads);

}  // namespace bdd
