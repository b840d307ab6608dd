/* Makes a pattern's level from its parent's. */
#ifndef GGPM_SEARCH_GROW_H
#define GGPM_SEARCH_GROW_H

#include "search/search.h"

typedef struct Grower Grower;

Grower *grower_create(Searcher *searcher);

/* Fills in the level of the searcher's code, which has just taken an extension of `parent`. */
void grow_child(Grower *grower, const Level *parent, const Extension *taken, Level *level);

/* The same for a code of one vertex. */
void grow_root(Grower *grower, Level *level);

/*
 * Whether the searcher's code stays a least one with this extension. Tests it unless that is known.
 */
Minimality extension_minimality(Searcher *searcher, const Extension *extension);

#endif
