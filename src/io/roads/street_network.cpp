#include "src/io/roads/street_network.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <numeric>
#include <tuple>

#include "src/base/portable.hpp"
#include "src/io/messages.hpp"
#include "src/io/roads/snapping.hpp"
#include "src/io/tables/table_reader.hpp"

namespace bdd {
namespace {

void add_links(RoadNetwork& network, const StreetUse& use, std::uint32_t from, std::uint32_t to,
               double minutes) {
  if (use.forwards) network.links.push_back({from, to, minutes});
  if (use.backwards) network.links.push_back({to, from, minutes});
}

// Those of the parts in which every node reaches every other, and that are no mere scraps.
std::vector<std::size_t> segments_to_join(const Streets& streets) {
  constexpr std::uint32_t kNodesOfALargePart = 1000;
  RoadNetwork all{static_cast<std::uint32_t>(streets.places.size()), {}, {}, {}};
  for (const Streets::Way& way : streets.ways) {
    for (std::size_t at = way.first; at + 1 < way.end; ++at)
      add_links(all, way.use, streets.way_nodes[at], streets.way_nodes[at + 1], 0);
  }
  const std::vector<std::uint32_t> parts = strong_components(all);
  std::vector<std::uint32_t> sizes(parts.size(), 0);
  for (const std::uint32_t part : parts) ++sizes[part];
  const std::uint32_t large =
      std::min(kNodesOfALargePart, *std::max_element(sizes.begin(), sizes.end()) / 2 + 1);
  std::vector<std::size_t> segments;
  for (const Streets::Way& way : streets.ways) {
    for (std::size_t at = way.first; way.use.can_be_joined && at + 1 < way.end; ++at) {
      const std::uint32_t part = parts[streets.way_nodes[at]];
      if (part == parts[streets.way_nodes[at + 1]] && sizes[part] >= large) segments.push_back(at);
    }
  }
  return segments;
}

// Its nodes are the snaps, by their number, and then the junctions. Bends are left out.
RoadNetwork between_junctions(const Streets& streets, const std::vector<Snap>& snaps) {
  constexpr std::uint32_t kBend = UINT32_MAX;
  RoadNetwork network{static_cast<std::uint32_t>(snaps.size()), {}, {}, {}};
  std::vector<std::uint32_t> numbers(streets.places.size(), kBend);
  std::vector<bool> seen(numbers.size(), false);
  for (const Streets::Way& way : streets.ways) {
    for (std::size_t at = way.first; at < way.end; ++at) {
      const std::uint32_t node = streets.way_nodes[at];
      if ((seen[node] || at == way.first || at + 1 == way.end) && numbers[node] == kBend)
        numbers[node] = network.nodes++;
      seen[node] = true;
    }
  }
  std::vector<std::uint32_t> order(snaps.size());
  std::iota(order.begin(), order.end(), 0);
  std::sort(order.begin(), order.end(), [&](std::uint32_t a, std::uint32_t b) {
    return std::tuple(snaps[a].segment, snaps[a].part, a) <
           std::tuple(snaps[b].segment, snaps[b].part, b);
  });
  auto next = order.begin();
  for (const Streets::Way& way : streets.ways) {
    std::uint32_t last = numbers[streets.way_nodes[way.first]];
    double minutes = 0;
    // Two nodes at one spot are joined both ways, even on a one-way street.
    const auto arrive_at = [&](std::uint32_t node) {
      add_links(network, minutes > 0 ? way.use : StreetUse{0, true, true, true}, last, node,
                minutes);
      last = node;
      minutes = 0;
    };
    for (std::size_t at = way.first; at + 1 < way.end; ++at) {
      const std::uint32_t from = streets.way_nodes[at], to = streets.way_nodes[at + 1];
      const double whole = 60 * kilometres_between(streets.places[from], streets.places[to]) /
                           way.use.kilometres_an_hour;
      double done = 0;
      for (; next != order.end() && snaps[*next].segment == at; ++next) {
        minutes += whole * (snaps[*next].part - done);
        done = snaps[*next].part;
        arrive_at(*next);
      }
      minutes += whole * (1 - done);
      if (numbers[to] != kBend) arrive_at(numbers[to]);
    }
  }
  return network;
}

class Joiner {
 public:
  Joiner(const Streets& streets, Travel travel, const TableFiles& files)
      : travel_(travel), files_(files) {
    for (const std::uint32_t node : streets.way_nodes) {
      const Place& place = streets.places[node];
      low_ = {std::min(low_.x, place.x), std::min(low_.y, place.y)};
      high_ = {std::max(high_.x, place.x), std::max(high_.y, place.y)};
    }
  }

