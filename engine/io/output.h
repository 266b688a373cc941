/* A file that appears whole or not at all. */
#ifndef KT_IO_OUTPUT_H
#define KT_IO_OUTPUT_H

#include "kinetide.h"

#include <limits.h>
#include <locale.h>
#include <stdio.h>

typedef struct {
    const char *path;         /* as the user gave it */
    char target[PATH_MAX];    /* with links followed */
    char temporary[PATH_MAX]; /* empty for a device or a pipe, which is written in place */
    FILE *file;
    int failure; /* the errno of the first write that failed */
    locale_t locale;
} kt_output;

/* `mesh`, which may be NULL, names a file that must not be replaced. On success the thread has the
 * C locale until kt_output_close. */
kt_status kt_output_open(kt_output *output, const char *path, const kt_mesh *mesh, kt_error *error);
/* Failures are reported by kt_output_close. */
void kt_output_bytes(kt_output *output, const void *bytes, size_t size);
void kt_output_print(kt_output *output, const char *format, ...)
    __attribute__((format(printf, 2, 3)));
/* Puts the file in place if `status`, that of writing it, is KT_OK. Otherwise discards it. */
kt_status kt_output_close(kt_output *output, kt_status status, kt_error *error);

#endif
