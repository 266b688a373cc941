/* A flow as one unstructured CGNS zone. The layout is that of version 3.3, which libraries from
 * then on all read. */
#include "core/status.h"
#include "io/cgns_nodes.h"
#include "io/formats.h"
#include "io/text.h"

#include <string.h>

enum { BAR_2 = 3, TRI_3 = 5, QUAD_4 = 7, NGON = 22, NFACE = 23 };

typedef struct {
    const kt_flow *flow;
    const kt_mesh *mesh;
    bool polyhedral;
    kt_index *order; /* the input's cells, in the order of the file */
    double *column, *sorted;
    kt_index *list;    /* room for any section */
    kt_index elements; /* so far */
    kt_image image;
    hid_t base, zone, conditions;
} writer;

static void put_reals(writer *self, hid_t parent, const char *name, kt_index count,
                      const double *values)
{
    kt_cgns_put_quantity(&self->image, parent, name, (size_t)count, values);
}

static void put_coordinates(writer *self)
{
    static const char *const names[] = {"CoordinateX", "CoordinateY", "CoordinateZ"};
    const kt_mesh *mesh = self->mesh;
    const hid_t grid =
        kt_cgns_put_empty(&self->image, self->zone, "GridCoordinates", "GridCoordinates_t");
    for (int k = 0; k < 3 && k < mesh->dimension; k++) {
        for (kt_index n = 0; n < mesh->node_count; n++) self->column[n] = mesh->nodes[n].at[k];
        put_reals(self, grid, names[k], mesh->node_count, self->column);
    }
}

/* The connectivity runs from self->list to `end`. */
static void put_section(writer *self, const char *wanted, kt_index type, kt_index count,
                        const kt_index *end)
{
    if (!count) return;
    kt_image *image = &self->image;
    char name[KT_CGNS_NAME_SIZE];
    kt_cgns_fit_name(self->zone, wanted, name);
    const hid_t section =
        kt_cgns_put(image, self->zone, name, "Elements_t", "I4", 2, 0, (kt_index[]){type, 0});
    kt_cgns_put(image, section, "ElementRange", "IndexRange_t", "I4", 2, 0,
                (kt_index[]){self->elements + 1, self->elements + count});
    kt_cgns_put(image, section, "ElementConnectivity", "DataArray_t", "I4",
                (size_t)(end - self->list), 0, self->list);
    self->elements += count;
}

static kt_index *list_corners(kt_index *to, kt_corners corners)
{
    for (int i = 0; i < corners.count; i++) *to++ = corners.at[i] + 1;
    return to;
}

static void put_standard_cells(writer *self)
{
    static const struct {
        const char *name;
        kt_index type;
    } sections[KT_POLYHEDRON] = {{"Triangles", TRI_3}, {"Quadrilaterals", QUAD_4},
                                 {"Tetrahedra", 10},   {"Pyramids", 12},
                                 {"Prisms", 14},       {"Hexahedra", 17}};
    const kt_mesh *mesh = self->mesh;
    for (kt_cell_type type = 0; type < KT_POLYHEDRON; type++) {
        kt_index *end = self->list, count = 0;
        for (kt_index c = 0; c < mesh->cell_count; c++) {
            const kt_cell cell = kt_cell_at(mesh, mesh->cell_of_input[c]);
            if (cell.type != type) continue;
            self->order[self->elements + count++] = c;
            end = list_corners(end, cell.nodes);
        }
        put_section(self, sections[type].name, sections[type].type, count, end);
    }
}

static void put_polyhedra(writer *self)
{
    const kt_mesh *mesh = self->mesh;
    kt_index *end = self->list;
    for (kt_index f = 0; f < mesh->face_count; f++) {
        *end = kt_face_at(mesh, f).count;
        end = list_corners(end + 1, kt_face_at(mesh, f));
    }
    put_section(self, "Faces", NGON, mesh->face_count, end);
    end = self->list;
    for (kt_index c = 0; c < mesh->cell_count; c++) {
        const kt_index cell = mesh->cell_of_input[c], *start = mesh->cell_face_start + cell;
        self->order[c] = c;
        *end++ = start[1] - start[0];
        for (const kt_index *face = mesh->cell_faces + start[0]; face < mesh->cell_faces + start[1];
             face++)
            *end++ = mesh->owner[*face] == cell ? *face + 1 : -*face - 1;
    }
    put_section(self, "Polyhedra", NFACE, mesh->cell_count, end);
}

