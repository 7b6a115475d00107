#pragma once

#include "src/arcs/routing.hpp"
#include "src/io/geo/crs.hpp"
#include "src/io/roads/osm_extract.hpp"

namespace bdd {

// The streets as links in minutes, with each site joined to the nearest point of a street in a
// large connected part. The sites' places are in degrees.
RoadNetwork street_network(const Streets& streets, Travel travel, const PlacedSites& demand,
                           const PlacedSites& supply, const TableFiles& files);

}  // namespace bdd
