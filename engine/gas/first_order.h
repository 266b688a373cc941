/* Fluxes between two constant states, for the low-order levels. */
#ifndef KT_GAS_FIRST_ORDER_H
#define KT_GAS_FIRST_ORDER_H

#include "gas/moments.h"

KT_INLINE conserved kfvs_flux(const kt_model *gas, primitive left, primitive right,
                              const lanes normal[DIM])
{
    const half_maxwellian from_left = half_of(gas, left, normal, FROM_LEFT);
    const half_maxwellian from_right = half_of(gas, right, normal, FROM_RIGHT);
    return sum_of(moment(&from_left, 1), moment(&from_right, 1));
}

KT_INLINE lanes fastest_wave(const kt_model *gas, primitive state, const lanes normal[DIM])
{
    return magnitude(dot(state.velocity, normal)) + sound_speed(gas, state);
}

/* (F(left) + F(right) - dissipation) / 2 */
KT_INLINE conserved central_flux(const kt_model *gas, primitive left, primitive right,
                                 const lanes normal[DIM], conserved dissipation)
{
    const conserved both = sum_of(euler_flux(conserved_of(gas, left), left, normal),
                                  euler_flux(conserved_of(gas, right), right, normal));
    return scaled(splat(0.5), difference_of(both, dissipation));
}

KT_INLINE conserved lax_friedrichs_flux(const kt_model *gas, primitive left, primitive right,
                                        const lanes normal[DIM])
{
    const lanes speed = larger(fastest_wave(gas, left, normal), fastest_wave(gas, right, normal));
    const conserved jump = difference_of(conserved_of(gas, right), conserved_of(gas, left));
    return central_flux(gas, left, right, normal, scaled(speed, jump));
}

/* The viscous flux of the jump `d` over `distance`, taken as a gradient along the normal. */
KT_INLINE conserved viscous_flux_of_jump(const kt_model *gas, primitive middle, variation d,
                                         const lanes normal[DIM], lanes distance)
{
    const lanes stretching = (2 - gas->gamma) * dot(d.velocity, normal);
    conserved flux = {0};
    EACH_AXIS(i) flux.at[MOMENTUM + i] = d.velocity[i] + stretching * normal[i];
    flux.at[ENERGY] = dot(flux.at + MOMENTUM, middle.velocity) +
                      gas->gamma * gas->heat_capacity * gas->inverse_prandtl * d.theta;
    return scaled(viscosity_at(gas, middle.theta) / distance, flux);
}

KT_INLINE primitive midpoint(primitive left, primitive right)
{
    primitive middle = {.density = 0.5 * (left.density + right.density),
                        .theta = 0.5 * (left.theta + right.theta)};
    EACH_AXIS(i) middle.velocity[i] = 0.5 * (left.velocity[i] + right.velocity[i]);
    return middle;
}

KT_INLINE conserved two_point_viscous_flux(const kt_model *gas, primitive left, primitive right,
                                           const lanes normal[DIM], lanes distance)
{
    variation jump = {.theta = right.theta - left.theta};
    EACH_AXIS(i) jump.velocity[i] = right.velocity[i] - left.velocity[i];
    return viscous_flux_of_jump(gas, midpoint(left, right), jump, normal, distance);
}

#endif
