// What the rounds of a transportation problem ask of a device.
#pragma once

#include <cstdint>
#include <vector>

#include "kernels/arcs.hpp"
#include "kernels/peers.hpp"
#include "kernels/shard.hpp"
#include "kernels/transport/selection.hpp"

namespace bdd {

// Block b holds the demand sites from `sites[starts[b]]` up to `sites[starts[b + 1]]`.
struct BlockList {
  std::vector<std::uint32_t> starts{0};
  std::vector<std::uint32_t> sites;

  std::size_t count() const { return starts.size() - 1; }
};

// The most arcs that one pricing may add to a site.
constexpr int kMaxCandidates = 16;

// Where the flows start, in the steps' unit, by row: the sites in the order of their blocks.
struct StartFlows {
  std::vector<int> first_arc;  // With the total at the end. Empty for a start from nothing.
  std::vector<KeptArc> arcs;   // No pair twice, and no supplier without capacity.
  std::vector<float> unmet;
};

// The arrays must outlive the shard.
struct ShardInput {
  ArcsView arcs;
  const double* demand = nullptr;
  const double* capacity = nullptr;  // Suppliers with none are never candidates.
  BlockList blocks;                  // Only sites with demand, and no empty block.
  std::vector<double> start_prices;
  StartFlows start_flows;
  // For the subgradient method, by supplier: whether only `set_prices` moves its price. Then
  // no two blocks may share any other supplier, and there is no exchange.
  std::vector<std::uint8_t> fixed;
  double unmet_cost = 0;
  // The steps run in float32, on numbers divided by these.
  double cost_unit = 1;
  double amount_unit = 1;
  int candidates_per_site = 1;
  // If other ranks have blocks too. Then the bound holds only on rank 0.
  Peers* peers = nullptr;
};

// Sums over one block's PDHG iterate, in the steps' units. Movements are since the last restart,
// squared, each variable's divided by its step size.
struct BlockMeasures {
  double primal_movement = 0;
  double dual_movement = 0;
  double flow_arcs = 0;
  double changed_arcs = 0;  // Those that gained or lost their flow.
  double cost = 0;
};

struct PricingReport {
  double bound = 0;  // Valid for the whole problem, at `prices()`; summed in float64.
  std::uint64_t border_rows = 0;
};

struct WorkingArc {
  std::uint32_t site;
  std::uint32_t supplier;
  double cost;
  double flow;
};

// The point of the last restart, in the problem's units. Arcs are grouped by site.
struct Iterate {
  std::vector<WorkingArc> arcs;
  std::vector<double> unmet;
  std::vector<double> site_prices;
  std::vector<double> supplier_prices;
};

// Starts with no working arcs but those of the start flows; the first call is `reprice`.
class TransportShard : public Shard {
 public:
  virtual std::vector<BlockMeasures> measure() = 0;
  // Prices all arcs, renews the working set, and restarts from the PDHG iterate with each block's
  // new primal weight. All blocks' uses of a supplier meet here too.
  PricingReport reprice(const std::vector<double>& primal_weights) {
    const PricingReport report = price_and_restart(primal_weights);
    note_restart();
    return report;
  }

  // Sets the fixed suppliers' prices for the next pricing, which also resets the sites' prices.
  virtual void set_prices(const std::vector<double>& prices) = 0;

  // These as of the last pricing.
  virtual std::vector<double> supplier_use() = 0;
  virtual std::vector<double> prices() = 0;
  virtual Iterate iterate() = 0;

 private:
  virtual PricingReport price_and_restart(const std::vector<double>& primal_weights) = 0;
};

}  // namespace bdd
