/* Gives the vertices and labels of a graph other numbers. */
#ifndef GGPM_GRAPH_RENUMBER_H
#define GGPM_GRAPH_RENUMBER_H

#include "graph/graph.h"

/* For each of some distinct texts, how many are lower, byte by byte. */
uint32_t *rank_texts(Work *work, const Text *texts, uint32_t count);

/* By source, target and label. */
int edge_compare(Edge a, Edge b);

/*
 * The graph in which vertex v has the number vertices[v], and label l the number labels[l]. Its
 * keys count from 0, its edges ascend, and an undirected edge starts at its lower end.
 */
Graph graph_renumbered(Work *work, const Graph *graph, const uint32_t *vertices,
                       const uint32_t *labels);

#endif
