/* What the steps of a layout share: a connected simple graph whose vertices have places. */
#ifndef GGPM_FORMAT_SKETCH_H
#define GGPM_FORMAT_SKETCH_H

#include "format/plane.h"
#include "graph/graph.h"

/* Undirected. An edge's label is 1 if a chain runs straight at both its ends, and else 0. */
typedef struct Sketch {
    Work *work;
    uint32_t vertex_count;
    uint32_t edge_count;
    Edge *edges;
    Incidence incidence;
    Point *at;        /* in units of an edge's ideal length */
    uint32_t *origin; /* each vertex's number in the graph that the sketch was cut from */
} Sketch;

/* Some of a sketch's vertices and edges. */
typedef struct Piece {
    uint32_t *vertices;
    uint32_t *edges;
    uint32_t vertex_count;
    uint32_t edge_count;
} Piece;

/* Loops over the places in `incidence.edges` of the edges at a vertex. */
#define EACH_INCIDENT(i, sketch, vertex)                                                           \
    for (uint32_t i = (sketch)->incidence.start[vertex];                                           \
         (i) < (sketch)->incidence.start[(vertex) + 1]; (i)++)

static inline uint32_t sketch_neighbor(const Sketch *sketch, uint32_t vertex, uint32_t i)
{
    return edge_other_end(sketch->edges[sketch->incidence.edges[i]], vertex);
}

/* The sketch of `first`, which becomes vertex 0, and of the edges whose group is `wanted`. */
Sketch sketch_cut(const Sketch *whole, uint32_t first, const uint32_t *groups, uint32_t wanted);

/*
 * Searches breadth first from `root`, and enters only vertices whose `via` is NONE. Sets `via` to
 * the vertex from which each was reached, lists them in `order`, and returns their number.
 */
uint32_t sketch_search(const Sketch *sketch, uint32_t root, uint32_t *via, uint32_t *order);

/* An array of NONE. */
uint32_t *new_unset(Work *work, uint32_t count);

/* How strongly the vertices, or those of them that are `placed`, press on a point. */
double sketch_crowding(const Sketch *sketch, const bool *placed, Point point);

/* How badly two pieces get in each other's way. A crossing counts 2; a clean drawing has 0. */
double sketch_flaws_between(const Sketch *sketch, const Piece *a, const Piece *b);
double sketch_flaws(const Sketch *sketch);

/* The methods, each of which places all vertices. A block has no vertex that cuts it in two. */
void place_by_stress(Sketch *sketch, uint64_t seed);
void place_block(Sketch *sketch);
void place_by_growing(Sketch *sketch);

/* Replaces a flawed placement by one of least stress, if that is clearly better. */
void try_stress(Sketch *sketch);

#endif
