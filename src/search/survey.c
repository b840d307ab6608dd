/*
 * In a graph with tables, the unused neighbours of all occurrences are united, and then each
 * extension takes one test: there is no branch on the data. Any other graph has its arcs looked up
 * one by one.
 */
#include "search/survey.h"

#include "search/extensions.h"

#define REJECTED UINT32_MAX
#define NEARBY_OUTLOOKS 6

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

static uint32_t find_outlook(Surveyor *surveyor, Outlook outlook)
{
    /* Probes that share an outlook are mostly near each other, and a repeat only costs time. */
    for (size_t i = surveyor->outlooks.count;
         i > 0 && i + NEARBY_OUTLOOKS > surveyor->outlooks.count; i--) {
        Outlook known = surveyor->outlooks.items[i - 1];

        if (known.place == outlook.place && known.kind == outlook.kind &&
            known.backward == outlook.backward)
            return (uint32_t)i - 1;
    }
    VECTOR_PUSH(surveyor->searcher->work, surveyor->outlooks, outlook);
    return (uint32_t)surveyor->outlooks.count - 1;
}

void survey_replan(Surveyor *surveyor)
{
    const Alphabet *alphabet = &collection_of(surveyor)->alphabet;

    surveyor->places_ready = false;
    surveyor->outlooks.count = 0;
    if (!collection_of(surveyor)->has_few_labels || collection_of(surveyor)->dataset->max_inner)
        return;
    for (Probe *probe = surveyor->probes.items, *end = probe + surveyor->probes.count; probe < end;
         probe++) {
        CodeEdge edge = surveyor->level->extensions.items[probe->extension].edge;
        ArcType type = alphabet->types[edge.type];

        probe->outlook =
            find_outlook(surveyor, (Outlook){surveyor->places[LEAST(edge.from, edge.to)], type.kind,
                                             !is_forward(edge)});
        probe->label =
            is_forward(edge) ? type.label : alphabet->vertex_labels.view.count + (edge.rank > 0);
    }
    VECTOR_RESERVE(surveyor->searcher->work, surveyor->reach,
                   surveyor->outlooks.count * MAX_MASK_WORDS);
}

ALWAYS_INLINE void survey_by_table(Surveyor *surveyor, const CodedGraph *graph,
                                   const OccurrenceList *list, uint32_t place, uint32_t words)
{
    const Level *level = surveyor->level;
    const Layout layout = layout_of(level, words);
    const uint32_t newest = level->kept_count - 1;
    const uint64_t *first = level->records.items + list->start;
    const uint64_t *last = first + (size_t)(list->count - 1) * layout.stride;
    uint64_t *reach = surveyor->reach.items;

    for (const Outlook *outlook = surveyor->outlooks.items,
                       *end = outlook + surveyor->outlooks.count;
         outlook < end; outlook++) {
        const uint64_t *row = table_row(graph, outlook->kind, words);
        uint64_t reached[MAX_MASK_WORDS] = {0};

        if (outlook->backward) {
            for (const uint64_t *record = first; record <= last; record += layout.stride) {
                uint32_t to = record_image(layout, record, outlook->place);

                reached[0] |=
                    row[record_image(layout, record, newest) * words + (words == 1 ? 0 : to / 64)] &
                    bit_of(to);
            }
        } else {
            for (const uint64_t *record = first; record <= last; record += layout.stride)
                for (uint32_t w = 0; w < words; w++)
                    reached[w] |=
                        row[record_image(layout, record, outlook->place) * words + w] & ~record[w];
        }
        for (uint32_t w = 0; w < words; w++)
            *reach++ = reached[w];
    }

    const uint8_t *slots = graph->label_slots;
    const uint64_t *masks = graph->label_masks;
    uint64_t *sets = level->sets.items + place / 64;
    reach = surveyor->reach.items;
    for (const Probe *probe = surveyor->probes.items, *end = probe + surveyor->probes.count;
         probe < end; probe++)
        sets[probe->set] |= (uint64_t)masks_meet(reach + probe->outlook * words,
                                                 masks + slots[probe->label] * words, words)
                            << place % 64;
}

/*
 * Paths are many, and extensions few. So each of those looks for its first path, and stops there.
 */
