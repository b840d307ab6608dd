/* Finds a pattern in a coded graph by backtracking, where too few occurrences were kept. */
#ifndef GGPM_SEARCH_REMATCH_H
#define GGPM_SEARCH_REMATCH_H

#include "search/code.h"
#include "search/collection.h"

typedef struct Occurrence {
    const CodedGraph *graph;
    const uint32_t *images; /* for each vertex of the pattern */
    const uint64_t *used;   /* the set of those and of the paths' inner vertices */
    const uint32_t *arcs; /* for each edge of the pattern; NULL if the occurrence was a kept one */
} Occurrence;

/* Returns whether to go on. */
typedef bool (*OccurrenceVisitor)(const Occurrence *occurrence, void *context);

typedef struct Rematcher Rematcher;

Rematcher *rematcher_create(Work *work, const Collection *collection);

/* Sets the pattern, which is any connected one, a DFS code or not. Cheap if it is set already. */
void rematch_prepare(Rematcher *rematcher, const Code *pattern);

bool rematch_exists(Rematcher *rematcher, const CodedGraph *graph);

/* Visits all occurrences but mirror images. Returns false if the visitor did. */
bool rematch_each(Rematcher *rematcher, const CodedGraph *graph, OccurrenceVisitor visit,
                  void *context);

#endif
