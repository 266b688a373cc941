/* Smoothing on one level, and the transfers to the next. */
#include "solver/implicit/matrix.h"

/* Rows ahead of a pass. The processor's own prefetching keeps up with the caches, but not with the
 * memory, which the matrix of a 3-D mesh is nearly always left in. */
enum { AHEAD = 12 };

KT_INLINE void prefetch_row(const kt_level *level, ptrdiff_t cell)
{
    if (DIM == 2) return;
    prefetch_matrix_blocks(level->entries, level->rows[cell].lower + 2 * DIM * AHEAD, 2 * DIM);
    prefetch_matrix_blocks(level->diagonal, cell + AHEAD, 1);
}

KT_INLINE void add_entry(products *terms, const kt_level *level, ptrdiff_t entry,
                         const column *vector)
{
    add_products(terms, matrix_block(level->entries, entry), vector + level->column[entry]);
}

/* With the entries that every row within a part has unrolled, counting the rest costs little. */
KT_INLINE void add_entries(products *terms, const kt_level *level, ptrdiff_t entry, ptrdiff_t end,
                           const column *vector)
{
    if (entry + DIM + 1 <= end) {
        UNROLLED
        for (int k = 0; k <= DIM; k++) add_entry(terms, level, entry + k, vector);
        entry += DIM + 1;
    }
    for (; entry < end; entry++) add_entry(terms, level, entry, vector);
}

/* The row times `own` within its part, and times the level's change beyond. */
KT_INLINE column row_product(const kt_level *level, ptrdiff_t cell, const column *own)
{
    const kt_row row = level->rows[cell];
    prefetch_row(level, cell);
    products terms = products_of(matrix_block(level->diagonal, cell), own + cell);
    add_entries(&terms, level, row.lower, row.foreign, own);
    for (ptrdiff_t entry = row.foreign; __builtin_expect(entry < row.end, 0); entry++)
        add_entry(&terms, level, entry, columns(level->change));
    return total_of(&terms);
}

KT_INLINE column linear_residual_of(const kt_level *level, ptrdiff_t cell)
{
    const column residual = columns(level->residual)[cell];
    return level->change_is_zero ? residual
                                 : residual - row_product(level, cell, columns(level->change));
}

/* Gauss-Seidel takes the diagonal as the pivot. The incomplete factorisation subtracts from it what
 * elimination would; it is ILU(0) wherever no three cells are each other's neighbours. */
void KT_VARIANT(kt_factor)(void *context, kt_index part)
{
    const kt_level level = *(const kt_level *)context;
    const float stiffening = (float)level.system->linearisation.stiffening;
    KT_EACH(cell, part_of(&level, part)) {
        const float boost = 1 + stiffening * level.evenness[cell];
        column pivot[VARIABLES];
        EACH_VARIABLE(i) pivot[i] = boost * row_of(matrix_block(level.diagonal, cell), i);
        const kt_row row = level.rows[cell];
        const kt_index end = level.factored_for == KT_SMOOTHER_ILU ? row.upper : row.lower;
        for (kt_index entry = row.lower; entry < end; entry++) {
            const kt_index other = level.column[entry];
            const float *own = matrix_block(level.entries, entry),
                        *back = matrix_block(level.entries, kt_find_entry(&level, other, cell));
            EACH_VARIABLE(i) {
                const column factor =
                    row_times(row_of(own, i), matrix_block(level.inverse_pivot, other));
                pivot[i] -= row_times(factor, back);
            }
        }
        invert(pivot, matrix_block(level.inverse_pivot, cell));
    }
}

KT_INLINE column over_pivot(const kt_level *level, ptrdiff_t cell, column rest)
{
    return times(matrix_block(level->inverse_pivot, cell), rest);
}

KT_INLINE void sweep_forward(const kt_level *level, kt_range cells)
{
    column *next = columns(level->next_change);
    memcpy(next + cells.begin, columns(level->change) + cells.begin,
           (size_t)(cells.end - cells.begin) * sizeof *next);
    for (ptrdiff_t cell = cells.begin; cell < cells.end; cell++) {
        if (DIM == 3) prefetch_matrix_blocks(level->inverse_pivot, cell + AHEAD, 1);
        const column rest = columns(level->residual)[cell] - row_product(level, cell, next);
        next[cell] += over_pivot(level, cell, rest);
    }
}

KT_INLINE void sweep_forward_from_zero(const kt_level *level, kt_range cells)
{
    column *next = columns(level->next_change);
    for (ptrdiff_t cell = cells.begin; cell < cells.end; cell++) {
        const kt_row row = level->rows[cell];
        if (DIM == 3) {
            prefetch_matrix_blocks(level->entries, row.lower + 2 * DIM * AHEAD, 2 * DIM);
            prefetch_matrix_blocks(level->inverse_pivot, cell + AHEAD, 1);
        }
        products terms = {0};
        for (ptrdiff_t entry = row.lower; entry < row.upper; entry++)
            add_entry(&terms, level, entry, next);
        next[cell] = over_pivot(level, cell, columns(level->residual)[cell] - total_of(&terms));
    }
}

