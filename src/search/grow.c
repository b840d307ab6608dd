/*
 * One pass over a pattern's graphs derives its occurrences and counts its extensions, while each
 * graph is in the cache. An extension is dropped as soon as it has missed too many graphs, and the
 * pass ends when none is left. Most patterns are barely frequent, so that is often early.
 */
#include "search/grow.h"

#include "base/sort.h"
#include "search/derive.h"
#include "search/extensions.h"
#include "search/survey.h"

struct Grower {
    Searcher *searcher;
    Level *level;
    const Level *parent;
    Needs needs;
    Deriver deriver;
    Surveyor surveyor;
    DeriveList derive;
    SurveyList survey;
    Indexes parent_places; /* of each of the level's graphs */
    Words unsure;          /* the graphs whose lists are not whole */
    uint32_t unsure_count;
    uint32_t judged; /* the extensions before this one have had their misses counted */
    Indexes pending;

    /* The graphs that an extension which has not been seen yet can still be in. */
    uint32_t unseen_positives;
    uint32_t unseen_negatives;
};

Grower *grower_create(Searcher *searcher)
{
    Grower *grower = NEW_ZERO(searcher->work, Grower, 1);

    grower->searcher = grower->deriver.searcher = grower->surveyor.searcher = searcher;
    grower->derive = derive_kernel();
    grower->survey = survey_kernel();
    return grower;
}

Minimality extension_minimality(Searcher *searcher, const Extension *extension)
{
    if (extension->minimality != CODE_UNTESTED)
        return extension->minimality;
    code_push(&searcher->code, &searcher->search->collection->alphabet, extension->edge);
    Minimality minimality = code_minimality(searcher->work, &searcher->code);
    code_pop(&searcher->code);
    searcher->counters.encodings++;
    searcher->counters.canonicity_tests++;
    return minimality;
}

/* With few labels, trying all forward edges is cheaper than discovering them. */
static void add_at_newest(Grower *grower, bool loops_only)
{
    Searcher *searcher = grower->searcher;
    const Alphabet *alphabet = &searcher->search->collection->alphabet;
    uint32_t label = searcher->code.vertices[searcher->code.vertex_count - 1].label;
    CodeEdge edge;

    if (loops_only && !alphabet->has_loops)
        return;
    for (uint32_t a = alphabet->arc_start[label]; a < alphabet->arc_start[label + 1]; a++)
        if ((alphabet->arcs[a].loop || !loops_only) &&
            extension_at_newest(searcher, &alphabet->arcs[a], grower->needs, &edge))
            VECTOR_PUSH(searcher->work, grower->level->extensions, (Extension){.edge = edge});
    work_poll(searcher->work, alphabet->arc_start[label + 1] - alphabet->arc_start[label]);
}

static void choose_kept_vertices(const Searcher *searcher, Level *level)
{
    uint32_t count = searcher->code.vertex_count;
    uint64_t kept[(MAX_CODE_VERTICES + 63) / 64] = {0};

    bits_add(kept, count - 1);
    for (uint32_t v = 0; searcher->search->miner.reads_occurrences && v < count; v++)
        bits_add(kept, v);
    for (size_t i = 0; i < level->extensions.count; i++)
        bits_add(kept,
                 LEAST(level->extensions.items[i].edge.from, level->extensions.items[i].edge.to));
    level->kept_count = 0;
    EACH_BIT (v, kept, bits_words(count))
        level->kept[level->kept_count++] = (uint16_t)v;
}

/* Counts the misses in a stretch of graphs of one class and one word, and drops the hopeless. */
ALWAYS_INLINE int judge(Grower *grower, uint32_t start, uint32_t end)
{
    Level *level = grower->level;
    Surveyor *surveyor = &grower->surveyor;
    uint64_t sure =
        ~(uint64_t)0 >> (64 - (end - start)) << start % 64 & ~grower->unsure.items[start / 64];
    bool positive = start < level->positives;
    size_t kept = 0;

    for (; grower->judged < level->extensions.count; grower->judged++) {
        level->extensions.items[grower->judged].positives = grower->unseen_positives;
        level->extensions.items[grower->judged].negatives = grower->unseen_negatives;
    }
    for (size_t i = 0; i < surveyor->probes.count; i++) {
        Probe probe = surveyor->probes.items[i];
        Extension *extension = &level->extensions.items[probe.extension];

        *(positive ? &extension->positives : &extension->negatives) -=
            __builtin_popcountll(sure & ~level->sets.items[probe.set + start / 64]);
        surveyor->probes.items[kept] = probe;
        kept += meets_needs(grower->needs, extension->positives, extension->negatives);
    }
    *(positive ? &grower->unseen_positives : &grower->unseen_negatives) -=
        __builtin_popcountll(sure);
    surveyor->discovering &=
        meets_needs(grower->needs, grower->unseen_positives, grower->unseen_negatives);
    if (kept < surveyor->probes.count) {
        surveyor->probes.count = kept;
        survey_replan(surveyor);
    }
    return 0;
}

