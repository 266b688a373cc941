#include "huge_pages.h"

#include <stdint.h>
#include <stdlib.h>
#include <sys/mman.h>
#include <unistd.h>

#if defined __GLIBC__ && defined MADV_HUGEPAGE && !defined __SANITIZE_ADDRESS__
#include <malloc.h>

/* Larger arrays are mapped one by one, and the engine asks for their huge pages itself. */
enum { HUGE_PAGE = 2 << 20, HEAP_BYTES = 16 * HUGE_PAGE };

void ktl_prefer_huge_pages(void)
{
    char *start = sbrk(0);
    mallopt(M_MMAP_THRESHOLD, HUGE_PAGE);
    mallopt(M_TRIM_THRESHOLD, 2 * HEAP_BYTES);
    mallopt(M_TOP_PAD, HEAP_BYTES);
    void *volatile grown = malloc(HUGE_PAGE / 2);
    mallopt(M_TOP_PAD, HUGE_PAGE / 16);
    const char *end = sbrk(0);
    start += -(uintptr_t)start % HUGE_PAGE;
    if (end > start)
        (void)madvise(start, (size_t)(end - start), MADV_HUGEPAGE); /* a refusal does no harm */
    free(grown);
}
#else
void ktl_prefer_huge_pages(void) {}
#endif
