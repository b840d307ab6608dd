/* Copies of a graph with something changed. Keys are kept. Results may point into the original. */
#ifndef GGPM_GRAPH_COPIES_H
#define GGPM_GRAPH_COPIES_H

#include "graph/graph.h"

/* Without loops, and without edges that repeat the ends and the label of an earlier one. */
Graph graph_simple(Work *work, const Graph *graph);

/* Label l becomes vertex_labels[l] on vertices and edge_labels[l] on edges. */
Graph graph_relabel(Work *work, const Graph *graph, const Text *vertex_labels,
                    const Text *edge_labels);

/* Without the vertices whose label l has dropped[l], and without their edges. */
Graph graph_without(Work *work, const Graph *graph, const bool *dropped);

/*
 * With the ends of edges swapped at random. Keeps each vertex's degrees and each edge's label, and
 * adds no loop or parallel edge. The outcome does not depend on the order of vertices or edges.
 */
Graph graph_rewire(Work *work, const Graph *graph, uint64_t seed);

#endif
