/* The direction in which a cell is thin. */
#ifndef KT_CGKS_THINNESS_H
#define KT_CGKS_THINNESS_H

#include "layout/batch.h"

KT_INLINE lanes trace_of(const moment_lanes *moment)
{
    lanes trace = {0};
    EACH_AXIS(i) trace += moment->at[symmetric_index(i, i)];
    return trace;
}

/* Nearly the largest principal moment in 2-D, and the middle one in 3-D, so that a needle counts as
 * thick. */
KT_INLINE lanes broad_moment(const moment_lanes *moment)
{
    if (DIM == 2) return trace_of(moment);
    lanes minors = {0};
    EACH_AXIS(i) {
        for (int j = 0; j < i; j++) {
            minors += moment->at[symmetric_index(i, i)] * moment->at[symmetric_index(j, j)] -
                      square(moment->at[symmetric_index(i, j)]);
        }
    }
    return minors / trace_of(moment);
}

/* The second moment across a cell of that aspect ratio. */
KT_INLINE lanes moment_at_aspect(const moment_lanes *moment, double aspect)
{
    return 1 / (aspect * aspect) * broad_moment(moment);
}

/* The tensor that takes from a vector its part across the cell: pad (M + pad I)^-1, where the
 * padding brings the cell's least moment up to `least`. It is 0 for a thicker cell, and false means
 * that all of the batch are. */
KT_INLINE bool across_thin_cells(const moment_lanes *moment, lanes least,
                                 lanes across[SYMMETRIC_SIZE])
{
    lanes sharpness = {0};
    invert_symmetric(moment->at, across);
    EACH_AXIS(i) sharpness += across[symmetric_index(i, i)];
    const lanes pad = larger(least - 1 / sharpness, splat(0));
    if (all(pad == 0)) return false;

    moment_lanes padded = *moment;
    EACH_AXIS(i) padded.at[symmetric_index(i, i)] += pad;
    invert_symmetric(padded.at, across);
    for (int k = 0; k < SYMMETRIC_SIZE; k++) across[k] *= pad;
    return true;
}

KT_INLINE void remove_across(const lanes across[SYMMETRIC_SIZE], lanes vector[DIM])
{
    lanes part[DIM];
    apply_symmetric(across, vector, part);
    EACH_AXIS(i) vector[i] -= part[i];
}

#endif
