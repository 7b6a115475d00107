#include "tests/support/plain_shard.hpp"

#include <gtest/gtest.h>

#include <algorithm>
#include <map>

#include "src/devices/compare_shards.hpp"
#include "src/model/options.hpp"
#include "src/transport/shard_input.hpp"

namespace bdd::test {
namespace {

constexpr double kR = 3;

struct Variable {
  double now = 0, anchor = 0, pdhg = 0, step = 0;

  void restart(double value) { now = anchor = pdhg = value; }
  double move_to(double iterate, int k) {
    const double reflected = 2 * iterate - now;
    pdhg = iterate;
    now = (k + 1.0) / (k + 2) * reflected + anchor / (k + 2);
    return reflected;
  }
  double movement() const { return (pdhg - anchor) * (pdhg - anchor) / step; }
};

struct PlainArc {
  double cost = 0;
  Variable flow;
};

struct Row {
  std::uint32_t site;
  std::size_t block;
  Variable price, unmet;
  std::map<std::uint32_t, PlainArc> arcs;
};

struct Copy {
  Variable price;
  double arc_steps = 0, use = 0, share = 0;
};

class PlainShard final : public TransportShard {
 public:
  PlainShard(const ShardInput& input, const ArcSource& arcs)
      : in_(input), arcs_(arcs), copies_(input.arcs.suppliers), multipliers_(input.start_prices) {
    for (double& multiplier : multipliers_) multiplier /= in_.cost_unit;
    for (std::size_t b = 0; b < in_.blocks.count(); ++b) {
      for (auto at = in_.blocks.starts[b]; at < in_.blocks.starts[b + 1]; ++at) {
        Row& row = rows_.emplace_back(Row{in_.blocks.sites[at], b, {}, {}, {}});
        const StartFlows& start = in_.start_flows;
        if (start.first_arc.empty()) continue;
        row.unmet.restart(start.unmet[at]);
        for (int k = start.first_arc[at]; k < start.first_arc[at + 1]; ++k) {
          row.arcs[start.arcs[k].supplier].cost = start.arcs[k].cost;
          row.arcs[start.arcs[k].supplier].flow.restart(start.arcs[k].flow);
        }
      }
    }
  }

  void take_steps(const Round& round) override {
    const int steps = round.steps;
    for (const int end = k_ + steps; k_ < end; ++k_) {
      for_each_copy([](std::size_t, Copy& copy) { copy.use = 0; });
      for (Row& row : rows_) step_row(row);
      for_each_copy([&](std::size_t j, Copy& copy) {
        double pdhg = copy.price.now + copy.price.step * (copy.use - copy.share);
        if (copies_[j].size() > 1) pdhg = (pdhg + multipliers_[j] / kR) / (1 + 1 / kR);
        if (is_fixed(j)) pdhg = multipliers_[j];
        copy.price.move_to(std::max(0.0, pdhg), k_);
      });
    }
  }

  void add_terms() override {}
  void apply_sums() override {
    for (std::size_t j = 0; j < copies_.size(); ++j) {
      if (copies_[j].size() < 2 || is_fixed(j)) continue;
      multipliers_[j] = total(j, [](const Copy& c) { return c.arc_steps * c.price.pdhg; }) /
                        total(j, [](const Copy& c) { return c.arc_steps; });
      for (auto& [block, copy] : copies_[j]) {
        copy.share += 2 * copy.arc_steps * (copy.price.pdhg - multipliers_[j]) / kR;
      }
    }
  }

  std::vector<BlockMeasures> measure() override {
    std::vector<BlockMeasures> blocks(in_.blocks.count());
    for (const Row& row : rows_) {
      BlockMeasures& sum = blocks[row.block];
      sum.primal_movement += row.unmet.movement();
      sum.dual_movement += row.price.movement();
      sum.cost += row.unmet.pdhg * in_.unmet_cost / in_.cost_unit;
      for (const auto& [j, arc] : row.arcs) {
        sum.primal_movement += arc.flow.movement();
        sum.flow_arcs += arc.flow.pdhg > 0 ? 1 : 0;
        sum.changed_arcs += (arc.flow.pdhg > 0) != (arc.flow.anchor > 0) ? 1 : 0;
        sum.cost += arc.flow.pdhg * arc.cost / in_.cost_unit;
      }
    }
    for (const auto& of_supplier : copies_) {
      for (const auto& [block, copy] : of_supplier)
        blocks[block].dual_movement += copy.price.movement();
    }
    return blocks;
  }

  PricingReport price_and_restart(const std::vector<double>& weights) override {
    PricingReport report;
    prices_.assign(copies_.size(), kInfinity);
    for (std::size_t j = 0; j < copies_.size(); ++j) {
      double& l = multipliers_[j];
      if (started_ && copies_[j].empty() && !is_fixed(j)) l = std::max(l / 2, l - 0.15);
      if (copies_[j].size() == 1 && !is_fixed(j)) l = copies_[j].begin()->second.price.pdhg;
      copies_[j].clear();
      if (in_.capacity[j] > 0) report.bound -= in_.capacity[j] * (prices_[j] = l * in_.cost_unit);
    }
    for (Row& row : rows_) {
      report.bound += in_.demand[row.site] * renew(row);
      restart(row, weights[row.block]);
    }
    for_each_copy([&](std::size_t j, Copy& copy) {
      const double slack =
          in_.capacity[j] / in_.amount_unit - total(j, [](auto& c) { return c.use; });
      copy.share =
          copy.use + slack * copy.arc_steps / total(j, [](auto& c) { return c.arc_steps; });
      copy.price.restart(multipliers_[j]);
      copy.price.step = 1 / (2 * copy.arc_steps);
    });
    for (std::size_t j = 0; j < copies_.size(); ++j) {
      report.border_rows += copies_[j].size() > 1 && !is_fixed(j) ? 1 : 0;
    }
    started_ = true;
    reset_prices_ = false;
    k_ = 0;
    return report;
  }

