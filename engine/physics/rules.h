/* The stabilising rules and the empirical constants of the discretisation, all in one place.
 * docs/method.md has the formulas. */
#ifndef KT_PHYSICS_RULES_H
#define KT_PHYSICS_RULES_H

/* What has to be worked out again when a rule changes. */
typedef enum { KT_AFFECTS_EVALUATION, KT_AFFECTS_STENCILS, KT_AFFECTS_GEOMETRY } kt_rule_reach;

/* The name, the value, the value in the paper's scheme, the reach and the reason of each rule. The
 * value 0 turns a rule off. */
/* clang-format off */
#define KT_RULES(RULE) \
    RULE(curved_boundaries, 40, 0, GEOMETRY, \
         "Curves the boundary and its thin layers, but where it turns by more degrees than this. Straight faces cost an order.") \
    RULE(flat_warped_cells, 1, 0, GEOMETRY, \
         "Presses thin, warped cells flat. Their Gauss points lie far off their plane, where a polynomial is wild.") \
    RULE(curved_stencils, 2, 0, GEOMETRY, \
         "Unfolds a layer or a mesh line whose next cell lies over this many thicknesses astray. A fit that reached it would amplify ripples.") \
    RULE(lean_storage, 250000, 250000, GEOMETRY, \
         "On a mesh of more cells, those that are not thin keep their stencils in single precision. It saves memory, and moves results by about 1e-9.") \
    RULE(layer_means, 1, 0, EVALUATION, \
         "Across a thin layer, takes the mass flux as uniform on a face, and across a curved one its stress too. Their errors would spoil the layer.") \
    RULE(inviscid_layers, 20, 0, EVALUATION, \
         "Levels inviscid flow across curved meshes' cells of over this aspect ratio. Nothing else would smooth ripples there.") \
    RULE(corner_slopes, 0.5, 0, EVALUATION, \
         "Inviscid flow loses this part of its slopes where a thin layer turns a corner. Whole ones would raise its total pressure.") \
    RULE(own_gradients, 0.8, 0, EVALUATION, \
         "With linear weights, a cell takes this part of its slope from its own gradient. The jumps, and their dissipation, shrink by as much.") \
    RULE(own_gradient_fade, 1000, 0, EVALUATION, \
         "In a steady flow that begins at this cell Reynolds number, and spares the smallest cells. It would cost cycles, or upset an explicit step.") \
    RULE(soft_averages, 1, 0, STENCILS, \
         "Fits neighbours' averages by least squares in lopsided stencils, where an exact match is unstable.") \
    RULE(gradient_weights, 1, 0, STENCILS, \
         "Trusts a neighbour's gradient no further than that cell is thick, beyond which its error would grow.") \
    RULE(gradient_blending, 2.5, 0, STENCILS, \
         "A simplex whose neighbours' reach is above this takes part of its new gradient from its own quadratic.") \
    RULE(curvature_damping, 22, 0, STENCILS, \
         "Draws the Hessian towards zero in a cell that overhangs its stencil by more than this; a regular tetrahedron has 11.") \
    RULE(shock_sensor, 1e-4, 0, EVALUATION, \
         "The shock strength at which the WENO weights are half on. Where they act in a boundary layer, they spoil the friction.") \
    RULE(ducros_sensor, 1, 0, EVALUATION, \
         "Fades the shock sensor out where vorticity outweighs compression, as in a coarse boundary layer.") \
    RULE(viscous_sensor_fade, 1, 0, EVALUATION, \
         "Fades the shock sensor out where viscosity resolves the cell, as at a sharp edge, whose pressure is singular.") \
    RULE(simplex_limiting, 1, 0, EVALUATION, \
         "Shortens a simplex's limited gradient and raises its epsilon. With its few neighbours the weights would never settle.") \
    RULE(slope_compression, 1, 0, EVALUATION, \
         "Divides a cell's slopes by one plus its shock strength, which keeps strong shocks positive.") \
    RULE(gradient_compression, 1, 1, EVALUATION, \
         "Shrinks the new gradient of a cell that has a jump on its faces, where Gauss' theorem does not hold.") \
    RULE(positivity_fallback, 1, 0, EVALUATION, \
         "Gives a Gauss point its cell's average where the polynomial's density or pressure is not positive.") \
    RULE(convective_upwinding, 0.5, 0, EVALUATION, \
         "Upwinds entropy and velocity at this part of the normal speed; 0.5 is full upwinding. The kinetic flux is central for them at low speed.") \
    RULE(low_mach_scaling, 1, 0, EVALUATION, \
         "Damps sound at the gas's speed in place of its own. Otherwise the error of the pressure grows as the Mach number falls.") \
    RULE(rarefied_fade, 1, 0, EVALUATION, \
         "Keeps a jump of pressure out of the velocity's slope in cells thinner than the mean free path.") \
    RULE(free_transport_fade, 1, 0, EVALUATION, \
         "Fades free transport out where viscosity resolves the cells, since its dissipation would swamp the viscosity.") \
    RULE(local_collision_time, 1, 0, EVALUATION, \
         "Holds the collision time against the face's own time step, so that the smallest cell does not set all dissipation.") \
    RULE(instant_faces, 20, 0, EVALUATION, \
         "In steady inviscid flow, a face this many times as deep as the smallest cell takes the flux of an instant. It costs a third as much.") \
    RULE(weighted_slopes, 1, 0, EVALUATION, \
         "In steady flow, the smooth solver's slopes are the two sides', weighted as their gas is. The weights' own slopes nearly cancel, and cost much.") \
    RULE(ghost_temperature_bound, 0.04, 0, EVALUATION, \
         "An isothermal wall's ghost differs from its cell by at most four times this fraction, or the fit would overshoot.") \
    RULE(boundary_blending, 1, 0, EVALUATION, \
         "Open boundaries pass smoothly between inflow and outflow and through Mach 1. A face on a switch has no steady state.") \
    RULE(first_order_viscosity, 1, 1, EVALUATION, \
         "Gives the paper's first-order level a viscous flux, which low Reynolds numbers need. It does not change the steady state.")
