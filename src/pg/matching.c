/* The SQL functions that look for patterns in one graph. */
#include "pg/match_cache.h"

#include "catalog/pg_type.h"
#include "utils/array.h"
#include "utils/jsonb.h"
#include "utils/memutils.h"

static bool lacks_graph_or_pattern(FunctionCallInfo fcinfo)
{
    return PG_ARGISNULL(0) || PG_ARGISNULL(1);
}

SQL_FUNCTION(ggpm_graph_contains)
{
    if (lacks_graph_or_pattern(fcinfo))
        PG_RETURN_NULL();
    MatchRow row = match_row(fcinfo, 0, 1, false);

    PG_RETURN_BOOL(target_contains(row.work, row.target, row.patterns.plans[0]));
}

SQL_FUNCTION(ggpm_graph_within)
{
    MatchRow row = match_row(fcinfo, 1, 0, false);

    PG_RETURN_BOOL(target_contains(row.work, row.target, row.patterns.plans[0]));
}

SQL_FUNCTION(ggpm_graph_count)
{
    if (lacks_graph_or_pattern(fcinfo))
        PG_RETURN_NULL();
    MatchRow row = match_row(fcinfo, 0, 1, false);

    PG_RETURN_INT64((int64)target_each(row.work, row.target, row.patterns.plans[0], NULL, NULL));
}

SQL_FUNCTION(ggpm_graph_features)
{
    if (lacks_graph_or_pattern(fcinfo))
        PG_RETURN_NULL();
    MatchRow row = match_row(fcinfo, 0, 1, true);
    Datum *features = palloc(row.patterns.count * sizeof *features);

    for (uint32 i = 0; i < row.patterns.count; i++)
        features[i] = Float4GetDatum(target_contains(row.work, row.target, row.patterns.plans[i]));
    PG_RETURN_ARRAYTYPE_P(construct_array(features, (int)row.patterns.count, FLOAT4OID,
                                          sizeof(float4), true, TYPALIGN_INT));
}

typedef struct MatchWriter {
    MatchRow row;
    ReturnSetInfo *rows;
    MemoryContext scratch; /* for one occurrence */
} MatchWriter;

static void push_key(JsonbParseState **state, JsonbIteratorToken role, const Graph *graph,
                     uint32 vertex)
{
    Text key = graph_key(graph, vertex, palloc(KEY_DIGITS));
    JsonbValue value = {.type = jbvString, .val.string = {(int)key.length, (char *)key.bytes}};

    pushJsonbValue(state, role, &value);
}

static bool write_match(void *context, const uint32_t *vertices, const uint32_t *edges)
{
    MatchWriter *writer = context;
    const Graph *pattern = writer->row.patterns.graphs;
    MemoryContext caller = MemoryContextSwitchTo(writer->scratch);
    JsonbParseState *state = NULL;

    pushJsonbValue(&state, WJB_BEGIN_OBJECT, NULL);
    for (uint32 v = 0; v < pattern->vertex_count; v++) {
        push_key(&state, WJB_KEY, pattern, v);
        push_key(&state, WJB_VALUE, writer->row.target->graph, vertices[v]);
        work_poll(writer->row.work, 32);
    }
    Datum object = JsonbPGetDatum(JsonbValueToJsonb(pushJsonbValue(&state, WJB_END_OBJECT, NULL)));

    MemoryContextSwitchTo(caller);
    rows_add(writer->rows, &object, &(bool){false});
    MemoryContextReset(writer->scratch);
    return true;
}

SQL_FUNCTION(ggpm_graph_matches)
{
    MatchWriter writer = {.rows = rows_begin(fcinfo)};

    if (lacks_graph_or_pattern(fcinfo))
        return (Datum)0;
    writer.row = match_row(fcinfo, 0, 1, false);
    writer.scratch =
        AllocSetContextCreate(CurrentMemoryContext, "ggpm match", ALLOCSET_DEFAULT_SIZES);
    target_each(writer.row.work, writer.row.target, writer.row.patterns.plans[0], write_match,
                &writer);
    MemoryContextDelete(writer.scratch);
    return (Datum)0;
}
