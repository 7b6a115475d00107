#include <cpl_conv.h>
#include <gdal.h>
#include <ogr_api.h>
#include <ogr_spatialref.h>

#include <charconv>
#include <cmath>
#include <cstring>
#include <filesystem>
#include <memory>

#include "bdd/error.hpp"
#include "src/io/geo/gis.hpp"

namespace bdd {
namespace {

// While it lives, GDAL prints nothing on this thread, and its first error is kept.
class ErrorTrap {
 public:
  ErrorTrap() { CPLPushErrorHandlerEx(keep, this); }
  ErrorTrap(const ErrorTrap&) = delete;
  ErrorTrap& operator=(const ErrorTrap&) = delete;
  ~ErrorTrap() { CPLPopErrorHandler(); }

  std::string first;

 private:
  static void keep(CPLErr level, CPLErrorNum /*number*/, const char* message) {
    std::string& first = static_cast<ErrorTrap*>(CPLGetErrorHandlerUserData())->first;
    if (level >= CE_Failure && first.empty()) first = message;
  }
};

// Our own reader finds the header and judges the numbers, so every cell must come as it is.
class PlainCells {
 public:
  PlainCells() { set("DISABLE", "STRING"); }
  PlainCells(const PlainCells&) = delete;
  PlainCells& operator=(const PlainCells&) = delete;
  ~PlainCells() { set(nullptr, nullptr); }

 private:
  static void set(const char* headers, const char* types) {
    for (const std::string driver : {"OGR_XLSX", "OGR_XLS", "OGR_ODS"}) {
      CPLSetThreadLocalConfigOption((driver + "_HEADERS").c_str(), headers);
      CPLSetThreadLocalConfigOption((driver + "_FIELD_TYPES").c_str(), types);
    }
  }
};

template <auto kRelease>
struct Releaser {
  void operator()(void* handle) const { kRelease(handle); }
};
using Dataset = std::unique_ptr<void, Releaser<GDALClose>>;
using Feature = std::unique_ptr<void, Releaser<OGR_F_Destroy>>;
using OwnGeometry = std::unique_ptr<void, Releaser<OGR_G_DestroyGeometry>>;

// None of these drivers follows a link to another file or host.
Dataset open_dataset(const std::string& path) {
  const char* drivers[] = {"XLSX",           "XLS",        "ODS",         "GPKG",
                           "ESRI Shapefile", "FlatGeobuf", "OpenFileGDB", nullptr};
  const std::filesystem::path file = std::filesystem::absolute(path);
  const std::string name = (file.extension() == ".zip" ? "/vsizip/" : "") + file.string();
  return Dataset(
      GDALOpenEx(name.c_str(), GDAL_OF_VECTOR | GDAL_OF_READONLY, drivers, nullptr, nullptr));
}

void add_to_drawing(OGRGeometryH geometry, Drawing& drawing) {
  const OGRwkbGeometryType type = wkbFlatten(OGR_G_GetGeometryType(geometry));
  if (type == wkbPoint && OGR_G_IsEmpty(geometry) == 0)
    drawing.points.push_back({OGR_G_GetX(geometry, 0), OGR_G_GetY(geometry, 0)});
  for (int k = 0; k < OGR_G_GetGeometryCount(geometry); ++k) {
    OGRGeometryH part = OGR_G_GetGeometryRef(geometry, k);
    if (type != wkbPolygon) {
      add_to_drawing(part, drawing);
      continue;
    }
    Ring ring(OGR_G_GetPointCount(part));
    if (!ring.empty())
      OGR_G_GetPoints(part, &ring[0].x, sizeof(Place), &ring[0].y, sizeof(Place), nullptr, 0);
    drawing.parts.push_back({std::move(ring), k > 0});
  }
}

Drawing drawing_of(OGRGeometryH geometry) {
  Drawing drawing;
  if (geometry == nullptr) return drawing;
  const OwnGeometry straight(OGR_G_HasCurveGeometry(geometry, 0) != 0
                                 ? OGR_G_GetLinearGeometry(geometry, 0, nullptr)
                                 : nullptr);
  if (straight) geometry = straight.get();
  drawing.type = OGR_G_GetGeometryName(geometry);
  add_to_drawing(geometry, drawing);
  return drawing;
}

// GDAL's own text of a real number is rounded to the field's width.
std::vector<std::string> values_of(OGRFeatureH feature) {
  std::vector<std::string> values(OGR_F_GetFieldCount(feature));
  for (int k = 0; k < static_cast<int>(values.size()); ++k) {
    if (OGR_F_IsFieldSetAndNotNull(feature, k) == 0) continue;
    if (OGR_Fld_GetType(OGR_F_GetFieldDefnRef(feature, k)) != OFTReal) {
      values[k] = OGR_F_GetFieldAsString(feature, k);
      continue;
    }
    const double value = OGR_F_GetFieldAsDouble(feature, k);
    char digits[32];
    const auto form = value == std::floor(value) && std::abs(value) < 1e18
                          ? std::chars_format::fixed
                          : std::chars_format::general;
    values[k].assign(digits, std::to_chars(digits, digits + sizeof digits, value, form).ptr);
  }
  return values;
}

std::string crs_of(OGRLayerH layer) {
  OGRSpatialReferenceH system = OGR_L_GetSpatialRef(layer);
  // A GeoPackage has two entries that stand for none.
  if (system == nullptr ||
      (OSRGetName(system) != nullptr && std::strncmp(OSRGetName(system), "Undefined", 9) == 0))
    return "";
  char* text = nullptr;
  const char* options[] = {"FORMAT=WKT2", nullptr};
  OSRExportToWktEx(system, &text, options);
  const std::unique_ptr<void, Releaser<VSIFree>> owner(text);
  return text != nullptr ? text : "";
}

void read_layer(OGRLayerH layer, bool is_sheet, LayerSink& sink) {
  OGRFeatureDefnH definition = OGR_L_GetLayerDefn(layer);
  std::vector<std::string> fields(OGR_FD_GetFieldCount(definition));
  for (int k = 0; k < static_cast<int>(fields.size()); ++k)
    fields[k] = OGR_Fld_GetNameRef(OGR_FD_GetFieldDefn(definition, k));
  // A GeoPackage keeps its key apart from the other fields.
  const std::string key = is_sheet ? "" : OGR_L_GetFIDColumn(layer);
  const bool has_key = !key.empty() && OGR_FD_GetFieldIndex(definition, key.c_str()) < 0;
  if (has_key) fields.push_back(key);
  is_sheet ? sink.begin_sheet(OGR_L_GetName(layer))
           : sink.begin_layer(OGR_L_GetName(layer), crs_of(layer), fields);
  while (const Feature feature{OGR_L_GetNextFeature(layer)}) {
    std::vector<std::string> values = values_of(feature.get());
    if (has_key) values.push_back(std::to_string(OGR_F_GetFID(feature.get())));
    is_sheet ? sink.add_row(OGR_F_GetFID(feature.get()), values)
             : sink.add_feature(values, drawing_of(OGR_F_GetGeometryRef(feature.get())));
  }
}

// A name from a file may not make GDAL open another file or a URL.
std::optional<OGRSpatialReference> system_named(const std::string& crs) {
  OGRSpatialReference system;
  if (system.SetFromUserInput(
          crs.c_str(), OGRSpatialReference::SET_FROM_USER_INPUT_LIMITATIONS_get()) != OGRERR_NONE)
    return std::nullopt;
  if (system.IsCompound() != 0) system.StripVertical();
  system.SetAxisMappingStrategy(OAMS_TRADITIONAL_GIS_ORDER);
  return system;
}

class Gdal final : public GisBackend {
 public:
  Gdal() {
    const ErrorTrap errors;
    GDALAllRegister();
  }

