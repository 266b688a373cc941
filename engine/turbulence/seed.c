/* A uniform stream runs into the walls at its full speed. In cells a million times thinner than the
 * body, the first implicit step then errs by more than that speed. So the stream is first slowed
 * towards the walls, and given the eddy viscosity of a boundary layer:
 *
 *     u = U tanh(30 d / delta)        nu_t = kappa u_tau d exp(-d / delta)
 *
 * Both scales are those of the one-seventh power law on a plate as long as the walls. */
#include "turbulence/seed.h"

/* delta = 0.37 L Re^(-1/5) and Cf = 0.059 Re^(-1/5) */
static const double THICKNESS = 0.37, FRICTION = 0.059, KARMAN = 0.41;
/* Under that law the gas has 60 % of its speed at delta over this. A slower layer would separate at
 * a nose. */
static const double FULLNESS = 30;
/* In a duct, delta is at most this part of the largest distance from a wall. */
static const double LARGEST_THICKNESS = 0.2;
/* The relative spread of an unknown that a uniform state has from rounding. */
static const double ROUNDING = 1e-12;

/* The least of each of `count` numbers, then the least of their opposites. */
static void widen(double *bounds, const double *values, int count)
{
    for (int k = 0; k < count; k++) {
        bounds[k] = fmin(bounds[k], values[k]);
        bounds[count + k] = fmin(bounds[count + k], -values[k]);
    }
}

/* If the flow is uniform, its state is put into `average`. */
static bool is_uniform(const kt_cgks *cgks, double *average)
{
    const int count = cgks->variables;
    double bounds[2 * KT_MAX_VARIABLES];
    for (int k = 0; k < 2 * KT_MAX_VARIABLES; k++) bounds[k] = INFINITY;
    for (kt_index cell = 0; cell < cgks->domain->cell_count; cell++)
        widen(bounds, kt_cgks_record(cgks, cgks->solution, cell), count);
    kt_ranks_least(cgks->domain->halo.ranks, bounds, 2 * count);
    bool uniform = true;
    for (int k = 0; k < count; k++) {
        average[k] = bounds[k];
        uniform &= -bounds[count + k] - bounds[k] <= ROUNDING * bounds[count - 1];
    }
    return uniform;
}

/* The diagonal of the box round the walls' nodes; not finite if there are none. */
static double length_of_walls(const kt_turbulence *turbulence)
{
    const kt_mesh *mesh = turbulence->cgks->domain->mesh;
    double bounds[6] = {INFINITY, INFINITY, INFINITY, INFINITY, INFINITY, INFINITY};
    for (int p = 0; p < mesh->patch_count; p++) {
        const kt_patch *patch = &mesh->patches[p];
        for (kt_index k = 0; turbulence->is_wall[p] && k < patch->face_count; k++) {
            const kt_corners corners = kt_face_at(mesh, patch->first_face + k);
            for (int c = 0; c < corners.count; c++) widen(bounds, mesh->nodes[corners.at[c]].at, 3);
        }
    }
    kt_ranks_least(turbulence->cgks->domain->halo.ranks, bounds, 6);
    return kt_length(kt_add(kt_vector_of(bounds), kt_vector_of(bounds + 3)));
}

static double largest_distance(const kt_turbulence *turbulence)
{
    const kt_domain *domain = turbulence->cgks->domain;
    double least = INFINITY;
    for (kt_index cell = 0; cell < domain->cell_count; cell++)
        least = fmin(least, turbulence->inverse_distance_squared[cell]);
    kt_ranks_least(domain->halo.ranks, &least, 1);
    return 1 / sqrt(least);
}

static void seed_cell(const kt_turbulence *turbulence, kt_index cell, kt_state stream,
                      double thickness, double friction_velocity)
{
    const kt_cgks *cgks = turbulence->cgks;
    const double distance = 1 / sqrt(turbulence->inverse_distance_squared[cell]);
    const double height = distance / thickness;
    kt_vector_store(kt_scale(tanh(FULLNESS * height), kt_vector_of(stream.velocity)),
                    stream.velocity);
    kt_conserve(stream, cgks->domain->variant.dimension, cgks->physics->gas.gamma,
                kt_cgks_record(cgks, cgks->solution, cell));

    double values[KT_MAX_TRANSPORTED];
    turbulence->model->seed(turbulence->levels,
                            KARMAN * friction_velocity * distance * exp(-height),
                            friction_velocity / (KARMAN * distance), values);
    for (int s = 0; s < turbulence->model->scalar_count; s++)
        turbulence->scalars[s].field->records[cell] = values[s];
}

bool kt_turbulence_seed(kt_turbulence *turbulence)
{
    kt_cgks *cgks = turbulence->cgks;
    const kt_model *gas = &cgks->physics->gas;
    double average[KT_MAX_VARIABLES] = {0};
    if (!is_uniform(cgks, average)) return false;
    const kt_state stream = kt_state_of(average, cgks->domain->variant.dimension, gas->gamma);
    const double speed = kt_length(kt_vector_of(stream.velocity));
    const double length = length_of_walls(turbulence);
    if (!(speed > 0 && isfinite(length))) return false;

    const double power = pow(stream.density * speed * length / gas->viscosity, -0.2);
    const double thickness =
        fmin(THICKNESS * length * power, LARGEST_THICKNESS * largest_distance(turbulence));
    for (kt_index cell = 0; cell < cgks->domain->cell_count; cell++)
        seed_cell(turbulence, cell, stream, thickness, speed * sqrt(0.5 * FRICTION * power));
    kt_turbulence_describe_cells(turbulence);
    turbulence->has_mass_flow = cgks->evaluated = false;
    return true;
}
