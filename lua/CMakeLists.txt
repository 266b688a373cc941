# The bindings, with the Lua library compiled in, and the command.

find_package(Lua 5.4 EXACT REQUIRED)
find_package(PkgConfig REQUIRED)
pkg_check_modules(EDIT REQUIRED IMPORTED_TARGET libedit)

file(GLOB bindings CONFIGURE_DEPENDS *.c)
list(FILTER bindings EXCLUDE REGEX "/main\\.c$")
file(GLOB_RECURSE scripts CONFIGURE_DEPENDS ${PROJECT_SOURCE_DIR}/scripts/kinetide/*.lua)
set(embed ${PROJECT_SOURCE_DIR}/cmake/embed.cmake)
add_custom_command(
  OUTPUT modules.c
  COMMAND ${CMAKE_COMMAND} -DROOT=${PROJECT_SOURCE_DIR} -DOUTPUT=modules.c -P ${embed}
  DEPENDS ${scripts} ${bindings} ${embed}
  VERBATIM)

add_library(kinetide_bindings OBJECT ${bindings} modules.c)
target_include_directories(kinetide_bindings PUBLIC . ../include)
target_include_directories(kinetide_bindings SYSTEM PUBLIC ${LUA_INCLUDE_DIR})
target_compile_definitions(kinetide_bindings PUBLIC _GNU_SOURCE)

# The command holds the whole engine, so it runs from wherever it is put.
add_executable(kinetide_command main.c)
target_link_libraries(kinetide_command PRIVATE
  kinetide_bindings kinetide_engine ${LUA_LIBRARIES} PkgConfig::EDIT)
set_target_properties(kinetide_command PROPERTIES
  OUTPUT_NAME kinetide RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
