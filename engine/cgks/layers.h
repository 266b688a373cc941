/* What the faces of thin layers add to the flux pass; see mesh/warp.h and docs/geometry.md.
 *
 * Along a layer's face the reconstructed velocity never turns quite as the normal does. Gas would
 * cross it in at one point and out at the next, and a wall would push back, by errors that a cell
 * divides by its thickness. */
#ifndef KT_CGKS_LAYERS_H
#define KT_CGKS_LAYERS_H

#include "cgks/cgks.h"
#include "layout/points.h"
#include "physics/kinetic.h"

KT_INLINE lanes mean_over_face(const point_lanes *points, int count, const lanes *values)
{
    lanes area = {0}, sum = {0};
    for (int k = 0; k < count; k++) {
        area += points[k].weight;
        sum += points[k].weight * values[k];
    }
    return sum / choose(area > 0, area, splat(1));
}

/* Moves the mass flux to its mean, by the part `layering`. Returns what that adds to the flux. */
KT_INLINE conserved even_mass_flux(const kt_model *gas, const point_lanes *points, int count,
                                   lanes layering, const interface *faces, const evolution *results)
{
    lanes mass_flux[KT_MAX_FACET_POINTS];
    for (int k = 0; k < count; k++) mass_flux[k] = results[k].flux.at[MASS];
    const lanes mean = mean_over_face(points, count, mass_flux);
    conserved sum = {0};
    for (int k = 0; k < count; k++) {
        sum =
            add_scaled(sum, layering * points[k].weight * (mean - mass_flux[k]),
                       compression_mode(gas, midpoint(faces[k].left.state, faces[k].right.state)));
    }
    sum.at[MASS] = splat(0);
    return sum;
}

/* Fills the normal `stress` at each point. Its surplus over the two sides' pressure moves to its
 * mean, by the part `flattening`, and `flux` follows. */
KT_INLINE void even_stress(const point_lanes *points, int count, lanes flattening,
                           const interface *faces, const evolution *results, lanes *stress,
                           conserved *flux)
{
    lanes surplus[KT_MAX_FACET_POINTS];
    for (int k = 0; k < count; k++) {
        const primitive left = faces[k].left.state, right = faces[k].right.state;
        const lanes *normal = points[k].normal;
        stress[k] = dot(results[k].flux.at + MOMENTUM, normal) -
                    results[k].flux.at[MASS] * dot(midpoint(left, right).velocity, normal);
        surplus[k] = stress[k] - 0.5 * (pressure_of(left) + pressure_of(right));
    }
    const lanes mean = mean_over_face(points, count, surplus);
    for (int k = 0; k < count; k++) {
        const lanes push = flattening * (mean - surplus[k]);
        stress[k] += push;
        EACH_AXIS(i) flux->at[MOMENTUM + i] += points[k].weight * push * points[k].normal[i];
    }
}

/* A flattened cell applies Gauss' theorem to its flat shape. It does so for its gradient, which is
 * then the one that the polynomials mean, and for the force of its pressure. On the true faces a
 * ripple of pressure across the layer would push the gas along it, at a rate that grows without
 * bound as the cells get thin. */
KT_INLINE void use_flat_shape(kt_cgks *cgks, kt_index index, bool is_right,
                              const evolution *results, const lanes *stress)
{
    const kt_domain *domain = cgks->domain;
    const kt_face_batch *batch = &domain->face_batches[index];
    const excess_lanes *excess = &domain->excesses[batch->first_excess];
    point_record sum = {0};
    for (int k = 0; k < point_count(batch); k++) {
        EACH_AXIS(i) {
            const lanes outward = (is_right ? -1 : 1) * excess[k].area[is_right][i];
            sum.point.value.at[MOMENTUM + i] -= outward * stress[k];
            sum.point.slope[i] = add_scaled(sum.point.slope[i], outward, results[k].state);
        }
    }
    add_to(records_at(cgks->evaluation, POINT_SIZE,
                      indices_of(is_right ? domain->target : domain->left, index)),
           POINT_SIZE, sum.flat);
}

/* `flux` is the integral over a batch's faces, which is yet to be delivered. */
__attribute__((noinline)) static void amend_flattened(kt_cgks *cgks, kt_index index,
                                                      const interface *faces,
                                                      const evolution *results, lanes *stress,
                                                      conserved *flux)
{
    const kt_domain *domain = cgks->domain;
    const kt_face_batch *batch = &domain->face_batches[index];
    const lanes flattening =
        cgks->physics->gas.rules.layer_means * domain->excesses[batch->first_excess].flattening;
    even_stress(&domain->stored_points[batch->first_point], point_count(batch), flattening, faces,
                results, stress, flux);
    use_flat_shape(cgks, index, false, results, stress);
    if (batch->patch == KT_INTERIOR) use_flat_shape(cgks, index, true, results, stress);
}

#endif
