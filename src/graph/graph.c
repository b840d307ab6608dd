/* Keys and incidence lists. */
#include "graph/graph.h"

Text graph_key(const Graph *graph, uint32_t vertex, char digits[KEY_DIGITS])
{
    char *start = digits + KEY_DIGITS;
    uint64_t number = (uint64_t)graph->first_key + vertex;

    if (graph->keys)
        return graph->keys[vertex];
    do
        *--start = (char)('0' + number % 10);
    while (number /= 10);
    return (Text){start, (size_t)(digits + KEY_DIGITS - start)};
}

Incidence incidence_of(Work *work, uint32_t vertex_count, const Edge *edges, uint32_t edge_count)
{
    uint32_t *start = NEW_ZERO(work, uint32_t, vertex_count + 2);
    uint32_t *incident = NEW(work, uint32_t, 2 * (size_t)edge_count);

    /* Counted two places on, so that filling leaves each start where it belongs. */
    for (uint32_t e = 0; e < edge_count; e++) {
        start[edges[e].source + 2]++;
        start[edges[e].target + 2] += edges[e].source != edges[e].target;
        work_poll(work, 2);
    }
    for (uint32_t v = 0; v < vertex_count; v++)
        start[v + 2] += start[v + 1];
    for (uint32_t e = 0; e < edge_count; e++) {
        incident[start[edges[e].source + 1]++] = e;
        if (edges[e].source != edges[e].target)
            incident[start[edges[e].target + 1]++] = e;
        work_poll(work, 2);
    }
    return (Incidence){start, incident};
}
