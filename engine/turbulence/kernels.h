/* The transport of a turbulence model's scalars, by finite volumes of second order:
 *
 *     rho V dphi/dt = sum over faces [-m (phi_face - phi) + rho D A dphi/dn] + rho V S
 *
 * The mass flows m are those of the flow's own flux. Subtracting phi times their sum keeps a
 * uniform scalar uniform while the flow is not yet steady.
 *
 * A model's file defines SCALARS, includes this, and defines the functions that are declared below.
 */
#ifndef KT_TURBULENCE_KERNELS_H
#define KT_TURBULENCE_KERNELS_H

#include "layout/rings_lanes.h"
#include "physics/low_mach.h"
#include "physics/transport.h"
#include "physics/turbulence/mean_flow.h"
#include "physics/turbulence/powers.h"
#include "turbulence/geometry.h"
#include "turbulence/turbulence.h"

#define EACH_SCALAR(s)                                                                             \
    UNROLLED                                                                                       \
    for (int(s) = 0; (s) < SCALARS; (s)++)

typedef struct {
    lanes of[SCALARS];
} scalars;

typedef struct {
    scalars value;
    lanes slope[SCALARS][DIM];
} scalar_point;

/* ---- The model --------------------------------------------------------------------------------
 */

/* On a wall that is `distance` from its cell's centroid. */
KT_INLINE scalars wall_values(lanes viscosity, lanes distance);
/* Kinematic, like the viscosity. */
KT_INLINE lanes eddy_viscosity(scalars at, const mean_flow *flow);
/* D on a face, in the equation of a cell. */
KT_INLINE scalars diffusivities(scalars on_face, scalars in_cell, const mean_flow *flow);
KT_INLINE scalars sources(const double *options, const scalar_point *point, const mean_flow *flow);

/* ---- Cells ------------------------------------------------------------------------------------
 */

enum { RECORD_SIZE = KT_TURBULENCE_RECORD(DIM, SCALARS) };

typedef union {
    struct {
        lanes density, viscosity;
        scalar_point point;
    };
    lanes flat[RECORD_SIZE];
} cell_record;

KT_INLINE lanes values_at(const double *array, const kt_index index[LANES])
{
    lanes values = {0};
    EACH_LANE(lane) LANE(values, lane) = array[index[lane]];
    return values;
}

KT_INLINE double *values_of(const kt_turbulence *turbulence, int s)
{
    return turbulence->scalars[s].field->records;
}

KT_INLINE lanes kinematic_viscosity(const kt_model *gas, primitive state)
{
    return molecular_viscosity(gas, state.theta) / state.density;
}

/* A wall reflects the scalars about its own values. Elsewhere their normal gradient is zero. */
static void fill_ghosts(const kt_turbulence *turbulence, kt_index index)
{
    const kt_cgks *cgks = turbulence->cgks;
    const kt_domain *domain = cgks->domain;
    const kt_index *cells = indices_of(domain->left, index);
    scalars ghost;
    EACH_SCALAR(s) ghost.of[s] = values_at(values_of(turbulence, s), cells);
    if (turbulence->is_wall[domain->face_batches[index].patch]) {
        const kt_model *gas = &cgks->physics->gas;
        const primitive state =
            primitive_of(gas, gather_state(records_at(cgks->solution, POINT_SIZE, cells)));
        const scalars wall =
            wall_values(kinematic_viscosity(gas, state), 0.5 * domain->faces[index].distance);
        EACH_SCALAR(s) ghost.of[s] = 2 * wall.of[s] - ghost.of[s];
    }
    EACH_SCALAR(s) {
        EACH_LANE(lane)
            values_of(turbulence, s)[indices_of(domain->right, index)[lane]] =
                LANE(ghost.of[s], lane);
    }
}

