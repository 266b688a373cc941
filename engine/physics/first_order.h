/* Fluxes between two constant states, for the low-order levels. */
#ifndef KT_PHYSICS_FIRST_ORDER_H
#define KT_PHYSICS_FIRST_ORDER_H

#include "physics/dissipation.h"
#include "physics/moments.h"
#include "physics/transport.h"

/* Kinetic flux vector splitting: the particles of each side that cross, with no collisions. */
KT_INLINE conserved kfvs_flux(const kt_model *gas, primitive left, primitive right,
                              const lanes normal[DIM])
{
    const half_maxwellian from_left =
        half_of(gas, left, normal, half_range_of(left, normal, FROM_LEFT));
    const half_maxwellian from_right =
        half_of(gas, right, normal, half_range_of(right, normal, FROM_RIGHT));
    return sum_of(moment(&from_left, 1), moment(&from_right, 1));
}

/* What a first-order flux must lose, for a `jump` of pressure, to diffuse it at least as fast as
 * the third-order one. With less, its corrections would overshoot. */
KT_INLINE conserved excess_pressure_diffusion(const kt_model *gas, primitive state, lanes jump)
{
    return pressure_diffusion(gas, state, jump, splat(kt_acoustic_stiffness(gas) - 1),
                              1 / sound_speed(gas, state));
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

/* Roe's average state, and the speeds at which its waves damp a jump. */
typedef struct {
    primitive state;
    lanes sound, mach_scale, forward, backward, shear, entropy;
} roe_waves;

/* A wave that stands still is damped by the high-order flux all the same. A Jacobian that damps it
 * much less overshoots and one that damps it much more crawls, so each speed has that as its floor:
 * `floor` times the scaled sound speed, and the scheme's own damping of entropy and shear. */
KT_INLINE roe_waves roe_waves_of(const kt_model *gas, primitive left, primitive right,
                                 const lanes normal[DIM], lanes floor, lanes mach_scale)
{
    const lanes left_weight = 1 / (1 + root(right.density / left.density));
    roe_waves roe = {.state.density = splat(1), .mach_scale = mach_scale};
    lanes jump[DIM];
    EACH_AXIS(i) {
        jump[i] = left.velocity[i] - right.velocity[i];
        roe.state.velocity[i] = right.velocity[i] + left_weight * jump[i];
    }
    roe.state.theta =
        right.theta + left_weight * (left.theta - right.theta) +
        0.5 * (1 - 1 / gas->gamma) * left_weight * (1 - left_weight) * dot(jump, jump);
    roe.sound = sound_speed(gas, roe.state);

    const lanes speed = dot(roe.state.velocity, normal);
    const lanes least = square(floor * mach_scale * roe.sound);
    /* In the shortest waves the high-order jump is 2/3 of that of the averages. */
    const double shear = 4.0 / 3 * gas->scheme.shear_damping;
    const lanes entropy = 4.0 / 3 * entropy_damping_speed(gas, mach_scale * roe.sound);
    roe.forward = root(square(speed + roe.sound) + least);
    roe.backward = root(square(speed - roe.sound) + least);
    roe.shear =
        root(square(speed) + least + shear * shear * dot(roe.state.velocity, roe.state.velocity));
    roe.entropy = root(square(speed) + least + square(entropy));
    return roe;
}

#endif
