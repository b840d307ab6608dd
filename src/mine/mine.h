/* The miners of frequent patterns: plain, generalized and topological. */
#ifndef GGPM_MINE_MINE_H
#define GGPM_MINE_MINE_H

#include "graph/taxonomy.h"
#include "search/control.h"
#include "search/paths.h"

typedef enum Keep {
    KEEP_EVERY,    /* every frequent pattern, at every mix of levels */
    KEEP_SPECIFIC, /* those that are not over-generalized */
    KEEP_CLOSED,
    KEEP_MAXIMAL,
} Keep;

/* Those other than METHOD_AUTO serve only KEEP_EVERY, and no paths. */
typedef enum Method {
    METHOD_AUTO,
    METHOD_TOP_DOWN,
    METHOD_BOTTOM_UP,
    METHOD_PATH_SUBSTITUTION,
    METHOD_JCAN,
} Method;

typedef struct PatternRow {
    Text pattern; /* in its stored form */
    uint32_t support;
    const uint32_t *graphs; /* indexes into the dataset, ascending; NULL unless with_graphs */
} PatternRow;

/* Receives the result in batches, on the caller's thread. The rows last until it returns. */
typedef struct RowSink {
    void (*take)(Work *work, const PatternRow *rows, size_t count, void *context);
    void *context;
} RowSink;

/* Zero stands for the default in every field. */
typedef struct MineRequest {
    const Taxonomy *taxonomy;
    const Taxonomy *edge_taxonomy;
    const PathRules *paths; /* for topological minors, which take no edge_taxonomy */
    uint32_t min_count;
    uint32_t top_k;
    uint32_t min_edges;
    uint32_t max_edges;
    Keep keep;
    Method method;
    bool with_graphs;
    uint32_t part; /* from 0; not with top_k */
    uint32_t parts;
} MineRequest;

void mine_patterns(Work *work, const Dataset *dataset, const MineRequest *request, Control *control,
                   const RowSink *sink);

#endif