  void set_prices(const std::vector<double>& prices) override {
    for (std::size_t j = 0; j < prices.size(); ++j) {
      if (is_fixed(j)) multipliers_[j] = prices[j] / in_.cost_unit;
    }
    reset_prices_ = true;
  }

  std::vector<double> supplier_use() override {
    std::vector<double> use(copies_.size());
    for (const WorkingArc& arc : iterate().arcs) use[arc.supplier] += arc.flow;
    return use;
  }

  std::vector<double> prices() override { return prices_; }

  Iterate iterate() override {
    const std::vector<double> zeros(in_.arcs.demand_sites);
    Iterate point{{}, zeros, zeros, prices_};
    for (const Row& row : rows_) {
      point.unmet[row.site] = row.unmet.anchor * in_.amount_unit;
      point.site_prices[row.site] = row.price.anchor * in_.cost_unit;
      for (const auto& [j, arc] : row.arcs) {
        point.arcs.push_back({row.site, j, arc.cost, arc.flow.anchor * in_.amount_unit});
      }
    }
    return point;
  }

 private:
  bool is_fixed(std::size_t j) const { return !in_.fixed.empty() && in_.fixed[j] != 0; }

  template <class Visit>
  void for_each_copy(const Visit& visit) {
    for (std::size_t j = 0; j < copies_.size(); ++j) {
      for (auto& [block, copy] : copies_[j]) visit(j, copy);
    }
  }

  template <class Term>
  double total(std::size_t j, const Term& term) const {
    double sum = 0;
    for (const auto& [block, copy] : copies_[j]) sum += term(copy);
    return sum;
  }

  void step_row(Row& row) {
    const auto step_flow = [&](Variable& x, double cost) {
      return x.move_to(std::max(0.0, x.now - x.step * (cost - row.price.now)), k_);
    };
    double served = step_flow(row.unmet, in_.unmet_cost / in_.cost_unit);
    for (auto& [j, arc] : row.arcs) {
      Copy& copy = copies_[j][row.block];
      const double reflected = step_flow(arc.flow, arc.cost / in_.cost_unit + copy.price.now);
      served += reflected;
      copy.use += reflected;
    }
    const double lacking = in_.demand[row.site] / in_.amount_unit - served;
    row.price.move_to(row.price.now + row.price.step * lacking, k_);
  }

  double renew(Row& row) {
    std::vector<std::tuple<double, std::uint32_t, double>> candidates;
    arcs_.for_each_arc(row.site, [&](std::uint32_t j, double cost) {
      if (in_.capacity[j] > 0) candidates.emplace_back(cost + prices_[j], j, cost);
    });
    std::sort(candidates.begin(), candidates.end());
    candidates.resize(std::min<std::size_t>(candidates.size(), in_.candidates_per_site));
    for (auto arc = row.arcs.begin(); arc != row.arcs.end();) {
      arc = arc->second.flow.pdhg > 0 ? std::next(arc) : row.arcs.erase(arc);
    }
    for (const auto& [value, j, cost] : candidates) row.arcs[j].cost = cost;
    const double cheapest =
        std::min(in_.unmet_cost, candidates.empty() ? kInfinity : std::get<0>(candidates[0]));
    if (reset_prices_) row.price.pdhg = cheapest / in_.cost_unit;
    return cheapest;
  }

  void restart(Row& row, double weight) {
    const auto restart_flow = [&](Variable& x, double capacity) {
      x.restart(x.pdhg);
      const double g = std::min(in_.demand[row.site], capacity) / in_.amount_unit;
      return x.step = g * (x.pdhg > 0 ? 1 : 0.3) / (2 * weight);
    };
    double arc_steps = restart_flow(row.unmet, kInfinity);
    for (auto& [j, arc] : row.arcs) {
      arc_steps += restart_flow(arc.flow, in_.capacity[j]);
      copies_[j][row.block].arc_steps += arc.flow.step;
      copies_[j][row.block].use += arc.flow.pdhg;
    }
    row.price.restart(row.price.pdhg);
    row.price.step = 1 / (2 * arc_steps);
  }

  const ShardInput& in_;
  const ArcSource& arcs_;
  std::vector<Row> rows_;
  std::vector<std::map<std::size_t, Copy>> copies_;  // By supplier, then block.
  std::vector<double> multipliers_, prices_;
  bool started_ = false, reset_prices_ = true;
  int k_ = 0;
};

}  // namespace

std::unique_ptr<TransportShard> make_plain_shard(const ShardInput& input, const ArcSource& arcs) {
  return std::make_unique<PlainShard>(input, arcs);
}

void expect_plain_results(const TransportProblem& problem, const SolveOptions& options,
                          std::size_t shared_memory, std::size_t table_memory) {
  const Limits none;
  const auto arcs = arcs_of(problem, threads_of(options));
  const transport::PreparedProblem prepared(problem, *arcs, options, none);
  Device device(options);
  device.settings.shared_memory = shared_memory;
  device.settings.table_memory = table_memory;
  const ShardInput input = sample_input(prepared, device);
  EXPECT_EQ(compare_shards(*device.make_shard(input), *make_plain_shard(input, prepared.arcs),
                           input, transport::first_primal_weight(prepared, input)),
            "");
}

}  // namespace bdd::test
