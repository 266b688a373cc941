/* The second pass of an evaluation: the gas-kinetic solver at every Gauss point. */
#include "boundary/kernels.h"
#include "cgks/curved_wall.h"
#include "cgks/interior_flux.h"
#include "cgks/mach_scale.h"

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
