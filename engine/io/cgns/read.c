/* Reading a CGNS mesh: the base, and each zone's boundary conditions and connections. */
#include "core/status.h"
#include "io/cgns/zone.h"
#include "mesh/build/join.h"

#include <inttypes.h>
#include <string.h>

static bool is_structured(kt_cgns *file, kt_cgns_node *zone)
{
    return strcmp(kt_cgns_read_text(file, kt_cgns_child(file, zone, "ZoneType")), "Unstructured") !=
           0;
}

static bool read_size(kt_cgns_zone *zone)
{
    kt_cgns *file = zone->reader->file;
    const kt_cgns_integers size = kt_cgns_read_integers(file, zone->node);
    zone->structured = is_structured(file, zone->node);
    const size_t indices = zone->structured ? (size_t)zone->reader->builder->dimension : 1;
    if (size.count != 3 * indices)
        kt_cgns_fail(file, zone->node, "its size does not fit its type and its base");
    double nodes = 1;
    for (size_t i = 0; i < indices && i < size.count; i++) {
        zone->size[i] = size.at[i];
        nodes *= (double)size.at[i];
        if (size.at[i] < (zone->structured ? 2 : 0))
            kt_cgns_fail(file, zone->node, "it cannot have %" PRId64 " nodes along an index",
                         size.at[i]);
    }
    if (nodes > KT_MAX_NODES)
        kt_cgns_fail(file, zone->node, "a mesh may have at most %d nodes", KT_MAX_NODES);
    return file->status == KT_OK && nodes > 0;
}

static void name_places(kt_cgns_zone *zone, kt_cgns_node *owner, int patch)
{
    const kt_cgns_places places = kt_cgns_read_places(zone->reader->file, owner);
    if (patch < 0 || !places.values.count || zone->reader->file->status != KT_OK) return;
    if (zone->structured)
        kt_cgns_name_structured(zone, &places, patch);
    else
        kt_cgns_name_unstructured(zone, &places, patch);
}

static uint64_t hash_text(const char *text)
{
    uint64_t hash = 0xCBF29CE484222325U;
    for (; *text; text++) hash = (hash ^ (uint8_t)*text) * 0x100000001B3U;
    return hash | 1;
}

/* The patch of this name; or -1 if that has another meaning, or on failure. */
static int find_patch(kt_cgns_reader *reader, const kt_cgns_node *bc, const char *name,
                      const char *family, const char *meaning)
{
    kt_cgns *file = reader->file;
    int patch = -1;
    if (!kt_cgns_check(file, bc,
                       kt_builder_patch(reader->builder, name, NULL, false, &patch, file->error)))
        return -1;
    while (!reader->signatures.at || reader->signatures.count <= (size_t)patch)
        if (!KT_APPEND(reader->signatures, 0)) {
            kt_cgns_check(file, NULL, KT_OUT_OF_MEMORY(file->error));
            return -1;
        }
    uint64_t *signature = &reader->signatures.at[patch];
    if (*signature && *signature != hash_text(meaning)) return -1;
    *signature = hash_text(meaning);
    kt_cgns_check(file, bc,
                  kt_builder_patch(reader->builder, name, family, false, &patch, file->error));
    return patch;
}

/* Our own files keep a name that CGNS cannot hold in a descriptor. */
static const char *text_or(kt_cgns *file, kt_cgns_node *bc, const char *descriptor,
                           const char *otherwise)
{
    const char *text = kt_cgns_read_text(file, kt_cgns_child(file, bc, descriptor));
    return *text ? text : otherwise;
}

/* A structured mesh has a condition for each side of each block, and only the family means
 * anything to its user. Zones may reuse a name such as BC1 for different things. */
static int condition_patch(kt_cgns_reader *reader, kt_cgns_node *zone, kt_cgns_node *bc)
{
    kt_cgns *file = reader->file;
    const char *family = text_or(file, bc, "FullFamilyName",
                                 kt_cgns_read_text(file, kt_cgns_first(file, bc, "FamilyName_t")));
    const char *name =
        *family && is_structured(file, zone) ? family : text_or(file, bc, "FullName", bc->name);
    const char *meaning = *family ? family : kt_cgns_read_text(file, bc);
    const int patch = find_patch(reader, bc, name, family, meaning);
    return patch >= 0 ? patch
                      : find_patch(reader, bc, kt_cgns_qualify(zone, bc).text, family, meaning);
}

/* Conditions have the first call on names, before any zone's sections. */
static void declare_conditions(kt_cgns_reader *reader, kt_cgns_node *base)
{
    kt_cgns *file = reader->file;
    for (kt_cgns_node *zone = kt_cgns_first(file, base, "Zone_t"); zone;
         zone = kt_cgns_next(file, zone))
        for (kt_cgns_node *bc = kt_cgns_first_condition(file, zone); bc;
             bc = kt_cgns_next(file, bc))
            condition_patch(reader, zone, bc);
}

/* A donor's name may start with that of its base. */
static bool is_own_donor(kt_cgns *file, const kt_cgns_node *zone, const kt_cgns_node *connection)
{
    const char *donor = kt_cgns_read_text(file, connection);
    return strcmp(donor, zone->name) == 0 ||
           strcmp(donor + (*donor == '/'), kt_cgns_qualify(zone->parent, zone).text) == 0;
}

