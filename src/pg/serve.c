/* ggpm_serve: a server's side of mine_replicated and mine_sharded. */
#include "pg/serve.h"

#include "catalog/pg_type.h"
#include "miscadmin.h"
#include "utils/array.h"
#include "utils/builtins.h"
#include "utils/fmgroids.h"
#include "utils/guc.h"
#include "utils/lsyscache.h"
#include "utils/memutils.h"
#include "utils/timeout.h"

#include "base/bits.h"
#include "mine/minor.h"
#include "pg/match_cache.h"
#include "pg/options.h"
#include "pg/path_rules.h"
#include "search/support.h"

#define CONNECTION_CHECK_MS 100

const char *const step_names[] = {"roll", "census", "mine", "count", NULL};

/* One of the two counters is NULL. */
typedef struct Counting {
    Run run;
    const SupportCounter *subgraphs;
    const MinorCounter *minors;
    bool with_ids;
} Counting;

Datum bigints_datum(const void *numbers, size_t size)
{
    ArrayType *array = bigint_array(size / sizeof(int64));

    if (size)
        memcpy(ARR_DATA_PTR(array), numbers, size);
    return PointerGetDatum(array);
}

/* `places` may be NULL, for no ids. */
static void add_count(const Run *run, const uint32_t *places, uint32 support)
{
    Datum ids = places ? ids_datum(run->dataset, places, support) : 0;

    rows_add(run->rows, (Datum[]){0, Int64GetDatum(support), 0, ids},
             (bool[]){true, false, true, !places});
    if (places)
        pfree(DatumGetPointer(ids));
    work_poll(run->work, 64 + support);
}

static void take_census(const Arguments *arguments, const char *miner)
{
    Run run;

    run_begin(&run, arguments, miner, false);
    if (boolean_argument(arguments, "with_ids", true)) {
        uint32_t count = run.dataset->graphs.count;
        uint32_t *places = NEW(run.work, uint32_t, count);

        for (uint32_t i = 0; i < count; i++)
            places[i] = i;
        add_count(&run, places, count);
    }
    run_end(&run);
}

static void count_batch(const Counting *counting, const Datum *datums, uint32 count)
{
    Work *work = counting->run.work;
    WorkMark mark = work_mark(work);
    size_t graphs = counting->run.dataset->graphs.count;
    uint32_t *places = NEW(work, uint32_t, graphs);
    Graph *patterns = NEW(work, Graph, count);

    for (uint32 i = 0; i < count; i++)
        patterns[i] = datum_graph(work, datums[i]);
    const uint64_t *set = counting->minors
                              ? minor_sets(work, counting->minors, patterns, count)
                              : support_sets(work, counting->subgraphs, patterns, count);

    for (uint32 i = 0; i < count; i++, set += bits_words(graphs)) {
        uint32 support = 0;

        EACH_BIT (graph, set, bits_words(graphs)) {
            places[support++] = graph;
        }
        add_count(&counting->run, counting->with_ids ? places : NULL, support);
    }
    work_release(work, mark);
}

static void count_patterns(const Arguments *arguments, const char *miner, char *literal)
{
    Counting counting = {.with_ids = boolean_argument(arguments, "with_ids", true)};
    Run *run = &counting.run;
    int count;
    const Datum *patterns = pattern_datums(
        OidInputFunctionCall(F_ARRAY_IN, literal, extension_type(arguments->fcinfo, "graph"), -1),
        &count);

    run_begin(run, arguments, miner, false);
    progress_enter(PHASE_COUNTING);
    if (count && strcmp(miner, "mine_topological") == 0)
        counting.minors =
            minor_counter(run->work, contractor_create(run->work, path_rules_of(arguments)),
                          run->dataset, run->taxonomy, run->control.threads);
    else if (count)
        counting.subgraphs = support_counter(run->work, run->dataset, run->taxonomy,
                                             run->edge_taxonomy, count, run->control.threads);

    int batch = (int)support_batch_size(run->dataset);
    for (int done = 0; done < count; done += batch)
        count_batch(&counting, patterns + done, LEAST(batch, count - done));
    run_end(run);
}

static char *string_argument(const Arguments *arguments, const char *name)
{
    return TextDatumGetCString(argument_datum(arguments, name));
}

static Census run_step(const Arguments *request, Step step)
{
    const char *miner = string_argument(request, "miner");
    Arguments arguments = miner_arguments(get_func_namespace(request->fcinfo->flinfo->fn_oid),
                                          miner, argument_datum(request, "graphs"),
                                          DatumGetJsonbP(argument_datum(request, "options")), true);

    arguments.fcinfo->resultinfo = request->fcinfo->resultinfo;
    if (step == STEP_CENSUS)
        take_census(&arguments, miner);
    else if (step == STEP_COUNT)
        count_patterns(&arguments, miner, string_argument(request, "patterns"));
    else
        FunctionCallInvoke(arguments.fcinfo);
    return last_run_census();
}

static void set_locally(const char *name, const char *value)
{
    set_config_option(name, value, PGC_USERSET, PGC_S_SESSION, GUC_ACTION_SAVE, true, DEBUG1,
                      false);
}

static void serve(const Arguments *request)
{
    Step step = choice_argument(request, "step", step_names);
    Closing closing = {.version = SERVE_VERSION};
    int settings = NewGUCNestLevel();

    /* A coordinator that dies or gives up sends no cancel request: it only hangs up. */
    set_locally("client_connection_check_interval", CppAsString2(CONNECTION_CHECK_MS));
    if (MyProcPort)
        enable_timeout_after(CLIENT_CONNECTION_CHECK_TIMEOUT, CONNECTION_CHECK_MS);
    if (boolean_argument(request, "quiet", false))
        set_locally("client_min_messages", "warning");
    if (step == STEP_ROLL)
        rows_begin(request->fcinfo);
    else
        closing.census = run_step(request, step);
    rows_add((ReturnSetInfo *)request->fcinfo->resultinfo,
             (Datum[]){0, 0, 0, bigints_datum(&closing, sizeof closing)},
             (bool[]){true, true, true, false});
    AtEOXact_GUC(true, settings);
}

/*
 * Errors get the server's name, which PL/Proxy does not know. They never say query_canceled: it
 * would take that for its own cancel, and could wait for ever for this server to answer it.
 */
SQL_FUNCTION(ggpm_serve)
{
    Arguments request = arguments_of(fcinfo);
    int server = DatumGetInt32(argument_datum(&request, "server"));
    MemoryContext context = CurrentMemoryContext;

    PG_TRY();
    {
        serve(&request);
    }
    PG_CATCH();
    {
        MemoryContextSwitchTo(context);
        ErrorData *error = CopyErrorData();

        FlushErrorState();
        error->message = psprintf("server p%d: %s", server, error->message);
        if (error->sqlerrcode == ERRCODE_QUERY_CANCELED)
            error->sqlerrcode = ERRCODE_OPERATOR_INTERVENTION;
        ReThrowError(error);
    }
    PG_END_TRY();
    return (Datum)0;
}
