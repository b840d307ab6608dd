/*
 * A second miner, against which the real ones are tested. It follows the definitions in the manual
 * as directly as it can, and shares no search, matching or canonical form with src/.
 *
 * It finds every frequent pattern at every mix of levels, one size after the other. A candidate is
 * a frequent pattern and one more edge; it is counted by backtracking in the graphs of that parent,
 * up to the first match in each. All other options are filters on the complete set.
 */
#ifndef GGPM_TEST_ORACLE_H
#define GGPM_TEST_ORACLE_H

#include "mine/leap.h"
#include "support/oracle_data.h"
#include "support/oracle_pattern.h"

/* A frequent pattern. A step up from it adds one edge, or replaces one label by a child. */
typedef struct Finding {
    Pattern pattern;
    uint32_t index; /* among the findings */
    uint32_t support;
    const uint32_t *graphs; /* ascending */
    bool over_generalized;  /* a child of one of its labels keeps the support */
    bool open;              /* some step up keeps the support */
    bool extensible;        /* some step up is frequent */
} Finding;

typedef VECTOR(Finding *) Findings;

typedef struct Oracle {
    OracleData data;
    Findings findings; /* by ascending size */
    PatternSet known;  /* every candidate, with its index in `findings` or NONE */
    bool complete;
    uint32_t complete_edges; /* the largest size that has findings and lacks none */
} Oracle;

/*
 * Reads the request's taxonomies, paths, min_count and max_edges. Gives up after `step_limit` steps
 * unless that is 0, and at patterns of more than PATTERN_EDGES edges.
 */
Oracle *oracle_mine(Work *work, const Dataset *dataset, const MineRequest *request,
                    uint64_t step_limit);

/* The index of the finding that is isomorphic to the pattern, or NONE. */
uint32_t oracle_find(const Oracle *oracle, const Pattern *pattern);

/* A small graph with the oracle's numbers for its labels, or NONE for those that it lacks. */
Pattern oracle_pattern_of(const Oracle *oracle, const Graph *graph);

/* The findings that the request's keep, min_edges and top_k leave, most frequent first. */
Findings oracle_select(Work *work, const Oracle *oracle, const MineRequest *request);

typedef struct Verdict {
    uint32_t positives;
    double score;
    bool eligible; /* by the request's favor, min_edges and min_score */
} Verdict;

typedef VECTOR(double) Scores;

Verdict oracle_judge(Work *work, const Dataset *dataset, const LeapRequest *request,
                     const Finding *finding);

/* The scores of the rows that leap_best must give, best first. */
Scores oracle_best_scores(Work *work, const Oracle *oracle, const Dataset *dataset,
                          const LeapRequest *request);

#endif
