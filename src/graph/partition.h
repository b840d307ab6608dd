/*
 * Ordered partitions of a graph's vertices, and their refinement: the ground of the canonical form.
 *
 * A cell is a range of `order`, and is named by the position where it starts. Whatever is done to
 * the cells depends on positions, colours and relations, never on the numbers of vertices.
 */
#ifndef GGPM_GRAPH_PARTITION_H
#define GGPM_GRAPH_PARTITION_H

#include "base/vector.h"

/* `relation` stands for all the edges between two vertices, with their labels and directions. */
typedef struct ColouredArc {
    uint32_t target;
    uint32_t relation;
} ColouredArc;

/* No loops and no parallel arcs. Each arc has a reverse, whose relation follows from its own. */
typedef struct ColouredGraph {
    uint32_t vertex_count;
    uint32_t *colours;
    uint32_t *start; /* the arcs from v are arcs[start[v]] to arcs[start[v + 1] - 1] */
    ColouredArc *arcs;
} ColouredGraph;

/*
 * The lowest sequence of words that any branch of a search has given, and a branch's place in it.
 */
typedef struct RefinementTrace {
    Words lowest;
    size_t at;
    bool lowered; /* set whenever `lowest` changes */
} RefinementTrace;

/* False if the word puts the branch above the lowest. A NULL trace takes anything. */
bool trace_add(Work *work, RefinementTrace *trace, uint64_t word);

typedef struct Partition {
    Work *work;
    const ColouredGraph *graph;
    uint32_t *order;    /* the vertices, cell by cell */
    uint32_t *position; /* by vertex */
    uint32_t *cell;     /* by vertex */
    uint32_t *size;     /* by cell */
    uint32_t *history;  /* the cells, oldest first */
    uint32_t cell_count;
    struct Refiner *refiner;
} Partition;

/*
 * The coarsest equitable partition that respects the colours. Equitable: the vertices of a cell
 * have equally many arcs of each relation into each cell.
 */
Partition partition_by_colour(Work *work, const ColouredGraph *graph);

/* Gives the vertex a cell of its own, at the end of its present one. */
void partition_isolate(Partition *partition, uint32_t vertex);

/* Isolates the vertex and makes the partition equitable again, unless the trace refuses first. */
bool partition_individualize(Partition *partition, uint32_t vertex, RefinementTrace *trace);

/* Goes back to when there were that many cells. */
void partition_undo(Partition *partition, uint32_t cell_count);

#endif
