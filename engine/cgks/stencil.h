/* The coefficients that make a batch's quadratics, and how they are stored. */
#ifndef KT_CGKS_STENCIL_H
#define KT_CGKS_STENCIL_H

#include "cgks/polynomial.h"

/* How one neighbour enters the fit. */
typedef struct {
    lanes term[UNKNOWNS];                /* the unknowns that a unit jump of its average gives */
    lanes metric_factor[SYMMETRIC_SIZE]; /* that weights its gradient; 0 for a spare link */
} response_lanes;

/* The least-squares solution is linear in the neighbours' averages and gradients. The gradients
 * enter only through UNKNOWNS sums, so in place of a column for each of them, a cell keeps the
 * inverse of its normal equations: half the memory, for the same arithmetic. That inverse and the
 * metrics are kept as triangular factors, whose products would lose every digit on a thin cell that
 * is not along an axis. */
typedef struct {
    lanes inverse_factor[UNKNOWNS * (UNKNOWNS + 1) / 2];
    response_lanes responses[]; /* by link */
} stencil_lanes;

/* In `lanes`. */
KT_INLINE int stencil_size(int links)
{
    return (int)((sizeof(stencil_lanes) + (size_t)links * sizeof(response_lanes)) / sizeof(lanes));
}

/* `room` has the stencil's size, and is used if it has to be widened. */
KT_INLINE const stencil_lanes *stencil_of(const kt_cgks *cgks, kt_index index, int links,
                                          lanes *restrict room)
{
    const kt_stencil_place place = cgks->stencils[index];
    if (!place.is_single) return place.numbers;
    const float *restrict singles = place.numbers;
    double *restrict numbers = (double *)room;
    for (int k = 0; k < stencil_size(links) * LANES; k++) numbers[k] = singles[k];
    return (const stencil_lanes *)room;
}

#endif
