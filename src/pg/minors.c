/* graph_contains_minor and graph_minor_matches. */
#include "pg/path_rules.h"

#include "lib/stringinfo.h"
#include "utils/builtins.h"
#include "utils/json.h"
#include "utils/memutils.h"

#include "mine/minor.h"

/* The path arguments follow the graph and the pattern, and the taxonomy follows them. */
enum { GRAPH, PATTERN, MIN_INNER_AT, MAX_INNER_AT, RELABEL, CHAIN_EDGE, RELABEL_WITH, RULES };

/* Kept from row to row while the path arguments stay the same, so that verdicts are remembered. */
typedef struct MinorCache {
    MemoryContext context;
    Arguments arguments;
    Text key;
    Contractor *contractor;
} MinorCache;

typedef struct MatchWriter {
    ReturnSetInfo *rows;
    const MinorQuery *query;
    MemoryContext scratch;
} MatchWriter;

static Text path_arguments_key(FunctionCallInfo fcinfo)
{
    StringInfoData key;

    initStringInfo(&key);
    for (int i = MIN_INNER_AT; i <= RULES; i++) {
        bool is_varlena = i == RELABEL || i == CHAIN_EDGE || i == RULES;
        Text bytes = is_varlena && !PG_ARGISNULL(i) ? datum_text(PG_GETARG_DATUM(i)) : TEXT("");
        int64 number = PG_ARGISNULL(i) ? -1
                       : is_varlena    ? (int64)bytes.length
                                       : PG_GETARG_UINT32(i);

        appendBinaryStringInfo(&key, (const char *)&number, sizeof number);
        appendBinaryStringInfo(&key, bytes.bytes, (int)bytes.length);
    }
    return (Text){key.data, key.len};
}

static MinorCache *cache_of(FunctionCallInfo fcinfo)
{
    MinorCache *cache = fcinfo->flinfo->fn_extra;
    Text key = path_arguments_key(fcinfo);

    if (!cache || !text_equal(cache->key, key)) {
        fcinfo->flinfo->fn_extra = NULL;
        if (cache)
            MemoryContextDelete(cache->context);

        /* It joins the call site's context only when it is complete. */
        MemoryContext context =
            AllocSetContextCreate(CurrentMemoryContext, "ggpm minors", ALLOCSET_SMALL_SIZES);
        MemoryContext caller = MemoryContextSwitchTo(context);
        Work *work = backend_work_begin(context);

        cache = palloc(sizeof *cache);
        *cache = (MinorCache){context, arguments_of(fcinfo), text_copy(work, key), NULL};
        cache->contractor = contractor_create(work, path_rules_of(&cache->arguments));
        MemoryContextSwitchTo(caller);
        MemoryContextSetParent(context, fcinfo->flinfo->fn_mcxt);
        fcinfo->flinfo->fn_extra = cache;
    }
    cache->arguments.fcinfo = fcinfo;
    return cache;
}

static void append_key(StringInfo json, const char *before, const Graph *graph, uint32 vertex)
{
    char digits[KEY_DIGITS];
    Text key = graph_key(graph, vertex, digits);

    appendStringInfoString(json, before);
    escape_json(json, pnstrdup(key.bytes, key.length));
}

static Datum vertices_of(const MinorQuery *query, const MinorMatch *match)
{
    StringInfoData json;

    initStringInfo(&json);
    for (uint32 v = 0; v < query->pattern->vertex_count; v++) {
        append_key(&json, v ? "," : "{", query->pattern, v);
        append_key(&json, ":", query->graph, match->images[v]);
    }
    appendStringInfoChar(&json, '}');
    return DirectFunctionCall1(jsonb_in, CStringGetDatum(json.data));
}

static Datum paths_of(const MinorQuery *query, const MinorMatch *match)
{
    StringInfoData json;

    initStringInfo(&json);
    for (uint32 e = 0; e < query->pattern->edge_count; e++) {
        MinorPath path = match->paths[e];

        append_key(&json, e ? "],[" : "[[", query->graph,
                   match->images[query->pattern->edges[e].source]);
        for (uint32 i = 0; i < path.inner.count; i++)
            append_key(&json, ",", query->graph,
                       path.inner.vertices[path.reversed ? path.inner.count - 1 - i : i]);
        append_key(&json, ",", query->graph, match->images[query->pattern->edges[e].target]);
    }
    appendStringInfoString(&json, "]]");
    return DirectFunctionCall1(jsonb_in, CStringGetDatum(json.data));
}

static void write_match(const MinorMatch *match, void *context)
{
    MatchWriter *writer = context;
    MemoryContext caller = MemoryContextSwitchTo(writer->scratch);

    rows_add(writer->rows,
             (Datum[]){vertices_of(writer->query, match), paths_of(writer->query, match)},
             (bool[]){false, false});
    MemoryContextSwitchTo(caller);
    MemoryContextReset(writer->scratch);
}

static bool match_minor(FunctionCallInfo fcinfo, MatchWriter *writer)
{
    const MinorCache *cache = cache_of(fcinfo);
    Work *work = backend_work_begin(CurrentMemoryContext);
    Graph graph = datum_graph(work, PG_GETARG_DATUM(GRAPH));
    Graph pattern = datum_graph(work, PG_GETARG_DATUM(PATTERN));
    MinorQuery query = {cache->contractor,
                        named_taxonomy(&cache->arguments, "taxonomy"),
                        &graph,
                        &pattern,
                        writer ? write_match : NULL,
                        writer};

    if (writer)
        writer->query = &query;
    bool found = find_minor(work, &query);

    backend_work_end(work);
    return found;
}

SQL_FUNCTION(ggpm_graph_contains_minor)
{
    if (PG_ARGISNULL(GRAPH) || PG_ARGISNULL(PATTERN))
        PG_RETURN_NULL();
    PG_RETURN_BOOL(match_minor(fcinfo, NULL));
}

SQL_FUNCTION(ggpm_graph_minor_matches)
{
    MatchWriter writer = {.rows = rows_begin(fcinfo),
                          .scratch = AllocSetContextCreate(CurrentMemoryContext, "ggpm match",
                                                           ALLOCSET_DEFAULT_SIZES)};

    if (!PG_ARGISNULL(GRAPH) && !PG_ARGISNULL(PATTERN))
        match_minor(fcinfo, &writer);
    MemoryContextDelete(writer.scratch);
    return (Datum)0;
}
