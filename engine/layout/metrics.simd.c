/* Fills the batches' geometry. */
#include "layout/points.h"

#include "core/status.h"
#include "core/threads.h"
#include "layout/curved_stencil.h"
#include "layout/curving/curvature.h"
#include "layout/thin_cells.h"
#include "mesh/geometry.h"

static void measure_cell(kt_domain *domain, kt_index cell)
{
    const kt_mesh *mesh = domain->mesh;
    double largest = 0, surface = 0;
    for (kt_index side = mesh->cell_face_start[cell]; side < mesh->cell_face_start[cell + 1];
         side++) {
        const double area = kt_face_area(mesh, mesh->cell_faces[side]);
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
                                              : kt_unfolded_link(domain, cell, face);
        const kt_link link = seen.link;
        if (seen.is_unfolded) batch->first_rotation = 0; /* its place comes later */
        domain->neighbour[(ptrdiff_t)at * LANES + lane] = link.neighbour;
        set_vector(domain->links[at].offset, lane, link.offset);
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
                fmin(LEAST_OF_LINK * kt_length(link.offset), LEAST_OF_DEPTH * both / shape.area));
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
    return fmin(distance, RESOLVING_THICKNESSES * fmax(thickness_of(domain->mesh->moment[cell]),
                                                       thickness_of(link.moment)));
}

/* Of the right cell of a batch's lane. A ghost is not flattened. */
static kt_warp right_warp(const kt_domain *domain, kt_index index, int lane)
{
    return domain->face_batches[index].patch == KT_INTERIOR
               ? kt_warp_of(domain->mesh, indices_of(domain->right, index)[lane])
               : (kt_warp){0};
}

static void store_excess(kt_domain *domain, const kt_face_batch *batch, int lane, int side,
                         const kt_gauss_points *seen, const kt_gauss_points *curved)
{
    for (int k = 0; batch->first_excess >= 0 && lane < batch->facets && k < seen->count; k++) {
        set_vector(domain->excesses[batch->first_excess + k].area[side], lane,
                   kt_subtract(seen->area[k], curved->area[k]));
    }
}

/* Whether a face is wider than its cells are deep, unlike the rim of a thin cell. */
static bool is_wide(kt_face_shape shape, kt_vector offset)
{
    return fabs(kt_dot(offset, shape.normal)) < (DIM == 2 ? shape.area : sqrt(shape.area));
}

/* Each of its two cells sees a facet's points in its own way, and both agree on their areas. */
static void store_points(kt_domain *domain, kt_index index, int lane, kt_face_shape shape,
                         kt_vector offset)
{
    const kt_mesh *mesh = domain->mesh;
    const kt_face_batch *batch = &domain->face_batches[index];
    const kt_index face = indices_of(domain->face, index)[lane], cell = mesh->owner[face];
    const int facet = indices_of(domain->facet, index)[lane];
    const kt_vector centroid = mesh->centroid[cell];
    const kt_warp own = kt_warp_of(mesh, cell), other = right_warp(domain, index, lane);
    const kt_vector beyond =
        kt_add_scaled(offset, own.straightening - other.straightening, kt_mean_sagitta(mesh, face));
    const kt_gauss_points curved = kt_curved_points(mesh, face, facet, centroid, 1);
    const kt_gauss_points left =
        kt_flattened_points(mesh, face, facet, centroid, own, shape.normal);
    const kt_gauss_points right = kt_flattened_points(mesh, face, facet, kt_add(centroid, beyond),
                                                      other, kt_scale(-1, shape.normal));
    if (batch->first_excess >= 0 && is_wide(shape, offset)) {
        LANE(domain->excesses[batch->first_excess].flattening, lane) =
            fmax(own.straightening, other.straightening);
    }
    store_excess(domain, batch, lane, 0, &left, &curved);
    store_excess(domain, batch, lane, 1, &right, &curved);
    for (int k = 0; k < curved.count; k++) {
        point_lanes *point = &domain->stored_points[batch->first_point + k];
        const double weight = kt_length(curved.area[k]);
        const bool has_normal = weight > 1e-14 * shape.area;
        set_vector(point->from_left, lane, left.position[k]);
        set_vector(point->from_right, lane, right.position[k]);
        set_vector(point->normal, lane,
                   has_normal ? kt_scale(1 / weight, curved.area[k]) : shape.normal);
        LANE(point->weight, lane) = lane < batch->facets ? weight : 0;
    }
}

