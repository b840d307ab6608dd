/*
 * A graph laid out for being searched.
 *
 * Its vertices are renumbered in the order of their labels, and each one's links ascend by
 * neighbour. So the vertices with a label are a range, and so are the neighbours with a label.
 */
#ifndef GGPM_GRAPH_HOST_H
#define GGPM_GRAPH_HOST_H

#include "graph/graph.h"

/* An edge as seen from one end. A loop has one link, which is outgoing. */
typedef struct HostLink {
    uint32_t vertex; /* the other end */
    uint32_t kind;   /* twice the label, plus one if the edge is directed and comes in */
    uint32_t edge;
} HostLink;

typedef struct Host {
    bool directed;
    bool has_parallels; /* two edges have the same ends, whichever way they point */
    uint32_t vertex_count;
    uint32_t edge_count;
    const uint32_t *labels;   /* ascending */
    const uint32_t *original; /* each vertex's number in the input; ascending within a label */
    const uint32_t *start;    /* vertex v has links[start[v]] to links[start[v + 1] - 1] */
    HostLink *links;
    const uint64_t *outlooks; /* by vertex: see outlook_add */
} Host;

/* Labels are any numbers below 2^31. The result does not refer to the arrays. */
Host host_of(Work *work, bool directed, uint32_t vertex_count, const uint32_t *vertex_labels,
             uint32_t edge_count, const Edge *edges);

static inline Host host_of_graph(Work *work, const Graph *graph)
{
    return host_of(work, graph->directed, graph->vertex_count, graph->vertex_labels,
                   graph->edge_count, graph->edges);
}

/*
 * An outlook sums up the labels on a vertex's links: sixteen counters, each of which counts to four
 * in unary. So an image has every bit that its vertex in the pattern has.
 */
static inline uint64_t outlook_add(uint64_t outlook, uint32_t edge_label, uint32_t neighbour_label)
{
    uint32_t shift = (edge_label * 0x4f1bbcddU + neighbour_label * 0x9e3779b9U) >> 28 << 2;

    return outlook | ((outlook << 1 | (uint64_t)1 << shift) & (uint64_t)15 << shift);
}

static inline uint32_t host_degree(const Host *host, uint32_t vertex)
{
    return host->start[vertex + 1] - host->start[vertex];
}

/*
 * The index of the vertex's first link to `neighbour` or a later vertex, or the end of its links.
 */
static inline uint32_t host_seek(const Host *host, uint32_t vertex, uint32_t neighbour)
{
    uint32_t low = host->start[vertex];
    uint32_t high = host->start[vertex + 1];

    while (high - low > 8) {
        uint32_t middle = low + (high - low) / 2;

        if (host->links[middle].vertex < neighbour)
            low = middle + 1;
        else
            high = middle;
    }
    while (low < high && host->links[low].vertex < neighbour)
        low++;
    return low;
}

#endif