DEFINE_KERNELS(int, judge, (Grower * grower, uint32_t start, uint32_t end), (grower, start, end));

/* Judging is of no use before an extension can have missed too many graphs. */
static uint32_t stretch_end(const Grower *grower, uint32_t start)
{
    const Level *level = grower->level;
    uint32_t slack =
        level_support(level) - LEAST(least_support(grower->needs), level_support(level));
    uint32_t end = GREATEST(slack + 1, start + 4 + slack / 4);

    if (start < level->positives)
        end = LEAST(start + 8, level->positives);
    return LEAST(end, LEAST(level_support(level), start / 64 * 64 + 64));
}

ALWAYS_INLINE void prefetch_lines(const void *start, int count)
{
    for (int line = 0; line < count; line++)
        __builtin_prefetch((const char *)start + 64 * line);
}

/* A pattern's graphs are spread over more memory than the nearer caches hold. */
ALWAYS_INLINE void prefetch_graphs(const Grower *grower, uint32_t place)
{
    enum { AHEAD = 4, MANY = 128 };
    const Level *level = grower->level;

    if (level_support(level) < MANY || place + 2 * AHEAD >= level_support(level))
        return;
    const CodedGraph *graph = level_graph(grower->searcher, level, place + AHEAD);

    prefetch_lines(level_graph(grower->searcher, level, place + 2 * AHEAD), 3);
    if (graph->guards)
        prefetch_lines(graph->guards, 4);
    if (graph->table) {
        /* The commonest kinds come last. */
        uint32_t kinds = grower->searcher->search->collection->alphabet.kind_count;

        prefetch_lines(graph->label_slots, 1);
        prefetch_lines(graph->label_masks, 1);
        prefetch_lines(table_row(graph, kinds - LEAST(kinds, 2), graph->words), 9);
    } else if (graph->type_start) {
        prefetch_lines(graph->type_start, 4);
        prefetch_lines(graph->path_ends, 8);
        prefetch_lines(graph->path_masks, 24);
    } else {
        prefetch_lines(graph->arc_start, 2);
        prefetch_lines(graph->arcs, 8);
    }
}

static void pass_over_graphs(Grower *grower)
{
    Searcher *searcher = grower->searcher;
    Level *level = grower->level;
    const Level *parent = grower->parent;
    Surveyor *surveyor = &grower->surveyor;
    bool everywhere = searcher->search->miner.reads_occurrences;

    for (uint32_t start = 0, end; start < level_support(level); start = end) {
        bool counting = surveyor->probes.count || surveyor->discovering;

        if (!counting && !everywhere)
            return;
        end = stretch_end(grower, start);
        for (uint32_t place = start; place < end; place++) {
            const CodedGraph *graph = level_graph(searcher, level, place);
            OccurrenceList *list = &level->lists.items[level->lists.count++];

            prefetch_graphs(grower, place);
            *list = grower->derive(&grower->deriver, graph,
                                   parent ? &parent->lists.items[grower->parent_places.items[place]]
                                          : NULL);
            searcher->counters.occurrences += list->count;
            if (!list->whole) {
                bits_add(grower->unsure.items, place);
                grower->unsure_count++;
            }
        }
        for (uint32_t place = start; counting && place < end; place++)
            grower->survey(surveyor, level_graph(searcher, level, place),
                           &level->lists.items[place], place);
        judge_kernels[kernel_in_use()](grower, start, end);
    }
}

static void count_miss(const Level *level, Extension *extension, uint32_t place)
{
    *(place < level->positives ? &extension->positives : &extension->negatives) -= 1;
}

/* Searches the graphs in which no witness allowed the extension, as long as it can be frequent. */
static void settle_extension(Grower *grower, Extension *extension)
{
    Searcher *searcher = grower->searcher;
    Level *level = grower->level;
    uint64_t *set = extension_set(level, extension);
    Indexes *pending = &grower->pending;

    pending->count = 0;
    EACH_BIT (place, grower->unsure.items, bits_words(level_support(level))) {
        if (bits_has(set, place))
            continue;
        if (extension->implied &&
            !bits_has(extension->implied, grower->parent_places.items[place])) {
            count_miss(level, extension, place);
            continue;
        }
        bits_add(set, place);
        VECTOR_PUSH(searcher->work, *pending, (uint32_t)place);
    }
    work_poll(searcher->work, grower->unsure_count);
    if (!pending->count || !meets_needs(grower->needs, extension->positives, extension->negatives))
        return;
    extension->minimality = extension_minimality(searcher, extension);
    if (extension->minimality == CODE_NOT_LEAST)
        return;
    code_push(&searcher->code, &searcher->search->collection->alphabet, extension->edge);
    rematch_prepare(searcher->rematcher, &searcher->code);
    code_pop(&searcher->code);
    for (size_t i = 0; i < pending->count &&
                       meets_needs(grower->needs, extension->positives, extension->negatives);
         i++) {
        searcher->counters.searches++;
        if (!rematch_exists(searcher->rematcher, level_graph(searcher, level, pending->items[i]))) {
            bits_remove(set, pending->items[i]);
            count_miss(level, extension, pending->items[i]);
        }
    }
}

