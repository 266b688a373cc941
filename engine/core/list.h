/* Arrays that grow, for input whose size is not known in advance. */
#ifndef KT_CORE_LIST_H
#define KT_CORE_LIST_H

#include <stdbool.h>
#include <stddef.h>
#include <stdlib.h>

/* Starts zeroed. */
#define KT_LIST(type)                                                                              \
    struct {                                                                                       \
        type *at;                                                                                  \
        size_t count, capacity;                                                                    \
    }

/* Returns the larger array and updates `capacity`, or changes nothing if memory has run out. */
void *kt_list_grow(void *items, size_t *capacity, size_t needed, size_t size);

/* These two are false if memory has run out. */
#define KT_RESERVE(list, more)                                                                     \
    (((list).at && (list).count + (more) <= (list).capacity) ||                                    \
     ((list).at =                                                                                  \
          kt_list_grow((list).at, &(list).capacity, (list).count + (more), sizeof *(list).at),     \
      (list).at && (list).count + (more) <= (list).capacity))
#define KT_APPEND(list, item) (KT_RESERVE(list, 1) && ((list).at[(list).count++] = (item), true))

#define KT_LIST_FREE(list) (free((list).at), (list).at = NULL, (list).count = (list).capacity = 0)

#endif
