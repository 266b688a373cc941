/* SU2's native mesh format: KEYWORD= lines, each followed by its records. */
#include "io/formats.h"
#include "io/scanner.h"
#include "io/text.h"

#include <inttypes.h>
#include <string.h>

typedef struct {
    kt_scanner scan;
    kt_builder *builder;
    bool has_dimension, has_cells, has_nodes, has_markers, high_order;
    int64_t highest_node; /* elements may come before the nodes, so this is checked last */
    const char *highest_place;
} parser;

typedef struct {
    int shape, nodes;
    int place[KT_MAX_CORNERS]; /* of each corner, among the nodes */
} layout;

/* Elements of higher order list their nodes row by row. */
static layout layout_of(int shape, int order)
{
    const int n = order + 1, square = n * n, triangle = n * (n + 1) / 2;
    const int top = order * square, prism_top = order * triangle;
    const int tetrahedron = triangle * (n + 2) / 3, pyramid = triangle * (2 * n + 1) / 3;
    if (order == 1) return (layout){shape, kt_shape_corners(shape), {0, 1, 2, 3, 4, 5, 6, 7}};
    switch (shape) {
    case KT_EDGE: return (layout){shape, n, {0, order}};
    case KT_TRIANGLE: return (layout){shape, triangle, {0, order, triangle - 1}};
    case KT_QUADRILATERAL: return (layout){shape, square, {0, order, square - 1, square - n}};
    case KT_TETRAHEDRON:
        return (layout){shape, tetrahedron, {0, order, triangle - 1, tetrahedron - 1}};
    case KT_PYRAMID:
        return (layout){shape, pyramid, {0, order, square - 1, square - n, pyramid - 1}};
    case KT_PRISM:
        return (layout){
            shape,
            triangle * n,
            {0, order, triangle - 1, prism_top, prism_top + order, prism_top + triangle - 1}};
    default:
        return (layout){shape,
                        square * n,
                        {0, order, square - 1, square - n, top, top + order, top + square - 1,
                         top + square - n}};
    }
}

/* A type is VTK's number, plus 100 for each further order. The shape is -1 if it is unknown. */
static layout read_type(parser *self)
{
    static const struct {
        int number, shape;
    } types[] = {{3, KT_EDGE},        {5, KT_TRIANGLE}, {9, KT_QUADRILATERAL}, {10, KT_TETRAHEDRON},
                 {12, KT_HEXAHEDRON}, {13, KT_PRISM},   {14, KT_PYRAMID}};
    const int64_t type = kt_scan_integer(&self->scan, "an element type");
    const int order = (int)(type % 10000 / 100) + 1;
    for (size_t i = 0; i < sizeof types / sizeof *types; i++) {
        if (types[i].number != type % 100) continue;
        self->high_order |= order > 1;
        return layout_of(types[i].shape, order);
    }
    kt_scan_fail(&self->scan, "there is no element type %" PRId64, type);
    return (layout){.shape = -1};
}

static kt_index read_node_number(parser *self)
{
    const int64_t node = kt_scan_integer(&self->scan, "a node number");
    if (node < 0) kt_scan_fail(&self->scan, "there is no node %" PRId64, node);
    if (node > self->highest_node) {
        self->highest_node = node;
        self->highest_place = self->scan.at;
    }
    return (kt_index)(node & INT32_MAX);
}

static bool is_letter(char c) { return (c | ' ') >= 'a' && (c | ' ') <= 'z'; }

static bool at_keyword(const kt_scanner *scan)
{
    if (!is_letter(*scan->at)) return false;
    kt_scanner ahead = *scan;
    const kt_word line = kt_scan_rest_of_line(&ahead);
    return memchr(line.at, '=', line.length) != NULL;
}

static bool start_record(kt_scanner *scan, size_t done, size_t count, const char *items)
{
    if (done == count) return false;
    const bool more = kt_scan_to_content(scan);
    if (more && !at_keyword(scan)) return true;
    kt_scan_fail(scan, "the %s ends after %zu of the %zu %s announced", more ? "list" : "file",
                 done, count, items);
    return false;
}

/* The faces of a patch or, if that is -1, cells. */
static void read_elements(parser *self, int patch)
{
    kt_scanner *scan = &self->scan;
    const size_t count =
        kt_scan_plausible(scan, kt_scan_integer(scan, "the number of elements"), 6, "elements");
    kt_scan_rest_of_line(scan);
    for (size_t e = 0; start_record(scan, e, count, "elements"); e++) {
        const layout type = read_type(self);
        if (type.shape < 0) return;
        const int dimension = kt_shape_dimension(type.shape),
                  corners = kt_shape_corners(type.shape);
        if (dimension != self->builder->dimension - (patch >= 0))
            kt_scan_fail(scan, "a %d-D element cannot be a %s when NDIME is %d", dimension,
                         patch < 0 ? "cell" : "boundary face", self->builder->dimension);
        kt_index nodes[KT_MAX_CORNERS] = {0};
        for (int i = 0; i < type.nodes && scan->status == KT_OK; i++) {
            const kt_index node = read_node_number(self);
            for (int k = 0; k < corners; k++)
                if (type.place[k] == i) nodes[k] = node;
        }
        if (scan->status != KT_OK) return;
        kt_scan_check(scan, patch < 0 ? kt_builder_add_cell(self->builder, (kt_cell_type)type.shape,
                                                            nodes, (size_t)corners, scan->error)
                                      : kt_builder_add_patch_face(self->builder, patch, nodes,
                                                                  (size_t)corners, scan->error));
        kt_scan_rest_of_line(scan);
    }
}