static void set_tensor(lanes to[SYMMETRIC_SIZE], int lane, kt_symmetric from)
{
    for (int k = 0; k < SYMMETRIC_SIZE; k++) LANE(to[k], lane) = from.at[k];
}

static void store_curvature(const kt_mesh *mesh, kt_index face, kt_face_shape shape, kt_link link,
                            int lane, curvature_lanes *to)
{
    const kt_curvature *curvature = &mesh->curvatures[face - mesh->interior_face_count];
    const kt_warp warp = kt_warp_of(mesh, mesh->owner[face]);
    LANE(to->is_curved, lane) = 1;
    LANE(to->curving, lane) = 1 - warp.straightening;
    set_tensor(to->tensor, lane, curvature->tensor);
    EACH_AXIS(i) set_tensor(to->slope[i], lane, curvature->slope[i]);
    set_vector(to->to_face, lane,
               kt_flatten(warp, shape.centre, kt_level_of_face(warp, shape.normal)));
    set_tensor(to->face_moment, lane, kt_face_moment(mesh, face));
    set_tensor(to->ghost_moment, lane, link.moment);
}

static void measure_facet(kt_domain *domain, kt_index index, int lane)
{
    const kt_mesh *mesh = domain->mesh;
    const kt_face_batch *batch = &domain->face_batches[index];
    const kt_index face = indices_of(domain->face, index)[lane], cell = mesh->owner[face];
    const double counted = lane < batch->facets;

    const kt_face_shape shape =
        batch->curvature >= 0 ? kt_face_measure(mesh, face) : kt_face_facing(mesh, face);
    face_lanes *mean = &domain->faces[index];
    const kt_link link = kt_domain_link(domain, cell, face);
    set_vector(mean->offset, lane, link.offset);
    const double distance = normal_distance(domain, cell, link, shape);
    LANE(mean->distance, lane) = distance;
    LANE(mean->finest, lane) = finest_distance(domain, cell, link, distance);
    set_vector(mean->normal, lane, shape.normal);
    LANE(mean->area, lane) = counted * shape.area / kt_facet_count(mesh, face);

    if (batch->first_point >= 0) store_points(domain, index, lane, shape, link.offset);
    if (batch->curvature >= 0 && kt_is_curved_boundary(mesh, face))
        store_curvature(mesh, face, shape, link, lane, &domain->curvatures[batch->curvature]);
}

/* A face between flattened cells parts a layer as far as they are flattened. */
static void measure_layering(kt_domain *domain, kt_index index)
{
    kt_face_batch *batch = &domain->face_batches[index];
    face_lanes *face = &domain->faces[index];
    point_lanes room[KT_MAX_FACET_POINTS];
    const point_lanes *points = gauss_points(domain, index, room);
    lanes longest = {0};
    for (int k = 1; k < point_count(batch); k++) {
        lanes apart[DIM];
        EACH_AXIS(i) apart[i] = points[k].from_left[i] - points[0].from_left[i];
        longest = larger(longest, dot(apart, apart));
    }
    face->layering = ramp(root(longest) / (2 * GAUSS_OFFSET * face->distance), LAYER_ASPECT);
    if (batch->first_excess >= 0)
        face->layering = larger(face->layering, domain->excesses[batch->first_excess].flattening);
    batch->has_layers = !all(face->layering == 0);
}

static void measure_block(void *context, kt_index index)
{
    kt_domain *domain = context;
    kt_block *block = &domain->blocks[index];
    KT_EACH(cell, block->cells) measure_cell(domain, cell);
    KT_EACH(batch, block->cell_batches) {
        EACH_LANE(lane) measure_links(domain, &domain->cell_batches[batch], lane);
        const moment_lanes moment = second_moments(domain, &domain->cell_batches[batch]);
        block->has_thin_cells |= !all(spares_digits(&moment));
    }
    KT_EACH(batch, block->face_batches) {
        EACH_LANE(lane) measure_facet(domain, batch, lane);
        if (domain->frames) domain->frames[batch] = frame_of_batch(domain, batch);
        measure_layering(domain, batch);
    }
}

