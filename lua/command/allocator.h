/* The memory of the command's Lua state. Nearly all of it is small objects, for which malloc and
 * free would take a tenth of a small flow's whole run. */
#ifndef KTL_COMMAND_ALLOCATOR_H
#define KTL_COMMAND_ALLOCATOR_H

#include <stddef.h>

enum { KTL_GRAIN = 16, KTL_SIZE_CLASSES = 32 };

/* Starts zeroed. Small blocks are used again by others of their size, and only go back to the
 * system at the end. */
typedef struct {
    void *free_blocks[KTL_SIZE_CLASSES + 1]; /* linked lists, by size in grains */
    void *slabs;                             /* a linked list */
    char *unused;                            /* of the newest slab */
    size_t unused_bytes;
} ktl_heap;

/* A lua_Alloc, whose context is a heap. */
void *ktl_allocate(void *context, void *block, size_t old_size, size_t size);
/* Once the state is closed. */
void ktl_heap_free(ktl_heap *heap);

#endif
