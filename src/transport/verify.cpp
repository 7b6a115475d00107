#include "src/transport/verify.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "src/base/parallel.hpp"
#include "src/base/sum.hpp"
#include "src/model/numbers.hpp"
#include "src/transport/certificate.hpp"
#include "src/transport/feasibility.hpp"

namespace bdd::transport {
namespace {

bool agree(double claimed, double actual, double slack) {
  return claimed == actual || (std::isfinite(actual) &&
                               std::abs(claimed - actual) <= kTolerance * std::abs(actual) + slack);
}

class Verifier {
 public:
  Verifier(const TransportProblem& problem, const TransportResult& result, int threads)
      : problem_(problem), result_(result), threads_(threads), arcs_(arcs_of(problem)) {}

  std::vector<std::string> run() {
    if (result_.status == Status::infeasible) {
      check_infeasibility();
    } else if (well_formed()) {
      check_solution();
    }
    return faults_.list();
  }

 private:
  void expect(const char* what, std::optional<double> claimed, double actual, double slack = 0) {
    if (claimed && !agree(*claimed, actual, slack)) {
      faults_.add(fmt::format("the {} is given as {}, but it is {}", what, *claimed, actual));
    }
  }

  // The search only proposes the sites; their shortfall is then added up on the original model.
  double least_unmet() const {
    ExactAmounts amounts(problem_);
    const Feasibility feasibility = find_feasibility(*arcs_, amounts, {}, Limits());
    return measure_shortage(problem_, *arcs_, feasibility.short_sites).shortfall;
  }

  void check_infeasibility() {
    if (result_.unmet_cost || result_.serve_max) {
      faults_.add("a problem that lets demand go unmet cannot be infeasible");
    }
    if (result_.objective || !result_.flows.empty()) faults_.add("an infeasible result has a plan");
    if (!result_.shortage || result_.shortage->groups.empty()) {
      return faults_.add("no short group is given as proof");
    }
    std::vector<bool> listed(problem_.demand.size(), false);
    for (const ShortGroup& group : result_.shortage->groups) {
      for (const std::uint32_t site : group.demand_sites) {
        if (site >= listed.size() || listed[site]) {
          return faults_.add("a short group lists an unknown or repeated site");
        }
        listed[site] = true;
      }
      const Shortage actual = measure_shortage(problem_, *arcs_, group.demand_sites);
      if (actual.groups.empty()) return faults_.add("a group given as short can be served");
      expect("demand of a short group", group.demand, actual.groups[0].demand);
      expect("capacity of a short group", group.capacity, actual.groups[0].capacity);
    }
    expect("shortfall", result_.shortage->shortfall, least_unmet());
  }

  bool well_formed() {
    if (result_.unmet_by_site.size() != problem_.demand.size() ||
        result_.demand_prices.size() != problem_.demand.size() ||
        result_.supplier_prices.size() != problem_.supply.size()) {
      faults_.add("the result does not have the problem's sites");
      return false;
    }
    if (amount_fault(result_.unmet_cost.value_or(0)) || !(unmet_price_of(result_) >= 0) ||
        (result_.unmet_cost && result_.serve_max) || !result_.unmet) {
      faults_.add("the terms for unmet demand are not valid");
    }
    for (std::size_t j = 0; j < problem_.supply.size(); ++j) {
      const double price = result_.supplier_prices[j];
      if (price >= 0 && price < kInfinity) continue;
      faults_.add(fmt::format("supplier '{}' has the price {}", problem_.supply.id(j), price));
    }
    return faults_.empty();
  }

