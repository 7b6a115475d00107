#include "src/partition/bisection.hpp"

#include <algorithm>
#include <utility>

#include "src/arcs/space.hpp"
#include "src/base/memory.hpp"

namespace bdd {
namespace {

// Sites this close in the list share most of the tree nodes that pricing visits.
constexpr std::size_t kNeighbourhood = 32;

// Adds the ends of so many blocks, which share the sites up to `end`.
void add_block_ends(std::uint64_t end, std::uint64_t blocks, std::vector<std::uint32_t>& starts) {
  if (blocks == 1) return starts.push_back(static_cast<std::uint32_t>(end));
  const std::uint64_t begin = starts.back(), left = blocks / 2;
  add_block_ends(begin + (end - begin) * left / blocks, left, starts);
  add_block_ends(end, blocks - left, starts);
}

// Breadth-first search within one connected part.
class HopCounter {
 public:
  explicit HopCounter(const Incidence& incidence)
      : incidence_(incidence),
        groups_of_row_(incidence.transposed()),
        group_seen_(incidence.groups(), 0),
        row_seen_(incidence.row_count, 0) {}

  bool was_reached(std::uint32_t group) const { return group_seen_[group] != 0; }

  // Writes each reached group's hops into one axis of its point. Returns them, nearest first.
  const std::vector<std::uint32_t>& count(std::uint32_t from, std::vector<Point>& points,
                                          double Point::*axis) {
    group_seen_[from] = ++search_;
    points[from].*axis = 0;
    reached_.assign(1, from);
    for (std::size_t next = 0; next < reached_.size(); ++next) {
      const double hops = points[reached_[next]].*axis + 1;
      for (const std::uint32_t row : incidence_.of(reached_[next])) {
        if (std::exchange(row_seen_[row], search_) == search_) continue;
        for (const std::uint32_t group : groups_of_row_.of(row)) {
          if (std::exchange(group_seen_[group], search_) == search_) continue;
          points[group].*axis = hops;
          reached_.push_back(group);
        }
      }
    }
    return reached_;
  }

 private:
  const Incidence& incidence_;
  Incidence groups_of_row_;
  std::vector<std::uint32_t> group_seen_, row_seen_, reached_;
  std::uint32_t search_ = 0;
};

}  // namespace

BlockList bisect(const std::vector<Point>& points, const std::vector<std::uint32_t>& sites,
                 std::size_t blocks, int threads, bool order_within) {
  BlockList list;
  if (sites.empty()) return list;
  add_block_ends(sites.size(), std::clamp<std::size_t>(blocks, 1, sites.size()), list.starts);
  std::vector<PlacedSite> placed;
  reserve_in_huge_pages(placed, sites.size());
  for (const std::uint32_t site : sites) placed.push_back({points[site], site});
  // Between blocks while there are several, and then in the middle.
  const auto cut_at = [&](std::size_t begin, std::size_t end) -> std::size_t {
    const auto first = std::upper_bound(list.starts.begin(), list.starts.end(), begin);
    if (*first < end)
      return first[(std::lower_bound(first, list.starts.end(), end) - first - 1) / 2];
    return !order_within || end - begin <= kNeighbourhood ? begin : begin + (end - begin) / 2;
  };
  arrange_in_space(placed, cut_at, threads);
  list.sites.reserve(placed.size());
  for (const PlacedSite& each : placed) list.sites.push_back(each.site);
  return list;
}

Labels labels_of(const BlockList& list) {
  Labels labels(list.sites.size());
  for (std::uint32_t block = 0; block < list.count(); ++block) {
    for (auto at = list.starts[block]; at < list.starts[block + 1]; ++at)
      labels[list.sites[at]] = block;
  }
  return labels;
}

std::vector<Point> embed(const Incidence& incidence) {
  std::vector<Point> points(incidence.groups());
  HopCounter hops(incidence);
  double offset = 0;  // Parts that share no row lie side by side.
  for (std::uint32_t seed = 0; seed < incidence.groups(); ++seed) {
    if (hops.was_reached(seed)) continue;
    const std::uint32_t first = hops.count(seed, points, &Point::x).back();
    const std::uint32_t second = hops.count(first, points, &Point::x).back();
    const auto& part = hops.count(second, points, &Point::y);
    const std::uint32_t third = *std::max_element(part.begin(), part.end(), [&](auto a, auto b) {
      return std::min(points[a].x, points[a].y) < std::min(points[b].x, points[b].y);
    });
    const double width = points[second].x;
    for (const std::uint32_t group : hops.count(third, points, &Point::z)) {
      points[group].x += offset;
    }
    offset += 2 * width + 1;
  }
  return points;
}

}  // namespace bdd
