/* The canonical labelling of a coloured graph. */
#ifndef GGPM_GRAPH_LABELLING_H
#define GGPM_GRAPH_LABELLING_H

#include "graph/partition.h"

/*
 * `order` gets the vertices in an order in which isomorphic graphs are identical. `orbits` gets,
 * for each vertex, the lowest that an automorphism maps it to. Leaves nothing allocated.
 */
void canonical_labelling(Work *work, const ColouredGraph *graph, uint32_t *order, uint32_t *orbits);

#endif
