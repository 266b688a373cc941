# The bindings, with the Lua library compiled in, and the command.

find_package(Lua 5.4 EXACT REQUIRED)
find_program(LUA_PROGRAM NAMES lua5.4 lua54 lua-5.4 lua REQUIRED)
find_package(PkgConfig REQUIRED)
pkg_check_modules(CAIRO REQUIRED cairo)
pkg_check_modules(EDIT REQUIRED libedit)

file(GLOB bindings CONFIGURE_DEPENDS *.c)
list(FILTER bindings EXCLUDE REGEX "/main\\.c$")
file(GLOB_RECURSE scripts CONFIGURE_DEPENDS ${PROJECT_SOURCE_DIR}/scripts/kinetide/*.lua)
set(embed ${PROJECT_SOURCE_DIR}/cmake/embed.lua)
add_custom_command(
  OUTPUT modules.c
  COMMAND ${LUA_PROGRAM} ${embed} modules.c ${scripts} ${bindings}
  DEPENDS ${scripts} ${bindings} ${embed}
  VERBATIM)

add_library(kinetide_bindings OBJECT ${bindings} modules.c)
target_include_directories(kinetide_bindings PUBLIC . ../include)
target_include_directories(kinetide_bindings SYSTEM PUBLIC ${LUA_INCLUDE_DIR})
target_compile_definitions(kinetide_bindings PUBLIC _GNU_SOURCE)
target_include_directories(kinetide_bindings SYSTEM PRIVATE ${CAIRO_INCLUDE_DIRS})
target_link_libraries(kinetide_bindings PUBLIC ${CMAKE_DL_LIBS})
load_on_demand(kinetide_bindings KTL_CAIRO_LIBRARY ${pkgcfg_lib_CAIRO_cairo})

# The command holds the whole engine, so it runs from wherever it is put.
add_executable(kinetide_command main.c command/allocator.c command/huge_pages.c)
target_link_libraries(kinetide_command PRIVATE kinetide_bindings kinetide_engine ${LUA_LIBRARIES})
target_include_directories(kinetide_command SYSTEM PRIVATE ${EDIT_INCLUDE_DIRS})
load_on_demand(kinetide_command KTL_EDIT_LIBRARY ${pkgcfg_lib_EDIT_edit})
set_target_properties(kinetide_command PROPERTIES
  OUTPUT_NAME kinetide RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})

# Both libraries take Lua's own functions from the program that loads them. They must never be
# unloaded, since OpenMP's threads outlive a Lua state.
set(library_options LINKER:-z,nodelete LINKER:--version-script=${CMAKE_CURRENT_SOURCE_DIR}/exports.map)

# What `require "kinetide"` finds. It holds the whole engine too.
add_library(kinetide_module MODULE)
target_link_libraries(kinetide_module PRIVATE kinetide_bindings kinetide_guarded)
target_link_options(kinetide_module PRIVATE ${library_options})
set_target_properties(kinetide_module PROPERTIES
  OUTPUT_NAME kinetide PREFIX "" LIBRARY_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})

# What a host program links to in order to call luaopen_kinetide itself.
add_library(kinetide_lua SHARED)
add_library(kinetide::lua ALIAS kinetide_lua)
target_link_libraries(kinetide_lua PRIVATE kinetide_bindings PUBLIC kinetide)
target_link_options(kinetide_lua PRIVATE ${library_options})
target_include_directories(kinetide_lua INTERFACE $<BUILD_INTERFACE:${CMAKE_CURRENT_SOURCE_DIR}>)
set_target_properties(kinetide_lua PROPERTIES
  EXPORT_NAME lua INSTALL_RPATH $ORIGIN VERSION ${PROJECT_VERSION} SOVERSION ${PROJECT_VERSION_MAJOR})

# kt_solve, for programs that have no Lua of their own.
add_library(kinetide_solve SHARED solve/solve.c)
add_library(kinetide::solve ALIAS kinetide_solve)
target_compile_definitions(kinetide_solve PRIVATE _GNU_SOURCE)
target_include_directories(kinetide_solve SYSTEM PRIVATE ${LUA_INCLUDE_DIR})
target_include_directories(kinetide_solve PUBLIC $<BUILD_INTERFACE:${CMAKE_CURRENT_SOURCE_DIR}/solve>)
target_link_libraries(kinetide_solve PRIVATE kinetide_lua ${LUA_LIBRARIES} m PUBLIC kinetide)
set_target_properties(kinetide_solve PROPERTIES
  EXPORT_NAME solve INSTALL_RPATH $ORIGIN VERSION ${PROJECT_VERSION} SOVERSION ${PROJECT_VERSION_MAJOR})
