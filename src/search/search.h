/*
 * The one search: it grows patterns edge by edge, meets each once, and shows it to a miner.
 *
 * Each thread walks depth first with a stack of levels. One that has run out of work takes the
 * shallowest extension that another has not reached yet, so work splits at any depth.
 */
#ifndef GGPM_SEARCH_SEARCH_H
#define GGPM_SEARCH_SEARCH_H

#include "search/control.h"
#include "search/level.h"
#include "search/rematch.h"

typedef struct Searcher Searcher;

/* The functions run on any of the threads. All but `visit` may be NULL. */
typedef struct Miner {
    void *shared;

    /* Keep the images of all vertices, in all of a pattern's graphs, and not only what growth
     * needs. */
    bool reads_occurrences;

    /* Returns the thread's own state. */
    void *(*begin)(Searcher *searcher);

    /* Sees a pattern with at least one edge. Returns whether to grow it. */
    bool (*visit)(Searcher *searcher, Level *level);

    /* Whether the pattern, or any that grows from it, may gain this edge. */
    bool (*allows)(const Searcher *searcher, CodeEdge edge);

    void (*end)(Searcher *searcher);

    /* Runs often on the caller's thread, and once more after all threads have ended. */
    void (*chore)(Work *work, void *shared);

    bool leaves_legacy; /* `visit` reads the legacy of the pattern's parent */
} Miner;

/* Needs that a miner may raise while the search runs. */
typedef struct SharedNeeds {
    atomic_uint count;
    atomic_uint positives;
    atomic_uint negatives;
} SharedNeeds;

typedef struct Search {
    const Collection *collection;
    Miner miner;
    SharedNeeds needs;
    /* If not 0, the search asks for this support, and the needs are the miner's affair. */
    uint32_t fixed_count;
    uint32_t max_edges; /* 0: it is a failure if a pattern past MAX_PATTERN_EDGES meets the needs */
    uint32_t part;      /* from 0 */
    uint32_t parts;     /* 0: the whole */
    uint32_t threads;
    Control *control;
} Search;

/* One thread of a search. */
struct Searcher {
    Work *work;
    Search *search;
    uint32_t index;
    void *state; /* the miner's */
    Counters counters;

    /* During a visit: */
    Code code;
    const Level *parent; /* if the miner leaves a legacy */
    bool owned;          /* whether it falls to this part to report the pattern */

    Rematcher *rematcher;
    struct Grower *grower;
    uint64_t *no_vertices; /* an empty set, to be left empty */
};

void search_run(Work *work, Search *search);

static inline Needs search_needs(const Search *search)
{
    return (Needs){atomic_load_explicit(&search->needs.count, memory_order_relaxed),
                   atomic_load_explicit(&search->needs.positives, memory_order_relaxed),
                   atomic_load_explicit(&search->needs.negatives, memory_order_relaxed)};
}

/* What a pattern needs to be grown. */
static inline Needs growth_needs(const Search *search)
{
    return search->fixed_count ? (Needs){.count = search->fixed_count} : search_needs(search);
}

static inline const CodedGraph *level_graph(const Searcher *searcher, const Level *level,
                                            uint32_t place)
{
    return &searcher->search->collection->graphs[level->graphs.items[place]];
}

#endif
