/* Checkpoints. docs/files.md gives the layout; once released, a format's layout never changes. */
#include "core/status.h"
#include "io/hdf5_image.h"
#include "io/stored.h"

#include <inttypes.h>
#include <sys/stat.h>

enum { FORMAT = 1 };
static const char format_attribute[] = "kinetide_checkpoint";

typedef struct {
    const char *name;
    double *value;
} number;

enum { NUMBERS = 9 };

static void list_numbers(kt_conditions *conditions, kt_progress *progress, number list[NUMBERS])
{
    list[0] = (number){"gamma", &conditions->gas.gamma};
    list[1] = (number){"mach", &conditions->freestream.mach};
    list[2] = (number){"alpha", &conditions->freestream.alpha};
    list[3] = (number){"beta", &conditions->freestream.beta};
    list[4] = (number){"reynolds", &conditions->freestream.reynolds};
    list[5] = (number){"peak_mass", &progress->peak_mass};
    list[6] = (number){"peak_momentum", &progress->peak_momentum};
    list[7] = (number){"peak_energy", &progress->peak_energy};
    list[8] = (number){"cfl", &progress->cfl};
}

static void put_attributes(kt_image *image, const kt_flow *flow)
{
    kt_conditions conditions = kt_flow_describe(flow).conditions;
    kt_progress progress = kt_flow_progress(flow);
    kt_image_attribute(image, image->file, format_attribute, H5T_NATIVE_INT64, false,
                       &(int64_t){FORMAT});
    kt_image_attribute(image, image->file, "dimension", H5T_NATIVE_INT64, false,
                       &(int64_t){kt_flow_mesh(flow)->dimension});
    kt_image_attribute(image, image->file, "cycles", H5T_NATIVE_INT64, false, &progress.cycles);
    number numbers[NUMBERS];
    list_numbers(&conditions, &progress, numbers);
    for (int i = 0; i < NUMBERS; i++)
        kt_image_attribute(image, image->file, numbers[i].name, H5T_NATIVE_DOUBLE, false,
                           numbers[i].value);
}

static kt_status save(const kt_flow *flow, kt_output *output, kt_rows *cells, kt_pool *pool,
                      kt_error *error)
{
    const kt_mesh *mesh = kt_flow_mesh(flow);
    const hsize_t count = (hsize_t)mesh->cell_count, dimension = (hsize_t)mesh->dimension;
    const size_t stride = kt_unknowns_per_cell(mesh->dimension);
    double *solution;
    if (!KT_ALLOCATE(pool, solution, count * stride)) return KT_OUT_OF_MEMORY(error);
    kt_flow_get_solution(flow, solution);
    for (kt_index c = 0; c < mesh->cell_count; c++) {
        const kt_index cell = mesh->cell_of_input[c];
        if (!kt_is_physical(mesh->dimension, solution + stride * (size_t)c))
            return KT_FAIL(error, KT_ERROR_DIVERGED,
                           "not saved, since the solution is not physical at %s",
                           kt_where(mesh->dimension, mesh->centroid[cell]).text);
        KT_TRY(kt_rows_add(cells, mesh->cell_type[cell], kt_cell_at(mesh, cell).nodes, error));
    }
    kt_image image;
    kt_image_create(&image, output, true);
    put_attributes(&image, flow);
    const hid_t root = image.file;
    kt_image_dataset(&image, root, "nodes", H5T_NATIVE_DOUBLE, 2,
                     (hsize_t[]){(hsize_t)mesh->node_count, 3}, mesh->nodes);
    kt_image_dataset(&image, root, "cell_types", H5T_NATIVE_INT32, 1, &count, cells->label.at);
    kt_image_dataset(&image, root, "cell_ends", H5T_NATIVE_INT32, 1, &count, cells->end.at);
    kt_image_dataset(&image, root, "cell_nodes", H5T_NATIVE_INT32, 1,
                     (hsize_t[]){cells->items.count}, cells->items.at);
    kt_image_dataset(&image, root, "solution", H5T_NATIVE_DOUBLE, 3,
                     (hsize_t[]){count, dimension + 1, dimension + 2}, solution);
    return kt_image_finish(&image, output, error);
}

