#include "layout/thin_cells.h"

#include "core/threads.h"
#include "layout/curving/sagittas.h"
#include "mesh/geometry.h"

/* How far the Gauss points lie off their face's plane, in thicknesses, where flattening begins. It
 * is complete at twice that. */
static const double WARPED = 0.25;
/* The thickness over the root of the area. A thicker cell is left alone. */
static const double THIN = 0.25;
/* The cosine within which a face counts as parallel to a thin cell. */
static const double PARALLEL = 0.98;

typedef struct {
    kt_index face;
    kt_vector area; /* outward */
    double size;
} wide_face;

static void find_widest(const kt_mesh *mesh, kt_index cell, wide_face widest[2])
{
    widest[0] = widest[1] = (wide_face){0};
    for (kt_index i = mesh->cell_face_start[cell]; i < mesh->cell_face_start[cell + 1]; i++) {
        const kt_index face = mesh->cell_faces[i];
        const kt_vector area = kt_corners_area(mesh->nodes, kt_face_at(mesh, face));
        const wide_face next = {face, kt_scale(mesh->owner[face] == cell ? 1 : -1, area),
                                kt_length(area)};
        if (next.size <= widest[1].size) continue;
        const bool leads = next.size > widest[0].size;
        widest[1] = leads ? widest[0] : next;
        if (leads) widest[0] = next;
    }
}

static double twist_of(const kt_mesh *mesh, kt_index cell, wide_face wide)
{
    double low = INFINITY, high = -INFINITY;
    for (int facet = 0; facet < kt_facet_count(mesh, wide.face); facet++) {
        const kt_gauss_points points =
            kt_curved_points(mesh, wide.face, facet, mesh->centroid[cell], 0);
        for (int i = 0; i < points.count; i++) {
            const double height = kt_dot(points.position[i], wide.area) / wide.size;
            low = fmin(low, height);
            high = fmax(high, height);
        }
    }
    return (high - low) / 2;
}

static kt_warp measure_twist(const kt_mesh *mesh, kt_index cell)
{
    if (mesh->cell_type[cell] != KT_HEXAHEDRON && mesh->cell_type[cell] != KT_POLYHEDRON)
        return (kt_warp){0};
    wide_face wide[2];
    find_widest(mesh, cell, wide);
    if (kt_dot(wide[0].area, wide[1].area) > -PARALLEL * wide[0].size * wide[1].size)
        return (kt_warp){0};
    const kt_vector mean = kt_scale(0.5, kt_subtract(wide[0].area, wide[1].area));
    const double area = kt_length(mean), thickness = mesh->volume[cell] / area;
    if (thickness > THIN * sqrt(area)) return (kt_warp){0};
    const double twist = fmin(twist_of(mesh, cell, wide[0]), twist_of(mesh, cell, wide[1]));
    const double share = fmin(twist / (WARPED * thickness) - 1, 1);
    return share > 0 ? (kt_warp){share, share, kt_scale(1 / area, mean), .thickness = thickness}
                     : (kt_warp){0};
}

/* The twist shrinks by its share, and the thickness stays. */
static kt_symmetric flat_moment(kt_warp warp, kt_symmetric moment)
{
    const kt_vector pull = kt_apply(moment, warp.normal);
    const double share = warp.share, flat = warp.thickness * warp.thickness / 12;
    const double across = share * (share * kt_dot(pull, warp.normal) + (2 - share) * flat);
    return kt_add_symmetric_product(moment, warp.normal,
                                    kt_add_scaled(kt_scale(-share, pull), across / 2, warp.normal));
}

/* In units of a cell with that moment. */
static double largest_sagitta(const kt_mesh *mesh, kt_index cell, kt_symmetric moment)
{
    double largest = 0;
    for (kt_index i = mesh->cell_face_start[cell]; i < mesh->cell_face_start[cell + 1]; i++) {
        const kt_index face = mesh->cell_faces[i];
        const kt_vector *sagittas = kt_sagittas_of(mesh, face);
        for (int k = 0; sagittas && k < kt_edge_count_of(kt_face_at(mesh, face)); k++)
            largest = fmax(largest, kt_length_in_cell(moment, sagittas[k], mesh->dimension));
    }
    return largest;
}

/* In a layer the next cell lies four sagittas off the plane, so a cell is straightened as far as
 * its stencil is unfolded. At an inflection it has no sagitta, but its neighbours do. */
static double straightening_of(const kt_mesh *mesh, kt_index cell, kt_symmetric moment,
                               const kt_rules *rules)
{
    if (mesh->sagitta_count == 0 || rules->curved_stencils == 0) return 0;
    const double whole = rules->curved_stencils / 2;
    double largest = largest_sagitta(mesh, cell, moment);
    for (kt_index i = mesh->cell_face_start[cell];
         largest < whole && i < mesh->cell_face_start[cell + 1]; i++) {
        const kt_index other = kt_cell_across(mesh, mesh->cell_faces[i], cell);
        if (other >= 0) largest = fmax(largest, largest_sagitta(mesh, other, moment));
    }
    return fmin(2 * largest / whole - 1, 1);
}

