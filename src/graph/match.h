/*
 * Finds a pattern in a host graph.
 *
 * A mapping takes the pattern's vertices to distinct vertices and its edges to distinct edges, so
 * that ends are kept and each label covers its image's. An undirected pattern ignores the host's
 * directions; a directed one is in no undirected host. An occurrence is the set of vertices and
 * edges that a mapping covers. The empty pattern occurs once in every host.
 *
 *   plan = match_plan(work, pattern);                       once for a pattern
 *   vertices = vocabulary_of(work, labels, count, taxonomy);  once for a numbering of labels
 *   host = host_of(work, ...);                              once for a graph
 *   matcher = matcher_of(work, plan, vertices, edges);      once for a plan and a numbering
 *   matcher_finds(work, matcher, &host);
 *
 * None of these changes after it is made, so threads may share them, each with a work of its own.
 */
#ifndef GGPM_GRAPH_MATCH_H
#define GGPM_GRAPH_MATCH_H

#include "graph/host.h"
#include "graph/vocabulary.h"

typedef struct MatchPlan MatchPlan;
typedef struct Matcher Matcher;

/* What the pattern points to must outlive the plan. A mark frees a plan, a matcher or a host. */
const MatchPlan *match_plan(Work *work, const Graph *pattern);

/* For hosts whose vertex and edge labels are numbers into these vocabularies. */
const Matcher *matcher_of(Work *work, const MatchPlan *plan, const Vocabulary *vertices,
                          const Vocabulary *edges);

/* False if the vocabularies lack one of the pattern's labels, so that no host need be built. */
bool matcher_is_possible(const Matcher *matcher);

bool matcher_finds(Work *work, const Matcher *matcher, const Host *host);

typedef enum MatchAnswer { MATCH_NO, MATCH_YES, MATCH_UNKNOWN } MatchAnswer;

/* As matcher_finds, but gives up after about this many steps. */
MatchAnswer matcher_tries(Work *work, const Matcher *matcher, const Host *host, int64_t steps);

/*
 * Gets the image of each of the pattern's vertices and edges, in the numbers that the pattern and
 * the host were given in. Returns whether to go on. It may allocate, and keep what it allocates.
 */
typedef bool (*MatchVisitor)(void *context, const uint32_t *vertices, const uint32_t *edges);

/* Visits one mapping of each occurrence, and returns their number. `visit` may be NULL. */
uint64_t matcher_each(Work *work, const Matcher *matcher, const Host *host, MatchVisitor visit,
                      void *context);

/* A single graph made ready for any number of patterns. */
typedef struct MatchTarget {
    const Graph *graph;
    const Vocabulary *vertices;
    const Vocabulary *edges;
    Host host;
} MatchTarget;

/* Either taxonomy may be NULL. The graph must outlive the target, which only work_end frees. */
MatchTarget match_target(Work *work, const Graph *graph, const Taxonomy *taxonomy,
                         const Taxonomy *edge_taxonomy);

bool target_contains(Work *work, const MatchTarget *target, const MatchPlan *plan);

/* As matcher_each. */
uint64_t target_each(Work *work, const MatchTarget *target, const MatchPlan *plan,
                     MatchVisitor visit, void *context);

#endif
