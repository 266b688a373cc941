/* A folder for a test's files, and a small flow to write into it. */
#ifndef KT_TESTS_SCRATCH_H
#define KT_TESTS_SCRATCH_H

#include "kinetide.h"

#include <dirent.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

static char scratch_folder[] = "/tmp/kinetide-test-XXXXXX";
static char checkout_folder[2048]; /* where prove and ctest start a test */

/* Counts the folder's files, and removes them if asked. */
static inline int scratch_files(bool remove_them)
{
    int count = 0;
    DIR *folder = opendir(scratch_folder);
    for (const struct dirent *entry; folder && (entry = readdir(folder));) {
        if (entry->d_type == DT_DIR || strspn(entry->d_name, ".") == strlen(entry->d_name))
            continue;
        if (remove_them) unlinkat(dirfd(folder), entry->d_name, 0);
        count++;
    }
    if (folder) closedir(folder);
    return count;
}

static inline void leave_scratch(void)
{
    scratch_files(true);
    rmdir(scratch_folder);
}

/* Makes the folder the working directory, until the program ends. */
static inline void enter_scratch(void)
{
    if (!getcwd(checkout_folder, sizeof checkout_folder)) abort();
    if (!mkdtemp(scratch_folder) || chdir(scratch_folder) != 0 || atexit(leave_scratch)) abort();
}

/* A file of tests/data, once the scratch folder is entered. */
static inline kt_status read_sample(const char *name, kt_mesh **mesh, kt_error *error)
{
    char path[4096];
    snprintf(path, sizeof path, "%s/tests/data/%s", checkout_folder, name);
    return kt_mesh_read(path, mesh, error);
}

/* The mesh, of at most four boundaries, inside walls. */
static inline kt_flow *walled_flow(kt_mesh *mesh)
{
    kt_conditions conditions = kt_conditions_default();
    conditions.freestream.mach = 0.3;
    const kt_boundary wall = kt_boundary_default(KT_WALL), walls[] = {wall, wall, wall, wall};
    kt_flow *flow = NULL;
    if (!mesh || kt_flow_create(mesh, &conditions, walls, KT_ISA_BEST, &flow, NULL) != KT_OK)
        abort();
    return flow;
}

#endif
