/* A flow as one unstructured CGNS zone. The layout is that of version 3.3, which libraries from
 * then on all read. Polyhedra need that of 3.4 and 4, in which their sections have offsets. */
#include "io/cgns/write.h"

#include "core/status.h"
#include "io/text.h"
#include "io/writers.h"

#include <string.h>

enum { BAR_2 = 3, TRI_3 = 5, QUAD_4 = 7, NGON = 22, NFACE = 23 };

static void put_coordinates(kt_cgns_writer *self)
{
    static const char *const names[] = {"CoordinateX", "CoordinateY", "CoordinateZ"};
    const kt_mesh *mesh = self->mesh;
    const hid_t grid =
        kt_cgns_put_empty(&self->image, self->zone, "GridCoordinates", "GridCoordinates_t");
    for (int k = 0; k < 3 && k < mesh->dimension; k++) {
        kt_cgns_put_reals(self, grid, names[k], kt_exponents_of(KT_QUANTITY_LENGTH),
                          mesh->node_count, NULL);
        kt_image_fill(&self->image, kt_coordinate_column(&(kt_axis_pick){self->flow->mesh, k, 1}));
    }
}

static size_t length_of(const kt_cgns_writer *self, const kt_column *column)
{
    return kt_output_measure(self->image.output, column) / sizeof(kt_index);
}

static void put_section(kt_cgns_writer *self, const char *wanted, kt_index type, kt_index count,
                        kt_column connectivity)
{
    if (!count) return;
    kt_image *image = &self->image;
    char name[KT_CGNS_NAME_SIZE];
    kt_cgns_fit_name(self->zone, wanted, name);
    const hid_t section =
        kt_cgns_put(image, self->zone, name, "Elements_t", "I4", 2, 0, (kt_index[]){type, 0});
    kt_cgns_put(image, section, "ElementRange", "IndexRange_t", "I4", 2, 0,
                (kt_index[]){self->elements + 1, self->elements + count});
    if (type == NGON || type == NFACE) {
        kt_cgns_put(image, section, "ElementStartOffset", "DataArray_t", "I4", (size_t)count + 1, 0,
                    NULL);
        kt_image_fill_ends(image, connectivity, true);
    }
    kt_cgns_put(image, section, "ElementConnectivity", "DataArray_t", "I4",
                length_of(self, &connectivity), 0, NULL);
    kt_image_fill(image, connectivity);
    self->elements += count;
}

static size_t standard_cell_row(const void *mesh, kt_index cell, void *row)
{
    return kt_list_nodes(mesh, kt_cell_at(mesh, cell).nodes, 1, row);
}

static void put_standard_cells(kt_cgns_writer *self)
{
    static const struct {
        const char *name;
        kt_index type;
    } sections[KT_POLYHEDRON] = {{"Triangles", TRI_3}, {"Quadrilaterals", QUAD_4},
                                 {"Tetrahedra", 10},   {"Pyramids", 12},
                                 {"Prisms", 14},       {"Hexahedra", 17}};
    const kt_column cells = kt_cell_column(self->flow->mesh, standard_cell_row);
    for (kt_cell_type type = 0; type < KT_POLYHEDRON; type++)
        put_section(self, sections[type].name, sections[type].type, self->info.cells_of_type[type],
                    kt_cgns_of_type(self, cells, type));
}

/* Of the two ranks at a face, the owner's gives it. */
static size_t polygon_row(const void *mesh, kt_index face, void *row)
{
    if (kt_is_flipped(mesh, face)) return 0;
    return kt_list_nodes(mesh, kt_face_at(mesh, face), 1, row);
}

static size_t polyhedron_row(const void *context, kt_index cell, void *row)
{
    const kt_mesh *mesh = context;
    const kt_index *start = mesh->cell_face_start + cell;
    kt_index *list = row;
    for (kt_index side = start[0]; side < start[1]; side++) {
        const kt_index face = mesh->cell_faces[side], number = kt_global_face(mesh, face) + 1;
        *list++ = mesh->owner[face] == cell && !kt_is_flipped(mesh, face) ? number : -number;
    }
    return (size_t)(start[1] - start[0]) * sizeof *list;
}

static void put_polyhedra(kt_cgns_writer *self)
{
    const kt_mesh *own = self->flow->mesh;
    put_section(self, "Faces", NGON, self->mesh->face_count,
                kt_face_column(own, -1, polygon_row, own));
    put_section(self, "Polyhedra", NFACE, self->mesh->cell_count,
                kt_cell_column(own, polyhedron_row));
}

