# Writes the C file that lists the Lua modules and holds the text of those written in Lua.
# Usage: cmake -DROOT=<source tree> -DOUTPUT=<file> -P embed.cmake

set(definitions "")
set(script_rows "")
file(GLOB_RECURSE scripts RELATIVE ${ROOT}/scripts ${ROOT}/scripts/kinetide/*.lua)
foreach(script IN LISTS scripts)
  string(REGEX REPLACE "\\.lua$" "" module ${script})
  string(REPLACE "/" "." module ${module})
  string(MAKE_C_IDENTIFIER ${script} symbol)
  file(READ ${ROOT}/scripts/${script} bytes HEX)
  string(REGEX REPLACE "(..)" "0x\\1," bytes "${bytes}")
  string(APPEND definitions "static const unsigned char ${symbol}[] = {${bytes}0};\n")
  string(APPEND script_rows "    {\"${module}\", ${symbol}, sizeof ${symbol} - 1},\n")
endforeach()

set(native_rows "")
file(GLOB bindings ${ROOT}/lua/*.c)
foreach(binding IN LISTS bindings)
  get_filename_component(name ${binding} NAME_WE)
  file(STRINGS ${binding} opener REGEX "^int ktl_open_${name}\\(")
  if(opener)
    string(APPEND definitions "int ktl_open_${name}(lua_State *L);\n")
    string(APPEND native_rows "    {\"kinetide.native.${name}\", ktl_open_${name}},\n")
  endif()
endforeach()

file(WRITE ${OUTPUT} "#include \"binding.h\"\n\n${definitions}
const ktl_script ktl_scripts[] = {\n${script_rows}    {0}};\n
const luaL_Reg ktl_native_modules[] = {\n${native_rows}    {0}};\n")
