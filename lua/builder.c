/* kt_builder. Generators call these once a node or cell, so they take numbers, not tables. Nodes
 * count from 1. */
#include "binding.h"

enum { MOST_CORNERS = 8 };

static void destroy(void *builder) { kt_builder_destroy(builder); }

static const ktl_class builder_class = {"builder", destroy};

static int builder_new(lua_State *L)
{
    int dimension = ktl_check_int(L, 1);
    ktl_handle *handle = ktl_new(L, &builder_class, sizeof *handle);
    kt_builder *builder;
    KTL_TRY(L, kt_builder_create_on(ktl_current_ranks(L), dimension, &builder, &error));
    ktl_adopt(L, handle, builder, 0);
    return 1;
}

static int builder_node(lua_State *L)
{
    kt_builder *builder = ktl_check(L, 1, &builder_class);
    double position[3] = {luaL_checknumber(L, 2), luaL_checknumber(L, 3), luaL_optnumber(L, 4, 0)};
    KTL_TRY(L, kt_builder_add_node(builder, position, &error));
    return 0;
}

/* The arguments from the third on, in `few` if they fit. */
static kt_index *read_nodes(lua_State *L, kt_index few[MOST_CORNERS], size_t *count)
{
    *count = (size_t)lua_gettop(L) - 2;
    kt_index *nodes = *count <= MOST_CORNERS ? few : ktl_scratch(L, *count, sizeof *nodes);
    for (size_t i = 0; i < *count; i++) {
        int node = ktl_check_int(L, (int)i + 3);
        nodes[i] = node > 0 ? node - 1 : -1;
    }
    return nodes;
}

/* A polyhedron's list also holds the size of each face, which must not be shifted. */
static void restore_face_sizes(kt_index *list, size_t count)
{
    for (size_t at = 0; at < count; at += (size_t)list[at] + 1) list[at]++;
}

static int builder_cell(lua_State *L)
{
    kt_builder *builder = ktl_check(L, 1, &builder_class);
    kt_cell_type type = (kt_cell_type)ktl_check_int(L, 2);
    kt_index few[MOST_CORNERS];
    size_t count;
    kt_index *nodes = read_nodes(L, few, &count);
    if (type == KT_POLYHEDRON) restore_face_sizes(nodes, count);
    KTL_TRY(L, kt_builder_add_cell(builder, type, nodes, count, &error));
    return 0;
}

static int builder_face(lua_State *L)
{
    kt_builder *builder = ktl_check(L, 1, &builder_class);
    const char *boundary = luaL_checkstring(L, 2);
    kt_index few[MOST_CORNERS];
    size_t count;
    const kt_index *nodes = read_nodes(L, few, &count);
    KTL_TRY(L, kt_builder_add_face(builder, boundary, nodes, count, &error));
    return 0;
}

static int builder_finish(lua_State *L)
{
    kt_builder *builder = ktl_check(L, 1, &builder_class);
    ktl_handle *handle = ktl_new_mesh(L);
    kt_mesh *mesh;
    KTL_TRY(L, kt_builder_finish(builder, &mesh, &error));
    ktl_adopt_mesh(L, handle, mesh);
    return 1;
}

int ktl_open_builder(lua_State *L)
{
    static const luaL_Reg functions[] = {{"new", builder_new},       {"node", builder_node},
                                         {"cell", builder_cell},     {"face", builder_face},
                                         {"finish", builder_finish}, {NULL, NULL}};
    luaL_newlib(L, functions);
    return 1;
}
