# Each engine/NAME.c is one TAP program, built as tests/NAME.t. An engine/NAME.simd.c beside it is
# compiled into it for each dimension and instruction set, as the engine's kernels are.
file(GLOB programs CONFIGURE_DEPENDS engine/*.c)
list(FILTER programs EXCLUDE REGEX "\\.simd\\.c$")
if(NOT KINETIDE_LUA)
  list(FILTER programs EXCLUDE REGEX "host_lua")
endif()
foreach(source IN LISTS programs)
  get_filename_component(name ${source} NAME_WE)
  set(kernels "")
  if(EXISTS ${CMAKE_CURRENT_SOURCE_DIR}/engine/${name}.simd.c)
    kinetide_add_kernels(test_${name} kernels engine/${name}.simd.c)
  endif()
  add_executable(test_${name} ${source} ${kernels})
  if(name MATCHES "^host_|^released$") # these see the shared library, as others' programs do
    target_link_libraries(test_${name} PRIVATE kinetide kinetide_internal)
  else()
    target_link_libraries(test_${name} PRIVATE kinetide_engine)
  endif()
  target_link_libraries(test_${name} PRIVATE kinetide_file_libraries)
  set_target_properties(test_${name} PROPERTIES OUTPUT_NAME ${name}.t)
  if(name STREQUAL "io_memory") # it fails each allocation in turn
    target_link_options(test_${name} PRIVATE LINKER:--wrap=malloc,--wrap=calloc,--wrap=realloc,--wrap=strdup)
  endif()
endforeach()

target_sources(test_metis64 PRIVATE ../engine/parallel/mpi/partitioner.c)
target_include_directories(test_metis64 PRIVATE support/metis64)

if(KINETIDE_LUA)
  find_package(Lua 5.4 EXACT REQUIRED)
  target_include_directories(test_host_lua SYSTEM PRIVATE ${LUA_INCLUDE_DIR})
  target_link_libraries(test_host_lua PRIVATE kinetide::solve kinetide::lua ${LUA_LIBRARIES})
endif()
