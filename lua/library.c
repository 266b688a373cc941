/* The library and the machine: versions, threads, the clock and plain files. */
#include "binding.h"

#include <sys/stat.h>
#include <unistd.h>

const char *const ktl_isa_names[] = {"best", "baseline", "avx2", "avx512", NULL};

static int library_version(lua_State *L)
{
    lua_pushstring(L, kt_version());
    return 1;
}

/* Of the libraries that we use, which this loads. */
static int library_versions(lua_State *L)
{
    char others[256];
    kt_library_versions(others, sizeof others);
    lua_pushfstring(L, "%s, %s", LUA_RELEASE, others);
    return 1;
}

/* The name of the instruction set, or of the one that "best" stands for; nil if it is missing. */
static int library_isa(lua_State *L)
{
    kt_isa isa = (kt_isa)luaL_checkoption(L, 1, NULL, ktl_isa_names);
    lua_pushstring(L, kt_isa_available(isa) ? kt_isa_name(isa) : NULL);
    return 1;
}

static int library_threads(lua_State *L)
{
    if (!lua_isnoneornil(L, 1)) kt_set_threads(ktl_check_int(L, 1));
    lua_pushinteger(L, kt_threads());
    return 1;
}

static int library_clock(lua_State *L)
{
    lua_pushnumber(L, kt_clock());
    return 1;
}

static int library_is_terminal(lua_State *L)
{
    lua_pushboolean(L, isatty(ktl_check_int(L, 1)));
    return 1;
}

/* The size in bytes and the time of the last change, or nothing if there is no such file. */
static int library_stat(lua_State *L)
{
    struct stat facts;
    if (stat(luaL_checkstring(L, 1), &facts) != 0) return 0;
    lua_pushinteger(L, facts.st_size);
    lua_pushinteger(L, facts.st_mtime);
    return 2;
}

static const kt_mesh *optional_mesh(lua_State *L, int index)
{
    return lua_isnoneornil(L, index) ? NULL : ktl_check(L, index, &ktl_mesh_class);
}

static int library_check_file(lua_State *L)
{
    KTL_TRY(L, kt_file_check(luaL_checkstring(L, 1), optional_mesh(L, 2), &error));
    return 0;
}

static int library_write_file(lua_State *L)
{
    size_t size;
    const char *bytes = luaL_checklstring(L, 2, &size);
    KTL_TRY(L, kt_file_write(luaL_checkstring(L, 1), optional_mesh(L, 3), bytes, size, &error));
    return 0;
}

static void free_text(void *text) { kt_text_free(text); }

static int library_read_text(lua_State *L)
{
    static const ktl_class text_class = {"text", free_text};
    const char *path = luaL_checkstring(L, 1);
    ktl_handle *handle = ktl_new(L, &text_class, sizeof *handle);
    lua_toclose(L, -1);
    char *text;
    size_t size;
    KTL_TRY(L, kt_text_read(path, &text, &size, &error));
    ktl_adopt(L, handle, text, 0);
    lua_pushlstring(L, text, size);
    return 1;
}

int ktl_open_library(lua_State *L)
{
    static const luaL_Reg functions[] = {{"version", library_version},
                                         {"versions", library_versions},
                                         {"isa", library_isa},
                                         {"threads", library_threads},
                                         {"clock", library_clock},
                                         {"is_terminal", library_is_terminal},
                                         {"stat", library_stat},
                                         {"check_file", library_check_file},
                                         {"write_file", library_write_file},
                                         {"read_text", library_read_text},
                                         {NULL, NULL}};
    luaL_newlib(L, functions);
    return 1;
}
