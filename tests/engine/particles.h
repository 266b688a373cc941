/* The gas-kinetic solvers by brute force: the distribution functions of Ji, Shyy and Xu, summed
 * over a cloud of particles. None of the engine's closed forms is used. */
#ifndef KT_TESTS_PARTICLES_H
#define KT_TESTS_PARTICLES_H

#include "core/vector.h"
#include "flux.h"

/* Gauss-Legendre in the normal velocity on either side of 0. Three Hermite points on each tangent
 * and two Laguerre points in the internal energy are exact for the polynomials that occur. */
enum { LEGENDRE = 64, PARTICLES = 2 * LEGENDRE * 3 * 3 * 2 };

typedef struct {
    double weight, normal_velocity;
    double psi[COMPONENTS]; /* 1, velocity, energy */
    double slope[3];        /* of log g in space */
    double transport, rate; /* velocity . slope, and the slope in time */
} particle;

typedef struct {
    kt_vector velocity;
    double pressure;
    particle at[PARTICLES];
} cloud;

/* Node k of the Gauss-Legendre rule on [0, 1]. */
static inline double legendre_node(int k, double *weight)
{
    double x = cos(M_PI * (k + 0.75) / (LEGENDRE + 0.5)), derivative = 0;
    for (int iteration = 0; iteration < 6; iteration++) {
        double value = 1, before = 0;
        for (int n = 1; n <= LEGENDRE; n++) {
            const double next = ((2 * n - 1) * x * value - (n - 1) * before) / n;
            before = value;
            value = next;
        }
        derivative = LEGENDRE * (x * value - before) / (x * x - 1);
        x -= value / derivative;
    }
    *weight = 1 / ((1 - x * x) * derivative * derivative);
    return (1 + x) / 2;
}

static inline void fill_cloud(cloud *g, const flux_problem *problem, const double w[COMPONENTS])
{
    const kt_vector normal = kt_vector_of(problem->normal);
    const kt_vector across = kt_cross(normal, (kt_vector){{0.3, -0.5, 0.8}});
    const kt_vector first = kt_scale(1 / kt_length(across), across);
    const kt_vector second = kt_cross(normal, first),
                    mean = kt_scale(1 / w[0], kt_vector_of(w + 1));
    const double theta = (problem->gamma - 1) * (w[4] / w[0] - kt_dot(mean, mean) / 2);
    const double drift = kt_dot(mean, normal), reach = fabs(drift) + 11 * sqrt(theta);
    const double shape = 1 / (problem->gamma - 1) - 1.5, spread = sqrt(shape + 1);
    g->velocity = mean;
    g->pressure = w[0] * theta;

    particle *p = g->at;
    for (int k = 0; k < 2 * LEGENDRE; k++) {
        double weight;
        const double speed = (k % 2 ? reach : -reach) * legendre_node(k / 2, &weight);
        weight *= reach * w[0] * exp(-pow(speed - drift, 2) / (2 * theta)) / sqrt(2 * M_PI * theta);
        for (int j = 0; j < 18; j++, p++) {
            const int a = j % 3 - 1, b = j / 3 % 3 - 1, c = 2 * (j / 9) - 1;
            kt_vector u = kt_add_scaled(mean, speed - drift, normal);
            u = kt_add_scaled(kt_add_scaled(u, a * sqrt(3 * theta), first), b * sqrt(3 * theta),
                              second);
            const double energy = kt_dot(u, u) / 2 + theta * (shape + 1 + c * spread);
            *p = (particle){.weight = weight * (a ? 1 : 4) * (b ? 1 : 4) * (1 - c / spread) / 72,
                            .normal_velocity = speed,
                            .psi = {1, u.at[0], u.at[1], u.at[2], energy}};
        }
    }
}

static inline void add_moment(double sum[COMPONENTS], const particle *p, double factor)
{
    for (int v = 0; v < COMPONENTS; v++) sum[v] += p->weight * factor * p->psi[v];
}

/* Finds for each particle the combination of psi whose moments are `change`. */
static inline void expand(const cloud *g, const double change[COMPONENTS], double *factors)
{
    double rows[COMPONENTS][COMPONENTS + 1] = {0};
    for (int v = 0; v < COMPONENTS; v++) {
        for (int k = 0; k < PARTICLES; k++) add_moment(rows[v], &g->at[k], g->at[k].psi[v]);
        rows[v][COMPONENTS] = change[v];
    }
    for (int pivot = 0; pivot < COMPONENTS; pivot++) {
        for (int v = 0; v < COMPONENTS; v++) {
            const double ratio = v == pivot ? 0 : rows[v][pivot] / rows[pivot][pivot];
            for (int j = 0; j <= COMPONENTS; j++) rows[v][j] -= ratio * rows[pivot][j];
        }
    }
    for (int k = 0; k < PARTICLES; k++) {
        factors[k] = 0;
        for (int v = 0; v < COMPONENTS; v++)
            factors[k] += rows[v][COMPONENTS] / rows[v][v] * g->at[k].psi[v];
    }
}

