#include "src/transport/starts/refinement.hpp"

#include <algorithm>
#include <utility>

#include "src/base/memory.hpp"
#include "src/base/parallel.hpp"
#include "src/transport/starts/warm_start.hpp"

namespace bdd::transport {
namespace {

// Shares out groups' flows among their members. No cycle arises, so a vertex stays a vertex.
class FlowSplitter {
 public:
  FlowSplitter(const PreparedProblem& prepared, const SiteGroups& groups, const FlowsBySite& flows,
               Iterate& point)
      : prepared_(prepared),
        groups_(groups),
        flows_(flows),
        costs_(prepared.arcs.cost_lookup()),
        point_(point) {}

  // Appends the members' arcs in their order, and sets their unmet demand. A member that cannot
  // reach its share's supplier goes without it.
  void split(std::size_t group, std::vector<WorkingArc>& arcs) {
    const std::uint32_t* sites = &groups_.sites[groups_.starts[group]];
    const std::size_t members = groups_.starts[group + 1] - groups_.starts[group];
    needs_.clear();
    double total = 0;
    for (std::size_t k = 0; k < members; ++k)
      total += needs_.emplace_back(prepared_.problem.demand.amounts[sites[k]]);
    list_ways(group, total);
    shares_.clear();
    for (std::uint32_t k = 0; k < members; ++k) {
      for (std::uint32_t way = 0; way < ways_.size(); ++way)
        shares_.push_back({k, way, cost_of(sites[k], ways_[way]), needs_[k]});
    }
    if (ways_.size() > 1) share_by_regret(total);
    for (const auto& [member, way, cost, amount] : shares_) {
      if (amount == 0 || cost == kInfinity) continue;
      if (ways_[way].supplier == kUnmet) {
        point_.unmet[sites[member]] = amount;
      } else {
        arcs.push_back({sites[member], ways_[way].supplier, cost, amount});
      }
    }
  }

 private:
  static constexpr std::uint32_t kUnmet = ~std::uint32_t{0};
  // Amounts under this part of the group's are rounding.
  static constexpr double kCrumb = 1e-11;

  struct Way {
    std::uint32_t supplier;
    double price, amount;
  };
  struct Share {
    std::uint32_t member, way;
    double cost, amount;
  };

  void list_ways(std::size_t group, double total) {
    ways_.clear();
    double unmet = total;
    for (std::size_t at = flows_.starts[group]; at < flows_.starts[group + 1]; ++at) {
      const WarmStart::Flow& flow = flows_.flows[at];
      ways_.push_back({flow.supplier, point_.supplier_prices[flow.supplier], flow.amount});
      unmet -= flow.amount;
    }
    if (unmet > kCrumb * total) ways_.push_back({kUnmet, 0, unmet});
  }

  double cost_of(std::uint32_t site, const Way& way) {
    if (way.supplier == kUnmet) return prepared_.moderate_unmet_cost;
    return costs_->find(site, way.supplier).value_or(kInfinity);
  }

  // Those shares are filled first by which a member gains most over its other ways.
  void share_by_regret(double total) {
    const auto value_of = [&](std::size_t at) {
      return std::min(shares_[at].cost + ways_[shares_[at].way].price, kLargestDouble / 2);
    };
    order_.clear();
    for (std::size_t first = 0; first < shares_.size(); first += ways_.size()) {
      double best = kInfinity, second = kInfinity;
      for (std::size_t at = first; at < first + ways_.size(); ++at) {
        second = std::min(second, std::max(best, value_of(at)));
        best = std::min(best, value_of(at));
      }
      for (std::size_t at = first; at < first + ways_.size(); ++at)
        order_.emplace_back(value_of(at) - (value_of(at) == best ? second : best), at);
    }
    std::sort(order_.begin(), order_.end());
    for (const auto& [regret, at] : order_) {
      double &need = needs_[shares_[at].member], &offer = ways_[shares_[at].way].amount;
      const double amount = std::min(need, offer);
      shares_[at].amount = amount > kCrumb * total ? amount : 0;
      need -= amount;
      offer -= amount;
    }
  }

