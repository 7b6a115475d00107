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

}  // namespace bdd
