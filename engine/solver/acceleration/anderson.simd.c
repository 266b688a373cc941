/* The passes of Anderson acceleration over the unknowns. They are bound by memory, so each works on
 * chunks that stay in the L1 cache while every column streams past once. */
#include "solver/acceleration/anderson.h"
#include "layout/batch.h"

enum { CHUNK_CELLS = 128, STEPS_AT_ONCE = 5 };

/* Consecutive cells of one field. For the solution, the last three are constants. */
typedef struct {
    const kt_field_history *history;
    const kt_domain *domain;
    kt_index block, first_cell;
    int cells, width, measured;
    bool is_thin;
} chunk;

KT_INLINE kt_bfloat *changes_in(int column, chunk at)
{
    return at.history->changes + (size_t)column * at.history->measured_size +
           (ptrdiff_t)at.first_cell * at.measured;
}

KT_INLINE float *results_in(int column, chunk at)
{
    return at.history->results + (size_t)column * at.history->measured_size +
           (ptrdiff_t)at.first_cell * at.measured;
}

KT_INLINE void *other_results_in(int column, chunk at)
{
    const size_t *start = at.history->other_start;
    const size_t before = (size_t)(at.first_cell - at.domain->blocks[at.block].cells.begin) *
                          (size_t)(at.width - at.measured);
    return at.history->other_results + (size_t)column * start[at.domain->block_count] +
           start[at.block] + before * (at.is_thin ? sizeof(float) : sizeof(kt_bfloat));
}

typedef union {
    float number;
    uint32_t bits;
} single;

KT_INLINE float widened(kt_bfloat x) { return (single){.bits = (uint32_t)x << 16}.number; }

KT_INLINE kt_bfloat rounded(float x) { return (kt_bfloat)(((single){x}.bits + 0x8000) >> 16); }

KT_INLINE float other_result(const void *results, ptrdiff_t k, chunk at)
{
    return at.is_thin ? ((const float *)results)[k] : widened(((const kt_bfloat *)results)[k]);
}

KT_INLINE void set_other_result(void *results, ptrdiff_t k, chunk at, float value)
{
    if (at.is_thin)
        ((float *)results)[k] = value;
    else
        ((kt_bfloat *)results)[k] = rounded(value);
}

KT_INLINE void add_products(const float *a, const float *b, const kt_bfloat *common, int size,
                            double sums[2])
{
    float first = 0, second = 0;
#pragma omp simd reduction(+ : first, second) simdlen(16)
    for (int k = 0; k < size; k++) {
        first += a[k] * widened(common[k]);
        second += b[k] * widened(common[k]);
    }
    sums[0] += first;
    sums[1] += second;
}

KT_INLINE float sum_of_squares(const float *x, int size)
{
    float sum = 0;
#pragma omp simd reduction(+ : sum) simdlen(16)
    for (int k = 0; k < size; k++) sum += x[k] * x[k];
    return sum;
}

/* g - x, in two lists. */
KT_INLINE void find_change(chunk at, float *restrict measured, float *restrict other)
{
    const double *g = record_of(at.history->field->records, at.width, at.first_cell);
    const double *x = record_of(at.history->start, at.width, at.first_cell);
    const int others = at.width - at.measured;
    float whole[at.cells * at.width];
    for (int k = 0; k < at.cells * at.width; k++) whole[k] = (float)(g[k] - x[k]);
    for (ptrdiff_t cell = 0; cell < at.cells; cell++) {
        const float *record = whole + cell * at.width;
        memcpy(measured + cell * at.measured, record, (size_t)at.measured * sizeof(float));
        memcpy(other + cell * others, record + at.measured, (size_t)others * sizeof(float));
    }
}

/* The analyser does not see that the loops over cells fill the lists that those over numbers read.
 */
/* NOLINTBEGIN(clang-analyzer-core.*) */
KT_INLINE void record_chunk(const kt_anderson *anderson, chunk at, double *partials)
{
    const double *weight = at.history->field->norm_weight;
    const int newest = kt_column_of_age(anderson, 0), size = at.cells * at.measured,
              other_size = at.cells * at.width - size;
    float *restrict last_change = at.history->last_change + (ptrdiff_t)at.first_cell * at.measured;
    kt_bfloat *restrict change_step = changes_in(newest, at);
    float *restrict result_step = results_in(newest, at);
    void *restrict other_step = other_results_in(newest, at);
    float change[size], step[size], other_change[other_size + 1];

    find_change(at, change, other_change);
    for (int k = 0; k < size; k++) result_step[k] = change[k] - result_step[k];
    for (int k = 0; k < other_size; k++)
        set_other_result(other_step, k, at, other_change[k] - other_result(other_step, k, at));
    for (int k = 0; weight && k < size; k++)
        change[k] *= (float)weight[at.first_cell + k / at.measured];
    for (int k = 0; k < size; k++) {
        change_step[k] = rounded(change[k] - last_change[k]);
        step[k] = widened(change_step[k]);
        last_change[k] = change[k];
    }

    partials[0] += sum_of_squares(change, size);
    for (int age = 0; age < anderson->count; age++) {
        add_products(change, step, changes_in(kt_column_of_age(anderson, age), at), size,
                     partials + 2 + (ptrdiff_t)2 * age);
    }
}

