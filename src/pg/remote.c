/*
 * The transport is ggpm_cluster_send, a PL/Proxy function. PL/Proxy passes a cancel on to the
 * servers, but after any other error it leaves them running, until it next needs a connection and
 * finds it busy. So a failed step is followed by a roll call of each server alone. That hangs up on
 * the busy ones, which makes them stop, and shows which one is down.
 */
#include "pg/remote.h"

#include "access/xact.h"
#include "catalog/pg_type.h"
#include "executor/spi.h"
#include "foreign/foreign.h"
#include "miscadmin.h"
#include "utils/acl.h"
#include "utils/array.h"
#include "utils/builtins.h"
#include "utils/guc.h"
#include "utils/lsyscache.h"
#include "utils/memutils.h"

#define ROWS_PER_FETCH 64

enum { SERVER = 1, PATTERN, SUPPORT, GRAPH_IDS };

typedef struct Exchange {
    const Cluster *cluster;
    Step step;
    RowTaker take;
    void *context;
    int first; /* it goes to the servers from `first` to before `end` */
    int end;
    bool *answered; /* by server, or NULL */
} Exchange;

static Datum array_of(Datum *elements, int count, Oid type)
{
    int16 length;
    bool by_value;
    char alignment;

    get_typlenbyvalalign(type, &length, &by_value, &alignment);
    return PointerGetDatum(construct_array(elements, count, type, length, by_value, alignment));
}

static Portal send_step(const Exchange *exchange)
{
    const Cluster *cluster = exchange->cluster;
    int count = exchange->end - exchange->first;
    Datum *numbers = palloc(count * sizeof(Datum));
    Datum *options = palloc(count * sizeof(Datum));
    Datum *patterns = palloc(count * sizeof(Datum));

    for (int i = 0; i < count; i++) {
        const Server *server = &cluster->servers[exchange->first + i];

        numbers[i] = Int32GetDatum(server->number);
        options[i] = exchange->step == STEP_ROLL
                         ? DirectFunctionCall1(jsonb_in, CStringGetDatum("{}"))
                         : server->options;
        patterns[i] = exchange->step == STEP_COUNT ? server->patterns : CStringGetTextDatum("");
    }
    Oid types[] = {TEXTOID, INT4ARRAYOID,  TEXTOID,      TEXTOID,
                   TEXTOID, JSONBARRAYOID, TEXTARRAYOID, BOOLOID};
    Datum values[] = {CStringGetTextDatum(cluster->name),
                      array_of(numbers, count, INT4OID),
                      CStringGetTextDatum(step_names[exchange->step]),
                      cluster->miner,
                      cluster->graphs,
                      array_of(options, count, JSONBOID),
                      array_of(patterns, count, TEXTOID),
                      BoolGetDatum(cluster->quiet)};

    return SPI_cursor_open_with_args(NULL, cluster->query, lengthof(types), types, values, NULL,
                                     true, CURSOR_OPT_NO_SCROLL);
}

static void take_closing(const Exchange *exchange, const RemoteRow *row)
{
    Server *server = &exchange->cluster->servers[row->server];

    if (row->id_count * sizeof(int64) != sizeof(Closing) || row->ids[0] != SERVE_VERSION)
        ereport(ERROR, (errcode(ERRCODE_FEATURE_NOT_SUPPORTED),
                        errmsg("server p%d has another version of ggpm", server->number)));
    server->census = ((const Closing *)row->ids)->census;
    if (exchange->answered)
        exchange->answered[row->server] = true;
}