kt_status kt_flow_save(const kt_flow *flow, const char *path, kt_error *error)
{
    kt_output output;
    KT_TRY(kt_output_open(&output, path, kt_flow_mesh(flow), error));
    kt_rows cells = {0};
    kt_pool pool = {0};
    const kt_status status = save(flow, &output, &cells, &pool, error);
    kt_rows_free(&cells);
    kt_pool_free(&pool);
    return kt_output_close(&output, status, error);
}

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
    const hssize_t count = H5Sget_simple_extent_npoints(space);
    H5Sclose(space);
    return count;
}

static kt_status get_attribute(const reader *self, const char *name, hid_t type, void *value)
{
    const hid_t attribute = H5Aopen(self->file, name, H5P_DEFAULT);
    const bool read =
        count_and_close(H5Aget_space(attribute)) == 1 && H5Aread(attribute, type, value) >= 0;
    H5Aclose(attribute);
    return read ? KT_OK : damaged(self, name);
}

typedef struct {
    void *at;
    size_t count;
} array;

static kt_status get_dataset(const reader *self, const char *name, hid_t type, kt_pool *pool,
                             array *data)
{
    const hid_t dataset = H5Dopen2(self->file, name, H5P_DEFAULT);
    const hssize_t count = count_and_close(H5Dget_space(dataset));
    const bool plausible = count > 0 && (double)count * (double)H5Tget_size(type) <= self->capacity;
    *data = (array){plausible ? kt_pool_allocate(pool, (size_t)count, H5Tget_size(type)) : NULL,
                    (size_t)count};
    const bool read =
        data->at && H5Dread(dataset, type, H5S_ALL, H5S_ALL, H5P_DEFAULT, data->at) >= 0;
    H5Dclose(dataset);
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

static kt_status get_stored(reader *self, kt_stored_flow *stored)
{
    int64_t format, dimension;
    KT_TRY(get_attribute(self, format_attribute, H5T_NATIVE_INT64, &format));
    if (format != FORMAT)
        return KT_FAIL(self->error, KT_ERROR_FILE,
                       "the checkpoint has format %" PRId64 ", and this release reads format %d",
                       format, FORMAT);
    KT_TRY(get_attribute(self, "dimension", H5T_NATIVE_INT64, &dimension));
    if (dimension != 2 && dimension != 3) return damaged(self, "dimension");
    stored->draft.dimension = (int)dimension;
    KT_TRY(get_attribute(self, "cycles", H5T_NATIVE_INT64, &stored->progress.cycles));
    number numbers[NUMBERS];
    list_numbers(&stored->conditions, &stored->progress, numbers);
    for (int i = 0; i < NUMBERS; i++)
        KT_TRY(get_attribute(self, numbers[i].name, H5T_NATIVE_DOUBLE, numbers[i].value));
    KT_TRY(get_mesh(self, &stored->draft));
    array solution;
    KT_TRY(get_dataset(self, "solution", H5T_NATIVE_DOUBLE, &stored->pool, &solution));
    if (solution.count != stored->draft.cells.end.count * kt_unknowns_per_cell((int)dimension))
        return damaged(self, "solution");
    stored->values = solution.at;

    return KT_OK;
}

kt_status kt_read_checkpoint(const char *path, kt_stored_flow *stored, bool *recognised,
                             kt_error *error)
{
    const kt_library_turn turn = kt_enter_libraries();
    struct stat facts;
    reader self = {.file = H5Fopen(path, H5F_ACC_RDONLY, H5P_DEFAULT),
                   .capacity =
                       stat(path, &facts) == 0 ? (double)facts.st_size * KT_BEST_COMPRESSION : 0,
                   .error = error};
    const htri_t marked = H5Aexists(self.file, format_attribute);
    *recognised = marked != 0;
    kt_status status = marked > 0 ? get_stored(&self, stored) : KT_OK;
    if (marked < 0) status = KT_FAIL(error, KT_ERROR_FILE, "the file is truncated or damaged");
    H5Fclose(self.file);
    kt_leave_libraries(turn, status != KT_OK);
    kt_pool_free(&self.pool);
    return status;
}
