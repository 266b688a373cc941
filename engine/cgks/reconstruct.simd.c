/* The first pass of an evaluation: ghosts, each cell's quadratic, and the time step. */
#include "boundary/kernels.h"
#include "cgks/closure.h"
#include "cgks/curved_wall.h"
#include "cgks/levelling.h"
#include "cgks/own_gradient.h"
#include "cgks/stencil.h"
#include "cgks/weno.h"

/* A cell's neighbours in its block are seldom further ahead than this. */
enum { FRONT_CELLS = DIM == 2 ? 96 : 256 };

static void fill_ghosts(kt_cgks *cgks, kt_index index)
{
    const kt_domain *domain = cgks->domain;
    const kt_physics *physics = cgks->physics;
    const boundary_site site = site_of_faces(physics, domain, index);
    point_record record;
    gather(records_at(cgks->solution, POINT_SIZE, indices_of(domain->left, index)), POINT_SIZE,
           record.flat);
    const gas_point inside = gas_point_of(&physics->gas, &record.point);
    const gas_point ghost = ghost_cell(&site, &inside);
    point_record image = {.point = conserved_point_of(&physics->gas, &ghost)};
    const curvature_lanes *curved = curved_slip_wall(cgks, site.batch);
    if (curved) curve_ghost(&physics->gas, curved, site.normal, &record.point, &image.point);
    scatter(records_at(cgks->solution, POINT_SIZE, indices_of(domain->right, index)), POINT_SIZE,
            image.flat);
}

/* The first variable's fit would wait for memory, and the others leave it idle. So each fetches its
 * part of what comes next. */
KT_INLINE void prefetch_for_variable(const kt_cgks *cgks, kt_index index, int v)
{
    const kt_cell_batch *batch = &cgks->domain->cell_batches[index];
    const kt_index link = batch->first_link + batch->links;
    prefetch_part(cgks->domain->links + link, sizeof(link_lanes[2 * DIM]), v, VARIABLES);
    prefetch_part(cgks->stencils[index + 1].numbers, (size_t)stencil_size(2 * DIM) * sizeof(lanes),
                  v, VARIABLES);
    prefetch_part(record_of(kt_polynomials(cgks), POLYNOMIAL_SIZE, batch->first_cell),
                  sizeof(polynomial), v, VARIABLES);
    prefetch_part(record_of(cgks->solution, POINT_SIZE, batch->first_cell + FRONT_CELLS),
                  sizeof(point_record), v, VARIABLES);
}

KT_INLINE void fit_variable(const kt_cgks *cgks, kt_index index, const stencil_lanes *stencil,
                            lanes average, const point_record *around, int count, int v,
                            polynomial *p)
{
    const kt_cell_batch *batch = &cgks->domain->cell_batches[index];
    const link_lanes *links = &cgks->domain->links[batch->first_link];
    const response_lanes *responses = stencil->responses;

    prefetch_for_variable(cgks, index, v);
    lanes sums[UNKNOWNS] = {0}, term[UNKNOWNS] = {0};
    for (int m = 0; m < count; m++) {
        lanes slope[DIM], weighted[DIM];
        EACH_AXIS(i) slope[i] = around[m].point.slope[i].at[v];
        apply_factors(responses[m].metric_factor, slope, weighted);
        EACH_AXIS(i) {
            sums[i] += weighted[i];
            EACH_AXIS(j) sums[hessian(i, j)] += links[m].offset[j] * weighted[i];
        }
    }
    UNROLLED
    EACH_UNKNOWN(k) {
        const lanes *column = stencil->inverse_factor + triangle_index(k, 0);
        lanes part = column[0] * sums[0];
        UNROLLED
        for (int j = 1; j <= k; j++) part += column[j] * sums[j];
        UNROLLED
        for (int j = 0; j <= k; j++) term[j] += column[j] * part;
    }
    for (int m = 0; m < count; m++) {
        const lanes jump = around[m].point.value.at[v] - average;
        UNROLLED
        EACH_UNKNOWN(k) term[k] += responses[m].term[k] * jump;
    }
    UNROLLED
    EACH_UNKNOWN(k) p->term[k].at[v] = term[k];
}

KT_INLINE void fit_variables(const kt_cgks *cgks, kt_index index, const conserved *average,
                             const point_record *around, int count, polynomial *p)
{
    lanes room[stencil_size(count)];
    const stencil_lanes *stencil = stencil_of(cgks, index, count, room);
    _Pragma("GCC unroll 1") for (int v = 0; v < VARIABLES; v++)
        fit_variable(cgks, index, stencil, average->at[v], around, count, v, p);
}

/* The value at the centroid that gives the quadratic the cell's average. */
KT_INLINE conserved centre_value(conserved average, const polynomial *p, const moment_lanes *moment)
{
    EACH_AXIS(i) {
        for (int j = 0; j <= i; j++) {
            const lanes moment_weight = (i == j ? 0.5 : 1) * moment->at[symmetric_index(i, j)];
            average = add_scaled(average, -moment_weight, p->term[hessian(i, j)]);
        }
    }
    return average;
}

