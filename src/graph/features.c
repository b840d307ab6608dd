/*
 * Counts a graph's paths, rings and forks by their hashes.
 *
 * A mapping takes distinct copies of a feature to distinct copies with the same hash, so no count
 * is higher in a pattern than in a graph that contains it. That also holds where hashes collide,
 * and for a pattern of which only a part was counted. A directed graph is counted twice, with and
 * without its directions, since it also contains undirected patterns.
 */
#include "graph/features.h"

#include "base/hash.h"

#define HASH_MASK ((1U << FEATURE_HASH_BITS) - 1)
#define PATH_BASE 0x9e3779b97f4a7c15U

/* What one family may take, for a graph with `size` vertices and edges. */
#define MOST_FEATURES(size) LEAST(32 + 4 * (size), 16384)
#define MOST_STEPS(size) LEAST(1024 + 256 * (size), 1 << 22)

enum { SALT_RING = 1, SALT_FORK, SALT_OUT, SALT_IN, SALT_UNDIRECTED };

typedef struct Tally {
    uint32_t hash;
    uint32_t count;
} Tally;

/* A path, hashed as a polynomial from either end, and as the sum of its edges. */
typedef struct Walk {
    uint64_t forward;
    uint64_t backward;
    uint64_t power;
    uint64_t sum;
} Walk;

typedef struct Census {
    Work *work;
    const FeatureSource *source;
    bool directed;
    uint32_t family;
    int64_t steps_left; /* negative if the family is too large */
    Tally *tallies;
    uint32_t tally_count;
    uint32_t most_tallies;
    uint16_t *slots; /* a tally's index plus one, or 0 */
    uint32_t slot_count;
    uint32_t path[LONGEST_FEATURE_PATH + 1];
    uint32_t first_edge;
} Census;

static uint64_t vertex_hash(const Census *census, uint32_t vertex)
{
    const FeatureSource *source = census->source;

    return source->vertex_hashes ? source->vertex_hashes[source->host.labels[vertex]] : 1;
}

/* The hash of a link's label, and of its direction when it is followed backwards or not. */
static uint64_t kind_hash(const Census *census, uint32_t kind, bool backwards)
{
    uint64_t label = census->source->edge_hashes ? census->source->edge_hashes[kind / 2] : 1;

    if (!census->directed)
        return label + SALT_UNDIRECTED;
    return label + (kind % 2 == backwards ? SALT_OUT : SALT_IN);
}

/* An edge and the vertex that it leads to. */
static uint64_t arm_hash(const Census *census, uint32_t kind, bool backwards, uint32_t to)
{
    return hash_combine(kind_hash(census, kind, backwards), vertex_hash(census, to));
}

static bool spend(Census *census)
{
    work_poll(census->work, 4);
    return --census->steps_left >= 0;
}

static void tally(Census *census, uint64_t feature)
{
    uint32_t hash = (uint32_t)hash_mix(feature);

    for (uint32_t at = hash; spend(census); at++) {
        uint16_t *slot = &census->slots[at & (census->slot_count - 1)];

        if (*slot && census->tallies[*slot - 1].hash != hash)
            continue;
        if (*slot) {
            census->tallies[*slot - 1].count++;
        } else if (census->tally_count < census->most_tallies) {
            census->tallies[census->tally_count++] = (Tally){hash, 1};
            *slot = (uint16_t)census->tally_count;
        } else {
            census->steps_left = -1;
        }
        return;
    }
}

static Walk walk_along(const Census *census, Walk walk, uint32_t from, HostLink link)
{
    uint64_t there = arm_hash(census, link.kind, false, link.vertex);
    uint64_t back = arm_hash(census, link.kind, true, from);

    return (Walk){walk.forward * PATH_BASE + there, walk.backward + back * walk.power,
                  walk.power * PATH_BASE, walk.sum + hash_mix(there + back)};
}

/* A path is counted from its lower end, and a ring from its lowest vertex along the lower edge. */
static void tally_path(Census *census, Walk walk)
{
    const Host *host = &census->source->host;
    uint32_t length = census->family;
    uint32_t first = census->path[0];
    uint32_t last = census->path[length];

    if (first > last)
        return;
    uint64_t forward = walk.forward + vertex_hash(census, first) * walk.power;
    uint64_t backward = walk.backward + vertex_hash(census, last) * walk.power;

    tally(census, LEAST(forward, backward));
    for (uint32_t i = 1; i < length; i++)
        if (census->path[i] < first)
            return;
    for (uint32_t i = host_seek(host, last, first);
         i < host->start[last + 1] && host->links[i].vertex == first && spend(census); i++)
        if (!length || host->links[i].edge > census->first_edge)
            tally(census,
                  hash_combine(SALT_RING, walk_along(census, walk, last, host->links[i]).sum));
}

static bool is_on_path(const Census *census, uint32_t length, uint32_t vertex)
{
    for (uint32_t i = 0; i <= length; i++)
        if (census->path[i] == vertex)
            return true;
    return false;
}

