/* The keys of a graph never rule out a part of it, whatever has to be left uncounted. */
#include "graph/features.h"
#include "base/hash.h"
#include "support/check.h"

typedef struct Outcome {
    uint32_t with_wildcard;
    uint32_t ruled_out;
} Outcome;

static Host draw_host(Work *work, uint64_t *seed, uint32_t **labels, Edge **edges)
{
    uint32_t vertex_count = 1 + random_below(seed, 1 + random_below(seed, 30));
    uint32_t edge_count = random_below(seed, 1 + vertex_count * (1 + random_below(seed, 3)));
    uint32_t label_count = 1 + random_below(seed, 1 + random_below(seed, 5));

    *labels = NEW(work, uint32_t, vertex_count);
    *edges = NEW(work, Edge, edge_count);
    for (uint32_t v = 0; v < vertex_count; v++)
        (*labels)[v] = random_below(seed, label_count);
    for (uint32_t e = 0; e < edge_count; e++) {
        (*edges)[e].source = random_below(seed, vertex_count);
        (*edges)[e].target = random_below(seed, vertex_count);
        (*edges)[e].label = random_below(seed, label_count);
    }
    return host_of(work, random_below(seed, 2), vertex_count, *labels, edge_count, *edges);
}

/* Some of the vertices and edges in another order, and perhaps without their directions. */
static Host draw_part(Work *work, uint64_t *seed, const Host *whole, const uint32_t *labels,
                      const Edge *edges)
{
    bool directed = whole->directed && random_below(seed, 3);
    uint32_t count = whole->vertex_count - random_below(seed, 1 + whole->vertex_count / 4);
    uint32_t *places = NEW_ZERO(work, uint32_t, count);
    uint32_t *part_labels = NEW(work, uint32_t, count);
    Edge *part_edges = NEW(work, Edge, whole->edge_count);
    uint32_t kept = 2 + random_below(seed, 3);
    uint32_t edge_count = 0;

    for (uint32_t v = 0; v < count; v++) {
        uint32_t other = random_below(seed, v + 1);

        places[v] = places[other];
        places[other] = v;
    }
    for (uint32_t v = 0; v < count; v++)
        part_labels[places[v]] = labels[v];
    for (uint32_t e = whole->edge_count; e--;) {
        uint32_t ends[2] = {edges[e].source, edges[e].target};
        uint32_t turn = !directed && random_below(seed, 2);

        if (ends[0] < count && ends[1] < count && random_below(seed, 4) < kept)
            part_edges[edge_count++] =
                (Edge){places[ends[turn]], places[ends[1 - turn]], edges[e].label};
    }
    return host_of(work, directed, count, part_labels, edge_count, part_edges);
}

static bool has_key(Indexes keys, uint32_t key)
{
    for (size_t i = 0; i < keys.count; i++)
        if (keys.items[i] == key)
            return true;
    return false;
}

static bool passes(Work *work, Indexes keys, Host pattern, const uint64_t *hashes)
{
    Indexes wanted = {0};

    features_of_pattern(work, &(FeatureSource){pattern, hashes, hashes}, &wanted);
    for (size_t i = 0; i < wanted.count; i++)
        if (!has_key(keys, feature_wildcard(feature_family(wanted.items[i]))) &&
            !has_key(keys, wanted.items[i]))
            return false;
    return true;
}

static void run_trial(Work *work, uint32_t number, Outcome *outcome)
{
    static const uint64_t distinct[] = {11, 2222, 333333, 44, 5555};
    static const uint64_t colliding[] = {7, 8, 7, 9, 8};
    const uint64_t *hashes = number % 8 == 0 ? NULL : number % 8 == 1 ? colliding : distinct;
    uint64_t seed = hash_mix(number);
    uint32_t *labels;
    Edge *edges;
    Host host = draw_host(work, &seed, &labels, &edges);
    Indexes keys = {0};

    features_of_graph(work, &(FeatureSource){host, hashes, hashes}, &keys);
    CHECK_THAT(passes(work, keys, draw_part(work, &seed, &host, labels, edges), hashes), "trial %u",
               number);
    outcome->with_wildcard += has_key(keys, feature_wildcard(LONGEST_FEATURE_PATH));
    outcome->ruled_out += !passes(work, keys, draw_host(work, &seed, &labels, &edges), hashes);
}

static void parts_pass_and_strangers_do_not(Work *work)
{
    Outcome outcome = {0};

    for (uint32_t number = 0; number < 1000; number++) {
        Work *scope = work_begin_inner(work);

        run_trial(scope, number, &outcome);
        work_end(scope);
    }
    CHECK(outcome.with_wildcard > 50 && outcome.with_wildcard < 500);
    CHECK(outcome.ruled_out > 700);
}

static void one_trial(Work *work, void *outcome)
{
    run_trial(work, 2, outcome);
}

static void survives_failed_allocations(Work *work)
{
    (void)work;
    check_allocation_failures(one_trial, &(Outcome){0});
}

int main(void)
{
    RUN(parts_pass_and_strangers_do_not);
    RUN(survives_failed_allocations);
    return 0;
}
