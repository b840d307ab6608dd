/* Counts each pattern, finds the moments of that count under the model, and sorts by the tail. */
#include "rank/rank.h"

#include "base/disjoint.h"
#include "base/sort.h"
#include "base/team.h"
#include "rank/count.h"
#include "rank/moments.h"
#include "rank/polya_aeppli.h"

#define MAX_IMAGES 100000
#define CHEAP_TERMS 16384
#define MAX_TERMS 1e9
#define MOST_OUTLINES 1024 /* that a thread keeps */
#define TASK_PATTERNS 16

typedef struct Ranking {
    Motifs motifs;
    const Census *censuses[2]; /* without directions and with them, where a motif needs it */
    RankRow *rows;
    uint32_t task_size;
    atomic_size_t next_pattern;
} Ranking;

/* What one thread keeps from pattern to pattern. */
typedef struct Judge {
    Work *scratch;
    const Motifs *motifs;
    Model *models[2];
    Work *outline_work;
    Dictionary skeletons;
    const Outline *outlines[MOST_OUTLINES];
} Judge;

/* With the families that its own terms make, which leave it fewer automorphisms than the call's. */
static PointGraph own_skeleton(Work *work, const Model *model, const PointGraph *motif)
{
    uint32_t points = motif_points(motif);
    uint32_t *families = identity_array(work, points);

    for (int side = 0; side < SIDES; side++) {
        for (uint32_t class = 0; class < model->classes[side].count; class ++) {
            uint32_t first = NONE;

            for (uint32_t point = 0; point < points; point++) {
                if (motif_side(motif, point) != side ||
                    !class_is_covered(model, side, motif_label(motif, point), class))
                    continue;
                first = LEAST(first, point);
                disjoint_join(families, first, point);
            }
            work_poll(work, points);
        }
    }
    for (uint32_t point = 0; point < points; point++)
        families[point] = disjoint_root(families, point);
    return motif_relabelled(work, motif, families);
}

static const Outline *find_outline(Judge *judge, const Model *model, const PointGraph *motif)
{
    PointGraph skeleton = own_skeleton(judge->scratch, model, motif);
    uint32_t known = dictionary_count(&judge->skeletons);

    if (known == MOST_OUTLINES) {
        dictionary_free(judge->outline_work, &judge->skeletons);
        work_release(judge->outline_work, (WorkMark){0});
        known = 0;
    }
    uint32_t number = dictionary_add(judge->outline_work, &judge->skeletons,
                                     motif_key(judge->scratch, &skeleton));

    if (number == known)
        judge->outlines[number] = outline_of(judge->outline_work, &skeleton);
    return judge->outlines[number];
}

static void find_variance(const Fit *fit, RankVariance variance, RankRow *row)
{
    row->has_variance =
        motif_log_variance(fit, row->log_mean, variance == VARIANCE_EXACT ? MAX_TERMS : CHEAP_TERMS,
                           &row->log_variance);
    if (!row->has_variance && variance == VARIANCE_EXACT)
        work_fail_hint(fit->work, FAIL_LIMIT, "Use variance => 'auto'.",
                       "the exact variance of pattern %u has more than %.0f terms",
                       fit->pattern + 1, MAX_TERMS);
}

static void find_moments(Judge *judge, const PointGraph *motif, RankRow *row)
{
    RankVariance variance = judge->motifs->request->variance;
    Model *model = judge->models[motif->directed];
    Fit fit = {.work = judge->scratch, .model = model, .pattern = row->pattern};
    WorkMark mark = work_mark(fit.work);

    model_fit(fit.work, model, motif);
    fit.outline = find_outline(judge, model, motif);
    fit.images = motif_images(fit.work, motif, fit.outline->generators, MAX_IMAGES);
    if (!fit.images.count)
        work_fail(fit.work, FAIL_LIMIT,
                  "the overlapping labels of pattern %u can change places in more than %d ways",
                  row->pattern + 1, MAX_IMAGES);
    row->log_mean = motif_log_mean(&fit);
    if (variance != VARIANCE_WORST_CASE && row->log_mean > -INFINITY)
        find_variance(&fit, variance, row);
    model_unfit(model);
    work_release(fit.work, mark);
}

