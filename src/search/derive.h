/* Derives a pattern's occurrences in one graph from those of its parent. */
#ifndef GGPM_SEARCH_DERIVE_H
#define GGPM_SEARCH_DERIVE_H

#include "search/record.h"
#include "search/search.h"

/* Images that stay neighbours, and in one word, move from the parent's record together. */
typedef struct ImageRun {
    uint64_t mask;
    uint16_t source; /* the words of images */
    uint16_t target;
    uint32_t rotation;
} ImageRun;

typedef struct Deriver {
    Searcher *searcher;
    const Level *parent; /* NULL for a code of one vertex */
    Level *level;
    uint32_t cap;      /* occurrences kept in one graph, */
    size_t room;       /* until the level has this many words of them, */
    uint32_t lean_cap; /* and from then on */

    CodeEdge edge;
    ArcType type;
    uint32_t from_place; /* of the edge's ends in the parent's records */
    uint32_t to_place;
    uint32_t inherited; /* how many images come from the parent */
    uint16_t sources[MAX_CODE_VERTICES];
    bool merges; /* whether two records can turn out equal */
    bool in_one_word;
    uint32_t run_count;
    ImageRun runs[MAX_CODE_VERTICES];

    Words seen; /* for merging: a generation above the place of a record */
    uint32_t generation;
} Deriver;

/* Prepares for a level whose kept vertices are chosen. */
void derive_begin(Deriver *deriver, const Level *parent, Level *level);

/* Appends the level's list for its next graph. `from` is the parent's, or NULL if it has none. */
typedef OccurrenceList (*DeriveList)(Deriver *deriver, const CodedGraph *graph,
                                     const OccurrenceList *from);

DeriveList derive_kernel(void);

#endif
