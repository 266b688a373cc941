/* VTK's XML unstructured grids. Arrays are binary, in base64, so the file stays well-formed XML. */
#include "core/status.h"
#include "io/formats.h"
#include "io/text.h"

#include <string.h>

enum { VTK_LINE = 3, VTK_TRIANGLE = 5, VTK_POLYGON = 7, VTK_QUAD = 9, VTK_POLYHEDRON = 42 };

typedef struct {
    kt_output *output;
    size_t used;
    uint8_t pending[3 * 1024];
} encoder;

static void flush(encoder *self)
{
    static const char digits[] =
        "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/=";
    char text[sizeof self->pending / 3 * 4], *to = text;
    for (size_t i = 0; i < self->used; i += 3) {
        const size_t left = self->used - i;
        uint32_t bits = 0;
        for (size_t k = 0; k < 3; k++) bits = bits << 8 | (k < left ? self->pending[i + k] : 0U);
        for (size_t k = 0; k < 4; k++) *to++ = digits[k <= left ? bits >> (18 - 6 * k) & 63 : 64];
    }
    kt_output_bytes(self->output, text, (size_t)(to - text));
    self->used = 0;
}

static void encode(encoder *self, const void *bytes, size_t size)
{
    for (const uint8_t *from = bytes; size > 0;) {
        const size_t room = sizeof self->pending - self->used, step = size < room ? size : room;
        memcpy(self->pending + self->used, from, step);
        from += step;
        size -= step;
        self->used += step;
        if (self->used == sizeof self->pending) flush(self);
    }
}

/* `type` is VTK's name for it, which ends in its number of bits. XML has no control characters. */
static void put_array(kt_output *output, const char *name, const char *type, size_t components,
                      size_t count, const void *values)
{
    kt_output_print(output, "<DataArray type=\"%s\" Name=\"", type);
    for (const uint8_t *c = (const uint8_t *)name; *c; c++)
        kt_output_print(output, strchr("<>&\"'", *c) ? "&#%d;" : "%c", *c < ' ' ? ' ' : *c);
    if (components > 1) kt_output_print(output, "\" NumberOfComponents=\"%zu", components);
    kt_output_print(output, "\" NumberOfTuples=\"%zu\" format=\"binary\">", count);
    const uint64_t size = count * components * strtoul(strpbrk(type, "368"), NULL, 10) / 8;
    encoder stream = {.output = output};
    encode(&stream, &size, sizeof size);
    encode(&stream, values, size);
    flush(&stream);
    kt_output_print(output, "</DataArray>\n");
}

typedef struct {
    KT_LIST(kt_vector) points;
    kt_rows cells; /* labelled by VTK's type */
    kt_rows faces; /* of each cell, if they are polyhedra */
} grid;

static void grid_free(grid *self)
{
    free(self->points.at);
    kt_rows_free(&self->cells);
    kt_rows_free(&self->faces);
}

static void begin_file(kt_output *output)
{
    kt_output_print(
        output,
        "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<VTKFile type=\"UnstructuredGrid\" "
        "version=\"1.0\" byte_order=\"%sEndian\" header_type=\"UInt64\">\n<UnstructuredGrid>\n",
        __BYTE_ORDER__ == __ORDER_LITTLE_ENDIAN__ ? "Little" : "Big");
}

static void put_list(kt_output *output, const char *name, const kt_index_list *list)
{
    put_array(output, name, "Int32", 1, list->count, list->at);
}

static kt_status begin_piece(kt_output *output, const grid *self, const kt_vector *points,
                             size_t point_count, kt_error *error)
{
    const size_t cells = self->cells.end.count;
    uint8_t *types = malloc(cells + 1);
    if (!types) return KT_OUT_OF_MEMORY(error);
    for (size_t c = 0; c < cells; c++) types[c] = (uint8_t)self->cells.label.at[c];
    kt_output_print(output, "<Piece NumberOfPoints=\"%zu\" NumberOfCells=\"%zu\">\n<Points>\n",
                    point_count, cells);
    put_array(output, "Points", "Float64", 3, point_count, points);
    kt_output_print(output, "</Points>\n<Cells>\n");
    put_list(output, "connectivity", &self->cells.items);
    put_list(output, "offsets", &self->cells.end);
    put_array(output, "types", "UInt8", 1, cells, types);
    if (self->faces.end.count) {
        put_list(output, "faces", &self->faces.items);
        put_list(output, "faceoffsets", &self->faces.end);
    }
    kt_output_print(output, "</Cells>\n<CellData>\n");
    free(types);
    return KT_OK;
}

