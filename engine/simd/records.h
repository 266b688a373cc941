/* Moving data between lanes and records. Whatever is reached through an index is stored as one
 * record of an even number of doubles per cell, and is transposed two numbers at a time: that is
 * several times faster than the processor's gather instructions. */
#ifndef KT_SIMD_RECORDS_H
#define KT_SIMD_RECORDS_H

#include "simd/lanes.h"

typedef double pair __attribute__((vector_size(16)));

/* The records of one batch. */
typedef struct {
    double *of[LANES];
} records;

KT_INLINE records records_at(double *array, int size, const kt_index index[LANES])
{
    records batch;
    EACH_LANE(lane) batch.of[lane] = array + (ptrdiff_t)index[lane] * size;
    return batch;
}

/* Past the end of an array this does no harm. */
KT_INLINE void prefetch(const void *start, size_t bytes)
{
    UNROLLED
    for (size_t byte = 0; byte < bytes; byte += 64) __builtin_prefetch((const char *)start + byte);
}

KT_INLINE void prefetch_part(const void *start, size_t bytes, int part, size_t parts)
{
    const size_t size = (bytes / parts + 63) / 64 * 64;
    prefetch((const char *)start + (size_t)part * size, size);
}

KT_INLINE pair *pair_at(records batch, int lane, int k) { return (pair *)(batch.of[lane] + k); }

#if defined X86 && LANES == 4
/* The pairs of lanes first, first + 2, ..., end to end. */
KT_INLINE lanes alternate_pairs(records batch, int first, int k)
{
    return _mm256_set_m128d(*pair_at(batch, first + 2, k), *pair_at(batch, first, k));
}

KT_INLINE pair nth_pair(lanes x, int n)
{
    return n == 0 ? _mm256_castpd256_pd128(x) : _mm256_extractf128_pd(x, 1);
}
#elif defined X86 && LANES == 8
KT_INLINE lanes alternate_pairs(records batch, int first, int k)
{
    lanes x = _mm512_castpd128_pd512(*pair_at(batch, first, k));
    x = _mm512_insertf64x2(x, *pair_at(batch, first + 2, k), 1);
    x = _mm512_insertf64x2(x, *pair_at(batch, first + 4, k), 2);
    return _mm512_insertf64x2(x, *pair_at(batch, first + 6, k), 3);
}

KT_INLINE pair nth_pair(lanes x, int n)
{
    switch (n) {
    case 0: return _mm512_castpd512_pd128(x);
    case 1: return _mm512_extractf64x2_pd(x, 1);
    case 2: return _mm512_extractf64x2_pd(x, 2);
    default: return _mm512_extractf64x2_pd(x, 3);
    }
}
#endif

#if defined X86 && LANES > 2
KT_INLINE void load_pairs(records batch, int k, lanes to[2])
{
    const lanes even = alternate_pairs(batch, 0, k), odd = alternate_pairs(batch, 1, k);
    to[0] = X86(unpacklo)(even, odd);
    to[1] = X86(unpackhi)(even, odd);
}

KT_INLINE pair lane_pair(const lanes from[2], int lane)
{
    return nth_pair(lane % 2 ? X86(unpackhi)(from[0], from[1]) : X86(unpacklo)(from[0], from[1]),
                    lane / 2);
}
#else
KT_INLINE void load_pairs(records batch, int k, lanes to[2])
{
    lanes first = {0}, second = {0};
    EACH_LANE(lane) {
        LANE(first, lane) = batch.of[lane][k];
        LANE(second, lane) = batch.of[lane][k + 1];
    }
    to[0] = first;
    to[1] = second;
}

KT_INLINE pair lane_pair(const lanes from[2], int lane)
{
    return (pair){LANE(from[0], lane), LANE(from[1], lane)};
}
#endif

/* These move the first `count` numbers of each record, and `count` is even. */

KT_INLINE void gather(records batch, int count, lanes *restrict to)
{
    UNROLLED
    for (int k = 0; k < count; k += 2) load_pairs(batch, k, to + k);
}

KT_INLINE void scatter(records batch, int count, const lanes *restrict from)
{
    UNROLLED
    for (int k = 0; k < count; k += 2) {
        const lanes two[2] = {from[k], from[k + 1]};
        UNROLLED
        EACH_LANE(lane) *pair_at(batch, lane, k) = lane_pair(two, lane);
    }
}

/* Fills one record of `size` floats for each lane, end to end. */
KT_INLINE void scatter_singles(float *restrict to, int size, const lanes *restrict from)
{
    int k = 0;
#if defined X86 && LANES == 4
    UNROLLED
    for (; k + 4 <= size; k += 4) {
        __m128 four[4];
        for (int n = 0; n < 4; n++) four[n] = _mm256_cvtpd_ps(from[k + n]);
        _MM_TRANSPOSE4_PS(four[0], four[1], four[2], four[3]);
        EACH_LANE(lane) _mm_storeu_ps(to + (ptrdiff_t)lane * size + k, four[lane]);
    }
#endif
    for (; k < size; k++)
        EACH_LANE(lane) to[lane * size + k] = (float)LANE(from[k], lane);
}

/* Lanes may share a record. */
KT_INLINE void add_to(records batch, int count, const lanes *restrict amount)
{
    UNROLLED
    for (int k = 0; k < count; k += 2) {
        const lanes two[2] = {amount[k], amount[k + 1]};
        UNROLLED
        EACH_LANE(lane) *pair_at(batch, lane, k) += lane_pair(two, lane);
    }
}

#if defined X86 && LANES == 4
/* Four numbers at a time halve the loads and stores. */
KT_INLINE int transfer_fours(records from, records to, int count, const lanes *restrict amount)
{
    UNROLLED
    for (int k = 0; k + 4 <= count; k += 4) {
        const lanes *four = amount + k;
        const lanes first[2] = {X86(unpacklo)(four[0], four[1]), X86(unpackhi)(four[0], four[1])};
        const lanes last[2] = {X86(unpacklo)(four[2], four[3]), X86(unpackhi)(four[2], four[3])};
        UNROLLED
        EACH_LANE(lane) {
            const lanes moved = lane < 2 ? X86(permute2f128)(first[lane % 2], last[lane % 2], 0x20)
                                         : X86(permute2f128)(first[lane % 2], last[lane % 2], 0x31);
            X86(storeu)(from.of[lane] + k, X86(loadu)(from.of[lane] + k) - moved);
            X86(storeu)(to.of[lane] + k, X86(loadu)(to.of[lane] + k) + moved);
        }
    }
    return count / 4 * 4;
}
#else
#define transfer_fours(from, to, count, amount) 0
#endif

/* Takes `amount` from one set of records and adds it to another. Lanes may share a record. */
KT_INLINE void transfer(records from, records to, int count, const lanes *restrict amount)
{
    const int done = transfer_fours(from, to, count, amount);
    UNROLLED
    for (int k = done; k < count; k += 2) {
        const lanes two[2] = {amount[k], amount[k + 1]};
        UNROLLED
        EACH_LANE(lane) {
            const pair moved = lane_pair(two, lane);
            *pair_at(from, lane, k) -= moved;
            *pair_at(to, lane, k) += moved;
        }
    }
}

#endif
