/* A labelled graph in memory: directed or not, with loops and parallel edges. */
#ifndef GGPM_GRAPH_GRAPH_H
#define GGPM_GRAPH_GRAPH_H

#include "base/text.h"

#define MAX_VERTICES 10000000
#define MAX_EDGES 50000000
#define MAX_LABEL_BYTES 65535 /* also of a key */
#define MAX_PATTERN_EDGES 256

typedef struct Edge {
    uint32_t source;
    uint32_t target;
    uint32_t label;
} Edge;

typedef struct Graph {
    bool directed; /* false if there are no edges */
    uint32_t vertex_count;
    uint32_t edge_count;
    uint32_t label_count;
    const Text *labels; /* of vertices and edges alike: distinct, all in use, in any order */
    const uint32_t *vertex_labels;
    const Edge *edges;
    const Text *keys; /* distinct; or NULL, and vertex v has the key first_key + v in decimal */
    uint32_t first_key;
} Graph;

#define KEY_DIGITS 12

/* The vertex's key, written in `digits` if the graph does not store it. */
Text graph_key(const Graph *graph, uint32_t vertex, char digits[KEY_DIGITS]);

static inline Text graph_vertex_label(const Graph *graph, uint32_t vertex)
{
    return graph->labels[graph->vertex_labels[vertex]];
}

/*
 * The edges at vertex v, whichever way they point, are edges[start[v]] to edges[start[v + 1] - 1].
 */
typedef struct Incidence {
    uint32_t *start;
    uint32_t *edges; /* ascending for each vertex; a loop stands once */
} Incidence;

Incidence incidence_of(Work *work, uint32_t vertex_count, const Edge *edges, uint32_t edge_count);

static inline uint32_t edge_other_end(Edge edge, uint32_t vertex)
{
    return edge.source ^ edge.target ^ vertex;
}

#endif