static void end_file(kt_output *output)
{
    kt_output_print(output, "</CellData>\n</Piece>\n</UnstructuredGrid>\n</VTKFile>\n");
}

static kt_status add_standard_cell(grid *self, kt_cell cell, kt_error *error)
{
    static const kt_index vtk_type[] = {[KT_TRIANGLE] = VTK_TRIANGLE,
                                        [KT_QUADRILATERAL] = VTK_QUAD,
                                        [KT_TETRAHEDRON] = 10,
                                        [KT_PYRAMID] = 14,
                                        [KT_PRISM] = 13,
                                        [KT_HEXAHEDRON] = 12};
    kt_index nodes[KT_MAX_CORNERS];
    for (int i = 0; i < cell.nodes.count; i++) /* VTK's wedge has the other handedness */
        nodes[i] = cell.nodes.at[cell.type == KT_PRISM ? kt_elements[KT_PRISM].mirror[i] : i];
    return kt_rows_add(&self->cells, vtk_type[cell.type], (kt_corners){nodes, cell.nodes.count},
                       error);
}

static int compare_indices(const void *left, const void *right)
{
    return *(const kt_index *)left - *(const kt_index *)right;
}

static kt_status add_polyhedron(grid *self, kt_cell cell, kt_index_list *room, kt_error *error)
{
    if (!KT_RESERVE(*room, 2 * (size_t)cell.nodes.count + 64)) return KT_OUT_OF_MEMORY(error);
    kt_index *stream = room->at, *nodes = room->at + cell.nodes.count + 32;
    int length = 1, count = 0, distinct = 0;
    stream[0] = kt_cell_face_count(cell);
    for (kt_face_walk walk = {.cell = cell}; kt_next_face(&walk);) {
        stream[length++] = walk.face.count;
        for (int i = 0; i < walk.face.count; i++)
            stream[length++] = nodes[count++] = walk.face.at[i];
    }
    qsort(nodes, (size_t)count, sizeof *nodes, compare_indices);
    for (int i = 0; i < count; i++)
        if (!distinct || nodes[i] != nodes[distinct - 1]) nodes[distinct++] = nodes[i];
    KT_TRY(kt_rows_add(&self->faces, 0, (kt_corners){stream, length}, error));
    return kt_rows_add(&self->cells, VTK_POLYHEDRON, (kt_corners){nodes, distinct}, error);
}

/* Some readers cannot mix polyhedra with other cells, so if one cell is a polyhedron all are. */
static kt_status put_mesh(const kt_mesh *mesh, kt_output *output, kt_error *error)
{
    const bool polyhedral = memchr(mesh->cell_type, KT_POLYHEDRON, (size_t)mesh->cell_count);
    grid self = {0};
    kt_index_list room = {0};
    kt_status status = KT_OK;
    for (kt_index c = 0; c < mesh->cell_count && status == KT_OK; c++) {
        const kt_cell cell = kt_cell_at(mesh, mesh->cell_of_input[c]);
        status = polyhedral ? add_polyhedron(&self, cell, &room, error)
                            : add_standard_cell(&self, cell, error);
    }
    if (status == KT_OK)
        status = begin_piece(output, &self, mesh->nodes, (size_t)mesh->node_count, error);
    free(room.at);
    grid_free(&self);
    return status;
}

/* Three fields that end in _x, _y and _z make one vector. */
static int components_from(int field)
{
    for (int axis = 0; axis < 3; axis++) {
        const char *name = kt_field_name(field + axis), *suffix = name ? strrchr(name, '_') : NULL;
        if (!suffix || suffix[1] != 'x' + axis || suffix[2]) return 1;
    }
    return 3;
}

