/* Where the flow is supersonic, and where its residual sits. */
#include "flow/diagnosis.h"

#include "core/status.h"
#include "kinetide/diagnosis.h"
#include "mesh/quadrature.h"

/* A viscous shock is a few times mu / (rho u) thick, so cells of up to this Reynolds number resolve
 * it. */
static const double SHOCK_RESOLVING_REYNOLDS = 5;
/* The residual, relative to the largest, from which a cell belongs to the worst. */
static const double WORST_FRACTION = 0.1;

/* h |grad p . u| / (p |u|), where h is the cell's length along the stream. From the averaged
 * gradients, dp = (gamma - 1) (dE - u . dm + u^2 drho / 2). */
static double pressure_change(const kt_flow *flow, kt_index cell, kt_state state)
{
    const int dimension = flow->mesh->dimension, variables = flow->cgks.variables;
    const double speed = kt_length(kt_vector_of(state.velocity));
    const kt_vector along = kt_scale(1 / speed, kt_vector_of(state.velocity));
    const double length = sqrt(12 * kt_dot(along, kt_apply(flow->mesh->moment[cell], along)));
    if (state.density * speed * length < SHOCK_RESOLVING_REYNOLDS * flow->physics.gas.viscosity)
        return 0;
    const double *slope = kt_cgks_record(&flow->cgks, flow->cgks.solution, cell) + variables;
    double rise = 0;
    for (int i = 0; i < dimension; i++, slope += variables) {
        double internal = slope[variables - 1] + 0.5 * speed * speed * slope[0];
        for (int j = 0; j < dimension; j++) internal -= state.velocity[j] * slope[1 + j];
        rise += (flow->physics.gas.gamma - 1) * internal * along.at[i];
    }
    return length * fabs(rise) / state.pressure;
}

kt_mach_survey kt_flow_survey_mach(const kt_flow *flow)
{
    kt_vector fastest = {0};
    double highest = 0, steepest = 0, count = 0;
    for (kt_index cell = 0; cell < flow->domain.cell_count; cell++) {
        const kt_state state = kt_cell_state(flow, cell);
        const double mach = kt_mach_number(state, flow->physics.gas.gamma);
        if (mach > highest) {
            highest = mach;
            fastest = flow->mesh->centroid[cell];
        }
        if (!(mach > 1)) continue;
        count++;
        steepest = fmax(steepest, pressure_change(flow, cell, state));
    }
    const kt_ranks *ranks = flow->domain.halo.ranks;
    kt_ranks_broadcast(ranks, kt_ranks_with_least(ranks, -highest), &fastest, sizeof fastest);
    double least[] = {-highest, -steepest};
    kt_ranks_least(ranks, least, 2);
    kt_ranks_sum(ranks, &count, 1);
    return (kt_mach_survey){-least[0], kt_place_of(flow, fastest), (int64_t)count, -least[1]};
}

enum { CELLS, ALL_SQUARES, SQUARES, MACH, PRESSURE_JUMP, AT_BOUNDARY, SUMS };

static void add_worst_cell(const kt_flow *flow, kt_index cell, int boundary, double square,
                           double sum[SUMS])
{
    const kt_mesh *mesh = flow->mesh;
    const kt_state state = kt_cell_state(flow, cell);
    double jump = 0;
    bool touches = false;
    for (kt_index k = mesh->cell_face_start[cell]; k < mesh->cell_face_start[cell + 1]; k++) {
        const kt_index face = mesh->cell_faces[k];
        const kt_link link = kt_domain_link(&flow->domain, cell, face);
        const double pressure = kt_cell_state(flow, link.neighbour).pressure;
        jump = fmax(jump, fabs(pressure - state.pressure) / (pressure + state.pressure));
        touches |= face >= mesh->interior_face_count &&
                   flow->domain.patch[face - mesh->interior_face_count] == boundary;
    }
    sum[CELLS]++;
    sum[SQUARES] += square;
    sum[MACH] += square * kt_mach_number(state, flow->physics.gas.gamma);
    sum[PRESSURE_JUMP] += square * jump;
    sum[AT_BOUNDARY] += touches ? square : 0;
}

/* The least cosine between a face's normal and the line to the neighbour across it. */
static double orthogonality(const kt_flow *flow, kt_index cell)
{
    const kt_mesh *mesh = flow->mesh;
    double cosine = 1;
    for (kt_index k = mesh->cell_face_start[cell]; k < mesh->cell_face_start[cell + 1]; k++) {
        const kt_index face = mesh->cell_faces[k];
        const kt_vector offset = kt_domain_link(&flow->domain, cell, face).offset;
        cosine = fmin(cosine,
                      fabs(kt_dot(offset, kt_face_facing(mesh, face).normal)) / kt_length(offset));
    }
    return cosine;
}

static double largest_residual(const kt_flow *flow)
{
    double least = 0;
    for (kt_index cell = 0; cell < flow->domain.cell_count; cell++)
        least = fmin(least, -kt_cell_residual(flow, cell));
    kt_ranks_least(flow->domain.halo.ranks, &least, 1);
    return -least;
}

kt_status kt_flow_survey_residual(kt_flow *flow, kt_residual_survey *survey, kt_error *error)
{
    KT_TRY(kt_flow_evaluate(flow, error));
    const kt_place place = kt_flow_worst_place(flow);
    const double largest = largest_residual(flow);
    double sum[SUMS] = {0}, cosine = 1;
    double box[6]; /* the lower corner, then minus the upper */
    for (int i = 0; i < 6; i++) box[i] = INFINITY;
    for (kt_index cell = 0; cell < flow->domain.cell_count; cell++) {
        const double size = largest > 0 ? kt_cell_residual(flow, cell) / largest : 1;
        sum[ALL_SQUARES] += size * size;
        if (size < WORST_FRACTION) continue;
        add_worst_cell(flow, cell, place.boundary, size * size, sum);
        cosine = fmin(cosine, orthogonality(flow, cell));
        for (int i = 0; i < 3; i++) {
            box[i] = fmin(box[i], flow->mesh->centroid[cell].at[i]);
            box[3 + i] = fmin(box[3 + i], -flow->mesh->centroid[cell].at[i]);
        }
    }
    kt_ranks_sum(flow->domain.halo.ranks, sum, SUMS);
    kt_ranks_least(flow->domain.halo.ranks, box, 6);
    kt_ranks_least(flow->domain.halo.ranks, &cosine, 1);
    *survey = (kt_residual_survey){.place = place,
                                   .cells = (int64_t)sum[CELLS],
                                   .lower = {box[0], box[1], box[2]},
                                   .upper = {-box[3], -box[4], -box[5]},
                                   .share = sum[SQUARES] / sum[ALL_SQUARES],
                                   .mach = sum[MACH] / sum[SQUARES],
                                   .pressure_jump = sum[PRESSURE_JUMP] / sum[SQUARES],
                                   .non_orthogonality = acos(cosine) * 180 / M_PI,
                                   .at_boundary = sum[AT_BOUNDARY] / sum[SQUARES]};
    return KT_OK;
}
