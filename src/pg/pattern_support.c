/* pattern_support: the patterns are counted a batch at a time, and returned in their order. */
#include "pg/input.h"

#include "catalog/pg_type.h"
#include "utils/array.h"

#include "base/bits.h"
#include "pg/match_cache.h"
#include "pg/settings.h"
#include "pg/taxonomy_argument.h"
#include "search/support.h"

enum { PATTERNS, GRAPHS, TAXONOMY, EDGE_TAXONOMY, WITH_IDS };

typedef struct SupportCall {
    Work *work;
    ReturnSetInfo *rows;
    const Dataset *dataset;
    const SupportCounter *counter;
    uint32 words; /* in a set of graphs */
    bool with_ids;
} SupportCall;

static ArrayType *ids_of(const SupportCall *call, const uint64_t *set, uint32 support)
{
    Datum *ids = palloc_extended(support * sizeof *ids, MCXT_ALLOC_HUGE);
    int count = 0;

    EACH_BIT (graph, set, call->words) {
        ids[count++] = Int64GetDatum(call->dataset->graphs.items[graph].id);
    }
    ArrayType *array =
        construct_array(ids, count, INT8OID, sizeof(int64), FLOAT8PASSBYVAL, TYPALIGN_DOUBLE);

    pfree(ids);
    return array;
}

static void add_row(const SupportCall *call, Datum pattern, const uint64_t *set)
{
    size_t graphs = call->dataset->graphs.count;
    uint32 support = bits_count_common(set, set, graphs);
    ArrayType *ids = call->with_ids ? ids_of(call, set, support) : NULL;
    Datum values[] = {pattern, Int64GetDatum(support),
                      Float8GetDatum(support / (double)GREATEST(graphs, 1)), PointerGetDatum(ids)};

    rows_add(call->rows, values, (bool[]){false, false, !graphs, !ids});
    if (ids)
        pfree(ids);
    work_poll(call->work, 64 + call->words + support);
}

static void add_batch(const SupportCall *call, const Datum *datums, uint32 count)
{
    WorkMark mark = work_mark(call->work);
    Graph *patterns = NEW(call->work, Graph, count);

    for (uint32 i = 0; i < count; i++)
        patterns[i] = datum_graph(call->work, datums[i]);
    const uint64_t *sets = support_sets(call->work, call->counter, patterns, count);

    for (uint32 i = 0; i < count; i++)
        add_row(call, datums[i], sets + (size_t)i * call->words);
    work_release(call->work, mark);
}

SQL_FUNCTION(ggpm_pattern_support)
{
    SupportCall call = {.rows = rows_begin(fcinfo)};
    int count;

    if (PG_ARGISNULL(GRAPHS) || PG_ARGISNULL(WITH_IDS))
        ereport(ERROR,
                (errcode(ERRCODE_NULL_VALUE_NOT_ALLOWED),
                 errmsg("%s must not be NULL", PG_ARGISNULL(GRAPHS) ? "graphs" : "with_ids")));
    if (PG_ARGISNULL(PATTERNS))
        return (Datum)0;
    const Datum *patterns = pattern_datums(PG_GETARG_DATUM(PATTERNS), &count);

    call.work = backend_work_begin(CurrentMemoryContext);
    call.with_ids = PG_GETARG_BOOL(WITH_IDS);
    call.dataset = read_dataset(call.work, fcinfo, datum_text(PG_GETARG_DATUM(GRAPHS)), false);
    call.words = bits_words(call.dataset->graphs.count);
    call.counter =
        support_counter(call.work, call.dataset, taxonomy_argument(fcinfo, TAXONOMY),
                        taxonomy_argument(fcinfo, EDGE_TAXONOMY), count, setting_threads);

    int batch = (int)support_batch_size(call.dataset);
    for (int done = 0; done < count; done += batch)
        add_batch(&call, patterns + done, LEAST(batch, count - done));
    backend_work_end(call.work);
    return (Datum)0;
}
