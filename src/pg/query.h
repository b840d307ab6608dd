/* Runs a user's table name or SELECT: read-only, with the caller's rights and snapshot. */
#ifndef GGPM_PG_QUERY_H
#define GGPM_PG_QUERY_H

#include "pg/bridge.h"

/* Both are called in a memory context that is reset after each row. */
typedef struct QueryReader {
    void (*columns)(TupleDesc columns, void *context);
    void (*row)(HeapTuple row, TupleDesc columns, void *context);
    void *context;
} QueryReader;

/* `argument` is the name under which errors speak of `source`. */
void read_query(Text source, const char *argument, const QueryReader *reader);

#endif
