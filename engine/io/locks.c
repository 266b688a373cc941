#include "io/locks.h"

#include "core/status.h"

#include <errno.h>
#include <fcntl.h>
#include <sys/file.h>
#include <unistd.h>

/* The errno of the lock that a reader asks for, or 0. */
static int try_lock(const char *path)
{
    const int descriptor = open(path, O_RDONLY | O_CLOEXEC);
    if (descriptor < 0) return 0;
    const int cause = flock(descriptor, LOCK_SH | LOCK_NB) == 0 ? 0 : errno;
    close(descriptor);
    return cause;
}

kt_status kt_blame_locks(const char *path, kt_error *error)
{
    const int cause = try_lock(path);
    if (cause == 0) return KT_OK;
    return KT_FAIL(
        error, KT_ERROR_FILE, "%s",
        cause == EWOULDBLOCK
            ? "the file is locked by another program, which may be writing it; close it there, or "
              "read a copy"
            : "its file system has no locks; set HDF5_USE_FILE_LOCKING=FALSE in the environment");
}

kt_status kt_open_hdf5(const char *path, hid_t *file, kt_error *error)
{
    *file = kt_H5Fopen(path, H5F_ACC_RDONLY, H5P_DEFAULT);
    if (*file >= 0) return KT_OK;
#if H5_VERSION_GE(1, 10, 7)
    if (try_lock(path) != EWOULDBLOCK) {
        const hid_t access = kt_H5Pcreate(H5P_FILE_ACCESS);
        kt_H5Pset_file_locking(access, false, true);
        *file = kt_H5Fopen(path, H5F_ACC_RDONLY, access);
        kt_H5Pclose(access);
        return KT_OK;
    }
#endif
    return kt_blame_locks(path, error);
}
