# kinetide_engine is the static library, with internal names, for the tests and the command.
# kinetide is the shared one, which exports the public header's names alone.

option(KINETIDE_VECTORISE "Build the kernels with SIMD; OFF is the benchmark's reference" ON)

find_package(OpenMP REQUIRED COMPONENTS C)
find_package(HDF5 REQUIRED COMPONENTS C)
find_path(CGNS_INCLUDE_DIR cgns_io.h REQUIRED)
find_library(CGNS_LIBRARY cgns REQUIRED)

add_library(kinetide_internal INTERFACE)
target_include_directories(kinetide_internal INTERFACE . ../include)
target_include_directories(kinetide_internal SYSTEM INTERFACE ${HDF5_INCLUDE_DIRS} ${CGNS_INCLUDE_DIR})
target_compile_definitions(kinetide_internal INTERFACE _GNU_SOURCE)
target_compile_options(kinetide_internal INTERFACE -fno-math-errno)
target_link_libraries(kinetide_internal INTERFACE OpenMP::OpenMP_C ${CGNS_LIBRARY} ${HDF5_C_LIBRARIES} m)
if(NOT KINETIDE_VECTORISE)
  target_compile_definitions(kinetide_internal INTERFACE KT_SCALAR)
  target_compile_options(kinetide_internal INTERFACE -fno-tree-vectorize)
endif()

file(GLOB sources CONFIGURE_DEPENDS */*.c)
file(GLOB kernel_sources CONFIGURE_DEPENDS */*.simd.c)
list(FILTER sources EXCLUDE REGEX "\\.simd\\.c$|/mpi/[^/]*$")

# Compiles sources once for each dimension and instruction set, and appends the objects to a list.
function(kinetide_add_kernels name list)
  set(instruction_sets baseline)
  if(CMAKE_SYSTEM_PROCESSOR MATCHES "x86_64|AMD64")
    list(APPEND instruction_sets avx2 avx512)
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
set(objects $<TARGET_OBJECTS:kinetide_objects>)
kinetide_add_kernels(kinetide_kernels objects ${kernel_sources})

add_subdirectory(mpi)

add_library(kinetide_engine STATIC ${objects})
target_link_libraries(kinetide_engine PUBLIC kinetide_internal)

add_library(kinetide SHARED ${objects})
target_link_libraries(kinetide PRIVATE kinetide_internal)
target_include_directories(kinetide INTERFACE $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/include>)
set_target_properties(kinetide PROPERTIES VERSION ${PROJECT_VERSION} SOVERSION ${PROJECT_VERSION_MAJOR})
