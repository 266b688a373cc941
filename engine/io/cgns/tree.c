#include "io/cgns/tree.h"

#include "core/status.h"
#include "io/cgns/symbols.h"
#include "io/locks.h"
#include "io/text.h"

#include <stdarg.h>
#include <stdio.h>
#include <string.h>
#include <sys/stat.h>

/* cgio does not bound what it copies out of a damaged file, so its buffers get room to spare. */
enum { TEXT_ROOM = 1024 };

bool kt_cgns_check(kt_cgns *file, const kt_cgns_node *node, kt_status status)
{
    if (status == KT_OK || file->status != KT_OK) return file->status == KT_OK;
    for (const char *separator = ": "; file->error && node && node->parent; node = node->parent) {
        const kt_error rest = *file->error;
        kt_explain(file->error, "%s/%s%s%s", node->parent->parent ? "" : "node ", node->name,
                   separator, rest.message);
        separator = "";
    }
    file->status = status;
    file->error = NULL;
    return false;
}

void kt_cgns_fail(kt_cgns *file, const kt_cgns_node *node, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    if (file->error)
        vsnprintf(file->error->message, sizeof file->error->message, format, arguments);
    va_end(arguments);
    kt_cgns_check(file, node, KT_ERROR_MESH);
}

/* Takes the result of a cgio call. */
static bool succeeded(kt_cgns *file, const kt_cgns_node *node, int result)
{
    if (result == CGIO_ERR_NONE) return file->status == KT_OK;
    char cause[TEXT_ROOM] = "";
    kt_cgio_error_message(cause);
    return kt_cgns_check(
        file, node,
        KT_FAIL(file->error, KT_ERROR_FILE, "the file is truncated or damaged (%s)", cause));
}

static void *allocate(kt_cgns *file, kt_pool *pool, size_t count, size_t size)
{
    void *memory = file->status == KT_OK ? kt_pool_allocate(pool, count, size) : NULL;
    if (!memory) kt_cgns_check(file, NULL, KT_OUT_OF_MEMORY(file->error));
    return memory;
}

void *kt_cgns_allocate(kt_cgns *file, size_t count, size_t size)
{
    return allocate(file, &file->data, count, size);
}

static const char *keep_text(kt_cgns *file, kt_pool *pool, const char *text)
{
    size_t length = strlen(text);
    while (length && text[length - 1] == ' ') length--;
    char *converted = kt_copy_as_utf8(text, length);
    const size_t size = converted ? strlen(converted) + 1 : SIZE_MAX;
    char *kept = allocate(file, pool, size, 1);
    if (kept && converted) memcpy(kept, converted, size);
    free(converted);
    return kept ? kept : "";
}

static void add_capacity(kt_cgns *file, const char *path)
{
    struct stat facts;
    if (stat(path, &facts) == 0)
        file->capacity += (double)facts.st_size * (file->hdf5 ? KT_BEST_COMPRESSION : 1);
}

void kt_cgns_open(kt_cgns *file, const char *path, kt_error *error)
{
    *file = (kt_cgns){.path = path, .error = error, .turn = kt_enter_libraries()};
    int type = CGIO_FILE_NONE;
    const int opened = kt_cgio_open_file(path, CGIO_MODE_READ, CGIO_FILE_NONE, &file->handle);
    if (opened != CGIO_ERR_NONE) kt_cgns_check(file, NULL, kt_blame_locks(path, error));
    file->is_open = succeeded(file, NULL, opened);
    if (!file->is_open) return;
    succeeded(file, NULL, kt_cgio_get_file_type(file->handle, &type));
    succeeded(file, NULL, kt_cgio_get_root_id(file->handle, &file->root.id));
    file->hdf5 = type == CGIO_FILE_HDF5;
    add_capacity(file, path);
}

kt_status kt_cgns_close(kt_cgns *file)
{
    if (file->is_open) kt_cgio_close_file(file->handle);
    kt_leave_libraries(file->turn, file->status != KT_OK);
    kt_pool_free(&file->nodes);
    kt_pool_free(&file->data);
    return file->status;
}

