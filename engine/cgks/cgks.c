#include "cgks/cgks.h"

#include "core/status.h"
#include "core/threads.h"
#include "layout/overlap.h"

#include <float.h>

/* Of the flux scale. A converged residual scatters around two or three epsilons of it. A faster
 * diffusion of pressure magnifies the pressure's rounding. */
static const double ROUNDING = 16 * DBL_EPSILON;

kt_status kt_cgks_build(kt_cgks *cgks, kt_domain *domain, const kt_physics *physics,
                        kt_error *error)
{
    const int dimension = domain->variant.dimension;
    cgks->domain = domain;
    cgks->physics = physics;
    cgks->variables = KT_VARIABLES(dimension);
    cgks->record_size = KT_SOLUTION_RECORD(dimension);

    kt_cell_field *solution;
    const kt_field_declaration declaration = {"solution", cgks->record_size,
                                              KT_FIELD_HALO | KT_FIELD_SAVED | KT_FIELD_ACCELERATED,
                                              KT_QUANTITY_NONE};
    KT_TRY(kt_register_field(&domain->fields, declaration, &solution, error));
    /* The averages alone converge as fast under acceleration as with the gradients, in less memory.
     */
    solution->measured = cgks->variables;
    cgks->solution = solution->records;

    kt_pool *pool = &cgks->pool;
    const size_t polynomials = (size_t)domain->halo_end * (size_t)KT_POLYNOMIAL_RECORD(dimension),
                 states = (size_t)domain->ghost_end * (size_t)KT_STATE_RECORD(dimension);
    cgks->scratch.bytes = (polynomials > states ? polynomials : states) * sizeof(double);
    cgks->scratch.update_bytes = states * sizeof(double);
    cgks->scratch.memory = kt_pool_allocate(pool, cgks->scratch.bytes, 1);
    KT_ALLOCATE(pool, cgks->evaluation, (ptrdiff_t)domain->slot_end * cgks->record_size);

    KT_ALLOCATE(pool, cgks->tangential_push, domain->ghost_end - domain->halo_end);
    KT_ALLOCATE(pool, cgks->gradient_blend, domain->cell_count);
    KT_ALLOCATE(pool, cgks->cornering, domain->cell_count);
    KT_ALLOCATE(pool, cgks->gradient_compression, domain->slot_end);
    KT_ALLOCATE(pool, cgks->partials, (ptrdiff_t)domain->block_count * KT_CGKS_PARTIALS);
    if (pool->failed) return KT_OUT_OF_MEMORY(error);
    return KT_DISPATCH(domain->variant, kt_build_stencils)(cgks, error);
}

void kt_cgks_free(kt_cgks *cgks)
{
    for (kt_hooks *hooks = cgks->hooks, *next; hooks; hooks = next) {
        next = hooks->next;
        if (hooks->destroy) hooks->destroy(hooks->context);
    }
    kt_scratch_claim(&cgks->scratch, KT_SCRATCH_EMPTY); /* a guest may outlive the level */
    kt_pool_free(&cgks->pool);
}

void kt_cgks_refit(kt_cgks *cgks)
{
    kt_for_blocks(cgks->domain->block_count, KT_DISPATCH(cgks->domain->variant, kt_fit_stencils),
                  cgks);
}

static void run(kt_cgks *cgks, kt_kernel account, kt_block_task *task, double *needed, int size)
{
    const double start = kt_clock();
    kt_run_with_halo(cgks->domain, needed, size, task, cgks);
    kt_charge(cgks->domain, account, start);
}

static double least_width(const kt_domain *domain)
{
    double least = INFINITY;
    for (kt_index cell = 0; cell < domain->cell_count; cell++)
        least = fmin(least, domain->width[cell]);
    kt_ranks_least(domain->halo.ranks, &least, 1);
    return least;
}

/* False if a cell is not physical. */
static bool reconstruct(kt_cgks *cgks)
{
    const kt_domain *domain = cgks->domain;
    if (cgks->least_width == 0) cgks->least_width = least_width(domain);
    kt_scratch_claim(&cgks->scratch, KT_SCRATCH_POLYNOMIALS);
    run(cgks, KT_KERNEL_RECONSTRUCTION, KT_DISPATCH(domain->variant, kt_reconstruct),
        cgks->solution, cgks->record_size);

    double least =
        kt_least_of_blocks(cgks->partials, domain->block_count, KT_CGKS_PARTIALS, KT_LEAST_TIME);
    kt_ranks_least(domain->halo.ranks, &least, 1);
    const kt_model *gas = &cgks->physics->gas;
    cgks->residuals.time_step = gas->scheme.cfl * least / kt_acoustic_stiffness(gas);
    return least > 0;
}

