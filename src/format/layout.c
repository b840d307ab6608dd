/*
 * Lays out each component of a graph's simple skeleton, turns it to lie flat, and sets the
 * components side by side, in rows.
 *
 * A small component is grown from regular rings and zigzags, and keeps that placement unless it is
 * tangled and one of least stress is better. A large one is placed by stress alone.
 */
#include "format/layout.h"

#include "base/sort.h"
#include "format/sketch.h"

#define MAX_GROWN_VERTICES 250
#define MAX_GROWN_EDGES 600
#define LEVELLED_EDGES 40 /* how many edges are tried as the one that sets a component's tilt */
#define COMPONENT_GAP 1.4
#define SHORTEST_ROW 14

typedef struct Component {
    uint32_t first; /* its lowest vertex, which names it */
    Box box;
} Component;

/* Without loops, directions and repeated edges, and perhaps not connected. */
static Sketch skeleton_of(Work *work, const Graph *graph, uint32_t straight)
{
    Sketch sketch = {.work = work,
                     .vertex_count = graph->vertex_count,
                     .edges = NEW(work, Edge, graph->edge_count),
                     .at = NEW_ZERO(work, Point, graph->vertex_count)};
    Incidence incidence = incidence_of(work, graph->vertex_count, graph->edges, graph->edge_count);
    uint32_t *seen_from = new_unset(work, graph->vertex_count);

    for (uint32_t v = 0; v < graph->vertex_count; v++) {
        for (uint32_t i = incidence.start[v]; i < incidence.start[v + 1]; i++) {
            Edge edge = graph->edges[incidence.edges[i]];
            uint32_t other = edge_other_end(edge, v);

            if (other > v && seen_from[other] != v)
                sketch.edges[sketch.edge_count++] =
                    (Edge){edge.source, edge.target, edge.label == straight};
            seen_from[other] = v;
        }
    }
    sketch.incidence = incidence_of(work, sketch.vertex_count, sketch.edges, sketch.edge_count);
    return sketch;
}

static Box box_when_turned(const Sketch *sketch, Point turn)
{
    Box box = NO_BOX;

    for (uint32_t v = 0; v < sketch->vertex_count; v++)
        box_include(&box, sketch->at[v] * turn, 0);
    return box;
}

static Point edge_direction(const Sketch *sketch, uint32_t edge)
{
    return direction_of(sketch->at[sketch->edges[edge].target] -
                        sketch->at[sketch->edges[edge].source]);
}

/* Low is good: a flat picture, with hexagons on their tips and edges that run to the right. */
static double awkwardness(const Sketch *sketch, Point turn)
{
    Box box = box_when_turned(sketch, turn);
    double upright = 0;
    double rightward = 0;

    for (uint32_t e = 0; e < sketch->edge_count; e++) {
        Point along = edge_direction(sketch, e) * turn;

        upright += fabs(creal(along * along * along)) < 0.01;
        rightward += creal(along);
    }
    work_poll(sketch->work, 8 * (size_t)sketch->edge_count);
    return box.bottom - box.top - (0.4 * upright + 0.02 * rightward) / sketch->edge_count -
           0.03 * upright;
}

static Point best_turn(const Sketch *sketch)
{
    Point best = 1;
    double least = INFINITY;

    for (uint32_t e = 0; e < LEAST(sketch->edge_count, LEVELLED_EDGES); e++) {
        for (int hour = 0; hour < 12; hour++) {
            Point turn = heading(FULL_TURN * hour / 12) * conj(edge_direction(sketch, e));
            double value = awkwardness(sketch, turn);

            if (value < least - TINY) {
                least = value;
                best = turn;
            }
        }
    }
    return best;
}

static Box place_component(Sketch *whole, const uint32_t *edge_components, uint32_t first)
{
    WorkMark mark = work_mark(whole->work);
    Sketch sketch = sketch_cut(whole, first, edge_components, first);

    if (sketch.vertex_count <= MAX_GROWN_VERTICES && sketch.edge_count <= MAX_GROWN_EDGES) {
        place_by_growing(&sketch);
        try_stress(&sketch);
    } else {
        place_by_stress(&sketch, 0);
    }
    Point turn = best_turn(&sketch);
    Box box = box_when_turned(&sketch, turn);

    for (uint32_t v = 0; v < sketch.vertex_count; v++)
        whole->at[sketch.origin[v]] = sketch.at[v] * turn;
    work_release(whole->work, mark);
    return box;
}

static int taller_first(const void *a, const void *b, void *context)
{
    (void)context;
    const Box *one = &((const Component *)a)->box;
    const Box *other = &((const Component *)b)->box;

    return COMPARE(lround(other->bottom - other->top), lround(one->bottom - one->top));
}

/* How far each component moves, by its first vertex. */
static Point *set_in_rows(const Sketch *whole, Component *components, uint32_t count)
{
    Point *shifts = NEW(whole->work, Point, whole->vertex_count);
    double area = 0;

    sort_items(whole->work, components, count, sizeof *components, taller_first, NULL);
    for (uint32_t i = 0; i < count; i++) {
        Box box = components[i].box;

        area += (box.right - box.left + COMPONENT_GAP) * (box.bottom - box.top + COMPONENT_GAP);
    }
    double row_width = fmax(SHORTEST_ROW, 1.5 * sqrt(area));
    double top = 0;

    for (uint32_t start = 0, end; start < count; start = end) {
        double left = 0;
        double height = 0;

        for (end = start; end < count && left < row_width; end++) {
            Box box = components[end].box;

            shifts[components[end].first] = left - box.left - (box.top + box.bottom) / 2 * I;
            left += box.right - box.left + COMPONENT_GAP;
            height = fmax(height, box.bottom - box.top);
        }
        for (uint32_t i = start; i < end; i++)
            shifts[components[i].first] += (top + height / 2) * I;
        top += height + COMPONENT_GAP;
    }
    return shifts;
}

Point *layout_graph(Work *work, const Graph *graph, uint32_t straight)
{
    Sketch whole = skeleton_of(work, graph, straight);
    uint32_t *via = new_unset(work, whole.vertex_count);
    uint32_t *order = NEW(work, uint32_t, whole.vertex_count);
    uint32_t *firsts = NEW(work, uint32_t, whole.vertex_count);
    uint32_t *edge_components = NEW(work, uint32_t, whole.edge_count);
    Component *components = NEW(work, Component, whole.vertex_count);
    uint32_t count = 0;

    for (uint32_t v = 0; v < whole.vertex_count; v++) {
        if (via[v] != NONE)
            continue;
        components[count++].first = v;
        for (uint32_t i = sketch_search(&whole, v, via, order); i-- > 0;)
            firsts[order[i]] = v;
    }
    for (uint32_t e = 0; e < whole.edge_count; e++)
        edge_components[e] = firsts[whole.edges[e].source];
    for (uint32_t i = 0; i < count; i++)
        components[i].box = place_component(&whole, edge_components, components[i].first);

    const Point *shifts = set_in_rows(&whole, components, count);
    for (uint32_t v = 0; v < whole.vertex_count; v++)
        whole.at[v] += shifts[firsts[v]];
    return whole.at;
}