KT_INLINE scalar_point scalars_in(const kt_turbulence *turbulence, const kt_cell_batch *batch)
{
    const kt_domain *domain = turbulence->cgks->domain;
    scalar_point point = {0};
    EACH_SCALAR(s) point.value.of[s] = cell_values(values_of(turbulence, s), batch);
    for (kt_index link = batch->first_link; link < batch->first_link + batch->links; link++) {
        EACH_SCALAR(s) {
            const lanes jump =
                values_at(values_of(turbulence, s), indices_of(domain->neighbour, link)) -
                point.value.of[s];
            EACH_AXIS(i) point.slope[s][i] += turbulence->gradient_weights[link].weight[i] * jump;
        }
    }
    return point;
}

/* What a change of a scalar is measured against. */
KT_INLINE lanes size_of(const kt_turbulence *turbulence, int s, scalars value)
{
    return magnitude(value.of[s]) + turbulence->levels[s].small;
}

static void describe_cells(void *context, kt_index index)
{
    const kt_turbulence *turbulence = context;
    const kt_cgks *cgks = turbulence->cgks;
    const kt_model gas = cgks->physics->gas;
    const kt_block *block = &cgks->domain->blocks[index];
    KT_EACH(batch, block->boundary_batches) fill_ghosts(turbulence, batch);
    KT_EACH(b, block->cell_batches) {
        const kt_cell_batch *batch = &cgks->domain->cell_batches[b];
        const primitive state =
            primitive_of(&gas, gather_state(cell_records(cgks->solution, POINT_SIZE, batch)));
        cell_record cell;
        cell.flat[RECORD_SIZE - 1] = splat(0);
        cell.density = state.density;
        cell.viscosity = kinematic_viscosity(&gas, state);
        cell.point = scalars_in(turbulence, batch);
        scatter(cell_records(turbulence->records, RECORD_SIZE, batch), RECORD_SIZE, cell.flat);
        const lanes eddy =
            eddy_viscosity(cell.point.value, &(mean_flow){.viscosity = cell.viscosity});
        store_cell_values(turbulence->cell_eddy_viscosity, batch, state.density * eddy);
        store_cell_values(turbulence->viscosity_ratio->records, batch, eddy / cell.viscosity);
    }
}

/* ---- Faces ------------------------------------------------------------------------------------
 */

typedef struct {
    cell_record left, right;
    scalars value; /* interpolated, like the two that follow */
    lanes density;
    mean_flow flow;
} face_sides;

KT_INLINE lanes interpolated(const reach_lanes *reach, lanes left, lanes right)
{
    return left + reach->right_share * (right - left);
}

/* Beyond a boundary lie the ghost's scalars, in the gas of the cell. */
KT_INLINE face_sides sides_of(const kt_turbulence *turbulence, kt_index index, bool is_interior)
{
    const kt_domain *domain = turbulence->cgks->domain;
    const kt_index *right = indices_of(domain->right, index);
    const reach_lanes *reach = &turbulence->reaches[index];
    face_sides face;
    gather(records_at(turbulence->records, RECORD_SIZE, indices_of(domain->left, index)),
           RECORD_SIZE, face.left.flat);
    if (is_interior) {
        gather(records_at(turbulence->records, RECORD_SIZE, right), RECORD_SIZE, face.right.flat);
    } else {
        face.right = face.left;
        EACH_SCALAR(s) face.right.point.value.of[s] = values_at(values_of(turbulence, s), right);
    }
    EACH_SCALAR(s)
        face.value.of[s] =
            interpolated(reach, face.left.point.value.of[s], face.right.point.value.of[s]);
    face.density = interpolated(reach, face.left.density, face.right.density);
    face.flow =
        (mean_flow){.viscosity = interpolated(reach, face.left.viscosity, face.right.viscosity)};
    return face;
}

KT_INLINE kt_range interior_batches(const kt_block *block)
{
    return (kt_range){block->face_batches.begin, block->boundary_batches.begin};
}

/* From the interpolated scalars, which near a wall are far smoother than the eddy viscosity. */
KT_INLINE void set_face_viscosity(const kt_turbulence *turbulence, kt_index index, bool is_interior)
{
    const face_sides face = sides_of(turbulence, index, is_interior);
    ((lanes *)turbulence->face_eddy_viscosity)[index] =
        face.density * eddy_viscosity(face.value, &face.flow);
}

