/* The SQL function rank_patterns. */
#include "pg/run.h"

#include <math.h>

#include "pg/match_cache.h"
#include "rank/rank.h"

static void add_row(ReturnSetInfo *rows, Datum pattern, const RankRow *row)
{
    Datum values[] = {
        pattern,
        Int64GetDatum((int64)row->occurrences),
        Float8GetDatum(exp(row->log_mean)),
        Float8GetDatum(exp(row->log_variance)),
        Float8GetDatum(exp(row->log_p)),
        Float8GetDatum(row->log_p < 0 ? row->log_p / M_LN10 : 0),
    };

    rows_add(rows, values, (bool[]){false, false, false, !row->has_variance, false, false});
}

static const Text *stored_forms(Work *work, const Datum *patterns, int count)
{
    Text *texts = NEW(work, Text, count);

    for (int i = 0; i < count; i++, work_poll(work, 2))
        texts[i] = datum_text(patterns[i]);
    return texts;
}

SQL_FUNCTION(ggpm_rank_patterns)
{
    static const char *const variances[] = {"auto", "exact", "worst_case", NULL};
    static const char *const models[] = {"degrees", "blocks", NULL};
    Arguments arguments = arguments_of(fcinfo);
    RankRequest request = {.variance = choice_argument(&arguments, "variance", variances),
                           .model = choice_argument(&arguments, "model", models)};
    const Datum *patterns = NULL;
    int count = 0;
    Run run;

    /* array_agg makes NULL of no patterns. */
    if (has_argument(&arguments, "patterns"))
        patterns = pattern_datums(argument_datum(&arguments, "patterns"), &count);
    run_begin(&run, &arguments, "rank_patterns", false);
    progress_enter(PHASE_COUNTING);
    request.patterns = stored_forms(run.work, patterns, count);
    request.pattern_count = count;
    request.taxonomy = run.taxonomy;
    request.edge_taxonomy = run.edge_taxonomy;
    request.control = &run.control;

    const RankRow *rows = rank_patterns(run.work, run.dataset, &request);

    for (int i = 0; i < count; i++, work_poll(run.work, 64))
        add_row(run.rows, patterns[rows[i].pattern], &rows[i]);
    run_end(&run);
    return (Datum)0;
}
