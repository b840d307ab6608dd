/*
 * The stored form of a graph. Every number is a varint, and a text is its length and its bytes:
 *
 *   version (1)
 *   flags: 1 directed, 2 keys are stored, 4 keys count from 1 rather than 0
 *   the numbers of vertices, edges and labels
 *   each label's text
 *   each vertex's label
 *   each edge's source, target and label
 *   each vertex's key, if keys are stored
 */
#ifndef GGPM_GRAPH_PACKED_H
#define GGPM_GRAPH_PACKED_H

#include "graph/graph.h"

/* Appends the stored form. */
void graph_pack(Work *work, const Graph *graph, TextBuffer *out);

/* Checks all that memory safety needs. The graph's texts point into `packed`. */
Graph graph_unpack(Work *work, Text packed);

/* Only `directed` and the counts, without allocating. */
Graph graph_unpack_header(Work *work, Text packed);

#endif
