/* GM-FSM's path substitution: taxonomies become part of the graphs, and the plain search does the
 * rest. */
#ifndef GGPM_MINE_SUBSTITUTION_H
#define GGPM_MINE_SUBSTITUTION_H

#include "mine/labelled.h"
#include "search/collection.h"

Collection *substitute_paths(Work *work, const Dataset *dataset, const Hierarchies *hierarchies,
                             uint32_t min_count, uint32_t threads);

/*
 * Whether a code of that collection may gain the edge. Only real edges count towards `max_edges`.
 */
bool substitution_allows(const Hierarchies *hierarchies, const Alphabet *alphabet, const Code *code,
                         CodeEdge edge, uint32_t max_edges);

typedef enum Decoded {
    DECODED_PATTERN,
    DECODED_FRAGMENT, /* no pattern yet */
    DECODED_NOTHING,  /* nor will any descendant be */
} Decoded;

Decoded substitution_decode(const Hierarchies *hierarchies, const Alphabet *alphabet,
                            const Code *code, Labelled *pattern);

#endif
