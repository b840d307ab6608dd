/* mine_frequent, mine_taxogram, mine_generalized and mine_topological. */
#include "pg/miners.h"

#include "pg/path_rules.h"
#include "pg/run.h"

#define MAX_PARTS 65536

typedef struct RowBatch {
    const Run *run;
    const PatternRow *rows;
    size_t count;
} RowBatch;

static void store_batch(void *argument)
{
    const RowBatch *batch = argument;
    const Dataset *dataset = batch->run->dataset;

    for (const PatternRow *row = batch->rows; row < batch->rows + batch->count; row++) {
        Datum values[] = {text_datum(row->pattern), Int64GetDatum(row->support),
                          Float8GetDatum(row->support / (double)dataset->graphs.count),
                          row->graphs ? ids_datum(dataset, row->graphs, row->support) : 0};

        rows_add(batch->run->rows, values, (bool[]){false, false, false, !row->graphs});
        pfree(DatumGetPointer(values[0]));
        if (row->graphs)
            pfree(DatumGetPointer(values[3]));
    }
}

static void take_rows(Work *work, const PatternRow *rows, size_t count, void *run)
{
    backend_guard(work, store_batch, &(RowBatch){run, rows, count});
}

Keep keep_of(const Arguments *arguments)
{
    static const char *const names[] = {"all", "closed", "maximal", "every", NULL};
    static const Keep keeps[] = {KEEP_SPECIFIC, KEEP_CLOSED, KEEP_MAXIMAL, KEEP_EVERY};

    return keeps[choice_argument(arguments, "keep", names)];
}

static void read_parts(const Arguments *arguments, MineRequest *request)
{
    if (has_argument(arguments, "part") != has_argument(arguments, "parts"))
        refuse_argument(NULL, "give both part and parts, or neither");
    request->parts = integer_argument(arguments, "parts", 1, MAX_PARTS, 1);
    request->part = integer_argument(arguments, "part", 1, request->parts, 1) - 1;
    if (request->top_k && request->parts > 1)
        ereport(ERROR,
                (errcode(ERRCODE_FEATURE_NOT_SUPPORTED), errmsg("top_k cannot be split into parts"),
                 errdetail("A part does not know the supports that the others find."),
                 errhint("Give min_support or min_count instead.")));
}

/* Completes a request that has what is special to the miner, and runs it. */
static Datum mine(const Arguments *arguments, const char *miner, MineRequest request)
{
    Run run;

    request.top_k = integer_argument(arguments, "top_k", 1, PG_INT32_MAX, 0);
    request.with_graphs = boolean_argument(arguments, "with_ids", true);
    read_parts(arguments, &request);
    if (!request.top_k && !has_argument(arguments, "min_support") &&
        !has_argument(arguments, "min_count"))
        refuse_argument("For patterns in a tenth of the graphs, pass min_support => 0.1.",
                        "%s needs min_support, min_count or top_k", miner);

    SizeBounds bounds = run_begin(&run, arguments, miner, false);
    request.min_count = bounds.min_count;
    request.min_edges = bounds.min_edges;
    request.max_edges = bounds.max_edges;
    request.taxonomy = run.taxonomy;
    request.edge_taxonomy = run.edge_taxonomy;
    mine_patterns(run.work, run.dataset, &request, &run.control, &(RowSink){take_rows, &run});
    run_end(&run);
    return (Datum)0;
}

SQL_FUNCTION(ggpm_mine_frequent)
{
    Arguments arguments = arguments_of(fcinfo);

    return mine(&arguments, "mine_frequent", (MineRequest){.keep = keep_of(&arguments)});
}

SQL_FUNCTION(ggpm_mine_taxogram)
{
    Arguments arguments = arguments_of(fcinfo);

    return mine(&arguments, "mine_taxogram", (MineRequest){.keep = keep_of(&arguments)});
}

SQL_FUNCTION(ggpm_mine_generalized)
{
    static const char *const methods[] = {"auto", "top_down", "bottom_up", "path_substitution",
                                          "jcan", NULL};
    Arguments arguments = arguments_of(fcinfo);

    return mine(&arguments, "mine_generalized",
                (MineRequest){.keep = KEEP_EVERY,
                              .method = choice_argument(&arguments, "method", methods)});
}

SQL_FUNCTION(ggpm_mine_topological)
{
    Arguments arguments = arguments_of(fcinfo);

    return mine(&arguments, "mine_topological",
                (MineRequest){.keep = keep_of(&arguments), .paths = path_rules_of(&arguments)});
}
