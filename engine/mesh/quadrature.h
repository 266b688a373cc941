/* Gauss points on faces. An edge, a triangle or a quadrilateral is one facet; a larger polygon is
 * cut into a fan of quadrilaterals and at most one triangle. */
#ifndef KT_MESH_QUADRATURE_H
#define KT_MESH_QUADRATURE_H

#include "mesh/mesh.h"

enum { KT_MAX_FACET_POINTS = 4 };

typedef struct {
    int count; /* 2 on an edge, 3 on a triangle, 4 on a quadrilateral */
    kt_vector position[KT_MAX_FACET_POINTS];
    kt_vector area[KT_MAX_FACET_POINTS]; /* the weight times the unit normal out of the owner */
} kt_gauss_points;

int kt_facet_count(const kt_mesh *mesh, kt_index face);
int kt_facet_point_count(const kt_mesh *mesh, kt_index face, int facet);

/* The sagittas of a face's edges, or NULL if it is straight. */
static inline const kt_vector *kt_sagittas_of(const kt_mesh *mesh, kt_index face)
{
    const kt_index first = mesh->sagitta_count > 0 ? mesh->first_sagitta[face] : -1;
    return first < 0 ? NULL : mesh->sagittas + first;
}

static inline int kt_edge_count_of(kt_corners face) { return face.count == 2 ? 1 : face.count; }

/* The points of a facet whose sagittas are multiplied by `curving`. Positions are relative to
 * `origin`, which keeps the digits of a mesh far from zero. */
kt_gauss_points kt_curved_points(const kt_mesh *mesh, kt_index face, int facet, kt_vector origin,
                                 double curving);
/* The true areas, at the positions that the owner sees; see warp.h. */
kt_gauss_points kt_facet_points(const kt_mesh *mesh, kt_index face, int facet, kt_vector origin);

/* A rule of degree 5, for the moments of curved cells. */
typedef struct {
    int count;
    kt_vector position[9], area[9];
} kt_fine_points;

kt_fine_points kt_fine_curved_points(const kt_mesh *mesh, kt_index face, int facet,
                                     kt_vector origin, double curving);
/* The sum of those points' areas over the whole face. */
kt_vector kt_curved_area(const kt_mesh *mesh, kt_index face, double curving);
/* From the centre of the straight face to that of the curved one. */
kt_vector kt_mean_sagitta(const kt_mesh *mesh, kt_index face);

/* Copies a face's corners so that they start from the one that gives the best fan. A concave face,
 * or one with corners along its sides, can have facets that are flat or face backwards. */
void kt_choose_fan(const kt_vector *nodes, kt_corners corners, kt_index *rotated);

typedef struct {
    kt_vector centre; /* from the owner's centroid, as the owner sees it */
    kt_vector normal; /* of unit length */
    double area;      /* the length of the summed area vectors */
} kt_face_shape;

kt_face_shape kt_face_measure(const kt_mesh *mesh, kt_index face);
/* The same without the centre, or the area alone, which are far cheaper. */
kt_face_shape kt_face_facing(const kt_mesh *mesh, kt_index face);
double kt_face_area(const kt_mesh *mesh, kt_index face);

#endif
