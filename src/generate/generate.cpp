#include "bdd/generate.hpp"

#include <algorithm>
#include <cmath>

#include "src/base/memory.hpp"
#include "src/base/sum.hpp"
#include "src/generate/make_feasible.hpp"
#include "src/generate/profile.hpp"
#include "src/model/settings.hpp"

namespace bdd {
namespace {

struct Defaults {
  std::uint64_t demand_sites, supply_sites;
  double radius, supply_ratio;
};

// The sizes of the paper's main experiment and of its largest.
constexpr Defaults kGeorgia{1000, 1000, 20, 1.2};
constexpr Defaults kCalifornia{32000, 28500, 20, 1.3};

Settings settings_of(Recipe& r) {
  Settings s;
  s.count({"seed", "S", "The same seed gives the same bytes (default 1)"}, r.seed);
  s.count({"demand-sites", "N", "Default 1,000 for georgia, 32,000 for california"}, r.demand_sites,
          1, kMaxSites);
  s.count({"supply-sites", "N", "Default 1,000 for georgia, 28,500 for california"}, r.supply_sites,
          1, kMaxSites);
  s.number({"radius", "R", "The longest arc (default 20 miles)"}, r.radius);
  s.number({"supply-ratio", "X", "Total capacity over total demand (default 1.2 and 1.3)"},
           r.supply_ratio, 0, 1e6);
  s.toggle({"as-drawn", "", "Do not make the instance feasible"}, r.as_drawn);
  s.text({"profile", "FILE", "A site table (lat,lon,demand) to draw from instead of the state's"},
         r.profile);
  s.text({"profile-columns", "MAP", "Its headers, as in demand=POPULATION"}, r.profile_columns);
  return s;
}

double draw_amount(const Cell& cell, Random& random) {
  // Each quantile stands in the middle of an equal share of the sites.
  const auto count = static_cast<double>(cell.quantiles.size());
  const double position = std::clamp(random.uniform() * count - 0.5, 0.0, count - 1);
  const auto below = static_cast<std::size_t>(position);
  const double low = cell.quantiles[below];
  const double high = cell.quantiles[std::min(below + 1, cell.quantiles.size() - 1)];
  return low + (high - low) * (position - std::floor(position));
}

Sites draw_sites(const Profile& profile, std::uint64_t count, const char* prefix, Random& random) {
  std::vector<double> weights;
  weights.reserve(profile.cells.size());
  for (const Cell& cell : profile.cells) weights.push_back(static_cast<double>(cell.sites));
  const std::vector<double> counts = apportion(static_cast<double>(count), weights);
  Sites sites;
  for (std::size_t index = 0; index < counts.size(); ++index) {
    const Cell& cell = profile.cells[index];
    for (auto left = static_cast<std::uint64_t>(counts[index]); left > 0; --left) {
      sites.ids.push_back(prefix + std::to_string(sites.size()));
      sites.places.push_back(rounded(
          {random.between(cell.low.x, cell.high.x), random.between(cell.low.y, cell.high.y)}));
      sites.amounts.push_back(draw_amount(cell, random));
      sites.regions.push_back("cell" + std::to_string(cell.number));
    }
  }
  return sites;
}

}  // namespace

std::vector<Option> recipe_options(Recipe& target) { return settings_of(target).options(); }

TransportProblem generate(const Recipe& recipe) {
  Recipe copy = recipe;
  settings_of(copy).check();
  if (recipe.state != "georgia" && recipe.state != "california") {
    throw InputError("there is no generator '" + recipe.state +
                     "'; try georgia, california or mkp");
  }
  const Defaults& defaults = recipe.state == "georgia" ? kGeorgia : kCalifornia;
  const std::uint64_t demand_sites = recipe.demand_sites.value_or(defaults.demand_sites);
  const std::uint64_t supply_sites = recipe.supply_sites.value_or(defaults.supply_sites);
  require_memory(300.0 * static_cast<double>(demand_sites + supply_sites), "the instance");
  const Profile profile = profile_of(recipe);

  Random random(recipe.seed);
  TransportProblem problem;
  problem.geometry = profile.geometry;
  problem.radius = recipe.radius.value_or(defaults.radius);
  problem.demand = draw_sites(profile, demand_sites, "d", random);
  problem.supply = draw_sites(profile, supply_sites, "s", random);
  problem.supply.regions.clear();
  std::vector<double>& demand = problem.demand.amounts;
  demand = apportion(std::nearbyint(sum_of(demand)), demand);
  const double ratio = recipe.supply_ratio.value_or(defaults.supply_ratio);
  problem.supply.amounts = apportion(std::ceil(ratio * sum_of(demand)), problem.supply.amounts);
  if (ratio >= 1 && !recipe.as_drawn) make_feasible(problem, random);
  return problem;
}

}  // namespace bdd
