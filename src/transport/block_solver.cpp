#include "src/transport/block_solver.hpp"

#include <algorithm>
#include <cmath>

#include "kernels/transport/step_sizes.hpp"
#include "src/base/parallel.hpp"
#include "src/transport/shard_input.hpp"

namespace bdd::transport {

BlockSolver::BlockSolver(const PreparedProblem& prepared, const Device& device,
                         const BlockList& blocks, const std::vector<std::uint8_t>& border,
                         Monitor& monitor)
    : prepared_(prepared),
      border_(border),
      monitor_(monitor),
      tolerance_(prepared.options.block_tolerance.value_or(prepared.options.gap.value_or(0) / 10)),
      pricer_(prepared.arcs.view(), prepared.kernels),
      fixed_(border) {
  BlockList stepped;
  for (std::size_t b = 0; b < blocks.count(); ++b) {
    const auto first = blocks.sites.begin() + blocks.starts[b];
    if (blocks.starts[b + 1] - blocks.starts[b] > 1) {
      stepped.sites.insert(stepped.sites.end(), first, blocks.sites.begin() + blocks.starts[b + 1]);
      stepped.starts.push_back(static_cast<std::uint32_t>(stepped.sites.size()));
      continue;
    }
    LoneSite& lone = lone_sites_.emplace_back(LoneSite{*first, 0});
    prepared.arcs.for_each_arc(lone.site, [&](std::uint32_t j, double) {
      lone.interior_suppliers += border[j] == 0 ? 1 : 0;
      fixed_[j] = 1;
    });
  }
  if (stepped.count() == 0) return;
  stepped_sites_ = stepped.sites;
  ShardInput input = shard_input(prepared, std::move(stepped));
  input.fixed = fixed_;
  std::fill(input.start_prices.begin(), input.start_prices.end(), 0);
  restarts_.emplace(prepared.tuning.restarts, input.blocks.count(),
                    RestartController::Size{stepped_sites_.size(), input.arcs.suppliers},
                    first_primal_weight(prepared, input));
  shard_ = device.make_shard(std::move(input));
}

BlockSolution BlockSolver::solve(const std::vector<double>& multipliers) {
  BlockSolution solution{0, multipliers, std::vector<double>(multipliers.size(), 0), {}};
  for (std::size_t j = 0; j < multipliers.size(); ++j) {
    // The device holds float32, and all blocks must see the very same prices.
    double& price = solution.prices[j];
    if (shard_) price = scaled_cost(price, prepared_.typical_cost) * prepared_.typical_cost;
    if (prepared_.open_capacity[j] == 0) price = kInfinity;
  }
  if (!lone_sites_.empty()) solve_lone_sites(solution);
  if (shard_) {
    run_steps(solution);
    return solution;
  }
  for (std::size_t j = 0; j < multipliers.size(); ++j) {
    if (prepared_.open_capacity[j] > 0)
      solution.bound -= prepared_.open_capacity[j] * solution.prices[j];
  }
  return solution;
}

// A lone site fills its own suppliers, cheapest first, until a border supplier takes all the rest.
void BlockSolver::solve_lone_sites(BlockSolution& solution) {
  pricer_.set_prices(solution.prices);
  std::vector<BlockSolution> parts(Chunk::count(lone_sites_.size()));
  parallel_chunks(lone_sites_.size(), prepared_.threads, [&](const Chunk& chunk) {
    BlockSolution& part = parts[chunk.index];
    const auto ask = [&](std::size_t at) {
      const auto [site, interior] = lone_sites_[at];
      return cpu::Pricer::Query{site, interior + 1, prepared_.first_unmet_cost};
    };
    const auto take = [&](std::size_t at, const Candidate* candidates, int found) {
      const std::uint32_t site = lone_sites_[at].site;
      double left = prepared_.problem.demand.amounts[site], site_price = prepared_.first_unmet_cost;
      for (const Candidate* candidate = candidates; candidate != candidates + found && left > 0;
           ++candidate) {
        const std::uint32_t j = candidate->supplier;
        const double flow = border_[j] != 0 ? left : std::min(left, prepared_.open_capacity[j]);
        part.flows.push_back({site, j, candidate->cost, flow});
        if ((left -= flow) == 0) site_price = candidate->value;
      }
      double cheapest = site_price;
      for (int k = 0; k < found; ++k) {
        const Candidate& candidate = candidates[k];
        if (border_[candidate.supplier] != 0 || candidate.cost >= site_price) continue;
        double& price = solution.prices[candidate.supplier] = site_price - candidate.cost;
        if (shard_) price = scaled_cost(price, prepared_.typical_cost) * prepared_.typical_cost;
        cheapest = std::min(cheapest, candidate.cost + price);
      }
      part.bound += prepared_.problem.demand.amounts[site] * cheapest;
    };
    pricer_.for_each_cheapest(chunk.begin, chunk.end, ask, take);
  });
  for (const BlockSolution& part : parts) {
    solution.bound += part.bound;
    solution.flows.insert(solution.flows.end(), part.flows.begin(), part.flows.end());
  }
  for (const WorkingArc& flow : solution.flows) solution.use[flow.supplier] += flow.flow;
}

void BlockSolver::run_steps(BlockSolution& solution) {
  const Tuning::BlockSolves& tuning = prepared_.tuning.block_solves;
  shard_->set_prices(solution.prices);
  PricingReport report = shard_->reprice(restarts_->primal_weights());
  Iterate point;
  std::vector<double> use;
  for (int pricing = 0, steps = tuning.first_steps; pricing < tuning.max_pricings; ++pricing) {
    shard_->advance({steps});
    monitor_.summary().steps += steps;
    restarts_->observe(shard_->measure());
    report = shard_->reprice(restarts_->primal_weights());
    point = shard_->iterate();
    use = shard_->supplier_use();
    if (is_accurate(point, use) || prepared_.limits.reached()) break;
    steps = std::min(steps * 3 / 2, tuning.max_steps);
  }
  solution.bound += report.bound;
  solution.prices = std::move(point.supplier_prices);
  for (std::size_t j = 0; j < use.size(); ++j) solution.use[j] += use[j];
  for (const WorkingArc& arc : point.arcs) {
    if (arc.flow > 0) solution.flows.push_back(arc);
  }
}

// Whether the rows, and complementary slackness, hold to the tolerance over all blocks.
bool BlockSolver::is_accurate(const Iterate& point, const std::vector<double>& use) const {
  const std::vector<double>& prices = point.supplier_prices;
  std::vector<double> cheapest(point.unmet.size(), prepared_.first_unmet_cost),
      served = point.unmet;
  for (const WorkingArc& arc : point.arcs) {
    cheapest[arc.site] = std::min(cheapest[arc.site], arc.cost + prices[arc.supplier]);
    served[arc.site] += arc.flow;
  }
  double cost = 0, loss = 0, demand = 0, violation = 0;
  for (const WorkingArc& arc : point.arcs) {
    cost += arc.flow * arc.cost;
    loss += arc.flow * (arc.cost + prices[arc.supplier] - cheapest[arc.site]);
  }
  for (const std::uint32_t site : stepped_sites_) {
    cost += point.unmet[site] * prepared_.unmet_cost.value_or(0);
    loss += point.unmet[site] * (prepared_.first_unmet_cost - cheapest[site]);
    demand += prepared_.problem.demand.amounts[site];
    violation += std::abs(prepared_.problem.demand.amounts[site] - served[site]);
  }
  for (std::size_t j = 0; j < use.size(); ++j) {
    if (fixed_[j] != 0 || prepared_.open_capacity[j] == 0) continue;
    loss += prices[j] * std::abs(prepared_.open_capacity[j] - use[j]);
    violation += std::max(0.0, use[j] - prepared_.open_capacity[j]);
  }
  return violation <= tolerance_ * demand && loss <= tolerance_ * cost;
}

}  // namespace bdd::transport
