#include "src/network/plan.hpp"

#include <algorithm>
#include <numeric>

#include "src/base/memory.hpp"

namespace bdd {

Plan make_plan(const std::vector<ExactFlow>& flows, const ExactAmounts& amounts) {
  // Shaving leaves crumbs of flow where the data would have tied. Below this part of a site's
  // demand they are dropped, well within the tolerance of a row.
  constexpr int kCrumbBits = 36;
  const std::size_t sites = amounts.demand.size();
  std::vector<std::size_t> ends(sites + 1, 0);
  for (const ExactFlow& flow : flows) ++ends[flow.site + 1];
  std::partial_sum(ends.begin(), ends.end(), ends.begin());
  std::vector<const ExactFlow*> order(flows.size());
  for (const ExactFlow& flow : flows) order[ends[flow.site]++] = &flow;

  Plan plan;
  reserve_in_huge_pages(plan.flows, flows.size());
  plan.unmet.resize(sites);
  const ExactFlow** at = order.data();
  for (std::size_t site = 0; site < sites; ++site) {
    const ExactFlow** end = order.data() + ends[site];
    std::sort(at, end, [](const auto* a, const auto* b) { return a->supplier < b->supplier; });
    Int128 unmet = amounts.demand[site];
    Int128 droppable = amounts.shaved() ? unmet >> kCrumbBits : 0;
    while (at != end) {
      const ExactFlow& first = **at;
      Int128 units = 0;
      for (; at != end && (*at)->supplier == first.supplier; ++at) units += (*at)->units;
      unmet -= units;
      if (units <= droppable) {
        droppable -= units;
      } else {
        plan.flows.push_back({first.site, first.supplier, amounts.to_double(units), first.cost});
      }
    }
    plan.unmet[site] = amounts.to_double(unmet);
  }
  return plan;
}

}  // namespace bdd
