/* Cutting the cells into blocks, and ordering each. */
#include "core/status.h"
#include "mesh/bisect.h"
#include "mesh/stages.h"

typedef struct {
    const kt_sides *sides;
    kt_vector *middle;
    kt_index *members; /* the cells, block by block */
    kt_index *waiting; /* a cell's block until it is placed, then -1 */
} ordering;

static kt_index corner_cell(const ordering *self, kt_index start, kt_index end)
{
    const kt_vector diagonal = {{1, 1, 1}};
    kt_index corner = self->members[start];
    for (kt_index i = start; i < end; i++) {
        const kt_index cell = self->members[i];
        if (kt_dot(self->middle[cell], diagonal) < kt_dot(self->middle[corner], diagonal))
            corner = cell;
    }
    return corner;
}

static void order_block(ordering *self, kt_mesh *mesh, kt_index block)
{
    const kt_sides *sides = self->sides;
    const kt_index start = mesh->block_start[block], end = mesh->block_start[block + 1];
    kt_index *queue = mesh->input_index, tail = start, unseen = start;
    for (kt_index head = start; head < end; head++) {
        if (head == tail) { /* a block may be in several pieces */
            while (self->waiting[self->members[unseen]] != block) unseen++;
            queue[tail] = head == start ? corner_cell(self, start, end) : self->members[unseen];
            self->waiting[queue[tail++]] = -1;
        }
        const kt_index cell = queue[head];
        mesh->cell_of_input[cell] = head;
        for (kt_index side = sides->first_side[cell]; side < sides->first_side[cell + 1]; side++) {
            if (sides->opposite[side] < 0) continue;
            const kt_index neighbour = sides->cell[sides->opposite[side]];
            if (self->waiting[neighbour] != block) continue;
            self->waiting[neighbour] = -1;
            queue[tail++] = neighbour;
        }
    }
}

static bool order_cells(const kt_builder *builder, ordering *self, kt_mesh *mesh, kt_pool *pool)
{
    const kt_index cells = mesh->cell_count, blocks = kt_part_count(cells, KT_BLOCK_CELLS);
    mesh->block_count = blocks;
    KT_ALLOCATE(&mesh->pool, mesh->block_start, blocks + 1);
    KT_ALLOCATE(&mesh->pool, mesh->input_index, cells);
    KT_ALLOCATE(&mesh->pool, mesh->cell_of_input, cells);
    KT_ALLOCATE(pool, self->middle, cells);
    KT_ALLOCATE(pool, self->members, cells);
    KT_ALLOCATE(pool, self->waiting, cells);
    if (pool->failed || mesh->pool.failed) return false;
    for (kt_index c = 0; c < cells; c++)
        self->middle[c] = kt_cell_middle(builder->nodes.at, kt_draft_cell(builder, (size_t)c));
    if (!kt_bisect(self->middle, cells, blocks, self->members)) return false;
    for (kt_index block = 0; block < blocks; block++) {
        mesh->block_start[block + 1] = kt_part_start(cells, blocks, block + 1);
        for (kt_index i = mesh->block_start[block]; i < mesh->block_start[block + 1]; i++)
            self->waiting[self->members[i]] = block;
    }
    for (kt_index block = 0; block < blocks; block++) order_block(self, mesh, block);
    return true;
}

kt_status kt_order_cells(const kt_builder *builder, const kt_sides *sides, kt_mesh *mesh,
                         kt_error *error)
{
    kt_pool pool = {0};
    const bool done = order_cells(builder, &(ordering){.sides = sides}, mesh, &pool);
    kt_pool_free(&pool);
    return done ? KT_OK : KT_OUT_OF_MEMORY(error);
}
