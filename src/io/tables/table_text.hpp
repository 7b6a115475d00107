// Whatever its format, a table reaches the one reader as delimited text.
#pragma once

#include <functional>
#include <string>
#include <vector>

#include "bdd/io.hpp"
#include "src/io/geo/shape.hpp"
#include "src/io/input_file.hpp"

namespace bdd {

// The header of the column that a GeoJSON feature's own id, or a data frame's index, goes into.
constexpr const char* kOwnIdHeader = "(own id)";

struct TableText {
  enum class Origin {
    text,
    sheet,     // Its lines are the rows of a workbook.
    features,  // A header, and a line for each.
  };

  std::string path;  // For messages, with the layer or sheet if the file has several.
  Bytes text;
  Origin origin = Origin::text;
  std::string crs{};            // As the file declares it, if it does.
  std::vector<Shape> shapes{};  // By feature.

  // Those worth trying.
  std::string_view delimiters() const { return origin == Origin::text ? ",;\t|" : ","; }
};

// Reads a text table, GeoJSON, OSRM's JSON, a workbook or a GIS file. Of several sheets or layers
// it takes the one that `path` names after a colon, or else the only one for which `try_on` throws
// no InputError.
TableText open_table(const std::string& path, const TextFormat& format,
                     const std::function<void(const TableText&)>& try_on, int threads = 1);

}  // namespace bdd