/* clang-format on */

typedef struct {
#define KT_RULE_MEMBER(name, value, in_paper, reach, reason) double name;
    KT_RULES(KT_RULE_MEMBER)
} kt_rules;

/* ---- What kt_scheme's automatic numbers become ---------------------------------------------- */

static const double DEFAULT_EPSILON =
    1e-5;                              /* below the square of a jump of 0.3 % nothing is limited */
static const double DEFAULT_CFL = 0.4; /* the middle of the paper's range */
static const double DEFAULT_ENTROPY_DAMPING = 0.03;
static const double SUPERSONIC_SHEAR_DAMPING = 0.1, INVISCID_SHEAR_DAMPING = 0.01;
static const double DEFAULT_VISCOUS_DAMPING = 0.5;
/* Of the numerical collision time. Viscous flow has a physical one in place of the base. */
static const double DEFAULT_COLLISION_BASE = 0.3, DEFAULT_COLLISION_JUMP = 5;

/* ---- Curved cells ---------------------------------------------------------------------------- */

/* A turn of the boundary is also a corner if it has this many times the curvature of the nodes on
 * one side of it, and at least that angle in radians. */
static const double CORNER_CONTRAST = 4, SLIGHTEST_CORNER = 0.01;
/* An edge lies alongside another if its ends are within this part of the other's length. */
static const double ALONGSIDE = 1. / 3;
/* A gap of this many sagittas absorbs a curve. Among the flattened cells, which are thinner than 2,
 * a cell then loses under 0.2 % of its thickness. */
static const double CURVE_REACH = 30;
/* A curve that changes a cell's volume by more than this part is dropped. */
static const double LARGEST_VOLUME_CHANGE = 0.5;
/* A needle's least aspect ratio. The tolerance is a part of its width for a sagitta, and of its
 * area vectors for their change. */
