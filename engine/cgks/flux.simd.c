/* The second pass of an evaluation: the gas-kinetic solver at every Gauss point. */
#include "boundary/kernels.h"
#include "cgks/polynomial.h"
#include "cgks/source_rate.h"
#include "layout/points.h"
#include "mesh/quadrature.h"

#include "cgks/closure.h"
#include "cgks/curved_wall.h"
#include "cgks/layers.h"
#include "cgks/mach_scale.h"
#include "cgks/rings.h"
#include "physics/kinetic.h"

typedef struct {
    kt_cgks *cgks;
    kt_model gas; /* a copy, which the compiler knows that no store can change */
    double time_step;
    double instant_distance; /* across a face, from which its flux is that of an instant */
    lanes fallbacks;
} flux_pass;

/* Where the quadratic is not physical, the cell's average stands in, with no slope. */
__attribute__((noinline, cold)) static void fall_back(flux_pass *pass, const kt_index *cells,
                                                      lanes weight, side *point)
{
    if (pass->gas.rules.positivity_fallback == 0) return;
    const mask good = is_physical(point->state);
    const conserved average = gather_state(records_at(pass->cgks->solution, POINT_SIZE, cells));
    point->w.value = choose_conserved(good, point->w.value, average);
    EACH_AXIS(i) point->w.slope[i] = choose_conserved(good, point->w.slope[i], (conserved){0});
    point->state = primitive_of(&pass->gas, point->w.value);
    pass->fallbacks += choose(good | (weight == 0), splat(0), splat(1));
}

KT_INLINE void trace(flux_pass *pass, const polynomial *p, const kt_index *cells,
                     const lanes offset[DIM], lanes weight, side *point)
{
    point->w = polynomial_at_offset(p, offset);
    point->state = primitive_of(&pass->gas, point->w.value);
    if (!all(is_physical(point->state))) fall_back(pass, cells, weight, point);
}

__attribute__((noinline)) static evolution solve_full(const flux_pass *pass, const interface *face)
{
    const kt_model *gas = &pass->gas;
    const equilibrium centre = equilibrium_at(gas, face);
    const free_transport kept =
        free_transport_at(gas, face->left.state, face->right.state, centre.point.state,
                          face->distance, face->finest, pass->time_step);
    return full_solver(gas, face, &centre, faded(kept, face->mach_scale), pass->time_step);
}

/* The solvers' viscous flux sees only the slopes. The penalty ties the two sides' values together
 * as well, without which viscosity leaves some modes on tetrahedra undamped. */
KT_INLINE evolution with_penalty(const kt_model *gas, const interface *face, evolution result)
{
    if (gas->viscosity > 0) {
        result.flux =
            add_scaled(result.flux, splat(-gas->scheme.viscous_damping),
                       two_point_viscous_flux(gas, face->left.state, face->right.state,
                                              face->eddy_viscosity, face->normal, face->distance));
    }
    return result;
}

KT_INLINE evolution solve(const flux_pass *pass, const interface *face)
{
    const kt_model *gas = &pass->gas;
    return with_penalty(gas, face,
                        gas->scheme.flux == KT_FLUX_FULL
                            ? solve_full(pass, face)
                            : smooth_solver(gas, face, pass->time_step));
}

/* What passes the Gauss points from left to right, Eq. (4). By Gauss' theorem the left cell's
 * gradient gains the state times the normal, which is why that has the opposite sign. */
KT_INLINE void integrate(const point_lanes *points, const evolution *results, int count,
                         conserved_point *sum)
{
    conserved flux = {0};
    for (int k = 0; k < count; k++) flux = add_scaled(flux, points[k].weight, results[k].flux);
    sum->value = flux;
    EACH_AXIS(i) {
        conserved slope = {0};
        for (int k = 0; k < count; k++)
            slope = add_scaled(slope, -points[k].weight * points[k].normal[i], results[k].state);
        sum->slope[i] = slope;
    }
}

KT_INLINE void deliver(kt_cgks *cgks, kt_index index, const point_record *sum)
{
    const kt_domain *domain = cgks->domain;
    transfer(records_at(cgks->evaluation, POINT_SIZE, indices_of(domain->left, index)),
             records_at(cgks->evaluation, POINT_SIZE, indices_of(domain->target, index)),
             POINT_SIZE, sum->flat);
    if (cgks->closure.face_mass_flow)
        ((lanes *)cgks->closure.face_mass_flow)[index] = sum->point.value.at[MASS];
}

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

/* The normal turns along a curved face, so a pressure that varies has a net force along it. On a
 * boundary-layer mesh that can be a tenth of the friction, which it must not be taken for. */
static void keep_tangential_push(kt_cgks *cgks, kt_index index, const point_lanes *points,
                                 const lanes *normal_stress)
{
    const kt_domain *domain = cgks->domain;
    const kt_face_batch *batch = &domain->face_batches[index];
    const lanes *normal = domain->faces[index].normal;
    lanes push[DIM] = {0};
    for (int k = 0; k < point_count(batch); k++)
        EACH_AXIS(i) push[i] += points[k].weight * normal_stress[k] * points[k].normal[i];
    const lanes across = dot(push, normal);
    for (int lane = 0; lane < batch->facets; lane++) {
        const kt_index ghost = indices_of(domain->right, index)[lane];
        double *kept = cgks->tangential_push[ghost - domain->halo_end].at;
        EACH_AXIS(i) kept[i] += LANE(push[i] - across * normal[i], lane);
    }
}

