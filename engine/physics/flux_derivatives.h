/* The derivatives of the first-order fluxes by the conserved variables. Each is a sum of a few
 * outer products, which costs a third of applying the flux to every unit vector. */
#ifndef KT_PHYSICS_FLUX_DERIVATIVES_H
#define KT_PHYSICS_FLUX_DERIVATIVES_H

#include "physics/first_order.h"

typedef struct {
    conserved column[VARIABLES];
} jacobian;

KT_INLINE conserved unit_change(int v)
{
    conserved change = {0};
    change.at[v] = splat(1);
    return change;
}

/* Adds `column` times the row `gradient`, of which only the columns from `first` to `last` count.
 */
KT_INLINE void add_outer(jacobian *matrix, conserved column, conserved gradient, int first,
                         int last)
{
    UNROLLED
    for (int v = first; v <= last; v++)
        matrix->column[v] = add_scaled(matrix->column[v], gradient.at[v], column);
}

/* The derivatives by the conserved variables: of the pressure, and of the normal velocity times
 * the density. */
KT_INLINE conserved pressure_gradient(const kt_model *gas, primitive state)
{
    conserved gradient = {.at[MASS] = 0.5 * (gas->gamma - 1) * dot(state.velocity, state.velocity),
                          .at[ENERGY] = splat(gas->gamma - 1)};
    EACH_AXIS(i) gradient.at[MOMENTUM + i] = (1 - gas->gamma) * state.velocity[i];
    return gradient;
}

KT_INLINE conserved push_gradient(primitive state, const lanes normal[DIM])
{
    conserved gradient = {.at[MASS] = -dot(state.velocity, normal)};
    EACH_AXIS(i) gradient.at[MOMENTUM + i] = normal[i];
    return gradient;
}

/* The flux of a unit pressure, and also the change that a unit push makes. */
KT_INLINE conserved normal_mode(primitive state, const lanes normal[DIM])
{
    conserved mode = {.at[ENERGY] = dot(state.velocity, normal)};
    EACH_AXIS(i) mode.at[MOMENTUM + i] = normal[i];
    return mode;
}

/* |A|: all of a jump at the speed of shear, then what sound and entropy add. Sound is scaled as in
 * the flux. */
KT_INLINE void fill_roe_matrix(const kt_model *gas, const roe_waves *roe, const lanes normal[DIM],
                               jacobian *matrix)
{
    const primitive state = roe->state;
    const lanes inverse_sound = 1 / roe->sound;
    const lanes mean = 0.5 * (roe->forward + roe->backward) - roe->shear,
                skew = 0.5 * (roe->forward - roe->backward) * inverse_sound;
    const lanes diffusion = pressure_diffusion_factor(roe->mach_scale, JACOBIAN_EFFECTIVE_MACH);
    const conserved compression = compression_mode(gas, state), push = normal_mode(state, normal);
    conserved entropy = compression;
    entropy.at[ENERGY] = 0.5 * dot(state.velocity, state.velocity);
    entropy = scaled(roe->entropy - roe->shear, entropy);

    const conserved by_pressure =
        add_scaled(scaled(square(inverse_sound),
                          difference_of(scaled(diffusion * mean, compression), entropy)),
                   skew, push);
    const conserved by_push = add_scaled(scaled(skew, compression), roe->mach_scale * mean, push);
    const conserved pressure = pressure_gradient(gas, state);
    EACH_VARIABLE(v) {
        matrix->column[v] = scaled(pressure.at[v], by_pressure);
        matrix->column[v].at[v] += roe->shear;
    }
    add_outer(matrix, by_push, push_gradient(state, normal), MASS, ENERGY - 1);
    matrix->column[MASS] = sum_of(matrix->column[MASS], entropy);
}

/* Adds `factor` times the derivative of the Euler flux. */
KT_INLINE void add_euler_matrix(const kt_model *gas, primitive state, const lanes normal[DIM],
                                lanes factor, jacobian *matrix)
{
    add_outer(matrix, scaled(factor, normal_mode(state, normal)), pressure_gradient(gas, state),
              MASS, ENERGY);
    add_outer(matrix, scaled(factor, compression_mode(gas, state)), push_gradient(state, normal),
              MASS, ENERGY - 1);
    EACH_VARIABLE(v) matrix->column[v].at[v] += factor * dot(state.velocity, normal);
}

/* Adds `factor` times that of viscous_flux_of_jump, over a unit distance. */
KT_INLINE void add_viscous_matrix(const kt_model *gas, transport properties, primitive middle,
                                  primitive state, const lanes normal[DIM], lanes factor,
                                  jacobian *matrix)
{
    const lanes eddy = properties.eddy_viscosity ? *properties.eddy_viscosity : splat(0),
                scale = factor / state.density;
    const lanes shear = scale * (properties.viscosity + eddy);
    const lanes stretching = scale * ((2 - gas->gamma) * properties.viscosity + 1. / 3 * eddy);
    const lanes conduction =
        scale * gas->gamma * gas->heat_capacity *
        (gas->inverse_prandtl * properties.viscosity + 1 / TURBULENT_PRANDTL * eddy);
    conserved warming = pressure_gradient(gas, state);
    warming.at[MASS] -= state.theta;
    EACH_VARIABLE(v) matrix->column[v].at[ENERGY] += conduction * warming.at[v];
    EACH_AXIS(j) {
        conserved stress = scaled(stretching * normal[j], normal_mode(middle, normal));
        stress.at[MOMENTUM + j] += shear;
        stress.at[ENERGY] += shear * middle.velocity[j];
        for (int v = MOMENTUM; v <= ENERGY; v++) {
            matrix->column[MOMENTUM + j].at[v] += stress.at[v];
            matrix->column[MASS].at[v] -= state.velocity[j] * stress.at[v];
        }
    }
}

#endif
