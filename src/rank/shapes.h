/*
 * The skeletons of the data's graphs. Runs of one business process differ only within families, and
 * so one search serves them all.
 */
#ifndef GGPM_RANK_SHAPES_H
#define GGPM_RANK_SHAPES_H

#include "rank/motif.h"

typedef struct Shapes {
    Dataset *skeletons;  /* with the names of families for labels */
    Indexes last_graphs; /* by skeleton: the last graph that has it */
    uint32_t *earlier;   /* by graph: the one before it with the same skeleton, or NONE */
    PointGraph *graphs;  /* with their own labels, numbered like their skeletons */
} Shapes;

/* If it `merges`, small graphs with isomorphic skeletons share one. Otherwise each has its own. */
Shapes shapes_of(Work *work, const Motifs *motifs, bool merges);

#endif
