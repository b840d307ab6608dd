/* leap_best and leap_features. */
#include "pg/run.h"

#include <math.h>

#include "catalog/pg_type.h"
#include "utils/builtins.h"
#include "utils/lsyscache.h"
#include "utils/memutils.h"
#include "utils/numeric.h"
#include "utils/timestamp.h"

#include "mine/cover.h"

#define SCORE_ARGUMENTS 4

/* A call of the user's objective. */
typedef struct SqlObjective {
    FmgrInfo function;
    Oid *types;
    Oid result_type;
    MemoryContext scratch;
    uint32 counts[SCORE_ARGUMENTS];
    double score;
} SqlObjective;

typedef struct LeapCall {
    Run run;
    LeapRequest request;
    SqlObjective objective;
    int32 rank;
} LeapCall;

static bool is_number(Oid type)
{
    return type == INT4OID || type == INT8OID || type == FLOAT4OID || type == FLOAT8OID ||
           type == NUMERICOID;
}

static Datum number_datum(uint32 count, Oid type)
{
    switch (type) {
    case INT4OID:
        return Int32GetDatum((int32)count);
    case INT8OID:
        return Int64GetDatum(count);
    case FLOAT4OID:
        return Float4GetDatum((float4)count);
    case FLOAT8OID:
        return Float8GetDatum(count);
    default:
        return NumericGetDatum(int64_to_numeric(count));
    }
}

static double datum_number(Datum datum, Oid type)
{
    switch (type) {
    case INT4OID:
        return DatumGetInt32(datum);
    case INT8OID:
        return (double)DatumGetInt64(datum);
    case FLOAT4OID:
        return DatumGetFloat4(datum);
    case FLOAT8OID:
        return DatumGetFloat8(datum);
    default:
        return DatumGetFloat8(DirectFunctionCall1(numeric_float8, datum));
    }
}

static void call_objective(void *argument)
{
    SqlObjective *objective = argument;
    MemoryContext caller = MemoryContextSwitchTo(objective->scratch);
    const uint32 *counts = objective->counts;
    Datum values[SCORE_ARGUMENTS];
    bool null;

    for (int i = 0; i < SCORE_ARGUMENTS; i++)
        values[i] = number_datum(counts[i], objective->types[i]);
    Datum result = call_function(&objective->function, values, SCORE_ARGUMENTS, &null);

    objective->score = null ? NAN : datum_number(result, objective->result_type);
    if (isnan(objective->score))
        refuse_argument(
            "It must give a number for all counts, also where positives or negatives is 0.",
            "objective_with returned %s for (%u, %u, %u, %u)", null ? "NULL" : "NaN", counts[0],
            counts[1], counts[2], counts[3]);
    MemoryContextSwitchTo(caller);
    MemoryContextReset(objective->scratch);
}

static double ask_objective(Work *work, void *context, uint32_t positives, uint32_t negatives,
                            uint32_t m, uint32_t n)
{
    SqlObjective *objective = context;

    memcpy(objective->counts, (uint32[]){positives, negatives, m, n}, sizeof objective->counts);
    backend_guard(work, call_objective, objective);
    return objective->score;
}

static void read_objective(const Arguments *arguments, SqlObjective *objective)
{
    int count;

    function_argument(arguments, "objective_with", &objective->function);
    objective->result_type =
        get_func_signature(objective->function.fn_oid, &objective->types, &count);

    bool fits = count == SCORE_ARGUMENTS && is_number(objective->result_type);
    for (int i = 0; i < count; i++)
        fits &= is_number(objective->types[i]);
    if (!fits)
        refuse_argument("Each may be an integer, bigint, real, double precision or numeric.",
                        "objective_with must be a function (positives, negatives, m, n) of four "
                        "numbers that returns a number");
    objective->scratch =
        AllocSetContextCreate(CurrentMemoryContext, "ggpm objective", ALLOCSET_DEFAULT_SIZES);
}

static double deadline_of(const Arguments *arguments)
{
    if (!has_argument(arguments, "time_limit"))
        return 0;
    double seconds = DatumGetFloat8(DirectFunctionCall2(interval_part, CStringGetTextDatum("epoch"),
                                                        argument_datum(arguments, "time_limit")));

    if (seconds <= 0)
        refuse_argument(NULL, "time_limit must be greater than zero");
    return clock_seconds() + seconds;
}

