/* Builds a graph a vertex and an edge at a time. */
#include "graph/builder.h"

void check_vertex_count(Work *work, size_t count)
{
    if (count > MAX_VERTICES)
        work_fail(work, FAIL_LIMIT, "a graph can have at most %d vertices", MAX_VERTICES);
}

void check_edge_count(Work *work, size_t count)
{
    if (count > MAX_EDGES)
        work_fail(work, FAIL_LIMIT, "a graph can have at most %d edges", MAX_EDGES);
}

void check_name_length(Work *work, Text name, const char *what)
{
    if (name.length > MAX_LABEL_BYTES)
        work_fail(work, FAIL_LIMIT, "a %s has %zu bytes, and the limit is %d", what, name.length,
                  MAX_LABEL_BYTES);
}

static uint32_t add_name(Work *work, Dictionary *names, Text name, const char *what)
{
    check_name_length(work, name, what);
    return dictionary_add(work, names, name);
}

uint32_t builder_find_vertex(const GraphBuilder *builder, Text key)
{
    return dictionary_find(&builder->keys, key);
}

Text builder_vertex_label(const GraphBuilder *builder, uint32_t vertex)
{
    return builder->labels.texts.items[builder->vertex_labels.items[vertex]];
}

uint32_t builder_add_counted_vertex(GraphBuilder *builder, Text label)
{
    Work *work = builder->work;
    uint32_t vertex = (uint32_t)builder->vertex_labels.count;

    check_vertex_count(work, (size_t)vertex + 1);
    VECTOR_PUSH(work, builder->vertex_labels, add_name(work, &builder->labels, label, "label"));
    return vertex;
}

uint32_t builder_add_vertex(GraphBuilder *builder, Text key, Text label)
{
    if (add_name(builder->work, &builder->keys, key, "key") != builder->vertex_labels.count)
        work_fail(builder->work, FAIL_DATA, "two vertices have the key \"%.*s\"", TEXT_SHOWN(key));
    return builder_add_counted_vertex(builder, label);
}

void builder_add_edge(GraphBuilder *builder, uint32_t source, uint32_t target, Text label)
{
    Work *work = builder->work;

    check_edge_count(work, builder->edges.count + 1);
    VECTOR_PUSH(work, builder->edges,
                (Edge){source, target, add_name(work, &builder->labels, label, "label")});
}

/* Keys that count up from 0 or from 1, as in most files, need not be stored. */
static void drop_counted_keys(Work *work, Graph *graph)
{
    Graph counted = {.first_key = graph->vertex_count && text_equal(graph->keys[0], TEXT("1"))};
    char digits[KEY_DIGITS];

    for (uint32_t v = 0; v < graph->vertex_count; v++) {
        if (!text_equal(graph->keys[v], graph_key(&counted, v, digits)))
            return;
        work_poll(work, 4);
    }
    graph->keys = NULL;
    graph->first_key = counted.first_key;
}

Graph builder_graph(const GraphBuilder *builder, bool directed)
{
    Graph graph = {
        .directed = directed && builder->edges.count > 0,
        .vertex_count = (uint32_t)builder->vertex_labels.count,
        .edge_count = (uint32_t)builder->edges.count,
        .label_count = dictionary_count(&builder->labels),
        .labels = builder->labels.texts.items,
        .vertex_labels = builder->vertex_labels.items,
        .edges = builder->edges.items,
        .keys = builder->keys.texts.items,
    };

    if (dictionary_count(&builder->keys) == graph.vertex_count) {
        drop_counted_keys(builder->work, &graph);
    } else {
        graph.keys = NULL;
        graph.first_key = 1;
    }
    return graph;
}

void builder_clear(GraphBuilder *builder)
{
    dictionary_clear(builder->work, &builder->labels);
    dictionary_clear(builder->work, &builder->keys);
    builder->vertex_labels.count = builder->edges.count = 0;
}
