/* The constants that the point-wise physics needs. */
#ifndef KT_PHYSICS_MODEL_H
#define KT_PHYSICS_MODEL_H

#include "core/sizes.h"
#include "kinetide.h"
#include "physics/rules.h"

typedef struct {
    double gamma;
    double heat_capacity; /* internal energy over theta: 1/(gamma - 1) */
    double viscosity;     /* in the free stream; 0 for inviscid flow */
    double sutherland;    /* 0 for constant viscosity */
    double inverse_prandtl;
    double diffusivity;    /* of the fastest of momentum and heat, over the kinematic viscosity */
    double reference_mach; /* the least Mach scale of physics/low_mach.h; 0 turns the scaling off */
    bool rounds_upwinding; /* its kink at a normal speed of 0 would cost a march its order */
    kt_scheme scheme;
    kt_rules rules;
} kt_model;

/* 1, but below LEAST_EFFECTIVE_MACH the factor by which pressure diffuses faster than in the
 * kinetic flux. An explicit step must be that much shorter. */
static inline double kt_acoustic_stiffness(const kt_model *gas)
{
    const bool is_stiff = gas->reference_mach > 0 && gas->reference_mach < LEAST_EFFECTIVE_MACH;
    return is_stiff ? LEAST_EFFECTIVE_MACH / gas->reference_mach : 1;
}

/* Conversions for one state outside the kernels. `conserved` is in the order of core/sizes.h. */
kt_state kt_state_of(const double *conserved, int dimension, double gamma);
void kt_conserve(kt_state state, int dimension, double gamma, double *conserved);
bool kt_state_is_physical(kt_state state);
double kt_mach_number(kt_state state, double gamma);
double kt_temperature(kt_state state, double gamma);

#endif
