#pragma once

#include <nlohmann/json.hpp>
#include <optional>
#include <string>

#include "bdd/error.hpp"
#include "src/io/encoding.hpp"

namespace bdd {

using Json = nlohmann::ordered_json;

template <class T>
Json or_null(const std::optional<T>& value) {
  return value ? Json(*value) : Json();
}

inline Json text_or_null(const std::string& text) { return text.empty() ? Json() : Json(text); }

// Empty if the key is absent or null.
inline std::optional<double> number_at(const Json& object, const char* key) {
  const auto found = object.find(key);
  if (found == object.end() || found->is_null()) return std::nullopt;
  return found->get<double>();
}

// Bytes that are not UTF-8, which a program may put in an id, are replaced.
inline std::string to_text(const Json& json, int indent = 2) {
  return json.dump(indent, ' ', false, Json::error_handler_t::replace) + "\n";
}
inline std::string to_line(const Json& json) { return to_text(json, -1); }

// Calls read(object) on the file, which must have been written in this `version` or an older one.
template <class Read>
void read_json_file(const std::string& path, int version, const Read& read) {
  const Bytes text = read_text(path, {});
  try {
    const Json json = Json::parse(text.view);
    if (json.value("format_version", 1) > version) {
      throw InputError(path + ": the format version is newer than this program; upgrade bdd-gpu");
    }
    read(json);
  } catch (const Json::exception& error) {
    throw InputError(path + ": " + error.what());
  }
}

}  // namespace bdd
