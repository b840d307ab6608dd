/*
 * Each thread fills one batch of rows while the caller's thread empties its other one, so the rows
 * in memory are bounded however many there are.
 */
#include "mine/collector.h"

#include "base/team.h"

#define BATCH_BYTES ((size_t)128 * 1024)

/* While it is filled, a row has only the length of its pattern, and no pointers. */
typedef struct Batch {
    VECTOR(PatternRow) rows;
    TextBuffer patterns;
    Indexes graphs;
} Batch;

struct Collector {
    Search *search;
    const MineRequest *request;
    const Hierarchies *hierarchies;
    const RowSink *sink;
    _Atomic(Batch *) *posted; /* by thread */

    pthread_mutex_t lock;
    uint64_t *counts; /* of patterns, by support */
    uint64_t count;   /* of those that meet the needs */
};

struct Outbox {
    Collector *collector;
    Work *work;
    uint32_t thread;
    Packer packer;
    Batch batches[2];
    Batch *filling;
};

Collector *collector_create(Work *work, Search *search, const MineRequest *request,
                            const Hierarchies *hierarchies, size_t graph_count, const RowSink *sink)
{
    Collector *collector = NEW(work, Collector, 1);

    *collector = (Collector){.search = search,
                             .request = request,
                             .hierarchies = hierarchies,
                             .sink = sink,
                             .lock = PTHREAD_MUTEX_INITIALIZER};
    collector->posted = work_alloc_zero(work, search->threads, sizeof *collector->posted);
    collector->counts = NEW_ZERO(work, uint64_t, sink ? 0 : graph_count + 1);
    return collector;
}

static void deliver(Work *work, Collector *collector, Batch *batch)
{
    const char *pattern = batch->patterns.items;
    const uint32_t *graphs = batch->graphs.items;

    for (PatternRow *row = batch->rows.items; row < batch->rows.items + batch->rows.count; row++) {
        row->pattern.bytes = pattern;
        row->graphs = graphs;
        pattern += row->pattern.length;
        graphs = graphs ? graphs + row->support : NULL;
    }
    collector->sink->take(work, batch->rows.items, batch->rows.count, collector->sink->context);
    collector->search->control->counters.patterns += batch->rows.count;
    batch->rows.count = batch->patterns.count = batch->graphs.count = 0;
}

void collector_drain(Work *work, Collector *collector)
{
    for (uint32_t thread = 1; thread < collector->search->threads; thread++) {
        Batch *batch = collector->posted[thread];

        if (batch) {
            deliver(work, collector, batch);
            collector->posted[thread] = NULL;
        }
    }
}

bool collector_is_full(const Collector *collector)
{
    return collector->count >= collector->request->top_k;
}

Outbox *outbox_create(Collector *collector, const Searcher *searcher)
{
    Outbox *outbox = NEW(searcher->work, Outbox, 1);

    *outbox = (Outbox){.collector = collector,
                       .work = searcher->work,
                       .thread = searcher->index,
                       .packer = packer_create(searcher->work, collector->hierarchies)};
    outbox->filling = &outbox->batches[0];
    return outbox;
}

bool outbox_wants_graphs(const Outbox *outbox)
{
    return outbox->collector->sink && outbox->collector->request->with_graphs;
}

static void count_pattern(Work *work, Collector *collector, uint32_t support)
{
    atomic_uint *floor = &collector->search->needs.count;

    work_lock(work, &collector->lock);
    if (support >= *floor) {
        collector->counts[support]++;
        collector->count++;
        while (collector->count - collector->counts[*floor] >= collector->request->top_k)
            collector->count -= collector->counts[(*floor)++];
    }
    work_unlock(work);
}

void outbox_put(Outbox *outbox, const Labelled *pattern, uint32_t support, const uint32_t *graphs)
{
    Work *work = outbox->work;
    Batch *batch = outbox->filling;
    size_t before = batch->patterns.count;

    work_poll(work, 64);
    if (!outbox->collector->sink) {
        count_pattern(work, outbox->collector, support);
        return;
    }
    pack_labelled(work, &outbox->packer, pattern, &batch->patterns);
    VECTOR_PUSH(work, batch->rows,
                (PatternRow){.pattern.length = batch->patterns.count - before, .support = support});
    if (outbox_wants_graphs(outbox)) {
        VECTOR_RESERVE(work, batch->graphs, batch->graphs.count + support);
        collection_data_places(outbox->collector->search->collection, graphs, support,
                               batch->graphs.items + batch->graphs.count);
        batch->graphs.count += support;
        work_poll(work, support);
    }
    if (batch->patterns.count + batch->graphs.count * sizeof(uint32_t) >= BATCH_BYTES)
        outbox_flush(outbox);
}

void outbox_flush(Outbox *outbox)
{
    Collector *collector = outbox->collector;

    if (!outbox->filling->rows.count)
        return;
    if (outbox->thread == 0) {
        deliver(outbox->work, collector, outbox->filling);
        return;
    }
    while (collector->posted[outbox->thread])
        team_pause(outbox->work);
    collector->posted[outbox->thread] = outbox->filling;
    outbox->filling = &outbox->batches[outbox->filling == &outbox->batches[0]];
}
