/* Reads the labels off a topology's occurrences. */
#include "mine/rows.h"

#include "base/hash.h"
#include "base/sort.h"
#include "search/occurrences.h"
#include "search/record.h"

typedef struct RowReader {
    Work *work;
    RowTable *table;
    const Topology *topology;
    const Hierarchies *hierarchies;
    const Code *code;
    const Alphabet *alphabet;
    uint32_t first_row;  /* of the graph at hand */
    uint32_t slot_count; /* in use for it */
    bool with_extensions;
    Work *scratch;
    Dictionary extensions;
    uint32_t lineage_bits; /* if not 0, a row is read off vertices alone, and fits in a word */

    const Occurrence *occurrence;
    uint32_t edges[MAX_CODE_EDGES]; /* the data's edge under each of the pattern's */
} RowReader;

typedef struct ExtensionKey {
    uint32_t from;
    uint32_t to; /* a vertex, or the number of vertices plus the new one's label */
    uint32_t edge_label;
    uint32_t incoming;
} ExtensionKey;

/* The slot of the row that equals this one, or a free one. Rows of earlier graphs count as free. */
static uint32_t *find_row(const RowReader *reader, const uint32_t *row)
{
    const RowTable *table = reader->table;
    uint64_t hash = 0;

    for (uint32_t p = 0; p < table->width; p++)
        hash = (hash + row[p] + 1) * 0x9e3779b97f4a7c15U;
    for (size_t at = hash >> 32;; at++) {
        uint32_t *slot = &table->slots.items[at & (reader->slot_count - 1)];
        uint32_t difference = 0;

        if (*slot <= reader->first_row)
            return slot;
        for (uint32_t p = 0; p < table->width; p++)
            difference |= row[p] ^ row_lineages(table, *slot - 1)[p];
        if (!difference)
            return slot;
    }
}

static void resize_slots(RowReader *reader, uint32_t count)
{
    RowTable *table = reader->table;

    reader->slot_count = count;
    work_zero(reader->work, VECTOR_RESERVE(reader->work, table->slots, count),
              count * sizeof(uint32_t));
    for (uint32_t row = reader->first_row; row < table->row_count; row++) {
        *find_row(reader, row_lineages(table, row)) = row + 1;
        work_poll(reader->work, table->width);
    }
}

static void note_extension(RowReader *reader, ExtensionKey key, uint32_t row)
{
    uint64_t extension = dictionary_add(reader->scratch, &reader->extensions,
                                        (Text){(const char *)&key, sizeof key});

    VECTOR_PUSH(reader->work, reader->table->extensions, extension << 32 | row);
}

/* Notes an arc that the occurrence leaves free under each root of its labels. */
static void note_arc(RowReader *reader, ExtensionKey key, CodedArc arc, uint32_t row)
{
    const Hierarchy *edges = &reader->hierarchies->edges;
    const Hierarchy *vertices = &reader->hierarchies->vertices;
    const DataGraph *data = reader->occurrence->graph->data;
    const uint32_t *edge_nodes = edges->nodes.start + data->edges[arc.edge].label;
    const uint32_t *vertex_nodes = vertices->nodes.start + data->vertex_labels[arc.to];
    bool closes = key.to < reader->code->vertex_count;

    for (uint32_t e = edge_nodes[0]; e < edge_nodes[1] && is_root(edges, edges->nodes.items[e]);
         e++) {
        key.edge_label = edges->nodes.items[e];
        if (closes)
            note_extension(reader, key, row);
        for (uint32_t v = vertex_nodes[0];
             !closes && v < vertex_nodes[1] && is_root(vertices, vertices->nodes.items[v]); v++) {
            key.to = reader->code->vertex_count + vertices->nodes.items[v];
            note_extension(reader, key, row);
        }
    }
}

static bool is_among(const uint32_t *items, uint32_t count, uint32_t item)
{
    bool found = false;

    for (uint32_t i = 0; i < count; i++)
        found |= items[i] == item;
    return found;
}

