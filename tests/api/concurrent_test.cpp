// Also built alone under ThreadSanitizer, by `make race`.
#include <gtest/gtest.h>

#include <future>

#include "bdd/bdd.hpp"

namespace bdd::test {
namespace {

TEST(ConcurrentSolves, ShareAProblemAndGiveWhatEachGivesAlone) {
  Recipe recipe;
  recipe.state = "georgia";
  recipe.demand_sites = recipe.supply_sites = 2500;
  recipe.radius = 12;
  const TransportProblem placed = generate(recipe);
  TransportProblem stored = placed;
  stored.costs = list_arcs(placed);
  const LinearProgram program = generate(KnapsackRecipe{1, 1200, 200, 4, 0.5, 0.001});

  SolveOptions options;
  options.device = "cpu";
  options.threads = 3;
  options.blocks = 4;
  SolveOptions paper = options, short_run = options;
  paper.method = "subgradient";
  paper.round_limit = 2;
  short_run.finish_after = 10;
  const auto figures = [](const Summary& result) {
    return std::tuple(result.status, result.objective, result.bound, result.steps, result.pivots);
  };
  const std::vector<std::function<decltype(figures({}))()>> solves{
      [&] { return figures(solve(placed, options)); },
      [&] { return figures(solve(placed, options)); },
      [&] { return figures(solve(stored, options)); },
      [&] { return figures(solve(placed, paper)); },
      [&] { return figures(solve(program, short_run)); },
      [&] { return figures(solve(program, short_run)); }};
  std::vector<std::future<decltype(figures({}))>> running;
  running.reserve(solves.size());
  for (const auto& run : solves) running.push_back(std::async(std::launch::async, run));
  for (std::size_t k = 0; k < solves.size(); ++k) EXPECT_EQ(running[k].get(), solves[k]()) << k;
}

}  // namespace
}  // namespace bdd::test
