#include "flux_derivatives.h"

#include "physics/flux_derivatives.h"

static double worse(double error, lanes difference)
{
    const double size = fabs(LANE(difference, 0));
    return isnan(error) || error > size ? error : size;
}

static double distance(double error, conserved a, conserved b)
{
    EACH_VARIABLE(v) error = worse(error, a.at[v] - b.at[v]);
    return error;
}

static conserved applied(const jacobian *matrix, conserved vector)
{
    conserved sum = {0};
    EACH_VARIABLE(v) sum = add_scaled(sum, vector.at[v], matrix->column[v]);
    return sum;
}

derivative_errors KT_VARIANT(check_derivatives)(const double *numbers)
{
    const kt_model gas = {.gamma = 1.4, .heat_capacity = 2.5, .inverse_prandtl = 1 / 0.72};
    primitive state = {.density = splat(0.5 + numbers[0]), .theta = splat(0.5 + numbers[1])};
    lanes normal[DIM];
    EACH_AXIS(i) {
        state.velocity[i] = splat(4 * numbers[2 + i] - 2);
        normal[i] = splat(numbers[5 + i] - 0.5);
    }
    const lanes length = root(dot(normal, normal)), eddy_viscosity = splat(0.7);
    EACH_AXIS(i) normal[i] /= length;
    primitive middle = state;
    middle.velocity[0] += 0.3;
    const transport properties = {splat(0.4), &eddy_viscosity};

    jacobian euler = {0}, viscous = {0}, upwind;
    add_euler_matrix(&gas, state, normal, splat(1), &euler);
    add_viscous_matrix(&gas, properties, middle, state, normal, splat(1), &viscous);
    const roe_waves roe = roe_waves_of(&gas, state, state, normal, splat(0), splat(1));
    fill_roe_matrix(&gas, &roe, normal, &upwind);

    derivative_errors errors = {0};
    const lanes speed = dot(state.velocity, normal), sound = sound_speed(&gas, state);
    lanes trace = DIM * magnitude(speed) + magnitude(speed + sound) + magnitude(speed - sound);
    EACH_VARIABLE(v) {
        const variation d = variation_of(&gas, state, unit_change(v));
        errors.euler =
            distance(errors.euler, euler.column[v], euler_flux_change(&gas, state, d, normal));
        errors.viscous =
            distance(errors.viscous, viscous.column[v],
                     viscous_flux_of_jump(&gas, properties, middle, d, normal, splat(1)));
        errors.roe_square = distance(errors.roe_square, applied(&upwind, upwind.column[v]),
                                     applied(&euler, euler.column[v]));
        trace -= upwind.column[v].at[v];
    }
    errors.roe_trace = worse(0, trace);
    return errors;
}
