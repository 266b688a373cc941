#define KT_DEFINING_POINTERS
#include "io/symbols.h"

#include "core/status.h"
#include "io/cgns/symbols.h"

#include <dlfcn.h>
#include <pthread.h>
#include <string.h>

#define DEFINE_POINTER(name) __typeof__(name) *kt_##name;
KT_HDF5_SYMBOLS(DEFINE_POINTER)
KT_CGNS_SYMBOLS(DEFINE_POINTER)

typedef struct {
    const char *name;
    void *pointer;
} symbol;

#define SYMBOL(name) {#name, &kt_##name},

/* From where the build found it, or else wherever the system has it. It is never unloaded. */
static kt_status load(const char *path, const symbol *symbols, kt_error *error)
{
    void *library = dlopen(path, RTLD_LAZY);
    if (!library) library = dlopen(strrchr(path, '/') + 1, RTLD_LAZY);
    for (; library && symbols->name; symbols++) {
        void *address = dlsym(library, symbols->name);
        if (!address) break;
        memcpy(symbols->pointer, &address, sizeof address);
    }
    if (!symbols->name) return KT_OK;
    return KT_FAIL(error, KT_ERROR_FILE,
                   "CGNS files and checkpoints need a library that cannot be loaded: %s",
                   dlerror());
}

kt_status kt_load_libraries(kt_error *error)
{
    static const symbol hdf5[] = {KT_HDF5_SYMBOLS(SYMBOL){0}},
                        cgns[] = {KT_CGNS_SYMBOLS(SYMBOL){0}};
    static pthread_mutex_t lock = PTHREAD_MUTEX_INITIALIZER;
    static bool are_loaded;

    pthread_mutex_lock(&lock);
    kt_status status = are_loaded ? KT_OK : load(KT_HDF5_LIBRARY, hdf5, error);
    if (!are_loaded && status == KT_OK) status = load(KT_CGNS_LIBRARY, cgns, error);
    are_loaded = status == KT_OK;
    pthread_mutex_unlock(&lock);
    return status;
}
