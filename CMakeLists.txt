cmake_minimum_required(VERSION 3.25)
project(bdd VERSION 0.2.0 LANGUAGES CXX)

option(BDD_TESTS "Build the tests and the benchmark's peer (needs GoogleTest and LEMON)" OFF)
option(BDD_PYTHON "Build the Python module (needs pybind11)" OFF)
option(BDD_CUDA "Build the CUDA backend if nvcc is found" ON)
option(BDD_CUDA_ALL_CARDS "Compile for every generation from sm_75 on, instead of this machine's" OFF)
option(BDD_GDAL "Build the module for workbooks and GIS files if GDAL is found" ON)
option(BDD_MPI "Build bdd-gpu-mpi (needs MPI)" OFF)
option(BDD_UNITY "Compile each folder as one file, which is several times quicker" ON)
option(BDD_WERROR "Treat compiler warnings as errors" OFF)
option(BDD_SANITIZE "Build with AddressSanitizer and UndefinedBehaviorSanitizer" OFF)
option(BDD_RACE "Build the concurrent solves with ThreadSanitizer (needs Clang)" OFF)
option(BDD_FUZZ "Build the fuzzer (needs Clang)" OFF)

if(NOT CMAKE_BUILD_TYPE)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "Build type" FORCE)
endif()
set(CMAKE_CXX_FLAGS_CHECKED "-O1 -g1")  # For the sanitizers: quick to build and to run.
set(CMAKE_CXX_STANDARD 17)
set(CMAKE_CXX_STANDARD_REQUIRED ON)
set(CMAKE_CXX_EXTENSIONS OFF)
set(CMAKE_POSITION_INDEPENDENT_CODE ON)
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
set(CMAKE_RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})

include(cmake/dependencies.cmake)
include(cmake/unity.cmake)
add_compile_definitions(BDD_VERSION="${PROJECT_VERSION}")

if(BDD_CUDA)
  include(cmake/cuda.cmake)
endif()

# What the project's own code is compiled with. Without fused multiply-adds, every instruction set
# rounds alike.
add_library(bdd_internal INTERFACE)
target_include_directories(bdd_internal INTERFACE ${PROJECT_SOURCE_DIR} include)
target_include_directories(bdd_internal SYSTEM INTERFACE ${HIGHWAY_INCLUDE_DIR} ${XXHASH_INCLUDE_DIR}
  ${OSMIUM_INCLUDE_DIR})
target_compile_options(bdd_internal INTERFACE "$<$<COMPILE_LANGUAGE:CXX>:-Wall;-Wextra;-Wpedantic;\
-ffp-contract=off;-fno-math-errno;-fno-trapping-math;-fno-semantic-interposition;\
$<$<BOOL:${BDD_WERROR}>:-Werror>>")
target_link_libraries(bdd_internal INTERFACE
  OpenMP::OpenMP_CXX fmt::fmt FastFloat::fast_float nlohmann_json::nlohmann_json)
if(BDD_SANITIZE)
  set(sanitizers -fsanitize=address,undefined,float-cast-overflow -fno-sanitize-recover=all)
  if(NOT BDD_FUZZ)
    # These test every use of a pointer, which nearly doubles the build. AddressSanitizer finds
    # most of the same faults, and the fuzzer keeps them.
    list(APPEND sanitizers -fno-sanitize=null,alignment,vptr,object-size,pointer-overflow)
  endif()
  # Under the sanitizers GCC takes an empty std::optional for unset. The plain build still warns.
  target_compile_options(bdd_internal INTERFACE ${sanitizers}
    $<$<CXX_COMPILER_ID:GNU>:-Wno-maybe-uninitialized>)
  target_compile_definitions(bdd_internal INTERFACE BDD_ASSERTIONS _GLIBCXX_ASSERTIONS)
  target_link_options(bdd_internal INTERFACE ${sanitizers})
endif()

if(BDD_RACE)
  target_compile_options(bdd_internal INTERFACE -fsanitize=thread)
  target_link_options(bdd_internal INTERFACE -fsanitize=thread)
endif()
if(BDD_FUZZ)
  target_compile_options(bdd_internal INTERFACE -fsanitize=fuzzer-no-link)
endif()

# Each file's text becomes a variable named after it, for the headers that hold them.
foreach(path data/georgia_profile.csv data/california_profile.csv
    src/report/report.css src/report/layers.js src/report/map.js)
  cmake_path(GET path FILENAME name)
  string(MAKE_C_IDENTIFIER ${name} name)
  file(READ ${path} ${name})
  set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${path})
