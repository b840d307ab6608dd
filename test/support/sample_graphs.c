/* Graphs for the tests of the type graph. */
#include "support/sample_graphs.h"

#include "base/disjoint.h"
#include "base/hash.h"

uint32_t sample_add_vertices(GraphBuilder *builder, uint32_t count)
{
    uint32_t first = (uint32_t)builder->vertex_labels.count;
    const Graph counted = {0};
    char digits[KEY_DIGITS];

    for (uint32_t v = first; v < first + count; v++)
        builder_add_vertex(builder, graph_key(&counted, v, digits), TEXT(""));
    return first;
}

Graph sample_graph(Work *work, uint64_t *random, uint32_t vertex_count, uint32_t edge_count)
{
    static const char *const names[] = {"", "a", "\"b\", (c)"};
    GraphBuilder builder = {.work = work};
    const Graph counted = {.first_key = random_below(random, 3)};
    uint32_t vertex_kinds = 1 + random_below(random, 3);
    uint32_t edge_kinds = 1 + random_below(random, 3);
    uint32_t named = random_below(random, 2) ? 3 : 0;
    char digits[KEY_DIGITS];

    for (uint32_t v = 0; v < vertex_count; v++)
        builder_add_vertex(&builder, v < named ? text_of(names[v]) : graph_key(&counted, v, digits),
                           text_of(names[random_below(random, vertex_kinds)]));
    for (uint32_t e = 0; vertex_count && e < edge_count; e++) {
        uint32_t source = random_below(random, vertex_count);
        uint32_t target = random_below(random, vertex_count);

        builder_add_edge(&builder, source, target,
                         text_of(names[random_below(random, edge_kinds)]));
    }
    return builder_graph(&builder, random_below(random, 2));
}

uint32_t *sample_permutation(Work *work, uint64_t *random, uint32_t count)
{
    uint32_t *order = identity_array(work, count);

    for (uint32_t i = 1; i < count; i++) {
        uint32_t other = random_below(random, i + 1);

        order[i] = order[other];
        order[other] = i;
    }
    return order;
}

Graph sample_shuffled(Work *work, uint64_t *random, const Graph *graph)
{
    GraphBuilder builder = {.work = work};
    uint32_t *vertices = sample_permutation(work, random, graph->vertex_count);
    uint32_t *edges = sample_permutation(work, random, graph->edge_count);
    uint32_t *copies = NEW(work, uint32_t, graph->vertex_count);
    char digits[KEY_DIGITS];

    for (uint32_t i = 0; i < graph->vertex_count; i++)
        copies[vertices[i]] = builder_add_vertex(&builder, graph_key(graph, vertices[i], digits),
                                                 graph_vertex_label(graph, vertices[i]));
    for (uint32_t i = 0; i < graph->edge_count; i++) {
        Edge edge = graph->edges[edges[i]];
        bool turned = !graph->directed && random_below(random, 2);

        builder_add_edge(&builder, copies[turned ? edge.target : edge.source],
                         copies[turned ? edge.source : edge.target], graph->labels[edge.label]);
    }
    return builder_graph(&builder, graph->directed);
}