static void find_face_viscosity(void *context, kt_index index)
{
    const kt_turbulence *turbulence = context;
    const kt_block *block = &turbulence->cgks->domain->blocks[index];
    KT_EACH(batch, interior_batches(block)) set_face_viscosity(turbulence, batch, true);
    KT_EACH(batch, block->boundary_batches) set_face_viscosity(turbulence, batch, false);
}

/* Rises below about this part of a scalar's size are not limited. */
static const double UNLIMITED_RISE = 0.1;

/* The rise from a cell to its face. `central` is that of the interpolation towards the cell
 * downstream, and `linear` that of the cell's gradient, so the cell upstream has twice the one less
 * the other. Van Albada's limiter weighs the two. */
KT_INLINE lanes upwind_rise(lanes linear, lanes central, lanes size)
{
    const lanes behind = 2 * linear - central;
    const lanes floor = square(UNLIMITED_RISE * size);
    const lanes a = square(behind) + floor, b = square(central) + floor;
    return (a * central + b * behind) / (a + b);
}

/* The difference between the two sides at the feet of the face's normal. */
KT_INLINE lanes normal_jump(const face_sides *face, int s, const reach_lanes *reach,
                            const lanes normal[DIM])
{
    const lanes *left = face->left.point.slope[s], *right = face->right.point.slope[s];
    return face->right.point.value.of[s] - face->left.point.value.of[s] +
           (dot(right, reach->from_right) - dot(right, normal) * dot(reach->from_right, normal)) -
           (dot(left, reach->from_left) - dot(left, normal) * dot(reach->from_left, normal));
}

KT_INLINE void add_to_side(const kt_turbulence *turbulence, int s, kt_index index, int side,
                           const kt_index *cells, lanes inflow, lanes coupling)
{
    const kt_transported *scalar = &turbulence->scalars[s];
    const lanes weight = ring_weight(turbulence->cgks->domain, index, side);
    inflow *= weight, coupling *= weight;
    float *stored = scalar->coupling + (2 * (ptrdiff_t)index + side) * LANES;
    EACH_LANE(lane) stored[lane] = (float)LANE(coupling, lane);
    EACH_LANE(lane) scalar->transport[cells[lane]] += LANE(inflow, lane);
}

KT_INLINE lanes mass_flow_of(const kt_turbulence *turbulence, kt_index index)
{
    return ((const lanes *)turbulence->face_mass_flow)[index];
}

static void integrate_interior(const kt_turbulence *turbulence, kt_index index)
{
    const kt_domain *domain = turbulence->cgks->domain;
    const reach_lanes *reach = &turbulence->reaches[index];
    const face_sides face = sides_of(turbulence, index, true);
    const scalar_point *left = &face.left.point, *right = &face.right.point;
    const scalars left_diffusivity = diffusivities(face.value, left->value, &face.flow),
                  right_diffusivity = diffusivities(face.value, right->value, &face.flow);
    const lanes mass_flow = mass_flow_of(turbulence, index);
    const mask is_forward = mass_flow > 0;
    EACH_SCALAR(s) {
        const lanes upwind = choose(is_forward, left->value.of[s], right->value.of[s]);
        const lanes linear = choose(is_forward, dot(left->slope[s], reach->from_left),
                                    dot(right->slope[s], reach->from_right));
        const lanes carried = upwind + upwind_rise(linear, face.value.of[s] - upwind,
                                                   size_of(turbulence, s, face.value));
        const lanes jump = normal_jump(&face, s, reach, domain->faces[index].normal);
        const lanes to_left =
            face.left.density * reach->conductance * larger(left_diffusivity.of[s], splat(0));
        const lanes to_right =
            face.right.density * reach->conductance * larger(right_diffusivity.of[s], splat(0));
        add_to_side(turbulence, s, index, 0, indices_of(domain->left, index),
                    to_left * jump - mass_flow * (carried - left->value.of[s]),
                    to_left + larger(-mass_flow, splat(0)));
        add_to_side(turbulence, s, index, 1, indices_of(domain->target, index),
                    mass_flow * (carried - right->value.of[s]) - to_right * jump,
                    to_right + larger(mass_flow, splat(0)));
    }
}

