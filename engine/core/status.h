/* Reporting and passing on errors. */
#ifndef KT_CORE_STATUS_H
#define KT_CORE_STATUS_H

#include "kinetide.h"

void kt_explain(kt_error *error, const char *format, ...) __attribute__((format(printf, 2, 3)));

/* Writes the message and yields the status. A macro, so that analysers see which it yields. */
#define KT_FAIL(error, status, ...) (kt_explain(error, __VA_ARGS__), (kt_status)(status))
#define KT_OUT_OF_MEMORY(error) KT_FAIL(error, KT_ERROR_MEMORY, "out of memory")

/* Returns early, so use it only where the caller owns what has been allocated. */
#define KT_TRY(call)                                                                               \
    do {                                                                                           \
        const kt_status tried_ = (call);                                                           \
        if (tried_ != KT_OK) return tried_;                                                        \
    } while (0)

#endif
