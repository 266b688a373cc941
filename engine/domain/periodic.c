/* Pairs the faces of boundaries that are translates of each other. */
#include "domain/domain.h"

#include "core/status.h"
#include "mesh/quadrature.h"

#include <stdlib.h>

/* As a fraction of a face's size; coordinates in single precision must still match. */
static const double TOLERANCE = 1e-3;

typedef struct {
    double key;
    kt_index face;
    kt_vector centre, normal;
    double area;
} placed_face;

typedef struct {
    placed_face *faces; /* sorted by key, and centred on `middle` */
    kt_index count;
    kt_vector middle;
} placed_patch;

static int compare_keys(const void *first, const void *second)
{
    const placed_face *a = first, *b = second;
    return (a->key > b->key) - (a->key < b->key);
}

static void place_patch(const kt_mesh *mesh, const kt_patch *patch, placed_patch *placed)
{
    /* A unit vector along which no row of faces is likely to line up. */
    const kt_vector oblique = {{0.7314, 0.5672, 0.3786}};
    placed->count = patch->face_count;
    for (kt_index k = 0; k < placed->count; k++) {
        const kt_index face = patch->first_face + k;
        const kt_face_shape shape = kt_face_measure(mesh, face);
        const kt_vector centre = kt_add(mesh->centroid[mesh->owner[face]], shape.centre);
        placed->faces[k] = (placed_face){0, face, centre, shape.normal, shape.area};
        placed->middle = kt_add_scaled(placed->middle, 1.0 / placed->count, centre);
    }
    for (placed_face *face = placed->faces; face < placed->faces + placed->count; face++) {
        face->centre = kt_subtract(face->centre, placed->middle);
        face->key = kt_dot(face->centre, oblique);
    }
    qsort(placed->faces, (size_t)placed->count, sizeof(placed_face), compare_keys);
}

/* The face of `patch` that coincides with `face`, looked for outwards from place `guess`. */
static const placed_face *find_twin(const placed_patch *patch, kt_index guess,
                                    const placed_face *face, int dimension)
{
    const double reach = TOLERANCE * (dimension == 2 ? face->area : sqrt(face->area));
    for (int step = -1; step <= 1; step += 2) {
        for (kt_index k = guess; k >= 0 && k < patch->count; k += step) {
            const placed_face *twin = &patch->faces[k];
            if (step * (twin->key - face->key) > reach) break;
            if (kt_distance(twin->centre, face->centre) <= reach &&
                kt_length(kt_add(twin->normal, face->normal)) <= TOLERANCE &&
                fabs(twin->area - face->area) <= TOLERANCE * face->area)
                return twin;
        }
    }
    return NULL;
}

/* The first face of `a` that has no twin in `b`, or NULL. */
static const placed_face *first_unmatched(const placed_patch *a, const placed_patch *b,
                                          int dimension)
{
    for (kt_index k = 0; k < a->count; k++)
        if (!find_twin(b, k, &a->faces[k], dimension)) return &a->faces[k];
    return NULL;
}

static void join(const kt_mesh *mesh, kt_periodicity *pairs, const placed_patch *placed, int p,
                 int q)
{
    for (kt_index k = 0; k < placed[p].count; k++) {
        const placed_face *face = &placed[p].faces[k];
        const placed_face *twin = find_twin(&placed[q], k, face, mesh->dimension);
        pairs->partner[face->face - mesh->interior_face_count] = twin->face;
        pairs->partner[twin->face - mesh->interior_face_count] = face->face;
    }
    pairs->period[p] = kt_subtract(placed[p].middle, placed[q].middle);
    pairs->period[q] = kt_scale(-1, pairs->period[p]);
}

static bool is_unpaired(const kt_mesh *mesh, const kt_periodicity *pairs, const placed_patch *patch)
{
    return patch->count > 0 && pairs->partner[patch->faces->face - mesh->interior_face_count] < 0;
}

static kt_status pair_patch(const kt_mesh *mesh, kt_periodicity *pairs,
                            const kt_boundary *boundaries, const placed_patch *placed, int p,
                            kt_error *error)
{
    const char *name = mesh->patches[p].name;
    kt_explain(error, "periodic boundary '%s' has no periodic partner with its %d faces", name,
               placed[p].count);
    for (int q = 0; q < mesh->patch_count; q++) {
        const bool allowed = (boundaries[p].partner < 0 || boundaries[p].partner == q) &&
                             (boundaries[q].partner < 0 || boundaries[q].partner == p);
        if (q == p || !allowed || !is_unpaired(mesh, pairs, &placed[q])) continue;
        if (placed[q].count != placed[p].count) continue;
        const placed_face *odd = first_unmatched(&placed[p], &placed[q], mesh->dimension);
        if (!odd) {
            join(mesh, pairs, placed, p, q);
            return KT_OK;
        }
        const kt_vector x = kt_add(odd->centre, placed[p].middle);
        kt_explain(error,
                   "periodic boundary '%s' is not a translate of '%s': its face at (%g, %g, %g) "
                   "has no twin (rotational periodicity is not supported)",
                   name, mesh->patches[q].name, x.at[0], x.at[1], x.at[2]);
    }
    return KT_ERROR_ARGUMENT;
}

static kt_status pair_patches(const kt_mesh *mesh, kt_periodicity *pairs,
                              const kt_boundary *boundaries, kt_pool *scratch, kt_error *error)
{
    placed_patch *placed = NULL;
    if (!KT_ALLOCATE(scratch, placed, mesh->patch_count)) return KT_OUT_OF_MEMORY(error);
    for (int p = 0; p < mesh->patch_count; p++) {
        if (boundaries[p].kind != KT_PERIODIC) continue;
        if (!KT_ALLOCATE(scratch, placed[p].faces, mesh->patches[p].face_count))
            return KT_OUT_OF_MEMORY(error);
        place_patch(mesh, &mesh->patches[p], &placed[p]);
    }
    for (int p = 0; p < mesh->patch_count; p++)
        if (is_unpaired(mesh, pairs, &placed[p]))
            KT_TRY(pair_patch(mesh, pairs, boundaries, placed, p, error));
    return KT_OK;
}

kt_status kt_pair_periodic_faces(const kt_mesh *mesh, const kt_boundary *boundaries, kt_pool *pool,
                                 kt_periodicity *pairs, kt_error *error)
{
    const kt_index outer_faces = mesh->face_count - mesh->interior_face_count;
    if (!KT_ALLOCATE(pool, pairs->partner, outer_faces) ||
        !KT_ALLOCATE(pool, pairs->period, mesh->patch_count))
        return KT_OUT_OF_MEMORY(error);
    for (kt_index outer = 0; outer < outer_faces; outer++) pairs->partner[outer] = -1;
    kt_pool scratch = {0};
    const kt_status status = pair_patches(mesh, pairs, boundaries, &scratch, error);
    kt_pool_free(&scratch);
    return status;
}
