#include "io/libraries.h"

#include "io/cgns/symbols.h"

#include <pthread.h>
#include <stdio.h>
#include <stdlib.h>

/* Guards the libraries' globals, and `hushes_exit`. */
static pthread_mutex_t lock = PTHREAD_MUTEX_INITIALIZER;
static bool hushes_exit;

static void silence(void) { kt_H5Eset_auto2(H5E_DEFAULT, NULL, NULL); }

kt_library_turn kt_enter_libraries(void)
{
    pthread_mutex_lock(&lock);
    kt_library_turn turn = {.is_current = true};
#ifndef H5_NO_DEPRECATED_SYMBOLS
    kt_H5Eauto_is_v2(H5E_DEFAULT, &turn.is_current);
    if (!turn.is_current) kt_H5Eget_auto1(&turn.old_handler, &turn.context);
#endif
    if (turn.is_current) kt_H5Eget_auto2(H5E_DEFAULT, &turn.handler, &turn.context);
    silence();
    return turn;
}

void kt_leave_libraries(kt_library_turn turn, bool met_damage)
{
    if (turn.is_current) kt_H5Eset_auto2(H5E_DEFAULT, turn.handler, turn.context);
#ifndef H5_NO_DEPRECATED_SYMBOLS
    if (!turn.is_current) kt_H5Eset_auto1(turn.old_handler, turn.context);
#endif
    /* This runs before HDF5's own exit handler, which was registered earlier. */
    if (met_damage && !hushes_exit) hushes_exit = atexit(silence) == 0;
    pthread_mutex_unlock(&lock);
}

void kt_library_versions(char *text, size_t size)
{
    if (kt_load_libraries(NULL) != KT_OK) {
        snprintf(text, size, "CGNS and HDF5 missing");
        return;
    }
    unsigned major = 0, minor = 0, release = 0;
    const kt_library_turn turn = kt_enter_libraries();
    kt_H5get_libversion(&major, &minor, &release);
    kt_leave_libraries(turn, false);
    snprintf(text, size, "CGNS %d.%d.%d, HDF5 %u.%u.%u", CGNS_VERSION / 1000,
             CGNS_VERSION / 100 % 10, CGNS_VERSION / 10 % 10, major, minor, release);
}
