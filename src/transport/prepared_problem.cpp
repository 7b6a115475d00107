#include "src/transport/prepared_problem.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "kernels/transport/shard.hpp"
#include "src/base/parallel.hpp"
#include "src/model/options.hpp"

namespace bdd::transport {
namespace {

// How far a plan is from an optimum's rows: every demand met unless it was left wholly unmet, and
// every capacity kept, and used up if it has a price.
double amounts_changed(const TransportProblem& problem, const WarmStart& plan) {
  std::vector<double> served(problem.demand.size(), 0), used(problem.supply.size(), 0);
  double changed = 0;
  for (const auto& [site, supplier, amount] : plan.flows) {
    if (site >= served.size() || supplier >= used.size() || !(amount > 0)) continue;
    served[site] += amount;
    used[supplier] += amount;
  }
  for (std::size_t site = 0; site < served.size(); ++site)
    changed += served[site] > 0 ? std::abs(problem.demand.amounts[site] - served[site]) : 0;
  for (std::size_t j = 0; j < used.size(); ++j) {
    const double slack = problem.supply.amounts[j] - used[j];
    const bool has_price = j < plan.prices.size() && plan.prices[j] > 0;
    changed += has_price || slack < 0 ? std::abs(slack) : 0;
  }
  return changed;
}

// Exact prices tie so many arcs that the rounds do worse from them than from none, unless the flows
// fit too. A checkpoint of the rounds has more flows than a vertex, and no such ties.
const WarmStart* warm_start_to_use(const TransportProblem& problem, const SolveOptions& options,
                                   const Tuning::Starts& tuning) {
  const WarmStart* given = options.warm_start;
  if (given == nullptr || options.method != "proximal" || options.finish_after) return given;
  if (given->flows.empty()) return nullptr;
  const bool is_vertex = given->flows.size() < problem.demand.size() + problem.supply.size();
  if (!is_vertex || problem.demand.size() < tuning.min_merged_sites) return given;
  const double most = tuning.max_warm_change * sum_of(problem.demand.amounts);
  return amounts_changed(problem, *given) > most ? nullptr : given;
}

}  // namespace

PreparedProblem::PreparedProblem(const TransportProblem& problem, const ArcSource& arcs,
                                 const SolveOptions& options, const Limits& limits,
                                 const Tuning& tuning)
    : problem(problem),
      arcs(arcs),
      options(options),
      limits(limits),
      tuning(tuning),
      kernels(choose_kernels(options.simd)),
      threads(thread_count(threads_of(options))),
      unmet_cost(options.unmet_cost || options.serve_max ? options.unmet_cost : problem.unmet_cost),
      warm_start(warm_start_to_use(problem, options, tuning.starts)),
      typical_cost(arcs.typical_cost()),
      amounts(problem),
      moderate_unmet_cost(std::min(unmet_cost.value_or(kInfinity),
                                   tuning.working_set.max_shortage_cost * typical_cost)),
      first_unmet_cost(moderate_unmet_cost) {
  for (const Int128 units : amounts.capacity) open_capacity.push_back(amounts.to_double(units));
}

void PreparedProblem::settle_feasibility(const std::vector<ExactFlow>& flows) {
  if (!needs_feasibility()) return;
  feasibility = find_feasibility(arcs, amounts, flows, limits);
  if (least_unmet() == 0) {
    first_unmet_cost = std::min(unmet_cost.value_or(kInfinity),
                                tuning.working_set.never_reached_cost * typical_cost);
  }
}

double PreparedProblem::suppliers_to_a_site() const {
  const auto mean = [](const std::vector<double>& list) {
    const auto count = std::count_if(list.begin(), list.end(), [](double a) { return a > 0; });
    return count > 0 ? std::accumulate(list.begin(), list.end(), 0.0) / static_cast<double>(count)
                     : 0;
  };
  const double capacity = mean(open_capacity);
  return capacity > 0 ? mean(problem.demand.amounts) / capacity : 0;
}

int PreparedProblem::candidates_per_site() const {
  const double wanted = tuning.working_set.candidates * (1 + std::floor(suppliers_to_a_site() / 2));
  return static_cast<int>(std::min<double>(wanted, kMaxCandidates));
}

// From California. Merged sites leave few rounds, and the paper's method takes hundreds of times
// more.
double PreparedProblem::seconds_of_rounds() const {
  constexpr double kSecondsForASite = 5e-6, kSubgradientFactor = 300;
  const std::size_t sites = is_tall() ? problem.supply.size() : problem.demand.size();
  return kSecondsForASite * static_cast<double>(sites) *
         (options.method == "proximal" ? 1 : kSubgradientFactor);
}

bool PreparedProblem::asks_for_rounds() const {
  return options.partition != "auto" || options.blocks || options.max_block_size ||
         options.min_block_size || options.local_steps || options.round_limit;
}

bool PreparedProblem::may_merge() const {
  return options.method == "proximal" && !options.finish_after &&
         problem.demand.size() >= tuning.starts.min_merged_sites;
}

bool PreparedProblem::is_tall() const {
  const double ratio = asks_for_rounds() ? tuning.starts.sites_too_many_for_rounds
                                         : tuning.starts.min_sites_to_a_supplier;
  return may_merge() && static_cast<double>(problem.demand.size()) >=
                            ratio * static_cast<double>(problem.supply.size());
}

Sum PreparedProblem::bound_of_suppliers(const std::vector<double>& prices) const {
  Sum bound;
  for (std::size_t j = 0; j < prices.size(); ++j) {
    if (open_capacity[j] > 0) bound += -problem.supply.amounts[j] * prices[j];
  }
  return bound;
}

std::vector<double> PreparedProblem::with_closed_priced_out(std::vector<double> prices) const {
  for (std::size_t j = 0; j < prices.size(); ++j) {
    if (open_capacity[j] == 0) prices[j] = kInfinity;
  }
  return prices;
}

}  // namespace bdd::transport
