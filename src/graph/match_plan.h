/* What the parts of the matcher share. Everything else uses match.h. */
#ifndef GGPM_GRAPH_MATCH_PLAN_H
#define GGPM_GRAPH_MATCH_PLAN_H

#include "graph/match.h"

/* The edges of a bundle that have one label and one direction. */
typedef struct Strand {
    uint32_t kind;  /* as in a HostLink, seen from the earlier end */
    uint32_t first; /* in the plan's edges */
    uint32_t size;
} Strand;

/* All the edges between a step's vertex and that of the step `earlier`, or all its loops. */
typedef struct Bundle {
    uint32_t earlier;
    uint32_t later;
    uint32_t first; /* in the plan's edges */
    uint32_t size;
    NumberRange strands;
} Bundle;

/* A vertex of the pattern, at its place in the order of the search. */
typedef struct MatchStep {
    uint32_t vertex;
    uint32_t label;
    uint32_t degree;
    NumberRange bundles;
    uint32_t after;     /* by symmetry, its image must be above that of this step; or NONE */
    uint32_t followers; /* so many later steps are like this one, and have higher images */
} MatchStep;

struct MatchPlan {
    Graph pattern;
    MatchStep *steps;
    Bundle *bundles;
    uint32_t bundle_count;
    Strand *strands;
    uint32_t *edges;       /* the pattern's, strand by strand */
    uint32_t *vertex_uses; /* by label */
    uint32_t *edge_uses;
    bool rigid; /* of mappings that differ by an automorphism, `after` lets only one pass */
};

struct Matcher {
    const MatchPlan *plan;
    const Vocabulary *vertices;
    const Vocabulary *edges;
    const uint32_t *vertex_terms; /* by the pattern's label */
    const uint32_t *edge_terms;
    const uint64_t
        *outlooks; /* by the pattern's vertex; without the links whose labels are general */
    bool possible;
};

/* Where the search stands at one step. */
typedef struct MatchFrame {
    uint32_t image;
    uint32_t anchor; /* the bundle along which candidates come, or NONE for all vertices */
    uint32_t next;   /* a link of the anchor's earlier end, or a vertex */
    uint32_t end;
    uint32_t near; /* the failures here are due to step near - 1 and the steps before `far` */
    uint32_t far;
} MatchFrame;

/* A host's link that stands for an edge of the pattern. */
typedef struct LinkChoice {
    uint32_t link;
    uint32_t strand;
} LinkChoice;

typedef struct StrandState {
    uint32_t load;   /* the number of links chosen for it */
    uint32_t via;    /* in an augmenting path: the choice that would move here, or NONE */
    uint32_t queued; /* the strand to be looked at after this one */
} StrandState;

typedef struct MatchSearch {
    Work *work;
    const Matcher *matcher;
    const MatchPlan *plan;
    const Host *host;
    NumberRange *ranges; /* by the pattern's label: holds the host's vertices that it covers */
    MatchFrame *frames;
    uint32_t *owners;    /* by the host's vertex: its step plus one, or 0 */
    LinkChoice *choices; /* in step with the plan's edges; ascending within a bundle */
    StrandState *strands;
    uint32_t depth; /* the number of steps that have an image */
    int64_t fuel;   /* when it is negative, the search gives up */
} MatchSearch;

static inline void search_spend(MatchSearch *search, uint32_t steps)
{
    search->fuel -= steps;
    work_poll(search->work, steps);
}

/* Whether a link from a bundle's earlier end can stand for an edge of the strand. */
static inline bool strand_accepts(const Matcher *matcher, const Strand *strand, uint32_t kind)
{
    return !((strand->kind ^ kind) & matcher->plan->pattern.directed) &&
           vocabulary_covers(matcher->edges, matcher->edge_terms[strand->kind / 2], kind / 2);
}

/* match_search.c: the images of vertices. */

/* False if counting shows that there is no mapping. */
bool search_begin(MatchSearch *search, Work *work, const Matcher *matcher, const Host *host);

/* Whether the vertex can be the image of the next step, whatever its label and the symmetries. */
bool search_allows(MatchSearch *search, uint32_t vertex);
void search_push(MatchSearch *search, uint32_t vertex);
void search_pop_to(MatchSearch *search, uint32_t depth);

/* Extends the images so far to all steps. If it cannot, it leaves them as they were. */
bool search_first(MatchSearch *search);

/* The next mapping of the vertices, in lexicographic order. */
bool search_next(MatchSearch *search);

/* match_bundle.c: the images of edges, between two vertices of the host. */

bool bundle_first(MatchSearch *search, const Bundle *bundle, uint32_t from, uint32_t to);
bool bundle_next(MatchSearch *search, const Bundle *bundle, uint32_t from, uint32_t to);

/* match_symmetry.c: sets `after`, `followers` and `rigid`. */
void plan_break_symmetry(Work *work, MatchPlan *plan);

#endif
