/*
 * The hash and the total order of graphs, under which those that are isomorphic with equal labels
 * are equal. Indexes and partitioned tables store both, so neither may ever change.
 */
#ifndef GGPM_GRAPH_ORDER_H
#define GGPM_GRAPH_ORDER_H

#include "graph/graph.h"

/* Linear time. Like the functions below, it leaves nothing allocated. */
uint64_t graph_hash(Work *work, const Graph *graph);

/* By the number of edges and then of vertices, which is all that it reads. */
int graph_compare_sizes(const Graph *a, const Graph *b);

/* By size, then by hash, then by canonical form. */
int graph_compare(Work *work, const Graph *a, const Graph *b);

/* If two graphs differ in this number, it gives their order. */
uint64_t graph_sort_key(Work *work, const Graph *graph);

#endif
