/* Setting and reading the unknowns. */
#include "flow/flow.h"

#include "core/status.h"

#include <string.h>

typedef struct {
    kt_state_function function;
    void *context;
    int dimension;
    double gamma, peak_mach;
} initial_sampling;

static kt_sample_outcome sample_initial(void *context, kt_vector position, double *conserved)
{
    initial_sampling *initial = context;
    kt_state state = {0};
    if (!initial->function(initial->context, position.at, &state)) return KT_SAMPLE_FAILED;
    if (!kt_state_is_physical(state)) return KT_SAMPLE_NOT_PHYSICAL;
    initial->peak_mach = fmax(initial->peak_mach, kt_mach_number(state, initial->gamma));
    kt_conserve(state, initial->dimension, initial->gamma, conserved);
    return KT_SAMPLE_GOOD;
}

static kt_status average_cell(const kt_mesh *mesh, kt_index cell, initial_sampling *initial,
                              kt_jet *jet, kt_error *error)
{
    const kt_vector x = mesh->centroid[cell];
    switch (kt_sample_average(sample_initial, initial, mesh->dimension, x, mesh->moment[cell], x,
                              jet)) {
    case KT_SAMPLE_FAILED:
        return KT_FAIL(error, KT_ERROR_CALLBACK, "the initial state failed near (%g, %g, %g)",
                       x.at[0], x.at[1], x.at[2]);
    case KT_SAMPLE_NOT_PHYSICAL:
        return KT_FAIL(
            error, KT_ERROR_ARGUMENT,
            "the initial state at (%g, %g, %g) needs a positive density and pressure and "
            "a finite velocity",
            x.at[0], x.at[1], x.at[2]);
    default: return KT_OK;
    }
}

static size_t record_bytes(const kt_high *high)
{
    return (size_t)high->record_size * sizeof(double);
}

kt_status kt_flow_initialise(kt_flow *flow, kt_state_function function, void *context,
                             kt_error *error)
{
    kt_high *high = &flow->high;
    const int dimension = flow->mesh->dimension;
    initial_sampling initial = {function, context, dimension, flow->physics.gas.gamma, 0};
    kt_jet jet = {0};
    kt_conserve(flow->physics.freestream, dimension, initial.gamma, jet.value);

    /* The evaluation's storage holds the new solution until it is known to be whole. */
    high->evaluated = false;
    for (kt_index cell = 0; cell < flow->domain.cell_count; cell++) {
        if (function) KT_TRY(average_cell(flow->mesh, cell, &initial, &jet, error));
        double *record = kt_high_record(high, high->evaluation, cell);
        for (int v = 0; v < high->variables; v++) {
            record[v] = jet.value[v];
            for (int i = 0; i < dimension; i++)
                record[(1 + i) * high->variables + v] = jet.slope[i][v];
        }
    }
    memcpy(high->solution, high->evaluation, (size_t)flow->domain.cell_count * record_bytes(high));
    flow->initial_mach = initial.peak_mach;
    flow->progress = (kt_progress){0};
    kt_choose_scheme(flow);
    return KT_OK;
}

void kt_flow_get_solution(const kt_flow *flow, double *values)
{
    const kt_high *high = &flow->high;
    for (kt_index cell = 0; cell < flow->domain.cell_count; cell++) {
        memcpy(kt_high_record(high, values, flow->mesh->input_index[cell]),
               kt_high_record(high, high->solution, cell), record_bytes(high));
    }
}

static bool is_valid_record(const kt_flow *flow, const double *record)
{
    for (int k = 0; k < flow->high.record_size; k++)
        if (!isfinite(record[k])) return false;
    return kt_state_is_physical(
        kt_state_of(record, flow->mesh->dimension, flow->physics.gas.gamma));
}

kt_status kt_flow_set_solution(kt_flow *flow, const double *values, kt_error *error)
{
    kt_high *high = &flow->high;
    const kt_mesh *mesh = flow->mesh;
    for (kt_index cell = 0; cell < flow->domain.cell_count; cell++) {
        if (is_valid_record(flow, values + (ptrdiff_t)mesh->input_index[cell] * high->record_size))
            continue;
        const double *x = mesh->centroid[cell].at;
        return KT_FAIL(error, KT_ERROR_ARGUMENT, "the solution at (%g, %g, %g) is not physical",
                       x[0], x[1], x[2]);
    }
    for (kt_index cell = 0; cell < flow->domain.cell_count; cell++) {
        memcpy(kt_high_record(high, high->solution, cell),
               values + (ptrdiff_t)mesh->input_index[cell] * high->record_size, record_bytes(high));
    }
    high->evaluated = false;
    return KT_OK;
}

kt_state kt_cell_state(const kt_flow *flow, kt_index cell)
{
    return kt_state_of(kt_high_record(&flow->high, flow->high.solution, cell),
                       flow->mesh->dimension, flow->physics.gas.gamma);
}
