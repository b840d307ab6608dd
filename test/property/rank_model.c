/*
 * The mean and the variance against graphs drawn from the model as doc/ranking.md states it, and
 * counted by the matcher. For tiny data every outcome of the draws is taken, with its probability.
 */
#include <math.h>

#include "base/hash.h"
#include "format/graph_text.h"
#include "format/taxonomy_text.h"
#include "graph/match.h"
#include "graph/packed.h"
#include "rank/rank.h"
#include "support/check.h"

#define MOST_VERTICES 24
#define MOST_PARALLELS 3
#define MOST_DRAWS 128
#define SAMPLES 4000

typedef struct Bundle {
    uint32_t size;
    uint32_t labels[MOST_PARALLELS];
} Bundle;

typedef struct Choices {
    uint32_t count;
    const Bundle **bundles;
} Choices;

typedef struct Trial {
    Work *work;
    Graph data;
    Graph pattern;
    Taxonomy taxonomy; /* of vertices and edges alike */
    RankModel model;
    bool directed;
    Bundle bundles[MOST_VERTICES][MOST_VERTICES];
    double out[MOST_VERTICES];
    double in[MOST_VERTICES];
    uint32_t classes[MOST_VERTICES]; /* the set of the pattern's vertices that cover it */

    /* By the two vertices of the data that are copied. */
    double chances[MOST_VERTICES][MOST_VERTICES];
    Choices contents[MOST_VERTICES][MOST_VERTICES];
    Choices loops[MOST_VERTICES];
    double loop_chances[MOST_VERTICES];
} Trial;

/* Draws at random, or else reads an odometer that has a wheel for each draw. */
typedef struct Dice {
    bool exhaustive;
    uint64_t random;
    uint32_t count;
    uint32_t wheels[MOST_DRAWS];
    uint32_t sizes[MOST_DRAWS];
    double weight;
} Dice;

/* One of `count` things with that chance in all, or `count` for none. */
static uint32_t draw(Dice *dice, uint32_t count, double chance)
{
    if (chance == 0)
        return count;
    if (!dice->exhaustive) {
        CHECK_THAT(chance <= 1, "the data is too dense for the model: %g", chance);
        return (double)random_next(&dice->random) < chance * 0x1p64
                   ? random_below(&dice->random, count)
                   : count;
    }
    uint32_t drawn = dice->wheels[dice->count];

    /* The formulas are polynomials, and hold as such where a chance is above 1. */
    dice->sizes[dice->count++] = count + (chance != 1);
    dice->weight *= drawn < count ? chance / count : 1 - chance;
    return drawn;
}

static bool next_outcome(Dice *dice)
{
    while (dice->count && ++dice->wheels[dice->count - 1] == dice->sizes[dice->count - 1])
        dice->wheels[--dice->count] = 0;
    return dice->count > 0;
}

static void read_data(Trial *trial)
{
    for (uint32_t e = 0; e < trial->data.edge_count; e++) {
        Edge edge = trial->data.edges[e];
        Bundle *bundle = &trial->bundles[edge.source][edge.target];

        CHECK(bundle->size < MOST_PARALLELS);
        bundle->labels[bundle->size++] = edge.label;
        if (!trial->directed)
            trial->bundles[edge.target][edge.source] = *bundle;
    }
    for (uint32_t u = 0; u < trial->data.vertex_count; u++) {
        for (uint32_t v = 0; v < trial->data.vertex_count; v++) {
            trial->out[u] += u != v && trial->bundles[u][v].size;
            trial->in[v] += u != v && trial->bundles[u][v].size;
        }
        for (uint32_t p = 0; p < trial->pattern.vertex_count; p++)
            if (taxonomy_is_a(trial->work, &trial->taxonomy, graph_vertex_label(&trial->data, u),
                              graph_vertex_label(&trial->pattern, p)))
                trial->classes[u] |= 1 << p;
    }
}

