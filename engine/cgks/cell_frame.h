/* The coordinates in which a cell is a unit cube. Sums of squares over a thin cell that is not
 * along an axis would lose the square of its aspect ratio in digits, and in this frame they lose
 * none. */
#ifndef KT_CGKS_CELL_FRAME_H
#define KT_CGKS_CELL_FRAME_H

#include "layout/batch.h"

/* A position is L times its coordinates, where L L^T is 12 times the cell's second moments. */
typedef struct {
    lanes lower[SYMMETRIC_SIZE], inverse_diagonal[DIM];
} cell_frame;

KT_INLINE cell_frame frame_of_cell(const moment_lanes *moment)
{
    cell_frame frame;
    lanes squared[SYMMETRIC_SIZE];
    for (int k = 0; k < SYMMETRIC_SIZE; k++) squared[k] = 12 * moment->at[k];
    factor_symmetric(squared, frame.lower);
    EACH_AXIS(i) frame.inverse_diagonal[i] = 1 / frame.lower[symmetric_index(i, i)];
    return frame;
}

KT_INLINE void offset_into(const cell_frame *frame, const lanes offset[DIM], lanes result[DIM])
{
    EACH_AXIS(i) {
        lanes rest = offset[i];
        for (int j = 0; j < i; j++) rest -= frame->lower[symmetric_index(i, j)] * result[j];
        result[i] = rest * frame->inverse_diagonal[i];
    }
}

KT_INLINE void gradient_into(const cell_frame *frame, const lanes gradient[DIM], lanes result[DIM])
{
    EACH_AXIS(i) {
        result[i] = frame->lower[symmetric_index(i, i)] * gradient[i];
        for (int j = i + 1; j < DIM; j++)
            result[i] += frame->lower[symmetric_index(j, i)] * gradient[j];
    }
}

KT_INLINE void gradient_out_of(const cell_frame *frame, const lanes gradient[DIM],
                               lanes result[DIM])
{
    UNROLLED
    for (int i = DIM - 1; i >= 0; i--) {
        lanes rest = gradient[i];
        for (int j = i + 1; j < DIM; j++) rest -= frame->lower[symmetric_index(j, i)] * result[j];
        result[i] = rest * frame->inverse_diagonal[i];
    }
}

#endif
