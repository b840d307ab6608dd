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

/* What is gathered for a vertex, under its original number. */
typedef struct Gathered {
    uint64_t outlook;
    uint32_t next;      /* where its next link goes */
    uint32_t neighbour; /* of its newest link */
} Gathered;

/* Each vertex in turn tells its neighbours of itself, which leaves their links in order. */
static void add_links(Work *work, Host *host, const Edge *edges, Incidence incidence,
                      Gathered *gathered)
{
    const Host copy = *host; /* which the links written cannot alias */
    bool parallels = false;

    for (uint32_t v = 0; v < copy.vertex_count; v++) {
        uint32_t old = copy.original[v];

        for (uint32_t i = incidence.start[old], end = incidence.start[old + 1]; i < end; i++) {
            Edge edge = edges[incidence.edges[i]];
            uint32_t other = edge_other_end(edge, old);
            uint32_t kind = 2 * edge.label + (copy.directed & (edge.source != other));
            Gathered at = gathered[other];

            parallels |= at.neighbour == v;
            copy.links[at.next] = (HostLink){v, kind, incidence.edges[i]};
            gathered[other] =
                (Gathered){outlook_add(at.outlook, edge.label, copy.labels[v]), at.next + 1, v};
            work_poll(work, 2);
        }
    }
    host->has_parallels = parallels;
}

Host host_of(Work *work, bool directed, uint32_t vertex_count, const uint32_t *vertex_labels,
             uint32_t edge_count, const Edge *edges)
{
    uint32_t *labels = NEW(work, uint32_t, vertex_count);
    uint32_t *original = NEW(work, uint32_t, vertex_count);
    uint32_t *start = NEW(work, uint32_t, vertex_count + 1);
    uint64_t *outlooks = NEW(work, uint64_t, vertex_count);
    Host host = {.directed = directed && edge_count,
                 .vertex_count = vertex_count,
                 .edge_count = edge_count,
                 .labels = labels,
                 .original = original,
                 .start = start,
                 .links = NEW(work, HostLink, 2 * (size_t)edge_count),
                 .outlooks = outlooks};
    WorkMark mark = work_mark(work);
    Incidence incidence = incidence_of(work, vertex_count, edges, edge_count);
    Gathered *gathered = NEW(work, Gathered, vertex_count);

    order_by_label(work, vertex_labels, vertex_count, original);
    start[0] = 0;
    for (uint32_t v = 0; v < vertex_count; v++) {
        uint32_t old = original[v];

        labels[v] = vertex_labels[old];
        gathered[old] = (Gathered){0, start[v], NONE};
        start[v + 1] = start[v] + incidence.start[old + 1] - incidence.start[old];
        work_poll(work, 2);
    }
    add_links(work, &host, edges, incidence, gathered);
    for (uint32_t v = 0; v < vertex_count; v++)
        outlooks[v] = gathered[original[v]].outlook;
    work_release(work, mark);
    return host;
}
