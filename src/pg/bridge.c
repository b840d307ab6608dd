/* Between the backend and the core: works, texts, graphs and result sets. */
#include "pg/bridge.h"

#include "catalog/pg_type.h"
#include "mb/pg_wchar.h"
#include "miscadmin.h"
#include "storage/ipc.h"
#include "utils/lsyscache.h"
#include "utils/memutils.h"
#include "utils/syscache.h"
#include "utils/tuplestore.h"

#include "graph/packed.h"
#include "pg/settings.h"

#ifdef __GLIBC__
#include <malloc.h>
#define trim_heap() malloc_trim(0)
#else
#define trim_heap() ((void)0)
#endif

#define LARGE_WORK_BYTES (32 << 20)

/* Lives in a context of its own, whose end is the work's end. */
typedef struct BackendWork {
    Work *work;
    MemoryContext context;
    MemoryContextCallback on_reset;
    void (*watcher)(void *);
    void *watcher_argument;
} BackendWork;

static const int sqlstates[] = {
    [FAIL_SYNTAX] = ERRCODE_INVALID_TEXT_REPRESENTATION,
    [FAIL_BINARY] = ERRCODE_INVALID_BINARY_REPRESENTATION,
    [FAIL_ARGUMENT] = ERRCODE_INVALID_PARAMETER_VALUE,
    [FAIL_DATA] = ERRCODE_DATA_EXCEPTION,
    [FAIL_ENCODING] = ERRCODE_CHARACTER_NOT_IN_REPERTOIRE,
    [FAIL_UNSUPPORTED] = ERRCODE_FEATURE_NOT_SUPPORTED,
    [FAIL_LIMIT] = ERRCODE_PROGRAM_LIMIT_EXCEEDED,
    [FAIL_MEMORY] = ERRCODE_OUT_OF_MEMORY,
    [FAIL_RESOURCES] = ERRCODE_INSUFFICIENT_RESOURCES,
    [FAIL_STOPPED] = ERRCODE_QUERY_CANCELED,
};

/* A message may quote input that was cut inside a character, or that never was valid. */
static char *valid_string(const char *string)
{
    char *copy = pstrdup(string);
    int length = (int)strlen(copy);

    for (int at = 0; at < length;) {
        at += pg_encoding_verifymbstr(GetDatabaseEncoding(), copy + at, length - at);
        if (at < length)
            copy[at++] = '?';
    }
    return copy;
}

void report_failure(int level, const Failure *failure)
{
    ereport(level, (errcode(sqlstates[failure->kind]), errmsg("%s", valid_string(failure->message)),
                    failure->hint[0] ? errhint("%s", valid_string(failure->hint)) : 0));
}

static void raise_error(const Failure *failure)
{
    report_failure(ERROR, failure);
}

static void halt_work(int code, Datum work)
{
    work_halt((Work *)DatumGetPointer(work));
}

void backend_guard(Work *work, void (*body)(void *), void *argument)
{
    PG_ENSURE_ERROR_CLEANUP(halt_work, PointerGetDatum(work));
    body(argument);
    PG_END_ENSURE_ERROR_CLEANUP(halt_work, PointerGetDatum(work));
}

static void handle_interrupts(void *argument)
{
    CHECK_FOR_INTERRUPTS();
}

static void attend(void *argument)
{
    const BackendWork *owner = argument;

    if (INTERRUPTS_PENDING_CONDITION())
        backend_guard(owner->work, handle_interrupts, NULL);
    if (owner->watcher && !owner->work->lane->held)
        owner->watcher(owner->watcher_argument);
}

/* glibc keeps much of what is freed, and a pooled connection would hold it for good. */
static void end_work(void *argument)
{
    Work *work = ((BackendWork *)argument)->work;
    bool large = work->budget->peak > LARGE_WORK_BYTES;

    work_end(work);
    if (large)
        trim_heap();
}

Work *backend_work_begin(MemoryContext parent)
{
    MemoryContext context = AllocSetContextCreate(parent, "ggpm work", ALLOCSET_SMALL_SIZES);
    BackendWork *owner = MemoryContextAlloc(context, sizeof *owner);

    owner->work =
        work_begin((size_t)setting_max_memory_kb * 1024, &(WorkHost){attend, raise_error, owner});
    if (!owner->work)
        ereport(ERROR, (errcode(ERRCODE_OUT_OF_MEMORY), errmsg("out of memory")));
    owner->context = context;
    owner->watcher = NULL;
    owner->on_reset = (MemoryContextCallback){.func = end_work, .arg = owner};
    MemoryContextRegisterResetCallback(context, &owner->on_reset);
    return owner->work;
}

