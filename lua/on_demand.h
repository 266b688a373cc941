/* Shared libraries that most runs do not need, and so should not wait for. */
#ifndef KTL_ON_DEMAND_H
#define KTL_ON_DEMAND_H

#include "binding.h"

/* A library's symbols are listed by a macro. These make a pointer for each, with ktl_ before its
 * name, and the list that ktl_require_library takes. */
#define KTL_POINTER(name) static __typeof__(name) *ktl_##name;
#define KTL_SYMBOL(name) {#name, &ktl_##name},

typedef struct {
    const char *name;
    void *pointer;
} ktl_symbol;

/* Sets the pointers that are still NULL, or raises an error which says that `purpose` needs the
 * library. The list ends with an empty entry. */
void ktl_require_library(lua_State *L, const char *purpose, const char *path,
                         const ktl_symbol *symbols);

#endif