/* Recurses LONGEST_FEATURE_PATH deep at most. */
static void extend_path(Census *census, uint32_t length, Walk walk)
{
    const Host *host = &census->source->host;
    uint32_t from = census->path[length];

    if (length == census->family) {
        tally_path(census, walk);
        return;
    }
    for (uint32_t i = host->start[from]; i < host->start[from + 1] && spend(census); i++) {
        HostLink link = host->links[i];

        if (is_on_path(census, length, link.vertex))
            continue;
        if (!length)
            census->first_edge = link.edge;
        census->path[length + 1] = link.vertex;
        extend_path(census, length + 1, walk_along(census, walk, from, link));
    }
}

static void tally_forks(Census *census, uint32_t centre)
{
    const Host *host = &census->source->host;
    uint64_t base = hash_combine(SALT_FORK, vertex_hash(census, centre));
    const HostLink *end = host->links + host->start[centre + 1];

    for (const HostLink *a = host->links + host->start[centre]; a < end; a++)
        for (const HostLink *b = a + 1; b < end; b++)
            for (const HostLink *c = b + 1; c < end; c++) {
                if (!spend(census))
                    return;
                tally(census, base + arm_hash(census, a->kind, false, a->vertex) +
                                  arm_hash(census, b->kind, false, b->vertex) +
                                  arm_hash(census, c->kind, false, c->vertex));
            }
}

static Census begin_census(Work *work, const FeatureSource *source)
{
    size_t size = (size_t)source->host.vertex_count + source->host.edge_count;
    Census census = {
        .work = work, .source = source, .most_tallies = MOST_FEATURES(size), .slot_count = 1};

    while (census.slot_count < 2 * census.most_tallies)
        census.slot_count *= 2;
    census.tallies = NEW(work, Tally, census.most_tallies);
    census.slots = NEW(work, uint16_t, census.slot_count);
    return census;
}

/* Returns whether all of the family was counted. */
static bool count_family(Census *census, uint32_t family, bool directed)
{
    const Host *host = &census->source->host;

    census->family = family;
    census->directed = directed;
    census->steps_left = MOST_STEPS((int64_t)host->vertex_count + host->edge_count);
    census->tally_count = 0;
    memset(census->slots, 0, census->slot_count * sizeof *census->slots);
    for (uint32_t v = 0; v < host->vertex_count && spend(census); v++) {
        census->path[0] = v;
        if (family == FORK_FAMILY)
            tally_forks(census, v);
        else
            extend_path(census, 0, (Walk){.power = 1});
    }
    return census->steps_left >= 0;
}

/* The counts that have keys: 1, 2, 3, 4, 6, 9, 13 and so on. */
static uint32_t next_threshold(uint32_t threshold)
{
    return threshold + GREATEST(threshold / 2, 1);
}

/* `implied` asks for the keys of all the thresholds that a count reaches, not only the highest. */
static void add_keys(const Census *census, bool implied, Indexes *keys)
{
    for (uint32_t i = 0; i < census->tally_count; i++) {
        Tally tally = census->tallies[i];

        for (uint32_t least = 1; least <= tally.count; least = next_threshold(least)) {
            uint32_t hash = hash_combine(tally.hash, least) & HASH_MASK;

            if (implied || next_threshold(least) > tally.count)
                VECTOR_PUSH(census->work, *keys,
                            feature_wildcard(census->family) | GREATEST(hash, 1));
        }
    }
}

void features_of_graph(Work *work, const FeatureSource *source, Indexes *keys)
{
    WorkMark mark = work_mark(work);
    Census census = begin_census(work, source);
    bool complete = true;

    for (uint32_t family = 0; family < FEATURE_FAMILIES; family++) {
        size_t before = keys->count;

        /* Where some paths are too many, longer ones are not even tried. */
        complete |= family == FORK_FAMILY;
        for (int directed = 0; complete && directed <= source->host.directed; directed++) {
            complete = count_family(&census, family, directed);
            add_keys(&census, true, keys);
        }
        if (!complete) {
            keys->count = before;
            VECTOR_PUSH(work, *keys, feature_wildcard(family));
        }
    }
    work_release(work, mark);
}

void features_of_pattern(Work *work, const FeatureSource *source, Indexes *keys)
{
    WorkMark mark = work_mark(work);
    Census census = begin_census(work, source);

    for (uint32_t family = 0; family < FEATURE_FAMILIES; family++) {
        count_family(&census, family, source->host.directed);
        add_keys(&census, false, keys);
    }
    work_release(work, mark);
}

const uint64_t *feature_label_hashes(Work *work, const Text *labels, uint32_t count)
{
    uint64_t *hashes = NEW(work, uint64_t, count);

    for (uint32_t label = 0; label < count; label++) {
        hashes[label] = hash_bytes(labels[label].bytes, labels[label].length);
        work_poll(work, 2 + labels[label].length / 4);
    }
    return hashes;
}

FeatureSource feature_source(Work *work, const Graph *graph)
{
    const uint64_t *hashes = feature_label_hashes(work, graph->labels, graph->label_count);

    return (FeatureSource){host_of_graph(work, graph), hashes, hashes};
}
