#include "mesh/quadrature.h"

#include "mesh/part.h"
#include "mesh/warp.h"

#include <string.h>

/* The two-point rule on [0, 1]. */
#define LOW 0.21132486540518711775
#define HIGH 0.78867513459481288225

/* Areas come from differences of the nodes themselves, so that they do not depend on the origin. */

typedef struct {
    double u, v, weight;
} abscissa;

typedef struct {
    int count;
    abscissa at[9];
} rule;

/* By the number of corners, from 2. */
static const rule flux_rules[3] = {
    {2, {{LOW, 0, 0.5}, {HIGH, 0, 0.5}}},
    {3, {{1. / 6, 1. / 6, 1. / 6}, {2. / 3, 1. / 6, 1. / 6}, {1. / 6, 2. / 3, 1. / 6}}},
    {4, {{LOW, LOW, 0.25}, {HIGH, LOW, 0.25}, {LOW, HIGH, 0.25}, {HIGH, HIGH, 0.25}}},
};

/* Gauss' three-point rule, its square, and Radon's seven-point rule. */
static rule fine_rule(int corners)
{
    const double root = sqrt(15);
    const double place[3] = {0.5 - root / 10, 0.5, 0.5 + root / 10};
    const double weight[3] = {5. / 18, 8. / 18, 5. / 18};
    rule fine = {0};
    if (corners == 3) {
        fine.at[fine.count++] = (abscissa){1. / 3, 1. / 3, 9. / 80};
        for (int sign = -1; sign <= 1; sign += 2) {
            const double a = (6 + sign * root) / 21, share = (155 + sign * root) / 2400;
            fine.at[fine.count++] = (abscissa){a, a, share};
            fine.at[fine.count++] = (abscissa){a, 1 - 2 * a, share};
            fine.at[fine.count++] = (abscissa){1 - 2 * a, a, share};
        }
        return fine;
    }
    for (; fine.count < (corners == 2 ? 3 : 9); fine.count++) {
        const int i = fine.count % 3, j = fine.count / 3;
        fine.at[fine.count] =
            (abscissa){place[i], place[j], corners == 2 ? weight[i] : weight[i] * weight[j]};
    }
    return fine;
}

/* Edge i leads from corner i to the next. */
typedef struct {
    int size;
    kt_vector corner[KT_MAX_FACET_POINTS];
    bool is_curved;
    kt_vector sagitta[KT_MAX_FACET_POINTS];
} facet_shape;

/* A point of a facet, with its derivatives by u and v. An edge is extruded along z. */
typedef struct {
    kt_vector position, along_u, along_v;
} surface_point;

static inline surface_point straight_point(const facet_shape *facet, kt_vector origin, abscissa at)
{
    const kt_vector *corner = facet->corner, bottom = kt_subtract(corner[1], corner[0]);
    surface_point point = {kt_add_scaled(kt_subtract(corner[0], origin), at.u, bottom), bottom,
                           .along_v = {{0, 0, 1}}};
    if (facet->size == 2) return point;
    point.along_v = kt_subtract(corner[facet->size - 1], corner[0]);
    if (facet->size == 4) {
        const kt_vector top = kt_subtract(corner[2], corner[3]);
        const kt_vector right = kt_subtract(corner[2], corner[1]);
        point.along_u = kt_add_scaled(kt_scale(1 - at.v, bottom), at.v, top);
        point.along_v = kt_add_scaled(kt_scale(1 - at.u, point.along_v), at.u, right);
    }
    point.position = kt_add_scaled(point.position, at.v, point.along_v);
    return point;
}

/* Adds a sagitta times its edge's shape function, whose value and derivatives are 4 times these. */
static void add_sagitta(surface_point *point, kt_vector sagitta, double value, double by_u,
                        double by_v)
{
    point->position = kt_add_scaled(point->position, 4 * value, sagitta);
    point->along_u = kt_add_scaled(point->along_u, 4 * by_u, sagitta);
    point->along_v = kt_add_scaled(point->along_v, 4 * by_v, sagitta);
}

/* The quadratic triangle and the serendipity quadrilateral. The flux's rules integrate their area
 * vectors exactly, so curved cells are closed and a uniform flow stays uniform. */
