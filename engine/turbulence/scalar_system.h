/* A linear multigrid for one scalar, on the cells and the sparsity of the block-implicit levels.
 * A row reads  excess x + sum over entries of coupling (x - x_neighbour) = residual,  where no
 * coefficient is negative. In that form single precision keeps the small excess of a thin cell,
 * whose couplings are a million times larger. */
#ifndef KT_TURBULENCE_SCALAR_SYSTEM_H
#define KT_TURBULENCE_SCALAR_SYSTEM_H

#include "solver/implicit/system.h"

typedef struct kt_scalar_level {
    const kt_level *shape;
    struct kt_scalar_level *coarser;
    float *coupling, *excess;
    float *inverse_pivot; /* of the factorisation (P + L) P^-1 (P + U) */
    float *residual, *change, *work;
} kt_scalar_level;

typedef struct {
    kt_scalar_level levels[KT_MAX_LEVELS];
} kt_scalar_system;

/* Reports a failure through the pool. */
void kt_scalar_system_build(kt_scalar_system *system, const kt_level *finest, kt_pool *pool);
/* From the finest level's matrix and residual to its change. */
void kt_scalar_system_solve(kt_scalar_system *system, int cycles);

#endif
