/* Automorphisms of small graphs, by nauty. Nothing that is stored depends on them. */
#ifndef GGPM_GRAPH_SYMMETRY_H
#define GGPM_GRAPH_SYMMETRY_H

#include "graph/graph.h"

#define MAX_SYMMETRY_POINTS 1024

/* The points of a graph are its vertices, and then its edges. Labels are any numbers. */
typedef struct PointGraph {
    bool directed;
    uint32_t vertex_count;
    uint32_t edge_count;
    const uint32_t *vertex_labels;
    const Edge *edges;
} PointGraph;

/* Permutation i sends point p to images[i * points + p]. */
typedef struct Permutations {
    uint32_t points;
    uint32_t count;
    const uint16_t *images;
} Permutations;

/*
 * Generators of the automorphisms that fix the given points. The graph has at most
 * MAX_SYMMETRY_POINTS of them.
 */
Permutations symmetry_generators(Work *work, const PointGraph *graph, const uint32_t *fixed,
                                 uint32_t fixed_count);

/*
 * Generators of all automorphisms, as they move the vertices. Quicker, above all if there are none.
 */
Permutations symmetry_of_vertices(Work *work, const PointGraph *graph);

/* False if a quick test shows that no automorphism moves a vertex. */
bool symmetry_is_possible(Work *work, const PointGraph *graph);

#endif
