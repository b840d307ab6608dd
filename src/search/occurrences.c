/* Reads the records of a level, and searches again where they do not tell. */
#include "search/occurrences.h"

#include "search/record.h"

static bool has_all_vertices(const Searcher *searcher, const Level *level, uint32_t place)
{
    return place < level->lists.count && level->kept_count == searcher->code.vertex_count;
}

const OccurrenceList *search_whole_list(const Searcher *searcher, const Level *level,
                                        uint32_t place)
{
    return has_all_vertices(searcher, level, place) && level->lists.items[place].whole
               ? &level->lists.items[place]
               : NULL;
}

static void toggle_listed(Layout layout, const uint64_t *record, uint64_t *used)
{
    for (const ListedVertex *vertex = (const ListedVertex *)record;
         vertex < (const ListedVertex *)record + layout.used_count && *vertex != NONE; vertex++)
        used[*vertex / 64] ^= bit_of(*vertex);
}

bool search_each_occurrence(Searcher *searcher, const Level *level, uint32_t place,
                            OccurrenceVisitor visit, void *context)
{
    const CodedGraph *graph = level_graph(searcher, level, place);
    const OccurrenceList *whole = search_whole_list(searcher, level, place);

    if (!whole) {
        rematch_prepare(searcher->rematcher, &searcher->code);
        searcher->counters.searches++;
        return rematch_each(searcher->rematcher, graph, visit, context);
    }

    OccurrenceList list = *whole;
    Layout layout = layout_of(level, graph->words);
    uint64_t *listed = searcher->no_vertices;
    uint32_t images[MAX_CODE_VERTICES];
    bool going_on = true;

    for (uint32_t i = 0; i < list.count && going_on; i++) {
        const uint64_t *record = level->records.items + list.start + (size_t)i * layout.stride;

        for (uint32_t v = 0; v < level->kept_count; v++)
            images[v] = record_image(layout, record, v);
        if (!layout.words)
            toggle_listed(layout, record, listed);
        going_on =
            visit(&(Occurrence){graph, images, layout.words ? record : listed, NULL}, context);
        if (!layout.words)
            toggle_listed(layout, record, listed);
        work_poll(searcher->work, 4 + level->kept_count);
    }
    return going_on;
}

static bool record_allows(Layout layout, const uint64_t *record, const CodedGraph *graph,
                          CodeEdge edge, bool closes)
{
    ArcRange range = arcs_of_type(graph, record_image(layout, record, edge.from), edge.type);

    for (uint32_t a = range.start; a < range.end; a++) {
        CodedArc arc = graph->arcs[a];

        if ((closes ? arc.to == record_image(layout, record, edge.to)
                    : !record_uses(layout, record, arc.to)) &&
            arc.rank == edge.rank && record_clears_path(layout, record, graph, a))
            return true;
    }
    return false;
}

bool search_allows_edge(Searcher *searcher, const Level *level, uint32_t place, CodeEdge edge)
{
    const CodedGraph *graph = level_graph(searcher, level, place);

    if (has_all_vertices(searcher, level, place)) {
        OccurrenceList list = level->lists.items[place];
        Layout layout = layout_of(level, graph->words);

        for (size_t i = 0; i < list.count; i++) {
            work_poll(searcher->work, 2 + graph->widest / 4);
            if (record_allows(layout, level->records.items + list.start + i * layout.stride, graph,
                              edge, edge.to < level->kept_count))
                return true;
        }
        if (list.whole)
            return false;
    }
    code_push(&searcher->code, &searcher->search->collection->alphabet, edge);
    rematch_prepare(searcher->rematcher, &searcher->code);
    code_pop(&searcher->code);
    searcher->counters.searches++;
    return rematch_exists(searcher->rematcher, graph);
}
