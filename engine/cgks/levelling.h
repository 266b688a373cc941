/* Inviscid flow in the thinnest cells of a boundary-layer mesh. */
#ifndef KT_CGKS_LEVELLING_H
#define KT_CGKS_LEVELLING_H

#include "cgks/polynomial.h"
#include "cgks/thinness.h"
#include "physics/low_mach.h"

/* The tensor that removes from a gradient its part across a thin cell, as far as the gas runs along
 * that. False if all cells of the batch are thick enough. */
KT_INLINE bool levelling_filter(const kt_model *gas, primitive state, const moment_lanes *moment,
                                lanes filter[SYMMETRIC_SIZE])
{
    if (!across_thin_cells(moment, moment_at_aspect(moment, gas->rules.inviscid_layers), filter))
        return false;
    lanes crossing[DIM];
    apply_symmetric(filter, state.velocity, crossing);
    const lanes speed_squared = dot(state.velocity, state.velocity);
    const lanes rest = GRAZING_REST * mach_scale_of_cell(gas, state) * sound_speed(gas, state);
    const lanes grazing =
        speed_squared / (speed_squared + square(rest) +
                         1 / (GRAZING_ANGLE * GRAZING_ANGLE) * dot(crossing, crossing));
    for (int k = 0; k < SYMMETRIC_SIZE; k++) filter[k] *= -grazing;
    EACH_AXIS(i) filter[symmetric_index(i, i)] += 1;
    return true;
}

/* On a boundary-layer mesh, inviscid flow has next to no change across the thinnest cells, and no
 * means of smoothing a ripple there, which then outlasts any solve. Without its slope across them
 * the flux's damping is of first order in their thickness, and does. */
__attribute__((noinline)) static void level_layers(const kt_model *gas, const conserved *average,
                                                   const moment_lanes *moment, polynomial *p)
{
    lanes filter[SYMMETRIC_SIZE];
    if (!levelling_filter(gas, primitive_of(gas, *average), moment, filter)) return;
    for (int v = 0; v < VARIABLES; v++) {
        lanes row[DIM], filtered[DIM], half[DIM][DIM];
        EACH_AXIS(i) row[i] = p->term[i].at[v];
        apply_symmetric(filter, row, filtered);
        EACH_AXIS(i) {
            p->term[i].at[v] = filtered[i];
            EACH_AXIS(j) row[j] = p->term[hessian(i, j)].at[v];
            apply_symmetric(filter, row, half[i]);
        }
        EACH_AXIS(j) {
            EACH_AXIS(i) row[i] = half[i][j];
            apply_symmetric(filter, row, filtered);
            for (int i = 0; i <= j; i++) p->term[hessian(i, j)].at[v] = filtered[i];
        }
    }
}

#endif
