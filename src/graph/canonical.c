/*
 * Reduces a graph to a coloured one, has that labelled, and renumbers the graph accordingly.
 *
 * An edge, seen from one end, has a code: twice its label's rank, plus one if it points here. A
 * bundle is the ascending codes of the edges from one vertex to another, or a vertex's label
 * followed by the codes of its loops. A bundle of one is named by its code, and longer ones by
 * their rank among themselves, above all codes. Those names are the relations and the colours.
 */
#include "graph/canonical.h"

#include "base/sort.h"
#include "graph/labelling.h"
#include "graph/renumber.h"

typedef struct Bundle {
    const uint64_t *codes; /* in the low halves */
    uint32_t length;
    uint32_t head;  /* the label's rank for a vertex, NONE for a pair of them */
    uint32_t *name; /* where the name goes */
} Bundle;

typedef struct Reduction {
    Work *work;
    const Graph *graph;
    const uint32_t *ranks; /* of the labels */
    Incidence incidence;
    uint64_t *ends; /* parallel to the incidence lists: the other end above the code */
    VECTOR(Bundle) bundles;
    ColouredGraph coloured;
} Reduction;

static int compare_bundles(const void *left, const void *right, void *work)
{
    const Bundle *a = left;
    const Bundle *b = right;

    if (a->head != b->head)
        return COMPARE(a->head, b->head);
    if (a->length != b->length)
        return COMPARE(a->length, b->length);
    for (uint32_t i = 0; i < a->length; i++) {
        if ((uint32_t)a->codes[i] != (uint32_t)b->codes[i])
            return COMPARE((uint32_t)a->codes[i], (uint32_t)b->codes[i]);
        work_poll(work, 1);
    }
    return 0;
}

static void name_bundles(Reduction *reduction)
{
    Bundle *bundles = reduction->bundles.items;
    uint32_t name = 2 * reduction->graph->label_count;

    sort_items(reduction->work, bundles, reduction->bundles.count, sizeof *bundles, compare_bundles,
               reduction->work);
    for (size_t i = 0; i < reduction->bundles.count; i++) {
        name += i && compare_bundles(&bundles[i - 1], &bundles[i], reduction->work) != 0;
        *bundles[i].name = name;
    }
    VECTOR_FREE(reduction->work, reduction->bundles);
}

static void sort_ends(Reduction *reduction, uint32_t vertex, uint32_t first, uint32_t end)
{
    for (uint32_t i = first; i < end; i++) {
        Edge edge = reduction->graph->edges[reduction->incidence.edges[i]];
        bool arrives = reduction->graph->directed && edge.target == vertex;

        reduction->ends[i] = (uint64_t)edge_other_end(edge, vertex) << 32 |
                             (2 * reduction->ranks[edge.label] + arrives);
        work_poll(reduction->work, 4);
    }
    sort_words(reduction->work, reduction->ends + first, end - first);
}

static void reduce_vertex(Reduction *reduction, uint32_t vertex)
{
    ColouredGraph *coloured = &reduction->coloured;
    uint32_t rank = reduction->ranks[reduction->graph->vertex_labels[vertex]];
    uint32_t at = reduction->incidence.start[vertex];
    uint32_t end = reduction->incidence.start[vertex + 1];
    ColouredArc *arc = coloured->arcs + coloured->start[vertex];

    sort_ends(reduction, vertex, at, end);
    coloured->colours[vertex] = 2 * rank;
    while (at < end) {
        Bundle bundle = {reduction->ends + at, 0, rank, &coloured->colours[vertex]};
        uint32_t other = (uint32_t)(bundle.codes[0] >> 32);

        for (; at < end && reduction->ends[at] >> 32 == other; at++)
            bundle.length++;
        if (other != vertex) {
            *arc = (ColouredArc){other, (uint32_t)bundle.codes[0]};
            bundle.head = NONE;
            bundle.name = &arc++->relation;
        }
        if (other == vertex || bundle.length > 1)
            VECTOR_PUSH(reduction->work, reduction->bundles, bundle);
    }
    coloured->start[vertex + 1] = (uint32_t)(arc - coloured->arcs);
    work_poll(reduction->work, 4);
}

static ColouredGraph reduce(Work *work, const Graph *graph, const uint32_t *ranks)
{
    uint32_t count = graph->vertex_count;
    Reduction reduction = {
        .work = work,
        .graph = graph,
        .ranks = ranks,
        .coloured = {count, NEW(work, uint32_t, count), NEW(work, uint32_t, count + 1),
                     NEW(work, ColouredArc, 2 * (size_t)graph->edge_count)},
    };
    WorkMark mark = work_mark(work);

    reduction.incidence = incidence_of(work, count, graph->edges, graph->edge_count);
    reduction.ends = NEW(work, uint64_t, 2 * (size_t)graph->edge_count);
    reduction.coloured.start[0] = 0;
    for (uint32_t v = 0; v < count; v++)
        reduce_vertex(&reduction, v);
    name_bundles(&reduction);
    work_release(work, mark);
    return reduction.coloured;
}

CanonicalForm graph_canonical_form(Work *work, const Graph *graph)
{
    uint32_t count = graph->vertex_count;
    CanonicalForm form = {.order = NEW(work, uint32_t, count),
                          .orbits = NEW(work, uint32_t, count)};
    uint32_t *ranks = rank_texts(work, graph->labels, graph->label_count);
    WorkMark mark = work_mark(work);
    ColouredGraph coloured = reduce(work, graph, ranks);

    canonical_labelling(work, &coloured, form.order, form.orbits);
    work_release(work, mark);

    uint32_t *places = NEW(work, uint32_t, count);

    for (uint32_t at = 0; at < count; at++) {
        places[form.order[at]] = at;
        work_poll(work, 2);
    }
    form.graph = graph_renumbered(work, graph, places, ranks);
    return form;
}
