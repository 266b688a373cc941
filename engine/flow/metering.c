#include "flow/metering.h"

#include "core/status.h"
#include "layout/rings.h"

#include <stdlib.h>

/* The most resistance that the gain is based on, over the speed of sound. */
static const double MOST_RESISTANCE = 1;

typedef struct {
    kt_hooks hooks;
    kt_flow *flow;
} metering;

static bool is_metered(const kt_flow *flow, int patch)
{
    return flow->physics.patches[patch].traits & KT_PATCH_METERED;
}

static kt_range faces_of(const kt_mesh *mesh, int patch)
{
    const kt_patch *faces = &mesh->patches[patch];
    return (kt_range){faces->first_face, faces->first_face + faces->face_count};
}

/* The cell's average, carried to the face along its gradient if that stays physical. */
static kt_state state_at(const kt_flow *flow, kt_index cell, kt_vector offset)
{
    const kt_cgks *cgks = &flow->cgks;
    const double *record = kt_cgks_record(cgks, cgks->solution, cell);
    double value[KT_MAX_VARIABLES] = {0};
    for (int v = 0; v < cgks->variables; v++) {
        value[v] = record[v];
        for (int i = 0; i < flow->mesh->dimension; i++)
            value[v] += offset.at[i] * record[(1 + i) * cgks->variables + v];
    }
    const kt_state state = kt_state_of(value, flow->mesh->dimension, flow->physics.gas.gamma);
    return kt_state_is_physical(state) ? state : kt_cell_state(flow, cell);
}

/* The first guess of each back pressure is the mean pressure inside. */
static void guess_pressures(void *context)
{
    kt_flow *flow = ((metering *)context)->flow;
    const kt_mesh *mesh = flow->mesh;
    for (int p = 0; p < mesh->patch_count; p++) {
        if (!is_metered(flow, p)) continue;
        enum { AREA, FORCE, SUMS };
        double sum[SUMS] = {0};
        KT_EACH(face, faces_of(mesh, p)) {
            const kt_face_shape shape = kt_face_measure(mesh, face);
            sum[AREA] += shape.area;
            sum[FORCE] += shape.area * state_at(flow, mesh->owner[face], shape.centre).pressure;
        }
        kt_ranks_sum(flow->domain.halo.ranks, sum, SUMS);
        flow->physics.patches[p].metered.pressure = sum[FORCE] / sum[AREA];
    }
}

/* A cell on several metered faces answers to the first, so that outlets leave each other alone. */
static kt_index first_metered_face(const kt_flow *flow, kt_index cell)
{
    const kt_mesh *mesh = flow->mesh;
    for (kt_index k = mesh->cell_face_start[cell]; k < mesh->cell_face_start[cell + 1]; k++) {
        const kt_index outer = mesh->cell_faces[k] - mesh->interior_face_count;
        if (outer >= 0 && is_metered(flow, flow->domain.patch[outer])) return mesh->cell_faces[k];
    }
    return -1;
}

static bool is_adjustable(const kt_flow *flow, int patch, kt_index face)
{
    const kt_index first = first_metered_face(flow, flow->mesh->owner[face]);
    return flow->domain.patch[first - flow->mesh->interior_face_count] == patch;
}

static double *flux_through(const kt_flow *flow, kt_index face)
{
    return kt_cgks_record(&flow->cgks, flow->cgks.evaluation,
                          flow->domain.ghost[face - flow->mesh->interior_face_count]);
}

typedef union {
    double flat[6];
    struct {
        double mass_flow; /* through the outlet */
        double residual;  /* the net inflow of its cells */
        double area, adjustable_area;
        double density, sound; /* times the area */
    };
} outlet_sums;

static outlet_sums sum_outlet(const kt_flow *flow, int patch)
{
    const kt_mesh *mesh = flow->mesh;
    outlet_sums sum = {0};
    KT_EACH(face, faces_of(mesh, patch)) {
        const kt_index cell = mesh->owner[face];
        const double circumference = kt_face_circumference(&flow->domain, face);
        const double area = circumference * kt_face_area(mesh, face);
        const kt_state state = kt_cell_state(flow, cell);
        sum.mass_flow += circumference * flux_through(flow, face)[KT_MASS];
        sum.area += area;
        sum.density += area * state.density;
        sum.sound += area * sqrt(kt_temperature(state, flow->physics.gas.gamma));
        if (is_adjustable(flow, patch, face)) sum.adjustable_area += area;
        if (first_metered_face(flow, cell) == face)
            sum.residual += kt_cell_circumference(&flow->domain, cell) *
                            kt_cgks_record(&flow->cgks, flow->cgks.evaluation, cell)[KT_MASS];
    }
    kt_ranks_sum(flow->domain.halo.ranks, sum.flat, sizeof sum / sizeof(double));
    return sum;
}

/* Lets `mass_flux` more leave through the face, as a fall of the pressure on it by `impedance`
 * times as much would. */
