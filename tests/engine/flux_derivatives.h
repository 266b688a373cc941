#ifndef TESTS_FLUX_DERIVATIVES_H
#define TESTS_FLUX_DERIVATIVES_H

#include "simd/dispatch.h"

/* The largest errors at one state. */
typedef struct {
    double euler, viscous, roe_square, roe_trace;
} derivative_errors;

/* `numbers` are 8 between 0 and 1. */
KT_DECLARE_KERNEL(derivative_errors, check_derivatives, (const double *numbers));

#endif
