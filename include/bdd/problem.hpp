#pragma once

#include <cstddef>
#include <cstdint>
#include <memory>
#include <optional>
#include <string>
#include <vector>

namespace bdd {

/// Amounts, costs and coordinates may not exceed this, so that no sum of products overflows.
inline constexpr double kLargestNumber = 1e100;

/// The most sites on either side. Arcs are counted in 64 bits and have no such limit.
inline constexpr std::size_t kMaxSites = std::size_t{1} << 30;
inline constexpr std::size_t kMostSites = kMaxSites;  ///< Its name in version 0.1.

enum class Geometry {
  none,       ///< Sites have no places.
  planar,     ///< Euclidean distance, in the unit of the coordinates.
  spherical,  ///< Great-circle miles, with an Earth radius of 3958.8.
};

/// On the sphere, `x` is the longitude and `y` the latitude, in degrees.
struct Place {
  double x = 0;
  double y = 0;
};

/// The rings around an area. A place lies inside if an odd number of them surround it.
using Ring = std::vector<Place>;
using Outline = std::vector<Ring>;

/// One side of a transportation problem. Each list but `amounts` is empty or has one entry a site.
struct Sites {
  std::vector<double> amounts;  ///< Demands or capacities.
  std::vector<std::string> ids;
  std::vector<Place> places;
  std::vector<std::string> regions;
  std::vector<std::string> names{};  ///< Only for the report.
  std::vector<Outline> outlines{};   ///< Likewise. A site that is no area has no ring.

  std::size_t size() const { return amounts.size(); }
  /// The id, or the position counted from 1 where there are no ids.
  std::string id(std::size_t site) const;
  std::vector<std::string> all_ids() const;
};

/// A pair that may carry flow. Sites are given by their position.
struct Arc {
  std::uint32_t demand = 0;
  std::uint32_t supplier = 0;
  double cost = 0;
};

/// Arcs grouped by demand site, cheapest first. Immutable; copies share their memory.
class CostTable {
 public:
  /// An arc of infinite cost is left out. Throws InputError for an unknown site, a repeated pair,
  /// or a cost that is NaN or negative.
  CostTable(std::size_t demand_sites, std::size_t supply_sites, std::vector<Arc> arcs);

  /// Uses arrays in place, after checking them. `owner` keeps them alive.
  CostTable(std::size_t demand_sites, std::size_t supply_sites, const std::uint64_t* row_starts,
            const std::uint32_t* suppliers, const double* costs, std::shared_ptr<const void> owner,
            int threads = 0);

  std::size_t demand_sites() const { return demand_sites_; }
  std::size_t supply_sites() const { return supply_sites_; }
  std::uint64_t arcs() const { return row_starts_[demand_sites_]; }

  /// Demand site i has the arcs from `row_starts()[i]` up to `row_starts()[i + 1]`.
  const std::uint64_t* row_starts() const { return row_starts_; }
  const std::uint32_t* suppliers() const { return suppliers_; }
  const double* costs() const { return costs_; }

 private:
  void check(int threads) const;

  std::size_t demand_sites_;
  std::size_t supply_sites_;
  const std::uint64_t* row_starts_ = nullptr;
  const std::uint32_t* suppliers_ = nullptr;
  const double* costs_ = nullptr;
  std::shared_ptr<const void> owner_;
};

/// What planners ask beyond demands and capacities. Sites are given by their position.
struct Rules {
  struct GroupLimit {
    std::uint32_t supplier;
    std::string group;
    double limit;  ///< The most that the supplier takes of the group's demand.
  };
  struct PairLimit {
    std::uint32_t demand, supplier;
    double limit;  ///< The most flow on the pair. With 0 it is no arc.
  };

  /// These three are empty, or have an entry for each supplier.
  std::vector<double> least_loads;
  std::vector<double> extra;           ///< Capacity that may be added,
  std::vector<double> extra_costs;     ///< and what a unit of that adds to the objective.
  std::optional<double> extra_budget;  ///< The most that is added in all.
  std::vector<std::string> groups;     ///< Empty, or by demand site.
  std::vector<GroupLimit> group_limits;
  std::vector<PairLimit> pair_limits;

  /// False if they change nothing about the plan, as groups without limits do.
  bool matter() const {
    return !(least_loads.empty() && extra.empty() && group_limits.empty() && pair_limits.empty());
  }
};

/// Meet every demand at least cost without exceeding any capacity.
///
/// The arcs are those of `costs`, or else all pairs of places, at the cost of their distance.
/// Either way `radius` drops the more expensive ones.
struct TransportProblem {
  Sites demand;
  Sites supply;
  Geometry geometry = Geometry::none;
  std::optional<CostTable> costs;
  std::optional<double> radius;
  std::optional<double> unmet_cost;  ///< Lets demand go unmet at this cost a unit.
  bool kilometres = false;           ///< On the sphere, instead of miles.
  /// What looked wrong when it was read. A solve hands these on to its result.
  std::vector<std::string> warnings{};
  Rules rules{};
  std::string cost_unit{};  ///< Only for the report, as in "minutes".
};

/// Throws InputError, naming the site and the cause, unless the problem is well formed.
void validate(const TransportProblem& problem);

/// Lists the problem's arcs, whether they come from a table or from places.
CostTable list_arcs(const TransportProblem& problem, int threads = 0);

struct ProblemFacts {
  std::uint64_t arcs = 0;
  double total_demand = 0;
  double total_capacity = 0;
  std::vector<std::uint32_t> unreachable_demand_sites;  ///< Those with no arc.
  std::vector<std::uint32_t> unreachable_supply_sites;
  double unreachable_demand = 0;
};

/// Visits every arc. Here and elsewhere, zero threads are all.
ProblemFacts describe(const TransportProblem& problem, int threads = 0);

}  // namespace bdd
