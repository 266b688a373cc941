#include "domain/bend.h"

#include "mesh/quadrature.h"

/* Straightening begins at this many thicknesses, which no irregular but even mesh reaches, and is
 * complete at twice as many. */
static const double SHARP_BEND = 2;

double kt_length_in_cell(kt_symmetric moment, kt_vector v, int dimension)
{
    const double *m = moment.at, *x = v.at;
    const double yx = m[2] / m[0], yy = fmax(m[1] - yx * m[2], 1e-15 * m[1]), y = x[1] - yx * x[0];
    double squared = x[0] * x[0] / m[0] + y * y / yy;
    if (dimension == 3) {
        const double zx = m[4] / m[0], zy = (m[5] - zx * m[2]) / yy;
        const double zz = fmax(m[3] - zx * m[4] - zy * zy * yy, 1e-15 * m[3]);
        const double z = x[2] - zx * x[0] - zy * y;
        squared += z * z / zz;
    }
    return sqrt(squared / 12);
}

kt_stencil_link kt_straightened_link(const kt_domain *domain, kt_index cell, kt_index face)
{
    const kt_mesh *mesh = domain->mesh;
    kt_link link = kt_domain_link(domain, cell, face);
    const double distance = kt_length(link.offset);
    if (distance < 2 * SHARP_BEND * domain->width[cell]) return (kt_stencil_link){link, 1};

    const kt_vector face_centre =
        kt_add(kt_face_measure(mesh, face).centre,
               kt_subtract(mesh->centroid[mesh->owner[face]], mesh->centroid[cell]));
    const double growth =
        link.neighbour < domain->halo_end ? mesh->volume[link.neighbour] / mesh->volume[cell] : 1;
    const kt_vector to_straight = kt_subtract(kt_scale(1 + growth, face_centre), link.offset);
    if (kt_length(to_straight) > 0.5 * distance) return (kt_stencil_link){link, 1}; /* a corner */

    const double bend = fmin(kt_length_in_cell(mesh->moment[cell], to_straight, mesh->dimension),
                             kt_length_in_cell(link.moment, to_straight, mesh->dimension));
    const double share = fmin(fmax(bend / SHARP_BEND - 1, 0), 1);
    link.offset = kt_add_scaled(link.offset, share, to_straight);
    for (int k = 0; k < 6; k++)
        link.moment.at[k] += share * (mesh->moment[cell].at[k] - link.moment.at[k]);
    return (kt_stencil_link){link, 1 - share};
}
