#include "core/list.h"

#include <stdint.h>

void *kt_list_grow(void *items, size_t *capacity, size_t needed, size_t size)
{
    if (needed > SIZE_MAX / 4 / size) return items;
    size_t larger = *capacity + *capacity / 2 + 16;
    if (larger < needed) larger = needed;
    void *grown = realloc(items, larger * size);
    if (!grown) return items;
    *capacity = larger;
    return grown;
}
