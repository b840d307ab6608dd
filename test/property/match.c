/* Holds the matcher against trying every mapping, on small random graphs and on symmetric ones. */
#include "graph/match.h"
#include "base/hash.h"
#include "base/sort.h"
#include "support/check.h"

#define LABELS 6
#define ROOM 32

static const Text names[LABELS] = {{"a", 1}, {"b", 1}, {"c", 1}, {"d", 1}, {"e", 1}, {"f", 1}};

/* A label's parents have higher numbers. */
typedef struct Hierarchy {
    bool covers[LABELS][LABELS];
    uint32_t start[LABELS + 1];
    uint32_t parents[LABELS * LABELS];
    Taxonomy taxonomy;
} Hierarchy;

typedef struct Trial {
    Work *work;
    Graph pattern;
    Graph host;
    Hierarchy vertex_hierarchy;
    Hierarchy edge_hierarchy;
    uint32_t images[ROOM];
    Words covered; /* for each mapping, its edges above its vertices */
} Trial;

static const Taxonomy *draw_hierarchy(uint64_t *seed, Hierarchy *hierarchy)
{
    bool flat = random_below(seed, 2);
    uint32_t count = 0;

    *hierarchy = (Hierarchy){0};
    for (uint32_t child = 0; child < LABELS; child++) {
        hierarchy->covers[child][child] = true;
        for (uint32_t parent = child + 1; !flat && parent < LABELS; parent++) {
            if (random_below(seed, 2))
                continue;
            hierarchy->parents[count++] = parent;
            for (uint32_t below = 0; below <= child; below++)
                hierarchy->covers[parent][below] |= hierarchy->covers[child][below];
        }
        hierarchy->start[child + 1] = count;
    }
    hierarchy->taxonomy = (Taxonomy){LABELS, names, {hierarchy->start, hierarchy->parents}, {0}};
    return flat ? NULL : &hierarchy->taxonomy;
}

static Graph blank_graph(Work *work, uint32_t vertices, uint32_t edges)
{
    return (Graph){.vertex_count = vertices,
                   .label_count = LABELS,
                   .labels = names,
                   .vertex_labels = NEW_ZERO(work, uint32_t, vertices),
                   .edges = NEW(work, Edge, edges)};
}

static void add_edge(Graph *graph, uint32_t source, uint32_t target, uint32_t label)
{
    ((Edge *)graph->edges)[graph->edge_count++] = (Edge){source, target, label};
}

static Graph draw_host(Work *work, uint64_t *seed)
{
    Graph graph = blank_graph(work, random_below(seed, 8), ROOM);
    uint32_t vertex_labels = 1 + random_below(seed, 3);
    uint32_t edge_labels = 1 + random_below(seed, 3);
    uint32_t count = graph.vertex_count;

    for (uint32_t v = 0; v < count; v++)
        ((uint32_t *)graph.vertex_labels)[v] = random_below(seed, vertex_labels);
    if (count && random_below(seed, 3) == 0) { /* a circulant, which has many automorphisms */
        for (uint32_t rounds = 1 + random_below(seed, 2); rounds--;)
            for (uint32_t v = 0, jump = random_below(seed, count); v < count; v++)
                add_edge(&graph, v, (v + jump) % count, rounds % edge_labels);
    } else {
        for (uint32_t edges = count ? random_below(seed, count + 6) : 0; edges--;) {
            uint32_t source = random_below(seed, count);
            uint32_t target = random_below(seed, count);

            add_edge(&graph, source, target, random_below(seed, edge_labels));
        }
    }
    graph.directed = graph.edge_count && random_below(seed, 2);
    return graph;
}

static uint32_t generalize(uint64_t *seed, const Hierarchy *hierarchy, uint32_t label)
{
    uint32_t other = random_below(seed, LABELS);

    return hierarchy->covers[other][label] || random_below(seed, 40) == 0 ? other : label;
}

/* Mostly a part of the host, with some labels made more general and a few things changed. */
static Graph draw_pattern(Trial *trial, uint64_t *seed)
{
    const Graph *host = &trial->host;
    uint32_t count = host->vertex_count - random_below(seed, host->vertex_count / 2 + 1);
    Graph graph = blank_graph(trial->work, count, ROOM);
    uint32_t kept = 1 + random_below(seed, 4);

    if (random_below(seed, 5) == 0)
        return draw_host(trial->work, seed);
    for (uint32_t v = 0; v < count; v++)
        ((uint32_t *)graph.vertex_labels)[count - 1 - v] =
            generalize(seed, &trial->vertex_hierarchy, host->vertex_labels[v]);
    for (uint32_t e = 0; e < host->edge_count; e++) {
        Edge edge = host->edges[e];

        if (random_below(seed, 30) == 0)
            edge.target = random_below(seed, host->vertex_count);
        if (edge.source < count && edge.target < count && random_below(seed, 4) < kept)
            add_edge(&graph, count - 1 - edge.source, count - 1 - edge.target,
                     generalize(seed, &trial->edge_hierarchy, edge.label));
    }
    graph.directed = graph.edge_count && host->directed != (random_below(seed, 6) == 0);
    return graph;
}

