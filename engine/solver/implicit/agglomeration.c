#include "solver/implicit/agglomeration.h"

#include "mesh/quadrature.h"
#include "parallel/coarse_halo.h"

/* Sweeps do not carry news from one part to the next, so parts are large. Two are kept for as long
 * as a second thread pays. */
enum { PART_CELLS = 6000, SPLIT_CELLS = 400, COARSEST_CELLS = 40 };

/* The mean number of neighbours, between that of tetrahedra and that of prisms. */
static const double SOLID_NEIGHBOURS = 4.5;

static void merge_parts(kt_graph *graph)
{
    while (graph->part_count > (graph->count >= SPLIT_CELLS ? 2 : 1) &&
           graph->count / graph->part_count < PART_CELLS) {
        graph->part_count /= 2;
        for (ptrdiff_t part = 1; part <= graph->part_count; part++)
            graph->part_start[part] = graph->part_start[2 * part];
    }
}

/* One edge for each face, weighted by its area. */
static bool list_faces(const kt_domain *domain, kt_graph *graph)
{
    const kt_mesh *mesh = domain->mesh;
    if (!kt_graph_allocate(graph, domain->cell_count, mesh->cell_face_start[domain->cell_count],
                           domain->block_count))
        return false;
    memcpy(graph->part_start, mesh->block_start,
           (size_t)(domain->block_count + 1) * sizeof(kt_index));
    graph->halo_end = domain->halo_end;
    kt_index edge = 0;
    for (kt_index cell = 0; cell < domain->cell_count; cell++) {
        for (kt_index side = mesh->cell_face_start[cell]; side < mesh->cell_face_start[cell + 1];
             side++) {
            const kt_index face = mesh->cell_faces[side];
            const kt_index other = kt_domain_link(domain, cell, face).neighbour;
            if (other >= domain->halo_end) continue;
            graph->neighbour[edge] = other;
            graph->weight[edge++] = (float)kt_face_area(mesh, face);
        }
        graph->start[cell + 1] = edge;
    }
    return true;
}

/* Replaces the graph by its contraction. */
static bool contract(kt_graph *graph, const kt_index *group, kt_index halo_end)
{
    kt_graph coarse = {0};
    const bool done = kt_graph_contract(graph, group, halo_end, &coarse);
    kt_pool_free(&graph->pool);
    *graph = coarse;
    return done;
}

/* Ranks take each step together, so a failure on one ends it for all. */
typedef struct {
    const kt_domain *domain;
    kt_pool *pool;
    kt_graph graph;
    kt_halo halo;
    kt_index *group;
} coarsening;

static kt_index total_cells(const coarsening *self)
{
    double count = self->graph.count;
    kt_ranks_sum(self->halo.ranks, &count, 1);
    return (kt_index)count;
}

/* Hexahedra and prisms go from the finest level to the next in eights. That converges as fast as
 * fours, for half the memory of the coarse levels. */
static int pairings_from(const coarsening *self, int depth)
{
    double sizes[2] = {self->graph.count, self->graph.start[self->graph.count]};
    kt_ranks_sum(self->halo.ranks, sizes, 2);
    const bool is_solid =
        self->domain->variant.dimension == 3 && sizes[1] > SOLID_NEIGHBOURS * sizes[0];
    return depth == 0 && is_solid ? 3 : 2;
}

/* No group is formed across ranks. */
static bool join_cells(coarsening *self, int pairings, kt_index *parent)
{
    const kt_index halo_end = self->graph.halo_end;
    for (kt_index cell = 0; cell < halo_end; cell++) parent[cell] = cell;
    for (int pass = 0; pass < pairings; pass++) {
        kt_index end = kt_graph_pair(&self->graph, self->group);
        const bool done = kt_coarsen_halo(&self->halo, self->group, &end, self->pool) &&
                          contract(&self->graph, self->group, end);
        if (!kt_ranks_all(self->halo.ranks, done)) return false;
        for (kt_index cell = 0; cell < halo_end; cell++) parent[cell] = self->group[parent[cell]];
    }
    return true;
}

static bool make_finest_graph(coarsening *self, kt_pool *scratch)
{
    const kt_domain *domain = self->domain;
    if (!KT_ALLOCATE(scratch, self->group, domain->halo_end) || !list_faces(domain, &self->graph))
        return false;
    /* Two cells may share several faces, or a periodic cell one with itself. */
    for (kt_index cell = 0; cell < domain->halo_end; cell++) self->group[cell] = cell;
    return contract(&self->graph, self->group, domain->halo_end);
}

static bool make_levels(coarsening *self, kt_level_maker *make, void *context)
{
    kt_index total = total_cells(self);
    for (int depth = 0; depth < KT_MAX_LEVELS; depth++) {
        merge_parts(&self->graph);
        kt_index *parent =
            make(context, &(kt_agglomerated){depth, &self->graph, &self->halo, total});
        if (!kt_ranks_all(self->halo.ranks, parent) || !parent) return false;
        if (total <= COARSEST_CELLS) break;
        if (!join_cells(self, pairings_from(self, depth), parent)) return false;
        const kt_index finer_total = total;
        total = total_cells(self);
        if (total > finer_total / 2) break; /* the cells hardly touch */
    }
    return true;
}

kt_status kt_agglomerate(const kt_domain *domain, kt_pool *pool, kt_level_maker *make,
                         void *context, kt_error *error)
{
    coarsening self = {domain, pool, .halo = domain->halo};
    kt_pool scratch = {0};
    const bool ready = make_finest_graph(&self, &scratch);
    const bool done =
        kt_ranks_all(self.halo.ranks, ready) && ready && make_levels(&self, make, context);
    kt_pool_free(&self.graph.pool);
    kt_pool_free(&scratch);
    return done ? KT_OK : KT_OUT_OF_MEMORY(error);
}
