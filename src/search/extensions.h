/* Which edges are worth counting at a pattern. */
#ifndef GGPM_SEARCH_EXTENSIONS_H
#define GGPM_SEARCH_EXTENSIONS_H

#include "search/search.h"

/* Adds those of the parent's extensions that remain possible after the searcher's code has taken
 * one. */
void extensions_inherit(Searcher *searcher, const Level *parent, const Extension *taken,
                        Level *level, Needs needs);

/*
 * The edge that an arc at the newest vertex would add. Returns false if no least code has it there.
 */
bool extension_at_newest(const Searcher *searcher, const FrequentArc *arc, Needs needs,
                         CodeEdge *edge);

/* Ranks a new edge between two of the pattern's vertices. Returns false if it cannot be there. */
bool rank_closing_edge(const Searcher *searcher, CodeEdge *edge);

#endif
