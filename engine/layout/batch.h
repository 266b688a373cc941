/* The domain as kernels see it: geometry in lanes, and the records of a batch. */
#ifndef KT_LAYOUT_BATCH_H
#define KT_LAYOUT_BATCH_H

#include "layout/cellwise.h"
#include "layout/domain.h"
#include "physics/state.h"
#include "simd/records.h"
#include "simd/symmetric.h"

/* Doubles in the record of a state, and of a state with its slopes. */
enum { STATE_SIZE = KT_STATE_RECORD(DIM), POINT_SIZE = KT_SOLUTION_RECORD(DIM) };
_Static_assert(sizeof(conserved_point) == sizeof(lanes[POINT_SIZE]),
               "a record is a state and its slopes");

typedef struct kt_link_lanes {
    lanes offset[DIM]; /* to the neighbour's centroid; 0 for a link to the cell itself */
} link_lanes;

/* Where a neighbour's axes go. */
typedef struct kt_rotation_lanes {
    lanes axis[DIM][DIM];
} rotation_lanes;

/* The mean shape of a face; a facet of a polygon has an equal share of its area. */
typedef struct kt_face_lanes {
    lanes offset[DIM]; /* from the left centroid to the right one */
    lanes normal[DIM], area;
    lanes distance; /* that a two-point gradient is taken over */
    lanes finest;   /* the same, but at most a few times the cells' thickness */
    lanes layering; /* how far the face parts a thin layer, from 0 to 1 */
} face_lanes;

KT_INLINE void set_vector(lanes to[DIM], int lane, kt_vector from)
{
    EACH_AXIS(i) LANE(to[i], lane) = from.at[i];
}

KT_INLINE const kt_index *indices_of(const kt_index *array, kt_index batch)
{
    return array + (ptrdiff_t)batch * LANES;
}

KT_INLINE records cell_records(double *array, int size, const kt_cell_batch *batch)
{
    if (__builtin_expect(batch->cells == LANES, 1)) {
        records full;
        EACH_LANE(lane) full.of[lane] = array + ((ptrdiff_t)batch->first_cell + lane) * size;
        return full;
    }
    kt_index cells[LANES];
    EACH_LANE(lane) cells[lane] = kt_batch_cell(batch, lane);
    return records_at(array, size, cells);
}

KT_INLINE lanes cell_values(const double *array, const kt_cell_batch *batch)
{
    lanes values = splat(array[batch->first_cell + batch->cells - 1]);
    if (__builtin_expect(batch->cells == LANES, 1))
        memcpy(&values, array + batch->first_cell, sizeof values);
    else
        for (int lane = 0; lane < batch->cells; lane++)
            LANE(values, lane) = array[batch->first_cell + lane];
    return values;
}

KT_INLINE void store_cell_values(double *array, const kt_cell_batch *batch, lanes values)
{
    EACH_LANE(lane) array[kt_batch_cell(batch, lane)] = LANE(values, lane);
}

KT_INLINE lanes cellwise_values(kt_cellwise parameter, const kt_cell_batch *batch)
{
    return parameter.by_cell ? cell_values(parameter.by_cell, batch) : splat(parameter.uniform);
}

/* 1 for triangles, tetrahedra and pyramids, whose neighbours do not come in opposite pairs. */
KT_INLINE lanes has_apex(const kt_mesh *mesh, const kt_cell_batch *batch)
{
    lanes apex = {0};
    EACH_LANE(lane) {
        const kt_cell_type type = mesh->cell_type[kt_batch_cell(batch, lane)];
        LANE(apex, lane) = type == KT_TRIANGLE || type == KT_TETRAHEDRON || type == KT_PYRAMID;
    }
    return apex;
}

KT_INLINE lanes has_mesh_lines(const kt_mesh *mesh, const kt_cell_batch *batch)
{
    lanes has = {0};
    EACH_LANE(lane) LANE(has, lane) = kt_has_mesh_lines(mesh, kt_batch_cell(batch, lane));
    return has;
}

typedef union {
    conserved state;
    lanes flat[STATE_SIZE];
} state_record;

typedef union {
    conserved_point point;
    lanes flat[POINT_SIZE];
} point_record;

KT_INLINE conserved gather_state(records batch)
{
    state_record record;
    gather(batch, STATE_SIZE, record.flat);
    return record.state;
}

KT_INLINE state_record padded(conserved state)
{
    state_record record;
    record.flat[STATE_SIZE - 1] = splat(0);
    EACH_VARIABLE(v) record.flat[v] = state.at[v];
    return record;
}

KT_INLINE void scatter_state(records batch, conserved state)
{
    const state_record record = padded(state);
    scatter(batch, STATE_SIZE, record.flat);
}

KT_INLINE double *record_of(double *array, int size, kt_index index)
{
    return array + (ptrdiff_t)index * size;
}

KT_INLINE void clear_records(double *array, int size, kt_range range)
{
    KT_EACH(index, range) {
        UNROLLED
        for (int k = 0; k < size; k += 2) *(pair *)(record_of(array, size, index) + k) = (pair){0};
    }
}

/* Readies all that a block adds fluxes to. */
KT_INLINE void clear_block(double *array, int size, const kt_block *block)
{
    clear_records(array, size, block->cells);
    clear_records(array, size, block->ghosts);
    clear_records(array, size, block->outgoing);
}

KT_INLINE void collect_buffered_fluxes(const kt_domain *domain, double *array, int size,
                                       const kt_block *block)
{
    KT_EACH(k, block->incoming) {
        double *restrict cell = record_of(array, size, domain->incoming[k].cell);
        const double *restrict slot = record_of(array, size, domain->incoming[k].slot);
        for (int i = 0; i < size; i++) cell[i] += slot[i];
    }
}

typedef struct {
    lanes at[6];
} moment_lanes;

KT_INLINE moment_lanes second_moments(const kt_domain *domain, const kt_cell_batch *batch)
{
    moment_lanes moment;
    gather(cell_records(domain->mesh->moment->at, 6, batch), DIM == 2 ? 4 : 6, moment.at);
    return moment;
}

/* The cells that are round enough for Cartesian components to be kept in few digits. */
KT_INLINE mask spares_digits(const moment_lanes *moment)
{
    lanes inverse[SYMMETRIC_SIZE], size = {0}, sharpness = {0};
    invert_symmetric(moment->at, inverse);
    EACH_AXIS(i) {
        size += moment->at[symmetric_index(i, i)];
        sharpness += inverse[symmetric_index(i, i)];
    }
    return size * sharpness < DIM * ROUND_ASPECT * ROUND_ASPECT;
}

/* The inverse square of each link's length in the cell's own shape; 0 for a spare link. */
KT_INLINE void measure_closeness(const moment_lanes *moment, const link_lanes *links, int count,
                                 lanes *closeness)
{
    const elimination shape = eliminate(moment->at);
    for (int m = 0; m < count; m++) {
        const lanes squared = inverse_form(&shape, links[m].offset);
        closeness[m] = choose(squared > 0, 12 / squared, splat(0));
    }
}

#endif
