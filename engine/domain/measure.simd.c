/* Fills the batches' geometry. */
#include "domain/batch.h"

#include "core/parallel.h"
#include "core/status.h"
#include "domain/bend.h"
#include "mesh/sheet.h"

static void measure_cell(kt_domain *domain, kt_index cell)
{
    const kt_mesh *mesh = domain->mesh;
    double largest = 0, surface = 0;
    for (kt_index side = mesh->cell_face_start[cell]; side < mesh->cell_face_start[cell + 1];
         side++) {
        const double area = kt_face_measure(mesh, mesh->cell_faces[side]).area;
        largest = fmax(largest, area);
        surface += area;
    }
    domain->width[cell] = mesh->volume[cell] / largest;
    domain->inverse_surface[cell] = 1 / surface;
}

static void measure_links(kt_domain *domain, kt_cell_batch *batch, int lane)
{
    const kt_index cell = kt_batch_cell(batch, lane);
    for (int k = 0; k < batch->links; k++) {
        const kt_index face = kt_link_face(domain, batch, k, lane), at = batch->first_link + k;
        const kt_stencil_link seen = face < 0 ? (kt_stencil_link){.link.neighbour = cell}
                                              : kt_straightened_link(domain, cell, face);
        const kt_link link = seen.link;
        if (seen.is_turned) batch->first_turn = 0; /* its place comes later */
        domain->neighbour[(ptrdiff_t)at * LANES + lane] = link.neighbour;
        set_vector(domain->links[at].offset, lane, link.offset);
        const double length = kt_length_in_cell(domain->mesh->moment[cell], link.offset, DIM);
        LANE(domain->links[at].closeness, lane) = face < 0 ? 0 : 1 / (length * length);
    }
}

/* The floor keeps it positive between cells that are not convex, and is below that of any thin
 * simplices, however skewed. */
static double normal_distance(const kt_domain *domain, kt_index cell, kt_link link,
                              kt_face_shape shape)
{
    const double *volume = domain->mesh->volume;
    const double both =
        volume[cell] + volume[link.neighbour < domain->halo_end ? link.neighbour : cell];
    return fmax(fabs(kt_dot(link.offset, shape.normal)),
                fmin(0.01 * kt_length(link.offset), 0.1 * both / shape.area));
}

/* Exact for a thin box, and 0.6 of the edge of a cube. */
static double thickness_of(kt_symmetric moment)
{
    double sum = 0;
    EACH_AXIS(i) {
        kt_vector axis = {{0}};
        axis.at[i] = 1;
        const double cells = kt_length_in_cell(moment, axis, DIM);
        sum += cells * cells;
    }
    return 1 / sqrt(sum);
}

static double finest_distance(const kt_domain *domain, kt_index cell, kt_link link, double distance)
{
    if (distance < 2 * domain->width[cell]) return distance;
    return fmin(distance,
                4 * fmax(thickness_of(domain->mesh->moment[cell]), thickness_of(link.moment)));
}

/* Flattens a facet for both its cells, and notes where the right one sees its points. */
static void flatten_facet(kt_domain *domain, kt_index index, int lane, kt_vector normal,
                          kt_vector offset, kt_gauss_points *points)
{
    const kt_face_batch *batch = &domain->face_batches[index];
    kt_gauss_points right = *points;
    kt_flatten_points(kt_sheet_of(domain->mesh, indices_of(domain->left, index)[lane]), normal,
                      points);
    if (batch->patch != KT_INTERIOR) return;

    for (int k = 0; k < right.count; k++) {
        right.position[k] = kt_subtract(right.position[k], offset);
        right.area[k] = points->area[k];
    }
    kt_flatten_points(kt_sheet_of(domain->mesh, indices_of(domain->right, index)[lane]),
                      kt_scale(-1, normal), &right);
    for (int k = 0; k < right.count; k++) {
        set_vector(domain->right_places[batch->first_point + k].position, lane, right.position[k]);
        points->area[k] = right.area[k];
    }
}

