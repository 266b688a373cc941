/* `lanes` holds one number for each cell or face of a batch, and takes C's arithmetic operators.
 * Comparisons give a `mask`. Only *.simd.c files see this header. */
#ifndef KT_SIMD_LANES_H
#define KT_SIMD_LANES_H

#include "simd/dispatch.h"

#include <math.h>
#include <string.h>

/* Kernels are built from many small functions, and are fast only as one body. */
#ifdef __SANITIZE_ADDRESS__
#define KT_INLINE static inline
#else
#define KT_INLINE static inline __attribute__((always_inline))
#endif

#if defined KT_SCALAR
#define LANES 1
#elif defined __AVX512F__ && KT_WIDTH == 8
#define LANES 8
#define X86(operation) _mm512_##operation##_pd
#elif defined __AVX2__ && KT_WIDTH == 4
#define LANES 4
#define X86(operation) _mm256_##operation##_pd
#elif defined __SSE2__ && KT_WIDTH == 2
#define LANES 2
#define X86(operation) _mm_##operation##_pd
#else
#define LANES KT_WIDTH
#endif

#if defined X86 && LANES == 2
#include <emmintrin.h> /* SSE2 alone is far quicker to parse */
#elif defined X86
#include <immintrin.h>
#endif

enum { DIM = KT_DIMENSION };

/* A small array stays in registers only if the loops over it are unrolled early. */
#define UNROLLED _Pragma("GCC unroll 64")

#define EACH_LANE(lane) for (int(lane) = 0; (lane) < LANES; (lane)++)
#define EACH_AXIS(axis)                                                                            \
    UNROLLED                                                                                       \
    for (int(axis) = 0; (axis) < DIM; (axis)++)

#if LANES == 1
typedef double lanes;
typedef int mask;
typedef uint64_t lane_bits;
#define LANE(x, lane) (*((void)(lane), &(x)))

KT_INLINE lanes choose(mask condition, lanes yes, lanes no) { return condition ? yes : no; }
#else
typedef double lanes __attribute__((vector_size(8 * LANES)));
typedef __typeof__((lanes){0} < 0) mask;
typedef uint64_t lane_bits __attribute__((vector_size(8 * LANES)));
#define LANE(x, lane) ((x)[lane])

KT_INLINE lanes choose(mask condition, lanes yes, lanes no)
{
    return (lanes)((condition & (mask)yes) | (~condition & (mask)no));
}
#endif

KT_INLINE lanes splat(double x) { return x - (lanes){0}; }

KT_INLINE bool all(mask condition)
{
#if defined X86 && LANES < 8
    return X86(movemask)((lanes)condition) == (1 << LANES) - 1;
#else
    int64_t every = -1;
    EACH_LANE(lane) every &= LANE(condition, lane);
    return every != 0;
#endif
}

#ifdef X86
KT_INLINE lanes root(lanes x) { return X86(sqrt)(x); }
KT_INLINE lanes larger(lanes a, lanes b) { return X86(max)(a, b); }
KT_INLINE lanes smaller(lanes a, lanes b) { return X86(min)(a, b); }
#else
KT_INLINE lanes root(lanes x)
{
    EACH_LANE(lane) LANE(x, lane) = sqrt(LANE(x, lane));
    return x;
}
KT_INLINE lanes larger(lanes a, lanes b) { return choose(a > b, a, b); }
KT_INLINE lanes smaller(lanes a, lanes b) { return choose(a < b, a, b); }
#endif

KT_INLINE lanes magnitude(lanes x)
{
#if LANES == 1
    return fabs(x);
#else
    return (lanes)((lane_bits)x << 1 >> 1);
#endif
}

KT_INLINE lanes square(lanes x) { return x * x; }

/* 0 up to `start`, and 1 from twice that. */
KT_INLINE lanes ramp(lanes x, double start)
{
    return smaller(larger(x / start - 1, splat(0)), splat(1));
}

KT_INLINE lanes dot(const lanes a[DIM], const lanes b[DIM])
{
    lanes sum = a[0] * b[0];
    for (int i = 1; i < DIM; i++) sum += a[i] * b[i];
    return sum;
}

KT_INLINE double lane_sum(lanes x)
{
    double sum = 0;
    EACH_LANE(lane) sum += LANE(x, lane);
    return sum;
}

KT_INLINE double lane_minimum(lanes x)
{
    double least = INFINITY;
    EACH_LANE(lane) least = fmin(least, LANE(x, lane));
    return least;
}

#endif
