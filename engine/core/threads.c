#include "core/threads.h"

#include "core/environment.h"

#include <math.h>
#include <omp.h>
#include <stdatomic.h>
#include <stddef.h>

/* Kept apart from OpenMP's own count, which is the host's. 0 follows that. */
static _Thread_local int team_size;

void kt_set_threads(int count) { team_size = count > 0 ? count : omp_get_num_procs(); }

int kt_threads(void) { return team_size ? team_size : omp_get_max_threads(); }

/* The blocks of one thread's share that none has taken yet. */
typedef struct {
    _Alignas(64) _Atomic(ptrdiff_t) next;
    ptrdiff_t end;
} share;

static void work_through(share *blocks, kt_block_task *task, void *context)
{
    while (atomic_load_explicit(&blocks->next, memory_order_relaxed) < blocks->end) {
        const ptrdiff_t block = atomic_fetch_add_explicit(&blocks->next, 1, memory_order_relaxed);
        if (block < blocks->end) task(context, (kt_index)block);
    }
}

/* A fixed share keeps each block in the same core's cache from one pass to the next. A thread that
 * has finished its own helps with the others', since neither blocks nor cores are all alike. */
void kt_for_blocks(kt_index count, kt_block_task *task, void *context)
{
    enum { MOST_SHARES = 256 };
    const int threads = kt_threads();
    if (count <= 1 || threads == 1) {
        for (kt_index block = 0; block < count; block++) task(context, block);
        return;
    }
    share shares[MOST_SHARES];
    const ptrdiff_t share_count = threads < MOST_SHARES ? threads : MOST_SHARES;
    for (ptrdiff_t k = 0; k < share_count; k++) {
        atomic_init(&shares[k].next, count * k / share_count);
        shares[k].end = count * (k + 1) / share_count;
    }
#pragma omp parallel num_threads(threads)
    {
        KT_DEFAULT_ENVIRONMENT; /* the host's own regions use these threads too */
        const ptrdiff_t own = omp_get_thread_num();
        for (ptrdiff_t k = 0; k < share_count; k++)
            work_through(&shares[(own + k) % share_count], task, context);
    }
}

double kt_sum_blocks(const double *partials, kt_index count, int width, int column)
{
    double sum = 0;
    for (ptrdiff_t block = 0; block < count; block++) sum += partials[block * width + column];
    return sum;
}

double kt_least_of_blocks(const double *partials, kt_index count, int width, int column)
{
    double least = INFINITY;
    for (ptrdiff_t block = 0; block < count; block++)
        least = fmin(least, partials[block * width + column]);
    return least;
}
