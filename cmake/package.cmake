# `cpack` in the build folder makes a Debian package.
set(CPACK_GENERATOR DEB)
set(CPACK_PACKAGE_CONTACT "The Kinetide developers")
set(CPACK_PACKAGE_DESCRIPTION
  "A third-order compact gas-kinetic solver for hybrid unstructured meshes:
the command, the Lua 5.4 module, and the C library with its header.")
set(CPACK_RESOURCE_FILE_LICENSE ${PROJECT_SOURCE_DIR}/LICENSE)
set(CPACK_STRIP_FILES ON)
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION science)
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
set(CPACK_DEBIAN_PACKAGE_GENERATE_SHLIBS ON)
set(CPACK_DEBIAN_PACKAGE_SUGGESTS "lua5.4, gmsh, paraview")

# No binary names the libraries that are loaded on demand, so their packages are looked up here.
find_program(DPKG_QUERY dpkg-query)
get_property(libraries GLOBAL PROPERTY KINETIDE_ON_DEMAND)
if(DPKG_QUERY)
  execute_process(COMMAND ${DPKG_QUERY} --search ${libraries} OUTPUT_VARIABLE owners ERROR_QUIET)
  string(REGEX REPLACE ":[^\n]*\n" ";" owners "${owners}")
  list(FILTER owners INCLUDE REGEX ".")
  list(JOIN owners ", " CPACK_DEBIAN_PACKAGE_DEPENDS)
endif()
include(CPack)
