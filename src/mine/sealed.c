/*
 * Suppose that every occurrence of a pattern P can be extended by an edge e, and that the order of
 * codes keeps P's descendants from having e. It is tempting to conclude that each descendant Q is
 * in the same graphs as Q + e. That is CloseGraph's rule, and it fails on rings: in some graphs Q
 * may have reached e's far end the other way round, and in others not.
 *
 * So an edge to a new vertex counts only if it is sealed: in each occurrence, its far end cannot be
 * reached over unused vertices from any edge that a descendant may still gain. Then no occurrence
 * of Q uses that end, and the conclusion holds. An edge between two of P's vertices needs no such
 * test. A closed pattern is never below such a P, so every set of graphs keeps a pattern.
 */
#include "mine/sealed.h"

#include "search/occurrences.h"

#define MAX_SKIPPED 64

typedef struct Seal {
    const Searcher *searcher;
    const Hierarchies *hierarchies;
    const Code *code;
    uint32_t count;
    CodeEdge
        skipped[MAX_SKIPPED]; /* edges that the branch has left behind; NO_INDEX is a new vertex */
    uint32_t
        least_types[MAX_CODE_VERTICES]; /* that a descendant may gain at each vertex, or NONE */
    const CodedGraph *allowed_in;
    uint64_t allowed[MAX_MASK_WORDS]; /* its vertices whose labels a descendant may have */
} Seal;

bool sealing_applies(const Search *search)
{
    return !search->collection->dataset->contracted &&
           (!search->max_edges || search->max_edges >= search->collection->most_edges);
}

static bool has_allowed_label(const Seal *seal, uint32_t type)
{
    return seal->searcher->search->collection->alphabet.types[type].label >=
           seal->code->vertices[0].label;
}

/* Whether a descendant may have an edge that closes a cycle, with `from` as its later end. */
static bool may_close(const Seal *seal, CodeEdge edge)
{
    const Code *code = seal->code;
    CodeEdge last = code->edges[code->edge_count - 1];

    return edge.from == code->vertex_count - 1 && seal->least_types[edge.to] != NONE &&
           (is_forward(last) || edge_order(edge) >= edge_order(last));
}

/* In a topology, the edge can be added to each pattern only if one label covers each of its
 * families. */
static bool has_real_labels(const Seal *seal, CodeEdge edge)
{
    const Alphabet *alphabet = &seal->searcher->search->collection->alphabet;
    ArcType type = alphabet->types[edge.type];

    return !is_helper(&seal->hierarchies->edges,
                      alphabet->edge_labels.viewed[kind_label(alphabet, type.kind)]) &&
           (edge.to != NO_INDEX ||
            !is_helper(&seal->hierarchies->vertices, alphabet->vertex_labels.viewed[type.label]));
}

static void add_skipped(Seal *seal, CodeEdge edge)
{
    for (uint32_t i = 0; i < seal->count; i++) {
        CodeEdge known = seal->skipped[i];

        if (known.from == edge.from && known.to == edge.to && known.type == edge.type)
            return;
    }
    if (seal->count < MAX_SKIPPED && has_real_labels(seal, edge))
        seal->skipped[seal->count++] = edge;
}

static bool list_skipped(const Occurrence *occurrence, void *context)
{
    Seal *seal = context;
    const CodedGraph *graph = occurrence->graph;

    for (uint32_t v = 0; v < seal->code->vertex_count; v++) {
        const uint32_t *start = graph->arc_start + occurrence->images[v];

        for (uint32_t a = start[0];
             start[1] - start[0] > seal->code->vertices[v].degree && a < start[1]; a++) {
            CodedArc arc = graph->arcs[a];
            CodeEdge edge = {(uint16_t)v, 0, arc.type, 0, arc.rank};

            if (!bits_has(occurrence->used, arc.to)) {
                edge.to = NO_INDEX;
                if (!arc.rank &&
                    (arc.type < seal->least_types[v] || !has_allowed_label(seal, arc.type)))
                    add_skipped(seal, edge);
                continue;
            }
            while (edge.to <= v && occurrence->images[edge.to] != arc.to)
                edge.to++;
            if (edge.to <= v && arc.rank == code_count_parallel(seal->code, v, edge.to, arc.type) &&
                !may_close(seal, edge))
                add_skipped(seal, edge);
        }
    }
    return false;
}