/* Returns the number of the patch's first element. */
static kt_index put_faces(writer *self, const kt_patch *patch)
{
    static const kt_index type_of_size[] = {[2] = BAR_2, TRI_3, QUAD_4};
    if (self->polyhedral) return patch->first_face + 1;
    const kt_index first = self->elements + 1;
    for (int size = 2; size <= 4; size++) {
        kt_index *end = self->list;
        for (kt_index f = 0; f < patch->face_count; f++) {
            const kt_corners face = kt_face_at(self->mesh, patch->first_face + f);
            if (face.count == size) end = list_corners(end, face);
        }
        put_section(self, patch->name, type_of_size[size], (kt_index)(end - self->list) / size,
                    end);
    }
    return first;
}

static const char *condition_type(const kt_flow *flow, int patch)
{
    const bool viscous = kt_flow_describe(flow).conditions.freestream.reynolds > 0;
    switch (kt_flow_boundary_kind(flow, patch)) {
    case KT_WALL: return viscous ? "BCWallViscous" : "BCWallInviscid";
    case KT_SLIP: return "BCWallInviscid";
    case KT_SYMMETRY: return "BCSymmetryPlane";
    case KT_FARFIELD: return "BCFarfield";
    case KT_OUTFLOW: return "BCOutflowSupersonic";
    case KT_OUTLET: return "BCOutflowSubsonic";
    case KT_INLET: return "BCInflowSubsonic";
    case KT_FIXED: return "BCDirichlet";
    default: return "BCGeneral";
    }
}

static const char *family_of(const kt_patch *patch)
{
    return patch->family ? patch->family : patch->name;
}

/* `families` holds the node name of each patch's family. */
static void put_condition(writer *self, int index, char (*families)[KT_CGNS_NAME_SIZE])
{
    kt_image *image = &self->image;
    const kt_patch *patches = self->mesh->patches, *patch = &patches[index];
    const char *type = condition_type(self->flow, index);
    int kin = 0;
    while (strcmp(family_of(&patches[kin]), family_of(patch)) != 0) kin++;
    if (kin == index) {
        kt_cgns_fit_name(self->base, family_of(patch), families[kin]);
        const hid_t family = kt_cgns_put_empty(image, self->base, families[kin], "Family_t");
        kt_cgns_put_text(image, family, "FamilyBC", "FamilyBC_t", type);
    }
    char name[KT_CGNS_NAME_SIZE];
    kt_cgns_fit_name(self->conditions, patch->name, name);
    const hid_t bc = kt_cgns_put_text(image, self->conditions, name, "BC_t", type);
    const kt_index first = put_faces(self, patch);
    kt_cgns_put(image, bc, "PointRange", "IndexRange_t", "I4", 1, 2,
                (kt_index[]){first, first + patch->face_count - 1});
    kt_cgns_put_text(image, bc, "GridLocation", "GridLocation_t",
                     self->mesh->dimension == 2 ? "EdgeCenter" : "FaceCenter");
    kt_cgns_put_text(image, bc, "FamilyName", "FamilyName_t", families[kin]);
    if (strcmp(name, patch->name) != 0)
        kt_cgns_put_text(image, bc, "FullName", "Descriptor_t", patch->name);
    if (strcmp(families[kin], family_of(patch)) != 0)
        kt_cgns_put_text(image, bc, "FullFamilyName", "Descriptor_t", family_of(patch));
}

static void put_cell_values(writer *self, hid_t parent, const char *name, const double *values,
                            size_t stride)
{
    for (kt_index c = 0; c < self->mesh->cell_count; c++)
        self->sorted[c] = values[stride * (size_t)self->order[c]];
    put_reals(self, parent, name, self->mesh->cell_count, self->sorted);
}

static kt_status put_solution(writer *self, hid_t parent, const double *solution, kt_error *error)
{
    static const char *const derived[][2] = {
        {"Pressure", "pressure"},    {"Temperature", "temperature"}, {"Mach", "mach"},
        {"VelocityX", "velocity_x"}, {"VelocityY", "velocity_y"},    {"VelocityZ", "velocity_z"}};
    const int dimension = self->mesh->dimension;
    kt_cgns_put_text(&self->image, parent, "GridLocation", "GridLocation_t", "CellCenter");
    const hid_t gradients =
        kt_cgns_put_empty(&self->image, parent, "Gradients", "UserDefinedData_t");
    const size_t stride = kt_unknowns_per_cell(dimension);
    for (int v = 0; v < (int)stride; v++) {
        char name[KT_CGNS_NAME_SIZE];
        kt_cgns_unknown_name(dimension, v, name);
        put_cell_values(self, v < dimension + 2 ? parent : gradients, name, solution + v, stride);
    }
    for (int f = 0; f < (dimension == 2 ? 5 : 6); f++) {
        KT_TRY(kt_flow_field(self->flow, derived[f][1], self->column, error));
        put_cell_values(self, parent, derived[f][0], self->column, 1);
    }
    return KT_OK;
}

