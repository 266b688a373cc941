/* Files survive a writer that is killed, a full disk, and other threads. */
#include "scratch.h"
#include "tap.h"

#include <pthread.h>
#include <signal.h>
#include <sys/resource.h>
#include <sys/stat.h>
#include <sys/wait.h>

static bool holds(const char *path, const char *expected)
{
    char *text;
    const bool same = kt_text_read(path, &text, NULL, NULL) == KT_OK && strcmp(text, expected) == 0;
    kt_text_free(text);
    return same;
}

static kt_status write_as(kt_flow *flow, const char *path, kt_error *error)
{
    if (strstr(path, ".h5")) return kt_flow_save(flow, path, error);
    if (strstr(path, "surface")) return kt_flow_write_surface(flow, NULL, 0, path, error);
    return kt_flow_write(flow, path, error);
}

static void kill_self(int signal_number)
{
    (void)signal_number;
    raise(SIGKILL);
}

/* A limit on file size stands in for the full disk, and its signal marks the middle of a write. */
static void limit_files(rlim_t bytes, void (*handler)(int))
{
    struct rlimit limit;
    getrlimit(RLIMIT_FSIZE, &limit);
    limit.rlim_cur = bytes ? bytes : limit.rlim_max;
    signal(SIGXFSZ, handler);
    setrlimit(RLIMIT_FSIZE, &limit);
}

static void test_interruptions(kt_flow *flow, const char *path)
{
    kt_error error = {""};
    scratch_files(true);
    kt_file_write(path, NULL, "old", 3, NULL);
    limit_files(500, SIG_IGN);
    const kt_status status = write_as(flow, path, &error);
    limit_files(0, SIG_DFL);
    ok(status == KT_ERROR_FILE && strstr(error.message, path) && holds(path, "old") &&
           scratch_files(false) == 1,
       "no room: the old file stays, and nothing else (%s)", error.message);

    fflush(stdout);
    const pid_t child = fork();
    if (child == 0) {
        limit_files(500, kill_self);
        _exit((int)write_as(flow, path, NULL));
    }
    int outcome = 0;
    waitpid(child, &outcome, 0);
    ok(WIFSIGNALED(outcome) && WTERMSIG(outcome) == SIGKILL && holds(path, "old") &&
           scratch_files(false) == 2,
       "%s stays whole when its writer is killed", path);
    ok(write_as(flow, path, NULL) == KT_OK && !holds(path, "old"), "and can be written afterwards");
}

static bool refuses(const char *path, const kt_mesh *mesh, const char *cause)
{
    kt_error checked = {""}, written = {""};
    kt_file_check(path, mesh, &checked);
    kt_file_write(path, mesh, "new", 3, &written);
    return strstr(checked.message, cause) && strstr(written.message, cause);
}

static void test_paths(kt_flow *flow)
{
    kt_mesh *mesh = NULL, *scaled = NULL;
    kt_flow_write(flow, "mesh.cgns", NULL);
    if (kt_mesh_read("mesh.cgns", &mesh, NULL) != KT_OK || symlink("mesh.cgns", "soft") ||
        link("mesh.cgns", "hard") || symlink("later", "dangling") || symlink("loop", "loop"))
        abort();
    kt_mesh_transform(mesh, (const double[3][4]){{2}, {0, 2}, {0, 0, 2}}, &scaled, NULL);
    ok(refuses("./mesh.cgns", mesh, "mesh was read from"), "the mesh's file is never replaced");
    ok(refuses("soft", mesh, "mesh was read from") && refuses("hard", mesh, "mesh was read from"),
       "nor through a link");
    ok(refuses("mesh.cgns", scaled, "mesh was read from"), "nor for a mesh derived from it");
    ok(refuses("absent/file", NULL, "directory does not exist"), "a missing directory");
    ok(refuses(".", NULL, "directory") && refuses("", NULL, "empty") &&
           refuses("loop", NULL, "links"),
       "other bad paths");

    const int files = scratch_files(false);
    ok(kt_file_check("fresh", mesh, NULL) == KT_OK && scratch_files(false) == files,
       "a check leaves nothing");
    struct stat facts;
    kt_file_write("dangling", NULL, "one", 3, NULL);
    chmod("later", 0600);
    kt_file_write("dangling", NULL, "two", 3, NULL);
    ok(holds("later", "two") && lstat("dangling", &facts) == 0 && S_ISLNK(facts.st_mode),
       "a link is written through");
    ok(stat("later", &facts) == 0 && (facts.st_mode & 0777) == 0600, "permissions are kept");
    kt_mesh_release(scaled);
    kt_mesh_release(mesh);
}

static void *write_and_read(void *mesh)
{
    kt_flow *flow = walled_flow(mesh);
    bool good = true;
    for (int round = 0; round < 10; round++) {
        kt_mesh *again = NULL;
        good &= kt_flow_write(flow, "shared.cgns", NULL) == KT_OK &&
                kt_flow_save(flow, "shared.h5", NULL) == KT_OK &&
                kt_mesh_read("shared.cgns", &again, NULL) == KT_OK &&
                kt_flow_load(flow, "shared.h5", NULL, NULL) == KT_OK;
        kt_mesh_release(again);
    }
    kt_flow_destroy(flow);
    return good ? mesh : NULL;
}

int main(void)
{
    static const char *const paths[] = {"a.vtu", "a.cgns", "a.h5", "surface.vtu", "surface.csv"};
    kt_mesh *mesh;
    kt_set_threads(1); /* OpenMP's threads do not survive a fork */
    enter_scratch();
    read_sample("slab.su2", &mesh, NULL);
    kt_flow *flow = walled_flow(mesh);
    for (size_t i = 0; i < sizeof paths / sizeof *paths; i++) test_interruptions(flow, paths[i]);
    test_paths(flow);

    pthread_t other;
    void *other_good = NULL;
    if (pthread_create(&other, NULL, write_and_read, mesh)) abort();
    const void *good = write_and_read(mesh);
    pthread_join(other, &other_good);
    ok(good && other_good, "two threads write and read the same HDF5 files at once");
    kt_flow_destroy(flow);
    kt_mesh_release(mesh);
    return done_testing();
}
