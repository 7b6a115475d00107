#include "src/model/outline.hpp"

#include <algorithm>
#include <cmath>
#include <tuple>

namespace bdd {
namespace {

double squared_distance(const Place& point, const Place& from, const Place& to) {
  const double dx = to.x - from.x, dy = to.y - from.y, length = dx * dx + dy * dy;
  const double along =
      length > 0
          ? std::clamp(((point.x - from.x) * dx + (point.y - from.y) * dy) / length, 0.0, 1.0)
          : 0;
  const double x = from.x + along * dx - point.x, y = from.y + along * dy - point.y;
  return x * x + y * y;
}

Ring simplified_ring(const Ring& ring, double tolerance) {
  Ring kept;
  // Runs of corners yet to look at, the first on top. The last ends at the first corner again.
  std::vector<std::pair<std::size_t, std::size_t>> runs{{0, ring.size()}};
  while (!runs.empty() && !ring.empty()) {
    const auto [first, last] = runs.back();
    runs.pop_back();
    std::size_t farthest = first;
    double most = tolerance * tolerance;
    for (std::size_t k = first + 1; k < last; ++k) {
      const double distance = squared_distance(ring[k], ring[first], ring[last % ring.size()]);
      if (distance > most) std::tie(most, farthest) = std::pair(distance, k);
    }
    if (farthest == first) {
      kept.push_back(ring[first]);
    } else {
      runs.insert(runs.end(), {{farthest, last}, {first, farthest}});
    }
  }
  return kept;
}

}  // namespace

double extent_of(const std::vector<Place>& places) {
  double extent = 0;
  for (double Place::*axis : {&Place::x, &Place::y}) {
    const auto [least, most] =
        std::minmax_element(places.begin(), places.end(),
                            [&](const Place& a, const Place& b) { return a.*axis < b.*axis; });
    if (!places.empty()) extent = std::max(extent, (*most).*axis - (*least).*axis);
  }
  return extent;
}

Outline simplified(const Outline& outline, double tolerance) {
  Outline kept;
  for (const Ring& ring : outline) {
    if (kept.emplace_back(simplified_ring(ring, tolerance)).size() < 3) kept.pop_back();
  }
  return kept;
}

}  // namespace bdd
