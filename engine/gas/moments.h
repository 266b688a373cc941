/* Moments of the particles of a Maxwellian that cross a face in one direction, in closed form.
 * With u the normal particle velocity and psi the collision invariants, moment k is the integral
 * of u^k psi g. Every term of the gas-kinetic flux is one of these or a derivative of one. */
#ifndef KT_GAS_MOMENTS_H
#define KT_GAS_MOMENTS_H

#include "core/special.h"
#include "gas/state.h"

enum { FROM_LEFT = 1, FROM_RIGHT = -1 };

typedef struct {
    lanes normal[DIM], tangential_velocity[DIM], theta;
    lanes m[5];         /* the integrals of u^k g */
    lanes edge;         /* g at u = 0, signed: how m[0] answers a change of normal velocity */
    lanes drift;        /* normal velocity / (2 theta) */
    lanes other_energy; /* per mass, of all motion but the normal one */
    double other_heat_capacity;
} half_maxwellian;

KT_INLINE half_maxwellian half_of(const kt_model *gas, primitive state, const lanes normal[DIM],
                                  double side)
{
    const lanes normal_velocity = dot(state.velocity, normal), theta = state.theta;
    const lanes slowness = 1 / root(2 * theta);
    const error_function tail = error_function_at(-side * normal_velocity * slowness);

    half_maxwellian g = {.theta = theta, .other_heat_capacity = gas->heat_capacity - 0.5};
    EACH_AXIS(i) {
        g.normal[i] = normal[i];
        g.tangential_velocity[i] = state.velocity[i] - normal_velocity * normal[i];
    }
    g.other_energy =
        0.5 * dot(g.tangential_velocity, g.tangential_velocity) + g.other_heat_capacity * theta;
    g.drift = normal_velocity * slowness * slowness;
    g.edge = side * (M_2_SQRTPI / 2) * state.density * slowness * tail.gaussian;
    g.m[0] = state.density * tail.half_erfc;
    g.m[1] = normal_velocity * g.m[0] + theta * g.edge;
    for (int k = 2; k < 5; k++)
        g.m[k] = normal_velocity * g.m[k - 1] + (double)(k - 1) * theta * g.m[k - 2];
    return g;
}

/* Mass, momentum and energy from three consecutive integrals. */
KT_INLINE conserved invariants_from(const half_maxwellian *g, lanes m0, lanes m1, lanes m2)
{
    conserved psi;
    psi.at[MASS] = m0;
    EACH_AXIS(i) psi.at[MOMENTUM + i] = m1 * g->normal[i] + m0 * g->tangential_velocity[i];
    psi.at[ENERGY] = 0.5 * m2 + m0 * g->other_energy;
    return psi;
}

KT_INLINE conserved moment(const half_maxwellian *g, int k)
{
    return invariants_from(g, g->m[k], g->m[k + 1], g->m[k + 2]);
}

KT_INLINE lanes integral_change(const half_maxwellian *g, int k, variation d)
{
    const lanes speed_change = dot(d.velocity, g->normal), by_density = g->m[k] * d.log_density;
    if (k == 0) return by_density + g->edge * (speed_change - g->drift * d.theta);
    if (k == 1) return by_density + g->m[0] * speed_change + 0.5 * g->edge * d.theta;
    return by_density + (double)k * g->m[k - 1] * speed_change +
           0.5 * k * (k - 1) * g->m[k - 2] * d.theta;
}

/* The change of moment k when the Maxwellian's state changes by `d`. */
KT_INLINE conserved moment_change(const half_maxwellian *g, int k, variation d)
{
    conserved change = invariants_from(g, integral_change(g, k, d), integral_change(g, k + 1, d),
                                       integral_change(g, k + 2, d));
    const lanes speed_change = dot(d.velocity, g->normal);
    EACH_AXIS(i) change.at[MOMENTUM + i] += g->m[k] * (d.velocity[i] - speed_change * g->normal[i]);
    change.at[ENERGY] +=
        g->m[k] * (dot(g->tangential_velocity, d.velocity) + g->other_heat_capacity * d.theta);
    return change;
}

/* Moment k of (transport u.grad + ageing d/dt) g, where `rate` is the state's time derivative. */
KT_INLINE conserved free_streaming(const half_maxwellian *g, int k, const gas_point *point,
                                   variation rate, lanes transport, lanes ageing)
{
    const variation normal_slope = along(point->slope, g->normal);
    const lanes spreading = divergence_of(point) - dot(normal_slope.velocity, g->normal);

    /* The mean tangential motion carries and spreads the distribution ... */
    variation carried = along(point->slope, g->tangential_velocity);
    carried.log_density += spreading;
    carried = add_scaled_variation(scaled_variation(transport, carried), ageing, rate);
    conserved sum =
        add_scaled(moment_change(g, k, carried), transport, moment_change(g, k + 1, normal_slope));

    /* ... and the thermal tangential motion acts as a pressure, theta m[k]. */
    lanes push[DIM];
    EACH_AXIS(i) {
        push[i] =
            g->theta * integral_change(g, k, point->slope[i]) + g->m[k] * point->slope[i].theta;
    }
    const lanes normal_push = dot(push, g->normal);
    EACH_AXIS(i) sum.at[MOMENTUM + i] += transport * (push[i] - normal_push * g->normal[i]);
    sum.at[ENERGY] +=
        transport * (dot(push, g->tangential_velocity) + g->theta * g->m[k] * spreading);
    return sum;
}

#endif
