/* The gas-kinetic solvers: from the reconstructed states on both sides of a point, the flux
 * averaged over a time step and the state at its end. docs/method.md derives the forms. */
#ifndef KT_PHYSICS_KINETIC_H
#define KT_PHYSICS_KINETIC_H

#include "physics/dissipation.h"
#include "physics/moments.h"
#include "physics/transport.h"

typedef struct {
    conserved_point w;
    primitive state;
    half_range half; /* set by find_half_ranges */
} side;

typedef struct {
    side left, right;
    lanes normal[DIM];
    lanes distance;              /* between the centroids, along the normal */
    lanes finest;                /* the same, but at most a few times the cells' thickness */
    lanes mach_scale;            /* see low_mach.h */
    const lanes *eddy_viscosity; /* NULL in laminar flow */
} interface;

KT_INLINE gas_point point_of_side(const kt_model *gas, const side *from)
{
    gas_point point = {.state = from->state};
    EACH_AXIS(i) point.slope[i] = variation_of(gas, from->state, from->w.slope[i]);
    return point;
}

KT_INLINE void find_half_ranges(interface *face)
{
    face->left.half = half_range_of(face->left.state, face->normal, FROM_LEFT);
    face->right.half = half_range_of(face->right.state, face->normal, FROM_RIGHT);
}

typedef struct {
    conserved flux, state;
} evolution;

/* The paper's g^c: the gas that the particles from both sides make when they collide. */
typedef struct {
    conserved value;
    conserved for_gradients; /* the value that the cells' gradients are taken from; see
                                continuum_fraction */
    gas_point point;
    transport properties;
} equilibrium;

/* Through the half-range moment's derivative, a kink of the pressure gives the equilibrium a slope
 * of the velocity. In a cell that is thinner than the mean free path, the stress of that slope
 * would outweigh the pressure. */
KT_INLINE lanes continuum_fraction(const kt_model *gas, primitive state, lanes distance)
{
    if (gas->viscosity == 0 || gas->rules.rarefied_fade == 0) return splat(1);
    const double scale = gas->gamma / (gas->viscosity * gas->viscosity);
    const lanes reynolds_squared = scale * square(distance) * state.density * pressure_of(state);
    return smaller(splat(1), reynolds_squared);
}

/* Low-Mach scaling: with these moments the equilibrium keeps only that part of its departure from
 * the mean of the two sides. */
KT_INLINE half_range towards_mean(half_range half, lanes mach_scale)
{
    half.moment0 = mach_scale * half.moment0 + 0.5 * (1 - mach_scale);
    half.moment0_by_speed *= mach_scale;
    return half;
}

/* All but the slopes, for which it leaves the moments of each side in `from`. */
KT_INLINE void collide(const kt_model *gas, const interface *face, half_range from[2],
                       equilibrium *centre)
{
    const side *left = &face->left, *right = &face->right;
    from[0] = towards_mean(left->half, face->mach_scale);
    from[1] = towards_mean(right->half, face->mach_scale);
    centre->value = sum_of(crossed_state(left->w.value, left->state, &from[0], face->normal),
                           crossed_state(right->w.value, right->state, &from[1], face->normal));
    centre->point.state = primitive_of(gas, centre->value);
    centre->properties = transport_at(gas, centre->point.state.theta, face->eddy_viscosity);

    const lanes continuum = continuum_fraction(gas, centre->point.state, face->distance);
    const lanes excess = (1 - continuum) * (pressure_of(left->state) * from[0].moment0_by_speed +
                                            pressure_of(right->state) * from[1].moment0_by_speed);
    from[0].moment0_by_speed *= continuum;
    from[1].moment0_by_speed *= continuum;
    centre->for_gradients = centre->value;
    EACH_AXIS(i) centre->for_gradients.at[MOMENTUM + i] -= excess * face->normal[i];
}

/* Across a shock the weights' own slopes do not cancel, so the full solver keeps them. */
KT_INLINE bool has_weighted_slopes(const kt_model *gas)
{
    return gas->rules.weighted_slopes != 0 && gas->scheme.flux == KT_FLUX_SMOOTH;
}

KT_INLINE equilibrium equilibrium_at(const kt_model *gas, const interface *face)
{
    const side *left = &face->left, *right = &face->right;
    half_range from[2];
    equilibrium centre;
    collide(gas, face, from, &centre);
    EACH_AXIS(i) {
        const conserved *on_left = &left->w.slope[i], *on_right = &right->w.slope[i];
        const conserved slope =
            has_weighted_slopes(gas)
                ? add_scaled(scaled(from[0].moment0, *on_left), from[1].moment0, *on_right)
                : sum_of(crossed_change(gas, left->state, &from[0], face->normal, on_left),
                         crossed_change(gas, right->state, &from[1], face->normal, on_right));
        centre.point.slope[i] = variation_of(gas, centre.point.state, slope);
    }
    return centre;
}

