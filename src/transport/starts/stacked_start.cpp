#include "src/transport/starts/stacked_start.hpp"

#include <algorithm>

#include "src/base/parallel.hpp"
#include "src/model/options.hpp"
#include "src/model/table_rows.hpp"
#include "src/partition/bisection.hpp"
#include "src/transport/blocks.hpp"
#include "src/transport/proximal.hpp"

namespace bdd::transport {
namespace {

// Each layer is scaled to a mean demand of 1, and to a cost of 1 for unmet demand.
class Stack {
 public:
  Stack(const std::vector<Layer*>& layers, int threads) : layers_(layers), threads_(threads) {
    std::vector<std::uint64_t> first_arcs{0};
    for (const Layer* layer : layers) {
      const PreparedProblem& own = layer->prepared;
      const double unit =
          sum_of(own.problem.demand.amounts) / static_cast<double>(own.problem.demand.size());
      places_.push_back({static_cast<std::uint32_t>(problem.demand.size()),
                         static_cast<std::uint32_t>(problem.supply.size()), unit,
                         own.first_unmet_cost});
      for (const Int128 units : own.amounts.demand)
        problem.demand.amounts.push_back(own.amounts.to_double(units) / unit);
      for (const double amount : own.open_capacity) problem.supply.amounts.push_back(amount / unit);
      const std::uint64_t before = first_arcs.back();
      for (std::size_t site = 1; site < layer->first_arcs.size(); ++site)
        first_arcs.push_back(before + layer->first_arcs[site]);
    }
    list_costs(std::make_shared<TableRows>(std::move(first_arcs)));
    problem.unmet_cost = problem.radius = 1;
  }

  BlockList blocks(const PreparedProblem& stacked, const Device& device) const {
    const std::size_t most = device.sites_per_block(problem.demand.size(), site_load(stacked));
    std::vector<BlockList> parts(layers_.size());
    parallel_for(parts.size(), threads_, [&](std::size_t k, int) {
      const PreparedProblem& own = layers_[k]->prepared;
      std::vector<std::uint32_t> sites;
      for (std::uint32_t site = 0; site < own.problem.demand.size(); ++site) {
        if (stacked.amounts.demand[places_[k].first_site + site] > 0) sites.push_back(site);
      }
      parts[k] = bisect(site_points(own), sites, divide_up(sites.size(), most), 1, true);
    });
    BlockList all;
    for (std::size_t k = 0; k < parts.size(); ++k) {
      const std::uint32_t before = all.starts.back();
      for (std::size_t b = 1; b < parts[k].starts.size(); ++b)
        all.starts.push_back(before + parts[k].starts[b]);
      for (const std::uint32_t site : parts[k].sites)
        all.sites.push_back(places_[k].first_site + site);
    }
    return all;
  }

  // The point's arcs come in the order of the blocks, and so of the layers.
  void hand_out(const Iterate& point) const {
    auto arc = point.arcs.begin();
    for (std::size_t k = 0; k < layers_.size(); ++k) {
      const auto& [first_site, first_supplier, amount_unit, cost_unit] = places_[k];
      const TransportProblem& own = layers_[k]->prepared.problem;
      WarmStart& start = layers_[k]->start;
      for (std::size_t j = 0; j < own.supply.size(); ++j)
        start.prices.push_back(point.supplier_prices[first_supplier + j] * cost_unit);
      for (; arc != point.arcs.end() && arc->site - first_site < own.demand.size(); ++arc) {
        if (arc->flow > 0)
          start.flows.push_back(
              {arc->site - first_site, arc->supplier - first_supplier, arc->flow * amount_unit});
      }
    }
  }

  TransportProblem problem;

 private:
  struct Placement {
    std::uint32_t first_site, first_supplier;
    double amount_unit, cost_unit;
  };

  void list_costs(std::shared_ptr<TableRows> rows) {
    parallel_for(layers_.size(), threads_, [&](std::size_t k, int) {
      const Placement& place = places_[k];
      std::uint64_t at = rows->starts[place.first_site];
      for (std::uint32_t site = 0; site < layers_[k]->arcs->demand_sites(); ++site) {
        layers_[k]->arcs->for_each_arc(site, [&](std::uint32_t j, double cost) {
          rows->set(at++, place.first_supplier + j, std::min(cost / place.cost_unit, 2.0));
        });
      }
    });
    rows->sort(threads_);
    problem.costs = table_of(std::move(rows), problem.supply.size(), threads_);
  }

  const std::vector<Layer*>& layers_;
  int threads_;
  std::vector<Placement> places_;
};

}  // namespace

Layer::Layer(const TransportProblem& problem, const SolveOptions& options)
    : arcs(arcs_of(problem)), prepared(problem, *arcs, options, no_limits) {
  constexpr double kMostPairs = 1e8;
  constexpr std::uint64_t kMostArcs = 500'000;
  const double pairs =
      static_cast<double>(problem.demand.size()) * static_cast<double>(problem.supply.size());
  if (problem.rules.matter() || options.method != "proximal" || options.finish_after ||
      prepared.asks_for_rounds() || prepared.is_tall() || prepared.amounts.total_demand == 0 ||
      prepared.first_unmet_cost == 0 || pairs == 0 || pairs > kMostPairs)
    return;
  first_arcs = count_arcs(*arcs, 1);
  if (first_arcs.back() > kMostArcs) first_arcs = {};
}

bool Layer::fits() const { return !first_arcs.empty(); }

Summary run_stacked(const std::vector<Layer*>& layers, const SolveOptions& options,
                    const Device& device) {
  SolveOptions own;
  own.threads = options.threads;
  own.simd = options.simd;
  own.time_limit = options.time_limit;
  own.interrupt = options.interrupt;
  Summary work;
  Monitor monitor(own, work);
  const Stack stack(layers, threads_of(own));
  const auto arcs = arcs_of(stack.problem);
  PreparedProblem prepared(stack.problem, *arcs, own, monitor.limits());
  prepared.first_unmet_cost = 1;
  stack.hand_out(run_rounds_alone(prepared, device, stack.blocks(prepared, device), monitor));
  work.device = device.name_of_worker();
  return work;
}

}  // namespace bdd::transport
