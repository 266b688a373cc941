/* The first-order level as kernels see it. */
#ifndef KT_LOW_LEVEL_H
#define KT_LOW_LEVEL_H

#include "domain/batch.h"
#include "low/low.h"

typedef struct kt_low_cell_lanes {
    conserved restricted, forcing;
    conserved before; /* the state before the step in progress */
    conserved base;   /* the part of a relaxed state that does not depend on the neighbours' */
    lanes inverse_diagonal;
} low_cell;

typedef struct kt_low_link_lanes {
    lanes half_area[DIM]; /* half the outward area vector */
    lanes half_size;      /* its length */
    lanes diffusion;      /* times the diffusivity, this is the viscous part of ... */
    lanes damping;        /* ... half the area times the spectral radius */
} low_link;

#endif
