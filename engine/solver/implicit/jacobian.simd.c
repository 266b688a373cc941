/* The finest level's matrix: the derivatives of a first-order outflow, with the wave speeds and the
 * viscosity held fixed. */
#include "boundary/kernels.h"
#include "cgks/closure.h"
#include "cgks/mach_scale.h"
#include "cgks/rings.h"
#include "physics/flux_derivatives.h"
#include "physics/kinetic.h"
#include "solver/implicit/matrix.h"

/* What the full solver adds to every wave's speed, over the sound speed: its free transport damps
 * as KFVS does, and more so in a strong, fast shock. */
KT_INLINE lanes kinetic_damping(const kt_model *gas, primitive left, primitive right,
                                const face_lanes *face)
{
    if (gas->scheme.flux != KT_FLUX_FULL) return splat(0);
    const primitive middle = midpoint(left, right);
    const lanes uncollided =
        free_transport_at(gas, left, right, middle, face->distance, face->finest, 1).mean;
    const lanes mach = root(dot(middle.velocity, middle.velocity) / (gas->gamma * middle.theta));
    return 0.5 * (uncollided + square(relative_pressure_jump(left, right)) * (1 + mach));
}

/* A third-order flux damps less than its first-order Jacobian, which slows the defect correction.
 * With the floor above, sweeps stay stable at this part of the upwinding; without it they do not.
 */
static const double FLOORED_UPWINDING = 0.92;

/* What an upwind flux subtracts from the central one, per unit of jump. */
static jacobian upwinding(const kt_model *gas, const kt_linearisation *how, primitive left,
                          primitive right, const face_lanes *face, lanes mach_scale)
{
    const lanes *normal = face->normal;
    jacobian matrix;
    if (how->flux == KT_LOW_ROE) {
        const lanes floor = how->entropy_fix + kinetic_damping(gas, left, right, face);
        const roe_waves roe = roe_waves_of(gas, left, right, normal, floor, mach_scale);
        fill_roe_matrix(gas, &roe, normal, &matrix);
    } else {
        const lanes speed = kt_acoustic_stiffness(gas) * larger(fastest_wave(gas, left, normal),
                                                                fastest_wave(gas, right, normal));
        EACH_VARIABLE(v) matrix.column[v] = scaled(speed, unit_change(v));
    }
    return matrix;
}

/* Gas that crosses a no-slip wall's face carries the wall's tangential velocity, which is the mean
 * of the two sides'. With each side's own, the wall would seem to pass momentum, and in a thin cell
 * that would outweigh the friction. */
KT_INLINE primitive without_slip(primitive state, primitive middle, const lanes normal[DIM])
{
    const lanes crossing = dot(state.velocity, normal) - dot(middle.velocity, normal);
    EACH_AXIS(i) state.velocity[i] = middle.velocity[i] + crossing * normal[i];
    return state;
}

/* The derivative of an inviscid flux that has no short form: that of KFVS, or at a no-slip wall. */
__attribute__((noinline)) static void fill_inviscid_matrix(const kt_model *gas, kt_low_flux flux,
                                                           const lanes normal[DIM],
                                                           const jacobian *upwind, primitive middle,
                                                           primitive state, double side,
                                                           jacobian *matrix)
{
    const half_maxwellian g = half_of(gas, state, normal, half_range_of(state, normal, side));
    EACH_VARIABLE(v) {
        const variation unit = variation_of(gas, state, unit_change(v));
        if (flux == KT_LOW_KFVS) {
            const lanes pressure =
                side * state.density * (state.theta * unit.log_density + unit.theta);
            matrix->column[v] = sum_of(moment_change(&g, 1, unit),
                                       excess_pressure_diffusion(gas, middle, pressure));
        } else {
            const conserved central =
                euler_flux_change(gas, without_slip(state, middle, normal), unit, normal);
            matrix->column[v] =
                scaled(splat(0.5), add_scaled(central, splat(side), upwind->column[v]));
        }
    }
}

/* The derivative of the flux through the whole face by the state on one side. */
__attribute__((noinline)) static void
fill_side_matrix(const kt_model *gas, kt_low_flux flux, const face_lanes *face,
                 const jacobian *upwind, transport properties, const primitive *middle,
                 const primitive *state, double side, bool no_slip, jacobian *restrict result)
{
    jacobian matrix;
    if (flux == KT_LOW_KFVS || no_slip) {
        fill_inviscid_matrix(gas, flux, face->normal, upwind, *middle, *state, side, result);
        EACH_VARIABLE(v) matrix.column[v] = scaled(face->area, result->column[v]);
    } else {
        const double share =
            flux == KT_LOW_ROE && gas->scheme.flux == KT_FLUX_FULL ? FLOORED_UPWINDING : 1;
        EACH_VARIABLE(v)
            matrix.column[v] = scaled(0.5 * share * side * face->area, upwind->column[v]);
        add_euler_matrix(gas, *state, face->normal, 0.5 * face->area, &matrix);
    }
    if (gas->viscosity > 0)
        add_viscous_matrix(gas, properties, *middle, *state, face->normal,
                           side * face->area / face->distance, &matrix);
    *result = matrix;
}

