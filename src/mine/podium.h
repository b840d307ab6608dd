/*
 * The best patterns so far, which all threads share: one for each set of graphs.
 *
 * Equal scores are ordered by a key that the caller gives, and of two patterns with the same graphs
 * the lower key stays. So the outcome does not depend on the order of arrival.
 */
#ifndef GGPM_MINE_PODIUM_H
#define GGPM_MINE_PODIUM_H

#include "mine/leap.h"

typedef struct Podium Podium;

typedef struct Contender {
    double score;
    uint32_t positives;
    uint32_t edge_count; /* fewer is better; the key decides after that */
    Text key;
    PatternRow row;
} Contender;

/* What a contender must match or beat. */
typedef struct Bar {
    double score;
    uint32_t edge_count; /* at that score, one with more edges fails */
} Bar;

/* `places` may be 0 for no limit. */
Podium *podium_create(Work *work, uint32_t places, double min_score);

Bar podium_bar(const Podium *podium);

/* Whether all places are taken. */
bool podium_is_full(const Podium *podium);

/* `work` is the calling thread's. */
void podium_offer(Work *work, Podium *podium, const Contender *contender);

/* Raises the bar to the last place; between offers it may lag. Not while threads run. */
void podium_settle(Work *work, Podium *podium);

/* Best first. Not while threads run. */
void podium_announce(Work *work, Podium *podium, bool optimal, const ScoredSink *sink);

#endif
