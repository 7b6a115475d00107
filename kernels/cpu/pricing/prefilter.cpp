#include "kernels/cpu/pricing/prefilter.hpp"

#include <algorithm>

namespace bdd::cpu {

Prefilter::Prefilter(const ArcsView& arcs) {
  const SiteTreeView& tree = arcs.tree;
  // Lengths far below this underflow when float64 squares them, and so must pass.
  double half_width = 1e-100;
  const auto middle = [&](const double(PointGroup::*axis)[kFanOut]) {
    double low = kInfinity, high = -kInfinity;
    for (std::uint32_t entry = 0; entry < arcs.suppliers; ++entry) {
      const double value = (tree.points[entry / kFanOut].*axis)[entry % kFanOut];
      low = smaller(low, value);
      high = larger(high, value);
    }
    if (arcs.suppliers == 0) return 0.0;
    const double centre = (low + high) / 2;
    half_width = std::max({half_width, high - centre, centre - low});
    return centre;
  };
  centre_ = {middle(&PointGroup::x), middle(&PointGroup::y), middle(&PointGroup::z)};
  scale_ = 1 / half_width;
  curvature = static_cast<float>(tree.curvature * half_width);
  radius_ = static_cast<float>(smaller(arcs.radius * scale_, 4 * kFarthest));

  points.resize(tree.first_group[1]);
  boxes.resize(tree.first_group[tree.levels] - tree.first_group[1]);
  for (std::size_t k = 0; k < points.size(); ++k) points[k] = scaled(tree.points[k]);
  for (std::size_t k = 0; k < boxes.size(); ++k) {
    boxes[k] = {scaled(tree.boxes[k].low), scaled(tree.boxes[k].high)};
  }
}

FloatPoints Prefilter::scaled(const PointGroup& group) const {
  FloatPoints result{};
  for (int entry = 0; entry < kFanOut; ++entry) {
    result.x[entry] = scaled(group.x[entry] - centre_.x);
    result.y[entry] = scaled(group.y[entry] - centre_.y);
    result.z[entry] = scaled(group.z[entry] - centre_.z);
  }
  return result;
}

// Padding and closed suppliers have an infinite price, which stays above every limit.
void Prefilter::set_floors(const std::vector<double>& exact) {
  floors.resize(exact.size());
  for (std::size_t k = 0; k < exact.size(); ++k) {
    floors[k] = static_cast<float>(smaller(exact[k] * scale_, 4 * kFarthest));
  }
}

}  // namespace bdd::cpu