/* One block for each lane. */
KT_INLINE void split_lanes(const jacobian *matrix, float blocks[LANES][MATRIX_BLOCK_SIZE])
{
    lanes by_rows[MATRIX_BLOCK_SIZE];
    EACH_VARIABLE(i)
        EACH_VARIABLE(j) by_rows[i * VARIABLES + j] = matrix->column[j].at[i];
    scatter_singles(blocks[0], MATRIX_BLOCK_SIZE, by_rows);
}

/* The ghost follows its cell, so its part of the derivative joins the cell's. */
static void fold_ghost(const kt_model *gas, const boundary_site *site, lanes area, conserved inside,
                       const jacobian *by_ghost, jacobian *by_cell)
{
    const primitive state = primitive_of(gas, inside);
    const conserved ghost = conserved_of(gas, outer_state(site, state));
    const lanes step = 1e-7 * inside.at[MASS];

    EACH_VARIABLE(j) {
        const primitive nudged = primitive_of(gas, add_scaled(inside, step, unit_change(j)));
        const conserved moved = conserved_of(gas, outer_state(site, nudged));
        conserved total = by_cell->column[j];
        EACH_VARIABLE(k)
            total = add_scaled(total, (moved.at[k] - ghost.at[k]) / step, by_ghost->column[k]);
        by_cell->column[j] = boundary_flux_change(
            site, state, variation_of(gas, state, unit_change(j)), area, total);
    }
}

/* The blocks that take one facet's derivatives, each NULL if there is none. */
typedef struct {
    float *own_diagonal, *forward, *backward, *other_diagonal;
} destination;

KT_INLINE float *prefetched(float *array, kt_index index)
{
    prefetch_matrix_blocks(array, index, 1);
    return matrix_block(array, index);
}

static destination destination_of(const kt_level *level, const kt_domain *domain, kt_index index,
                                  int lane)
{
    const kt_index cell = indices_of(domain->left, index)[lane],
                   other = indices_of(domain->right, index)[lane];
    destination to = {0};
    if (cell == other || lane >= domain->face_batches[index].facets) return to;
    const bool in_block = other == indices_of(domain->target, index)[lane];
    if (in_block || other >= domain->cell_count)
        to.own_diagonal = prefetched(level->diagonal, cell);
    if (other >= domain->halo_end) return to;
    to.forward = prefetched(level->entries, kt_find_entry(level, cell, other));
    if (other >= domain->cell_count) return to;
    to.backward = prefetched(level->entries, kt_find_entry(level, other, cell));
    if (in_block) to.other_diagonal = prefetched(level->diagonal, other);
    return to;
}

/* The flux counts `own` times in the left cell's balance, and `other` times in the right one's. */
static void store_batch(const destination to[LANES], const jacobian *by_left,
                        const jacobian *by_right, lanes own, lanes other)
{
    float left[LANES][MATRIX_BLOCK_SIZE], right[LANES][MATRIX_BLOCK_SIZE];
    split_lanes(by_left, left);
    split_lanes(by_right, right);
    EACH_LANE(lane) {
        const float out = (float)LANE(own, lane), in = -(float)LANE(other, lane);
        if (to[lane].own_diagonal) add_matrix_block(to[lane].own_diagonal, out, left[lane]);
        if (to[lane].forward) add_matrix_block(to[lane].forward, out, right[lane]);
        if (to[lane].backward) add_matrix_block(to[lane].backward, in, left[lane]);
        if (to[lane].other_diagonal) add_matrix_block(to[lane].other_diagonal, in, right[lane]);
    }
}

static void linearise_batch(kt_system *system, kt_index index)
{
    const kt_cgks *cgks = system->cgks;
    const kt_domain *domain = cgks->domain;
    const kt_model *gas = &cgks->physics->gas;
    const kt_face_batch *batch = &domain->face_batches[index];
    const face_lanes *face = &domain->faces[index];
    const bool outer = batch->patch != KT_INTERIOR;
    const boundary_site site = site_of_faces(cgks->physics, domain, index);

    destination to[LANES]; /* found first, so that the blocks arrive during the arithmetic */
    EACH_LANE(lane) to[lane] = destination_of(system->levels, domain, index, lane);

    const conserved inside =
        gather_state(records_at(cgks->solution, POINT_SIZE, indices_of(domain->left, index)));
    const primitive left = primitive_of(gas, inside);
    const primitive right =
        outer ? outer_state(&site, left)
              : primitive_of(gas, gather_state(records_at(cgks->solution, POINT_SIZE,
                                                          indices_of(domain->right, index))));
    const primitive middle = midpoint(left, right);
    const transport properties =
        transport_at(gas, middle.theta, eddy_viscosity_of_faces(cgks, index));
    const kt_low_flux flux = system->linearisation.flux;
    const lanes mach_scale = outer ? mach_scale_of_boundary(&site, left, right)
                                   : mach_scale_of_face(gas, left, right, face->distance);
    const jacobian upwind = upwinding(gas, &system->linearisation, left, right, face, mach_scale);
    const bool no_slip = outer && cgks->physics->patches[batch->patch].traits & KT_PATCH_NO_SLIP;
    jacobian by_left, by_right;
    fill_side_matrix(gas, flux, face, &upwind, properties, &middle, &left, FROM_LEFT, no_slip,
                     &by_left);
    fill_side_matrix(gas, flux, face, &upwind, properties, &middle, &right, FROM_RIGHT, no_slip,
                     &by_right);
    if (outer) fold_ghost(gas, &site, face->area, inside, &by_right, &by_left);
    store_batch(to, &by_left, &by_right, ring_weight(domain, index, 0),
                ring_weight(domain, index, 1));
}

