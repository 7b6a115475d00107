#include <algorithm>
#include <cmath>
#include <numeric>

#include "bdd/generate.hpp"
#include "src/base/memory.hpp"
#include "src/base/random.hpp"
#include "src/model/settings.hpp"

namespace bdd {
namespace {

Settings settings_of(KnapsackRecipe& r) {
  constexpr std::uint64_t kMaxSize = 1 << 26;
  Settings s;
  s.count({"items", "N", "For mkp: the variables (default 200)"}, r.items, 1, kMaxSize);
  s.count({"resources", "N", "For mkp: the rows (default 100)"}, r.resources, 1, kMaxSize);
  s.count({"communities", "N", "For mkp: the planted blocks (default 10)"}, r.communities, 1,
          kMaxSize);
  s.number({"inner-density", "X", "For mkp: of pairs within a community (default 0.8)"},
           r.inner_density, 0, 1);
  s.number({"outer-density", "X", "For mkp: of the other pairs (default 0.005)"}, r.outer_density,
           0, 1);
  return s;
}

// `density` times `range` different numbers below `range`, rounded up, in rising order.
std::vector<std::uint64_t> draw_distinct(std::uint64_t range, double density, Random& random) {
  const auto count =
      static_cast<std::uint64_t>(std::ceil(density * static_cast<double>(range) * (1 - 1e-15)));
  std::vector<std::uint64_t> drawn;
  if (density > 0.1) {
    for (std::uint64_t k = 0; k < range; ++k) {
      if (random.below(range - k) < count - drawn.size()) drawn.push_back(k);
    }
  }
  while (drawn.size() < count) {
    while (drawn.size() < count) drawn.push_back(random.below(range));
    std::sort(drawn.begin(), drawn.end());
    drawn.erase(std::unique(drawn.begin(), drawn.end()), drawn.end());
  }
  return drawn;
}

}  // namespace

std::vector<Option> recipe_options(KnapsackRecipe& target) { return settings_of(target).options(); }

LinearProgram generate(const KnapsackRecipe& recipe) {
  KnapsackRecipe r = recipe;
  settings_of(r).check();
  if (r.communities > std::min(r.items, r.resources)) {
    throw InputError("--communities may not exceed --items or --resources");
  }
  const auto pairs = static_cast<double>(r.items * r.resources);
  require_memory(
      50 * pairs * (r.inner_density / static_cast<double>(r.communities) + r.outer_density) +
          200.0 * static_cast<double>(r.items + r.resources),
      "the instance");

  Random random(r.seed);
  LinearProgram program;
  program.maximize = true;
  program.matrix.rows = static_cast<std::uint32_t>(r.resources);
  program.row_lower.assign(r.resources, -kInfinity);
  program.row_upper.assign(r.resources, 0);
  for (std::uint64_t community = 0; community < r.communities; ++community) {
    const auto start = [&](std::uint64_t total, std::uint64_t k) {
      return total * k / r.communities;
    };
    const std::uint64_t items = start(r.items, community + 1) - start(r.items, community);
    const std::uint64_t first = start(r.resources, community);
    const std::uint64_t own = start(r.resources, community + 1) - first, others = r.resources - own;
    std::vector<std::vector<std::uint32_t>> uses(items);
    for (const std::uint64_t pair : draw_distinct(items * own, r.inner_density, random)) {
      uses[pair / own].push_back(first + pair % own);
    }
    for (const std::uint64_t pair : draw_distinct(items * others, r.outer_density, random)) {
      uses[pair / others].push_back(pair % others + (pair % others < first ? 0 : own));
    }
    for (std::vector<std::uint32_t>& rows : uses) {
      std::sort(rows.begin(), rows.end());
      for (const std::uint32_t row : rows) {
        program.matrix.add(row, random.between(50, 100));
        program.row_upper[row] += program.matrix.values.back() / 2;
      }
      program.matrix.end_column();
      program.cost.push_back(random.between(10, 1000));
    }
  }
  program.lower.assign(r.items, 0);
  program.upper.assign(r.items, 1);
  return program;
}

}  // namespace bdd
