/* What axisymmetry adds to the flux pass; see layout/rings.h. With v the radial velocity, a ring
 * stretches at the hoop strain rate e = v / y, and
 *
 *     d(y W)/dt + div(y F) = (0, 0, p - hoop stress, 0)
 *     hoop stress = mu (2 e - bulk div u)        div u = du/dx + dv/dy + e
 *
 * All of it is out of line, so that other flows pay nothing. */
#ifndef KT_CGKS_RINGS_H
#define KT_CGKS_RINGS_H

#include "cgks/cgks.h"
#include "layout/points.h"
#include "layout/rings_lanes.h"
#include "physics/kinetic.h"

enum { RADIAL = 1 };

/* The part of the Euler equations' time derivative that the plane lacks. */
KT_INLINE variation hoop_rate(const kt_model *gas, primitive state, lanes strain)
{
    return (variation){.log_density = -strain, .theta = -(gas->gamma - 1) * state.theta * strain};
}

/* The factor of -div u in the normal stresses, as in transport.h. */
KT_INLINE lanes dilatation_viscosity(const kt_model *gas, lanes molecular, lanes eddy)
{
    return (gas->gamma - 1) * molecular + 2.0 / 3 * eddy;
}

/* Adds the hoop strain to the divergence that a solver has seen at Gauss point `k`: in the time
 * derivative, and in the stress. On the axis it is dv/dy. */
__attribute__((noinline, unused)) static evolution with_hoop_strain(const kt_cgks *cgks,
                                                                    const ring_lanes *ring, int k,
                                                                    const interface *face,
                                                                    evolution result)
{
    const kt_model *gas = &cgks->physics->gas;
    const primitive state = midpoint(face->left.state, face->right.state);
    const mask is_off_axis = ring->radius[k] > 0;
    const lanes strain =
        choose(is_off_axis, state.velocity[RADIAL] / choose(is_off_axis, ring->radius[k], splat(1)),
               variation_of(gas, face->left.state, face->left.w.slope[RADIAL]).velocity[RADIAL]);
    const variation change = hoop_rate(gas, state, cgks->residuals.time_step * strain);
    result.state = sum_of(result.state, change_of(gas, state, change));
    result.flux =
        add_scaled(result.flux, splat(0.5), euler_flux_change(gas, state, change, face->normal));
    if (gas->viscosity == 0) return result;

    const lanes push =
        strain * dilatation_viscosity(gas, molecular_viscosity(gas, state.theta),
                                      face->eddy_viscosity ? *face->eddy_viscosity : splat(0));
    EACH_AXIS(i) result.flux.at[MOMENTUM + i] += push * face->normal[i];
    result.flux.at[ENERGY] += push * dot(state.velocity, face->normal);
    return result;
}

KT_INLINE void add_to_records(double *array, int size, const kt_index *indices, int count,
                              conserved inflow)
{
    for (int lane = 0; lane < count; lane++) {
        double *record = record_of(array, size, indices[lane]);
        EACH_VARIABLE(v) record[v] += LANE(inflow.at[v], lane);
    }
}

/* Adds what the radius changes about the planar `sum` of the fluxes at a batch's Gauss points.
 * In a boundary's record the free stream's pressure stays planar, as forces subtract just that. */
__attribute__((noinline, unused)) static void weigh_by_radius(kt_cgks *cgks, kt_index index,
                                                              const point_lanes *points,
                                                              const evolution *results,
                                                              conserved sum)
{
    const kt_domain *domain = cgks->domain;
    const kt_face_batch *batch = &domain->face_batches[index];
    const ring_lanes *ring = &domain->rings->edges[index];
    conserved moment = {0}, of_stream = {0};
    for (int k = 0; k < 2; k++) {
        const lanes arm = points[k].weight * (ring->radius[k] - ring->mean_radius);
        moment = add_scaled(moment, arm, results[k].flux);
        EACH_AXIS(i)
            of_stream.at[MOMENTUM + i] +=
                arm * cgks->physics->freestream.pressure * points[k].normal[i];
    }
    const conserved passed = add_scaled(moment, ring->mean_radius, sum);
    add_to_records(cgks->evaluation, POINT_SIZE, indices_of(domain->left, index), batch->facets,
                   add_scaled(sum, -ring->inverse_radius[0], passed));
    const conserved beyond =
        batch->patch == KT_INTERIOR
            ? difference_of(scaled(ring->inverse_radius[1], passed), sum)
            : scaled(1 / choose(ring->mean_radius > 0, ring->mean_radius, splat(1)),
                     difference_of(moment, of_stream));
    add_to_records(cgks->evaluation, POINT_SIZE, indices_of(domain->target, index), batch->facets,
                   beyond);
}

