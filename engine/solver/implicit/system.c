/* The primitives of the block-implicit levels. */
#include "solver/implicit/system.h"

#include "cgks/gradients.h"
#include "core/status.h"
#include "core/threads.h"

/* The most of the way to their new values that a correction moves the gradients. On simplices some
 * of their errors come back reversed, and a full step would hardly damp those. */
static const double GRADIENT_WEIGHT = 0.75;

static kt_domain *domain_of(const kt_system *system) { return system->cgks->domain; }

#define OVER_BLOCKS(system, kernel)                                                                \
    kt_for_blocks(domain_of(system)->block_count, KT_DISPATCH(domain_of(system)->variant, kernel), \
                  system)
#define OVER_PARTS(level, kernel)                                                                  \
    kt_for_blocks((level)->part_count, KT_DISPATCH(domain_of((level)->system)->variant, kernel),   \
                  level)

static void note_change(kt_level *level)
{
    level->change_is_zero = false;
    level->halo_is_stale = true;
}

static void fetch_changes(kt_level *level)
{
    if (level->change_is_zero || !level->halo_is_stale) return;
    const int size = KT_COLUMN_FLOATS(domain_of(level->system)->variant.dimension);
    kt_halo_exchange(&level->halo, level->change, (size_t)size * sizeof(float));
    level->halo_is_stale = false;
}

void kt_system_linearise(kt_system *system, const kt_linearisation *linearisation, kt_cellwise cfl)
{
    assert(system->cgks->evaluated);
    const double start = kt_clock();
    system->linearisation = *linearisation;
    system->cfl = cfl;
    OVER_BLOCKS(system, kt_clear_entries);
    OVER_BLOCKS(system, kt_linearise_faces);
    OVER_BLOCKS(system, kt_complete_diagonal);
    for (kt_level *level = system->levels; level; level = level->coarser)
        OVER_PARTS(level, kt_restrict_and_factor);
    kt_charge(domain_of(system), KT_KERNEL_JACOBIAN, start);
}

void kt_system_set_rhs(kt_system *system)
{
    const double start = kt_clock();
    OVER_BLOCKS(system, kt_load_residual);
    for (kt_level *level = system->levels; level; level = level->coarser)
        level->change_is_zero = true;
    system->rhs_evaluation = system->cgks->evaluations;
    kt_charge(domain_of(system), KT_KERNEL_LINEAR_SOLVE, start);
}

double kt_system_correct(kt_system *system, const kt_correction *correction, kt_cellwise weight)
{
    assert(system->cgks->evaluated && system->rhs_evaluation == system->cgks->evaluations);
    const double start = kt_clock();
    kt_domain *domain = domain_of(system);
    system->correction = *correction;
    system->weight = weight;
    kt_scratch_claim(&system->cgks->scratch, KT_SCRATCH_UPDATE);
    OVER_BLOCKS(system, kt_correct_averages);
    if (correction->gradients) kt_correct_gradients(system->cgks, weight, GRADIENT_WEIGHT);
    system->cgks->evaluated = false;
    double least = kt_least_of_blocks(system->partials, domain->block_count, 2, 0);
    kt_ranks_least(domain->halo.ranks, &least, 1);
    kt_charge(domain, KT_KERNEL_UPDATE, start);
    return -least;
}

kt_level_info kt_level_describe(const kt_level *level)
{
    return (kt_level_info){level->depth, level->total_cells, !level->coarser};
}

kt_status kt_level_smooth(kt_level *level, kt_smoother smoother, int sweeps, kt_error *error)
{
    if (smoother != KT_SMOOTHER_ILU && smoother != KT_SMOOTHER_GAUSS_SEIDEL)
        return KT_FAIL(error, KT_ERROR_ARGUMENT, "there is no smoother number %d", (int)smoother);
    if (sweeps < 1)
        return KT_FAIL(error, KT_ERROR_ARGUMENT, "sweeps must be at least 1, not %d", sweeps);
    if (level->factored_for != (int)smoother) {
        const double start = kt_clock();
        level->factored_for = (int)smoother;
        OVER_PARTS(level, kt_factor);
        kt_charge(domain_of(level->system), KT_KERNEL_JACOBIAN, start);
    }
    const double start = kt_clock();
    for (int sweep = 0; sweep < sweeps; sweep++) {
        fetch_changes(level);
        OVER_PARTS(level, kt_sweep_part);
        float *before = level->change;
        level->change = level->next_change;
        level->next_change = before;
        note_change(level);
    }
    kt_charge(domain_of(level->system), KT_KERNEL_LINEAR_SOLVE, start);
    return KT_OK;
}

kt_level *kt_level_restrict(kt_level *level)
{
    if (!level->coarser) return NULL;
    const double start = kt_clock();
    fetch_changes(level);
    OVER_PARTS(level, kt_restrict_residual);
    level->coarser->change_is_zero = true;
    kt_charge(domain_of(level->system), KT_KERNEL_LINEAR_SOLVE, start);
    return level->coarser;
}

kt_status kt_level_prolong_cellwise(kt_level *level, kt_cellwise weight, kt_error *error)
{
    if (!level->coarser)
        return KT_FAIL(error, KT_ERROR_ARGUMENT, "the coarsest level has nothing to prolong from");
    if (level->coarser->change_is_zero) return KT_OK;
    const double start = kt_clock();
    level->weight = weight;
    OVER_PARTS(level, kt_prolong_change);
    note_change(level);
    kt_charge(domain_of(level->system), KT_KERNEL_LINEAR_SOLVE, start);
    return KT_OK;
}

kt_status kt_level_prolong(kt_level *level, double weight, kt_error *error)
{
    if (!isfinite(weight))
        return KT_FAIL(error, KT_ERROR_ARGUMENT, "weight must be finite, not %g", weight);
    return kt_level_prolong_cellwise(level, kt_uniform(weight), error);
}

double kt_level_linear_residual(kt_level *level)
{
    fetch_changes(level);
    OVER_PARTS(level, kt_measure_linear_residual);
    double squares[2];
    for (int k = 0; k < 2; k++)
        squares[k] = kt_sum_blocks(level->system->partials, level->part_count, 2, k);
    kt_ranks_sum(level->halo.ranks, squares, 2);
    return squares[1] > 0 ? sqrt(squares[0] / squares[1]) : 0;
}

double kt_level_remainder(kt_level *level) { return kt_level_linear_residual(level); }
