#include "layout/curved_stencil.h"

#include "layout/thin_cells.h"
#include "mesh/geometry.h"

static kt_vector direction_of(kt_vector v) { return kt_scale(1 / kt_length(v), v); }

/* The cell's thin direction, by inverse iteration from a vector that is long in its terms. */
static kt_vector thin_direction(kt_symmetric moment, kt_vector start, int dimension)
{
    for (int step = 0; step < 3; step++)
        start = direction_of(kt_divide_by_moment(moment, start, dimension));
    return start;
}

/* The least rotation that takes one unit vector to another. */
static kt_vector rotated(kt_vector v, kt_vector from, kt_vector to)
{
    const kt_vector both = kt_add(from, to);
    return kt_add_scaled(kt_add_scaled(v, -kt_dot(both, v) / (1 + kt_dot(from, to)), both),
                         2 * kt_dot(from, v), to);
}

/* Rotates the neighbour about the hinge, by `fraction` of the way between two directions. */
static void unfold(kt_stencil_link *seen, kt_vector hinge, kt_vector from, kt_vector to,
                   double fraction)
{
    if (kt_dot(from, to) < CORNER_COSINE) return;
    to = direction_of(kt_add_scaled(from, fraction, kt_subtract(to, from)));
    kt_symmetric moment = {{0}};
    for (int i = 0; i < 3; i++) {
        kt_vector axis = {{0}};
        axis.at[i] = 1;
        moment = kt_add_symmetric_product(moment, kt_scale(0.5, rotated(axis, from, to)),
                                          rotated(kt_apply(seen->link.moment, axis), from, to));
        seen->axis[i] = rotated(seen->axis[i], from, to);
    }
    seen->link.moment = moment;
    seen->link.offset = kt_add(hinge, rotated(kt_subtract(seen->link.offset, hinge), from, to));
    seen->is_unfolded = true;
}

/* How much of a bend that leaves the neighbour `astray` by so much is to be unfolded. That begins
 * at the rule's number of thicknesses, which no irregular but even mesh reaches, and is complete at
 * twice as many. */
static double unfolded_fraction(const kt_domain *domain, kt_symmetric own, kt_symmetric other,
                                kt_vector astray)
{
    const int dimension = domain->mesh->dimension;
    const double bend = fmin(kt_length_in_cell(own, astray, dimension),
                             kt_length_in_cell(other, astray, dimension));
    return fmin(fmax(bend / domain->rules.curved_stencils - 1, 0), 1);
}

static kt_vector centre_seen_from(const kt_mesh *mesh, kt_index cell, kt_index face)
{
    const kt_index owner = mesh->owner[face];
    const kt_vector centre = kt_face_measure(mesh, face).centre;
    return owner == cell ? centre : kt_subtract(centre, kt_offset_across(mesh, face, owner, cell));
}

/* With straight edges. Unlike the centre of its area, this does not depend on how the mesh is
 * stretched. */
static kt_vector middle_of_corners(const kt_mesh *mesh, kt_index cell, kt_index face)
{
    const kt_corners corners = kt_face_at(mesh, face);
    const kt_vector origin = kt_straight_centroid(mesh, cell);
    kt_vector middle = {{0}};
    for (int k = 0; k < corners.count; k++) {
        middle = kt_add_scaled(middle, 1.0 / corners.count,
                               kt_subtract(mesh->nodes[corners.at[k]], origin));
    }
    return middle;
}

