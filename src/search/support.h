/* Finds the graphs of a dataset that contain given patterns. */
#ifndef GGPM_SEARCH_SUPPORT_H
#define GGPM_SEARCH_SUPPORT_H

#include "graph/match.h"
#include "search/dataset.h"

typedef struct SupportCounter SupportCounter;

/* Either taxonomy may be NULL. `pattern_count`, over all calls to come, says what is worth
 * building. */
const SupportCounter *support_counter(Work *work, const Dataset *dataset, const Taxonomy *taxonomy,
                                      const Taxonomy *edge_taxonomy, size_t pattern_count,
                                      uint32_t threads);

/* For each pattern in turn, the set of the graphs that contain it, in bits_words(graphs) words. */
const uint64_t *support_sets(Work *work, const SupportCounter *counter, const Graph *patterns,
                             uint32_t count);

/* One of `count` parts of the graphs, from 0. There are at most bits_words(graphs) parts. */
typedef struct GraphSlice {
    uint32_t index;
    uint32_t count;
} GraphSlice;

/* Returns whether to go on. What it takes from work_alloc lasts until the last graph. */
typedef bool (*CandidateVisitor)(Work *work, void *context, const Matcher *matcher,
                                 const Host *host, size_t graph);

/* Visits the graphs of the slice that may contain the pattern, on the caller's thread. */
void support_candidates(Work *work, const SupportCounter *counter, const Graph *pattern,
                        GraphSlice slice, CandidateVisitor visit, void *context);

/* How many patterns to ask for at a time, so that their sets take some megabytes at most. */
static inline uint32_t support_batch_size(const Dataset *dataset)
{
    return LEAST(1024, 1 + (1 << 26) / (dataset->graphs.count + 1));
}

#endif
