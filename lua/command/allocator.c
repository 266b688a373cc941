#include "allocator.h"

#include <stdbool.h>
#include <stdlib.h>
#include <string.h>

enum { SLAB_BYTES = 64 << 10 };

/* The sanitizer can only watch blocks that come from malloc. */
static bool is_small(size_t size)
{
#ifdef __SANITIZE_ADDRESS__
    return size == 0;
#else
    return size <= (size_t)KTL_GRAIN * KTL_SIZE_CLASSES;
#endif
}

static size_t grains_of(size_t size) { return (size + KTL_GRAIN - 1) / KTL_GRAIN; }

static void push(void **list, void *block)
{
    *(void **)block = *list;
    *list = block;
}

static void *pop(void **list)
{
    void *block = *list;
    *list = *(void **)block;
    return block;
}

static void *take(ktl_heap *heap, size_t size)
{
    if (!is_small(size)) return malloc(size);
    const size_t grains = grains_of(size), bytes = grains * KTL_GRAIN;
    if (heap->free_blocks[grains]) return pop(&heap->free_blocks[grains]);
    if (heap->unused_bytes < bytes) {
        char *slab = malloc(SLAB_BYTES);
        if (!slab) return NULL;
        push(&heap->slabs, slab);
        heap->unused = slab + KTL_GRAIN;
        heap->unused_bytes = SLAB_BYTES - KTL_GRAIN;
    }
    heap->unused_bytes -= bytes;
    heap->unused += bytes;
    return heap->unused - bytes;
}

static void give_back(ktl_heap *heap, void *block, size_t size)
{
    if (is_small(size))
        push(&heap->free_blocks[grains_of(size)], block);
    else
        free(block);
}

void *ktl_allocate(void *context, void *block, size_t old_size, size_t size)
{
    ktl_heap *heap = context;
    if (!block) return size > 0 ? take(heap, size) : NULL;
    if (!is_small(old_size) && !is_small(size)) return realloc(block, size);
    void *moved = size > 0 ? take(heap, size) : NULL;
    if (size > 0 && !moved) return NULL;
    if (moved) memcpy(moved, block, size < old_size ? size : old_size);
    give_back(heap, block, old_size);
    return moved;
}

void ktl_heap_free(ktl_heap *heap)
{
    while (heap->slabs) free(pop(&heap->slabs));
    *heap = (ktl_heap){0};
}