/* Gas that enters where it is meant to has the free stream's values. Gas that turns back through an
 * exit has its cell's. */
static void integrate_boundary(const kt_turbulence *turbulence, kt_index index)
{
    const kt_cgks *cgks = turbulence->cgks;
    const int patch = cgks->domain->face_batches[index].patch;
    const reach_lanes *reach = &turbulence->reaches[index];
    const face_sides face = sides_of(turbulence, index, false);
    const scalar_point *cell = &face.left.point;
    const scalars diffusivity = diffusivities(face.value, cell->value, &face.flow);
    const lanes entering = cgks->physics->patches[patch].traits & KT_PATCH_INFLOW
                               ? larger(-mass_flow_of(turbulence, index), splat(0))
                               : splat(0);
    EACH_SCALAR(s) {
        const lanes to_wall = turbulence->is_wall[patch] ? 2 * face.density * reach->conductance *
                                                               larger(diffusivity.of[s], splat(0))
                                                         : splat(0);
        add_to_side(turbulence, s, index, 0, indices_of(cgks->domain->left, index),
                    to_wall * (face.value.of[s] - cell->value.of[s]) +
                        entering * (turbulence->levels[s].inflow - cell->value.of[s]),
                    to_wall + entering);
    }
}

static void integrate_fluxes(void *context, kt_index index)
{
    const kt_turbulence *turbulence = context;
    const kt_block *block = &turbulence->cgks->domain->blocks[index];
    EACH_SCALAR(s) {
        KT_EACH(cell, block->cells) turbulence->scalars[s].transport[cell] = 0;
        KT_EACH(slot, block->outgoing) turbulence->scalars[s].transport[slot] = 0;
    }
    KT_EACH(batch, interior_batches(block)) integrate_interior(turbulence, batch);
    KT_EACH(batch, block->boundary_batches) integrate_boundary(turbulence, batch);
}

/* ---- Sources ----------------------------------------------------------------------------------
 */

typedef struct {
    scalar_point point;
    mean_flow flow;
    lanes mass;
    lanes fastest_wave; /* as in the flow's own pseudo-time step */
} source_site;

/* The velocity's gradient is the flow's present one, which may be newer than the records. */
KT_INLINE source_site site_in(const kt_turbulence *turbulence, const kt_cell_batch *batch)
{
    const kt_cgks *cgks = turbulence->cgks;
    const kt_model *gas = &cgks->physics->gas;
    cell_record cell;
    point_record solution;
    gather(cell_records(turbulence->records, RECORD_SIZE, batch), RECORD_SIZE, cell.flat);
    gather(cell_records(cgks->solution, POINT_SIZE, batch), POINT_SIZE, solution.flat);
    const gas_point mean = gas_point_of(gas, &solution.point);
    return (source_site){cell.point,
                         mean_flow_of(&mean, cell.viscosity,
                                      cell_values(turbulence->inverse_distance_squared, batch)),
                         cell.density * cell_values(cgks->domain->mesh->volume, batch),
                         root(dot(mean.state.velocity, mean.state.velocity)) +
                             mach_scale_of_cell(gas, mean.state) * sound_speed(gas, mean.state)};
}

/* The net gain of density times scalar `s`, given its `source`. */
KT_INLINE lanes residual_in(const kt_turbulence *turbulence, const kt_cell_batch *batch, int s,
                            const source_site *site, lanes source)
{
    const kt_transported *scalar = &turbulence->scalars[s];
    if (turbulence->time_factor != 0)
        source -= turbulence->time_factor *
                  (site->point.value.of[s] - cell_values(scalar->origin, batch));
    return cell_values(scalar->transport, batch) + site->mass * source;
}

/* A change of a scalar by its own size counts in the accelerator's norm like one of the velocity by
 * this part of the free stream's. */
static const double NORM_SHARE = 0.1;