static double float_argument(const Arguments *arguments, const char *name)
{
    double value =
        has_argument(arguments, name) ? DatumGetFloat8(argument_datum(arguments, name)) : 0;

    if (isnan(value))
        refuse_argument(NULL, "%s must be a number, not NaN", name);
    return value;
}

/* Reads what the two functions share, and the input. */
static void begin_call(LeapCall *call, const Arguments *arguments, const char *miner)
{
    static const char *const objectives[] = {"g_test", "information_gain", "chi_square",
                                             "cosine", "jaccard",          NULL};
    static const char *const favors[] = {"either", "positive", "negative", NULL};
    static const char *const methods[] = {"leap", "branch_and_bound", NULL};
    LeapRequest *request = &call->request;

    request->objective = choice_argument(arguments, "objective", objectives);
    request->favor = choice_argument(arguments, "favor", favors);
    request->branch_and_bound = choice_argument(arguments, "method", methods);
    request->has_min_score = has_argument(arguments, "min_score");
    request->min_score = float_argument(arguments, "min_score");
    request->sigma = float_argument(arguments, "sigma");
    request->deadline = deadline_of(arguments);
    if (request->sigma < 0 || request->sigma > 1)
        refuse_argument(NULL, "sigma must be between 0 and 1, not %g", request->sigma);
    if (has_argument(arguments, "objective_with")) {
        read_objective(arguments, &call->objective);
        request->score = ask_objective;
        request->context = &call->objective;
    }

    SizeBounds bounds = run_begin(&call->run, arguments, miner, true);
    request->min_count = bounds.min_count;
    request->min_edges = bounds.min_edges;
    request->max_edges = bounds.max_edges;
    request->taxonomy = call->run.taxonomy;
    request->edge_taxonomy = call->run.edge_taxonomy;
}

static void take_row(Work *work, const ScoredRow *scored, bool optimal, void *context)
{
    LeapCall *call = context;
    const PatternRow *row = &scored->row;
    Datum values[] = {Int32GetDatum(++call->rank),
                      text_datum(row->pattern),
                      Float8GetDatum(scored->score),
                      Int64GetDatum(scored->positives),
                      Int64GetDatum(row->support - scored->positives),
                      ids_datum(call->run.dataset, row->graphs, row->support),
                      BoolGetDatum(optimal)};

    rows_add(call->run.rows, values, (bool[lengthof(values)]){0});
    pfree(DatumGetPointer(values[1]));
    pfree(DatumGetPointer(values[5]));
    call->run.control.counters.patterns++;
}

/* Rows say themselves whether they are optimal, but an empty result cannot. */
static void end_call(LeapCall *call)
{
    if (!call->rank && call->request.deadline != 0 && clock_seconds() >= call->request.deadline)
        ereport(NOTICE, (errmsg("time_limit passed before any pattern was found")));
    run_end(&call->run);
}

SQL_FUNCTION(ggpm_leap_best)
{
    Arguments arguments = arguments_of(fcinfo);
    LeapCall call = {.request.top_k = integer_argument(&arguments, "top_k", 1, PG_INT32_MAX, 0)};

    if (!call.request.top_k && !has_argument(&arguments, "min_score"))
        refuse_argument(NULL, "top_k may be NULL only if min_score is given");
    begin_call(&call, &arguments, "leap_best");
    leap_best(call.run.work, call.run.dataset, &call.request, &call.run.control,
              &(ScoredSink){take_row, &call});
    end_call(&call);
    return (Datum)0;
}

SQL_FUNCTION(ggpm_leap_features)
{
    Arguments arguments = arguments_of(fcinfo);
    LeapCall call = {0};
    CoverRequest cover = {
        .leap = &call.request,
        .min_split = integer_argument(&arguments, "min_split", 1, PG_INT32_MAX, 0),
        .max_features = integer_argument(&arguments, "max_features", 1, PG_INT32_MAX, 0)};

    begin_call(&call, &arguments, "leap_features");
    leap_cover(call.run.work, call.run.dataset, &cover, &call.run.control,
               &(ScoredSink){take_row, &call});
    end_call(&call);
    return (Datum)0;
}
