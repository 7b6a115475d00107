# Compiles each folder as one file, since most of a file's time goes into its headers.

# Puts a target's sources into one group for each folder: src/model, src/io, kernels and so on.
function(bdd_unite_by_folder target)
  get_target_property(sources ${target} SOURCES)
  foreach(source ${sources})
    file(RELATIVE_PATH path ${PROJECT_SOURCE_DIR} ${source})
    string(REGEX MATCH "^((src|tests)/[^/]+|kernels)" folder ${path})
    string(MAKE_C_IDENTIFIER ${folder} group)
    set_source_files_properties(${source} PROPERTIES UNITY_GROUP ${group})
  endforeach()
  set_target_properties(${target} PROPERTIES UNITY_BUILD ${BDD_UNITY} UNITY_BUILD_MODE GROUP
    UNITY_BUILD_CODE_BEFORE_INCLUDE "// NOLINTNEXTLINE(bugprone-suspicious-include)")
endfunction()

# Replaces the list in `variable` with one file that includes them all. CMake itself does that for
# CUDA only from 3.31 on.
function(bdd_unite_cuda variable)
  if(NOT BDD_UNITY)
    return()
  endif()
  list(TRANSFORM ${variable} REPLACE "(.+)" "#include \"\\1\"\n" OUTPUT_VARIABLE lines)
  string(JOIN "" text ${lines})
  file(CONFIGURE OUTPUT ${CMAKE_CURRENT_BINARY_DIR}/backend_unity.cu CONTENT "${text}" @ONLY)
  set(${variable} ${CMAKE_CURRENT_BINARY_DIR}/backend_unity.cu PARENT_SCOPE)
endfunction()
