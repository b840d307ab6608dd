/* The oracle's patterns, and sets of them up to isomorphism. */
#ifndef GGPM_TEST_ORACLE_PATTERN_H
#define GGPM_TEST_ORACLE_PATTERN_H

#include "graph/graph.h"

#define PATTERN_EDGES 32
#define PATTERN_VERTICES (PATTERN_EDGES + 1)

/* Labels are numbers in the oracle's two hierarchies. */
typedef struct Pattern {
    bool directed;
    uint32_t vertex_count;
    uint32_t edge_count;
    uint32_t labels[PATTERN_VERTICES];
    Edge edges[PATTERN_EDGES];
} Pattern;

/* Whether the edge leads from a to b; if the pattern is undirected, either way. */
static inline bool pattern_edge_joins(const Pattern *pattern, Edge edge, uint32_t a, uint32_t b)
{
    return (edge.source == a && edge.target == b) ||
           (!pattern->directed && edge.source == b && edge.target == a);
}

/* A map from patterns to numbers. A zeroed set is empty. */
typedef struct PatternSet {
    struct PatternEntry **buckets;
    size_t bucket_count;
    size_t count;
} PatternSet;

/* The place of the number of an isomorphic pattern, or NULL. */
uint32_t *pattern_set_find(const PatternSet *set, const Pattern *pattern);

/* Adds a pattern that is not in the set. The place stays valid. */
uint32_t *pattern_set_add(Work *work, PatternSet *set, const Pattern *pattern, uint32_t number);

#endif
