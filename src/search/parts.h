/* Splits a search into parts that need not talk to each other. */
#ifndef GGPM_SEARCH_PARTS_H
#define GGPM_SEARCH_PARTS_H

#include "search/search.h"

/* Gives a code of one vertex its share. */
void parts_begin(const Searcher *searcher, Level *root);

/* Prepares to divide the level's share among its children. */
void parts_divide(Searcher *searcher, Level *level);

/*
 * Gives the searcher's code, which has just taken the extension, its share and its owner. Returns
 * whether this part has anything to do there.
 */
bool parts_assign(Searcher *searcher, const Level *parent, const Extension *taken, Level *level);

#endif
