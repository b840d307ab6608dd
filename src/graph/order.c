/*
 * The hash is a few rounds of colour refinement: each vertex starts from its label's hash, and in
 * each round takes in the sum of what it sees along its edges. Sums ignore order, so isomorphic
 * graphs agree. Others seldom do, and only then is the canonical form needed to tell them apart.
 */
#include "graph/order.h"

#include "base/hash.h"
#include "graph/canonical.h"
#include "graph/renumber.h"

#define HASH_ROUNDS 6

/* What the ends of an edge add to its label's hash. */
#define LOOP_SALT 0x3c6ef372fe94f82bU
#define ARRIVAL_SALT 0xa54ff53a5f1d36f1U

/* A count in a sort key is a 0 and 9 bits, or a 1 and 26 bits. */
#define SHORT_COUNT_BITS 9
#define LONG_COUNT_BITS 26
_Static_assert(GREATEST(MAX_EDGES, MAX_VERTICES) < 1 << LONG_COUNT_BITS, "counts fit a sort key");

static void refine_colours(Work *work, const Graph *graph, const uint64_t *labels,
                           uint64_t *colours, uint64_t *seen)
{
    uint64_t arrival = graph->directed ? ARRIVAL_SALT : 0;

    for (uint32_t e = 0; e < graph->edge_count; e++) {
        Edge edge = graph->edges[e];
        uint64_t label = labels[edge.label] + (edge.source == edge.target ? LOOP_SALT : 0);

        seen[edge.source] += hash_combine(label, colours[edge.target]);
        seen[edge.target] += hash_combine(label + arrival, colours[edge.source]);
        if (e % 4096 == 4095)
            work_poll(work, 4 * 4096);
    }
    for (uint32_t v = 0; v < graph->vertex_count; v++) {
        colours[v] = hash_combine(colours[v], seen[v]);
        seen[v] = 0;
    }
    work_poll(work, graph->vertex_count + graph->edge_count % 4096);
}

uint64_t graph_hash(Work *work, const Graph *graph)
{
    WorkMark mark = work_mark(work);
    uint64_t *labels = NEW(work, uint64_t, graph->label_count);
    uint64_t *colours = NEW(work, uint64_t, graph->vertex_count);
    uint64_t *seen = NEW(work, uint64_t, graph->vertex_count);
    uint64_t sum = 0;

    for (uint32_t l = 0; l < graph->label_count; l++) {
        labels[l] = hash_bytes(graph->labels[l].bytes, graph->labels[l].length);
        work_poll(work, 2 + graph->labels[l].length / 4);
    }
    for (uint32_t v = 0; v < graph->vertex_count; v++) {
        colours[v] = labels[graph->vertex_labels[v]];
        seen[v] = 0;
        work_poll(work, 2);
    }
    for (int round = 0; round < HASH_ROUNDS; round++)
        refine_colours(work, graph, labels, colours, seen);
    for (uint32_t v = 0; v < graph->vertex_count; v++)
        sum += colours[v];
    work_release(work, mark);
    return hash_combine(sum, graph->vertex_count);
}

int graph_compare_sizes(const Graph *a, const Graph *b)
{
    if (a->edge_count != b->edge_count)
        return COMPARE(a->edge_count, b->edge_count);
    return COMPARE(a->vertex_count, b->vertex_count);
}

/* Compares two graphs of one size as they are numbered. */
static int compare_forms(Work *work, const Graph *a, const Graph *b)
{
    int order = a->directed != b->directed ? COMPARE(a->directed, b->directed)
                                           : COMPARE(a->label_count, b->label_count);

    for (uint32_t l = 0; !order && l < a->label_count; l++) {
        order = text_compare(a->labels[l], b->labels[l]);
        work_poll(work, 2 + a->labels[l].length / 16);
    }
    for (uint32_t v = 0; !order && v < a->vertex_count; v++)
        order = COMPARE(a->vertex_labels[v], b->vertex_labels[v]);
    for (uint32_t e = 0; !order && e < a->edge_count; e++) {
        order = edge_compare(a->edges[e], b->edges[e]);
        work_poll(work, 1);
    }
    return COMPARE(order, 0);
}

int graph_compare(Work *work, const Graph *a, const Graph *b)
{
    int order = graph_compare_sizes(a, b);

    if (order || compare_forms(work, a, b) == 0)
        return order;

    uint64_t hash_a = graph_hash(work, a);
    uint64_t hash_b = graph_hash(work, b);

    if (hash_a != hash_b)
        return COMPARE(hash_a, hash_b);

    WorkMark mark = work_mark(work);
    Graph form_a = graph_canonical_form(work, a).graph;
    Graph form_b = graph_canonical_form(work, b).graph;

    order = compare_forms(work, &form_a, &form_b);
    work_release(work, mark);
    return order;
}

static uint64_t prepend_count(uint32_t count, uint64_t key)
{
    bool is_long = count >> SHORT_COUNT_BITS;
    int bits = 1 + (is_long ? LONG_COUNT_BITS : SHORT_COUNT_BITS);

    return (is_long ? (uint64_t)1 << 63 : 0) | (uint64_t)count << (64 - bits) | key >> bits;
}

uint64_t graph_sort_key(Work *work, const Graph *graph)
{
    return prepend_count(graph->edge_count,
                         prepend_count(graph->vertex_count, graph_hash(work, graph)));
}