/* False for a link to a file that is missing, which is often only a solution. */
static bool is_reachable(kt_cgns *file, const kt_cgns_node *node)
{
    int length = 0;
    if (kt_cgio_is_link(file->handle, node->id, &length) != CGIO_ERR_NONE || length <= 0)
        return true;
    char name[2 * CGIO_MAX_LINK_LENGTH] = "", inside[2 * CGIO_MAX_LINK_LENGTH],
                  found[CGIO_MAX_LINK_LENGTH];
    if (length > CGIO_MAX_LINK_LENGTH || kt_cgio_get_link(file->handle, node->id, name, inside))
        return false;
    if (!*name) return true;
    if (kt_cgio_find_file(file->path, name, CGIO_FILE_NONE, sizeof found, found)) return false;
    add_capacity(file, found);
    return true;
}

static void describe(kt_cgns *file, kt_cgns_node *node)
{
    char text[TEXT_ROOM] = "";
    succeeded(file, node->parent, kt_cgio_get_name(file->handle, node->id, text));
    node->name = keep_text(file, &file->nodes, text);
    if (!is_reachable(file, node))
        snprintf(node->label, sizeof node->label, "broken link");
    else if (succeeded(file, node, kt_cgio_get_label(file->handle, node->id, text)))
        snprintf(node->label, sizeof node->label, "%.32s", text);
    if (!*node->name) kt_cgns_fail(file, node->parent, "the file is damaged: a node has no name");
}

static kt_cgns_node *children(kt_cgns *file, kt_cgns_node *parent)
{
    if (!parent || file->status != KT_OK) return NULL;
    if (parent->opened) return parent->first_child;
    parent->opened = true;
    int count = 0, got = 0;
    if (!succeeded(file, parent, kt_cgio_number_children(file->handle, parent->id, &count)))
        return NULL;
    if (count < 0 || 64.0 * count > file->capacity)
        kt_cgns_fail(file, parent, "the file is too short for %d nodes", count);
    if (count <= 0) return NULL;
    double *ids = allocate(file, &file->nodes, (size_t)count, sizeof *ids);
    kt_cgns_node *nodes = allocate(file, &file->nodes, (size_t)count, sizeof *nodes);
    if (!nodes || !succeeded(file, parent,
                             kt_cgio_children_ids(file->handle, parent->id, 1, count, &got, ids)))
        return NULL;
    if (got != count)
        kt_cgns_fail(file, parent, "the file is damaged: %d nodes cannot be read", count - got);
    for (int i = 0; i < got && file->status == KT_OK; i++) {
        nodes[i] = (kt_cgns_node){
            .id = ids[i], .parent = parent, .next = i + 1 < got ? &nodes[i + 1] : NULL};
        describe(file, &nodes[i]);
    }
    return parent->first_child = got && file->status == KT_OK ? nodes : NULL;
}

static kt_cgns_node *with_label(kt_cgns_node *node, const char *label)
{
    while (node && strcmp(node->label, label) != 0) node = node->next;
    return node;
}

kt_cgns_node *kt_cgns_first(kt_cgns *file, kt_cgns_node *parent, const char *label)
{
    return with_label(children(file, parent), label);
}

kt_cgns_node *kt_cgns_next(const kt_cgns *file, const kt_cgns_node *node)
{
    return file->status == KT_OK ? with_label(node->next, node->label) : NULL;
}

kt_cgns_node *kt_cgns_child(kt_cgns *file, kt_cgns_node *parent, const char *name)
{
    kt_cgns_node *node = children(file, parent);
    while (node && strcmp(node->name, name) != 0) node = node->next;
    if (!node || strcmp(node->label, "broken link") != 0) return node;
    kt_cgns_fail(file, node, "it links to a file that is missing");
    return NULL;
}

kt_cgns_node *kt_cgns_require(kt_cgns *file, kt_cgns_node *parent, const char *name)
{
    kt_cgns_node *node = kt_cgns_child(file, parent, name);
    if (!node) kt_cgns_fail(file, parent, "it has no %s", name);
    return node;
}

typedef struct {
    char type[TEXT_ROOM];
    size_t count;
    void *values;
} array;

/* `wanted` is "I8", "R8" or "C1". HDF5 converts to it, since a label can be wrong; from ADF the
 * values come in their own type, in room enough to widen them. */