static kt_warp twist_to_remove(const kt_mesh *mesh, kt_index cell, const kt_rules *rules)
{
    return rules->flat_warped_cells != 0 ? measure_twist(mesh, cell) : (kt_warp){0};
}

static void shape_cell(kt_mesh *mesh, kt_index cell, const kt_rules *rules)
{
    const kt_mesh *straight = mesh->straight;
    kt_warp warp = twist_to_remove(straight, cell, rules);
    kt_cell_shape shape = {straight->volume[cell], straight->centroid[cell],
                           straight->moment[cell]};
    warp.straightening =
        fmax(warp.share, straightening_of(mesh, cell, flat_moment(warp, shape.moment), rules));
    if (warp.straightening < 1 && kt_has_curved_face(mesh, cell))
        shape = kt_measure_cell(mesh, cell, 1 - warp.straightening);
    warp.shift = kt_subtract(shape.centroid, straight->centroid[cell]);
    shape.moment = flat_moment(warp, shape.moment);
    kt_set_cell_shape(mesh, cell, shape);
    /* Most cells have none, and memory that is never written to costs nothing. */
    if (warp.straightening > 0 || kt_dot(warp.shift, warp.shift) > 0) mesh->warps[cell] = warp;
}

typedef struct {
    kt_mesh *mesh;
    const kt_rules *rules;
} shaping;

static void shape_block(void *context, kt_index block)
{
    const shaping *job = context;
    const kt_index *start = job->mesh->block_start + block;
    for (kt_index cell = start[0]; cell < start[1]; cell++) shape_cell(job->mesh, cell, job->rules);
}

bool kt_shape_cells(kt_mesh *mesh, const kt_rules *rules)
{
    mesh->has_warped_cells = mesh->sagitta_count > 0;
    for (kt_index cell = 0; !mesh->has_warped_cells && cell < mesh->cell_count; cell++)
        mesh->has_warped_cells = twist_to_remove(mesh, cell, rules).share > 0;
    if (!mesh->has_warped_cells) return true;
    KT_ALLOCATE(&mesh->pool, mesh->volume, mesh->cell_count);
    KT_ALLOCATE(&mesh->pool, mesh->centroid, mesh->cell_count);
    KT_ALLOCATE(&mesh->pool, mesh->moment, mesh->cell_count);
    KT_ALLOCATE(&mesh->pool, mesh->warps, mesh->cell_count);
    if (mesh->pool.failed) return false;
    kt_for_blocks(mesh->block_count, shape_block, &(shaping){mesh, rules});
    return true;
}

double kt_level_of_face(kt_warp warp, kt_vector outward)
{
    const double cosine = kt_dot(outward, warp.normal);
    return fabs(cosine) > PARALLEL ? copysign(0.5, cosine) : 0;
}

/* Of point `i` above the one that is next to it across the cell, over their distance. */
static double steepest_rise(kt_warp warp, const kt_gauss_points *points, int i)
{
    double steepest = 0;
    for (int step = 1; step <= 2; step++) {
        const kt_vector apart = kt_subtract(points->position[i], points->position[i ^ step]);
        const double rise = kt_dot(apart, warp.normal) / kt_length(apart);
        if (fabs(rise) > fabs(steepest)) steepest = rise;
    }
    return steepest;
}

static void remove_twist(kt_warp warp, kt_vector outward, kt_gauss_points *points)
{
    const kt_gauss_points before = *points;
    const double level = kt_level_of_face(warp, outward), gauss_level = sqrt(1. / 12);
    const bool on_rim = level == 0 && points->count == 4;
    for (int i = 0; i < points->count; i++) {
        points->position[i] =
            kt_flatten(warp, before.position[i],
                       on_rim ? copysign(gauss_level, steepest_rise(warp, &before, i)) : level);
        if (level == 0) continue;
        const kt_vector tilt =
            kt_add_scaled(before.area[i], -kt_dot(before.area[i], outward), outward);
        points->area[i] = kt_add_scaled(before.area[i], -warp.share, tilt);
    }
}

kt_gauss_points kt_flattened_points(const kt_mesh *mesh, kt_index face, int facet,
                                    kt_vector centroid, kt_warp warp, kt_vector outward)
{
    kt_gauss_points points = kt_curved_points(mesh, face, facet, centroid, 1 - warp.straightening);
    if (warp.share == 0) return points;
    /* The face keeps its area vector, and with it the flat cell stays closed. */
    const kt_vector area = kt_curved_area(mesh, face, 1 - warp.straightening);
    remove_twist(warp, kt_scale(copysign(1 / kt_length(area), kt_dot(area, outward)), area),
                 &points);
    return points;
}
