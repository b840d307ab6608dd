/*
 * Ranks patterns by how surprising their numbers of occurrences are. doc/ranking.md has the model.
 */
#ifndef GGPM_RANK_RANK_H
#define GGPM_RANK_RANK_H

#include "graph/taxonomy.h"
#include "search/control.h"
#include "search/dataset.h"

typedef enum RankVariance { VARIANCE_AUTO, VARIANCE_EXACT, VARIANCE_WORST_CASE } RankVariance;

typedef enum RankModel {
    MODEL_DEGREES, /* any two vertices are linked in proportion to their degrees */
    MODEL_BLOCKS,  /* and each pair of labels keeps its number of links */
} RankModel;

typedef struct RankRequest {
    const Text *patterns; /* in their stored form */
    uint32_t pattern_count;
    const Taxonomy *taxonomy; /* either may be NULL */
    const Taxonomy *edge_taxonomy;
    RankVariance variance;
    RankModel model;
    Control *control;
} RankRequest;

/* Logarithms are natural, and -INFINITY for zero. */
typedef struct RankRow {
    uint32_t pattern; /* its index in the request */
    bool has_variance;
    uint64_t occurrences;
    double log_mean;
    double log_variance;
    double log_p;
} RankRow;

/* A row for each pattern: the most significant first, and equal ones in the request's order. */
RankRow *rank_patterns(Work *work, const Dataset *dataset, const RankRequest *request);

#endif
