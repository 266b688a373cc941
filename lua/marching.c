/* Physical time and the steps in it, in the engine's units. */
#include "binding.h"

#include "kinetide/marching.h"

static const char *const march_names[] = {"none", "s2o4", "dual", "s2o4-exact", NULL};

static kt_flow *check_flow(lua_State *L) { return ktl_check(L, 1, &ktl_flow_class); }

static int push_number(lua_State *L, double (*get)(const kt_flow *))
{
    lua_pushnumber(L, get(check_flow(L)));
    return 1;
}

static int call_with_number(lua_State *L, kt_status (*call)(kt_flow *, double, kt_error *))
{
    kt_flow *flow = check_flow(L);
    const double number = luaL_checknumber(L, 2);
    KTL_TRY(L, call(flow, number, &error));
    return 0;
}

static int marching_time(lua_State *L) { return push_number(L, kt_flow_time); }
static int marching_last_step(lua_State *L) { return push_number(L, kt_flow_last_step); }
static int marching_unsteadiness(lua_State *L) { return push_number(L, kt_flow_unsteadiness); }
static int marching_set_time(lua_State *L) { return call_with_number(L, kt_flow_set_time); }
static int marching_predict(lua_State *L) { return call_with_number(L, kt_flow_predict); }
static int marching_pose_step(lua_State *L) { return call_with_number(L, kt_flow_pose_step); }

static int marching_complete_step(lua_State *L)
{
    kt_flow *flow = check_flow(L);
    KTL_TRY(L, kt_flow_complete_step(flow, &error));
    return 0;
}

/* Returns the one before. */
static int marching_set_march(lua_State *L)
{
    kt_flow *flow = check_flow(L);
    const kt_march march = (kt_march)luaL_checkoption(L, 2, NULL, march_names);
    lua_pushstring(L, march_names[kt_flow_march(flow)]);
    KTL_TRY(L, kt_flow_set_march(flow, march, &error));
    return 1;
}

static int marching_adapt_scheme(lua_State *L)
{
    lua_pushboolean(L, kt_flow_adapt_scheme_to_jumps(check_flow(L)));
    return 1;
}

static int marching_has_exact_rate(lua_State *L)
{
    lua_pushboolean(L, kt_flow_has_exact_rate(check_flow(L)));
    return 1;
}

int ktl_open_marching(lua_State *L)
{
    static const luaL_Reg functions[] = {{"time", marching_time},
                                         {"set_time", marching_set_time},
                                         {"set_march", marching_set_march},
                                         {"adapt_scheme", marching_adapt_scheme},
                                         {"has_exact_rate", marching_has_exact_rate},
                                         {"predict", marching_predict},
                                         {"complete_step", marching_complete_step},
                                         {"pose_step", marching_pose_step},
                                         {"last_step", marching_last_step},
                                         {"unsteadiness", marching_unsteadiness},
                                         {NULL, NULL}};
    luaL_newlib(L, functions);
    return 1;
}
