/* Batches of facets, and the flux buffer between blocks. */
#include "layout/domain.h"

#include "core/status.h"
#include "mesh/quadrature.h"

#include <stdlib.h>

typedef struct {
    kt_index block, left, right, face;
    int patch, facet, points;
} facet_entry;

typedef struct {
    facet_entry *entries; /* NULL while counting */
    size_t count;
} facet_list;

static void list_face(const kt_domain *domain, kt_index block, kt_index cell, kt_index face,
                      facet_list *list)
{
    const kt_mesh *mesh = domain->mesh;
    facet_entry entry = {block, cell, mesh->neighbour[face], face, .patch = KT_INTERIOR};
    const kt_index outer = face - mesh->interior_face_count;
    if (outer >= 0) {
        const kt_index partner = domain->periodicity.partner[outer];
        entry.right = partner >= 0 ? mesh->owner[partner] : domain->ghost[outer];
        /* Of a periodic pair the lower cell's face stands for both, as with interior faces. */
        const kt_index beyond =
            partner < 0 ? 1 : kt_global_cell(mesh, entry.right) - kt_global_cell(mesh, cell);
        if (beyond < 0 || (beyond == 0 && partner < face)) return;
        if (partner < 0) entry.patch = domain->patch[outer];
    }
    for (const int facets = kt_facet_count(mesh, face); entry.facet < facets; entry.facet++) {
        entry.points = kt_facet_point_count(mesh, face, entry.facet);
        if (list->entries) list->entries[list->count] = entry;
        list->count++;
    }
}

static int compare_facets(const void *first, const void *second)
{
    const facet_entry *a = first, *b = second;
    if (a->patch != b->patch) return a->patch - b->patch;
    if (a->points != b->points) return a->points - b->points;
    return a->face != b->face ? a->face - b->face : a->facet - b->facet;
}

/* Most blocks are in order already. */
static void sort_facets(facet_entry *entries, size_t count)
{
    size_t sorted = 1;
    while (sorted < count && compare_facets(&entries[sorted - 1], &entries[sorted]) < 0) sorted++;
    if (sorted < count) qsort(entries, count, sizeof *entries, compare_facets);
}

static void list_facets(const kt_domain *domain, facet_list *list)
{
    const kt_mesh *mesh = domain->mesh;
    list->count = 0;
    for (kt_index b = 0; b < domain->block_count; b++) {
        const size_t first = list->count;
        KT_EACH(cell, domain->blocks[b].cells) {
            const kt_range sides = {mesh->cell_face_start[cell], mesh->cell_face_start[cell + 1]};
            KT_EACH(side, sides) {
                const kt_index face = mesh->cell_faces[side];
                if (mesh->owner[face] == cell) list_face(domain, b, cell, face, list);
            }
        }
        if (list->entries) sort_facets(list->entries + first, list->count - first);
    }
}

/* How many entries from `first` on make one batch. */
static size_t batch_length(const kt_domain *domain, const facet_list *list, size_t first)
{
    const facet_entry *a = &list->entries[first];
    size_t length = 1;
    for (; length < (size_t)domain->lanes && first + length < list->count; length++) {
        const facet_entry *b = a + length;
        if (b->block != a->block || b->patch != a->patch || b->points != a->points) break;
    }
    return length;
}

static void add_batch(kt_domain *domain, const facet_entry *entries, int count)
{
    kt_face_batch batch = {-1, -1, -1, 0, count, entries->points, entries->patch, false};
    if (batch.patch != KT_INTERIOR) batch.place_in_patch = domain->patch_batch_count[batch.patch]++;
    const kt_range cells = domain->blocks[entries->block].cells;
    for (int lane = 0; lane < domain->lanes; lane++) {
        const facet_entry *entry = &entries[lane < count ? lane : count - 1];
        const size_t at = (size_t)domain->face_batch_count * (size_t)domain->lanes + (size_t)lane;
        const bool stays =
            batch.patch != KT_INTERIOR || (entry->right >= cells.begin && entry->right < cells.end);
        domain->left[at] = entry->left;
        domain->right[at] = entry->right;
        domain->face[at] = entry->face;
        if (entry->facet > 0)
            domain->facet[at] = entry->facet; /* else its memory stays untouched */
        if (lane >= count)
            domain->target[at] = domain->target[at - 1];
        else
            domain->target[at] = stays ? entry->right : domain->slot_end++;
    }
    domain->face_batches[domain->face_batch_count++] = batch;
}

