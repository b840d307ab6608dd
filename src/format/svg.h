/* A picture of a graph. */
#ifndef GGPM_FORMAT_SVG_H
#define GGPM_FORMAT_SVG_H

#include "graph/graph.h"

#define MAX_DRAWN_VERTICES 2000
#define MAX_DRAWN_EDGES 10000

static inline bool svg_can_draw(const Graph *graph)
{
    return graph->vertex_count <= MAX_DRAWN_VERTICES && graph->edge_count <= MAX_DRAWN_EDGES;
}

/* Appends one svg element, in ASCII. Labels and keys are UTF-8. Fails unless svg_can_draw. */
void svg_write(Work *work, const Graph *graph, TextBuffer *out);

#endif
