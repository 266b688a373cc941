/* Anderson acceleration. A cycle takes x to g, changing it by f = g - x. The next x is
 * g - sum c_j dg_j, where dg_j and df_j are differences between consecutive past cycles and the
 * coefficients minimise |f - sum c_j df_j|. The differences shrink with the residual, so few digits
 * are enough at any level of convergence: single precision for dg, whose rounding the coefficients
 * magnify, and half of that for df and for the gradients' dg. But not in thin cells, where the
 * rounding of a gradient across the cell would swamp that along it. One set of coefficients serves
 * all accelerated fields. */
#ifndef KT_SOLVER_ACCELERATION_ANDERSON_H
#define KT_SOLVER_ACCELERATION_ANDERSON_H

#include "cgks/cgks.h"

enum { KT_MAX_DEPTH = 40, KT_ANDERSON_PARTIALS = 2 * KT_MAX_DEPTH + 8 };

/* The upper half of a float: its range, and 8 bits of its precision. */
typedef uint16_t kt_bfloat;

/* The past of one field. */
typedef struct {
    const kt_cell_field *field;
    double *start;      /* x: in the scratch area for as long as it may stay there, or else in... */
    double *own_start;  /* ...this, which takes no memory until it is written to */
    float *last_change; /* f */
    /* depth + 1 columns each, used in turn. The open one of the results holds the last cycle's g
     * less the x that followed, which the next mix turns into a difference. */
    kt_bfloat *changes;
    float *results;       /* of the measured numbers of each record */
    char *other_results;  /* of the rest: floats in a block with thin cells, else kt_bfloats */
    size_t *other_start;  /* by block: its first byte in a column; then the column's size */
    size_t measured_size; /* of a column */
} kt_field_history;

struct kt_anderson {
    kt_pool pool;
    kt_cgks *cgks;
    int depth;
    bool begun;
    bool is_guest; /* of the scratch area */

    kt_field_history *histories; /* the solution's is first */
    int history_count;
    int open;
    int count; /* of finished columns, which are those before the open one; -1 after a restart */

    double gram[KT_MAX_DEPTH + 1][KT_MAX_DEPTH + 1]; /* by column */
    float coefficient[KT_MAX_DEPTH];                 /* by age */
    /* By block: f.f, then by age f.df and df_newest.df */
    double *partials;
};

/* For the fields that are accelerated now. */
kt_status kt_anderson_build(kt_cgks *cgks, int depth, kt_anderson **anderson, kt_error *error);

static inline int kt_column_of_age(const kt_anderson *anderson, int age)
{
    return (anderson->open + anderson->depth - age) % (anderson->depth + 1);
}

/* Tasks for kt_for_blocks, with the object as their context. */
KT_DECLARE_KERNEL(void, kt_record_cycle, (void *, kt_index));
KT_DECLARE_KERNEL(void, kt_mix_cycles, (void *, kt_index));

#endif