static void adjust_face(kt_flow *flow, kt_index face, double mass_flux, double impedance)
{
    const int dimension = flow->mesh->dimension;
    const kt_index cell = flow->mesh->owner[face];
    const kt_face_shape shape = kt_face_measure(flow->mesh, face);
    const kt_state state = kt_cell_state(flow, cell);
    const double *average = kt_cgks_record(&flow->cgks, flow->cgks.solution, cell);
    double wave[KT_MAX_VARIABLES] = {[KT_MASS] = 1};
    for (int i = 0; i < dimension; i++)
        wave[KT_MOMENTUM + i] = state.velocity[i] - impedance * shape.normal.at[i];
    wave[KT_ENERGY(dimension)] = (average[KT_ENERGY(dimension)] + state.pressure) / state.density -
                                 impedance * kt_dot(kt_vector_of(state.velocity), shape.normal);

    double *flux = flux_through(flow, face),
           *residual = kt_cgks_record(&flow->cgks, flow->cgks.evaluation, cell);
    const double weight =
        kt_face_circumference(&flow->domain, face) / kt_cell_circumference(&flow->domain, cell);
    for (int v = 0; v < flow->cgks.variables; v++) {
        flux[v] += shape.area * mass_flux * wave[v];
        residual[v] -= weight * shape.area * mass_flux * wave[v];
    }
}

/* The fall of the back pressure that a further unit of mass flux takes at least: the speed, by
 * Bernoulli's equation, and the friction of half a channel that is as long as it is wide. */
static double least_resistance(const kt_flow *flow, const outlet_sums *sum, double mass_flow)
{
    const double sound = sum->sound / sum->area;
    const double width = flow->mesh->dimension == 2 ? sum->area : sqrt(sum->area);
    const double friction = 3 * flow->physics.gas.viscosity * sum->area / (sum->density * width);
    return fmin(fmax(mass_flow / sum->density + friction, LEAST_RESISTANCE * sound),
                MOST_RESISTANCE * sound);
}

/* Amends the back pressure so that the outlet's cells gain mass at `rate` times the excess of the
 * mass flow. In a steady state they gain none, so the mass flow is then exact. */
static void adjust_outlet(kt_flow *flow, int patch)
{
    const outlet_sums sum = sum_outlet(flow, patch);
    if (sum.adjustable_area == 0) return;
    const double wanted = flow->physics.patches[patch].metered.mass_flow;
    const double sound = sum.sound / sum.area,
                 impedance = sound / kt_acoustic_stiffness(&flow->physics.gas);
    const double rate = METERING_GAIN * least_resistance(flow, &sum, wanted) / (2 * impedance);
    const double change = (sum.residual - rate * (sum.mass_flow - wanted)) / (1 + rate);
    KT_EACH(face, faces_of(flow->mesh, patch)) {
        if (is_adjustable(flow, patch, face))
            adjust_face(flow, face, change / sum.adjustable_area, impedance);
    }
}

static bool touches_metered_outlet(const kt_flow *flow, const kt_block *block)
{
    KT_EACH(batch, block->boundary_batches) {
        if (is_metered(flow, flow->domain.face_batches[batch].patch)) return true;
    }
    return false;
}

/* The block's part of the norms, as kt_finish_evaluation has taken it before the adjustment. */
static void measure_again(void *context, kt_index block)
{
    const kt_flow *flow = context;
    const kt_domain *domain = &flow->domain;
    if (!touches_metered_outlet(flow, &domain->blocks[block])) return;
    double *partials = flow->cgks.partials + (ptrdiff_t)block * KT_CGKS_PARTIALS;
    partials[KT_MASS_SQUARED] = partials[KT_MOMENTUM_SQUARED] = partials[KT_ENERGY_SQUARED] = 0;
    partials[KT_DENSITY_RATE] = 0;
    KT_EACH(cell, domain->blocks[block].cells) {
        const double *residual = kt_cgks_record(&flow->cgks, flow->cgks.evaluation, cell);
        for (int v = 0; v < flow->cgks.variables; v++) {
            const int column = v == KT_MASS                   ? KT_MASS_SQUARED
                               : v < flow->cgks.variables - 1 ? KT_MOMENTUM_SQUARED
                                                              : KT_ENERGY_SQUARED;
            const double per_surface = residual[v] * domain->inverse_surface[cell];
            partials[column] += per_surface * per_surface;
        }
        partials[KT_DENSITY_RATE] += fabs(residual[KT_MASS]) / flow->mesh->volume[cell];
    }
}

static void adjust_outlets(void *context)
{
    kt_flow *flow = ((metering *)context)->flow;
    bool any = false;
    for (int p = 0; p < flow->mesh->patch_count; p++) {
        if (!is_metered(flow, p)) continue;
        adjust_outlet(flow, p);
        any = true;
    }
    if (any) kt_for_blocks(flow->domain.block_count, measure_again, flow);
}

kt_status kt_attach_metering(kt_flow *flow, kt_error *error)
{
    metering *self = calloc(1, sizeof *self);
    if (!self) return KT_OUT_OF_MEMORY(error);
    *self = (metering){{.context = self,
                        .before_reconstruction = guess_pressures,
                        .after_flux = adjust_outlets,
                        .destroy = free},
                       flow};
    kt_cgks_add_hooks(&flow->cgks, &self->hooks);
    return KT_OK;
}
