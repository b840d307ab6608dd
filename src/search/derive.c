/*
 * Three things keep lists short. Occurrences whose records are equal are merged. Of those that an
 * automorphism of the graph maps onto each other, most are never made (see CodedGraph.guards). And
 * a list is cut off at a cap, which falls as memory runs out: what remains are witnesses, and the
 * graph is searched again only when they fail.
 */
#include "search/derive.h"

#define DEFAULT_CAP 2048
#define READERS_CAP 16384
/* Minors have hosts of occurrences, of which a few tell nearly as much as many. */
#define PATHS_CAP 16

/* A list that is being written. */
typedef struct Draft {
    Layout layout;
    uint64_t *records;
    uint32_t count;
    uint32_t cap; /* there is room for one record more, which shows that the list is cut off */
} Draft;

static uint32_t place_of(const Level *level, uint32_t vertex)
{
    uint32_t place = 0;

    while (place < level->kept_count && level->kept[place] != vertex)
        place++;
    return place;
}

static void choose_caps(Deriver *deriver, const Level *level)
{
    const Search *search = deriver->searcher->search;
    uint32_t stride =
        layout_of(level, search->collection->most_vertices > MAX_MASK_VERTICES ? 0 : 1).stride;
    size_t cap = search->miner.reads_occurrences ? READERS_CAP : DEFAULT_CAP;

    if (search->collection->dataset->max_inner)
        cap = PATHS_CAP;
    if (search->control->occurrence_cap)
        cap = search->control->occurrence_cap;
    deriver->room = work_room(deriver->searcher->work) / sizeof(uint64_t) / (24 * search->threads) +
                    level->records.capacity / 3;
    deriver->cap = (uint32_t)GREATEST(LEAST(cap, deriver->room / stride), 1);
    deriver->lean_cap =
        (uint32_t)GREATEST(LEAST(cap, deriver->room / stride / level_support(level) / 2), 1);
}

static void plan_runs(Deriver *deriver)
{
    ImageRun *run = NULL;

    deriver->run_count = 0;
    for (uint32_t place = 0; place < deriver->inherited; place++) {
        uint32_t source = deriver->sources[place];

        if (place % 8 == 0 || source % 8 == 0 || source != deriver->sources[place - 1] + 1U) {
            run = &deriver->runs[deriver->run_count++];
            *run = (ImageRun){0, (uint16_t)(source / 8), (uint16_t)(place / 8),
                              8 * (source - place) % 64};
        }
        run->mask |= (uint64_t)0xff << source % 8 * 8;
    }
}

void derive_begin(Deriver *deriver, const Level *parent, Level *level)
{
    const Code *code = &deriver->searcher->code;
    const Collection *collection = deriver->searcher->search->collection;

    level->used_count =
        (code->vertex_count + code->edge_count * collection->dataset->max_inner + 3) / 4 * 4;
    deriver->parent = parent;
    deriver->level = level;
    choose_caps(deriver, level);
    if (!parent)
        return;
    deriver->edge = code->edges[code->edge_count - 1];
    deriver->type = collection->alphabet.types[deriver->edge.type];
    deriver->from_place = place_of(parent, deriver->edge.from);
    deriver->to_place = place_of(parent, deriver->edge.to);
    deriver->inherited = level->kept_count - is_forward(deriver->edge);
    for (uint32_t place = 0, source = 0; place < deriver->inherited; place++) {
        while (parent->kept[source] != level->kept[place])
            source++;
        deriver->sources[place] = (uint16_t)source;
    }
    deriver->merges = deriver->inherited < parent->kept_count;
    deriver->in_one_word = parent->kept_count <= 8 && level->kept_count <= 8;
    plan_runs(deriver);
}

ALWAYS_INLINE uint64_t move_run(ImageRun run, uint64_t images)
{
    images &= run.mask;
    return images >> run.rotation | images << (-run.rotation & 63);
}

/* For images that fit in one word. */
ALWAYS_INLINE uint64_t inherit_images(const Deriver *deriver, uint64_t before)
{
    uint64_t images = 0;

    for (uint32_t r = 0; r < deriver->run_count; r++)
        images |= move_run(deriver->runs[r], before);
    return images;
}

