/* The primitives of the first-order levels. */
#include "solver/relax/low.h"

#include "cgks/gradients.h"
#include "layout/overlap.h"

#define KERNEL(low, name) KT_DISPATCH((low)->cgks->domain->variant, name)
#define RUN(low, name) kt_for_blocks((low)->grid.block_count, KERNEL(low, name), low)

/* Counts the copies or, once there is room for them, points the links at them. */
static kt_index place_copies(kt_low *low)
{
    const kt_low_grid *grid = &low->grid;
    const ptrdiff_t lanes = low->cgks->domain->lanes;
    kt_index count = 0;
    for (kt_index b = 0; b < grid->block_count; b++) {
        const kt_block *block = &grid->blocks[b];
        low->copies[b].begin = count;
        KT_EACH(index, block->cell_batches) {
            const kt_cell_batch *batch = &grid->batches[index];
            const ptrdiff_t first = batch->first_link * lanes;
            for (ptrdiff_t at = first; at < first + batch->links * lanes; at++) {
                const kt_index cell = grid->neighbour[at];
                const bool foreign = cell < block->cells.begin ||
                                     (cell >= block->cells.end && cell < grid->halo_end);
                low->neighbour[at] = foreign ? grid->ghost_end + count : cell;
                if (foreign && low->copied) low->copied[count] = cell;
                count += foreign;
            }
        }
        low->copies[b].end = count;
    }
    return count;
}

static int state_size(const kt_low *low)
{
    return KT_STATE_RECORD(low->cgks->domain->variant.dimension);
}

bool kt_low_allocate(kt_low *low, kt_pool *pool)
{
    const kt_low_grid *grid = &low->grid;
    KT_ALLOCATE(pool, low->copies, grid->block_count);
    KT_ALLOCATE(pool, low->neighbour, (ptrdiff_t)grid->link_count * low->cgks->domain->lanes);
    if (pool->failed) return false;

    const kt_index copies = place_copies(low);
    KT_ALLOCATE(pool, low->copied, copies);
    KT_ALLOCATE(pool, low->state, (ptrdiff_t)(grid->ghost_end + copies) * state_size(low));
    KT_ALLOCATE(pool, low->eddy_viscosity, grid->halo_end);
    KT_ALLOCATE(pool, low->stiffness, grid->count);
    KT_ALLOCATE(pool, low->partials, grid->block_count);
    KERNEL(low, kt_allocate_low_batches)(low, pool);
    if (!pool->failed) place_copies(low);
    return !pool->failed;
}

kt_status kt_low_build(kt_low *low, kt_cgks *cgks, kt_error *error)
{
    const kt_domain *domain = cgks->domain;
    low->cgks = cgks;
    low->grid = (kt_low_grid){.count = domain->cell_count,
                              .halo_end = domain->halo_end,
                              .ghost_end = domain->ghost_end,
                              .total = domain->total_cells,
                              .block_count = domain->block_count,
                              .batch_count = domain->cell_batch_count,
                              .link_count = domain->link_count,
                              .blocks = domain->blocks,
                              .batches = domain->cell_batches,
                              .neighbour = domain->neighbour,
                              .volume = domain->mesh->volume,
                              .centroid = domain->mesh->centroid,
                              .halo = domain->halo};
    if (!kt_low_allocate(low, &low->pool)) return KT_OUT_OF_MEMORY(error);
    RUN(low, kt_measure_finest_links);
    return KT_OK;
}

kt_level_info kt_low_describe(const kt_low *low)
{
    return (kt_level_info){low->depth, low->grid.total, low->parent && !low->coarser};
}

/* Runs a task that reads other ranks' states. */
static void run_with_halo(kt_low *low, kt_block_task *task)
{
    if (!low->finer) {
        kt_run_with_halo(low->cgks->domain, low->state, state_size(low), task, low);
        return;
    }
    kt_halo_exchange(&low->grid.halo, low->state, (size_t)state_size(low) * sizeof(double));
    kt_for_blocks(low->grid.block_count, task, low);
}

