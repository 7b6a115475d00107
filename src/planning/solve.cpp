#include "src/planning/solve.hpp"

#include <cmath>

#include "bdd/error.hpp"
#include "src/base/memory.hpp"
#include "src/model/options.hpp"
#include "src/planning/finish.hpp"
#include "src/planning/obstacles.hpp"
#include "src/transport/data_warnings.hpp"
#include "src/transport/proximal.hpp"

namespace bdd::planning {
namespace {

constexpr double kBytesForASite = 1200;

// Whether the earlier flows are near enough to the amounts for pivots alone.
bool fits(const RuledProblem& ruled, const WarmStart& start, double unmet_cost) {
  const TransportProblem& problem = ruled.problem;
  std::vector<double> served(problem.demand.size(), 0), wanted = served,
                                                        used(problem.supply.size(), 0);
  const auto costs = ruled.arcs.cost_lookup();
  for (const auto& [site, supplier, amount] : start.flows) {
    if (site >= served.size() || supplier >= used.size() || !(amount > 0)) continue;
    served[site] += amount;
    used[supplier] += amount;
    const double price = supplier < start.prices.size() ? start.prices[supplier] : 0;
    const bool is_worth_it = costs->find(site, supplier).value_or(0) + price < 0.99 * unmet_cost;
    wanted[site] = std::min(problem.demand.amounts[site], is_worth_it ? kInfinity : served[site]);
  }
  double missed = 0;
  for (std::size_t site = 0; site < served.size(); ++site)
    missed += std::abs(wanted[site] - served[site]);
  for (std::size_t j = 0; j < used.size(); ++j) {
    const SupplierTerms terms(problem, j);
    missed += std::max({0.0, used[j] - terms.capacity - terms.extra, terms.least - used[j]});
  }
  if (start.flows.empty()) return false;
  return served.size() < ruled.tuning.few_sites ||
         missed <= ruled.tuning.max_warm_change * sum_of(problem.demand.amounts);
}

// The plain problem's rounds and starts, with unmet demand at no more than a moderate cost.
class PlainStart {
 public:
  PlainStart(const TransportProblem& problem, const ArcSource& arcs, const SolveOptions& asked,
             Monitor& outer)
      : options_(plain_options(problem, arcs, asked)),
        monitor_(options_, outer, {}),
        prepared(problem, arcs, options_, monitor_.limits()) {
    prepared.tuning.finish.part_left_to_enter = prepared.tuning.starts.left_on_a_level;
  }

  // Returns why it stopped early, if it did.
  std::optional<Status> run(const Device& device, const BlockList& blocks, WarmStart& state) {
    if (prepared.amounts.total_demand == 0) return std::nullopt;
    transport::Incumbent incumbent(prepared);
    const Status status = transport::solve_proximal(prepared, device, blocks, incumbent, monitor_);
    state = incumbent.state();
    return status == Status::optimal ? std::nullopt : std::optional(status);
  }

 private:
  static SolveOptions plain_options(const TransportProblem& problem, const ArcSource& arcs,
                                    SolveOptions options) {
    const double moderate = transport::Tuning().working_set.max_shortage_cost * arcs.typical_cost();
    const auto unmet_cost =
        options.unmet_cost || options.serve_max ? options.unmet_cost : problem.unmet_cost;
    options.unmet_cost = std::min(unmet_cost.value_or(kInfinity), moderate);
    options.serve_max = options.track_plans = false;
    options.gap = options.reference_objective = std::nullopt;
    options.warm_start = nullptr;
    return options;
  }

  SolveOptions options_;
  Monitor monitor_;

 public:
  transport::PreparedProblem prepared;
};

}  // namespace

void solve(const TransportProblem& problem, const Labels& given, const SolveOptions& options,
           Monitor& monitor, TransportResult& result, const transport::Shared& shared) {
  if (!problem.rules.matter())
    return transport::solve(problem, given, options, monitor, result, {}, shared);
  if (options.method != "proximal")
    throw InputError(
        "--method subgradient takes no least loads, extra capacity, or limits on groups or pairs; "
        "convert the problem to .mps for it");
  require_memory(
      kBytesForASite * static_cast<double>(problem.demand.size() + problem.supply.size()),
      "the solve");
  result.serve_max = options.serve_max;
  result.unmet_cost =
      options.unmet_cost || options.serve_max ? options.unmet_cost : problem.unmet_cost;
  const auto own_arcs = shared.arcs == nullptr ? arcs_of(problem, threads_of(options)) : nullptr;
  const ArcSource& arcs = own_arcs ? *own_arcs : *shared.arcs;
  PlainStart plain(problem, arcs, options, monitor);
  Device device(options, plain.prepared.seconds_of_rounds());
  transport::SiteBlocks blocks =
      shared.blocks != nullptr ? *shared.blocks : device.with_fallback([&] {
        return transport::choose_blocks(plain.prepared, device, given);
      });
  const RuledProblem ruled(problem, arcs, plain.prepared.kernels, plain.prepared.threads,
                           blocks.with_demand.sites);
  result.partition = blocks.partition;
  result.blocks = blocks.count;
  result.block_of_site = std::move(blocks.block_of_site);
  monitor.end_phase("prepare");

  if (const std::optional<Obstacle> obstacle = overdrawn_least_loads(ruled)) {
    report_obstacle(*obstacle, result);
  } else if (options.warm_start != nullptr &&
             fits(ruled, *options.warm_start, plain.prepared.first_unmet_cost)) {
    finish(ruled, *options.warm_start, std::nullopt, options, monitor, result);
  } else {
    WarmStart start;
    const std::optional<Status> stop =
        device.with_fallback([&] { return plain.run(device, blocks.with_demand, start); });
    result.start = "plain";
    monitor.end_phase("sampling");
    finish(ruled, start, stop, options, monitor, result);
  }
  result.device = device.name_of_worker();
  for (const std::string& warning : transport::data_warnings(problem, arcs, result))
    monitor.warn(warning);
  monitor.end_phase("check");
}

}  // namespace bdd::planning
