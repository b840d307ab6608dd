/*
 * Rewires a graph by double edge swaps: a-b and c-d become a-d and c-b, unless that makes a loop or
 * joins two vertices that are joined already. The swaps start from the edges sorted by key and
 * label, since the order in which a graph holds them changes with a dump and restore.
 */
#include "graph/copies.h"

#include "base/hash.h"
#include "graph/renumber.h"

#define ATTEMPTS_PER_EDGE 20

typedef struct PairCount {
    uint32_t source;
    uint32_t target;
    uint32_t count; /* 0 in a free slot */
} PairCount;

/* How many edges join each pair of vertices: open addressing, at most half full. */
typedef struct PairTable {
    PairCount *slots;
    size_t mask;
    bool directed;
} PairTable;

static PairCount pair_of(const PairTable *table, Edge edge)
{
    bool turned = !table->directed && edge.source > edge.target;

    return (PairCount){turned ? edge.target : edge.source, turned ? edge.source : edge.target, 0};
}

static bool same_pair(PairCount a, PairCount b)
{
    return a.source == b.source && a.target == b.target;
}

static size_t home_slot(const PairTable *table, PairCount pair)
{
    return hash_mix((uint64_t)pair.source << 32 | pair.target) & table->mask;
}

/* The slot of the edge's ends, or a free one made ready for them. */
static PairCount *pair_slot(PairTable *table, Edge edge)
{
    PairCount pair = pair_of(table, edge);
    size_t at = home_slot(table, pair);

    while (table->slots[at].count && !same_pair(table->slots[at], pair))
        at = (at + 1) & table->mask;
    if (!table->slots[at].count)
        table->slots[at] = pair;
    return &table->slots[at];
}

/* A slot that falls free is filled from behind it, so that no search stops there too early. */
static void remove_pair(PairTable *table, Edge edge)
{
    size_t hole = (size_t)(pair_slot(table, edge) - table->slots);
    size_t mask = table->mask;

    if (--table->slots[hole].count)
        return;
    for (size_t at = (hole + 1) & mask; table->slots[at].count; at = (at + 1) & mask) {
        if (((at - home_slot(table, table->slots[at])) & mask) < ((at - hole) & mask))
            continue;
        table->slots[hole] = table->slots[at];
        table->slots[at].count = 0;
        hole = at;
    }
}

static bool is_allowed(PairTable *table, Edge edge)
{
    return edge.source != edge.target && !pair_slot(table, edge)->count;
}

/* With `turn`, the second edge is read from its target. */
static void try_swap(PairTable *table, Edge *first, Edge *second, bool turn)
{
    Edge a = {first->source, turn ? second->source : second->target, first->label};
    Edge b = {turn ? second->target : second->source, first->target, second->label};

    if (!is_allowed(table, a) || !is_allowed(table, b) ||
        same_pair(pair_of(table, a), pair_of(table, b)))
        return;
    remove_pair(table, *first);
    remove_pair(table, *second);
    pair_slot(table, *first = a)->count++;
    pair_slot(table, *second = b)->count++;
}

static void shuffle_edges(Work *work, Edge *edges, uint32_t count, bool directed, uint64_t random)
{
    PairTable table = {.mask = 3, .directed = directed};

    while (table.mask < 2 * (size_t)count)
        table.mask = 2 * table.mask + 1;
    table.slots = NEW(work, PairCount, table.mask + 1);
    for (size_t at = 0; at <= table.mask; at++) {
        table.slots[at].count = 0;
        work_poll(work, 1);
    }
    for (uint32_t e = 0; e < count; e++) {
        pair_slot(&table, edges[e])->count++;
        work_poll(work, 8);
    }
    for (uint64_t left = (uint64_t)ATTEMPTS_PER_EDGE * count; left; left--) {
        uint32_t first = random_below(&random, count);
        uint32_t second = random_below(&random, count);

        if (first != second)
            try_swap(&table, &edges[first], &edges[second], !directed && random_next(&random) & 1);
        work_poll(work, 32);
    }
}

Graph graph_rewire(Work *work, const Graph *graph, uint64_t seed)
{
    Text *keys = NEW(work, Text, graph->vertex_count);
    uint32_t *vertex_of_rank = NEW(work, uint32_t, graph->vertex_count);
    uint32_t *vertex_labels = NEW(work, uint32_t, graph->vertex_count);

    for (uint32_t v = 0; v < graph->vertex_count; v++) {
        keys[v] = graph_key(graph, v, NEW(work, char, KEY_DIGITS));
        work_poll(work, 8);
    }

    uint32_t *ranks = rank_texts(work, keys, graph->vertex_count);
    Graph sorted =
        graph_renumbered(work, graph, ranks, rank_texts(work, graph->labels, graph->label_count));
    Edge *edges = work_copy(work, sorted.edges, graph->edge_count, sizeof *edges);
    Graph result = *graph;

    shuffle_edges(work, edges, graph->edge_count, graph->directed, seed);
    for (uint32_t v = 0; v < graph->vertex_count; v++) {
        vertex_of_rank[ranks[v]] = v;
        vertex_labels[v] = sorted.vertex_labels[ranks[v]];
        work_poll(work, 4);
    }
    for (uint32_t e = 0; e < graph->edge_count; e++) {
        edges[e].source = vertex_of_rank[edges[e].source];
        edges[e].target = vertex_of_rank[edges[e].target];
        work_poll(work, 4);
    }
    result.labels = sorted.labels;
    result.vertex_labels = vertex_labels;
    result.edges = edges;
    return result;
}