static void claim_scratch(kt_low *low)
{
    if (low->cgks->scratch.use == KT_SCRATCH_RELAXATION) return;
    while (low->finer) low = low->finer;
    kt_scratch_claim(&low->cgks->scratch, KT_SCRATCH_RELAXATION);
    low->residual_is_current = false;
}

static void update_residual(kt_low *low)
{
    claim_scratch(low);
    if (low->residual_is_current) return;
    const double start = kt_clock();
    run_with_halo(low,
                  low->finer ? KERNEL(low, kt_coarse_residual) : KERNEL(low, kt_finest_residual));
    low->residual_is_current = true;
    kt_charge(low->cgks->domain, KT_KERNEL_LOW_RESIDUAL, start);
}

double kt_low_residual(kt_low *low)
{
    update_residual(low);
    RUN(low, kt_measure_defect);
    double sum = kt_sum_blocks(low->partials, low->grid.block_count, 1, 0);
    kt_ranks_sum(low->grid.halo.ranks, &sum, 1);
    return sqrt(sum / low->grid.total / low->cgks->variables);
}

/* The level has its states, and in the forcing term the residual that it is to have. */
static void finish_restriction(kt_low *low, double start)
{
    low->residual_is_current = low->feeds_coarser = false;
    if (low->has_eddy_viscosity)
        kt_halo_exchange(&low->grid.halo, low->eddy_viscosity, sizeof(double));
    kt_charge(low->cgks->domain, KT_KERNEL_UPDATE, start);
    if (!low->is_forced) return;
    update_residual(low);
    start = kt_clock();
    RUN(low, kt_set_forcing);
    kt_charge(low->cgks->domain, KT_KERNEL_UPDATE, start);
}

static bool has_source_derivative(const kt_cgks *cgks)
{
    for (const kt_source *source = cgks->sources; source; source = source->next)
        if (source->add_diagonal) return true;
    return false;
}

/* Point relaxation has one number for a diagonal block, so it takes the block's stiffest. */
static void find_stiffness(const kt_low *low, kt_index block)
{
    const ptrdiff_t variables = low->cgks->variables, size = variables * variables;
    const kt_range cells = low->grid.blocks[block].cells;
    memset(low->source_blocks + cells.begin * size, 0,
           (size_t)((cells.end - cells.begin) * size) * sizeof(float));
    for (const kt_source *source = low->cgks->sources; source; source = source->next)
        if (source->add_diagonal) source->add_diagonal(source->context, block, low->source_blocks);
    KT_EACH(cell, cells) {
        low->stiffness[cell] = 0;
        for (ptrdiff_t k = 0; k < size; k += variables + 1)
            low->stiffness[cell] = fmax(low->stiffness[cell], low->source_blocks[cell * size + k]);
    }
}

/* Replaces the block's residuals by their sources. */
static void isolate_sources(const kt_cgks *cgks, kt_index block)
{
    KT_EACH(cell, cgks->domain->blocks[block].cells)
        memset(kt_cgks_record(cgks, cgks->evaluation, cell), 0,
               (size_t)cgks->variables * sizeof(double));
    for (const kt_source *source = cgks->sources; source; source = source->next)
        source->add_residual(source->context, block);
}

static void take_block(void *context, kt_index block)
{
    kt_low *low = context;
    if (low->has_eddy_viscosity)
        kt_copy_records(low->eddy_viscosity, low->cgks->closure.cell_eddy_viscosity, 1,
                        low->grid.blocks[block].cells);
    if (low->has_stiffness) find_stiffness(low, block);
    if (!low->is_forced && low->cgks->sources) isolate_sources(low->cgks, block);
    KERNEL(low, kt_copy_averages)(low, block);
}

