/* Agglomeration multigrid: the levels, with their cells, parts and sparsity. */
#include "solver/implicit/system.h"

#include "core/status.h"
#include "solver/implicit/agglomeration.h"

static kt_index copy_columns(kt_level *level, const kt_graph *graph, kt_index cell, kt_index entry,
                             kt_range range, bool inside)
{
    for (kt_index edge = graph->start[cell]; edge < graph->start[cell + 1]; edge++) {
        const kt_index other = graph->neighbour[edge];
        if ((other >= range.begin && other < range.end) == inside) level->column[entry++] = other;
    }
    return entry;
}

/* Undamped sweeps of the Euler equations amplify some sound waves, so the pivots are raised by a
 * fraction. A cell that its two strongest ties make part of a line gets less, or the line would no
 * longer be solved at once. A needle has four strong ties, and gets all of it. */
static float evenness_of(const kt_graph *graph, kt_index cell)
{
    float first = 0, second = 0, sum = 0;
    for (kt_index edge = graph->start[cell]; edge < graph->start[cell + 1]; edge++) {
        second = fmaxf(second, fminf(first, graph->weight[edge]));
        first = fmaxf(first, graph->weight[edge]);
        sum += graph->weight[edge];
    }
    return sum > 0 ? fminf(1, 4 * (sum - first - second) / sum) : 0;
}

static void fill_rows(kt_level *level, const kt_graph *graph)
{
    for (kt_index part = 0; part < graph->part_count; part++) {
        const kt_range own = {graph->part_start[part], graph->part_start[part + 1]};
        level->part_start[part + 1] = own.end;
        KT_EACH(cell, own) {
            kt_row *row = &level->rows[cell];
            level->evenness[cell] = evenness_of(graph, cell);
            row->lower = graph->start[cell];
            row->upper =
                copy_columns(level, graph, cell, row->lower, (kt_range){own.begin, cell}, true);
            row->foreign =
                copy_columns(level, graph, cell, row->upper, (kt_range){cell, own.end}, true);
            row->end = copy_columns(level, graph, cell, row->foreign, own, false);
        }
    }
}

static void find_coarse_entries(void *context, kt_index part)
{
    const kt_level *level = context, *coarse = level->coarser;
    for (kt_index cell = level->part_start[part]; cell < level->part_start[part + 1]; cell++) {
        for (kt_index entry = level->rows[cell].lower; entry < level->rows[cell].end; entry++) {
            const kt_index own = level->parent[cell], other = level->parent[level->column[entry]];
            level->coarse_entry[entry] =
                own == other ? KT_WITHIN_GROUP : kt_find_entry(coarse, own, other);
        }
    }
}

static kt_index *make_level(void *context, const kt_agglomerated *cells)
{
    kt_system *system = context;
    const kt_graph *graph = cells->graph;
    const int depth = cells->depth;
    kt_level *level = &system->levels[depth];
    *level = (kt_level){system,
                        .depth = depth,
                        .count = graph->count,
                        .part_count = graph->part_count,
                        .halo_end = graph->halo_end,
                        .total_cells = cells->total,
                        .halo = *cells->halo,
                        .factored_for = KT_NOT_FACTORED,
                        .change_is_zero = true};
    if (depth > 0) level[-1].coarser = level;

    kt_pool *pool = &system->pool;
    const int variables = system->cgks->variables;
    const ptrdiff_t block = (ptrdiff_t)variables * variables,
                    vector = KT_COLUMN_FLOATS(system->cgks->domain->variant.dimension);
    const kt_index entries = graph->start[graph->count];
    KT_ALLOCATE(pool, level->part_start, level->part_count + 1);
    KT_ALLOCATE(pool, level->rows, level->count);
    KT_ALLOCATE(pool, level->column, entries);
    KT_ALLOCATE(pool, level->coarse_entry, entries);
    KT_ALLOCATE(pool, level->evenness, level->count);
    KT_ALLOCATE(pool, level->parent, level->halo_end);
    /* A row is loaded as a whole register, which reaches past the last block. */
    KT_ALLOCATE(pool, level->entries, entries * block + vector);
    KT_ALLOCATE(pool, level->diagonal, level->count * block + vector);
    KT_ALLOCATE(pool, level->inverse_pivot, level->count * block + vector);
    KT_ALLOCATE(pool, level->residual, level->count * vector);
    KT_ALLOCATE(pool, level->change, level->halo_end * vector);
    KT_ALLOCATE(pool, level->next_change, level->halo_end * vector);
    if (pool->failed) return NULL;
    fill_rows(level, graph);
    if (depth > 0) kt_for_blocks(level[-1].part_count, find_coarse_entries, level - 1);
    return level->parent;
}

kt_status kt_system_build(kt_system *system, kt_cgks *cgks, kt_error *error)
{
    system->cgks = cgks;
    /* If this fails, so does the first level. */
    KT_ALLOCATE(&system->pool, system->partials, 2 * cgks->domain->block_count);
    return kt_agglomerate(cgks->domain, &system->pool, make_level, system, error);
}
