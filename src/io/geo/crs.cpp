#include "src/io/geo/crs.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "bdd/error.hpp"
#include "src/base/text.hpp"
#include "src/io/geo/gis.hpp"
#include "src/io/messages.hpp"
#include "src/model/numbers.hpp"

namespace bdd {
namespace {

bool is_in_degrees(const Place& place) {
  return longitude_fault(place.x) == nullptr && latitude_fault(place.y) == nullptr;
}

std::vector<Place> corners_of(const std::vector<Outline>& outlines) {
  std::vector<Place> corners;
  for (const Outline& outline : outlines) {
    for (const Ring& ring : outline) corners.insert(corners.end(), ring.begin(), ring.end());
  }
  return corners;
}

void convert_outlines(std::vector<Outline>& outlines, const std::string& from,
                      const std::string& to) {
  std::vector<Place> corners = corners_of(outlines);
  gis_backend()->convert(from, to, corners);
  auto next = corners.begin();
  for (Outline& outline : outlines) {
    bool lost = false;
    for (Ring& ring : outline) {
      for (Place& corner : ring) lost |= !std::isfinite((corner = *next++).x);
    }
    if (lost) outline.clear();
  }
}

void move_to(PlacedSites& side, const std::string& crs) {
  std::vector<Place>& places = side.sites.places;
  const std::vector<Place> before = places;
  const bool to_degrees = crs == kDegrees;
  if (!side.crs.empty()) {
    gis_backend()->convert(side.crs, crs, places);
    convert_outlines(side.sites.outlines, side.crs, crs);
  }
  for (std::size_t site = 0; site < places.size(); ++site) {
    if (to_degrees ? is_in_degrees(places[site]) : std::isfinite(places[site].x)) continue;
    throw InputError(fmt::format("{}: the place {}, {} of '{}' lies outside its coordinate system",
                                 side.path, before[site].x, before[site].y, side.sites.id(site)));
  }
  side.crs = to_degrees ? "" : crs;
  side.geometry = to_degrees ? Geometry::spherical : Geometry::planar;
}

// By how much a step on the map differs from the ground, at worst over a sample of the sites.
double distortion_of(const PlacedSites& side, const CrsFacts& facts) {
  constexpr double kStep = 1000, kMetresInADegree = 111'195;
  const std::vector<Place>& places = side.sites.places;
  const double step = kStep / facts.metres_per_unit;
  std::vector<Place> probes;
  for (std::size_t site = 0; site < places.size(); site += 1 + places.size() / 20) {
    const auto [x, y] = places[site];
    probes.insert(probes.end(), {{x, y}, {x + step, y}, {x, y}, {x, y + step}});
  }
  gis_backend()->convert(side.crs, kDegrees, probes);
  std::vector<double> errors{0};
  for (std::size_t k = 0; k < probes.size(); k += 2) {
    const Place &from = probes[k], &to = probes[k + 1];
    const double ground = kMetresInADegree * std::hypot(std::remainder(to.x - from.x, 360) *
                                                            std::cos(from.y * M_PI / 180),
                                                        to.y - from.y);
    if (ground > 0) errors.push_back(std::abs(kStep / ground - 1));
  }
  // A few far islands do not condemn a national grid.
  std::sort(errors.begin(), errors.end());
  return errors[errors.size() * 4 / 5];
}

class Aligner {
 public:
  Aligner(PlacedSites& demand, PlacedSites& supply, const std::string& units,
          const TextFormat& format)
      : demand_(demand), supply_(supply), units_(units), format_(format) {}

  void run() {
    for (PlacedSites* side : {&demand_, &supply_}) {
      if (side->crs.empty() || !can_describe(*side)) continue;
      if (facts_of(*side).geographic) move_to(*side, kDegrees);
    }
    settle_undeclared(demand_, supply_);
    settle_undeclared(supply_, demand_);
    if (demand_.geometry != supply_.geometry) {
      PlacedSites& projected = demand_.geometry == Geometry::planar ? demand_ : supply_;
      if (projected.crs.empty()) {
        throw InputError(
            fmt::format("of {} and {}, one has lat,lon and the other x,y; --{}-crs names the "
                        "system of x,y, as in EPSG:3067",
                        demand_.path, supply_.path, &projected == &demand_ ? "demand" : "supply"));
      }
      note(format_, fmt::format("{}: converted from {} to degrees, so distances are in {}",
                                projected.path, facts_of(projected).name, units_));
      return move_to(projected, kDegrees);
    }
    if (demand_.geometry == Geometry::planar) align_projected();
  }

 private:
  static bool can_describe(const PlacedSites& side) {
    return gis_backend() != nullptr && gis_backend()->describe(side.crs);
  }

  static std::string why_unknown(const PlacedSites& side) {
    return fmt::format(
        "{}: the coordinate system '{}' cannot be looked up; {}", side.path, shortened(side.crs),
        gis_backend() == nullptr
            ? gis_advice()
            : "PROJ does not know it, and --demand-crs or --supply-crs names another");
  }

  static CrsFacts facts_of(const PlacedSites& side) {
    if (const auto facts =
            gis_backend() != nullptr ? gis_backend()->describe(side.crs) : std::nullopt)
      return *facts;
    throw InputError(why_unknown(side));
  }