endforeach()
foreach(header built_in_profiles.hpp report_assets.hpp)
  configure_file(cmake/${header}.in generated/${header} @ONLY)
endforeach()

file(GLOB_RECURSE library_sources CONFIGURE_DEPENDS kernels/*.cpp src/*.cpp)
list(FILTER library_sources EXCLUDE REGEX "/src/(cli|mpi|io/geo/gdal|lp/finish/clp)/[^/]*$")
add_library(bdd STATIC ${library_sources})
bdd_unite_by_folder(bdd)
# libosmium is all headers, and slow to compile.
set_source_files_properties(src/io/roads/osm_extract.cpp PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)
add_library(bdd::bdd ALIAS bdd)
target_compile_features(bdd PUBLIC cxx_std_17)
target_include_directories(bdd
  PUBLIC $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/include> $<INSTALL_INTERFACE:include>
  PRIVATE ${PROJECT_BINARY_DIR}/generated)
target_link_libraries(bdd PRIVATE
  $<BUILD_INTERFACE:bdd_internal> OpenMP::OpenMP_CXX fmt::fmt ZLIB::ZLIB BZip2::BZip2
  ${CMAKE_DL_LIBS})
# So that a user's program finds the modules, wherever they are installed.
target_link_options(bdd INTERFACE $<INSTALL_INTERFACE:LINKER:-rpath,$<INSTALL_PREFIX>/lib/bdd-gpu>)
set_source_files_properties(kernels/gpu_loader.cpp PROPERTIES COMPILE_DEFINITIONS
  BDD_HAS_CUDA=$<BOOL:${has_cuda}>)
set_source_files_properties(kernels/cpu/simd.cpp PROPERTIES COMPILE_DEFINITIONS
  "HWY_DISABLED_TARGETS=(HWY_SSSE3|HWY_SSE4|HWY_AVX3_DL)")

file(GLOB cli_sources CONFIGURE_DEPENDS src/cli/*.cpp)
list(FILTER cli_sources EXCLUDE REGEX "/main.cpp$")
add_library(bdd_cli OBJECT ${cli_sources})
bdd_unite_by_folder(bdd_cli)
# The commands only call the library. Without any optimisation, their parser takes 4 ms to start.
target_compile_options(bdd_cli PRIVATE -O1)
target_link_libraries(bdd_cli PUBLIC bdd bdd_internal PRIVATE CLI11::CLI11)
add_executable(bdd-gpu src/cli/main.cpp)
target_link_libraries(bdd-gpu PRIVATE bdd_cli)
if(BDD_MPI)
  set(MPI_CXX_SKIP_MPICXX ON)
  find_package(MPI REQUIRED COMPONENTS CXX)
  add_executable(bdd-gpu-mpi src/mpi/main.cpp)
  target_link_libraries(bdd-gpu-mpi PRIVATE bdd_cli MPI::MPI_CXX)
  install(TARGETS bdd-gpu-mpi RUNTIME DESTINATION bin COMPONENT mpi EXCLUDE_FROM_ALL)
endif()

file(GLOB_RECURSE cuda_sources CONFIGURE_DEPENDS kernels/cuda/*.cu)
# The only file with Thrust in it stays apart, for flags of its own.
set(thrust_source ${PROJECT_SOURCE_DIR}/kernels/cuda/primitives.cu)
list(REMOVE_ITEM cuda_sources ${thrust_source})
bdd_unite_cuda(cuda_sources)
list(APPEND cuda_sources ${thrust_source})
if(has_cuda)
  add_subdirectory(kernels/cuda)
endif()

add_subdirectory(src/lp/finish/clp)

if(BDD_GDAL)
  find_package(GDAL 3.4)
endif()
if(BDD_GDAL AND GDAL_FOUND)
  add_subdirectory(src/io/geo/gdal)
endif()

if(BDD_PYTHON)
  add_subdirectory(python)
endif()
include(cmake/packaging.cmake)

if(BDD_FUZZ)
  add_executable(bdd-fuzz tests/fuzz/main.cpp tests/fuzz/targets.cpp)
  target_link_libraries(bdd-fuzz PRIVATE bdd bdd_internal -fsanitize=fuzzer)
endif()
if(BDD_RACE)
  find_package(GTest REQUIRED)
  add_executable(bdd-race tests/api/concurrent_test.cpp)
  target_link_libraries(bdd-race PRIVATE bdd bdd_internal GTest::gtest_main)
endif()
if(BDD_TESTS)
  enable_testing()
  add_subdirectory(bench)
  add_subdirectory(tests)
endif()
