# Makes every test known to ctest, labelled engine, lua or validation.
enable_testing()
file(GLOB tests CONFIGURE_DEPENDS RELATIVE ${PROJECT_SOURCE_DIR}/tests
  tests/engine/*.c tests/lua/*.lua tests/validation/*.lua)
list(FILTER tests EXCLUDE REGEX "\\.simd\\.c$")
foreach(test IN LISTS tests)
  get_filename_component(group ${test} DIRECTORY)
  get_filename_component(name ${test} NAME_WE)
  set(program tests/${test})
  if(group STREQUAL "engine")
    set(program ${PROJECT_BINARY_DIR}/tests/${name}.t)
  endif()
  add_test(NAME ${group}/${name} COMMAND ${PROJECT_SOURCE_DIR}/tests/run-one ${program}
    WORKING_DIRECTORY ${PROJECT_SOURCE_DIR})
  set_tests_properties(${group}/${name} PROPERTIES
    LABELS ${group} ENVIRONMENT KINETIDE=$<TARGET_FILE:kinetide_command>)
endforeach()

# The embedding examples, which tests/lua/embedding.lua runs.
if(KINETIDE_LUA)
  add_subdirectory(cases/embed)
endif()
