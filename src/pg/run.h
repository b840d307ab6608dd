/* One call of a miner as the user sees it: its input, its progress, and its counters afterwards. */
#ifndef GGPM_PG_RUN_H
#define GGPM_PG_RUN_H

#include "pg/arguments.h"

#include "utils/array.h"

#include "pg/progress.h"
#include "search/control.h"
#include "search/dataset.h"

typedef struct Run {
    const char *miner;
    Work *work;
    ReturnSetInfo *rows;
    Control control;
    const Dataset *dataset;
    const Taxonomy *taxonomy;
    const Taxonomy *edge_taxonomy;
    double read_seconds;
} Run;

/* What the arguments say about a pattern's support and size. */
typedef struct SizeBounds {
    uint32 min_count; /* 0 if there is no threshold */
    uint32 min_edges;
    uint32 max_edges; /* 0 if there is none */
} SizeBounds;

/* What tells one input from another without its rows. All fields are of one type, to travel. */
typedef struct Census {
    int64 graphs;
    int64 direction; /* 1 if they are directed, -1 if undirected, 0 if none has an edge */
    int64 numbered;  /* these three are those of the Dataset */
    int64 graphs_hash;
    int64 entries_hash;
    int64 lowest_id;
    int64 highest_id;
} Census;

/* The support that min_support or min_count asks for among so many graphs, or 0 if neither does. */
int64 threshold_of(const Arguments *arguments, int64 graphs);

/*
 * Checks min_support, min_count, min_edges and max_edges, and reads the input and the taxonomies.
 */
SizeBounds run_begin(Run *run, const Arguments *arguments, const char *miner, bool with_classes);

/* Makes the run the one that ggpm_last_run() reports, and frees its memory. */
void run_end(Run *run);

/* Of the input of the last run that ended. */
Census last_run_census(void);

/* A bigint[] whose elements are yet to be written. */
ArrayType *bigint_array(size_t count);

/* A bigint[] of the ids of the graphs at these places. */
Datum ids_datum(const Dataset *dataset, const uint32_t *places, uint32 count);

#endif
