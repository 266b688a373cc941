#include "turbulence/scalar_system.h"

static kt_range cells_of(const kt_level *shape, kt_index part)
{
    return (kt_range){shape->part_start[part], shape->part_start[part + 1]};
}

static kt_index entry_count(const kt_level *shape)
{
    return shape->count > 0 ? shape->rows[shape->count - 1].end : 0;
}

void kt_scalar_system_build(kt_scalar_system *system, const kt_level *finest, kt_pool *pool)
{
    for (const kt_level *shape = finest; shape; shape = shape->coarser) {
        kt_scalar_level *level = &system->levels[shape->depth];
        *level = (kt_scalar_level){shape, .coarser = shape->coarser ? level + 1 : NULL};
        KT_ALLOCATE(pool, level->coupling, entry_count(shape));
        KT_ALLOCATE(pool, level->excess, shape->count);
        KT_ALLOCATE(pool, level->inverse_pivot, shape->count);
        KT_ALLOCATE(pool, level->residual, shape->count);
        KT_ALLOCATE(pool, level->change, shape->halo_end);
        KT_ALLOCATE(pool, level->work, shape->count);
    }
}

static void over_parts(kt_scalar_level *level, kt_block_task *task)
{
    kt_for_blocks(level->shape->part_count, task, level);
}

static void restrict_matrix(const kt_scalar_level *level, kt_index part)
{
    const kt_level *shape = level->shape;
    const kt_scalar_level *coarse = level->coarser;
    KT_EACH(group, kt_groups_of(shape, part)) {
        const kt_row row = coarse->shape->rows[group];
        coarse->excess[group] = 0;
        for (kt_index entry = row.lower; entry < row.end; entry++) coarse->coupling[entry] = 0;
    }
    KT_EACH(cell, cells_of(shape, part)) {
        coarse->excess[shape->parent[cell]] += level->excess[cell];
        for (kt_index entry = shape->rows[cell].lower; entry < shape->rows[cell].end; entry++) {
            if (shape->coarse_entry[entry] != KT_WITHIN_GROUP)
                coarse->coupling[shape->coarse_entry[entry]] += level->coupling[entry];
        }
    }
}

/* ILU(0) wherever no three cells are each other's neighbours. */
static void factor_and_restrict(void *context, kt_index part)
{
    const kt_scalar_level *level = context;
    const kt_level *shape = level->shape;
    KT_EACH(cell, cells_of(shape, part)) {
        const kt_row row = shape->rows[cell];
        double diagonal = level->excess[cell], eliminated = 0;
        for (kt_index entry = row.lower; entry < row.end; entry++)
            diagonal += level->coupling[entry];
        for (kt_index entry = row.lower; entry < row.upper; entry++) {
            const kt_index other = shape->column[entry];
            eliminated += (double)level->coupling[entry] * level->inverse_pivot[other] *
                          level->coupling[kt_find_entry(shape, other, cell)];
        }
        /* The bound is the rounding of the earlier pivots. */
        const double pivot = diagonal - eliminated, least = 1e-6 * diagonal;
        level->inverse_pivot[cell] = (float)(1 / (pivot > least ? pivot : least));
    }
    if (level->coarser) restrict_matrix(level, part);
}

static inline float remainder_of(const kt_scalar_level *level, kt_index cell)
{
    const kt_row row = level->shape->rows[cell];
    const float own = level->change[cell];
    float rest = level->residual[cell] - level->excess[cell] * own;
    for (kt_index entry = row.lower; entry < row.end; entry++)
        rest += level->coupling[entry] * (level->change[level->shape->column[entry]] - own);
    return rest;
}

static inline float coupled_work(const kt_scalar_level *level, kt_index first, kt_index end)
{
    float sum = 0;
    for (kt_index entry = first; entry < end; entry++)
        sum += level->coupling[entry] * level->work[level->shape->column[entry]];
    return sum;
}

static void sweep_forward(void *context, kt_index part)
{
    const kt_scalar_level level = *(const kt_scalar_level *)context;
    KT_EACH(cell, cells_of(level.shape, part)) {
        const kt_row row = level.shape->rows[cell];
        level.work[cell] = level.inverse_pivot[cell] * (remainder_of(&level, cell) +
                                                        coupled_work(&level, row.lower, row.upper));
    }
}

static void sweep_backward(void *context, kt_index part)
{
    const kt_scalar_level level = *(const kt_scalar_level *)context;
    const kt_range cells = cells_of(level.shape, part);
    for (kt_index cell = cells.end - 1; cell >= cells.begin; cell--) {
        const kt_row row = level.shape->rows[cell];
        level.work[cell] +=
            level.inverse_pivot[cell] * coupled_work(&level, row.upper, row.foreign);
        level.change[cell] += level.work[cell];
    }
}

static void restrict_remainder(void *context, kt_index part)
{
    const kt_scalar_level level = *(const kt_scalar_level *)context;
    float *coarse = level.coarser->residual;
    KT_EACH(group, kt_groups_of(level.shape, part)) coarse[group] = 0;
    KT_EACH(cell, cells_of(level.shape, part))
        coarse[level.shape->parent[cell]] += remainder_of(&level, cell);
}

static void prolong(void *context, kt_index part)
{
    const kt_scalar_level *level = context;
    KT_EACH(cell, cells_of(level->shape, part))
        level->change[cell] += level->coarser->change[level->shape->parent[cell]];
}

static void clear_change(const kt_scalar_level *level)
{
    memset(level->change, 0, (size_t)level->shape->halo_end * sizeof(float));
}

static void share_change(const kt_scalar_level *level)
{
    kt_halo_exchange(&level->shape->halo, level->change, sizeof(float));
}

static void smooth(kt_scalar_level *level)
{
    over_parts(level, sweep_forward);
    over_parts(level, sweep_backward);
    share_change(level);
}

static void factor(kt_scalar_level *level)
{
    over_parts(level, factor_and_restrict);
    if (level->coarser) factor(level->coarser);
}

/* A V-cycle, which smooths on the way up. */
static void improve(kt_scalar_level *level)
{
    if (level->coarser) {
        over_parts(level, restrict_remainder);
        clear_change(level->coarser);
        improve(level->coarser);
        over_parts(level, prolong);
        share_change(level);
    }
    smooth(level);
}

void kt_scalar_system_solve(kt_scalar_system *system, int cycles)
{
    factor(system->levels);
    clear_change(system->levels);
    /* The diffusion is not conservative, so the large residuals of a jump between thin cells do not
     * cancel in their group. They must be gone before the first restriction. */
    smooth(system->levels);
    for (int cycle = 0; cycle < cycles; cycle++) improve(system->levels);
}
