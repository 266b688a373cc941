/* Runs a script again and again, and lets Lua run out of memory at each of its allocations in turn.
 * Prints how many runs that took. A crash, a leak or another error fails. */
#include <kinetide_lua.h>

#include <lauxlib.h>
#include <lualib.h>
#include <stdbool.h>
#include <stdlib.h>
#include <string.h>

/* `context` is the number of allocations that may still succeed; a negative one is no limit. */
static void *allocate(void *context, void *block, size_t old_size, size_t size)
{
    long *allowed = context;
    if (size == 0) {
        free(block);
        return NULL;
    }
    bool grows = !block || size > old_size;
    if (grows && *allowed == 0) return NULL;
    if (grows && *allowed > 0) --*allowed;
    return realloc(block, size);
}

int main(int count, char **words)
{
    long allowed = -1, runs = 0;
    lua_State *L = lua_newstate(allocate, &allowed);
    luaL_openlibs(L);
    luaL_requiref(L, "kinetide", luaopen_kinetide, 0);
    int status = luaL_loadfile(L, words[count - 1]);
    for (bool starved = status == LUA_OK; starved; runs++) {
        lua_settop(L, 2);
        lua_gc(L, LUA_GCCOLLECT);
        lua_pushvalue(L, 2);
        allowed = runs;
        status = lua_pcall(L, 0, 0, 0);
        allowed = -1;
        starved = status != LUA_OK && strstr(luaL_tolstring(L, -1, NULL), "not enough memory");
    }
    if (status == LUA_OK)
        printf("%ld\n", runs);
    else
        fprintf(stderr, "in run %ld: %s\n", runs, luaL_tolstring(L, -1, NULL));
    lua_close(L);
    return status != LUA_OK;
}
