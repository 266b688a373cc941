/* Agglomeration: ever coarser graphs of a domain's cells, each with a quarter as many or fewer. */
#ifndef KT_SOLVER_IMPLICIT_AGGLOMERATION_H
#define KT_SOLVER_IMPLICIT_AGGLOMERATION_H

#include "layout/domain.h"
#include "solver/implicit/graph.h"

enum { KT_MAX_LEVELS = 24 };

/* Each part of the graph covers the same number of the domain's blocks, in their order. */
typedef struct {
    int depth; /* 0 for the domain's own cells */
    const kt_graph *graph;
    const kt_halo *halo;
    kt_index total; /* of cells, on all ranks */
} kt_agglomerated;

/* Makes a level, and gives room for the place that each of its cells, the halo's too, gets on the
 * next one; or NULL if memory has run out. */
typedef kt_index *kt_level_maker(void *context, const kt_agglomerated *cells);

/* Calls `make` for each level, from the finest on. All ranks call this together. The halos' lists
 * live in `pool`. */
kt_status kt_agglomerate(const kt_domain *domain, kt_pool *pool, kt_level_maker *make,
                         void *context, kt_error *error);

#endif
