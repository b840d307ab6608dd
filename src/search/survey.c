/*
 * In a graph with tables, the free neighbours of all occurrences are united, four kinds of edges
 * to an instruction, and then each extension takes one test: there is no branch on the data. Any
 * other graph has its arcs looked up one by one.
 */
#include "search/survey.h"

#include "search/extensions.h"

#define REJECTED UINT32_MAX

static const Collection *collection_of(const Surveyor *surveyor)
{
    return surveyor->searcher->search->collection;
}

static void add_probe(Surveyor *surveyor, uint32_t index)
{
    Work *work = surveyor->searcher->work;
    Level *level = surveyor->level;
    Extension *extension = &level->extensions.items[index];
    uint32_t words = bits_words(level_support(level));

    extension->positives = level->positives;
    extension->negatives = level_support(level) - level->positives;
    extension->set = level->sets.count;
    VECTOR_RESERVE(work, level->sets, level->sets.count + words);
    for (uint32_t w = 0; w < words; w++)
        level->sets.items[level->sets.count++] = 0;
    VECTOR_PUSH(work, surveyor->probes, (Probe){.extension = index, .set = extension->set});
    surveyor->searcher->counters.candidates++;
}

void survey_begin(Surveyor *surveyor, Level *level, Needs needs, bool discovering)
{
    surveyor->level = level;
    surveyor->needs = needs;
    surveyor->discovering = discovering;
    surveyor->probes.count = 0;
    surveyor->slots_ready = false;
    for (uint32_t place = 0; place < level->kept_count; place++)
        surveyor->places[level->kept[place]] = (uint16_t)place;
    for (uint32_t i = 0; i < level->extensions.count; i++)
        add_probe(surveyor, i);
    survey_replan(surveyor);
}

/* The place's index in a list, to which it is added if new. `indexes` has them plus one. */
static uint32_t list_place(uint16_t *list, uint32_t *count, uint16_t *indexes, uint32_t place)
{
    if (!indexes[place]) {
        list[*count] = (uint16_t)place;
        indexes[place] = (uint16_t)++ * count;
    }
    return indexes[place] - 1;
}

/* The reach has a row of kinds for each source and each target in turn. */
void survey_replan(Surveyor *surveyor)
{
    const Level *level = surveyor->level;
    const Alphabet *alphabet = &collection_of(surveyor)->alphabet;
    uint32_t kinds = collection_of(surveyor)->table_kinds;
    uint16_t source_indexes[MAX_CODE_VERTICES];
    uint16_t target_indexes[MAX_CODE_VERTICES];

    memset(source_indexes, 0, level->kept_count * sizeof *source_indexes);
    memset(target_indexes, 0, level->kept_count * sizeof *target_indexes);
    surveyor->source_count = surveyor->target_count = 0;
    if (surveyor->discovering || !kinds)
        list_place(surveyor->sources, &surveyor->source_count, source_indexes,
                   level->kept_count - 1);
    for (size_t i = 0; i < surveyor->probes.count; i++) {
        Probe *probe = &surveyor->probes.items[i];
        CodeEdge edge = level->extensions.items[probe->extension].edge;
        ArcType type = alphabet->types[edge.type];

        if (is_forward(edge)) {
            probe->reach = list_place(surveyor->sources, &surveyor->source_count, source_indexes,
                                      surveyor->places[edge.from]) *
                               kinds +
                           type.kind;
            probe->label = type.label;
        }
    }
    for (size_t i = 0; i < surveyor->probes.count; i++) {
        Probe *probe = &surveyor->probes.items[i];
        CodeEdge edge = level->extensions.items[probe->extension].edge;

        if (!is_forward(edge)) {
            uint32_t row =
                surveyor->source_count + list_place(surveyor->targets, &surveyor->target_count,
                                                    target_indexes, surveyor->places[edge.to]);

            probe->reach = row * kinds + alphabet->types[edge.type].kind;
            probe->label = alphabet->vertex_labels.view.count + (edge.rank > 0);
        }
    }
    VECTOR_RESERVE(
        surveyor->searcher->work, surveyor->reach,
        (size_t)(surveyor->source_count + surveyor->target_count) * kinds * MAX_MASK_WORDS + 4);
}