/* A cell's mean pressure. That of its mean state counts the spread of its velocity as heat. */
KT_INLINE lanes mean_pressure(const kt_model *gas, const gas_point *mean,
                              const moment_lanes *moment)
{
    lanes spread = {0};
    EACH_AXIS(i) {
        EACH_AXIS(j) {
            spread += moment->at[symmetric_index(i, j)] *
                      dot(mean->slope[i].velocity, mean->slope[j].velocity);
        }
    }
    const lanes excess = 0.5 * (gas->gamma - 1) * spread;
    return mean->state.density * (mean->state.theta - smaller(excess, 0.5 * mean->state.theta));
}

/* The pressure less the hoop stress. Like the fluxes that it balances, it is an average over the
 * time step. */
KT_INLINE lanes hoop_push(const kt_cgks *cgks, const kt_cell_batch *batch, lanes radius)
{
    const kt_model *gas = &cgks->physics->gas;
    point_record record;
    gather(cell_records(cgks->solution, POINT_SIZE, batch), POINT_SIZE, record.flat);
    const gas_point mean = gas_point_of(gas, &record.point);
    const primitive state = mean.state;
    const lanes strain = state.velocity[RADIAL] / radius;
    variation rate =
        add_scaled_variation(euler_rate(gas, &mean), splat(1), hoop_rate(gas, state, strain));
    if (cgks->source_rate) {
        const conserved source = gather_state(cell_records(cgks->source_rate, POINT_SIZE, batch));
        rate = add_scaled_variation(rate, splat(1), variation_of(gas, state, source));
    }
    const moment_lanes moment = second_moments(cgks->domain, batch);
    const lanes pressure =
        mean_pressure(gas, &mean, &moment) + 0.5 * cgks->residuals.time_step * state.density *
                                                 (state.theta * rate.log_density + rate.theta);
    if (gas->viscosity == 0) return pressure;

    const double *eddies = cgks->closure.cell_eddy_viscosity;
    const lanes molecular = molecular_viscosity(gas, state.theta),
                eddy = eddies ? cell_values(eddies, batch) : splat(0);
    return pressure - 2 * (molecular + eddy) * strain +
           dilatation_viscosity(gas, molecular, eddy) * (divergence_of(&mean) + strain);
}

KT_INLINE lanes radii_of_cells(const kt_domain *domain, const kt_cell_batch *batch)
{
    lanes radius = {0};
    EACH_LANE(lane) LANE(radius, lane) = domain->mesh->centroid[kt_batch_cell(batch, lane)].at[1];
    return radius;
}

__attribute__((noinline, unused)) static void add_hoop_forces(kt_cgks *cgks, const kt_block *block)
{
    const kt_domain *domain = cgks->domain;
    KT_EACH(b, block->cell_batches) {
        const kt_cell_batch *batch = &domain->cell_batches[b];
        const lanes radius = radii_of_cells(domain, batch);
        const lanes force = hoop_push(cgks, batch, radius) * domain->rings->areas[b] / radius;
        for (int lane = 0; lane < batch->cells; lane++) {
            record_of(cgks->evaluation, POINT_SIZE, batch->first_cell + lane)[MOMENTUM + RADIAL] +=
                LANE(force, lane);
        }
    }
}

/* Subtracts their derivative from the diagonal blocks, which are stored by columns. */
__attribute__((noinline, unused)) static void
linearise_hoop_forces(const kt_cgks *cgks, const kt_block *block, float *diagonal)
{
    const kt_model *gas = &cgks->physics->gas;
    const double *eddies = cgks->closure.cell_eddy_viscosity;
    KT_EACH(b, block->cell_batches) {
        const kt_cell_batch *batch = &cgks->domain->cell_batches[b];
        const primitive state =
            primitive_of(gas, gather_state(cell_records(cgks->solution, POINT_SIZE, batch)));
        const lanes radius = radii_of_cells(cgks->domain, batch);
        const lanes scale = cgks->domain->rings->areas[b] / radius;
        const lanes viscosity = molecular_viscosity(gas, state.theta) +
                                (eddies ? cell_values(eddies, batch) : splat(0));
        EACH_VARIABLE(v) {
            conserved unit = {0};
            unit.at[v] = splat(1);
            const variation d = variation_of(gas, state, unit);
            const lanes push = state.density * (state.theta * d.log_density + d.theta) -
                               2 * viscosity * d.velocity[RADIAL] / radius;
            for (int lane = 0; lane < batch->cells; lane++) {
                const ptrdiff_t row =
                    (ptrdiff_t)(batch->first_cell + lane) * VARIABLES + MOMENTUM + RADIAL;
                diagonal[row * VARIABLES + v] -= (float)(LANE(scale, lane) * LANE(push, lane));
            }
        }
    }
}

#endif