ALWAYS_INLINE bool has_path(const Surveyor *surveyor, const CodedGraph *graph,
                            const OccurrenceList *list, CodeEdge edge, uint32_t words)
{
    Layout layout = layout_of(surveyor->level, words);
    const uint64_t *record = surveyor->level->records.items + list->start;
    uint32_t from = surveyor->places[edge.from];

    for (uint32_t left = list->count; left; left--, record += layout.stride) {
        ArcRange range = arcs_of_type(graph, record_image(layout, record, from), edge.type);
        bool found = false;

        if (is_forward(edge)) {
            for (size_t a = range.start; a < range.end; a++)
                found |= !masks_meet(graph->path_masks + a * words, record, words);
        } else {
            uint32_t to = record_image(layout, record, surveyor->places[edge.to]);

            for (uint32_t a = range.start; a < range.end; a++)
                found |= (graph->path_ends[a].to == to) & path_avoids(graph, a, record, words);
        }
        if (found)
            return true;
        work_poll(surveyor->searcher->work, 1 + range.end - range.start);
    }
    return false;
}

ALWAYS_INLINE void survey_by_probes(Surveyor *surveyor, const CodedGraph *graph,
                                    const OccurrenceList *list, uint32_t place, uint32_t words)
{
    for (const Probe *probe = surveyor->probes.items, *end = probe + surveyor->probes.count;
         probe < end; probe++)
        if (has_path(surveyor, graph, list,
                     surveyor->level->extensions.items[probe->extension].edge, words))
            bits_add(surveyor->level->sets.items + probe->set, place);
}

static void prepare_places(Surveyor *surveyor)
{
    const Level *level = surveyor->level;
    uint64_t wanted[2][(MAX_CODE_VERTICES + 63) / 64] = {0};

    bits_add(wanted[true], level->kept_count - 1);
    memset(surveyor->wanted_types, 0, level->kept_count * sizeof(uint64_t));
    surveyor->wanted_types[level->kept_count - 1] = UINT64_MAX;
    for (size_t i = 0; i < surveyor->probes.count; i++) {
        CodeEdge edge = level->extensions.items[surveyor->probes.items[i].extension].edge;

        bits_add(wanted[is_forward(edge)], surveyor->places[LEAST(edge.from, edge.to)]);
        surveyor->wanted_types[surveyor->places[edge.from]] |= bit_of(edge.type);
    }
    surveyor->source_count = surveyor->target_count = 0;
    EACH_BIT (place, wanted[true], bits_words(level->kept_count))
        surveyor->sources[surveyor->source_count++] = (uint16_t)place;
    EACH_BIT (place, wanted[false], bits_words(level->kept_count))
        surveyor->targets[surveyor->target_count++] = (uint16_t)place;
    surveyor->places_ready = true;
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
    if (!surveyor->places_ready)
        prepare_places(surveyor);
    for (uint32_t left = list->count; left; left--, record += layout.stride) {
        for (uint32_t s = 0; s < surveyor->source_count; s++) {
            uint32_t source = surveyor->sources[s];
            uint32_t vertex = record_image(layout, record, source);

            if (graph->type_bits && !(graph->type_bits[vertex] & surveyor->wanted_types[source]))
                continue;
            size_t row = slot_of(surveyor, source, false, 0);
            uint32_t end = graph->arc_start[vertex + 1];

            work_poll(surveyor->searcher->work, 1 + end - graph->arc_start[vertex]);
            for (uint32_t a = graph->arc_start[vertex]; a < end; a++) {
                CodedArc arc = graph->arcs[a];
                uint32_t value = surveyor->slots.items[row + arc.type];

                if (!value && source != newest)
                    continue;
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
    if (graph->table && graph->words == 1)
        survey_by_table(surveyor, graph, list, place, 1);
    else if (graph->table && graph->words == 2)
        survey_by_table(surveyor, graph, list, place, 2);
    else if (graph->table && graph->words)
        survey_by_table(surveyor, graph, list, place, graph->words);
    else if (graph->path_masks && graph->words == 1 && !surveyor->discovering)
        survey_by_probes(surveyor, graph, list, place, 1);
    else if (graph->path_masks && graph->words && !surveyor->discovering)
        survey_by_probes(surveyor, graph, list, place, graph->words);
    else if (graph->words == 1)
        survey_by_arcs(surveyor, graph, list, place, 1);
    else if (graph->words)
        survey_by_arcs(surveyor, graph, list, place, graph->words);
    else
        survey_by_arcs(surveyor, graph, list, place, 0);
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
