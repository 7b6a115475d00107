#include <algorithm>
#include <numeric>

#include "kernels/cpu/pricing/pricer.hpp"
#include "src/base/parallel.hpp"
#include "src/transport/starts/starts.hpp"
#include "src/transport/starts/warm_start.hpp"

namespace bdd::transport {
namespace {

constexpr std::uint32_t kUnmet = ~std::uint32_t{0};

// Some sites with all their arcs, and all suppliers.
class Part {
 public:
  explicit Part(const PreparedProblem& prepared) : prepared_(prepared) {}

  void add_site(std::uint32_t site, double demand) {
    prepared_.arcs.for_each_arc(site, [&](std::uint32_t supplier, double cost) {
      arcs_.push_back({count(), supplier, cost});
    });
    demands_.push_back(demand);
  }
  void add_load(std::uint32_t supplier, double load) {
    arcs_.push_back({count(), supplier, 0});
    demands_.push_back(load);
  }

  TransportResult solve(const WarmStart* from, const StateMap& to_outer_state, Monitor& monitor) {
    TransportProblem problem;
    problem.costs = CostTable(demands_.size(), prepared_.open_capacity.size(), std::move(arcs_));
    problem.demand.amounts = std::move(demands_);
    problem.supply.amounts = prepared_.open_capacity;
    return solve_inner(problem, from, to_outer_state, prepared_, monitor);
  }

 private:
  std::uint32_t count() const { return static_cast<std::uint32_t>(demands_.size()); }

  const PreparedProblem& prepared_;
  std::vector<double> demands_;
  std::vector<Arc> arcs_;
};

struct Favourite {
  std::uint32_t supplier;
  double lead;  // Over the next best way.
};

std::vector<Favourite> find_favourites(const PreparedProblem& prepared,
                                       const std::vector<std::uint32_t>& sites,
                                       std::vector<double> prices) {
  const cpu::Pricer pricer = prepared.pricer(prepared.with_closed_priced_out(std::move(prices)));
  std::vector<Favourite> favourites(sites.size());
  parallel_chunks(sites.size(), prepared.threads, [&](const Chunk& chunk) {
    const auto ask = [&](std::size_t at) { return cpu::Pricer::Query{sites[at], 2, kInfinity}; };
    const auto take = [&](std::size_t at, const Candidate* candidates, int found) {
      const double unmet = prepared.first_unmet_cost,
                   best = found > 0 ? candidates[0].value : kInfinity;
      favourites[at] = best < unmet
                           ? Favourite{candidates[0].supplier,
                                       cheapest_way(candidates + 1, found - 1, unmet) - best}
                           : Favourite{kUnmet, best - unmet};
    };
    pricer.for_each_cheapest(chunk.begin, chunk.end, ask, take);
  });
  return favourites;
}

// Neighbours lie together in the list, so each sampled site stands for those around it. A site
// that is far larger than the others stands for itself.
TransportResult solve_sample(const PreparedProblem& prepared,
                             const std::vector<std::uint32_t>& sites, Monitor& monitor) {
  const Tuning::Starts& tuning = prepared.tuning.starts;
  const double large = static_cast<double>(tuning.site_stride) *
                       prepared.amounts.to_double(prepared.amounts.total_demand) /
                       static_cast<double>(sites.size());
  Part sample(prepared);
  for (std::size_t first = 0; first < sites.size(); first += tuning.site_stride) {
    double pooled = 0;
    std::uint32_t stand_in = 0;
    for (std::size_t at = first; at < std::min(first + tuning.site_stride, sites.size()); ++at) {
      const double demand = prepared.problem.demand.amounts[sites[at]];
      if (demand > large) {
        sample.add_site(sites[at], demand);
      } else {
        pooled += demand;
        stand_in = sites[at];
      }
    }
    if (pooled > 0) sample.add_site(stand_in, std::min(pooled, kLargestNumber));
  }
  // The suppliers are the problem's own, so prices carry over in both directions.
  const auto prices_of = [](const WarmStart& state) { return WarmStart{state.prices, {}, {}}; };
  const WarmStart* given = prepared.options.warm_start;
  const WarmStart from = given != nullptr ? prices_of(*given) : WarmStart();
  return sample.solve(given != nullptr ? &from : nullptr, prices_of, monitor);
}

}  // namespace

std::optional<Start> sampled_start(const PreparedProblem& prepared, const BlockList& blocks,
                                   Monitor& monitor) {
  const Tuning::Starts& tuning = prepared.tuning.starts;
  const std::vector<std::uint32_t>& sites = blocks.sites;
  const std::vector<double>& demand = prepared.problem.demand.amounts;
  if (sites.size() < std::max(tuning.min_tall_sites,
                              tuning.min_sites_to_a_supplier * prepared.open_capacity.size()))
    return std::nullopt;
  const TransportResult sample = solve_sample(prepared, sites, monitor);
  if (stop_of(sample)) return Start{{sample.supplier_prices, {}, {}}, 0, false, stop_of(sample)};
  const std::vector<Favourite> favourites =
      find_favourites(prepared, sites, sample.supplier_prices);
  std::vector<std::uint32_t> by_lead(sites.size());
  std::iota(by_lead.begin(), by_lead.end(), 0);

  for (std::size_t doubtful = sites.size() / tuning.site_stride; doubtful <= sites.size() / 2;
       doubtful *= 2) {
    const auto sure = by_lead.begin() + static_cast<std::ptrdiff_t>(doubtful);
    std::nth_element(by_lead.begin(), sure, by_lead.end(),
                     [&](auto a, auto b) { return favourites[a].lead < favourites[b].lead; });
    std::sort(by_lead.begin(), sure);
    Part part(prepared);
    for (auto at = by_lead.begin(); at != sure; ++at) part.add_site(sites[*at], demand[sites[*at]]);
    std::vector<WarmStart::Flow> held;
    std::vector<double> loads(prepared.open_capacity.size(), 0);
    for (auto at = sure; at != by_lead.end(); ++at) {
      const std::uint32_t site = sites[*at], supplier = favourites[*at].supplier;
      if (supplier == kUnmet) continue;
      held.push_back({site, supplier, demand[site]});
      loads[supplier] += demand[site];
    }
    for (std::uint32_t j = 0; j < loads.size(); ++j)
      part.add_load(j, std::min(loads[j], kLargestNumber));
    const auto with_held = [&](WarmStart state) {
      std::vector<WarmStart::Flow> flows = held;
      for (const WarmStart::Flow& flow : state.flows) {
        if (flow.demand < doubtful)
          flows.push_back({sites[by_lead[flow.demand]], flow.supplier, flow.amount});
      }
      return WarmStart{std::move(state.prices), std::move(flows), {}};
    };
    const TransportResult solved = part.solve(nullptr, with_held, monitor);

    const std::vector<Favourite> now = find_favourites(prepared, sites, solved.supplier_prices);
    const auto regrets = [&](std::uint32_t at) {
      return now[at].supplier != favourites[at].supplier;
    };
    if (!stop_of(solved) && std::count_if(sure, by_lead.end(), regrets) > tuning.max_regrets)
      continue;
    return Start{with_held(state_of(solved.flows, solved.supplier_prices)), 0, false,
                 stop_of(solved)};
  }
  return std::nullopt;
}

}  // namespace bdd::transport