KT_INLINE void sweep_backward(const kt_level *level, kt_range cells, bool from_zero)
{
    column *next = columns(level->next_change);
    for (ptrdiff_t cell = cells.end - 1; cell >= cells.begin; cell--) {
        const kt_row row = level->rows[cell];
        if (DIM == 3) {
            prefetch_matrix_blocks(level->entries,
                                   level->rows[cell < AHEAD ? 0 : cell - AHEAD].upper, DIM);
            prefetch_matrix_blocks(level->inverse_pivot, cell < AHEAD ? 0 : cell - AHEAD, 1);
        }
        products terms = {0};
        for (ptrdiff_t entry = row.upper; entry < row.foreign; entry++) {
            const kt_index other = level->column[entry];
            const column added =
                from_zero ? next[other] : next[other] - columns(level->change)[other];
            add_products(&terms, matrix_block(level->entries, entry), &added);
        }
        next[cell] -= over_pivot(level, cell, total_of(&terms));
    }
}

/* Fills `next_change`. The way back finds the part's matrix still in the cache. */
void KT_VARIANT(kt_sweep_part)(void *context, kt_index part)
{
    const kt_level level = *(const kt_level *)context;
    const kt_range cells = part_of(&level, part);
    if (level.change_is_zero) {
        sweep_forward_from_zero(&level, cells);
        sweep_backward(&level, cells, true);
    } else {
        sweep_forward(&level, cells);
        sweep_backward(&level, cells, false);
    }
}

void KT_VARIANT(kt_restrict_residual)(void *context, kt_index part)
{
    const kt_level level = *(const kt_level *)context;
    column *coarse = columns(level.coarser->residual);
    KT_EACH(group, kt_groups_of(&level, part)) coarse[group] = (column){0};
    KT_EACH(cell, part_of(&level, part))
        coarse[level.parent[cell]] += linear_residual_of(&level, cell);
}

void KT_VARIANT(kt_prolong_change)(void *context, kt_index part)
{
    const kt_level level = *(const kt_level *)context;
    const column *coarse = columns(level.coarser->change);
    column *change = columns(level.change);
    const kt_range cells = part_of(&level, part);
    if (level.change_is_zero)
        KT_EACH(cell, cells) change[cell] = (column){0};
    KT_EACH(cell, cells)
        change[cell] += (float)kt_cellwise_at(level.weight, cell) * coarse[level.parent[cell]];
}

/* The coarser matrix is the sum of the blocks within and between groups. */
static void restrict_matrix(const kt_level *level, kt_index part)
{
    const kt_level coarse = *level->coarser;
    const kt_range groups = kt_groups_of(level, part);
    kt_index cleared = groups.begin;
    KT_EACH(cell, part_of(level, part)) {
        const kt_index parent = level->parent[cell];
        const kt_row row = level->rows[cell], sum = coarse.rows[parent];
        float *diagonal = matrix_block(coarse.diagonal, parent);
        prefetch_row(level, cell);
        if (parent == cleared) {
            clear_matrix_block(diagonal);
            memset(matrix_block(coarse.entries, sum.lower), 0,
                   (size_t)(sum.end - sum.lower) * sizeof(float[MATRIX_BLOCK_SIZE]));
            cleared++;
        }
        add_matrix_block(diagonal, 1, matrix_block(level->diagonal, cell));
        for (kt_index entry = row.lower; entry < row.end; entry++) {
            const kt_index target = level->coarse_entry[entry];
            add_matrix_block(target == KT_WITHIN_GROUP ? diagonal
                                                       : matrix_block(coarse.entries, target),
                             1, matrix_block(level->entries, entry));
        }
    }
}

/* Both passes over a new matrix, while the part is in the cache. */
void KT_VARIANT(kt_restrict_and_factor)(void *context, kt_index part)
{
    const kt_level level = *(const kt_level *)context;
    if (level.coarser) restrict_matrix(&level, part);
    if (level.factored_for != KT_NOT_FACTORED) KT_VARIANT(kt_factor)(context, part);
}

void KT_VARIANT(kt_measure_linear_residual)(void *context, kt_index part)
{
    typedef double wide_column __attribute__((vector_size(COLUMN_SIZE * sizeof(double))));
    const kt_level level = *(const kt_level *)context;
    wide_column left = {0}, whole = {0};
    KT_EACH(cell, part_of(&level, part)) {
        const wide_column remainder =
            __builtin_convertvector(linear_residual_of(&level, cell), wide_column);
        const wide_column residual =
            __builtin_convertvector(columns(level.residual)[cell], wide_column);
        left += remainder * remainder;
        whole += residual * residual;
    }
    double *partials = record_of(level.system->partials, 2, part);
    partials[0] = partials[1] = 0;
    EACH_VARIABLE(v) {
        partials[0] += left[v];
        partials[1] += whole[v];
    }
}
