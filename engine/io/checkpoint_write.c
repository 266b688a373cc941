/* Writing a checkpoint, in the newest format. */
#include "core/status.h"
#include "flow/saved.h"
#include "io/checkpoint.h"
#include "io/columns.h"
#include "io/hdf5_image.h"

static bool is_finite_record(const kt_cell_field *field, kt_index cell)
{
    for (int k = 0; k < field->width; k++)
        if (!isfinite(field->records[(ptrdiff_t)cell * field->width + k])) return false;
    return true;
}

/* The name of the first of the cell's unknowns that no solve could go on from, or NULL. */
static const char *unfit_field(const kt_flow *flow, kt_index cell)
{
    const kt_cgks *cgks = &flow->cgks;
    if (!kt_is_physical(flow->mesh->dimension, kt_cgks_record(cgks, cgks->solution, cell)))
        return "solution";
    KT_EACH_FURTHER_FIELD(field, flow) {
        if (field->traits & KT_FIELD_ACCELERATED && !is_finite_record(field, cell))
            return field->name;
    }
    return NULL;
}

static kt_status check_physical(const kt_flow *flow, kt_error *error)
{
    const kt_mesh *mesh = flow->mesh;
    for (kt_index c = 0; c < mesh->cell_count; c++) {
        const kt_index cell = mesh->cell_of_input[c];
        const char *unfit = unfit_field(flow, cell);
        if (unfit)
            return KT_FAIL(error, KT_ERROR_DIVERGED,
                           "not saved, since the %s is not physical at %s", unfit,
                           kt_where(mesh->dimension, mesh->centroid[cell]).text);
    }
    return KT_OK;
}

static void put_integer(kt_image *image, hid_t parent, const char *name, int64_t value)
{
    kt_image_attribute(image, parent, name, H5T_NATIVE_INT64, false, &value);
}

static void put_attributes(kt_image *image, const kt_flow *flow)
{
    kt_conditions conditions = flow->conditions;
    kt_units units = flow->units;
    kt_progress progress = flow->progress;
    put_integer(image, image->file, KT_FORMAT_ATTRIBUTE, KT_CHECKPOINT_FORMAT);
    put_integer(image, image->file, "dimension", flow->mesh->dimension);
    put_integer(image, image->file, "cycles", progress.cycles);
    const kt_root_numbers numbers = kt_list_root_numbers(&conditions, &units, &progress);
    for (const kt_root_number *number = numbers.at; number->name; number++)
        kt_image_attribute(image, image->file, number->name, H5T_NATIVE_DOUBLE, false,
                           number->value);
}

static void put_scalars(kt_image *image, const kt_fields *fields)
{
    const hid_t group = kt_image_group(image, image->file, "scalars");
    for (int i = 0; i < fields->scalar_count; i++)
        kt_image_attribute(image, group, fields->scalars[i].name, H5T_NATIVE_DOUBLE, false,
                           &fields->scalars[i].value);
}

static size_t type_row(const void *context, kt_index cell, void *row)
{
    *(int32_t *)row = ((const kt_mesh *)context)->cell_type[cell];
    return sizeof(int32_t);
}

static size_t node_row(const void *context, kt_index index, void *row)
{
    const kt_mesh *mesh = context;
    const kt_cell cell = kt_cell_at(mesh, index);
    const size_t size = (size_t)cell.nodes.count * sizeof(kt_index);
    if (mesh->part)
        kt_renumber_cell(cell, mesh->part->global_node, row);
    else
        memcpy(row, cell.nodes.at, size);
    return size;
}

static void put_indices(kt_image *image, const char *name, kt_column column)
{
    const hsize_t count = kt_output_measure(image->output, &column) / sizeof(int32_t);
    kt_image_dataset(image, image->file, name, H5T_NATIVE_INT32, 1, &count, NULL);
    kt_image_fill(image, column);
}

static void put_mesh(kt_image *image, const kt_mesh *mesh)
{
    const kt_mesh *global = kt_global_mesh_of(mesh);
    kt_image_dataset(image, image->file, "nodes", H5T_NATIVE_DOUBLE, 2,
                     (hsize_t[]){(hsize_t)global->node_count, 3}, NULL);
    kt_image_fill(image, kt_coordinate_column(&(kt_axis_pick){mesh, 0, 3}));
    const kt_column nodes = kt_cell_column(mesh, node_row);
    put_indices(image, "cell_types", kt_cell_column(mesh, type_row));
    kt_image_dataset(image, image->file, "cell_ends", H5T_NATIVE_INT32, 1,
                     &(hsize_t){(hsize_t)global->cell_count}, NULL);
    kt_image_fill_ends(image, nodes, false);
    put_indices(image, "cell_nodes", nodes);
}

/* HDF5 takes a slash or a dot for a path, so a field with such a name is filed under its number. */
static void put_field(kt_image *image, hid_t group, const kt_flow *flow, const kt_cell_field *field,
                      int number)
{
    char link[KT_NAME_SIZE], quantity[KT_NAME_SIZE] = {0};
    if (field->name[0] && !strpbrk(field->name, "/.#"))
        memcpy(link, field->name, sizeof link);
    else
        snprintf(link, sizeof link, "#%d", number);
    snprintf(quantity, sizeof quantity, "%s", kt_quantity_name(field->quantity));
    kt_image_dataset(image, group, link, H5T_NATIVE_DOUBLE, 2,
                     (hsize_t[]){(hsize_t)flow->domain.total_cells, (hsize_t)field->width}, NULL);
    kt_image_text(image, image->open_dataset, "name", field->name, KT_NAME_SIZE);
    kt_image_text(image, image->open_dataset, "quantity", quantity, KT_NAME_SIZE);
    put_integer(image, image->open_dataset, "unknown", (field->traits & KT_FIELD_ACCELERATED) != 0);
    kt_image_fill(image,
                  kt_record_column(flow->mesh, &(kt_record_pick){field, 0, field->width, 1}));
}

static kt_status save(const kt_flow *flow, kt_output *output, kt_error *error)
{
    KT_TRY(kt_ranks_agree(output->ranks, check_physical(flow, error), error));
    KT_TRY(kt_ranks_agree(output->ranks, kt_load_libraries(error), error));
    kt_image image;
    kt_image_create(&image, output, true);
    put_attributes(&image, flow);
    put_scalars(&image, &flow->domain.fields);
    put_mesh(&image, flow->mesh);
    const hid_t group = kt_image_group(&image, image.file, "fields");
    int number = 0;
    KT_EACH_FIELD(field, &flow->domain.fields, KT_FIELD_SAVED) {
        put_field(&image, group, flow, field, number++);
    }
    return kt_image_finish(&image, error);
}

kt_status kt_flow_save(const kt_flow *flow, const char *path, kt_error *error)
{
    kt_output output;
    KT_TRY(kt_output_open_together(&output, path, kt_flow_mesh(flow), error));
    return kt_output_close(&output, save(flow, &output, error), error);
}
