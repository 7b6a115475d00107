#include "src/arcs/arc_source.hpp"

#include <algorithm>
#include <atomic>
#include <numeric>

#include "src/base/memory.hpp"
#include "src/base/parallel.hpp"
#include "src/base/sum.hpp"
#include "src/model/rules.hpp"
#include "src/model/table_rows.hpp"

namespace bdd {
namespace {

class FavouriteLookup final : public CostLookup {
 public:
  FavouriteLookup(const cpu::Favourites& favourites, std::unique_ptr<CostLookup> others)
      : favourites_(favourites), others_(std::move(others)) {}

  std::optional<double> find(std::uint32_t site, std::uint32_t supplier) override {
    const cpu::Favourites::Tier& best = favourites_.tiers[0][site];
    if (best.suppliers[0] == supplier && best.costs[0] < kInfinity) return best.costs[0];
    return others_->find(site, supplier);
  }

 private:
  const cpu::Favourites& favourites_;
  std::unique_ptr<CostLookup> others_;
};

}  // namespace

ArcSource::ArcSource(std::size_t demand_sites, std::size_t suppliers,
                     std::optional<double> radius) {
  view_.demand_sites = static_cast<std::uint32_t>(demand_sites);
  view_.suppliers = static_cast<std::uint32_t>(suppliers);
  view_.radius = std::min(radius.value_or(kInfinity), kLargestDouble);
}

std::unique_ptr<ArcSource> arcs_of(const TransportProblem& problem, int threads) {
  return problem.costs ? table_arcs(*problem.costs, problem.radius)
                       : place_arcs(problem, problem.radius, threads);
}

cpu::Pricer ArcSource::pricer(const cpu::SimdKernels& kernels,
                              const std::vector<double>& prices) const {
  cpu::Pricer pricer(view_, kernels, favourites());
  pricer.set_prices(prices);
  return pricer;
}

void ArcSource::note_favourites(const cpu::SimdKernels& kernels, std::vector<double> prices,
                                int threads) {
  constexpr int kInATier = cpu::Favourites::kInATier,
                kCount = cpu::Favourites::kTiers * kInATier + 1;
  const std::size_t sites = demand_sites();
  const cpu::Pricer search = pricer(kernels, prices);
  cpu::Favourites found{std::move(prices), {}};
  for (auto& by_site : found.tiers) by_site.resize(sites);
  parallel_chunks(sites, threads, [&](const Chunk& chunk) {
    search.for_each_cheapest(
        chunk.begin, chunk.end,
        [](std::size_t site) {
          return cpu::Pricer::Query{static_cast<std::uint32_t>(site), kCount, kInfinity};
        },
        [&](std::size_t site, const Candidate* candidates, int count) {
          for (int rank = 0; rank < count; ++rank) {
            const int tier = rank / kInATier, place = rank % kInATier;
            if (tier > 0 && place == 0)
              found.tiers[tier - 1][site].next_value = candidates[rank].value;
            if (rank + 1 == kCount) break;
            found.tiers[tier][site].costs[place] = candidates[rank].cost;
            found.tiers[tier][site].suppliers[place] = candidates[rank].supplier;
          }
        });
  });
  favourites_ = std::move(found);
}

std::unique_ptr<CostLookup> ArcSource::cost_lookup() const {
  if (!favourites_) return lookup_among_all();
  return std::make_unique<FavouriteLookup>(*favourites_, lookup_among_all());
}

double ArcSource::typical_cost() const {
  constexpr std::uint32_t kSampledSites = 24;
  constexpr double kJump = 1e4;
  // The most expensive cost in each power of two.
  constexpr int kLowestExponent = -1080;
  std::vector<double> max_cost(2200, 0);
  const std::uint32_t stride = 1 + view_.demand_sites / kSampledSites;
  for (std::uint32_t site = 0; site < view_.demand_sites; site += stride) {
    for_each_arc(site, [&](std::uint32_t, double cost) {
      if (cost <= 0) return;
      double& bin = max_cost[std::ilogb(cost) - kLowestExponent];
      bin = std::max(bin, cost);
    });
  }
  double typical = 0;
  int bins = 0;
  for (const double cost : max_cost) {
    if (cost == 0) continue;
    // A lone tiny cost below a jump is more likely a rounded zero than the ordinary scale.
    if (bins > 1 && cost > kJump * typical) break;
    if (bins == 1 && cost > kJump * kJump * kJump * kJump * typical) break;
    bins = cost > kJump * typical ? 1 : bins + 1;
    typical = cost;
  }
  // Small parts of it serve as penalties and units, and must not round to zero.
  return typical > 0 ? std::max(typical, 1e-250) : 1;
}

std::vector<std::uint64_t> count_arcs(const ArcSource& arcs, int threads,
                                      std::vector<std::atomic<bool>>* reached,
                                      const RuleIndex* rules) {
  std::vector<std::uint64_t> starts(std::size_t{arcs.demand_sites()} + 1, 0);
  parallel_chunks(arcs.demand_sites(), threads, [&](const Chunk& chunk) {
    for (auto site = static_cast<std::uint32_t>(chunk.begin); site < chunk.end; ++site) {
      std::uint64_t count = 0;
      arcs.for_each_arc(site, [&](std::uint32_t supplier, double) {
        if (rules != nullptr && rules->pair_limit(site, supplier) == 0) return;
        ++count;
        if (reached != nullptr && !(*reached)[supplier].load(std::memory_order_relaxed)) {
          (*reached)[supplier] = true;
        }
      });
      starts[site + 1] = count;
    }
  });
  std::partial_sum(starts.begin(), starts.end(), starts.begin());
  return starts;
}

CostTable list_arcs(const TransportProblem& problem, int threads) {
  validate(problem);
  if (problem.costs && !problem.radius) return *problem.costs;
  const auto arcs = arcs_of(problem);
  auto rows = std::make_shared<TableRows>(count_arcs(*arcs, threads));
  parallel_chunks(problem.demand.size(), threads, [&](const Chunk& chunk) {
    for (auto site = static_cast<std::uint32_t>(chunk.begin); site < chunk.end; ++site) {
      std::uint64_t at = rows->starts[site];
      arcs->for_each_arc(
          site, [&](std::uint32_t supplier, double cost) { rows->set(at++, supplier, cost); });
    }
  });
  rows->sort(threads);
  return table_of(std::move(rows), problem.supply.size(), threads);
}

ProblemFacts describe(const TransportProblem& problem, int threads) {
  validate(problem);
  std::vector<std::atomic<bool>> reached(problem.supply.size());
  const RuleIndex rules(problem);
  const auto starts = count_arcs(*arcs_of(problem), threads, &reached,
                                 problem.rules.pair_limits.empty() ? nullptr : &rules);
  ProblemFacts facts;
  facts.arcs = starts.back();
  facts.total_demand = sum_of(problem.demand.amounts);
  facts.total_capacity = sum_of(problem.supply.amounts);
  Sum unreachable;
  for (std::uint32_t site = 0; site < problem.demand.size(); ++site) {
    if (starts[site] != starts[site + 1]) continue;
    facts.unreachable_demand_sites.push_back(site);
    unreachable += problem.demand.amounts[site];
  }
  facts.unreachable_demand = unreachable.value();
  for (std::uint32_t supplier = 0; supplier < reached.size(); ++supplier) {
    if (!reached[supplier]) facts.unreachable_supply_sites.push_back(supplier);
  }
  return facts;
}

}  // namespace bdd