static const double NEEDLE_ASPECT = 3, NEEDLE_TOLERANCE = 0.15;
/* Inviscid flow is levelled across a thin cell half as much if it crosses it at this angle, or has
 * that part of the scaled speed of sound. */
static const double GRAZING_ANGLE = 0.1, GRAZING_REST = 0.01;
/* A layer's corner begins at this angle in radians, and is complete at twice that. */
static const double CORNER_TURN = 0.44;
/* A face parts a thin layer if it is this many times as long as its cells are deep, and fully at
 * twice that. */
static const double LAYER_ASPECT = 30;
/* The most that a wall's curvature changes its ghost: in density and pressure as fractions, and in
 * velocity as a Mach number. */
static const double LARGEST_GHOST_CORRECTION = 0.5;

/* ---- Stencils -------------------------------------------------------------------------------- */

/* The weights of the neighbours' averages against their gradients. The firm one matches them as
 * good as exactly, yet survives rows that depend on each other. The most irregular simplices lose
 * that part of the soft one. */
static const double FIRM_WEIGHT = 1000, SOFT_WEIGHT = 1, IRREGULAR_SOFTENING = 0.4;
/* An average's weight is the inverse of its link's lopsidedness times this. */
static const double LOPSIDED_SOFTENING = 4;
/* The links of a tetrahedron can lie in one plane. This much of the cell's own second moments keeps
 * a sum of their outer products invertible, and changes a regular one by 2 %. */
static const double LINK_RIDGE = 0.25;
/* About the greatest aspect ratio at which a stencil, or a past gradient, may be kept in fewer
 * digits. The effect of rounding grows with it. */
static const double ROUND_ASPECT = 12;
/* The cosine of a bend that is a corner, and no longer one of a layer. */
static const double CORNER_COSINE = 0.5;
/* A neighbour that is this many link lengths from where a straight layer has it lies across one. */
static const double ACROSS_A_LAYER = 1.5;
/* The aspect ratio beyond which a cell's own gradient no longer counts across it. No gas passes
 * that way, so there is nothing to gain, and ripples would die slowly. */
static const double OWN_GRADIENT_ASPECT = 20;
/* Nor does it count over a length that sound crosses in this many time steps. It takes away the
 * dissipation that such an explicit step needs. */
static const double OWN_GRADIENT_STEPS = 10;
/* The eighth power of the cosine from which on gas counts as running along a needle: 27 degrees. */
static const double ALONG_A_NEEDLE = 0.4;
/* A two-point gradient is taken over at least these parts of the link's length or of the cells'
 * depth, which keeps it finite between cells that are not convex. */
static const double LEAST_OF_LINK = 0.01, LEAST_OF_DEPTH = 0.1;
/* Viscosity resolves a face if it resolves this many thicknesses of its cells. */
static const double RESOLVING_THICKNESSES = 4;

/* ---- Non-linear weights ---------------------------------------------------------------------- */

/* The irregularity of a regular simplex, to which the gradient's blending adds up to 1; and what
 * each unit of it adds to the limited fit's ridge and to epsilon. */
static const double SIMPLEX_IRREGULARITY = 0.3, IRREGULAR_RIDGE = 0.5, IRREGULAR_EPSILON = 8e-3;
/* The square of a relative rise of pressure across a cell that is too faint to give a direction. A
 * needle's is up to that many times larger: round a coarse edge its waves would turn to and fro. */
static const double FAINT_PRESSURE_RISE = 1e-4, NEEDLE_FAINTNESS = 100;
/* The aspect ratio beyond which the rise across a cell gives no direction either. The slightest
 * ripple would turn the waves, and the weights would flicker. */
