/* With L the flux balance per volume and L' its rate,
 *
 *     W* = W + dt/2 L + dt^2/8 L'          W(t + dt) = W + dt L + dt^2/6 (L' + 2 L'*)
 *
 * The kinetic rate: both gas-kinetic solvers are linear in the time T that they average over, and
 * give L + T/2 L'. So a stage takes the flux twice from one reconstruction: with T = 0, and with
 * T = dt/2. The gradients come from the faces' states, which go as w* = w + dt/2 w' and w + dt w'*.
 * A given source is taken at the middle of the step.
 *
 * The exact rate: L' is the change of L along L, by a small difference. A gradient is that of
 * the averages, by least squares, plus a surplus. The surplus is an unknown like the averages,
 * whose L draws the gradient to that of the faces' states. */
#include "flow/time/s2o4.h"

#include "cgks/gradients.h"
#include "flow/attachment.h"
#include "flow/time/clock.h"
#include "layout/rings.h"

/* The first stage's difference, as a part of the step. The second's is half as long and backwards,
 * so their leading errors cancel. Rounding grows by its inverse. */
static const double PROBE = 1.0 / 2048;

typedef struct {
    kt_attachment attachment;
    kt_cgks *cgks;
    double step; /* that has been predicted, or 0 */
    double inverse_step;
    double probe;      /* the time of the present difference */
    double relaxation; /* the rate at which the gradients follow the faces' states */
    double *ahead; /* an evaluation with T = dt/2; with the exact rate, L before the difference */
    double *next;  /* solution records: the first stage's part of the step's result */
} stepper;

static void destroy(void *context) { kt_free_attachment(context); }

static void drop_step(void *context) { ((stepper *)context)->step = 0; }

static stepper *stepper_of(const kt_flow *flow) { return kt_find_attachment(flow, destroy); }

kt_status kt_s2o4_start(kt_flow *flow, kt_error *error)
{
    stepper *self = kt_provide_attachment(flow, destroy, sizeof *self);
    if (!self) return KT_OUT_OF_MEMORY(error);
    drop_step(self);
    if (self->cgks) return KT_OK;
    const kt_domain *domain = &flow->domain;
    kt_pool *pool = &self->attachment.pool;
    KT_ALLOCATE(pool, self->ahead, (ptrdiff_t)domain->slot_end * flow->cgks.record_size);
    KT_ALLOCATE(pool, self->next, (ptrdiff_t)domain->cell_count * flow->cgks.record_size);
    if (!kt_ranks_all(domain->halo.ranks, !pool->failed)) {
        kt_detach(flow, &self->attachment);
        return KT_OUT_OF_MEMORY(error);
    }
    self->cgks = &flow->cgks;
    self->attachment.hooks.on_start = drop_step;
    return KT_OK;
}

/* One cell's records. */
typedef struct {
    double *restrict solution, *restrict next;
    double *restrict ahead;
    const double *restrict now, *restrict source;
    double step_per_volume;
} cell_view;

static cell_view view_of(const stepper *self, kt_index cell)
{
    static const double none[KT_MAX_VARIABLES];
    const kt_cgks *cgks = self->cgks;
    return (cell_view){kt_cgks_record(cgks, cgks->solution, cell),
                       kt_cgks_record(cgks, self->next, cell),
                       kt_cgks_record(cgks, self->ahead, cell),
                       kt_cgks_record(cgks, cgks->evaluation, cell),
                       cgks->source_rate ? kt_cgks_record(cgks, cgks->source_rate, cell) : none,
                       self->step / cgks->domain->mesh->volume[cell]};
}

/* What a step conserves in an axisymmetric flow is the rings' averages. A `sign` of 1 turns the
 * block's into those, and -1 turns them back. */
static void convert_averages(const kt_cgks *cgks, kt_index block, double sign)
{
    if (!cgks->domain->rings) return;
    KT_EACH(cell, cgks->domain->blocks[block].cells) {
        double *record = kt_cgks_record(cgks, cgks->solution, cell);
        for (int v = 0; v < cgks->variables; v++)
            record[v] += sign * kt_ring_excess(cgks->domain, cell, record, v);
    }
}

/* Here and below, ahead - now is dt/4 L' times the volume, or dt/2 times a gradient's rate. */
static void predict_block(void *context, kt_index block)
{
    const stepper *self = context;
    const kt_cgks *cgks = self->cgks;
    convert_averages(cgks, block, 1);
    KT_EACH(cell, cgks->domain->blocks[block].cells) {
        const cell_view c = view_of(self, cell);
        for (int k = 0; k < cgks->variables; k++) {
            const double inflow = c.now[k] + 2. / 3 * (c.ahead[k] - c.now[k]);
            c.next[k] = c.solution[k] + (c.step_per_volume * inflow - self->step * c.source[k]);
            c.solution[k] += 0.5 * c.step_per_volume * c.ahead[k];
        }
        for (int k = cgks->variables; k < cgks->record_size; k++) {
            c.next[k] = c.now[k];
            c.solution[k] = c.ahead[k];
        }
    }
    convert_averages(cgks, block, -1);
}

