/* A flow's physical time, and what marching in it changes about an evaluation. */
#ifndef KT_FLOW_TIME_CLOCK_H
#define KT_FLOW_TIME_CLOCK_H

#include "flow/flow.h"
#include "kinetide/marching.h"

typedef struct {
    kt_hooks hooks;
    kt_flow *flow;
    double *time; /* a named scalar, which the physics copies */
    kt_march march;
    double stable_step; /* of the evaluation in progress */
} kt_flow_clock;

kt_status kt_attach_clock(kt_flow *flow, kt_error *error);
kt_flow_clock *kt_clock_of(const kt_cgks *cgks);

static inline bool kt_is_marching(const kt_cgks *cgks)
{
    return kt_clock_of(cgks)->march != KT_MARCH_NONE;
}

/* Integrates the fluxes of an evaluated solution again, as their average over the next `duration`.
 * `records` get what the evaluation would hold; that itself stays as it is. */
void kt_evaluate_ahead(kt_cgks *cgks, double duration, double *records);

static inline bool kt_is_s2o4(kt_march march)
{
    return march == KT_MARCH_S2O4 || march == KT_MARCH_S2O4_EXACT;
}

/* Whether S2O4 takes the exact rate at present. A difference through non-linear weights would be
 * wild at a shock, and what a ring conserves depends on its gradient. */
bool kt_has_exact_rate(const kt_cgks *cgks);

#endif
