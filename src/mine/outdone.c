/*
 * Support never grows with a pattern, so if any larger or more specific pattern has enough of it,
 * one that is a single step away has. Each such neighbour is matched against the pattern's graphs
 * until it has missed too many, which mostly takes a graph or two.
 */
#include "mine/outdone.h"

#include "base/hash.h"
#include "base/sort.h"
#include "search/extensions.h"
#include "search/occurrences.h"

/* Past this many arcs in one graph, it is quicker to try every frequent edge than to see which
 * occur. */
#define MAX_SEEN_ARCS 65536
#define RECENT_BITS 7

typedef struct SeenEdges {
    Work *work;
    const Code *code;
    size_t arc_count;
    Words edges;                       /* from << 48 | to << 32 | type */
    uint64_t recent[1 << RECENT_BITS]; /* some of those, inverted, which keeps most repeats out */
} SeenEdges;

/* Whether `needed` of the graphs have the visited pattern with `edge` or, if that is NULL, the
 * rematcher's. */
static bool is_in_enough(Searcher *searcher, const Level *level, const CodeEdge *edge,
                         uint32_t needed)
{
    uint32_t found = 0;

    searcher->counters.candidates++;
    for (uint32_t place = 0; found < needed && found + level_support(level) - place >= needed;
         place++)
        found += edge ? search_allows_edge(searcher, level, place, *edge)
                      : rematch_exists(searcher->rematcher, level_graph(searcher, level, place));
    return found >= needed;
}

static bool extension_is_in_enough(Searcher *searcher, const Level *level, uint32_t from,
                                   uint32_t to, const FrequentArc *arc, uint32_t needed)
{
    const Code *code = &searcher->code;
    CodeEdge edge = {(uint16_t)from, (uint16_t)to, arc->type, arc->reverse, 0};

    work_poll(searcher->work, 4);
    if (arc->support < needed || arc->loop != (from == to))
        return false;
    if (to < code->vertex_count && (searcher->search->collection->alphabet.types[arc->type].label !=
                                        code->vertices[to].label ||
                                    !rank_closing_edge(searcher, &edge)))
        return false;
    return is_in_enough(searcher, level, &edge, needed);
}

static bool any_frequent_edge_fits(Searcher *searcher, const Level *level, uint32_t needed)
{
    const Alphabet *alphabet = &searcher->search->collection->alphabet;
    uint32_t count = searcher->code.vertex_count;

    for (uint32_t from = 0; from < count; from++) {
        const uint32_t *start = alphabet->arc_start + searcher->code.vertices[from].label;

        for (uint32_t a = start[0]; a < start[1]; a++)
            for (uint32_t to = 0; to <= from + 1; to++)
                if (extension_is_in_enough(searcher, level, from, to > from ? count : to,
                                           &alphabet->arcs[a], needed))
                    return true;
    }
    return false;
}

static void note_edge(SeenEdges *seen, uint64_t edge)
{
    uint64_t *recent = &seen->recent[hash_slot(edge, RECENT_BITS)];

    if (*recent != ~edge)
        VECTOR_PUSH(seen->work, seen->edges, edge);
    *recent = ~edge;
}

static bool note_edges(const Occurrence *occurrence, void *context)
{
    SeenEdges *seen = context;
    const CodedGraph *graph = occurrence->graph;
    uint32_t count = seen->code->vertex_count;

    for (uint64_t from = 0; from < count; from++) {
        const uint32_t *start = graph->arc_start + occurrence->images[from];

        if (graph->degrees[occurrence->images[from]] == seen->code->vertices[from].degree)
            continue;
        for (uint32_t a = start[0]; a < start[1]; a++) {
            bool closes = bits_has(occurrence->used, graph->arcs[a].to);
            uint64_t to = closes ? 0 : count;

            while (to <= from && occurrence->images[to] != graph->arcs[a].to)
                to++;
            if (to <= from || !closes)
                note_edge(seen, from << 48 | to << 32 | graph->arcs[a].type);
        }
        seen->arc_count += start[1] - start[0];
        work_poll(seen->work, start[1] - start[0]);
    }
    return seen->arc_count < MAX_SEEN_ARCS;
}

static bool any_seen_edge_fits(Searcher *searcher, const Level *level, Words edges, uint32_t needed)
{
    const Alphabet *alphabet = &searcher->search->collection->alphabet;

    sort_words(searcher->work, edges.items, edges.count);
    for (size_t i = 0; i < edges.count; i++) {
        uint32_t from = edges.items[i] >> 48;
        uint32_t to = (uint16_t)(edges.items[i] >> 32);

        if (i && edges.items[i] == edges.items[i - 1])
            continue;
        const FrequentArc *arc =
            alphabet_find(alphabet, searcher->code.vertices[from].label,
                          alphabet->types[(uint32_t)edges.items[i]], from == to);
        if (arc && extension_is_in_enough(searcher, level, from, to, arc, needed))
            return true;
    }
    return false;
}

bool has_larger_pattern(Searcher *searcher, const Level *level, uint32_t needed)
{
    SeenEdges seen = {.work = searcher->work, .code = &searcher->code};
    bool complete = true;

    for (size_t i = 0; i < level->extensions.count; i++)
        if (level->extensions.items[i].minimality != CODE_NOT_LEAST &&
            extension_support(&level->extensions.items[i]) >= needed)
            return true;

    /* An edge that is in enough graphs is in one of these. */
    for (uint32_t place = 0; complete && place + needed <= level_support(level); place++) {
        seen.arc_count = 0;
        complete = search_each_occurrence(searcher, level, place, note_edges, &seen);
    }
    bool found = complete ? any_seen_edge_fits(searcher, level, seen.edges, needed)
                          : any_frequent_edge_fits(searcher, level, needed);
    VECTOR_FREE(searcher->work, seen.edges);
    return found;
}

/* Copies the code with another label on one vertex. Returns false if an edge becomes infrequent. */
static bool relabel_vertex(const Code *code, const Alphabet *alphabet, uint32_t vertex,
                           uint32_t label, Code *copy)
{
    code_start(copy, vertex == 0 ? label : code->vertices[0].label);
    for (uint32_t e = 0; e < code->edge_count; e++) {
        CodeEdge edge = code->edges[e];
        ArcType type = {edge.to == vertex ? label : code->vertices[edge.to].label,
                        alphabet->types[edge.type].kind};
        const FrequentArc *arc =
            alphabet_find(alphabet, copy->vertices[edge.from].label, type, edge.from == edge.to);

        if (!arc)
            return false;
        code_push(copy, alphabet,
                  (CodeEdge){edge.from, edge.to, arc->type, arc->reverse, edge.rank});
    }
    return true;
}

bool has_more_specific_pattern(Searcher *searcher, const Level *level, const Hierarchy *hierarchy,
                               uint32_t needed)
{
    const Alphabet *alphabet = &searcher->search->collection->alphabet;
    const Code *code = &searcher->code;
    Code copy;

    for (uint32_t v = 0; v < code->vertex_count; v++) {
        const uint32_t *start =
            hierarchy->children.start + alphabet->vertex_labels.viewed[code->vertices[v].label];

        for (uint32_t at = start[0]; at < start[1]; at++) {
            work_poll(searcher->work, 8 * code->edge_count);
            if (!relabel_vertex(code, alphabet, v,
                                alphabet->vertex_labels.ranks[hierarchy->children.items[at]],
                                &copy))
                continue;
            rematch_prepare(searcher->rematcher, &copy);
            if (is_in_enough(searcher, level, NULL, needed))
                return true;
        }
    }
    return false;
}
