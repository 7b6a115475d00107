#include "src/lp/verify.hpp"

#include <fmt/format.h>

#include <cmath>

#include "src/base/faults.hpp"
#include "src/lp/certificate.hpp"

namespace bdd::lp {
namespace {

CostScale claimed_scale(const LinearProgram& model, const LpResult& result) {
  return result.cost_unit ? cost_scale_of(model) : CostScale{};
}

}  // namespace

void derive_figures(const LinearProgram& program, const LinearProgram& model, LpResult& result) {
  const double sign = program.maximize ? -1 : 1;
  Point point{result.values, result.duals};
  for (double& price : point.prices) price *= sign;
  const Quality quality = assess(model, point, claimed_scale(model, result));
  const auto if_sound = [&](double residual, double value) {
    const bool sound = residual <= kDefaultTolerance && std::isfinite(value);
    return sound && result.status != Status::unbounded ? std::optional(value + 0.0) : std::nullopt;
  };
  const auto if_finite = [](double value) {
    return std::isfinite(value) ? std::optional(value) : std::nullopt;
  };
  result.objective = if_sound(quality.primal_residual, sign * quality.objective);
  result.bound = if_sound(quality.dual_residual, sign * quality.bound);
  result.gap = result.objective && result.bound ? std::optional(quality.gap) : std::nullopt;
  result.primal_residual = if_finite(quality.primal_residual);
  result.dual_residual = if_finite(quality.dual_residual);
  result.activities = product(model.matrix, result.values);
  result.reduced_costs.clear();
  for (std::size_t j = 0; j < result.values.size(); ++j) {
    const double slope = slope_at(model, j, result.values[j]);
    result.reduced_costs.push_back(sign * (slope - column_dot(model.matrix, j, point.prices)) +
                                   0.0);
  }
}

std::vector<std::string> check_status(const LinearProgram& program, const LinearProgram& model,
                                      const LpResult& result) {
  Faults faults;
  const auto require = [&](const char* what, std::optional<double> value, double most) {
    if (value && *value <= most) return;
    faults.add(fmt::format("the {} is {}, and may be {}", what, value.value_or(kInfinity), most));
  };
  const double asked = result.target_gap.value_or(kDefaultTolerance);
  const double tolerance = result.transportation ? kDefaultTolerance : residual_tolerance(asked);
  if (result.status == Status::infeasible) {
    const bool proved =
        result.ray.size() == model.matrix.rows && proves_infeasible(model, result.ray);
    if (!proved && crossed_bounds(program).empty())
      faults.add("the ray does not prove infeasibility");
  } else if (result.status == Status::unbounded) {
    if (result.ray.size() != model.cost.size() || !is_endless_descent(model, result.ray)) {
      faults.add("the ray does not prove that the objective has no limit");
    }
    require("primal residual", result.primal_residual, kDefaultTolerance);
  } else if (result.status == Status::gap_reached && result.reference_objective) {
    const double optimum = *result.reference_objective, bound = result.bound.value_or(NAN);
    const double missing = (program.maximize ? -1 : 1) * (optimum - bound);
    require("gap to the reference",
            missing / std::max({claimed_scale(model, result).least_objective, std::abs(optimum),
                                std::abs(bound)}),
            asked + tolerance);
  } else if (result.status == Status::optimal || result.status == Status::gap_reached) {
    const bool optimal = result.status == Status::optimal;
    require("primal residual", result.primal_residual, optimal ? tolerance : kDefaultTolerance);
    require("dual residual", result.dual_residual, optimal ? tolerance : kDefaultTolerance);
    require("gap", result.gap,
            optimal ? tolerance : std::max(asked * (1 + 1e-9), kDefaultTolerance));
  }
  return faults.list();
}

std::string crossed_bounds(const LinearProgram& program) {
  const auto find = [&](const char* kind, const auto& lower, const auto& upper, auto names) {
    for (std::size_t k = 0; k < lower.size(); ++k) {
      if (lower[k] <= upper[k]) continue;
      return fmt::format("the {} '{}' must be at least {} and at most {}", kind,
                         (program.*names)()[k], lower[k], upper[k]);
    }
    return std::string();
  };
  std::string of_variable =
      find("variable", program.lower, program.upper, &LinearProgram::all_variable_names);
  if (!of_variable.empty()) return of_variable;
  return find("row", program.row_lower, program.row_upper, &LinearProgram::all_row_names);
}

std::string explain_ray(const LinearProgram& program, const LpResult& result) {
  constexpr std::size_t kMaxNamed = 5;
  const bool infeasible = result.status == Status::infeasible;
  const auto names = infeasible ? program.all_row_names() : program.all_variable_names();
  std::vector<std::uint32_t> used;
  for (std::uint32_t k = 0; k < result.ray.size(); ++k) {
    if (result.ray[k] != 0) used.push_back(k);
  }
  std::stable_sort(used.begin(), used.end(), [&](std::uint32_t a, std::uint32_t b) {
    return std::abs(result.ray[a]) > std::abs(result.ray[b]);
  });
  const char* more = used.size() > kMaxNamed ? ", ..." : "";
  used.resize(std::min(used.size(), kMaxNamed));
  const std::string listed = fmt::format("{}{}", fmt::join(picked(names, used), ", "), more);
  return infeasible ? "these rows cannot all hold within the variables' bounds: " + listed
                    : "the objective improves without limit along these variables: " + listed;
}

std::vector<std::string> find_faults(const LinearProgram& program, const LpResult& result) {
  const Minimisation minimisation(program);
  const LinearProgram& model = minimisation.model();
  if (result.status == Status::infeasible) {
    if (result.objective || result.bound)
      return {"an infeasible program has no objective or bound"};
    return check_status(program, model, result);
  }
  const std::size_t variables = model.cost.size(), rows = model.matrix.rows;
  if (result.values.size() != variables || result.reduced_costs.size() != variables ||
      result.duals.size() != rows || result.activities.size() != rows) {
    return {"the result does not have a value for each variable and row"};
  }
  LpResult fresh = result;
  derive_figures(program, model, fresh);
  Faults faults;
  for (std::string& fault : check_status(program, model, fresh)) faults.add(std::move(fault));
  const auto compare = [&](const auto& what, std::optional<double> given,
                           std::optional<double> actual) {
    if (given == actual ||
        (given && actual && std::abs(*given - *actual) <= 1e-9 * (1 + std::abs(*actual)))) {
      return;
    }
    faults.add(fmt::format("{} is given as {}, but it is {}", what(), given.value_or(NAN),
                           actual.value_or(NAN)));
  };
  compare([] { return "the objective"; }, result.objective, fresh.objective);
  compare([] { return "the bound"; }, result.bound, fresh.bound);
  compare([] { return "the gap"; }, result.gap, fresh.gap);
  const auto variable_names = program.all_variable_names(), row_names = program.all_row_names();
  for (std::size_t j = 0; j < variables; ++j) {
    compare([&] { return "the reduced cost of '" + variable_names[j] + "'"; },
            result.reduced_costs[j], fresh.reduced_costs[j]);
  }
  for (std::size_t i = 0; i < rows; ++i) {
    compare([&] { return "the activity of '" + row_names[i] + "'"; }, result.activities[i],
            fresh.activities[i]);
  }
  return faults.list();
}

}  // namespace bdd::lp
