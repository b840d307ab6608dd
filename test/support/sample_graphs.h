/* Graphs for the tests of the type graph: random ones, and shuffled copies. */
#ifndef GGPM_TEST_SAMPLE_GRAPHS_H
#define GGPM_TEST_SAMPLE_GRAPHS_H

#include "graph/builder.h"

/* Adds vertices with the empty label, and the next numbers from 0 for keys. Returns the first. */
uint32_t sample_add_vertices(GraphBuilder *builder, uint32_t count);

/* A multigraph with loops, whose labels and keys include some that need quotes. */
Graph sample_graph(Work *work, uint64_t *random, uint32_t vertex_count, uint32_t edge_count);

/* A random order of the numbers below `count`. */
uint32_t *sample_permutation(Work *work, uint64_t *random, uint32_t count);

/* The same graph with the same keys, but its vertices, edges and labels in another order. */
Graph sample_shuffled(Work *work, uint64_t *random, const Graph *graph);

#endif
