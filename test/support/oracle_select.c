/* The options that choose among the complete set of frequent patterns, and LEAP's scores. */
#include "support/oracle.h"

#include <math.h>

#include "base/sort.h"

static bool is_kept(const Finding *finding, Keep keep)
{
    return keep == KEEP_SPECIFIC  ? !finding->over_generalized
           : keep == KEEP_CLOSED  ? !finding->open
           : keep == KEEP_MAXIMAL ? !finding->extensible
                                  : true;
}

static int by_falling_support(const void *a, const void *b, void *context)
{
    (void)context;
    return COMPARE((*(Finding *const *)b)->support, (*(Finding *const *)a)->support);
}

Findings oracle_select(Work *work, const Oracle *oracle, const MineRequest *request)
{
    Findings kept = {0};

    for (size_t i = 0; i < oracle->findings.count; i++) {
        Finding *finding = oracle->findings.items[i];

        if (finding->pattern.edge_count >= request->min_edges && is_kept(finding, request->keep))
            VECTOR_PUSH(work, kept, finding);
    }
    sort_items(work, kept.items, kept.count, sizeof *kept.items, by_falling_support, NULL);
    while (request->top_k && kept.count > request->top_k &&
           kept.items[kept.count - 1]->support < kept.items[request->top_k - 1]->support)
        kept.count--;
    return kept;
}

/* x ln(x / y), which is 0 where x is. */
static double divergence(double x, double y)
{
    return x > 0 ? x * log(x / y) : 0;
}

/* The entropy in bits of a group with a members of one class and b of the other, times its size. */
static double group_entropy(double a, double b)
{
    return -(divergence(a, a + b) + divergence(b, a + b)) / log(2);
}

static double chi_square_cell(double observed, double expected)
{
    return expected > 0 ? (observed - expected) * (observed - expected) / expected : 0;
}

/* The pattern is in a of m positive graphs and in b of n negative ones. */
static double score_of(Objective objective, double a, double b, double m, double n)
{
    double p = a / m;
    double q = fmin(fmax(b / n, 0.5 / n), 1 - 0.5 / n);
    double present = (a + b) / (m + n);
    double absent = (m + n - a - b) / (m + n);

    switch (objective) {
    case OBJECTIVE_G_TEST:
        return 2 * m * (divergence(p, q) + divergence(1 - p, 1 - q));
    case OBJECTIVE_INFORMATION_GAIN:
        return (group_entropy(m, n) - group_entropy(a, b) - group_entropy(m - a, n - b)) / (m + n);
    case OBJECTIVE_CHI_SQUARE:
        return chi_square_cell(a, m * present) + chi_square_cell(m - a, m * absent) +
               chi_square_cell(b, n * present) + chi_square_cell(n - b, n * absent);
    case OBJECTIVE_COSINE:
        return a / sqrt(m * (a + b));
    default:
        return a / (m + b);
    }
}

Verdict oracle_judge(Work *work, const Dataset *dataset, const LeapRequest *request,
                     const Finding *finding)
{
    uint32_t m = 0;
    uint32_t a = 0;

    for (size_t g = 0; g < dataset->graphs.count; g++)
        m += dataset->graphs.items[g].positive;
    for (uint32_t i = 0; i < finding->support; i++)
        a += dataset->graphs.items[finding->graphs[i]].positive;

    uint32_t n = (uint32_t)dataset->graphs.count - m;
    uint32_t b = finding->support - a;
    int leaning = COMPARE((uint64_t)a * n, (uint64_t)b * m);
    double score = request->score ? request->score(work, request->context, a, b, m, n)
                                  : score_of(request->objective, a, b, m, n);
    bool favored =
        request->favor == FAVOR_EITHER || leaning == (request->favor == FAVOR_POSITIVE ? 1 : -1);

    return (Verdict){a, score,
                     favored && finding->pattern.edge_count >= request->min_edges &&
                         (!request->has_min_score || score >= request->min_score)};
}

static int by_falling_score(const void *a, const void *b, void *context)
{
    (void)context;
    return COMPARE(*(const double *)b, *(const double *)a);
}

Scores oracle_best_scores(Work *work, const Oracle *oracle, const Dataset *dataset,
                          const LeapRequest *request)
{
    Dictionary graph_sets = {0};
    Scores scores = {0};

    for (size_t i = 0; i < oracle->findings.count; i++) {
        const Finding *finding = oracle->findings.items[i];
        Verdict verdict = oracle_judge(work, dataset, request, finding);
        Text graphs = {(const char *)finding->graphs, finding->support * sizeof(uint32_t)};

        if (verdict.eligible && dictionary_add(work, &graph_sets, graphs) == scores.count)
            VECTOR_PUSH(work, scores, verdict.score);
    }
    sort_items(work, scores.items, scores.count, sizeof(double), by_falling_score, NULL);
    if (request->top_k)
        scores.count = LEAST(scores.count, request->top_k);
    return scores;
}
