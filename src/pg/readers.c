/* The SQL functions that read files. Rows go to a tuplestore as they are read. */
#include "pg/content.h"

#include "utils/builtins.h"
#include "utils/jsonb.h"
#include "utils/memutils.h"

#include "format/molfile.h"
#include "format/readers.h"

#define MAX_COLUMNS 4

typedef enum Column {
    COLUMN_ID,
    COLUMN_NAME,
    COLUMN_GRAPH,
    COLUMN_VALUE,
    COLUMN_CLASS,
    COLUMN_FIELDS,
} Column;

/* One call of a reader. */
typedef struct Reading {
    Work *work;
    RecordSink sink;
    ReturnSetInfo *rows;
    const Column *columns;
    MemoryContext row_context;
} Reading;

static JsonbValue json_string(Text string)
{
    if (string.length > JENTRY_OFFLENMASK)
        ereport(ERROR, (errcode(ERRCODE_PROGRAM_LIMIT_EXCEEDED),
                        errmsg("a field of %zu bytes is too long for jsonb", string.length)));
    return (JsonbValue){.type = jbvString,
                        .val.string = {.len = (int)string.length, .val = (char *)string.bytes}};
}

static Datum fields_datum(const Record *record)
{
    JsonbParseState *state = NULL;

    pushJsonbValue(&state, WJB_BEGIN_OBJECT, NULL);
    for (size_t i = 0; i < record->field_count; i++) {
        JsonbValue name = json_string(record->fields[i].name);
        JsonbValue value = json_string(record->fields[i].value);

        pushJsonbValue(&state, WJB_KEY, &name);
        pushJsonbValue(&state, WJB_VALUE, &value);
    }
    return JsonbPGetDatum(JsonbValueToJsonb(pushJsonbValue(&state, WJB_END_OBJECT, NULL)));
}

static Datum column_datum(const Reading *reading, const Record *record, Column column,
                          bool *is_null)
{
    switch (column) {
    case COLUMN_ID:
        return Int64GetDatum(record->id);
    case COLUMN_NAME:
        *is_null = !record->name;
        return record->name ? text_datum(*record->name) : 0;
    case COLUMN_GRAPH:
        return graph_datum(reading->work, &record->graph);
    case COLUMN_VALUE:
        *is_null = !record->value;
        return record->value ? Float8GetDatum(*record->value) : 0;
    case COLUMN_CLASS:
        *is_null = !record->class;
        return record->class ? Int64GetDatum(*record->class) : 0;
    case COLUMN_FIELDS:
        return fields_datum(record);
    }
    pg_unreachable();
}

static void add_row(void *context, const Record *record)
{
    Reading *reading = context;
    MemoryContext caller = MemoryContextSwitchTo(reading->row_context);
    Datum values[MAX_COLUMNS];
    bool nulls[MAX_COLUMNS] = {0};

    for (int i = 0; i < reading->rows->setDesc->natts; i++)
        values[i] = column_datum(reading, record, reading->columns[i], &nulls[i]);
    rows_add(reading->rows, values, nulls);
    MemoryContextSwitchTo(caller);
    MemoryContextReset(reading->row_context);
    work_poll(reading->work, 64);
}

static void send_notice(void *context, const char *message)
{
    Failure notice = {.kind = FAIL_DATA};

    strlcpy(notice.message, message, sizeof notice.message);
    report_failure(NOTICE, &notice);
}

static void warn_of_skip(void *context, int64_t id, const Failure *failure)
{
    Reading *reading = context;
    MemoryContext caller = MemoryContextSwitchTo(reading->row_context);
    Failure warning = {.kind = failure->kind};

    snprintf(warning.message, sizeof warning.message, "skipping record %lld: %.470s", (long long)id,
             failure->message);
    report_failure(WARNING, &warning);
    MemoryContextSwitchTo(caller);
    MemoryContextReset(reading->row_context);
}

/* `columns` are those that the SQL function declares. */
static Reading *reading_begin(FunctionCallInfo fcinfo, const Column *columns)
{
    Reading *reading = palloc(sizeof *reading);

    *reading = (Reading){
        .work = backend_work_begin(CurrentMemoryContext),
        .sink = {.take = add_row, .notice = send_notice, .context = reading},
        .rows = rows_begin(fcinfo),
        .columns = columns,
        .row_context =
            AllocSetContextCreate(CurrentMemoryContext, "ggpm row", ALLOCSET_DEFAULT_SIZES),
    };
    return reading;
}

