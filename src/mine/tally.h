/* Adds up the patterns that several servers report, and judges them on the sums. */
#ifndef GGPM_MINE_TALLY_H
#define GGPM_MINE_TALLY_H

#include "mine/mine.h"

typedef struct Tallied {
    Text pattern; /* in its stored form */
    int64_t support;
    VECTOR(int64_t) ids;
    bool dropped;
} Tallied;

/* A zeroed tally is empty. It is filled by tally_append or by tally_find, not by both. */
typedef struct Tally {
    VECTOR(Tallied) rows;
    Dictionary forms; /* the rows' patterns, if they are canonical */
} Tally;

/* A new row, for a pattern that is known to differ from all others. It is valid until the next. */
Tallied *tally_append(Work *work, Tally *tally, Text pattern);

/* The number of the row of an isomorphic pattern, which is added in canonical form if need be. */
uint32_t tally_find(Work *work, Tally *tally, Text pattern);

/*
 * Drops what min_count and the request's keep do not admit. The tally must have been filled by
 * tally_find with every pattern of that support within the size bounds, at every mix of levels.
 */
void tally_judge(Work *work, Tally *tally, const MineRequest *request, int64_t min_count);

/* Drops all rows but the k most frequent and their ties. Returns false if there are fewer. */
bool tally_keep_top(Work *work, Tally *tally, uint32_t k);

/*
 * For each shard, the support from which it must report a pattern, so that a pattern that none
 * reports is in fewer than min_count graphs. One above a shard's size means that it reports none.
 */
const int64_t *shard_thresholds(Work *work, const int64_t *sizes, uint32_t count,
                                int64_t min_count);

#endif
