// GDAL and PROJ as the readers see them. They are a module, so only a file that needs them pays for
// their start. All calls throw InputError.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "src/io/geo/shape.hpp"

namespace bdd {

// Takes the layers of a file, or the sheets of a workbook, in turn.
class LayerSink {
 public:
  virtual ~LayerSink() = default;

  // `crs` is empty if the layer declares none.
  virtual void begin_layer(const std::string& name, const std::string& crs,
                           const std::vector<std::string>& fields) = 0;
  virtual void add_feature(const std::vector<std::string>& values, Drawing drawing) = 0;
  virtual void begin_sheet(const std::string& name) = 0;
  // Rows count from 1, and empty ones may be left out.
  virtual void add_row(std::int64_t number, const std::vector<std::string>& cells) = 0;
};

struct CrsFacts {
  std::string name;  // With its code, if it has one.
  std::string unit;
  double metres_per_unit = 1;
  bool geographic = false, web_mercator = false;
};

// A coordinate reference system is named by a code such as EPSG:3067, a URN, or its well-known
// text.
class GisBackend {
 public:
  virtual ~GisBackend() = default;

  // An empty `layer` stands for all.
  virtual void read(const std::string& path, const std::string& layer, LayerSink& sink) = 0;
  // Empty unless it is a geographic or projected system that PROJ knows.
  virtual std::optional<CrsFacts> describe(const std::string& crs) = 0;
  virtual bool are_same(const std::string& crs, const std::string& other) = 0;
  // East comes first, whatever the system's own order. A place that cannot be converted is
  // infinite.
  virtual void convert(const std::string& from, const std::string& to,
                       std::vector<Place>& places) = 0;
};

// Null if it cannot be loaded; `gis_advice` then says why, and what to install.
GisBackend* gis_backend();
std::string gis_advice();

}  // namespace bdd

// The one entry point of the module. It returns the GisBackend, or null for another version.
extern "C" void* bdd_gis_backend(const char* version);
