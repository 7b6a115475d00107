// Brings places into one coordinate system in which distance is ground distance.
#pragma once

#include <string>

#include "bdd/io.hpp"

namespace bdd {

constexpr const char* kDegrees = "OGC:CRS84";

// The usual names of longitude and latitude, for which PROJ is not needed.
bool is_plain_degrees(const std::string& crs);
bool is_geographic(const std::string& crs);

// One table's sites, and what their coordinates mean.
struct PlacedSites {
  std::string path;
  Sites sites;
  Geometry geometry = Geometry::none;
  std::string crs{};         // Of planar places, if it is known.
  bool said_planar = false;  // The user named the columns x and y.
  // The places are geometries, whose file might have declared their system.
  bool from_gis = false;
};

// Small numbers with decimals, in a cloud that lies well away from the origin.
bool look_like_degrees(const std::vector<Place>& places);

// For outlines in `crs` beside places in degrees. They are dropped if that cannot be done.
void outlines_to_degrees(std::vector<Outline>& outlines, const std::string& crs);

// Leaves both in degrees, or both in the demand's projected system. `units` is for the messages.
void bring_together(PlacedSites& demand, PlacedSites& supply, const std::string& units,
                    const TextFormat& format);

// For places that were brought together in a projected system. Returns false if that is not known.
bool move_to_degrees(PlacedSites& sites);

}  // namespace bdd
