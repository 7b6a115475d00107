# A module that the program loads only when a GPU is wanted.
find_package(CUDAToolkit REQUIRED)

add_library(bdd-cuda MODULE ${cuda_sources})
set_target_properties(bdd-cuda PROPERTIES
  CUDA_STANDARD 17 CUDA_EXTENSIONS OFF CUDA_RUNTIME_LIBRARY Static
  LIBRARY_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR} INSTALL_RPATH_USE_LINK_PATH ON)
if(SKBUILD)
  # Where pip puts NVIDIA's libraries for CUDA 13, and for CUDA 12.
  set_property(TARGET bdd-cuda PROPERTY INSTALL_RPATH
    $ORIGIN/../../../nvidia/cu13/lib $ORIGIN/../../../nvidia/cusparse/lib)
endif()
target_include_directories(bdd-cuda PRIVATE ${PROJECT_SOURCE_DIR} ${PROJECT_SOURCE_DIR}/include)
# No fused multiply-adds, as on the host: both must agree on which pairs are within the radius.
target_compile_options(bdd-cuda PRIVATE --extended-lambda --Wext-lambda-captures-this --fmad=false
  -Xcompiler=-Wall,-Wextra
  -Xptxas=--warn-on-spills "$<$<BOOL:${BDD_WERROR}>:--Werror=all-warnings;-Xptxas=-Werror>")
# Thrust's own kernels spill on some cards, which is not ours to change.
set_source_files_properties(${thrust_source} PROPERTIES COMPILE_OPTIONS -Xptxas=--disable-warnings)
target_link_libraries(bdd-cuda PRIVATE CUDA::cusparse)
target_link_options(bdd-cuda PRIVATE LINKER:--no-undefined)
add_dependencies(bdd-gpu bdd-cuda)
install(TARGETS bdd-cuda LIBRARY DESTINATION lib/bdd-gpu COMPONENT program)
