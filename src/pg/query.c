/* Runs a user's table name or SELECT through a read-only cursor. */
#include "pg/query.h"

#include "catalog/namespace.h"
#include "executor/spi.h"
#include "miscadmin.h"
#include "parser/parser.h"
#include "utils/builtins.h"
#include "utils/guc.h"
#include "utils/lsyscache.h"
#include "utils/memutils.h"
#include "utils/varlena.h"

#define ROWS_PER_FETCH 256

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

static void fetch_all(Portal cursor, const QueryReader *reader)
{
    MemoryContext outer = CurrentMemoryContext;
    MemoryContext batch = AllocSetContextCreate(outer, "ggpm input", ALLOCSET_DEFAULT_SIZES);

    MemoryContextSwitchTo(batch);
    reader->columns(cursor->tupDesc, reader->context);
    for (uint64 count = ROWS_PER_FETCH; count == ROWS_PER_FETCH;) {
        SPI_cursor_fetch(cursor, true, ROWS_PER_FETCH);
        SPITupleTable *rows = SPI_tuptable;

        count = SPI_processed;
        MemoryContextSwitchTo(batch);
        for (uint64 i = 0; i < count; i++) {
            CHECK_FOR_INTERRUPTS();
            reader->row(rows->vals[i], rows->tupdesc, reader->context);
        }
        MemoryContextSwitchTo(outer);
        MemoryContextReset(batch);
        SPI_freetuptable(rows);
    }
}

void read_query(Text source, const char *argument, const QueryReader *reader)
{
    const char *query = query_text(pnstrdup(source.bytes, source.length));

    check_one_select(query, argument);

    /* A read-only cursor alone would let a volatile function in the query write. */
    int settings = NewGUCNestLevel();
    set_config_option("transaction_read_only", "on", PGC_USERSET, PGC_S_SESSION, GUC_ACTION_SAVE,
                      true, 0, false);
    SPI_connect();
    Portal cursor =
        SPI_cursor_open_with_args(NULL, query, 0, NULL, NULL, NULL, true, CURSOR_OPT_NO_SCROLL);
    fetch_all(cursor, reader);
    SPI_cursor_close(cursor);
    SPI_finish();
    AtEOXact_GUC(true, settings);
}
