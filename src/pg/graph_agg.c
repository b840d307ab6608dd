/*
 * The aggregate graph_agg. Its state is only a log of the rows, in the aggregate's memory context:
 * small for a small group, and seen by a hash aggregate when it decides to spill. The final
 * function builds the graph from the log and leaves it unchanged.
 *
 * A row of the log is a varint with a bit for each field that is not NULL, and then those texts.
 */
#include "pg/bridge.h"

#include "lib/stringinfo.h"

#include "base/varint.h"
#include "graph/builder.h"
#include "pg/any_text.h"
#include "pg/settings.h"

/* In the order of the arguments, which follow the state. */
enum { SOURCE, SOURCE_LABEL, EDGE_LABEL, TARGET, TARGET_LABEL, FIELD_COUNT };
#define DIRECTED_ARGUMENT (1 + FIELD_COUNT)

typedef struct RowLog {
    StringInfoData rows;
    bool has_edges;
    bool directed;
} RowLog;

typedef struct LoggedRow {
    bool has[FIELD_COUNT];
    Text fields[FIELD_COUNT]; /* empty where NULL */
} LoggedRow;

static RowLog *new_log(MemoryContext context)
{
    MemoryContext caller = MemoryContextSwitchTo(context);
    RowLog *log = palloc0(sizeof *log);

    initStringInfo(&log->rows);
    MemoryContextSwitchTo(caller);
    return log;
}

static void log_number(RowLog *log, uint32_t number)
{
    char bytes[VARINT_MAX_BYTES];

    appendBinaryStringInfo(&log->rows, bytes, (int)(put_varint(bytes, number) - bytes));
}

static void log_row(RowLog *log, FunctionCallInfo fcinfo)
{
    uint32_t present = 0;

    for (int field = 0; field < FIELD_COUNT; field++)
        present |= (uint32_t)!PG_ARGISNULL(1 + field) << field;
    log_number(log, present);
    for (int field = 0; field < FIELD_COUNT; field++) {
        if (PG_ARGISNULL(1 + field))
            continue;

        Text value = field == SOURCE || field == TARGET ? any_argument_text(fcinfo, 1 + field)
                                                        : datum_text(PG_GETARG_DATUM(1 + field));

        log_number(log, (uint32_t)value.length);
        appendBinaryStringInfo(&log->rows, value.bytes, (int)value.length);
    }
}

static void log_direction(RowLog *log, FunctionCallInfo fcinfo)
{
    bool directed = PG_NARGS() > DIRECTED_ARGUMENT && !PG_ARGISNULL(DIRECTED_ARGUMENT) &&
                    PG_GETARG_BOOL(DIRECTED_ARGUMENT);

    if (log->has_edges && directed != log->directed)
        ereport(ERROR, (errcode(ERRCODE_INVALID_PARAMETER_VALUE),
                        errmsg("directed must be the same for all edges of a graph")));
    log->has_edges = true;
    log->directed = directed;
}

/* The log counts against ggpm.max_memory. */
static Work *begin_work_on(const RowLog *log)
{
    Work *work = backend_work_begin(CurrentMemoryContext);

    work_charge(work, log->rows.len);
    return work;
}

SQL_FUNCTION(ggpm_graph_agg_step)
{
    bool has_source = !PG_ARGISNULL(1 + SOURCE);
    bool has_target = !PG_ARGISNULL(1 + TARGET);
    MemoryContext context;

    if (!AggCheckCallContext(fcinfo, &context))
        elog(ERROR, "graph_agg_step called outside an aggregate");
    if (!has_source && !has_target && PG_ARGISNULL(0))
        PG_RETURN_NULL();

    RowLog *log = PG_ARGISNULL(0) ? new_log(context) : (RowLog *)PG_GETARG_POINTER(0);

    if (has_source && has_target)
        log_direction(log, fcinfo);
    if (has_source || has_target)
        log_row(log, fcinfo);
    if (log->rows.len / 1024 > setting_max_memory_kb)
        begin_work_on(log); /* fails */
    PG_RETURN_POINTER(log);
}

static LoggedRow take_row(Unpacker *in)
{
    uint32_t present = take_varint(in);
    LoggedRow row;

    for (int field = 0; field < FIELD_COUNT; field++) {
        row.has[field] = present >> field & 1;
        row.fields[field] = row.has[field] ? take_text(in) : TEXT("");
    }
    work_poll(in->work, 32);
    return row;
}

/* The vertex whose key is in that field, or NONE. Adds it with the row's label if it is new. */
static uint32_t row_vertex(GraphBuilder *builder, const LoggedRow *row, int field)
{
    if (!row->has[field])
        return NONE;

    uint32_t vertex = builder_find_vertex(builder, row->fields[field]);

    return vertex != NONE ? vertex
                          : builder_add_vertex(builder, row->fields[field], row->fields[field + 1]);
}

static void add_labelled_vertex(GraphBuilder *builder, const LoggedRow *row, int field)
{
    if (!row->has[field] || !row->has[field + 1])
        return;

    Text label = builder_vertex_label(builder, row_vertex(builder, row, field));

    if (!text_equal(label, row->fields[field + 1]))
        work_fail_hint(builder->work, FAIL_DATA,
                       "If the keys come from several tables, give each table's a prefix.",
                       "vertex \"%.*s\" has two labels, \"%.*s\" and \"%.*s\"",
                       TEXT_SHOWN(row->fields[field]), TEXT_SHOWN(label),
                       TEXT_SHOWN(row->fields[field + 1]));
}

/* Labelled vertices go first, since a NULL label leaves it to the other rows. */
static Graph logged_graph(Work *work, const RowLog *log)
{
    const Unpacker start = {work, "graph_agg", log->rows.data, log->rows.data + log->rows.len};
    GraphBuilder builder = {.work = work};

    for (Unpacker in = start; in.next < in.end;) {
        LoggedRow row = take_row(&in);

        add_labelled_vertex(&builder, &row, SOURCE);
        add_labelled_vertex(&builder, &row, TARGET);
    }
    for (Unpacker in = start; in.next < in.end;) {
        LoggedRow row = take_row(&in);
        uint32_t source = row_vertex(&builder, &row, SOURCE);
        uint32_t target = row_vertex(&builder, &row, TARGET);

        if (source != NONE && target != NONE)
            builder_add_edge(&builder, source, target, row.fields[EDGE_LABEL]);
    }
    return builder_graph(&builder, log->directed);
}

SQL_FUNCTION(ggpm_graph_agg_final)
{
    const RowLog *log = (RowLog *)PG_GETARG_POINTER(0);
    Work *work = begin_work_on(log);
    Graph graph = logged_graph(work, log);
    Datum result = graph_datum(work, &graph);

    backend_work_end(work);
    return result;
}
