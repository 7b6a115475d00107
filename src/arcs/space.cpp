#include "src/arcs/space.hpp"

#include <algorithm>

#include "src/base/parallel.hpp"

namespace bdd {
namespace {

struct Range {
  std::size_t begin, end;
};

// Returns the cut.
std::size_t split(PlacedSite* sites, Range range, const CutAt& cut_at) {
  const std::size_t cut = cut_at(range.begin, range.end);
  if (cut == range.begin) return cut;
  Box box;
  // A sample shows the longest side.
  const std::size_t stride = 1 + (range.end - range.begin) / 64;
  for (std::size_t at = range.begin; at < range.end; at += stride) box.include(sites[at].point);
  double Point::*axis = box.longest_side();
  std::nth_element(
      sites + range.begin, sites + cut, sites + range.end,
      [axis](const PlacedSite& a, const PlacedSite& b) { return a.point.*axis < b.point.*axis; });
  return cut;
}

void split_all(PlacedSite* sites, Range range, const CutAt& cut_at) {
  const std::size_t cut = split(sites, range, cut_at);
  if (cut == range.begin) return;
  split_all(sites, {range.begin, cut}, cut_at);
  split_all(sites, {cut, range.end}, cut_at);
}

}  // namespace

void arrange_in_space(std::vector<PlacedSite>& sites, const CutAt& cut_at, int threads) {
  constexpr std::size_t kSitesInATask = 4096;
  for (std::vector<Range> level{{0, sites.size()}}; !level.empty();) {
    std::vector<Range> parts(2 * level.size(), Range{0, 0});
    parallel_for(level.size(), threads, [&](std::size_t k, int) {
      const Range range = level[k];
      if (range.end - range.begin <= kSitesInATask) return split_all(sites.data(), range, cut_at);
      const std::size_t cut = split(sites.data(), range, cut_at);
      if (cut == range.begin) return;
      parts[2 * k] = {range.begin, cut};
      parts[2 * k + 1] = {cut, range.end};
    });
    level.clear();
    std::copy_if(parts.begin(), parts.end(), std::back_inserter(level),
                 [](const Range& part) { return part.begin < part.end; });
  }
}

}  // namespace bdd
