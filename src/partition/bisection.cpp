#include "src/partition/bisection.hpp"

#include <algorithm>
#include <utility>

#include "src/model/site_tree.hpp"

namespace bdd {
namespace {

// Sites this close in the list share most of the tree nodes that pricing visits.
constexpr std::ptrdiff_t kNeighbourhood = 32;

void order_in_space(PlacedSite* begin, PlacedSite* end) {
  if (end - begin <= kNeighbourhood) return;
  PlacedSite* middle = begin + (end - begin) / 2;
  split_in_space(begin, middle, end);
  order_in_space(begin, middle);
  order_in_space(middle, end);
}

void cut(PlacedSite* begin, PlacedSite* end, std::ptrdiff_t blocks, BlockList& list) {
  if (blocks == 1) {
    order_in_space(begin, end);
    for (const PlacedSite* at = begin; at != end; ++at) list.sites.push_back(at->site);
    list.starts.push_back(static_cast<std::uint32_t>(list.sites.size()));
    return;
  }
  const std::ptrdiff_t left = blocks / 2;
  PlacedSite* middle = begin + (end - begin) * left / blocks;
  split_in_space(begin, middle, end);
  cut(begin, middle, left, list);
  cut(middle, end, blocks - left, list);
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
                 std::size_t blocks) {
  std::vector<PlacedSite> placed;
  placed.reserve(sites.size());
  for (const std::uint32_t site : sites) placed.push_back({points[site], site});
  BlockList list;
  if (!sites.empty()) {
    cut(placed.data(), placed.data() + placed.size(),
        static_cast<std::ptrdiff_t>(std::clamp<std::size_t>(blocks, 1, sites.size())), list);
  }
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
