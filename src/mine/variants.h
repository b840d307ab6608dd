/*
 * Graphs that are isomorphic once each label is replaced by its family are one variant, as the runs
 * of a business process that took the same course are. They have the same topologies in the same
 * places, so only one of them is searched, and labels are read off all of them 64 at a time.
 */
#ifndef GGPM_MINE_VARIANTS_H
#define GGPM_MINE_VARIANTS_H

#include "mine/labelled.h"

/* The members that have a node at one vertex or edge: the words of the variant's blocks. */
typedef struct Plane {
    uint32_t node;
    const uint64_t *members;
} Plane;

typedef struct Variant {
    uint32_t size;
    uint32_t first_block;
    uint32_t block_count;
    const uint64_t *members;
} Variant;

typedef struct Variants {
    /*
     * One graph for each variant, in which each vertex and edge has a label of its own: its slot.
     */
    Dataset dataset;
    Hierarchies
        hierarchies; /* with those slots as data labels and as lineages; `nodes` is not usable */
    const Variant *items;

    /* Each of the original graphs has a bit, and those of a variant are adjacent. */
    uint32_t graph_count;
    const uint32_t *graphs; /* by bit */

    /* For vertices and for edges: those of a slot are planes[plane_start[slot] ..]. */
    const uint32_t *plane_start[2];
    const Plane *planes[2];
} Variants;

/* NULL if the variants are too many to be worth it. */
Variants *variants_find(Work *work, const Dataset *dataset, const Hierarchies *hierarchies);

/* The fewest variants that can have that many members. */
uint32_t variants_needed(const Variants *variants, uint32_t min_count);

#endif
