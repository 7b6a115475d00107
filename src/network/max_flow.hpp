#pragma once

#include <cstdint>
#include <vector>

#include "src/arcs/arc_source.hpp"
#include "src/base/limits.hpp"
#include "src/network/plan.hpp"

namespace bdd {

// Grows a plan until it serves as much as any plan can, without regard to cost. It is Dinic's
// method (1970), with paths of every length taken from each search.
class MaxFlow {
 public:
  MaxFlow(const ArcSource& arcs, const ExactAmounts& amounts);

  // Adds as much of a flow as the site still needs and the supplier still has.
  void add(const ExactFlow& flow);
  // Gives each site what is free nearby, at no more than `max_cost` a unit.
  void fill(double max_cost);
  // Returns false if a limit stopped it; the plan is then valid but may serve less.
  bool run(const Limits& limits);

  Int128 unmet() const { return total_unmet_; }
  const std::vector<ExactFlow>& flows() const { return flows_; }
  // After a full run: the sites that compete for capacity with one that is left short, and the
  // suppliers within their reach, all of which are full.
  bool is_short(std::uint32_t site) const { return total_unmet_ > 0 && site_level_[site] >= 0; }
  bool is_exhausted(std::uint32_t supplier) const {
    return total_unmet_ > 0 && supplier_level_[supplier] >= 0;
  }

 private:
  static constexpr std::size_t kNone = ~std::size_t{0};

  // A step of a path: `site` takes more from `supplier`, which gives less on the flow `displaced`.
  struct Step {
    std::uint32_t site, supplier;
    double cost;
    std::size_t displaced;
  };

  void add_flow(std::uint32_t site, std::uint32_t supplier, double cost, Int128 units);
  void group_by_supplier();
  bool find_levels(int plenty);
  void drain(std::uint32_t source);
  void augment();
  std::size_t next_displaced(std::uint32_t supplier);

  std::unique_ptr<ReachIndex> reach_;
  std::vector<Int128> unmet_, slack_;
  Int128 total_unmet_;
  std::vector<ExactFlow> flows_;
  std::vector<std::size_t> flow_starts_, next_flow_;  // By supplier, for the current search.
  std::vector<std::size_t> newest_flow_;              // By site.
  std::vector<std::int32_t> site_level_, supplier_level_;
  std::vector<Step> path_;
};

}  // namespace bdd
