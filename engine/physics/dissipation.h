/* What is added to the gas-kinetic flux to damp the jumps between the two sides of a face. The
 * jumps, and so these terms, are of third order. */
#ifndef KT_PHYSICS_DISSIPATION_H
#define KT_PHYSICS_DISSIPATION_H

#include "physics/low_mach.h"

/* At a stagnation point nothing is upwinded, and entropy would grow for ever, so it is also damped
 * at a part of the scaled speed of sound. */
KT_INLINE lanes entropy_damping_speed(const kt_model *gas, lanes scaled_sound)
{
    return gas->scheme.entropy_damping * scaled_sound;
}

/* The flux of a `jump` of velocity that is damped at `speed`. */
KT_INLINE conserved velocity_damping(primitive state, const lanes jump[DIM], lanes speed)
{
    conserved damping = {0};
    EACH_AXIS(i) damping.at[MOMENTUM + i] = state.density * speed * jump[i];
    damping.at[ENERGY] = dot(damping.at + MOMENTUM, state.velocity);
    return damping;
}

KT_INLINE conserved shear_damping(const kt_model *gas, primitive state, const lanes jump[DIM],
                                  const lanes normal[DIM], lanes scaled_sound)
{
    const lanes normal_jump = dot(jump, normal);
    lanes shear[DIM];
    EACH_AXIS(i) shear[i] = jump[i] - normal_jump * normal[i];
    const lanes speed =
        root(dot(state.velocity, state.velocity) + SHEAR_REST * square(scaled_sound));
    return velocity_damping(state, shear, gas->scheme.shear_damping * speed);
}

/* The equilibrium weights the two sides by erfc(-+ u sqrt(lambda)) / 2, which is central at low
 * speed. So entropy and velocity are upwinded at half the normal speed u, times (1 - M) (1 - M^2)
 * with M = z |u| / c, which hands over to the equilibrium as that becomes upwind. This acts along
 * the flow only, and so leaves a boundary layer alone. */
KT_INLINE lanes upwinding_speed(const kt_model *gas, lanes normal_speed, lanes scaled_sound,
                                lanes mach_per_speed)
{
    lanes speed = magnitude(normal_speed);
    if (gas->rounds_upwinding)
        speed *= speed / root(square(speed) + square(UPWINDING_ROUNDING * scaled_sound));
    const lanes mach = smaller(speed * mach_per_speed, splat(1));
    return gas->rules.convective_upwinding * speed * (1 - mach) * (1 - square(mach));
}

/* To be subtracted from the flux. Only the part of the gas that has `collided` needs upwinding, and
 * only the part 1 - z of the normal velocity: more would unsettle a shock. */
KT_INLINE conserved jump_damping(const kt_model *gas, primitive left, primitive right,
                                 primitive centre, const lanes normal[DIM], lanes mach_scale,
                                 lanes collided)
{
    const lanes sound = sound_speed(gas, centre), inverse_sound = 1 / sound;
    const lanes upwinding =
        collided * upwinding_speed(gas, dot(centre.velocity, normal), mach_scale * sound,
                                   mach_scale * inverse_sound);

    lanes jump[DIM];
    EACH_AXIS(i) jump[i] = right.velocity[i] - left.velocity[i];
    const lanes acoustic = mach_scale * dot(jump, normal);
    EACH_AXIS(i) jump[i] -= acoustic * normal[i];
    conserved damping = velocity_damping(centre, jump, upwinding);
    if (gas->scheme.shear_damping != 0)
        damping = sum_of(damping, shear_damping(gas, centre, jump, normal, mach_scale * sound));

    const lanes pressure_jump = pressure_of(right) - pressure_of(left);
    const lanes entropy = (upwinding + entropy_damping_speed(gas, mach_scale * sound)) *
                          (right.density - left.density - pressure_jump * square(inverse_sound));
    damping.at[MASS] += entropy;
    EACH_AXIS(i) damping.at[MOMENTUM + i] += entropy * centre.velocity[i];
    damping.at[ENERGY] += entropy * 0.5 * dot(centre.velocity, centre.velocity);
    if (gas->reference_mach == 0) return damping;

    /* The equilibrium has kept z times its own diffusion. */
    const lanes factor = pressure_diffusion_factor(mach_scale, LEAST_EFFECTIVE_MACH) - mach_scale;
    return sum_of(damping, pressure_diffusion(gas, centre, pressure_jump, factor, inverse_sound));
}

#endif
