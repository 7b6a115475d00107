#include "bdd/problem.hpp"

#include <fmt/format.h>

#include "bdd/error.hpp"
#include "src/base/id_index.hpp"
#include "src/model/numbers.hpp"
#include "src/model/rules.hpp"

namespace bdd {
namespace {

void validate_sites(const Sites& sites, Geometry geometry, const char* side, const char* amount) {
  if (sites.size() > kMaxSites) {
    throw InputError(fmt::format("there are more than {} {} sites", kMaxSites, side));
  }
  const auto require_length = [&](std::size_t length, const char* list, bool may_be_empty) {
    if (length == sites.size() || (may_be_empty && length == 0)) return;
    throw InputError(fmt::format("{} {} sites have {} {}", sites.size(), side, length, list));
  };
  require_length(sites.ids.size(), "ids", true);
  require_length(sites.regions.size(), "regions", true);
  require_length(sites.names.size(), "names", true);
  require_length(sites.outlines.size(), "outlines", true);
  require_length(sites.places.size(), "places", geometry == Geometry::none);
  if (geometry == Geometry::none && !sites.places.empty()) {
    throw InputError(fmt::format("the {} sites have places, but the geometry is none", side));
  }

  for (std::size_t site = 0; site < sites.size(); ++site) {
    const auto require = [&](const char* what, double value, const char* (*fault_of)(double)) {
      if (const char* fault = fault_of(value)) {
        throw InputError(
            fmt::format("{} site '{}': the {} {} {}", side, sites.id(site), what, value, fault));
      }
    };
    require(amount, sites.amounts[site], amount_fault);
    if (geometry == Geometry::spherical) {
      require("latitude", sites.places[site].y, latitude_fault);
      require("longitude", sites.places[site].x, longitude_fault);
    } else if (geometry == Geometry::planar) {
      require("x", sites.places[site].x, coordinate_fault);
      require("y", sites.places[site].y, coordinate_fault);
    }
    for (std::size_t ring = 0; !sites.outlines.empty() && ring < sites.outlines[site].size();
         ++ring) {
      for (const Place& corner : sites.outlines[site][ring]) {
        for (const double value : {corner.x, corner.y})
          require("outline's coordinate", value, coordinate_fault);
      }
    }
    if (!sites.ids.empty() && sites.ids[site].empty()) {
      throw InputError(fmt::format("{} site number {} has an empty id", side, site + 1));
    }
  }
  if (const auto repeated = IdIndex(sites.ids).update()) {
    throw InputError(fmt::format("the {} id '{}' is repeated", side, sites.ids[*repeated]));
  }
}

}  // namespace

std::string Sites::id(std::size_t site) const {
  return ids.empty() ? std::to_string(site + 1) : ids[site];
}

std::vector<std::string> Sites::all_ids() const {
  std::vector<std::string> all(size());
  for (std::size_t site = 0; site < all.size(); ++site) all[site] = id(site);
  return all;
}

void validate(const TransportProblem& problem) {
  validate_sites(problem.demand, problem.geometry, "demand", "demand");
  validate_sites(problem.supply, problem.geometry, "supply", "capacity");
  if (!problem.costs && problem.geometry == Geometry::none) {
    throw InputError("the problem has neither a cost table nor places");
  }
  if (problem.costs && (problem.costs->demand_sites() != problem.demand.size() ||
                        problem.costs->supply_sites() != problem.supply.size())) {
    throw InputError(fmt::format("the cost table is {} x {}, but the sites are {} x {}",
                                 problem.costs->demand_sites(), problem.costs->supply_sites(),
                                 problem.demand.size(), problem.supply.size()));
  }
  if (problem.radius && !(*problem.radius >= 0)) {
    throw InputError(fmt::format("the radius {} must be 0 or more", *problem.radius));
  }
  if (const char* fault = amount_fault(problem.unmet_cost.value_or(0))) {
    throw InputError(fmt::format("the unmet cost {} {}", problem.unmet_cost.value_or(0), fault));
  }
  validate_rules(problem);
}

}  // namespace bdd
