#include "src/lp/finish/finish.hpp"

#include "src/lp/ray_models.hpp"

namespace bdd::lp {
namespace {

using Method = SimplexSettings::Method;

// Clp has floors under its tolerances, so the last tries magnify the costs instead.
struct Strictness {
  bool scaled;
  double tolerance, magnified;
};
constexpr Strictness kStrictness[] = {
    {true, 1e-7, 1}, {false, 1e-9, 1}, {true, 1e-12, 1e4}, {false, 1e-12, 1e8}};

// A vertex with a larger error is off by more than rounding.
constexpr double kExact = 1e-12;

class Finish {
 public:
  Finish(const Simplex& simplex, Judge& judge, std::uint64_t max_pivots, Monitor& monitor)
      : simplex_(simplex), judge_(judge), monitor_(monitor), pivots_left_(max_pivots) {}

  std::optional<Status> run(const Point& point, const WorkingSet* working_set) {
    const LinearProgram& reduced = judge_.model(Of::reduced);
    Sifting from_point =
        working_set != nullptr
            ? Sifting(simplex_, reduced, point, working_set->columns(), working_set->rows())
            : Sifting(simplex_, reduced, point);
    if (const auto status = settle(from_point, Method::values_pass, Of::reduced)) return status;
    if (stopped_ || rough_) return rough_;
    // Presolve may have cost the digits that the answer lacks.
    Sifting afresh(simplex_, judge_.model(Of::whole), origin_of(judge_.model(Of::whole)));
    const std::optional<Status> status = settle(afresh, Method::dual, Of::whole);
    return status ? status : rough_;
  }

 private:
  using Of = Judge::Of;

  // Calls accept(end) after each solve, and goes on more strictly until it returns a status.
  template <class Accept>
  std::optional<Status> insist(Sifting& sifting, Method method, double cost_unit,
                               const Accept& accept) {
    for (const auto& [scaled, tolerance, magnified] : kStrictness) {
      if (stopped_) break;
      std::uint64_t pivots = 0;
      const SimplexEnd end = sifting.solve(
          {method, scaled, tolerance, cost_unit / magnified, pivots_left_, monitor_.limits()},
          pivots);
      monitor_.summary().pivots += pivots;
      pivots_left_ -= std::min(pivots, pivots_left_);
      stopped_ = end == SimplexEnd::stopped;
      if (const std::optional<Status> status = accept(end)) return status;
      method = Method::primal;
    }
    return std::nullopt;
  }

  std::optional<Status> settle(Sifting& sifting, Method method, Of of) {
    bool tried_rays = false;
    return insist(sifting, method, judge_.cost_scale().unit,
                  [&](SimplexEnd end) -> std::optional<Status> {
                    if (end == SimplexEnd::optimal) {
                      if (const auto status = judge_.vertex(sifting.point(), of)) rough_ = status;
                      if (judge_.vertex_error() <= kExact) return rough_;
                    }
                    if (rough_ || end == SimplexEnd::optimal || end == SimplexEnd::stopped ||
                        std::exchange(tried_rays, true))
                      return std::nullopt;
                    // Clp may take either for the other, and its own rays seldom pass a strict
                    // check.
                    const bool infeasible_first = end != SimplexEnd::unbounded;
                    if (const auto status = find_ray(infeasible_first, of)) return status;
                    return find_ray(!infeasible_first, of);
                  });
  }

  std::optional<Status> find_ray(bool of_rows, Of of) {
    const LinearProgram model = (of_rows ? violation_model : descent_model)(judge_.model(of));
    Sifting sifting(simplex_, model, origin_of(model));
    return insist(sifting, Method::dual, cost_scale_of(model).unit, [&](SimplexEnd /*end*/) {
      return judge_.ray(of_rows, of_rows ? sifting.point().prices : sifting.point().values, of);
    });
  }

  const Simplex& simplex_;
  Judge& judge_;
  Monitor& monitor_;
  std::uint64_t pivots_left_;
  bool stopped_ = false;
  std::optional<Status> rough_;  // Of a vertex that passes, but may yet be bettered.
};

}  // namespace

std::optional<Status> finish(const Simplex& simplex, Judge& judge, const Point& point,
                             const WorkingSet* working_set, std::uint64_t max_pivots,
                             Monitor& monitor) {
  return Finish(simplex, judge, max_pivots, monitor).run(point, working_set);
}

}  // namespace bdd::lp
