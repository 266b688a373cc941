/* The linear multigrid for the pseudo-time step (V/dt + J) change = residual: sparse matrices of
 * small blocks, in single precision, which is enough because they only steer the iteration and do
 * not enter its fixed point. */
#ifndef KT_SOLVER_IMPLICIT_SYSTEM_H
#define KT_SOLVER_IMPLICIT_SYSTEM_H

#include "cgks/cgks.h"
#include "solver/implicit/agglomeration.h"

enum { KT_NOT_FACTORED = -1, KT_WITHIN_GROUP = -1 };

/* A row's off-diagonal entries: earlier cells of its own part, later ones, then other parts'. */
typedef struct {
    kt_index lower, upper, foreign, end;
} kt_row;

struct kt_level {
    struct kt_system *system;
    kt_level *coarser;
    int depth;

    /* A sweep runs through each part in order, and sees the others as they were before it. */
    kt_index count, part_count, *part_start;
    kt_row *rows;
    kt_index *column;
    kt_index *parent;       /* a cell's place on the coarser level */
    kt_index *coarse_entry; /* by entry: the one that it adds to, or KT_WITHIN_GROUP */
    kt_index halo_end, total_cells;
    kt_halo halo;

    /* Blocks are stored by rows. */
    float *entries, *diagonal;
    float *evenness;      /* by cell: the part of the diagonal boost that it gets */
    float *inverse_pivot; /* of the factorisation (P + L) P^-1 (P + U) */
    int factored_for;     /* a kt_smoother, or KT_NOT_FACTORED */

    float *residual, *change, *next_change; /* a sweep fills the last, and swaps the two */
    bool change_is_zero;                    /* and its array is then not kept */
    bool halo_is_stale;                     /* other ranks' changes have not been fetched */
    kt_cellwise weight;                     /* of the prolongation in progress */
};

typedef struct kt_system {
    kt_pool pool;
    kt_cgks *cgks;
    kt_level levels[KT_MAX_LEVELS];
    double *partials; /* two for each block */

    /* Of the last calls. Their `cfl` and `weight` give way to the two that follow. */
    kt_linearisation linearisation;
    kt_correction correction;
    kt_cellwise cfl, weight;
    int64_t rhs_evaluation; /* the number of the evaluation that the finest level holds */
} kt_system;

/* The entry of row `cell` in column `other`, which must exist. */
static inline kt_index kt_find_entry(const kt_level *level, kt_index cell, kt_index other)
{
    kt_index entry = level->rows[cell].lower;
    while (level->column[entry] != other) entry++;
    return entry;
}

/* The groups that a part's cells form, which are numbered in the order of their first cells. */
static inline kt_range kt_groups_of(const kt_level *level, kt_index part)
{
    const kt_index begin = level->part_start[part], end = level->part_start[part + 1];
    if (begin == end) return (kt_range){0, 0};
    return (kt_range){level->parent[begin],
                      end < level->count ? level->parent[end] : level->coarser->count};
}

/* `system` starts zeroed. Free its pool afterwards, whether or not this succeeds. */
kt_status kt_system_build(kt_system *system, kt_cgks *cgks, kt_error *error);
/* For these three, the high-order level has been evaluated. */
void kt_system_linearise(kt_system *system, const kt_linearisation *linearisation, kt_cellwise cfl);
void kt_system_set_rhs(kt_system *system);
double kt_system_correct(kt_system *system, const kt_correction *correction, kt_cellwise weight);
kt_status kt_level_prolong_cellwise(kt_level *level, kt_cellwise weight, kt_error *error);

/* Tasks for kt_for_blocks over the mesh's blocks, with the system as their context. */
KT_DECLARE_KERNEL(void, kt_clear_entries, (void *, kt_index));
KT_DECLARE_KERNEL(void, kt_linearise_faces, (void *, kt_index));
KT_DECLARE_KERNEL(void, kt_complete_diagonal, (void *, kt_index));
KT_DECLARE_KERNEL(void, kt_load_residual, (void *, kt_index));
KT_DECLARE_KERNEL(void, kt_correct_averages, (void *, kt_index));

/* Tasks over a level's parts, with the level as their context. */
KT_DECLARE_KERNEL(void, kt_restrict_and_factor, (void *, kt_index));
KT_DECLARE_KERNEL(void, kt_factor, (void *, kt_index));
KT_DECLARE_KERNEL(void, kt_sweep_part, (void *, kt_index));
KT_DECLARE_KERNEL(void, kt_restrict_residual, (void *, kt_index));
KT_DECLARE_KERNEL(void, kt_prolong_change, (void *, kt_index));
KT_DECLARE_KERNEL(void, kt_measure_linear_residual, (void *, kt_index));

#endif
