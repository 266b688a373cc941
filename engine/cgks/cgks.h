/* The third-order level, the compact gas-kinetic scheme (CGKS): averages and averaged gradients,
 * and their residual. */
#ifndef KT_CGKS_CGKS_H
#define KT_CGKS_CGKS_H

#include "boundary/physics.h"
#include "cgks/hooks.h"
#include "core/scratch.h"
#include "layout/cellwise.h"

/* The columns of a block's partial results. */
enum {
    KT_FLUX_SCALE_SQUARED,
    KT_FALLBACKS,
    KT_MASS_SQUARED,
    KT_MOMENTUM_SQUARED,
    KT_ENERGY_SQUARED,
    KT_DENSITY_RATE,
    KT_DENSITY,
    KT_CGKS_SUMS,
    KT_LEAST_TIME = KT_CGKS_SUMS, /* 0 if a cell is not physical */
    KT_CGKS_PARTIALS = 16         /* whole cache lines */
};

/* What a turbulence model and the flow's equations give each other. All is NULL in laminar flow. */
typedef struct {
    const double *cell_eddy_viscosity; /* by cell; it limits the explicit time step */
    const double *face_eddy_viscosity; /* [face batch][lane], aligned; filled before the flux */
    double *face_mass_flow;            /* the same; the flux fills it, from left to right */
} kt_closure;

/* Of a batch's stencil; see stencil.h. */
typedef struct {
    void *numbers;
    bool is_single; /* they are floats */
} kt_stencil_place;

typedef struct {
    kt_pool pool;
    kt_domain *domain;
    const kt_physics *physics;
    int variables, record_size;

    /* For cells and ghosts: the averages, then their averaged slope along each axis. */
    double *solution; /* the records of the field "solution" */
    /* Records of the same size. A cell has its net inflow, then its new slopes. A ghost has the
     * flux out through its face, then the state times the normal, both integrated over the face. */
    double *evaluation;
    /* By ghost, counted from the first, on no-slip walls: the part of that flux of momentum which
     * runs along the face, but is the pressure's. */
    kt_vector *tangential_push;
    /* Holds the polynomials during an evaluation. Only probes read them later, so it serves other
     * stages meanwhile. It has room for at least a solution, and for a state in each cell and
     * ghost. */
    kt_scratch scratch;

    double *gradient_blend; /* by cell: the part of the new gradient that is the quadratic's own */
    double *cornering; /* by cell: from 0 to 1, how sharply its thin layer or its mesh line turns */
    double *gradient_compression; /* the product that divides the new gradient, with non-linear
                                     weights */
    kt_stencil_place *stencils;   /* by cell batch, and one more for the end */
    double *partials;
    double least_width; /* of the cells on all ranks; known from the first evaluation on */

    kt_closure closure;
    kt_source *sources;
    /* Solution records, for cells and the halo: the part of the sources, per volume, that acts on
     * the gas during the flux's time step. NULL if there is none. */
    double *source_rate;
    kt_hooks *hooks;

    bool evaluated; /* the evaluation and the residuals belong to the solution */
    kt_residuals residuals;
    int64_t evaluations;
} kt_cgks;

/* `cgks` starts zeroed. Free it afterwards, whether or not this succeeds. */
kt_status kt_cgks_build(kt_cgks *cgks, kt_domain *domain, const kt_physics *physics,
                        kt_error *error);
void kt_cgks_free(kt_cgks *cgks);

/* The caller owns these, and they serve from now on, in the order in which they were added. */
void kt_cgks_add_source(kt_cgks *cgks, kt_source *source);
void kt_cgks_remove_source(kt_cgks *cgks, const kt_source *source);
void kt_cgks_add_hooks(kt_cgks *cgks, kt_hooks *hooks);
void kt_cgks_remove_hooks(kt_cgks *cgks, const kt_hooks *hooks);

/* After a change of anything that the stencils depend on. */
void kt_cgks_refit(kt_cgks *cgks);
/* Does nothing if the solution has not changed. False if it is not physical. */
bool kt_cgks_evaluate(kt_cgks *cgks);
/* Advances an evaluated solution by one forward Euler step of Eq. (4). */
void kt_cgks_step(kt_cgks *cgks, kt_cellwise cfl);
/* Makes an evaluated solution's polynomials again, if the scratch area has served another stage. */
void kt_cgks_recall_polynomials(kt_cgks *cgks);
/* After that: the conserved variables of a cell's polynomial, at `offset` from its centroid. */
void kt_cgks_value_at(const kt_cgks *cgks, kt_index cell, kt_vector offset, double *value);

static inline double *kt_cgks_record(const kt_cgks *cgks, double *array, kt_index index)
{
    return array + (ptrdiff_t)index * cgks->record_size;
}

static inline double *kt_polynomials(const kt_cgks *cgks)
{
    return kt_scratch_of(&cgks->scratch, KT_SCRATCH_POLYNOMIALS);
}

/* Of the shock scheme, which compresses the new gradients at jumps. */
static inline bool kt_compresses_gradients(const kt_model *gas)
{
    return gas->scheme.reconstruction == KT_WEIGHTS_WENO && gas->rules.gradient_compression != 0;
}

KT_DECLARE_KERNEL(kt_status, kt_build_stencils, (kt_cgks *, kt_error *));
KT_DECLARE_KERNEL(void, kt_fit_stencils, (void *, kt_index));
/* Tasks for kt_for_blocks, with the level as their context, in the order in which they run. */
KT_DECLARE_KERNEL(void, kt_reconstruct, (void *, kt_index));
KT_DECLARE_KERNEL(void, kt_integrate_fluxes, (void *, kt_index));
KT_DECLARE_KERNEL(void, kt_finish_evaluation, (void *, kt_index));

#endif
