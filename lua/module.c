/* `require "kinetide"`. The Lua library is compiled in, so there are no files to find. */
#include "binding.h"
#include "kinetide_lua.h"

static int load_script(lua_State *L)
{
    const ktl_script *script = &ktl_scripts[lua_tointeger(L, lua_upvalueindex(1))];
    if (luaL_loadbufferx(L, (const char *)script->code, script->size, script->name, "b") != LUA_OK)
        return lua_error(L);
    lua_call(L, 0, 1);
    return 1;
}

/* Registers every module with `require`, and pushes the names of those written in Lua. */
static void preload(lua_State *L)
{
    lua_newtable(L);
    luaL_getsubtable(L, LUA_REGISTRYINDEX, LUA_PRELOAD_TABLE);
    luaL_setfuncs(L, ktl_native_modules, 0);
    for (int i = 0; ktl_scripts[i].name; i++) {
        lua_pushinteger(L, i);
        lua_pushcclosure(L, load_script, 1);
        lua_setfield(L, -2, ktl_scripts[i].name);
        lua_pushstring(L, ktl_scripts[i].name);
        lua_rawseti(L, -3, i + 1);
    }
    lua_pop(L, 1);
}

int luaopen_kinetide(lua_State *L)
{
    luaL_checkversion(L);
    if (lua_getglobal(L, "require") != LUA_TFUNCTION)
        return luaL_error(L, "Kinetide needs Lua's standard libraries; call luaL_openlibs first");
    lua_pushliteral(L, "kinetide.init");
    preload(L);
    lua_insert(L, -3);
    lua_call(L, 1, 1);
    lua_insert(L, -2);
    lua_call(L, 1, 1);
    return 1;
}
