/* Taking turns in the CGNS and HDF5 libraries, which keep global state. */
#ifndef KT_IO_LIBRARIES_H
#define KT_IO_LIBRARIES_H

#include "io/symbols.h"

#include <stdbool.h>

/* Deflate, which HDF5 files may use, packs no better than this. */
enum { KT_BEST_COMPRESSION = 1032 };

/* The host's own handler of HDF5 errors. */
typedef struct {
    unsigned is_current; /* else it was set through the interface of HDF5 1.6 */
    H5E_auto2_t handler;
    herr_t (*old_handler)(void *context);
    void *context;
} kt_library_turn;

/* After kt_load_libraries. Waits for other threads to leave, and stops HDF5 from printing. */
kt_library_turn kt_enter_libraries(void);
/* Gives the host its handler back. After a damaged file HDF5 is silenced as the process exits, or
 * it would print a page about its own leaks. */
void kt_leave_libraries(kt_library_turn turn, bool met_damage);

#endif