/* Writes the record that an occurrence has at this level before it gains the edge. */
ALWAYS_INLINE void inherit_record(const Deriver *deriver, Layout before, const uint64_t *from,
                                  Layout after, uint64_t *record)
{
    if (after.words && deriver->in_one_word) {
        record[after.words] = inherit_images(deriver, from[after.words]);
    } else if (after.words) {
        const ImageRun *run = deriver->runs;

        for (uint32_t w = 0; after.words + w < after.stride; w++) {
            uint64_t images = 0;

            for (; run < deriver->runs + deriver->run_count && run->target == w; run++)
                images |= move_run(*run, from[after.words + run->source]);
            record[after.words + w] = images;
        }
    } else {
        record_clear(after, record);
        for (uint32_t place = 0; place < deriver->inherited; place++)
            record_set_image(after, record, place,
                             record_image(before, from, deriver->sources[place]));
    }
    for (uint32_t w = 0; w < after.words; w++)
        record[w] = from[w];
    for (uint32_t i = 0; !after.words && i < before.used_count / 4; i++)
        ((FourVertices *)record)[i] = ((const FourVertices *)from)[i];
}

ALWAYS_INLINE void add_vertex(const Deriver *deriver, Layout layout, uint64_t *record,
                              uint32_t vertex)
{
    record_use(layout, record, vertex);
    record_set_image(layout, record, deriver->inherited, vertex);
}

/*
 * The commonest case: a forward edge, and records of one mask and one word of images. Whether an
 * occurrence has no child, one or two cannot be predicted, so two are written and then counted.
 */
ALWAYS_INLINE void derive_short_records(const Deriver *deriver, const CodedGraph *graph,
                                        const OccurrenceList *list, Draft *draft, bool guarded)
{
    const uint64_t *table = table_row(graph, deriver->type.kind, 1);
    const uint64_t *guards = graph->guards;
    const uint64_t labelled = graph->label_masks[graph->label_slots[deriver->type.label]];
    const uint32_t from_shift = 8 * deriver->from_place;
    const uint32_t new_shift = 8 * deriver->inherited;
    const uint64_t *from = deriver->parent->records.items + list->start;
    const uint64_t *end = from + 2 * (size_t)list->count;
    uint64_t *record = draft->records;
    const uint64_t *full = record + 2 * (size_t)draft->cap;

    for (; from < end && record <= full; from += 2) {
        uint64_t used = from[0];
        uint64_t images = inherit_images(deriver, from[1]);
        uint64_t free = table[(uint8_t)(from[1] >> from_shift)] & labelled & ~used;

        do {
#pragma GCC unroll 2
            for (int i = 0; i < 2; i++, free &= free - 1) {
                uint64_t to = __builtin_ctzll(free | !free);

                record[0] = used | bit_of(to);
                record[1] = images | to << new_shift;
                record += 2 * (size_t)((free != 0) & (!guarded || (guards[to] & used) != 0));
            }
        } while (free && record <= full);
    }
    draft->count = (uint32_t)((record - draft->records) / 2);
}

/* The same for paths. A list that is cut off anyway takes a few from each parent, to be varied. */
ALWAYS_INLINE void derive_short_paths(const Deriver *deriver, const CodedGraph *graph,
                                      const OccurrenceList *list, Draft *draft)
{
    const uint32_t from_shift = 8 * deriver->from_place;
    const uint32_t new_shift = 8 * deriver->inherited;
    const uint64_t *from = deriver->parent->records.items + list->start;
    const uint64_t *end = from + 2 * (size_t)list->count;
    uint64_t *record = draft->records;
    const uint64_t *full = record + 2 * (size_t)draft->cap;
    size_t quota = list->whole ? draft->cap : draft->cap / list->count;

    for (; from < end && record <= full; from += 2) {
        uint64_t used = from[0];
        uint64_t images = inherit_images(deriver, from[1]);
        ArcRange range = arcs_of_type(graph, (uint8_t)(from[1] >> from_shift), deriver->edge.type);
        const uint64_t *last = LEAST(full, record + 2 * quota);

        for (uint32_t a = range.start; a < range.end && record <= last; a++) {
            uint64_t to = graph->path_ends[a].to;

            record[0] = used | graph->path_masks[a];
            record[1] = images | to << new_shift;
            record +=
                2 * (size_t)(!(used & graph->path_masks[a]) & !is_mirrored(graph, &used, to, 1));
        }
        work_poll(deriver->searcher->work, range.end - range.start);
    }
    draft->count = (uint32_t)((record - draft->records) / 2);
}

