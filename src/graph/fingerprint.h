/* Tells whether two servers hold the same graph. */
#ifndef GGPM_GRAPH_FINGERPRINT_H
#define GGPM_GRAPH_FINGERPRINT_H

#include "graph/graph.h"

/*
 * A hash of the keys, labels and edges, in whatever order they stand, so that it survives a dump
 * and restore. Unlike graph_hash, it collides only by chance. It is never stored.
 */
uint64_t graph_fingerprint(Work *work, const Graph *graph);

#endif
