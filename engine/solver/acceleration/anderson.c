/* The bookkeeping and the small least-squares problem of Anderson acceleration. */
#include "solver/acceleration/anderson.h"

#include "core/status.h"
#include "core/threads.h"

#include <stdlib.h>
#include <string.h>

/* A column is left out if newer ones explain all but this part of its square: its few digits
 * cannot tell the rest from noise. */
static const double DEPENDENT = 1e-5;

static void add_history(kt_anderson *anderson, const kt_cell_field *field)
{
    const size_t cells = (size_t)anderson->cgks->domain->cell_count,
                 columns = (size_t)anderson->depth + 1;
    kt_field_history *history = &anderson->histories[anderson->history_count++];
    history->field = field;
    history->measured_size = cells * (size_t)field->measured;

    KT_ALLOCATE(&anderson->pool, history->own_start, cells * (size_t)field->width);
    KT_ALLOCATE(&anderson->pool, history->last_change, history->measured_size);
    KT_ALLOCATE(&anderson->pool, history->changes, history->measured_size * columns);
    KT_ALLOCATE(&anderson->pool, history->results, history->measured_size * columns);
    const kt_domain *domain = anderson->cgks->domain;
    if (!KT_ALLOCATE(&anderson->pool, history->other_start, domain->block_count + 1)) return;
    for (kt_index b = 0; b < domain->block_count; b++) {
        const kt_block *block = &domain->blocks[b];
        const size_t numbers = (size_t)(block->cells.end - block->cells.begin) *
                               (size_t)(field->width - field->measured);
        history->other_start[b + 1] =
            history->other_start[b] +
            (block->has_thin_cells ? numbers : (numbers + 1) / 2) * sizeof(float);
    }
    KT_ALLOCATE(&anderson->pool, history->other_results,
                history->other_start[domain->block_count] * columns);
}

static kt_anderson *allocate(kt_cgks *cgks, int depth)
{
    kt_anderson *made = calloc(1, sizeof *made);
    if (!made) return NULL;
    const kt_domain *domain = cgks->domain;
    made->cgks = cgks;
    made->depth = depth;
    int count = 0;
    KT_EACH_FIELD(field, &domain->fields, KT_FIELD_ACCELERATED) count++;
    if (!KT_ALLOCATE(&made->pool, made->histories, count)) return made;
    KT_EACH_FIELD(field, &domain->fields, KT_FIELD_ACCELERATED) add_history(made, field);
    KT_ALLOCATE(&made->pool, made->partials, (ptrdiff_t)domain->block_count * KT_ANDERSON_PARTIALS);
    kt_anderson_restart(made);
    return made;
}

kt_status kt_anderson_build(kt_cgks *cgks, int depth, kt_anderson **anderson, kt_error *error)
{
    *anderson = NULL;
    if (depth < 1 || depth > KT_MAX_DEPTH) {
        return KT_FAIL(error, KT_ERROR_ARGUMENT, "depth must be from 1 to %d, not %d", KT_MAX_DEPTH,
                       depth);
    }
    kt_anderson *made = allocate(cgks, depth);
    if (!kt_ranks_all(cgks->domain->halo.ranks, made && !made->pool.failed)) {
        kt_anderson_destroy(made);
        return KT_OUT_OF_MEMORY(error);
    }
    *anderson = made;
    return KT_OK;
}

static void leave_scratch(kt_anderson *anderson)
{
    if (anderson->is_guest) anderson->cgks->scratch.guest = (kt_scratch_guest){0};
    anderson->is_guest = false;
}

void kt_anderson_destroy(kt_anderson *anderson)
{
    if (!anderson) return;
    leave_scratch(anderson);
    kt_pool_free(&anderson->pool);
    free(anderson);
}

void kt_anderson_restart(kt_anderson *anderson) { anderson->count = -1; }

static void copy_start(void *context, kt_index block)
{
    const kt_anderson *anderson = context;
    const kt_range cells = anderson->cgks->domain->blocks[block].cells;
    for (int k = 0; k < anderson->history_count; k++) {
        const kt_field_history *history = &anderson->histories[k];
        kt_copy_records(history->start, history->field->records, history->field->width, cells);
    }
}

static size_t bytes_of_start(const kt_anderson *anderson)
{
    return (size_t)anderson->cgks->domain->cell_count * (size_t)anderson->cgks->record_size *
           sizeof(double);
}