/* Zones are joined by position, so a connection matters only if it is periodic, when its faces
 * get its name, or if it lets a zone join itself. Returns whether it does that. */
static bool read_connection(kt_cgns_zone *zone, kt_cgns_node *connection)
{
    kt_cgns *file = zone->reader->file;
    if (strcmp(kt_cgns_read_text(file, kt_cgns_child(file, connection, "GridConnectivityType")),
               "Overset") == 0)
        kt_cgns_fail(file, connection, "the zones overlap, and overset meshes are not read");
    kt_cgns_node *periodic = kt_cgns_first(
        file, kt_cgns_first(file, connection, "GridConnectivityProperty_t"), "Periodic_t");
    if (!periodic) return is_own_donor(file, zone->node, connection);
    kt_cgns_notice_rotation(zone->reader, periodic);
    const kt_cgns_name name = kt_cgns_qualify(zone->node, connection);
    int patch = -1;
    if (kt_cgns_check(
            file, connection,
            kt_builder_patch(zone->reader->builder, name.text, NULL, true, &patch, file->error)))
        name_places(zone, connection, patch);
    return false;
}

static kt_part read_zone(kt_cgns_reader *reader, kt_cgns_node *node)
{
    static const char *const connection_labels[] = {"GridConnectivity_t", "GridConnectivity1to1_t"};
    kt_cgns *file = reader->file;
    kt_cgns_zone zone = {.reader = reader,
                         .node = node,
                         .size = {1, 1, 1},
                         .first_node = (kt_index)reader->builder->nodes.count};
    kt_part part = {.first_cell = (kt_index)reader->builder->cells.end.count};
    if (!read_size(&zone)) return part;
    kt_cgns_read_nodes(&zone);
    kt_cgns_notice_dropped(reader, node);
    if (file->status != KT_OK) return part;
    (zone.structured ? kt_cgns_read_structured : kt_cgns_read_unstructured)(&zone);
    if (reader->builder->cells.end.count == (size_t)part.first_cell)
        kt_builder_notice(reader->builder, "zone '%s' has no cells", node->name);
    for (kt_cgns_node *bc = kt_cgns_first_condition(file, node); bc; bc = kt_cgns_next(file, bc))
        name_places(&zone, bc, condition_patch(reader, node, bc));
    part.joins_itself = zone.structured;
    kt_cgns_node *connections = kt_cgns_first(file, node, "ZoneGridConnectivity_t");
    for (int i = 0; i < 2; i++)
        for (kt_cgns_node *c = kt_cgns_first(file, connections, connection_labels[i]); c;
             c = kt_cgns_next(file, c))
            part.joins_itself |= read_connection(&zone, c);
    return part;
}

/* The first base of the highest dimension; the others are usually surfaces or probes. */
static kt_cgns_node *choose_base(kt_cgns *file, kt_builder *builder)
{
    kt_cgns_node *chosen = NULL;
    int bases = 0;
    builder->dimension = 1;
    for (kt_cgns_node *base = kt_cgns_first(file, &file->root, "CGNSBase_t"); base;
         base = kt_cgns_next(file, base)) {
        const kt_cgns_integers dimensions = kt_cgns_read_integers(file, base);
        if (!dimensions.count || !kt_cgns_first(file, base, "Zone_t")) continue;
        bases++;
        if (dimensions.at[0] <= builder->dimension || dimensions.at[0] > 3) continue;
        builder->dimension = (int)dimensions.at[0];
        chosen = base;
    }
    if (!chosen) kt_cgns_fail(file, NULL, "it has no CGNS base with zones of 2-D or 3-D cells");
    if (chosen && bases > 1)
        kt_builder_notice(builder, "of %d bases, only '%s' is read", bases, chosen->name);
    return chosen;
}

kt_status kt_read_cgns(const char *path, kt_builder *builder, kt_error *error)
{
    KT_TRY(kt_load_libraries(error));
    kt_cgns file;
    kt_cgns_open(&file, path, error);
    kt_cgns_reader reader = {.file = &file, .builder = builder};
    const kt_cgns_node *stamp = kt_cgns_first(&file, &file.root, "CGNSLibraryVersion_t");
    const double *version = stamp ? kt_cgns_read_reals(&file, stamp, 1, false) : NULL;
    reader.version_3_0 = version && *version > 2.999 && *version < 3.099;
    KT_LIST(kt_part) parts = {0};
    kt_cgns_node *base = choose_base(&file, builder);
    declare_conditions(&reader, base);
    kt_cgns_notice_dropped(&reader, base);
    if (kt_cgns_first(&file, base, "broken link"))
        kt_builder_notice(builder,
                          "the base links to a file that is missing; any zones there are left out");
    for (kt_cgns_node *zone = kt_cgns_first(&file, base, "Zone_t"); zone;
         zone = kt_cgns_next(&file, zone)) {
        if (!KT_APPEND(parts, read_zone(&reader, zone)))
            kt_cgns_check(&file, NULL, KT_OUT_OF_MEMORY(file.error));
        kt_pool_free(&file.data);
    }
    kt_status status = kt_cgns_close(&file);
    kt_cgns_notice_unit(&reader);
    if (reader.high_order) kt_notice_high_order(builder);
    if (status == KT_OK) status = kt_join_parts(builder, parts.at, parts.count, error);
    free(parts.at);
    free(reader.signatures.at);
    return status;
}
