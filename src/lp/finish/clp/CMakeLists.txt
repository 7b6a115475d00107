# A module that the exact finish of a general LP loads.
add_library(bdd-simplex MODULE backend.cpp)
set_target_properties(bdd-simplex PROPERTIES LIBRARY_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
target_include_directories(bdd-simplex SYSTEM PRIVATE ${CLP_INCLUDE_DIR})
target_link_libraries(bdd-simplex PRIVATE bdd_internal ${CLP_LIBRARY} ${COIN_UTILS_LIBRARY})
target_link_options(bdd-simplex PRIVATE LINKER:--as-needed)
add_dependencies(bdd bdd-simplex)
install(TARGETS bdd-simplex LIBRARY DESTINATION lib/bdd-gpu COMPONENT program)