/* Turns the neighbour into the cell's layer. `hinge` leads to the middle of their face. */
static void unfold_layer(const kt_domain *domain, kt_index cell, kt_vector hinge,
                         kt_stencil_link *seen)
{
    const kt_mesh *mesh = domain->mesh;
    const kt_link link = seen->link;
    const kt_warp warp = kt_warp_of(mesh, cell);
    const double growth =
        link.neighbour < domain->halo_end ? mesh->volume[link.neighbour] / mesh->volume[cell] : 1;
    const kt_vector astray = kt_subtract(kt_scale(1 + growth, hinge), link.offset);
    if (kt_length(astray) > ACROSS_A_LAYER * kt_length(link.offset)) return;
    const kt_symmetric own = mesh->moment[cell];
    const double at_most = unfolded_fraction(domain, own, link.moment, astray);
    if (at_most == 0 && warp.straightening == 0) return;

    /* An irregular mesh puts neighbours astray too, but only a bend tilts them. */
    const kt_vector across = warp.share > 0 ? warp.normal : astray;
    const kt_vector normal = thin_direction(own, across, mesh->dimension);
    const kt_vector tilted = thin_direction(link.moment, across, mesh->dimension);
    const double drop = kt_dot(kt_subtract(link.offset, hinge), kt_subtract(normal, tilted));
    const double by_tilt = unfolded_fraction(domain, own, link.moment, kt_scale(2 * drop, normal));
    const double fraction = fmax(fmin(fmax(at_most, warp.straightening), by_tilt), warp.share);
    if (fraction > 0) unfold(seen, hinge, tilted, normal, fraction);
    if (seen->is_unfolded) seen->link.offset = kt_flatten(warp, seen->link.offset, 0);
}

/* Shears the neighbour along the shared face, until it continues the mesh line through the cell.
 * That is the view of a structured solver, and it exists at any corner or fold. */
static void unfold_line(const kt_domain *domain, kt_index cell, kt_vector hinge, kt_vector normal,
                        kt_stencil_link *seen)
{
    kt_link *link = &seen->link;
    const kt_vector out = kt_subtract(link->offset, hinge);
    const double depth = kt_dot(normal, out), growth = depth / kt_dot(normal, hinge);
    if (!(growth > 0 && isfinite(growth))) return;
    const kt_vector astray = kt_subtract(kt_scale(growth, hinge), out);
    const double fraction =
        unfolded_fraction(domain, domain->mesh->moment[cell], link->moment, astray);
    if (fraction == 0) return;

    const kt_vector shear = kt_scale(fraction / depth, astray);
    const kt_vector pull = kt_apply(link->moment, normal);
    link->moment = kt_add_symmetric_product(link->moment, shear,
                                            kt_add_scaled(pull, 0.5 * kt_dot(pull, normal), shear));
    link->offset = kt_add_scaled(link->offset, depth, shear);
    for (int i = 0; i < 3; i++)
        seen->axis[i] = kt_add_scaled(seen->axis[i], -kt_dot(shear, seen->axis[i]), normal);
    seen->is_unfolded = true;
}

kt_stencil_link kt_unfolded_link(const kt_domain *domain, kt_index cell, kt_index face)
{
    const kt_mesh *mesh = domain->mesh;
    const kt_link link = kt_domain_link(domain, cell, face);
    kt_stencil_link seen = {link, .axis = {{{1, 0, 0}}, {{0, 1, 0}}, {{0, 0, 1}}}};
    const kt_warp warp = kt_warp_of(mesh, cell);
    const kt_symmetric own = mesh->moment[cell];
    const double reach = 2 * domain->rules.curved_stencils * domain->width[cell];
    const bool is_far = kt_length(link.offset) >= reach,
               is_long = 12 * (own.at[0] + own.at[1] + own.at[3]) >= reach * reach;
    if (reach == 0 || !(is_far || is_long)) return seen;

    const kt_vector normal = direction_of(kt_corners_area(mesh->nodes, kt_face_at(mesh, face)));
    if (kt_level_of_face(warp, normal) != 0) return seen;
    if (is_far)
        unfold_layer(domain, cell, kt_flatten(warp, centre_seen_from(mesh, cell, face), 0), &seen);
    const kt_vector hinge = kt_flatten(warp, middle_of_corners(mesh, cell, face), 0);
    if (kt_has_mesh_lines(mesh, cell)) unfold_line(domain, cell, hinge, normal, &seen);
    if (!seen.is_unfolded || link.neighbour >= domain->halo_end) return seen;
    const double cosine = kt_dot(direction_of(kt_subtract(link.offset, hinge)),
                                 direction_of(kt_subtract(seen.link.offset, hinge)));
    seen.turn = acos(fmax(fmin(cosine, 1), -1));
    return seen;
}
