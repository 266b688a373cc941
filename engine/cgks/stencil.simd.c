/* Sets up and solves each cell's least-squares problem, once. */
#include "cgks/givens.h"

#include "cgks/stencil.h"
#include "cgks/thinness.h"
#include "core/status.h"
#include "core/threads.h"
#include "layout/curved_stencil.h"

typedef struct {
    moment_lanes moment;
    lanes exists; /* 1, or 0 for a spare link */
    lanes turn;
} neighbour;

static neighbour neighbour_at(const kt_domain *domain, const kt_cell_batch *batch, int link)
{
    neighbour other = {0};
    EACH_LANE(lane) {
        const kt_index cell = kt_batch_cell(batch, lane),
                       face = kt_link_face(domain, batch, link, lane);
        kt_stencil_link seen = {.link.moment = domain->mesh->moment[cell]};
        if (face >= 0 && batch->first_rotation >= 0)
            seen = kt_unfolded_link(domain, cell, face);
        else if (face >= 0)
            seen.link = kt_domain_link(domain, cell, face);
        for (int k = 0; k < SYMMETRIC_SIZE; k++)
            LANE(other.moment.at[k], lane) = seen.link.moment.at[k];
        LANE(other.exists, lane) = face >= 0;
        LANE(other.turn, lane) = seen.turn;
    }
    return other;
}

static void invert_extent(const link_lanes *links, int count, const moment_lanes *own, lanes ridge,
                          lanes inverse[SYMMETRIC_SIZE])
{
    lanes extent[SYMMETRIC_SIZE];
    for (int k = 0; k < SYMMETRIC_SIZE; k++) extent[k] = ridge * own->at[k];
    for (int m = 0; m < count; m++) {
        const lanes *offset = links[m].offset;
        EACH_AXIS(i) {
            for (int j = 0; j <= i; j++)
                extent[symmetric_index(i, j)] += 0.5 * offset[i] * offset[j];
        }
    }
    invert_symmetric(extent, inverse);
}

/* A gradient is weighted by the rise that it gives over the stencil or over its own cell, whichever
 * is shorter in each direction. The first makes the fit the same on a stretched mesh as on the even
 * one that it came from. The second matters because a gradient is a difference of face values over
 * its cell's thickness: carried any further than that, their errors would come back larger. */
static void weigh_gradient(const kt_rules *rules, const lanes inverse_extent[SYMMETRIC_SIZE],
                           const moment_lanes *shape, lanes metric_factor[SYMMETRIC_SIZE])
{
    lanes inverse_metric[SYMMETRIC_SIZE], metric[SYMMETRIC_SIZE];
    invert_symmetric(shape->at, inverse_metric);
    for (int k = 0; k < SYMMETRIC_SIZE; k++)
        inverse_metric[k] = rules->gradient_weights * inverse_metric[k] / 12 + inverse_extent[k];
    invert_symmetric(inverse_metric, metric);
    factor_symmetric(metric, metric_factor);
}

/* One row along each column of the metric's Cholesky factor. */
static void absorb_gradient_rows(triangle *factor, const lanes *metric_factor,
                                 const lanes offset[DIM])
{
    EACH_AXIS(k) {
        lanes row[UNKNOWNS] = {0};
        for (int i = k; i < DIM; i++) {
            row[i] = metric_factor[symmetric_index(i, k)];
            EACH_AXIS(j) row[hessian(i, j)] += row[i] * offset[j];
        }
        absorb_row(factor, row);
    }
}

/* About 4 for each axis of a regular cell, and far more if the cell juts out of its stencil. */
static lanes overhang_of(const moment_lanes *own, const lanes inverse_extent[SYMMETRIC_SIZE])
{
    lanes trace = {0};
    EACH_AXIS(i) {
        EACH_AXIS(j)
            trace += own->at[symmetric_index(i, j)] * inverse_extent[symmetric_index(i, j)];
    }
    return 12 * trace;
}

/* The neighbours say next to nothing about the curvature of a cell that juts out, and a fit would
 * amplify their errors. Such cells are rare, and mostly on the edges of the boundary. */
static lanes curvature_damping(const kt_rules *rules, lanes overhang)
{
    if (rules->curvature_damping == 0) return splat(0);
    return larger(splat(0), 1 - rules->curvature_damping / overhang);
}

