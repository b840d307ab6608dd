/* Checks what graph_unpack takes on trust. */
#include "graph/validate.h"

#include "graph/builder.h"

static void check_names(Work *work, const Text *names, uint32_t count, const char *what)
{
    Dictionary seen = {0};

    for (uint32_t i = 0; i < count; i++) {
        check_name_length(work, names[i], what);
        if (dictionary_add(work, &seen, names[i]) != i)
            work_fail(work, FAIL_BINARY, "invalid binary graph: the %s \"%.*s\" stands twice", what,
                      TEXT_SHOWN(names[i]));
    }
    dictionary_free(work, &seen);
}

static void check_labels_in_use(Work *work, const Graph *graph)
{
    bool *used = NEW_ZERO(work, bool, graph->label_count);

    for (uint32_t v = 0; v < graph->vertex_count; v++)
        used[graph->vertex_labels[v]] = true;
    for (uint32_t e = 0; e < graph->edge_count; e++) {
        used[graph->edges[e].label] = true;
        work_poll(work, 1);
    }
    for (uint32_t l = 0; l < graph->label_count; l++)
        if (!used[l])
            work_fail(work, FAIL_BINARY, "invalid binary graph: the label \"%.*s\" is not in use",
                      TEXT_SHOWN(graph->labels[l]));
}

void graph_validate(Work *work, const Graph *graph)
{
    WorkMark mark = work_mark(work);

    check_vertex_count(work, graph->vertex_count);
    check_edge_count(work, graph->edge_count);
    if (graph->directed && !graph->edge_count)
        work_fail(work, FAIL_BINARY, "invalid binary graph: it is directed but has no edges");
    check_labels_in_use(work, graph);
    check_names(work, graph->labels, graph->label_count, "label");
    if (graph->keys)
        check_names(work, graph->keys, graph->vertex_count, "key");
    work_release(work, mark);
}