static void finish_residual(void *context, kt_index index)
{
    const kt_turbulence *turbulence = context;
    const kt_domain *domain = turbulence->cgks->domain;
    const kt_block *block = &domain->blocks[index];
    EACH_SCALAR(s) collect_buffered_fluxes(domain, turbulence->scalars[s].transport, 1, block);
    double sum = 0;
    KT_EACH(b, block->cell_batches) {
        const kt_cell_batch *batch = &domain->cell_batches[b];
        const source_site site = site_in(turbulence, batch);
        const scalars source = sources(turbulence->options, &site.point, &site.flow);
        EACH_SCALAR(s) {
            const kt_transported *scalar = &turbulence->scalars[s];
            const lanes inverse_size = 1 / size_of(turbulence, s, site.point.value);
            const lanes residual = residual_in(turbulence, batch, s, &site, source.of[s]) *
                                   cell_values(domain->inverse_surface, batch);
            const lanes squared = square(residual * inverse_size);
            store_cell_values(scalar->residual, batch, residual);
            for (int lane = 0; lane < batch->cells; lane++) sum += LANE(squared, lane);
            store_cell_values(scalar->norm_weight, batch,
                              NORM_SHARE * turbulence->mach * inverse_size);
        }
    }
    record_of(turbulence->partials, KT_TURBULENCE_PARTIALS, index)[KT_TURBULENCE_SUM] = sum;
}

/* Minus the derivative of a scalar's source by that scalar, by a finite difference. In a shear
 * layer the flow answers more eddy viscosity with less shear, at the same stress. The derivative
 * allows for that, or the flow and the model would overshoot each other in turn. */
KT_INLINE lanes decay_rate(const kt_turbulence *turbulence, int s, source_site site, lanes source)
{
    const lanes step = 1e-6 * size_of(turbulence, s, site.point.value);
    const lanes before = site.flow.viscosity + eddy_viscosity(site.point.value, &site.flow);
    site.point.value.of[s] += step;
    const lanes relief =
        before / (site.flow.viscosity + eddy_viscosity(site.point.value, &site.flow));
    site.flow.vorticity *= relief;
    site.flow.strain *= relief;
    return (source - sources(turbulence->options, &site.point, &site.flow).of[s]) / step;
}

/* Gives the finest level the residual of the scalar that is being solved, and starts its diagonal
 * with the pseudo-time step and the source. A source that grows with its scalar stays explicit. */
static void linearise_sources(void *context, kt_index index)
{
    const kt_turbulence *turbulence = context;
    const kt_domain *domain = turbulence->cgks->domain;
    const kt_scalar_level *level = turbulence->system.levels;
    const int s = SCALARS == 1 ? 0 : turbulence->solving;
    KT_EACH(b, domain->blocks[index].cell_batches) {
        const kt_cell_batch *batch = &domain->cell_batches[b];
        const source_site site = site_in(turbulence, batch);
        const lanes source = sources(turbulence->options, &site.point, &site.flow).of[s];
        const lanes volume = cell_values(domain->mesh->volume, batch);
        const lanes inverse_size = DIM == 2 ? 1 / root(volume) : square(inverse_sixth_root(volume));
        const lanes inverse_step =
            DIM * site.fastest_wave * inverse_size / cellwise_values(turbulence->cfl, batch);
        const lanes decay = decay_rate(turbulence, s, site, source);
        const lanes diagonal =
            site.mass * (inverse_step + turbulence->time_factor + larger(decay, splat(0)));
        const lanes residual =
            residual_in(turbulence, batch, s, &site, source) * (1 / turbulence->levels[s].small);
        for (int lane = 0; lane < batch->cells; lane++) {
            level->excess[batch->first_cell + lane] = (float)LANE(diagonal, lane);
            level->residual[batch->first_cell + lane] = (float)LANE(residual, lane);
        }
    }
}

#define TRANSPORT_KERNELS                                                                          \
    {                                                                                              \
        describe_cells, find_face_viscosity, integrate_fluxes, finish_residual, linearise_sources  \
    }

#endif