static bool read_array(kt_cgns *file, const kt_cgns_node *node, const char *wanted, array *data)
{
    int rank = 0;
    cgsize_t extent[TEXT_ROOM];
    *data = (array){0};
    if (!node || file->status != KT_OK ||
        !succeeded(file, node, kt_cgio_get_data_type(file->handle, node->id, data->type)) ||
        strcmp(data->type, "MT") == 0 ||
        !succeeded(file, node, kt_cgio_get_dimensions(file->handle, node->id, &rank, extent)))
        return false;
    const bool text = *wanted == 'C';
    const int width = data->type[1] - '0';
    if (data->type[0] != *wanted || data->type[2] || (text ? width != 1 : width != 4 && width != 8))
        kt_cgns_fail(file, node, "its data cannot be of type %.2s", data->type);
    double count = rank > 0;
    for (int i = 0; i < rank; i++) count *= extent[i] < 0 ? 0x1p62 : (double)extent[i];
    if (count * width > file->capacity)
        kt_cgns_fail(file, node, "%.0f values are announced, which the file is too short to hold",
                     count);
    if (count == 0 || file->status != KT_OK) return false;
    data->values = kt_cgns_allocate(file, (size_t)count + 1, text ? 1 : 8);
    if (!data->values) return false;
    if (file->hdf5) memcpy(data->type, wanted, 3);
#if CGNS_VERSION < 4000
    const int result =
        file->hdf5 ? kt_cgio_read_all_data_type(file->handle, node->id, data->type, data->values)
                   : kt_cgio_read_all_data(file->handle, node->id, data->values);
#else
    const int result = kt_cgio_read_all_data_type(file->handle, node->id, data->type, data->values);
#endif
    data->count = (size_t)count;
    return succeeded(file, node, result);
}

kt_cgns_integers kt_cgns_read_integers(kt_cgns *file, const kt_cgns_node *node)
{
    array data;
    if (!read_array(file, node, "I8", &data)) return (kt_cgns_integers){0};
    int64_t *values = data.values;
    for (size_t i = data.count; data.type[1] == '4' && i-- > 0;) {
        int32_t narrow;
        memcpy(&narrow, (const char *)data.values + 4 * i, sizeof narrow);
        values[i] = narrow;
    }
    /* Nothing in a mesh is so large, and sums of such values could overflow. */
    for (size_t i = 0; i < data.count; i++)
        if (values[i] > INT64_MAX / 8 || values[i] < -INT64_MAX / 8) {
            kt_cgns_fail(file, node, "value %zu is absurdly large", i + 1);
            return (kt_cgns_integers){0};
        }
    return (kt_cgns_integers){values, data.count};
}

static array read_reals(kt_cgns *file, const kt_cgns_node *node)
{
    array data;
    if (!read_array(file, node, "R8", &data)) return (array){0};
    double *values = data.values;
    for (size_t i = data.count; data.type[1] == '4' && i-- > 0;) {
        float narrow;
        memcpy(&narrow, (const char *)data.values + 4 * i, sizeof narrow);
        values[i] = narrow;
    }
    return data;
}

double *kt_cgns_read_reals(kt_cgns *file, const kt_cgns_node *node, size_t count, bool exactly)
{
    const array data = read_reals(file, node);
    if (data.values && data.count >= count && (!exactly || data.count == count)) return data.values;
    kt_cgns_fail(file, node, "it has %zu values where %zu are needed", data.count, count);
    return NULL;
}

bool kt_cgns_is_zero(kt_cgns *file, const kt_cgns_node *node)
{
    const array data = read_reals(file, node);
    for (size_t i = 0; i < data.count; i++)
        if (((const double *)data.values)[i] != 0) return false;
    return true;
}

const char *kt_cgns_read_text(kt_cgns *file, const kt_cgns_node *node)
{
    array data;
    return read_array(file, node, "C1", &data) ? keep_text(file, &file->data, data.values) : "";
}

const char *kt_cgns_read_name(kt_cgns *file, const kt_cgns_node *node, size_t index)
{
    enum { WIDTH = 32 };
    array data;
    if (!read_array(file, node, "C1", &data) || data.count <= WIDTH * index) return "";
    char name[WIDTH + 1];
    snprintf(name, sizeof name, "%.*s", WIDTH, (const char *)data.values + WIDTH * index);
    return keep_text(file, &file->data, name);
}
