/*
 * The Pólya-Aeppli distribution: a Poisson number of clumps, each of a geometric size. Every
 * argument and result whose name says so is a natural logarithm, and may be -INFINITY.
 */
#ifndef GGPM_RANK_POLYA_AEPPLI_H
#define GGPM_RANK_POLYA_AEPPLI_H

#include "base/work.h"

/* log P(N >= count). A variance below the mean, which no clumping gives, is taken as the mean. */
double polya_aeppli_log_tail(Work *work, uint64_t count, double log_mean, double log_variance);

/* The largest of those over all variances. */
double polya_aeppli_worst_log_tail(Work *work, uint64_t count, double log_mean);

#endif
