/* Collects the graphs of a call. */
#include "search/dataset.h"

#include <inttypes.h>

#include "base/sort.h"

/* The dataset's number for one of the graph's labels, looked up once for each graph. */
static uint32_t label_number(Work *work, Dictionary *labels, const Graph *graph, uint32_t label,
                             uint32_t *known)
{
    if (known[label] == NONE)
        known[label] = dictionary_add(work, labels, graph->labels[label]);
    work_poll(work, 1);
    return known[label];
}

static void check_direction(Work *work, Dataset *dataset, const Graph *graph, int64_t id)
{
    if (!graph->edge_count)
        return;
    if (dataset->has_edges && dataset->directed != graph->directed)
        work_fail_hint(work, FAIL_DATA, "Use graph_undirected() to drop the directions.",
                       "the input mixes directed and undirected graphs: graph %" PRId64 " is %s",
                       id, graph->directed ? "directed" : "undirected");
    dataset->has_edges = true;
    dataset->directed = graph->directed;
}

void dataset_add(Work *work, Dataset *dataset, const Graph *graph, int64_t id, bool positive)
{
    check_direction(work, dataset, graph, id);
    if (dataset->graphs.count == INT32_MAX)
        work_fail(work, FAIL_LIMIT, "the input can have at most %d graphs", INT32_MAX);

    uint32_t *vertex_labels = NEW(work, uint32_t, graph->vertex_count);
    Edge *edges = work_copy(work, graph->edges, graph->edge_count, sizeof(Edge));
    uint32_t *known = work_resize(work, NULL, graph->label_count, sizeof *known);

    memset(known, 0xff, graph->label_count * sizeof *known);
    for (uint32_t v = 0; v < graph->vertex_count; v++)
        vertex_labels[v] =
            label_number(work, &dataset->vertex_labels, graph, graph->vertex_labels[v], known);
    memset(known, 0xff, graph->label_count * sizeof *known);
    for (uint32_t e = 0; e < graph->edge_count; e++)
        edges[e].label = label_number(work, &dataset->edge_labels, graph, edges[e].label, known);
    work_free(work, known);
    VECTOR_PUSH(work, dataset->graphs,
                (DataGraph){.id = id,
                            .positive = positive,
                            .vertex_count = graph->vertex_count,
                            .edge_count = graph->edge_count,
                            .vertex_labels = vertex_labels,
                            .edges = edges});
}

static int compare_ids(const void *a, const void *b, void *context)
{
    (void)context;
    return COMPARE(((const DataGraph *)a)->id, ((const DataGraph *)b)->id);
}

void dataset_finish(Work *work, Dataset *dataset)
{
    const DataGraph *graphs = dataset->graphs.items;

    sort_items(work, dataset->graphs.items, dataset->graphs.count, sizeof *graphs, compare_ids,
               NULL);
    for (size_t i = 1; i < dataset->graphs.count; i++)
        if (graphs[i].id == graphs[i - 1].id)
            work_fail_hint(work, FAIL_DATA,
                           "Ids come from the integer column named \"id\", else from the first "
                           "column if it is an integer.",
                           "the input has two graphs with the id %" PRId64, graphs[i].id);
}
