/* What is used of the CGNS library; see io/symbols.h. */
#ifndef KT_IO_CGNS_SYMBOLS_H
#define KT_IO_CGNS_SYMBOLS_H

#include "io/symbols.h"

#include <cgns_io.h>
#include <cgnslib.h>

/* clang-format off */
#if CGNS_VERSION < 4000
#define KT_CGNS_OLD_SYMBOLS(X) X(cgio_read_all_data)
#else
#define KT_CGNS_OLD_SYMBOLS(X)
#endif
#define KT_CGNS_SYMBOLS(X) \
    X(cgio_children_ids) X(cgio_close_file) X(cgio_error_message) X(cgio_find_file) \
    X(cgio_get_data_type) X(cgio_get_dimensions) X(cgio_get_file_type) X(cgio_get_label) \
    X(cgio_get_link) X(cgio_get_name) X(cgio_get_root_id) X(cgio_is_link) \
    X(cgio_number_children) X(cgio_open_file) X(cgio_read_all_data_type) KT_CGNS_OLD_SYMBOLS(X)
/* clang-format on */

KT_CGNS_SYMBOLS(KT_DECLARE_POINTER)

#endif
