/* Copies structs to tables and back. */
#include "binding.h"

#include <limits.h>

_Static_assert(sizeof(kt_index) == sizeof(int) && sizeof(kt_isa) == sizeof(int),
               "indices and enums are copied as int");

int ktl_check_int(lua_State *L, int index)
{
    lua_Integer value = luaL_checkinteger(L, index);
    if (value < INT_MIN || value > INT_MAX) ktl_fail(L, "%I is too large", value);
    return (int)value;
}

void ktl_push_vector(lua_State *L, const double vector[3])
{
    lua_createtable(L, 3, 0);
    for (int axis = 0; axis < 3; axis++) {
        lua_pushnumber(L, vector[axis]);
        lua_rawseti(L, -2, axis + 1);
    }
}

void ktl_read_vector(lua_State *L, int index, double vector[3])
{
    luaL_checktype(L, index, LUA_TTABLE);
    for (int axis = 0; axis < 3; axis++) {
        lua_geti(L, index, axis + 1);
        vector[axis] = luaL_optnumber(L, -1, 0);
        lua_pop(L, 1);
    }
}

static void push_member(lua_State *L, const ktl_member *member, const void *value)
{
    const char *const *names = member->detail;
    switch (member->kind) {
    case KTL_NUMBER: lua_pushnumber(L, *(const double *)value); break;
    case KTL_VECTOR: ktl_push_vector(L, value); break;
    case KTL_INTEGER: lua_pushinteger(L, *(const int *)value); break;
    case KTL_COUNT: lua_pushinteger(L, *(const int64_t *)value); break;
    case KTL_SIZE: lua_pushinteger(L, (lua_Integer)(*(const size_t *)value)); break;
    case KTL_BOOLEAN: lua_pushboolean(L, *(const bool *)value); break;
    case KTL_TEXT: lua_pushstring(L, *(const char *const *)value); break;
    case KTL_CHOICE: lua_pushstring(L, names[*(const int *)value]); break;
    case KTL_RECORD: ktl_push_record(L, member->detail, value); break;
    }
}

void ktl_push_record(lua_State *L, const ktl_member *members, const void *record)
{
    int count = 0;
    while (members[count].name) count++;
    lua_createtable(L, 0, count);
    for (const ktl_member *member = members; member->name; member++) {
        push_member(L, member, (const char *)record + member->offset);
        lua_setfield(L, -2, member->name);
    }
}

static void read_member(lua_State *L, int index, const ktl_member *member, void *value)
{
    switch (member->kind) {
    case KTL_NUMBER: *(double *)value = luaL_checknumber(L, index); break;
    case KTL_VECTOR: ktl_read_vector(L, index, value); break;
    case KTL_INTEGER: *(int *)value = ktl_check_int(L, index); break;
    case KTL_COUNT: *(int64_t *)value = luaL_checkinteger(L, index); break;
    case KTL_SIZE: *(size_t *)value = (size_t)luaL_checkinteger(L, index); break;
    case KTL_BOOLEAN: *(bool *)value = lua_toboolean(L, index); break;
    case KTL_TEXT: break;
    case KTL_CHOICE: *(int *)value = luaL_checkoption(L, index, NULL, member->detail); break;
    case KTL_RECORD: ktl_read_record(L, index, member->detail, value); break;
    }
}

void ktl_read_record(lua_State *L, int index, const ktl_member *members, void *record)
{
    luaL_checktype(L, index, LUA_TTABLE);
    for (const ktl_member *member = members; member->name; member++) {
        if (lua_getfield(L, index, member->name) != LUA_TNIL)
            read_member(L, lua_gettop(L), member, (char *)record + member->offset);
        lua_pop(L, 1);
    }
}
