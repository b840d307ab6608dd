/*
 * A topology is a pattern labelled with families. Its generalized patterns are vectors: one node
 * for each position, which is a vertex or an edge whose family has more than one node.
 *
 * Vectors that an automorphism of the topology maps onto each other are one pattern, and the
 * greatest of them is the canonical one. Setting its last specialized position back to the parent
 * leaves a vector canonical, so a search may drop a vector that is not, with all below it.
 */
#ifndef GGPM_MINE_TOPOLOGY_H
#define GGPM_MINE_TOPOLOGY_H

#include "graph/symmetry.h"
#include "mine/labelled.h"
#include "search/search.h"

#define MAX_POSITIONS (MAX_CODE_VERTICES + MAX_CODE_EDGES)

typedef struct Position {
    const Hierarchy *hierarchy;
    uint32_t top;
    uint32_t point;  /* a vertex, or the number of vertices plus an edge */
    uint32_t *label; /* in the topology's pattern */
    bool moves;      /* whether its orbit has other positions */
} Position;

/* The automorphisms that fix all positions before `base`: one for each position they move it to. */
typedef struct Transversal {
    uint32_t base;
    uint32_t count;
    const uint16_t *images; /* the identity first */
} Transversal;

typedef struct Topology {
    Searcher *searcher;
    Labelled pattern;
    uint32_t position_count;
    bool has_edge_positions;
    Position positions[MAX_POSITIONS];
    uint32_t vector[MAX_POSITIONS];

    Permutations generators; /* of positions */
    bool fixes_last_edge;    /* whether all automorphisms do */
    uint32_t chain_length;
    Transversal chain[MAX_POSITIONS];
    uint32_t *permuted; /* a vector for each link of the chain */
} Topology;

/*
 * Takes the searcher's visited pattern, with each position at its top. Allocates with work_alloc.
 */
void topology_begin(Topology *topology, Searcher *searcher, const Level *level,
                    const Hierarchies *hierarchies);

/* Whether the vector is canonical, given that it was before `changed` was specialized. */
bool topology_is_canonical(Topology *topology, uint32_t changed);

static inline void topology_set(Topology *topology, uint32_t position, uint32_t node)
{
    topology->vector[position] = *topology->positions[position].label = node;
}

#endif
