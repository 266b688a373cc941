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

#endif
