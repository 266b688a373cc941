/* The gradients' part in a correction of the averages: they move to their new values from the last
 * evaluation, plus the gradient of the averages' change. */
#ifndef KT_CGKS_GRADIENTS_H
#define KT_CGKS_GRADIENTS_H

#include "cgks/cgks.h"
#include "layout/overlap.h"

/* Records of a state, for cells and ghosts: the change that has been applied. */
static inline double *kt_update_of(const kt_cgks *cgks)
{
    return kt_scratch_of(&cgks->scratch, KT_SCRATCH_UPDATE);
}

typedef struct {
    const kt_cgks *cgks;
    kt_cellwise weight; /* of the way to the new values */
    double most_weight;
} kt_gradient_update;

KT_DECLARE_KERNEL(void, kt_move_gradients, (void *, kt_index));

/* The cells' update is filled, and the averages have taken it since the last evaluation. */
static inline void kt_correct_gradients(const kt_cgks *cgks, kt_cellwise weight, double most_weight)
{
    const kt_variant variant = cgks->domain->variant;
    kt_run_with_halo(cgks->domain, kt_update_of(cgks), KT_STATE_RECORD(variant.dimension),
                     KT_DISPATCH(variant, kt_move_gradients),
                     &(kt_gradient_update){cgks, weight, most_weight});
}

#endif
