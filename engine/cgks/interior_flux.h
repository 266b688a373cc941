/* The flux through a batch of interior faces, which is where an evaluation spends most of its time.
 */
#ifndef KT_CGKS_INTERIOR_FLUX_H
#define KT_CGKS_INTERIOR_FLUX_H

#include "cgks/closure.h"
#include "cgks/flux_pass.h"
#include "cgks/layers.h"
#include "cgks/rings.h"
#include "cgks/source_rate.h"

/* 1 where the two sides agree, and large across a shock. */
KT_INLINE lanes gradient_compression_at(const kt_model *gas, const interface *face)
{
    const primitive left = face->left.state, right = face->right.state;
    const lanes left_pressure = pressure_of(left), right_pressure = pressure_of(right);
    const lanes left_sound = sound_speed(gas, left), right_sound = sound_speed(gas, right);
    lanes mach_jump[DIM];
    EACH_AXIS(i) mach_jump[i] = left.velocity[i] * right_sound - right.velocity[i] * left_sound;
    const lanes jump =
        (magnitude(square(left_pressure) - square(right_pressure)) +
         dot(mach_jump, mach_jump) * left.density * right.density / (gas->gamma * gas->gamma)) /
        (left_pressure * right_pressure);
    return 1 + square(jump);
}

/* Part `k` of `count`, so that the arithmetic in between hides the wait. Only in 3-D does a block
 * have too many polynomials for the L2 cache. */
KT_INLINE void prefetch_batch(const kt_cgks *cgks, kt_index index, int k, int count)
{
    const kt_domain *domain = cgks->domain;
    if (domain->frames) prefetch_part(&domain->frames[index], sizeof(frame_lanes), k, 2 * DIM - 2);
    prefetch_part(&domain->faces[index], sizeof(face_lanes), k, 2 * DIM - 2);
    if (DIM == 2 || index == domain->face_batch_count) return;
    for (int lane = k; lane < LANES; lane += count) {
        const kt_index right = indices_of(domain->right, index)[lane];
        if (right < domain->halo_end)
            prefetch(record_of(kt_polynomials(cgks), POLYNOMIAL_SIZE, right),
                     sizeof(double[POLYNOMIAL_SIZE]));
    }
}

/* In inviscid flow the slopes act only over the time step, in which nothing gets far in a cell that
 * is much larger than the smallest. This is the part of them that such faces keep. */
KT_INLINE lanes slope_share(const flux_pass *pass, const face_lanes *shape)
{
    return ramp(pass->instant_distance / shape->distance, 1);
}

KT_INLINE void scale_slopes(lanes share, interface *face)
{
    EACH_AXIS(i) {
        face->left.w.slope[i] = scaled(share, face->left.w.slope[i]);
        face->right.w.slope[i] = scaled(share, face->right.w.slope[i]);
    }
}

/* The same as `solve`, for the smooth solver with weighted slopes. Those of the two sides are
 * never formed: their sum comes straight from the polynomials. */
KT_INLINE evolution solve_weighted(const flux_pass *pass, const interface *face,
                                   const point_lanes *point, const polynomial sides[2], lanes share)
{
    const kt_model *gas = &pass->gas;
    half_range from[2];
    equilibrium centre;
    collide(gas, face, from, &centre);
    const lanes weight[2] = {share * from[0].moment0, share * from[1].moment0};
    EACH_AXIS(i) {
        conserved slope = {0};
        slope = add_slope_at_offset(slope, weight[0], &sides[0], i, point->from_left);
        slope = add_slope_at_offset(slope, weight[1], &sides[1], i, point->from_right);
        centre.point.slope[i] = variation_of(gas, centre.point.state, slope);
    }
    return with_penalty(gas, face, smooth_evolution(gas, face, &centre, pass->time_step));
}

KT_INLINE mask trace_value(const kt_model *gas, const polynomial *p, const lanes offset[DIM],
                           side *point)
{
    point->w.value = value_at_offset(p, offset);
    point->state = primitive_of(gas, point->w.value);
    return is_physical(point->state);
}

/* The slopes that a batch needs at its points. The first two are short cuts to the same result. */
typedef enum { NO_SLOPES, WEIGHTED_SLOPES, ALL_SLOPES } slopes_needed;

