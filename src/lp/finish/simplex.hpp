// The simplex method, from Clp. That brings LAPACK with it, so it is a module, loaded when a finish
// first runs.
#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "src/base/limits.hpp"
#include "src/lp/certificate.hpp"

namespace bdd::lp {

// None of them is checked yet. `stopped` is by a limit, or for lack of pivots.
enum class SimplexEnd { optimal, infeasible, unbounded, stopped, failed };

enum class Place : std::uint8_t { basic, at_lower, at_upper, between };

struct SimplexState {
  Point point;
  std::vector<Place> columns{}, rows{};  // Empty until there is a basis.
};

struct SimplexSettings {
  enum class Method { values_pass, primal, dual };

  Method method;
  bool scaled;
  double tolerance;  // Of values, and of reduced costs in `cost_unit`.
  double cost_unit;
  std::uint64_t max_pivots;
  const Limits& limits;
};

class Simplex {
 public:
  virtual ~Simplex() = default;

  // The model has no quadratic part. Adds to `pivots`.
  virtual SimplexEnd solve(const LinearProgram& model, const SimplexSettings& settings,
                           SimplexState& state, std::uint64_t& pivots) const = 0;
};

// Null, with the reason in `failure`, if the module cannot be loaded.
const Simplex* load_simplex(std::string& failure);

}  // namespace bdd::lp
