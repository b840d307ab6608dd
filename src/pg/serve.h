/*
 * What a coordinator and the servers of its cluster agree on. ggpm_serve runs one step, and returns
 * rows with the miners' columns:
 *
 *   roll      none, and reads nothing
 *   census    if with_ids, one with all ids
 *   mine      the miner's
 *   count     one for each of the given patterns, in their order and without the pattern
 *
 * A last row, the only one without a support, has in graph_ids SERVE_VERSION and the Census of the
 * very input that the step read.
 */
#ifndef GGPM_PG_SERVE_H
#define GGPM_PG_SERVE_H

#include "pg/run.h"

/* Raise it in a release that changes these rows, fingerprints, or how a search splits in parts. */
#define SERVE_VERSION 1

typedef enum Step { STEP_ROLL, STEP_CENSUS, STEP_MINE, STEP_COUNT } Step;

/* Ends with NULL. */
extern const char *const step_names[];

typedef struct Closing {
    int64 version;
    Census census;
} Closing;

/* A bigint[] of the numbers in so many bytes. */
Datum bigints_datum(const void *numbers, size_t size);

#endif