kt_status kt_low_take_averages(kt_low *finest, kt_low_flux flux, bool forced, kt_error *error)
{
    kt_cgks *cgks = finest->cgks;
    if (has_source_derivative(cgks) && !finest->source_blocks) {
        float *blocks;
        KT_ALLOCATE(&finest->pool, blocks,
                    (ptrdiff_t)finest->grid.count * cgks->variables * cgks->variables);
        finest->pool.failed = false;
        KT_TRY(kt_ranks_have_memory(finest->grid.halo.ranks, blocks, error));
        finest->source_blocks = blocks;
    }
    const double start = kt_clock();
    finest->flux = flux;
    finest->is_forced = forced;
    finest->evaluation = cgks->evaluations;
    finest->has_eddy_viscosity = cgks->closure.cell_eddy_viscosity;
    finest->has_stiffness = has_source_derivative(cgks);
    kt_for_blocks(finest->grid.block_count, take_block, finest);
    if (!forced && cgks->sources) cgks->evaluated = false;
    finish_restriction(finest, start);
    return KT_OK;
}

void kt_low_correct_averages(kt_low *finest, kt_cellwise weight, bool with_gradients)
{
    const double start = kt_clock();
    kt_cgks *cgks = finest->cgks;
    finest->weight = weight;
    kt_scratch_claim(&cgks->scratch, KT_SCRATCH_UPDATE);
    RUN(finest, kt_add_correction);
    if (with_gradients) kt_correct_gradients(cgks, weight, 1);
    cgks->evaluated = false;
    kt_charge(cgks->domain, KT_KERNEL_UPDATE, start);
}

void kt_low_restrict_states(kt_low *low, bool forced)
{
    kt_low *coarser = low->coarser;
    coarser->flux = low->flux;
    coarser->is_forced = forced;
    coarser->has_eddy_viscosity = low->has_eddy_viscosity;
    coarser->has_stiffness = low->has_stiffness;
    claim_scratch(low);
    if (forced) update_residual(low);
    const double start = kt_clock();
    RUN(low, kt_offer_defect);
    low->residual_is_current = false;
    low->feeds_coarser = true;
    RUN(coarser, kt_gather_members);
    finish_restriction(coarser, start);
}

static kt_status check_limit(double limit, kt_error *error)
{
    if (limit > 0 && limit <= 1) return KT_OK;
    return KT_FAIL(error, KT_ERROR_ARGUMENT, "limit must be in (0, 1], not %g", limit);
}

kt_status kt_low_prolong_cellwise(kt_low *low, kt_cellwise weight, double limit, kt_error *error)
{
    KT_TRY(check_limit(limit, error));
    if (!low->feeds_coarser)
        return KT_FAIL(error, KT_ERROR_ARGUMENT,
                       "there is nothing to prolong: restrict this level to a coarser one first");
    const double start = kt_clock();
    low->weight = weight;
    low->limit = limit;
    RUN(low->coarser, kt_offer_change);
    RUN(low, kt_add_coarse_change);
    low->residual_is_current = low->coarser->residual_is_current = false;
    kt_charge(low->cgks->domain, KT_KERNEL_UPDATE, start);
    return KT_OK;
}

kt_status kt_low_smooth_cellwise(kt_low *low, kt_cellwise cfl, int sweeps, double limit,
                                 kt_error *error)
{
    if (sweeps < 1)
        return KT_FAIL(error, KT_ERROR_ARGUMENT, "sweeps must be at least 1, not %d", sweeps);
    KT_TRY(check_limit(limit, error));
    low->cfl = cfl;
    low->limit = limit;

    update_residual(low);
    const double start = kt_clock();
    RUN(low, kt_begin_step);
    for (int sweep = 0; sweep < sweeps; sweep++) {
        if (sweep > 0) run_with_halo(low, KERNEL(low, kt_copy_neighbours));
        RUN(low, kt_sweep);
    }
    RUN(low, kt_end_step);
    low->residual_is_current = false;
    kt_charge(low->cgks->domain, KT_KERNEL_RELAXATION, start);
    return KT_OK;
}

kt_status kt_low_smooth(kt_low *low, double cfl, int sweeps, double limit, kt_error *error)
{
    if (!(cfl > 0)) return KT_FAIL(error, KT_ERROR_ARGUMENT, "cfl must be positive, not %g", cfl);
    return kt_low_smooth_cellwise(low, kt_uniform(cfl), sweeps, limit, error);
}
