execute_process(COMMAND ${Python_EXECUTABLE} -m pybind11 --cmakedir
  OUTPUT_VARIABLE pybind11_ROOT OUTPUT_STRIP_TRAILING_WHITESPACE)
find_package(pybind11 CONFIG REQUIRED HINTS ${pybind11_ROOT})

pybind11_add_module(_core MODULE NO_EXTRAS core.cpp)
target_link_libraries(_core PRIVATE bdd bdd_internal)
target_compile_options(_core PRIVATE -O1)
install(TARGETS _core LIBRARY DESTINATION . COMPONENT python EXCLUDE_FROM_ALL)

# The package as the tests import it, from the build folder.
set(package ${CMAKE_CURRENT_BINARY_DIR}/bdd_gpu)
set_target_properties(_core PROPERTIES LIBRARY_OUTPUT_DIRECTORY ${package})
file(MAKE_DIRECTORY ${package}/lib/bdd-gpu)
foreach(name libbdd-cuda.so libbdd-gis.so libbdd-simplex.so)
  file(CREATE_LINK ${PROJECT_BINARY_DIR}/${name} ${package}/lib/bdd-gpu/${name} SYMBOLIC)
endforeach()
file(GLOB modules CONFIGURE_DEPENDS bdd_gpu/*.py)
foreach(module ${modules})
  configure_file(${module} ${package}/ COPYONLY)
endforeach()
