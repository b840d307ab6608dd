/*
 * The frequent miners are one search with three ways to read its patterns:
 *
 * - As they are: plain patterns, and topological minors, whose vertices the search sees under each
 *   of their labels. Minors have too many occurrences to list for a specializer.
 * - As topologies to be specialized: Taxogram, GM-FSM's decomposition and jCan.
 * - As patterns with taxonomy paths in them: GM-FSM's path substitution.
 */
#include "mine/mine.h"

#include "mine/collector.h"
#include "mine/outdone.h"
#include "mine/sealed.h"
#include "mine/specialize.h"
#include "mine/substitution.h"

typedef struct Mining {
    const MineRequest *request;
    uint32_t min_count;
    Method method;
    const Hierarchies *hierarchies;
    const Variants *variants;
    Collector *collector;
    Search search;
    bool seals;
} Mining;

typedef struct MiningThread {
    Outbox *outbox;
    Labelled pattern;
    Specializer specializer;
} MiningThread;

static const Mining *mining_of(const Searcher *searcher)
{
    return searcher->search->miner.shared;
}

static bool is_wanted(const Searcher *searcher, uint32_t edge_count)
{
    return searcher->owned && edge_count >= mining_of(searcher)->request->min_edges;
}

static bool is_outdone(Searcher *searcher, const Level *level)
{
    const Mining *mining = mining_of(searcher);
    const MineRequest *request = mining->request;
    uint32_t needed = request->keep == KEEP_MAXIMAL ? mining->min_count : level_support(level);

    if (request->keep >= KEEP_CLOSED && searcher->code.edge_count != request->max_edges &&
        has_larger_pattern(searcher, level, needed))
        return true;
    return request->keep != KEEP_EVERY && !mining->hierarchies->flat &&
           has_more_specific_pattern(searcher, level, &mining->hierarchies->vertices, needed);
}

static bool has_no_closed_pattern(Searcher *searcher, const Level *level)
{
    return mining_of(searcher)->seals &&
           branch_is_sealed(searcher, level, mining_of(searcher)->hierarchies);
}

static bool visit_pattern(Searcher *searcher, Level *level)
{
    MiningThread *thread = searcher->state;

    if (has_no_closed_pattern(searcher, level))
        return false;
    if (is_wanted(searcher, searcher->code.edge_count) && !is_outdone(searcher, level)) {
        label_code(&thread->pattern, &searcher->code, &searcher->search->collection->alphabet);
        outbox_put(thread->outbox, &thread->pattern, level_support(level), level->graphs.items);
    }
    return true;
}

static void put_specialized(Specializer *specializer, const Specialized *pattern)
{
    MiningThread *thread = specializer->searcher->state;

    outbox_put(thread->outbox, &specializer->topology.pattern, pattern->support,
               specializer->wants_graphs ? specialized_graphs(specializer, pattern) : NULL);
}

static bool has_enough_members(const Searcher *searcher, const Level *level)
{
    const Variants *variants = mining_of(searcher)->variants;
    uint32_t members = 0;

    for (uint32_t place = 0; variants && place < level_support(level); place++)
        members += variants->items[level->graphs.items[place]].size;
    return !variants || members >= search_needs(searcher->search).count;
}

static bool visit_topology(Searcher *searcher, Level *level)
{
    MiningThread *thread = searcher->state;

    if (!has_enough_members(searcher, level) || has_no_closed_pattern(searcher, level))
        return false;
    return !is_wanted(searcher, searcher->code.edge_count) ||
           specialize(&thread->specializer, level);
}

static bool allows_substituted(const Searcher *searcher, CodeEdge edge)
{
    const Mining *mining = mining_of(searcher);

    return substitution_allows(mining->hierarchies, &searcher->search->collection->alphabet,
                               &searcher->code, edge, mining->request->max_edges);
}

static bool visit_substituted(Searcher *searcher, Level *level)
{
    MiningThread *thread = searcher->state;
    Decoded decoded = substitution_decode(mining_of(searcher)->hierarchies,
                                          &searcher->search->collection->alphabet, &searcher->code,
                                          &thread->pattern);

    if (decoded == DECODED_PATTERN && is_wanted(searcher, thread->pattern.edge_count))
        outbox_put(thread->outbox, &thread->pattern, level_support(level), level->graphs.items);
    return decoded != DECODED_NOTHING;
}

static void *begin_thread(Searcher *searcher)
{
    const Mining *mining = mining_of(searcher);
    MiningThread *thread = NEW_ZERO(searcher->work, MiningThread, 1);
    Specializer *specializer = &thread->specializer;

    thread->outbox = outbox_create(mining->collector, searcher);
    specializer->searcher = searcher;
    specializer->hierarchies = mining->hierarchies;
    specializer->variants = mining->variants;
    specializer->method = mining->method;
    specializer->keep = mining->request->keep;
    specializer->min_count = mining->min_count;
    specializer->wants_graphs = outbox_wants_graphs(thread->outbox);
    specializer->found = put_specialized;
    return thread;
}

