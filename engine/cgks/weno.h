/* Non-linear weights: near a shock, the quadratic gives way to a limited linear function. */
#ifndef KT_CGKS_WENO_H
#define KT_CGKS_WENO_H

#include "cgks/cell_frame.h"
#include "cgks/shock_sensor.h"
#include "cgks/thinness.h"

/* The variables that the weights work on. The components of a vector share one weight, so that the
 * result does not depend on the axes. Conservative variables leave the last place empty. */
enum { FIRST_SCALAR, VECTOR, SECOND_SCALAR = VECTOR + DIM, THIRD_SCALAR, WAVES };

typedef struct {
    lanes at[WAVES];
} waves;

/* The waves that travel along `direction`: sound in the two scalars, shear, and entropy. */
typedef struct {
    lanes velocity[DIM], direction[DIM];
    lanes kinetic_energy, sound, inverse_sound;
} wave_basis;

KT_INLINE lanes pressure_change(const kt_model *gas, const wave_basis *basis, conserved change)
{
    return (gas->gamma - 1) * (change.at[ENERGY] - dot(basis->velocity, change.at + MOMENTUM) +
                               basis->kinetic_energy * change.at[MASS]);
}

/* The direction is that of the pressure gradient. It shrinks to nothing with the gradient, and the
 * transformation stays invertible. */
KT_INLINE wave_basis wave_basis_of(const kt_model *gas, primitive state, const polynomial *p,
                                   const moment_lanes *moment)
{
    wave_basis basis = {.kinetic_energy = 0.5 * dot(state.velocity, state.velocity),
                        .sound = sound_speed(gas, state)};
    basis.inverse_sound = 1 / basis.sound;
    EACH_AXIS(i) basis.velocity[i] = state.velocity[i];
    EACH_AXIS(i) basis.direction[i] = pressure_change(gas, &basis, p->term[i]);
    lanes across[SYMMETRIC_SIZE];
    if (across_thin_cells(moment, moment_at_aspect(moment, WAVE_ASPECT), across))
        remove_across(across, basis.direction);
    const lanes inverse_broad = 1 / broad_moment(moment);
    const lanes needle = smaller(trace_of(moment) * inverse_broad, splat(NEEDLE_FAINTNESS));
    const lanes faint =
        FAINT_PRESSURE_RISE / 12 * needle * square(pressure_of(state)) * inverse_broad;
    const lanes scale = 1 / root(dot(basis.direction, basis.direction) + faint);
    EACH_AXIS(i) basis.direction[i] *= scale;
    return basis;
}

/* All waves have the units of density. */
KT_INLINE waves waves_of(const kt_model *gas, const wave_basis *basis, conserved change)
{
    const lanes compression = pressure_change(gas, basis, change) * square(basis->inverse_sound);
    waves w;
    EACH_AXIS(i) {
        w.at[VECTOR + i] =
            (change.at[MOMENTUM + i] - basis->velocity[i] * change.at[MASS]) * basis->inverse_sound;
    }
    const lanes push = dot(w.at + VECTOR, basis->direction);
    EACH_AXIS(i) w.at[VECTOR + i] -= push * basis->direction[i];
    w.at[FIRST_SCALAR] = compression + push;
    w.at[SECOND_SCALAR] = compression - push;
    w.at[THIRD_SCALAR] = change.at[MASS] - compression;
    return w;
}

KT_INLINE conserved change_of_waves(const kt_model *gas, const wave_basis *basis, waves w)
{
    const lanes compression = 0.5 * (w.at[FIRST_SCALAR] + w.at[SECOND_SCALAR]);
    const lanes push = 0.5 * (w.at[FIRST_SCALAR] - w.at[SECOND_SCALAR]);
    conserved change;
    change.at[MASS] = w.at[THIRD_SCALAR] + compression;
    EACH_AXIS(i) {
        change.at[MOMENTUM + i] = basis->sound * (w.at[VECTOR + i] + push * basis->direction[i]) +
                                  basis->velocity[i] * change.at[MASS];
    }
    change.at[ENERGY] = gas->heat_capacity * square(basis->sound) * compression +
                        dot(basis->velocity, change.at + MOMENTUM) -
                        basis->kinetic_energy * change.at[MASS];
    return change;
}

KT_INLINE waves as_waves(conserved change)
{
    waves w = {0};
    EACH_VARIABLE(v) w.at[v] = change.at[v];
    return w;
}

KT_INLINE conserved as_conserved(waves w)
{
    conserved change;
    EACH_VARIABLE(v) change.at[v] = w.at[v];
    return change;
}

/* In the cell's frame. */
typedef struct {
    lanes offset[DIM];
    lanes closeness; /* the inverse square of its length; 0 for a spare link */
    waves jump;
} framed_link;

typedef struct {
    int links;
    const framed_link *link;
    cell_frame frame;
    lanes irregularity; /* 0 but in simplices, whose few neighbours give a noisy limited gradient */
    lanes shock_sensor; /* from 0 in smooth flow to 1 in a shock */
    lanes slope_compression; /* the part of all slopes that a strong shock leaves */
    double epsilon;
} neighbourhood;

/* The gradients that fit the jumps by least squares, each weighted by its smoothness. On a line
 * this is van Albada's limiter. Weighting by closeness too keeps it true on thin, curved cells. */
