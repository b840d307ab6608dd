/* LEAP: the patterns that best tell two classes of graphs apart. */
#ifndef GGPM_MINE_LEAP_H
#define GGPM_MINE_LEAP_H

#include "mine/mine.h"
#include "mine/objective.h"

typedef enum Favor { FAVOR_EITHER, FAVOR_POSITIVE, FAVOR_NEGATIVE } Favor;

/* Zero stands for the default in every field. */
typedef struct LeapRequest {
    const Taxonomy *taxonomy;
    const Taxonomy *edge_taxonomy;
    Objective objective;

    /* If not NULL, replaces the objective. The search then stays on the caller's thread. */
    double (*score)(Work *work, void *context, uint32_t positives, uint32_t negatives, uint32_t m,
                    uint32_t n);
    void *context;

    Favor favor;
    uint32_t top_k; /* 0: no limit */
    bool has_min_score;
    double min_score;
    double sigma;
    bool branch_and_bound;
    double deadline; /* by clock_seconds() */
    uint32_t min_count;
    uint32_t min_edges;
    uint32_t max_edges;
} LeapRequest;

typedef struct ScoredRow {
    PatternRow row;
    double score;
    uint32_t positives;
} ScoredRow;

/* Receives the result best first, on the caller's thread. A row lasts until it returns. */
typedef struct ScoredSink {
    void (*take)(Work *work, const ScoredRow *row, bool optimal, void *context);
    void *context;
} ScoredSink;

/* The dataset has graphs of both classes, or none at all. */
void leap_best(Work *work, const Dataset *dataset, const LeapRequest *request, Control *control,
               const ScoredSink *sink);

#endif
