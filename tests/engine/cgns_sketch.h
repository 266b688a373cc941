/* Small CGNS files written through cgio from an outline, and a check of what is read from them. */
#ifndef KT_TESTS_CGNS_SKETCH_H
#define KT_TESTS_CGNS_SKETCH_H

#include "scratch.h"
#include "tap.h"

#include <cgns_io.h>

enum { MAX_VALUES = 256 };

/* One line: a blank for each level of depth, then "name label type values". The label lacks its
 * "_t". A value "a..b" is a range of whole numbers. The type L makes a link to a file and a path.
 */
static inline void sketch_node(int file, double *ids, const char *line)
{
    const size_t depth = strspn(line, " ");
    char name[33], label[33], type[3], full_label[40];
    int used = 0;
    if (sscanf(line, "%32s %30s %2s %n", name, label, type, &used) != 3) abort();
    snprintf(full_label, sizeof full_label, "%s_t", label);
    const char *rest = line + used;
    if (*type == 'L') {
        cgio_create_link(file, ids[depth], name, rest, "/Base/Zone/GridCoordinates",
                         &ids[depth + 1]);
        return;
    }
    union {
        int32_t i4[MAX_VALUES];
        int64_t i8[MAX_VALUES];
        float r4[MAX_VALUES];
        double r8[MAX_VALUES];
    } data;
    cgsize_t count = *type == 'C' ? (cgsize_t)strlen(rest) : 0;
    for (char *end; *type != 'C' && *rest; rest = end) {
        const double first = *type == 'I' ? (double)strtoll(rest, &end, 10) : strtod(rest, &end);
        const double last = *end == '.' ? (double)strtoll(end + 2, &end, 10) : first;
        for (int step = 0; first + step <= last; step++, count++) {
            if (strcmp(type, "I4") == 0) data.i4[count] = (int32_t)first + step;
            if (strcmp(type, "I8") == 0) data.i8[count] = (int64_t)first + step;
            if (strcmp(type, "R4") == 0) data.r4[count] = (float)first;
            if (strcmp(type, "R8") == 0) data.r8[count] = first;
        }
    }
    if (cgio_new_node(file, ids[depth], name, full_label, type, count > 0, &count,
                      *type == 'C' ? (const void *)rest : &data, &ids[depth + 1]))
        abort();
}

static inline void sketch(const char *path, int format, const char *outline)
{
    int file;
    double ids[8];
    unlink(path);
    if (cgio_open_file(path, CGIO_MODE_WRITE, format, &file) || cgio_get_root_id(file, ids))
        abort();
    for (const char *at = outline; *at; at = strchr(at, '\n') + 1) {
        char line[1024];
        snprintf(line, sizeof line, "%.*s", (int)strcspn(at, "\n"), at);
        sketch_node(file, ids, line);
    }
    cgio_close_file(file);
}

/* "cells volume name[family]=faces... | notices", or the error. */
static inline kt_error summarise(const char *path)
{
    kt_error text = {""};
    kt_mesh *mesh;
    if (kt_mesh_read(path, &mesh, &text) != KT_OK) return text;
    const kt_mesh_info info = kt_mesh_describe(mesh);
    FILE *stream = fmemopen(text.message, sizeof text.message - 1, "w");
    fprintf(stream, "%d cells %.6g", info.cells, info.volume);
    for (int b = 0; b < info.boundaries; b++) {
        const kt_boundary_info boundary = kt_mesh_boundary(mesh, b);
        fprintf(stream, " %s", boundary.name);
        if (boundary.family) fprintf(stream, "[%s]", boundary.family);
        fprintf(stream, "=%d", boundary.faces);
    }
    fprintf(stream, " | %s", info.notices);
    fclose(stream);
    kt_mesh_release(mesh);
    return text;
}

/* In both ADF and HDF5, the summary must contain `expected`. */
static inline void expect(const char *what, const char *expected, const char *outline)
{
    for (int format = CGIO_FILE_ADF; format <= CGIO_FILE_HDF5; format++) {
        sketch("sketch.cgns", format, outline);
        const kt_error got = summarise("sketch.cgns");
        if (!ok(strstr(got.message, expected) != NULL, "%s: %s",
                format == CGIO_FILE_ADF ? "ADF" : "HDF5", what))
            fprintf(stderr, "# got: %s\n# expected: %s\n", got.message, expected);
    }
}

/* clang-format off */
#define BASE(version, dimensions) \
    "CGNSLibraryVersion CGNSLibraryVersion R4 " version "\nBase CGNSBase I4 " dimensions "\n"
#define ZONE(name, type, size) " " name " Zone I4 " size "\n  ZoneType ZoneType C1 " type "\n"
#define GRID "  GridCoordinates GridCoordinates MT\n"
#define AXIS(axis, values) "   Coordinate" axis " DataArray R8 " values "\n"
#define SECTION(name, type, range, data) \
    "  " name " Elements I4 " type " 0\n   ElementRange IndexRange I4 " range \
    "\n   ElementConnectivity DataArray " data "\n"
#define OFFSETS(values) "   ElementStartOffset DataArray I4 " values "\n"
#define CONDITIONS "  ZoneBC ZoneBC MT\n"
#define BC(name, form, values) "   " name " BC C1 BCWall\n    " form " IndexArray I4 " values "\n"
#define AT(location) "    GridLocation GridLocation C1 " location "\n"
#define FAMILY(name) "    FamilyName FamilyName C1 " name "\n"
/* clang-format on */

#endif