/* The BGK model conducts heat as if the Prandtl number were 1; this is what it lacks. */
KT_INLINE lanes prandtl_correction(const kt_model *gas, const equilibrium *centre,
                                   const lanes normal[DIM])
{
    return (gas->inverse_prandtl - 1) * gas->gamma * gas->heat_capacity *
           centre->properties.viscosity * along(centre->point.slope, normal).theta;
}

/* Turbulence adds a Navier-Stokes flux of the equilibrium's slopes. It stays out of the collision
 * time, which is that of the molecules. */
KT_INLINE conserved with_eddy_flux(const kt_model *gas, conserved flux, const equilibrium *centre,
                                   const lanes normal[DIM])
{
    if (!centre->properties.eddy_viscosity) return flux;
    return add_scaled(flux, -*centre->properties.eddy_viscosity,
                      unit_eddy_flux(gas, &centre->point, normal));
}

/* Eq. (6) of the paper, f = g - tau (u.grad g + g_t) + t g_t, in Eqs. (2) and (3). */
KT_INLINE evolution smooth_evolution(const kt_model *gas, const interface *face,
                                     const equilibrium *centre, double time_step)
{
    const primitive state = centre->point.state;
    const variation rate = euler_rate(gas, &centre->point);

    conserved flux = euler_flux(centre->value, state, face->normal);
    flux =
        add_scaled(flux, splat(0.5 * time_step), euler_flux_change(gas, state, rate, face->normal));
    if (gas->viscosity > 0) {
        flux = add_scaled(flux, -centre->properties.viscosity,
                          unit_viscous_flux(gas, &centre->point, face->normal));
        flux.at[ENERGY] -= prandtl_correction(gas, centre, face->normal);
        flux = with_eddy_flux(gas, flux, centre, face->normal);
    }
    return (evolution){
        difference_of(flux, jump_damping(gas, face->left.state, face->right.state, state,
                                         face->normal, face->mach_scale, splat(1))),
        add_scaled(centre->for_gradients, splat(time_step), change_of(gas, state, rate))};
}

KT_INLINE evolution smooth_solver(const kt_model *gas, const interface *face, double time_step)
{
    const equilibrium centre = equilibrium_at(gas, face);
    return smooth_evolution(gas, face, &centre, time_step);
}

/* The weights of free transport in Eq. (5): how much of the initial, discontinuous distribution
 * has not yet collided. */
typedef struct {
    lanes at_end;     /* exp(-t / numerical collision time) at the end of the step */
    lanes mean;       /* its average over the step */
    lanes mean_delay; /* the average of t times it */
} free_transport;

KT_INLINE free_transport free_transport_over(double time_step, lanes numerical_collision_time)
{
    const lanes time = larger(numerical_collision_time, splat(1e-100 * time_step));
    const exponential_parts decay = split_exponential(larger(-time_step / time, splat(-300)));
    const lanes at_end = exponential(decay);
    const lanes mean = time * (-1 / time_step) * exponential_minus_one(decay);
    return (free_transport){at_end, mean, time * (mean - at_end)};
}

KT_INLINE free_transport faded(free_transport weights, lanes fade)
{
    return (free_transport){fade * weights.at_end, fade * weights.mean, fade * weights.mean_delay};
}

KT_INLINE lanes relative_pressure_jump(primitive left, primitive right)
{
    return magnitude(pressure_of(left) - pressure_of(right)) /
           (pressure_of(left) + pressure_of(right));
}

/* The numerical collision time, in time steps. */
KT_INLINE lanes numerical_collision_steps(const kt_model *gas, primitive left, primitive right)
{
    return gas->scheme.collision_base +
           gas->scheme.collision_jump * relative_pressure_jump(left, right);
}

/* Free transport upwinds the flux, so its weight must not depend on the mesh's smallest cell: the
 * physical collision time counts against the time step that this face alone would allow. Where
 * viscosity resolves the cells, in any direction, it would swamp the viscosity, and fades out.
 * Without it the full solver is the smooth one. */
KT_INLINE free_transport free_transport_at(const kt_model *gas, primitive left, primitive right,
                                           primitive centre, lanes distance, lanes finest,
                                           double time_step)
{
    const lanes steps = numerical_collision_steps(gas, left, right);
    if (gas->viscosity == 0) return free_transport_over(time_step, steps * time_step);

    const lanes unit_reynolds = cell_reynolds(gas, centre, splat(1));
    const lanes physical_steps =
        gas->rules.local_collision_time != 0
            ? gas->gamma / (gas->scheme.cfl * unit_reynolds * distance)
            : gas->gamma / (unit_reynolds * sound_speed(gas, centre) * time_step);
    const free_transport weights =
        free_transport_over(time_step, (physical_steps + steps) * time_step);
    if (gas->rules.free_transport_fade == 0) return weights;
    return faded(weights, unresolved_fraction(unit_reynolds * finest));
}