ALWAYS_INLINE void derive_by_table(const Deriver *deriver, const CodedGraph *graph,
                                   const OccurrenceList *list, Draft *draft, uint32_t words)
{
    Layout before = layout_of(deriver->parent, words);
    Layout after = draft->layout;
    const uint64_t *table = table_row(graph, deriver->type.kind, words);
    const uint64_t *labelled = graph->label_masks + graph->label_slots[deriver->type.label] * words;
    const uint64_t *from = deriver->parent->records.items + list->start;
    const uint64_t *end = from + list->count * before.stride;
    uint32_t from_place = deriver->from_place;
    uint32_t count = 0;

    after.words = words;
    if (!is_forward(deriver->edge)) {
        for (; from < end && count <= draft->cap; from += before.stride) {
            uint32_t to = record_image(before, from, deriver->to_place);

            inherit_record(deriver, before, from, after, draft->records + count * after.stride);
            count += bits_has(table + record_image(before, from, from_place) * words, to);
        }
        draft->count = count;
        return;
    }
    for (; from < end; from += before.stride) {
        uint32_t vertex = record_image(before, from, from_place);

        for (uint32_t w = 0; w < words; w++) {
            for (uint64_t free = table[vertex * words + w] & labelled[w] & ~from[w];
                 free && count <= draft->cap; free &= free - 1) {
                uint32_t to = 64 * w + __builtin_ctzll(free);
                uint64_t *record = draft->records + count * after.stride;

                inherit_record(deriver, before, from, after, record);
                add_vertex(deriver, after, record, to);
                count += !is_mirrored(graph, from, to, words);
            }
        }
    }
    draft->count = count;
}

ALWAYS_INLINE void derive_by_arcs(const Deriver *deriver, const CodedGraph *graph,
                                  const OccurrenceList *list, Draft *draft, uint32_t words)
{
    Layout before = layout_of(deriver->parent, words);
    Layout after = draft->layout;
    CodeEdge edge = deriver->edge;
    const uint64_t *from = deriver->parent->records.items + list->start;

    after.words = words;
    for (uint32_t i = 0; i < list->count && draft->count <= draft->cap;
         i++, from += before.stride) {
        uint32_t vertex = record_image(before, from, deriver->from_place);

        if (graph->type_bits && !(graph->type_bits[vertex] & bit_of(edge.type)))
            continue;
        ArcRange range = arcs_of_type(graph, vertex, edge.type);

        for (uint32_t arc = range.start; arc < range.end && draft->count <= draft->cap; arc++) {
            uint32_t to = graph->arcs[arc].to;
            uint64_t *record = draft->records + (size_t)draft->count * after.stride;

            if (is_forward(edge)
                    ? record_uses(before, from, to) || record_is_mirrored(before, from, graph, to)
                    : to != record_image(before, from, deriver->to_place))
                continue;
            if (graph->arcs[arc].rank != edge.rank || !record_clears_path(before, from, graph, arc))
                continue;
            inherit_record(deriver, before, from, after, record);
            if (is_forward(edge))
                add_vertex(deriver, after, record, to);
            record_use_path(after, record, graph, arc);
            if (!words) {
                __builtin_prefetch(graph->arcs + graph->arc_start[to]);
                __builtin_prefetch(graph->type_bits + to);
            }
            draft->count++;
        }
        work_poll(deriver->searcher->work, range.end - range.start);
    }
}

ALWAYS_INLINE void merge_records(Deriver *deriver, Draft *draft, uint32_t stride)
{
    uint32_t bits = 34 - __builtin_clz(draft->count);
    size_t size = (size_t)1 << bits;
    uint32_t kept = 0;

    if (size > deriver->seen.count || deriver->generation == UINT32_MAX) {
        VECTOR_RESERVE(deriver->searcher->work, deriver->seen, size);
        memset(deriver->seen.items, 0, size * sizeof(uint64_t));
        deriver->seen.count = size;
        deriver->generation = 0;
    }
    uint64_t generation = ++deriver->generation;
    uint64_t *seen = deriver->seen.items;

    /* A collision only leaves a repeated record in, which is harmless. */
    for (uint32_t i = 0; i < draft->count; i++) {
        const uint64_t *record = draft->records + (size_t)i * stride;
        uint64_t *copy = draft->records + (size_t)kept * stride;
        uint64_t hash = 0;

        for (uint32_t w = 0; w < stride; w++)
            hash = (hash + (hash >> 32) + record[w]) * 0x9e3779b97f4a7c15U;
        uint64_t *slot = &seen[hash >> (64 - bits)];
        bool taken = *slot >> 32 == generation;
        const uint64_t *other = draft->records + (size_t)(taken ? (uint32_t)*slot : 0) * stride;
        uint64_t difference = !taken;

        for (uint32_t w = 0; w < stride; w++) {
            difference |= other[w] ^ record[w];
            copy[w] = record[w];
        }
        *slot = difference ? generation << 32 | kept : *slot;
        kept += difference != 0;
    }
    draft->count = kept;
}

