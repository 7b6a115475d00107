#pragma once

#include <atomic>
#include <cstdint>
#include <optional>

#include "bdd/problem.hpp"
#include "kernels/arcs.hpp"
#include "src/arcs/site_tree.hpp"

namespace bdd {

// Calls visit(leaf) for each of the tree's lowest groups whose box is within the radius.
template <class Visit>
void for_each_leaf(const ArcsView& arcs, const Point& from, const Visit& visit) {
  const auto descend = [&](const auto& self, int level, std::uint32_t group) -> void {
    if (level == 0) return visit(group);
    for (int entry = 0; entry < kFanOut; ++entry) {
      if (chord(from, arcs.tree.box_group(level, group), entry) <= arcs.radius) {
        self(self, level - 1, group * kFanOut + entry);
      }
    }
  };
  descend(descend, arcs.tree.levels - 1, 0);
}

// A valid problem's arcs, from its cost table or its places. The problem must outlive it.
class ArcSource {
 public:
  explicit ArcSource(const TransportProblem& problem, int threads = 1);

  const ArcsView& view() const { return view_; }

  // Calls visit(supplier, cost) for each arc of a demand site. This is the plain code that the
  // pricing kernels are checked against.
  template <class Visit>
  void for_each_arc(std::uint32_t site, Visit&& visit) const {
    if (!view_.stored) {
      const SiteTreeView& tree = view_.tree;
      return for_each_leaf(view_, tree.demand_points[site], [&](std::uint32_t leaf) {
        const std::uint32_t end = smaller((leaf + 1) * kFanOut, view_.suppliers);
        for (std::uint32_t entry = leaf * kFanOut; entry < end; ++entry) {
          const double cost = tree.cost(tree.demand_points[site], entry);
          if (cost <= view_.radius) visit(tree.supplier_at[entry], cost);
        }
      });
    }
    const ArcTableView& table = view_.table;
    for (auto arc = table.row_starts[site];
         arc < table.row_starts[site + 1] && table.costs[arc] <= view_.radius; ++arc) {
      visit(table.suppliers[arc], table.costs[arc]);
    }
  }

  // The order of the most expensive ordinary arc. Costs that stand for "forbidden" do not count.
  double typical_cost() const;

 private:
  std::optional<SiteTree> tree_;
  ArcsView view_;
};

// Where each demand site's arcs would start in a list of all. Can also mark the suppliers reached.
std::vector<std::uint64_t> count_arcs(const ArcSource& arcs, int threads,
                                      std::vector<std::atomic<bool>>* reached = nullptr);

}  // namespace bdd
