#include "high/high.h"

#include "core/parallel.h"
#include "core/status.h"

#include <float.h>

/* Of the flux scale. A converged residual scatters around two or three epsilons of it. */
static const double ROUNDING = 16 * DBL_EPSILON;

kt_status kt_high_build(kt_high *high, kt_domain *domain, const kt_physics *physics,
                        kt_error *error)
{
    const int dimension = domain->variant.dimension;
    high->domain = domain;
    high->physics = physics;
    high->variables = dimension + 2;
    high->record_size = high->variables * (1 + dimension);

    kt_pool *pool = &high->pool;
    const ptrdiff_t polynomial_size = (ptrdiff_t)high->variables * kt_polynomial_terms(dimension);
    KT_ALLOCATE(pool, high->solution, (ptrdiff_t)domain->ghost_end * high->record_size);
    KT_ALLOCATE(pool, high->evaluation, (ptrdiff_t)domain->slot_end * high->record_size);
    KT_ALLOCATE(pool, high->polynomials, domain->cell_count * polynomial_size);
    KT_ALLOCATE(pool, high->roughness, domain->slot_end);
    KT_ALLOCATE(pool, high->partials, (ptrdiff_t)domain->block_count * KT_HIGH_PARTIALS);
    if (pool->failed) return KT_OUT_OF_MEMORY(error);
    return KT_DISPATCH(domain->variant, kt_build_stencils)(high, error);
}

static void run(kt_high *high, kt_kernel account, kt_block_task *task)
{
    const double start = kt_clock();
    kt_for_blocks(high->domain->block_count, task, high);
    kt_charge(high->domain, account, start);
}

static double total(const kt_high *high, int column)
{
    return kt_sum_blocks(high->partials, high->domain->block_count, KT_HIGH_PARTIALS, column);
}

static double root_mean(const kt_high *high, int column)
{
    return sqrt(total(high, column) / high->domain->cell_count);
}

bool kt_high_evaluate(kt_high *high)
{
    if (high->evaluated) return true;
    const kt_domain *domain = high->domain;
    kt_residuals *residuals = &high->residuals;

    run(high, KT_KERNEL_RECONSTRUCTION, KT_DISPATCH(domain->variant, kt_reconstruct));
    if (total(high, KT_UNPHYSICAL) > 0) return false;
    residuals->time_step =
        high->physics->gas.scheme.cfl *
        kt_least_of_blocks(high->partials, domain->block_count, KT_HIGH_PARTIALS, KT_LEAST_TIME);
    run(high, KT_KERNEL_FLUX, KT_DISPATCH(domain->variant, kt_integrate_fluxes));
    run(high, KT_KERNEL_UPDATE, KT_DISPATCH(domain->variant, kt_finish_evaluation));
    high->evaluations++;

    residuals->mass = root_mean(high, KT_MASS_SQUARED);
    residuals->momentum = root_mean(high, KT_MOMENTUM_SQUARED);
    residuals->energy = root_mean(high, KT_ENERGY_SQUARED);
    residuals->rounding = ROUNDING * root_mean(high, KT_FLUX_SCALE_SQUARED);
    residuals->density_change =
        residuals->time_step * total(high, KT_DENSITY_RATE) / total(high, KT_DENSITY);
    residuals->fallbacks = (int64_t)total(high, KT_FALLBACKS);
    high->evaluated =
        isfinite(residuals->mass + residuals->momentum + residuals->energy + residuals->rounding);
    return high->evaluated;
}

typedef struct {
    kt_high *high;
    double time, slope_fraction;
} explicit_step;

static void step_block(void *context, kt_index block)
{
    const explicit_step *step = context;
    const kt_high *high = step->high;
    KT_EACH(cell, high->domain->blocks[block].cells) {
        double *restrict solution = kt_high_record(high, high->solution, cell);
        const double *restrict evaluation = kt_high_record(high, high->evaluation, cell);
        const double rate = step->time / high->domain->mesh->volume[cell];
        for (int k = 0; k < high->variables; k++) solution[k] += rate * evaluation[k];
        for (int k = high->variables; k < high->record_size; k++)
            solution[k] += step->slope_fraction * (evaluation[k] - solution[k]);
    }
}

void kt_high_step(kt_high *high, double fraction)
{
    const double start = kt_clock();
    /* The new slopes come from the faces, not from the old ones, so there is no going past them. */
    explicit_step step = {high, fraction * high->residuals.time_step, fmin(fraction, 1)};
    kt_for_blocks(high->domain->block_count, step_block, &step);
    high->evaluated = false;
    kt_charge(high->domain, KT_KERNEL_UPDATE, start);
}

void kt_high_value_at(const kt_high *high, kt_index cell, kt_vector offset, double *value)
{
    const int dimension = high->domain->variant.dimension, terms = kt_polynomial_terms(dimension);
    const double x = offset.at[0], y = offset.at[1], z = offset.at[2];
    const double plane[] = {1, x, y, x * x / 2, y * y / 2, x * y};
    const double space[] = {1, x, y, z, x * x / 2, y * y / 2, x * y, z * z / 2, x * z, y * z};
    const double *coefficients = high->polynomials + (ptrdiff_t)cell * terms * high->variables;
    for (int v = 0; v < high->variables; v++) {
        value[v] = 0;
        for (int k = 0; k < terms; k++)
            value[v] += (dimension == 2 ? plane : space)[k] * coefficients[k * high->variables + v];
    }
}