  void check_solution() {
    const PlanTotals totals =
        check_plan(problem_, *arcs_, result_.flows, result_.unmet_by_site, faults_);
    if (!faults_.empty()) return;
    expect("unmet demand", result_.unmet, totals.unmet);
    // From here on, the claimed demand prices give way to those computed here.
    TransportResult priced = result_;
    priced.unmet = totals.unmet;
    check_demand_prices(priced.demand_prices);
    const Bound bound = bound_of(problem_, priced);
    // A plan within the rows' tolerance can cost less than the bound, which is then given as that.
    expect("bound", result_.bound, std::min(bound.value, result_.objective.value_or(kInfinity)),
           bound.rounding);

    const bool solved = result_.status == Status::optimal || result_.status == Status::gap_reached;
    if (!result_.objective) {
      if (solved || result_.gap) faults_.add("the objective is missing");
      return;
    }
    const double objective = objective_of(result_, totals);
    expect("objective", result_.objective, objective);
    expect("gap", result_.gap, relative_gap(objective, bound.value), kTolerance);
    check_unmet(totals.unmet);
    if (result_.status == Status::optimal) {
      if (!closes_gap(objective, bound)) {
        faults_.add(fmt::format("the plan is not proved optimal: it costs {}, and the bound is {}",
                                objective, bound.value));
      }
      check_slackness(totals, priced.demand_prices);
    } else if (result_.status == Status::gap_reached &&
               !closes_gap(result_.reference_objective.value_or(objective), bound,
                           result_.target_gap.value_or(0) + 2 * kTolerance)) {
      faults_.add("the gap that was asked for is not reached");
    }
  }

  void check_unmet(double unmet) {
    if (result_.unmet_cost || unmet == 0) return;
    const double least = result_.serve_max ? least_unmet() : 0;
    const double rounding = result_.serve_max ? 1e-15 * sum_of(problem_.demand.amounts) : 0;
    if (unmet > least * (1 + kTolerance) + rounding) {
      faults_.add(fmt::format("the plan leaves {} unmet, where at most {} may be", unmet, least));
    }
  }

  void check_demand_prices(std::vector<double>& cheapest) {
    parallel_chunks(cheapest.size(), threads_, [&](const Chunk& chunk) {
      for (auto site = static_cast<std::uint32_t>(chunk.begin); site < chunk.end; ++site) {
        double least = unmet_price_of(result_);
        arcs_->for_each_arc(site, [&](std::uint32_t j, double cost) {
          least = std::min(least, cost + result_.supplier_prices[j]);
        });
        cheapest[site] = least;
      }
    });
    const double slack = 1e-11 * arcs_->typical_cost();
    for (std::size_t site = 0; site < cheapest.size(); ++site) {
      if (agree(result_.demand_prices[site], cheapest[site], slack)) continue;
      faults_.add(fmt::format(
          "demand site '{}' has the price {}, but its cheapest way to be served costs {}",
          problem_.demand.id(site), result_.demand_prices[site], cheapest[site]));
    }
  }

  // Row by row, so that a small wrong price cannot hide in a large objective.
  void check_slackness(const PlanTotals& totals, const std::vector<double>& cheapest) {
    double highest = 0;
    for (const Flow& flow : result_.flows) highest = std::max(highest, cheapest[flow.demand]);
    const double slack = kTolerance * highest;
    for (const Flow& flow : result_.flows) {
      const double paid = flow.cost + result_.supplier_prices[flow.supplier];
      if (flow.amount == 0 || agree(paid, cheapest[flow.demand], slack)) continue;
      faults_.add(fmt::format("demand site '{}' takes from '{}' at {}, but could at {}",
                              problem_.demand.id(flow.demand), problem_.supply.id(flow.supplier),
                              paid, cheapest[flow.demand]));
    }
    const double resolution = 1e-10 * sum_of(problem_.demand.amounts);
    for (std::size_t j = 0; j < totals.used.size(); ++j) {
      const double price = result_.supplier_prices[j];
      if (price <= slack || agree(totals.used[j], problem_.supply.amounts[j], resolution)) continue;
      faults_.add(fmt::format("supplier '{}' has capacity left, but the price {}",
                              problem_.supply.id(j), price));
    }
  }

  const TransportProblem& problem_;
  const TransportResult& result_;
  int threads_;
  std::unique_ptr<ArcSource> arcs_;
  Faults faults_;
};

}  // namespace

std::vector<std::string> find_faults(const TransportProblem& problem, const TransportResult& result,
                                     int threads) {
  return Verifier(problem, result, threads).run();
}

}  // namespace bdd::transport
