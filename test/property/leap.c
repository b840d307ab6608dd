/*
 * leap_best against the scores of all patterns. Which of several equally good patterns it reports
 * is its own choice, so each row is checked by itself, and the list of scores as a whole.
 */
#include <math.h>

#include "support/check.h"
#include "support/trial.h"

#define TOLERANCE 1e-9
#define REQUESTS_PER_INPUT 4

typedef struct Ranking {
    Work *work;
    VECTOR(ScoredRow) rows;
    bool optimal;
} Ranking;

static void take_row(Work *work, const ScoredRow *row, bool optimal, void *context)
{
    Ranking *ranking = context;
    ScoredRow copy = *row;

    (void)work;
    CHECK(!ranking->rows.count || optimal == ranking->optimal);
    ranking->optimal = optimal;
    copy.row = trial_copy_row(ranking->work, &row->row);
    VECTOR_PUSH(ranking->work, ranking->rows, copy);
}

/* Grows as the frequencies move apart, faster to one side. Its values are whole, and so exact. */
static double lopsided(Work *work, void *context, uint32_t positives, uint32_t negatives,
                       uint32_t m, uint32_t n)
{
    double gap = (double)positives * n - (double)negatives * m;

    (void)work, (void)context;
    CHECK(positives <= m && negatives <= n);
    return (gap > 0 ? 2 * gap : -3 * gap) - 10;
}

/* A score that some pattern has if scores are exact, and else one that rounding cannot reach. */
static void draw_min_score(Trial *trial, LeapRequest *request)
{
    Scores scores = oracle_best_scores(trial->work, trial->oracle, trial->dataset, request);

    request->has_min_score = true;
    if (scores.count)
        request->min_score = scores.items[random_below(trial->random, LEAST(scores.count, 30))];
    if (!request->score)
        request->min_score += one_in(trial->random, 4) ? 1.234e-6 : -1.234e-6;
}

static LeapRequest draw_request(Trial *trial)
{
    uint64_t *random = trial->random;
    LeapRequest request = {.taxonomy = trial->request.taxonomy,
                           .edge_taxonomy = trial->request.edge_taxonomy,
                           .min_count = trial->request.min_count,
                           .max_edges = trial->request.max_edges};

    request.objective = random_between(random, OBJECTIVE_G_TEST, OBJECTIVE_JACCARD);
    request.score = one_in(random, 6) ? lopsided : NULL;
    request.favor = one_in(random, 2) ? FAVOR_EITHER : random_between(random, 1, 2);
    if (one_in(random, 4))
        request.min_edges = random_between(random, 1, GREATEST(trial->oracle->complete_edges, 1));
    if (one_in(random, 4))
        draw_min_score(trial, &request);
    if (!request.has_min_score || one_in(random, 2))
        request.top_k = random_between(random, 1, (uint32_t[]){1, 4, 30}[random_below(random, 3)]);
    request.sigma = one_in(random, 8) ? 0.3 : 0;
    if (one_in(random, 12)) {
        request.deadline = clock_seconds();
        trial_note("with a deadline that has passed, ");
    }
    trial_note("objective %s, favor %s, min_edges %u, top_k %u, sigma %g, min_score %.12g\n",
               request.score ? "lopsided"
                             : (const char *[]){"g_test", "information_gain", "chi_square",
                                                "cosine", "jaccard"}[request.objective],
               (const char *[]){"either", "positive", "negative"}[request.favor], request.min_edges,
               request.top_k, request.sigma, request.has_min_score ? request.min_score : -INFINITY);
    return request;
}

static bool is_near(double a, double b)
{
    return fabs(a - b) <= TOLERANCE * (1 + fabs(a));
}

/* `stored` has the bytes in which each finding was reported before. */
static void check_row(Trial *trial, const LeapRequest *request, const ScoredRow *scored,
                      Text *stored)
{
    const PatternRow *row = &scored->row;
    uint32_t index = trial_check_row(trial, row);
    const Finding *finding = trial->oracle->findings.items[index];
    Verdict verdict = oracle_judge(trial->work, trial->dataset, request, finding);

    CHECK(row->graphs);
    CHECK_THAT(verdict.eligible, "the options exclude %s", trial_row_text(trial, row));

    /* A search that is cut short may not have come to the more specific pattern. */
    CHECK_THAT(!finding->over_generalized || request->deadline != 0, "%s is over-generalized",
               trial_row_text(trial, row));
    CHECK_THAT(scored->positives == verdict.positives && is_near(scored->score, verdict.score),
               "%s has %u positives and the score %.12g, not %u and %.12g",
               trial_row_text(trial, row), verdict.positives, verdict.score, scored->positives,
               scored->score);
    CHECK_THAT(!stored[index].bytes || text_equal(stored[index], row->pattern),
               "another run stores %s differently", trial_row_text(trial, row));
    stored[index] = row->pattern;
}

