#include <algorithm>
#include <numeric>

#include "src/base/random.hpp"
#include "src/partition/methods.hpp"

namespace bdd {
namespace {

constexpr int kMaxIterations = 50;
constexpr double kMaxDistances = 2e9;  // In all iterations, so that a large K stays quick.

double squared_distance(const Point& a, const Point& b) {
  return (a.x - b.x) * (a.x - b.x) + (a.y - b.y) * (a.y - b.y) + (a.z - b.z) * (a.z - b.z);
}

// k-means++: each centre is drawn in proportion to the squared distance from those before.
std::vector<Point> seed_centres(const std::vector<Point>& points, std::size_t count,
                                Random random) {
  std::vector<Point> centres{points[random.below(points.size())]};
  std::vector<double> nearest(points.size(), kInfinity), cumulative(points.size());
  while (centres.size() < count) {
    for (std::size_t k = 0; k < points.size(); ++k) {
      nearest[k] = std::min(nearest[k], squared_distance(points[k], centres.back()));
    }
    std::partial_sum(nearest.begin(), nearest.end(), cumulative.begin());
    const auto drawn = std::upper_bound(cumulative.begin(), cumulative.end(),
                                        random.uniform() * cumulative.back());
    if (drawn == cumulative.end()) break;
    centres.push_back(points[drawn - cumulative.begin()]);
  }
  return centres;
}

}  // namespace

Labels cluster(const std::vector<Point>& points, std::size_t clusters, std::uint64_t seed,
               const Limits& limits) {
  if (points.empty()) return {};
  std::vector<Point> centres = seed_centres(points, clusters, Random(seed));
  const double distances = static_cast<double>(points.size()) * static_cast<double>(centres.size());
  Labels labels(points.size(), 0), before;
  for (int iteration = 0; iteration < kMaxIterations && labels != before; ++iteration) {
    if (iteration * distances > kMaxDistances) break;
    limits.enforce();
    before = labels;
    std::vector<Point> sums(centres.size(), Point{0, 0, 0});
    std::vector<double> counts(centres.size(), 0);
    for (std::size_t k = 0; k < points.size(); ++k) {
      double least = kInfinity;
      for (std::uint32_t centre = 0; centre < centres.size(); ++centre) {
        const double distance = squared_distance(points[k], centres[centre]);
        if (distance < least) labels[k] = centre;
        least = std::min(least, distance);
      }
      Point& sum = sums[labels[k]];
      sum = {sum.x + points[k].x, sum.y + points[k].y, sum.z + points[k].z};
      ++counts[labels[k]];
    }
    for (std::size_t c = 0; c < centres.size(); ++c) {
      if (counts[c] > 0)
        centres[c] = {sums[c].x / counts[c], sums[c].y / counts[c], sums[c].z / counts[c]};
    }
  }
  renumber(labels);
  return labels;
}

Labels kmeans_partition(const Groups& groups, std::optional<std::uint64_t> blocks,
                        std::uint64_t seed) {
  if (blocks) return cluster(groups.points(), *blocks, seed, groups.limits);
  Labels best;
  double best_modularity = -kInfinity;
  for (const std::size_t clusters : {2, 3, 4, 5, 6, 8, 11, 16, 23, 32}) {
    Labels labels = cluster(groups.points(), clusters, seed, groups.limits);
    const double reached = modularity(groups.incidence(), labels);
    if (reached <= best_modularity) continue;
    best = std::move(labels);
    best_modularity = reached;
  }
  return best;
}

}  // namespace bdd