  void read(const std::string& path, const std::string& layer, LayerSink& sink) override {
    const ErrorTrap errors;
    const PlainCells plain;
    const Dataset dataset = open_dataset(path);
    if (!dataset) {
      throw InputError(path + ": " +
                       (errors.first.empty()
                            ? "this is no workbook, shapefile or GeoPackage that GDAL can open by "
                              "that name; unpack an archive, or save the table as CSV"
                            : errors.first));
    }
    const std::string driver = GDALGetDriverShortName(GDALGetDatasetDriver(dataset.get()));
    std::string names;
    bool found = false;
    for (int k = 0; k < GDALDatasetGetLayerCount(dataset.get()); ++k) {
      OGRLayerH each = GDALDatasetGetLayer(dataset.get(), k);
      names += (k == 0 ? "" : ", ") + std::string(OGR_L_GetName(each));
      if (!layer.empty() && layer != OGR_L_GetName(each)) continue;
      found = true;
      read_layer(each, driver == "XLSX" || driver == "XLS" || driver == "ODS", sink);
    }
    if (!errors.first.empty()) throw InputError(path + ": " + errors.first);
    if (!found)
      throw InputError(path + (layer.empty() ? ": the file is empty"
                                             : ": there is no '" + layer + "' among " + names));
  }

  std::optional<CrsFacts> describe(const std::string& crs) override {
    const ErrorTrap errors;
    const auto system = system_named(crs);
    if (!system || (system->IsGeographic() == 0 && system->IsProjected() == 0)) return std::nullopt;
    CrsFacts facts;
    facts.name = system->GetName() != nullptr ? system->GetName() : "an unnamed system";
    const char *authority = system->GetAuthorityName(nullptr),
               *code = system->GetAuthorityCode(nullptr);
    if (authority != nullptr && code != nullptr)
      facts.name += std::string(" (") + authority + ":" + code + ")";
    const char* unit = "";
    facts.metres_per_unit = system->GetLinearUnits(&unit);
    facts.unit = unit;
    facts.geographic = system->IsGeographic() != 0;
    facts.web_mercator = are_same(crs, "EPSG:3857") || are_same(crs, "EPSG:900913");
    return facts;
  }

  bool are_same(const std::string& crs, const std::string& other) override {
    const ErrorTrap errors;
    const auto first = system_named(crs), second = system_named(other);
    const char* options[] = {"IGNORE_DATA_AXIS_TO_SRS_AXIS_MAPPING=YES", nullptr};
    return first && second && first->IsSame(&*second, options) != 0;
  }

  void convert(const std::string& from, const std::string& to,
               std::vector<Place>& places) override {
    const ErrorTrap errors;
    const auto source = system_named(from), target = system_named(to);
    const std::unique_ptr<OGRCoordinateTransformation> conversion(
        source && target ? OGRCreateCoordinateTransformation(&*source, &*target) : nullptr);
    if (!conversion)
      throw InputError("PROJ cannot convert between the two coordinate systems: " + errors.first);
    for (Place& place : places) {
      if (conversion->Transform(1, &place.x, &place.y) == 0) place = {HUGE_VAL, HUGE_VAL};
    }
  }
};

}  // namespace
}  // namespace bdd

extern "C" void* bdd_gis_backend(const char* version) {
  static bdd::Gdal backend;
  return std::strcmp(version, BDD_VERSION) == 0 ? static_cast<bdd::GisBackend*>(&backend) : nullptr;
}
