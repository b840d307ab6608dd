/* A call of a miner whose name and arguments come as data. No SQL is written for it. */
#ifndef GGPM_PG_OPTIONS_H
#define GGPM_PG_OPTIONS_H

#include "pg/arguments.h"

#include "utils/jsonb.h"

/*
 * Checks the miner's name, the options' names and types, and the caller's right to the miner. The
 * result's fcinfo can be invoked once it has a resultinfo. If the call is for another server,
 * `here` is false, and the functions that options name are not looked up.
 */
Arguments miner_arguments(Oid schema, const char *miner, Datum graphs, Jsonb *options, bool here);

#endif
