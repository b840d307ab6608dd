/* Encodes each graph of a dataset for the search. */
#include "search/collection.h"

#include "base/disjoint.h"
#include "base/sort.h"
#include "base/team.h"
#include "search/encoder.h"

#define MAX_TABLE_KINDS 16
#define MAX_TABLE_LABELS 250

/* One arc for each label of the far end with which the edge is frequent. */
static void add_arcs(Encoder *encoder, const DataGraph *data, uint32_t from, uint32_t e)
{
    const Alphabet *alphabet = &encoder->collection->alphabet;
    const LabelView *vertices = &alphabet->vertex_labels.view;
    const LabelView *edges = &alphabet->edge_labels.view;
    Edge edge = data->edges[e];
    uint32_t to = edge_other_end(edge, from);
    const uint32_t *near = vertices->start + data->vertex_labels[from];
    const uint32_t *far = vertices->start + data->vertex_labels[to];

    if (edges->start[edge.label] == edges->start[edge.label + 1])
        return;
    uint32_t kind = kind_of(alphabet, edges->items[edges->start[edge.label]], edge.source != from);
    for (uint32_t f = far[0]; f < far[1]; f++) {
        const FrequentArc *arc = NULL;

        for (uint32_t n = near[0]; n < near[1] && !arc; n++)
            arc = alphabet_find(alphabet, vertices->items[n], (ArcType){vertices->items[f], kind},
                                to == from);
        if (arc)
            VECTOR_PUSH(encoder->scratch, encoder->arcs,
                        (CodedArc){.type = arc->type, .to = to, .edge = e});
        work_poll(encoder->work, 4 * (near[1] - near[0]));
    }
}

static int compare_arcs(const void *left, const void *right, void *data)
{
    const CodedArc *a = left;
    const CodedArc *b = right;

    if (a->type != b->type)
        return COMPARE(a->type, b->type);
    return a->to != b->to ? COMPARE(a->to, b->to)
                          : COMPARE(inner_of(data, a->edge).count, inner_of(data, b->edge).count);
}

static bool are_parallel(CodedArc a, CodedArc b)
{
    return a.type == b.type && a.to == b.to;
}

static bool passes_through_all_of(Inner path, Inner other)
{
    for (uint32_t i = 0; i < other.count; i++) {
        bool found = false;

        for (uint32_t j = 0; j < path.count; j++)
            found |= path.vertices[j] == other.vertices[i];
        if (!found)
            return false;
    }
    return true;
}

/* Whether one of the last of the kept arcs serves wherever this one does. */
static bool is_detour(Work *work, const DataGraph *data, const CodedArc *kept, size_t count,
                      CodedArc arc)
{
    enum { LOOKED_AT = 64 };
    size_t first = count;

    while (first > 0 && count - first < LOOKED_AT && are_parallel(kept[first - 1], arc))
        first--;
    work_poll(work, 8 * (count - first));
    for (size_t i = first; i < count; i++)
        if (passes_through_all_of(inner_of(data, arc.edge), inner_of(data, kept[i].edge)))
            return true;
    return false;
}

/* Sorts and ranks the arcs of one vertex, and returns how many remain. */
static size_t settle_arcs(Encoder *encoder, const DataGraph *data, CodedArc *arcs, size_t count)
{
    bool contracted = encoder->collection->dataset->contracted;
    size_t kept = 0;

    sort_items(encoder->scratch, arcs, count, sizeof *arcs, compare_arcs, (void *)data);
    for (size_t i = 0; i < count; i++) {
        CodedArc arc = arcs[i];

        if (!contracted && kept && are_parallel(arcs[kept - 1], arc))
            arc.rank = arcs[kept - 1].rank + 1;
        if (!contracted || encoder->every_occurrence ||
            !is_detour(encoder->work, data, arcs, kept, arc))
            arcs[kept++] = arc;
    }
    return kept;
}

