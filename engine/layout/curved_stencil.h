/* Thin cells on a curved wall. There a neighbour along the wall lies many thicknesses off the
 * cell's own plane, and a polynomial in x, y and z that reaches it amplifies every ripple across
 * the layer by the square of that number. So stencils see such a layer unfolded, as if it were
 * straight, just as each of its cells is seen pressed flat; see mesh/warp.h. The same goes for a
 * row of needles that bends within the layer, as on a swept wing.
 */
#ifndef KT_LAYOUT_CURVED_STENCIL_H
#define KT_LAYOUT_CURVED_STENCIL_H

#include "layout/domain.h"

typedef struct {
    kt_link link;
    bool is_unfolded;
    double turn; /* the angle by which that has moved it about the shared face; 0 for a ghost */
    kt_vector axis[3]; /* where the neighbour's axes go; its gradient goes with them */
} kt_stencil_link;

/* The cell's width must be known. */
kt_stencil_link kt_unfolded_link(const kt_domain *domain, kt_index cell, kt_index face);

#endif
