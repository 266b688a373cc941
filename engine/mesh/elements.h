/* The shapes of cells, and a walk over the faces of any of them. */
#ifndef KT_MESH_ELEMENTS_H
#define KT_MESH_ELEMENTS_H

#include "core/vector.h"
#include "kinetide.h"

enum { KT_MAX_CORNERS = 8, KT_MAX_FACE_CORNERS = 256, KT_MAX_CELL_FACES = 1024 };

/* A polyhedron has only a name and a dimension. */
typedef struct {
    const char *name;
    int dimension, corners, faces;
    uint8_t face_size[6];
    uint8_t face[6][4];             /* anticlockwise, seen from outside a right-handed cell */
    uint8_t mirror[KT_MAX_CORNERS]; /* the order of corners that has the other handedness */
} kt_element;

extern const kt_element kt_elements[KT_CELL_TYPES];

typedef struct {
    const kt_index *at;
    int count;
} kt_corners;

typedef struct {
    kt_cell_type type;
    kt_corners nodes;
} kt_cell;

/* for (kt_face_walk walk = {.cell = cell}; kt_next_face(&walk);) use(walk.face); */
typedef struct {
    kt_cell cell;
    kt_corners face;
    int next;
    kt_index buffer[4];
} kt_face_walk;

static inline bool kt_next_face(kt_face_walk *walk)
{
    const kt_index *nodes = walk->cell.nodes.at;
    if (walk->cell.type == KT_POLYHEDRON) {
        if (walk->next == walk->cell.nodes.count) return false;
        walk->face = (kt_corners){nodes + walk->next + 1, nodes[walk->next]};
        walk->next += walk->face.count + 1;
        return true;
    }
    const kt_element *element = &kt_elements[walk->cell.type];
    if (walk->next == element->faces) return false;
    for (int i = 0; i < 4; i++) walk->buffer[i] = nodes[element->face[walk->next][i]];
    walk->face = (kt_corners){walk->buffer, element->face_size[walk->next++]};
    return true;
}

/* As kt_next_face, but only to visit every corner: a standard cell yields them all at once. */
static inline bool kt_next_corners(kt_face_walk *walk)
{
    if (walk->cell.type == KT_POLYHEDRON) return kt_next_face(walk);
    walk->face = walk->cell.nodes;
    return walk->next++ == 0;
}

/* The corner after corner `i`, going round. */
static inline kt_index kt_corner_after(kt_corners corners, int i)
{
    return corners.at[i + 1 == corners.count ? 0 : i + 1];
}

int kt_cell_face_count(kt_cell cell);
/* Copies a cell's node list, with each node replaced by its entry in `number`. */
void kt_renumber_cell(kt_cell cell, const kt_index *number, kt_index *nodes);
/* The mean of the corners, relative to `origin`. */
kt_vector kt_corners_mean(const kt_vector *nodes, kt_corners corners, kt_vector origin);
/* A point amid the cell's corners. */
kt_vector kt_cell_middle(const kt_vector *nodes, kt_cell cell);
/* The face's area times its normal, however it is warped. */
kt_vector kt_corners_area(const kt_vector *nodes, kt_corners corners);

typedef struct {
    char text[96];
} kt_position_text;

/* "(x, y)" or "(x, y, z)", for messages. */
kt_position_text kt_where(int dimension, kt_vector position);

#endif