static void judge_patterns(Work *work, uint32_t member, void *argument)
{
    Ranking *ranking = argument;
    const Motifs *motifs = &ranking->motifs;
    size_t count = motifs->request->pattern_count;
    Judge *judge = NEW_ZERO(work, Judge, 1);

    (void)member;
    judge->scratch = work_begin_inner(work);
    judge->motifs = motifs;
    judge->outline_work = work_begin_inner(work);
    for (int directed = 0; directed < 2; directed++)
        if (ranking->censuses[directed])
            judge->models[directed] =
                model_create(work, motifs, ranking->censuses[directed], directed);
    for (size_t first;
         (first = atomic_fetch_add(&ranking->next_pattern, ranking->task_size)) < count;)
        for (size_t i = first; i < LEAST(first + ranking->task_size, count);
             i++, work_poll(work, 2))
            if (motifs->items[i].vertex_count)
                find_moments(judge, &motifs->items[i], &ranking->rows[i]);
}

static void find_tails(Work *work, uint32_t member, void *argument)
{
    Ranking *ranking = argument;
    size_t count = ranking->motifs.request->pattern_count;

    (void)member;
    for (size_t i; (i = ranking->next_pattern++) < count; work_poll(work, 16)) {
        RankRow *row = &ranking->rows[i];

        row->log_p =
            row->has_variance
                ? polya_aeppli_log_tail(work, row->occurrences, row->log_mean, row->log_variance)
                : polya_aeppli_worst_log_tail(work, row->occurrences, row->log_mean);
    }
}

static void report_progress(Work *work, void *argument)
{
    rank_progress(work, &((Ranking *)argument)->motifs);
}

static void run_on_rows(Work *work, Ranking *ranking, TeamBody body)
{
    const RankRequest *request = ranking->motifs.request;

    ranking->next_pattern = 0;
    team_run(work, GREATEST(1, LEAST(request->control->threads, request->pattern_count)), body,
             report_progress, ranking);
}

static int compare_rows(const void *a, const void *b, void *context)
{
    (void)context;
    return COMPARE(((const RankRow *)a)->log_p, ((const RankRow *)b)->log_p);
}

/* The moments come before the counts, which take longer, so that a limit is met early. */
RankRow *rank_patterns(Work *outer, const Dataset *dataset, const RankRequest *request)
{
    uint32_t count = request->pattern_count;
    Control *control = request->control;
    double start = clock_seconds();
    RankRow *rows = NEW(outer, RankRow, count);
    Work *work = work_begin_inner(outer);
    Ranking ranking = {.motifs = motifs_of(work, dataset, request),
                       .rows = rows,
                       .task_size = LEAST(TASK_PATTERNS, 1 + count / 256)};

    for (uint32_t i = 0; i < count; i++, work_poll(work, 4)) {
        const PointGraph *motif = &ranking.motifs.items[i];

        rows[i] = (RankRow){.pattern = i,
                            .has_variance = request->variance != VARIANCE_WORST_CASE,
                            .log_mean = -INFINITY,
                            .log_variance = -INFINITY};
        if (motif->vertex_count && !ranking.censuses[motif->directed])
            ranking.censuses[motif->directed] = take_census(work, dataset, motif->directed);
    }
    run_on_rows(work, &ranking, judge_patterns);
    double counting_start = clock_seconds();

    count_occurrences(work, &ranking.motifs, rows);
    control->search_seconds = clock_seconds() - counting_start;
    run_on_rows(work, &ranking, find_tails);
    control->prepare_seconds = clock_seconds() - start - control->search_seconds;
    control->counters.candidates = control->counters.patterns = count;
    work_end(work);
    sort_items(outer, rows, count, sizeof *rows, compare_rows, NULL);
    return rows;
}
