#include "src/transport/prepared_problem.hpp"

#include <algorithm>
#include <numeric>

#include "src/base/parallel.hpp"
#include "src/model/options.hpp"

namespace bdd::transport {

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

      typical_cost(arcs.typical_cost()),
      amounts(problem),
      first_unmet_cost(unmet_cost.value_or(kInfinity)) {
  for (const Int128 units : amounts.capacity) open_capacity.push_back(amounts.to_double(units));
  if (first_unmet_cost <= tuning.working_set.max_shortage_cost * typical_cost) return;
  feasibility = find_feasibility(arcs, amounts, limits);
  first_unmet_cost =
      std::min(first_unmet_cost, (least_unmet() > 0 ? tuning.working_set.max_shortage_cost
                                                    : tuning.working_set.never_reached_cost) *
                                     typical_cost);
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

std::vector<double> PreparedProblem::with_closed_priced_out(std::vector<double> prices) const {
  for (std::size_t j = 0; j < prices.size(); ++j) {
    if (open_capacity[j] == 0) prices[j] = kInfinity;
  }
  return prices;
}

}  // namespace bdd::transport
