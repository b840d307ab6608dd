/* What all miners do before and after their search. */
#include "pg/run.h"

#include "catalog/pg_type.h"
#include "utils/array.h"
#include "utils/builtins.h"
#include "utils/memutils.h"
#include "utils/numeric.h"

#include "pg/input.h"
#include "pg/settings.h"

/* Only its numbers and its name are valid. */
static Run last_run;
static Census last_census;
static size_t last_peak_memory;

static int compare_numeric(Datum value, int64 other)
{
    return DatumGetInt32(
        DirectFunctionCall2(numeric_cmp, value, NumericGetDatum(int64_to_numeric(other))));
}

static void check_min_support(const Arguments *arguments)
{
    if (!has_argument(arguments, "min_support"))
        return;
    Datum fraction = argument_datum(arguments, "min_support");
    bool above = compare_numeric(fraction, 1) > 0;

    if (has_argument(arguments, "min_count"))
        refuse_argument(NULL, "give min_support or min_count, not both");
    if (above || compare_numeric(fraction, 0) <= 0)
        refuse_argument(above ? "For a number of graphs, use min_count." : NULL,
                        "min_support must be a fraction above 0 and at most 1, not %s",
                        DatumGetCString(DirectFunctionCall1(numeric_out, fraction)));
}

/* In exact arithmetic: 0.07 of 100 graphs is 7, where floating point would ask for 8. */
int64 threshold_of(const Arguments *arguments, int64 graphs)
{
    check_min_support(arguments);
    if (!has_argument(arguments, "min_support"))
        return integer_argument(arguments, "min_count", 1, PG_INT64_MAX, 0);
    Datum product = DirectFunctionCall2(numeric_mul, argument_datum(arguments, "min_support"),
                                        NumericGetDatum(int64_to_numeric(graphs)));

    return DatumGetInt64(
        DirectFunctionCall1(numeric_int8, DirectFunctionCall1(numeric_ceil, product)));
}

static void note_search(Work *work, const Control *control)
{
    progress_note_search(&control->counters);
}

SizeBounds run_begin(Run *run, const Arguments *arguments, const char *miner, bool with_classes)
{
    int64 min_count = integer_argument(arguments, "min_count", 1, PG_INT64_MAX, 0);
    SizeBounds bounds = {(uint32)Min(min_count, PG_UINT32_MAX),
                         integer_argument(arguments, "min_edges", 1, MAX_PATTERN_EDGES, 1),
                         integer_argument(arguments, "max_edges", 1, MAX_PATTERN_EDGES, 0)};
    Text graphs = datum_text(argument_datum(arguments, "graphs"));
    double now = clock_seconds();

    check_min_support(arguments);
    if (bounds.max_edges && bounds.min_edges > bounds.max_edges)
        refuse_argument(NULL, "min_edges (%u) must not be greater than max_edges (%u)",
                        bounds.min_edges, bounds.max_edges);
    *run = (Run){.miner = miner,
                 .rows = rows_begin(arguments->fcinfo),
                 .work = backend_work_begin(CurrentMemoryContext),
                 .control = {.threads = setting_threads, .progress = note_search}};
    run->dataset = read_dataset(run->work, arguments->fcinfo, graphs, with_classes);
    progress_enter(PHASE_PREPARING);
    run->taxonomy = named_taxonomy(arguments, "taxonomy");
    run->edge_taxonomy = named_taxonomy(arguments, "edge_taxonomy");
    notice_unknown_labels(&run->dataset->vertex_labels, run->taxonomy, "taxonomy");
    notice_unknown_labels(&run->dataset->edge_labels, run->edge_taxonomy, "edge_taxonomy");
    run->read_seconds = clock_seconds() - now;
    if (has_argument(arguments, "min_support"))
        bounds.min_count = (uint32)threshold_of(arguments, (int64)run->dataset->graphs.count);
    return bounds;
}

static Census census_of(const Dataset *dataset)
{
    size_t count = dataset->graphs.count;

    return (Census){.graphs = (int64)count,
                    .direction = dataset->directed ? 1 : -dataset->has_edges,
                    .numbered = dataset->numbered,
                    .graphs_hash = (int64)dataset->graphs_hash,
                    .entries_hash = (int64)dataset->entries_hash,
                    .lowest_id = count ? dataset->graphs.items[0].id : 0,
                    .highest_id = count ? dataset->graphs.items[count - 1].id : 0};
}

Census last_run_census(void)
{
    return last_census;
}

void run_end(Run *run)
{
    last_run = *run;
    last_census = census_of(run->dataset);
    last_peak_memory = run->work->budget->peak;
    backend_work_end(run->work);
}

ArrayType *bigint_array(size_t count)
{
    size_t size = ARR_OVERHEAD_NONULLS(1) + count * sizeof(int64);

    if (!count)
        return construct_empty_array(INT8OID);
    if (size > MaxAllocSize)
        ereport(ERROR, (errcode(ERRCODE_PROGRAM_LIMIT_EXCEEDED),
                        errmsg("graph_ids cannot hold %zu ids", count),
                        errhint("Pass with_ids => false.")));

    ArrayType *array = palloc(size);
    *array = (ArrayType){.ndim = 1, .elemtype = INT8OID};
    SET_VARSIZE(array, size);
    ARR_DIMS(array)[0] = (int)count;
    ARR_LBOUND(array)[0] = 1;
    return array;
}

Datum ids_datum(const Dataset *dataset, const uint32_t *places, uint32 count)
{
    ArrayType *array = bigint_array(count);
    int64 *ids = (int64 *)ARR_DATA_PTR(array);

    for (uint32 i = 0; i < count; i++)
        ids[i] = dataset->graphs.items[places[i]].id;
    return PointerGetDatum(array);
}

SQL_FUNCTION(ggpm_last_run)
{
    const Control *control = &last_run.control;
    const Counters *counters = &control->counters;

    if (!last_run.miner)
        PG_RETURN_NULL();
    const char *json = psprintf(
        "{\"miner\": \"%s\", \"graphs\": %zu, \"threads\": %u, \"candidates\": " UINT64_FORMAT
        ", \"encodings\": " UINT64_FORMAT ", \"canonicity_tests\": " UINT64_FORMAT
        ", \"topologies\": " UINT64_FORMAT ", \"occurrences\": " UINT64_FORMAT
        ", \"searches\": " UINT64_FORMAT ", \"patterns\": " UINT64_FORMAT
        ", \"peak_memory\": %zu, \"read_seconds\": %.6f, \"prepare_seconds\": %.6f, "
        "\"search_seconds\": %.6f}",
        last_run.miner, (size_t)last_census.graphs, control->threads, counters->candidates,
        counters->encodings, counters->canonicity_tests, counters->topologies,
        counters->occurrences, counters->searches, counters->patterns, last_peak_memory,
        last_run.read_seconds, control->prepare_seconds, control->search_seconds);
    return DirectFunctionCall1(jsonb_in, CStringGetDatum(json));
}
