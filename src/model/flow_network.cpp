#include "src/model/flow_network.hpp"

#include <algorithm>
#include <cmath>

#include "src/base/disjoint_sets.hpp"
#include "src/model/minimisation.hpp"

namespace bdd {
namespace {

// Element 2i of the sets means "row i stays", and 2i + 1 "it is negated".
std::optional<std::vector<double>> choose_row_signs(const SparseMatrix& a) {
  bool any_pair = false, any_alike = false;
  for (std::uint32_t j = 0; j < a.columns(); ++j) {
    const std::uint64_t first = a.starts[j], length = a.starts[j + 1] - first;
    if (length > 2) return std::nullopt;
    any_pair = any_pair || length == 2;
    any_alike = any_alike || (length == 2 && a.values[first] == a.values[first + 1]);
  }
  const auto is_unit = [](double entry) { return std::abs(entry) == 1; };
  if (!any_pair || !std::all_of(a.values.begin(), a.values.end(), is_unit)) return std::nullopt;
  std::vector<double> signs(a.rows, 1);
  if (!any_alike) return signs;

  DisjointSets ways(std::size_t{2} * a.rows);
  for (std::uint32_t j = 0; j < a.columns(); ++j) {
    const std::uint64_t first = a.starts[j];
    if (a.starts[j + 1] != first + 2) continue;
    const std::uint32_t alike = a.values[first] == a.values[first + 1] ? 1 : 0;
    for (const std::uint32_t way : {0, 1})
      ways.unite(2 * a.indices[first] + way, 2 * a.indices[first + 1] + (way ^ alike));
  }
  for (std::uint32_t i = 0; i < a.rows; ++i) {
    if (ways.find(2 * i) == ways.find(2 * i + 1)) return std::nullopt;
    if (ways.find(2 * i) > ways.find(2 * i + 1)) signs[i] = -1;
  }
  return signs;
}

}  // namespace

std::optional<RecognisedFlow> recognise_flow(const LinearProgram& model) {
  if (!is_linear(model)) return std::nullopt;
  std::optional<std::vector<double>> signs = choose_row_signs(model.matrix);
  if (!signs) return std::nullopt;
  const std::uint32_t outside = model.matrix.rows;
  RecognisedFlow found{{outside + 1, {}}, *std::move(signs)};
  std::vector<FlowNetwork::Arc>& arcs = found.network.arcs;
  arcs.resize(model.cost.size() + outside);
  for (std::size_t j = 0; j < model.cost.size(); ++j) {
    FlowNetwork::Arc& arc =
        arcs[j] = {outside, outside, model.lower[j], model.upper[j], model.cost[j]};
    for_each_entry(model.matrix, j, [&](std::uint32_t i, double a) {
      (a * found.row_signs[i] > 0 ? arc.head : arc.tail) = i;
    });
  }
  for (std::uint32_t i = 0; i < outside; ++i) {
    const bool stays = found.row_signs[i] > 0;
    arcs[model.cost.size() + i] = {stays ? i : outside, stays ? outside : i, model.row_lower[i],
                                   model.row_upper[i], 0};
  }
  return found;
}

std::vector<double> RecognisedFlow::prices_of(const std::vector<double>& potentials) const {
  std::vector<double> prices(row_signs.size());
  for (std::size_t i = 0; i < prices.size(); ++i)
    prices[i] = row_signs[i] * (potentials[i] - potentials.back());
  return prices;
}

}  // namespace bdd
