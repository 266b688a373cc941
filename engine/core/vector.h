/* Three-component vectors, for geometry. In 2-D the third is 0. */
#ifndef KT_CORE_VECTOR_H
#define KT_CORE_VECTOR_H

#include <math.h>

typedef struct {
    double at[3];
} kt_vector;

static inline kt_vector kt_vector_of(const double v[3]) { return (kt_vector){{v[0], v[1], v[2]}}; }

static inline void kt_vector_store(kt_vector v, double to[3])
{
    for (int i = 0; i < 3; i++) to[i] = v.at[i];
}

/* a + scale b */
static inline kt_vector kt_add_scaled(kt_vector a, double scale, kt_vector b)
{
    return (kt_vector){
        {a.at[0] + scale * b.at[0], a.at[1] + scale * b.at[1], a.at[2] + scale * b.at[2]}};
}

static inline kt_vector kt_add(kt_vector a, kt_vector b) { return kt_add_scaled(a, 1, b); }
static inline kt_vector kt_subtract(kt_vector a, kt_vector b) { return kt_add_scaled(a, -1, b); }

static inline kt_vector kt_scale(double scale, kt_vector a)
{
    return (kt_vector){{scale * a.at[0], scale * a.at[1], scale * a.at[2]}};
}

static inline double kt_dot(kt_vector a, kt_vector b)
{
    return a.at[0] * b.at[0] + a.at[1] * b.at[1] + a.at[2] * b.at[2];
}

static inline kt_vector kt_cross(kt_vector a, kt_vector b)
{
    return (kt_vector){{a.at[1] * b.at[2] - a.at[2] * b.at[1],
                        a.at[2] * b.at[0] - a.at[0] * b.at[2],
                        a.at[0] * b.at[1] - a.at[1] * b.at[0]}};
}

static inline double kt_length(kt_vector a) { return sqrt(kt_dot(a, a)); }
static inline double kt_distance(kt_vector a, kt_vector b) { return kt_length(kt_subtract(a, b)); }

/* A symmetric tensor: xx, yy, xy, zz, xz, yz, so that the first three serve in 2-D. */
typedef struct {
    double at[6];
} kt_symmetric;

static inline kt_vector kt_apply(kt_symmetric tensor, kt_vector v)
{
    const double *m = tensor.at, *x = v.at;
    return (kt_vector){{m[0] * x[0] + m[2] * x[1] + m[4] * x[2],
                        m[2] * x[0] + m[1] * x[1] + m[5] * x[2],
                        m[4] * x[0] + m[5] * x[1] + m[3] * x[2]}};
}

/* tensor + a b' + b a' */
static inline kt_symmetric kt_add_symmetric_product(kt_symmetric tensor, kt_vector a, kt_vector b)
{
    static const int row[6] = {0, 1, 0, 2, 0, 1}, column[6] = {0, 1, 1, 2, 2, 2};
    for (int k = 0; k < 6; k++)
        tensor.at[k] += a.at[row[k]] * b.at[column[k]] + b.at[row[k]] * a.at[column[k]];
    return tensor;
}

#endif
