#include "post/surface.h"

#include "core/status.h"
#include "layout/rings.h"
#include "post/face_load.h"
#include "post/yplus.h"

#include <string.h>

#define AT(member) offsetof(kt_surface_row, member)
static const kt_surface_column columns[] = {
    {"pressure", AT(point.pressure), 1, KT_QUANTITY_PRESSURE, NULL},
    {"cp", AT(point.cp), 1, KT_QUANTITY_NONE, NULL},
    {"cf", AT(point.cf), 1, KT_QUANTITY_NONE, NULL},
    {"heat_flux", AT(point.heat_flux), 1, KT_QUANTITY_HEAT_FLUX, NULL},
    {"temperature", AT(point.temperature), 1, KT_QUANTITY_TEMPERATURE, NULL},
    {"friction", AT(point.friction), 3, KT_QUANTITY_NONE, NULL},
    {"normal", AT(point.normal), 3, KT_QUANTITY_NONE, NULL},
    {"area", AT(point.area), 1, KT_QUANTITY_AREA, NULL},
    {"mach", AT(mach), 1, KT_QUANTITY_NONE, NULL},
    {"density", AT(density), 1, KT_QUANTITY_DENSITY, NULL},
    {"velocity", AT(velocity), 3, KT_QUANTITY_VELOCITY, NULL},
    {"total_pressure", AT(total_pressure), 1, KT_QUANTITY_PRESSURE, NULL},
    {"total_temperature", AT(total_temperature), 1, KT_QUANTITY_TEMPERATURE, NULL},
    {"mass_flux", AT(mass_flux), 1, KT_QUANTITY_MOMENTUM, NULL},
    {"traction", AT(traction), 3, KT_QUANTITY_NONE, NULL},
    {"yplus", AT(yplus), 1, KT_QUANTITY_NONE, kt_has_yplus},
};
#undef AT
enum { COLUMNS = sizeof columns / sizeof *columns };

const kt_surface_column *kt_surface_column_at(const kt_flow *flow, int index)
{
    for (const kt_surface_column *column = columns; column < columns + COLUMNS; column++)
        if ((!column->applies || column->applies(flow)) && index-- == 0) return column;
    return NULL;
}

/* In the engine's units. */
static kt_surface_row row_on(const kt_flow *flow, kt_index face)
{
    const kt_vector downstream = kt_wind_axes_of(&flow->conditions.freestream).drag;
    const double scale = 1 / kt_dynamic_pressure(flow), gamma = flow->physics.gas.gamma;
    const kt_face_load load = kt_face_load_on(flow, face);
    const kt_vector friction = kt_scale(scale / load.area, load.friction_force);
    const kt_state total = kt_stagnation_state(load.state, gamma);
    kt_surface_row row = {
        .point.area = load.area * kt_face_circumference(&flow->domain, face),
        .point.pressure = load.state.pressure,
        .point.temperature = kt_temperature(load.state, gamma),
        .point.cp = scale * (load.state.pressure - flow->physics.freestream.pressure),
        .point.cf = kt_dot(friction, downstream) < 0 ? -kt_length(friction) : kt_length(friction),
        .point.heat_flux = load.heat_flow / load.area,
        .mach = kt_mach_number(load.state, gamma),
        .density = load.state.density,
        .total_pressure = total.pressure,
        .total_temperature = kt_temperature(total, gamma),
        .mass_flux = load.mass_flow / load.area,
        .yplus = kt_yplus(flow, face, &load),
    };
    kt_vector_store(load.position, row.point.position);
    kt_vector_store(load.normal, row.point.normal);
    kt_vector_store(friction, row.point.friction);
    kt_vector_store(kt_add_scaled(friction, scale / load.area, load.pressure_force), row.traction);
    memcpy(row.velocity, load.state.velocity, sizeof row.velocity);
    return row;
}

static void to_flow_units(const kt_flow *flow, kt_surface_row *rows, kt_index count)
{
    for (const kt_surface_column *column = columns; column < columns + COLUMNS; column++) {
        const double scale = kt_flow_scale(flow, column->quantity);
        for (kt_index f = 0; f < count; f++) {
            double *values = (double *)((char *)&rows[f] + column->offset);
            for (size_t k = 0; k < column->width; k++) values[k] *= scale;
        }
    }
}

kt_status kt_surface_rows(kt_flow *flow, int boundary, kt_surface_row *rows, kt_error *error)
{
    kt_ranks_expect(flow->domain.halo.ranks, &boundary, sizeof boundary);
    KT_TRY(kt_prepare_loads(flow, &boundary, 1, error));
    const kt_mesh *mesh = flow->mesh;
    const kt_patch *local = &mesh->patches[boundary],
                   *global = &kt_global_mesh_of(mesh)->patches[boundary];
    const size_t bytes = (size_t)global->face_count * sizeof *rows;
    memset(rows, 0, bytes);
    for (kt_index face = local->first_face; face < local->first_face + local->face_count; face++)
        rows[kt_global_face(mesh, face) - global->first_face] = row_on(flow, face);
    kt_ranks_merge(flow->domain.halo.ranks, rows, bytes);
    to_flow_units(flow, rows, global->face_count);
    return KT_OK;
}

/* Copies `size` bytes from `offset` in each of the boundary's rows. */
static kt_status extract(kt_flow *flow, int boundary, size_t offset, size_t size, void *values,
                         kt_error *error)
{
    KT_TRY(kt_prepare_loads(flow, &boundary, 1, error));
    const size_t count = (size_t)kt_global_mesh_of(flow->mesh)->patches[boundary].face_count;
    kt_pool pool = {0};
    kt_surface_row *rows;
    kt_status status =
        kt_ranks_have_memory(flow->domain.halo.ranks, KT_ALLOCATE(&pool, rows, count), error);
    if (status == KT_OK) status = kt_surface_rows(flow, boundary, rows, error);
    for (size_t f = 0; status == KT_OK && f < count; f++)
        memcpy((char *)values + f * size, (const char *)&rows[f] + offset, size);
    kt_pool_free(&pool);
    return status;
}

kt_status kt_flow_surface(kt_flow *flow, int boundary, kt_surface_point *points, kt_error *error)
{
    return extract(flow, boundary, offsetof(kt_surface_row, point), sizeof *points, points, error);
}

kt_column_info kt_flow_surface_column(const kt_flow *flow, int index)
{
    const kt_surface_column *column = kt_surface_column_at(flow, index);
    if (!column) return (kt_column_info){0};
    return (kt_column_info){column->name, (int)column->width, column->quantity};
}

kt_status kt_flow_surface_values(kt_flow *flow, int boundary, const char *name, double *values,
                                 kt_error *error)
{
    const kt_surface_column *column;
    for (int i = 0; (column = kt_surface_column_at(flow, i)); i++)
        if (strcmp(name, column->name) == 0)
            return extract(flow, boundary, column->offset, column->width * sizeof *values, values,
                           error);
    return KT_FAIL(error, KT_ERROR_ARGUMENT, "this flow's surfaces have no column '%s'", name);
}