__attribute__((noinline)) static void rotate_slopes(const rotation_lanes *rotations, int links,
                                                    point_record *around)
{
    for (int m = 0; m < links; m++) {
        EACH_VARIABLE(v) {
            lanes slope[DIM] = {0};
            EACH_AXIS(i)
                EACH_AXIS(j) slope[j] += around[m].point.slope[i].at[v] * rotations[m].axis[i][j];
            EACH_AXIS(j) around[m].point.slope[j].at[v] = slope[j];
        }
    }
}

static conserved reconstruct_batch(kt_cgks *cgks, kt_index index)
{
    const kt_domain *domain = cgks->domain;
    const kt_cell_batch *batch = &domain->cell_batches[index];
    const conserved average = gather_state(cell_records(cgks->solution, POINT_SIZE, batch));

    point_record around[batch->links];
    for (int m = 0; m < batch->links; m++) {
        const kt_index link = batch->first_link + m;
        gather(records_at(cgks->solution, POINT_SIZE, indices_of(domain->neighbour, link)),
               POINT_SIZE, around[m].flat);
    }
    if (batch->first_rotation >= 0)
        rotate_slopes(&domain->rotations[batch->first_rotation], batch->links, around);

    /* A constant count unrolls the loops for the usual cells. */
    polynomial p;
    if (batch->links == 2 * DIM)
        fit_variables(cgks, index, &average, around, 2 * DIM, &p);
    else if (batch->links == DIM + 1)
        fit_variables(cgks, index, &average, around, DIM + 1, &p);
    else
        fit_variables(cgks, index, &average, around, batch->links, &p);
    const moment_lanes moment = second_moments(domain, batch);
    const kt_model *gas = &cgks->physics->gas;
    if (gas->scheme.reconstruction == KT_WEIGHTS_WENO) {
        const lanes irregularity =
            gas->rules.simplex_limiting * (SIMPLEX_IRREGULARITY * has_apex(domain->mesh, batch) +
                                           cell_values(cgks->gradient_blend, batch));
        apply_weights(gas, &domain->links[batch->first_link], batch->links, around, &average,
                      &moment, cell_values(domain->width, batch), irregularity, &p);
    } else {
        const lanes share = own_gradient_share(cgks, batch, &average, &moment);
        if (!all(share == 0)) blend_own_gradient(cgks, batch, share, &moment, &p);
    }
    if (batch->first_rotation >= 0 && gas->viscosity == 0) {
        const lanes kept = 1 - gas->rules.corner_slopes * cell_values(cgks->cornering, batch);
        EACH_UNKNOWN(k) p.term[k] = scaled(kept, p.term[k]);
    }
    if (domain->mesh->has_warped_cells && gas->viscosity == 0 && gas->rules.inviscid_layers > 0)
        level_layers(gas, &average, &moment, &p);
    p.centre = centre_value(average, &p, &moment);
    scatter(cell_records(kt_polynomials(cgks), POLYNOMIAL_SIZE, batch), POLYNOMIAL_SIZE, p.flat);
    return average;
}

void KT_VARIANT(kt_reconstruct)(void *context, kt_index index)
{
    kt_cgks *cgks = context;
    const kt_domain *domain = cgks->domain;
    const kt_model *gas = &cgks->physics->gas;
    const kt_block *block = &domain->blocks[index];
    KT_EACH(batch, block->boundary_batches) fill_ghosts(cgks, batch);

    lanes least_time = splat(INFINITY), flux_scale_squared = {0};
    bool physical = true;
    KT_EACH(batch, block->cell_batches) {
        const conserved average = reconstruct_batch(cgks, batch);
        const primitive state = primitive_of(gas, average);
        const kt_cell_batch *cells = &domain->cell_batches[batch];
        const lanes width = cell_values(domain->width, cells);
        lanes speed = root(dot(state.velocity, state.velocity)) + sound_speed(gas, state);
        if (gas->viscosity > 0) {
            const lanes depth = cell_values(domain->mesh->volume, cells) *
                                cell_values(domain->inverse_surface, cells);
            speed += DIFFUSIVE_SPEED *
                     fastest_diffusion(cgks, cells, molecular_viscosity(gas, state.theta)) /
                     (state.density * depth);
        }
        physical &= all(is_physical(state) & (speed < INFINITY));
        least_time = smaller(least_time, width / speed);
        flux_scale_squared += square(speed * average.at[ENERGY]);
    }
    double *partials = record_of(cgks->partials, KT_CGKS_PARTIALS, index);
    partials[KT_LEAST_TIME] = physical ? lane_minimum(least_time) : 0;
    partials[KT_FLUX_SCALE_SQUARED] = lane_sum(flux_scale_squared);
}
