/* What each fuzz target does with its input: all that kt_mesh_read does once it has the bytes. */
#ifndef KT_TESTS_FUZZ_TARGET_H
#define KT_TESTS_FUZZ_TARGET_H

#include "io/formats.h"
#include "io/text.h"

#include <string.h>

typedef kt_status (*reader)(const char *, size_t, kt_builder *, kt_error *);

static inline int fuzz(reader read, const uint8_t *data, size_t size)
{
    kt_bytes bytes = {.at = calloc(size + 1, 1), .count = size};
    if (!bytes.at) abort();
    memcpy(bytes.at, data, size);
    kt_builder builder = {0};
    kt_mesh *mesh = NULL;
    kt_error error = {""};
    if (kt_decode_unicode(&bytes) && read(bytes.at, bytes.count, &builder, &error) == KT_OK &&
        kt_builder_finish(&builder, &mesh, &error) == KT_OK) {
        const kt_mesh_info info = kt_mesh_describe(mesh);
        if (!(info.volume > 0) || !(kt_mesh_measure_quality(mesh).aspect_ratio.value >= 1)) abort();
    } else if (!error.message[0]) {
        abort();
    }
    kt_mesh_release(mesh);
    kt_builder_clear(&builder);
    free(bytes.at);
    return 0;
}

#endif
