/* Time-accurate flow. Times are in the engine's units, and the caller moves the clock:
 *
 *     S2O4                                     dual time
 *     kt_flow_adapt_scheme_to_jumps(flow)      kt_flow_adapt_scheme_to_jumps(flow)
 *     kt_flow_predict(flow, dt)                kt_flow_pose_step(flow, dt)
 *     kt_flow_set_time(flow, t + dt / 2)       kt_flow_set_time(flow, t + dt)
 *     kt_flow_complete_step(flow)              any steady cycle, until the residual is small
 *     kt_flow_set_time(flow, t + dt)
 *
 * Boundaries and sources that depend on time are sampled again after each kt_flow_set_time, with
 * kt_flow_sample_boundaries and kt_flow_sample_source. */
#ifndef KINETIDE_MARCHING_H
#define KINETIDE_MARCHING_H

#include "flow.h"

KT_BEGIN_DECLARATIONS

/* It is 0 after kt_flow_initialise, and checkpoints keep it. */
KT_API double kt_flow_time(const kt_flow *flow);
KT_API kt_status kt_flow_set_time(kt_flow *flow, double time, kt_error *error);

typedef enum {
    KT_MARCH_NONE, /* the flow is steady */
    KT_MARCH_S2O4, /* the explicit two-stage fourth-order step; not with a turbulence model */
    KT_MARCH_DUAL, /* second-order backward differences, solved in pseudo-time */
    /* S2O4 with the exact rate of the residual, in place of the gas-kinetic flux's, for as long as
     * the weights are linear and the flow is not axisymmetric. Only for boundaries and sources that
     * do not depend on time. */
    KT_MARCH_S2O4_EXACT
} kt_march;

/* While a flow marches, its flux is that of the present instant, and not an average over the
 * scheme's time step. Go back to KT_MARCH_NONE before a steady solve. */
KT_API kt_status kt_flow_set_march(kt_flow *flow, kt_march march, kt_error *error);
KT_API kt_march kt_flow_march(const kt_flow *flow);

/* Whether the next step of S2O4 takes the exact rate, with which it is stable at twice the step. */
KT_API bool kt_flow_has_exact_rate(const kt_flow *flow);

/* The automatic scheme takes the shock scheme for as long as the solution has a jump. Returns
 * whether it has changed. */
KT_API bool kt_flow_adapt_scheme_to_jumps(kt_flow *flow);

/* The two stages of S2O4. The first takes the solution to the middle of the step. The time_step of
 * kt_flow_residuals is a stable one. */
KT_API kt_status kt_flow_predict(kt_flow *flow, double step, kt_error *error);
KT_API kt_status kt_flow_complete_step(kt_flow *flow, kt_error *error);

/* Takes the solution as the start of a step in dual time, and extrapolates it to the end. From now
 * on the residual includes the time derivative. With no step before it, a step is of first order.
 */
KT_API kt_status kt_flow_pose_step(kt_flow *flow, double step, kt_error *error);
/* The step that the next one in dual time builds on, or 0. The next should be at most twice as
 * long. A later march goes on from it if the time and the solution are still the same. */
KT_API double kt_flow_last_step(const kt_flow *flow);
/* The time derivative's part in the residual, measured as the sum of mass, momentum and energy in
 * kt_residuals. A step is solved once the residual is far below it. */
KT_API double kt_flow_unsteadiness(const kt_flow *flow);

KT_END_DECLARATIONS
#endif
