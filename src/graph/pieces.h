/*
 * The independent pieces of an equitable partition.
 *
 * Between two cells, the usual relation is the one that more than half of the pairs of vertices
 * have, or else no arc. A piece is a connected component of the pairs that differ from the usual.
 * What joins two pieces thus follows from the cells alone, and each piece can be put in order
 * without regard to the others. The leaves of a star, the vertices of a clique, equal subtrees and
 * connected components all fall into pieces.
 */
#ifndef GGPM_GRAPH_PIECES_H
#define GGPM_GRAPH_PIECES_H

#include "graph/partition.h"

/* Vertices that are alone in their cells are in no piece. */
typedef struct Pieces {
    uint32_t count;
    uint32_t *start; /* piece p has vertices[start[p]] to vertices[start[p + 1] - 1] */
    uint32_t *vertices;
    uint32_t *place; /* by vertex: where it is in `vertices`, or NONE */
} Pieces;

Pieces pieces_find(const Partition *partition);

/* The subgraph that a piece induces, with the cells for colours. */
ColouredGraph pieces_subgraph(const Partition *partition, const Pieces *pieces, uint32_t piece);

static inline uint32_t pieces_size(const Pieces *pieces, uint32_t piece)
{
    return pieces->start[piece + 1] - pieces->start[piece];
}

#endif
