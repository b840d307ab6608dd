/* Where the vertices of a graph go in a picture. The same graph always gets the same places. */
#ifndef GGPM_FORMAT_LAYOUT_H
#define GGPM_FORMAT_LAYOUT_H

#include "format/plane.h"
#include "graph/graph.h"

/*
 * In units of an edge's ideal length. Chains do not bend next to an edge whose label is `straight`,
 * which may be NONE. Time is quadratic in the vertices, of which there are fewer than 65,536.
 */
Point *layout_graph(Work *work, const Graph *graph, uint32_t straight);

#endif
