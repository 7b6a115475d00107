// A float32 copy of the supplier tree, which rules out nearly all arcs before any is priced.
#pragma once

#include <cstdint>
#include <vector>

#include "kernels/arcs.hpp"

namespace bdd::cpu {

// One site's search waits on itself at every level, so this many go down the tree together.
constexpr int kBatch = 32;
// A site that passes more entries of one level is better served by a search that tightens its
// limit.
constexpr int kMaxPassed = 96;

struct alignas(64) FloatPoints {
  float x[kFanOut], y[kFanOut], z[kFanOut];
};

struct FloatBoxes {
  FloatPoints low, high;
};

// A site in the prefilter's units. The limit and the radius are raised by all that rounding can
// lose.
struct Probe {
  float x = 0, y = 0, z = 0, limit = 0, radius = 0;
};

// Neighbours may instead go down the tree as one, to a shortlist of at most so many suppliers.
constexpr int kMaxShortlist = 2048;

// The entries that passed, probe by probe. A probe whose count exceeds `kMaxPassed` has only some.
struct Passed {
  static constexpr int kRoom = kBatch * kMaxPassed + 2 * kFanOut;

  int size;
  int counts[kBatch];
  std::uint32_t entries[kRoom];
  std::uint8_t probes[kRoom];
};

// Laid out as SiteTreeView is, and scaled so that all suppliers lie within 1 of the origin.
class Prefilter {
 public:
  Prefilter() = default;
  explicit Prefilter(const ArcsView& arcs);

  // The least price under each entry; none is negative.
  void set_floors(const std::vector<double>& exact);

  bool can_hold(double limit) const { return limit * scale_ < kFarthest; }
  Probe probe(const Point& from, double limit) const {
    const float x = scaled(from.x - centre_.x), y = scaled(from.y - centre_.y),
                z = scaled(from.z - centre_.z);
    const float size = 1 + std::abs(x) + std::abs(y) + std::abs(z);
    const auto raised = [&](float length) { return length + 0x1p-20F * (size + length); };
    return {x, y, z, raised(scaled(limit)), raised(radius_)};
  }

  // For sites that are at most `spread` from `centre`. `limit` includes their ways there.
  Probe probe_around(const Point& centre, double spread, double limit) const {
    Probe around = probe(centre, limit);
    around.radius += probe(centre, spread).limit;
    return around;
  }

  float curvature = 0;
  std::vector<FloatPoints> points;
  std::vector<FloatBoxes> boxes;
  std::vector<float> floors;

 private:
  // Its square is still a float. A site moved in to this distance only passes more.
  static constexpr double kFarthest = 1e15;

  float scaled(double length) const {
    return static_cast<float>(larger(-kFarthest, smaller(length * scale_, kFarthest)));
  }
  FloatPoints scaled(const PointGroup& group) const;

  Point centre_{};
  double scale_ = 1;
  float radius_ = 0;
};

}  // namespace bdd::cpu
