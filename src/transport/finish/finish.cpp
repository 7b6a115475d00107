#include "src/transport/finish/finish.hpp"

#include <algorithm>
#include <utility>

#include "src/transport/finish/full_pricing.hpp"

namespace bdd::transport {
namespace {

class Finish {
 public:
  Finish(const PreparedProblem& prepared, const Iterate& start, double unmet_cost)
      : prepared_(prepared),
        tuning_(prepared.tuning.finish),
        basis_(prepared, start, unmet_cost),
        simplex_(basis_.simplex()),
        pricing_(prepared, basis_) {}

  std::optional<Status> run(Incumbent& incumbent, Monitor& monitor, std::uint64_t most_pivots) {
    if (tuning_.pivots_per_artificial_arc * simplex_.artificial_arcs() > most_pivots)
      return std::nullopt;
    constexpr std::uint64_t kSitesToAnArc = 100;
    const std::uint64_t pivots_before = monitor.summary().pivots;
    while (true) {
      const bool solved = simplex_.optimise(prepared_.limits, most_pivots);
      monitor.summary().pivots = pivots_before + simplex_.pivots();
      if (!solved && !prepared_.limits.reached()) return std::nullopt;
      if (!solved) {
        incumbent.repair(basis_.flows(), prepared_.limits.with_grace());
        return prepared_.limits.reached().value_or(Status::interrupted);
      }
      const FullPricing::Pass pass = pricing_.run();
      const bool priced_out = static_cast<double>(pass.entered) <=
                              tuning_.part_left_to_enter * static_cast<double>(basis_.rows());
      if (priced_out && !raise_unmet_cost() && !lower_unmet_cost()) {
        incumbent.set_optimum(basis_.flows(), pricing_.prices(), basis_.unmet_cost());
        return Status::optimal;
      }
      // The last few arcs would not show in a history.
      const bool shows = !incumbent.objective() || kSitesToAnArc * pass.entered > basis_.rows();
      if ((prepared_.options.track_plans && shows) || prepared_.options.gap > 0)
        incumbent.consider_plan(basis_.flows());
      incumbent.consider_prices(pricing_.prices(), pass.unmet_cost,
                                incumbent.bound_from(pass.bound, pass.unmet_cost));
      monitor.record(incumbent.objective(), incumbent.bound(), true);
      monitor.checkpoint([&] {
        incumbent.consider_plan(basis_.flows());
        return incumbent.state();
      });
      if (monitor.gap_reached(incumbent.objective(), incumbent.bound())) return Status::gap_reached;
    }
  }

 private:
  // Returns false if the optimum at the present cost is the optimum at the true one.
  bool raise_unmet_cost() {
    const double target = prepared_.unmet_cost.value_or(kInfinity);
    const Int128 unavoidable = prepared_.unmet_cost ? 0 : prepared_.least_unmet();
    if (basis_.unmet_cost() == target || basis_.unmet() <= unavoidable) return false;
    basis_.set_unmet_cost(std::min(target, basis_.unmet_cost() * tuning_.unmet_cost_growth));
    return true;
  }

  // When serving the most, the cost of unmet demand is ours to choose. If it dwarfs the plan's
  // cost, float64 prices cannot prove the optimum, so it starts once more from below.
  bool lower_unmet_cost() {
    constexpr double kDwarfs = 1e5;
    if (prepared_.least_unmet() == 0 || prepared_.unmet_cost || std::exchange(lowered_, true))
      return false;
    double cost = 0;
    for (const ExactFlow& flow : basis_.flows())
      cost += static_cast<double>(flow.units) * flow.cost;
    const double mean_cost = cost / static_cast<double>(prepared_.amounts.total_demand);
    if (mean_cost == 0 || basis_.unmet_cost() < kDwarfs * mean_cost) return false;
    basis_.set_unmet_cost(mean_cost);
    return true;
  }

  const PreparedProblem& prepared_;
  const Tuning::Finish& tuning_;
  bool lowered_ = false;
  WorkingBasis basis_;
  NetworkSimplex& simplex_;
  FullPricing pricing_;
};

}  // namespace

std::optional<Status> try_to_finish(const PreparedProblem& prepared, const Iterate& start,
                                    double unmet_cost, Incumbent& incumbent, Monitor& monitor,
                                    std::uint64_t most_pivots) {
  const std::optional<Status> status =
      Finish(prepared, start, unmet_cost).run(incumbent, monitor, most_pivots);
  monitor.end_phase("finish");
  return status;
}

Status finish(const PreparedProblem& prepared, const Iterate& start, Incumbent& incumbent,
              Monitor& monitor) {
  return try_to_finish(prepared, start, prepared.first_unmet_cost, incumbent, monitor, UINT64_MAX)
      .value();
}

}  // namespace bdd::transport
