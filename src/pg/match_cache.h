/* Keeps what matching prepares from one row of a query to the next. */
#ifndef GGPM_PG_MATCH_CACHE_H
#define GGPM_PG_MATCH_CACHE_H

#include "pg/bridge.h"

#include "graph/match.h"

typedef struct PatternList {
    uint32_t count;
    const Graph *graphs;
    const MatchPlan **plans;
} PatternList;

/* Valid until the next row. */
typedef struct MatchRow {
    Work *work;
    const MatchTarget *target;
    PatternList patterns;
} MatchRow;

/*
 * Prepares the graph and the pattern, or the array of patterns, in these arguments. If the function
 * has more than two, the next two are the taxonomies. Uses fn_extra.
 */
MatchRow match_row(FunctionCallInfo fcinfo, int graph_argument, int pattern_argument,
                   bool is_array);

/* The elements of an array of graphs, none of which may be NULL. They point into the array. */
Datum *pattern_datums(Datum array, int *count);

#endif
