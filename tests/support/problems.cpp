#include "tests/support/problems.hpp"

#include <gmock/gmock.h>

#include <cmath>
#include <numeric>

#include "bench/lemon_network.hpp"
#include "src/base/random.hpp"
#include "src/base/sum.hpp"

namespace bdd::test {
namespace {

double distance(const Place& a, const Place& b, Geometry geometry) {
  if (geometry == Geometry::planar) return std::hypot(a.x - b.x, a.y - b.y);
  const auto haversine = [](double degrees) { return std::pow(std::sin(degrees * M_PI / 360), 2); };
  const double across = std::cos(a.y * M_PI / 180) * std::cos(b.y * M_PI / 180);
  return 2 * 3958.8 * std::asin(std::sqrt(haversine(a.y - b.y) + across * haversine(a.x - b.x)));
}

void draw_amounts(Drawn& drawn, std::uint64_t most_sites, Random& random) {
  const std::uint64_t largest = std::vector<std::uint64_t>{1, 5, 1000, 1000000}[random.below(4)];
  const bool with_zeros = random.below(3) == 0;
  const auto draw = [&](std::uint64_t count) {
    std::vector<double> amounts(count);
    for (double& amount : amounts) {
      amount = with_zeros && random.below(4) == 0 ? 0 : 1.0 + random.below(largest);
    }
    return amounts;
  };
  auto& demand = drawn.problem.demand.amounts = draw(1 + random.below(most_sites));
  auto& capacity = drawn.problem.supply.amounts =
      draw(random.below(8) == 0 ? 1 : 1 + random.below(most_sites));
  const auto total = [](const auto& all) { return std::accumulate(all.begin(), all.end(), 0.0); };
  const double ratio = std::vector<double>{0.7, 1, 1, 1.05, 2, 10}[random.below(6)];
  const double wanted = std::floor(ratio * total(demand)), had = std::max(total(capacity), 1.0);
  for (double& amount : capacity) amount = std::floor(amount * wanted / had);
  for (double left = wanted - total(capacity); left > 0;) {
    const double part = std::ceil(left / 8);
    capacity[random.below(capacity.size())] += part;
    left -= part;
  }
  drawn.amount_scale =
      std::vector<double>{1, 1, 100, 7, std::max(total(demand), 1.0)}[random.below(5)];
  for (auto* amounts : {&demand, &capacity}) {
    for (double& amount : *amounts) amount /= drawn.amount_scale;
  }
}

// Returns the order of the most expensive cost.
double draw_places(Drawn& drawn, Random& random) {
  TransportProblem& problem = drawn.problem;
  problem.geometry = random.below(2) == 0 ? Geometry::planar : Geometry::spherical;
  const bool on_lattice = random.below(2) == 0;
  for (Sites* sites : {&problem.demand, &problem.supply}) {
    for (std::size_t site = 0; site < sites->size(); ++site) {
      const auto draw = [&] { return on_lattice ? random.below(6) : random.between(0, 5); };
      sites->places.push_back({draw(), draw()});
    }
  }
  const double width = problem.geometry == Geometry::planar ? 5 : 350;
  if (random.below(4) != 0) problem.radius = random.between(0.1, 1) * width;
  drawn.cost_scale = 1e12;
  return width;
}

double draw_table(Drawn& drawn, Random& random) {
  const std::uint64_t style = random.below(5);
  const double unit = style == 4 ? 1e-6 : std::pow(10.0, static_cast<double>(random.below(13)) - 6);
  const double levels = std::vector<double>{1, 3, 1000, 1000, 1e15}[style];
  const double density = std::vector<double>{0.1, 0.4, 1}[random.below(3)];
  TransportProblem& problem = drawn.problem;
  std::vector<Arc> arcs;
  for (std::uint32_t site = 0; site < problem.demand.size(); ++site) {
    for (std::uint32_t j = 0; j < problem.supply.size(); ++j) {
      const double level = style == 4   ? std::pow(levels, random.uniform())
                           : style == 0 ? 1
                                        : levels * random.uniform();
      if (random.uniform() < density) arcs.push_back({site, j, std::floor(level) * unit});
    }
  }
  problem.costs.emplace(problem.demand.size(), problem.supply.size(), std::move(arcs));
  drawn.cost_scale = 1 / unit;
  return levels * unit;
}

std::vector<Arc> arcs_of(const CostTable& table) {
  std::vector<Arc> arcs;
  for (std::uint32_t site = 0; site < table.demand_sites(); ++site) {
    for (auto at = table.row_starts()[site]; at < table.row_starts()[site + 1]; ++at) {
      arcs.push_back({site, table.suppliers()[at], table.costs()[at]});
    }
  }
  return arcs;
}

std::optional<double> lemon_objective(const TransportProblem& problem, std::vector<Arc> arcs,
                                      const Drawn& drawn) {
  peer::LemonNetwork network(problem,
                             {problem.demand.size(), problem.supply.size(), std::move(arcs)},
                             {drawn.amount_scale, drawn.cost_scale});
  return network.run() ? std::optional(network.objective()) : std::nullopt;
}

}  // namespace

TransportProblem table_problem(std::vector<double> demand, std::vector<double> capacity,
                               std::vector<Arc> arcs) {
  TransportProblem problem;
  problem.costs.emplace(demand.size(), capacity.size(), std::move(arcs));
  problem.demand.amounts = std::move(demand);
  problem.supply.amounts = std::move(capacity);
  return problem;
}

TransportProblem towns() {
  TransportProblem problem =
      table_problem({10, 20, 30}, {25, 50},
                    {{0, 0, 1}, {0, 1, 4}, {1, 0, 2}, {1, 1, 3}, {2, 0, 5}, {2, 1, 65.0 / 30}});
  problem.demand.ids = {"ash", "birch", "cedar"};
  problem.supply.ids = {"north", "south"};
  return problem;
}

TransportProblem georgia(std::uint64_t demand_sites, std::uint64_t supply_sites, double ratio) {
  Recipe recipe;
  recipe.state = "georgia";
  recipe.demand_sites = demand_sites;
  recipe.supply_sites = supply_sites;
  recipe.supply_ratio = ratio;
  return generate(recipe);
}

WarmStart state_after(const TransportProblem& problem, std::uint64_t rounds) {
  WarmStart last;
  SolveOptions options;
  options.device = "cpu";
  options.round_limit = rounds;
  options.finish_after = rounds + 1;
  options.checkpoint_every = 0;
  options.on_checkpoint = [&](const WarmStart& state) { last = state; };
  solve(problem, options);
  return last;
}

CostTable brute_force_arcs(const TransportProblem& problem) {
  std::vector<Arc> arcs;
  for (std::uint32_t site = 0; site < problem.demand.size(); ++site) {
    for (std::uint32_t j = 0; j < problem.supply.size(); ++j) {
      const double cost =
          distance(problem.demand.places[site], problem.supply.places[j], problem.geometry);
      if (cost <= problem.radius.value_or(cost)) arcs.push_back({site, j, cost});
    }
  }
  return {problem.demand.size(), problem.supply.size(), std::move(arcs)};
}

Drawn draw_problem(std::uint64_t seed, std::uint64_t most_sites) {
  Random random(seed);
  Drawn drawn;
  draw_amounts(drawn, most_sites, random);
  const double max_cost =
      random.below(3) == 0 ? draw_places(drawn, random) : draw_table(drawn, random);
  if (random.below(2) == 0) {
    const double wanted = max_cost * std::vector<double>{0, 0.5, 2, 100}[random.below(4)];
    drawn.problem.unmet_cost = std::round(wanted * drawn.cost_scale) / drawn.cost_scale;
  }
  return drawn;
}

Answer lemon_answer(const Drawn& drawn, bool serve_max) {
  TransportProblem problem = drawn.problem;
  std::vector<Arc> arcs = arcs_of(problem.costs ? *problem.costs : brute_force_arcs(problem));
  const auto too_dear = [&](const Arc& arc) {
    return arc.cost > problem.radius.value_or(kInfinity);
  };
  arcs.erase(std::remove_if(arcs.begin(), arcs.end(), too_dear), arcs.end());
  std::vector<Arc> free_arcs = arcs;
  for (Arc& arc : free_arcs) arc.cost = 0;
  problem.unmet_cost = 1;
  const double least_unmet =
      lemon_objective(problem, free_arcs, {{}, drawn.amount_scale, 1}).value_or(-1);
  problem.unmet_cost = serve_max ? std::nullopt : drawn.problem.unmet_cost;
  if (serve_max) {
    // One more supplier gives away, for nothing, just what cannot be served.
    for (std::uint32_t site = 0; site < problem.demand.size(); ++site) {
      arcs.push_back({site, static_cast<std::uint32_t>(problem.supply.size()), 0});
    }
    problem.supply.amounts.push_back(least_unmet);
  }
  return {least_unmet, lemon_objective(problem, arcs, drawn)};
}

Drawn clouds(std::size_t sites, std::size_t suppliers, double shift, double ratio,
             std::uint64_t seed) {
  Random random(seed);
  const auto cloud = [&](std::size_t count, double mean, double corner) {
    Sites drawn;
    for (std::size_t k = 0; k < count; ++k) {
      drawn.amounts.push_back(k % 50 == 49 ? 0 : std::ceil(mean * random.between(0.1, 1.9)));
      drawn.places.push_back({corner + random.between(0, 100), corner + random.between(0, 100)});
    }
    return drawn;
  };
  Drawn drawn{{}, 1, 1e9};
  TransportProblem& problem = drawn.problem;
  problem.geometry = Geometry::planar;
  problem.supply = cloud(suppliers, 30, shift);
  const double mean_demand = sum_of(problem.supply.amounts) / ratio / static_cast<double>(sites);
  problem.demand = cloud(sites, mean_demand, 0);
  return drawn;
}

void expect_agreement(const Drawn& drawn, const SolveOptions& options) {
  TransportResult result;
  ASSERT_NO_THROW(result = solve(drawn.problem, options));
  ASSERT_EQ(result.serve_max, options.serve_max);
  expect_lemons_answer(drawn, result);
}

void expect_lemons_answer(const Drawn& drawn, const TransportResult& result) {
  const Answer answer = lemon_answer(drawn, result.serve_max);
  EXPECT_THAT(verify(drawn.problem, result, 1), testing::IsEmpty());
  const auto& demand = drawn.problem.demand.amounts;
  const double total = std::accumulate(demand.begin(), demand.end(), 0.0);
  if (!answer.objective) {
    ASSERT_EQ(result.status, Status::infeasible);
    EXPECT_NEAR(result.shortage.value().shortfall, answer.least_unmet, 1e-12 * total);
    return;
  }
  ASSERT_EQ(result.status, Status::optimal);
  const double place_rounding = drawn.problem.costs ? 0 : 1e-11 * total;
  EXPECT_NEAR(result.objective.value(), *answer.objective,
              1e-9 * *answer.objective + place_rounding);
  if (result.serve_max) {
    EXPECT_NEAR(result.unmet.value(), answer.least_unmet, 1e-12 * total);
  }
  EXPECT_LT(result.flows.size(), demand.size() + drawn.problem.supply.size());
  for (const Flow& flow : result.flows) {
    ASSERT_TRUE(drawn.amount_scale != 1 || flow.amount == std::floor(flow.amount)) << flow.amount;
  }
}

}  // namespace bdd::test
