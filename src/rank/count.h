/* Counts the occurrences of many patterns in all the graphs. */
#ifndef GGPM_RANK_COUNT_H
#define GGPM_RANK_COUNT_H

#include "rank/motif.h"

/* Sets each row's occurrences. The rows are in the order of the patterns. */
void count_occurrences(Work *work, const Motifs *motifs, RankRow *rows);

#endif
