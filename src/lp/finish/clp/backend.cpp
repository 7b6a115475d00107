#include <ClpEventHandler.hpp>
#include <ClpSimplex.hpp>
#include <CoinError.hpp>
#include <algorithm>
#include <climits>
#include <cmath>
#include <cstring>

#include "src/lp/finish/simplex.hpp"

namespace bdd::lp {
namespace {

class StopAtLimits final : public ClpEventHandler {
 public:
  explicit StopAtLimits(const Limits& limits) : limits_(&limits) {}

  int event(Event event) override {
    constexpr int kStop = 0, kGoOn = -1;
    return (event == endOfIteration || event == endOfFactorization) && limits_->reached() ? kStop
                                                                                          : kGoOn;
  }
  ClpEventHandler* clone() const override { return new StopAtLimits(*this); }

 private:
  const Limits* limits_;
};

// Clp ends the process on numbers that it thinks absurd.
bool is_within_reach(const LinearProgram& model, double cost_unit) {
  const auto all_below = [](const std::vector<double>& numbers, double limit) {
    return std::all_of(numbers.begin(), numbers.end(),
                       [&](double n) { return std::abs(n) < limit || std::isinf(n); });
  };
  return model.matrix.values.size() < INT_MAX && all_below(model.cost, 1e18 * cost_unit) &&
         all_below(model.matrix.values, 1e18) && all_below(model.lower, kInfiniteBound) &&
         all_below(model.upper, kInfiniteBound) && all_below(model.row_lower, kInfiniteBound) &&
         all_below(model.row_upper, kInfiniteBound);
}

void load(const LinearProgram& model, double cost_unit, ClpSimplex& clp) {
  const SparseMatrix& matrix = model.matrix;
  const std::vector<CoinBigIndex> starts(matrix.starts.begin(), matrix.starts.end());
  const std::vector<int> indices(matrix.indices.begin(), matrix.indices.end());
  std::vector<double> costs = model.cost;
  for (double& cost : costs) cost /= cost_unit;
  clp.loadProblem(static_cast<int>(matrix.columns()), static_cast<int>(matrix.rows), starts.data(),
                  indices.data(), matrix.values.data(), model.lower.data(), model.upper.data(),
                  costs.data(), model.row_lower.data(), model.row_upper.data());
}

ClpSimplex::Status status_of(Place place) {
  constexpr ClpSimplex::Status kStatuses[] = {ClpSimplex::basic, ClpSimplex::atLowerBound,
                                              ClpSimplex::atUpperBound, ClpSimplex::superBasic};
  return kStatuses[static_cast<int>(place)];
}

Place place_of(ClpSimplex::Status status) {
  if (status == ClpSimplex::basic) return Place::basic;
  if (status == ClpSimplex::atUpperBound) return Place::at_upper;
  return status == ClpSimplex::atLowerBound || status == ClpSimplex::isFixed ? Place::at_lower
                                                                             : Place::between;
}

void put_state(const SimplexState& state, ClpSimplex& clp) {
  clp.createStatus();
  for (std::size_t j = 0; j < state.columns.size(); ++j)
    clp.setColumnStatus(static_cast<int>(j), status_of(state.columns[j]));
  for (std::size_t i = 0; i < state.rows.size(); ++i)
    clp.setRowStatus(static_cast<int>(i), status_of(state.rows[i]));
  double* values = clp.primalColumnSolution();
  for (const double value : state.point.values)
    *values++ = std::clamp(value, -kInfiniteBound, kInfiniteBound);
  std::fill_n(clp.primalRowSolution(), clp.numberRows(), 0);
  clp.matrix()->times(clp.primalColumnSolution(), clp.primalRowSolution());
}

void take_state(const ClpSimplex& clp, double cost_unit, SimplexState& state) {
  state.columns.resize(clp.numberColumns());
  state.rows.resize(clp.numberRows());
  for (int j = 0; j < clp.numberColumns(); ++j) {
    state.columns[j] = place_of(clp.getColumnStatus(j));
    state.point.values[j] = clp.getColSolution()[j];
  }
  for (int i = 0; i < clp.numberRows(); ++i) {
    state.rows[i] = place_of(clp.getRowStatus(i));
    state.point.prices[i] = state.rows[i] == Place::basic ? 0 : cost_unit * clp.getRowPrice()[i];
  }
}

SimplexEnd end_of(const ClpSimplex& clp) {
  if (clp.isProvenOptimal()) return SimplexEnd::optimal;
  if (clp.isProvenPrimalInfeasible()) return SimplexEnd::infeasible;
  if (clp.isProvenDualInfeasible()) return SimplexEnd::unbounded;
  return clp.isAbandoned() ? SimplexEnd::failed : SimplexEnd::stopped;
}

class ClpBackend final : public Simplex {
  SimplexEnd solve(const LinearProgram& model, const SimplexSettings& settings, SimplexState& state,
                   std::uint64_t& pivots) const override try {
    using Method = SimplexSettings::Method;
    const double cost_unit = std::ldexp(1.0, std::ilogb(settings.cost_unit));
    if (!is_within_reach(model, cost_unit)) return SimplexEnd::failed;
    ClpSimplex clp;
    clp.setLogLevel(0);
    load(model, cost_unit, clp);
    put_state(state, clp);
    if (!settings.scaled) clp.scaling(0);
    clp.setPrimalTolerance(settings.tolerance);
    clp.setDualTolerance(settings.tolerance);
    constexpr int kAlwaysPerturb = 50;
    clp.setPerturbation(kAlwaysPerturb);
    clp.setMaximumIterations(
        static_cast<int>(std::min<std::uint64_t>(settings.max_pivots, INT_MAX)));
    const StopAtLimits stop(settings.limits);
    clp.passInEventHandler(&stop);
    if (settings.method == Method::dual) {
      clp.dual();
    } else {
      clp.primal(settings.method == Method::values_pass ? 1 : 0);
    }
    pivots += clp.numberIterations();
    take_state(clp, cost_unit, state);
    return end_of(clp);
  } catch (const CoinError&) {
    return SimplexEnd::failed;
  }
};

}  // namespace
}  // namespace bdd::lp

extern "C" void* bdd_simplex(const char* version) {
  static bdd::lp::ClpBackend backend;
  return std::strcmp(version, BDD_VERSION) == 0 ? static_cast<bdd::lp::Simplex*>(&backend)
                                                : nullptr;
}