/* The slope in time follows from the condition that collisions conserve psi. */
static inline void build_cloud(cloud *g, const flux_problem *problem, const flux_side *side)
{
    double factors[PARTICLES], rate[COMPONENTS] = {0};
    fill_cloud(g, problem, side->value);
    for (int i = 0; i < 3; i++) {
        expand(g, side->slope[i], factors);
        for (int k = 0; k < PARTICLES; k++) {
            g->at[k].slope[i] = factors[k];
            g->at[k].transport += factors[k] * g->at[k].psi[1 + i];
        }
    }
    for (int k = 0; k < PARTICLES; k++) add_moment(rate, &g->at[k], -g->at[k].transport);
    expand(g, rate, factors);
    for (int k = 0; k < PARTICLES; k++) g->at[k].rate = factors[k];
}

static inline bool arrives(const particle *p, int side)
{
    return side == 0 ? p->normal_velocity > 0 : p->normal_velocity < 0;
}

/* Adds `weight` times the moments of both solvers' distributions at time t: those that cross the
 * face to the fluxes, or else those that are there to the states. */
static inline void add_instant(const flux_problem *problem, const cloud g[3], double t,
                               double weight, bool crossing, flux_answers *sum)
{
    const double tau = problem->viscosity / g[2].pressure;
    const double e = exp(-t / problem->numerical_collision_time);
    for (int side = 0; side < 3; side++) {
        for (const particle *p = g[side].at; p < g[side].at + PARTICLES; p++) {
            double smooth = 0, full = 0;
            if (side == 2) {
                smooth = 1 - tau * (p->transport + p->rate) + t * p->rate;
                full = 1 - e + ((t + tau) * e - tau) * p->transport + (t - tau + tau * e) * p->rate;
            } else if (arrives(p, side)) {
                full = e * (1 - (tau + t) * p->transport - tau * p->rate);
            }
            const double share = crossing ? weight * p->normal_velocity : weight;
            add_moment(sum->at[crossing ? SMOOTH_FLUX : SMOOTH_STATE], p, share * smooth);
            add_moment(sum->at[crossing ? FULL_FLUX : FULL_STATE], p, share * full);
        }
    }
}

/* Of the equilibrium's first-order departure, at a Prandtl number of 1. */
static inline double heat_flux_of(const flux_problem *problem, const cloud *g)
{
    const double drift = kt_dot(g->velocity, kt_vector_of(problem->normal));
    double sum = 0;
    for (const particle *p = g->at; p < g->at + PARTICLES; p++) {
        const double thermal_energy = p->psi[4] - kt_dot(kt_vector_of(p->psi + 1), g->velocity) +
                                      kt_dot(g->velocity, g->velocity) / 2;
        sum -= p->weight * (p->normal_velocity - drift) * thermal_energy * (p->transport + p->rate);
    }
    return sum * problem->viscosity / g->pressure;
}

static inline flux_answers solve_by_particles(const flux_problem *problem)
{
    static cloud g[3]; /* left, right, equilibrium */
    flux_answers sum = {0};
    flux_side centre = {0};
    for (int side = 0; side < 2; side++) {
        build_cloud(&g[side], problem, &problem->side[side]);
        for (const particle *p = g[side].at; p < g[side].at + PARTICLES; p++) {
            if (!arrives(p, side)) continue;
            add_moment(sum.at[KFVS_FLUX], p, p->normal_velocity);
            add_moment(centre.value, p, 1);
            for (int i = 0; i < 3; i++) add_moment(centre.slope[i], p, p->slope[i]);
        }
    }
    build_cloud(&g[2], problem, &centre);
    for (int k = 0; k < LEGENDRE; k++) {
        double weight;
        const double t = problem->time_step * legendre_node(k, &weight);
        add_instant(problem, g, t, weight, true, &sum);
    }
    add_instant(problem, g, problem->time_step, 1, false, &sum);
    const double conduction = (1 / problem->prandtl - 1) * heat_flux_of(problem, &g[2]);
    sum.at[SMOOTH_FLUX][4] += conduction;
    sum.at[FULL_FLUX][4] += conduction;
    return sum;
}

#endif
