/* Edges pair up if those that point forward, sorted, equal those that point back, reversed. */
#include "format/mirror.h"

#include "base/sort.h"

static int compare_edges(const void *left, const void *right, void *context)
{
    const Edge *a = left;
    const Edge *b = right;

    (void)context;
    if (a->source != b->source)
        return COMPARE(a->source, b->source);
    return a->target != b->target ? COMPARE(a->target, b->target) : COMPARE(a->label, b->label);
}

static bool same_edges(Work *work, Edge *a, Edge *b, size_t count)
{
    sort_items(work, a, count, sizeof *a, compare_edges, NULL);
    sort_items(work, b, count, sizeof *b, compare_edges, NULL);
    return memcmp(a, b, count * sizeof *a) == 0;
}

Mirroring mirroring_of(const GraphBuilder *builder)
{
    Work *work = builder->work;
    WorkMark mark = work_mark(work);
    size_t count = builder->edges.count;
    Edge *edges = NEW(work, Edge, count);
    size_t forward = 0;
    size_t back = 0;

    for (size_t e = 0; e < count; e++) {
        Edge edge = builder->edges.items[e];

        if (edge.source < edge.target)
            edges[forward++] = edge;
        else if (edge.source > edge.target)
            edges[count - ++back] = (Edge){edge.target, edge.source, edge.label};
        work_poll(work, 1);
    }
    bool paired = forward == back && same_edges(work, edges, edges + count - back, back);

    work_release(work, mark);
    return !paired ? MIRRORING_BROKEN : forward ? MIRRORING_ALL : MIRRORING_UNKNOWN;
}

void drop_mirrored_edges(GraphBuilder *builder)
{
    Edge *edges = builder->edges.items;
    size_t kept = 0;

    for (size_t e = 0; e < builder->edges.count; e++) {
        if (edges[e].source <= edges[e].target)
            edges[kept++] = edges[e];
        work_poll(builder->work, 1);
    }
    builder->edges.count = kept;
}
