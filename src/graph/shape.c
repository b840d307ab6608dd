/* Tells the shape of a graph from its components and degrees. */
#include "graph/shape.h"

#include "base/disjoint.h"

GraphShape graph_shape(Work *work, const Graph *graph)
{
    WorkMark mark = work_mark(work);
    uint32_t *parents = identity_array(work, graph->vertex_count);
    uint32_t *degrees = NEW_ZERO(work, uint32_t, graph->vertex_count);
    uint32_t components = graph->vertex_count;
    bool branches = false;

    for (uint32_t e = 0; e < graph->edge_count; e++) {
        Edge edge = graph->edges[e];

        components -= disjoint_join(parents, edge.source, edge.target);
        branches |= ++degrees[edge.source] > 2;
        branches |= ++degrees[edge.target] > 2;
        work_poll(work, 8);
    }
    work_release(work, mark);
    if (components != 1)
        return SHAPE_DISCONNECTED;
    if (graph->edge_count >= graph->vertex_count)
        return SHAPE_CYCLIC;
    return branches ? SHAPE_TREE : SHAPE_PATH;
}
