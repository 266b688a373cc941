/* Small dense blocks in single precision, stored by rows. Here a register holds one cell's
 * variables, not one number of many cells: a sweep goes from cell to cell. */
#ifndef KT_SOLVER_IMPLICIT_MATRIX_H
#define KT_SOLVER_IMPLICIT_MATRIX_H

#include "layout/batch.h"
#include "solver/implicit/system.h"

enum { MATRIX_BLOCK_SIZE = VARIABLES * VARIABLES, COLUMN_SIZE = KT_COLUMN_FLOATS(DIM) };

typedef float octet __attribute__((vector_size(32)));

/* A vector has 0 in the places beyond VARIABLES. A block's row has the start of the next there. */
typedef float column __attribute__((vector_size(COLUMN_SIZE * sizeof(float))));

KT_INLINE float *matrix_block(float *array, ptrdiff_t index)
{
    return array + index * MATRIX_BLOCK_SIZE;
}

KT_INLINE column *columns(float *array) { return (column *)array; }

KT_INLINE column row_of(const float *block, int i)
{
    column row;
    memcpy(&row, block + (ptrdiff_t)i * VARIABLES, sizeof row);
    return row;
}

KT_INLINE void set_row(float *block, int i, column row)
{
    memcpy(block + (ptrdiff_t)i * VARIABLES, &row, sizeof(float[VARIABLES]));
}

/* The terms of a sum of blocks times vectors, not yet added along the rows. A term then takes one
 * multiplication and no shuffle, and the rows are added once for all blocks. */
enum { ROWS_IN_OCTET = 8 / COLUMN_SIZE, OCTETS = VARIABLES / ROWS_IN_OCTET };
typedef struct {
    octet rows[OCTETS];
} products;

KT_INLINE octet beside_itself(const column *vector)
{
#if KT_DIMENSION == 3
    return *vector;
#elif defined __AVX2__ && defined X86
    return _mm256_set_m128(*vector, *vector);
#else
    const column v = *vector;
    return (octet){v[0], v[1], v[2], v[3], v[0], v[1], v[2], v[3]};
#endif
}

KT_INLINE octet octet_of(const float *block, int k)
{
    octet rows;
    memcpy(&rows, block + (ptrdiff_t)k * ROWS_IN_OCTET * VARIABLES, sizeof rows);
    return rows;
}

KT_INLINE products products_of(const float *block, const column *vector)
{
    products terms;
    const octet factor = beside_itself(vector);
    UNROLLED
    for (int k = 0; k < OCTETS; k++) terms.rows[k] = octet_of(block, k) * factor;
    return terms;
}

KT_INLINE void add_products(products *terms, const float *block, const column *vector)
{
    const octet factor = beside_itself(vector);
    UNROLLED
    for (int k = 0; k < OCTETS; k++) terms->rows[k] += octet_of(block, k) * factor;
}

#if defined __AVX2__ && defined X86
/* In each half: the sums of neighbouring pairs of a, then those of b. */
KT_INLINE octet add_pairs(octet a, octet b)
{
    return _mm256_shuffle_ps(a, b, 0x88) + _mm256_shuffle_ps(a, b, 0xDD);
}

KT_INLINE column total_of(const products *terms)
{
    const octet *row = terms->rows;
#if KT_DIMENSION == 2
    const octet pairs = add_pairs(row[0], row[1]);
    const octet sums = pairs + _mm256_shuffle_ps(pairs, pairs, 0xB1);
    return _mm_blend_ps(_mm256_castps256_ps128(sums), _mm256_extractf128_ps(sums, 1), 0xA);
#else
    const octet first = add_pairs(add_pairs(row[0], row[1]), add_pairs(row[2], row[3]));
    const octet last = add_pairs(add_pairs(row[4], (octet){0}), (octet){0});
    return _mm256_blend_ps(first, last, 0xF0) + _mm256_permute2f128_ps(first, last, 0x21);
#endif
}
#else
KT_INLINE column total_of(const products *terms)
{
    column sum = {0};
    EACH_VARIABLE(i) {
        EACH_VARIABLE(j) sum[i] += terms->rows[i / ROWS_IN_OCTET][i % ROWS_IN_OCTET * 4 + j];
    }
    return sum;
}
#endif

KT_INLINE column times(const float *block, column vector)
{
    const products terms = products_of(block, &vector);
    return total_of(&terms);
}

KT_INLINE column row_times(column row, const float *block)
{
    column sum = row[0] * row_of(block, 0);
    UNROLLED
    for (int i = 1; i < VARIABLES; i++) sum += row[i] * row_of(block, i);
    return sum;
}

KT_INLINE void add_matrix_block(float *restrict to, float sign, const float *restrict block)
{
    typedef float eight __attribute__((vector_size(32), aligned(4), may_alias));
    UNROLLED
    for (int k = 0; k + 8 <= MATRIX_BLOCK_SIZE; k += 8)
        *(eight *)(to + k) += sign * *(const eight *)(block + k);
    for (int k = MATRIX_BLOCK_SIZE / 8 * 8; k < MATRIX_BLOCK_SIZE; k++) to[k] += sign * block[k];
}

KT_INLINE void clear_matrix_block(float *block)
{
    memset(block, 0, sizeof(float[MATRIX_BLOCK_SIZE]));
}

KT_INLINE void prefetch_matrix_blocks(float *array, ptrdiff_t first, int count)
{
    prefetch(matrix_block(array, first), (size_t)count * sizeof(float[MATRIX_BLOCK_SIZE]));
}

/* Gauss-Jordan elimination, with pivoting. Destroys `matrix`, which is given by rows. */
KT_INLINE void invert(column matrix[VARIABLES], float *result)
{
    column inverse[VARIABLES] = {0};
    EACH_VARIABLE(j) inverse[j][j] = 1;
    EACH_VARIABLE(i) {
        UNROLLED
        for (int j = i + 1; j < VARIABLES; j++) {
            /* A pivot need not be the largest, and a test that seldom holds is cheap. */
            if (__builtin_expect(fabsf(matrix[j][i]) <= 100 * fabsf(matrix[i][i]), 1)) continue;
            const column kept[2] = {matrix[i], inverse[i]};
            matrix[i] = matrix[j], inverse[i] = inverse[j];
            matrix[j] = kept[0], inverse[j] = kept[1];
        }
        const float scale = 1 / matrix[i][i];
        matrix[i] *= scale;
        inverse[i] *= scale;
        EACH_VARIABLE(j) {
            if (j == i) continue;
            inverse[j] -= inverse[i] * matrix[j][i];
            matrix[j] -= matrix[i] * matrix[j][i];
        }
    }
    EACH_VARIABLE(i) set_row(result, i, inverse[i]);
}

KT_INLINE kt_range part_of(const kt_level *level, kt_index part)
{
    return (kt_range){level->part_start[part], level->part_start[part + 1]};
}

#endif
