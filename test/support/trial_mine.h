/* Holds mine_patterns against the oracle. */
#ifndef GGPM_TEST_TRIAL_MINE_H
#define GGPM_TEST_TRIAL_MINE_H

#include "support/trial.h"

/*
 * Draws min_edges, top_k and with_graphs, and checks the rows of two runs, the second of which may
 * be split into parts. The trial must have consulted the oracle.
 */
void trial_check_mining(Trial *trial, Keep keep, Method method);

/* Fails each allocation of a run in turn. Sets a small max_edges. */
void trial_check_mining_failures(Trial *trial, Keep keep, Method method, uint32_t top_k);

#endif
