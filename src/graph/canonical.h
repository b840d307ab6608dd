/*
 * The canonical form of a graph: the same for two graphs exactly if they are isomorphic with equal
 * labels. It depends on no library, locale or CPU. B-trees depend on it, so it never changes.
 */
#ifndef GGPM_GRAPH_CANONICAL_H
#define GGPM_GRAPH_CANONICAL_H

#include "graph/graph.h"

typedef struct CanonicalForm {
    Graph graph;      /* keys count from 0; labels and edges ascend; texts are the original's */
    uint32_t *order;  /* for each vertex of the form, the original's */
    uint32_t *orbits; /* for each vertex of the original, the lowest that is symmetric to it */
} CanonicalForm;

/* Near-linear time on most graphs, exponential at worst. The result is from work_alloc. */
CanonicalForm graph_canonical_form(Work *work, const Graph *graph);

#endif
