// Turns a shard's point back into the problem's units.
#pragma once

#include <utility>

#include "kernels/transport/selection.hpp"
#include "kernels/transport/shard.hpp"

namespace bdd {

inline Iterate empty_iterate(const ShardInput& input, std::size_t arcs,
                             std::vector<double> prices) {
  return {std::vector<WorkingArc>(arcs), std::vector<double>(input.arcs.demand_sites),
          std::vector<double>(input.arcs.demand_sites), std::move(prices)};
}

struct RowPoint {
  std::uint32_t site;
  float price, unmet;
};

inline void write_row(const ShardInput& input, const RowPoint& row, OldArcs kept, WorkingArc* arcs,
                      Iterate& iterate) {
  iterate.unmet[row.site] = row.unmet * input.amount_unit;
  iterate.site_prices[row.site] = row.price * input.cost_unit;
  for (int k = 0; k < kept.count; ++k) {
    const KeptArc& arc = kept.arcs[k];
    arcs[k] = {row.site, arc.supplier, arc.cost, arc.flow * input.amount_unit};
  }
}

}  // namespace bdd
