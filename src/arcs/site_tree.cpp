#include "src/arcs/site_tree.hpp"

#include <algorithm>
#include <cmath>

#include "src/arcs/space.hpp"
#include "src/base/memory.hpp"
#include "src/base/parallel.hpp"

namespace bdd {
namespace {

constexpr Point kFarAway{kInfinity, kInfinity, kInfinity};

double earth_radius(const TransportProblem& problem) {
  return 3958.8 * (problem.kilometres ? 1.609344 : 1);
}

void put(PointGroup& group, std::size_t entry, const Point& point) {
  group.x[entry] = point.x;
  group.y[entry] = point.y;
  group.z[entry] = point.z;
}

Point get(const PointGroup& group, std::size_t entry) {
  return {group.x[entry], group.y[entry], group.z[entry]};
}

PointGroup far_group() {
  PointGroup group{};
  for (int entry = 0; entry < kFanOut; ++entry) put(group, entry, kFarAway);
  return group;
}

// Only at multiples of a subtree's size, so that every subtree is compact.
std::size_t cut_between_subtrees(std::size_t begin, std::size_t end) {
  const std::size_t count = end - begin;
  std::size_t subtree = kFanOut;
  while (subtree * kFanOut < count) subtree *= kFanOut;
  return begin + divide_up(count, subtree) / 2 * subtree;
}

Point point_of(const Place& place, const TransportProblem& problem) {
  if (problem.geometry == Geometry::planar) return {place.x, place.y, 0};
  const double longitude = place.x * (M_PI / 180), latitude = place.y * (M_PI / 180);
  const double ring = earth_radius(problem) * std::cos(latitude);
  return {ring * std::cos(longitude), ring * std::sin(longitude),
          earth_radius(problem) * std::sin(latitude)};
}

}  // namespace

std::vector<Point> points_of(const std::vector<Place>& places, const TransportProblem& problem,
                             int threads) {
  std::vector<Point> points;
  reserve_in_huge_pages(points, places.size());
  points.resize(places.size());
  parallel_chunks(places.size(), threads, [&](const Chunk& chunk) {
    for (std::size_t k = chunk.begin; k < chunk.end; ++k) points[k] = point_of(places[k], problem);
  });
  return points;
}

SiteTree::SiteTree(const TransportProblem& problem, int threads)
    : demand_points_(points_of(problem.demand.places, problem, threads)) {
  std::vector<PlacedSite> suppliers;
  suppliers.reserve(problem.supply.size());
  for (const Point& point : points_of(problem.supply.places, problem, threads)) {
    suppliers.push_back({point, static_cast<std::uint32_t>(suppliers.size())});
  }
  arrange_in_space(suppliers, cut_between_subtrees, threads);

  points_.assign(std::max<std::size_t>(1, divide_up<std::size_t>(suppliers.size(), kFanOut)),
                 far_group());
  supplier_at_.assign(points_.size() * kFanOut, 0);
  entry_of_supplier_.resize(suppliers.size());
  for (std::uint32_t entry = 0; entry < suppliers.size(); ++entry) {
    entry_of_supplier_[suppliers[entry].site] = entry;
    put(points_[entry / kFanOut], entry % kFanOut, suppliers[entry].point);
    supplier_at_[entry] = suppliers[entry].site;
  }
  build_boxes(suppliers.size());
  view_.demand_points = demand_points_.data();
  view_.supplier_at = supplier_at_.data();
  view_.entry_of_supplier = entry_of_supplier_.data();
  view_.points = points_.data();
  view_.boxes = boxes_.data();
  view_.curvature = problem.geometry == Geometry::spherical ? 0.5 / earth_radius(problem) : 0;
}

void SiteTree::build_boxes(std::size_t suppliers) {
  std::vector<Box> below(suppliers);
  for (std::size_t entry = 0; entry < suppliers; ++entry) {
    below[entry].include(get(points_[entry / kFanOut], entry % kFanOut));
  }
  view_.levels = 1;
  view_.first_group[1] = static_cast<std::uint32_t>(points_.size());
  while (below.size() > kFanOut) {
    std::vector<Box> level(divide_up<std::size_t>(below.size(), kFanOut));
    for (std::size_t entry = 0; entry < below.size(); ++entry) {
      level[entry / kFanOut].include(below[entry].low);
      level[entry / kFanOut].include(below[entry].high);
    }
    for (std::size_t entry = 0; entry < level.size(); ++entry) {
      if (entry % kFanOut == 0) boxes_.push_back({far_group(), far_group()});
      put(boxes_.back().low, entry % kFanOut, level[entry].low);
      put(boxes_.back().high, entry % kFanOut, level[entry].high);
    }
    view_.first_group[++view_.levels] = static_cast<std::uint32_t>(points_.size() + boxes_.size());
    below = std::move(level);
  }
}

}  // namespace bdd