static void measure_facet(kt_domain *domain, kt_index index, int lane)
{
    const kt_mesh *mesh = domain->mesh;
    const kt_face_batch *batch = &domain->face_batches[index];
    const kt_index face = indices_of(domain->face, index)[lane], cell = mesh->owner[face];
    const double counted = lane < batch->facets;

    const kt_face_shape shape = kt_face_measure(mesh, face);
    face_lanes *mean = &domain->faces[index];
    const kt_link link = kt_domain_link(domain, cell, face);
    set_vector(mean->offset, lane, link.offset);
    const double distance = normal_distance(domain, cell, link, shape);
    LANE(mean->distance, lane) = distance;
    LANE(mean->finest, lane) = finest_distance(domain, cell, link, distance);
    set_vector(mean->normal, lane, shape.normal);
    LANE(mean->area, lane) = counted * shape.area / kt_facet_count(mesh, face);

    kt_gauss_points gauss =
        kt_facet_points(mesh, face, indices_of(domain->facet, index)[lane], mesh->centroid[cell]);
    if (mesh->has_sheets) flatten_facet(domain, index, lane, shape.normal, link.offset, &gauss);
    for (int k = 0; k < gauss.count; k++) {
        point_lanes *point = &domain->points[batch->first_point + k];
        const double weight = kt_length(gauss.area[k]);
        /* Three corners of a polygon in a row make a facet with no area, and so no normal. */
        const bool flat = weight < 1e-14 * shape.area;
        set_vector(point->position, lane, gauss.position[k]);
        set_vector(point->normal, lane, flat ? shape.normal : kt_scale(1 / weight, gauss.area[k]));
        LANE(point->weight, lane) = counted * weight;
    }
}

static void measure_block(void *context, kt_index index)
{
    kt_domain *domain = context;
    const kt_block *block = &domain->blocks[index];
    KT_EACH(cell, block->cells) measure_cell(domain, cell);
    KT_EACH(batch, block->cell_batches) {
        EACH_LANE(lane) measure_links(domain, &domain->cell_batches[batch], lane);
    }
    KT_EACH(batch, block->face_batches) {
        EACH_LANE(lane) measure_facet(domain, batch, lane);
    }
}

static void fill_turns(kt_domain *domain, const kt_cell_batch *batch, int lane)
{
    for (int k = 0; k < batch->links; k++) {
        const kt_index face = kt_link_face(domain, batch, k, lane);
        if (face < 0) continue;
        const kt_stencil_link seen = kt_straightened_link(domain, kt_batch_cell(batch, lane), face);
        EACH_AXIS(i) set_vector(domain->turns[batch->first_turn + k].axis[i], lane, seen.turn[i]);
    }
}

static void fill_block_turns(void *context, kt_index index)
{
    kt_domain *domain = context;
    KT_EACH(b, domain->blocks[index].cell_batches) {
        if (domain->cell_batches[b].first_turn < 0) continue;
        EACH_LANE(lane) fill_turns(domain, &domain->cell_batches[b], lane);
    }
}

static kt_status measure_turns(kt_domain *domain, kt_error *error)
{
    kt_index count = 0;
    for (kt_index b = 0; b < domain->cell_batch_count; b++) {
        kt_cell_batch *batch = &domain->cell_batches[b];
        if (batch->first_turn < 0) continue;
        batch->first_turn = count;
        count += batch->links;
    }
    if (!KT_ALLOCATE(&domain->pool, domain->turns, count)) return KT_OUT_OF_MEMORY(error);
    kt_for_blocks(domain->block_count, fill_block_turns, domain);
    return KT_OK;
}

kt_status KT_VARIANT(kt_measure_batches)(kt_domain *domain, kt_error *error)
{
    kt_pool *pool = &domain->pool;
    KT_ALLOCATE(pool, domain->width, domain->cell_count);
    KT_ALLOCATE(pool, domain->inverse_surface, domain->cell_count);
    KT_ALLOCATE(pool, domain->neighbour, (ptrdiff_t)domain->link_count * LANES);
    KT_ALLOCATE(pool, domain->links, domain->link_count);
    KT_ALLOCATE(pool, domain->faces, domain->face_batch_count);
    KT_ALLOCATE(pool, domain->points, domain->point_count);
    if (domain->mesh->has_sheets) KT_ALLOCATE(pool, domain->right_places, domain->point_count);
    if (pool->failed) return KT_OUT_OF_MEMORY(error);
    kt_for_blocks(domain->block_count, measure_block, domain);
    return measure_turns(domain, error);
}
