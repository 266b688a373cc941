/* A cell's quadratic. */
#ifndef KT_CGKS_POLYNOMIAL_H
#define KT_CGKS_POLYNOMIAL_H

#include "cgks/cgks.h"
#include "layout/batch.h"
#include "simd/symmetric.h"

/* The unknowns are the gradient, then the Hessian in the order of kt_symmetric. */
enum { UNKNOWNS = DIM + SYMMETRIC_SIZE, POLYNOMIAL_SIZE = KT_POLYNOMIAL_RECORD(DIM) };
_Static_assert(1 + UNKNOWNS == KT_POLYNOMIAL_TERMS(DIM), "a value, a gradient and a Hessian");

#define EACH_UNKNOWN(k) for (int(k) = 0; (k) < UNKNOWNS; (k)++)

KT_INLINE int hessian(int i, int j) { return DIM + symmetric_index(i, j); }

/* Of an entry of a triangular matrix, with j <= i. */
KT_INLINE int triangle_index(int i, int j) { return i * (i + 1) / 2 + j; }

typedef union {
    struct {
        conserved centre, term[UNKNOWNS];
    };
    lanes flat[POLYNOMIAL_SIZE];
} polynomial;

KT_INLINE conserved_point polynomial_at_offset(const polynomial *p, const lanes offset[DIM])
{
    conserved_point w;
    EACH_VARIABLE(v) {
        lanes twice_mean[DIM];
        EACH_AXIS(i) {
            lanes slope = p->term[i].at[v];
            EACH_AXIS(j) slope += p->term[hessian(i, j)].at[v] * offset[j];
            w.slope[i].at[v] = slope;
            twice_mean[i] = p->term[i].at[v] + slope;
        }
        w.value.at[v] = p->centre.at[v];
        EACH_AXIS(i) w.value.at[v] += twice_mean[i] * (0.5 * offset[i]);
    }
    return w;
}

KT_INLINE conserved value_at_offset(const polynomial *p, const lanes offset[DIM])
{
    conserved value = p->centre;
    EACH_AXIS(i) {
        value = add_scaled(value, offset[i], p->term[i]);
        value = add_scaled(value, 0.5 * square(offset[i]), p->term[hessian(i, i)]);
        UNROLLED
        for (int j = 0; j < i; j++)
            value = add_scaled(value, offset[i] * offset[j], p->term[hessian(i, j)]);
    }
    return value;
}

/* Adds `weight` times the slope along `axis`. */
KT_INLINE conserved add_slope_at_offset(conserved sum, lanes weight, const polynomial *p, int axis,
                                        const lanes offset[DIM])
{
    sum = add_scaled(sum, weight, p->term[axis]);
    EACH_AXIS(j) sum = add_scaled(sum, weight * offset[j], p->term[hessian(axis, j)]);
    return sum;
}

#endif
