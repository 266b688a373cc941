/* The values on a boundary's faces, as named columns. A new column is a member of kt_surface_row
 * and a line of the table in surface.c; scripts and files then have it. */
#ifndef KT_POST_SURFACE_H
#define KT_POST_SURFACE_H

#include "flow/flow.h"

typedef struct {
    kt_surface_point point; /* the released columns, whose struct cannot grow */
    double mach, density, velocity[3], total_pressure, total_temperature, mass_flux, yplus;
    double traction[3]; /* the whole force per area, as a coefficient */
} kt_surface_row;

typedef struct {
    const char *name;
    size_t offset, width; /* in a kt_surface_row; a vector's width is 3 */
    kt_quantity quantity;
    bool (*applies)(const kt_flow *flow); /* NULL if every flow has it */
} kt_surface_column;

/* The flow's columns but the position, in the order of files. NULL after the last. */
const kt_surface_column *kt_surface_column_at(const kt_flow *flow, int index);

static inline const double *kt_column_values(const kt_surface_column *column,
                                             const kt_surface_row *row)
{
    return (const double *)((const char *)row + column->offset);
}

/* Fills a row for each face of the boundary, in the flow's units, on every rank. */
kt_status kt_surface_rows(kt_flow *flow, int boundary, kt_surface_row *rows, kt_error *error);

#endif
