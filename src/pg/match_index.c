/*
 * The GIN operator class for @>, on the keys of graph/features.h. Every row found is rechecked.
 *
 * Reading a common key's list of rows costs as much as rechecking many, so a query uses only a few
 * keys of each family. It also asks for each family's wildcard, which stands in for them.
 */
#include "pg/bridge.h"

#include "access/gin.h"

#include "graph/features.h"

/*
 * Many vertices and edges, so as not to pass over a rare label. The index does not depend on this.
 */
static const uint32 keys_asked[FEATURE_FAMILIES] = {8, 8, 2, 2, 6, 6, 4};

static Indexes keys_of(Work *work, Datum datum,
                       void (*extract)(Work *, const FeatureSource *, Indexes *))
{
    Graph graph = datum_graph(work, datum);
    FeatureSource source = feature_source(work, &graph);
    Indexes keys = {0};

    extract(work, &source, &keys);
    return keys;
}

SQL_FUNCTION(ggpm_graph_gin_extract_value)
{
    Work *work = backend_work_begin(CurrentMemoryContext);
    Indexes keys = keys_of(work, PG_GETARG_DATUM(0), features_of_graph);
    Datum *entries = palloc(keys.count * sizeof *entries);

    for (size_t i = 0; i < keys.count; i++)
        entries[i] = UInt32GetDatum(keys.items[i]);
    *(int32 *)PG_GETARG_POINTER(1) = (int32)keys.count;
    backend_work_end(work);
    PG_RETURN_POINTER(entries);
}

/* Each family's wildcard comes just before its keys. */
SQL_FUNCTION(ggpm_graph_gin_extract_query)
{
    Work *work = backend_work_begin(CurrentMemoryContext);
    Indexes keys = keys_of(work, PG_GETARG_DATUM(0), features_of_pattern);
    Datum *entries = palloc((keys.count + FEATURE_FAMILIES) * sizeof *entries);
    uint32 taken[FEATURE_FAMILIES] = {0};
    int32 count = 0;

    for (size_t i = 0; i < keys.count; i++) {
        uint32 family = feature_family(keys.items[i]);

        if (taken[family] == keys_asked[family])
            continue;
        if (!taken[family]++)
            entries[count++] = UInt32GetDatum(feature_wildcard(family));
        entries[count++] = UInt32GetDatum(keys.items[i]);
    }
    *(int32 *)PG_GETARG_POINTER(1) = count;
    if (!count)
        *(int32 *)PG_GETARG_POINTER(6) = GIN_SEARCH_MODE_ALL;
    backend_work_end(work);
    PG_RETURN_POINTER(entries);
}

SQL_FUNCTION(ggpm_graph_gin_consistent)
{
    const GinTernaryValue *present = (GinTernaryValue *)PG_GETARG_POINTER(0);
    int32 count = PG_GETARG_INT32(3);
    const Datum *entries = (Datum *)PG_GETARG_POINTER(5);
    bool excused = false;

    for (int32 i = 0; i < count; i++) {
        uint32 key = DatumGetUInt32(entries[i]);

        if (key == feature_wildcard(feature_family(key)))
            excused = present[i] != GIN_FALSE;
        else if (!excused && present[i] == GIN_FALSE)
            PG_RETURN_GIN_TERNARY_VALUE(GIN_FALSE);
    }
    PG_RETURN_GIN_TERNARY_VALUE(GIN_MAYBE);
}
