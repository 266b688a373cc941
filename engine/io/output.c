#include "io/output.h"

#include "core/status.h"
#include "io/c_locale.h"
#include "io/symbols.h"
#include "io/text.h"
#include "mesh/mesh.h"

#include <errno.h>
#include <fcntl.h>
#include <stdarg.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

enum { MAX_LINKS = 40, MAX_ATTEMPTS = 10000 };

static kt_status cannot_write(const char *path, int cause, kt_error *error)
{
    return KT_FAIL(
        error, cause == ENOMEM ? KT_ERROR_MEMORY : KT_ERROR_FILE, "cannot write %s: %s", path,
        cause == ENOENT ? "its directory does not exist" : kt_describe_errno(cause).text);
}

static int directory_length(const char *path)
{
    const char *slash = strrchr(path, '/');
    return slash ? (int)(slash - path) + 1 : 0;
}

/* A link stays a link, even one to a file that does not exist yet. Returns an errno. */
static int follow_links(const char *path, char target[PATH_MAX])
{
    if (snprintf(target, PATH_MAX, "%s", path) >= PATH_MAX) return ENAMETOOLONG;
    for (int hop = 0; hop < MAX_LINKS; hop++) {
        char link[PATH_MAX];
        const ssize_t length = readlink(target, link, sizeof link);
        if (length <= 0) return errno == ENAMETOOLONG ? errno : 0;
        const int kept = link[0] == '/' ? 0 : directory_length(target);
        if (kept + length >= PATH_MAX) return ENAMETOOLONG;
        memcpy(target + kept, link, (size_t)length);
        target[kept + length] = '\0';
    }
    return ELOOP;
}

static bool is_source(const struct stat *file, const kt_mesh *mesh)
{
    struct stat source;
    return mesh && mesh->source && stat(mesh->source, &source) == 0 &&
           source.st_dev == file->st_dev && source.st_ino == file->st_ino;
}

/* Returns a descriptor, or -1 with errno set. */
static int create_temporary(kt_output *output)
{
    const int directory = directory_length(output->target);
    for (int attempt = 0; attempt < MAX_ATTEMPTS; attempt++) {
        if (snprintf(output->temporary, PATH_MAX, "%.*s.%.64s.%d-%d.tmp", directory, output->target,
                     output->target + directory, (int)getpid(), attempt) >= PATH_MAX) {
            errno = ENAMETOOLONG;
            break;
        }
        const int descriptor =
            open(output->temporary, O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, 0666);
        if (descriptor >= 0 || errno != EEXIST) return descriptor;
    }
    return -1;
}

/* Only a member may give a file to a group, and only root to another owner. If the group cannot be
 * kept, the new one gets no more rights than everyone had. */
static void inherit_access(int descriptor, const struct stat *old)
{
    const bool has_group = fchown(descriptor, old->st_uid, old->st_gid) == 0 ||
                           fchown(descriptor, (uid_t)-1, old->st_gid) == 0;
    const mode_t allowed = has_group ? 0777 : 0707 | (old->st_mode & 07) << 3;
    fchmod(descriptor, old->st_mode & allowed);
}

static bool is_stream(const char *path, const struct stat *facts)
{
    return !S_ISREG(facts->st_mode) || strncmp(path, "/dev/std", 8) == 0 ||
           strncmp(path, "/dev/fd/", 8) == 0;
}

/* `facts` gets the mode 0 if there is no such file yet. */
static kt_status inspect(const char *path, const kt_mesh *mesh, struct stat *facts, kt_error *error)
{
    if (!*path) return KT_FAIL(error, KT_ERROR_FILE, "cannot write a file whose name is empty");
    if (stat(path, facts) != 0) {
        facts->st_mode = 0;
        return KT_OK;
    }
    if (S_ISDIR(facts->st_mode)) return cannot_write(path, EISDIR, error);
    if (is_source(facts, mesh))
        return KT_FAIL(error, KT_ERROR_FILE,
                       "cannot write %s: it is the file that the mesh was read from", path);
    return access(path, W_OK) == 0 ? KT_OK : cannot_write(path, errno, error);
}

kt_status kt_output_open(kt_output *output, const char *path, const kt_mesh *mesh, kt_error *error)
{
    *output = (kt_output){.path = path};
    struct stat old;
    KT_TRY(inspect(path, mesh, &old, error));
    const int cause = follow_links(path, output->target);
    if (cause) return cannot_write(path, cause, error);
    const bool stream = old.st_mode && is_stream(path, &old);
    const int descriptor =
        stream ? open(path, O_WRONLY | O_APPEND | O_CLOEXEC) : create_temporary(output);
    if (descriptor < 0) return cannot_write(path, errno, error);
    if (old.st_mode && !stream) inherit_access(descriptor, &old);
    output->file = fdopen(descriptor, "wb");
    if (!output->file) {
        close(descriptor);
        if (!stream) unlink(output->temporary);
        return cannot_write(path, ENOMEM, error);
    }
    output->locale = kt_use_c_locale();
    return KT_OK;
}

