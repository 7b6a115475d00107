// What `solve` and `verify` share. `model` is the standard form of `program`.
#pragma once

#include <string>
#include <vector>

#include "bdd/linear_program.hpp"
#include "bdd/result.hpp"

namespace bdd::lp {

// Fills in everything that follows from the result's values and duals.
void derive_figures(const LinearProgram& program, const LinearProgram& model, LpResult& result);

// Why the figures, or the ray, do not bear the status out.
std::vector<std::string> check_status(const LinearProgram& program, const LinearProgram& model,
                                      const LpResult& result);

// What `verify` returns, for a valid program.
std::vector<std::string> find_faults(const LinearProgram& program, const LpResult& result);

// A sentence on a variable or row whose lower bound is above its upper, if there is one.
std::string crossed_bounds(const LinearProgram& program);

// A sentence that names the rows or variables with the most weight in the ray.
std::string explain_ray(const LinearProgram& program, const LpResult& result);

}  // namespace bdd::lp
