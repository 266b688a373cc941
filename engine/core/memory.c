#include "core/memory.h"

#include <stdint.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>

enum { CACHE_LINE = 64, HUGE_PAGE = 2 << 20 };

struct kt_allocation {
    kt_allocation *older;
};

void *kt_pool_allocate(kt_pool *pool, size_t count, size_t size)
{
    const bool fits = size == 0 || count <= SIZE_MAX / 2 / size;
    const size_t bytes = count * size, alignment = bytes < HUGE_PAGE ? CACHE_LINE : HUGE_PAGE;
    /* calloc leaves large arrays untouched, so their pages land near the thread that uses them. */
    kt_allocation *allocation = fits ? calloc(1, sizeof(kt_allocation) + alignment + bytes) : NULL;
    if (!allocation) {
        pool->failed = true;
        return NULL;
    }
    allocation->older = pool->newest;
    pool->newest = allocation;
    pool->bytes += bytes;
    char *start = (char *)(allocation + 1);
    start += -(uintptr_t)start % alignment;
#ifdef MADV_HUGEPAGE
    /* Fewer page faults in set-up, and fewer TLB misses after it. A refusal does no harm. */
    if (alignment == HUGE_PAGE) (void)madvise(start, bytes - bytes % HUGE_PAGE, MADV_HUGEPAGE);
#endif
    return start;
}

char *kt_pool_copy_text(kt_pool *pool, const char *text)
{
    if (!text) return NULL;
    const size_t size = strlen(text) + 1;
    char *copy = kt_pool_allocate(pool, size, 1);
    return copy ? memcpy(copy, text, size) : NULL;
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