/* What follows the coordinates is an index, which SU2 ignores, or the z of a 2-D mesh. */
static void read_nodes(parser *self)
{
    kt_scanner *scan = &self->scan;
    const size_t count =
        kt_scan_plausible(scan, kt_scan_integer(scan, "the number of nodes"), 4, "nodes");
    kt_scan_rest_of_line(scan);
    for (size_t n = 0; start_record(scan, n, count, "nodes"); n++) {
        double position[3] = {0};
        for (int i = 0; i < self->builder->dimension; i++)
            position[i] = kt_scan_real(scan, "a coordinate");
        kt_scan_check(scan, kt_builder_add_node(self->builder, position, scan->error));
        kt_scan_rest_of_line(scan);
    }
}

/* Reads "KEYWORD =". */
static kt_word read_keyword(kt_scanner *scan, const char *expected)
{
    kt_scan_to_content(scan);
    const kt_word keyword = kt_scan_word(scan);
    if (keyword.length && is_letter(*keyword.at) && !kt_scan_at_line_end(scan) && *scan->at == '=')
        scan->at++;
    else
        kt_scan_unexpected(scan, keyword, expected);
    return keyword;
}

static void expect_keyword(kt_scanner *scan, const char *expected)
{
    const kt_word keyword = read_keyword(scan, expected);
    if (!kt_word_is(keyword, expected)) kt_scan_unexpected(scan, keyword, expected);
}

/* A name may hold blanks, and a comment sign unless that follows a blank. */
static kt_word read_name(kt_scanner *scan)
{
    kt_word name = kt_scan_rest_of_line(scan);
    for (size_t i = 0, kept = 0; i < name.length; i++) {
        if (kept < i && name.at[i] && strchr(scan->comments, name.at[i]))
            return (kt_word){name.at, kept};
        if (name.at[i] != ' ' && name.at[i] != '\t') kept = i + 1;
    }
    return name;
}

static void read_markers(parser *self)
{
    kt_scanner *scan = &self->scan;
    const size_t count =
        kt_scan_plausible(scan, kt_scan_integer(scan, "the number of markers"), 16, "markers");
    kt_scan_rest_of_line(scan);
    for (size_t m = 0; m < count && scan->status == KT_OK; m++) {
        expect_keyword(scan, "MARKER_TAG");
        const kt_word tag = read_name(scan);
        char *name = kt_copy_as_utf8(tag.at, tag.length);
        int patch = 0;
        if (kt_scan_allocated(scan, name != NULL))
            kt_scan_check(scan,
                          kt_builder_patch(self->builder, name, NULL, false, &patch, scan->error));
        free(name);
        expect_keyword(scan, "MARKER_ELEMS");
        read_elements(self, patch);
    }
}

/* Whether to read the section, which may come once, and after NDIME. */
static bool enter(parser *self, kt_word keyword, const char *name, bool *seen)
{
    if (!kt_word_is(keyword, name)) return false;
    if (*seen) kt_scan_fail(&self->scan, "%s is given twice", name);
    *seen = true;
    if (!self->has_dimension) kt_scan_fail(&self->scan, "NDIME must come before %s", name);
    return true;
}

static void read_section(parser *self)
{
    kt_scanner *scan = &self->scan;
    const kt_word keyword = read_keyword(scan, "a keyword (is the count before it too small?)");
    if (enter(self, keyword, "NDIME", &self->has_dimension)) {
        const int64_t dimension = kt_scan_integer(scan, "the dimension");
        if (dimension != 2 && dimension != 3) kt_scan_fail(scan, "NDIME must be 2 or 3");
        self->builder->dimension = dimension == 2 ? 2 : 3;
    } else if (enter(self, keyword, "NELEM", &self->has_cells)) {
        read_elements(self, -1);
    } else if (enter(self, keyword, "NPOIN", &self->has_nodes)) {
        read_nodes(self);
    } else if (enter(self, keyword, "NMARK", &self->has_markers)) {
        read_markers(self);
    } else if (kt_word_is(keyword, "MARKER_TAG")) {
        kt_scan_fail(scan, "there are more markers than NMARK announces");
    } else if (kt_word_is(keyword, "NZONE")) {
        if (kt_scan_integer(scan, "the number of zones") > 1)
            kt_scan_fail(scan, "the mesh has several zones, which SU2 couples across sliding "
                               "interfaces; export it as one zone");
    } else { /* free-form deformation boxes, periodic transformations and the like */
        do kt_scan_rest_of_line(scan);
        while (kt_scan_to_content(scan) && !at_keyword(scan));
        return;
    }
    kt_scan_rest_of_line(scan);
}

kt_status kt_read_su2(const char *text, size_t size, kt_builder *builder, kt_error *error)
{
    parser self = {.scan = {text, text, text + size, "%#", .error = error},
                   .builder = builder,
                   .highest_node = -1};
    kt_scanner *scan = &self.scan;
    while (kt_scan_to_content(scan)) read_section(&self);
    if (!self.has_cells) kt_scan_fail(scan, "the file ends without NELEM");
    if (!self.has_nodes) kt_scan_fail(scan, "the file ends without NPOIN");
    if (!self.has_markers) kt_scan_fail(scan, "the file ends without NMARK");
    if (scan->status == KT_OK && self.highest_node >= (int64_t)builder->nodes.count) {
        scan->at = self.highest_place;
        kt_scan_fail(scan, "there is no node %" PRId64 ": the %zu nodes are numbered from 0",
                     self.highest_node, builder->nodes.count);
    }
    if (self.high_order) kt_notice_high_order(builder);
    return scan->status;
}
