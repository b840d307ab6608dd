/* Holds mine_patterns against the oracle. */
#include "support/trial_mine.h"

#include "base/sort.h"
#include "support/check.h"

/* The rows of one run, or of all its parts. */
typedef struct Harvest {
    Work *work; /* not the miner's, whose marks would take the copies back */
    VECTOR(PatternRow) rows;
} Harvest;

static void take_rows(Work *work, const PatternRow *rows, size_t count, void *context)
{
    Harvest *harvest = context;

    (void)work;
    for (size_t i = 0; i < count; i++)
        VECTOR_PUSH(harvest->work, harvest->rows, trial_copy_row(harvest->work, &rows[i]));
}

static void run(Trial *trial, const Dataset *dataset, const MineRequest *request, Harvest *harvest)
{
    Control control = trial_control(trial);
    Work *work = work_begin_inner(trial->work);
    size_t before = harvest->rows.count;

    mine_patterns(work, dataset, request, &control, &(RowSink){take_rows, harvest});
    work_end(work);
    CHECK_THAT(control.counters.patterns == harvest->rows.count - before,
               "the counter of patterns is not the number of rows");
}

static int by_number(const void *a, const void *b, void *context)
{
    (void)context;
    return COMPARE(*(const uint32_t *)a, *(const uint32_t *)b);
}

/* Runs one part on the graphs under other ids, and takes its rows back to the usual ones. */
static void run_renumbered(Trial *trial, const MineRequest *request, Harvest *harvest)
{
    Work *work = trial->work;
    uint32_t count = trial->input.graph_count;
    const uint32_t *ids = random_order(work, trial->random, count);
    uint32_t *original = NEW(work, uint32_t, count);
    size_t first = harvest->rows.count;

    for (uint32_t g = 0; g < count; g++)
        original[ids[g]] = g;
    run(trial, input_dataset(work, &trial->input, ids), request, harvest);
    for (size_t r = first; r < harvest->rows.count; r++) {
        const PatternRow *row = &harvest->rows.items[r];
        uint32_t *graphs = (uint32_t *)row->graphs; /* our own copy */

        if (!graphs)
            continue;
        for (uint32_t i = 0; i < row->support; i++)
            graphs[i] = original[graphs[i]];
        sort_items(work, graphs, row->support, sizeof *graphs, by_number, NULL);
    }
}

static Harvest run_in_parts(Trial *trial, MineRequest request)
{
    Harvest harvest = {.work = trial->work};
    bool renumbered = one_in(trial->random, 2);

    request.parts = random_between(trial->random, 1, 5);
    trial_note("  in %u parts%s\n", request.parts, renumbered ? ", each with other ids" : "");
    for (request.part = 0; request.part < request.parts; request.part++) {
        if (renumbered)
            run_renumbered(trial, &request, &harvest);
        else
            run(trial, trial->dataset, &request, &harvest);
    }
    return harvest;
}

static Harvest run_whole(Trial *trial, const MineRequest *request)
{
    Harvest harvest = {.work = trial->work};

    run(trial, trial->dataset, request, &harvest);
    return harvest;
}

/* Checks that the rows are the expected findings. Returns the row of each, by its index. */
static const PatternRow **check_rows(Trial *trial, const MineRequest *request, Findings expected,
                                     Harvest harvest)
{
    const Oracle *oracle = trial->oracle;
    const PatternRow **row_of = NEW_ZERO(trial->work, const PatternRow *, oracle->findings.count);
    bool *wanted = NEW_ZERO(trial->work, bool, oracle->findings.count);

    for (size_t i = 0; i < expected.count; i++)
        wanted[expected.items[i]->index] = true;
    for (size_t r = 0; r < harvest.rows.count; r++) {
        const PatternRow *row = &harvest.rows.items[r];
        uint32_t index = trial_check_row(trial, row);

        CHECK(request->with_graphs == (row->graphs != NULL));
        CHECK_THAT(wanted[index], "%s (support %u) is frequent, but should not be kept",
                   trial_row_text(trial, row), row->support);
        CHECK_THAT(!row_of[index], "%s is reported twice", trial_row_text(trial, row));
        row_of[index] = row;
    }
    for (size_t i = 0; i < expected.count; i++)
        CHECK_THAT(row_of[expected.items[i]->index], "%s (support %u) is missing",
                   trial_finding_text(trial, expected.items[i]), expected.items[i]->support);
    return row_of;
}

static void note_request(const MineRequest *request)
{
    trial_note("keep %s, method %s, min_count %u, min_edges %u, top_k %u, with_graphs %d\n",
               (const char *[]){"every", "specific", "closed", "maximal"}[request->keep],
               (const char *[]){"auto", "top_down", "bottom_up", "path_substitution",
                                "jcan"}[request->method],
               request->min_count, request->min_edges, request->top_k, request->with_graphs);
}

void trial_check_mining(Trial *trial, Keep keep, Method method)
{
    uint64_t *random = trial->random;
    MineRequest request = trial->request;

    request.keep = keep;
    request.method = method;
    request.with_graphs = !one_in(random, 4);
    if (one_in(random, 4))
        request.min_edges = random_between(random, 1, GREATEST(trial->oracle->complete_edges, 1));
    if (one_in(random, 4))
        request.top_k = random_between(random, 1, one_in(random, 2) ? 5 : 60);
    if (request.top_k && request.min_count == 1)
        request.min_count = 0;
    note_request(&request);

    Findings expected = oracle_select(trial->work, trial->oracle, &request);
    const PatternRow **first = check_rows(trial, &request, expected, run_whole(trial, &request));
    bool split = !request.top_k && one_in(random, 3);
    const PatternRow **second =
        check_rows(trial, &request, expected,
                   split ? run_in_parts(trial, request) : run_whole(trial, &request));

    for (size_t i = 0; i < trial->oracle->findings.count; i++)
        CHECK_THAT(!first[i] || text_equal(first[i]->pattern, second[i]->pattern),
                   "one run stores %s, and the other %s", trial_row_text(trial, first[i]),
                   trial_row_text(trial, second[i]));
}

static void drop_rows(Work *work, const PatternRow *rows, size_t count, void *context)
{
    (void)work, (void)rows, (void)count, (void)context;
}

/* On one thread, where the allocations come in the same order each time. */
static void mine_for_nothing(Work *work, void *argument)
{
    const Trial *trial = argument;
    Control control = {.threads = 1, .occurrence_cap = 3};

    mine_patterns(work, trial->dataset, &trial->request, &control, &(RowSink){drop_rows, NULL});
}

void trial_check_mining_failures(Trial *trial, Keep keep, Method method, uint32_t top_k)
{
    MineRequest *request = &trial->request;

    request->keep = keep;
    request->method = method;
    request->top_k = top_k;
    request->min_count = 2;
    request->max_edges = 3;
    request->with_graphs = true;
    note_request(request);
    CHECK(oracle_mine(trial->work, trial->dataset, request, 0)->complete_edges == 3);
    check_allocation_failures(mine_for_nothing, trial);
}
