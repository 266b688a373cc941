-- Writes the C file that lists the Lua modules and holds those written in Lua, compiled, since
-- compiling them at every start would take longer than the rest of the library's work in a run.
-- usage: lua5.4 embed.lua OUTPUT SOURCE...

local definitions, scripts, natives = { '#include "binding.h"' }, {}, {}

for i = 2, #arg do
  local file <close> = assert(io.open(arg[i], "rb"))
  local source, name = file:read("a"), arg[i]:match("([^/]*)%.c$")
  if not name then
    name = arg[i]:match(".*/scripts/(kinetide/.*)%.lua$"):gsub("/", ".")
    local code = string.dump(assert(load(source, "=" .. name)))
    local bytes = code:gsub(".", function(byte) return byte:byte() .. "," end)
    table.insert(definitions, ("static const unsigned char script_%d[] = {%s};"):format(i, bytes))
    table.insert(scripts, ('    {"%s", script_%d, sizeof script_%d},\n'):format(name, i, i))
  elseif source:find("\nint ktl_open_" .. name .. "(", 1, true) then
    table.insert(definitions, ("int ktl_open_%s(lua_State *L);"):format(name))
    table.insert(natives, ('    {"kinetide.native.%s", ktl_open_%s},\n'):format(name, name))
  end
end

local output = assert(io.open(arg[1], "w"))
assert(output:write(table.concat(definitions, "\n"),
  "\n\nconst ktl_script ktl_scripts[] = {\n", table.concat(scripts), "    {0}};\n",
  "\nconst luaL_Reg ktl_native_modules[] = {\n", table.concat(natives), "    {0}};\n"))
assert(output:close())
