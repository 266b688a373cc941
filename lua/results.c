/* What comes out of a flow: forces, samples, fields and files. Boundaries count from 1. */
#include "binding.h"

static kt_flow *check_flow(lua_State *L) { return ktl_check(L, 1, &ktl_flow_class); }

/* The list at `index` in scratch memory, or NULL for the engine's choice. */
static const int *read_boundaries(lua_State *L, int index, size_t *count)
{
    *count = 0;
    if (lua_isnoneornil(L, index)) return NULL;
    *count = (size_t)luaL_len(L, index);
    int *boundaries = ktl_scratch(L, *count, sizeof *boundaries);
    for (size_t i = 0; i < *count; i++) {
        lua_geti(L, index, (lua_Integer)i + 1);
        boundaries[i] = ktl_check_int(L, -1) - 1;
        lua_pop(L, 1);
    }
    return boundaries;
}

static int results_forces(lua_State *L)
{
    static const ktl_member load[] = {{"cd", offsetof(kt_load, drag), KTL_NUMBER, NULL},
                                      {"cl", offsetof(kt_load, lift), KTL_NUMBER, NULL},
                                      {"cs", offsetof(kt_load, side), KTL_NUMBER, NULL},
                                      {"cm", offsetof(kt_load, pitch), KTL_NUMBER, NULL},
                                      KTL_MEMBER(kt_load, force, KTL_VECTOR),
                                      KTL_MEMBER(kt_load, moment, KTL_VECTOR),
                                      {0}};
    static const ktl_member members[] = {KTL_NESTED(kt_forces, total, KTL_RECORD, load),
                                         KTL_NESTED(kt_forces, pressure, KTL_RECORD, load),
                                         KTL_NESTED(kt_forces, friction, KTL_RECORD, load),
                                         KTL_MEMBER(kt_forces, mass_flow, KTL_NUMBER),
                                         KTL_MEMBER(kt_forces, heat_flow, KTL_NUMBER),
                                         {0}};
    size_t count;
    const int *boundaries = read_boundaries(L, 2, &count);
    kt_forces forces;
    KTL_TRY(L, kt_flow_forces(check_flow(L), boundaries, count, &forces, &error));
    ktl_push_record(L, members, &forces);
    return 1;
}

/* Cd, Cl and Cm of the walls, which the solve loop records after every cycle. */
static int results_coefficients(lua_State *L)
{
    kt_forces forces;
    KTL_TRY(L, kt_flow_forces(check_flow(L), NULL, 0, &forces, &error));
    lua_pushnumber(L, forces.total.drag);
    lua_pushnumber(L, forces.total.lift);
    lua_pushnumber(L, forces.total.pitch);
    return 3;
}

/* Pushes `count` doubles that lie `stride` bytes apart. */
static void push_column(lua_State *L, const char *first, size_t stride, kt_index count)
{
    lua_createtable(L, count, 0);
    for (kt_index i = 0; i < count; i++) {
        lua_pushnumber(L, *(const double *)(first + (size_t)i * stride));
        lua_rawseti(L, -2, i + 1);
    }
}

static int results_surface(lua_State *L)
{
#define COLUMN(name, member) {name, offsetof(kt_surface_point, member), KTL_NUMBER, NULL},
    /* clang-format off */
    static const ktl_member columns[] = {
        COLUMN("x", position[0])    COLUMN("y", position[1])    COLUMN("z", position[2])
        COLUMN("nx", normal[0])     COLUMN("ny", normal[1])     COLUMN("nz", normal[2])
        COLUMN("cf_x", friction[0]) COLUMN("cf_y", friction[1]) COLUMN("cf_z", friction[2])
        COLUMN("area", area)        COLUMN("cp", cp)            COLUMN("cf", cf)
        COLUMN("pressure", pressure)
        COLUMN("temperature", temperature)
        COLUMN("heat_flux", heat_flux)
        {0}};
    /* clang-format on */
#undef COLUMN
    kt_flow *flow = check_flow(L);
    int boundary = ktl_check_int(L, 2) - 1;
    kt_index count = kt_mesh_boundary(kt_flow_mesh(flow), boundary).faces;
    kt_surface_point *points = ktl_scratch(L, (size_t)count, sizeof *points);
    KTL_TRY(L, kt_flow_surface(flow, boundary, points, &error));
    lua_newtable(L);
    for (const ktl_member *column = columns; column->name; column++) {
        push_column(L, (const char *)points + column->offset, sizeof *points, count);
        lua_setfield(L, -2, column->name);
    }
    return 1;
}

