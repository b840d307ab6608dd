/*
 * Keys that rule out most of the graphs that do not contain a pattern, and none that does.
 *
 * A feature is a small labelled subgraph, and a key says that a graph has at least so many copies
 * of one. Features come in families. A graph with too many in a family has that family's wildcard
 * key in their place. So for each key of a pattern, a graph that contains it has the same key or
 * the wildcard. Indexes store keys, so what a key stands for never changes.
 */
#ifndef GGPM_GRAPH_FEATURES_H
#define GGPM_GRAPH_FEATURES_H

#include "graph/host.h"

/*
 * Families 0 to 5 are the paths with so many edges, each with the rings that one more edge makes.
 */
#define LONGEST_FEATURE_PATH 5
#define FORK_FAMILY 6 /* three edges at one vertex */
#define FEATURE_FAMILIES 7

/* A key is its family above a hash, which is 0 in the wildcard only. */
#define FEATURE_HASH_BITS 28

static inline uint32_t feature_family(uint32_t key)
{
    return key >> FEATURE_HASH_BITS;
}

static inline uint32_t feature_wildcard(uint32_t family)
{
    return family << FEATURE_HASH_BITS;
}

/* The hashes are by label. Where they are NULL, all labels count as the same. */
typedef struct FeatureSource {
    Host host;
    const uint64_t *vertex_hashes;
    const uint64_t *edge_hashes;
} FeatureSource;

const uint64_t *feature_label_hashes(Work *work, const Text *labels, uint32_t count);
FeatureSource feature_source(Work *work, const Graph *graph);

/* Appends a graph's keys. Collisions may repeat one. */
void features_of_graph(Work *work, const FeatureSource *source, Indexes *keys);

/* Appends the strongest key of each of a pattern's features, family by family, and no wildcard. */
void features_of_pattern(Work *work, const FeatureSource *source, Indexes *keys);

#endif
