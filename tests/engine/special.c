/* The kernels' exponential and error function, against the C library in long double. */
#include "special.h"

#include "tap.h"

#include <float.h>
#include <math.h>

static long double exact(int function, long double x)
{
    switch (function) {
    case EXP: return expl(x);
    case EXPM1: return expm1l(x);
    case HALF_ERFC: return erfcl(x) / 2;
    default: return expl(-x * x);
    }
}

/* The largest relative error in units of epsilon, over sizes spread evenly in the logarithm. */
static double largest_error(kt_variant variant, int function, double largest_size)
{
    uint64_t seed = 1;
    double worst = 0;
    for (int k = 0; k < 40000; k++) {
        const double size = largest_size * exp(-random_between(&seed, 0, k % 3 ? 6 : 60));
        const double x = random_between(&seed, -1, 1) < 0 ? -size : size;
        double values[FUNCTIONS];
        KT_DISPATCH(variant, evaluate_in_lane)(x, k % kt_variant_lanes(variant), values);
        double error = (double)fabsl(values[function] / exact(function, x) - 1) / DBL_EPSILON;
        /* Rounding x * x alone costs that many units. */
        if (function >= HALF_ERFC) error /= fmax(1, x * x / 4);
        if (isnan(error)) return error;
        worst = fmax(worst, error);
    }
    return worst;
}

static void check(kt_variant variant)
{
    static const struct {
        const char *name;
        double range, units;
    } functions[FUNCTIONS] = {
        {"exp", 700, 2}, {"expm1", 700, 4}, {"erfc", 20, 8}, {"exp(-x^2)", 20, 4}};
    const char *isa = kt_isa_name(variant.isa);
    for (int f = 0; f < FUNCTIONS; f++) {
        const double error = largest_error(variant, f, functions[f].range);
        ok(error <= functions[f].units, "%s, %s: %.2f epsilon", functions[f].name, isa, error);
    }

    double zero[FUNCTIONS], high[FUNCTIONS], low[FUNCTIONS];
    KT_DISPATCH(variant, evaluate_in_lane)(0, 0, zero);
    KT_DISPATCH(variant, evaluate_in_lane)(500, 0, high);
    KT_DISPATCH(variant, evaluate_in_lane)(-500, 0, low);
    ok(zero[EXP] == 1 && zero[EXPM1] == 0 && zero[HALF_ERFC] == 0.5 && zero[GAUSSIAN] == 1,
       "%s: exact at 0", isa);
    ok(isnormal(high[HALF_ERFC]) && high[HALF_ERFC] < 1e-170 && isnormal(low[GAUSSIAN]) &&
           low[GAUSSIAN] < 1e-170 && low[HALF_ERFC] == 1,
       "%s: far tails are negligible, yet normal numbers", isa);
}

int main(void)
{
    for (kt_isa isa = KT_ISA_BASELINE; isa <= KT_ISA_AVX512; isa++)
        if (kt_isa_available(isa)) check((kt_variant){2, isa});
    return done_testing();
}
