/* Fails each of the engine's allocations in turn, by the linker's --wrap. LeakSanitizer sees to
 * it that the error paths free what they hold. */
#include "scratch.h"
#include "tap.h"

void *real_malloc(size_t size) __asm__("__real_malloc") __attribute__((weak));
void *real_calloc(size_t count, size_t size) __asm__("__real_calloc") __attribute__((weak));
void *real_realloc(void *old, size_t size) __asm__("__real_realloc") __attribute__((weak));
char *real_strdup(const char *text) __asm__("__real_strdup") __attribute__((weak));
void *failing_malloc(size_t size) __asm__("__wrap_malloc");
void *failing_calloc(size_t count, size_t size) __asm__("__wrap_calloc");
void *failing_realloc(void *old, size_t size) __asm__("__wrap_realloc");
char *failing_strdup(const char *text) __asm__("__wrap_strdup");

static long countdown = -1;

static bool fails(void) { return countdown >= 0 && countdown-- == 0; }

void *failing_malloc(size_t size) { return fails() ? NULL : real_malloc(size); }
void *failing_calloc(size_t count, size_t size)
{
    return fails() ? NULL : real_calloc(count, size);
}
void *failing_realloc(void *old, size_t size) { return fails() ? NULL : real_realloc(old, size); }
char *failing_strdup(const char *text) { return fails() ? NULL : real_strdup(text); }

static kt_flow *flow;

static kt_status read_mesh(const char *name, kt_error *error)
{
    kt_mesh *mesh;
    const kt_status status = strncmp(name, "slab", 4) == 0 ? read_sample(name, &mesh, error)
                                                           : kt_mesh_read(name, &mesh, error);
    kt_mesh_release(mesh);
    return status;
}

static kt_status write_volume(const char *name, kt_error *error)
{
    return kt_flow_write(flow, name, error);
}
static kt_status write_surface(const char *name, kt_error *error)
{
    return kt_flow_write_surface(flow, NULL, 0, name, error);
}
static kt_status save(const char *name, kt_error *error) { return kt_flow_save(flow, name, error); }
static kt_status load(const char *name, kt_error *error)
{
    return kt_flow_load(flow, name, NULL, error);
}

static void starve(const char *verb, kt_status (*action)(const char *, kt_error *),
                   const char *name)
{
    const int files = scratch_files(false);
    long refused = 0, wrong = 0;
    for (long turn = 0;; turn++) {
        kt_error error = {""};
        countdown = turn;
        const kt_status status = action(name, &error);
        const bool starved = countdown < 0;
        countdown = -1;
        const bool reported = status == KT_ERROR_MEMORY && strstr(error.message, "memory");
        refused += reported;
        if (status != KT_OK && !(starved && reported) && !wrong++)
            printf("# %ld: %s\n", turn, error.message);
        if (!starved) break;
    }
    ok(refused > 0 && !wrong && scratch_files(false) <= files + 1,
       "%s %s: out of memory at %ld places", verb, name, refused);
}

int main(void)
{
    if (!real_malloc) {
        skip("not linked with --wrap");
        return done_testing();
    }
    enter_scratch();
    kt_mesh *mesh, *moved = NULL;
    const double shift[3][4] = {{1, 0, 0, 0.25}, {0, 1, 0, 0}, {0, 0, 1, 0}};
    if (read_sample("slab.su2", &mesh, NULL) == KT_OK) kt_mesh_transform(mesh, shift, &moved, NULL);
    flow = walled_flow(mesh);
    starve("reading", read_mesh, "slab.su2");
    starve("reading", read_mesh, "slab_22.msh");
    starve("reading", read_mesh, "slab_41_binary_parts.msh");
    starve("writing", write_volume, "flow.vtu");
    starve("writing", write_volume, "flow.cgns");
    starve("writing", write_surface, "surface.vtu");
    starve("writing", write_surface, "surface.csv");
    starve("saving", save, "flow.h5");
    starve("reading", read_mesh, "flow.cgns");
    kt_flow_destroy(flow);
    flow = walled_flow(moved);
    starve("interpolating", load, "flow.h5");
    kt_flow_destroy(flow);
    kt_mesh_release(moved);
    kt_mesh_release(mesh);
    return done_testing();
}
