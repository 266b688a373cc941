/* The formulas of the computed fields. */
#include "post/fields.h"

#include "cgks/closure.h"
#include "cgks/shock_sensor.h"
#include "layout/rings_lanes.h"

KT_INLINE conserved_point solution_of(const kt_flow *flow, const kt_cell_batch *batch)
{
    point_record record;
    gather(cell_records(flow->cgks.solution, POINT_SIZE, batch), POINT_SIZE, record.flat);
    return record.point;
}

/* The derivative of one component of the velocity along `axis`. */
KT_INLINE lanes velocity_slope(const conserved_point *w, int component, int axis)
{
    if (component >= DIM || axis >= DIM) return splat(0);
    const lanes velocity = w->value.at[MOMENTUM + component] / w->value.at[MASS];
    return (w->slope[axis].at[MOMENTUM + component] - velocity * w->slope[axis].at[MASS]) /
           w->value.at[MASS];
}

KT_INLINE lanes vorticity(const kt_flow *flow, const kt_cell_batch *batch, int axis)
{
    const conserved_point w = solution_of(flow, batch);
    const int next = (axis + 1) % 3, last = (axis + 2) % 3;
    return velocity_slope(&w, last, next) - velocity_slope(&w, next, last);
}

KT_INLINE lanes mach_of(const kt_model *gas, primitive state)
{
    return root(dot(state.velocity, state.velocity) / (gas->gamma * state.theta));
}

KT_INLINE lanes entropy(const kt_model *gas, primitive state)
{
    lanes isentropic = state.density;
    EACH_LANE(lane) LANE(isentropic, lane) = pow(LANE(state.density, lane), gas->gamma);
    return gas->gamma * pressure_of(state) / isentropic - 1;
}

KT_INLINE lanes centroid(const kt_mesh *mesh, const kt_cell_batch *batch, int axis)
{
    lanes place = {0};
    EACH_LANE(lane) LANE(place, lane) = mesh->centroid[kt_batch_cell(batch, lane)].at[axis];
    return place;
}

/* The size of the net inflow of `count` variables, per unit of the cell's surface. Its RMS over the
 * cells is that of kt_residuals. */
KT_INLINE lanes residual(const kt_flow *flow, const kt_cell_batch *batch, int first, int count)
{
    if (!flow->cgks.evaluated) return splat(NAN);
    const conserved inflow = gather_state(cell_records(flow->cgks.evaluation, POINT_SIZE, batch));
    const lanes size =
        count == 1 ? magnitude(inflow.at[first]) : root(dot(inflow.at + first, inflow.at + first));
    return size * cell_values(flow->domain.inverse_surface, batch);
}

/* The explicit step that the cell alone would allow. The least of them is the flux's. */
KT_INLINE lanes time_step(const kt_flow *flow, const kt_cell_batch *batch, primitive state)
{
    const kt_domain *domain = &flow->domain;
    const kt_model *gas = &flow->physics.gas;
    lanes speed = root(dot(state.velocity, state.velocity)) + sound_speed(gas, state);
    if (gas->viscosity > 0) {
        const lanes depth =
            cell_values(domain->mesh->volume, batch) * cell_values(domain->inverse_surface, batch);
        speed += DIFFUSIVE_SPEED *
                 fastest_diffusion(&flow->cgks, batch, molecular_viscosity(gas, state.theta)) /
                 (state.density * depth);
    }
    return gas->scheme.cfl * (cell_values(domain->width, batch) / speed);
}

/* That of the non-linear weights, on the cell's averaged gradient, so every scheme has it. */
KT_INLINE lanes shock_sensor(const kt_flow *flow, const kt_cell_batch *batch)
{
    const kt_domain *domain = &flow->domain;
    const kt_model *gas = &flow->physics.gas;
    const conserved_point w = solution_of(flow, batch);
    polynomial linear;
    EACH_AXIS(i) linear.term[i] = w.slope[i];
    point_record around[batch->links];
    for (int m = 0; m < batch->links; m++) {
        const kt_index *cells = indices_of(domain->neighbour, batch->first_link + m);
        gather(records_at(flow->cgks.solution, POINT_SIZE, cells), STATE_SIZE, around[m].flat);
    }
    return sense_shock(gas, primitive_of(gas, w.value), around, batch->links, &linear,
                       cell_values(domain->width, batch))
        .sensor;
}

