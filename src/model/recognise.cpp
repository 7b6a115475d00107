#include "src/model/recognise.hpp"

#include <algorithm>
#include <cmath>
#include <map>
#include <tuple>

#include "src/base/disjoint_sets.hpp"
#include "src/base/sum.hpp"
#include "src/model/minimisation.hpp"

namespace bdd {
namespace {

constexpr std::uint32_t kNone = Recognised::kNone;

// A row, turned so that its entries are +1.
struct Side {
  double sign = 0, lower = 0, upper = 0;
  bool has_lone_variable = false;
};

// Every variable must be free to rise from 0, and lie in one or two rows whose entries are alike.
std::optional<std::vector<Side>> turn_rows(const LinearProgram& model) {
  const SparseMatrix& a = model.matrix;
  std::vector<Side> rows(a.rows);
  for (std::uint32_t j = 0; j < a.columns(); ++j) {
    const std::uint64_t length = a.starts[j + 1] - a.starts[j];
    if (length < 1 || length > 2 || model.lower[j] != 0 || quadratic_of(model, j) != 0) return {};
    for (auto at = a.starts[j]; at < a.starts[j + 1]; ++at) {
      Side& row = rows[a.indices[at]];
      if (std::abs(a.values[at]) != 1 || row.sign == -a.values[at]) return {};
      row.sign = a.values[at];
      row.has_lone_variable |= length == 1;
    }
  }
  for (std::uint32_t i = 0; i < a.rows; ++i) {
    Side& row = rows[i];
    if (row.sign == 0) row.sign = model.row_upper[i] < 0 ? -1 : 1;
    row.lower = std::max(0.0, row.sign > 0 ? model.row_lower[i] : -model.row_upper[i]);
    row.upper = row.sign > 0 ? model.row_upper[i] : -model.row_lower[i];
    if (row.upper < 0) return {};
  }
  return rows;
}

// Says which rows are demands. Element 2i of the sets means "row i is one", and 2i + 1 "is not".
std::optional<std::vector<bool>> choose_demand_rows(const SparseMatrix& a,
                                                    const std::vector<Side>& rows) {
  DisjointSets sides(std::size_t{2} * a.rows);
  for (std::uint32_t j = 0; j < a.columns(); ++j) {
    if (a.starts[j + 1] - a.starts[j] != 2) continue;
    const std::uint32_t first = a.indices[a.starts[j]], second = a.indices[a.starts[j] + 1];
    sides.unite(2 * first, 2 * second + 1);
    sides.unite(2 * first + 1, 2 * second);
  }
  struct Totals {
    Sum lower, upper;
    bool lone = false;
    std::size_t rows = 0;
  };
  std::vector<Totals> totals(std::size_t{2} * a.rows);
  for (std::uint32_t i = 0; i < a.rows; ++i) {
    if (sides.find(2 * i) == sides.find(2 * i + 1)) return {};
    Totals& side = totals[sides.find(2 * i)];
    side.lower += rows[i].lower;
    side.upper += rows[i].upper;
    side.lone |= rows[i].has_lone_variable;
    ++side.rows;
  }
  // Suppliers may have a least use only if the demand takes all they have anyway.
  const auto fits = [](const Totals& demand, const Totals& supply) {
    const bool all_taken =
        supply.upper.value() <= demand.lower.value() * (1 + 1e-12) && !demand.lone;
    return !supply.lone && (supply.lower.value() == 0 || all_taken);
  };
  std::vector<bool> is_demand(a.rows);
  for (std::uint32_t i = 0; i < a.rows; ++i) {
    const std::uint32_t mine = sides.find(2 * i), theirs = sides.find(2 * i + 1);
    const Totals &own = totals[mine], &other = totals[theirs];
    if (!fits(own, other) && !fits(other, own)) return {};
    // Where either way fits, the side with more rows is the demand, unless nothing is asked of it.
    const bool longer = std::pair(own.rows, theirs) > std::pair(other.rows, mine);
    const bool asked = own.lower.value() + other.lower.value() > 0;
    is_demand[i] = fits(own, other) && (!fits(other, own) || longer == asked);
  }
  return is_demand;
}

// Lone variables are the cost of unmet demand if all sites have the same, and else the arcs of
// one more supplier that never runs out.
void list_arcs(Recognised& found) {
  TransportProblem& problem = found.problem;
  std::vector<Arc> arcs;
  arcs.reserve(found.variables.size());
  const auto spare = static_cast<std::uint32_t>(problem.supply.size());
  for (const auto& [site, supplier, cost] : found.variables) {
    arcs.push_back({site, std::min(supplier, spare), cost - found.demand_rows[site].shift});
  }
  const auto key = [](const Arc& arc) { return std::tuple(arc.demand, arc.supplier, arc.cost); };
  std::sort(arcs.begin(), arcs.end(), [&](const Arc& a, const Arc& b) { return key(a) < key(b); });
  const auto parallel = [](const Arc& a, const Arc& b) {
    return a.demand == b.demand && a.supplier == b.supplier;
  };
  arcs.erase(std::unique(arcs.begin(), arcs.end(), parallel), arcs.end());

  const auto lone = std::partition(arcs.begin(), arcs.end(),
                                   [&](const Arc& arc) { return arc.supplier != spare; });
  if (arcs.end() - lone == static_cast<std::ptrdiff_t>(problem.demand.size()) &&
      lone != arcs.end() &&
      std::all_of(lone, arcs.end(), [&](const Arc& arc) { return arc.cost == lone->cost; })) {
    problem.unmet_cost = lone->cost;
    arcs.erase(lone, arcs.end());
  } else if (lone != arcs.end()) {
    problem.supply.amounts.push_back(kLargestNumber);
  }
  problem.costs.emplace(problem.demand.size(), problem.supply.size(), std::move(arcs));
}

}  // namespace

std::optional<Recognised> recognise(const LinearProgram& model) {
  const SparseMatrix& a = model.matrix;
  const auto rows = turn_rows(model);
  if (!rows || a.values.size() == a.columns()) return {};
  const auto is_demand = choose_demand_rows(a, *rows);
  if (!is_demand) return {};

  Recognised found;
  found.rows = a.rows;
  std::vector<double>&demand = found.problem.demand.amounts,
  &capacity = found.problem.supply.amounts;
  std::vector<std::uint32_t> position(a.rows);
  for (std::uint32_t i = 0; i < a.rows; ++i) {
    const Side& row = (*rows)[i];
    std::vector<double>& amounts = (*is_demand)[i] ? demand : capacity;
    position[i] = static_cast<std::uint32_t>(amounts.size());
    amounts.push_back((*is_demand)[i] ? row.lower : std::min(row.upper, kLargestNumber));
    ((*is_demand)[i] ? found.demand_rows : found.supply_rows).push_back({i, row.sign});
  }
  for (std::uint32_t j = 0; j < a.columns(); ++j) {
    Recognised::Variable variable{kNone, kNone, model.cost[j]};
    for_each_entry(a, j, [&](std::uint32_t i, double) {
      ((*is_demand)[i] ? variable.site : variable.supplier) = position[i];
    });
    Recognised::Row& row = found.demand_rows[variable.site];
    const double most =
        std::min(demand[variable.site],
                 variable.supplier == kNone ? kInfinity : capacity[variable.supplier]);
    // A negative cost would pay for serving more than the demand, unless the row forbids that.
    const bool pays_for_more =
        variable.cost < 0 && (*rows)[row.index].upper > demand[variable.site];
    if (model.upper[j] < most || pays_for_more || std::abs(variable.cost) > kLargestNumber / 2)
      return {};
    row.shift = std::min(row.shift, variable.cost);
    found.variables.push_back(variable);
  }
  Sum offset;
  offset += model.constant;
  for (std::size_t site = 0; site < demand.size(); ++site)
    offset += found.demand_rows[site].shift * demand[site];
  found.offset = offset.value();
  list_arcs(found);
  return found;
}

void Recognised::set_regions(const std::vector<std::uint32_t>& block_of_variable) {
  problem.demand.regions.assign(problem.demand.size(), "");
  for (std::size_t j = 0; j < variables.size(); ++j) {
    problem.demand.regions[variables[j].site] = std::to_string(block_of_variable[j]);
  }
}

WarmStart Recognised::start_from(const std::vector<double>& values,
                                 const std::vector<double>& prices) const {
  WarmStart start;
  for (const Row& row : supply_rows) start.prices.push_back(-row.sign * prices[row.index]);
  const auto spare = static_cast<std::uint32_t>(supply_rows.size());
  for (std::size_t j = 0; j < variables.size(); ++j) {
    if (values[j] > 0)
      start.flows.push_back({variables[j].site, std::min(variables[j].supplier, spare), values[j]});
  }
  return start;
}

std::vector<double> Recognised::values_of(const WarmStart& state) const {
  std::map<std::pair<std::uint32_t, std::uint32_t>, double> flows;
  for (const WarmStart::Flow& flow : state.flows)
    flows[{flow.demand, flow.supplier}] += flow.amount;
  std::vector<double> values;
  values.reserve(variables.size());
  for (const Variable& variable : variables) {
    const auto flow =
        flows.find({variable.site, std::min<std::uint32_t>(variable.supplier, supply_rows.size())});
    values.push_back(flow == flows.end() ? 0 : std::exchange(flow->second, 0));
  }
  return values;
}

std::vector<double> Recognised::values_of(const TransportResult& result) const {
  // Of parallel variables, the first of the cheapest takes the flow.
  std::vector<Flow> flows = result.flows;
  std::vector<double> unmet = result.unmet_by_site, values;
  for (const Variable& variable : variables) {
    const double cost = variable.cost - demand_rows[variable.site].shift;
    if (variable.supplier == kNone && problem.unmet_cost) {
      values.push_back(cost == problem.unmet_cost ? std::exchange(unmet[variable.site], 0) : 0);
      continue;
    }
    const std::pair pair(variable.site,
                         std::min<std::uint32_t>(variable.supplier, supply_rows.size()));
    const auto flow = std::lower_bound(
        flows.begin(), flows.end(), pair,
        [](const Flow& f, auto wanted) { return std::pair(f.demand, f.supplier) < wanted; });
    const bool carries = flow != flows.end() && std::pair(flow->demand, flow->supplier) == pair &&
                         flow->cost == cost;
    values.push_back(carries ? std::exchange(flow->amount, 0) : 0);
  }
  return values;
}

std::vector<double> Recognised::prices_of(const std::vector<double>& demand_prices,
                                          const std::vector<double>& supplier_prices) const {
  std::vector<double> prices(rows, 0);
  for (std::size_t site = 0; site < demand_prices.size(); ++site) {
    const Row& row = demand_rows[site];
    // With no demand, the lower bound 0 may be only that of the variables.
    const double price = problem.demand.amounts[site] > 0 ? demand_prices[site] : 0;
    prices[row.index] = row.sign * ((std::isinf(price) ? 0 : price) + row.shift);
  }
  for (std::size_t j = 0; j < supply_rows.size(); ++j) {
    prices[supply_rows[j].index] = -supply_rows[j].sign * supplier_prices[j];
  }
  return prices;
}

std::vector<double> Recognised::ray_of(const Shortage& shortage) const {
  std::vector<double> ray(rows, 0);
  for (const std::uint32_t site : shortage.groups.front().demand_sites) {
    ray[demand_rows[site].index] = demand_rows[site].sign;
  }
  for (const Variable& variable : variables) {
    if (variable.supplier == kNone || ray[demand_rows[variable.site].index] == 0) continue;
    ray[supply_rows[variable.supplier].index] = -supply_rows[variable.supplier].sign;
  }
  return ray;
}

std::vector<std::uint32_t> Recognised::blocks_of(const TransportResult& result) const {
  std::vector<std::uint32_t> blocks;
  for (std::size_t j = 0; j < variables.size() && !result.block_of_site.empty(); ++j) {
    blocks.push_back(result.block_of_site[variables[j].site]);
  }
  return blocks;
}

}  // namespace bdd
