/* What sharded mining rests on: thresholds, recounts, the judging of sums, and fingerprints. */
#include "mine/tally.h"

#include "base/bits.h"
#include "format/graph_text.h"
#include "graph/fingerprint.h"
#include "graph/packed.h"
#include "mine/minor.h"
#include "support/check.h"
#include "support/trial.h"

typedef struct Filling {
    Work *work;
    Tally tally;
} Filling;

static void take_rows(Work *work, const PatternRow *rows, size_t count, void *context)
{
    Filling *filling = context;

    (void)work;
    for (size_t i = 0; i < count; i++) {
        uint32_t row = tally_find(filling->work, &filling->tally, rows[i].pattern);

        CHECK(row + 1 == filling->tally.rows.count);
        filling->tally.rows.items[row].support = rows[i].support;
    }
}

static Tally every_pattern(Work *work, const Trial *trial)
{
    Filling filling = {.work = work_begin_inner(work)};
    MineRequest request = trial->request;

    request.keep = KEEP_EVERY;
    mine_patterns(work, trial->dataset, &request, &(Control){.threads = 1},
                  &(RowSink){take_rows, &filling});
    return filling.tally;
}

static void check_recount(Work *work, const Trial *trial, const Tally *tally)
{
    const MineRequest *request = &trial->request;
    size_t graphs = trial->dataset->graphs.count;
    uint32_t count = LEAST(tally->rows.count, 200);
    const Tallied *rows = tally->rows.items + tally->rows.count - count;
    Graph *patterns = NEW(work, Graph, count);
    const MinorCounter *counter = minor_counter(work, contractor_create(work, request->paths),
                                                trial->dataset, request->taxonomy, 2);

    for (uint32_t i = 0; i < count; i++)
        patterns[i] = graph_unpack(work, rows[i].pattern);
    const uint64_t *set = minor_sets(work, counter, patterns, count);

    for (uint32_t i = 0; i < count; i++, set += bits_words(graphs))
        CHECK(bits_count_common(set, set, graphs) == rows[i].support);
}

static void check_judging(Trial *trial, Tally *tally, Keep keep)
{
    MineRequest request = trial->request;
    size_t kept = 0;

    request.keep = keep;
    request.top_k = one_in(trial->random, 3) ? random_between(trial->random, 1, 20) : 0;
    trial_note("keep %d, top_k %u", keep, request.top_k);
    for (size_t i = 0; i < tally->rows.count; i++)
        tally->rows.items[i].dropped = false;
    tally_judge(trial->work, tally, &request, request.min_count);
    if (request.top_k)
        tally_keep_top(trial->work, tally, request.top_k);

    Findings expected = oracle_select(trial->work, trial->oracle, &request);
    bool *wanted = NEW_ZERO(trial->work, bool, trial->oracle->findings.count);

    for (size_t i = 0; i < expected.count; i++)
        wanted[expected.items[i]->index] = true;
    for (size_t i = 0; i < tally->rows.count; i++) {
        PatternRow row = {tally->rows.items[i].pattern, tally->rows.items[i].support, NULL};

        if (tally->rows.items[i].dropped)
            continue;
        CHECK_THAT(wanted[trial_check_row(trial, &row)], "%s is kept", trial_row_text(trial, &row));
        kept++;
    }
    CHECK(kept == expected.count);
}

static void check_thresholds(Work *work, uint64_t *random)
{
    uint32_t count = random_between(random, 1, 8);
    int64_t sizes[8];
    int64_t total = 0;
    int64_t unreported = 0;

    for (uint32_t s = 0; s < count; s++)
        total += sizes[s] = random_below(random, 1U << random_below(random, 29));
    int64_t min_count = 1 + ((random_below(random, total + 2)) >> random_below(random, 12));
    const int64_t *thresholds = shard_thresholds(work, sizes, count, min_count);

    for (uint32_t s = 0; s < count; s++) {
        CHECK(thresholds[s] >= 1);
        unreported += thresholds[s] - 1;
    }
    CHECK(unreported < min_count);
}

static void agrees_with_oracle(Work *work, uint64_t *random)
{
    Trial trial = trial_begin(work, random, random_kind(random));
    bool minors = one_in(random, 3);

    trial_add_taxonomies(&trial, one_in(random, 2), !minors && one_in(random, 2));
    if (minors)
        trial_add_paths(&trial);
    trial_consult_oracle(&trial);

    Tally tally = every_pattern(work, &trial);
    if (minors && tally.rows.count)
        check_recount(work, &trial, &tally);
    for (Keep keep = KEEP_EVERY; keep <= KEEP_MAXIMAL; keep++)
        check_judging(&trial, &tally, keep);
    for (int i = 0; i < 100; i++)
        check_thresholds(work, random);
}

static void judge_closed(Work *work, void *trial)
{
    Tally tally = every_pattern(work, trial);

    tally_judge(work, &tally, &((Trial *)trial)->request, 2);
    tally_keep_top(work, &tally, 3);
}

static void survives_failed_allocations(Work *work, uint64_t *random)
{
    Trial trial = trial_begin(work, random, INPUT_SCAFFOLDS);

    trial_add_taxonomies(&trial, true, false);
    trial.request.min_count = trial.request.max_edges = 2;
    trial.request.keep = KEEP_CLOSED;
    check_allocation_failures(judge_closed, &trial);
}

static bool agree(Work *work, const char *a, const char *b)
{
    Graph first = graph_parse(work, text_of(a));
    Graph second = graph_parse(work, text_of(b));

    return graph_fingerprint(work, &first) == graph_fingerprint(work, &second);
}

static void fingerprints_see_all_but_order(Work *work)
{
    CHECK(agree(work, "(a:C)-[:x]-(b:N)--(7:O)", "(7:O)--(b:N), (b)-[:x]-(a:C)"));
    CHECK(!agree(work, "(a:C)-->(b:N)", "(a:C)<--(b:N)"));
    CHECK(!agree(work, "(a:C)-->(b:N)", "(a:C)--(b:N)"));
    CHECK(!agree(work, "(a)--(b)--(a)", "(a)--(a), (b)--(b)"));
    CHECK(!agree(work, "(a)--(b)--(c)--(a), (d)--(e)--(f)--(d)",
                 "(a)--(b)--(c)--(d)--(e)--(f)--(a)"));
}

static void tiny_shards_report_nothing(Work *work)
{
    const int64_t *thresholds = shard_thresholds(work, (int64_t[]){997, 3, 0}, 3, 100);

    CHECK(thresholds[0] > 85 && thresholds[1] == 4 && thresholds[2] == 1);
}

int main(int argc, char **argv)
{
    trials_run(argc, argv, 150, agrees_with_oracle);
    trial_run_extra(argc, "survives_failed_allocations", survives_failed_allocations);
    RUN(fingerprints_see_all_but_order);
    RUN(tiny_shards_report_nothing);
    return 0;
}