static bool vertex_fits(const Trial *trial, uint32_t vertex, uint32_t image)
{
    return trial->vertex_hierarchy
        .covers[trial->pattern.vertex_labels[vertex]][trial->host.vertex_labels[image]];
}

static bool edge_fits(const Trial *trial, const uint32_t *images, uint32_t edge, uint32_t image)
{
    Edge wanted = trial->pattern.edges[edge];
    Edge found = trial->host.edges[image];
    bool forward = images[wanted.source] == found.source && images[wanted.target] == found.target;
    bool backward = images[wanted.source] == found.target && images[wanted.target] == found.source;

    return trial->edge_hierarchy.covers[wanted.label][found.label] &&
           (trial->pattern.directed ? trial->host.directed && forward : forward || backward);
}

/*
 * Items are the pattern's vertices and then its edges. Stops short if there are too many mappings.
 */
static bool try_all(Trial *trial, uint32_t item, uint64_t used, int64_t *patience)
{
    uint32_t vertices = trial->pattern.vertex_count;

    if (item == vertices + trial->pattern.edge_count)
        VECTOR_PUSH(trial->work, trial->covered, used);
    for (uint32_t v = 0; item < vertices && v < trial->host.vertex_count; v++) {
        trial->images[item] = v;
        if (!(used >> v & 1) && vertex_fits(trial, item, v) &&
            !try_all(trial, item + 1, used | (uint64_t)1 << v, patience))
            return false;
    }
    for (uint32_t e = 0; item - vertices < trial->pattern.edge_count && e < trial->host.edge_count;
         e++)
        if (!(used >> (ROOM + e) & 1) && edge_fits(trial, trial->images, item - vertices, e) &&
            !try_all(trial, item + 1, used | (uint64_t)1 << (ROOM + e), patience))
            return false;
    return --*patience > 0;
}

static bool check_mapping(void *context, const uint32_t *vertices, const uint32_t *edges)
{
    Trial *trial = context;
    uint64_t used = 0;

    for (uint32_t v = 0; v < trial->pattern.vertex_count; v++) {
        CHECK(vertex_fits(trial, v, vertices[v]));
        used |= (uint64_t)1 << vertices[v];
    }
    for (uint32_t e = 0; e < trial->pattern.edge_count; e++) {
        CHECK(edge_fits(trial, vertices, e, edges[e]));
        used |= (uint64_t)1 << (ROOM + edges[e]);
    }
    VECTOR_PUSH(trial->work, trial->covered, used);
    return true;
}

static Words distinct(Work *work, Words words)
{
    size_t count = 0;

    sort_words(work, words.items, words.count);
    for (size_t i = 0; i < words.count; i++)
        if (!i || words.items[i] != words.items[i - 1])
            words.items[count++] = words.items[i];
    words.count = count;
    return words;
}

/* Returns the number of occurrences, or 0 if trying all mappings takes too long. */
static size_t run_trial(Work *work, uint32_t number)
{
    uint64_t seed = hash_mix(number);
    Trial trial = {.work = work, .host = draw_host(work, &seed)};
    const Taxonomy *taxonomy = draw_hierarchy(&seed, &trial.vertex_hierarchy);
    const Taxonomy *edge_taxonomy = draw_hierarchy(&seed, &trial.edge_hierarchy);

    trial.pattern = draw_pattern(&trial, &seed);
    if (!try_all(&trial, 0, 0, &(int64_t){30000}))
        return 0;
    Words expected = distinct(work, trial.covered);
    const MatchPlan *plan = match_plan(work, &trial.pattern);
    MatchTarget target = match_target(work, &trial.host, taxonomy, edge_taxonomy);

    trial.covered = (Words){0};
    CHECK_THAT(target_contains(work, &target, plan) == (expected.count > 0), "trial %u", number);
    CHECK_THAT(target_each(work, &target, plan, NULL, NULL) == expected.count, "trial %u", number);
    CHECK(target_each(work, &target, plan, check_mapping, &trial) == expected.count);
    Words found = distinct(work, trial.covered);
    CHECK_THAT(found.count == expected.count, "trial %u", number);
    for (size_t i = 0; i < found.count; i++)
        CHECK_THAT(found.items[i] == expected.items[i], "trial %u", number);
    return expected.count;
}

