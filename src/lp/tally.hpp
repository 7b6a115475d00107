// The pass over a model that prices a point, and adds up what its quality is made of.
#pragma once

#include <array>

#include "src/base/order_free_sum.hpp"
#include "src/lp/certificate.hpp"
#include "src/lp/line_set.hpp"

namespace bdd::lp {

struct Pricing {
  struct Row {
    double activity, terms;  // The sum of its terms, and of their sizes.
  };
  std::vector<double> reduced_costs;
  std::vector<Row> rows;
};

// Those of any parts of a model add up to the bits of the whole's.
struct Tally {
  struct Terms {
    void add(double term) {
      if (term != 0) by_sign[term > 0 ? 0 : 1] += std::abs(term);
    }
    double sum() const { return by_sign[0].minus(by_sign[1]); }
    double size() const { return by_sign[0].value() + by_sign[1].value(); }

    std::array<OrderFreeSum, 2> by_sign;
  };
  struct Violations {
    void add(double violation, double own_scale, double unit);
    double residual(double norm) const;

    OrderFreeSum squares;
    double worst = 0;
  };

  Tally& operator+=(const Tally& other);

  Terms objective, bound;
  Violations primal, dual;
};

// Sets these lines' entries of `pricing`. Other rows' become meaningless.
Tally price(const LinearProgram& model, const Charge& lines, const Point& point,
            const CostScale& scale, int threads, Pricing& pricing);

// What the residuals are relative to.
struct Norms {
  Norms() = default;
  Norms(const LinearProgram& model, const CostScale& scale);

  double of_sides = 0, of_costs = 0;
};

// From the tally of all lines.
Quality quality_of(const LinearProgram& model, const Tally& tally, const CostScale& scale,
                   const Norms& norms);

}  // namespace bdd::lp
