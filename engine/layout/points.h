/* The Gauss points of a batch of facets. They follow from each facet's frame, in fewer cycles than
 * reading them from memory would take. Only those of curved faces and flattened cells are stored.
 */
#ifndef KT_LAYOUT_POINTS_H
#define KT_LAYOUT_POINTS_H

#include "layout/batch.h"
#include "mesh/quadrature.h"

/* A straight facet as a surface: centre + s along[0] + t along[1] + s t twist, with s and t from
 * -1/2 to 1/2 on a quadrilateral. The cross product of the two directions leaves the left cell. An
 * edge needs only its centre, since it has the face's normal and area. */
typedef struct kt_frame_lanes {
    lanes centre[DIM]; /* from the left centroid */
#if KT_DIMENSION == 3
    lanes along[2][DIM], twist[DIM];
#endif
} frame_lanes;

typedef struct kt_point_lanes {
    lanes from_left[DIM], from_right[DIM]; /* from each centroid */
    lanes normal[DIM], weight;
} point_lanes;

/* What each cell's flattening adds to a point's weight times its normal; see mesh/warp.h. */
typedef struct kt_excess_lanes {
    lanes area[2][DIM]; /* left and right */
    lanes flattening;   /* the first point's: that of the cells, if the facet parts their layer */
} excess_lanes;

/* Of faces of the boundary; see kt_curvature. All is 0 for a flat one. */
typedef struct kt_curvature_lanes {
    lanes is_curved, curving; /* the second is the part that the cell does not straighten */
    lanes tensor[SYMMETRIC_SIZE], slope[DIM][SYMMETRIC_SIZE];
    lanes to_face[DIM]; /* from the centroid to the face's centre */
    lanes face_moment[SYMMETRIC_SIZE], ghost_moment[SYMMETRIC_SIZE];
} curvature_lanes;

/* The two-point rule on [-1/2, 1/2]. */
#define GAUSS_OFFSET 0.28867513459481288225

#if KT_DIMENSION == 2
__attribute__((noinline, unused)) static frame_lanes frame_of_batch(const kt_domain *domain,
                                                                    kt_index index)
{
    const kt_mesh *mesh = domain->mesh;
    frame_lanes frame = {0};
    EACH_LANE(lane) {
        const kt_index *ends = kt_face_at(mesh, indices_of(domain->face, index)[lane]).at;
        const kt_vector first = mesh->nodes[ends[0]],
                        centroid = mesh->centroid[indices_of(domain->left, index)[lane]];
        set_vector(frame.centre, lane,
                   kt_add_scaled(kt_subtract(first, centroid), 0.5,
                                 kt_subtract(mesh->nodes[ends[1]], first)));
    }
    return frame;
}

KT_INLINE void place_point(const frame_lanes *frame, const face_lanes *face, int count, int k,
                           point_lanes *point)
{
    (void)count;
    const lanes reach = (k == 0 ? -GAUSS_OFFSET : GAUSS_OFFSET) * face->area;
    point->from_left[0] = frame->centre[0] - reach * face->normal[1];
    point->from_left[1] = frame->centre[1] + reach * face->normal[0];
    EACH_AXIS(i) point->normal[i] = face->normal[i];
    point->weight = 0.5 * face->area;
}
#else
KT_INLINE void gather_vectors(const kt_vector *const vectors[LANES], lanes to[DIM])
{
    EACH_AXIS(i) {
        lanes values = splat(vectors[0]->at[i]);
        UNROLLED
        for (int lane = 1; lane < LANES; lane++) LANE(values, lane) = vectors[lane]->at[i];
        to[i] = values;
    }
}

/* Those of each lane's facet; see mesh/quadrature.h. A triangle has its last one twice. */
KT_INLINE void gather_corners(const kt_domain *domain, kt_index index, lanes corner[4][DIM])
{
    const kt_mesh *mesh = domain->mesh;
    const int last = domain->face_batches[index].points - 1;
    const kt_vector *nodes[4][LANES];
    UNROLLED
    EACH_LANE(lane) {
        const kt_index face = indices_of(domain->face, index)[lane];
        const kt_index *fan = kt_face_at(mesh, face).at;
        const kt_index *rim = fan + 2 * (ptrdiff_t)indices_of(domain->facet, index)[lane];
        const bool flipped = kt_is_flipped(mesh, face);
        nodes[0][lane] = &mesh->nodes[fan[0]];
        nodes[1][lane] = &mesh->nodes[rim[flipped ? last : 1]];
        nodes[2][lane] = &mesh->nodes[rim[2]];
        nodes[3][lane] = &mesh->nodes[rim[flipped ? 1 : last]];
    }
    UNROLLED
    for (int k = 0; k < 4; k++) gather_vectors(nodes[k], corner[k]);
}