static void agrees_with_trying_every_mapping(Work *work)
{
    uint32_t with_several = 0;

    for (uint32_t number = 0; number < 10000; number++) {
        Work *scope = work_begin_inner(work);

        with_several += run_trial(scope, number) > 1;
        work_end(scope);
    }
    CHECK(with_several > 2500);
}

/* Vertex 0 with `legs` paths of `length` edges, and `others` leaves with another label. */
static Graph spider(Work *work, uint32_t legs, uint32_t length, uint32_t others)
{
    uint32_t edges = legs * length + others;
    Graph graph = blank_graph(work, edges + 1, edges);

    for (uint32_t v = 1; v <= edges; v++) {
        bool other = v > legs * length;

        ((uint32_t *)graph.vertex_labels)[v] = other;
        add_edge(&graph, other || (v - 1) % length == 0 ? 0 : v - 1, v, 0);
    }
    return graph;
}

/* Separate cliques. */
static Graph cliques(Work *work, uint32_t count, uint32_t size)
{
    Graph graph = blank_graph(work, count * size, count * size * size / 2);

    for (uint32_t v = 0; v < count * size; v++)
        for (uint32_t u = v - v % size; u < v; u++)
            add_edge(&graph, u, v, 0);
    return graph;
}

static MatchAnswer answer(Work *work, Graph host, Graph pattern)
{
    MatchTarget target = match_target(work, &host, NULL, NULL);
    const MatchPlan *plan = match_plan(work, &pattern);

    return matcher_tries(work, matcher_of(work, plan, target.vertices, target.edges), &target.host,
                         20000000);
}

static uint64_t occurrences(Work *work, Graph host, Graph pattern)
{
    MatchTarget target = match_target(work, &host, NULL, NULL);

    return target_each(work, &target, match_plan(work, &pattern), NULL, NULL);
}

static void symmetry_takes_few_steps(Work *work)
{
    Graph short_of_one = spider(work, 300, 1, 300);

    for (uint32_t e = 199; e < 300; e++)
        ((Edge *)short_of_one.edges)[e].label = 1;
    CHECK(answer(work, short_of_one, spider(work, 200, 1, 0)) == MATCH_NO);
    CHECK(answer(work, short_of_one, spider(work, 200, 1, 250)) == MATCH_NO);
    CHECK(answer(work, short_of_one, spider(work, 199, 1, 250)) == MATCH_YES);
    CHECK(answer(work, spider(work, 10000, 1, 0), spider(work, 200, 1, 0)) == MATCH_YES);
    CHECK(answer(work, spider(work, 200, 2, 9), spider(work, 200, 2, 0)) == MATCH_YES);
    CHECK(answer(work, cliques(work, 5, 99), cliques(work, 1, 100)) == MATCH_NO);
    CHECK(answer(work, cliques(work, 1, 200), cliques(work, 1, 100)) == MATCH_YES);
    CHECK(occurrences(work, spider(work, 201, 1, 0), spider(work, 200, 1, 0)) == 201);
    CHECK(occurrences(work, spider(work, 10000, 1, 1), spider(work, 10000, 1, 0)) == 1);
    CHECK(occurrences(work, spider(work, 41, 3, 0), spider(work, 40, 3, 0)) == 41);
    CHECK(occurrences(work, cliques(work, 2, 32), cliques(work, 1, 30)) == 32 * 31);
    CHECK(occurrences(work, cliques(work, 12, 3), cliques(work, 10, 3)) == 66);
}

static void a_hard_case_runs_out_of_steps(Work *work)
{
    Graph turan = blank_graph(work, 100, 5000);

    for (uint32_t v = 0; v < 100; v++)
        for (uint32_t u = 0; u < v; u++)
            if (u % 20 != v % 20)
                add_edge(&turan, u, v, 0);
    CHECK(answer(work, turan, cliques(work, 1, 21)) == MATCH_UNKNOWN);
}

static void a_long_path_needs_no_stack(Work *work)
{
    CHECK(answer(work, spider(work, 1, 100000, 1), spider(work, 1, 100000, 1)) == MATCH_YES);
}

static void some_trials(Work *work, void *unused)
{
    (void)unused;
    for (uint32_t number = 0; number < 8; number++)
        run_trial(work, number);
}

static void survives_failed_allocations(Work *work)
{
    (void)work;
    check_allocation_failures(some_trials, NULL);
}

int main(void)
{
    RUN(agrees_with_trying_every_mapping);
    RUN(symmetry_takes_few_steps);
    RUN(a_hard_case_runs_out_of_steps);
    RUN(a_long_path_needs_no_stack);
    RUN(survives_failed_allocations);
    return 0;
}
