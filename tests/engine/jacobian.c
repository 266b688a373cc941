/* The assembled Jacobian, times random vectors, against central differences of the first-order
 * residual, which the paper's smoother computes with other code. */
#include "host.h"

#include "flow/flow.h"

#include <math.h>

enum { VARIABLES = KT_VARIABLES(2) };
typedef double vector[VARIABLES];

static void add_to_averages(kt_flow *flow, double size, vector *change)
{
    for (kt_index cell = 0; cell < flow->domain.cell_count; cell++) {
        double *average = kt_cgks_record(&flow->cgks, flow->cgks.solution, cell);
        for (int v = 0; v < VARIABLES; v++) average[v] += size * change[cell][v];
    }
    flow->cgks.evaluated = false;
}

static vector *random_vectors(const kt_flow *flow, uint64_t *seed)
{
    vector *values = calloc((size_t)flow->domain.cell_count, sizeof *values);
    for (kt_index cell = 0; cell < flow->domain.cell_count; cell++)
        for (int v = 0; v < VARIABLES; v++) values[cell][v] = random_between(seed, -1, 1);
    return values;
}

static void add_inflow(kt_flow *flow, kt_low_flux flux, double weight, vector *sum)
{
    kt_low *low;
    MUST(kt_flow_restrict(flow, flux, &low, &error));
    for (kt_index cell = 0; cell < flow->domain.cell_count; cell++) {
        const double *inflow = low->residual + (ptrdiff_t)cell * KT_STATE_RECORD(2);
        for (int v = 0; v < VARIABLES; v++) sum[cell][v] += weight * inflow[v];
    }
}

static void add_product(const float *blocks, kt_index index, const vector x, vector sum)
{
    const float *block = blocks + (ptrdiff_t)index * VARIABLES * VARIABLES;
    for (int j = 0; j < VARIABLES; j++)
        for (int i = 0; i < VARIABLES; i++) sum[i] += block[i * VARIABLES + j] * x[j];
}

/* The worst cell's error, over the size of its product. */
static double mismatch(kt_flow *flow, kt_low_flux flux, uint64_t *seed)
{
    const double step = 1e-6;
    vector *direction = random_vectors(flow, seed);
    vector *derivative = calloc((size_t)flow->domain.cell_count, sizeof *derivative);
    const kt_linearisation how = {.flux = flux, .cfl = 1e20};
    MUST(kt_flow_linearise(flow, &how, &error));
    add_to_averages(flow, step, direction);
    add_inflow(flow, flux, -0.5 / step, derivative);
    add_to_averages(flow, -2 * step, direction);
    add_inflow(flow, flux, 0.5 / step, derivative);

    const kt_level *level = flow->system.levels;
    double worst = 0;
    for (kt_index cell = 0; cell < level->count; cell++) {
        vector product = {0};
        add_product(level->diagonal, cell, direction[cell], product);
        for (kt_index entry = level->rows[cell].lower; entry < level->rows[cell].end; entry++)
            add_product(level->entries, entry, direction[level->column[entry]], product);
        double difference = 0, size = 0;
        for (int v = 0; v < VARIABLES; v++) {
            difference += fabs(product[v] - derivative[cell][v]);
            size += fabs(derivative[cell][v]);
        }
        if (!(difference <= worst * size)) worst = difference / size;
    }
    free(direction);
    free(derivative);
    return worst;
}

/* The Jacobian holds wave speeds and viscous work fixed, so with those it is exact only where there
 * are no jumps. */
static void check(const char *name, kt_low_flux flux, double reynolds, kt_boundary_kind wall,
                  double roughness)
{
    uint64_t seed = 5;
    kt_conditions conditions = subsonic();
    conditions.freestream.reynolds = reynolds;
    kt_flow *flow = make_airfoil(&conditions, kt_boundary_default(wall));
    vector *noise = random_vectors(flow, &seed);
    add_to_averages(flow, roughness, noise);
    const double worst = mismatch(flow, flux, &seed);
    ok(worst < 1e-4, "%s: the worst cell is off by %.1e", name, worst);
    free(noise);
    kt_flow_destroy(flow);
}

int main(void)
{
    check("KFVS about a rough state, with a slip wall", KT_LOW_KFVS, 0, KT_WALL, 0.05);
    check("KFVS with viscosity and a no-slip wall", KT_LOW_KFVS, 20, KT_WALL, 0);
    check("Lax-Friedrichs with viscosity", KT_LOW_LAX_FRIEDRICHS, 20, KT_FARFIELD, 0);
    return done_testing();
}
