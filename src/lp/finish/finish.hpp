#pragma once

#include "src/lp/finish/sifting.hpp"
#include "src/lp/judge.hpp"
#include "src/lp/rounds/working_set.hpp"

namespace bdd::lp {

// Turns the rounds' point of the presolved model into a vertex, or finds a ray, and puts that
// before the judge. Returns the status if the judge accepts. Nothing comes of it if the pivots run
// out, a limit is reached, or the simplex method fails on the model's numbers.
std::optional<Status> finish(const Simplex& simplex, Judge& judge, const Point& point,
                             const WorkingSet* working_set, std::uint64_t max_pivots,
                             Monitor& monitor);

}  // namespace bdd::lp
