/* The Jacobian's closed forms, at random states: against the fluxes' changes, and Roe's matrix
 * against its definition, that it has the Euler matrix's eigenvectors and the sizes of its
 * eigenvalues. */
#include "flux_derivatives.h"

#include "tap.h"

static void check(kt_variant variant)
{
    uint64_t seed = 17;
    int wrong[3] = {0};
    for (int k = 0; k < 500; k++) {
        double numbers[8];
        for (int i = 0; i < 8; i++) numbers[i] = random_between(&seed, 0, 1);
        const derivative_errors errors = KT_DISPATCH(variant, check_derivatives)(numbers);
        wrong[0] += !(errors.euler < 1e-12);
        wrong[1] += !(errors.viscous < 1e-12);
        wrong[2] += !(errors.roe_square < 1e-11 && errors.roe_trace < 1e-12);
    }
    const char *const names[] = {"the Euler flux", "the viscous flux", "Roe's matrix"};
    for (int k = 0; k < 3; k++)
        ok(wrong[k] == 0, "%s, %d-D, %s", names[k], variant.dimension, kt_isa_name(variant.isa));
}

int main(void)
{
    for (kt_isa isa = KT_ISA_BASELINE; isa <= KT_ISA_AVX512; isa++)
        for (int dimension = 2; dimension <= 3 && kt_isa_available(isa); dimension++)
            check((kt_variant){dimension, isa});
    return done_testing();
}