static void note_extensions(RowReader *reader, uint32_t row)
{
    const Occurrence *occurrence = reader->occurrence;
    const CodedGraph *graph = occurrence->graph;
    uint32_t count = reader->code->vertex_count;

    for (uint32_t from = 0; from < count; from++) {
        const uint32_t *start = graph->arc_start + occurrence->images[from];

        if (graph->degrees[occurrence->images[from]] == reader->code->vertices[from].degree)
            continue;
        work_poll(reader->work, (size_t)(start[1] - start[0]) * count);
        for (uint32_t a = start[0]; a < start[1]; a++) {
            CodedArc arc = graph->arcs[a];
            ExtensionKey key = {
                from, bits_has(occurrence->used, arc.to) ? 0 : count, 0,
                kind_is_incoming(reader->alphabet, reader->alphabet->types[arc.type].kind)};

            while (key.to < count && occurrence->images[key.to] != arc.to)
                key.to++;
            if (key.to == count ||
                (key.to <= from && !is_among(reader->edges, reader->code->edge_count, arc.edge)))
                note_arc(reader, key, arc, row);
        }
    }
}

static void check_row_count(const RowReader *reader)
{
    if (reader->table->row_count >= INT32_MAX / 4)
        work_fail(reader->work, FAIL_LIMIT,
                  "a topology has too many occurrences with different labels");
}

static void add_row(RowReader *reader)
{
    RowTable *table = reader->table;
    const Topology *topology = reader->topology;
    const DataGraph *data = reader->occurrence->graph->data;
    uint32_t vertex_count = topology->pattern.vertex_count;
    size_t at = (size_t)table->row_count * table->width;
    uint32_t *row = VECTOR_RESERVE(reader->work, table->lineages, at + table->width) + at;

    for (uint32_t p = 0; p < table->width; p++) {
        uint32_t point = topology->positions[p].point;
        uint32_t label = point < vertex_count
                             ? data->vertex_labels[reader->occurrence->images[point]]
                             : data->edges[reader->edges[point - vertex_count]].label;

        row[p] = topology->positions[p].hierarchy->lineage_of[label];
    }
    uint32_t *slot = find_row(reader, row);
    if (*slot <= reader->first_row)
        *slot = ++table->row_count;
    if (reader->with_extensions)
        note_extensions(reader, *slot - 1);
    check_row_count(reader);
    if (4 * (table->row_count - reader->first_row) > reader->slot_count)
        resize_slots(reader, 2 * reader->slot_count);
}

/* Whether a parallel arc before this one is free and has the same lineage, and so stands for it. */
static bool has_free_twin(const RowReader *reader, uint32_t e, uint32_t a)
{
    const CodedGraph *graph = reader->occurrence->graph;
    const uint32_t *lineage_of = reader->hierarchies->edges.lineage_of;
    const Edge *edges = graph->data->edges;

    for (uint32_t before = a - graph->arcs[a].rank; before < a; before++)
        if (lineage_of[edges[graph->arcs[before].edge].label] ==
                lineage_of[edges[graph->arcs[a].edge].label] &&
            !is_among(reader->edges, e, graph->arcs[before].edge))
            return true;
    return false;
}

/* An occurrence fixes only the vertices. Tries each choice among parallel edges, from edge e on. */
static void choose_edges(RowReader *reader, uint32_t e)
{
    if (e == reader->code->edge_count) {
        add_row(reader);
        return;
    }
    const CodedGraph *graph = reader->occurrence->graph;
    CodeEdge edge = reader->code->edges[e];
    ArcRange range = arcs_of_type(graph, reader->occurrence->images[edge.from], edge.type);

    for (uint32_t a = range.start; a < range.end; a++) {
        work_poll(reader->work, 4 + graph->arcs[a].rank);
        if (graph->arcs[a].to != reader->occurrence->images[edge.to] ||
            (edge.rank && is_among(reader->edges, e, graph->arcs[a].edge)) ||
            has_free_twin(reader, e, a))
            continue;
        reader->edges[e] = graph->arcs[a].edge;
        choose_edges(reader, e + 1);
    }
}

static bool read_occurrence(const Occurrence *occurrence, void *context)
{
    RowReader *reader = context;

    reader->occurrence = occurrence;
    if (reader->topology->has_edge_positions || reader->with_extensions)
        choose_edges(reader, 0);
    else
        add_row(reader);
    return reader->table->width || reader->with_extensions;
}

