#include "src/transport/subgradient.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <set>
#include <utility>

#include "src/decompose/round_loop.hpp"
#include "src/transport/block_solver.hpp"
#include "src/transport/starts/warm_start.hpp"

namespace bdd::transport {
namespace {

// The mean of the rounds' flows.
class RunningAverage {
 public:
  explicit RunningAverage(std::size_t sites) : by_site_(sites) {}

  void add(const std::vector<WorkingArc>& flows) {
    ++rounds_;
    for (const WorkingArc& flow : flows) {
      std::vector<Total>& totals = by_site_[flow.site];
      auto at = std::find_if(totals.begin(), totals.end(),
                             [&](const Total& total) { return total.supplier == flow.supplier; });
      if (at == totals.end()) at = totals.insert(at, {flow.supplier, flow.cost, 0});
      at->flow += flow.flow;
      // Arcs in use drift to the front, where they are found sooner.
      if (at != totals.begin()) std::iter_swap(at, totals.begin() + (at - totals.begin()) / 2);
    }
  }

  // Large flows first, so that a repair cuts the stray ones. Those under a hundredth of a site's
  // largest are left to the repair, which keeps it quick.
  std::vector<WorkingArc> flows() const {
    std::vector<WorkingArc> large, stray;
    for (std::uint32_t site = 0; site < by_site_.size(); ++site) {
      double largest = 0;
      for (const Total& total : by_site_[site]) largest = std::max(largest, total.flow);
      for (const Total& total : by_site_[site]) {
        if (total.flow < largest / 100) continue;
        (total.flow < largest / 4 ? stray : large)
            .push_back({site, total.supplier, total.cost, total.flow / rounds_});
      }
    }
    large.insert(large.end(), stray.begin(), stray.end());
    return large;
  }

 private:
  struct Total {
    std::uint32_t supplier;
    double cost, flow;
  };

  std::vector<std::vector<Total>> by_site_;
  double rounds_ = 0;
};

class DualizedBorder final : public Relaxation {
 public:
  DualizedBorder(const PreparedProblem& prepared, const Device& device, const BlockList& blocks,
                 Incumbent& incumbent, Monitor& monitor)
      : prepared_(prepared),
        incumbent_(incumbent),
        border_(find_border(prepared, blocks)),
        solver_(prepared, device, blocks, border_, monitor),
        average_(prepared.problem.demand.size()),
        multipliers_(start_prices(prepared, prepared.options.warm_start)) {
    for (std::size_t j = 0; j < border_.size(); ++j) multipliers_[j] *= border_[j];
    monitor.summary().border_rows = std::count(border_.begin(), border_.end(), 1);
    monitor.end_phase("prepare");
  }

  double solve_blocks() override {
    BlockSolution solution = solver_.solve(multipliers_);
    use_ = std::move(solution.use);
    average_.add(solution.flows);
    const double bound = incumbent_.bound_from(solution.bound, prepared_.first_unmet_cost);
    incumbent_.consider_prices(std::move(solution.prices), prepared_.first_unmet_cost, bound);
    return bound;
  }

  void step_multipliers(double step) override {
    for (std::size_t j = 0; j < border_.size(); ++j) {
      if (border_[j] == 0) continue;
      const double subgradient = use_[j] - prepared_.open_capacity[j];
      multipliers_[j] = std::clamp(multipliers_[j] + step * subgradient, 0.0, kLargestNumber);
    }
  }

  void repair(const Limits& limits) override { incumbent_.repair(average_.flows(), limits); }
  WarmStart state() const override { return incumbent_.state(); }
  std::optional<double> objective() const override { return incumbent_.objective(); }
  std::optional<double> bound() const override { return incumbent_.bound(); }

 private:
  const PreparedProblem& prepared_;
  Incumbent& incumbent_;
  std::vector<std::uint8_t> border_;
  BlockSolver solver_;
  RunningAverage average_;
  std::vector<double> multipliers_, use_;
};

}  // namespace

std::vector<std::uint8_t> find_border(const PreparedProblem& prepared, const BlockList& blocks) {
  std::vector<std::size_t> reached_from(prepared.problem.supply.size(), blocks.count());
  std::vector<std::uint8_t> border(reached_from.size(), 0);
  for (std::size_t b = 0; b < blocks.count(); ++b) {
    for (auto at = blocks.starts[b]; at < blocks.starts[b + 1]; ++at) {
      prepared.arcs.for_each_arc(blocks.sites[at], [&](std::uint32_t j, double) {
        if (std::exchange(reached_from[j], b) < b) border[j] = 1;
      });
    }
  }
  return border;
}

Status solve_subgradient(const PreparedProblem& prepared, const Device& device,
                         const BlockList& blocks, Incumbent& incumbent, Monitor& monitor) {
  DualizedBorder relaxation(prepared, device, blocks, incumbent, monitor);
  return run_subgradient(relaxation, prepared.options, monitor);
}

std::string name_short_blocks(const PreparedProblem& prepared, const SiteBlocks& blocks) {
  const std::vector<std::uint8_t> border = find_border(prepared, blocks.with_demand);
  ExactAmounts relaxed = prepared.amounts;
  for (std::size_t j = 0; j < border.size(); ++j) {
    if (border[j] != 0 && relaxed.capacity[j] > 0) relaxed.capacity[j] = relaxed.total_demand + 1;
  }
  std::set<std::uint32_t> short_blocks;
  for (const std::uint32_t site :
       find_feasibility(prepared.arcs, relaxed, {}, prepared.limits).short_sites) {
    short_blocks.insert(blocks.block_of_site[site]);
  }
  if (short_blocks.empty()) return "";
  return fmt::format(
      " Block {} cannot be served, even with no limit on the border ({} of the {} blocks cannot).",
      *short_blocks.begin(), short_blocks.size(), blocks.count);
}

}  // namespace bdd::transport