ALWAYS_INLINE void survey_by_table(Surveyor *surveyor, const CodedGraph *graph,
                                   const OccurrenceList *list, uint32_t place, uint32_t words,
                                   uint32_t quads)
{
    const Level *level = surveyor->level;
    Layout layout = layout_of(level, words);
    const Quad *table = (const Quad *)graph->table;
    const uint32_t source_count = surveyor->source_count;
    const uint32_t target_count = surveyor->target_count;
    const uint32_t newest = level->kept_count - 1;
    const size_t plane = (size_t)(source_count + target_count) * quads; /* the reach for one word */
    Quad *reach = (Quad *)(surveyor->reach.items +
                           (uintptr_t)surveyor->reach.items % sizeof(Quad) / sizeof(uint64_t));
    const uint64_t *record = level->records.items + list->start;

    for (size_t i = 0; i < plane * words; i++) {
        reach[i] = (Quad){0};
        __asm__(""); /* a call of memset would cost more than the loop */
    }
    for (uint32_t left = list->count; left; left--, record += layout.stride) {
        for (uint32_t s = 0; s < source_count; s++) {
            const Quad *row =
                table + record_image(layout, record, surveyor->sources[s]) * words * quads;

            for (uint32_t w = 0; w < words; w++)
                for (uint32_t q = 0; q < quads; q++)
                    reach[w * plane + s * quads + q] |= row[w * quads + q] & ~record[w];
        }
        const Quad *row = table + record_image(layout, record, newest) * words * quads;
        for (uint32_t t = 0; t < target_count; t++) {
            uint32_t to = record_image(layout, record, surveyor->targets[t]);

            for (uint32_t q = 0; q < quads; q++)
                reach[(source_count + t) * quads + q] |=
                    row[(words == 1 ? 0 : to / 64 * quads) + q] & bit_of(to);
        }
    }

    const uint8_t *slots = graph->label_slots;
    const uint64_t *masks = graph->label_masks;
    uint64_t *sets = level->sets.items + place / 64;
    for (const Probe *probe = surveyor->probes.items, *end = probe + surveyor->probes.count;
         probe < end; probe++) {
        uint64_t found = 0;

        for (uint32_t w = 0; w < words; w++)
            found |= ((const uint64_t *)(reach + w * plane))[probe->reach] &
                     masks[slots[probe->label] * words + w];
        sets[probe->set] |= (uint64_t)(found != 0) << place % 64;
    }
}

static size_t slot_of(const Surveyor *surveyor, uint32_t place, bool backward, uint32_t type)
{
    return (2 * (size_t)place + backward) * collection_of(surveyor)->alphabet.type_count + type;
}

static void fill_slot(Surveyor *surveyor, size_t slot, uint32_t value)
{
    VECTOR_PUSH(surveyor->searcher->work, surveyor->filled, (uint32_t)slot);
    surveyor->slots.items[slot] = value;
}

static void prepare_slots(Surveyor *surveyor)
{
    const Level *level = surveyor->level;
    size_t size = slot_of(surveyor, level->kept_count, false, 0);

    if (size > UINT32_MAX)
        work_fail(surveyor->searcher->work, FAIL_LIMIT, "too many kinds of edges are frequent");
    if (size > surveyor->slots.count) {
        VECTOR_RESERVE(surveyor->searcher->work, surveyor->slots, size);
        memset(surveyor->slots.items + surveyor->slots.count, 0,
               (size - surveyor->slots.count) * sizeof(uint32_t));
        surveyor->slots.count = size;
    }
    for (uint32_t i = 0; i < level->extensions.count; i++) {
        CodeEdge edge = level->extensions.items[i].edge;

        fill_slot(surveyor,
                  slot_of(surveyor, surveyor->places[is_forward(edge) ? edge.from : edge.to],
                          !is_forward(edge), edge.type),
                  i + 1);
    }
    surveyor->slots_ready = true;
}

/* Decides on a forward arc at the newest vertex, and returns what its slot then holds. */
static uint32_t discover(Surveyor *surveyor, const FrequentArc *arc, size_t slot)
{
    Level *level = surveyor->level;
    CodeEdge edge;

    if (arc && extension_at_newest(surveyor->searcher, arc, surveyor->needs, &edge)) {
        VECTOR_PUSH(surveyor->searcher->work, level->extensions, (Extension){.edge = edge});
        add_probe(surveyor, (uint32_t)level->extensions.count - 1);
        fill_slot(surveyor, slot, (uint32_t)level->extensions.count);
    } else {
        fill_slot(surveyor, slot, REJECTED);
    }
    return surveyor->slots.items[slot];
}

static uint32_t newest_label(const Surveyor *surveyor)
{
    const Code *code = &surveyor->searcher->code;

    return code->vertices[code->vertex_count - 1].label;
}

