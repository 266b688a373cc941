/* The Gauss points of a batch of facets. They follow from each facet's frame, in fewer cycles than
 * reading them from memory would take. Only those of curved faces and flattened cells are stored.
 */
#ifndef KT_LAYOUT_POINTS_H
#define KT_LAYOUT_POINTS_H

#include "layout/batch.h"

/* See kt_facet_frame. An edge needs only its centre, since it has the face's normal and area. */
typedef struct kt_frame_lanes {
    lanes centre[DIM]; /* from the left centroid */
#if KT_DIMENSION == 3
    lanes along[2][DIM], twist[DIM]; /* 0 in spare lanes */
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
KT_INLINE void set_area(const face_lanes *face, const lanes area[DIM], double share,
                        point_lanes *point)
{
    const lanes size = root(dot(area, area)), inverse = 1 / size;
    /* Three corners of a polygon in a row make a facet with no area, and so no normal. */
    const mask has_normal = size > 1e-14 * face->area;
    EACH_AXIS(i) point->normal[i] = choose(has_normal, area[i] * inverse, face->normal[i]);
    point->weight = share * size;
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
    for (int k = 0; k < count; k++) {
        place_point(&domain->frames[index], face, count, k, &room[k]);
        EACH_AXIS(i) room[k].from_right[i] = room[k].from_left[i] - face->offset[i];
    }
    return room;
}

#endif
