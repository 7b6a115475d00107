#pragma once

#include <string>
#include <string_view>

#include "src/io/geo/gis.hpp"

namespace bdd {

bool is_json(std::string_view text);

// A GeoJSON FeatureCollection is one layer. An answer of OSRM's table service has the sheets
// `durations` and `distances`.
void read_json_tables(const std::string& path, std::string_view text, LayerSink& sink);

}  // namespace bdd