void backend_work_end(Work *work)
{
    MemoryContextDelete(((BackendWork *)work->lane->host.context)->context);
}

void backend_work_move(Work *work, MemoryContext context)
{
    MemoryContextSetParent(((BackendWork *)work->lane->host.context)->context, context);
}

void backend_work_watch(Work *work, void (*watcher)(void *), void *argument)
{
    BackendWork *owner = work->lane->host.context;

    owner->watcher = watcher;
    owner->watcher_argument = argument;
}

Text datum_text(Datum datum)
{
    struct varlena *value = PG_DETOAST_DATUM_PACKED(datum);

    return (Text){VARDATA_ANY(value), VARSIZE_ANY_EXHDR(value)};
}

Datum text_datum(Text bytes)
{
    if (bytes.length > MaxAllocSize - VARHDRSZ)
        ereport(ERROR,
                (errcode(ERRCODE_PROGRAM_LIMIT_EXCEEDED),
                 errmsg("a value of %zu bytes is past PostgreSQL's limit of 1 GB", bytes.length)));
    struct varlena *value = palloc(VARHDRSZ + bytes.length);

    SET_VARSIZE(value, VARHDRSZ + bytes.length);
    memcpy(VARDATA(value), bytes.bytes, bytes.length);
    return PointerGetDatum(value);
}

Graph datum_graph(Work *work, Datum datum)
{
    return graph_unpack(work, datum_text(datum));
}

Datum graph_datum(Work *work, const Graph *graph)
{
    TextBuffer packed = {0};

    graph_pack(work, graph, &packed);
    Datum datum = text_datum(buffer_text(&packed));
    VECTOR_FREE(work, packed);
    return datum;
}

Oid extension_type(FunctionCallInfo fcinfo, const char *name)
{
    Oid type = GetSysCacheOid2(TYPENAMENSP, Anum_pg_type_oid, CStringGetDatum(name),
                               ObjectIdGetDatum(get_func_namespace(fcinfo->flinfo->fn_oid)));

    if (!OidIsValid(type))
        ereport(ERROR, (errcode(ERRCODE_UNDEFINED_OBJECT),
                        errmsg("type \"%s\" is not in the schema of the extension", name)));
    return type;
}

ReturnSetInfo *rows_begin(FunctionCallInfo fcinfo)
{
    ReturnSetInfo *rows = (ReturnSetInfo *)fcinfo->resultinfo;

    if (!rows || !IsA(rows, ReturnSetInfo) || !(rows->allowedModes & SFRM_Materialize))
        ereport(ERROR, (errcode(ERRCODE_FEATURE_NOT_SUPPORTED),
                        errmsg("set-valued function called in context that cannot accept a set")));

    MemoryContext caller = MemoryContextSwitchTo(rows->econtext->ecxt_per_query_memory);
    TupleDesc columns;
    Oid type;

    if (get_call_result_type(fcinfo, &type, &columns) == TYPEFUNC_SCALAR) {
        columns = CreateTemplateTupleDesc(1);
        TupleDescInitEntry(columns, 1, "value", type, -1, 0);
    }
    rows->returnMode = SFRM_Materialize;
    rows->setDesc = columns;
    rows->setResult =
        tuplestore_begin_heap((rows->allowedModes & SFRM_Materialize_Random) != 0, false, work_mem);
    MemoryContextSwitchTo(caller);
    return rows;
}

void rows_add(ReturnSetInfo *rows, Datum *values, bool *nulls)
{
    tuplestore_putvalues(rows->setResult, rows->setDesc, values, nulls);
}

void rows_add_texts(ReturnSetInfo *rows, const Text *texts, bool *nulls)
{
    Datum *values = palloc(rows->setDesc->natts * sizeof *values);

    CHECK_FOR_INTERRUPTS();
    for (int i = 0; i < rows->setDesc->natts; i++)
        values[i] = text_datum(texts[i]);
    rows_add(rows, values, nulls);
    for (int i = 0; i < rows->setDesc->natts; i++)
        pfree(DatumGetPointer(values[i]));
    pfree(values);
}