/* A short cut does nothing, and gives false, if a point is not physical. */
KT_INLINE bool interior_batch(flux_pass *pass, kt_index index, slopes_needed slopes)
{
    kt_cgks *cgks = pass->cgks;
    const kt_model *gas = &pass->gas;
    const kt_domain *domain = cgks->domain;
    const kt_face_batch *batch = &domain->face_batches[index];
    const face_lanes *shape = &domain->faces[index];
    const kt_index *left = indices_of(domain->left, index),
                   *right = indices_of(domain->right, index);
    const bool compress = kt_compresses_gradients(gas), fades = pass->instant_distance < INFINITY;
    const lanes share = fades && slopes != NO_SLOPES ? slope_share(pass, shape) : splat(1);

    point_lanes room[KT_MAX_FACET_POINTS];
    const point_lanes *points = gauss_points(domain, index, room);
    polynomial sides[2];
    gather(records_at(kt_polynomials(cgks), POLYNOMIAL_SIZE, left), POLYNOMIAL_SIZE, sides[0].flat);
    gather(records_at(kt_polynomials(cgks), POLYNOMIAL_SIZE, right), POLYNOMIAL_SIZE,
           sides[1].flat);

    /* Each step is a long chain of divisions and roots. A loop over the points for each lets the
     * processor work on several chains at once. */
    const int count = point_count(batch);
    interface faces[KT_MAX_FACET_POINTS];
    for (int k = 0; k < count; k++) {
        const point_lanes *point = &points[k];
        interface *face = &faces[k];
        face->distance = shape->distance;
        face->finest = shape->finest;
        face->eddy_viscosity = eddy_viscosity_of_faces(cgks, index);
        EACH_AXIS(i) face->normal[i] = point->normal[i];
        if (slopes == ALL_SLOPES) {
            trace(pass, &sides[0], left, point->from_left, point->weight, &face->left);
            trace(pass, &sides[1], right, point->from_right, point->weight, &face->right);
            if (fades) scale_slopes(share, face);
        } else if (!all(trace_value(gas, &sides[0], point->from_left, &face->left) &
                        trace_value(gas, &sides[1], point->from_right, &face->right))) {
            return false;
        }
    }
    for (int k = 0; k < count; k++) {
        find_half_ranges(&faces[k]);
        faces[k].mach_scale =
            mach_scale_of_face(gas, faces[k].left.state, faces[k].right.state, shape->distance);
    }

    const ring_lanes *ring = slopes == ALL_SLOPES ? rings_of(domain, index) : NULL;
    evolution results[KT_MAX_FACET_POINTS];
    lanes compression = splat(1), stress[KT_MAX_FACET_POINTS];
    for (int k = 0; k < count; k++) {
        if (compress) compression *= gradient_compression_at(gas, &faces[k]);
        prefetch_batch(cgks, index + 1, k, count);
        if (slopes == NO_SLOPES)
            results[k] = instant_solver(gas, &faces[k]);
        else if (slopes == WEIGHTED_SLOPES)
            results[k] = solve_weighted(pass, &faces[k], &points[k], sides, share);
        else
            results[k] = solve(pass, &faces[k]);
        if (slopes == ALL_SLOPES && cgks->source_rate)
            results[k] = with_interior_source(cgks, index, &points[k], &faces[k], results[k]);
        if (ring) results[k] = with_hoop_strain(cgks, ring, k, &faces[k], results[k]);
    }
    point_record sum;
    integrate(points, results, count, &sum.point);
    if (batch->has_layers) {
        const lanes layering = gas->rules.layer_means * shape->layering;
        sum.point.value =
            sum_of(sum.point.value, even_mass_flux(gas, points, count, layering, faces, results));
    }
    if (batch->first_excess >= 0)
        amend_flattened(cgks, index, faces, results, stress, &sum.point.value);
    if (ring) weigh_by_radius(cgks, index, points, results, sum.point.value);
    deliver(cgks, index, &sum);
    for (int lane = 0; compress && lane < batch->facets; lane++) {
        cgks->gradient_compression[left[lane]] *= LANE(compression, lane);
        cgks->gradient_compression[indices_of(domain->target, index)[lane]] *=
            LANE(compression, lane);
    }
    return true;
}

__attribute__((noinline)) static bool instant_batch(flux_pass *pass, kt_index index)
{
    return interior_batch(pass, index, NO_SLOPES);
}

__attribute__((noinline)) static bool weighted_batch(flux_pass *pass, kt_index index)
{
    return interior_batch(pass, index, WEIGHTED_SLOPES);
}

__attribute__((noinline)) static void general_batch(flux_pass *pass, kt_index index)
{
    interior_batch(pass, index, ALL_SLOPES);
}

static bool take_short_cut(flux_pass *pass, kt_index index)
{
    const kt_cgks *cgks = pass->cgks;
    if (all(cgks->domain->faces[index].distance >= pass->instant_distance))
        return instant_batch(pass, index);
    return has_weighted_slopes(&pass->gas) && !cgks->source_rate && !cgks->domain->rings &&
           weighted_batch(pass, index);
}

#endif