static void put_reference_state(writer *self)
{
    const kt_conditions conditions = kt_flow_describe(self->flow).conditions;
    const hid_t state =
        kt_cgns_put_empty(&self->image, self->base, "ReferenceState", "ReferenceState_t");
    put_reals(self, state, "Mach", 1, &conditions.freestream.mach);
    if (conditions.freestream.reynolds > 0)
        put_reals(self, state, "Reynolds", 1, &conditions.freestream.reynolds);
    put_reals(self, state, "Density", 1, &(double){1});
    put_reals(self, state, "VelocitySound", 1, &(double){1});
    put_reals(self, state, "Temperature", 1, &(double){1});
    put_reals(self, state, "Pressure", 1, &(double){1 / conditions.gas.gamma});
    put_reals(self, state, "SpecificHeatRatio", 1, &conditions.gas.gamma);
    put_reals(self, state, "LengthReference", 1, &conditions.reference.length);
}

static void put_frame(writer *self)
{
    kt_image *image = &self->image;
    const kt_mesh *mesh = self->mesh;
    const hid_t root = kt_cgns_put_root(image);
    kt_cgns_put(image, root, "CGNSLibraryVersion", "CGNSLibraryVersion_t", "R4", 1, 0,
                &(float){3.3F});
    self->base = kt_cgns_put(image, root, "Base", "CGNSBase_t", "I4", 2, 0,
                             (kt_index[]){mesh->dimension, mesh->dimension});
    kt_cgns_put_text(image, self->base, "Kinetide", "Descriptor_t",
                     "Written by Kinetide " KT_VERSION);
    kt_cgns_put_text(image, self->base, "DataClass", "DataClass_t",
                     "NormalizedByUnknownDimensional");
    put_reference_state(self);
    self->zone = kt_cgns_put(image, self->base, "Zone", "Zone_t", "I4", 1, 3,
                             (kt_index[]){mesh->node_count, mesh->cell_count, 0});
    kt_cgns_put_text(image, self->zone, "ZoneType", "ZoneType_t", "Unstructured");
    self->conditions = kt_cgns_put_empty(image, self->zone, "ZoneBC", "ZoneBC_t");
}

static kt_status write_file(writer *self, kt_output *output, kt_pool *pool, kt_error *error)
{
    const kt_mesh *mesh = self->mesh;
    const size_t cells = (size_t)mesh->cell_count, faces = (size_t)mesh->face_count;
    const size_t room =
        (size_t)mesh->face_node_start[faces] + (size_t)mesh->cell_node_start[cells] + faces;
    if (cells + faces > INT32_MAX)
        return KT_FAIL(error, KT_ERROR_MESH, "the mesh is too large for CGNS output");
    double *solution;
    char(*families)[KT_CGNS_NAME_SIZE];
    KT_ALLOCATE(pool, solution, cells * kt_unknowns_per_cell(mesh->dimension));
    KT_ALLOCATE(pool, families, mesh->patch_count);
    KT_ALLOCATE(pool, self->order, cells);
    KT_ALLOCATE(pool, self->sorted, cells);
    KT_ALLOCATE(pool, self->column, cells + (size_t)mesh->node_count);
    KT_ALLOCATE(pool, self->list, room);
    if (pool->failed) return KT_OUT_OF_MEMORY(error);
    kt_flow_get_solution(self->flow, solution);

    kt_image_create(&self->image, output, false);
    put_frame(self);
    put_coordinates(self);
    const hid_t results =
        kt_cgns_put_empty(&self->image, self->zone, "FlowSolution", "FlowSolution_t");
    (self->polyhedral ? put_polyhedra : put_standard_cells)(self);
    for (int p = 0; p < mesh->patch_count; p++) put_condition(self, p, families);
    const kt_status status = put_solution(self, results, solution, error);
    const kt_status finished = kt_image_finish(&self->image, output, error);
    return finished != KT_OK ? finished : status;
}

kt_status kt_write_cgns(const kt_flow *flow, kt_output *output, kt_error *error)
{
    const kt_mesh *mesh = kt_flow_mesh(flow);
    writer self = {.flow = flow,
                   .mesh = mesh,
                   .polyhedral = memchr(mesh->cell_type, KT_POLYHEDRON, (size_t)mesh->cell_count)};
    kt_pool pool = {0};
    const kt_status status = write_file(&self, output, &pool, error);
    kt_pool_free(&pool);
    return status;
}
