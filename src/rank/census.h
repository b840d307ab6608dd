/*
 * What the model knows of the data: how often each kind of vertex and of bundle occurs.
 *
 * A bundle is all the edges from one vertex to another, or all the loops at a vertex, and its
 * content is the multiset of their labels. A degree counts bundles, and no loops.
 */
#ifndef GGPM_RANK_CENSUS_H
#define GGPM_RANK_CENSUS_H

#include "search/dataset.h"

#define LOOP NONE /* as the label at a bundle's other end */

typedef struct Tally {
    uint32_t key[3];
    double count;
} Tally;

typedef VECTOR(Tally) TallyList;

/* Those whose first key is the vertex label l are items[start[l]] to items[start[l + 1] - 1]. */
typedef struct Tallies {
    const Tally *items;
    const uint32_t *start;
} Tallies;

/* A content is an array of these, ascending by label. */
typedef struct LabelRun {
    uint32_t label;
    uint32_t count;
} LabelRun;

/* Without directions, a bundle counts as going out from both its ends. */
typedef struct Census {
    double vertex_count;
    double bundle_count; /* the sum of the out-degrees */
    Tallies vertices;    /* by label, out-degree and in-degree */
    Tallies bundles;     /* by the source's label, the target's or LOOP, and the content */
    TallyList pooled;    /* of all but loops, with the content for their last key */
    Dictionary contents;
} Census;

/* With `directed` false, it ignores the directions of a directed dataset. */
const Census *take_census(Work *work, const Dataset *dataset, bool directed);

/* Sorts by key, and adds up those with the same. */
void merge_tallies(Work *work, TallyList *tallies);

#endif
