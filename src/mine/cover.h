/* Features for a classifier: LEAP again and again, on the graphs that are not covered yet. */
#ifndef GGPM_MINE_COVER_H
#define GGPM_MINE_COVER_H

#include "mine/leap.h"

typedef struct CoverRequest {
    const LeapRequest *leap; /* its top_k is not used */
    uint32_t min_split; /* graphs of each class that a covered group needs to be split; 0: never */
    uint32_t max_features; /* 0: no limit */
} CoverRequest;

/* A row's score is that of its round. Its graphs and positives are those in the whole dataset. */
void leap_cover(Work *work, const Dataset *dataset, const CoverRequest *request, Control *control,
                const ScoredSink *sink);

#endif
