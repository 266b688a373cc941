#include "core/memory.h"

#include <stdint.h>
#include <stdlib.h>

enum { CACHE_LINE = 64 };

struct kt_allocation {
    kt_allocation *older;
};

void *kt_pool_allocate(kt_pool *pool, size_t count, size_t size)
{
    const size_t overhead = sizeof(kt_allocation) + CACHE_LINE;
    const bool fits = size == 0 || count <= (SIZE_MAX - overhead) / size;
    /* calloc leaves large arrays untouched, so their pages land near the thread that uses them. */
    kt_allocation *allocation = fits ? calloc(1, count * size + overhead) : NULL;
    if (!allocation) {
        pool->failed = true;
        return NULL;
    }
    allocation->older = pool->newest;
    pool->newest = allocation;
    pool->bytes += count * size;
    char *start = (char *)(allocation + 1);
    return start + (-(uintptr_t)start % CACHE_LINE);
}

void kt_pool_free(kt_pool *pool)
{
    while (pool->newest) {
        kt_allocation *older = pool->newest->older;
        free(pool->newest);
        pool->newest = older;
    }
    *pool = (kt_pool){0};
}