/* The bundles from u's class to v's, or all. */
static Choices links_like(const Trial *trial, uint32_t u, uint32_t v, bool all)
{
    uint32_t n = trial->data.vertex_count;
    Choices choices = {0, NEW(trial->work, const Bundle *, 2 * trial->data.edge_count)};

    for (uint32_t x = 0; x < n; x++)
        for (uint32_t y = 0; y < n; y++)
            if (x != y && trial->bundles[x][y].size &&
                (all || (trial->classes[x] == trial->classes[u] &&
                         trial->classes[y] == trial->classes[v])))
                choices.bundles[choices.count++] = &trial->bundles[x][y];
    return choices;
}

/* One choice in place of several that are the same, which spares outcomes. */
static Choices without_repeats(Choices choices)
{
    for (uint32_t i = 1; i < choices.count; i++)
        if (memcmp(choices.bundles[i], choices.bundles[0], sizeof(Bundle)) != 0)
            return choices;
    return (Choices){LEAST(choices.count, 1), choices.bundles};
}

static double class_sum(const Trial *trial, uint32_t vertex, const double *degrees)
{
    double sum = 0;

    for (uint32_t v = 0; v < trial->data.vertex_count; v++)
        if (trial->classes[v] == trial->classes[vertex])
            sum += degrees ? degrees[v] : 1;
    return sum;
}

static void fit_model(Trial *trial)
{
    uint32_t n = trial->data.vertex_count;
    Choices all = links_like(trial, 0, 0, true);

    for (uint32_t u = 0; u < n; u++) {
        Choices *loops = &trial->loops[u];

        loops->bundles = NEW(trial->work, const Bundle *, n);
        for (uint32_t v = 0; v < n; v++) {
            Choices like = links_like(trial, u, v, false);
            double chance = trial->out[u] * trial->in[v] * n / (n - 1);

            if (trial->model == MODEL_DEGREES)
                chance /= all.count;
            else if (chance > 0)
                chance *=
                    like.count / class_sum(trial, u, trial->out) / class_sum(trial, v, trial->in);
            trial->chances[u][v] = chance;
            trial->contents[u][v] = without_repeats(like.count ? like : all);
            if (trial->classes[v] == trial->classes[u] && trial->bundles[v][v].size)
                loops->bundles[loops->count++] = &trial->bundles[v][v];
        }
        trial->loop_chances[u] = loops->count / class_sum(trial, u, NULL);
    }
}

static Host draw_graph(const Trial *trial, Dice *dice)
{
    uint32_t n = trial->data.vertex_count;
    uint32_t copied[MOST_VERTICES];
    uint32_t labels[MOST_VERTICES];
    Edge edges[MOST_VERTICES * MOST_VERTICES * MOST_PARALLELS];
    uint32_t edge_count = 0;

    dice->count = 0;
    dice->weight = dice->exhaustive ? 1 : 1.0 / SAMPLES;
    for (uint32_t v = 0; v < n; v++) {
        copied[v] = draw(dice, n, 1);
        labels[v] = trial->data.vertex_labels[copied[v]];
    }
    for (uint32_t u = 0; u < n; u++) {
        for (uint32_t v = trial->directed ? 0 : u; v < n; v++) {
            uint32_t x = copied[u];
            Choices choices = u == v ? trial->loops[x] : trial->contents[x][copied[v]];
            uint32_t drawn = draw(dice, choices.count,
                                  u == v ? trial->loop_chances[x] : trial->chances[x][copied[v]]);

            for (uint32_t i = 0; drawn < choices.count && i < choices.bundles[drawn]->size; i++)
                edges[edge_count++] = (Edge){u, v, choices.bundles[drawn]->labels[i]};
        }
    }
    return host_of(trial->work, trial->directed, n, labels, edge_count, edges);
}