static void fill_rotations(kt_domain *domain, const kt_cell_batch *batch, int lane)
{
    for (int k = 0; k < batch->links; k++) {
        const kt_index face = kt_link_face(domain, batch, k, lane);
        if (face < 0) continue;
        const kt_stencil_link seen = kt_unfolded_link(domain, kt_batch_cell(batch, lane), face);
        EACH_AXIS(i)
            set_vector(domain->rotations[batch->first_rotation + k].axis[i], lane, seen.axis[i]);
    }
}

static void fill_block_rotations(void *context, kt_index index)
{
    kt_domain *domain = context;
    KT_EACH(b, domain->blocks[index].cell_batches) {
        if (domain->cell_batches[b].first_rotation < 0) continue;
        EACH_LANE(lane) fill_rotations(domain, &domain->cell_batches[b], lane);
    }
}

static kt_status measure_rotations(kt_domain *domain, kt_error *error)
{
    kt_index count = 0;
    for (kt_index b = 0; b < domain->cell_batch_count; b++) {
        kt_cell_batch *batch = &domain->cell_batches[b];
        if (batch->first_rotation < 0) continue;
        batch->first_rotation = count;
        count += batch->links;
    }
    if (!KT_ALLOCATE(&domain->pool, domain->rotations, count)) return KT_OUT_OF_MEMORY(error);
    kt_for_blocks(domain->block_count, fill_block_rotations, domain);
    return KT_OK;
}

/* Whether the scheme treats a lane's facet otherwise than as it is. */
static bool is_flattened(const kt_domain *domain, kt_index index, int lane)
{
    const kt_mesh *mesh = domain->mesh;
    const kt_index face = indices_of(domain->face, index)[lane], cell = mesh->owner[face];
    const kt_warp left = kt_warp_of(mesh, cell), right = right_warp(domain, index, lane);
    if (left.straightening + right.straightening == 0) return false;
    return left.share + right.share > 0 || kt_sagittas_of(mesh, face) ||
           is_wide(kt_face_facing(mesh, face), kt_domain_link(domain, cell, face).offset);
}

static void place_stored_points(kt_domain *domain)
{
    kt_index points = 0, excesses = 0;
    for (kt_index b = 0; domain->mesh->has_warped_cells && b < domain->face_batch_count; b++) {
        kt_face_batch *batch = &domain->face_batches[b];
        bool any_curved = false, any_flattened = false;
        for (int lane = 0; lane < batch->facets; lane++) {
            any_curved =
                any_curved || kt_sagittas_of(domain->mesh, indices_of(domain->face, b)[lane]);
            any_flattened = any_flattened || is_flattened(domain, b, lane);
        }
        if (!any_curved && !any_flattened) continue;
        batch->first_point = points;
        points += batch->points;
        if (!any_flattened) continue;
        batch->first_excess = excesses;
        excesses += batch->points;
    }
    KT_ALLOCATE(&domain->pool, domain->stored_points, points);
    KT_ALLOCATE(&domain->pool, domain->excesses, excesses);
}

static void place_curvatures(kt_domain *domain)
{
    kt_index count = 0;
    for (kt_index b = 0; b < domain->face_batch_count; b++) {
        kt_face_batch *batch = &domain->face_batches[b];
        for (int lane = 0; batch->patch != KT_INTERIOR && lane < batch->facets; lane++) {
            const kt_index face = indices_of(domain->face, b)[lane];
            if (batch->curvature < 0 && kt_is_curved_boundary(domain->mesh, face))
                batch->curvature = count++;
        }
    }
    KT_ALLOCATE(&domain->pool, domain->curvatures, count);
}

kt_status KT_VARIANT(kt_measure_batches)(kt_domain *domain, kt_error *error)
{
    kt_pool *pool = &domain->pool;
    KT_ALLOCATE(pool, domain->width, domain->cell_count);
    KT_ALLOCATE(pool, domain->inverse_surface, domain->cell_count);
    KT_ALLOCATE(pool, domain->neighbour, (ptrdiff_t)domain->link_count * LANES);
    KT_ALLOCATE(pool, domain->links, domain->link_count);
    KT_ALLOCATE(pool, domain->faces, domain->face_batch_count);
    if (DIM == 2 || !kt_is_lean(domain))
        KT_ALLOCATE(pool, domain->frames, domain->face_batch_count);
    place_stored_points(domain);
    place_curvatures(domain);
    if (pool->failed) return KT_OUT_OF_MEMORY(error);
    kt_for_blocks(domain->block_count, measure_block, domain);
    return measure_rotations(domain, error);
}
