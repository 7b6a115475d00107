#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "bdd/io.hpp"
#include "bdd/options.hpp"
#include "bdd/problem.hpp"

namespace bdd {

/// An instance by the recipe of Zheng et al., section 5.1.1. `recipe_options()` explains the
/// fields.
struct Recipe {
  std::string state;  ///< `georgia` or `california`: the profile, and the defaults for the rest.
  std::uint64_t seed = 1;
  std::optional<std::uint64_t> demand_sites;
  std::optional<std::uint64_t> supply_sites;
  std::optional<double> radius;
  std::optional<double> supply_ratio;
  bool as_drawn = false;
  std::string profile;
  std::string profile_columns;
  TextFormat profile_format;
};

std::vector<Option> recipe_options(Recipe& target);

/// The same recipe gives the same problem.
TransportProblem generate(const Recipe& recipe);

/// Writes the summary of the recipe's site table that instances are drawn from, as in `data/`.
void write_profile(const Recipe& recipe, const std::string& path);

/// The relaxation of a multidimensional knapsack problem, by the paper's appendix. The items and
/// the resources of each community come in a run.
struct KnapsackRecipe {
  std::uint64_t seed = 1;
  std::uint64_t items = 200;
  std::uint64_t resources = 100;
  std::uint64_t communities = 10;
  double inner_density = 0.8;
  double outer_density = 0.005;
};

/// All but the seed.
std::vector<Option> recipe_options(KnapsackRecipe& target);
LinearProgram generate(const KnapsackRecipe& recipe);

}  // namespace bdd