static void complete_block(void *context, kt_index block)
{
    const stepper *self = context;
    const kt_cgks *cgks = self->cgks;
    KT_EACH(cell, cgks->domain->blocks[block].cells) {
        const cell_view c = view_of(self, cell);
        for (int k = 0; k < cgks->variables; k++) {
            const double inflow = 4. / 3 * (c.ahead[k] - c.now[k]);
            c.solution[k] = c.next[k] + (c.step_per_volume * inflow + self->step * c.source[k]);
        }
        for (int k = cgks->variables; k < cgks->record_size; k++)
            c.solution[k] = c.next[k] + 2 * (c.ahead[k] - c.now[k]);
    }
    convert_averages(cgks, block, -1);
}

/* L of unknown `k`, from the evaluation. */
static double rate_of(const stepper *self, const cell_view *c, int k)
{
    return k < self->cgks->variables ? self->inverse_step * c->step_per_volume * c->now[k]
                                     : self->relaxation * (c->now[k] - c->solution[k]);
}

typedef enum { PROBING, PREDICTING, COMPLETING } exact_move;

/* Of unknown `k`. Here `next` holds what is left of its change over the whole step. */
static double change_by(const stepper *self, exact_move move, const cell_view *c, int k)
{
    const double step = self->step, rate = rate_of(self, c, k);
    if (move == PROBING) {
        c->ahead[k] = rate;
        return self->probe * rate;
    }
    const double first = c->ahead[k], bend = step * step / self->probe * (rate - first);
    if (move == COMPLETING) return c->next[k] - self->probe * first + 1. / 3 * bend;
    c->next[k] = 0.5 * step * first + (1. / 6 - 1. / 8) * bend;
    return (0.5 * step - self->probe) * first + 1. / 8 * bend;
}

static inline void move_block(const stepper *self, exact_move move, kt_index block)
{
    const kt_cgks *cgks = self->cgks;
    const int size = KT_STATE_RECORD(cgks->domain->variant.dimension);
    KT_EACH(cell, cgks->domain->blocks[block].cells) {
        const cell_view c = view_of(self, cell);
        double *applied = kt_update_of(cgks) + (ptrdiff_t)cell * size;
        for (int k = 0; k < cgks->variables; k++)
            c.solution[k] += applied[k] = change_by(self, move, &c, k);
        for (int k = cgks->variables; k < cgks->record_size; k++)
            c.solution[k] += change_by(self, move, &c, k);
    }
}

static void probe_block(void *context, kt_index block) { move_block(context, PROBING, block); }

static void predict_block_exactly(void *context, kt_index block)
{
    move_block(context, PREDICTING, block);
}

static void complete_block_exactly(void *context, kt_index block)
{
    move_block(context, COMPLETING, block);
}

static void update(stepper *self, kt_block_task *task)
{
    kt_cgks *cgks = self->cgks;
    const double start = kt_clock();
    kt_for_blocks(cgks->domain->block_count, task, self);
    cgks->evaluated = false;
    kt_charge(cgks->domain, KT_KERNEL_UPDATE, start);
}

static void update_with_gradients(stepper *self, kt_block_task *task)
{
    kt_scratch_claim(&self->cgks->scratch, KT_SCRATCH_UPDATE);
    update(self, task);
    kt_correct_gradients(self->cgks, kt_uniform(0), 0);
}

static kt_status run_stage(kt_flow *flow, bool is_first, kt_error *error)
{
    stepper *self = stepper_of(flow);
    if (!kt_has_exact_rate(self->cgks)) {
        kt_evaluate_ahead(self->cgks, 0.5 * self->step, self->ahead);
        update(self, is_first ? predict_block : complete_block);
        return KT_OK;
    }
    self->probe = (is_first ? PROBE : -PROBE / 2) * self->step;
    self->inverse_step = 1 / self->step;
    self->relaxation = 1 / fmax(GRADIENT_RELAXATION * self->cgks->least_width, self->step);
    update_with_gradients(self, probe_block);
    KT_TRY(kt_flow_evaluate(flow, error));
    update_with_gradients(self, is_first ? predict_block_exactly : complete_block_exactly);
    return KT_OK;
}

kt_status kt_s2o4_predict(kt_flow *flow, double step, kt_error *error)
{
    stepper *self = stepper_of(flow);
    self->step = step;
    const kt_status status = run_stage(flow, true, error);
    if (status != KT_OK) drop_step(self);
    return status;
}

bool kt_s2o4_has_predicted(const kt_flow *flow) { return stepper_of(flow)->step > 0; }

kt_status kt_s2o4_complete(kt_flow *flow, kt_error *error)
{
    const kt_status status = run_stage(flow, false, error);
    drop_step(stepper_of(flow));
    return status;
}
