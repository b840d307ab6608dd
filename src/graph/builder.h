/* Builds a graph a vertex and an edge at a time, and enforces the limits. */
#ifndef GGPM_GRAPH_BUILDER_H
#define GGPM_GRAPH_BUILDER_H

#include "base/dictionary.h"
#include "graph/graph.h"

/* Start from {.work = work}. Texts are copied. All memory, the result's too, is the work's. */
typedef struct GraphBuilder {
    Work *work;
    Dictionary labels;
    Dictionary keys; /* a key's number is its vertex */
    Indexes vertex_labels;
    VECTOR(Edge) edges;
} GraphBuilder;

/* The vertex with this key, or NONE. */
uint32_t builder_find_vertex(const GraphBuilder *builder, Text key);

Text builder_vertex_label(const GraphBuilder *builder, uint32_t vertex);

/* Adds a vertex and returns its index. A key that is taken is a failure. */
uint32_t builder_add_vertex(GraphBuilder *builder, Text key, Text label);

/* For a graph all of whose keys count from 1, in place of builder_add_vertex. */
uint32_t builder_add_counted_vertex(GraphBuilder *builder, Text label);

void builder_add_edge(GraphBuilder *builder, uint32_t source, uint32_t target, Text label);

/* The graph so far. It is valid until the builder changes. */
Graph builder_graph(const GraphBuilder *builder, bool directed);

/* These fail if a graph cannot have that many. */
void check_vertex_count(Work *work, size_t count);
void check_edge_count(Work *work, size_t count);

/* Fails if a name is too long. `what` is "key" or "label". */
void check_name_length(Work *work, Text name, const char *what);

/* Starts another graph. The copies of texts stay until the caller releases a mark. */
void builder_clear(GraphBuilder *builder);

#endif