static kt_status put_fields(const kt_flow *flow, kt_output *output, kt_pool *pool, kt_error *error)
{
    const size_t cells = (size_t)kt_flow_mesh(flow)->cell_count;
    double *column, *values;
    if (!KT_ALLOCATE(pool, column, cells) || !KT_ALLOCATE(pool, values, 3 * cells))
        return KT_OUT_OF_MEMORY(error);
    for (int field = 0; kt_field_name(field);) {
        const size_t components = (size_t)components_from(field);
        char name[64];
        snprintf(name, sizeof name, "%s", kt_field_name(field));
        if (components == 3) name[strlen(name) - 2] = '\0';
        for (size_t k = 0; k < components; k++, field++) {
            KT_TRY(kt_flow_field(flow, kt_field_name(field), column, error));
            for (size_t c = 0; c < cells; c++) values[components * c + k] = column[c];
        }
        put_array(output, name, "Float64", components, cells, values);
    }
    return KT_OK;
}

kt_status kt_write_vtu(const kt_flow *flow, kt_output *output, kt_error *error)
{
    begin_file(output);
    KT_TRY(put_mesh(kt_flow_mesh(flow), output, error));
    kt_pool pool = {0};
    const kt_status status = put_fields(flow, output, &pool, error);
    kt_pool_free(&pool);
    end_file(output);
    return status;
}

/* Each boundary's name becomes that of an array which holds its number. */
static kt_status put_legend(const kt_surface *surface, kt_output *output, kt_error *error)
{
    kt_output_print(output, "<FieldData>\n");
    for (size_t f = 0; f < surface->count; f++) {
        if (f > 0 && surface->patch[f] == surface->patch[f - 1]) continue;
        const char *given = surface->mesh->patches[surface->patch[f]].name;
        char *name = kt_copy_as_utf8(given, strlen(given));
        if (!name) return KT_OUT_OF_MEMORY(error);
        put_array(output, name, "Int32", 1, 1, &surface->patch[f]);
        free(name);
    }
    kt_output_print(output, "</FieldData>\n");
    return KT_OK;
}

static kt_status collect_faces(const kt_surface *surface, grid *self, kt_pool *pool,
                               kt_error *error)
{
    static const kt_index vtk_type[] = {[2] = VTK_LINE, VTK_TRIANGLE, VTK_QUAD};
    const kt_mesh *mesh = surface->mesh;
    kt_index *point; /* one more than each node's place among the points, or 0 */
    if (!KT_ALLOCATE(pool, point, mesh->node_count)) return KT_OUT_OF_MEMORY(error);
    for (size_t f = 0; f < surface->count; f++) {
        const kt_corners face = kt_face_at(mesh, surface->face[f]);
        kt_index corners[KT_MAX_FACE_CORNERS];
        for (int i = 0; i < face.count; i++) {
            if (!point[face.at[i]]) {
                if (!KT_APPEND(self->points, mesh->nodes[face.at[i]]))
                    return KT_OUT_OF_MEMORY(error);
                point[face.at[i]] = (kt_index)self->points.count;
            }
            corners[i] = point[face.at[i]] - 1;
        }
        KT_TRY(kt_rows_add(&self->cells, face.count > 4 ? VTK_POLYGON : vtk_type[face.count],
                           (kt_corners){corners, face.count}, error));
    }
    return KT_OK;
}

static kt_status put_surface(const kt_surface *surface, grid *self, kt_output *output,
                             kt_pool *pool, kt_error *error)
{
    double *values;
    if (!KT_ALLOCATE(pool, values, 3 * surface->count)) return KT_OUT_OF_MEMORY(error);
    KT_TRY(put_legend(surface, output, error));
    KT_TRY(collect_faces(surface, self, pool, error));
    KT_TRY(begin_piece(output, self, self->points.at, self->points.count, error));
    put_array(output, "boundary", "Int32", 1, surface->count, surface->patch);
    for (const kt_surface_column *column = kt_surface_columns; column->name; column++) {
        for (size_t f = 0; f < surface->count; f++)
            memcpy(values + column->width * f, kt_column_values(column, &surface->point[f]),
                   column->width * sizeof *values);
        put_array(output, column->name, "Float64", column->width, surface->count, values);
    }
    return KT_OK;
}

kt_status kt_write_surface_vtu(const kt_surface *surface, kt_output *output, kt_error *error)
{
    grid self = {0};
    kt_pool pool = {0};
    begin_file(output);
    const kt_status status = put_surface(surface, &self, output, &pool, error);
    end_file(output);
    kt_pool_free(&pool);
    grid_free(&self);
    return status;
}
