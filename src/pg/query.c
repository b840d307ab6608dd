/*
 * Runs a user's table name or SELECT through a read-only cursor.
 *
 * A read-only cursor alone would let a volatile function in the query write, so the transaction is
 * read-only meanwhile. That still allows writes to temporary tables and, in some versions, to large
 * objects, and up to PostgreSQL 15 RESET lifts it. Those writes are found afterwards by the command
 * id that they used up, and the error undoes them.
 */
#include "pg/query.h"

#include "access/xact.h"
#include "catalog/namespace.h"
#include "executor/spi.h"
#include "miscadmin.h"
#include "parser/parser.h"
#include "tcop/utility.h"
#include "utils/builtins.h"
#include "utils/guc.h"
#include "utils/lsyscache.h"
#include "utils/memutils.h"
#include "utils/plancache.h"
#include "utils/varlena.h"

#define ROWS_PER_FETCH 256
#define BYTES_PER_FETCH (1 << 20)

/* The query for a table's name, or the text itself if that is no name. */
static const char *query_text(const char *source)
{
    List *names;

    if (!SplitIdentifierString(pstrdup(source), '.', &names) || names == NIL ||
        (!strchr(source, '"') && strpbrk(source, "(*;")))
        return source;
    RangeVar *name = makeRangeVarFromNameList(textToQualifiedNameList(cstring_to_text(source)));
    Oid table = RangeVarGetRelid(name, NoLock, false);
    const char *schema = get_namespace_name(get_rel_namespace(table));
    const char *relation = get_rel_name(table);

    if (!schema || !relation)
        ereport(ERROR, (errcode(ERRCODE_UNDEFINED_TABLE),
                        errmsg("relation \"%s\" does not exist", source)));
    return psprintf("SELECT * FROM %s", quote_qualified_identifier(schema, relation));
}

/* Makes a syntax error point into the user's query rather than into the one that called us. */
static void locate_syntax_error(void *query)
{
    int position = geterrposition();

    if (position > 0) {
        errposition(0);
        internalerrposition(position);
        internalerrquery(query);
    }
}

static void check_one_select(const char *query, const char *argument)
{
    ErrorContextCallback locate = {error_context_stack, locate_syntax_error, (void *)query};

    error_context_stack = &locate;
    List *statements = raw_parser(query, RAW_PARSE_DEFAULT);
    error_context_stack = locate.previous;

    Node *first = list_length(statements) == 1 ? linitial_node(RawStmt, statements)->stmt : NULL;
    if (!first || !IsA(first, SelectStmt) || ((SelectStmt *)first)->intoClause)
        ereport(ERROR, (errcode(ERRCODE_INVALID_PARAMETER_VALUE),
                        errmsg("%s must be the name of a table or view, or one SELECT", argument)));
}

static _Noreturn void refuse_write(const char *argument)
{
    ereport(ERROR, (errcode(ERRCODE_READ_ONLY_SQL_TRANSACTION),
                    errmsg("the query in %s must not write or lock rows", argument)));
    pg_unreachable();
}

static Portal open_cursor(const char *query, const char *argument)
{
    SPIPlanPtr prepared = SPI_prepare_cursor(query, 0, NULL, CURSOR_OPT_NO_SCROLL);

    if (!prepared)
        elog(ERROR, "could not prepare the query: %s", SPI_result_code_string(SPI_result));
    CachedPlan *plan = SPI_plan_get_cached_plan(prepared);
    ListCell *statement;

    foreach (statement, plan->stmt_list)
        if (!CommandIsReadOnly(lfirst_node(PlannedStmt, statement)))
            refuse_write(argument);
    ReleaseCachedPlan(plan, NULL);
    return SPI_cursor_open(NULL, prepared, NULL, NULL, true);
}

/* Fetches more rows at a time while they are small, since they are outside the call's budget. */
static void fetch_all(Portal cursor, const QueryReader *reader)
{
    MemoryContext outer = CurrentMemoryContext;
    MemoryContext scratch = AllocSetContextCreate(outer, "ggpm input", ALLOCSET_DEFAULT_SIZES);
    uint64 wanted = 1;

    MemoryContextSwitchTo(scratch);
    reader->columns(cursor->tupDesc, reader->context);
    for (bool more = true; more;) {
        SPI_cursor_fetch(cursor, true, (long)wanted);
        SPITupleTable *rows = SPI_tuptable;
        uint64 count = SPI_processed;
        size_t bytes = 0;

        MemoryContextSwitchTo(scratch);
        for (uint64 i = 0; i < count; i++) {
            CHECK_FOR_INTERRUPTS();
            reader->row(rows->vals[i], rows->tupdesc, reader->context);
            bytes += rows->vals[i]->t_len;
            MemoryContextReset(scratch);
        }
        MemoryContextSwitchTo(outer);
        SPI_freetuptable(rows);
        more = count == wanted;
        wanted = bytes < BYTES_PER_FETCH ? Min(2 * wanted, ROWS_PER_FETCH) : Max(wanted / 2, 1);
    }
}

/* The id that the next write will use. It stays the same until there is one. */
static CommandId unused_command_id(void)
{
    if (!IsInParallelMode())
        CommandCounterIncrement();
    return GetCurrentCommandId(false);
}

void read_query(Text source, const char *argument, const QueryReader *reader)
{
    const char *query = query_text(pnstrdup(source.bytes, source.length));
    CommandId command = unused_command_id();
    int settings = NewGUCNestLevel();
    Oid user;
    int restrictions;

    check_one_select(query, argument);
    set_config_option("transaction_read_only", "on", PGC_USERSET, PGC_S_SESSION, GUC_ACTION_SAVE,
                      true, 0, false);

    /* As in a security-definer function, the query cannot change its role. */
    GetUserIdAndSecContext(&user, &restrictions);
    SetUserIdAndSecContext(user, restrictions | SECURITY_LOCAL_USERID_CHANGE);
    SPI_connect();
    Portal cursor = open_cursor(query, argument);
    fetch_all(cursor, reader);
    SPI_cursor_close(cursor);
    SPI_finish();
    if (!XactReadOnly || unused_command_id() != command)
        refuse_write(argument);

    /* Undoes whatever the query has set, too. */
    AtEOXact_GUC(false, settings);
    SetUserIdAndSecContext(user, restrictions);
}
