/* Copies of a graph. A builder makes each, so that the labels are again distinct and all in use. */
#include "graph/copies.h"

#include "graph/builder.h"

typedef struct GraphChange {
    const Text *vertex_labels;
    const Text *edge_labels;
    const bool *dropped_labels; /* of vertices; or NULL */
    bool simple;
} GraphChange;

/* Whether an edge is neither a loop nor among those seen, which it joins. */
static bool is_first_of_its_kind(Work *work, Dictionary *seen, Edge edge, bool directed)
{
    uint32_t count = dictionary_count(seen);

    if (!directed && edge.source > edge.target)
        edge = (Edge){edge.target, edge.source, edge.label};
    return edge.source != edge.target &&
           dictionary_add(work, seen, (Text){(const char *)&edge, sizeof edge}) == count;
}

static Graph copy_graph(Work *work, const Graph *graph, GraphChange change)
{
    GraphBuilder builder = {.work = work};
    Dictionary seen = {0};
    uint32_t *copies = NEW(work, uint32_t, graph->vertex_count);
    char digits[KEY_DIGITS];

    for (uint32_t v = 0; v < graph->vertex_count; v++) {
        uint32_t label = graph->vertex_labels[v];

        copies[v] = change.dropped_labels && change.dropped_labels[label]
                        ? NONE
                        : builder_add_vertex(&builder, graph_key(graph, v, digits),
                                             change.vertex_labels[label]);
        work_poll(work, 1);
    }
    for (uint32_t e = 0; e < graph->edge_count; e++) {
        Edge edge = graph->edges[e];

        if (copies[edge.source] != NONE && copies[edge.target] != NONE &&
            (!change.simple || is_first_of_its_kind(work, &seen, edge, graph->directed)))
            builder_add_edge(&builder, copies[edge.source], copies[edge.target],
                             change.edge_labels[edge.label]);
        work_poll(work, 2);
    }
    dictionary_free(work, &seen);
    return builder_graph(&builder, graph->directed);
}

Graph graph_simple(Work *work, const Graph *graph)
{
    return copy_graph(work, graph, (GraphChange){graph->labels, graph->labels, NULL, true});
}

Graph graph_relabel(Work *work, const Graph *graph, const Text *vertex_labels,
                    const Text *edge_labels)
{
    return copy_graph(work, graph, (GraphChange){vertex_labels, edge_labels, NULL, false});
}

Graph graph_without(Work *work, const Graph *graph, const bool *dropped)
{
    return copy_graph(work, graph, (GraphChange){graph->labels, graph->labels, dropped, false});
}
