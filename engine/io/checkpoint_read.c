/* Reading a checkpoint of any format. */
#include "core/status.h"
#include "io/checkpoint.h"
#include "io/locks.h"
#include "io/stored.h"

#include <inttypes.h>
#include <limits.h>
#include <stdio.h>
#include <sys/stat.h>

typedef struct {
    hid_t file;
    double capacity; /* in bytes */
    kt_pool pool;
    kt_error *error;
} reader;

static kt_status damaged(const reader *self, const char *name)
{
    return KT_FAIL(self->error, KT_ERROR_FILE, "the checkpoint's '%s' is missing or damaged", name);
}

static hssize_t count_and_close(hid_t space)
{
    const hssize_t count = kt_H5Sget_simple_extent_npoints(space);
    kt_H5Sclose(space);
    return count;
}

static bool read_attribute(hid_t parent, const char *name, hid_t type, void *value)
{
    const hid_t attribute = kt_H5Aopen(parent, name, H5P_DEFAULT);
    const bool read =
        count_and_close(kt_H5Aget_space(attribute)) == 1 && kt_H5Aread(attribute, type, value) >= 0;
    kt_H5Aclose(attribute);
    return read;
}

static kt_status get_attribute(const reader *self, const char *name, hid_t type, void *value)
{
    return read_attribute(self->file, name, type, value) ? KT_OK : damaged(self, name);
}

typedef struct {
    void *at;
    size_t count;
} array;

static kt_status get_dataset(const reader *self, const char *name, hid_t type, kt_pool *pool,
                             array *data)
{
    const hid_t dataset = kt_H5Dopen2(self->file, name, H5P_DEFAULT);
    const hssize_t count = count_and_close(kt_H5Dget_space(dataset));
    const bool plausible =
        count > 0 && (double)count * (double)kt_H5Tget_size(type) <= self->capacity;
    *data = (array){plausible ? kt_pool_allocate(pool, (size_t)count, kt_H5Tget_size(type)) : NULL,
                    (size_t)count};
    const bool read =
        data->at && kt_H5Dread(dataset, type, H5S_ALL, H5S_ALL, H5P_DEFAULT, data->at) >= 0;
    kt_H5Dclose(dataset);
    if (pool->failed) return KT_OUT_OF_MEMORY(self->error);
    return read ? KT_OK : damaged(self, name);
}

static kt_status get_mesh(reader *self, kt_builder *draft)
{
    array nodes, types, ends, items;
    KT_TRY(get_dataset(self, "nodes", H5T_NATIVE_DOUBLE, &self->pool, &nodes));
    KT_TRY(get_dataset(self, "cell_types", H5T_NATIVE_INT32, &self->pool, &types));
    KT_TRY(get_dataset(self, "cell_ends", H5T_NATIVE_INT32, &self->pool, &ends));
    KT_TRY(get_dataset(self, "cell_nodes", H5T_NATIVE_INT32, &self->pool, &items));
    if (ends.count != types.count) return damaged(self, "cell_ends");
    for (size_t n = 0; n + 3 <= nodes.count; n += 3)
        KT_TRY(kt_builder_add_node(draft, (const double *)nodes.at + n, self->error));
    kt_index start = 0;
    for (size_t c = 0; c < types.count; c++) {
        const kt_index end = ((const kt_index *)ends.at)[c], type = ((const kt_index *)types.at)[c];
        if (end < start || (size_t)end > items.count) return damaged(self, "cell_ends");
        KT_TRY(kt_builder_add_cell(draft, (kt_cell_type)type, (const kt_index *)items.at + start,
                                   (size_t)(end - start), self->error));
        start = end;
    }
    return KT_OK;
}

static kt_status get_solution(const reader *self, const char *path, kt_stored_flow *stored)
{
    array solution;
    KT_TRY(get_dataset(self, path, H5T_NATIVE_DOUBLE, &stored->pool, &solution));
    stored->saved.solution = solution.at;
    const size_t width = (size_t)KT_SOLUTION_RECORD(stored->draft.dimension);
    return solution.count == stored->draft.cells.end.count * width ? KT_OK : damaged(self, path);
}

static bool read_description(hid_t file, const char *path, kt_saved_field *field)
{
    const hid_t dataset = kt_H5Dopen2(file, path, H5P_DEFAULT), text = kt_H5Tcopy(H5T_C_S1);
    int64_t is_unknown = 0;
    const bool read = kt_H5Tset_size(text, KT_NAME_SIZE) >= 0 &&
                      read_attribute(dataset, "name", text, field->name) &&
                      read_attribute(dataset, "unknown", H5T_NATIVE_INT64, &is_unknown);
    kt_H5Tclose(text);
    kt_H5Dclose(dataset);
    field->name[KT_NAME_SIZE - 1] = '\0';
    field->is_unknown = is_unknown != 0;
    return read;
}