static void check_ranking(Trial *trial, const LeapRequest *request, const Ranking *ranking,
                          Text *stored)
{
    Scores best = oracle_best_scores(trial->work, trial->oracle, trial->dataset, request);
    bool exact = (request->sigma == 0 && request->deadline == 0) || ranking->optimal;
    Dictionary graph_sets = {0};

    for (size_t r = 0; r < ranking->rows.count; r++) {
        const ScoredRow *scored = &ranking->rows.items[r];
        Text graphs = {(const char *)scored->row.graphs, scored->row.support * sizeof(uint32_t)};

        check_row(trial, request, scored, stored);
        CHECK(ranking->optimal == exact);
        CHECK(r == 0 || scored->score <= scored[-1].score);
        CHECK_THAT(dictionary_add(trial->work, &graph_sets, graphs) == r,
                   "%s is in the same graphs as an earlier row",
                   trial_row_text(trial, &scored->row));
        CHECK_THAT(r < best.count, "there should be only %zu rows", best.count);
        CHECK_THAT(!exact || is_near(scored->score, best.items[r]),
                   "row %zu has the score %.12g, and should have %.12g", r + 1, scored->score,
                   best.items[r]);
    }
    CHECK_THAT(!exact || ranking->rows.count == best.count, "there are %zu rows, and should be %zu",
               ranking->rows.count, best.count);
}

static void check_both_methods(Trial *trial, LeapRequest request, Text *stored)
{
    for (int baseline = 0; baseline < 2; baseline++) {
        trial_note("  method %s\n", baseline ? "branch_and_bound" : "leap");
        Control control = trial_control(trial);
        Ranking ranking = {.work = trial->work};
        Work *work = work_begin_inner(trial->work);

        request.branch_and_bound = baseline;
        leap_best(work, trial->dataset, &request, &control, &(ScoredSink){take_row, &ranking});
        work_end(work);
        check_ranking(trial, &request, &ranking, stored);
    }
}

static void agrees_with_oracle(Work *work, uint64_t *random)
{
    Trial trial = trial_begin(work, random, random_kind(random));
    bool of_vertices = one_in(random, 3);

    if (trial.input.graph_count == 1) /* has one class */
        return;
    if (!one_in(random, 3))
        trial.request.min_count = 0;
    trial_add_taxonomies(&trial, of_vertices, one_in(random, 8));
    trial_consult_oracle(&trial);
    Text *stored = NEW_ZERO(work, Text, trial.oracle->findings.count);

    for (int i = 0; i < REQUESTS_PER_INPUT; i++)
        check_both_methods(&trial, draw_request(&trial), stored);
}

static void drop_row(Work *work, const ScoredRow *row, bool optimal, void *context)
{
    (void)work, (void)row, (void)optimal, (void)context;
}

typedef struct Call {
    const Dataset *dataset;
    LeapRequest request;
} Call;

static void leap_for_nothing(Work *work, void *argument)
{
    const Call *call = argument;

    leap_best(work, call->dataset, &call->request, &(Control){.threads = 1},
              &(ScoredSink){drop_row, NULL});
}

static void survives_failed_allocations(Work *work, uint64_t *random)
{
    Trial trial = trial_begin(work, random, INPUT_SCAFFOLDS);
    Call call = {trial.dataset, {.top_k = 3, .max_edges = 3}};

    trial_add_taxonomies(&trial, true, true);
    for (int variant = 0; variant < 4; variant++) {
        call.request.branch_and_bound = variant % 2;
        call.request.taxonomy = variant < 2 ? NULL : trial.request.taxonomy;
        call.request.edge_taxonomy = variant < 2 ? NULL : trial.request.edge_taxonomy;
        check_allocation_failures(leap_for_nothing, &call);
    }
}

int main(int argc, char **argv)
{
    trials_run(argc, argv, 400, agrees_with_oracle);
    trial_run_extra(argc, "survives_failed_allocations", survives_failed_allocations);
    return 0;
}