static void fill_batches(kt_domain *domain, const facet_list *list)
{
    domain->slot_end = domain->ghost_end;
    size_t next = 0;
    for (kt_index b = 0; b < domain->block_count; b++) {
        kt_block *block = &domain->blocks[b];
        block->face_batches.begin = block->boundary_batches.begin = domain->face_batch_count;
        block->outgoing.begin = domain->slot_end;
        while (next < list->count && list->entries[next].block == b) {
            const size_t length = batch_length(domain, list, next);
            add_batch(domain, &list->entries[next], (int)length);
            if (list->entries[next].patch == KT_INTERIOR) block->boundary_batches.begin++;
            next += length;
        }
        block->face_batches.end = block->boundary_batches.end = domain->face_batch_count;
        block->outgoing.end = domain->slot_end;
    }
}

static int compare_buffered_fluxes(const void *first, const void *second)
{
    const kt_buffered_flux *a = first, *b = second;
    return a->cell != b->cell ? a->cell - b->cell : a->slot - b->slot;
}

static kt_status sort_flux_buffer(kt_domain *domain, kt_error *error)
{
    const kt_index count = domain->slot_end - domain->ghost_end;
    if (!KT_ALLOCATE(&domain->pool, domain->incoming, count)) return KT_OUT_OF_MEMORY(error);
    for (size_t at = 0; at < (size_t)domain->face_batch_count * (size_t)domain->lanes; at++) {
        const kt_index slot = domain->target[at];
        if (slot >= domain->ghost_end)
            domain->incoming[slot - domain->ghost_end] =
                (kt_buffered_flux){slot, domain->right[at]};
    }
    qsort(domain->incoming, (size_t)count, sizeof(kt_buffered_flux), compare_buffered_fluxes);
    kt_index next = 0;
    for (kt_index b = 0; b < domain->block_count; b++) {
        kt_block *block = &domain->blocks[b];
        block->incoming.begin = next;
        while (next < count && domain->incoming[next].cell < block->cells.end) next++;
        block->incoming.end = next;
    }
    return KT_OK;
}

static kt_status batch_facets(kt_domain *domain, kt_pool *scratch, kt_error *error)
{
    facet_list list = {0};
    list_facets(domain, &list);
    if (!KT_ALLOCATE(scratch, list.entries, list.count)) return KT_OUT_OF_MEMORY(error);
    list_facets(domain, &list);

    size_t batches = 0;
    for (size_t next = 0; next < list.count; next += batch_length(domain, &list, next)) batches++;
    kt_pool *pool = &domain->pool;
    const size_t places = batches * (size_t)domain->lanes;
    KT_ALLOCATE(pool, domain->face_batches, batches);
    KT_ALLOCATE(pool, domain->patch_batch_count, domain->mesh->patch_count);
    KT_ALLOCATE(pool, domain->left, places);
    KT_ALLOCATE(pool, domain->right, places);
    KT_ALLOCATE(pool, domain->target, places);
    KT_ALLOCATE(pool, domain->face, places);
    KT_ALLOCATE(pool, domain->facet, places);
    if (pool->failed) return KT_OUT_OF_MEMORY(error);
    fill_batches(domain, &list);
    return sort_flux_buffer(domain, error);
}

kt_status kt_batch_faces(kt_domain *domain, kt_error *error)
{
    kt_pool scratch = {0};
    const kt_status status = batch_facets(domain, &scratch, error);
    kt_pool_free(&scratch);
    return status;
}
