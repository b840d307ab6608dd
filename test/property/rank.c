/* Ranking on random inputs: its counts against the matcher's, and the same rows however it runs. */
#include "rank/rank.h"

#include <math.h>

#include "graph/builder.h"
#include "graph/match.h"
#include "graph/packed.h"
#include "support/check.h"
#include "support/random_input.h"

#define ROUNDS 60
#define MOST_VARIANTS 8
#define MOST_EDGES 4

typedef struct Case {
    RandomInput input;
    const Dataset *dataset;
    VECTOR(Text) patterns;
    RankRequest request;
} Case;

/* The label or a random ancestor. */
static Text generalized(Work *work, uint64_t *random, const Taxonomy *taxonomy, Text label)
{
    uint32_t index = taxonomy ? taxonomy_find(taxonomy, label) : NONE;
    Indexes above = {0};

    if (index == NONE)
        return label;
    taxonomy_ancestors(work, taxonomy, index, &above);
    return taxonomy->labels[above.items[random_below(random, (uint32_t)above.count)]];
}

static uint32_t pattern_vertex(GraphBuilder *builder, uint64_t *random, const Taxonomy *taxonomy,
                               const Graph *graph, uint32_t vertex)
{
    char digits[KEY_DIGITS];
    Text key = graph_key(graph, vertex, digits);
    uint32_t found = builder_find_vertex(builder, key);

    if (found != NONE)
        return found;
    return builder_add_vertex(
        builder, key,
        generalized(builder->work, random, taxonomy, graph_vertex_label(graph, vertex)));
}

/* A few connected edges. */
static Indexes random_piece(Work *work, uint64_t *random, const Graph *graph)
{
    const uint32_t *order = random_order(work, random, graph->edge_count);
    bool *reached = NEW_ZERO(work, bool, graph->vertex_count);
    uint32_t wanted = random_between(random, 1, MOST_EDGES);
    Indexes piece = {0};

    for (uint32_t i = 0; i < graph->edge_count && piece.count < wanted; i++) {
        Edge edge = graph->edges[order[i]];

        if (piece.count && !reached[edge.source] && !reached[edge.target])
            continue;
        reached[edge.source] = reached[edge.target] = true;
        VECTOR_PUSH(work, piece, order[i]);
    }
    return piece;
}

/* The piece with its edges shuffled and its labels generalized. */
static void add_variant(Work *work, uint64_t *random, Case *test, const Graph *graph, Indexes piece)
{
    const uint32_t *order = random_order(work, random, (uint32_t)piece.count);
    const RankRequest *request = &test->request;
    GraphBuilder builder = {.work = work};
    TextBuffer packed = {0};

    for (size_t i = 0; i < piece.count; i++) {
        Edge edge = graph->edges[piece.items[order[i]]];
        uint32_t source = pattern_vertex(&builder, random, request->taxonomy, graph, edge.source);
        uint32_t target = pattern_vertex(&builder, random, request->taxonomy, graph, edge.target);

        builder_add_edge(
            &builder, source, target,
            generalized(work, random, request->edge_taxonomy, graph->labels[edge.label]));
    }
    Graph pattern = builder_graph(&builder, graph->directed && !one_in(random, 4));

    graph_pack(work, &pattern, &packed);
    VECTOR_PUSH(work, test->patterns, buffer_text(&packed));
}

static Case random_case(Work *work, uint64_t random, InputKind kind)
{
    Case test = {.input = random_input(work, &random, kind)};

    test.dataset = input_dataset(work, &test.input, NULL);
    if (!one_in(&random, 5))
        test.request.taxonomy = random_taxonomy(work, &random, test.input.vertex_label_count);
    if (one_in(&random, 2))
        test.request.edge_taxonomy = random_taxonomy(work, &random, test.input.edge_label_count);
    test.request.model = one_in(&random, 2) ? MODEL_BLOCKS : MODEL_DEGREES;
    for (int t = one_in(&random, 4) ? 100 : 4; t && test.input.graph_count; t--) {
        const Graph *graph = &test.input.graphs[random_below(&random, test.input.graph_count)];
        Indexes piece = random_piece(work, &random, graph);

        for (uint32_t v = random_between(&random, 1, MOST_VARIANTS); piece.count && v; v--)
            add_variant(work, &random, &test, graph, piece);
    }
    test.request.patterns = test.patterns.items;
    test.request.pattern_count = (uint32_t)test.patterns.count;
    return test;
}

static uint64_t matched(Work *outer, const Case *test, const MatchTarget *targets, uint32_t index)
{
    Work *work = work_begin_inner(outer);
    Graph pattern = graph_unpack(work, test->patterns.items[index]);
    const MatchPlan *plan = match_plan(work, &pattern);
    uint64_t count = 0;

    for (uint32_t g = 0; g < test->input.graph_count; g++)
        count += target_each(work, &targets[g], plan, NULL, NULL);
    work_end(work);
    return count;
}

static const RankRow *ranked(Work *work, const Case *test, uint32_t threads, const uint32_t *only)
{
    RankRequest request = test->request;

    request.control = &(Control){.threads = threads};
    if (only) {
        request.patterns += *only;
        request.pattern_count = 1;
    }
    return rank_patterns(work, test->dataset, &request);
}

static void check_case(Work *work, uint64_t seed)
{
    uint64_t random = seed;
    Case test = random_case(work, seed, random_kind(&random));
    const RankRow *rows = ranked(work, &test, 1, NULL);
    const RankRow *threaded = ranked(work, &test, 3, NULL);
    MatchTarget *targets = NEW(work, MatchTarget, test.input.graph_count);

    for (uint32_t g = 0; g < test.input.graph_count; g++)
        targets[g] = match_target(work, &test.input.graphs[g], test.request.taxonomy,
                                  test.request.edge_taxonomy);
    for (uint32_t i = 0; i < test.patterns.count; i++) {
        RankRow row = rows[i];

        CHECK_THAT(row.occurrences == matched(work, &test, targets, row.pattern),
                   "seed %u, pattern %u", (unsigned)seed, row.pattern);
        CHECK(row.occurrences > 0 && isfinite(row.log_mean) && isfinite(row.log_p));
        CHECK(row.log_p <= 0 && (!i || rows[i - 1].log_p <= row.log_p));
        CHECK(threaded[i].pattern == row.pattern && threaded[i].occurrences == row.occurrences &&
              threaded[i].log_p == row.log_p);
        CHECK(i % 8 || fabs(ranked(work, &test, 1, &row.pattern)->log_mean - row.log_mean) < 1e-9);
    }
}

static void counts_are_the_matchers(Work *outer)
{
    for (uint64_t seed = 0; seed < ROUNDS; seed++) {
        Work *work = work_begin_inner(outer);

        check_case(work, seed);
        work_end(work);
    }
}

static void rank_case(Work *work, void *test)
{
    ranked(work, test, 1, NULL);
}

static void allocations_fail_cleanly(Work *work)
{
    Case test = random_case(work, 5, INPUT_TINY);

    CHECK(test.request.taxonomy && test.patterns.count >= 4);
    test.request.pattern_count = 4;
    check_allocation_failures(rank_case, &test);
}

int main(void)
{
    RUN(counts_are_the_matchers);
    RUN(allocations_fail_cleanly);
    return 0;
}
