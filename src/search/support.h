/* Finds the graphs of a dataset that contain given patterns. */
#ifndef GGPM_SEARCH_SUPPORT_H
#define GGPM_SEARCH_SUPPORT_H

#include "graph/taxonomy.h"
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

#endif
