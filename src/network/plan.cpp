#include "src/network/plan.hpp"

#include <algorithm>
#include <numeric>

#include "src/base/memory.hpp"
#include "src/base/parallel.hpp"

namespace bdd {

Plan make_plan(const std::vector<ExactFlow>& flows, const ExactAmounts& amounts, int threads) {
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
  plan.unmet.resize(sites);
  std::vector<std::vector<Flow>> parts(Chunk::count(sites));
  parallel_chunks(sites, threads, [&](const Chunk& chunk) {
    const ExactFlow** at = order.data() + (chunk.begin > 0 ? ends[chunk.begin - 1] : 0);
    std::vector<Flow> part;
    part.reserve(order.data() + ends[chunk.end - 1] - at);
    for (std::size_t site = chunk.begin; site < chunk.end; ++site) {
      const ExactFlow** end = order.data() + ends[site];
      if (end - at > 1)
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
          part.push_back({first.site, first.supplier, amounts.to_double(units), first.cost});
        }
      }
      plan.unmet[site] = unmet == 0 ? 0 : amounts.to_double(unmet);
    }
    parts[chunk.index] = std::move(part);
  });
  plan.flows = joined(parts);
  return plan;
}

}  // namespace bdd
