#include "src/transport/finish.hpp"

#include <algorithm>
#include <cmath>
#include <limits>
#include <utility>

#include "kernels/cpu/pricing/pricer.hpp"
#include "src/base/parallel.hpp"
#include "src/base/sum.hpp"
#include "src/network/network_simplex.hpp"
#include "src/transport/crossover.hpp"

namespace bdd::transport {
namespace {

class Finish {
 public:
  Finish(const PreparedProblem& prepared, const Iterate& start)
      : prepared_(prepared),
        tuning_(prepared.tuning.finish),
        unmet_cost_(prepared.first_unmet_cost),
        simplex_(make_basis(cross_over(start, prepared.amounts, unmet_cost_)), unmet_cost_,
                 prepared.typical_cost, prepared.threads, tuning_.simplex),
        pricer_(prepared.arcs.view(), prepared.kernels),
        max_counts_(prepared.problem.demand.size(), tuning_.first_candidates),
        prices_(prepared.problem.supply.size(), kInfinity) {
    // The point's order keeps neighbours together, and with them the memory that pricing reads.
    std::vector<bool> listed(max_counts_.size(), false);
    const auto list = [&](std::uint32_t site) {
      if (!listed[site] && prepared.amounts.demand[site] > 0) sites_.push_back(site);
      listed[site] = true;
    };
    for (const WorkingArc& arc : start.arcs) list(arc.site);
    for (std::uint32_t site = 0; site < listed.size(); ++site) list(site);
  }

  std::optional<Status> run(Incumbent& incumbent, Monitor& monitor, std::uint64_t most_pivots) {
    if (tuning_.pivots_per_artificial_arc * simplex_.artificial_arcs() > most_pivots)
      return std::nullopt;
    const std::uint64_t pivots_before = monitor.summary().pivots;
    while (true) {
      const bool solved = simplex_.optimise(prepared_.limits, most_pivots);
      monitor.summary().pivots = pivots_before + simplex_.pivots();
      if (!solved && !prepared_.limits.reached()) return std::nullopt;
      if (!solved) {
        incumbent.repair(simplex_.flows(), prepared_.limits.with_grace());
        return prepared_.limits.reached().value_or(Status::interrupted);
      }
      const Pass pass = price_all_arcs();
      if (pass.entered == 0 && !raise_unmet_cost() && !lower_unmet_cost()) {
        incumbent.set_optimum(simplex_.flows(), prices_, unmet_cost_);
        return Status::optimal;
      }
      if (prepared_.options.track_plans || prepared_.options.gap > 0)
        incumbent.consider_plan(simplex_.flows());
      incumbent.consider_prices(prices_, pass.unmet_cost,
                                incumbent.bound_from(pass.bound, pass.unmet_cost));
      monitor.record(incumbent.objective(), incumbent.bound(), true);
      monitor.checkpoint([&] {
        incumbent.consider_plan(simplex_.flows());
        return incumbent.state();
      });
      if (monitor.gap_reached(incumbent.objective(), incumbent.bound())) return Status::gap_reached;
    }
  }

 private:
  struct Pass {
    double unmet_cost;
    double bound = 0;
    std::uint64_t entered = 0;
  };

  struct ChunkResult {
    double bound = 0;
    std::vector<WorkingArc> arcs;
  };

  Pass price_all_arcs() {
    Sum bound;
    for (std::uint32_t j = 0; j < prices_.size(); ++j) {
      if (prepared_.open_capacity[j] == 0) continue;
      prices_[j] = simplex_.supplier_price(j);
      bound += -prepared_.problem.supply.amounts[j] * prices_[j];
    }
    pricer_.set_prices(prices_);
    std::vector<ChunkResult> results(Chunk::count(sites_.size()));
    parallel_chunks(sites_.size(), prepared_.threads,
                    [&](const Chunk& chunk) { results[chunk.index] = price_chunk(chunk); });
    Pass pass{unmet_cost_};
    for (const ChunkResult& result : results) {
      bound += result.bound;
      for (const WorkingArc& arc : result.arcs) {
        pass.entered += simplex_.add_if_improving(arc.site, arc.supplier, arc.cost) ? 1 : 0;
      }
    }
    pass.bound = bound.value();
    return pass;
  }

