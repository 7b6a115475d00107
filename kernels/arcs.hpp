// The two forms in which kernels see a problem's arcs. The views own nothing.
#pragma once

#include <cmath>
#include <cstddef>
#include <cstdint>

#include "src/base/portable.hpp"

namespace bdd {

// Rows are sorted by cost, so that pricing can stop early.
struct ArcTableView {
  const std::uint64_t* row_starts = nullptr;
  const std::uint32_t* suppliers = nullptr;
  const double* costs = nullptr;
};

// Places are points in space, so that the straight chord bounds the cost on a plane and a sphere.
struct Point {
  double x, y, z;
};

constexpr int kFanOut = 16;
constexpr int kMaxTreeLevels = 8;  // 16^8 exceeds the most sites.

struct alignas(64) PointGroup {
  double x[kFanOut], y[kFanOut], z[kFanOut];
};

struct BoxGroup {
  PointGroup low, high;
};

BDD_ANYWHERE double squared_chord(const Point& from, const Point& to) {
  const double dx = to.x - from.x, dy = to.y - from.y, dz = to.z - from.z;
  return dx * dx + dy * dy + dz * dz;
}

BDD_ANYWHERE double squared_chord(const Point& from, const PointGroup& to, int entry) {
  return squared_chord(from, Point{to.x[entry], to.y[entry], to.z[entry]});
}

// To the nearest point of a box.
BDD_ANYWHERE double squared_chord(const Point& from, const BoxGroup& to, int entry) {
  return squared_chord(from, Point{larger(to.low.x[entry], smaller(from.x, to.high.x[entry])),
                                   larger(to.low.y[entry], smaller(from.y, to.high.y[entry])),
                                   larger(to.low.z[entry], smaller(from.z, to.high.z[entry]))});
}

BDD_ANYWHERE double chord(const Point& from, const Point& to) {
  return std::sqrt(squared_chord(from, to));
}

template <class Group>
BDD_ANYWHERE double chord(const Point& from, const Group& to, int entry) {
  return std::sqrt(squared_chord(from, to, entry));
}

// Up to about 250 miles on Earth, and on a plane.
BDD_ANYWHERE bool is_short_chord(double chord_length, double curvature) {
  const double sine = chord_length * curvature;
  return !(sine * sine > 1e-3);
}

// For those, this series for asin(s) / s is exact to the last bit or two.
BDD_ANYWHERE double distance_of_short_chord(double chord_length, double curvature) {
  const double sine = chord_length * curvature;
  const double t = sine * sine;
  const double series = 1.0 / 6 + t * (3.0 / 40 + t * (15.0 / 336 + t * (105.0 / 3456)));
  return chord_length * (1 + t * series);
}

// Taylor's series of asin(s) / s in t = s^2, from term k on, over that term.
template <int k>
BDD_ANYWHERE double arcsine_series(double t) {
  constexpr int kLastTerm = 23;  // Enough up to t = 1/4.
  constexpr double kRatio = (2.0 * k + 1) * (2 * k + 1) / ((2 * k + 2) * (2 * k + 3));
  if constexpr (k < kLastTerm) {
    return 1 + t * kRatio * arcsine_series<k + 1>(t);
  } else {
    return 1;
  }
}

// For a sine from 0 to 1. The libraries of the host and of a card differ in the last bits, and so
// on whether a pair at the radius is an arc. This takes only operations that both round alike.
BDD_ANYWHERE double arcsine(double sine) {
  constexpr double kRightAngle = 1.5707963267948966;
  if (sine <= 0.5) return sine * arcsine_series<0>(sine * sine);
  const double t = (1 - sine) / 2;
  return kRightAngle - 2 * std::sqrt(t) * arcsine_series<0>(t);
}

// The distance along the surface, never less than the chord.
BDD_ANYWHERE double distance_of_chord(double chord_length, double curvature) {
  return is_short_chord(chord_length, curvature)
             ? distance_of_short_chord(chord_length, curvature)
             : arcsine(smaller(chord_length * curvature, 1.0)) / curvature;
}

// A complete tree over the suppliers. Level 0 holds the points; entry e of level k > 0 is the box
// around group e of level k - 1. The top level is one group. Padding lies infinitely far away.
struct SiteTreeView {
  const Point* demand_points = nullptr;
  const std::uint32_t* supplier_at = nullptr;  // By entry of level 0.
  const std::uint32_t* entry_of_supplier = nullptr;
  const PointGroup* points = nullptr;
  const BoxGroup* boxes = nullptr;  // Levels 1 and up.
  int levels = 0;
  std::uint32_t first_group[kMaxTreeLevels + 1] = {};  // Counted over all levels.
  double curvature = 0;                                // 1 / the sphere's diameter, or 0.

  BDD_ANYWHERE const BoxGroup& box_group(int level, std::uint32_t group) const {
    return boxes[first_group[level] - first_group[1] + group];
  }
  BDD_ANYWHERE double cost(const Point& from, std::uint32_t entry) const {
    const double length = chord(from, points[entry / kFanOut], static_cast<int>(entry % kFanOut));
    return distance_of_chord(length, curvature);
  }
  // Where a group's entries start in an array with one value for each entry of each level.
  BDD_ANYWHERE std::size_t first_entry(int level, std::uint32_t group) const {
    return std::size_t{first_group[level] + group} * kFanOut;
  }
};

struct ArcsView {
  std::uint32_t demand_sites = 0;
  std::uint32_t suppliers = 0;
  double radius = kLargestDouble;  // More expensive pairs are no arcs. Always finite.
  bool stored = false;             // Which of the two below holds the arcs.
  ArcTableView table;
  SiteTreeView tree;
};

// An arc as pricing returns it.
struct Candidate {
  double value;  // The cost plus the supplier's price.
  double cost;
  std::uint32_t supplier;
};

// Keeps the `max_count` cheapest candidates, in order. Of equal ones it keeps the first.
class CheapestCandidates {
 public:
  BDD_ANYWHERE CheapestCandidates(Candidate* storage, int max_count, double limit)
      : candidates_(storage), max_count_(max_count), limit_(limit) {}

  // Only a value below this can still get in.
  BDD_ANYWHERE double limit() const { return limit_; }
  BDD_ANYWHERE int count() const { return count_; }

  BDD_ANYWHERE void consider(const Candidate& candidate) {
    if (!(candidate.value < limit_)) return;
    int place = count_ < max_count_ ? count_++ : max_count_ - 1;
    for (; place > 0 && candidates_[place - 1].value > candidate.value; --place) {
      candidates_[place] = candidates_[place - 1];
    }
    candidates_[place] = candidate;
    if (count_ == max_count_) limit_ = candidates_[max_count_ - 1].value;
  }

 private:
  Candidate* candidates_;
  int max_count_;
  int count_ = 0;
  double limit_;
};

}  // namespace bdd
