/* Solves each cell's least-squares problem once, by Givens rotations: they need no pivoting, and do
 * not mind rows and columns of very different sizes, which stretched cells have. */
#include "high/polynomial.h"

#include "core/parallel.h"
#include "core/status.h"
#include "domain/bend.h"

/* The weights of the neighbours' averages against their gradients. The firm one matches them as
 * good as exactly, yet survives rows that depend on each other. That is the most accurate, but
 * unstable on a lopsided stencil: in a cell with an apex, or at a kink in the mesh. */
static const double FIRM_WEIGHT = 1000, SOFT_WEIGHT = 1;

typedef struct {
    lanes at[UNKNOWNS][UNKNOWNS];
} triangle;

typedef struct {
    lanes cosine[UNKNOWNS], sine[UNKNOWNS];
} rotations;

/* Folds a row into the upper triangular factor. */
static rotations absorb_row(triangle *factor, lanes row[UNKNOWNS])
{
    rotations turn;
    EACH_UNKNOWN(k) {
        const lanes length = root(square(factor->at[k][k]) + square(row[k]));
        const lanes inverse = 1 / length;
        const lanes cosine = factor->at[k][k] * inverse, sine = row[k] * inverse;
        factor->at[k][k] = length;
        for (int j = k + 1; j < UNKNOWNS; j++) {
            const lanes kept = factor->at[k][j];
            factor->at[k][j] = cosine * kept + sine * row[j];
            row[j] = cosine * row[j] - sine * kept;
        }
        turn.cosine[k] = cosine;
        turn.sine[k] = sine;
    }
    return turn;
}

/* Applies a row's rotations to one right-hand side, whose entry in that row is `entry`. */
static void rotate(const rotations *turn, lanes side[UNKNOWNS], lanes entry)
{
    EACH_UNKNOWN(k) {
        const lanes kept = side[k];
        side[k] = turn->cosine[k] * kept + turn->sine[k] * entry;
        entry = turn->cosine[k] * entry - turn->sine[k] * kept;
    }
}

static void back_substitute(const triangle *factor, lanes side[UNKNOWNS])
{
    for (int k = UNKNOWNS - 1; k >= 0; k--) {
        for (int j = k + 1; j < UNKNOWNS; j++) side[k] -= factor->at[k][j] * side[j];
        side[k] /= factor->at[k][k];
    }
}

typedef struct {
    moment_lanes moment;
    lanes trust; /* in its gradient; 0 for a spare link */
} neighbour;

static neighbour neighbour_at(const kt_domain *domain, const kt_cell_batch *batch, int link)
{
    neighbour other = {0};
    EACH_LANE(lane) {
        const kt_index cell = kt_batch_cell(batch, lane),
                       face = kt_link_face(domain, batch, link, lane);
        const kt_stencil_link seen =
            face < 0 ? (kt_stencil_link){.link.moment = domain->mesh->moment[cell]}
                     : kt_straightened_link(domain, cell, face);
        for (int k = 0; k < SYMMETRIC_SIZE; k++)
            LANE(other.moment.at[k], lane) = seen.link.moment.at[k];
        LANE(other.trust, lane) = seen.trust;
    }
    return other;
}

static void invert_extent(const link_lanes *links, int count, lanes inverse[SYMMETRIC_SIZE])
{
    lanes extent[SYMMETRIC_SIZE] = {0};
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
static void weigh_gradient(const lanes inverse_extent[SYMMETRIC_SIZE], const moment_lanes *shape,
                           lanes metric_factor[SYMMETRIC_SIZE])
{
    lanes doubt[SYMMETRIC_SIZE], metric[SYMMETRIC_SIZE];
    invert_symmetric(shape->at, doubt);
    for (int k = 0; k < SYMMETRIC_SIZE; k++) doubt[k] = doubt[k] / 12 + inverse_extent[k];
    invert_symmetric(doubt, metric);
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

static void invert_factor(const triangle *factor, lanes *inverse)
{
    EACH_UNKNOWN(k) {
        lanes column[UNKNOWNS] = {0};
        column[k] = splat(1);
        back_substitute(factor, column);
        for (int j = 0; j <= k; j++) inverse[triangle_index(k, j)] = column[j];
    }
}

static lanes firmest_weight(const kt_mesh *mesh, const kt_cell_batch *batch)
{
    lanes weight = {0};
    EACH_LANE(lane) {
        const kt_cell_type type = mesh->cell_type[kt_batch_cell(batch, lane)];
        const bool apex = type == KT_TRIANGLE || type == KT_TETRAHEDRON || type == KT_PYRAMID;
        LANE(weight, lane) = apex ? SOFT_WEIGHT : FIRM_WEIGHT;
    }
    return weight;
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

static void build_batch(kt_high *high, kt_index index)
{
    const kt_domain *domain = high->domain;
    const kt_cell_batch *batch = &domain->cell_batches[index];
    const link_lanes *links = &domain->links[batch->first_link];
    response_lanes *responses = &high->responses[batch->first_link];

    /* A tiny diagonal keeps every rotation defined. */
    triangle factor = {0};
    const lanes width = cell_values(domain->width, batch);
    EACH_UNKNOWN(k) factor.at[k][k] = 1e-30 * (k < DIM ? width : square(width));

    lanes inverse_extent[SYMMETRIC_SIZE];
    invert_extent(links, batch->links, inverse_extent);
    moment_lanes shapes[batch->links];
    for (int m = 0; m < batch->links; m++) {
        const neighbour other = neighbour_at(domain, batch, m);
        lanes *arms = responses[m].metric_factor;
        shapes[m] = other.moment;
        weigh_gradient(inverse_extent, &other.moment, arms);
        for (int k = 0; k < SYMMETRIC_SIZE; k++) arms[k] *= other.trust;
        absorb_gradient_rows(&factor, arms, links[m].offset);
    }

    const lanes firmest = firmest_weight(domain->mesh, batch);
    const moment_lanes own = second_moments(domain, batch);
    for (int m = 0; m < batch->links; m++) {
        const lanes lopsided = lopsidedness(links, batch->links, m, inverse_extent);
        const lanes weight = larger(splat(SOFT_WEIGHT), 1 / larger(1 / firmest, 4 * lopsided));
        lanes row[UNKNOWNS];
        average_row(links[m].offset, shapes[m], &own, weight, row);
        const rotations turn = absorb_row(&factor, row);
        for (int n = 0; n <= m; n++) rotate(&turn, responses[n].term, n == m ? weight : splat(0));
    }
    for (int m = 0; m < batch->links; m++) back_substitute(&factor, responses[m].term);
    invert_factor(&factor, high->stencils[index].inverse_factor);
}

static void build_block(void *context, kt_index block)
{
    kt_high *high = context;
    KT_EACH(batch, high->domain->blocks[block].cell_batches) build_batch(high, batch);
}

kt_status KT_VARIANT(kt_build_stencils)(kt_high *high, kt_error *error)
{
    KT_ALLOCATE(&high->pool, high->stencils, high->domain->cell_batch_count);
    KT_ALLOCATE(&high->pool, high->responses, high->domain->link_count);
    if (high->pool.failed) return KT_OUT_OF_MEMORY(error);
    kt_for_blocks(high->domain->block_count, build_block, high);
    return KT_OK;
}
