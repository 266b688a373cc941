/* Giving each exterior face to one patch. */
#include "core/status.h"
#include "mesh/stages.h"

typedef struct {
    size_t size;     /* in faces and nodes, as given */
    kt_index inside; /* faces that turned out to be interior */
    kt_index lost;   /* faces that went to another patch... */
    kt_index winner; /* ...such as this one */
} tally;

typedef struct {
    kt_builder *builder;
    const kt_sides *sides;
    kt_exterior *exterior;
    kt_index *place; /* one more than a side's place in `exterior`, or 0 */
    tally *tallies;
} naming;

/* Of two patches that name one face the smaller takes it, so that a group of everything does not
 * swallow an inlet, and a wall's nodes do not claim a face in the corner of its neighbour. */
static bool outranks(const naming *self, kt_index patch, kt_index other)
{
    const kt_draft_patch *patches = self->builder->patches.at;
    if (patches[patch].fallback != patches[other].fallback) return patches[other].fallback;
    return self->tallies[patch].size < self->tallies[other].size;
}

static void claim(naming *self, kt_index side, kt_index patch, bool by_face)
{
    if (!self->place[side]) {
        self->exterior->at[self->exterior->count] = (kt_named_side){side, patch};
        self->place[side] = ++self->exterior->count;
        return;
    }
    kt_index *holder = &self->exterior->at[self->place[side] - 1].patch;
    if (*holder == patch) return;
    tally *loser = &self->tallies[patch];
    if (outranks(self, patch, *holder)) {
        loser = &self->tallies[*holder];
        *holder = patch;
    }
    loser->lost += by_face;
    loser->winner = *holder;
}

static kt_status claim_faces(naming *self, kt_error *error)
{
    const kt_builder *builder = self->builder;
    for (size_t f = 0; f < builder->faces.end.count; f++) {
        const kt_corners corners = kt_row(&builder->faces, f);
        const kt_index patch = builder->faces.label.at[f];
        const kt_index side = kt_find_side(self->sides, corners);
        if (side >= 0 && self->sides->opposite[side] >= 0) {
            self->tallies[patch].inside++;
        } else if (side >= 0) {
            claim(self, side, patch, true);
        } else if (!builder->patches.at[patch].fallback) {
            const kt_vector centre = kt_corners_mean(builder->nodes.at, corners, (kt_vector){{0}});
            return KT_FAIL(
                error, KT_ERROR_MESH, "the face at %s of boundary '%s' is not a face of any cell",
                kt_where(builder->dimension, centre).text, builder->patches.at[patch].name);
        }
    }
    return KT_OK;
}

static bool all_marked(kt_corners corners, const kt_index *mark, kt_index value)
{
    for (int i = 0; i < corners.count; i++)
        if (mark[corners.at[i]] != value) return false;
    return true;
}

/* Chains the exterior sides by their first corner, so that each set costs only its own size. */
static void claim_node_sets(naming *self, kt_pool *pool)
{
    const kt_builder *builder = self->builder;
    kt_index *mark, *head, *next; /* all hold one more than an index, or 0 */
    if (!KT_ALLOCATE(pool, mark, builder->nodes.count) ||
        !KT_ALLOCATE(pool, head, builder->nodes.count) ||
        !KT_ALLOCATE(pool, next, self->sides->side_count))
        return;
    kt_face_walk walk;
    for (kt_index side = 0; side < self->sides->side_count; side++) {
        if (self->sides->opposite[side] >= 0) continue;
        const kt_index node = kt_side_corners(builder, self->sides, side, &walk).at[0];
        next[side] = head[node];
        head[node] = side + 1;
    }
    for (kt_index s = 0; (size_t)s < builder->node_sets.end.count; s++) {
        const kt_corners set = kt_row(&builder->node_sets, (size_t)s);
        for (int i = 0; i < set.count; i++) mark[set.at[i]] = s + 1;
        for (int i = 0; i < set.count; i++)
            for (kt_index side = head[set.at[i]] - 1; side >= 0; side = next[side] - 1)
                if (all_marked(kt_side_corners(builder, self->sides, side, &walk), mark, s + 1))
                    claim(self, side, builder->node_sets.label.at[s], false);
    }
}

static void report(const naming *self)
{
    kt_builder *builder = self->builder;
    for (size_t p = 0; p < builder->patches.count; p++) {
        const tally *count = &self->tallies[p];
        const char *name = builder->patches.at[p].name;
        if (builder->patches.at[p].fallback) continue;
        if (count->inside)
            kt_builder_notice(builder,
                              "%d faces of '%s' lie between two cells, so they are no boundary; a "
                              "thin wall needs its own nodes on each side",
                              count->inside, name);
        if (count->lost)
            kt_builder_notice(
                builder, "%d faces of '%s' are also in a boundary such as '%s', which takes them",
                count->lost, name, builder->patches.at[count->winner].name);
    }
}

static kt_status name_sides(naming *self, kt_pool *pool, kt_error *error)
{
    const kt_builder *builder = self->builder;
    if (!KT_ALLOCATE(pool, self->place, self->sides->side_count) ||
        !KT_ALLOCATE(pool, self->tallies, builder->patches.count))
        return KT_OUT_OF_MEMORY(error);
    for (size_t f = 0; f < builder->faces.end.count; f++)
        self->tallies[builder->faces.label.at[f]].size++;
    for (size_t s = 0; s < builder->node_sets.end.count; s++)
        self->tallies[builder->node_sets.label.at[s]].size +=
            (size_t)kt_row(&builder->node_sets, s).count;
    KT_TRY(claim_faces(self, error));
    if (builder->node_sets.end.count) claim_node_sets(self, pool);
    if (pool->failed) return KT_OUT_OF_MEMORY(error);
    for (kt_index side = 0; side < self->sides->side_count; side++)
        if (self->sides->opposite[side] < 0 && !self->place[side])
            self->exterior->at[self->exterior->count++] = (kt_named_side){side, -1};
    report(self);
    return KT_OK;
}

kt_status kt_name_exterior(kt_builder *builder, kt_sides *sides, kt_exterior *exterior,
                           kt_error *error)
{
    kt_index count = 0;
    for (kt_index side = 0; side < sides->side_count; side++) count += sides->opposite[side] < 0;
    exterior->count = 0;
    if (!KT_ALLOCATE(&sides->pool, exterior->at, count)) return KT_OUT_OF_MEMORY(error);
    kt_pool pool = {0};
    naming self = {.builder = builder, .sides = sides, .exterior = exterior};
    const kt_status status = name_sides(&self, &pool, error);
    kt_pool_free(&pool);
    return status;
}
