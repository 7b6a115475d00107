#include "src/transport/verify.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "src/base/parallel.hpp"
#include "src/base/sum.hpp"
#include "src/transport/certificate.hpp"
#include "src/transport/claims.hpp"
#include "src/transport/feasibility.hpp"

namespace bdd::transport {
namespace {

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
      expect("demand of a short group", group.demand, actual.groups[0].demand, faults_);
      expect("capacity of a short group", group.capacity, actual.groups[0].capacity, faults_);
    }
    expect("shortfall", result_.shortage->shortfall, least_unmet(), faults_);
  }

  bool well_formed() {
    if (!check_shape(problem_, result_, faults_)) return false;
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
    expect("unmet demand", result_.unmet, totals.unmet, faults_);
    // From here on, the claimed demand prices give way to those computed here.
    TransportResult priced = result_;
    priced.unmet = totals.unmet;
    check_demand_prices(priced.demand_prices);
    check_claims(result_, objective_of(result_, totals), bound_of(problem_, priced), faults_);
    if (!result_.objective) return;
    check_unmet(
        problem_, result_, totals.unmet, [&] { return least_unmet(); }, faults_);
    if (result_.status == Status::optimal) check_slackness(totals, priced.demand_prices);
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
    check_site_prices(problem_, result_, cheapest, 1e-11 * arcs_->typical_cost(), faults_);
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