static void encode_arcs(Encoder *encoder, CodedGraph *graph)
{
    const DataGraph *data = graph->data;
    Incidence at =
        incidence_of(encoder->scratch, data->vertex_count, data->edges, data->edge_count);
    uint32_t *start = NEW_ZERO(encoder->work, uint32_t, data->vertex_count + 1);

    VECTOR_RESERVE(encoder->scratch, encoder->arcs, 1);
    encoder->arcs.count = 0;
    for (uint32_t v = 0; v < data->vertex_count; v++) {
        for (uint32_t i = at.start[v]; i < at.start[v + 1]; i++)
            add_arcs(encoder, data, v, at.edges[i]);
        size_t count = settle_arcs(encoder, data, encoder->arcs.items + start[v],
                                   encoder->arcs.count - start[v]);

        encoder->arcs.count = start[v] + count;
        if (encoder->arcs.count > INT32_MAX)
            work_fail(encoder->work, FAIL_LIMIT, "a graph has too many edges to be mined");
        start[v + 1] = (uint32_t)encoder->arcs.count;
        graph->widest = GREATEST(graph->widest, (uint32_t)count);
        work_poll(encoder->work, 4 + at.start[v + 1] - at.start[v]);
    }
    graph->arc_start = start;
    graph->arcs =
        work_copy(encoder->work, encoder->arcs.items, encoder->arcs.count, sizeof(CodedArc));
}

static void encode_shape(Encoder *encoder, CodedGraph *graph)
{
    const DataGraph *data = real_graph(graph);
    uint32_t *degrees = NEW_ZERO(encoder->work, uint32_t, data->vertex_count);
    uint32_t *components = identity_array(encoder->scratch, data->vertex_count);

    for (uint32_t e = 0; e < data->edge_count; e++) {
        graph->has_cycle |=
            !disjoint_join(components, data->edges[e].source, data->edges[e].target);
        degrees[data->edges[e].source]++;
        degrees[data->edges[e].target] += data->edges[e].source != data->edges[e].target;
        work_poll(encoder->work, 1);
    }
    graph->degrees = degrees;
}

static void encode_starts(Encoder *encoder, CodedGraph *graph, const uint32_t *lowest)
{
    const LabelView *view = &encoder->collection->alphabet.vertex_labels.view;
    Words starts = {0};

    for (uint32_t v = 0; v < graph->vertex_count; v++) {
        const uint32_t *seen = view->start + graph->data->vertex_labels[v];

        if (lowest[v] != v || graph->arc_start[v] == graph->arc_start[v + 1])
            continue;
        for (uint32_t at = seen[0]; at < seen[1]; at++)
            VECTOR_PUSH(encoder->scratch, starts, (uint64_t)view->items[at] << 32 | v);
        work_poll(encoder->work, 1 + seen[1] - seen[0]);
    }
    sort_words(encoder->scratch, starts.items, starts.count);
    graph->starts = work_copy(encoder->work, starts.items, starts.count, sizeof(uint64_t));
    graph->start_count = (uint32_t)starts.count;
    VECTOR_FREE(encoder->scratch, starts);
}

static CodedGraph encode_graph(Encoder *encoder, const DataGraph *data)
{
    WorkMark mark = work_mark(encoder->scratch);
    CodedGraph graph = {.data = data, .vertex_count = data->vertex_count};

    encode_arcs(encoder, &graph);
    encode_shape(encoder, &graph);
    for (size_t a = 0; a < encoder->arcs.count; a++)
        graph.has_parallel_arcs |= graph.arcs[a].rank > 0;
    graph.words = graph.widest && data->vertex_count <= MAX_MASK_VERTICES
                      ? bits_words(data->vertex_count)
                      : 0;
    encode_starts(encoder, &graph, encode_mirrors(encoder, &graph));
    encode_lookups(encoder, &graph);
    work_release(encoder->scratch, mark);
    return graph;
}

static void encode_graphs(Work *lasting, Work *scratch, TeamLoop *loop, void *model)
{
    Encoder encoder = *(const Encoder *)model;
    CodedGraph *graphs = encoder.graphs;

    encoder.work = lasting;
    encoder.scratch = scratch;
    for (size_t g, end; team_take(loop, &g, &end);)
        for (; g < end; g++)
            graphs[g] = encode_graph(&encoder, graphs[g].data);
}

