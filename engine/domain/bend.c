#include "domain/bend.h"

#include "mesh/sheet.h"

/* Straightening begins at this many thicknesses, which no irregular but even mesh reaches, and is
 * complete at twice as many. */
static const double SHARP_BEND = 2;
/* The cosine of a bend that is no longer one of a layer. */
static const double CORNER = 0.5;

/* The moment's inverse times v, by an elimination that survives a very thin cell. */
static kt_vector divide(kt_symmetric moment, kt_vector v, int dimension)
{
    const double *m = moment.at, *x = v.at;
    const double yx = m[2] / m[0], yy = fmax(m[1] - yx * m[2], 1e-15 * m[1]), y = x[1] - yx * x[0];
    kt_vector q = {{x[0] / m[0], y / yy}};
    if (dimension == 3) {
        const double zx = m[4] / m[0], zy = (m[5] - zx * m[2]) / yy;
        const double zz = fmax(m[3] - zx * m[4] - zy * zy * yy, 1e-15 * m[3]);
        q.at[2] = (x[2] - zx * x[0] - zy * y) / zz;
        q.at[1] -= zy * q.at[2];
        q.at[0] -= zx * q.at[2];
    }
    q.at[0] -= yx * q.at[1];
    return q;
}

double kt_length_in_cell(kt_symmetric moment, kt_vector v, int dimension)
{
    return sqrt(kt_dot(v, divide(moment, v, dimension)) / 12);
}

/* The cell's thin direction, by inverse iteration from a vector that is long in its terms. */
static kt_vector thin_direction(kt_symmetric moment, kt_vector start, int dimension)
{
    for (int step = 0; step < 3; step++) {
        start = divide(moment, start, dimension);
        start = kt_scale(1 / kt_length(start), start);
    }
    return start;
}

/* The least rotation that takes one unit vector to another. */
static kt_vector turned(kt_vector v, kt_vector from, kt_vector to)
{
    const kt_vector both = kt_add(from, to);
    return kt_add_scaled(kt_add_scaled(v, -kt_dot(both, v) / (1 + kt_dot(from, to)), both),
                         2 * kt_dot(from, v), to);
}

static kt_stencil_link turn_about(kt_link link, kt_vector hinge, kt_vector from, kt_vector to)
{
    kt_stencil_link seen = {.link.neighbour = link.neighbour, .is_turned = true};
    seen.link.offset = kt_add(hinge, turned(kt_subtract(link.offset, hinge), from, to));
    for (int i = 0; i < 3; i++) {
        kt_vector axis = {{0}};
        axis.at[i] = 1;
        seen.turn[i] = turned(axis, from, to);
        seen.link.moment = kt_add_symmetric_product(seen.link.moment, kt_scale(0.5, seen.turn[i]),
                                                    turned(kt_apply(link.moment, axis), from, to));
    }
    return seen;
}

kt_stencil_link kt_straightened_link(const kt_domain *domain, kt_index cell, kt_index face)
{
    const kt_mesh *mesh = domain->mesh;
    const kt_link link = kt_domain_link(domain, cell, face);
    const kt_stencil_link plain = {link, false, {{{1, 0, 0}}, {{0, 1, 0}}, {{0, 0, 1}}}};
    if (kt_length(link.offset) < 2 * SHARP_BEND * domain->width[cell]) return plain;

    const kt_sheet sheet = kt_sheet_of(mesh, cell);
    const kt_face_shape shape = kt_face_measure(mesh, face);
    if (kt_level_of_face(sheet, shape.normal) != 0) return plain;
    const kt_vector to_owner = kt_subtract(mesh->centroid[mesh->owner[face]], mesh->centroid[cell]);
    const kt_vector face_centre = kt_flatten(sheet, kt_add(shape.centre, to_owner), 0);
    const double growth =
        link.neighbour < domain->halo_end ? mesh->volume[link.neighbour] / mesh->volume[cell] : 1;
    const kt_vector to_straight = kt_subtract(kt_scale(1 + growth, face_centre), link.offset);
    const kt_symmetric own = mesh->moment[cell];
    const double bend = fmin(kt_length_in_cell(own, to_straight, mesh->dimension),
                             kt_length_in_cell(link.moment, to_straight, mesh->dimension));
    const double share = fmin(fmax(bend / SHARP_BEND - 1, sheet.share), 1);
    if (share == 0) return plain;

    const kt_vector across = sheet.share > 0 ? sheet.normal : to_straight;
    const kt_vector mine = thin_direction(own, across, mesh->dimension);
    const kt_vector theirs = thin_direction(link.moment, across, mesh->dimension);
    const double cosine = kt_dot(mine, theirs);
    if (cosine < CORNER) return plain;
    const kt_vector to = kt_add_scaled(theirs, share, kt_subtract(mine, theirs));
    kt_stencil_link seen = turn_about(link, face_centre, theirs, kt_scale(1 / kt_length(to), to));
    seen.link.offset = kt_flatten(sheet, seen.link.offset, 0);
    return seen;
}
