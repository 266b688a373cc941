#include "io/hdf5_image.h"

#include "core/status.h"

enum { GROWTH_BYTES = 1 << 20, CHUNK_ROWS = 1 << 14, MAX_RANK = 3 };

static hid_t checked(kt_image *image, hid_t result)
{
    image->failed |= result < 0;
    return result;
}

static hid_t kept(kt_image *image, hid_t handle)
{
    if (checked(image, handle) < 0 || KT_APPEND(image->handles, handle)) return handle;
    H5Idec_ref(handle);
    return checked(image, H5I_INVALID_HID);
}

static void release_since(kt_image *image, size_t mark)
{
    while (image->handles.count > mark)
        checked(image, H5Idec_ref(image->handles.at[--image->handles.count]));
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
    const hid_t list = kept(image, H5Pcreate(kind));
    checked(image, H5Pset_obj_track_times(list, false));
    if (kind != H5P_DATASET_CREATE)
        checked(image,
                H5Pset_link_creation_order(list, H5P_CRT_ORDER_TRACKED | H5P_CRT_ORDER_INDEXED));
    return list;
}

void kt_image_create(kt_image *image, const kt_output *output, bool checksums)
{
    *image = (kt_image){.checksums = checksums, .turn = kt_enter_libraries()};
    H5FD_file_image_callbacks_t callbacks = {.image_realloc = resize_buffer,
                                             .image_free = keep_buffer,
                                             .udata_copy = share_context,
                                             .udata_free = keep_context,
                                             .udata = image};
    const hid_t access = kept(image, H5Pcreate(H5P_FILE_ACCESS));
    checked(image, H5Pset_fapl_core(access, GROWTH_BYTES, false));
    checked(image, H5Pset_file_image_callbacks(access, &callbacks));
    checked(image, H5Pset_libver_bounds(access, H5F_LIBVER_V18, H5F_LIBVER_V18));
    /* HDF5 would load any file of this name first, so it is one that cannot exist. */
    char name[PATH_MAX + 8];
    snprintf(name, sizeof name, "%s/image", output->path);
    const hid_t creation = creation_list(image, H5P_FILE_CREATE);
    image->file = image->failed ? H5I_INVALID_HID
                                : kept(image, H5Fcreate(name, H5F_ACC_TRUNC, creation, access));
}

kt_status kt_image_finish(kt_image *image, kt_output *output, kt_error *error)
{
    checked(image, H5Fflush(image->file, H5F_SCOPE_LOCAL));
    const ssize_t size = checked(image, H5Fget_file_image(image->file, NULL, 0));
    release_since(image, 0);
    kt_leave_libraries(image->turn, image->failed);
    image->failed |= (size_t)size > image->size;
    if (!image->failed) kt_output_bytes(output, image->bytes, (size_t)size);
    free(image->bytes);
    free(image->handles.at);
    if (image->failed)
        return KT_FAIL(error, KT_ERROR_MEMORY, "out of memory while HDF5 built the file");
    return KT_OK;
}

hid_t kt_image_group(kt_image *image, hid_t parent, const char *name)
{
    if (image->failed) return H5I_INVALID_HID;
    return kept(image, H5Gcreate2(parent, name, H5P_DEFAULT, creation_list(image, H5P_GROUP_CREATE),
                                  H5P_DEFAULT));
}

void kt_image_dataset(kt_image *image, hid_t parent, const char *name, hid_t type, int rank,
                      const hsize_t *extent, const void *values)
{
    if (image->failed) return;
    const size_t mark = image->handles.count;
    const hid_t creation = creation_list(image, H5P_DATASET_CREATE);
    if (image->checksums) {
        const hsize_t chunks = (extent[0] + CHUNK_ROWS - 1) / CHUNK_ROWS;
        hsize_t chunk[MAX_RANK] = {(extent[0] + chunks - 1) / chunks};
        for (int i = 1; i < rank; i++) chunk[i] = extent[i];
        checked(image, H5Pset_chunk(creation, rank, chunk));
        checked(image, H5Pset_fletcher32(creation));
    }
    const hid_t space = kept(image, H5Screate_simple(rank, extent, NULL));
    const hid_t dataset =
        kept(image, H5Dcreate2(parent, name, type, space, H5P_DEFAULT, creation, H5P_DEFAULT));
    checked(image, H5Dwrite(dataset, type, H5S_ALL, H5S_ALL, H5P_DEFAULT, values));
    release_since(image, mark);
}

void kt_image_attribute(kt_image *image, hid_t parent, const char *name, hid_t type, bool as_array,
                        const void *value)
{
    if (image->failed) return;
    const size_t mark = image->handles.count;
    const hid_t space = kept(image, H5Screate_simple(as_array, (hsize_t[]){1}, NULL));
    const hid_t attribute =
        kept(image, H5Acreate2(parent, name, type, space, H5P_DEFAULT, H5P_DEFAULT));
    checked(image, H5Awrite(attribute, type, value));
    release_since(image, mark);
}

void kt_image_text(kt_image *image, hid_t parent, const char *name, const char *text, size_t size)
{
    const size_t mark = image->handles.count;
    const hid_t type = kept(image, H5Tcopy(H5T_C_S1));
    checked(image, H5Tset_size(type, size));
    kt_image_attribute(image, parent, name, type, false, text);
    release_since(image, mark);
}
