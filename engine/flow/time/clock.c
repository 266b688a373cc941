#include "flow/time/clock.h"

#include "kinetide/scheme.h"
#include "layout/overlap.h"

/* The flux is averaged over this part of a stable step, since the full solver divides by it. */
static const double INSTANT = 1e-20;

static void on_load(void *context)
{
    const kt_flow_clock *clock = context;
    if (!isfinite(*clock->time)) *clock->time = 0;
    clock->flow->physics.time = *clock->time;
}

static void on_start(void *context)
{
    *((kt_flow_clock *)context)->time = 0;
    on_load(context);
}

/* The shock sensor looks at the pressure, so it misses a contact, where the density would overshoot
 * or turn negative. Boundary layers need the sensor, and one that the caller has set stays. */
static bool limits_contacts(const kt_flow_clock *clock)
{
#define RULE_VALUE(name, value, in_paper, reach, reason) value,
    static const kt_rules defaults = {KT_RULES(RULE_VALUE)};
    const kt_flow *flow = clock->flow;
    return clock->march != KT_MARCH_NONE && flow->rules.shock_sensor == defaults.shock_sensor &&
           (flow->physics.gas.viscosity == 0 || kt_flow_scheme_reason(flow) == KT_SCHEME_JUMPS);
}

/* Below LEAST_EFFECTIVE_MACH the low-Mach scaling would stiffen the pressure and shorten an
 * explicit step, which has to follow the sound anyway. */
static void before_reconstruction(void *context)
{
    const kt_flow_clock *clock = context;
    kt_model *gas = &clock->flow->physics.gas;
    gas->rules.shock_sensor = limits_contacts(clock) ? 0 : clock->flow->rules.shock_sensor;
    gas->rounds_upwinding = kt_has_exact_rate(&clock->flow->cgks);
    const bool is_instant = clock->march == KT_MARCH_DUAL || gas->rounds_upwinding;
    gas->rules.own_gradient_fade = is_instant ? 0 : clock->flow->rules.own_gradient_fade;
    const bool is_steady = clock->march == KT_MARCH_NONE;
    gas->rules.instant_faces = is_steady ? clock->flow->rules.instant_faces : 0;
    gas->rules.weighted_slopes = is_steady ? clock->flow->rules.weighted_slopes : 0;
    if (kt_is_s2o4(clock->march) && kt_acoustic_stiffness(gas) > 1)
        gas->reference_mach = LEAST_EFFECTIVE_MACH;
}

static void before_flux(void *context)
{
    kt_flow_clock *clock = context;
    clock->stable_step = clock->flow->cgks.residuals.time_step;
    if (clock->march != KT_MARCH_NONE) clock->flow->cgks.residuals.time_step *= INSTANT;
}

static void after_flux(void *context)
{
    const kt_flow_clock *clock = context;
    clock->flow->cgks.residuals.time_step = clock->stable_step;
}

kt_status kt_attach_clock(kt_flow *flow, kt_error *error)
{
    kt_flow_clock *clock;
    double *time = kt_scalar(&flow->domain.fields, "time");
    if (!time || !KT_ALLOCATE(&flow->cgks.pool, clock, 1)) return KT_OUT_OF_MEMORY(error);
    *clock = (kt_flow_clock){.flow = flow, .time = time};
    clock->hooks = (kt_hooks){.context = clock,
                              .on_start = on_start,
                              .on_load = on_load,
                              .before_reconstruction = before_reconstruction,
                              .before_flux = before_flux,
                              .after_flux = after_flux};
    kt_cgks_add_hooks(&flow->cgks, &clock->hooks);
    return KT_OK;
}

kt_flow_clock *kt_clock_of(const kt_cgks *cgks)
{
    const kt_hooks *hooks = cgks->hooks;
    while (hooks->on_start != on_start) hooks = hooks->next;
    return hooks->context;
}

bool kt_has_exact_rate(const kt_cgks *cgks)
{
    return kt_clock_of(cgks)->march == KT_MARCH_S2O4_EXACT && !cgks->domain->rings &&
           cgks->physics->gas.scheme.reconstruction == KT_WEIGHTS_LINEAR;
}

void kt_evaluate_ahead(kt_cgks *cgks, double duration, double *records)
{
    assert(cgks->evaluated);
    kt_domain *domain = cgks->domain;
    kt_cgks_recall_polynomials(cgks);
    const double start = kt_clock();
    double *present = cgks->evaluation;
    cgks->evaluation = records;
    cgks->residuals.time_step = duration;
    kt_run_with_halo(domain, kt_polynomials(cgks), KT_POLYNOMIAL_RECORD(domain->variant.dimension),
                     KT_DISPATCH(domain->variant, kt_integrate_fluxes), cgks);
    kt_for_blocks(domain->block_count, KT_DISPATCH(domain->variant, kt_finish_evaluation), cgks);
    KT_RUN_HOOKS(cgks->hooks, after_flux);
    cgks->evaluation = present;
    kt_charge(domain, KT_KERNEL_FLUX, start);
}
