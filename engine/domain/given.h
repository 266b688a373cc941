/* What a boundary prescribes, as kernels see it. */
#ifndef KT_DOMAIN_GIVEN_H
#define KT_DOMAIN_GIVEN_H

#include "domain/batch.h"
#include "domain/physics.h"
#include "gas/boundary.h"

struct kt_given_lanes {
    gas_point point;
};

KT_INLINE gas_point *given_at(const kt_physics *physics, const kt_face_batch *batch, int sample)
{
    const kt_patch_physics *patch = &physics->patches[batch->patch];
    const ptrdiff_t place = (ptrdiff_t)batch->place_in_patch * KT_BATCH_SAMPLES + sample;
    return &patch->given[patch->boundary.function ? place : 0].point;
}

KT_INLINE kt_ghost_rule rule_of(const kt_physics *physics, const kt_face_batch *batch)
{
    return physics->patches[batch->patch].rule;
}

#endif
