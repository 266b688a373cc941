/* Aligned arrays, freed together. An object keeps one pool, so a constructor that fails half way
 * has a single thing to release. */
#ifndef KT_CORE_MEMORY_H
#define KT_CORE_MEMORY_H

#include <stdbool.h>
#include <stddef.h>

typedef struct kt_allocation kt_allocation;

/* Starts zeroed. */
typedef struct {
    kt_allocation *newest;
    size_t bytes;
    bool failed; /* stays set, so that a run of allocations needs one check */
} kt_pool;

/* Zeroed, and aligned to a cache line. NULL if memory has run out. */
void *kt_pool_allocate(kt_pool *pool, size_t count, size_t size);
/* NULL for NULL, too. */
char *kt_pool_copy_text(kt_pool *pool, const char *text);
/* Frees everything and leaves the pool ready for use. */
void kt_pool_free(kt_pool *pool);

#define KT_ALLOCATE(pool, pointer, count)                                                          \
    ((pointer) = kt_pool_allocate(pool, (size_t)(count), sizeof *(pointer)))

#endif
