#include "io/hdf5_image.h"

#include "core/status.h"

#include <fcntl.h>
#include <unistd.h>

enum { GROWTH_BYTES = 1 << 20, CHUNK_ROWS = 1 << 14, MAX_RANK = 3 };
/* More than HDF5 needs to describe a group or a dataset, and than any two chunks. */
enum { OBJECT_BYTES = 8 << 10, CACHE_BYTES = 8 << 20 };

static hid_t checked(kt_image *image, hid_t result)
{
    image->failed |= result < 0;
    return result;
}

static hid_t kept(kt_image *image, hid_t handle)
{
    if (checked(image, handle) < 0 || KT_APPEND(image->handles, handle)) return handle;
    kt_H5Idec_ref(handle);
    return checked(image, H5I_INVALID_HID);
}

static void release_since(kt_image *image, size_t mark)
{
    while (image->handles.count > mark)
        checked(image, kt_H5Idec_ref(image->handles.at[--image->handles.count]));
}

/* Through these the memory driver's buffer is ours, and outlives the file without a copy. */

static void *resize_buffer(void *buffer, size_t size, H5FD_file_image_op_t operation, void *context)
{
    (void)operation;
    kt_image *image = context;
    if (size <= image->size) return image->bytes;
    void *larger = realloc(buffer, size);
    if (larger) {
        image->bytes = larger;
        image->size = size;
    }
    return larger;
}

static herr_t keep_buffer(void *buffer, H5FD_file_image_op_t operation, void *context)
{
    (void)buffer, (void)operation, (void)context;
    return 0;
}

static void *share_context(void *context) { return context; }

static herr_t keep_context(void *context)
{
    return keep_buffer(NULL, H5FD_FILE_IMAGE_OP_NO_OP, context);
}

static hid_t creation_list(kt_image *image, hid_t kind)
{
    const hid_t list = kept(image, kt_H5Pcreate(kind));
    checked(image, kt_H5Pset_obj_track_times(list, false));
    if (kind != H5P_DATASET_CREATE)
        checked(image,
                kt_H5Pset_link_creation_order(list, H5P_CRT_ORDER_TRACKED | H5P_CRT_ORDER_INDEXED));
    return list;
}

static void reserve(kt_image *image, size_t bytes)
{
    if (!image->is_on_disk || image->failed) return;
    const int cause =
        posix_fallocate(fileno(image->output->file), (off_t)image->size, (off_t)bytes);
    image->size += bytes;
    if (cause) image->output->failure = cause;
    image->failed = cause != 0;
}

static hid_t create_file(kt_image *image, const char *name, hid_t access)
{
    checked(image, kt_H5Pset_libver_bounds(access, H5F_LIBVER_V18, H5F_LIBVER_V18));
    checked(image, kt_H5Pset_cache(access, 0, 521, CACHE_BYTES, 1));
    const hid_t creation = creation_list(image, H5P_FILE_CREATE);
    return image->failed ? H5I_INVALID_HID
                         : kept(image, kt_H5Fcreate(name, H5F_ACC_TRUNC, creation, access));
}

static void create_in_memory(kt_image *image, hid_t access)
{
    H5FD_file_image_callbacks_t callbacks = {.image_realloc = resize_buffer,
                                             .image_free = keep_buffer,
                                             .udata_copy = share_context,
                                             .udata_free = keep_context,
                                             .udata = image};
    checked(image, kt_H5Pset_fapl_core(access, GROWTH_BYTES, false));
    checked(image, kt_H5Pset_file_image_callbacks(access, &callbacks));
    /* HDF5 would load any file of this name first, so it is one that cannot exist. */
    char name[PATH_MAX + 8];
    snprintf(name, sizeof name, "%s/image", image->output->path);
    image->file = create_file(image, name, access);
}

static void create_on_disk(kt_image *image, hid_t access)
{
#if H5_VERSION_GE(1, 10, 7)
    checked(image, kt_H5Pset_file_locking(access, false, true)); /* many clusters have no locks */
#endif
    reserve(image, GROWTH_BYTES);
    image->file = create_file(image, image->output->temporary, access);
    image->size = 0; /* HDF5 has emptied it */
    reserve(image, GROWTH_BYTES);
}

void kt_image_create(kt_image *image, kt_output *output, bool checksums)
{
    *image = (kt_image){output,
                        .is_on_disk = output->ranks && output->temporary[0],
                        .file = H5I_INVALID_HID,
                        .checksums = checksums,
                        .failed = !output->file,
                        .turn = kt_enter_libraries()};
    if (image->failed) return;
    (image->is_on_disk ? create_on_disk
                       : create_in_memory)(image, kept(image, kt_H5Pcreate(H5P_FILE_ACCESS)));
}

static void close_dataset(kt_image *image)
{
    if (image->open_dataset > 0) checked(image, kt_H5Dclose(image->open_dataset));
    image->open_dataset = H5I_INVALID_HID;
    image->filled_rows = 0;
}