static Datum reading_end(Reading *reading)
{
    MemoryContextDelete(reading->row_context);
    backend_work_end(reading->work);
    return (Datum)0;
}

SQL_FUNCTION(ggpm_read_gspan)
{
    static const Column columns[] = {COLUMN_ID, COLUMN_GRAPH};
    Reading *reading = reading_begin(fcinfo, columns);

    read_gspan(reading->work, content_argument(reading->work, fcinfo, 0), PG_GETARG_BOOL(1),
               &reading->sink);
    return reading_end(reading);
}

SQL_FUNCTION(ggpm_read_nel)
{
    static const Column columns[] = {COLUMN_ID, COLUMN_NAME, COLUMN_GRAPH, COLUMN_VALUE};
    Reading *reading = reading_begin(fcinfo, columns);

    read_nel(reading->work, content_argument(reading->work, fcinfo, 0), PG_GETARG_BOOL(1),
             &reading->sink);
    return reading_end(reading);
}

SQL_FUNCTION(ggpm_read_sdf)
{
    static const Column columns[] = {COLUMN_ID, COLUMN_NAME, COLUMN_GRAPH, COLUMN_FIELDS};
    const char *on_error = text_to_cstring(PG_GETARG_TEXT_PP(1));
    Reading *reading = reading_begin(fcinfo, columns);

    if (pg_strcasecmp(on_error, "skip") == 0)
        reading->sink.skip = warn_of_skip;
    else if (pg_strcasecmp(on_error, "stop") != 0)
        work_fail(reading->work, FAIL_ARGUMENT, "on_error must be 'stop' or 'skip', not '%.60s'",
                  on_error);
    read_sdf(reading->work, content_argument(reading->work, fcinfo, 0), &reading->sink);
    return reading_end(reading);
}

static const Text *optional_content(Work *work, FunctionCallInfo fcinfo, int index)
{
    if (PG_ARGISNULL(index))
        return NULL;
    Text content = content_argument(work, fcinfo, index);

    return work_copy(work, &content, 1, sizeof content);
}

SQL_FUNCTION(ggpm_read_tudataset)
{
    static const Column columns[] = {COLUMN_ID, COLUMN_GRAPH, COLUMN_CLASS};
    Reading *reading = reading_begin(fcinfo, columns);
    Work *work = reading->work;
    TudatasetFiles files = {
        .edges = optional_content(work, fcinfo, 0),
        .graph_indicator = optional_content(work, fcinfo, 1),
        .node_labels = optional_content(work, fcinfo, 2),
        .edge_labels = optional_content(work, fcinfo, 3),
        .graph_labels = optional_content(work, fcinfo, 4),
    };

    if (files.edges && files.graph_indicator && !PG_ARGISNULL(5))
        read_tudataset(work, &files, PG_GETARG_BOOL(5), &reading->sink);
    return reading_end(reading);
}

/* The name of a GraphML attribute, or NULL if the argument is NULL or empty. */
static const Text *attribute_argument(Work *work, FunctionCallInfo fcinfo, int index)
{
    Text name =
        PG_ARGISNULL(index) ? TEXT("") : server_to_utf8(work, datum_text(PG_GETARG_DATUM(index)));

    return name.length ? work_copy(work, &name, 1, sizeof name) : NULL;
}

SQL_FUNCTION(ggpm_read_graphml)
{
    static const Column columns[] = {COLUMN_ID, COLUMN_NAME, COLUMN_GRAPH};
    Reading *reading = reading_begin(fcinfo, columns);
    Work *work = reading->work;
    GraphmlOptions options = {
        .vertex_label = attribute_argument(work, fcinfo, 1),
        .edge_label = attribute_argument(work, fcinfo, 2),
        .recode = utf8_to_server,
    };

    if (!PG_ARGISNULL(0))
        read_graphml(work, xml_argument(work, fcinfo, 0), &options, &reading->sink);
    return reading_end(reading);
}

SQL_FUNCTION(ggpm_graph_from_molfile)
{
    Work *work = backend_work_begin(CurrentMemoryContext);
    Graph graph = graph_from_molfile(work, content_argument(work, fcinfo, 0));
    Datum result = graph_datum(work, &graph);

    backend_work_end(work);
    return result;
}