static void take_norms(kt_cgks *cgks)
{
    const kt_domain *domain = cgks->domain;
    double total[KT_CGKS_SUMS];
    for (int column = 0; column < KT_CGKS_SUMS; column++)
        total[column] =
            kt_sum_blocks(cgks->partials, domain->block_count, KT_CGKS_PARTIALS, column);
    kt_ranks_sum(domain->halo.ranks, total, KT_CGKS_SUMS);

    kt_residuals *residuals = &cgks->residuals;
    residuals->mass = sqrt(total[KT_MASS_SQUARED] / domain->total_cells);
    residuals->momentum = sqrt(total[KT_MOMENTUM_SQUARED] / domain->total_cells);
    residuals->energy = sqrt(total[KT_ENERGY_SQUARED] / domain->total_cells);
    const double stiffness = kt_acoustic_stiffness(&cgks->physics->gas);
    residuals->rounding = (ROUNDING + (stiffness - 1) * DBL_EPSILON) *
                          sqrt(total[KT_FLUX_SCALE_SQUARED] / domain->total_cells);
    residuals->density_change = residuals->time_step * total[KT_DENSITY_RATE] / total[KT_DENSITY];
    residuals->fallbacks = (int64_t)total[KT_FALLBACKS];
}

bool kt_cgks_evaluate(kt_cgks *cgks)
{
    if (cgks->evaluated) return true;
    KT_RUN_HOOKS(cgks->hooks, before_reconstruction);
    kt_exchange_fields(&cgks->domain->fields);
    if (!reconstruct(cgks)) return false;
    KT_RUN_HOOKS(cgks->hooks, before_flux);
    const kt_variant variant = cgks->domain->variant;
    run(cgks, KT_KERNEL_FLUX, KT_DISPATCH(variant, kt_integrate_fluxes), kt_polynomials(cgks),
        KT_POLYNOMIAL_RECORD(variant.dimension));
    run(cgks, KT_KERNEL_UPDATE, KT_DISPATCH(variant, kt_finish_evaluation), NULL, 0);
    KT_RUN_HOOKS(cgks->hooks, after_flux);
    cgks->evaluations++;
    take_norms(cgks);
    const kt_residuals *norms = &cgks->residuals;
    cgks->evaluated = isfinite(norms->mass + norms->momentum + norms->energy + norms->rounding);
    return cgks->evaluated;
}

typedef struct {
    kt_cgks *cgks;
    kt_cellwise cfl;
} explicit_step;

static void step_block(void *context, kt_index block)
{
    const explicit_step *step = context;
    const kt_cgks *cgks = step->cgks;
    KT_EACH(cell, cgks->domain->blocks[block].cells) {
        double *restrict solution = kt_cgks_record(cgks, cgks->solution, cell);
        const double *restrict evaluation = kt_cgks_record(cgks, cgks->evaluation, cell);
        const double fraction = kt_cellwise_at(step->cfl, cell) / cgks->physics->gas.scheme.cfl;
        const double rate = fraction * cgks->residuals.time_step / cgks->domain->mesh->volume[cell];
        /* The new gradients come from the faces, not from the old ones, so there is no going past
         * them. */
        const double gradient_fraction = fraction < 1 ? fraction : 1;
        for (int k = 0; k < cgks->variables; k++) solution[k] += rate * evaluation[k];
        for (int k = cgks->variables; k < cgks->record_size; k++)
            solution[k] += gradient_fraction * (evaluation[k] - solution[k]);
    }
}

void kt_cgks_step(kt_cgks *cgks, kt_cellwise cfl)
{
    const double start = kt_clock();
    assert(cgks->evaluated);
    explicit_step step = {cgks, cfl};
    kt_for_blocks(cgks->domain->block_count, step_block, &step);
    cgks->evaluated = false;
    kt_charge(cgks->domain, KT_KERNEL_UPDATE, start);
}

void kt_cgks_recall_polynomials(kt_cgks *cgks)
{
    if (cgks->scratch.use != KT_SCRATCH_POLYNOMIALS) reconstruct(cgks);
}

void kt_cgks_value_at(const kt_cgks *cgks, kt_index cell, kt_vector offset, double *value)
{
    const int dimension = cgks->domain->variant.dimension, terms = KT_POLYNOMIAL_TERMS(dimension);
    const double x = offset.at[0], y = offset.at[1], z = offset.at[2];
    const double plane[] = {1, x, y, x * x / 2, y * y / 2, x * y};
    const double space[] = {1, x, y, z, x * x / 2, y * y / 2, x * y, z * z / 2, x * z, y * z};
    const double *coefficients = kt_polynomials(cgks) + (ptrdiff_t)cell * terms * cgks->variables;
    for (int v = 0; v < cgks->variables; v++) {
        value[v] = 0;
        for (int k = 0; k < terms; k++)
            value[v] += (dimension == 2 ? plane : space)[k] * coefficients[k * cgks->variables + v];
    }
}