static void curve_point(const facet_shape *facet, abscissa at, surface_point *point)
{
    const kt_vector *sagitta = facet->sagitta;
    const double u = at.u, v = at.v, arch_u = u * (1 - u), arch_v = v * (1 - v), w = 1 - u - v;
    if (facet->size == 2) {
        add_sagitta(point, sagitta[0], arch_u, 1 - 2 * u, 0);
    } else if (facet->size == 3) {
        add_sagitta(point, sagitta[0], w * u, w - u, -u);
        add_sagitta(point, sagitta[1], u * v, v, u);
        add_sagitta(point, sagitta[2], v * w, -v, w - v);
    } else {
        add_sagitta(point, sagitta[0], arch_u * (1 - v), (1 - 2 * u) * (1 - v), -arch_u);
        add_sagitta(point, sagitta[1], arch_v * u, arch_v, (1 - 2 * v) * u);
        add_sagitta(point, sagitta[2], arch_u * v, (1 - 2 * u) * v, arch_u);
        add_sagitta(point, sagitta[3], arch_v * (1 - u), -arch_v, (1 - 2 * v) * (1 - u));
    }
}

static inline void apply_rule(const facet_shape *facet, const rule *points, kt_vector origin,
                              double side, kt_vector *position, kt_vector *area)
{
    for (int i = 0; i < points->count; i++) {
        surface_point point = straight_point(facet, origin, points->at[i]);
        if (facet->is_curved) curve_point(facet, points->at[i], &point);
        position[i] = point.position;
        area[i] = kt_scale(side * points->at[i].weight, kt_cross(point.along_u, point.along_v));
    }
}

static int fan_size(int corners) { return corners <= 4 ? 1 : (corners - 1) / 2; }
static int facet_size(int corners, int facet)
{
    return corners - 2 * facet >= 4 ? 4 : corners - 2 * facet;
}

static void place_facet(const kt_vector *nodes, kt_corners face, int facet, facet_shape *shape)
{
    shape->size = facet_size(face.count, facet);
    shape->is_curved = false;
    shape->corner[0] = nodes[face.at[0]];
    shape->corner[1] = nodes[face.at[2 * facet + 1]];
    for (int i = 2; i < shape->size; i++) shape->corner[i] = nodes[face.at[2 * facet + i]];
}

/* The spokes of a fan stay straight. */
static void shape_facet(const kt_mesh *mesh, kt_index face, int facet, double curving,
                        facet_shape *shape)
{
    const kt_corners corners = kt_face_at(mesh, face);
    const kt_vector *sagittas = kt_sagittas_of(mesh, face);
    place_facet(mesh->nodes, corners, facet, shape);
    if (!sagittas || curving == 0) return;
    shape->is_curved = true;
    for (int i = 0; i < (shape->size == 2 ? 1 : shape->size); i++) {
        const int edge = 2 * facet + i;
        const bool is_spoke = i == 0 ? facet > 0 : i + 1 == shape->size && edge + 1 < corners.count;
        shape->sagitta[i] = kt_scale(is_spoke ? 0 : curving, sagittas[edge]);
    }
}

static kt_gauss_points flux_points(const facet_shape *shape, kt_vector origin, double side)
{
    kt_gauss_points points;
    points.count = shape->size;
    apply_rule(shape, &flux_rules[shape->size - 2], origin, side, points.position, points.area);
    return points;
}

/* Reversing the corners instead would give a polygon other points than the other rank's. */
static double side_of(const kt_mesh *mesh, kt_index face)
{
    return kt_is_flipped(mesh, face) ? -1 : 1;
}

int kt_facet_count(const kt_mesh *mesh, kt_index face)
{
    return fan_size(kt_face_at(mesh, face).count);
}

int kt_facet_point_count(const kt_mesh *mesh, kt_index face, int facet)
{
    return facet_size(kt_face_at(mesh, face).count, facet);
}

kt_gauss_points kt_curved_points(const kt_mesh *mesh, kt_index face, int facet, kt_vector origin,
                                 double curving)
{
    facet_shape shape;
    shape_facet(mesh, face, facet, curving, &shape);
    return flux_points(&shape, origin, side_of(mesh, face));
}

kt_gauss_points kt_facet_points(const kt_mesh *mesh, kt_index face, int facet, kt_vector origin)
{
    kt_gauss_points points = kt_curved_points(mesh, face, facet, origin, 1);
    const double straightening =
        kt_sagittas_of(mesh, face) ? kt_warp_of(mesh, mesh->owner[face]).straightening : 0;
    if (straightening == 0) return points;
    const kt_gauss_points seen = kt_curved_points(mesh, face, facet, origin, 1 - straightening);
    memcpy(points.position, seen.position, sizeof points.position);
    return points;
}