static void find_allowed(Seal *seal, const CodedGraph *graph)
{
    const LabelView *view = &seal->searcher->search->collection->alphabet.vertex_labels.view;

    seal->allowed_in = graph;
    memset(seal->allowed, 0, sizeof seal->allowed);
    for (uint32_t v = 0; v < graph->vertex_count; v++) {
        const uint32_t *start = view->start + graph->data->vertex_labels[v];

        if (start[0] < start[1] && view->items[start[0]] >= seal->code->vertices[0].label)
            bits_add(seal->allowed, v);
    }
}

/* The unused vertices that the occurrence can grow to in this branch. */
ALWAYS_INLINE void flood(Seal *seal, const Occurrence *occurrence, uint64_t *reach, uint32_t words)
{
    const CodedGraph *graph = occurrence->graph;
    uint64_t fresh[MAX_MASK_WORDS] = {0};
    uint64_t any;

    if (seal->allowed_in != graph)
        find_allowed(seal, graph);
    for (uint32_t v = seal->code->vertex_count - 1; v != NO_INDEX;
         v = seal->code->vertices[v].parent) {
        const uint32_t *start = graph->arc_start + occurrence->images[v];

        for (uint32_t a = start[0]; a < start[1]; a++)
            fresh[words == 1 ? 0 : graph->arcs[a].to / 64] |=
                graph->arcs[a].type >= seal->least_types[v] ? bit_of(graph->arcs[a].to) : 0;
    }
    do {
        uint64_t front[MAX_MASK_WORDS];

        any = 0;
        for (uint32_t w = 0; w < words; w++) {
            front[w] = fresh[w] & seal->allowed[w] & ~occurrence->used[w] & ~reach[w];
            reach[w] |= front[w];
            any |= front[w];
        }
        EACH_BIT (vertex, front, words)
            for (uint32_t w = 0; w < words; w++)
                fresh[w] |= graph->neighbours[vertex * words + w];
    } while (any);
}

static bool has_edge(const Occurrence *occurrence, CodeEdge edge, const uint64_t *reach)
{
    const CodedGraph *graph = occurrence->graph;
    ArcRange range = arcs_of_type(graph, occurrence->images[edge.from], edge.type);

    for (uint32_t a = range.start; a < range.end; a++) {
        CodedArc arc = graph->arcs[a];

        if (edge.to == NO_INDEX
                ? !bits_has(occurrence->used, arc.to) && !(reach && bits_has(reach, arc.to))
                : arc.to == occurrence->images[edge.to] && arc.rank == edge.rank)
            return true;
    }
    return false;
}

/* Drops the skipped edges that this occurrence lacks, or does not seal. */
static bool test_skipped(const Occurrence *occurrence, void *context)
{
    Seal *seal = context;
    uint32_t words = occurrence->graph->words;
    uint64_t reach[MAX_MASK_WORDS] = {0};
    bool flooded = false;
    uint32_t kept = 0;

    for (uint32_t i = 0; i < seal->count; i++) {
        CodeEdge edge = seal->skipped[i];
        bool open = edge.to == NO_INDEX;

        if ((open && !words) || (!flooded && !has_edge(occurrence, edge, NULL)))
            continue;
        if (open && !flooded && words == 1)
            flood(seal, occurrence, reach, 1);
        else if (open && !flooded)
            flood(seal, occurrence, reach, words);
        flooded |= open;
        if (!flooded || has_edge(occurrence, edge, reach))
            seal->skipped[kept++] = edge;
    }
    seal->count = kept;
    return kept > 0;
}

bool branch_is_sealed(Searcher *searcher, const Level *level, const Hierarchies *hierarchies)
{
    const Code *code = &searcher->code;

    Seal seal;

    seal.searcher = searcher;
    seal.hierarchies = hierarchies;
    seal.code = code;
    seal.count = 0;
    seal.allowed_in = NULL;
    memset(seal.least_types, 0xff, code->vertex_count * sizeof(uint32_t));
    for (uint32_t v = code->vertex_count - 1, least = 0; v != NO_INDEX;
         v = code->vertices[v].parent) {
        seal.least_types[v] = least;
        least = v ? code->edges[code->vertices[v].found_by].type : 0;
    }

    search_each_occurrence(searcher, level, 0, list_skipped, &seal);
    for (uint32_t place = 0; place < level_support(level) && seal.count; place++)
        search_each_occurrence(searcher, level, place, test_skipped, &seal);
    return seal.count > 0;
}
