/* The masks and tables that spare the search a walk over a graph's arcs. */
#include "search/encoder.h"

#define MAX_INDEXED_TYPES 48

static void encode_masks(Encoder *encoder, CodedGraph *graph)
{
    uint32_t words = graph->words;
    size_t arc_count = graph->arc_start[graph->vertex_count];
    uint64_t *neighbours = NEW_ZERO(encoder->work, uint64_t, graph->vertex_count * words);
    uint64_t *paths =
        graph->data->inner_start ? NEW_ZERO(encoder->work, uint64_t, arc_count * words) : NULL;

    for (uint32_t v = 0; v < graph->vertex_count; v++) {
        for (size_t a = graph->arc_start[v]; a < graph->arc_start[v + 1]; a++) {
            Inner inner = inner_of(graph->data, graph->arcs[a].edge);
            bool from_source = graph->data->edges[graph->arcs[a].edge].source == v;

            bits_add(neighbours + v * words, inner.count
                                                 ? inner.vertices[from_source ? 0 : inner.count - 1]
                                                 : graph->arcs[a].to);
            for (uint32_t i = 0; paths && i <= inner.count; i++)
                bits_add(paths + a * words,
                         i < inner.count ? inner.vertices[i] : graph->arcs[a].to);
            work_poll(encoder->work, 2);
        }
    }
    graph->neighbours = neighbours;
    graph->path_masks = paths;
}

static void encode_type_bits(Encoder *encoder, CodedGraph *graph)
{
    uint64_t *bits = NEW_ZERO(encoder->work, uint64_t, graph->vertex_count);

    for (uint32_t v = 0; v < graph->vertex_count; v++) {
        for (uint32_t a = graph->arc_start[v]; a < graph->arc_start[v + 1]; a++)
            bits[v] |= bit_of(graph->arcs[a].type);
        work_poll(encoder->work, 1 + graph->arc_start[v + 1] - graph->arc_start[v]);
    }
    graph->type_bits = bits;
}

static void index_types(Encoder *encoder, CodedGraph *graph)
{
    uint32_t types = encoder->collection->alphabet.type_count;

    if (types > MAX_INDEXED_TYPES || graph->arc_start[graph->vertex_count] > UINT16_MAX)
        return;
    uint16_t *start = NEW(encoder->work, uint16_t, graph->vertex_count * types + 1);

    for (uint32_t v = 0, a = 0; v < graph->vertex_count; v++) {
        for (uint32_t type = 0; type <= types; type++) {
            while (a < graph->arc_start[v + 1] && graph->arcs[a].type < type)
                a++;
            start[v * types + type] = (uint16_t)a;
        }
    }
    graph->type_start = start;
    graph->type_count = types;
}

/* The ends of the paths of one type at one vertex. Only the first few are tried as shorter ones. */
ALWAYS_INLINE void end_paths(Work *work, const CodedGraph *graph, ArcRange range, uint32_t words,
                             PathEnd *ends)
{
    enum { LOOKED_AT = 64 };
    const uint64_t *first = graph->path_masks + (size_t)range.start * words;
    const uint64_t *last = first + LEAST(range.end - range.start, LOOKED_AT) * words;

    for (size_t a = range.start; a < range.end; a++) {
        const uint64_t *own = graph->path_masks + a * words;
        uint32_t to = graph->arcs[a].to;
        uint64_t forbidden[MAX_MASK_WORDS];
        bool overshoots = false;

        for (uint32_t w = 0; w < words; w++)
            forbidden[w] = ~own[w] | (w == to / 64 ? bit_of(to) : 0);
        for (const uint64_t *other = first; other < last; other += words)
            overshoots |= !masks_meet(other, forbidden, words);
        ends[a] = (PathEnd){(uint8_t)to, overshoots};
        work_poll(work, LOOKED_AT / 4);
    }
}

static void encode_path_ends(Encoder *encoder, CodedGraph *graph)
{
    PathEnd *ends = NEW(encoder->work, PathEnd, graph->arc_start[graph->vertex_count]);

    for (uint32_t v = 0; v < graph->vertex_count; v++) {
        for (uint32_t a = graph->arc_start[v]; a < graph->arc_start[v + 1];) {
            ArcRange range = arcs_of_type(graph, v, graph->arcs[a].type);

            if (graph->words == 1)
                end_paths(encoder->work, graph, range, 1, ends);
            else
                end_paths(encoder->work, graph, range, graph->words, ends);
            a = range.end;
        }
    }
    graph->path_ends = ends;
}

/* Slot 0 is the empty mask. The label after the last stands for any, and the next for none. */
static void encode_label_masks(Encoder *encoder, CodedGraph *graph)
{
    const LabelView *view = &encoder->collection->alphabet.vertex_labels.view;
    uint32_t words = graph->words;
    uint8_t *slots = NEW_ZERO(encoder->work, uint8_t, view->count + 2);
    uint64_t *masks = NEW_ZERO(encoder->scratch, uint64_t, (view->count + 2) * words);
    uint32_t count = 2;

    slots[view->count] = 1;
    memset(masks + words, 0xff, words * sizeof *masks);
    for (uint32_t v = 0; v < graph->vertex_count; v++) {
        const uint32_t *seen = view->start + graph->data->vertex_labels[v];

        for (uint32_t at = seen[0]; at < seen[1]; at++) {
            if (!slots[view->items[at]])
                slots[view->items[at]] = (uint8_t)count++;
            bits_add(masks + slots[view->items[at]] * words, v);
        }
    }
    graph->label_slots = slots;
    graph->label_masks = work_copy(encoder->work, masks, count * words, sizeof *masks);
}

static void encode_tables(Encoder *encoder, CodedGraph *graph)
{
    const Collection *collection = encoder->collection;
    size_t size = (size_t)graph->vertex_count * graph->words * collection->alphabet.kind_count;

    if (!collection->has_few_labels || size * sizeof(uint64_t) > encoder->table_room)
        return;
    encoder->table_room -= size * sizeof(uint64_t);
    encode_label_masks(encoder, graph);

    uint64_t *table = NEW_ZERO(encoder->work, uint64_t, size);
    for (uint32_t v = 0; v < graph->vertex_count; v++) {
        for (uint32_t a = graph->arc_start[v]; a < graph->arc_start[v + 1]; a++) {
            CodedArc arc = graph->arcs[a];
            size_t row = (size_t)collection->alphabet.types[arc.type].kind * graph->vertex_count;

            bits_add(table + (row + v) * graph->words, arc.to);
        }
    }
    graph->table = table;
}

void encode_lookups(Encoder *encoder, CodedGraph *graph)
{
    if (graph->words)
        encode_masks(encoder, graph);
    if (graph->path_masks) {
        index_types(encoder, graph);
        encode_path_ends(encoder, graph);
        if (encoder->collection->has_few_labels)
            encode_label_masks(encoder, graph);
        return;
    }
    if (graph->words && !graph->has_parallel_arcs)
        encode_tables(encoder, graph);
    if (!graph->table)
        encode_type_bits(encoder, graph);
}
