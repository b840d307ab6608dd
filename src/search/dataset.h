/* The input of a call: graphs whose labels are numbers into two dictionaries that all share. */
#ifndef GGPM_SEARCH_DATASET_H
#define GGPM_SEARCH_DATASET_H

#include "base/dictionary.h"
#include "graph/graph.h"

typedef struct DataGraph {
    int64_t id;
    bool positive; /* its class, where the input has classes */
    uint32_t vertex_count;
    uint32_t edge_count;
    const uint32_t *vertex_labels;
    const Edge *edges;

    /* If not NULL, edge e stands for a path through inner[inner_start[e] .. inner_start[e + 1]). */
    const uint32_t *inner_start;
    const uint32_t *inner;
    const struct DataGraph *uncontracted; /* the graph in which those paths run */
} DataGraph;

typedef struct Inner {
    uint32_t count;
    const uint32_t *vertices; /* in order, from the edge's source */
} Inner;

static inline Inner inner_of(const DataGraph *graph, uint32_t edge)
{
    if (!graph->inner_start)
        return (Inner){0, NULL};
    return (Inner){graph->inner_start[edge + 1] - graph->inner_start[edge],
                   graph->inner + graph->inner_start[edge]};
}

/* A zeroed dataset is empty. */
typedef struct Dataset {
    VECTOR(DataGraph) graphs;
    Dictionary vertex_labels;
    Dictionary edge_labels;
    bool directed;
    bool has_edges;
    bool contracted; /* patterns have no loops, and at most one edge from one vertex to another */
    uint32_t max_inner;

    /* Set by whoever reads the input, to tell it from another. Row order plays no part. */
    bool numbered;         /* the ids are row numbers */
    uint64_t graphs_hash;  /* of the graphs alone */
    uint64_t entries_hash; /* of the graphs with their ids */
} Dataset;

/* Copies a graph in. Fails if the dataset would hold both directed and undirected graphs. */
void dataset_add(Work *work, Dataset *dataset, const Graph *graph, int64_t id, bool positive);

/* Sorts the graphs by id. Fails if an id is repeated. */
void dataset_finish(Work *work, Dataset *dataset);

#endif