  // Coordinates of no declared system are the other table's, unless they are plainly degrees.
  void settle_undeclared(PlacedSites& side, const PlacedSites& other) const {
    if (side.geometry != Geometry::planar || !side.crs.empty()) return;
    const std::vector<Place>& places = side.sites.places;
    const bool on_earth = other.geometry == Geometry::spherical || !other.crs.empty() ||
                          side.from_gis || other.from_gis;
    if (on_earth && !side.said_planar && look_like_degrees(places) &&
        std::all_of(places.begin(), places.end(), is_in_degrees)) {
      note(format_,
           side.path +
               ": no coordinate system is declared, and x,y are taken as longitude and latitude");
      move_to(side, kDegrees);
    } else if (!other.crs.empty()) {
      note(format_, fmt::format("{}: x,y are taken to be in the coordinate system of {}", side.path,
                                other.path));
      side.crs = other.crs;
    }
  }

  void align_projected() {
    // Continental equal-area maps stay within this, and Web Mercator does only in the tropics.
    constexpr double kMaxDistortion = 0.03;
    if (demand_.crs.empty()) return warn_of_degrees();
    if (demand_.crs == supply_.crs && !can_describe(demand_)) {
      return warn(format_, why_unknown(demand_) + ". Its coordinates are taken as they are");
    }
    const CrsFacts facts = facts_of(demand_), of_supply = facts_of(supply_);
    const double distortion = distortion_of(demand_, facts);
    if (facts.web_mercator || distortion > kMaxDistortion) {
      warn(format_, fmt::format("{}: distances in {}{} are {:.0f}% off the ground here, so places "
                                "are converted to degrees, and the radius and all costs are in {}",
                                demand_.path, facts.web_mercator ? "Web Mercator, " : "",
                                facts.name, std::max(1.0, 100 * distortion), units_));
      move_to(demand_, kDegrees);
      return move_to(supply_, kDegrees);
    }
    const std::vector<Place> before = supply_.sites.places;
    if (!gis_backend()->are_same(demand_.crs, supply_.crs)) move_to(supply_, demand_.crs);
    // One system goes by many names, and then nothing moves.
    const auto stays = [](const Place& a, const Place& b) {
      return std::hypot(a.x - b.x, a.y - b.y) < 0.01;
    };
    if (!std::equal(before.begin(), before.end(), supply_.sites.places.begin(), stays)) {
      warn(format_,
           fmt::format("{}: converted from {} to {} of {}, so the radius and all costs are in its "
                       "unit, the {}",
                       supply_.path, of_supply.name, facts.name, demand_.path, facts.unit));
    }
    note(format_, fmt::format("places are in {}, whose unit is the {}", facts.name, facts.unit));
  }

  void warn_of_degrees() const {
    std::vector<Place> both = demand_.sites.places;
    both.insert(both.end(), supply_.sites.places.begin(), supply_.sites.places.end());
    if (demand_.said_planar || supply_.said_planar || !look_like_degrees(both)) return;
    warn(format_,
         fmt::format(
             "{} and {}: x,y look like degrees, but are taken as planar, so the radius and the "
             "costs are in degrees. If they are, give "
             "lon=X,lat=Y in --demand-columns and --supply-columns; x=X,y=Y says that they are not",
             demand_.path, supply_.path));
  }

  PlacedSites &demand_, &supply_;
  const std::string& units_;
  const TextFormat& format_;
};

}  // namespace

bool is_plain_degrees(const std::string& crs) {
  const std::string name = lower_case(crs), code = name.substr(name.find_last_of(":/") + 1);
  return code == "crs84" || (name.find("epsg") != std::string::npos &&
                             (code == "4326" || code == "4269" || code == "4258"));
}

bool is_geographic(const std::string& crs) {
  if (is_plain_degrees(crs)) return true;
  return gis_backend() != nullptr && gis_backend()->describe(crs).value_or(CrsFacts()).geographic;
}

bool look_like_degrees(const std::vector<Place>& places) {
  const auto either_way = [](const Place& p) {
    return is_in_degrees(p) || is_in_degrees({p.y, p.x});
  };
  const auto is_whole = [](const Place& p) {
    return p.x == std::floor(p.x) && p.y == std::floor(p.y);
  };
  if (!std::all_of(places.begin(), places.end(), either_way) ||
      std::all_of(places.begin(), places.end(), is_whole))
    return false;
  // Of the box around all but the outer tenths, which may be far islands.
  Place width, distance;
  for (double Place::*axis : {&Place::x, &Place::y}) {
    std::vector<double> values;
    values.reserve(places.size());
    for (const Place& place : places) values.push_back(place.*axis);
    std::sort(values.begin(), values.end());
    const double low = values[values.size() / 10],
                 high = values[values.size() - 1 - values.size() / 10];
    width.*axis = high - low;
    distance.*axis = std::max({low, -high, 0.0});
  }
  return std::hypot(distance.x, distance.y) > std::max(3.0, std::hypot(width.x, width.y));
}

void outlines_to_degrees(std::vector<Outline>& outlines, const std::string& crs) {
  if (!crs.empty() && !is_plain_degrees(crs)) {
    if (gis_backend() != nullptr && gis_backend()->describe(crs))
      return convert_outlines(outlines, crs, kDegrees);
    return outlines.clear();
  }
  const std::vector<Place> corners = corners_of(outlines);
  if (!std::all_of(corners.begin(), corners.end(), is_in_degrees)) outlines.clear();
}

bool move_to_degrees(PlacedSites& sites) {
  if (sites.crs.empty() || gis_backend() == nullptr || !gis_backend()->describe(sites.crs))
    return false;
  move_to(sites, kDegrees);
  return true;
}

void bring_together(PlacedSites& demand, PlacedSites& supply, const std::string& units,
                    const TextFormat& format) {
  Aligner(demand, supply, units, format).run();
}

}  // namespace bdd