static void boundary_batch(flux_pass *pass, kt_index index)
{
    kt_cgks *cgks = pass->cgks;
    const kt_domain *domain = cgks->domain;
    const kt_face_batch *batch = &domain->face_batches[index];
    const boundary_site whole = site_of_faces(cgks->physics, domain, index);
    const kt_index *cells = indices_of(domain->left, index);
    const curvature_lanes *curved = curved_slip_wall(cgks, batch);

    point_lanes room[KT_MAX_FACET_POINTS];
    const point_lanes *points = gauss_points(domain, index, room);
    polynomial inside;
    gather(records_at(kt_polynomials(cgks), POLYNOMIAL_SIZE, cells), POLYNOMIAL_SIZE, inside.flat);
    const ring_lanes *ring = rings_of(domain, index);
    interface faces[KT_MAX_FACET_POINTS];
    evolution results[KT_MAX_FACET_POINTS];
    lanes stress[KT_MAX_FACET_POINTS];
    for (int k = 0; k < point_count(batch); k++) {
        const point_lanes *point = &points[k];
        const boundary_site site = site_of_point(whole, k, point->normal);
        interface *face = &faces[k];
        face->distance = site.distance;
        face->eddy_viscosity = eddy_viscosity_of_faces(cgks, index);
        face->finest = domain->faces[index].finest;
        EACH_AXIS(i) face->normal[i] = point->normal[i];
        trace(pass, &inside, cells, point->from_left, point->weight, &face->left);
        const gas_point inner = point_of_side(&pass->gas, &face->left);
        const gas_point ghost = outer_point(&site, &inner);
        face->right.w = conserved_point_of(&pass->gas, &ghost);
        face->right.state = ghost.state;
        if (curved) continue_slopes(curved, &face->left.w, &face->right.w);
        find_half_ranges(face);
        face->mach_scale = mach_scale_of_boundary(&site, face->left.state, face->right.state);
        evolution result = solve(pass, face);
        if (cgks->source_rate)
            result = with_boundary_source(cgks, index, point, &site, face, result);
        if (ring) result = with_hoop_strain(cgks, ring, k, face, result);
        result.flux =
            boundary_flux(&site, inner.state, along(inner.slope, face->normal).theta, result.flux);
        if (curved) keep_pressure_alone(curved, face->normal, &result.flux);
        results[k] = result;
        stress[k] = dot(result.flux.at + MOMENTUM, face->normal);
    }
    point_record sum;
    integrate(points, results, point_count(batch), &sum.point);
    if (batch->first_excess >= 0)
        amend_flattened(cgks, index, faces, results, stress, &sum.point.value);
    if (cgks->physics->patches[batch->patch].traits & KT_PATCH_NO_SLIP)
        keep_tangential_push(cgks, index, points, stress);
    if (ring) weigh_by_radius(cgks, index, points, results, sum.point.value);
    deliver(cgks, index, &sum);
}

/* Sources act during the time step too, and must stay in balance with the slopes. */
static double instant_distance(const kt_cgks *cgks)
{
    const kt_model *gas = &cgks->physics->gas;
    const bool needs_slopes = gas->viscosity > 0 || cgks->source_rate || cgks->domain->rings;
    return needs_slopes || gas->rules.instant_faces == 0
               ? INFINITY
               : gas->rules.instant_faces * cgks->least_width;
}

void KT_VARIANT(kt_integrate_fluxes)(void *context, kt_index index)
{
    kt_cgks *cgks = context;
    const kt_block *block = &cgks->domain->blocks[index];
    flux_pass pass = {cgks, cgks->physics->gas, cgks->residuals.time_step, instant_distance(cgks),
                      splat(0)};

    clear_block(cgks->evaluation, POINT_SIZE, block);
    KT_EACH(ghost, block->ghosts)
        cgks->tangential_push[ghost - cgks->domain->halo_end] = (kt_vector){0};
    if (kt_compresses_gradients(&pass.gas)) {
        KT_EACH(cell, block->cells) cgks->gradient_compression[cell] = 1;
        KT_EACH(slot, block->outgoing) cgks->gradient_compression[slot] = 1;
    }
    const kt_range interior = {block->face_batches.begin, block->boundary_batches.begin};
    KT_EACH(batch, interior)
        if (!take_short_cut(&pass, batch)) general_batch(&pass, batch);
    KT_EACH(batch, block->boundary_batches) boundary_batch(&pass, batch);
    if (DIM == 2 && cgks->domain->rings) add_hoop_forces(cgks, block);
    record_of(cgks->partials, KT_CGKS_PARTIALS, index)[KT_FALLBACKS] = lane_sum(pass.fallbacks);
}