/* Adds one side's free transport: the second or the third line of Eq. (5). */
KT_INLINE void add_free_transport(const kt_model *gas, const side *from, const lanes normal[DIM],
                                  free_transport weights, lanes collision_time, double time_step,
                                  evolution *sum)
{
    const half_maxwellian g = half_of(gas, from->state, normal, from->half);
    const gas_point point = point_of_side(gas, from);
    const departure time_derivative = departure_by(&g, euler_rate(gas, &point));
    const departure streaming = streaming_of(gas, &g, &point);
    const lanes theta = from->state.theta;

    departure mean =
        combine(weights.mean_delay, &time_derivative,
                -theta * (collision_time * weights.mean + weights.mean_delay), &streaming);
    mean.along[0] += weights.mean;
    sum->flux = sum_of(sum->flux, moment_of(&g, 1, &mean, 4));
    const departure last =
        combine(time_step * weights.at_end, &time_derivative,
                -theta * (collision_time + time_step) * weights.at_end, &streaming);
    sum->state = sum_of(sum->state, moment_of(&g, 0, &last, 4));
}

/* Eq. (5) of the paper, the integral solution of the BGK equation, in Eqs. (2) and (3). */
KT_INLINE evolution full_solver(const kt_model *gas, const interface *face,
                                const equilibrium *centre, free_transport weights, double time_step)
{
    const primitive state = centre->point.state;
    const variation rate = euler_rate(gas, &centre->point);
    const lanes pressure = pressure_of(state),
                collision_time = centre->properties.viscosity / pressure;

    conserved flux = scaled(1 - weights.mean, euler_flux(centre->value, state, face->normal));
    flux = add_scaled(flux, 0.5 * time_step - weights.mean_delay,
                      euler_flux_change(gas, state, rate, face->normal));
    flux = add_scaled(
        flux, pressure * weights.mean_delay - centre->properties.viscosity * (1 - weights.mean),
        unit_viscous_flux(gas, &centre->point, face->normal));
    flux.at[ENERGY] -= prandtl_correction(gas, centre, face->normal);
    flux = with_eddy_flux(gas, flux, centre, face->normal);

    evolution sum = {
        difference_of(flux, jump_damping(gas, face->left.state, face->right.state, state,
                                         face->normal, face->mach_scale, 1 - weights.mean)),
        add_scaled(centre->for_gradients, time_step * (1 - weights.at_end),
                   change_of(gas, state, rate))};
    add_free_transport(gas, &face->left, face->normal, weights, collision_time, time_step, &sum);
    add_free_transport(gas, &face->right, face->normal, weights, collision_time, time_step, &sum);
    return sum;
}

/* The flux of the particles that cross from one side without a collision: moment(g, 1). */
KT_INLINE conserved free_flux(const side *from, const lanes normal[DIM])
{
    const half_range *half = &from->half;
    const lanes pressure = pressure_of(from->state), push = pressure * half->moment0;
    const lanes speed = half->speed * half->moment0 + from->state.theta * half->moment0_by_speed;
    conserved flux = scaled(speed, from->w.value);
    EACH_AXIS(i) flux.at[MOMENTUM + i] += push * normal[i];
    flux.at[ENERGY] += 0.5 * (pressure * speed + push * half->speed);
    return flux;
}

/* What both solvers tend to in inviscid flow, as the time step goes to 0. No slope is left in it.
 */
KT_INLINE evolution instant_solver(const kt_model *gas, const interface *face)
{
    const side *left = &face->left, *right = &face->right;
    const half_range from_left = towards_mean(left->half, face->mach_scale),
                     from_right = towards_mean(right->half, face->mach_scale);
    const conserved value =
        sum_of(crossed_state(left->w.value, left->state, &from_left, face->normal),
               crossed_state(right->w.value, right->state, &from_right, face->normal));
    const primitive state = primitive_of(gas, value);
    lanes collided = splat(1);
    conserved flux = {0};
    if (gas->scheme.flux == KT_FLUX_FULL) {
        const lanes steps = numerical_collision_steps(gas, left->state, right->state);
        const lanes kept = face->mach_scale * free_transport_over(1, steps).mean;
        collided = 1 - kept;
        flux = scaled(kept, sum_of(free_flux(left, face->normal), free_flux(right, face->normal)));
    }
    flux = add_scaled(flux, collided, euler_flux(value, state, face->normal));
    return (evolution){difference_of(flux, jump_damping(gas, left->state, right->state, state,
                                                        face->normal, face->mach_scale, collided)),
                       value};
}

#endif
