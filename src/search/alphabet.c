/* Counts the support of labels and of single edges, and numbers the frequent ones. */
#include "search/alphabet.h"

#include "base/sort.h"

#define DENSE_TRIPLES 65536

/* An edge by its labels. Unless it is directed, source <= target. */
typedef struct Triple {
    uint32_t source;
    uint32_t edge;
    uint32_t target; /* NONE for a loop */
} Triple;

typedef struct TripleCount {
    Triple triple;
    uint32_t support;
    uint32_t last_graph;
} TripleCount;

typedef struct TripleTally {
    const Alphabet *alphabet;
    VECTOR(TripleCount) counts;
    bool dense;         /* whether a triple's place is computed */
    Dictionary numbers; /* otherwise, its place */
} TripleTally;

/* A frequent arc while the types have no numbers yet. */
typedef struct HalfEdge {
    uint32_t from;
    uint64_t type;
    uint64_t reverse;
    uint32_t support;
    bool loop;
} HalfEdge;

typedef VECTOR(HalfEdge) HalfEdges;

/* Lists the graph's labels once each, and counts them. `stamp` is above all `stamps`. */
static uint32_t distinct_labels(Work *work, const DataGraph *graph, bool of_edges, uint32_t *stamps,
                                uint32_t stamp, uint32_t *labels)
{
    uint32_t count = 0;

    for (uint32_t i = 0; i < (of_edges ? graph->edge_count : graph->vertex_count); i++) {
        uint32_t label = of_edges ? graph->edges[i].label : graph->vertex_labels[i];

        labels[count] = label;
        count += stamps[label] != stamp;
        stamps[label] = stamp;
    }
    work_poll(work, 1 + (of_edges ? graph->edge_count : graph->vertex_count));
    return count;
}

uint32_t *label_supports(Work *work, const Dataset *dataset, const LabelView *view, bool of_edges)
{
    uint32_t *supports = NEW_ZERO(work, uint32_t, view->count);
    WorkMark mark = work_mark(work);
    uint32_t *last_graph = NEW_ZERO(work, uint32_t, view->count);
    uint32_t *stamps = NEW_ZERO(work, uint32_t, view->data_count);
    uint32_t *labels = NEW(work, uint32_t, view->data_count + 1);

    for (uint32_t g = 1; g <= dataset->graphs.count; g++) {
        uint32_t count =
            distinct_labels(work, &dataset->graphs.items[g - 1], of_edges, stamps, g, labels);

        for (const uint32_t *label = labels; label < labels + count; label++) {
            for (uint32_t at = view->start[*label]; at < view->start[*label + 1]; at++) {
                supports[view->items[at]] += last_graph[view->items[at]] != g;
                last_graph[view->items[at]] = g;
            }
            work_poll(work, 1 + view->start[*label + 1] - view->start[*label]);
        }
    }
    work_release(work, mark);
    return supports;
}

typedef struct Rarity {
    const uint32_t *supports;
    const Text *names;
} Rarity;

static int compare_rarity(const void *left, const void *right, void *context)
{
    const Rarity *rarity = context;
    uint32_t a = *(const uint32_t *)left;
    uint32_t b = *(const uint32_t *)right;
    int order = COMPARE(rarity->supports[a], rarity->supports[b]);

    return order ? order : text_compare(rarity->names[a], rarity->names[b]);
}