/* The count's moments about `centre`, up to the fourth. */
static void observe(const Trial *trial, bool exhaustive, double centre, double moments[5])
{
    Work *work = trial->work;
    const Vocabulary *labels =
        vocabulary_of(work, trial->data.labels, trial->data.label_count, &trial->taxonomy);
    const Matcher *matcher = matcher_of(work, match_plan(work, &trial->pattern), labels, labels);
    Dice dice = {.exhaustive = exhaustive, .random = 1};
    uint32_t drawn = 0;

    do {
        WorkMark mark = work_mark(work);
        Host host = draw_graph(trial, &dice);
        double deviation = (double)matcher_each(work, matcher, &host, NULL, NULL) - centre;

        for (int power = 0; power < 5; power++)
            moments[power] += dice.weight * pow(deviation, power);
        work_release(work, mark);
    } while (exhaustive ? next_outcome(&dice) : ++drawn < SAMPLES);
}

static RankRow predict(const Trial *trial)
{
    Dataset dataset = {0};
    TextBuffer packed = {0};

    dataset_add(trial->work, &dataset, &trial->data, 1, false);
    graph_pack(trial->work, &trial->pattern, &packed);
    RankRequest request = {.patterns = (Text[]){buffer_text(&packed)},
                           .pattern_count = 1,
                           .taxonomy = &trial->taxonomy,
                           .edge_taxonomy = &trial->taxonomy,
                           .variance = VARIANCE_EXACT,
                           .model = trial->model,
                           .control = &(Control){.threads = 1}};

    return *rank_patterns(trial->work, &dataset, &request);
}

/* A and B are both X; B and C are both Y. The edge labels a and b are both x. */
static void check_pattern(Work *outer, Graph data, const char *pattern, RankModel model)
{
    Work *work = work_begin_inner(outer);
    Trial *trial = NEW_ZERO(work, Trial, 1);
    bool exhaustive = data.vertex_count <= 4;
    double seen[5] = {0};

    trial->work = work;
    trial->data = data;
    trial->pattern = graph_parse(work, text_of(pattern));
    trial->taxonomy =
        taxonomy_parse(work, TEXT("A < X < Z, B < X, B < Y < Z, C < Y, a < x, b < x"));
    trial->model = model;
    trial->directed = trial->pattern.directed;
    read_data(trial);
    fit_model(trial);

    RankRow row = predict(trial);
    double mean = exp(row.log_mean);
    double variance = exp(row.log_variance);

    observe(trial, exhaustive, mean, seen);
    double mean_error = exhaustive ? 1e-9 : 4 * sqrt(seen[2] / SAMPLES);
    double variance_error = exhaustive ? 1e-9 : 4 * sqrt((seen[4] - seen[2] * seen[2]) / SAMPLES);

    CHECK_THAT(mean > 0 && fabs(seen[1]) <= mean_error, "%s in model %d: mean %g, but %g was seen",
               pattern, model, mean, mean + seen[1]);
    CHECK_THAT(fabs(GREATEST(seen[2], 0) - variance) <= variance_error,
               "%s in model %d: variance %g, but %g was seen", pattern, model, variance, seen[2]);
    work_end(work);
}

static void check_exactly(Work *work, const char *data, const char *pattern)
{
    check_pattern(work, graph_parse(work, text_of(data)), pattern, MODEL_DEGREES);
    check_pattern(work, graph_parse(work, text_of(data)), pattern, MODEL_BLOCKS);
}

