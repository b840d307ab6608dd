/* The comparison operators of the type graph, and its B-tree and hash support. */
#include "pg/bridge.h"

#include "utils/sortsupport.h"

#include "base/hash.h"
#include "graph/order.h"
#include "graph/packed.h"

/* Sorts and index scans call these functions many times in one memory context. */
static void free_if_copy(struct varlena *value, Datum datum)
{
    if ((Pointer)value != DatumGetPointer(datum))
        pfree(value);
}

static int compare_packed(Work *work, Text a, Text b)
{
    Graph first = graph_unpack_header(work, a);
    Graph second = graph_unpack_header(work, b);
    int order = graph_compare_sizes(&first, &second);

    if (order || text_equal(a, b))
        return order;
    WorkMark mark = work_mark(work);

    first = graph_unpack(work, a);
    second = graph_unpack(work, b);
    order = graph_compare(work, &first, &second);
    work_release(work, mark);
    return order;
}

static int compare_datums(Work *work, Datum a, Datum b)
{
    struct varlena *first = PG_DETOAST_DATUM_PACKED(a);
    struct varlena *second = PG_DETOAST_DATUM_PACKED(b);
    int order = compare_packed(work, datum_text(PointerGetDatum(first)),
                               datum_text(PointerGetDatum(second)));

    free_if_copy(first, a);
    free_if_copy(second, b);
    return order;
}

static uint64_t digest_datum(Work *work, Datum datum, uint64_t (*digest)(Work *, const Graph *))
{
    WorkMark mark = work_mark(work);
    struct varlena *value = PG_DETOAST_DATUM_PACKED(datum);
    Graph graph = datum_graph(work, PointerGetDatum(value));
    uint64_t result = digest(work, &graph);

    free_if_copy(value, datum);
    work_release(work, mark);
    return result;
}

/* No work is kept in fn_extra: for an index that lasts as long as the session. */
static int compare_arguments(FunctionCallInfo fcinfo)
{
    Work *work = backend_work_begin(CurrentMemoryContext);
    int order = compare_datums(work, PG_GETARG_DATUM(0), PG_GETARG_DATUM(1));

    backend_work_end(work);
    return order;
}

SQL_FUNCTION(ggpm_graph_cmp)
{
    PG_RETURN_INT32(compare_arguments(fcinfo));
}

SQL_FUNCTION(ggpm_graph_eq)
{
    PG_RETURN_BOOL(compare_arguments(fcinfo) == 0);
}

SQL_FUNCTION(ggpm_graph_ne)
{
    PG_RETURN_BOOL(compare_arguments(fcinfo) != 0);
}

SQL_FUNCTION(ggpm_graph_lt)
{
    PG_RETURN_BOOL(compare_arguments(fcinfo) < 0);
}

SQL_FUNCTION(ggpm_graph_le)
{
    PG_RETURN_BOOL(compare_arguments(fcinfo) <= 0);
}

SQL_FUNCTION(ggpm_graph_gt)
{
    PG_RETURN_BOOL(compare_arguments(fcinfo) > 0);
}

SQL_FUNCTION(ggpm_graph_ge)
{
    PG_RETURN_BOOL(compare_arguments(fcinfo) >= 0);
}

static uint64_t hash_argument(FunctionCallInfo fcinfo)
{
    Work *work = backend_work_begin(CurrentMemoryContext);
    uint64_t hash = digest_datum(work, PG_GETARG_DATUM(0), graph_hash);

    backend_work_end(work);
    return hash;
}

SQL_FUNCTION(ggpm_graph_hash)
{
    PG_RETURN_UINT32((uint32)hash_argument(fcinfo));
}

/* With the seed 0, the low half must be the plain hash. */
SQL_FUNCTION(ggpm_graph_hash_extended)
{
    uint64_t hash = hash_argument(fcinfo);
    uint64_t seed = (uint64_t)PG_GETARG_INT64(1);

    PG_RETURN_UINT64(seed ? hash_combine(hash, seed) : hash);
}

static int compare_in_sort(Datum a, Datum b, SortSupport sort)
{
    return compare_datums(sort->ssup_extra, a, b);
}

static Datum abbreviate(Datum graph, SortSupport sort)
{
    return (Datum)digest_datum(sort->ssup_extra, graph, graph_sort_key);
}

#if PG_VERSION_NUM < 150000 || SIZEOF_DATUM < 8
static int compare_abbreviations(Datum a, Datum b, SortSupport sort)
{
    return COMPARE(a, b);
}
#else
#define compare_abbreviations ssup_datum_unsigned_cmp
#endif

/* One full comparison costs more than an abbreviation, so they always pay. */
static bool give_up_abbreviating(int count, SortSupport sort)
{
    return false;
}

SQL_FUNCTION(ggpm_graph_sortsupport)
{
    SortSupport sort = (SortSupport)PG_GETARG_POINTER(0);

    sort->ssup_extra = backend_work_begin(sort->ssup_cxt);
    sort->comparator = compare_in_sort;
    if (sort->abbreviate && sizeof(Datum) == sizeof(uint64_t)) {
        sort->comparator = compare_abbreviations;
        sort->abbrev_converter = abbreviate;
        sort->abbrev_abort = give_up_abbreviating;
        sort->abbrev_full_comparator = compare_in_sort;
    }
    PG_RETURN_VOID();
}