kt_status kt_image_finish(kt_image *image, kt_error *error)
{
    kt_output *output = image->output;
    close_dataset(image);
    checked(image, kt_H5Fflush(image->file, H5F_SCOPE_LOCAL));
    const ssize_t size = checked(image, kt_H5Fget_file_image(image->file, NULL, 0));
    release_since(image, 0);
    kt_leave_libraries(image->turn, output->file && image->failed);
    if (image->is_on_disk)
        image->failed = image->failed || ftruncate(fileno(output->file), size) != 0;
    else
        image->failed |= (size_t)size > image->size;
    if (!image->failed && !image->is_on_disk) kt_output_bytes(output, image->bytes, (size_t)size);
    free(image->bytes);
    free(image->handles.at);
    if (!image->failed || !output->file || output->failure) return KT_OK; /* the output reports */
    if (image->is_on_disk) return KT_FAIL(error, KT_ERROR_FILE, "HDF5 could not write the file");
    return KT_FAIL(error, KT_ERROR_MEMORY, "out of memory while HDF5 built the file");
}

hid_t kt_image_group(kt_image *image, hid_t parent, const char *name)
{
    reserve(image, OBJECT_BYTES);
    if (image->failed) return H5I_INVALID_HID;
    return kept(image, kt_H5Gcreate2(parent, name, H5P_DEFAULT,
                                     creation_list(image, H5P_GROUP_CREATE), H5P_DEFAULT));
}

static size_t row_bytes(hid_t type, int rank, const hsize_t *extent)
{
    size_t bytes = kt_H5Tget_size(type);
    for (int i = 1; i < rank; i++) bytes *= extent[i];
    return bytes;
}

static void add_checksums(kt_image *image, hid_t creation, int rank, const hsize_t *extent)
{
    const hsize_t chunks = (extent[0] + CHUNK_ROWS - 1) / CHUNK_ROWS;
    hsize_t chunk[MAX_RANK] = {(extent[0] + chunks - 1) / chunks};
    for (int i = 1; i < rank; i++) chunk[i] = extent[i];
    checked(image, kt_H5Pset_chunk(creation, rank, chunk));
    checked(image, kt_H5Pset_fletcher32(creation));
}

void kt_image_dataset(kt_image *image, hid_t parent, const char *name, hid_t type, int rank,
                      const hsize_t *extent, const void *values)
{
    const size_t bytes = extent[0] * row_bytes(type, rank, extent);
    reserve(image, OBJECT_BYTES + bytes + bytes / 64); /* the last for the index of its chunks */
    image->failed |= image->output->failure != 0;
    if (image->failed) return;
    if (!values) close_dataset(image);
    const size_t mark = image->handles.count;
    const hid_t creation = creation_list(image, H5P_DATASET_CREATE);
    if (image->checksums) add_checksums(image, creation, rank, extent);
    const hid_t space = kept(image, kt_H5Screate_simple(rank, extent, NULL));
    const hid_t dataset =
        kt_H5Dcreate2(parent, name, type, space, H5P_DEFAULT, creation, H5P_DEFAULT);
    if (values)
        checked(image,
                kt_H5Dwrite(kept(image, dataset), type, H5S_ALL, H5S_ALL, H5P_DEFAULT, values));
    else
        image->open_dataset = checked(image, dataset);
    release_since(image, mark);
}

static void append_rows(void *context, const void *rows, size_t size)
{
    kt_image *image = context;
    if (image->failed) return;
    const size_t mark = image->handles.count;
    const hid_t type = kept(image, kt_H5Dget_type(image->open_dataset));
    const hid_t space = kept(image, kt_H5Dget_space(image->open_dataset));
    hsize_t start[MAX_RANK] = {image->filled_rows}, extent[MAX_RANK];
    const int rank = (int)checked(image, kt_H5Sget_simple_extent_dims(space, extent, NULL));
    if (!image->failed) {
        image->filled_rows += extent[0] = size / row_bytes(type, rank, extent);
        const hid_t slab = kept(image, kt_H5Screate_simple(rank, extent, NULL));
        checked(image, kt_H5Sselect_hyperslab(space, H5S_SELECT_SET, start, NULL, extent, NULL));
        checked(image, kt_H5Dwrite(image->open_dataset, type, slab, space, H5P_DEFAULT, rows));
    }
    release_since(image, mark);
}

void kt_image_fill(kt_image *image, kt_column column)
{
    kt_output_collect(image->output, &column, append_rows, image);
}

void kt_image_fill_ends(kt_image *image, kt_column column, bool from_zero)
{
    if (from_zero) append_rows(image, &(int32_t){0}, sizeof(int32_t));
    kt_output_ends(image->output, &column, sizeof(int32_t), append_rows, image);
}

void kt_image_attribute(kt_image *image, hid_t parent, const char *name, hid_t type, bool as_array,
                        const void *value)
{
    if (image->failed) return;
    const size_t mark = image->handles.count;
    const hid_t space = kept(image, kt_H5Screate_simple(as_array, (hsize_t[]){1}, NULL));
    const hid_t attribute =
        kept(image, kt_H5Acreate2(parent, name, type, space, H5P_DEFAULT, H5P_DEFAULT));
    checked(image, kt_H5Awrite(attribute, type, value));
    release_since(image, mark);
}

void kt_image_text(kt_image *image, hid_t parent, const char *name, const char *text, size_t size)
{
    const size_t mark = image->handles.count;
    const hid_t type = kept(image, kt_H5Tcopy(H5T_C_S1));
    checked(image, kt_H5Tset_size(type, size));
    kt_image_attribute(image, parent, name, type, false, text);
    release_since(image, mark);
}
