/*
 * Entries are found by their set of graphs, which is kept in CRoaring's compressed form: without
 * top_k there can be millions. They are sorted and cut to size whenever enough new ones have come.
 * No failure leaves the podium half changed, because a search that ran out of time still reads it.
 */
#include "mine/podium.h"

#include <roaring/roaring.h>

#include "base/hash.h"
#include "base/sort.h"

typedef struct Entry {
    Contender contender; /* its texts point into `bytes`, and it has no list of graphs */
    Text set;
    uint64_t hash;
    char bytes[];
} Entry;

struct Podium {
    Work *work;
    uint32_t places;
    _Atomic double bar_score;
    atomic_uint bar_edges;
    pthread_mutex_t lock;
    VECTOR(Entry *) entries;
    Indexes slots; /* an open hash table of entries, plus one */
};

Podium *podium_create(Work *work, uint32_t places, double min_score)
{
    Podium *podium = NEW(work, Podium, 1);

    *podium = (Podium){.work = work,
                       .places = places,
                       .bar_score = min_score,
                       .bar_edges = NONE,
                       .lock = PTHREAD_MUTEX_INITIALIZER};
    /* Allocated here, so that they belong to this work whichever thread grows them. */
    VECTOR_RESERVE(work, podium->entries, 1);
    VECTOR_RESERVE(work, podium->slots, 1);
    return podium;
}

/* The score is written last and read first, so a stale pair is only ever too lenient or moot. */
Bar podium_bar(const Podium *podium)
{
    double score = podium->bar_score;

    return (Bar){score, podium->bar_edges};
}

bool podium_is_full(const Podium *podium)
{
    return podium->bar_edges != NONE;
}

/* CRoaring has no allocator hooks, so the most that it can take is charged while a bitmap lives. */
static size_t bitmap_bytes(uint32_t count)
{
    return 16384 + 40 * (size_t)count;
}

static Entry *make_entry(Work *work, const Contender *contender)
{
    const PatternRow *row = &contender->row;
    size_t texts = contender->key.length + row->pattern.length;
    Entry *entry =
        work_resize(work, NULL, 1, sizeof *entry + texts + 32 + 12 * (size_t)row->support);

    work_charge(work, bitmap_bytes(row->support));
    roaring_bitmap_t *bitmap = roaring_bitmap_of_ptr(row->support, row->graphs);
    roaring_bitmap_run_optimize(bitmap);
    size_t set_length = roaring_bitmap_portable_serialize(bitmap, entry->bytes + texts);
    roaring_bitmap_free(bitmap);
    work_refund(work, bitmap_bytes(row->support));

    entry = work_resize(work, entry, 1, sizeof *entry + texts + set_length);
    entry->contender = *contender;
    entry->contender.key.bytes = memcpy(entry->bytes, contender->key.bytes, contender->key.length);
    entry->contender.row.pattern.bytes =
        memcpy(entry->bytes + contender->key.length, row->pattern.bytes, row->pattern.length);
    entry->contender.row.graphs = NULL;
    entry->set = (Text){entry->bytes + texts, set_length};
    entry->hash = hash_bytes(entry->set.bytes, set_length);
    return entry;
}

static int compare_entries(const void *left, const void *right, void *context)
{
    const Contender *a = &(*(Entry *const *)left)->contender;
    const Contender *b = &(*(Entry *const *)right)->contender;

    (void)context;
    if (a->score != b->score)
        return COMPARE(b->score, a->score);
    return a->edge_count != b->edge_count ? COMPARE(a->edge_count, b->edge_count)
                                          : text_compare(a->key, b->key);
}

static uint32_t *find_slot(const Podium *podium, const Entry *entry)
{
    for (size_t at = entry->hash;; at++) {
        uint32_t *slot = &podium->slots.items[at & (podium->slots.count - 1)];

        if (!*slot || text_equal(podium->entries.items[*slot - 1]->set, entry->set))
            return slot;
    }
}

static void rebuild_slots(Podium *podium)
{
    memset(podium->slots.items, 0, podium->slots.count * sizeof(uint32_t));
    for (uint32_t i = 0; i < podium->entries.count; i++)
        *find_slot(podium, podium->entries.items[i]) = i + 1;
}

void podium_settle(Work *work, Podium *podium)
{
    WorkMark mark = work_mark(work);
    size_t count = podium->entries.count;
    Entry **sorted = work_copy(work, podium->entries.items, count, sizeof *sorted);

    sort_items(work, sorted, count, sizeof *sorted, compare_entries, NULL);
    while (podium->places && count > podium->places)
        work_free(work, sorted[--count]);
    memcpy(podium->entries.items, sorted, count * sizeof *sorted);
    podium->entries.count = count;
    work_release(work, mark);
    rebuild_slots(podium);
    if (count && count == podium->places) {
        podium->bar_edges = podium->entries.items[count - 1]->contender.edge_count;
        podium->bar_score = podium->entries.items[count - 1]->contender.score;
    }
}

/* Returns the entry that has no place, if any. */
static Entry *place_entry(Work *work, Podium *podium, Entry *entry)
{
    VECTOR_RESERVE(work, podium->entries, podium->entries.count + 1);
    if (2 * podium->entries.count >= podium->slots.count) {
        VECTOR_RESERVE(work, podium->slots, GREATEST(2 * podium->slots.count, 16));
        podium->slots.count = GREATEST(2 * podium->slots.count, 16);
        rebuild_slots(podium);
    }
    uint32_t *slot = find_slot(podium, entry);
    Entry *rival = *slot ? podium->entries.items[*slot - 1] : NULL;

    if (rival && compare_entries(&rival, &entry, NULL) <= 0)
        return entry;
    if (!rival)
        *slot = (uint32_t)++podium->entries.count;
    podium->entries.items[*slot - 1] = entry;
    work_hand_over(podium->work, entry);
    return rival;
}

void podium_offer(Work *work, Podium *podium, const Contender *contender)
{
    Entry *entry = make_entry(work, contender);

    work_poll(work, 256 + contender->row.support);
    work_lock(work, &podium->lock);
    work_free(work, place_entry(work, podium, entry));
    if (podium->places &&
        podium->entries.count >=
            (size_t)podium->places + (podium_is_full(podium) ? podium->places / 16 : 0))
        podium_settle(work, podium);
    work_unlock(work);
}

void podium_announce(Work *work, Podium *podium, bool optimal, const ScoredSink *sink)
{
    Indexes graphs = {0};

    podium_settle(work, podium);
    for (size_t i = 0; i < podium->entries.count; i++) {
        const Entry *entry = podium->entries.items[i];
        ScoredRow scored = {entry->contender.row, entry->contender.score,
                            entry->contender.positives};

        scored.row.graphs = VECTOR_RESERVE(work, graphs, scored.row.support);
        work_charge(work, bitmap_bytes(scored.row.support));
        roaring_bitmap_t *bitmap =
            roaring_bitmap_portable_deserialize_safe(entry->set.bytes, entry->set.length);
        if (!bitmap)
            work_fail(work, FAIL_MEMORY, "out of memory");
        roaring_bitmap_to_uint32_array(bitmap, graphs.items);
        roaring_bitmap_free(bitmap);
        work_refund(work, bitmap_bytes(scored.row.support));
        work_poll(work, 256 + scored.row.support);
        sink->take(work, &scored, optimal, sink->context);
    }
    VECTOR_FREE(work, graphs);
}
