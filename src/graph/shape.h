/* The shape of a graph, whichever way its edges point. */
#ifndef GGPM_GRAPH_SHAPE_H
#define GGPM_GRAPH_SHAPE_H

#include "graph/graph.h"

typedef enum GraphShape { SHAPE_PATH, SHAPE_TREE, SHAPE_CYCLIC, SHAPE_DISCONNECTED } GraphShape;

/* A loop or a parallel edge is a cycle. One vertex is a path, and no vertex is disconnected. */
GraphShape graph_shape(Work *work, const Graph *graph);

#endif
