/* Lays out a graph for searching, in linear time unless its labels are sparse. */
#include "graph/host.h"

#include "base/sort.h"

static void order_by_counting(Work *work, const uint32_t *labels, uint32_t count, uint32_t highest,
                              uint32_t *order)
{
    uint32_t *next = NEW_ZERO(work, uint32_t, highest + 2);

    for (uint32_t v = 0; v < count; v++)
        next[labels[v] + 1]++;
    for (uint32_t label = 0; label < highest; label++)
        next[label + 1] += next[label];
    for (uint32_t v = 0; v < count; v++) {
        order[next[labels[v]]++] = v;
        work_poll(work, 2);
    }
}

static void order_by_label(Work *work, const uint32_t *labels, uint32_t count, uint32_t *order)
{
    uint32_t highest = 0;

    for (uint32_t v = 0; v < count; v++)
        highest = GREATEST(highest, labels[v]);
    if (highest <= 2 * count + 64) {
        order_by_counting(work, labels, count, highest, order);
        return;
    }
    uint64_t *words = NEW(work, uint64_t, count);

    for (uint32_t v = 0; v < count; v++)
        words[v] = (uint64_t)labels[v] << 32 | v;
    sort_words(work, words, count);
    for (uint32_t v = 0; v < count; v++)
        order[v] = (uint32_t)words[v];
}

Host host_of(Work *work, bool directed, uint32_t vertex_count, const uint32_t *vertex_labels,
             uint32_t edge_count, const Edge *edges)
{
    uint32_t *labels = NEW(work, uint32_t, vertex_count);
    uint32_t *original = NEW(work, uint32_t, vertex_count);
    uint32_t *start = NEW(work, uint32_t, vertex_count + 1);
    HostLink *links = NEW(work, HostLink, 2 * (size_t)edge_count);
    WorkMark mark = work_mark(work);
    Incidence incidence = incidence_of(work, vertex_count, edges, edge_count);
    uint32_t *next = NEW(work, uint32_t, vertex_count);      /* by original number */
    uint32_t *told = NEW_ZERO(work, uint32_t, vertex_count); /* its newest neighbour plus one */
    bool parallels = false;

    order_by_label(work, vertex_labels, vertex_count, original);
    start[0] = 0;
    for (uint32_t v = 0; v < vertex_count; v++) {
        uint32_t old = original[v];

        labels[v] = vertex_labels[old];
        next[old] = start[v];
        start[v + 1] = start[v] + incidence.start[old + 1] - incidence.start[old];
        work_poll(work, 2);
    }
    /* Each vertex in turn tells its neighbours of itself, which leaves their links in order. */
    for (uint32_t v = 0; v < vertex_count; v++) {
        uint32_t old = original[v];

        for (uint32_t i = incidence.start[old], end = incidence.start[old + 1]; i < end; i++) {
            Edge edge = edges[incidence.edges[i]];
            uint32_t other = edge_other_end(edge, old);
            bool incoming = directed && edge.source != other;

            parallels |= told[other] == v + 1;
            told[other] = v + 1;
            links[next[other]++] = (HostLink){v, 2 * edge.label + incoming, incidence.edges[i]};
            work_poll(work, 2);
        }
    }
    work_release(work, mark);
    return (Host){directed && edge_count,
                  parallels,
                  vertex_count,
                  edge_count,
                  labels,
                  original,
                  start,
                  links};
}