static RankedLabels rank_labels(Work *work, const Dataset *dataset, const LabelView *view,
                                bool of_edges, uint32_t min_count)
{
    uint32_t data_labels = view->data_count;
    Rarity rarity = {label_supports(work, dataset, view, of_edges), view->names};
    uint32_t *viewed = NEW(work, uint32_t, view->count);
    uint32_t *ranks = NEW(work, uint32_t, view->count);
    uint32_t count = 0;

    for (uint32_t l = 0; l < view->count; l++) {
        ranks[l] = NONE;
        if (rarity.supports[l] >= min_count)
            viewed[count++] = l;
    }
    sort_items(work, viewed, count, sizeof *viewed, compare_rarity, &rarity);

    Text *names = NEW(work, Text, count);
    uint32_t *start = NEW_ZERO(work, uint32_t, data_labels + 1);
    uint32_t *items = NEW(work, uint32_t, view->start[data_labels]);

    for (uint32_t rank = 0; rank < count; rank++) {
        ranks[viewed[rank]] = rank;
        names[rank] = view->names[viewed[rank]];
    }
    for (uint32_t l = 0; l < data_labels; l++) {
        start[l + 1] = start[l];
        for (uint32_t at = view->start[l]; at < view->start[l + 1]; at++)
            if (ranks[view->items[at]] != NONE)
                items[start[l + 1]++] = ranks[view->items[at]];
        work_poll(work, 1 + start[l + 1] - start[l]);
    }
    return (RankedLabels){{data_labels, count, names, start, items}, viewed, ranks};
}

ALWAYS_INLINE void count_triple(Work *work, TripleTally *tally, Triple triple, uint32_t graph)
{
    const Alphabet *alphabet = tally->alphabet;
    size_t labels = alphabet->vertex_labels.view.count;
    size_t at;

    if (!alphabet->directed && triple.source > triple.target)
        triple = (Triple){triple.target, triple.edge, triple.source};
    if (tally->dense) {
        at = (triple.edge * labels + triple.source) * (labels + 1) + (uint32_t)(triple.target + 1);
    } else {
        at = dictionary_add(work, &tally->numbers, (Text){(const char *)&triple, sizeof triple});
        if (at == tally->counts.count)
            VECTOR_PUSH(work, tally->counts, (TripleCount){0});
    }
    TripleCount *count = &tally->counts.items[at];
    *count = (TripleCount){triple, count->support + (count->last_graph != graph + 1), graph + 1};
}

static void count_edge(Work *work, TripleTally *tally, const DataGraph *graph, Edge edge,
                       uint32_t g)
{
    const LabelView *vertices = &tally->alphabet->vertex_labels.view;
    const LabelView *edges = &tally->alphabet->edge_labels.view;
    uint32_t source = graph->vertex_labels[edge.source];
    uint32_t target = graph->vertex_labels[edge.target];

    work_poll(work, 2);
    if (edges->start[edge.label] == edges->start[edge.label + 1])
        return;
    for (uint32_t s = vertices->start[source]; s < vertices->start[source + 1]; s++) {
        Triple triple = {vertices->items[s], edges->items[edges->start[edge.label]], NONE};

        if (edge.source == edge.target) {
            count_triple(work, tally, triple, g);
            continue;
        }
        for (uint32_t t = vertices->start[target]; t < vertices->start[target + 1]; t++) {
            triple.target = vertices->items[t];
            count_triple(work, tally, triple, g);
        }
    }
}

static uint64_t type_key(ArcType type)
{
    return (uint64_t)type.label << 32 | type.kind;
}

static void add_halves(Work *work, const Alphabet *alphabet, TripleCount count, HalfEdges *halves)
{
    Triple triple = count.triple;
    bool loop = triple.target == NONE;
    uint64_t out = type_key(
        (ArcType){loop ? triple.source : triple.target, kind_of(alphabet, triple.edge, false)});
    uint64_t in =
        loop ? out : type_key((ArcType){triple.source, kind_of(alphabet, triple.edge, true)});

    VECTOR_PUSH(work, *halves, (HalfEdge){triple.source, out, in, count.support, loop});
    if (in != out)
        VECTOR_PUSH(work, *halves, (HalfEdge){triple.target, in, out, count.support, false});
}

