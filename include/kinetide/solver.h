/* The primitives that cycles are made of. */
#ifndef KINETIDE_SOLVER_H
#define KINETIDE_SOLVER_H

#include "flow.h"

KT_BEGIN_DECLARATIONS

/* ---- The high-order level -------------------------------------------------------------------- */

/* The residual is evaluated when something needs it and kept until the solution changes, so asking
 * for it, or for forces, between two cycles costs nothing extra and changes no result. */
typedef struct {
    double mass, momentum, energy; /* RMS over cells of net inflow per unit of cell surface */
    double rounding;               /* the level below which those three are rounding noise */
    double density_change;         /* sum |change of density| / sum density, for an explicit step */
    double time_step;
    int64_t fallbacks; /* Gauss points whose reconstructed state was not physical */
} kt_residuals;

KT_API kt_status kt_flow_residuals(kt_flow *flow, kt_residuals *residuals, kt_error *error);

typedef struct {
    double position[3];
    int boundary; /* the nearest */
    double distance;
} kt_place;

/* The first cell that is not physical or, if all are, the one with the largest residual. */
KT_API kt_place kt_flow_worst_place(kt_flow *flow);

/* One explicit step of averages and gradients; KT_AUTO takes the scheme's CFL number. The flux
 * always uses the scheme's, so the steady state does not depend on `cfl`. */
KT_API kt_status kt_flow_step(kt_flow *flow, double cfl, kt_error *error);

/* ---- The low-order level --------------------------------------------------------------------- */

typedef struct kt_low kt_low; /* owned by its flow */
typedef enum { KT_LOW_KFVS, KT_LOW_LAX_FRIEDRICHS, KT_LOW_ROE } kt_low_flux;

/* Copies the averages to the first-order level and sets its forcing term. Every call on one flow
 * gives the same object. */
KT_API kt_status kt_flow_restrict(kt_flow *flow, kt_low_flux flux, kt_low **low, kt_error *error);
/* One backward Euler step with local time steps, by `sweeps` forward-backward point relaxations.
 * Density and pressure stay within the fraction `limit` of their restricted values. */
KT_API kt_status kt_low_smooth(kt_low *low, double cfl, int sweeps, double limit, kt_error *error);
/* Adds `weight` times the level's change since the restriction to the averages. */
KT_API kt_status kt_flow_prolong(kt_flow *flow, kt_low *low, double weight, kt_error *error);

/* ---- Block-implicit levels ------------------------------------------------------------------- */

/* One level of the linear system (V/dt + J) change = residual, where J is the Jacobian of a
 * first-order flux with its viscous and boundary terms. The finest level is the mesh, and each
 * coarser one joins about four cells into one. All are owned by their flow. */
typedef struct kt_level kt_level;

typedef struct {
    kt_low_flux flux;
    double cfl;         /* of the local time steps dt */
    double entropy_fix; /* Roe's wave speeds stay above this fraction of the sound speed */
    double stiffening;  /* the diagonal boost: pivots are raised by this fraction, for stability */
} kt_linearisation;

KT_API kt_linearisation kt_linearisation_default(void);
/* Builds the matrices of all levels about the present solution. They serve until the next call. */
KT_API kt_status kt_flow_linearise(kt_flow *flow, const kt_linearisation *linearisation,
                                   kt_error *error);
/* Gives the finest level the present high-order residual, and a change of zero. */
KT_API kt_status kt_flow_set_rhs(kt_flow *flow, kt_level **finest, kt_error *error);
KT_API kt_status kt_flow_pose(kt_flow *flow, kt_level **finest, kt_error *error); /* the same */

typedef struct {
    int depth; /* 0 for the finest */
    kt_index cells;
    bool coarsest;
} kt_level_info;

typedef enum { KT_SMOOTHER_ILU, KT_SMOOTHER_GAUSS_SEIDEL } kt_smoother;

KT_API kt_level_info kt_level_describe(const kt_level *level);
/* Improves the level's change by forward-backward sweeps. */
KT_API kt_status kt_level_smooth(kt_level *level, kt_smoother smoother, int sweeps,
                                 kt_error *error);
/* Gives the next coarser level what this one's change leaves of its residual, and a change of
 * zero. NULL on the coarsest. */
KT_API kt_level *kt_level_restrict(kt_level *level);
/* Adds `weight` times the next coarser level's change to this one's. */
KT_API kt_status kt_level_prolong(kt_level *level, double weight, kt_error *error);
/* The 2-norm of what the level's change leaves of its residual, relative to the residual's. */
KT_API double kt_level_linear_residual(kt_level *level);
KT_API double kt_level_remainder(kt_level *level); /* the same */

typedef struct {
    double weight;  /* the part of the change that is applied */
    double limit;   /* a cell's density and pressure change by at most about this fraction */
    bool gradients; /* also move the gradients towards their new values, and by the change's */
} kt_correction;

KT_API kt_correction kt_correction_default(void);
/* Applies the finest level's change to the solution whose residual it holds. `largest`, unless
 * NULL, gets the largest relative change of density or pressure that a cell asked for. */
KT_API kt_status kt_flow_correct(kt_flow *flow, const kt_correction *correction, double *largest,
                                 kt_error *error);

/* ---- Snapshots and acceleration -------------------------------------------------------------- */

/* These objects serve one flow, and may be destroyed before or after it. */
typedef struct kt_snapshot kt_snapshot;
typedef struct kt_anderson kt_anderson;

/* A copy of the present solution. */
KT_API kt_status kt_snapshot_create(kt_flow *flow, kt_snapshot **snapshot, kt_error *error);
/* Copies the present solution again, into the same storage. */
KT_API void kt_snapshot_take(kt_snapshot *snapshot);
KT_API void kt_snapshot_restore(const kt_snapshot *snapshot);
KT_API void kt_snapshot_destroy(kt_snapshot *snapshot);

/* Anderson acceleration of any cycle: call kt_anderson_begin before it and kt_anderson_mix after.
 * The solution becomes the combination of the last `depth` + 1 results whose changes cancel best.
 */
KT_API kt_status kt_anderson_create(kt_flow *flow, int depth, kt_anderson **anderson,
                                    kt_error *error);
KT_API void kt_anderson_begin(kt_anderson *anderson);
/* `change`, unless NULL, gets the RMS change that the cycle made. */
KT_API kt_status kt_anderson_mix(kt_anderson *anderson, double *change, kt_error *error);
/* Forgets the past cycles, as is due when the cycle itself has changed much. */
KT_API void kt_anderson_restart(kt_anderson *anderson);
KT_API void kt_anderson_destroy(kt_anderson *anderson);

KT_END_DECLARATIONS
#endif