kt_fine_points kt_fine_curved_points(const kt_mesh *mesh, kt_index face, int facet,
                                     kt_vector origin, double curving)
{
    facet_shape shape;
    shape_facet(mesh, face, facet, curving, &shape);
    const rule fine = fine_rule(shape.size);
    kt_fine_points points = {.count = fine.count};
    apply_rule(&shape, &fine, origin, side_of(mesh, face), points.position, points.area);
    return points;
}

kt_vector kt_mean_sagitta(const kt_mesh *mesh, kt_index face)
{
    const kt_vector *sagittas = kt_sagittas_of(mesh, face);
    const int edges = sagittas ? kt_edge_count_of(kt_face_at(mesh, face)) : 0;
    kt_vector sum = {{0}};
    for (int i = 0; i < edges; i++) sum = kt_add(sum, sagittas[i]);
    return kt_scale(edges == 1 ? 2. / 3 : 1. / 3, sum);
}

static double smallest_weight(const kt_vector *nodes, kt_corners face, kt_vector normal)
{
    double smallest = INFINITY;
    for (int facet = 0; facet < fan_size(face.count); facet++) {
        facet_shape shape;
        place_facet(nodes, face, facet, &shape);
        const kt_gauss_points points = flux_points(&shape, nodes[face.at[0]], 1);
        for (int i = 0; i < points.count; i++)
            smallest = fmin(smallest, kt_dot(points.area[i], normal));
    }
    return smallest;
}

static void rotate(kt_corners corners, int first, kt_index *rotated)
{
    const size_t head = (size_t)first, tail = (size_t)(corners.count - first);
    memcpy(rotated, corners.at + head, tail * sizeof *rotated);
    memcpy(rotated + tail, corners.at, head * sizeof *rotated);
}

void kt_choose_fan(const kt_vector *nodes, kt_corners corners, kt_index *rotated)
{
    if (corners.count <= 4) {
        for (int i = 0; i < corners.count; i++) rotated[i] = corners.at[i];
        return;
    }
    const kt_vector normal = kt_corners_area(nodes, corners);
    double best_weight = -INFINITY;
    int best = 0;
    for (int first = 0; first < corners.count; first++) {
        rotate(corners, first, rotated);
        const double weight = smallest_weight(nodes, (kt_corners){rotated, corners.count}, normal);
        if (weight <= best_weight) continue;
        best_weight = weight;
        best = first;
    }
    rotate(corners, best, rotated);
}

kt_vector kt_curved_area(const kt_mesh *mesh, kt_index face, double curving)
{
    const kt_corners corners = kt_face_at(mesh, face);
    if (mesh->dimension == 2 || !kt_sagittas_of(mesh, face))
        return kt_scale(side_of(mesh, face), kt_corners_area(mesh->nodes, corners));
    kt_vector sum = {{0}};
    for (int facet = 0; facet < fan_size(corners.count); facet++) {
        const kt_gauss_points points =
            kt_curved_points(mesh, face, facet, (kt_vector){{0}}, curving);
        for (int i = 0; i < points.count; i++) sum = kt_add(sum, points.area[i]);
    }
    return sum;
}

double kt_face_area(const kt_mesh *mesh, kt_index face)
{
    return kt_length(kt_curved_area(mesh, face, 1));
}

kt_face_shape kt_face_facing(const kt_mesh *mesh, kt_index face)
{
    const kt_vector total = kt_curved_area(mesh, face, 1);
    const double area = kt_length(total);
    return (kt_face_shape){.normal = kt_scale(1 / area, total), .area = area};
}

kt_face_shape kt_face_measure(const kt_mesh *mesh, kt_index face)
{
    const kt_vector origin = mesh->centroid[mesh->owner[face]];
    kt_face_shape shape = kt_face_facing(mesh, face);
    kt_vector moment = {{0}};
    double weight = 0;
    for (int facet = 0; facet < kt_facet_count(mesh, face); facet++) {
        const kt_gauss_points points = kt_facet_points(mesh, face, facet, origin);
        for (int i = 0; i < points.count; i++) {
            const double projected = kt_dot(points.area[i], shape.normal);
            moment = kt_add_scaled(moment, projected, points.position[i]);
            weight += projected;
        }
    }
    shape.centre = kt_scale(1 / weight, moment);
    return shape;
}
