/* Writes and reads the stored form of a graph. */
#include "graph/packed.h"

#include "base/varint.h"

#define FORMAT_VERSION 1

enum { DIRECTED = 1, STORED_KEYS = 2, KEYS_FROM_ONE = 4 };

static size_t largest_size(const Graph *graph)
{
    size_t numbers =
        5 + graph->label_count + 2 * (size_t)graph->vertex_count + 3 * (size_t)graph->edge_count;
    size_t size = numbers * VARINT_MAX_BYTES;

    for (uint32_t i = 0; i < graph->label_count; i++)
        size += graph->labels[i].length;
    for (uint32_t v = 0; graph->keys && v < graph->vertex_count; v++)
        size += graph->keys[v].length;
    return size;
}

void graph_pack(Work *work, const Graph *source, TextBuffer *out)
{
    const Graph graph = *source; /* a copy, which the bytes written cannot alias */
    uint32_t keys = graph.keys ? STORED_KEYS : graph.first_key ? KEYS_FROM_ONE : 0;

    VECTOR_RESERVE(work, *out, out->count + largest_size(source));
    char *at = put_varint(out->items + out->count, FORMAT_VERSION);
    at = put_varint(at, (graph.directed ? DIRECTED : 0) | keys);
    at = put_varint(at, graph.vertex_count);
    at = put_varint(at, graph.edge_count);
    at = put_varint(at, graph.label_count);
    for (uint32_t i = 0; i < graph.label_count; i++)
        at = put_text(at, graph.labels[i]);
    for (uint32_t v = 0; v < graph.vertex_count; v++)
        at = put_varint(at, graph.vertex_labels[v]);
    for (uint32_t e = 0; e < graph.edge_count; e++) {
        Edge edge = graph.edges[e];

        at = put_varint(put_varint(put_varint(at, edge.source), edge.target), edge.label);
        if (e % 4096 == 4095)
            work_poll(work, 4096);
    }
    for (uint32_t v = 0; graph.keys && v < graph.vertex_count; v++)
        at = put_text(at, graph.keys[v]);
    out->count = (size_t)(at - out->items);
}

static Graph take_header(Unpacker *in, uint32_t *flags)
{
    uint32_t version = take_varint(in);
    Graph graph = {0};

    if (version != FORMAT_VERSION)
        work_fail(in->work, FAIL_BINARY, "unsupported graph format version %u", version);
    *flags = take_varint(in);
    if (*flags >= (STORED_KEYS | KEYS_FROM_ONE))
        unpack_fail(in, "unknown flags");
    graph.directed = *flags & DIRECTED;
    graph.first_key = (*flags & KEYS_FROM_ONE) != 0;
    graph.vertex_count = take_count(in);
    graph.edge_count = take_count(in);
    graph.label_count = take_count(in);
    return graph;
}

static Text *take_texts(Unpacker *in, uint32_t count)
{
    Text *texts = NEW(in->work, Text, count);

    for (uint32_t i = 0; i < count; i++)
        texts[i] = take_text(in);
    work_poll(in->work, count);
    return texts;
}

Graph graph_unpack_header(Work *work, Text packed)
{
    Unpacker in = {work, "graph", packed.bytes, packed.bytes + packed.length};
    uint32_t flags;

    return take_header(&in, &flags);
}

Graph graph_unpack(Work *work, Text packed)
{
    Unpacker in = {work, "graph", packed.bytes, packed.bytes + packed.length};
    uint32_t flags;
    Graph graph = take_header(&in, &flags);
    uint32_t *vertex_labels = NEW(work, uint32_t, graph.vertex_count);
    Edge *edges = NEW(work, Edge, graph.edge_count);

    graph.labels = take_texts(&in, graph.label_count);
    for (uint32_t v = 0; v < graph.vertex_count; v++)
        vertex_labels[v] = take_index(&in, graph.label_count);
    for (uint32_t e = 0; e < graph.edge_count; e++) {
        edges[e].source = take_index(&in, graph.vertex_count);
        edges[e].target = take_index(&in, graph.vertex_count);
        edges[e].label = take_index(&in, graph.label_count);
        if (e % 4096 == 4095)
            work_poll(work, 4096);
    }
    if (flags & STORED_KEYS)
        graph.keys = take_texts(&in, graph.vertex_count);
    if (in.next != in.end)
        unpack_fail(&in, "there are bytes after its end");
    graph.vertex_labels = vertex_labels;
    graph.edges = edges;
    return graph;
}