static HalfEdges frequent_halves(Work *work, const Dataset *dataset, const Alphabet *alphabet,
                                 uint32_t min_count)
{
    double labels = alphabet->vertex_labels.view.count;
    double triples = labels * (labels + 1) * alphabet->edge_labels.view.count;
    TripleTally tally = {.alphabet = alphabet, .dense = triples <= DENSE_TRIPLES};
    HalfEdges halves = {0};

    while (tally.dense && (double)tally.counts.count < triples)
        VECTOR_PUSH(work, tally.counts, (TripleCount){0});
    for (uint32_t g = 0; g < dataset->graphs.count; g++) {
        const DataGraph *graph = &dataset->graphs.items[g];

        for (uint32_t e = 0; e < graph->edge_count; e++)
            count_edge(work, &tally, graph, graph->edges[e], g);
    }
    for (size_t i = 0; i < tally.counts.count; i++) {
        if (tally.counts.items[i].support >= min_count)
            add_halves(work, alphabet, tally.counts.items[i], &halves);
        work_poll(work, 2);
    }
    return halves;
}

static int compare_halves(const void *left, const void *right, void *context)
{
    const HalfEdge *a = left;
    const HalfEdge *b = right;

    (void)context;
    if (a->from != b->from)
        return COMPARE(a->from, b->from);
    return a->type != b->type ? COMPARE(a->type, b->type) : COMPARE(a->loop, b->loop);
}

static void number_types(Work *work, Work *scratch, Alphabet *alphabet, const HalfEdges *halves)
{
    uint32_t labels = alphabet->vertex_labels.view.count;
    uint64_t *keys = NEW(scratch, uint64_t, halves->count);
    uint32_t *start = NEW_ZERO(work, uint32_t, labels + 1);
    FrequentArc *arcs = NEW(work, FrequentArc, halves->count);
    uint32_t count = 0;

    for (size_t i = 0; i < halves->count; i++)
        keys[i] = halves->items[i].type;
    sort_words(scratch, keys, halves->count);
    for (size_t i = 0; i < halves->count; i++)
        if (!count || keys[count - 1] != keys[i])
            keys[count++] = keys[i];

    ArcType *types = NEW(work, ArcType, count);
    for (uint32_t t = 0; t < count; t++)
        types[t] = (ArcType){(uint32_t)(keys[t] >> 32), (uint32_t)keys[t]};
    for (size_t i = 0; i < halves->count; i++) {
        HalfEdge half = halves->items[i];

        arcs[i] = (FrequentArc){(uint32_t)words_below(keys, count, half.type),
                                (uint32_t)words_below(keys, count, half.reverse), half.support,
                                half.loop};
        start[half.from + 1]++;
        alphabet->has_loops |= half.loop;
        work_poll(work, 20);
    }
    for (uint32_t l = 0; l < labels; l++)
        start[l + 1] += start[l];
    alphabet->type_count = count;
    alphabet->types = types;
    alphabet->arc_start = start;
    alphabet->arcs = arcs;
}

Alphabet alphabet_create(Work *work, const Dataset *dataset, const LabelView *vertex_view,
                         const LabelView *edge_view, uint32_t min_count)
{
    Work *scratch = work_begin_inner(work);
    Alphabet alphabet = {.directed = dataset->directed};

    alphabet.vertex_labels = rank_labels(work, dataset, vertex_view, false, min_count);
    alphabet.edge_labels = rank_labels(work, dataset, edge_view, true, min_count);
    alphabet.kind_count = kind_of(&alphabet, alphabet.edge_labels.view.count, false);

    HalfEdges halves = frequent_halves(scratch, dataset, &alphabet, min_count);
    sort_items(scratch, halves.items, halves.count, sizeof(HalfEdge), compare_halves, NULL);
    number_types(work, scratch, &alphabet, &halves);
    work_end(scratch);
    return alphabet;
}

const FrequentArc *alphabet_find(const Alphabet *alphabet, uint32_t from, ArcType type, bool loop)
{
    uint64_t wanted = 2 * type_key(type) + loop;
    uint32_t low = alphabet->arc_start[from];
    uint32_t high = alphabet->arc_start[from + 1];

    while (low < high) {
        uint32_t middle = low + (high - low) / 2;
        const FrequentArc *arc = &alphabet->arcs[middle];
        uint64_t key = 2 * type_key(alphabet->types[arc->type]) + arc->loop;

        if (key == wanted)
            return arc;
        if (key < wanted)
            low = middle + 1;
        else
            high = middle;
    }
    return NULL;
}
