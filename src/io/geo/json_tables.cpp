#include "src/io/geo/json_tables.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <set>
#include <utility>

#include "bdd/error.hpp"
#include "src/base/memory.hpp"
#include "src/base/parse.hpp"
#include "src/base/text.hpp"
#include "src/io/geo/crs.hpp"
#include "src/io/json.hpp"
#include "src/io/tables/table_text.hpp"

namespace bdd {
namespace {

const Json& member(const Json& object, const std::string& key) {
  static const Json kAbsent;
  const auto found = object.find(key);
  return found == object.end() ? kAbsent : *found;
}

std::string field_of(const Json& value) {
  if (value.is_number_float()) return fmt::format("{}", value.get<double>());
  if (value.is_string()) return value.get<std::string>();
  return value.is_structured() || value.is_null() ? "" : value.dump();
}

Place place_of(const Json& position) {
  const auto number = [&](std::size_t k) {
    return position.is_array() && k < position.size()
               ? parse_double(field_of(position[k])).value_or(NAN)
               : NAN;
  };
  const bool plain = position.is_array() && position.size() >= 2 && position[0].is_number() &&
                     position[1].is_number();
  return plain ? Place{position[0].get<double>(), position[1].get<double>()}
               : Place{number(0), number(1)};
}

Drawing drawing_from(const Json& geometry) {
  Drawing drawing{upper_case(field_of(member(geometry, "type"))), {}, {}};
  const Json& coordinates = member(geometry, "coordinates");
  if (!coordinates.is_array() || coordinates.empty()) return drawing;
  const auto add_polygon = [&](const Json& rings) {
    bool is_hole = false;
    for (const Json& ring : rings) {
      drawing.parts.push_back({{}, std::exchange(is_hole, true)});
      for (const Json& corner : ring) drawing.parts.back().ring.push_back(place_of(corner));
    }
  };
  if (drawing.type == "POINT") drawing.points.push_back(place_of(coordinates));
  if (drawing.type == "POLYGON") add_polygon(coordinates);
  for (const Json& part : coordinates) {
    if (drawing.type == "MULTIPOINT") drawing.points.push_back(place_of(part));
    if (drawing.type == "MULTIPOLYGON") add_polygon(part);
  }
  return drawing;
}

std::string declared_crs(const Json& collection) {
  const Json& properties = member(member(collection, "crs"), "properties");
  const std::string name = field_of(member(properties, "name")),
                    code = field_of(member(properties, "code"));
  return !name.empty() ? name : !code.empty() ? "EPSG:" + code : kDegrees;
}

void read_features(const std::string& path, const Json& collection, LayerSink& sink) {
  const Json& features = member(collection, "features");
  std::set<std::string> names;
  for (const Json& feature : features) {
    const Json& properties = member(feature, "properties");
    if (!properties.is_object()) continue;
    for (const auto& property : properties.items()) names.insert(property.key());
  }
  require_memory(static_cast<double>(names.size()) * static_cast<double>(features.size()),
                 path + ": reading it");
  std::vector<std::string> fields(names.begin(), names.end());
  const bool own_ids = !features.empty() && !member(features[0], "id").is_null();
  if (own_ids) fields.emplace_back(kOwnIdHeader);
  sink.begin_layer("features", declared_crs(collection), fields);
  for (const Json& feature : features) {
    fields.clear();
    for (const std::string& name : names)
      fields.push_back(field_of(member(member(feature, "properties"), name)));
    if (own_ids) fields.push_back(field_of(member(feature, "id")));
    sink.add_feature(fields, drawing_from(member(feature, "geometry")));
  }
}

void read_osrm_matrix(const char* name, const Json& rows, LayerSink& sink) {
  sink.begin_sheet(name);
  std::int64_t number = 0;
  for (const Json& row : rows) {
    std::vector<std::string> cells;
    for (const Json& cost : row) cells.push_back(cost.is_null() ? "null" : field_of(cost));
    sink.add_row(++number, cells);
  }
}

// The parser itself takes any depth, but copies of its values recurse.
void refuse_deep_nesting(const std::string& path, std::string_view text) {
  constexpr int kMaxDepth = 200;
  bool in_string = false;
  for (std::ptrdiff_t at = 0, depth = 0; at < static_cast<std::ptrdiff_t>(text.size()); ++at) {
    const char c = text[at];
    if (c == '"') in_string = !in_string;
    if (c == '\\') ++at;
    if (in_string) continue;
    depth += c == '[' || c == '{' ? 1 : c == ']' || c == '}' ? -1 : 0;
    if (depth > kMaxDepth)
      throw InputError(fmt::format("{}: the JSON is nested over {} deep", path, kMaxDepth));
  }
}

}  // namespace

bool is_json(std::string_view text) { return trimmed(text).substr(0, 1) == "{"; }

void read_json_tables(const std::string& path, std::string_view text, LayerSink& sink) {
  require_memory(20.0 * static_cast<double>(text.size()), path + ": reading it");
  refuse_deep_nesting(path, text);
  Json whole;
  try {
    whole = Json::parse(text);
  } catch (const Json::exception& error) {
    throw InputError(path + ": " + shortened(error.what()));
  }
  if (member(whole, "features").is_array()) return read_features(path, whole, sink);
  bool found = false;
  for (const char* name : {"durations", "distances"}) {
    if (!member(whole, name).is_array()) continue;
    read_osrm_matrix(name, member(whole, name), sink);
    found = true;
  }
  if (!found)
    throw InputError(path +
                     ": this is JSON, but no GeoJSON FeatureCollection and no table from OSRM");
}

}  // namespace bdd
