/*
 * Placement of a block: a ring, a system of fused rings, or something denser.
 *
 * From one edge on, the ear that closes the smallest ring is added, again and again. An ear is a
 * path of new vertices between two placed ones. It goes on a circular arc, on the emptier side, so
 * a ring that shares an edge or a corner with others is a regular polygon. A block that is nearly
 * a clique goes on one circle, where no edge passes through a vertex.
 */
#include "format/sketch.h"

typedef struct Ears {
    Sketch *sketch;
    bool *placed;
    uint32_t *via;
    uint32_t *order;
    uint32_t *depths;
    uint32_t *path; /* the best ear so far, ends included */
    uint32_t edge_count;
    double ring_size;
} Ears;

static void keep_if_smaller(Ears *ears, uint32_t start, uint32_t last_inner, uint32_t end)
{
    uint32_t edge_count = ears->depths[last_inner] + 1;
    double ring_size = edge_count + length_of(ears->sketch->at[end] - ears->sketch->at[start]);

    if (ring_size > ears->ring_size - TINY)
        return;
    ears->ring_size = ring_size;
    ears->edge_count = edge_count;
    ears->path[edge_count] = end;
    for (uint32_t v = last_inner, i = edge_count; i-- > 0; v = ears->via[v])
        ears->path[i] = v;
}

static void find_ears_from(Ears *ears, uint32_t start)
{
    const Sketch *sketch = ears->sketch;

    for (uint32_t v = 0; v < sketch->vertex_count; v++)
        ears->via[v] = ears->placed[v] ? v : NONE;
    work_poll(sketch->work, sketch->vertex_count);
    uint32_t count = sketch_search(sketch, start, ears->via, ears->order);

    ears->depths[start] = 0;
    for (uint32_t next = 1; next < count; next++) {
        uint32_t v = ears->order[next];

        ears->depths[v] = ears->depths[ears->via[v]] + 1;
        EACH_INCIDENT (i, sketch, v) {
            uint32_t end = sketch_neighbor(sketch, v, i);

            if (ears->placed[end] && end != start)
                keep_if_smaller(ears, start, v, end);
        }
    }
}

/* The turn at each corner that makes `count` edges of length 1 span the chord. */
static double turn_for_chord(uint32_t count, double chord)
{
    double low = 0;
    double high = FULL_TURN / count;

    for (int i = 0; i < 40; i++) {
        double turn = (low + high) / 2;

        *(sin(count * turn / 2) / sin(turn / 2) > chord ? &low : &high) = turn;
    }
    return low;
}

/* Places the ear's inner vertices, and returns how crowded they are. */
static double bend_ear(const Ears *ears, double turn)
{
    Point *at = ears->sketch->at;
    Point chord = at[ears->path[ears->edge_count]] - at[ears->path[0]];
    Point step = direction_of(chord) * GREATEST(1, length_of(chord) / ears->edge_count) *
                 heading(turn * (ears->edge_count - 1) / 2);
    double crowding = 0;

    for (uint32_t i = 1; i < ears->edge_count; i++) {
        at[ears->path[i]] = at[ears->path[i - 1]] + step;
        crowding += sketch_crowding(ears->sketch, ears->placed, at[ears->path[i]]);
        step *= heading(-turn);
    }
    return crowding;
}

static void place_by_ears(Sketch *sketch)
{
    Work *work = sketch->work;
    uint32_t count = sketch->vertex_count;
    Ears ears = {.sketch = sketch,
                 .placed = NEW_ZERO(work, bool, count),
                 .via = NEW(work, uint32_t, count),
                 .order = NEW(work, uint32_t, count),
                 .depths = NEW(work, uint32_t, count),
                 .path = NEW(work, uint32_t, count)};

    sketch->at[sketch->edges[0].source] = 0;
    sketch->at[sketch->edges[0].target] = 1;
    ears.placed[sketch->edges[0].source] = ears.placed[sketch->edges[0].target] = true;
    for (uint32_t done = 2; done < count; done += ears.edge_count - 1) {
        ears.ring_size = INFINITY;
        for (uint32_t v = 0; v < count; v++)
            if (ears.placed[v])
                find_ears_from(&ears, v);

        double turn = turn_for_chord(ears.edge_count, ears.ring_size - ears.edge_count);
        double on_one_side = bend_ear(&ears, turn);

        if (on_one_side < bend_ear(&ears, -turn) + TINY)
            bend_ear(&ears, turn);
        for (uint32_t i = 1; i < ears.edge_count; i++)
            ears.placed[ears.path[i]] = true;
    }
}

void place_block(Sketch *sketch)
{
    uint32_t count = sketch->vertex_count;

    /* Over two thirds of all pairs, and more edges than fused triangles have. */
    if (3 * sketch->edge_count > count * (count - 1) && sketch->edge_count > 2 * count - 3) {
        for (uint32_t v = 0; v < count; v++)
            sketch->at[v] = heading(FULL_TURN * v / count) / (2 * sin(M_PI / count));
        return;
    }
    place_by_ears(sketch);
    try_stress(sketch);
}
