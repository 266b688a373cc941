# kinetide_engine is the static library, with internal names, for the tests and the command.
# kinetide_guarded puts entry points in front of it, for the libraries that live in others' programs.
# kinetide is the shared one, which exports the public header's names alone.

option(KINETIDE_VECTORISE "Build the kernels with SIMD; OFF is the benchmark's reference" ON)
set(KINETIDE_ONLY_ISA "$ENV{KINETIDE_ONLY_ISA}" CACHE STRING
  "Build the kernels for just baseline, avx2 or avx512, which is quicker")

find_package(OpenMP REQUIRED COMPONENTS C)
find_package(HDF5 REQUIRED COMPONENTS C)
find_package(ZLIB REQUIRED)
find_path(CGNS_INCLUDE_DIR cgns_io.h REQUIRED)
find_library(CGNS_LIBRARY cgns REQUIRED)

add_library(kinetide_internal INTERFACE)
target_include_directories(kinetide_internal INTERFACE . ../include)
target_include_directories(kinetide_internal SYSTEM INTERFACE ${HDF5_INCLUDE_DIRS} ${CGNS_INCLUDE_DIR})
target_compile_definitions(kinetide_internal INTERFACE _GNU_SOURCE)
target_compile_options(kinetide_internal INTERFACE -fno-lto) # objcopy, below, needs machine code
target_link_libraries(kinetide_internal INTERFACE OpenMP::OpenMP_C ZLIB::ZLIB ${CMAKE_DL_LIBS} m)
if(KINETIDE_ONLY_ISA)
  string(TOUPPER ${KINETIDE_ONLY_ISA} only_isa)
  target_compile_definitions(kinetide_internal INTERFACE
    KT_ONLY_ISA=KT_ISA_${only_isa} KT_ONLY_SUFFIX=${KINETIDE_ONLY_ISA})
endif()
if(NOT KINETIDE_VECTORISE)
  target_compile_definitions(kinetide_internal INTERFACE KT_SCALAR)
  target_compile_options(kinetide_internal INTERFACE -fno-tree-vectorize)
endif()

file(GLOB_RECURSE sources CONFIGURE_DEPENDS *.c)
file(GLOB_RECURSE kernel_sources CONFIGURE_DEPENDS *.simd.c)
list(FILTER sources EXCLUDE REGEX "\\.simd\\.c$|/mpi/[^/]*$")

# Compiles sources once for each dimension and instruction set, and appends the objects to a list.
function(kinetide_add_kernels name list)
  set(instruction_sets baseline)
  if(CMAKE_SYSTEM_PROCESSOR MATCHES "x86_64|AMD64")
    list(APPEND instruction_sets avx2 avx512)
  endif()
  if(KINETIDE_ONLY_ISA)
    set(instruction_sets ${KINETIDE_ONLY_ISA})
  endif()
  set(baseline_flags -DKT_WIDTH=2)
  set(avx2_flags -DKT_WIDTH=4 -mavx2 -mfma)
  set(avx512_flags -DKT_WIDTH=8 -mavx512f -mavx512dq -mfma)
  foreach(isa IN LISTS instruction_sets)
    foreach(dimension 2 3)
      set(target ${name}_${dimension}d_${isa})
      add_library(${target} OBJECT ${ARGN})
      target_link_libraries(${target} PRIVATE kinetide_internal)
      target_compile_definitions(${target} PRIVATE KT_DIMENSION=${dimension} KT_ISA=${isa})
      target_compile_options(${target} PRIVATE ${${isa}_flags} -ffp-contract=fast -Wno-psabi)
      list(APPEND ${list} $<TARGET_OBJECTS:${target}>)
    endforeach()
  endforeach()
  set(${list} ${${list}} PARENT_SCOPE)
endfunction()

add_library(kinetide_objects OBJECT ${sources})
target_link_libraries(kinetide_objects PRIVATE kinetide_internal)
list(GET HDF5_C_LIBRARIES 0 hdf5_library)
load_on_demand(kinetide_objects KT_HDF5_LIBRARY ${hdf5_library})
load_on_demand(kinetide_objects KT_CGNS_LIBRARY ${CGNS_LIBRARY})
set(objects $<TARGET_OBJECTS:kinetide_objects>)
kinetide_add_kernels(kinetide_kernels objects ${kernel_sources})

# For tests that make or inspect files themselves.
add_library(kinetide_file_libraries INTERFACE)
target_link_libraries(kinetide_file_libraries INTERFACE ${CGNS_LIBRARY} ${HDF5_C_LIBRARIES})

add_subdirectory(parallel/mpi)

add_library(kinetide_engine STATIC ${objects})
target_link_libraries(kinetide_engine PUBLIC kinetide_internal)

file(GLOB public_headers CONFIGURE_DEPENDS ${PROJECT_SOURCE_DIR}/include/kinetide/*.h)
set(generator ${PROJECT_SOURCE_DIR}/cmake/entry_points.cmake)
set(unguarded ${CMAKE_CURRENT_BINARY_DIR}/libkinetide_unguarded.a)
add_custom_command(
  OUTPUT entry_points.c ${unguarded}
  COMMAND ${CMAKE_COMMAND} -DHEADERS=${PROJECT_SOURCE_DIR}/include/kinetide
    -DENGINE=$<TARGET_FILE:kinetide_engine> -DNM=${CMAKE_NM} -P ${generator}
  COMMAND ${CMAKE_OBJCOPY} --redefine-syms=renames.txt $<TARGET_FILE:kinetide_engine> ${unguarded}
  DEPENDS kinetide_engine ${public_headers} ${generator}
  VERBATIM)
add_library(kinetide_guarded OBJECT entry_points.c)
target_link_libraries(kinetide_guarded PUBLIC ${unguarded} kinetide_internal)

add_library(kinetide SHARED)
target_link_libraries(kinetide PRIVATE kinetide_guarded)
target_include_directories(kinetide INTERFACE $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/include>)
set_target_properties(kinetide PROPERTIES VERSION ${PROJECT_VERSION} SOVERSION ${PROJECT_VERSION_MAJOR})

# Nothing links to the plug-in, so building one program alone would leave it out.
if(TARGET kinetide_mpi)
  add_dependencies(kinetide_engine kinetide_mpi)
endif()
