/* The solution at a point. */
#include "flow/flow.h"

#include "core/status.h"

kt_status kt_flow_probe(kt_flow *flow, const double position[3], kt_sample *sample, kt_error *error)
{
    const kt_mesh *mesh = flow->mesh;
    const kt_vector point = {{position[0], position[1], mesh->dimension == 3 ? position[2] : 0}};
    if (!isfinite(kt_length(point)))
        return KT_FAIL(error, KT_ERROR_ARGUMENT, "a probe's position must be finite");
    KT_TRY(kt_flow_evaluate(flow, error));
    if (!flow->locator) flow->locator = kt_locator_create(mesh, &flow->locator_pool);
    if (!flow->locator) {
        kt_pool_free(&flow->locator_pool);
        return KT_OUT_OF_MEMORY(error);
    }

    *sample = (kt_sample){0};
    const kt_index cell = kt_locate(flow->locator, point);
    if (cell < 0) return KT_OK;
    double conserved[KT_MAX_VARIABLES];
    kt_high_value_at(&flow->high, cell, kt_subtract(point, mesh->centroid[cell]), conserved);
    const double gamma = flow->physics.gas.gamma;
    kt_state state = kt_state_of(conserved, mesh->dimension, gamma);
    if (!kt_state_is_physical(state)) state = kt_cell_state(flow, cell);
    *sample = (kt_sample){true, state, kt_mach_number(state, gamma), kt_temperature(state, gamma)};
    return KT_OK;
}