/* The matrix before the pseudo-time derivative, times the fastest wave's speed. Pressure is given
 * the inertia of a sound speed of z c, so at every Mach number a CFL number means the same to the
 * flow, and a start makes pressures of the flow's own size. */
static jacobian preconditioned_speed(const kt_model *gas, primitive state)
{
    const lanes mach_scale = mach_scale_of_cell(gas, state);
    const lanes speed =
        root(dot(state.velocity, state.velocity)) + mach_scale * sound_speed(gas, state);
    const lanes inertia = (1 / square(mach_scale) - 1) * state.density / gas->gamma;
    jacobian matrix;
    EACH_VARIABLE(v) {
        const variation d = variation_of(gas, state, unit_change(v));
        const lanes compression = inertia * (d.log_density + d.theta / state.theta);
        matrix.column[v] =
            scaled(speed, add_scaled(unit_change(v), compression, compression_mode(gas, state)));
    }
    return matrix;
}

/* Starts each diagonal with V/dt. The pseudo-time step is taken on the cell's mean size, not on its
 * thickness, which would hold thin cells back at any CFL number. */
static void start_diagonals(const kt_system *system, kt_index index)
{
    const kt_cgks *cgks = system->cgks;
    const kt_model *gas = &cgks->physics->gas;
    const kt_level *level = system->levels;
    KT_EACH(b, cgks->domain->blocks[index].cell_batches) {
        const kt_cell_batch *batch = &cgks->domain->cell_batches[b];
        const primitive state =
            primitive_of(gas, gather_state(cell_records(cgks->solution, POINT_SIZE, batch)));
        const jacobian speed = preconditioned_speed(gas, state);
        float blocks[LANES][MATRIX_BLOCK_SIZE];
        split_lanes(&speed, blocks);
        for (int lane = 0; lane < batch->cells; lane++) {
            const kt_index cell = batch->first_cell + lane;
            const float volume = (float)cgks->domain->mesh->volume[cell];
            const double area = DIM == 2 ? 2 * sqrtf(volume) : 3 * volume / cbrtf(volume);
            float *diagonal = matrix_block(level->diagonal, cell);
            clear_matrix_block(diagonal);
            add_matrix_block(diagonal, (float)(area / kt_cellwise_at(system->cfl, cell)),
                             blocks[lane]);
        }
    }
}

void KT_VARIANT(kt_clear_entries)(void *context, kt_index index)
{
    const kt_system *system = context;
    const kt_level *level = system->levels;
    const kt_range cells = system->cgks->domain->blocks[index].cells;
    if (cells.begin == cells.end) return;
    const kt_index first = level->rows[cells.begin].lower, end = level->rows[cells.end - 1].end;
    memset(matrix_block(level->entries, first), 0,
           (size_t)(end - first) * sizeof(float[MATRIX_BLOCK_SIZE]));
}

/* Both entries of a pair of cells come from the faces of the same one, so blocks do not collide. */
void KT_VARIANT(kt_linearise_faces)(void *context, kt_index index)
{
    kt_system *system = context;
    start_diagonals(system, index);
    KT_EACH(batch, system->cgks->domain->blocks[index].face_batches) linearise_batch(system, batch);
}

/* Adds the sources, and the faces between blocks. What leaves one cell enters the other, so their
 * part of the diagonal is the opposite of the other cell's entry. */
void KT_VARIANT(kt_complete_diagonal)(void *context, kt_index index)
{
    const kt_system *system = context;
    const kt_level *level = system->levels;
    const kt_domain *domain = system->cgks->domain;
    const kt_range cells = domain->blocks[index].cells;
    if (DIM == 2 && domain->rings)
        linearise_hoop_forces(system->cgks, &domain->blocks[index], level->diagonal);
    for (const kt_source *source = system->cgks->sources; source; source = source->next)
        if (source->add_diagonal) source->add_diagonal(source->context, index, level->diagonal);
    KT_EACH(cell, cells) {
        for (kt_index entry = level->rows[cell].lower; entry < level->rows[cell].end; entry++) {
            const kt_index other = level->column[entry];
            if ((other >= cells.begin && other < cells.end) || other >= level->count) continue;
            const double weight =
                kt_cell_circumference(domain, other) / kt_cell_circumference(domain, cell);
            add_matrix_block(matrix_block(level->diagonal, cell), -(float)weight,
                             matrix_block(level->entries, kt_find_entry(level, other, cell)));
        }
    }
}
