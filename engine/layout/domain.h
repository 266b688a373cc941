/* A mesh laid out for the kernels: blocks of batches, one cell or facet to a lane.
 *
 * Arrays of records run over the cells, then the halo, then one ghost for each boundary face, then
 * the flux buffer: one slot for each facet that leads into another block. A block computes the
 * facets that its cells own, and writes only to its own cells, ghosts and outgoing slots. A second
 * pass adds each block's incoming slots to its cells, so no two threads ever write to one record. A
 * face between two ranks is computed by both, and its slot is never collected. */
#ifndef KT_LAYOUT_DOMAIN_H
#define KT_LAYOUT_DOMAIN_H

#include "core/sizes.h"
#include "layout/fields.h"
#include "mesh/part.h"
#include "physics/rules.h"
#include "simd/dispatch.h"

enum { KT_INTERIOR = -1 };

typedef struct {
    kt_index begin, end;
} kt_range;

#define KT_EACH(index, range) for (kt_index index = (range).begin; (index) < (range).end; (index)++)

static inline void kt_copy_records(double *to, const double *from, int width, kt_range range)
{
    const ptrdiff_t first = (ptrdiff_t)range.begin * width;
    memcpy(to + first, from + first,
           (size_t)(range.end - range.begin) * (size_t)width * sizeof(double));
}

/* Consecutive cells. Spare lanes repeat the last one, and a cell with fewer faces than the batch
 * has links to itself. */
typedef struct {
    kt_index first_cell, first_link;
    int cells, links;
    kt_index first_rotation; /* -1 unless one of its links is rotated; see curved_stencil.h */
} kt_cell_batch;

/* Facets with the same number of Gauss points and the same patch. Spare lanes repeat the last one
 * with no area. */
typedef struct {
    kt_index first_point;  /* -1 unless its Gauss points are stored; see points.h */
    kt_index first_excess; /* -1 unless one of its cells is flattened */
    kt_index curvature;    /* -1 unless one of its faces is on a curved boundary */
    kt_index place_in_patch;
    int facets, points;
    int patch;       /* or KT_INTERIOR */
    bool has_layers; /* one of its faces parts a thin layer */
} kt_face_batch;

typedef struct {
    kt_range cells, cell_batches;
    kt_range face_batches, boundary_batches; /* the second is the tail of the first */
    kt_range ghosts, outgoing, incoming;
    bool touches_halo, has_thin_cells; /* for the second, see spares_digits */
} kt_block;

typedef struct {
    kt_index slot, cell;
} kt_buffered_flux;

typedef struct {
    kt_pool pool;
    const kt_mesh *mesh;
    kt_variant variant;
    int lanes;
    kt_rules rules; /* as the geometry was measured with */
    kt_fields fields;

    kt_index cell_count, halo_end, ghost_end, slot_end, block_count;
    kt_index total_cells; /* on all ranks */
    kt_halo halo;         /* with room for a polynomial from each cell */
    kt_block *blocks;
    kt_buffered_flux *incoming;

    double *width;           /* volume over the largest face */
    double *inverse_surface; /* of the whole cell */

    /* By boundary face, counted from the first. */
    kt_index *ghost;
    int *patch;
    kt_periodicity periodicity;

    kt_index cell_batch_count, link_count;
    kt_cell_batch *cell_batches;
    kt_index *neighbour; /* [link][lane]: a cell or a ghost */
    struct kt_link_lanes *links;
    struct kt_rotation_lanes *rotations;

    kt_index face_batch_count;
    kt_face_batch *face_batches;
    kt_index *patch_batch_count;
    kt_index *left, *right; /* [batch][lane] */
    kt_index *target;       /* where the right side's flux goes: to itself, or to the flux buffer */
    kt_index *face, *facet;
    struct kt_face_lanes *faces;
    struct kt_frame_lanes *frames; /* NULL in a lean 3-D domain, which works them out each time */
    struct kt_point_lanes *stored_points;
    struct kt_excess_lanes *excesses;
    struct kt_curvature_lanes *curvatures;
    struct kt_ring_lanes *rings; /* NULL unless the flow is axisymmetric */

    kt_timing timings[KT_KERNELS];
} kt_domain;

/* `domain` starts zeroed. Free it afterwards, whether or not this succeeds. */
kt_status kt_domain_build(kt_domain *domain, const kt_mesh *mesh, const kt_boundary *boundaries,
                          const kt_rules *rules, kt_isa isa, kt_error *error);
void kt_domain_free(kt_domain *domain);

/* Whether the mesh is so large that memory counts for more than a little time. */
static inline bool kt_is_lean(const kt_domain *domain)
{
    return domain->rules.lean_storage > 0 && domain->total_cells > domain->rules.lean_storage;
}

/* What lies across a face, seen from one of its cells. */
typedef struct {
    kt_index neighbour;  /* a cell or a ghost */
    kt_vector offset;    /* from centroid to centroid */
    kt_symmetric moment; /* the neighbour's */
} kt_link;

/* From a cell's centroid to that of its neighbour across the face, as the cell sees it. */
kt_vector kt_offset_across(const kt_mesh *mesh, kt_index face, kt_index cell, kt_index neighbour);
kt_link kt_domain_link(const kt_domain *domain, kt_index cell, kt_index face);

/* The face behind a batch's link for one lane, or -1 where the cell has fewer. */
kt_index kt_link_face(const kt_domain *domain, const kt_cell_batch *batch, int link, int lane);

static inline int kt_face_count_of(const kt_mesh *mesh, kt_index cell)
{
    return mesh->cell_face_start[cell + 1] - mesh->cell_face_start[cell];
}

/* Whether each of the cell's faces has an opposite one. */
static inline bool kt_has_mesh_lines(const kt_mesh *mesh, kt_index cell)
{
    return mesh->cell_type[cell] == KT_QUADRILATERAL || mesh->cell_type[cell] == KT_HEXAHEDRON;
}

static inline kt_index kt_batch_cell(const kt_cell_batch *batch, int lane)
{
    return batch->first_cell + (lane < batch->cells ? lane : batch->cells - 1);
}

/* Adds the time since `start` to a kernel's account. */
static inline void kt_charge(kt_domain *domain, kt_kernel kernel, double start)
{
    domain->timings[kernel].calls++;
    domain->timings[kernel].seconds += kt_clock() - start;
}

/* The mesh that this rank's domain is built on, to be released: its part of a distributed mesh, or
 * else the global one. */
kt_status kt_local_mesh(kt_mesh *mesh, const kt_boundary *boundaries, const kt_rules *rules,
                        kt_mesh **local, kt_error *error);
/* The straight global mesh that those come from, to be released; NULL on all ranks but the first.
 */
kt_status kt_global_mesh(kt_mesh *mesh, const kt_boundary *boundaries, kt_mesh **global,
                         kt_error *error);
/* On a global mesh. The result lives in `pool`. */
kt_status kt_pair_periodic_faces(const kt_mesh *mesh, const kt_boundary *boundaries, kt_pool *pool,
                                 kt_periodicity *pairs, kt_error *error);

/* Replaces the mesh by a copy in which the pairs match to rounding, unless they do already. */
kt_status kt_snap_periodic_faces(kt_mesh **mesh, const kt_periodicity *pairs, kt_error *error);

/* The steps of kt_domain_build. */
kt_status kt_batch_faces(kt_domain *domain, kt_error *error);
KT_DECLARE_KERNEL(kt_status, kt_measure_batches, (kt_domain *, kt_error *));

#endif