  ChunkResult price_chunk(const Chunk& chunk) {
    // Leaves out arcs that only seem cheaper because prices were rounded to float64.
    constexpr double kBelowRounding = 1 - 4 * std::numeric_limits<double>::epsilon();
    ChunkResult result;
    const auto ask = [&](std::size_t at) {
      const std::uint32_t site = sites_[at];
      return cpu::Pricer::Query{site, max_counts_[site],
                                simplex_.site_price(site) * kBelowRounding};
    };
    const auto take = [&](std::size_t at, const Candidate* candidates, int found) {
      const std::uint32_t site = sites_[at];
      int& max_count = max_counts_[site];
      result.bound += prepared_.problem.demand.amounts[site] *
                      (found > 0 ? candidates[0].value : ask(at).limit);
      double offered = 0;
      for (int k = 0; k < found; ++k) {
        result.arcs.push_back({site, candidates[k].supplier, candidates[k].cost, 0});
        offered += prepared_.open_capacity[candidates[k].supplier];
      }
      // A site that needs very many suppliers would otherwise need very many passes.
      if (found == max_count && offered < 2 * prepared_.problem.demand.amounts[site]) {
        max_count = std::min(2 * max_count, tuning_.max_candidates);
      }
    };
    pricer_.for_each_cheapest(chunk.begin, chunk.end, ask, take);
    return result;
  }

  // Returns false if the optimum at the present cost is the optimum at the true one.
  bool raise_unmet_cost() {
    const double target = prepared_.unmet_cost.value_or(kInfinity);
    const Int128 unavoidable = prepared_.unmet_cost ? 0 : prepared_.least_unmet();
    if (unmet_cost_ == target || simplex_.unmet() <= unavoidable) return false;
    unmet_cost_ = std::min(target, unmet_cost_ * tuning_.unmet_cost_growth);
    simplex_.set_unmet_cost(unmet_cost_);
    return true;
  }

  // When serving the most, the cost of unmet demand is ours to choose. If it dwarfs the plan's
  // cost, float64 prices cannot prove the optimum, so it starts once more from below.
  bool lower_unmet_cost() {
    constexpr double kDwarfs = 1e5;
    if (prepared_.least_unmet() == 0 || prepared_.unmet_cost || std::exchange(lowered_, true))
      return false;
    double cost = 0;
    for (const ExactFlow& flow : simplex_.flows())
      cost += static_cast<double>(flow.units) * flow.cost;
    const double mean_cost = cost / static_cast<double>(prepared_.amounts.total_demand);
    if (mean_cost == 0 || unmet_cost_ < kDwarfs * mean_cost) return false;
    simplex_.set_unmet_cost(unmet_cost_ = mean_cost);
    return true;
  }

  const PreparedProblem& prepared_;
  const Tuning::Finish& tuning_;
  bool lowered_ = false;
  double unmet_cost_;
  NetworkSimplex simplex_;
  cpu::Pricer pricer_;
  std::vector<std::uint32_t> sites_;
  std::vector<int> max_counts_;
  std::vector<double> prices_;
};

}  // namespace

std::optional<Status> try_to_finish(const PreparedProblem& prepared, const Iterate& start,
                                    Incumbent& incumbent, Monitor& monitor,
                                    std::uint64_t most_pivots) {
  const std::optional<Status> status = Finish(prepared, start).run(incumbent, monitor, most_pivots);
  monitor.end_phase("finish");
  return status;
}

Status finish(const PreparedProblem& prepared, const Iterate& start, Incumbent& incumbent,
              Monitor& monitor) {
  return try_to_finish(prepared, start, incumbent, monitor, UINT64_MAX).value();
}

}  // namespace bdd::transport