kt_status kt_output_open_together(kt_output *output, const char *path, const kt_mesh *mesh,
                                  kt_error *error)
{
    const kt_ranks *ranks = kt_mesh_ranks(mesh);
    *output = (kt_output){.path = path};
    const kt_status status =
        kt_rank(ranks) == 0 ? kt_output_open(output, path, mesh, error) : KT_OK;
    output->ranks = ranks;
    return kt_ranks_agree(ranks, status, error);
}

static bool is_writing(const kt_output *output) { return output->file && !output->failure; }

static void note(kt_output *output, bool succeeded)
{
    if (!succeeded && !output->failure) output->failure = errno ? errno : EIO;
}

void kt_output_bytes(kt_output *output, const void *bytes, size_t size)
{
    if (size && is_writing(output)) note(output, fwrite(bytes, 1, size, output->file) == size);
}

void kt_output_print(kt_output *output, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    if (is_writing(output)) note(output, vfprintf(output->file, format, arguments) >= 0);
    va_end(arguments);
}

void kt_output_collect(kt_output *output, const kt_column *column, kt_slab_function *take,
                       void *context)
{
    if (!kt_collect(column, take, context) && !output->failure) output->failure = ENOMEM;
}

size_t kt_output_measure(kt_output *output, const kt_column *column)
{
    size_t size;
    if (!kt_column_size(column, &size) && !output->failure) output->failure = ENOMEM;
    return size;
}

typedef struct {
    size_t bytes;
    kt_slab_function *take;
    void *context;
    int64_t total;
} running_total;

static size_t length_row(const void *context, kt_index item, void *row)
{
    const kt_column *column = context;
    const size_t size = column->row(column->context, item, row);
    if (size) *(kt_index *)row = (kt_index)(size / sizeof(kt_index));
    return size ? sizeof(kt_index) : 0;
}

static void add_lengths(void *context, const void *rows, size_t size)
{
    enum { BATCH = 1024 };
    running_total *self = context;
    const kt_index *lengths = rows;
    int64_t wide[BATCH];
    int32_t narrow[BATCH];
    for (size_t left = size / sizeof *lengths, count; left > 0; left -= count) {
        count = left < BATCH ? left : BATCH;
        for (size_t k = 0; k < count; k++)
            narrow[k] = (int32_t)(wide[k] = self->total += *lengths++);
        self->take(self->context, self->bytes == sizeof *wide ? (void *)wide : (void *)narrow,
                   count * self->bytes);
    }
}

void kt_output_ends(kt_output *output, const kt_column *column, size_t bytes,
                    kt_slab_function *take, void *context)
{
    const kt_column lengths = {column->list, length_row, column,
                               .largest_row = column->largest_row};
    kt_output_collect(output, &lengths, add_lengths, &(running_total){bytes, take, context, 0});
}

static kt_status close_file(kt_output *output, kt_status status, kt_error *error)
{
    kt_restore_locale(output->locale);
    const bool staged = output->temporary[0] != '\0', wanted = status == KT_OK;
    note(output, fflush(output->file) == 0);
    /* The data must be on the disk before the name is, or a power cut could leave neither file. */
    if (staged && wanted) note(output, fsync(fileno(output->file)) == 0 || errno == EINVAL);
    note(output, fclose(output->file) == 0);
    if (staged && wanted && !output->failure)
        note(output, rename(output->temporary, output->target) == 0);
    if (staged && (!wanted || output->failure)) unlink(output->temporary);
    if (!wanted) return kt_blame_file(status, output->path, error);
    return output->failure ? cannot_write(output->path, output->failure, error) : KT_OK;
}

kt_status kt_output_close(kt_output *output, kt_status status, kt_error *error)
{
    status = kt_ranks_agree(output->ranks, status, error);
    if (output->file) status = close_file(output, status, error);
    return kt_ranks_agree(output->ranks, status, error);
}

kt_status kt_file_check(const char *path, const kt_mesh *mesh, kt_error *error)
{
    struct stat old;
    KT_TRY(inspect(path, mesh, &old, error));
    if (kt_has_extension(path, ".h5") || kt_has_extension(path, ".cgns"))
        KT_TRY(kt_load_libraries(error));
    if (old.st_mode && is_stream(path, &old)) return KT_OK; /* opening a pipe would be noticed */
    kt_output output;
    KT_TRY(kt_output_open(&output, path, mesh, error));
    kt_output_bytes(&output, "", 1); /* finds a disk that is already full */
    kt_output_close(&output, KT_ERROR_FILE, NULL);
    return output.failure ? cannot_write(path, output.failure, error) : KT_OK;
}

kt_status kt_file_write(const char *path, const kt_mesh *mesh, const void *bytes, size_t size,
                        kt_error *error)
{
    kt_output output;
    KT_TRY(kt_output_open(&output, path, mesh, error));
    kt_output_bytes(&output, bytes, size);
    return kt_output_close(&output, KT_OK, error);
}