static void end_thread(Searcher *searcher)
{
    outbox_flush(((MiningThread *)searcher->state)->outbox);
}

static void drain(Work *work, void *mining)
{
    collector_drain(work, ((Mining *)mining)->collector);
}

/* Encodes the dataset for patterns in `min_count` graphs, and chooses how to read them. */
static void prepare(Work *work, Mining *mining, const Dataset *dataset, uint32_t min_count)
{
    const MineRequest *request = mining->request;
    const Hierarchies *both =
        hierarchies_create(work, dataset, request->taxonomy, request->edge_taxonomy, min_count);
    Search *search = &mining->search;
    bool specializes = !both->flat && !dataset->contracted;

    mining->hierarchies = both;
    search->miner = (Miner){.shared = mining,
                            .begin = begin_thread,
                            .visit = visit_pattern,
                            .end = end_thread,
                            .chore = drain};
    search->max_edges = request->max_edges;
    if (specializes && request->method == METHOD_PATH_SUBSTITUTION) {
        search->collection = substitute_paths(work, dataset, both, min_count, search->threads);
        search->miner.visit = visit_substituted;
        search->miner.allows = allows_substituted;
        search->max_edges = 0;
        return;
    }
    if (specializes && request->method != METHOD_BOTTOM_UP && request->keep < KEEP_CLOSED)
        mining->variants = variants_find(work, dataset, both);
    if (mining->variants) {
        dataset = &mining->variants->dataset;
        mining->hierarchies = both = &mining->variants->hierarchies;
        search->fixed_count = min_count = variants_needed(mining->variants, min_count);
    }
    search->collection = collection_create(
        work, dataset,
        &(CollectionOptions){specializes ? both->vertices.families : both->vertices.nodes,
                             both->edges.families, min_count, search->threads, false});
    mining->seals = request->keep >= KEEP_CLOSED && sealing_applies(search);
    search->miner.reads_occurrences = specializes || request->keep >= KEEP_CLOSED;

    /* Joins count fewer candidates, which shows only where occurrences are cheap to read. */
    mining->method =
        request->method == METHOD_AUTO && mining->variants && request->keep == KEEP_EVERY
            ? METHOD_JCAN
            : request->method;
    search->miner.leaves_legacy = mining->method == METHOD_JCAN;
    search->miner.visit = specializes ? visit_topology : visit_pattern;
}

/*
 * Searches the patterns in at least `floor` graphs. Without a sink it returns the support of the
 * top_k-th, or 0 if there are fewer.
 */
static uint32_t mine_above(Work *outer, const Dataset *dataset, const MineRequest *request,
                           Control *control, uint32_t floor, const RowSink *sink)
{
    Work *work = work_begin_inner(outer);
    double start = clock_seconds();
    Mining mining = {.request = request,
                     .min_count = GREATEST(request->min_count, 1),
                     .search = {.needs.count = floor,
                                .part = request->part,
                                .parts = request->parts,
                                .threads = GREATEST(control->threads, 1),
                                .control = control}};

    prepare(work, &mining, dataset, request->keep == KEEP_MAXIMAL ? mining.min_count : floor);
    mining.collector = collector_create(work, &mining.search, request, mining.hierarchies,
                                        dataset->graphs.count, sink);
    control->prepare_seconds += clock_seconds() - start;
    search_run(work, &mining.search);

    uint32_t reached = collector_is_full(mining.collector) ? mining.search.needs.count : 0;
    work_end(work);
    return reached;
}

/*
 * The support of the top_k-th pattern. A search from a low threshold would sink into large, rare
 * patterns before it had seen k frequent ones, so the threshold comes down in rounds.
 */
static uint32_t find_top_support(Work *work, const Dataset *dataset, const MineRequest *request,
                                 Control *control)
{
    uint32_t min_count = GREATEST(request->min_count, 1);

    for (uint32_t floor = (uint32_t)dataset->graphs.count; floor > min_count;) {
        floor = GREATEST(floor / 2, min_count);

        uint32_t reached = mine_above(work, dataset, request, control, floor, NULL);
        if (reached)
            return reached;
    }
    return min_count;
}

void mine_patterns(Work *outer, const Dataset *dataset, const MineRequest *request,
                   Control *control, const RowSink *sink)
{
    Work *work = work_begin_inner(outer);
    double start = clock_seconds();

    if (request->paths) {
        Hierarchy ends = hierarchy_create(work, dataset, request->taxonomy, false,
                                          GREATEST(request->min_count, 1));

        dataset = contract_paths(work, contractor_create(work, request->paths), dataset,
                                 (ContractOptions){false, &ends.families, control->threads});
    }
    control->prepare_seconds += clock_seconds() - start;
    mine_above(work, dataset, request, control,
               request->top_k ? find_top_support(work, dataset, request, control)
                              : GREATEST(request->min_count, 1),
               sink);
    work_end(work);
}
