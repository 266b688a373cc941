#include "cgks/gradients.h"

#include "boundary/kernels.h"
#include "cgks/curved_wall.h"
#include "simd/symmetric.h"

static void follow_with_ghosts(const kt_cgks *cgks, kt_index index)
{
    const kt_domain *domain = cgks->domain;
    const kt_physics *physics = cgks->physics;
    const boundary_site site = site_of_faces(physics, domain, index);
    const kt_index *ghosts = indices_of(domain->right, index);
    const conserved inside =
        gather_state(records_at(cgks->solution, POINT_SIZE, indices_of(domain->left, index)));
    const primitive ghost = ghost_cell_state(&site, primitive_of(&physics->gas, inside));
    conserved before = gather_state(records_at(cgks->solution, POINT_SIZE, ghosts));
    if (curved_slip_wall(cgks, site.batch)) { /* the stored ghost is more than a mirror image */
        const conserved change = gather_state(
            records_at(kt_update_of(cgks), STATE_SIZE, indices_of(domain->left, index)));
        const primitive was = primitive_of(&physics->gas, difference_of(inside, change));
        before = conserved_of(&physics->gas, ghost_cell_state(&site, was));
    }
    scatter_state(records_at(kt_update_of(cgks), STATE_SIZE, ghosts),
                  difference_of(conserved_of(&physics->gas, ghost), before));
}

/* By least squares, with each neighbour weighted by its closeness. Plain distance would let a
 * change across a thin, skewed cell leak into the gradient along it. */
KT_INLINE void gradient_of_change(const kt_cgks *cgks, const kt_cell_batch *batch, conserved own,
                                  conserved slope[DIM])
{
    const kt_domain *domain = cgks->domain;
    const moment_lanes moment = second_moments(domain, batch);
    lanes normal_matrix[SYMMETRIC_SIZE], inverse[SYMMETRIC_SIZE];
    for (int k = 0; k < SYMMETRIC_SIZE; k++) normal_matrix[k] = LINK_RIDGE * moment.at[k];
    conserved side[DIM] = {0};
    lanes closeness[batch->links];
    measure_closeness(&moment, &domain->links[batch->first_link], batch->links, closeness);
    for (int m = 0; m < batch->links; m++) {
        const kt_index link = batch->first_link + m;
        const lanes *offset = domain->links[link].offset;
        const conserved jump =
            difference_of(gather_state(records_at(kt_update_of(cgks), STATE_SIZE,
                                                  indices_of(domain->neighbour, link))),
                          own);
        EACH_AXIS(i) {
            const lanes pull = closeness[m] * offset[i];
            for (int j = 0; j <= i; j++) normal_matrix[symmetric_index(i, j)] += pull * offset[j];
            side[i] = add_scaled(side[i], pull, jump);
        }
    }
    invert_symmetric(normal_matrix, inverse);
    EACH_AXIS(i) {
        slope[i] = (conserved){0};
        EACH_AXIS(j) slope[i] = add_scaled(slope[i], inverse[symmetric_index(i, j)], side[j]);
    }
}

void KT_VARIANT(kt_move_gradients)(void *context, kt_index index)
{
    const kt_gradient_update *update = context;
    const kt_cgks *cgks = update->cgks;
    const bool compressed = kt_compresses_gradients(&cgks->physics->gas);

    KT_EACH(batch, cgks->domain->blocks[index].boundary_batches) follow_with_ghosts(cgks, batch);
    KT_EACH(b, cgks->domain->blocks[index].cell_batches) {
        const kt_cell_batch *batch = &cgks->domain->cell_batches[b];
        const lanes weight =
            smaller(cellwise_values(update->weight, batch), splat(update->most_weight));
        const records own = cell_records(cgks->solution, POINT_SIZE, batch);
        point_record now, next;
        gather(own, POINT_SIZE, now.flat);
        gather(cell_records(cgks->evaluation, POINT_SIZE, batch), POINT_SIZE, next.flat);
        conserved added[DIM];
        gradient_of_change(
            cgks, batch, gather_state(cell_records(kt_update_of(cgks), STATE_SIZE, batch)), added);
        const lanes kept =
            compressed ? 1 / cell_values(cgks->gradient_compression, batch) : splat(1);
        EACH_AXIS(i) {
            conserved *slope = &now.point.slope[i];
            *slope = add_scaled(*slope, weight, difference_of(next.point.slope[i], *slope));
            *slope = add_scaled(*slope, kept, added[i]);
        }
        scatter(own, POINT_SIZE, now.flat);
    }
}
