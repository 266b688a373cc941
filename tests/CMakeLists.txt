# Each engine/NAME.c is one TAP program, built as tests/NAME.t.
file(GLOB programs CONFIGURE_DEPENDS engine/*.c)
list(FILTER programs EXCLUDE REGEX "\\.simd\\.c$")
foreach(source IN LISTS programs)
  get_filename_component(name ${source} NAME_WE)
  add_executable(test_${name} ${source})
  target_link_libraries(test_${name} PRIVATE kinetide_engine)
  set_target_properties(test_${name} PROPERTIES OUTPUT_NAME ${name}.t)
endforeach()