static void settle_unsure_graphs(Grower *grower)
{
    Level *level = grower->level;
    Surveyor *surveyor = &grower->surveyor;

    if (surveyor->discovering) {
        survey_add_undiscovered(surveyor);
        for (size_t i = grower->judged; i < level->extensions.count; i++) {
            level->extensions.items[i].positives = grower->unseen_positives;
            level->extensions.items[i].negatives = grower->unseen_negatives;
        }
    }
    for (size_t i = 0; i < surveyor->probes.count; i++)
        settle_extension(grower, &level->extensions.items[surveyor->probes.items[i].extension]);
}

static int compare_extensions(const void *a, const void *b, void *context)
{
    (void)context;
    return COMPARE(edge_order(((const Extension *)a)->edge),
                   edge_order(((const Extension *)b)->edge));
}

static void keep_frequent_extensions(Grower *grower)
{
    Level *level = grower->level;
    size_t kept = 0;

    for (size_t i = 0; i < grower->surveyor.probes.count; i++) {
        Extension extension = level->extensions.items[grower->surveyor.probes.items[i].extension];

        if (meets_needs(grower->needs, extension.positives, extension.negatives))
            level->extensions.items[kept++] = extension;
    }
    level->extensions.count = kept;
    sort_items(grower->searcher->work, level->extensions.items, kept, sizeof(Extension),
               compare_extensions, NULL);
}

/* Does all that follows once the level has its graphs. */
static void grow(Grower *grower, const Level *parent, const Extension *taken, Level *level)
{
    Searcher *searcher = grower->searcher;
    const Search *search = searcher->search;
    bool may_grow = !search->max_edges || searcher->code.edge_count < search->max_edges;
    bool has_new_vertex = !taken || is_forward(taken->edge);
    bool discovering = may_grow && has_new_vertex && !search->collection->has_few_labels;
    uint32_t words = bits_words(level_support(level));

    level->positives = 0;
    while (level->positives < level_support(level) &&
           level->graphs.items[level->positives] < search->collection->positive_count)
        level->positives++;
    level->lists.count = level->records.count = level->extensions.count = level->sets.count = 0;
    grower->level = level;
    grower->parent = parent;
    grower->needs = growth_needs(search);
    if (may_grow && parent)
        extensions_inherit(searcher, parent, taken, level, grower->needs);
    if (may_grow && has_new_vertex)
        add_at_newest(grower, discovering);
    if (!level->extensions.count && !discovering && !search->miner.reads_occurrences)
        return;

    choose_kept_vertices(searcher, level);
    VECTOR_RESERVE(searcher->work, level->lists, level_support(level));
    VECTOR_RESERVE(searcher->work, grower->unsure, words);
    memset(grower->unsure.items, 0, words * sizeof(uint64_t));
    grower->unsure_count = 0;
    grower->judged = (uint32_t)level->extensions.count;
    grower->unseen_positives = level->positives;
    grower->unseen_negatives = level_support(level) - level->positives;
    derive_begin(&grower->deriver, parent, level);
    survey_begin(&grower->surveyor, level, grower->needs, discovering);
    pass_over_graphs(grower);
    if (grower->unsure_count)
        settle_unsure_graphs(grower);
    survey_end(&grower->surveyor);
    keep_frequent_extensions(grower);
}

void grow_child(Grower *grower, const Level *parent, const Extension *taken, Level *level)
{
    Work *work = grower->searcher->work;
    uint32_t *graphs = VECTOR_RESERVE(work, level->graphs, extension_support(taken));
    uint32_t *places = VECTOR_RESERVE(work, grower->parent_places, extension_support(taken));
    size_t count = 0;

    EACH_BIT (place, extension_set(parent, taken), bits_words(level_support(parent))) {
        graphs[count] = parent->graphs.items[place];
        places[count++] = (uint32_t)place;
    }
    level->graphs.count = count;
    work_poll(work, 32 + count);
    grow(grower, parent, taken, level);
}

void grow_root(Grower *grower, Level *level)
{
    const Collection *collection = grower->searcher->search->collection;
    const size_t *start = collection->holder_start + grower->searcher->code.vertices[0].label;

    VECTOR_RESERVE(grower->searcher->work, level->graphs, start[1] - start[0]);
    level->graphs.count = start[1] - start[0];
    memcpy(level->graphs.items, collection->holders + start[0],
           level->graphs.count * sizeof(uint32_t));
    grow(grower, NULL, NULL, level);
}
