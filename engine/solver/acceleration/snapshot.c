#include "solver/acceleration/snapshot.h"

#include <stdlib.h>

/* A block whose cells are all alike, as in the start of most flows, keeps one record. Its part of
 * the large array is then never touched, and takes no memory. */
typedef struct {
    const kt_cell_field *field;
    double *records, *common_records;
    bool *is_uniform; /* by block */
} field_copy;

struct kt_snapshot {
    kt_pool pool;
    kt_cgks *cgks;
    int count;
    field_copy copies[];
};

static kt_snapshot *allocate(kt_cgks *cgks)
{
    const kt_domain *domain = cgks->domain;
    size_t count = 0;
    KT_EACH_FIELD(field, &domain->fields, KT_FIELD_ACCELERATED) count++;
    kt_snapshot *made = calloc(1, sizeof *made + count * sizeof(field_copy));
    if (!made) return NULL;
    made->cgks = cgks;
    KT_EACH_FIELD(field, &domain->fields, KT_FIELD_ACCELERATED) {
        field_copy *copy = &made->copies[made->count++];
        copy->field = field;
        KT_ALLOCATE(&made->pool, copy->records, (ptrdiff_t)domain->cell_count * field->width);
        KT_ALLOCATE(&made->pool, copy->common_records,
                    (ptrdiff_t)domain->block_count * field->width);
        KT_ALLOCATE(&made->pool, copy->is_uniform, domain->block_count);
    }
    return made;
}

kt_status kt_snapshot_build(kt_cgks *cgks, kt_snapshot **snapshot, kt_error *error)
{
    *snapshot = allocate(cgks);
    if (!kt_ranks_all(cgks->domain->halo.ranks, *snapshot && !(*snapshot)->pool.failed) ||
        !*snapshot) {
        kt_snapshot_destroy(*snapshot);
        *snapshot = NULL;
        return KT_OUT_OF_MEMORY(error);
    }
    kt_snapshot_take(*snapshot);
    return KT_OK;
}

typedef struct {
    const kt_snapshot *snapshot;
    bool restores;
} copying;

static void take_block(const field_copy *copy, kt_index block, kt_range cells)
{
    const ptrdiff_t width = copy->field->width;
    const size_t bytes = (size_t)width * sizeof(double);
    const double *first = copy->field->records + cells.begin * width;
    copy->is_uniform[block] =
        memcmp(first, first + width, (size_t)(cells.end - cells.begin - 1) * bytes) == 0;
    if (copy->is_uniform[block])
        memcpy(copy->common_records + block * width, first, bytes);
    else
        kt_copy_records(copy->records, copy->field->records, copy->field->width, cells);
}

static void restore_block(const field_copy *copy, kt_index block, kt_range cells)
{
    const ptrdiff_t width = copy->field->width;
    if (!copy->is_uniform[block]) {
        kt_copy_records(copy->field->records, copy->records, copy->field->width, cells);
        return;
    }
    KT_EACH(cell, cells)
        memcpy(copy->field->records + cell * width, copy->common_records + block * width,
               (size_t)width * sizeof(double));
}

static void copy_block(void *context, kt_index block)
{
    const copying *job = context;
    const kt_range cells = job->snapshot->cgks->domain->blocks[block].cells;
    for (int k = 0; k < job->snapshot->count && cells.begin < cells.end; k++)
        (job->restores ? restore_block : take_block)(&job->snapshot->copies[k], block, cells);
}

void kt_snapshot_take(kt_snapshot *snapshot)
{
    kt_for_blocks(snapshot->cgks->domain->block_count, copy_block, &(copying){snapshot, false});
}

void kt_snapshot_restore(const kt_snapshot *snapshot)
{
    kt_for_blocks(snapshot->cgks->domain->block_count, copy_block, &(copying){snapshot, true});
    snapshot->cgks->evaluated = false;
}

void kt_snapshot_destroy(kt_snapshot *snapshot)
{
    if (!snapshot) return;
    kt_pool_free(&snapshot->pool);
    free(snapshot);
}