KT_INLINE void store_values(double *values, const kt_cell_batch *batch, lanes x)
{
    if (batch->cells == LANES)
        memcpy(values, &x, sizeof x);
    else
        for (int lane = 0; lane < batch->cells; lane++) values[lane] = LANE(x, lane);
}

/* Fills `values`, from the first batch's first cell on. One body serves a block and a single cell,
 * so both get the same bits. */
__attribute__((noinline)) static void read_batches(const kt_field_recipe *recipe, double scale,
                                                   const kt_cell_batch *first, kt_index count,
                                                   double *restrict values)
{
    const kt_flow *flow = recipe->flow;
    const kt_model model = flow->physics.gas, *gas = &model;
    const double far_pressure = flow->physics.freestream.pressure;
    const int axis = recipe->axis;

#define AVERAGE gather_state(cell_records(flow->cgks.solution, POINT_SIZE, batch))
#define STATE primitive_of(gas, AVERAGE)
#define CASE(formula, value)                                                                       \
    case KT_FORMULA_##formula:                                                                     \
        for (const kt_cell_batch *batch = first; batch < first + count; batch++)                   \
            store_values(values + (batch->first_cell - first->first_cell), batch,                  \
                         scale * (value));                                                         \
        break

    switch (recipe->formula) {
        CASE(DENSITY, AVERAGE.at[MASS]);
        CASE(VELOCITY, axis < DIM ? AVERAGE.at[MOMENTUM + axis] / AVERAGE.at[MASS] : splat(0));
        CASE(PRESSURE, pressure_of(STATE));
        CASE(TEMPERATURE, gas->gamma * STATE.theta);
        CASE(MACH, mach_of(gas, STATE));
        CASE(CP, (pressure_of(STATE) - far_pressure) / kt_dynamic_pressure(flow));
        CASE(ENTROPY, entropy(gas, STATE));
        CASE(MOMENTUM, axis < DIM ? AVERAGE.at[MOMENTUM + axis] : splat(0));
        CASE(ENERGY, AVERAGE.at[ENERGY]);
        CASE(VORTICITY, vorticity(flow, batch, axis));
        CASE(CENTROID, centroid(flow->mesh, batch, axis));
        CASE(VOLUME, cell_values(flow->mesh->volume, batch) * circumferences(&flow->domain, batch));
        CASE(STORED, cellwise_values(recipe->stored, batch));
        CASE(MASS_RESIDUAL, residual(flow, batch, MASS, 1));
        CASE(MOMENTUM_RESIDUAL, residual(flow, batch, MOMENTUM, DIM));
        CASE(ENERGY_RESIDUAL, residual(flow, batch, ENERGY, 1));
        CASE(TIME_STEP, time_step(flow, batch, STATE));
        CASE(SHOCK_SENSOR, shock_sensor(flow, batch));
    }
}

void KT_VARIANT(kt_read_field_block)(void *context, kt_index index)
{
    const kt_field_reading *reading = context;
    const kt_domain *domain = &reading->recipe.flow->domain;
    const kt_block *block = &domain->blocks[index];
    read_batches(&reading->recipe, reading->scale, &domain->cell_batches[block->cell_batches.begin],
                 block->cell_batches.end - block->cell_batches.begin,
                 reading->values + block->cells.begin);
}

static const kt_cell_batch *batch_with(const kt_domain *domain, kt_index cell)
{
    kt_index low = 0, high = domain->cell_batch_count;
    while (high - low > 1) {
        const kt_index middle = low + (high - low) / 2;
        *(domain->cell_batches[middle].first_cell <= cell ? &low : &high) = middle;
    }
    return &domain->cell_batches[low];
}

double KT_VARIANT(kt_read_field_cell)(const kt_field_recipe *recipe, kt_index cell)
{
    const kt_cell_batch alone = {.first_cell = cell, .cells = 1};
    const bool needs_neighbours = recipe->formula == KT_FORMULA_SHOCK_SENSOR;
    const kt_cell_batch *batch =
        needs_neighbours ? batch_with(&recipe->flow->domain, cell) : &alone;
    double values[LANES];
    read_batches(recipe, 1, batch, 1, values);
    return values[cell - batch->first_cell];
}
