#pragma once

#include <cstdint>
#include <vector>

#include "bdd/problem.hpp"
#include "kernels/arcs.hpp"

namespace bdd {

std::vector<Point> points_of(const std::vector<Place>& places, const TransportProblem& problem,
                             int threads = 1);

// The spatial index over the suppliers; SiteTreeView describes its layout.
class SiteTree {
 public:
  SiteTree(const TransportProblem& problem, int threads);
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
