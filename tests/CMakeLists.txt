find_package(GTest REQUIRED)
include(GoogleTest)

file(GLOB test_sources CONFIGURE_DEPENDS */*.cpp)
add_executable(bdd-tests ${test_sources})
target_compile_definitions(bdd-tests PRIVATE
  BDD_SOURCE_DIR="${PROJECT_SOURCE_DIR}" BDD_BINARY_DIR="${PROJECT_BINARY_DIR}")
target_link_libraries(bdd-tests PRIVATE bdd bdd_internal lemon_peer ZLIB::ZLIB GTest::gmock_main)
# The time goes into the library, so the tests themselves are compiled for a quick build.
target_compile_options(bdd-tests PRIVATE -O0)
add_dependencies(bdd-tests bdd-gpu)

# Tests run side by side, where threads that spin would take each other's cores.
gtest_discover_tests(bdd-tests DISCOVERY_TIMEOUT 60
  PROPERTIES TIMEOUT 600 ENVIRONMENT OMP_WAIT_POLICY=passive)
