/* One pattern on the search's path: its graphs, its occurrences in them, and its extensions. */
#ifndef GGPM_SEARCH_LEVEL_H
#define GGPM_SEARCH_LEVEL_H

#include "search/code.h"
#include "search/collection.h"

/* A pattern is worth growing if it is in `count` graphs, and in enough of either class. */
typedef struct Needs {
    uint32_t count;
    uint32_t positives;
    uint32_t negatives;
} Needs;

static inline bool meets_needs(Needs needs, uint32_t positives, uint32_t negatives)
{
    return positives + negatives >= needs.count &&
           (positives >= needs.positives || negatives >= needs.negatives);
}

/* The fewest graphs with which a pattern can meet the needs. */
static inline uint32_t least_support(Needs needs)
{
    return GREATEST(needs.count, LEAST(needs.positives, needs.negatives));
}

/* One of the pattern's graphs. A list that is not whole holds only some witnesses, or none. */
typedef struct OccurrenceList {
    size_t start; /* in the level's records */
    uint32_t count;
    bool whole;
} OccurrenceList;

/*
 * An edge by which the pattern or a descendant may grow. Its counts and its set are exact if it
 * gives a least code, and upper bounds otherwise.
 */
typedef struct Extension {
    CodeEdge edge;
    uint32_t positives;
    uint32_t negatives;
    Minimality minimality;
    bool skipped; /* set by a miner: the search does not take it, though its siblings inherit it */
    uint32_t later_children; /* while all parts search the level: least codes after this one */
    size_t set; /* where its graphs are in the level's sets, by their place in the level */
    const uint64_t *implied; /* the set of a parent's extension that this one contains, or NULL */
} Extension;

typedef struct Level {
    Indexes graphs; /* ascending, by their place in the collection */
    uint32_t positives;
    bool symmetric;

    /* Occurrences record the images of these vertices, ascending. See record.h. */
    uint32_t kept_count;
    uint16_t kept[MAX_CODE_VERTICES];
    uint32_t used_count; /* the most vertices that an occurrence can use, up to a multiple of 4 */
    VECTOR(OccurrenceList) lists; /* for the first few graphs only, if the rest were not needed */
    Words records;

    VECTOR(Extension) extensions; /* ascending by edge_order */
    Words sets;

    atomic_uint next;      /* the first extension that no thread has taken */
    atomic_uint borrowers; /* other threads that are reading this level */
    double share;          /* of the whole search, as long as all parts search this pattern */
    uint32_t child_count;  /* known only as long as that holds */
    void *legacy;          /* the miner's, for the pattern's children */
} Level;

static inline uint32_t level_support(const Level *level)
{
    return (uint32_t)level->graphs.count;
}

static inline uint32_t extension_support(const Extension *extension)
{
    return extension->positives + extension->negatives;
}

static inline uint64_t *extension_set(const Level *level, const Extension *extension)
{
    return level->sets.items + extension->set;
}

#endif
