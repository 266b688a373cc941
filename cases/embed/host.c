/* A program with Lua states of its own. It runs each script that it is given in a new state, all at
 * once on threads of their own, and prints what each returns. */
#include <kinetide.h>
#include <kinetide_lua.h>

#include <lauxlib.h>
#include <lualib.h>
#include <pthread.h>
#include <stdio.h>

enum { MOST_SCRIPTS = 16 };

typedef struct {
    const char *path;
    pthread_t thread;
    bool succeeded;
    char answer[1024];
} job;

static int run_script(lua_State *L)
{
    const job *work = lua_touserdata(L, 1);
    luaL_openlibs(L);
    luaL_requiref(L, "kinetide", luaopen_kinetide, 0);
    if (luaL_loadfile(L, work->path) != LUA_OK) return lua_error(L);
    lua_call(L, 0, 1);
    return 1;
}

static void *run_job(void *argument)
{
    job *work = argument;
    lua_State *L = luaL_newstate();
    if (!L) return NULL;
    kt_set_threads(1); /* for this thread's solves only */
    lua_pushcfunction(L, run_script);
    lua_pushlightuserdata(L, work);
    work->succeeded = lua_pcall(L, 1, 1, 0) == LUA_OK;
    snprintf(work->answer, sizeof work->answer, "%s", luaL_tolstring(L, -1, NULL));
    lua_close(L);
    return NULL;
}

int main(int count, char **words)
{
    job jobs[MOST_SCRIPTS] = {0};
    int started = 0, failures = 0;
    for (; started + 1 < count && started < MOST_SCRIPTS; started++) {
        jobs[started].path = words[started + 1];
        if (pthread_create(&jobs[started].thread, NULL, run_job, &jobs[started]) != 0) break;
    }
    for (int i = 0; i < started; i++) {
        pthread_join(jobs[i].thread, NULL);
        fprintf(jobs[i].succeeded ? stdout : stderr, "%s\n", jobs[i].answer);
        failures += !jobs[i].succeeded;
    }
    return failures > 0 || started + 1 < count;
}
