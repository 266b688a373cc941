/* The steps that the flux takes at every face, interior or on the boundary. */
#ifndef KT_CGKS_FLUX_PASS_H
#define KT_CGKS_FLUX_PASS_H

#include "cgks/polynomial.h"
#include "layout/points.h"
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

#endif