static const double WAVE_ASPECT = 5;
/* The square of a dilatation across a cell, over that of sound, that Ducros' sensor takes for 0. */
static const double FAINT_DILATATION = 1e-6;
/* The part of the sensor's threshold up to which a shock's strength counts as 0. */
static const double FAINT_SHOCK = 0.01;
/* The same for an expansion. With less, a ripple across a thin cell would switch the sensor. */
static const double FAINT_EXPANSION = 1e-3;
/* In an expansion the sensor is half on only at a pressure ratio of about 1.6 between two cells. */
static const double EXPANSION_TOLERANCE = 1e4;

/* ---- Fluxes ---------------------------------------------------------------------------------- */

/* Below this cell Reynolds number on the speed of sound, viscosity resolves even a shock. */
static const double RESOLVED_REYNOLDS = 2;
/* The square of the part of the scaled sound speed at which shear is damped in gas at rest. */
static const double SHEAR_REST = 1e-2;
/* Diffusion's part of the speed that limits an explicit step, per diffusivity over depth. */
static const double DIFFUSIVE_SPEED = 0.75;
/* Of eddy viscosity: the usual value for air. */
static const double TURBULENT_PRANDTL = 0.9;

/* ---- Low Mach numbers ------------------------------------------------------------------------ */

/* A slower flow is treated as if its sound were slow enough to give it this Mach number: in the
 * diffusion of pressure, and in a far field. Down to here, explicit steps keep their size. */
static const double LEAST_EFFECTIVE_MACH = 0.15;
/* The same for the diffusion of pressure in the Jacobian, whose sweeps need more. */
static const double JACOBIAN_EFFECTIVE_MACH = 0.3;

/* ---- Open boundaries ------------------------------------------------------------------------- */

/* The rule for supersonic flow takes over within that distance of this normal Mach number. */
static const double SONIC_BLEND_MIDDLE = 0.9, SONIC_BLEND_WIDTH = 0.1;
/* Inflow turns to outflow within this part of the free stream's speed, plus that Mach number. */
static const double REVERSAL_WIDTH = 0.02, REVERSAL_REST = 1e-4;
/* A far field's speed of sound stays above this part of the free stream's, in a rough start. */
static const double LEAST_FAR_SOUND = 0.1;
/* The cosine at which an inlet's direction counts as entering. */
static const double GRAZING_COSINE = 1e-3;
/* In a rough start, an inlet's pressure stays above this part of the one inside. */
static const double LEAST_INLET_PRESSURE = 0.1;
/* A supersonic inlet turns subsonic over twice this part of the pressure. */
static const double UNSTART_WIDTH = 0.05;
/* An outlet takes the exact wave's flux within that distance of this normal Mach number, which is
 * below that behind any normal shock in air. */
static const double FAST_EXIT_MIDDLE = 0.28, FAST_EXIT_WIDTH = 0.07;
/* An outlet's matrix is damped by this part of the jump of pressure, once the shock has about that
 * part of the gas's speed. Four times as much is slower than none. */
static const double EXIT_DAMPING = 0.25, SHOCK_NEARLY_IN = 0.7;
/* The part of the error in an outlet's mass flow that a cycle removes, if Bernoulli's equation
 * holds; below 1, for a diffuser's recovery. The resistance that it is based on is at least that
 * part of the speed of sound. */
static const double METERING_GAIN = 0.7, LEAST_RESISTANCE = 1e-4;

/* ---- Marching in time ------------------------------------------------------------------------ */

/* Under S2O4's exact rate, gradients relax to those of the faces' states in the time that the
 * free stream's sound takes to cross this part of the smallest cell, or in a step if that is
 * longer. */
static const double GRADIENT_RELAXATION = 0.8;
/* It rounds the upwinding's speed off below this part of the scaled speed of sound. */
static const double UPWINDING_ROUNDING = 0.1;

/* ---- Walls ----------------------------------------------------------------------------------- */

/* The ghost of a wall that is cooled hard has at least this part of its cell's temperature. */
static const double LEAST_GHOST_EXPANSION = 0.25;

#endif
