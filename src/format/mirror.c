/* Pairs edges by merging those that point forward with those that point back, reversed. */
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

static Edge reversed(Edge edge)
{
    return (Edge){edge.target, edge.source, edge.label};
}

Pairing pairing_of(Work *work, const Edge *edges, size_t count)
{
    WorkMark mark = work_mark(work);
    Edge *sorted = NEW(work, Edge, count);
    size_t forward_end = 0;
    size_t back = count;
    Pairing pairing = {0};

    for (size_t e = 0; e < count; e++, work_poll(work, 1)) {
        if (edges[e].source < edges[e].target)
            sorted[forward_end++] = edges[e];
        else if (edges[e].source > edges[e].target)
            sorted[--back] = reversed(edges[e]);
    }
    sort_items(work, sorted, forward_end, sizeof *sorted, compare_edges, NULL);
    sort_items(work, sorted + back, count - back, sizeof *sorted, compare_edges, NULL);
    for (size_t forward = 0; forward < forward_end || back < count; work_poll(work, 2)) {
        int order = back == count            ? -1
                    : forward == forward_end ? 1
                                             : compare_edges(&sorted[forward], &sorted[back], NULL);

        if (order == 0)
            pairing.pairs++;
        else if (!pairing.singles++)
            pairing.single = order < 0 ? sorted[forward] : reversed(sorted[back]);
        forward += order <= 0;
        back += order >= 0;
    }
    work_release(work, mark);
    return pairing;
}

size_t drop_mirrored_edges(Work *work, Edge *edges, size_t count)
{
    size_t kept = 0;

    for (size_t e = 0; e < count; e++, work_poll(work, 1)) {
        if (edges[e].source <= edges[e].target)
            edges[kept++] = edges[e];
    }
    return kept;
}