void survey_add_undiscovered(Surveyor *surveyor)
{
    const Alphabet *alphabet = &collection_of(surveyor)->alphabet;
    uint32_t label = newest_label(surveyor);

    if (!surveyor->slots_ready)
        prepare_slots(surveyor);
    for (uint32_t a = alphabet->arc_start[label]; a < alphabet->arc_start[label + 1]; a++) {
        size_t slot =
            slot_of(surveyor, surveyor->level->kept_count - 1, false, alphabet->arcs[a].type);

        if (!alphabet->arcs[a].loop && !surveyor->slots.items[slot])
            discover(surveyor, &alphabet->arcs[a], slot);
        work_poll(surveyor->searcher->work, 4);
    }
    surveyor->discovering = false;
}

/* What the slot of an arc from the newest vertex back into the occurrence holds, or 0. */
ALWAYS_INLINE uint32_t backward_slot(const Surveyor *surveyor, Layout layout,
                                     const uint64_t *record, CodedArc arc)
{
    for (uint32_t t = 0; t < surveyor->target_count; t++) {
        if (record_image(layout, record, surveyor->targets[t]) != arc.to)
            continue;
        uint32_t value =
            surveyor->slots.items[slot_of(surveyor, surveyor->targets[t], true, arc.type)];

        return value && surveyor->level->extensions.items[value - 1].edge.rank == arc.rank ? value
                                                                                           : 0;
    }
    return 0;
}

ALWAYS_INLINE void survey_by_arcs(Surveyor *surveyor, const CodedGraph *graph,
                                  const OccurrenceList *list, uint32_t place, uint32_t words)
{
    Level *level = surveyor->level;
    const Alphabet *alphabet = &collection_of(surveyor)->alphabet;
    Layout layout = layout_of(level, words);
    uint32_t newest = level->kept_count - 1;
    const uint64_t *record = level->records.items + list->start;

    if (!surveyor->slots_ready)
        prepare_slots(surveyor);
    for (uint32_t left = list->count; left; left--, record += layout.stride) {
        /* The newest vertex is looked at for backward edges even if it is no source. */
        for (uint32_t s = 0; s < surveyor->source_count + (collection_of(surveyor)->table_kinds &&
                                                           surveyor->target_count);
             s++) {
            uint32_t source = s < surveyor->source_count ? surveyor->sources[s] : newest;
            uint32_t vertex = record_image(layout, record, source);
            size_t row = slot_of(surveyor, source, false, 0);
            uint32_t end = graph->arc_start[vertex + 1];

            work_poll(surveyor->searcher->work, 1 + end - graph->arc_start[vertex]);
            for (uint32_t a = graph->arc_start[vertex]; a < end; a++) {
                CodedArc arc = graph->arcs[a];
                uint32_t value = surveyor->slots.items[row + arc.type];

                if (record_uses(layout, record, arc.to))
                    value = source == newest ? backward_slot(surveyor, layout, record, arc) : 0;
                else if (!value && source == newest && surveyor->discovering)
                    value = discover(surveyor,
                                     alphabet_find(alphabet, newest_label(surveyor),
                                                   alphabet->types[arc.type], false),
                                     row + arc.type);
                if (value && value != REJECTED && record_clears_path(layout, record, graph, a))
                    bits_add(extension_set(level, &level->extensions.items[value - 1]), place);
            }
        }
    }
}

ALWAYS_INLINE int survey_list(Surveyor *surveyor, const CodedGraph *graph,
                              const OccurrenceList *list, uint32_t place)
{
    uint32_t quads = collection_of(surveyor)->table_kinds / 4;

    if (graph->table && graph->words == 1 && quads == 1)
        survey_by_table(surveyor, graph, list, place, 1, 1);
    else if (graph->table && graph->words == 2 && quads == 1)
        survey_by_table(surveyor, graph, list, place, 2, 1);
    else if (graph->table && graph->words)
        survey_by_table(surveyor, graph, list, place, graph->words, quads);
    else if (graph->words == 1)
        survey_by_arcs(surveyor, graph, list, place, 1);
    else
        survey_by_arcs(surveyor, graph, list, place, graph->words);
    return 0;
}

DEFINE_KERNELS(int, survey_list,
               (Surveyor * surveyor, const CodedGraph *graph, const OccurrenceList *list,
                uint32_t place),
               (surveyor, graph, list, place));

SurveyList survey_kernel(void)
{
    return survey_list_kernels[kernel_in_use()];
}

void survey_end(Surveyor *surveyor)
{
    for (size_t i = 0; i < surveyor->filled.count; i++)
        surveyor->slots.items[surveyor->filled.items[i]] = 0;
    surveyor->filled.count = 0;
}
