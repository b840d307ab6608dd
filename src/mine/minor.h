/* Finds given patterns in graphs as topological minors. */
#ifndef GGPM_MINE_MINOR_H
#define GGPM_MINE_MINOR_H

#include "graph/taxonomy.h"
#include "search/paths.h"

typedef struct MinorPath {
    Inner inner;
    bool reversed; /* the inner vertices run from the target of the pattern's edge to its source */
} MinorPath;

typedef struct MinorMatch {
    const uint32_t *images; /* for each vertex of the pattern */
    const MinorPath *paths; /* for each of its edges */
} MinorMatch;

typedef struct MinorQuery {
    Contractor *contractor;
    const Taxonomy *taxonomy; /* may be NULL */
    const Graph *graph;
    const Graph *pattern;

    /* If not NULL, sees each occurrence. Mappings onto the same paths are one. */
    void (*visit)(const MinorMatch *match, void *context);
    void *context;
} MinorQuery;

/*
 * Returns whether there is an occurrence. Fails if the pattern is none that a miner could return.
 */
bool find_minor(Work *work, const MinorQuery *query);

/* For many patterns and graphs: it contracts each graph once. */
typedef struct MinorCounter MinorCounter;

const MinorCounter *minor_counter(Work *work, Contractor *contractor, const Dataset *dataset,
                                  const Taxonomy *taxonomy, uint32_t threads);

/* As support_sets. A pattern is found only if it is directed or undirected as the dataset is. */
const uint64_t *minor_sets(Work *work, const MinorCounter *counter, const Graph *patterns,
                           uint32_t count);

#endif
