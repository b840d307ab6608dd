/*
 * The selectivity of @> and <@ with a constant.
 *
 * The common values and the histogram that ANALYZE keeps are a sample of the column, so the
 * estimate is the share of them that match. Each gets a few steps only, since planning must not
 * hang on a hard case. Without a sample, or with no match in it, the guess falls with the size of
 * the pattern.
 */
#include "pg/bridge.h"

#include <math.h>

#include "catalog/pg_statistic.h"
#include "utils/lsyscache.h"
#include "utils/selfuncs.h"

#include "graph/match.h"

#define MOST_TRIED 256 /* of each kind of statistics */
#define STEPS_PER_TRY 20000

typedef struct Estimate {
    Work *work;
    bool column_is_host;
    const MatchPlan *plan; /* the constant, if the column is the host */
    MatchTarget target;    /* or else */
    double guess;
} Estimate;

/* 1 for a match, 0 for none, and the guess if it is hard to tell. */
static double try_value(const Estimate *estimate, Datum value)
{
    Work *work = work_begin_inner(estimate->work);
    Graph graph = datum_graph(work, value);
    const MatchPlan *plan = estimate->column_is_host ? estimate->plan : match_plan(work, &graph);
    MatchTarget target =
        estimate->column_is_host ? match_target(work, &graph, NULL, NULL) : estimate->target;
    MatchAnswer answer = matcher_tries(work, matcher_of(work, plan, target.vertices, target.edges),
                                       &target.host, STEPS_PER_TRY);

    work_end(work);
    return answer == MATCH_UNKNOWN ? estimate->guess : answer == MATCH_YES;
}

/* The share of the slot's values that match, weighted by their frequencies if it has those. */
static double share_matching(const Estimate *estimate, const AttStatsSlot *slot)
{
    double matching = 0;
    double tried = 0;

    for (int i = 0; i < slot->nvalues; i += 1 + slot->nvalues / MOST_TRIED) {
        double weight = slot->nnumbers ? slot->numbers[i] : 1;

        matching += weight * try_value(estimate, slot->values[i]);
        tried += weight;
    }
    return tried > 0 ? matching / tried : 0;
}

static double from_statistics(const Estimate *estimate, HeapTuple statistics)
{
    double rest = 1 - ((Form_pg_statistic)GETSTRUCT(statistics))->stanullfrac;
    double in_common = 0;
    double in_rest = estimate->guess;
    AttStatsSlot slot;

    if (get_attstatsslot(&slot, statistics, STATISTIC_KIND_MCV, InvalidOid,
                         ATTSTATSSLOT_VALUES | ATTSTATSSLOT_NUMBERS)) {
        double common = 0;

        for (int i = 0; i < slot.nnumbers; i++)
            common += slot.numbers[i];
        in_common = common * share_matching(estimate, &slot);
        rest -= common;
        free_attstatsslot(&slot);
    }
    if (get_attstatsslot(&slot, statistics, STATISTIC_KIND_HISTOGRAM, InvalidOid,
                         ATTSTATSSLOT_VALUES)) {
        double unseen = fmin(estimate->guess, 0.5 / LEAST(slot.nvalues, MOST_TRIED));

        in_rest = fmax(share_matching(estimate, &slot), unseen);
        free_attstatsslot(&slot);
    }
    return in_common + fmax(rest, 0) * in_rest;
}

static double for_constant(VariableStatData *column, Oid operator_id, Datum constant,
                           bool column_is_host)
{
    Work *work = backend_work_begin(CurrentMemoryContext);
    Graph graph = datum_graph(work, constant);
    Estimate estimate = {
        .work = work, .column_is_host = column_is_host, .guess = DEFAULT_MATCHING_SEL};

    if (column_is_host)
        estimate.guess = fmax(pow(0.8, graph.vertex_count + graph.edge_count), 0.001);
    double selectivity = estimate.guess;

    if (HeapTupleIsValid(column->statsTuple) &&
        statistic_proc_security_check(column, get_opcode(operator_id))) {
        if (column_is_host)
            estimate.plan = match_plan(work, &graph);
        else
            estimate.target = match_target(work, &graph, NULL, NULL);
        selectivity = from_statistics(&estimate, column->statsTuple);
    }
    backend_work_end(work);
    CLAMP_PROBABILITY(selectivity);
    return selectivity;
}

static double restriction(FunctionCallInfo fcinfo, bool host_on_left)
{
    double selectivity = DEFAULT_MATCHING_SEL;
    VariableStatData column;
    bool column_on_left;
    Node *other;

    if (!get_restriction_variable((PlannerInfo *)PG_GETARG_POINTER(0), (List *)PG_GETARG_POINTER(2),
                                  PG_GETARG_INT32(3), &column, &other, &column_on_left))
        return selectivity;
    if (IsA(other, Const)) {
        const Const *constant = (Const *)other;

        selectivity = constant->constisnull
                          ? 0
                          : for_constant(&column, PG_GETARG_OID(1), constant->constvalue,
                                         column_on_left == host_on_left);
    }
    ReleaseVariableStats(column);
    return selectivity;
}

SQL_FUNCTION(ggpm_graph_has_selectivity)
{
    PG_RETURN_FLOAT8(restriction(fcinfo, true));
}

SQL_FUNCTION(ggpm_graph_within_selectivity)
{
    PG_RETURN_FLOAT8(restriction(fcinfo, false));
}
