/* Checks a graph that came from outside in binary form. */
#ifndef GGPM_GRAPH_VALIDATE_H
#define GGPM_GRAPH_VALIDATE_H

#include "graph/graph.h"

/* Fails unless a result of graph_unpack keeps all the limits and invariants of graph.h. */
void graph_validate(Work *work, const Graph *graph);

#endif
