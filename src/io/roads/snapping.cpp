#include "src/io/roads/snapping.hpp"

#include <algorithm>
#include <cmath>

#include "src/arcs/arc_source.hpp"
#include "src/base/parallel.hpp"
#include "src/model/options.hpp"

namespace bdd {
namespace {

constexpr double kRadiansInADegree = M_PI / 180;

double eastwards(const Place& from, const Place& to) { return std::remainder(to.x - from.x, 360); }

Place between(const Place& a, const Place& b, double part) {
  return {a.x + part * eastwards(a, b), a.y + part * (b.y - a.y)};
}

// A street's segments are short enough for the plane that touches the Earth at the place.
Snap project(const Place& place, const Streets& streets, std::size_t segment) {
  const Place &a = streets.places[streets.way_nodes[segment]],
              &b = streets.places[streets.way_nodes[segment + 1]];
  const double narrowing = std::cos(place.y * kRadiansInADegree);
  const Place along{eastwards(a, b) * narrowing, b.y - a.y},
      aside{eastwards(a, place) * narrowing, place.y - a.y};
  const double length = along.x * along.x + along.y * along.y;
  const double part =
      length > 0 ? std::clamp((along.x * aside.x + along.y * aside.y) / length, 0.0, 1.0) : 0;
  return {segment, part, kilometres_between(place, between(a, b, part))};
}

}  // namespace

double kilometres_between(const Place& a, const Place& b) {
  constexpr double kEarthDiameter = 2 * 3958.8 * 1.609344;
  const double north = std::sin((b.y - a.y) * kRadiansInADegree / 2),
               east = std::sin((b.x - a.x) * kRadiansInADegree / 2);
  const double haversine = north * north + std::cos(a.y * kRadiansInADegree) *
                                               std::cos(b.y * kRadiansInADegree) * east * east;
  return kEarthDiameter * std::asin(std::sqrt(std::min(haversine, 1.0)));
}

// Marks along the segments stand in for them as suppliers, so that pricing finds the near ones.
std::vector<Snap> snap(const std::vector<Place>& places, const Streets& streets,
                       const std::vector<std::size_t>& segments, int threads) {
  constexpr double kSpacing = 0.1, kMostMarks = 1000;
  constexpr int kMostNearby = 512;
  TransportProblem marks;
  marks.geometry = Geometry::spherical;
  marks.kilometres = true;
  marks.demand.places = places;
  marks.demand.amounts.resize(places.size());
  std::vector<std::size_t> segment_of_mark;
  for (const std::size_t segment : segments) {
    const Place &a = streets.places[streets.way_nodes[segment]],
                &b = streets.places[streets.way_nodes[segment + 1]];
    const auto count =
        static_cast<int>(std::min(kilometres_between(a, b) / kSpacing + 1, kMostMarks));
    for (int k = 0; k < count; ++k) marks.supply.places.push_back(between(a, b, (k + 0.5) / count));
    segment_of_mark.resize(marks.supply.places.size(), segment);
  }
  marks.supply.amounts.resize(segment_of_mark.size());
  const auto arcs = arcs_of(marks, threads);
  const cpu::Pricer pricer = arcs->pricer(choose_kernels("auto"), marks.supply.amounts);

  std::vector<Snap> snaps(places.size());
  parallel_chunks(places.size(), threads, [&](const Chunk& chunk) {
    std::vector<Candidate> nearby(kMostNearby);
    for (auto site = static_cast<std::uint32_t>(chunk.begin); site < chunk.end; ++site) {
      pricer.cheapest(site, kInfinity, 1, nearby.data());
      Snap& best = snaps[site] =
          project(places[site], streets, segment_of_mark[nearby[0].supplier]);
      const int found =
          pricer.cheapest(site, best.kilometres + 0.51 * kSpacing, kMostNearby, nearby.data());
      for (int k = 0; k < found; ++k) {
        const Snap other = project(places[site], streets, segment_of_mark[nearby[k].supplier]);
        if (other.kilometres < best.kilometres) best = other;
      }
    }
  });
  return snaps;
}

}  // namespace bdd
