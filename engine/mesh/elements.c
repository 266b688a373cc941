#include "mesh/elements.h"

#include <stdio.h>

const kt_element kt_elements[KT_CELL_TYPES] = {
    [KT_TRIANGLE] = {"triangle", 2, 3, 3, {2, 2, 2}, {{0, 1}, {1, 2}, {2, 0}}, {0, 2, 1}},
    [KT_QUADRILATERAL] =
        {"quadrilateral", 2, 4, 4, {2, 2, 2, 2}, {{0, 1}, {1, 2}, {2, 3}, {3, 0}}, {0, 3, 2, 1}},
    [KT_TETRAHEDRON] = {"tetrahedron",
                        3,
                        4,
                        4,
                        {3, 3, 3, 3},
                        {{0, 2, 1}, {0, 1, 3}, {1, 2, 3}, {2, 0, 3}},
                        {0, 2, 1, 3}},
    [KT_PYRAMID] = {"pyramid",
                    3,
                    5,
                    5,
                    {4, 3, 3, 3, 3},
                    {{0, 3, 2, 1}, {0, 1, 4}, {1, 2, 4}, {2, 3, 4}, {3, 0, 4}},
                    {0, 3, 2, 1, 4}},
    [KT_PRISM] = {"prism",
                  3,
                  6,
                  5,
                  {4, 4, 4, 3, 3},
                  {{0, 1, 4, 3}, {1, 2, 5, 4}, {2, 0, 3, 5}, {0, 2, 1}, {3, 4, 5}},
                  {0, 2, 1, 3, 5, 4}},
    [KT_HEXAHEDRON] =
        {"hexahedron",
         3,
         8,
         6,
         {4, 4, 4, 4, 4, 4},
         {{0, 3, 2, 1}, {0, 1, 5, 4}, {1, 2, 6, 5}, {2, 3, 7, 6}, {0, 4, 7, 3}, {4, 5, 6, 7}},
         {0, 3, 2, 1, 4, 7, 6, 5}},
    [KT_POLYHEDRON] = {.name = "polyhedron", .dimension = 3},
};

int kt_cell_face_count(kt_cell cell)
{
    if (cell.type != KT_POLYHEDRON) return kt_elements[cell.type].faces;
    int count = 0;
    for (kt_face_walk walk = {.cell = cell}; kt_next_face(&walk);) count++;
    return count;
}

void kt_renumber_cell(kt_cell cell, const kt_index *number, kt_index *nodes)
{
    for (int i = 0, next_size = cell.type == KT_POLYHEDRON ? 0 : -1; i < cell.nodes.count; i++) {
        nodes[i] = i == next_size ? cell.nodes.at[i] : number[cell.nodes.at[i]];
        if (i == next_size) next_size += nodes[i] + 1;
    }
}

kt_vector kt_corners_mean(const kt_vector *nodes, kt_corners corners, kt_vector origin)
{
    kt_vector sum = {{0}};
    for (int i = 0; i < corners.count; i++)
        sum = kt_add(sum, kt_subtract(nodes[corners.at[i]], origin));
    return kt_scale(1.0 / corners.count, sum);
}

kt_vector kt_cell_middle(const kt_vector *nodes, kt_cell cell)
{
    const kt_vector zero = {{0}};
    if (cell.type != KT_POLYHEDRON) return kt_corners_mean(nodes, cell.nodes, zero);
    kt_vector sum = zero;
    for (kt_face_walk walk = {.cell = cell}; kt_next_face(&walk);)
        sum = kt_add(sum, kt_corners_mean(nodes, walk.face, zero));
    return kt_scale(1.0 / kt_cell_face_count(cell), sum);
}

kt_vector kt_corners_area(const kt_vector *nodes, kt_corners corners)
{
    const kt_vector first = nodes[corners.at[0]];
    kt_vector spoke = kt_subtract(nodes[corners.at[1]], first);
    if (corners.count == 2) return (kt_vector){{spoke.at[1], -spoke.at[0], 0}};
    kt_vector sum = {{0}};
    for (int i = 2; i < corners.count; i++) {
        const kt_vector next = kt_subtract(nodes[corners.at[i]], first);
        sum = kt_add(sum, kt_cross(spoke, next));
        spoke = next;
    }
    return kt_scale(0.5, sum);
}

kt_position_text kt_where(int dimension, kt_vector position)
{
    kt_position_text where;
    const double *x = position.at;
    if (dimension == 2)
        snprintf(where.text, sizeof where.text, "(%.7g, %.7g)", x[0], x[1]);
    else
        snprintf(where.text, sizeof where.text, "(%.7g, %.7g, %.7g)", x[0], x[1], x[2]);
    return where;
}