/* Nothing for a point outside the mesh. */
static int results_probe(lua_State *L)
{
    static const ktl_member members[] = {
        {"density", offsetof(kt_sample, state.density), KTL_NUMBER, NULL},
        {"velocity", offsetof(kt_sample, state.velocity), KTL_VECTOR, NULL},
        {"pressure", offsetof(kt_sample, state.pressure), KTL_NUMBER, NULL},
        KTL_MEMBER(kt_sample, mach, KTL_NUMBER),
        KTL_MEMBER(kt_sample, temperature, KTL_NUMBER),
        {0}};
    double position[3];
    ktl_read_vector(L, 2, position);
    kt_sample sample;
    KTL_TRY(L, kt_flow_probe(check_flow(L), position, &sample, &error));
    if (!sample.inside) return 0;
    ktl_push_record(L, members, &sample);
    return 1;
}

static int results_field_names(lua_State *L)
{
    lua_newtable(L);
    for (int i = 0; kt_field_name(i); i++) {
        lua_pushstring(L, kt_field_name(i));
        lua_rawseti(L, -2, i + 1);
    }
    return 1;
}

static int results_field(lua_State *L)
{
    const kt_flow *flow = check_flow(L);
    const char *name = luaL_checkstring(L, 2);
    kt_index count = kt_mesh_describe(kt_flow_mesh(flow)).cells;
    double *values = ktl_scratch(L, (size_t)count, sizeof *values);
    KTL_TRY(L, kt_flow_field(flow, name, values, &error));
    push_column(L, (const char *)values, sizeof *values, count);
    return 1;
}

static int results_own_field(lua_State *L)
{
    const kt_flow *flow = check_flow(L);
    const char *name = luaL_checkstring(L, 2);
    kt_index count = kt_flow_describe(flow).own_cells;
    double *values = ktl_scratch(L, (size_t)count, sizeof *values);
    KTL_TRY(L, kt_flow_own_field(flow, name, values, &error));
    push_column(L, (const char *)values, sizeof *values, count);
    return 1;
}

static int results_write(lua_State *L)
{
    KTL_TRY(L, kt_flow_write(check_flow(L), luaL_checkstring(L, 2), &error));
    return 0;
}

static int results_write_surface(lua_State *L)
{
    const char *path = luaL_checkstring(L, 2);
    size_t count;
    const int *boundaries = read_boundaries(L, 3, &count);
    KTL_TRY(L, kt_flow_write_surface(check_flow(L), boundaries, count, path, &error));
    return 0;
}

static int results_save(lua_State *L)
{
    KTL_TRY(L, kt_flow_save(check_flow(L), luaL_checkstring(L, 2), &error));
    return 0;
}

static int results_load(lua_State *L)
{
    bool interpolated;
    KTL_TRY(L, kt_flow_load(check_flow(L), luaL_checkstring(L, 2), &interpolated, &error));
    lua_pushboolean(L, interpolated);
    return 1;
}

int ktl_open_results(lua_State *L)
{
    static const luaL_Reg functions[] = {{"forces", results_forces},
                                         {"coefficients", results_coefficients},
                                         {"surface", results_surface},
                                         {"probe", results_probe},
                                         {"field_names", results_field_names},
                                         {"field", results_field},
                                         {"own_field", results_own_field},
                                         {"write", results_write},
                                         {"write_surface", results_write_surface},
                                         {"save", results_save},
                                         {"load", results_load},
                                         {NULL, NULL}};
    luaL_newlib(L, functions);
    return 1;
}
