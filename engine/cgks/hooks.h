/* Where other parts of the engine join the third-order level: a turbulence model, say, or a
 * boundary that holds a mass flow. The level knows none of them by name. */
#ifndef KT_CGKS_HOOKS_H
#define KT_CGKS_HOOKS_H

#include "core/threads.h"

/* Any function may be NULL. All ranks call each one together, outside any parallel region. */
typedef struct kt_hooks {
    void *context;
    /* The flow has new conditions or boundaries, or has been given a new start. */
    kt_status (*on_conditions)(void *context, kt_error *error);
    void (*on_start)(void *context);
    void (*on_load)(void *context);      /* a checkpoint has set the saved fields and scalars */
    void (*on_solution)(void *context);  /* the solution has been set from outside */
    void (*after_update)(void *context); /* a primitive of a steady cycle has changed it */
    /* The stages of an evaluation. The second finds the solution's halo and ghosts filled. */
    void (*before_reconstruction)(void *context);
    void (*before_flux)(void *context);
    void (*after_flux)(void *context);
    void (*destroy)(void *context);
    struct kt_hooks *next;
} kt_hooks;

#define KT_RUN_HOOKS(first, stage)                                                                 \
    do {                                                                                           \
        for (const kt_hooks *hooks_ = (first); hooks_; hooks_ = hooks_->next)                      \
            if (hooks_->stage) hooks_->stage(hooks_->context);                                     \
    } while (0)

/* A volume term S of the equations. Both functions work on the cells of one block. */
typedef struct kt_source {
    void *context;
    /* Adds the integral of S over each cell to the cell's residual. */
    kt_block_task *add_residual;
    /* Subtracts its derivative by the cell's state from the finest matrix's diagonal blocks, which
     * are stored by rows, one for each cell. May be NULL. */
    void (*add_diagonal)(void *context, kt_index block, float *diagonal);
    struct kt_source *next;
} kt_source;

#endif
