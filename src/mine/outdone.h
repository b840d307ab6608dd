/*
 * Looks for a larger or more specific pattern with enough support, one step from the visited one.
 */
#ifndef GGPM_MINE_OUTDONE_H
#define GGPM_MINE_OUTDONE_H

#include "mine/hierarchy.h"
#include "search/search.h"

/* Whether the visited pattern with one more edge, anywhere, is in `needed` graphs. */
bool has_larger_pattern(Searcher *searcher, const Level *level, uint32_t needed);

/* Whether it is with a child in place of one vertex label. The search's labels are nodes. */
bool has_more_specific_pattern(Searcher *searcher, const Level *level, const Hierarchy *hierarchy,
                               uint32_t needed);

#endif