/* Rows that draw the curvature across the cell towards zero. */
static void absorb_damping_rows(triangle *factor, const moment_lanes *own, lanes weight)
{
    lanes arms[SYMMETRIC_SIZE];
    factor_symmetric(own->at, arms);
    EACH_AXIS(k) {
        EACH_AXIS(l) {
            lanes row[UNKNOWNS] = {0};
            for (int i = k; i < DIM; i++) {
                for (int j = l; j < DIM; j++)
                    row[hessian(i, j)] +=
                        12 * weight * arms[symmetric_index(i, k)] * arms[symmetric_index(j, l)];
            }
            absorb_row(factor, row);
        }
    }
}

/* The average of each basis function over a neighbour, times `weight`. */
static void average_row(const lanes offset[DIM], moment_lanes excess, const moment_lanes *own,
                        lanes weight, lanes row[UNKNOWNS])
{
    for (int k = 0; k < SYMMETRIC_SIZE; k++) excess.at[k] -= own->at[k];
    EACH_AXIS(i) {
        row[i] = weight * offset[i];
        for (int j = 0; j <= i; j++) {
            row[hessian(i, j)] = (i == j ? 0.5 : 1) * weight *
                                 (offset[i] * offset[j] + excess.at[symmetric_index(i, j)]);
        }
    }
}

/* Gauss' theorem divides the errors of the faces' states by the cell's thickness. Where the
 * neighbours are far away in those terms, the errors would come back larger at each evaluation, so
 * the cell takes part of its gradient from its own quadratic, which is of the same order. */
static lanes gradient_blend_of(double safe_reach, const link_lanes *links, int count,
                               const moment_lanes *own, lanes apex)
{
    if (safe_reach == 0) return splat(0);
    const elimination shape = eliminate(own->at);
    lanes reach = {0};
    for (int m = 0; m < count; m++) reach += inverse_form(&shape, links[m].offset) / 12;
    return apex * larger(splat(0), 1 - square(safe_reach / reach));
}

/* 0 if another link is the opposite of link `m`, and 1/3 for those of a triangle. */
static lanes lopsidedness(const link_lanes *links, int count, int m,
                          const lanes inverse_extent[SYMMETRIC_SIZE])
{
    lanes pull[DIM], least = splat(1);
    apply_symmetric(inverse_extent, links[m].offset, pull);
    const lanes own = dot(pull, links[m].offset);
    for (int n = 0; n < count; n++) {
        lanes other[DIM];
        apply_symmetric(inverse_extent, links[n].offset, other);
        const lanes both = own + dot(other, links[n].offset);
        const lanes cross = 2 * dot(pull, links[n].offset);
        least = choose(cross < 0, smaller(least, (both + cross) / (both - cross)), least);
    }
    return least;
}

/* An exact match of the averages is the most accurate, but unstable on a lopsided stencil: in a
 * cell with an apex, or at a kink in the mesh. */
static lanes average_weight(const kt_rules *rules, lanes apex, lanes gradient_blend, lanes lopsided)
{
    if (rules->soft_averages == 0) return splat(FIRM_WEIGHT);
    return choose(apex > 0, SOFT_WEIGHT * (1 - IRREGULAR_SOFTENING * gradient_blend),
                  larger(splat(SOFT_WEIGHT),
                         1 / larger(splat(1 / FIRM_WEIGHT), LOPSIDED_SOFTENING * lopsided)));
}

/* Most meshes leave these arrays at 0, and memory that is never written to costs nothing. */
static void update_cell_values(double *array, const kt_cell_batch *batch, lanes values)
{
    if (!all(cell_values(array, batch) == values)) store_cell_values(array, batch, values);
}

