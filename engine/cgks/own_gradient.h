/* A cell's own gradient as its slope. On a line of cells the fitted slope is the central
 * difference, and leaves a jump of h^3 W_xxx / 6 at a face. With the averaged gradient there is
 * none, but nothing would then damp an odd-even ripple of the gradients, so the slope is a blend of
 * the two. */
#ifndef KT_CGKS_OWN_GRADIENT_H
#define KT_CGKS_OWN_GRADIENT_H

#include "cgks/polynomial.h"
#include "cgks/thinness.h"

#include <float.h>

/* The second moment of the length that sound crosses in OWN_GRADIENT_STEPS of the flux's time
 * steps, or 0 if the flux is that of an instant. */
KT_INLINE double stepping_moment(const kt_cgks *cgks)
{
    const kt_model *gas = &cgks->physics->gas;
    const double length = OWN_GRADIENT_STEPS * gas->scheme.cfl * cgks->least_width;
    return gas->rules.own_gradient_fade != 0 ? length * length / 12 : 0;
}

/* 1 where the gas runs along a needle. It stays there for long, and eddies across the needle need
 * all of their damping. */
KT_INLINE lanes along_needle(const moment_lanes *moment, lanes broad, const lanes momentum[DIM])
{
    const lanes trace = trace_of(moment);
    lanes spread[DIM];
    apply_symmetric(moment->at, momentum, spread);
    const lanes cosine_squared =
        dot(momentum, spread) / larger(trace * dot(momentum, momentum), splat(DBL_MIN));
    return ramp(trace / broad, 2 * NEEDLE_ASPECT * NEEDLE_ASPECT) *
           ramp(square(square(cosine_squared)), ALONG_A_NEEDLE);
}

/* Only quadrilaterals and hexahedra gain: other cells' fits already rest on gradients. */
KT_INLINE lanes own_gradient_share(const kt_cgks *cgks, const kt_cell_batch *batch,
                                   const conserved *average, const moment_lanes *moment)
{
    const kt_model *gas = &cgks->physics->gas;
    const lanes broad = broad_moment(moment), *momentum = average->at + MOMENTUM;
    lanes share = splat(gas->rules.own_gradients);
    if (gas->rules.own_gradient_fade != 0) {
        if (gas->viscosity > 0) {
            const lanes reynolds = 1 / gas->viscosity * root(12 * broad * dot(momentum, momentum));
            share *= ramp(reynolds, gas->rules.own_gradient_fade);
        }
        if (all(share == 0)) return share;
        share *= ramp(broad, 0.5 * stepping_moment(cgks));
        if (DIM == 3) share *= 1 - along_needle(moment, broad, momentum);
    }
    return share * has_mesh_lines(cgks->domain->mesh, batch) *
           (1 - cell_values(cgks->cornering, batch));
}

__attribute__((noinline)) static void blend_own_gradient(const kt_cgks *cgks,
                                                         const kt_cell_batch *batch, lanes share,
                                                         const moment_lanes *moment, polynomial *p)
{
    point_record own;
    gather(cell_records(cgks->solution, POINT_SIZE, batch), POINT_SIZE, own.flat);
    lanes across[SYMMETRIC_SIZE];
    const lanes least =
        larger(moment_at_aspect(moment, OWN_GRADIENT_ASPECT), splat(stepping_moment(cgks)));
    const bool is_thin = across_thin_cells(moment, least, across);
    EACH_VARIABLE(v) {
        lanes excess[DIM];
        EACH_AXIS(i) excess[i] = own.point.slope[i].at[v] - p->term[i].at[v];
        if (is_thin) remove_across(across, excess);
        EACH_AXIS(i) p->term[i].at[v] += share * excess[i];
    }
}

#endif
