/* The flow's side of marching in time, with the arguments checked. */
#include "kinetide/marching.h"

#include "core/status.h"
#include "flow/scheme_choice.h"
#include "flow/time/clock.h"
#include "flow/time/dual.h"
#include "flow/time/jumps.h"
#include "flow/time/s2o4.h"
#include "kinetide/scheme.h"
#include "layout/overlap.h"

/* The shock scheme is taken above the first of these jumps, and left below the second: it spreads
 * a shock until that shows only a small part of its strength. Its dissipation competes with a
 * viscosity, so a viscous flow leaves it at the third, as after an impulsive start. */
static const double JUMP = 0.02, NO_JUMP = 0.001, NO_VISCOUS_JUMP = 0.01;

double kt_flow_time(const kt_flow *flow) { return flow->physics.time; }

kt_status kt_flow_set_time(kt_flow *flow, double time, kt_error *error)
{
    if (!isfinite(time))
        return KT_FAIL(error, KT_ERROR_ARGUMENT, "the time must be finite, not %g", time);
    flow->physics.time = *kt_clock_of(&flow->cgks)->time = time;
    return KT_OK;
}

kt_march kt_flow_march(const kt_flow *flow) { return kt_clock_of(&flow->cgks)->march; }

bool kt_flow_has_exact_rate(const kt_flow *flow) { return kt_has_exact_rate(&flow->cgks); }

static kt_status check_laminar(const kt_flow *flow, kt_error *error)
{
    if (!flow->cgks.closure.cell_eddy_viscosity) return KT_OK;
    return KT_FAIL(error, KT_ERROR_ARGUMENT,
                   "a turbulence model is stepped implicitly, so it needs dual time, not S2O4");
}

kt_status kt_flow_set_march(kt_flow *flow, kt_march march, kt_error *error)
{
    if ((unsigned)march > KT_MARCH_S2O4_EXACT)
        return KT_FAIL(error, KT_ERROR_ARGUMENT, "there is no march number %d", (int)march);
    kt_flow_clock *clock = kt_clock_of(&flow->cgks);
    if (march == clock->march) return KT_OK;
    if (kt_is_s2o4(march)) {
        KT_TRY(check_laminar(flow, error));
        KT_TRY(kt_s2o4_start(flow, error));
    }
    if (march == KT_MARCH_DUAL) KT_TRY(kt_dual_start(flow, error));
    if (clock->march == KT_MARCH_DUAL) kt_dual_stop(flow);
    clock->march = march;
    kt_choose_scheme(flow);
    if (march == KT_MARCH_NONE) KT_RUN_HOOKS(flow->cgks.hooks, on_solution);
    return KT_OK;
}

bool kt_flow_adapt_scheme_to_jumps(kt_flow *flow)
{
    const kt_scheme_reason reason = kt_flow_scheme_reason(flow);
    const bool had_jumps = reason == KT_SCHEME_JUMPS;
    if (reason == KT_SCHEME_GIVEN || (kt_flow_expects_shocks(flow) && !had_jumps)) return false;
    kt_cgks *cgks = &flow->cgks;
    const kt_domain *domain = &flow->domain;
    kt_run_with_halo(domain, cgks->solution, cgks->record_size,
                     KT_DISPATCH(domain->variant, kt_measure_jumps), cgks);
    double least = kt_least_of_blocks(cgks->partials, domain->block_count, KT_CGKS_PARTIALS, 0);
    kt_ranks_least(domain->halo.ranks, &least, 1);
    const double smooth = flow->physics.gas.viscosity > 0 ? NO_VISCOUS_JUMP : NO_JUMP;
    return kt_choose_for_jumps(flow, -least > (had_jumps ? smooth : JUMP));
}

static kt_status check_march(const kt_flow *flow, kt_march march, kt_error *error)
{
    const kt_march present = kt_flow_march(flow);
    if (present == march || (kt_is_s2o4(present) && kt_is_s2o4(march))) return KT_OK;
    return KT_FAIL(error, KT_ERROR_ARGUMENT, "the flow is not set to march by %s",
                   march == KT_MARCH_S2O4 ? "S2O4" : "dual time");
}

static kt_status check_step(const kt_flow *flow, double step, kt_error *error)
{
    kt_ranks_expect(flow->domain.halo.ranks, &step, sizeof step);
    if (step > 0 && isnormal(step)) return KT_OK;
    return KT_FAIL(error, KT_ERROR_ARGUMENT, "the step must be positive, not %g", step);
}

kt_status kt_flow_predict(kt_flow *flow, double step, kt_error *error)
{
    KT_TRY(check_march(flow, KT_MARCH_S2O4, error));
    KT_TRY(check_laminar(flow, error));
    KT_TRY(check_step(flow, step, error));
    if (kt_s2o4_has_predicted(flow))
        return KT_FAIL(error, KT_ERROR_ARGUMENT, "the last step is half done: complete it first");
    KT_TRY(kt_flow_evaluate(flow, error));
    return kt_s2o4_predict(flow, step, error);
}

kt_status kt_flow_complete_step(kt_flow *flow, kt_error *error)
{
    KT_TRY(check_march(flow, KT_MARCH_S2O4, error));
    if (!kt_s2o4_has_predicted(flow))
        return KT_FAIL(error, KT_ERROR_ARGUMENT, "there is no step to complete: predict one first");
    KT_TRY(kt_flow_evaluate(flow, error));
    return kt_s2o4_complete(flow, error);
}

kt_status kt_flow_pose_step(kt_flow *flow, double step, kt_error *error)
{
    KT_TRY(check_march(flow, KT_MARCH_DUAL, error));
    KT_TRY(check_step(flow, step, error));
    kt_dual_pose(flow, step);
    return KT_OK;
}

double kt_flow_last_step(const kt_flow *flow)
{
    return kt_flow_march(flow) == KT_MARCH_DUAL ? kt_dual_last_step(flow) : 0;
}

double kt_flow_unsteadiness(const kt_flow *flow)
{
    return kt_flow_march(flow) == KT_MARCH_DUAL ? kt_dual_unsteadiness(flow) : 0;
}
