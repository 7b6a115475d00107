# A module that the readers load only for a workbook, a GIS file or a coordinate system.
add_library(bdd-gis MODULE backend.cpp)
set_target_properties(bdd-gis PROPERTIES LIBRARY_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
target_compile_options(bdd-gis PRIVATE -O1)
target_link_libraries(bdd-gis PRIVATE bdd_internal GDAL::GDAL)
target_link_options(bdd-gis PRIVATE LINKER:--as-needed)
add_dependencies(bdd-gpu bdd-gis)
install(TARGETS bdd-gis LIBRARY DESTINATION lib/bdd-gpu COMPONENT program)
