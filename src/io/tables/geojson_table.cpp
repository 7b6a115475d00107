#include "src/io/tables/geojson_table.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <nlohmann/json.hpp>
#include <set>

#include "bdd/error.hpp"
#include "src/base/memory.hpp"
#include "src/base/text.hpp"

namespace bdd {
namespace {

using nlohmann::json;

const json& member(const json& object, const char* key) {
  static const json kAbsent;
  const auto found = object.find(key);
  return found == object.end() ? kAbsent : *found;
}

std::string field_of(const json& value) {
  if (value.is_number_float()) return fmt::format("{}", value.get<double>());
  if (!value.is_string()) return value.is_structured() || value.is_null() ? "" : value.dump();
  std::string quoted = "\"";
  for (const char c : value.get_ref<const std::string&>()) {
    quoted += c == '\n' || c == '\r' ? ' ' : c;  // A feature must stay on one line.
    if (c == '"') quoted += c;
  }
  return quoted + '"';
}

bool is_projected(const json& collection) {
  const json& name = member(member(member(collection, "crs"), "properties"), "name");
  if (!name.is_string()) return false;
  const auto names = [&](const char* code) {
    return name.get<std::string>().find(code) != std::string::npos;
  };
  return !(names("CRS84") || names(":4326") || names(":4269") || names(":4258"));
}

// The geometry gives the place, whatever the properties say.
std::set<std::string> property_names(const json& features) {
  std::set<std::string> names;
  for (const json& feature : features) {
    const json& properties = member(feature, "properties");
    if (!properties.is_object()) continue;
    for (const auto& property : properties.items()) {
      const std::string name = lower_case(property.key());
      if (name != "lat" && name != "lon" && name != "x" && name != "y")
        names.insert(property.key());
    }
  }
  return names;
}

}  // namespace

bool is_geojson(std::string_view text) { return trimmed(text).substr(0, 1) == "{"; }

std::string geojson_as_table(const std::string& path, std::string_view text) {
  require_memory(20.0 * static_cast<double>(text.size()), path + ": reading it");
  json collection;
  try {
    collection = json::parse(text);
  } catch (const json::exception& error) {
    throw InputError(path + ": " + shortened(error.what()));
  }
  const json& features = member(collection, "features");
  if (!features.is_array())
    throw InputError(path + ": this is JSON, but no GeoJSON FeatureCollection");

  const auto names = property_names(features);
  require_memory(static_cast<double>(names.size()) * static_cast<double>(features.size()),
                 path + ": reading it");
  const auto is_id = [](const auto& name) {
    const std::string lower = lower_case(name);
    return lower == "id" || lower.substr(0, 5) == "geoid";
  };
  const bool own_ids = !features.empty() && !member(features[0], "id").is_null() &&
                       std::none_of(names.begin(), names.end(), is_id);
  // The first column keeps a feature with no values from passing for an empty line.
  std::string table =
      fmt::format("#,{}{}", is_projected(collection) ? "x,y" : "lon,lat", own_ids ? ",id" : "");
  for (const std::string& name : names) table += "," + field_of(name);
  std::size_t number = 0;
  for (const json& feature : features) {
    const json& geometry = member(feature, "geometry");
    const json& place = member(geometry, "coordinates");
    const bool point = member(geometry, "type") == "Point" && place.is_array() && place.size() >= 2;
    table += fmt::format("\n{},{},{}", ++number, point ? field_of(place[0]) : "",
                         point ? field_of(place[1]) : "");
    if (!point && !geometry.is_null()) {
      throw InputError(
          fmt::format("{}: feature {}: the geometry is not a Point; use centroids", path, number));
    }
    if (own_ids) table += "," + field_of(member(feature, "id"));
    for (const std::string& name : names)
      table += "," + field_of(member(member(feature, "properties"), name.c_str()));
  }
  return table;
}

}  // namespace bdd
