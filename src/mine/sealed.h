/* Cuts branches of the search that repeat the graph sets of another branch. */
#ifndef GGPM_MINE_SEALED_H
#define GGPM_MINE_SEALED_H

#include "mine/labelled.h"
#include "search/search.h"

/* Whether branch_is_sealed holds for this search: it needs plain edges, and no bound on their
 * number. */
bool sealing_applies(const Search *search);

/*
 * True only if the visited pattern and each of its descendants has a larger pattern with exactly
 * its graphs. The answer does not depend on threads or memory.
 */
bool branch_is_sealed(Searcher *searcher, const Level *level, const Hierarchies *hierarchies);

#endif
