find_path(LEMON_INCLUDE_DIR lemon/network_simplex.h REQUIRED)
find_library(LEMON_LIBRARY lemon REQUIRED)
add_library(lemon_peer INTERFACE)
target_include_directories(lemon_peer SYSTEM INTERFACE ${LEMON_INCLUDE_DIR})
# GCC sees a copy of an unset node inside LEMON's own maps.
target_compile_options(lemon_peer INTERFACE $<$<CXX_COMPILER_ID:GNU>:-Wno-maybe-uninitialized>)
target_link_libraries(lemon_peer INTERFACE ${LEMON_LIBRARY})

add_executable(lemon-solve lemon_solve.cpp)
target_link_libraries(lemon-solve PRIVATE bdd bdd_internal lemon_peer)
