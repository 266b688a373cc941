/* Fills the batches' geometry. */
#include "domain/batch.h"

#include "core/parallel.h"
#include "core/status.h"
#include "domain/bend.h"
#include "mesh/quadrature.h"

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

static void measure_links(kt_domain *domain, const kt_cell_batch *batch, int lane)
{
    const kt_index cell = kt_batch_cell(batch, lane);
    for (int k = 0; k < batch->links; k++) {
        const kt_index face = kt_link_face(domain, batch, k, lane), at = batch->first_link + k;
        const kt_link link =
            face < 0 ? (kt_link){.neighbour = cell} : kt_straightened_link(domain, cell, face).link;
        domain->neighbour[(ptrdiff_t)at * LANES + lane] = link.neighbour;
        set_vector(domain->links[at].offset, lane, link.offset);
        const double length = kt_length_in_cell(domain->mesh->moment[cell], link.offset, DIM);
        LANE(domain->links[at].closeness, lane) = face < 0 ? 0 : 1 / (length * length);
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
    set_vector(mean->offset, lane, kt_domain_link(domain, cell, face).offset);
    set_vector(mean->normal, lane, shape.normal);
    LANE(mean->area, lane) = counted * shape.area / kt_facet_count(mesh, face);

    const kt_gauss_points gauss =
        kt_facet_points(mesh, face, indices_of(domain->facet, index)[lane], mesh->centroid[cell]);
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

kt_status KT_VARIANT(kt_measure_batches)(kt_domain *domain, kt_error *error)
{
    kt_pool *pool = &domain->pool;
    KT_ALLOCATE(pool, domain->width, domain->cell_count);
    KT_ALLOCATE(pool, domain->inverse_surface, domain->cell_count);
    KT_ALLOCATE(pool, domain->neighbour, (ptrdiff_t)domain->link_count * LANES);
    KT_ALLOCATE(pool, domain->links, domain->link_count);
    KT_ALLOCATE(pool, domain->faces, domain->face_batch_count);
    KT_ALLOCATE(pool, domain->points, domain->point_count);
    if (pool->failed) return KT_OUT_OF_MEMORY(error);
    kt_for_blocks(domain->block_count, measure_block, domain);
    return KT_OK;
}