  // The side's snaps start at `first`.
  std::vector<RoadNetwork::Access> join(const PlacedSites& side, const std::vector<Snap>& snaps,
                                        std::uint32_t first) const {
    constexpr double kLongSnap = 0.5, kFarOutside = 2;
    std::vector<RoadNetwork::Access> joined;
    InvalidRows outside;
    std::size_t long_snaps = 0;
    std::pair<double, std::uint32_t> longest{0, 0};
    for (std::uint32_t site = 0; site < side.sites.size(); ++site) {
      const double kilometres = snaps[first + site].kilometres;
      const Place place{std::remainder(side.sites.places[site].x, 360), side.sites.places[site].y};
      joined.push_back({first + site, 60 * kilometres / access_speed(travel_)});
      if (kilometres > kFarOutside &&
          (place.x < low_.x || place.x > high_.x || place.y < low_.y || place.y > high_.y)) {
        outside.add(
            fmt::format("{}: '{}', at latitude {:.4f} and longitude {:.4f}, lies {:.1f} km from "
                        "the roads of {}, which span latitudes {:.2f} to {:.2f} "
                        "and longitudes {:.2f} to {:.2f}",
                        side.path, side.sites.id(site), place.y, place.x, kilometres, files_.roads,
                        low_.y, high_.y, low_.x, high_.x));
        joined.back().cost = kInfinity;
      } else if (kilometres > kLongSnap) {
        ++long_snaps;
        longest = std::max(longest, {kilometres, site});
      }
    }
    if (outside.count > 0 && outside.count == joined.size())
      throw InputError(outside.first + "; so do all its sites");
    if (outside.count > 0 && !files_.skip_invalid)
      throw InputError(
          fmt::format("{}; {} of its sites are outside the extract, and --skip-invalid leaves them "
                      "without routes",
                      outside.first, outside.count));
    if (outside.count > 0)
      warn(files_.format,
           fmt::format("{}; {} of its sites are outside the extract, and have no routes",
                       outside.first, outside.count));
    if (long_snaps > 0)
      warn(files_.format, fmt::format("{}: {} of {} sites are over {} m from a usable road, and go "
                                      "there in a straight line; '{}' is the farthest, at {:.0f} m",
                                      side.path, long_snaps, joined.size(), 1000 * kLongSnap,
                                      side.sites.id(longest.second), 1000 * longest.first));
    return joined;
  }

 private:
  Travel travel_;
  const TableFiles& files_;
  Place low_{kInfinity, kInfinity}, high_{-kInfinity, -kInfinity};
};

}  // namespace

RoadNetwork street_network(const Streets& streets, Travel travel, const PlacedSites& demand,
                           const PlacedSites& supply, const TableFiles& files) {
  const std::vector<std::size_t> segments = segments_to_join(streets);
  if (segments.empty())
    throw InputError(files.roads + ": no road of the extract can be both reached and left");
  std::vector<Place> places = demand.sites.places;
  places.insert(places.end(), supply.sites.places.begin(), supply.sites.places.end());
  const std::vector<Snap> snaps = snap(places, streets, segments, files.threads);
  RoadNetwork network = between_junctions(streets, snaps);
  const Joiner joiner(streets, travel, files);
  network.demand = joiner.join(demand, snaps, 0);
  network.supply = joiner.join(supply, snaps, static_cast<std::uint32_t>(demand.sites.size()));
  return network;
}

}  // namespace bdd
