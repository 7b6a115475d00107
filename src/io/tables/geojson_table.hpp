#pragma once

#include <string>
#include <string_view>

namespace bdd {

bool is_geojson(std::string_view text);

// CSV with a line for each point feature: its properties, and `lat,lon` or, under a projected
// `crs`, `x,y`.
std::string geojson_as_table(const std::string& path, std::string_view text);

}  // namespace bdd
