/* Cutting sketches, searching them, and judging how well their vertices are placed. */
#include "format/sketch.h"

/* What is nearer than this to a vertex is a flaw. */
#define VERTEX_CLEARANCE 0.85
#define EDGE_CLEARANCE 0.4

uint32_t *new_unset(Work *work, uint32_t count)
{
    return memset(NEW(work, uint32_t, count), 0xff, count * sizeof(uint32_t));
}

static uint32_t take_vertex(Sketch *part, uint32_t *numbers, uint32_t vertex)
{
    if (numbers[vertex] == NONE) {
        numbers[vertex] = part->vertex_count;
        part->origin[part->vertex_count++] = vertex;
    }
    return numbers[vertex];
}

Sketch sketch_cut(const Sketch *whole, uint32_t first, const uint32_t *groups, uint32_t wanted)
{
    Work *work = whole->work;
    uint32_t *numbers = new_unset(work, whole->vertex_count);
    Sketch part = {.work = work,
                   .edges = NEW(work, Edge, whole->edge_count),
                   .origin = NEW(work, uint32_t, whole->vertex_count)};

    take_vertex(&part, numbers, first);
    for (uint32_t e = 0; e < whole->edge_count; e++) {
        Edge edge = whole->edges[e];

        if (groups[e] != wanted)
            continue;
        edge.source = take_vertex(&part, numbers, edge.source);
        edge.target = take_vertex(&part, numbers, edge.target);
        part.edges[part.edge_count++] = edge;
    }
    work_poll(work, whole->edge_count + whole->vertex_count);
    part.incidence = incidence_of(work, part.vertex_count, part.edges, part.edge_count);
    part.at = NEW_ZERO(work, Point, part.vertex_count);
    return part;
}

uint32_t sketch_search(const Sketch *sketch, uint32_t root, uint32_t *via, uint32_t *order)
{
    uint32_t count = 1;

    order[0] = via[root] = root;
    for (uint32_t next = 0; next < count; next++) {
        EACH_INCIDENT (i, sketch, order[next]) {
            uint32_t neighbor = sketch_neighbor(sketch, order[next], i);

            if (via[neighbor] == NONE) {
                via[neighbor] = order[next];
                order[count++] = neighbor;
            }
            work_poll(sketch->work, 1);
        }
    }
    return count;
}

double sketch_crowding(const Sketch *sketch, const bool *placed, Point point)
{
    double sum = 0;

    for (uint32_t v = 0; v < sketch->vertex_count; v++)
        if (!placed || placed[v])
            sum += 1 / (dot(sketch->at[v] - point, sketch->at[v] - point) + 0.01);
    work_poll(sketch->work, sketch->vertex_count);
    return sum;
}

/* From 0 at the clearance to 1 where things touch. */
static double intrusion(Point offset, double clearance)
{
    double squared = dot(offset, offset);

    return squared >= clearance * clearance ? 0 : 1 - sqrt(squared) / clearance;
}

static double vertices_on_edges(const Sketch *sketch, const Piece *vertices, const Piece *edges)
{
    double sum = 0;

    for (uint32_t i = 0; i < edges->edge_count; i++) {
        Edge edge = sketch->edges[edges->edges[i]];
        Point start = sketch->at[edge.source];
        Point along = sketch->at[edge.target] - start;

        for (uint32_t j = 0; j < vertices->vertex_count; j++) {
            uint32_t v = vertices->vertices[j];
            double share = dot(sketch->at[v] - start, along);

            if (v != edge.source && v != edge.target && share > 0 && share < dot(along, along))
                sum += intrusion(sketch->at[v] - start - along * (share / dot(along, along)),
                                 EDGE_CLEARANCE);
        }
        work_poll(sketch->work, vertices->vertex_count);
    }
    return sum;
}

static bool straddles(const Point *at, Edge line, Edge edge)
{
    Point start = at[line.source];
    Point along = at[line.target] - start;

    return cross(along, at[edge.source] - start) * cross(along, at[edge.target] - start) < -TINY;
}

double sketch_flaws_between(const Sketch *sketch, const Piece *a, const Piece *b)
{
    const Point *at = sketch->at;
    double sum = 4 * (vertices_on_edges(sketch, a, b) + vertices_on_edges(sketch, b, a));

    for (uint32_t i = 0; i < a->vertex_count; i++) {
        for (uint32_t j = 0; j < b->vertex_count; j++)
            if (a->vertices[i] != b->vertices[j])
                sum += 6 * intrusion(at[a->vertices[i]] - at[b->vertices[j]], VERTEX_CLEARANCE);
        work_poll(sketch->work, b->vertex_count);
    }
    for (uint32_t i = 0; i < a->edge_count; i++) {
        Edge one = sketch->edges[a->edges[i]];

        for (uint32_t j = 0; j < b->edge_count; j++) {
            Edge other = sketch->edges[b->edges[j]];

            sum += 2 * (straddles(at, one, other) && straddles(at, other, one));
        }
        work_poll(sketch->work, b->edge_count);
    }
    return sum;
}

double sketch_flaws(const Sketch *sketch)
{
    WorkMark mark = work_mark(sketch->work);
    uint32_t count = GREATEST(sketch->vertex_count, sketch->edge_count);
    uint32_t *numbers = NEW(sketch->work, uint32_t, count);
    Piece all = {numbers, numbers, sketch->vertex_count, sketch->edge_count};

    for (uint32_t i = 0; i < count; i++)
        numbers[i] = i;
    double flaws = sketch_flaws_between(sketch, &all, &all) / 2;
    work_release(sketch->work, mark);
    return flaws;
}