  const PreparedProblem& prepared_;
  const SiteGroups& groups_;
  const FlowsBySite& flows_;
  std::unique_ptr<CostLookup> costs_;
  Iterate& point_;
  std::vector<Way> ways_;
  std::vector<double> needs_;  // By member.
  std::vector<Share> shares_;  // By member, then way.
  std::vector<std::pair<double, std::size_t>> order_;
};

// Adds each site's cheaper arcs to those with flow, and sets its price.
std::vector<WorkingArc> with_cheaper_arcs(const PreparedProblem& prepared,
                                          const cpu::Pricer& pricer, const std::uint32_t* sites,
                                          std::size_t count, const std::vector<WorkingArc>& given,
                                          int max_count, Iterate& point) {
  const auto value_of = [&](const WorkingArc& arc) {
    return arc.cost + point.supplier_prices[arc.supplier];
  };
  std::vector<WorkingArc> arcs;
  arcs.reserve(given.size() + given.size() / 2);
  auto asked = given.begin(), taken = given.begin();
  const auto ask = [&](std::size_t at) {
    const std::uint32_t site = sites[at];
    const bool served = asked != given.end() && asked->site == site;
    double limit = served ? 0 : prepared.moderate_unmet_cost;
    for (; asked != given.end() && asked->site == site; ++asked)
      limit = std::max(limit, value_of(*asked));
    point.site_prices[site] = limit;
    // Nothing is below a limit of 0. A site without any way must look for one.
    return cpu::Pricer::Query{site, std::max(max_count, 1),
                              max_count == 0 && (served || point.unmet[site] > 0) ? 0 : limit};
  };
  const auto take = [&](std::size_t at, const Candidate* candidates, int found) {
    const std::uint32_t site = sites[at];
    const auto first = taken;
    for (; taken != given.end() && taken->site == site; ++taken) arcs.push_back(*taken);
    double lacking =
        first == taken && point.unmet[site] == 0 ? prepared.problem.demand.amounts[site] : 0;
    for (int k = 0; k < found; ++k) {
      const auto is_same = [&](const WorkingArc& arc) {
        return arc.supplier == candidates[k].supplier;
      };
      if (std::none_of(first, taken, is_same))
        arcs.push_back(
            {site, candidates[k].supplier, candidates[k].cost, std::exchange(lacking, 0)});
    }
    if (lacking > 0) point.unmet[site] = lacking;
    if (found > 0) point.site_prices[site] = candidates[0].value;
  };
  pricer.for_each_cheapest(0, count, ask, take);
  return arcs;
}

}  // namespace

Iterate refine(const PreparedProblem& prepared, const SiteGroups& groups, const WarmStart& merged,
               int candidates) {
  const std::size_t sites = prepared.problem.demand.size();
  Iterate point{
      {}, std::vector<double>(sites), std::vector<double>(sites), start_prices(prepared, &merged)};
  const FlowsBySite flows(prepared, merged, groups.count());
  const cpu::Pricer pricer =
      prepared.pricer(prepared.with_closed_priced_out(point.supplier_prices));
  std::vector<std::vector<WorkingArc>> parts(Chunk::count(groups.count()));
  parallel_chunks(groups.count(), prepared.threads, [&](const Chunk& chunk) {
    const std::size_t first = groups.starts[chunk.begin], count = groups.starts[chunk.end] - first;
    FlowSplitter splitter(prepared, groups, flows, point);
    std::vector<WorkingArc> arcs;
    arcs.reserve(count + count / 8);
    for (std::size_t group = chunk.begin; group < chunk.end; ++group) splitter.split(group, arcs);
    parts[chunk.index] =
        with_cheaper_arcs(prepared, pricer, &groups.sites[first], count, arcs, candidates, point);
  });
  point.arcs = joined(parts);
  return point;
}

}  // namespace bdd::transport