static void fit_batch(kt_cgks *cgks, kt_index index, stencil_lanes *stencil)
{
    const kt_domain *domain = cgks->domain;
    const kt_cell_batch *batch = &domain->cell_batches[index];
    const kt_rules *rules = &cgks->physics->gas.rules;
    const link_lanes *links = &domain->links[batch->first_link];
    response_lanes *responses = stencil->responses;

    /* A tiny diagonal keeps every rotation defined. */
    triangle factor = {0};
    const lanes width = cell_values(domain->width, batch);
    EACH_UNKNOWN(k) factor.at[k][k] = 1e-30 * (k < DIM ? width : square(width));

    lanes inverse_extent[SYMMETRIC_SIZE];
    const moment_lanes own = second_moments(domain, batch);
    invert_extent(links, batch->links, &own, splat(LINK_RIDGE), inverse_extent);
    const lanes damping = curvature_damping(rules, overhang_of(&own, inverse_extent));
    if (!all(damping == 0)) {
        absorb_damping_rows(&factor, &own, damping);
        /* The neighbours' gradients must then reach across the whole cell. */
        invert_extent(links, batch->links, &own, LINK_RIDGE + 12 * damping, inverse_extent);
    }

    moment_lanes shapes[batch->links];
    lanes sharpest = {0};
    for (int m = 0; m < batch->links; m++) {
        const neighbour other = neighbour_at(domain, batch, m);
        responses[m] = (response_lanes){0};
        lanes *arms = responses[m].metric_factor;
        shapes[m] = other.moment;
        sharpest = larger(sharpest, other.turn);
        weigh_gradient(rules, inverse_extent, &other.moment, arms);
        for (int k = 0; k < SYMMETRIC_SIZE; k++) arms[k] *= other.exists;
        absorb_gradient_rows(&factor, arms, links[m].offset);
    }

    const lanes apex = has_apex(domain->mesh, batch);
    const lanes gradient_blend =
        gradient_blend_of(rules->gradient_blending, links, batch->links, &own, apex);
    update_cell_values(cgks->gradient_blend, batch, gradient_blend);
    update_cell_values(cgks->cornering, batch, ramp(sharpest, CORNER_TURN));
    for (int m = 0; m < batch->links; m++) {
        const lanes lopsided = lopsidedness(links, batch->links, m, inverse_extent);
        const lanes weight = average_weight(rules, apex, gradient_blend, lopsided);
        lanes row[UNKNOWNS];
        average_row(links[m].offset, shapes[m], &own, weight, row);
        const rotations turn = absorb_row(&factor, row);
        for (int n = 0; n <= m; n++) rotate(&turn, responses[n].term, n == m ? weight : splat(0));
    }
    for (int m = 0; m < batch->links; m++) back_substitute(&factor, responses[m].term);
    invert_factor(&factor, stencil->inverse_factor);
}

/* The cells whose stencils are rounded to single precision. A Hessian's coefficients go as the
 * inverse square of a cell's size, and must stay far inside the range of a float. */
static mask takes_single(const kt_domain *domain, const kt_cell_batch *batch)
{
    const moment_lanes moment = second_moments(domain, batch);
    const lanes size = trace_of(&moment);
    return spares_digits(&moment) & (size > 1e-24) & (size < 1e24);
}

/* A cell is rounded whichever others share its batch, so that the lanes do not change results. */
static void build_batch(kt_cgks *cgks, kt_index index)
{
    const kt_cell_batch *batch = &cgks->domain->cell_batches[index];
    const kt_stencil_place place = cgks->stencils[index];
    const int size = stencil_size(batch->links);
    lanes room[size], *numbers = place.is_single ? room : place.numbers;
    fit_batch(cgks, index, (stencil_lanes *)numbers);
    if (!kt_is_lean(cgks->domain)) return;
    const mask rounds = takes_single(cgks->domain, batch);
    for (int k = 0; k < size; k++) {
        EACH_LANE(lane) {
            const float single = (float)LANE(numbers[k], lane);
            if (place.is_single)
                ((float *)place.numbers)[k * LANES + lane] = single;
            else if (LANE(rounds, lane))
                LANE(numbers[k], lane) = single;
        }
    }
}

void KT_VARIANT(kt_fit_stencils)(void *context, kt_index block)
{
    kt_cgks *cgks = context;
    KT_EACH(batch, cgks->domain->blocks[block].cell_batches) build_batch(cgks, batch);
}

/* In `lanes`. */
static int room_for(const kt_cgks *cgks, kt_index index)
{
    const int size = stencil_size(cgks->domain->cell_batches[index].links);
    return cgks->stencils[index].is_single ? (size + 1) / 2 : size;
}

kt_status KT_VARIANT(kt_build_stencils)(kt_cgks *cgks, kt_error *error)
{
    const kt_domain *domain = cgks->domain;
    const kt_range batches = {0, domain->cell_batch_count};
    if (!KT_ALLOCATE(&cgks->pool, cgks->stencils, batches.end + 1)) return KT_OUT_OF_MEMORY(error);
    ptrdiff_t total = 0;
    KT_EACH(b, batches) {
        cgks->stencils[b].is_single =
            kt_is_lean(domain) && all(takes_single(domain, &domain->cell_batches[b]));
        total += room_for(cgks, b);
    }
    lanes *next;
    if (!KT_ALLOCATE(&cgks->pool, next, total)) return KT_OUT_OF_MEMORY(error);
    KT_EACH(b, batches) {
        cgks->stencils[b].numbers = next;
        next += room_for(cgks, b);
    }
    cgks->stencils[batches.end].numbers = next;
    kt_for_blocks(domain->block_count, KT_VARIANT(kt_fit_stencils), cgks);
    return KT_OK;
}