typedef struct Recording {
    Deriver *deriver;
    Draft *draft;
} Recording;

static bool record_occurrence(const Occurrence *occurrence, void *context)
{
    const Deriver *deriver = ((Recording *)context)->deriver;
    Draft *draft = ((Recording *)context)->draft;
    const Code *code = &deriver->searcher->code;
    Level *level = deriver->level;

    VECTOR_RESERVE(deriver->searcher->work, level->records,
                   level->records.count + (size_t)(draft->count + 1) * draft->layout.stride);
    draft->records = level->records.items + level->records.count;

    uint64_t *record = draft->records + (size_t)draft->count * draft->layout.stride;
    record_clear(draft->layout, record);
    memcpy(record, occurrence->used, draft->layout.words * sizeof *record);
    for (uint32_t v = 0; !draft->layout.words && v < code->vertex_count; v++)
        record_use(draft->layout, record, occurrence->images[v]);
    for (uint32_t e = 0; !draft->layout.words && e < code->edge_count; e++)
        record_use_path(draft->layout, record, occurrence->graph, occurrence->arcs[e]);
    for (uint32_t place = 0; place < level->kept_count; place++)
        record_set_image(draft->layout, record, place, occurrence->images[level->kept[place]]);
    return ++draft->count <= draft->cap;
}

static void search_again(Deriver *deriver, const CodedGraph *graph, Draft *draft)
{
    Searcher *searcher = deriver->searcher;

    rematch_prepare(searcher->rematcher, &searcher->code);
    searcher->counters.searches += deriver->parent != NULL;
    rematch_each(searcher->rematcher, graph, record_occurrence, &(Recording){deriver, draft});
}

ALWAYS_INLINE OccurrenceList derive_list(Deriver *deriver, const CodedGraph *graph,
                                         const OccurrenceList *from)
{
    Level *level = deriver->level;
    Work *work = deriver->searcher->work;
    Draft draft = {.layout = layout_of(level, graph->words),
                   .cap = level->records.count < deriver->room ? deriver->cap : deriver->lean_cap};
    OccurrenceList list = {.start = level->records.count, .whole = from && from->whole};

    if (from) {
        size_t most = LEAST((size_t)from->count * graph->widest, draft.cap) + 2;

        VECTOR_RESERVE(work, level->records, list.start + most * draft.layout.stride);
        draft.records = level->records.items + list.start;
        bool is_short = graph->words == 1 && deriver->in_one_word && is_forward(deriver->edge);

        if (is_short && graph->path_masks)
            derive_short_paths(deriver, graph, from, &draft);
        else if (is_short && graph->table && graph->guards)
            derive_short_records(deriver, graph, from, &draft, true);
        else if (is_short && graph->table)
            derive_short_records(deriver, graph, from, &draft, false);
        else if (graph->table && graph->words == 1)
            derive_by_table(deriver, graph, from, &draft, 1);
        else if (graph->table && graph->words == 2)
            derive_by_table(deriver, graph, from, &draft, 2);
        else if (graph->table && graph->words)
            derive_by_table(deriver, graph, from, &draft, graph->words);
        else if (graph->words == 1)
            derive_by_arcs(deriver, graph, from, &draft, 1);
        else if (graph->words)
            derive_by_arcs(deriver, graph, from, &draft, graph->words);
        else
            derive_by_arcs(deriver, graph, from, &draft, 0);
        work_poll(work, 8 + (size_t)from->count * level->kept_count);
    }
    if (!draft.count) {
        search_again(deriver, graph, &draft);
        list.whole = true;
    }
    list.whole &= draft.count <= draft.cap;
    if (from && deriver->merges && draft.count > (graph->words ? 1 : 2 * MAX_MASK_VERTICES)) {
        if (draft.layout.stride == 2)
            merge_records(deriver, &draft, 2);
        else
            merge_records(deriver, &draft, draft.layout.stride);
    }
    list.count = draft.count;
    level->records.count += (size_t)draft.count * draft.layout.stride;
    return list;
}

DEFINE_KERNELS(OccurrenceList, derive_list,
               (Deriver * deriver, const CodedGraph *graph, const OccurrenceList *from),
               (deriver, graph, from));

DeriveList derive_kernel(void)
{
    return derive_list_kernels[kernel_in_use()];
}
