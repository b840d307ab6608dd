/* Between the backend and the core: works, texts, graphs and result sets. */
#ifndef GGPM_PG_BRIDGE_H
#define GGPM_PG_BRIDGE_H

#include "postgres.h"

#include "fmgr.h"
#include "funcapi.h"

#include "graph/graph.h"
#include "graph/taxonomy.h"

/* Declares and begins the C side of an SQL function. Only names from ggpm_ on are exported. */
#define SQL_FUNCTION(name)                                                                         \
    PG_FUNCTION_INFO_V1(name);                                                                     \
    Datum name(PG_FUNCTION_ARGS)

/*
 * Begins a work under ggpm.max_memory. It ends with backend_work_end or with the memory context,
 * whichever comes first, so an error leaks nothing. Its failures become errors, and its polls
 * handle interrupts, also while it leads a team.
 */
Work *backend_work_begin(MemoryContext context);
void backend_work_end(Work *work);

/* Makes the work end with this memory context instead. */
void backend_work_move(Work *work, MemoryContext context);

/* Has the work's polls call `watcher` on the backend's thread, while that holds no lock. */
void backend_work_watch(Work *work, void (*watcher)(void *), void *argument);

/* Runs code that may raise an error while the work leads a team, whose threads must end first. */
void backend_guard(Work *work, void (*body)(void *), void *argument);

/* Reports a failure of the core. Returns if `level` is below ERROR. */
void report_failure(int level, const Failure *failure);

/* The bytes of a text, a bytea or any other varlena, detoasted. */
Text datum_text(Datum datum);

/* A new varlena with these bytes. */
Datum text_datum(Text bytes);

Graph datum_graph(Work *work, Datum datum);
Datum graph_datum(Work *work, const Graph *graph);

/* The extension's type of that name, found in the schema of the function being called. */
Oid extension_type(FunctionCallInfo fcinfo, const char *name);

/* Makes the function return its rows from a tuplestore, which spills to disk past work_mem. */
ReturnSetInfo *rows_begin(FunctionCallInfo fcinfo);
void rows_add(ReturnSetInfo *rows, Datum *values, bool *nulls);

/* For rows whose columns are all text. It leaves nothing allocated, and handles interrupts. */
void rows_add_texts(ReturnSetInfo *rows, const Text *texts, bool *nulls);

#endif
