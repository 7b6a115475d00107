#include "src/base/module.hpp"
#include "src/io/geo/gis.hpp"

namespace bdd {
namespace {

struct LoadedGis {
  std::string failure;
  GisBackend* backend =
      static_cast<GisBackend*>(load_module("libbdd-gis.so", "bdd_gis_backend", failure));
};

const LoadedGis& loaded_gis() {
  static const LoadedGis kLoaded;
  return kLoaded;
}

}  // namespace

GisBackend* gis_backend() { return loaded_gis().backend; }

std::string gis_advice() {
  return "that needs GDAL: install it (on Debian, apt install libgdal-dev), and build bdd-gpu "
         "again if it was built without (" +
         loaded_gis().failure + ")";
}

}  // namespace bdd