typedef struct {
    const kt_mesh *mesh;
    int corners;
} face_choice;

static size_t standard_face_row(const void *context, kt_index index, void *row)
{
    const face_choice *choice = context;
    const kt_corners face = kt_face_at(choice->mesh, index);
    return face.count == choice->corners ? kt_list_nodes(choice->mesh, face, 1, row) : 0;
}

/* Returns the number of the patch's first element. */
static kt_index put_faces(kt_cgns_writer *self, int index)
{
    static const kt_index type_of_size[] = {[2] = BAR_2, TRI_3, QUAD_4};
    const kt_patch *patch = &self->mesh->patches[index];
    if (self->polyhedral) return patch->first_face + 1;
    const kt_index first = self->elements + 1;
    for (face_choice choice = {self->flow->mesh, 2}; choice.corners <= 4; choice.corners++) {
        const kt_column faces = kt_face_column(choice.mesh, index, standard_face_row, &choice);
        put_section(self, patch->name, type_of_size[choice.corners],
                    (kt_index)length_of(self, &faces) / choice.corners, faces);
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
static void put_condition(kt_cgns_writer *self, int index, char (*families)[KT_CGNS_NAME_SIZE])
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
    const bool is_general = strcmp(type, "BCGeneral") == 0; /* VTK would skip such a patch */
    const hid_t bc = kt_cgns_put_text(image, self->conditions, name, "BC_t",
                                      is_general ? "FamilySpecified" : type);
    const kt_index first = put_faces(self, index);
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

static void put_frame(kt_cgns_writer *self)
{
    kt_image *image = &self->image;
    const kt_mesh *mesh = self->mesh;
    const hid_t root = kt_cgns_put_root(image);
    kt_cgns_put(image, root, "CGNSLibraryVersion", "CGNSLibraryVersion_t", "R4", 1, 0,
                &(float){self->polyhedral ? 3.4F : 3.3F});
    self->base = kt_cgns_put(image, root, "Base", "CGNSBase_t", "I4", 2, 0,
                             (kt_index[]){mesh->dimension, mesh->dimension});
    kt_cgns_put_text(image, self->base, "Kinetide", "Descriptor_t",
                     "Written by Kinetide " KT_VERSION);
    kt_cgns_put_reference_state(self);
    self->zone = kt_cgns_put(image, self->base, "Zone", "Zone_t", "I4", 1, 3,
                             (kt_index[]){mesh->node_count, mesh->cell_count, 0});
    kt_cgns_put_text(image, self->zone, "ZoneType", "ZoneType_t", "Unstructured");
    self->conditions = kt_cgns_put_empty(image, self->zone, "ZoneBC", "ZoneBC_t");
}

static kt_status write_file(kt_cgns_writer *self, kt_output *output, kt_pool *pool, kt_error *error)
{
    const kt_mesh *mesh = self->mesh;
    if ((int64_t)mesh->cell_count + mesh->face_count > INT32_MAX)
        return KT_FAIL(error, KT_ERROR_MESH, "the mesh is too large for CGNS output");
    KT_TRY(kt_ranks_agree(output->ranks, kt_load_libraries(error), error));
    char(*families)[KT_CGNS_NAME_SIZE];
    KT_TRY(
        kt_ranks_have_memory(output->ranks, KT_ALLOCATE(pool, families, mesh->patch_count), error));

    kt_image_create(&self->image, output, false);
    put_frame(self);
    put_coordinates(self);
    const hid_t results =
        kt_cgns_put_empty(&self->image, self->zone, "FlowSolution", "FlowSolution_t");
    (self->polyhedral ? put_polyhedra : put_standard_cells)(self);
    for (int p = 0; p < mesh->patch_count; p++) put_condition(self, p, families);
    kt_cgns_put_periodicity(self);
    kt_cgns_put_solution(self, results);
    return kt_image_finish(&self->image, error);
}

kt_status kt_write_cgns(const kt_flow *flow, unsigned flags, kt_output *output, kt_error *error)
{
    const kt_mesh *mesh = kt_flow_mesh(flow);
    kt_cgns_writer self = {flow, mesh, .info = kt_mesh_describe(mesh)};
    /* VTK 9.1 turns a CGNS prism inside out, but not the same cell as a polyhedron. */
    self.polyhedral = self.info.cells_of_type[KT_POLYHEDRON] > 0 ||
                      (flags & KT_WRITE_OLD_VTK && self.info.cells_of_type[KT_PRISM] > 0);
    kt_pool pool = {0};
    const kt_status status = write_file(&self, output, &pool, error);
    kt_pool_free(&pool);
    return status;
}
