/* Gives the vertices and labels of a graph other numbers. */
#include "graph/renumber.h"

#include "base/disjoint.h"
#include "base/sort.h"

typedef struct RankedTexts {
    Work *work;
    const Text *texts;
} RankedTexts;

static int compare_indexed_texts(const void *a, const void *b, void *context)
{
    const RankedTexts *ranked = context;
    Text first = ranked->texts[*(const uint32_t *)a];

    work_poll(ranked->work, first.length / 16);
    return text_compare(first, ranked->texts[*(const uint32_t *)b]);
}

uint32_t *rank_texts(Work *work, const Text *texts, uint32_t count)
{
    uint32_t *ranks = NEW(work, uint32_t, count);
    WorkMark mark = work_mark(work);
    uint32_t *order = identity_array(work, count);

    sort_items(work, order, count, sizeof *order, compare_indexed_texts,
               &(RankedTexts){work, texts});
    for (uint32_t rank = 0; rank < count; rank++) {
        ranks[order[rank]] = rank;
        work_poll(work, 2);
    }
    work_release(work, mark);
    return ranks;
}

int edge_compare(Edge a, Edge b)
{
    if (a.source != b.source)
        return COMPARE(a.source, b.source);
    return a.target != b.target ? COMPARE(a.target, b.target) : COMPARE(a.label, b.label);
}

static int compare_edge_items(const void *a, const void *b, void *context)
{
    (void)context;
    return edge_compare(*(const Edge *)a, *(const Edge *)b);
}

Graph graph_renumbered(Work *work, const Graph *graph, const uint32_t *vertices,
                       const uint32_t *labels)
{
    Text *texts = NEW(work, Text, graph->label_count);
    uint32_t *vertex_labels = NEW(work, uint32_t, graph->vertex_count);
    Edge *edges = NEW(work, Edge, graph->edge_count);
    Graph result = *graph;

    for (uint32_t l = 0; l < graph->label_count; l++) {
        texts[labels[l]] = graph->labels[l];
        work_poll(work, 2);
    }
    for (uint32_t v = 0; v < graph->vertex_count; v++) {
        vertex_labels[vertices[v]] = labels[graph->vertex_labels[v]];
        work_poll(work, 2);
    }
    for (uint32_t e = 0; e < graph->edge_count; e++) {
        uint32_t source = vertices[graph->edges[e].source];
        uint32_t target = vertices[graph->edges[e].target];
        bool turned = !graph->directed && source > target;

        edges[e] = (Edge){turned ? target : source, turned ? source : target,
                          labels[graph->edges[e].label]};
        work_poll(work, 4);
    }
    sort_items(work, edges, graph->edge_count, sizeof *edges, compare_edge_items, NULL);
    result.labels = texts;
    result.vertex_labels = vertex_labels;
    result.edges = edges;
    result.keys = NULL;
    result.first_key = 0;
    return result;
}