/* Leaves each word once, in the order of their first places, and returns how many remain. */
static uint32_t keep_distinct(Work *work, Indexes *table, uint64_t *words, uint32_t count)
{
    uint32_t bits = 34 - __builtin_clz(count);
    uint32_t mask = UINT32_MAX >> (32 - bits);
    uint32_t *slots = memset(VECTOR_RESERVE(work, *table, mask + 1), 0, (mask + 1) * sizeof *slots);
    uint32_t kept = 0;

    /* Whether a word is new cannot be predicted, so only a collision takes a branch. */
    for (uint32_t i = 0; i < count; i++) {
        uint64_t word = words[i];
        uint32_t at = hash_slot(word, bits);

        while ((slots[at] != 0) & (words[slots[at] - (slots[at] != 0)] != word))
            at = (at + 1) & mask;
        words[kept] = word;
        kept += !slots[at];
        slots[at] |= kept & -(uint32_t)!slots[at];
    }
    return kept;
}

/* The commonest case, straight from the records of a graph with masks. */
static void add_short_rows(RowReader *reader, const Level *level, const CodedGraph *graph,
                           const OccurrenceList *list)
{
    RowTable *table = reader->table;
    const uint32_t width = table->width;
    const uint32_t bits = reader->lineage_bits;
    const Layout layout = layout_of(level, graph->words);
    const uint64_t *records = level->records.items + list->start;
    uint64_t *packed = VECTOR_RESERVE(reader->work, table->packed, list->count);
    uint32_t lineages[MAX_MASK_VERTICES];

    for (uint32_t v = 0; v < graph->vertex_count; v++)
        lineages[v] = reader->hierarchies->vertices.lineage_of[graph->data->vertex_labels[v]];
    for (uint32_t i = 0; i < list->count; i++) {
        const uint64_t *record = records + (size_t)i * layout.stride;
        uint64_t word = 0;

        for (uint32_t p = width; p-- > 0;)
            word = word << bits |
                   lineages[record_image(layout, record, reader->topology->positions[p].point)];
        packed[i] = word;
    }

    uint32_t count = keep_distinct(reader->work, &table->packed_slots, packed, list->count);
    size_t at = (size_t)table->row_count * width;
    uint32_t *row = VECTOR_RESERVE(reader->work, table->lineages, at + (size_t)count * width) + at;

    for (uint32_t i = 0; i < count; i++)
        for (uint64_t p = 0, word = packed[i]; p < width; p++, word >>= bits)
            *row++ = word & (UINT32_MAX >> (32 - bits));
    table->row_count += count;
    check_row_count(reader);
    work_poll(reader->work, graph->vertex_count + (size_t)list->count * (4 + width));
}

static void drop_repeats(Work *work, Words *words, size_t start)
{
    size_t kept = start;

    if (words->count == start)
        return;
    sort_words(work, words->items + start, words->count - start);
    for (size_t i = start; i < words->count; i++)
        if (kept == start || words->items[kept - 1] != words->items[i])
            words->items[kept++] = words->items[i];
    words->count = kept;
}

void rows_collect(RowTable *table, const Topology *topology, const Level *level,
                  const Hierarchies *hierarchies, bool with_extensions)
{
    Searcher *searcher = topology->searcher;
    RowReader reader = {.work = searcher->work,
                        .table = table,
                        .topology = topology,
                        .hierarchies = hierarchies,
                        .code = &searcher->code,
                        .alphabet = &searcher->search->collection->alphabet,
                        .with_extensions = with_extensions,
                        .scratch = with_extensions ? work_begin_inner(searcher->work) : NULL};

    uint32_t bits = 32 - __builtin_clz(hierarchies->vertices.families.data_count | 1);

    table->width = topology->position_count;
    if (!with_extensions && !topology->has_edge_positions && table->width &&
        table->width * bits <= 64)
        reader.lineage_bits = bits;
    table->graph_count = level_support(level);
    table->row_count = 0;
    table->extensions.count = 0;
    VECTOR_RESERVE(reader.work, table->starts, table->graph_count + 1);
    resize_slots(&reader, 256);
    for (uint32_t place = 0; place < table->graph_count; place++) {
        const CodedGraph *graph = level_graph(searcher, level, place);
        const OccurrenceList *list = search_whole_list(searcher, level, place);
        size_t noted = table->extensions.count;

        table->starts.items[place] = reader.first_row = table->row_count;
        if (reader.lineage_bits && graph->words && list && list->count)
            add_short_rows(&reader, level, graph, list);
        else
            search_each_occurrence(searcher, level, place, read_occurrence, &reader);
        drop_repeats(reader.work, &table->extensions, noted);
    }
    table->starts.items[table->graph_count] = table->row_count;
    table->extension_count = dictionary_count(&reader.extensions);
    if (reader.scratch)
        work_end(reader.scratch);
}
