#include "post/face_load.h"

#include "core/status.h"
#include "layout/rings.h"

/* The ghost's record holds minus the integral of state times normal. */
static kt_state face_state(const kt_flow *flow, const double *record, const kt_face_shape *shape)
{
    const int variables = flow->cgks.variables, dimension = flow->mesh->dimension;
    double conserved[KT_MAX_VARIABLES] = {0};
    for (int v = 0; v < variables; v++) {
        for (int i = 0; i < dimension; i++)
            conserved[v] -= record[(1 + i) * variables + v] * shape->normal.at[i] / shape->area;
    }
    return kt_state_of(conserved, dimension, flow->physics.gas.gamma);
}

/* A wall's ghost has the fluid's momentum, reflected about the wall's velocity. */
static kt_vector wall_velocity(const kt_flow *flow, kt_index cell, kt_index ghost)
{
    const kt_state in = kt_cell_state(flow, cell), out = kt_cell_state(flow, ghost);
    const kt_vector momentum = kt_add_scaled(kt_scale(in.density, kt_vector_of(in.velocity)),
                                             out.density, kt_vector_of(out.velocity));
    return kt_scale(1 / (in.density + out.density), momentum);
}

/* The stress is the momentum flux less what blown gas carries. Its normal part counts as pressure,
 * and the rest as friction. Heat is the energy flux less the stress's work and that gas's energy.
 */
static void resolve_wall_load(const kt_flow *flow, unsigned traits, kt_vector momentum,
                              kt_vector velocity, kt_face_load *load)
{
    const double blown = traits & KT_PATCH_BLOWS ? load->mass_flow : 0;
    if (traits & KT_PATCH_BLOWS) { /* the ghost has the speed of blowing at the cell's density */
        const double speed = blown / (load->area * load->state.density);
        velocity = kt_add_scaled(velocity, speed - kt_dot(velocity, load->normal), load->normal);
    }
    const kt_vector stress = kt_add_scaled(momentum, -blown, velocity);
    const double push = kt_dot(stress, load->normal);
    if (traits & KT_PATCH_NO_SLIP)
        load->friction_force = kt_add_scaled(stress, -push, load->normal);
    kt_state *state = &load->state;
    state->density *= push / load->area / state->pressure; /* keeps the temperature */
    state->pressure = push / load->area;
    if (!(traits & KT_PATCH_CONDUCTS)) return;
    const double energy = state->pressure / ((flow->physics.gas.gamma - 1) * state->density) +
                          0.5 * kt_dot(velocity, velocity);
    load->heat_flow = load->energy_flow - kt_dot(stress, velocity) - blown * energy;
}

/* The force is the whole momentum flux, also where gas passes. */
kt_face_load kt_face_load_on(const kt_flow *flow, kt_index face)
{
    const kt_mesh *mesh = flow->mesh;
    const int patch = flow->domain.patch[face - mesh->interior_face_count];
    const kt_index cell = mesh->owner[face];
    const kt_index ghost = flow->domain.ghost[face - mesh->interior_face_count];
    const unsigned traits = flow->physics.patches[patch].traits;
    const kt_face_shape shape = kt_face_measure(mesh, face);
    const double *record = kt_cgks_record(&flow->cgks, flow->cgks.evaluation, ghost);

    kt_face_load load = {kt_add(mesh->centroid[cell], shape.centre),
                         shape.normal,
                         shape.area,
                         .mass_flow = record[KT_MASS],
                         .energy_flow = record[KT_ENERGY(mesh->dimension)],
                         .state = face_state(flow, record, &shape)};
    kt_vector momentum = {0};
    for (int i = 0; i < mesh->dimension; i++) momentum.at[i] = record[KT_MOMENTUM + i];
    if (traits & KT_PATCH_SOLID)
        resolve_wall_load(flow, traits, momentum, wall_velocity(flow, cell, ghost), &load);
    if (traits & KT_PATCH_NO_SLIP) {
        const kt_vector push = flow->cgks.tangential_push[ghost - flow->domain.halo_end];
        load.friction_force = kt_subtract(load.friction_force, push);
    }
    load.pressure_force =
        kt_add_scaled(kt_subtract(momentum, load.friction_force),
                      -flow->physics.freestream.pressure * shape.area, shape.normal);
    return load;
}

kt_face_load kt_whole_load_on(const kt_flow *flow, kt_index face)
{
    kt_face_load load = kt_face_load_on(flow, face);
    if (!flow->domain.rings) return load;
    const double circumference = kt_face_circumference(&flow->domain, face);
    load.area *= circumference;
    load.mass_flow *= circumference;
    load.energy_flow *= circumference;
    load.heat_flow *= circumference;
    load.position.at[1] = 0;
    load.pressure_force = (kt_vector){{circumference * load.pressure_force.at[0]}};
    load.friction_force = (kt_vector){{circumference * load.friction_force.at[0]}};
    return load;
}

static kt_status check_boundary(const kt_flow *flow, int boundary, kt_error *error)
{
    if (boundary < 0 || boundary >= flow->mesh->patch_count)
        return KT_FAIL(error, KT_ERROR_ARGUMENT, "the mesh has no boundary number %d", boundary);
    if (kt_flow_boundary_kind(flow, boundary) == KT_PERIODIC) {
        return KT_FAIL(error, KT_ERROR_ARGUMENT, "boundary '%s' is periodic, so it has no surface",
                       flow->mesh->patches[boundary].name);
    }
    return KT_OK;
}

kt_status kt_prepare_loads(kt_flow *flow, const int *boundaries, size_t count, kt_error *error)
{
    for (size_t k = 0; boundaries && k < count; k++)
        KT_TRY(check_boundary(flow, boundaries[k], error));
    return kt_flow_evaluate(flow, error);
}

bool kt_is_selected(const kt_flow *flow, int patch, const int *boundaries, size_t count)
{
    const kt_boundary_kind kind = kt_flow_boundary_kind(flow, patch);
    if (!boundaries) return kind == KT_WALL || kind == KT_SLIP;
    for (size_t k = 0; k < count; k++)
        if (boundaries[k] == patch) return true;
    return false;
}

/* T0 / T = 1 + (gamma - 1) M^2 / 2, and rho0 / rho = (T0 / T)^(1 / (gamma - 1)). */
kt_state kt_stagnation_state(kt_state state, double gamma)
{
    const double mach = kt_mach_number(state, gamma);
    const double heating = 1 + 0.5 * (gamma - 1) * mach * mach;
    const double compression = pow(heating, 1 / (gamma - 1));
    return (kt_state){.density = state.density * compression,
                      .pressure = state.pressure * compression * heating};
}