/* Density times internal energy, which has the sign of the pressure. */
KT_INLINE double heat_of(const double w[VARIABLES])
{
    double twice = 2 * w[MASS] * w[ENERGY];
    EACH_AXIS(i) twice -= w[MOMENTUM + i] * w[MOMENTUM + i];
    return twice;
}

/* An extrapolation must not take a cell more than half way to a vacuum. False for NaN. */
KT_INLINE bool is_safe(const double *g, const float *excess)
{
    double mixed[VARIABLES];
    EACH_VARIABLE(v) mixed[v] = g[v] - excess[v];
    return mixed[MASS] > 0.5 * g[MASS] && heat_of(mixed) > 0.25 * heat_of(g);
}

/* Adds `count` columns from that age on, times their coefficients. */
KT_INLINE void add_steps(const kt_anderson *anderson, chunk at, int age, int count,
                         float *restrict excess, float *restrict other_excess)
{
    const float *steps[STEPS_AT_ONCE];
    const void *other_steps[STEPS_AT_ONCE];
    float coefficients[STEPS_AT_ONCE];
    for (int n = 0; n < count; n++) {
        steps[n] = results_in(kt_column_of_age(anderson, age + n), at);
        other_steps[n] = other_results_in(kt_column_of_age(anderson, age + n), at);
        coefficients[n] = anderson->coefficient[age + n];
    }
    for (int k = 0; k < at.cells * at.measured; k++)
        for (int n = 0; n < count; n++) excess[k] += coefficients[n] * steps[n][k];
    for (int k = 0; k < at.cells * (at.width - at.measured); k++)
        for (int n = 0; n < count; n++)
            other_excess[k] += coefficients[n] * other_result(other_steps[n], k, at);
}

KT_INLINE void mix_chunk(const kt_anderson *anderson, chunk at)
{
    const bool is_solution = at.history == anderson->histories;
    const int others = at.width - at.measured, other_size = at.cells * others;
    float *restrict excess = results_in(anderson->open, at);
    void *restrict other_excess = other_results_in(anderson->open, at);
    float sum[other_size + 1];
    memset(excess, 0, (size_t)(at.cells * at.measured) * sizeof(float));
    memset(sum, 0, sizeof sum);
    int age = 0;
    for (; age + STEPS_AT_ONCE <= anderson->count; age += STEPS_AT_ONCE)
        add_steps(anderson, at, age, STEPS_AT_ONCE, excess, sum);
    for (; age < anderson->count; age++) add_steps(anderson, at, age, 1, excess, sum);
    for (int k = 0; k < other_size; k++) {
        set_other_result(other_excess, k, at, sum[k]);
        sum[k] = other_result(other_excess, k, at);
    }

    for (ptrdiff_t cell = 0; anderson->count > 0 && cell < at.cells; cell++) {
        double *restrict g =
            record_of(at.history->field->records, at.width, at.first_cell) + cell * at.width;
        float *own = excess + cell * at.measured;
        if (is_solution && !is_safe(g, own)) {
            memset(own, 0, (size_t)at.measured * sizeof *own);
            for (int v = 0; v < others; v++)
                set_other_result(other_excess, cell * others + v, at, 0);
            continue;
        }
#pragma omp simd
        for (int v = 0; v < at.measured; v++) g[v] -= own[v];
#pragma omp simd
        for (int v = 0; v < others; v++) g[at.measured + v] -= sum[cell * others + v];
    }
}

/* NOLINTEND(clang-analyzer-core.*) */

/* Records the chunk if there are `partials`, and else mixes it. */
KT_INLINE void visit_chunk(const kt_anderson *anderson, chunk at, int width, int measured,
                           bool is_thin, double *partials)
{
    at.width = width, at.measured = measured, at.is_thin = is_thin;
    if (partials)
        record_chunk(anderson, at, partials);
    else
        mix_chunk(anderson, at);
}

static void visit_block(const kt_anderson *anderson, kt_index index, double *partials)
{
    const kt_domain *domain = anderson->cgks->domain;
    const kt_block *block = &domain->blocks[index];
    for (kt_index first = block->cells.begin; first < block->cells.end; first += CHUNK_CELLS) {
        const kt_index left = block->cells.end - first;
        chunk at = {anderson->histories, domain, index, first,
                    .cells = left < CHUNK_CELLS ? left : CHUNK_CELLS};
        if (block->has_thin_cells)
            visit_chunk(anderson, at, POINT_SIZE, VARIABLES, true, partials);
        else
            visit_chunk(anderson, at, POINT_SIZE, VARIABLES, false, partials);
        while (++at.history < anderson->histories + anderson->history_count) {
            visit_chunk(anderson, at, at.history->field->width, at.history->field->measured,
                        block->has_thin_cells, partials);
        }
    }
}

void KT_VARIANT(kt_record_cycle)(void *context, kt_index block)
{
    const kt_anderson *anderson = context;
    clear_records(anderson->partials, KT_ANDERSON_PARTIALS, (kt_range){block, block + 1});
    visit_block(anderson, block, record_of(anderson->partials, KT_ANDERSON_PARTIALS, block));
}

void KT_VARIANT(kt_mix_cycles)(void *context, kt_index block) { visit_block(context, block, NULL); }
