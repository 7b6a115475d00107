find_package(GTest REQUIRED)
find_package(Eigen3 REQUIRED)
find_package(Boost REQUIRED COMPONENTS context)
# Debian's Thrust, since the CUDA Toolkit's includes the real runtime even on its host system.
find_path(HOST_THRUST_DIR thrust/sort.h HINTS /usr/include REQUIRED)
file(MAKE_DIRECTORY ${CMAKE_CURRENT_BINARY_DIR}/host_thrust)
file(CREATE_LINK ${HOST_THRUST_DIR}/thrust ${CMAKE_CURRENT_BINARY_DIR}/host_thrust/thrust SYMBOLIC)
include(GoogleTest)

# The backend's own sources, built by the host compiler against the stand-in for CUDA.
file(GLOB emulator_sources CONFIGURE_DEPENDS emulator/*.cpp)
set_source_files_properties(${cuda_sources} PROPERTIES LANGUAGE CXX)
add_library(emulated_backend OBJECT ${cuda_sources} ${emulator_sources})
target_include_directories(emulated_backend SYSTEM BEFORE PUBLIC emulator/include)
target_include_directories(emulated_backend SYSTEM PRIVATE ${CMAKE_CURRENT_BINARY_DIR}/host_thrust)
target_compile_definitions(emulated_backend PRIVATE THRUST_DEVICE_SYSTEM=THRUST_DEVICE_SYSTEM_CPP)
target_compile_options(emulated_backend PUBLIC -UNDEBUG)
target_link_libraries(emulated_backend PUBLIC bdd_internal Boost::context)

add_executable(bdd-gpu-emulated ../src/cli/main.cpp)
target_link_libraries(bdd-gpu-emulated PRIVATE emulated_backend bdd_cli)
if(BDD_MPI)
  add_executable(bdd-gpu-mpi-emulated ../src/mpi/main.cpp)
  target_link_libraries(bdd-gpu-mpi-emulated PRIVATE emulated_backend bdd_cli MPI::MPI_CXX)
endif()

# The time goes into the library, so the tests themselves are compiled for a quick build.
function(add_test_objects name)
  file(GLOB sources CONFIGURE_DEPENDS ${ARGN})
  add_library(${name} OBJECT ${sources})
  bdd_unite_by_folder(${name})
  target_compile_definitions(${name} PRIVATE
    BDD_SOURCE_DIR="${PROJECT_SOURCE_DIR}" BDD_BINARY_DIR="${PROJECT_BINARY_DIR}")
  target_compile_options(${name} PRIVATE -O0)
  target_link_libraries(${name} PUBLIC bdd bdd_internal lemon_peer ZLIB::ZLIB BZip2::BZip2
    GTest::gmock_main)
endfunction()

add_test_objects(test_support support/*.cpp)
add_test_objects(host_tests base/*.cpp kernels/*.cpp model/*.cpp arcs/*.cpp network/*.cpp
  partition/*.cpp ranks/*.cpp decompose/*.cpp transport/*.cpp lp/*.cpp planning/*.cpp
  io/*.cpp api/*.cpp generate/*.cpp cli/*.cpp
  fuzz/*.cpp)
target_link_libraries(host_tests PRIVATE Eigen3::Eigen)
target_precompile_headers(host_tests PRIVATE support/files.hpp)
add_test_objects(gpu_tests gpu/*.cpp)
add_test_objects(emulation_tests emulation/*.cpp)
target_link_libraries(emulation_tests PRIVATE emulated_backend)

# The tests in gpu/ are in both programs: on the real card, if there is one, and on the emulated.
add_executable(bdd-tests)
target_link_libraries(bdd-tests PRIVATE test_support host_tests gpu_tests)
add_executable(bdd-emulated-tests)
target_link_libraries(bdd-emulated-tests PRIVATE emulated_backend test_support gpu_tests emulation_tests)
add_library(kill-at-rename MODULE kill_at_rename.cpp)
set_target_properties(kill-at-rename PROPERTIES LIBRARY_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
add_dependencies(bdd-tests bdd-gpu bdd-gpu-emulated kill-at-rename)

# Tests run side by side, where threads that spin would take each other's cores.
set(settings DISCOVERY_TIMEOUT 60 PROPERTIES TIMEOUT 900 ENVIRONMENT OMP_WAIT_POLICY=passive)
gtest_discover_tests(bdd-tests ${settings})
gtest_discover_tests(bdd-emulated-tests TEST_PREFIX emulated. ${settings})

# A user's program, so it sees only the public headers.
add_executable(release-0.1 compatibility/release_0_1.cpp)
target_compile_options(release-0.1 PRIVATE -O0)
target_link_libraries(release-0.1 PRIVATE bdd)
add_test(NAME compatibility.release_0_1 COMMAND release-0.1 ${CMAKE_CURRENT_BINARY_DIR}/release-0.1)

# Never built here; it is a target so that the linter knows how to read it.
add_executable(consumer EXCLUDE_FROM_ALL consumer/main.cpp)
target_link_libraries(consumer PRIVATE bdd)

if(BDD_PYTHON)
  file(GLOB python_tests CONFIGURE_DEPENDS python/test_*.py compatibility/test_*.py)
  foreach(script ${python_tests})
    cmake_path(GET script STEM name)
    add_test(NAME python.${name}
      COMMAND ${Python_EXECUTABLE} -m pytest -rs -p no:cacheprovider ${script})
    set_tests_properties(python.${name} PROPERTIES SKIP_REGULAR_EXPRESSION "= [0-9]+ passed, [0-9]+ skipped"
      ENVIRONMENT "PYTHONPATH=${PROJECT_BINARY_DIR}/python;BDD_PROGRAM=$<TARGET_FILE:bdd-gpu>")
  endforeach()
endif()
