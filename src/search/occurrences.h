/* What a miner can ask about the visited pattern in one of its graphs, given by its place in the
 * level. */
#ifndef GGPM_SEARCH_OCCURRENCES_H
#define GGPM_SEARCH_OCCURRENCES_H

#include "search/search.h"

/* Visits all occurrences but mirror images. Returns false if the visitor did. */
bool search_each_occurrence(Searcher *searcher, const Level *level, uint32_t place,
                            OccurrenceVisitor visit, void *context);

/* The same as records with the images of all vertices, or NULL if the level lacks some. */
const OccurrenceList *search_whole_list(const Searcher *searcher, const Level *level,
                                        uint32_t place);

/* Whether the graph has the pattern with one more edge, which may be at any vertex. */
bool search_allows_edge(Searcher *searcher, const Level *level, uint32_t place, CodeEdge edge);

#endif
