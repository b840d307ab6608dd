/* The input as the oracle sees it, and the test of whether a graph contains a pattern. */
#ifndef GGPM_TEST_ORACLE_DATA_H
#define GGPM_TEST_ORACLE_DATA_H

#include "mine/mine.h"
#include "support/oracle_pattern.h"

/* The labels of the data and their ancestors. */
typedef struct Hierarchy {
    const Taxonomy *taxonomy;
    Dictionary names;
    VECTOR(Indexes) parents;
    VECTOR(Indexes) above; /* the label itself, then all its ancestors */
} Hierarchy;

/* What a pattern's edge can stand for, seen from one end: an edge, or a path that counts. */
typedef struct Route {
    uint32_t end;
    uint32_t label;
    uint32_t inner_count;
    const uint32_t *parts; /* what it occupies: its inner vertices, or else its one edge */
} Route;

typedef VECTOR(Route) Routes;

typedef struct Site {
    uint32_t label;
    uint32_t degree;
    Routes leaving; /* in an undirected graph, all of the vertex's routes */
    Routes entering;
} Site;

/* The parts of a graph are numbered: first the vertices, then the edges. */
typedef struct Host {
    uint32_t vertex_count;
    Site *sites;
} Host;

typedef struct OracleData {
    bool directed;
    Hierarchy vertex_labels;
    Hierarchy edge_labels;
    uint32_t host_count;
    Host *hosts;
    uint32_t *vertices_below; /* for each vertex label, the number of vertices that it matches */
    bool *occupied;           /* for each part of the graph being searched */
    uint64_t steps;           /* the effort spent so far */
    uint64_t step_limit;      /* past it, oracle_contains gives up and says no */
} OracleData;

/* Reads the request's taxonomies and paths. */
OracleData oracle_data(Work *work, const Dataset *dataset, const MineRequest *request);

static inline bool hierarchy_is_a(const Hierarchy *hierarchy, uint32_t label, uint32_t ancestor)
{
    if (label == ancestor || !hierarchy->taxonomy)
        return label == ancestor;
    const Indexes *above = &hierarchy->above.items[label];

    for (size_t i = 1; i < above->count; i++)
        if (above->items[i] == ancestor)
            return true;
    return false;
}

/* A pattern's edges in the order in which they are matched. Each starts at a matched vertex. */
typedef struct MatchPlan {
    const Pattern *pattern;
    uint32_t first;
    uint32_t degrees[PATTERN_VERTICES];
    struct MatchStep {
        uint32_t from;
        uint32_t to;
        uint32_t label;
        bool backwards; /* against the arrow */
        bool closing;   /* `to` is matched already */
    } steps[PATTERN_EDGES];
} MatchPlan;

MatchPlan oracle_plan(const OracleData *data, const Pattern *pattern);
bool oracle_contains(OracleData *data, uint32_t graph, const MatchPlan *plan);

#endif
