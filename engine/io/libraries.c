#include "io/libraries.h"

#include "kinetide.h"

#include <cgnslib.h>
#include <pthread.h>
#include <stdio.h>

/* The engine's only mutable global: it guards those of the libraries. */
static pthread_mutex_t lock = PTHREAD_MUTEX_INITIALIZER;

kt_library_turn kt_enter_libraries(void)
{
    pthread_mutex_lock(&lock);
    kt_library_turn turn = {0};
    H5Eget_auto2(H5E_DEFAULT, &turn.handler, &turn.context);
    H5Eset_auto2(H5E_DEFAULT, NULL, NULL);
    return turn;
}

void kt_leave_libraries(kt_library_turn turn, bool met_damage)
{
    H5Eset_auto2(H5E_DEFAULT, met_damage ? NULL : turn.handler, turn.context);
    pthread_mutex_unlock(&lock);
}

void kt_library_versions(char *text, size_t size)
{
    unsigned major = 0, minor = 0, release = 0;
    const kt_library_turn turn = kt_enter_libraries();
    H5get_libversion(&major, &minor, &release);
    kt_leave_libraries(turn, false);
    snprintf(text, size, "CGNS %d.%d.%d, HDF5 %u.%u.%u", CGNS_VERSION / 1000,
             CGNS_VERSION / 100 % 10, CGNS_VERSION / 10 % 10, major, minor, release);
}
