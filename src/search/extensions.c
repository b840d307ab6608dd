/*
 * Only the newest vertex can gain an edge that the parent pattern could not. Anywhere else, an edge
 * is frequent only if it was frequent at the parent, and only in graphs where it was found there.
 * That goes for an edge back from the newest vertex too: without the pattern's last edge it is a
 * forward edge from its other end.
 */
#include "search/extensions.h"

/* A least code begins with the least edge at any vertex that has the least label. */
static bool could_come_first(const Code *code, const Alphabet *alphabet, CodeEdge edge)
{
    uint32_t least = code->vertices[0].label;
    uint32_t far = alphabet->types[edge.type].label;
    CodeEdge first = code->edges[0];

    if (far < least)
        return true;
    if (!code->edge_count || !is_forward(first) || edge.from == edge.to)
        return false;
    return (code->vertices[edge.from].label == least && edge.type < first.type) ||
           (far == least && edge.reverse < first.type);
}

static bool is_allowed(const Searcher *searcher, CodeEdge edge)
{
    const Search *search = searcher->search;

    return !could_come_first(&searcher->code, &search->collection->alphabet, edge) &&
           (!search->miner.allows || search->miner.allows(searcher, edge));
}

bool extension_at_newest(const Searcher *searcher, const FrequentArc *arc, Needs needs,
                         CodeEdge *edge)
{
    uint16_t newest = (uint16_t)(searcher->code.vertex_count - 1);

    *edge = (CodeEdge){newest, newest + !arc->loop, arc->type, arc->reverse, 0};
    return arc->support >= least_support(needs) && is_allowed(searcher, *edge);
}

bool rank_closing_edge(const Searcher *searcher, CodeEdge *edge)
{
    const Collection *collection = searcher->search->collection;

    if (collection->dataset->contracted)
        return !code_joins(&searcher->code, &collection->alphabet, edge->from, edge->to,
                           edge->type);
    edge->rank = code_count_parallel(&searcher->code, edge->from, edge->to, edge->type);
    return !edge->rank || collection->has_parallel_arcs;
}

static void inherit(Searcher *searcher, Level *level, CodeEdge edge, const uint64_t *implied)
{
    if ((is_forward(edge) || rank_closing_edge(searcher, &edge)) && is_allowed(searcher, edge))
        VECTOR_PUSH(searcher->work, level->extensions,
                    (Extension){.edge = edge, .implied = implied});
}

static bool often_together(const Level *parent, const uint64_t *a, const uint64_t *b, Needs needs)
{
    uint32_t positives = parent->positives ? bits_count_common(a, b, parent->positives) : 0;

    return meets_needs(needs, positives,
                       bits_count_common(a, b, level_support(parent)) - positives);
}

void extensions_inherit(Searcher *searcher, const Level *parent, const Extension *taken,
                        Level *level, Needs needs)
{
    const Code *code = &searcher->code;
    const ArcType *types = searcher->search->collection->alphabet.types;
    const Extension *end = parent->extensions.items + parent->extensions.count;
    uint16_t newest = (uint16_t)(code->vertex_count - 1);

    /* An extension that is ordered before the taken one would have had to be taken first. */
    for (const Extension *sibling = taken; sibling < end; sibling++) {
        const uint64_t *set = extension_set(parent, sibling);
        CodeEdge edge = sibling->edge;

        work_poll(searcher->work, 4 + level_support(parent) / 256);
        if (!often_together(parent, extension_set(parent, taken), set, needs))
            continue;
        if (is_forward(edge))
            edge.to = newest + 1;
        inherit(searcher, level, edge, set);
        if (is_forward(taken->edge) && types[edge.type].label == code->vertices[newest].label)
            inherit(searcher, level, (CodeEdge){newest, edge.from, edge.reverse, edge.type, 0},
                    set);
    }
}