static kt_status get_field(const reader *self, const char *path, kt_stored_flow *stored,
                           kt_saved_field *field)
{
    if (!read_description(self->file, path, field)) return damaged(self, path);
    array values;
    KT_TRY(get_dataset(self, path, H5T_NATIVE_DOUBLE, &stored->pool, &values));
    const size_t cells = stored->draft.cells.end.count;
    if (!cells || values.count % cells || values.count / cells > INT_MAX)
        return damaged(self, path);
    field->width = (int)(values.count / cells);
    field->values = values.at;
    for (size_t i = 0; field->is_unknown && i < values.count; i++)
        if (!isfinite(field->values[i])) return damaged(self, path);
    return KT_OK;
}

static kt_status get_fields(const reader *self, kt_stored_flow *stored)
{
    KT_TRY(get_solution(self, "fields/solution", stored));
    kt_saved *saved = &stored->saved;
    H5G_info_t group;
    if (kt_H5Gget_info_by_name(self->file, "fields", &group, H5P_DEFAULT) < 0 ||
        (double)group.nlinks * sizeof *saved->fields > self->capacity)
        return damaged(self, "fields");
    if (!KT_ALLOCATE(&stored->pool, saved->fields, group.nlinks))
        return KT_OUT_OF_MEMORY(self->error);
    for (hsize_t i = 0; i < group.nlinks; i++) {
        char link[KT_NAME_SIZE], path[sizeof "fields/" + KT_NAME_SIZE];
        if (kt_H5Lget_name_by_idx(self->file, "fields", H5_INDEX_NAME, H5_ITER_INC, i, link,
                                  sizeof link, H5P_DEFAULT) < 0)
            return damaged(self, "fields");
        if (strcmp(link, "solution") == 0) continue;
        snprintf(path, sizeof path, "fields/%s", link);
        KT_TRY(get_field(self, path, stored, &saved->fields[saved->field_count++]));
    }
    return KT_OK;
}

static herr_t add_scalar(hid_t group, const char *name, const H5A_info_t *info, void *context)
{
    (void)info;
    kt_saved *saved = context;
    if (saved->scalar_count == KT_MAX_SCALARS || strlen(name) >= KT_NAME_SIZE) return -1;
    kt_named_scalar *scalar = &saved->scalars[saved->scalar_count++];
    memcpy(scalar->name, name, strlen(name));
    return read_attribute(group, name, H5T_NATIVE_DOUBLE, &scalar->value) ? 0 : -1;
}

static kt_status get_scalars(const reader *self, kt_saved *saved)
{
    const herr_t result = kt_H5Aiterate_by_name(self->file, "scalars", H5_INDEX_NAME, H5_ITER_INC,
                                                NULL, add_scalar, saved, H5P_DEFAULT);
    return result < 0 ? damaged(self, "scalars") : KT_OK;
}

static kt_status get_attributes(const reader *self, int64_t format, kt_stored_flow *stored)
{
    int64_t dimension;
    KT_TRY(get_attribute(self, "dimension", H5T_NATIVE_INT64, &dimension));
    if (dimension != 2 && dimension != 3) return damaged(self, "dimension");
    stored->draft.dimension = (int)dimension;
    kt_progress *progress = &stored->saved.progress;
    KT_TRY(get_attribute(self, "cycles", H5T_NATIVE_INT64, &progress->cycles));
    const kt_root_numbers numbers =
        kt_list_root_numbers(&stored->conditions, &stored->units, progress);
    for (const kt_root_number *number = numbers.at; number->name; number++)
        if (number->since <= format)
            KT_TRY(get_attribute(self, number->name, H5T_NATIVE_DOUBLE, number->value));
    return KT_OK;
}

static kt_status get_stored(reader *self, kt_stored_flow *stored)
{
    int64_t format;
    KT_TRY(get_attribute(self, KT_FORMAT_ATTRIBUTE, H5T_NATIVE_INT64, &format));
    if (format < 1 || format > KT_CHECKPOINT_FORMAT)
        return KT_FAIL(self->error, KT_ERROR_FILE,
                       "the checkpoint has format %" PRId64
                       ", and this release reads formats 1 to %d",
                       format, KT_CHECKPOINT_FORMAT);
    KT_TRY(get_attributes(self, format, stored));
    KT_TRY(get_mesh(self, &stored->draft));
    if (format == 1) return get_solution(self, "solution", stored);
    KT_TRY(get_scalars(self, &stored->saved));
    return get_fields(self, stored);
}

kt_status kt_read_checkpoint(const char *path, kt_stored_flow *stored, bool *recognised,
                             kt_error *error)
{
    *recognised = true; /* nothing else could read it either */
    KT_TRY(kt_load_libraries(error));
    const kt_library_turn turn = kt_enter_libraries();
    struct stat facts;
    reader self = {.capacity =
                       stat(path, &facts) == 0 ? (double)facts.st_size * KT_BEST_COMPRESSION : 0,
                   .error = error};
    kt_status status = kt_open_hdf5(path, &self.file, error);
    const htri_t marked = kt_H5Aexists(self.file, KT_FORMAT_ATTRIBUTE);
    *recognised = marked != 0;
    if (marked > 0) status = get_stored(&self, stored);
    if (marked < 0 && status == KT_OK)
        status = KT_FAIL(error, KT_ERROR_FILE, "the file is truncated or damaged");
    kt_H5Fclose(self.file);
    kt_leave_libraries(turn, status != KT_OK);
    kt_pool_free(&self.pool);
    return status;
}
