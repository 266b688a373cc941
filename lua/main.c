/* The kinetide command. Its logic is in scripts/kinetide/command/; here is what Lua cannot do,
 * and what a library must not: signals and line editing. */
#include "command/allocator.h"
#include "command/huge_pages.h"
#include "kinetide_lua.h"
#include "on_demand.h"

#include <editline/readline.h>
#include <lualib.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>

KTL_POINTER(readline)
KTL_POINTER(add_history)

static lua_State *running;
static volatile sig_atomic_t caught, deferring;

/* Raises in the user's code only, so that the library always finishes what it is writing. It stays
 * set, so that a pcall in a loop cannot swallow the signal. */
static void interrupt(lua_State *L, lua_Debug *frame)
{
    if (lua_getinfo(L, "Sl", frame) && ktl_is_users_frame(frame)) ktl_fail(L, "interrupted");
}

static void on_signal(int number)
{
    caught = number;
    /* Lua's own interpreter does the same: lua_sethook is written to be called from a handler. */
    /* NOLINTNEXTLINE(bugprone-signal-handler) */
    if (!deferring) lua_sethook(running, interrupt, LUA_MASKCOUNT, 1);
}

/* The handler serves once, so that a second Ctrl-C ends a run that is slow to stop. */
static int host_catch_signals(lua_State *L)
{
    struct sigaction action = {.sa_handler = on_signal, .sa_flags = (int)SA_RESETHAND};
    caught = 0;
    lua_sethook(L, NULL, 0, 0);
    sigaction(SIGINT, &action, NULL);
    sigaction(SIGTERM, &action, NULL);
    sigaction(SIGUSR1, &action, NULL); /* which launchers pass on without killing the ranks */
    return 0;
}

static int host_signal(lua_State *L)
{
    if (!caught) return 0;
    lua_pushinteger(L, caught);
    return 1;
}

/* While this is on, a signal is only noted. Returns whether it was on. */
static int host_defer_signals(lua_State *L)
{
    lua_pushboolean(L, deferring);
    deferring = lua_toboolean(L, 1);
    return 1;
}

static int host_read_line(lua_State *L)
{
    static const ktl_class line_class = {"line", free};
    static const ktl_symbol symbols[] = {KTL_SYMBOL(readline) KTL_SYMBOL(add_history){0}};
    const char *prompt = luaL_checkstring(L, 1);
    ktl_require_library(L, "the prompt", KTL_EDIT_LIBRARY, symbols);
    ktl_handle *handle = ktl_new(L, &line_class, sizeof *handle);
    lua_toclose(L, -1);
    char *line = ktl_readline(prompt);
    ktl_adopt(L, handle, line, 0);
    if (line && *line) ktl_add_history(line);
    lua_pushstring(L, line);
    return 1;
}

typedef struct {
    bool is_on, is_within_one;
} warning_state;

/* What Lua's `warn` does in the standard interpreter. A warning may come in pieces. */
static void print_warning(void *context, const char *piece, int goes_on)
{
    warning_state *state = context;
    if (!state->is_within_one && !goes_on && *piece == '@') {
        if (strcmp(piece, "@on") == 0) state->is_on = true;
        if (strcmp(piece, "@off") == 0) state->is_on = false;
        return;
    }
    if (state->is_on)
        fprintf(stderr, "%s%s%s", state->is_within_one ? "" : "Lua warning: ", piece,
                goes_on ? "" : "\n");
    state->is_within_one = goes_on;
}

static int run_command(lua_State *L)
{
    static const luaL_Reg host[] = {{"catch_signals", host_catch_signals},
                                    {"signal", host_signal},
                                    {"defer_signals", host_defer_signals},
                                    {"read_line", host_read_line},
                                    {NULL, NULL}};
    char **words = lua_touserdata(L, 1);
    lua_gc(L, LUA_GCSTOP); /* loading leaves next to no garbage */
    luaL_openlibs(L);
    luaL_requiref(L, "kinetide", luaopen_kinetide, 0);
    lua_getglobal(L, "require");
    lua_pushliteral(L, "kinetide.command.main");
    lua_call(L, 1, 1);
    lua_gc(L, LUA_GCRESTART);
    /* As in the standard interpreter. A cycle's temporary arrays are then cheap to collect. */
    lua_gc(L, LUA_GCGEN, 0, 0);
    lua_newtable(L);
    for (int i = 0; words[i]; i++) {
        lua_pushstring(L, words[i]);
        lua_rawseti(L, -2, i);
    }
    luaL_newlib(L, host);
    lua_call(L, 2, 1);
    return 1;
}

int main(int count, char **words)
{
    (void)count;
    ktl_prefer_huge_pages();
    /* A file that outgrows its limit is then an error with a message. */
    signal(SIGXFSZ, SIG_IGN);
    ktl_heap heap = {0};
    running = lua_newstate(ktl_allocate, &heap);
    if (!running) {
        fputs("kinetide: not enough memory\n", stderr);
        return EXIT_FAILURE;
    }
    warning_state warnings = {0};
    lua_setwarnf(running, print_warning, &warnings);
    lua_pushcfunction(running, run_command);
    lua_pushlightuserdata(running, words);
    int status = EXIT_FAILURE;
    if (lua_pcall(running, 1, 1, 0) == LUA_OK)
        status = (int)lua_tointeger(running, -1);
    else
        fprintf(stderr, "kinetide: %s\n", luaL_tolstring(running, -1, NULL));
    deferring = true;
    lua_close(running);
    ktl_heap_free(&heap);
    return status;
}
