#include "high/high.h"

#include "core/parallel.h"
#include "core/status.h"
#include "domain/overlap.h"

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
    const ptrdiff_t coefficients =
        (ptrdiff_t)domain->halo_end * high->variables * kt_polynomial_terms(dimension);
    high->polynomial_bytes = (size_t)coefficients * sizeof(double);
    KT_ALLOCATE(pool, high->solution, (ptrdiff_t)domain->ghost_end * high->record_size);
    KT_ALLOCATE(pool, high->evaluation, (ptrdiff_t)domain->slot_end * high->record_size);
    KT_ALLOCATE(pool, high->polynomials, coefficients);
    KT_ALLOCATE(pool, high->fit_share, domain->cell_count);
    KT_ALLOCATE(pool, high->roughness, domain->slot_end);
    KT_ALLOCATE(pool, high->partials, (ptrdiff_t)domain->block_count * KT_HIGH_PARTIALS);
    if (pool->failed) return KT_OUT_OF_MEMORY(error);
    return KT_DISPATCH(domain->variant, kt_build_stencils)(high, error);
}

void kt_high_refit(kt_high *high)
{
    kt_for_blocks(high->domain->block_count, KT_DISPATCH(high->domain->variant, kt_fit_stencils),
                  high);
}

static void run(kt_high *high, kt_kernel account, kt_block_task *task, double *needed, int size)
{
    const double start = kt_clock();
    kt_run_with_halo(high->domain, needed, size, task, high);
    kt_charge(high->domain, account, start);
}

/* False if a cell is not physical. */
static bool reconstruct(kt_high *high)
{
    const kt_domain *domain = high->domain;
    run(high, KT_KERNEL_RECONSTRUCTION, KT_DISPATCH(domain->variant, kt_reconstruct),
        high->solution, high->record_size);
    high->polynomials_are_lent = false;
    double least =
        kt_least_of_blocks(high->partials, domain->block_count, KT_HIGH_PARTIALS, KT_LEAST_TIME);
    kt_ranks_least(domain->halo.ranks, &least, 1);
    high->residuals.time_step = high->physics->gas.scheme.cfl * least;
    return least > 0;
}

static void take_norms(kt_high *high)
{
    const kt_domain *domain = high->domain;
    double total[KT_HIGH_SUMS];
    for (int column = 0; column < KT_HIGH_SUMS; column++)
        total[column] =
            kt_sum_blocks(high->partials, domain->block_count, KT_HIGH_PARTIALS, column);
    kt_ranks_sum(domain->halo.ranks, total, KT_HIGH_SUMS);

    kt_residuals *residuals = &high->residuals;
    residuals->mass = sqrt(total[KT_MASS_SQUARED] / domain->total_cells);
    residuals->momentum = sqrt(total[KT_MOMENTUM_SQUARED] / domain->total_cells);
    residuals->energy = sqrt(total[KT_ENERGY_SQUARED] / domain->total_cells);
    residuals->rounding = ROUNDING * sqrt(total[KT_FLUX_SCALE_SQUARED] / domain->total_cells);
    residuals->density_change = residuals->time_step * total[KT_DENSITY_RATE] / total[KT_DENSITY];
    residuals->fallbacks = (int64_t)total[KT_FALLBACKS];
}

bool kt_high_evaluate(kt_high *high)
{
    if (high->evaluated) return true;
    if (!reconstruct(high)) return false;
    const kt_variant variant = high->domain->variant;
    run(high, KT_KERNEL_FLUX, KT_DISPATCH(variant, kt_integrate_fluxes), high->polynomials,
        high->variables * kt_polynomial_terms(variant.dimension));
    run(high, KT_KERNEL_UPDATE, KT_DISPATCH(variant, kt_finish_evaluation), NULL, 0);
    high->evaluations++;
    take_norms(high);
    const kt_residuals *norms = &high->residuals;
    high->evaluated = isfinite(norms->mass + norms->momentum + norms->energy + norms->rounding);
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

void kt_high_recall_polynomials(kt_high *high)
{
    if (high->polynomials_are_lent) reconstruct(high);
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
