#include "src/devices/compare_shards.hpp"

#include <fmt/format.h>

#include <cmath>
#include <map>

#include "src/base/random.hpp"
#include "src/decompose/exchange.hpp"
#include "src/transport/blocks.hpp"
#include "src/transport/shard_input.hpp"
#include "src/transport/subgradient.hpp"

namespace bdd {
namespace {

class Comparison {
 public:
  explicit Comparison(const ShardInput& input) : input_(input) {}

  void expect(const char* what, double tested, double trusted, double unit) {
    if (!difference.empty() || tested == trusted) return;
    if (std::abs(tested - trusted) <= tolerance * (std::abs(trusted) + unit)) return;
    difference = fmt::format("{}, {} is {} instead of {}", stage, what, tested, trusted);
  }

  void expect_each(const char* what, const std::vector<double>& tested,
                   const std::vector<double>& trusted, double unit) {
    for (std::size_t k = 0; k < trusted.size(); ++k) expect(what, tested.at(k), trusted[k], unit);
  }

  void expect_measures(const std::vector<BlockMeasures>& tested,
                       const std::vector<BlockMeasures>& trusted) {
    for (std::size_t b = 0; b < trusted.size(); ++b) {
      const BlockMeasures &x = tested.at(b), &y = trusted[b];
      expect("a block's primal movement", x.primal_movement, y.primal_movement, 1);
      expect("a block's dual movement", x.dual_movement, y.dual_movement, 1);
      expect("a block's cost", x.cost, y.cost, 1);
      // Rounding may decide whether a flow is just above zero.
      expect("a block's count of flows", x.flow_arcs, y.flow_arcs, 2 / tolerance);
      expect("a block's count of changes", x.changed_arcs, y.changed_arcs, 2 / tolerance);
    }
  }

  void expect_iterate(const Iterate& tested, const Iterate& trusted) {
    expect_each("a supplier's price", tested.supplier_prices, trusted.supplier_prices,
                input_.cost_unit);
    expect_each("a site's price", tested.site_prices, trusted.site_prices, input_.cost_unit);
    expect_each("unmet demand", tested.unmet, trusted.unmet, input_.amount_unit);
    expect("the number of working arcs", static_cast<double>(tested.arcs.size()),
           static_cast<double>(trusted.arcs.size()), 0);
    std::map<std::pair<std::uint32_t, std::uint32_t>, std::pair<double, double>> flows;
    for (const WorkingArc& arc : tested.arcs) flows[{arc.site, arc.supplier}].first += arc.flow;
    for (const WorkingArc& arc : trusted.arcs) flows[{arc.site, arc.supplier}].second += arc.flow;
    for (const auto& [pair, both] : flows)
      expect("a flow", both.first, both.second, input_.amount_unit);
  }

  std::string stage, difference;
  double tolerance = 1e-12;

 private:
  const ShardInput& input_;
};

}  // namespace

ShardInput sample_input(const transport::PreparedProblem& prepared, const Device& device) {
  ShardInput input =
      transport::shard_input(prepared, transport::choose_blocks(prepared, device).with_demand);
  if (prepared.options.method == "subgradient")
    input.fixed = transport::find_border(prepared, input.blocks);
  return input;
}

std::string compare_shards(TransportShard& tested, TransportShard& trusted, const ShardInput& input,
                           double primal_weight) {
  constexpr int kPricings = 3, kRounds = 3, kSteps = 5;
  Comparison comparison(input);
  std::vector<double> weights(input.blocks.count());
  for (std::size_t b = 0; b < weights.size(); ++b)
    weights[b] = primal_weight * (b % 2 == 0 ? 1 : 2);
  for (int pricing = 1; pricing <= kPricings; ++pricing) {
    comparison.stage = fmt::format("after pricing {}", pricing);
    if (!input.fixed.empty() && pricing > 1) {
      Random random(pricing);
      std::vector<double> prices(input.arcs.suppliers);
      for (double& price : prices) price = 0.2 * input.cost_unit * random.uniform();
      for (TransportShard* shard : {&tested, &trusted}) shard->set_prices(prices);
    }
    const PricingReport got = tested.reprice(weights), wanted = trusted.reprice(weights);
    comparison.expect("the bound", got.bound, wanted.bound, input.cost_unit * input.amount_unit);
    comparison.expect("the number of border rows", static_cast<double>(got.border_rows),
                      static_cast<double>(wanted.border_rows), 0);
    comparison.tolerance = std::max(comparison.tolerance, 1e-6);
    comparison.expect_iterate(tested.iterate(), trusted.iterate());
    comparison.expect_each("a supplier's use", tested.supplier_use(), trusted.supplier_use(),
                           input.amount_unit);
    comparison.tolerance = 2e-3;
    for (int round = 1; round <= kRounds && pricing < kPricings; ++round) {
      comparison.stage = fmt::format("after pricing {} and round {}", pricing, round);
      for (TransportShard* shard : {&tested, &trusted}) {
        shard->advance({kSteps});
        exchange(*shard);
      }
      comparison.expect_measures(tested.measure(), trusted.measure());
    }
  }
  return comparison.difference;
}

}  // namespace bdd
