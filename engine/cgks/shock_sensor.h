/* Where the non-linear weights may act. */
#ifndef KT_CGKS_SHOCK_SENSOR_H
#define KT_CGKS_SHOCK_SENSOR_H

#include "cgks/polynomial.h"
#include "physics/transport.h"

/* The sum over faces of the fourth power of the relative pressure jump. Pressure, because it is
 * smooth in boundary layers, where the weights would spoil the friction. */
KT_INLINE lanes shock_strength(const kt_model *gas, lanes pressure, const point_record *around,
                               int links)
{
    lanes sum = {0};
    for (int m = 0; m < links; m++) {
        const lanes other = pressure_of(primitive_of(gas, around[m].point.value));
        sum += square(square((square(other) - square(pressure)) / (other * pressure)));
    }
    return sum;
}

/* Of the velocity, times the density. */
typedef struct {
    lanes divergence, vorticity_squared, gradient_squared;
} deformation;

KT_INLINE deformation deformation_of(primitive state, const polynomial *p)
{
    lanes rate[DIM][DIM];
    deformation d = {0};
    EACH_AXIS(i) {
        EACH_AXIS(j)
            rate[i][j] = p->term[i].at[MOMENTUM + j] - state.velocity[j] * p->term[i].at[MASS];
        d.divergence += rate[i][i];
        d.gradient_squared += dot(rate[i], rate[i]);
        for (int j = 0; j < i; j++) d.vorticity_squared += square(rate[i][j] - rate[j][i]);
    }
    return d;
}

typedef struct {
    lanes sensor; /* from 0 in smooth flow to 1 in a shock */
    lanes slope_compression;
} shock_reading;

KT_INLINE shock_reading sense_shock(const kt_model *gas, primitive state,
                                    const point_record *around, int links, const polynomial *p,
                                    lanes width)
{
    const kt_rules *rules = &gas->rules;
    lanes strength = shock_strength(gas, pressure_of(state), around, links);
    if (rules->shock_sensor != 0) {
        /* Exactly 0 in smooth flow, which then needs no weights, and with no kink. */
        const double faint = FAINT_SHOCK * rules->shock_sensor;
        if (all(strength <= faint)) return (shock_reading){splat(0), splat(1)};
        strength = square(larger(strength - faint, splat(0))) / larger(strength, splat(faint));
    }
    if (gas->viscosity > 0 && rules->viscous_sensor_fade != 0)
        strength *= unresolved_fraction(cell_reynolds(gas, state, width));
    /* Ducros' sensor: near 1 in a shock, and near 0 in a shear layer. */
    const deformation d = deformation_of(state, p);
    const lanes sonic = state.theta * square(state.density / width);
    const lanes dilatation_squared = square(d.divergence) + FAINT_DILATATION * sonic;
    const lanes ducros = rules->ducros_sensor != 0
                             ? dilatation_squared / (dilatation_squared + d.vorticity_squared)
                             : splat(1);
    /* An expansion is smooth however coarse its cells, and weights that acted in it would hardly
     * settle. */
    const lanes expanding =
        square(square(larger(d.divergence, splat(0))) /
               (0.5 * (square(d.divergence) + d.gradient_squared + FAINT_EXPANSION * sonic)));

    const lanes threshold = rules->shock_sensor * (1 + EXPANSION_TOLERANCE * expanding);
    return (shock_reading){rules->shock_sensor != 0 ? ducros * strength / (strength + threshold)
                                                    : ducros,
                           rules->slope_compression != 0 ? 1 / (1 + ducros * strength) : splat(1)};
}

#endif
