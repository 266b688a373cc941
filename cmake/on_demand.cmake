# Lets a target load a shared library when it first needs it, in place of linking to it. The macro
# of that name becomes the library's path, under the name that stays through compatible updates.
function(load_on_demand target macro library)
  execute_process(COMMAND ${CMAKE_COMMAND} -E env LC_ALL=C ${CMAKE_OBJDUMP} -p ${library}
    OUTPUT_VARIABLE headers ERROR_QUIET)
  if(NOT headers MATCHES "SONAME +([^\n]+)")
    message(FATAL_ERROR "Kinetide needs a shared library in place of ${library}")
  endif()
  set(name ${CMAKE_MATCH_1})
  get_filename_component(file ${library} REALPATH)
  get_filename_component(folder ${file} DIRECTORY)
  target_compile_definitions(${target} PRIVATE ${macro}="${folder}/${name}")
  set_property(GLOBAL APPEND PROPERTY KINETIDE_ON_DEMAND ${file})
endfunction()