__attribute__((noinline, unused)) static frame_lanes frame_of_batch(const kt_domain *domain,
                                                                    kt_index index)
{
    lanes corner[4][DIM], centroid[DIM];
    const kt_vector *centroids[LANES];
    EACH_LANE(lane)
        centroids[lane] = &domain->mesh->centroid[indices_of(domain->left, index)[lane]];
    gather_vectors(centroids, centroid);
    gather_corners(domain, index, corner);

    const bool is_triangle = domain->face_batches[index].points == 3;
    frame_lanes frame;
    lanes twists[2][DIM];
    EACH_AXIS(i) {
        const lanes bottom = corner[1][i] - corner[0][i], left = corner[3][i] - corner[0][i];
        const lanes top = is_triangle ? bottom : corner[2][i] - corner[3][i];
        const lanes right = is_triangle ? left : corner[2][i] - corner[1][i];
        frame.along[0][i] = 0.5 * (bottom + top);
        frame.along[1][i] = 0.5 * (left + right);
        frame.centre[i] = (corner[0][i] - centroid[i]) +
                          (is_triangle ? 1. / 3 * (bottom + left)
                                       : 0.25 * (bottom + left + (corner[2][i] - corner[0][i])));
        twists[0][i] = top - bottom;
        twists[1][i] = right - left;
    }
    /* The shorter pair of sides has the smaller rounding error. */
    const mask is_shorter =
        dot(frame.along[0], frame.along[0]) < dot(frame.along[1], frame.along[1]);
    EACH_AXIS(i) frame.twist[i] = choose(is_shorter, twists[0][i], twists[1][i]);
    return frame;
}

KT_INLINE void set_area(const face_lanes *face, const lanes area[DIM], double share,
                        point_lanes *point)
{
    const lanes size = root(dot(area, area)), inverse = 1 / size;
    /* Three corners of a polygon in a row make a facet with no area, and so no normal. */
    const mask has_normal = size > 1e-14 * face->area;
    EACH_AXIS(i) point->normal[i] = choose(has_normal, area[i] * inverse, face->normal[i]);
    point->weight = choose(face->area > 0, share * size, splat(0)); /* a spare lane has none */
}

KT_INLINE void place_point(const frame_lanes *frame, const face_lanes *face, int count, int k,
                           point_lanes *point)
{
    static const struct {
        double share, at[4][2];
    } rules[2] = {
        {1. / 6, {{-1. / 6, -1. / 6}, {1. / 3, -1. / 6}, {-1. / 6, 1. / 3}}},
        {1. / 4,
         {{-GAUSS_OFFSET, -GAUSS_OFFSET},
          {GAUSS_OFFSET, -GAUSS_OFFSET},
          {-GAUSS_OFFSET, GAUSS_OFFSET},
          {GAUSS_OFFSET, GAUSS_OFFSET}}},
    };
    const double s = rules[count - 3].at[k][0], t = rules[count - 3].at[k][1];
    lanes u[DIM], v[DIM], area[DIM];
    EACH_AXIS(i) {
        u[i] = frame->along[0][i] + t * frame->twist[i];
        v[i] = frame->along[1][i] + s * frame->twist[i];
        point->from_left[i] = frame->centre[i] + s * u[i] + t * frame->along[1][i];
    }
    EACH_AXIS(i) area[i] = u[(i + 1) % 3] * v[(i + 2) % 3] - u[(i + 2) % 3] * v[(i + 1) % 3];
    set_area(face, area, rules[count - 3].share, point);
}
#endif

/* A constant in 2-D, which unrolls the loops over the points. */
KT_INLINE int point_count(const kt_face_batch *batch) { return DIM == 2 ? 2 : batch->points; }

/* In the order of kt_facet_points. The result may be `room`. */
KT_INLINE const point_lanes *gauss_points(const kt_domain *domain, kt_index index,
                                          point_lanes *room)
{
    const kt_face_batch *batch = &domain->face_batches[index];
    if (batch->first_point >= 0) return &domain->stored_points[batch->first_point];
    const face_lanes *face = &domain->faces[index];
    const int count = point_count(batch);
    frame_lanes made;
    const bool is_stored = domain->frames != NULL;
    if (!is_stored) made = frame_of_batch(domain, index);
    const frame_lanes *frame = is_stored ? &domain->frames[index] : &made;
    for (int k = 0; k < count; k++) {
        place_point(frame, face, count, k, &room[k]);
        EACH_AXIS(i) room[k].from_right[i] = room[k].from_left[i] - face->offset[i];
    }
    return room;
}

#endif
