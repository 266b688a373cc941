/* Memory that several stages use in turn. It knows whose data it holds. */
#ifndef KT_CORE_SCRATCH_H
#define KT_CORE_SCRATCH_H

#include <assert.h>
#include <stdbool.h>
#include <stddef.h>

typedef enum {
    KT_SCRATCH_EMPTY,
    KT_SCRATCH_POLYNOMIALS, /* from the reconstruction to the flux, and for probes */
    KT_SCRATCH_RELAXATION,  /* the first-order residual, and the step in progress */
    KT_SCRATCH_UPDATE,      /* the change that a correction has applied */
    KT_SCRATCH_STAGING      /* a new solution, until it is known to be physical */
} kt_scratch_use;

/* Who keeps data beyond the room of an update, and saves it when told to leave. */
typedef struct {
    void (*evict)(void *context);
    void *context;
} kt_scratch_guest;

typedef struct {
    void *memory;
    size_t bytes, update_bytes;
    kt_scratch_use use;
    kt_scratch_guest guest;
} kt_scratch;

/* Whatever another stage has left there is lost. */
static inline void *kt_scratch_claim(kt_scratch *scratch, kt_scratch_use use)
{
    if (scratch->guest.evict && use != KT_SCRATCH_UPDATE)
        scratch->guest.evict(scratch->guest.context);
    scratch->use = use;
    return scratch->memory;
}

/* NULL if there is not that much room, or it is taken. The guest leaves by clearing its entry. */
static inline void *kt_scratch_lend(kt_scratch *scratch, size_t bytes, kt_scratch_guest guest)
{
    /* Also if it fails, since all ranks must agree on what has to be worked out again. */
    if (scratch->use != KT_SCRATCH_UPDATE) scratch->use = KT_SCRATCH_EMPTY;
    if (scratch->guest.evict || scratch->update_bytes + bytes > scratch->bytes) return NULL;
    scratch->guest = guest;
    return (char *)scratch->memory + scratch->update_bytes;
}

static inline void *kt_scratch_of(const kt_scratch *scratch, kt_scratch_use use)
{
    assert(scratch->use == use);
    (void)use;
    return scratch->memory;
}

#endif
