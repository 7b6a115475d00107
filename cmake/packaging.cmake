# `cmake --install` gives the program, the headers and find_package(bdd); `cpack` gives a .deb.
include(CMakePackageConfigHelpers)

install(TARGETS bdd-gpu RUNTIME DESTINATION bin COMPONENT program)
install(TARGETS bdd EXPORT bdd-targets ARCHIVE DESTINATION lib COMPONENT library)
install(DIRECTORY include/bdd DESTINATION include COMPONENT library)
install(EXPORT bdd-targets NAMESPACE bdd:: DESTINATION lib/cmake/bdd COMPONENT library)
write_basic_package_version_file(bdd-config-version.cmake COMPATIBILITY AnyNewerVersion)
install(FILES cmake/bdd-config.cmake ${PROJECT_BINARY_DIR}/bdd-config-version.cmake
  DESTINATION lib/cmake/bdd COMPONENT library)
install(DIRECTORY docs DESTINATION share/doc/bdd-gpu COMPONENT documentation)
install(FILES README.md DESTINATION share/doc/bdd-gpu COMPONENT documentation)

set(CPACK_GENERATOR DEB)
set(CPACK_PACKAGE_NAME bdd-gpu)
set(CPACK_PACKAGE_CONTACT "The bdd-gpu project")
set(CPACK_PACKAGE_DESCRIPTION_SUMMARY "Solver for transportation problems and block-structured LPs")
set(CPACK_STRIP_FILES ON)
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION math)
# Listed by hand, since the modules' libraries must stay optional.
set(CPACK_DEBIAN_PACKAGE_DEPENDS "libc6, libstdc++6, libgomp1, zlib1g, libbz2-1.0, coinor-libclp1, libfmt${fmt_VERSION_MAJOR}")
set(CPACK_DEBIAN_PACKAGE_SUGGESTS "libgdal-dev, libfmt-dev, zlib1g-dev, libbz2-dev, libeigen3-dev")
include(CPack)
