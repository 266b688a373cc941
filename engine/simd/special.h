/* The exponential and the error function on lanes, to about 2 units in the last place. The flux
 * needs erfc(x) and exp(-x^2) together, and the first is the second times a rational function, so
 * the pair costs little more than one exponential. */
#ifndef KT_SIMD_SPECIAL_H
#define KT_SIMD_SPECIAL_H

#include "simd/lanes.h"

/* Reassociation would cancel the shifter below. cmake/arithmetic.cmake turns it off. */
#if defined __FAST_MATH__ || defined __ASSOCIATIVE_MATH__ || __FINITE_MATH_ONLY__
#error "Kinetide needs IEEE arithmetic: put -fno-fast-math after the other options"
#endif

/* Even and odd powers form two chains, which halves the latency of Horner's rule. */
KT_INLINE lanes polynomial_at(lanes x, const double *coefficient, int degree)
{
    const lanes x2 = x * x;
    lanes chain[2] = {splat(coefficient[degree]), splat(coefficient[degree - 1])};
    _Pragma("GCC unroll 16") for (int k = degree - 2; k >= 0; k--) chain[(degree - k) % 2] =
        chain[(degree - k) % 2] * x2 + coefficient[k];
    return chain[degree % 2] + x * chain[1 - degree % 2];
}

/* exp(x) = power (1 + excess), where power is a power of two. */
typedef struct {
    lanes power, excess;
} exponential_parts;

/* For |x| < 700. */
KT_INLINE exponential_parts split_exponential(lanes x)
{
    /* A Chebyshev fit of expm1(r)/r for |r| <= ln(2)/2. */
    static const double series[] = {1.0,
                                    0.5000000000000006,
                                    0.1666666666666667,
                                    0.04166666666657314,
                                    0.008333333333326141,
                                    0.0013888888932488599,
                                    0.00019841269874800493,
                                    2.4801504346997686e-05,
                                    2.7557255425746435e-06,
                                    2.7626357241447223e-07,
                                    2.510520637395701e-08};
    /* Adding this rounds to an integer, and leaves it in the low bits with the exponent's bias. */
    const double shifter = 0x1.8p52 + 1023;
    const double ln2_high = 0x1.62e42fee00000p-1, ln2_low = 0x1.a39ef35793c76p-33;

    const union {
        lanes number;
        lane_bits bits;
    } shifted = {x * M_LOG2E + shifter}, power = {.bits = shifted.bits << 52};
    const lanes exponent = shifted.number - shifter;
    const lanes rest = x - exponent * ln2_high - exponent * ln2_low;
    return (exponential_parts){power.number, rest * polynomial_at(rest, series, 10)};
}

KT_INLINE lanes exponential(exponential_parts e) { return e.power + e.power * e.excess; }
KT_INLINE lanes exponential_minus_one(exponential_parts e)
{
    return (e.power - 1) + e.power * e.excess;
}

typedef struct {
    lanes half_erfc, gaussian; /* erfc(x)/2 and exp(-x^2) */
} error_function;

/* For |x| < 0.8, which a subsonic flow seldom leaves. It takes half the work of the general form.
 */
KT_INLINE error_function central_error_function(lanes x)
{
    /* Taylor's series of exp(-x^2) and erf(x) / 2x in x^2, economised by Chebyshev polynomials. */
    static const double gaussian[] = {1.0,
                                      -0.9999999999999996,
                                      0.49999999999997086,
                                      -0.16666666666581376,
                                      0.041666666653767524,
                                      -0.00833333321813287,
                                      0.0013888882358424172,
                                      -0.0001984102566609182,
                                      2.479547728151038e-05,
                                      -2.745575694015591e-06,
                                      2.6474445704159593e-07,
                                      -1.823041128634822e-08};
    static const double rise[] = {
        0.5641895835477563,     -0.18806319451591813,   0.05641895835473681,
        -0.013433085321616115,  0.0026119888008006692,  -0.00042741626376602293,
        6.0276264629731556e-05, -7.461644474271867e-06, 8.208567399187638e-07,
        -7.914121236685233e-08, 5.540407538907699e-09};
    return (error_function){0.5 - x * polynomial_at(x * x, rise, 10),
                            polynomial_at(x * x, gaussian, 11)};
}

/* |x| is capped at 20, where both are below 1e-173, so that products stay normal numbers. */
KT_INLINE error_function error_function_at(lanes x)
{
    /* A minimax fit of exp(x^2) erfc(x) on [0, 26], with a relative error of 5e-17. */
    static const double numerator[] = {1.0,
                                       2.186719280688447,
                                       2.3660153667318453,
                                       1.6264240840175548,
                                       0.7750537676782608,
                                       0.26442612202891347,
                                       0.06457690842043753,
                                       0.010922192912098616,
                                       0.0011696286752324698,
                                       6.12865059382365e-05};
    static const double denominator[] = {1.0,
                                         3.3150984477839507,
                                         5.1067033920823866,
                                         4.825876134450249,
                                         3.1075604856781593,
                                         1.4299402003818729,
                                         0.4783083298043025,
                                         0.11549614628803813,
                                         0.019413396642886865,
                                         0.0020731128494864684,
                                         0.00010862750345918579};
    if (all(magnitude(x) < 0.8)) return central_error_function(x);
    const lanes size = smaller(splat(20), magnitude(x));
    const lanes gaussian = exponential(split_exponential(-size * size));
    const lanes scaled = polynomial_at(size, numerator, 9) / polynomial_at(size, denominator, 10);
    const lanes tail = 0.5 * gaussian * scaled;
    return (error_function){choose(x < 0, 1 - tail, tail), gaussian};
}

#endif
