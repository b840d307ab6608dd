/*
 * Patterns and graphs are recognized by their bytes, since the next row may reuse an address, and
 * PL/pgSQL changes even the arguments that look constant.
 *
 * A join brings the same patterns again and again, so plans are kept until they fill work_mem. Of
 * the graphs only the last is kept.
 */
#include "pg/match_cache.h"

#include "miscadmin.h"
#include "utils/array.h"
#include "utils/lsyscache.h"

#include "graph/packed.h"
#include "pg/taxonomy_argument.h"

typedef struct MatchCache {
    Work *work;
    bool changing; /* still true on entry if an error has interrupted a change */

    Work *pattern_work; /* or NULL */
    size_t pattern_bytes;
    Dictionary values;
    VECTOR(PatternList) lists; /* by the number of the value */
    uint32_t last_list;

    Work *graph_work; /* or NULL */
    Text graph_value;
    bool graph_is_plain; /* made without taxonomies */
    Graph graph;
    MatchTarget target;
} MatchCache;

Datum *pattern_datums(Datum array, int *count)
{
    ArrayType *patterns = DatumGetArrayTypeP(array);
    Datum *datums;
    int16 length;
    bool by_value;
    char alignment;

    if (array_contains_nulls(patterns))
        ereport(ERROR, (errcode(ERRCODE_NULL_VALUE_NOT_ALLOWED),
                        errmsg("patterns must not contain NULL")));
    get_typlenbyvalalign(ARR_ELEMTYPE(patterns), &length, &by_value, &alignment);
    deconstruct_array(patterns, ARR_ELEMTYPE(patterns), length, by_value, alignment, &datums, NULL,
                      count);
    return datums;
}

static MatchCache *cache_of(FmgrInfo *function)
{
    MatchCache *cache = function->fn_extra;

    if (cache && !cache->changing)
        return cache;
    function->fn_extra = NULL;
    if (cache)
        backend_work_end(cache->work);
    Work *work = backend_work_begin(function->fn_mcxt);

    cache = NEW_ZERO(work, MatchCache, 1);
    cache->work = work;
    function->fn_extra = cache;
    return cache;
}

static void renew(Work *parent, Work **work)
{
    if (*work)
        work_end(*work);
    *work = work_begin_inner(parent);
}

static PatternList prepare_patterns(Work *work, Datum value, bool is_array)
{
    int count = 1;
    const Datum *datums = is_array ? pattern_datums(value, &count) : &value;
    Graph *graphs = NEW(work, Graph, count);
    const MatchPlan **plans = NEW(work, const MatchPlan *, count);

    for (int i = 0; i < count; i++) {
        graphs[i] = graph_unpack(work, text_copy(work, datum_text(datums[i])));
        plans[i] = match_plan(work, &graphs[i]);
        work_poll(work, 32);
    }
    return (PatternList){count, graphs, plans};
}

static uint32_t add_patterns(MatchCache *cache, Datum value, bool is_array)
{
    const Budget *budget = cache->work->budget;

    if (!cache->pattern_work ||
        cache->pattern_bytes > LEAST((size_t)work_mem * 1024, budget->limit / 8)) {
        renew(cache->work, &cache->pattern_work);
        cache->pattern_bytes = 0;
        cache->values = (Dictionary){0};
        memset(&cache->lists, 0, sizeof cache->lists);
    }
    size_t before = budget->used;
    uint32_t number = dictionary_add(cache->pattern_work, &cache->values, datum_text(value));

    VECTOR_PUSH(cache->pattern_work, cache->lists,
                prepare_patterns(cache->pattern_work, value, is_array));
    cache->pattern_bytes += budget->used - before;
    return number;
}

static PatternList find_patterns(MatchCache *cache, Datum datum, bool is_array)
{
    Datum value = PointerGetDatum(PG_DETOAST_DATUM_PACKED(datum));
    Text bytes = datum_text(value);

    if (!cache->lists.count || !text_equal(cache->values.texts.items[cache->last_list], bytes)) {
        cache->last_list = dictionary_find(&cache->values, bytes);
        if (cache->last_list == NONE)
            cache->last_list = add_patterns(cache, value, is_array);
    }
    if (value != datum)
        pfree(DatumGetPointer(value));
    return cache->lists.items[cache->last_list];
}

static void find_target(MatchCache *cache, Datum datum, const Taxonomy *taxonomy,
                        const Taxonomy *edge_taxonomy)
{
    Datum value = PointerGetDatum(PG_DETOAST_DATUM_PACKED(datum));
    Text bytes = datum_text(value);
    bool plain = !taxonomy && !edge_taxonomy;

    if (!plain || !cache->graph_is_plain || !text_equal(cache->graph_value, bytes)) {
        renew(cache->work, &cache->graph_work);
        cache->graph_is_plain = plain;
        cache->graph_value = text_copy(cache->graph_work, bytes);
        cache->graph = graph_unpack(cache->graph_work, cache->graph_value);
        cache->target = match_target(cache->graph_work, &cache->graph, taxonomy, edge_taxonomy);
    }
    if (value != datum)
        pfree(DatumGetPointer(value));
}

MatchRow match_row(FunctionCallInfo fcinfo, int graph_argument, int pattern_argument, bool is_array)
{
    const Taxonomy *taxonomy = PG_NARGS() > 2 ? taxonomy_argument(fcinfo, 2) : NULL;
    const Taxonomy *edge_taxonomy = PG_NARGS() > 2 ? taxonomy_argument(fcinfo, 3) : NULL;
    MatchCache *cache = cache_of(fcinfo->flinfo);

    cache->changing = true;
    PatternList patterns = find_patterns(cache, PG_GETARG_DATUM(pattern_argument), is_array);

    find_target(cache, PG_GETARG_DATUM(graph_argument), taxonomy, edge_taxonomy);
    cache->changing = false;
    return (MatchRow){cache->graph_work, &cache->target, patterns};
}