KT_INLINE void limited_gradients(const neighbourhood *near, int first, int count, lanes epsilon,
                                 lanes gradient[][DIM])
{
    lanes normal_matrix[SYMMETRIC_SIZE] = {0}, side[DIM][DIM] = {0}, least = splat(1), total = {0};
    for (int m = 0; m < near->links; m++) {
        const lanes *offset = near->link[m].offset, *jump = near->link[m].jump.at + first;
        lanes indicator = epsilon;
        for (int c = 0; c < count; c++) indicator += square(jump[c]);
        const lanes smoothness = epsilon / indicator, weight = near->link[m].closeness * smoothness;
        least = smaller(least, smoothness);
        total += choose(near->link[m].closeness > 0, smoothness, splat(0));
        EACH_AXIS(i) {
            const lanes pull = weight * offset[i];
            for (int j = 0; j <= i; j++) normal_matrix[symmetric_index(i, j)] += pull * offset[j];
            for (int c = 0; c < count; c++) side[c][i] += pull * jump[c];
        }
    }
    const lanes ridge = LINK_RIDGE * least + IRREGULAR_RIDGE * near->irregularity * total;
    EACH_AXIS(i) normal_matrix[symmetric_index(i, i)] += 1. / 12 * ridge;
    lanes inverse[SYMMETRIC_SIZE];
    invert_symmetric(normal_matrix, inverse);
    for (int c = 0; c < count; c++) apply_symmetric(inverse, side[c], gradient[c]);
}

/* Jiang and Shu's smoothness indicator beta: the square of the variation across the cell. */
KT_INLINE lanes quadratic_indicator(const cell_frame *frame, const waves term[UNKNOWNS], int c)
{
    lanes gradient[DIM], rise[DIM], half[DIM][DIM], curvature = {0};
    EACH_AXIS(i) {
        lanes row[DIM];
        gradient[i] = term[i].at[c];
        EACH_AXIS(j) row[j] = term[hessian(i, j)].at[c];
        gradient_into(frame, row, half[i]);
    }
    EACH_AXIS(j) {
        lanes column[DIM], whole[DIM];
        EACH_AXIS(i) column[i] = half[i][j];
        gradient_into(frame, column, whole);
        curvature += dot(whole, whole);
    }
    gradient_into(frame, gradient, rise);
    return dot(rise, rise) + 13.0 / 12 * curvature;
}

/* Weighs `count` components, whose typical size is `scale`. */
KT_INLINE void weigh(const neighbourhood *near, int first, int count, lanes scale,
                     waves term[UNKNOWNS])
{
    const lanes epsilon = (near->epsilon + IRREGULAR_EPSILON * near->irregularity) * square(scale);
    lanes rise[DIM][DIM], beta_linear = {0}, beta_quadratic = {0};
    limited_gradients(near, first, count, epsilon, rise);
    for (int c = 0; c < count; c++) {
        beta_linear += dot(rise[c], rise[c]);
        beta_quadratic += quadratic_indicator(&near->frame, term, first + c);
    }
    const lanes tau = beta_quadratic - beta_linear;
    const lanes linear_weight =
        near->shock_sensor * square(tau) / (square(tau) + square(epsilon + beta_linear));
    for (int c = 0; c < count; c++) {
        lanes gradient[DIM];
        gradient_out_of(&near->frame, rise[c], gradient);
        EACH_UNKNOWN(k) term[k].at[first + c] *= near->slope_compression * (1 - linear_weight);
        EACH_AXIS(i) term[i].at[first + c] += near->slope_compression * linear_weight * gradient[i];
    }
}

__attribute__((noinline)) static void apply_weights(const kt_model *gas, const link_lanes *link,
                                                    int links, const point_record *around,
                                                    const conserved *average,
                                                    const moment_lanes *moment, lanes width,
                                                    lanes irregularity, polynomial *p)
{
    const primitive state = primitive_of(gas, *average);
    const shock_reading shock = sense_shock(gas, state, around, links, p, width);
    if (all((shock.sensor == 0) & (shock.slope_compression == 1))) return;
    framed_link framed[links];
    waves term[UNKNOWNS];
    const neighbourhood near = {links,
                                framed,
                                frame_of_cell(moment),
                                irregularity,
                                .shock_sensor = shock.sensor,
                                .slope_compression = shock.slope_compression,
                                .epsilon = gas->scheme.epsilon};

    for (int m = 0; m < links; m++) {
        offset_into(&near.frame, link[m].offset, framed[m].offset);
        const lanes squared = dot(framed[m].offset, framed[m].offset);
        framed[m].closeness = choose(squared > 0, 1 / squared, splat(0));
    }

    if (gas->scheme.variables == KT_VARIABLES_CONSERVATIVE) {
        for (int m = 0; m < links; m++)
            framed[m].jump = as_waves(difference_of(around[m].point.value, *average));
        EACH_UNKNOWN(k) term[k] = as_waves(p->term[k]);
        const lanes speed = sound_speed(gas, state) + root(dot(state.velocity, state.velocity));
        weigh(&near, FIRST_SCALAR, 1, state.density, term);
        weigh(&near, VECTOR, DIM, state.density * speed, term);
        weigh(&near, SECOND_SCALAR, 1, average->at[ENERGY], term);
        EACH_UNKNOWN(k) p->term[k] = as_conserved(term[k]);
        return;
    }

    const wave_basis basis = wave_basis_of(gas, state, p, moment);
    for (int m = 0; m < links; m++)
        framed[m].jump = waves_of(gas, &basis, difference_of(around[m].point.value, *average));
    EACH_UNKNOWN(k) term[k] = waves_of(gas, &basis, p->term[k]);
    weigh(&near, FIRST_SCALAR, 1, state.density, term);
    weigh(&near, VECTOR, DIM, state.density, term);
    weigh(&near, SECOND_SCALAR, 1, state.density, term);
    weigh(&near, THIRD_SCALAR, 1, state.density, term);
    EACH_UNKNOWN(k) p->term[k] = change_of_waves(gas, &basis, term[k]);
}

#endif
