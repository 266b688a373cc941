#include "on_demand.h"

#include <dlfcn.h>
#include <pthread.h>
#include <string.h>

static bool find_symbols(void *library, const ktl_symbol *symbols)
{
    for (; symbols->name; symbols++) {
        void *address;
        memcpy(&address, symbols->pointer, sizeof address);
        if (address) continue; /* another thread may be using it */
        address = dlsym(library, symbols->name);
        if (!address) return false;
        memcpy(symbols->pointer, &address, sizeof address);
    }
    return true;
}

void ktl_require_library(lua_State *L, const char *purpose, const char *path,
                         const ktl_symbol *symbols)
{
    static pthread_mutex_t lock = PTHREAD_MUTEX_INITIALIZER;
    void *library = dlopen(path, RTLD_LAZY);
    if (!library) library = dlopen(strrchr(path, '/') + 1, RTLD_LAZY);
    pthread_mutex_lock(&lock);
    const bool found = library && find_symbols(library, symbols);
    pthread_mutex_unlock(&lock);
    if (!found) ktl_fail(L, "%s needs a library that cannot be loaded: %s", purpose, dlerror());
}
