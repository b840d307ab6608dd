/* A sum with one term for each vertex and each edge. */
#include "graph/fingerprint.h"

#include "base/hash.h"

/* A stored key that is a number counts as that number, like the keys that are not stored. */
static uint64_t key_value(const Graph *graph, uint32_t vertex)
{
    if (!graph->keys)
        return graph->first_key + vertex;
    Text key = graph->keys[vertex];
    bool is_number = key.length == 1 || (key.length && key.length < 10 && key.bytes[0] != '0');
    uint64_t number = 0;

    for (size_t i = 0; is_number && i < key.length; i++) {
        is_number = key.bytes[i] >= '0' && key.bytes[i] <= '9';
        number = 10 * number + key.bytes[i] - '0';
    }
    return is_number ? number : hash_bytes(key.bytes, key.length);
}

uint64_t graph_fingerprint(Work *work, const Graph *graph)
{
    WorkMark mark = work_mark(work);
    uint64_t *labels = NEW(work, uint64_t, graph->label_count);
    uint64_t *vertices = NEW(work, uint64_t, graph->vertex_count);
    uint64_t sum = 0;

    for (uint32_t l = 0; l < graph->label_count; l++) {
        labels[l] = hash_bytes(graph->labels[l].bytes, graph->labels[l].length);
        work_poll(work, 1 + graph->labels[l].length);
    }
    for (uint32_t v = 0; v < graph->vertex_count; v++) {
        sum += vertices[v] = hash_combine(labels[graph->vertex_labels[v]], key_value(graph, v));
        work_poll(work, graph->keys ? 1 + graph->keys[v].length : 1);
    }
    for (const Edge *edge = graph->edges; edge < graph->edges + graph->edge_count; edge++) {
        uint64_t target = vertices[edge->target];

        sum += hash_combine(labels[edge->label],
                            vertices[edge->source] + (graph->directed ? hash_mix(target) : target));
        work_poll(work, 1);
    }
    work_release(work, mark);
    return hash_combine(sum, graph->directed);
}
