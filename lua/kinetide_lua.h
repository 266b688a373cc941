/* Kinetide's Lua module, for programs that have a Lua 5.4 state of their own:
 *
 *     luaL_openlibs(L);
 *     luaL_requiref(L, "kinetide", luaopen_kinetide, 0);
 *
 * States share nothing, so each may solve on a thread of its own. */
#ifndef KINETIDE_LUA_H
#define KINETIDE_LUA_H

#ifdef __cplusplus
extern "C" {
#endif

struct lua_State;

__attribute__((visibility("default"))) int luaopen_kinetide(struct lua_State *L);

#ifdef __cplusplus
}
#endif
#endif