static void moments_are_exact_on_tiny_data(Work *work)
{
    const char *triangle = "(0:A)-[:a]-(1:B)-[:b]-(2:C)-[:a]-(0), (0)-[:b]-(1), (0)-[:a]-(1)";
    const char *looped = "(0:A)-[:a]-(0)-[:b]-(0)-[:a]-(1:A)-[:b]-(2:B)-[:a]-(2)";
    const char *arrows = "(0:A)-[:a]->(1:B)-[:b]->(0)-[:b]->(1)-[:a]->(2:C)";

    check_exactly(work, triangle, "(:X)");
    check_exactly(work, triangle, "(:X)-[:x]-(:Y)");
    check_exactly(work, triangle, "(:A)-[:x]-(:Z)-[:a]-(:X)");
    check_exactly(work, triangle, "(0:X)-[:x]-(:Y)-[:a]-(:Z)-[:x]-(0)");
    check_exactly(work, triangle, "(0:X)-[:x]-(:Z)-[:a]-(0)");
    check_exactly(work, triangle, "(0:X)-[:x]-(1:X)-[:a]-(0)-[:x]-(1)");
    check_exactly(work, looped, "(0:X)-[:x]-(0)-[:a]-(0)");
    check_exactly(work, looped, "(0:A)-[:x]-(0)-[:x]-(1:X)-[:a]-(1)");
    check_exactly(work, arrows, "(0:X)-[:x]->(:B)-[:b]->(0)");
    check_exactly(work, arrows, "(:Z)<-[:a]-(:X)-[:x]->(:Y)");
    check_exactly(work, arrows, "(0:X)-[:x]-(:B)-[:b]-(0)");
    check_exactly(work, "(:A)-[:a]-(:B), (:B)-[:a]-(:C)", "(:X)-[:a]-(:Y)");
}

/* A ring with chords, a parallel edge at every third link, and a few loops. */
static Graph ring_data(Work *work, bool directed)
{
    TextBuffer text = {0};
    uint64_t random = 7;
    const char *arrow = directed ? ">" : "";

    for (uint32_t v = 0; v < MOST_VERTICES; v++)
        buffer_printf(work, &text, "(%u:%c), ", v, "ABC"[(v + v / 5) % 3]);
    for (uint32_t i = 0; i < 2 * MOST_VERTICES - 6; i++)
        for (uint32_t copy = 0; copy <= (i % 3 == 0); copy++)
            buffer_printf(work, &text, "(%u)-[:%c]-%s(%u), ", i % MOST_VERTICES,
                          "aab"[random_below(&random, 3)], arrow,
                          (i + 1 + i / MOST_VERTICES * (1 + i % 4)) % MOST_VERTICES);
    buffer_printf(work, &text, "(0)-[:a]-%s(0), (4)-[:b]-%s(4)", arrow, arrow);
    return graph_parse(work, buffer_text(&text));
}

static void moments_are_within_sampling_error(Work *work)
{
    static const char *const patterns[] = {
        "(:A)-[:a]-(:B)-[:a]-(:C)",
        "(:X)-[:a]-(:B)-[:x]-(:Y)-[:b]-(:Z)",
        "(0:A)-[:a]-(:B), (0)-[:a]-(:B), (0)-[:b]-(:C)",
        "(0:C)-[:x]-(:X), (0)-[:a]-(:Y), (0)-[:b]-(:B)",
        "(0:A)-[:a]-(:B)-[:a]-(:C)-[:a]-(0)",
        "(0:X)-[:x]-(:X)-[:x]-(:Y)-[:a]-(0)",
        "(0:X)-[:x]-(:Z)-[:a]-(0)-[:a]-(:A)",
        "(:A)-[:a]->(:B)-[:a]->(:C)",
        "(0:A)-[:x]->(:X), (0)-[:x]->(:Y), (0)<-[:a]-(:C)",
        "(0:X)-[:x]->(:Y)-[:x]->(:Z)-[:x]->(0)",
        "(0:X)-[:x]->(:Z)<-[:a]-(0)-[:x]->(:Y)",
        "(0:X)-[:x]->(0)-[:x]->(:Z)",
    };

    for (size_t i = 0; i < sizeof patterns / sizeof *patterns; i++)
        check_pattern(work, ring_data(work, strchr(patterns[i], '>')), patterns[i],
                      i % 3 == 1 ? MODEL_BLOCKS : MODEL_DEGREES);
}

int main(void)
{
    RUN(moments_are_exact_on_tiny_data);
    RUN(moments_are_within_sampling_error);
    return 0;
}