static void move_out_of_scratch(void *context)
{
    kt_anderson *anderson = context;
    kt_field_history *solution = anderson->histories;
    memcpy(solution->own_start, solution->start, bytes_of_start(anderson));
    solution->start = solution->own_start;
    leave_scratch(anderson);
}

/* A cycle that only corrects the solution leaves most of the scratch area free. */
static void place_starts(kt_anderson *anderson)
{
    leave_scratch(anderson);
    for (int k = 0; k < anderson->history_count; k++)
        anderson->histories[k].start = anderson->histories[k].own_start;
    double *room = kt_scratch_lend(&anderson->cgks->scratch, bytes_of_start(anderson),
                                   (kt_scratch_guest){move_out_of_scratch, anderson});
    anderson->is_guest = room != NULL;
    if (room) anderson->histories->start = room;
}

void kt_anderson_begin(kt_anderson *anderson)
{
    const double start = kt_clock();
    place_starts(anderson);
    kt_for_blocks(anderson->cgks->domain->block_count, copy_start, anderson);
    anderson->begun = true;
    kt_charge(anderson->cgks->domain, KT_KERNEL_ANDERSON, start);
}

static void add_up_products(const kt_anderson *anderson, double *total)
{
    const kt_domain *domain = anderson->cgks->domain;
    const int count = 2 + 2 * anderson->count;
    for (int k = 0; k < count; k++)
        total[k] = kt_sum_blocks(anderson->partials, domain->block_count, KT_ANDERSON_PARTIALS, k);
    kt_ranks_sum(domain->halo.ranks, total, count);
}

/* Solves the normal equations by Cholesky's method, newest column first. */
static void choose_coefficients(kt_anderson *anderson, const double *total)
{
    const int count = anderson->count, newest = kt_column_of_age(anderson, 0);
    double factor[KT_MAX_DEPTH][KT_MAX_DEPTH], inverse_pivot[KT_MAX_DEPTH],
        coefficient[KT_MAX_DEPTH];
    for (int i = 0; i < count; i++) {
        const int column = kt_column_of_age(anderson, i);
        double *gram = anderson->gram[column];
        gram[newest] = anderson->gram[newest][column] = total[3 + 2 * i];
        double pivot = gram[column];
        coefficient[i] = total[2 + 2 * i];
        for (int j = 0; j < i; j++) {
            double sum = gram[kt_column_of_age(anderson, j)];
            for (int k = 0; k < j; k++) sum -= factor[i][k] * factor[j][k];
            factor[i][j] = sum * inverse_pivot[j];
            pivot -= factor[i][j] * factor[i][j];
            coefficient[i] -= factor[i][j] * coefficient[j];
        }
        inverse_pivot[i] = pivot > DEPENDENT * gram[column] ? 1 / sqrt(pivot) : 0;
        coefficient[i] *= inverse_pivot[i];
    }
    for (int i = count - 1; i >= 0; i--) {
        for (int j = i + 1; j < count; j++) coefficient[i] -= factor[j][i] * coefficient[j];
        coefficient[i] *= inverse_pivot[i];
        anderson->coefficient[i] = (float)coefficient[i];
    }
}

kt_status kt_anderson_mix(kt_anderson *anderson, double *change, kt_error *error)
{
    if (!anderson->begun)
        return KT_FAIL(error, KT_ERROR_ARGUMENT, "there is no cycle to mix: begin one first");
    const double start = kt_clock();
    kt_domain *domain = anderson->cgks->domain;
    anderson->begun = false;
    anderson->open = (anderson->open + 1) % (anderson->depth + 1);
    if (anderson->count < anderson->depth) anderson->count++;

    kt_for_blocks(domain->block_count, KT_DISPATCH(domain->variant, kt_record_cycle), anderson);
    leave_scratch(anderson);
    double total[KT_ANDERSON_PARTIALS] = {0};
    add_up_products(anderson, total);
    const double size = sqrt(total[0] / domain->total_cells);
    if (change) *change = size;
    if (isfinite(size)) {
        choose_coefficients(anderson, total);
        kt_for_blocks(domain->block_count, KT_DISPATCH(domain->variant, kt_mix_cycles), anderson);
        anderson->cgks->evaluated = false;
        KT_RUN_HOOKS(anderson->cgks->hooks, after_update);
    } else {
        kt_anderson_restart(anderson);
    }
    kt_charge(domain, KT_KERNEL_ANDERSON, start);
    return KT_OK;
}