static bool is_first_of_label(const CodedGraph *graph, uint32_t i)
{
    return i == 0 || graph->starts[i] >> 32 != graph->starts[i - 1] >> 32;
}

static void list_holders(Work *work, Collection *collection)
{
    uint32_t labels = collection->alphabet.vertex_labels.view.count;
    size_t *start = NEW_ZERO(work, size_t, labels + 2);

    for (uint32_t g = 0; g < collection->graph_count; g++) {
        const CodedGraph *graph = &collection->graphs[g];

        for (uint32_t i = 0; i < graph->start_count; i++)
            start[(graph->starts[i] >> 32) + 2] += is_first_of_label(graph, i);
        work_poll(work, graph->start_count);
    }
    for (uint32_t l = 0; l < labels; l++)
        start[l + 2] += start[l + 1];

    uint32_t *holders = NEW(work, uint32_t, start[labels + 1]);
    for (uint32_t g = 0; g < collection->graph_count; g++) {
        const CodedGraph *graph = &collection->graphs[g];

        for (uint32_t i = 0; i < graph->start_count; i++)
            if (is_first_of_label(graph, i))
                holders[start[(graph->starts[i] >> 32) + 1]++] = g;
        work_poll(work, graph->start_count);
    }
    collection->holder_start = start;
    collection->holders = holders;
}

static bool has_mostly_small_graphs(const Dataset *dataset)
{
    size_t small = 0;

    for (size_t g = 0; g < dataset->graphs.count; g++)
        small += dataset->graphs.items[g].vertex_count <= MAX_MASK_VERTICES;
    return 2 * small > dataset->graphs.count;
}

Collection *collection_create(Work *work, const Dataset *dataset, const CollectionOptions *options)
{
    Collection *collection = NEW_ZERO(work, Collection, 1);
    CodedGraph *graphs = NEW(work, CodedGraph, dataset->graphs.count);
    Alphabet alphabet = alphabet_create(work, dataset, &options->vertex_view, &options->edge_view,
                                        options->min_count);
    uint32_t threads = GREATEST(options->threads, 1);
    Encoder model = {.collection = collection,
                     .graphs = graphs,
                     .every_occurrence = options->every_occurrence,
                     .table_room = work_room(work) / 4 / threads};

    *collection = (Collection){.dataset = dataset, .alphabet = alphabet, .graphs = graphs};
    collection->has_few_labels = alphabet.kind_count <= MAX_TABLE_KINDS &&
                                 alphabet.vertex_labels.view.count <= MAX_TABLE_LABELS &&
                                 has_mostly_small_graphs(dataset);
    for (int positive = 1; positive >= 0; positive--) {
        collection->positive_count = collection->graph_count;
        for (size_t g = 0; g < dataset->graphs.count; g++)
            if (dataset->graphs.items[g].positive == positive)
                graphs[collection->graph_count++].data = &dataset->graphs.items[g];
    }
    team_loop(work, threads, collection->graph_count, encode_graphs, &model);
    for (const CodedGraph *graph = graphs; graph < graphs + collection->graph_count; graph++) {
        collection->has_parallel_arcs |= graph->has_parallel_arcs;
        collection->most_vertices = GREATEST(collection->most_vertices, graph->vertex_count);
        collection->most_edges = GREATEST(collection->most_edges, real_graph(graph)->edge_count);
    }
    list_holders(work, collection);
    return collection;
}

void collection_data_places(const Collection *collection, const uint32_t *graphs, uint32_t count,
                            uint32_t *places)
{
    const CodedGraph *coded = collection->graphs;
    uint32_t positives = 0;

    if (!collection->positive_count) {
        memcpy(places, graphs, count * sizeof *places);
        return;
    }
    while (positives < count && graphs[positives] < collection->positive_count)
        positives++;
    for (uint32_t i = 0, p = 0, n = positives; i < count; i++) {
        bool positive =
            n == count || (p < positives && coded[graphs[p]].data < coded[graphs[n]].data);

        places[i] = (uint32_t)(coded[graphs[positive ? p++ : n++]].data -
                               collection->dataset->graphs.items);
    }
}