static void take_row(const Exchange *exchange, HeapTuple tuple, TupleDesc columns)
{
    bool null;
    int number = DatumGetInt32(SPI_getbinval(tuple, columns, SERVER, &null));
    RemoteRow row = {.server = exchange->first, .pattern = TEXT("")};

    while (row.server < exchange->end - 1 &&
           exchange->cluster->servers[row.server].number != number)
        row.server++;

    Datum pattern = SPI_getbinval(tuple, columns, PATTERN, &null);
    if (!null)
        row.pattern = datum_text(pattern);

    Datum ids = SPI_getbinval(tuple, columns, GRAPH_IDS, &null);
    if (!null) {
        ArrayType *array = DatumGetArrayTypeP(ids);

        row.ids = (const int64 *)ARR_DATA_PTR(array);
        row.id_count = (ARR_SIZE(array) - ARR_DATA_OFFSET(array)) / sizeof(int64);
    }
    row.support = DatumGetInt64(SPI_getbinval(tuple, columns, SUPPORT, &null));
    if (null)
        take_closing(exchange, &row);
    else if (exchange->take)
        exchange->take(&row, exchange->context);
}

static void run_exchange(const Exchange *exchange)
{
    SPI_connect();
    MemoryContext batch =
        AllocSetContextCreate(CurrentMemoryContext, "ggpm remote rows", ALLOCSET_DEFAULT_SIZES);
    Portal cursor = send_step(exchange);

    for (uint64 count = ROWS_PER_FETCH; count == ROWS_PER_FETCH;) {
        SPI_cursor_fetch(cursor, true, ROWS_PER_FETCH);
        SPITupleTable *rows = SPI_tuptable;
        MemoryContext outer = MemoryContextSwitchTo(batch);

        count = SPI_processed;
        for (uint64 i = 0; i < count; i++)
            take_row(exchange, rows->vals[i], rows->tupdesc);
        MemoryContextSwitchTo(outer);
        MemoryContextReset(batch);
        SPI_freetuptable(rows);
    }
    SPI_cursor_close(cursor);
    SPI_finish();
}

/* Returns the error, or NULL. A cancel is thrown on. */
static ErrorData *try_exchange(const Exchange *exchange)
{
    MemoryContext context = CurrentMemoryContext;
    ResourceOwner owner = CurrentResourceOwner;
    ErrorData *volatile error = NULL;

    BeginInternalSubTransaction(NULL);
    PG_TRY();
    {
        run_exchange(exchange);
        ReleaseCurrentSubTransaction();
    }
    PG_CATCH();
    {
        MemoryContextSwitchTo(context);
        error = CopyErrorData();
        FlushErrorState();
        RollbackAndReleaseCurrentSubTransaction();
    }
    PG_END_TRY();
    MemoryContextSwitchTo(context);
    CurrentResourceOwner = owner;
    if (error && error->sqlerrcode == ERRCODE_QUERY_CANCELED)
        ReThrowError(error);
    return error;
}

/* What follows the first of PL/Proxy's prefixes in a text, which may be NULL. */
static char *after(char *text, const char *prefix)
{
    char *found = text ? strstr(text, prefix) : NULL;

    return found ? found + strlen(prefix) : text;
}

/* PL/Proxy gives libpq's errors no SQLSTATE of their own, but names the function that failed. */
static bool is_lost_connection(const ErrorData *error)
{
    if (!strstr(error->message, "] REMOTE "))
        return strstr(error->message, "] PQ") || strstr(error->message, "connect timeout");
    return !strstr(error->message, ": server p") &&
           (ERRCODE_TO_CATEGORY(error->sqlerrcode) == ERRCODE_OPERATOR_INTERVENTION ||
            error->sqlerrcode == ERRCODE_INTERNAL_ERROR);
}

static _Noreturn void report_lost(const Cluster *cluster, int server, ErrorData *error)
{
    ereport(ERROR,
            (errcode(ERRCODE_CONNECTION_FAILURE),
             server < 0 ? errmsg("lost the connection to a server of cluster \"%s\"", cluster->name)
                        : errmsg("server p%d of cluster \"%s\" is down or cannot be reached",
                                 cluster->servers[server].number, cluster->name),
             errdetail_internal("%s", pchomp(after(after(error->message, "] "), ": ")))));
    pg_unreachable();
}

