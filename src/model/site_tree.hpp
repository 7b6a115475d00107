#pragma once

#include <cstdint>
#include <vector>

#include "bdd/problem.hpp"
#include "kernels/arcs.hpp"

namespace bdd {

std::vector<Point> points_of(const std::vector<Place>& places, const TransportProblem& problem);

// A point and the site that stands there.
struct PlacedSite {
  Point point;
  std::uint32_t site;
};

// Moves the sites that are lowest along the range's longest side in front of `middle`.
void split_in_space(PlacedSite* begin, PlacedSite* middle, PlacedSite* end);

// The spatial index over the suppliers; SiteTreeView describes its layout.
class SiteTree {
 public:
  explicit SiteTree(const TransportProblem& problem);
  SiteTree(const SiteTree&) = delete;
  SiteTree& operator=(const SiteTree&) = delete;

  const SiteTreeView& view() const { return view_; }

 private:
  void build_boxes(std::size_t suppliers);

  std::vector<Point> demand_points_;
  std::vector<std::uint32_t> supplier_at_, entry_of_supplier_;
  std::vector<PointGroup> points_;
  std::vector<BoxGroup> boxes_;
  SiteTreeView view_;
};

}  // namespace bdd
