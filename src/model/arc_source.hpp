#pragma once

#include <atomic>
#include <cstdint>
#include <optional>

#include "bdd/problem.hpp"
#include "kernels/arcs.hpp"
#include "src/model/site_tree.hpp"

namespace bdd {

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
      return visit_group(view_.tree.demand_points[site], view_.tree.levels - 1, 0, visit);
    }
    const ArcTableView& table = view_.table;
    for (auto arc = table.row_starts[site];
         arc < table.row_starts[site + 1] && table.costs[arc] <= view_.radius; ++arc) {
      visit(table.suppliers[arc], table.costs[arc]);
    }
  }

  // Empty if the pair is no arc.
  std::optional<double> cost(std::uint32_t site, std::uint32_t supplier) const;

  // The order of the dearest ordinary arc. Costs that stand for "forbidden" do not count.
  double typical_cost() const;

 private:
  template <class Visit>
  void visit_group(const Point& from, int level, std::uint32_t group, Visit& visit) const {
    const SiteTreeView& tree = view_.tree;
    for (int entry = 0; entry < kFanOut; ++entry) {
      const std::uint32_t child = group * kFanOut + entry;
      if (level > 0) {
        if (chord(from, tree.box_group(level, group), entry) <= view_.radius) {
          visit_group(from, level - 1, child, visit);
        }
      } else if (child < view_.suppliers) {
        const double cost = tree.cost(from, child);
        if (cost <= view_.radius) visit(tree.supplier_at[child], cost);
      }
    }
  }

  std::optional<SiteTree> tree_;
  ArcsView view_;
};

// Where each demand site's arcs would start in a list of all. Can also mark the suppliers reached.
std::vector<std::uint64_t> count_arcs(const ArcSource& arcs, int threads,
                                      std::vector<std::atomic<bool>>* reached = nullptr);

}  // namespace bdd