static _Noreturn void report_failed_step(const Cluster *cluster, Step step, ErrorData *error)
{
    int settings = NewGUCNestLevel();
    int failing = -1;
    ErrorData *cause = NULL;

    /* PL/Proxy would announce each connection that it drops. */
    set_config_option("client_min_messages", "error", PGC_USERSET, PGC_S_SESSION, GUC_ACTION_SAVE,
                      true, 0, false);
    for (int s = cluster->count - 1; s >= 0; s--) {
        Exchange roll = {.cluster = cluster, .step = STEP_ROLL, .first = s, .end = s + 1};
        ErrorData *answer = try_exchange(&roll);

        /* The first try may only have found that an idle connection had been closed. */
        if (answer && (answer = try_exchange(&roll))) {
            failing = s;
            cause = answer;
        }
    }
    AtEOXact_GUC(true, settings);
    if (is_lost_connection(error))
        report_lost(cluster, cause && is_lost_connection(cause) ? failing : -1, error);
    if (strstr(error->message, "] REMOTE ")) {
        error->message = after(after(error->message, "] REMOTE "), ": ");
        error->detail = after(error->detail, "Remote detail: ");
        error->hint = after(error->hint, "Remote hint: ");
        error->cursorpos = 0;
        if (step == STEP_ROLL && cause) {
            error->message =
                psprintf("server p%d: %s", cluster->servers[failing].number, error->message);
            error->hint = "Each server needs the extension ggpm, in the same schema as here.";
        }
    }
    ReThrowError(error);
}

static bool *ask_all(const Cluster *cluster, Step step, RowTaker take, void *context)
{
    Exchange exchange = {cluster, step, take, context, 0, cluster->count, palloc0(cluster->count)};
    ErrorData *error = try_exchange(&exchange);

    if (error)
        report_failed_step(cluster, step, error);
    return exchange.answered;
}

void cluster_run(Cluster *cluster, Step step, RowTaker take, void *context)
{
    const bool *answered = ask_all(cluster, step, take, context);

    for (int s = 0; s < cluster->count; s++)
        if (!answered[s])
            ereport(ERROR, (errcode(ERRCODE_OBJECT_NOT_IN_PREREQUISITE_STATE),
                            errmsg("cluster \"%s\" was altered during the call", cluster->name)));
    cluster->quiet = true;
}

static int count_partitions(const char *name)
{
    ForeignServer *server = GetForeignServerByName(name, false);
    int count = 0;
    ListCell *cell;

    if (!DatumGetBool(DirectFunctionCall2(has_server_privilege_id,
                                          ObjectIdGetDatum(server->serverid),
                                          CStringGetTextDatum("USAGE"))))
        aclcheck_error(ACLCHECK_NO_PRIV, OBJECT_FOREIGN_SERVER, name);
    foreach (cell, server->options) {
        const char *option = lfirst_node(DefElem, cell)->defname;

        count += option[0] == 'p' && isdigit((unsigned char)option[strlen(option) - 1]);
    }
    if (!count)
        refuse_argument("Create it with FOREIGN DATA WRAPPER plproxy and the options p0, p1, ...",
                        "server \"%s\" is not a PL/Proxy cluster", name);
    return count;
}

Cluster cluster_open(const Arguments *arguments)
{
    const char *name = TextDatumGetCString(argument_datum(arguments, "cluster"));
    const char *schema = get_namespace_name(get_func_namespace(arguments->fcinfo->flinfo->fn_oid));
    int partitions = count_partitions(name);
    Cluster cluster = {
        .name = name,
        .query = psprintf("SELECT * FROM %s.ggpm_cluster_send($1, $2, $3, $4, $5, $6, $7, $8)",
                          quote_identifier(schema)),
        .miner = argument_datum(arguments, "miner"),
        .graphs = argument_datum(arguments, "graphs"),
        .count = partitions,
        .servers = palloc0(partitions * sizeof(Server))};

    for (int p = 0; p < partitions; p++)
        cluster.servers[p].number = p;

    /* Partitions that share a connection answer once, under the lowest of their numbers. */
    const bool *answered = ask_all(&cluster, STEP_ROLL, NULL, NULL);
    cluster.count = 0;
    for (int p = 0; p < partitions; p++)
        if (answered[p])
            cluster.servers[cluster.count++].number = p;
    return cluster;
}
