/* Solves each cell's least-squares problem once, by Givens rotations: they need no pivoting, and do
 * not mind rows and columns of very different sizes, which stretched cells have. */
#include "high/polynomial.h"

#include "core/parallel.h"
#include "core/status.h"

/* Against the gradient rows, in units of the cell's size. This matches the neighbours' averages as
 * good as exactly, yet survives rows that depend on each other. */
static const double AVERAGE_WEIGHT = 1000;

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

static void absorb_gradient_rows(triangle *factor, const link_lanes *link)
{
    EACH_AXIS(i) {
        lanes row[UNKNOWNS] = {0};
        row[i] = is_present(link);
        EACH_AXIS(j) row[hessian(i, j)] = link->offset[j];
        absorb_row(factor, row);
    }
}

/* The average of each basis function over a neighbour, times `weight`. */
static void average_row(const kt_domain *domain, const kt_cell_batch *batch, int link, lanes weight,
                        lanes row[UNKNOWNS])
{
    moment_lanes excess = {0};
    EACH_LANE(lane) {
        const kt_index cell = kt_batch_cell(batch, lane);
        const kt_index face = kt_link_face(domain, batch, link, lane);
        if (face < 0) continue;
        const kt_symmetric moment = kt_domain_link(domain, cell, face).moment;
        for (int k = 0; k < CURVATURES; k++)
            LANE(excess.at[k], lane) = moment.at[k] - domain->mesh->moment[cell].at[k];
    }
    const lanes *offset = domain->links[batch->first_link + link].offset;
    EACH_AXIS(i) {
        row[i] = weight * offset[i];
        for (int j = 0; j <= i; j++) {
            row[hessian(i, j)] = (i == j ? 0.5 : 1) * weight *
                                 (offset[i] * offset[j] + excess.at[symmetric_index(i, j)]);
        }
    }
}

static stencil_lanes invert_normal_equations(const triangle *factor)
{
    stencil_lanes stencil = {0};
    EACH_UNKNOWN(k) {
        lanes column[UNKNOWNS] = {0};
        column[k] = splat(1);
        back_substitute(factor, column);
        for (int i = 0; i <= k; i++)
            for (int j = 0; j <= i; j++)
                stencil.inverse[triangle_index(i, j)] += column[i] * column[j];
    }
    return stencil;
}

static void build_batch(kt_high *high, kt_index index)
{
    const kt_domain *domain = high->domain;
    const kt_cell_batch *batch = &domain->cell_batches[index];
    response_lanes *responses = &high->responses[batch->first_link];

    lanes size = cell_values(domain->mesh->volume, batch);
    EACH_LANE(lane) LANE(size, lane) = pow(LANE(size, lane), 1.0 / DIM);
    const lanes weight = AVERAGE_WEIGHT / size;

    /* A tiny diagonal keeps every rotation defined. */
    triangle factor = {0};
    EACH_UNKNOWN(k) factor.at[k][k] = k < DIM ? splat(1e-30) : 1e-30 * size;
    for (int m = 0; m < batch->links; m++)
        absorb_gradient_rows(&factor, &domain->links[batch->first_link + m]);
    for (int m = 0; m < batch->links; m++) {
        lanes row[UNKNOWNS];
        average_row(domain, batch, m, weight, row);
        const rotations turn = absorb_row(&factor, row);
        for (int n = 0; n <= m; n++) rotate(&turn, responses[n].term, n == m ? weight : splat(0));
    }
    for (int m = 0; m < batch->links; m++) back_substitute(&factor, responses[m].term);
    high->stencils[index] = invert_normal_equations(&factor);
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
