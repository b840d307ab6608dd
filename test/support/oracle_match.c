/*
 * Looks for one occurrence by backtracking. It starts at the rarest label, closes rings as soon as
 * it can, and skips vertices of too small a degree. No part of the graph is used twice, which is
 * all that subgraphs and topological minors ask.
 */
#include "support/oracle_data.h"

/* The vertex to be matched sooner has the lower cost. */
static int64_t vertex_cost(const OracleData *data, const MatchPlan *plan, uint32_t vertex)
{
    return (int64_t)data->vertices_below[plan->pattern->labels[vertex]] * 2 * PATTERN_EDGES -
           plan->degrees[vertex];
}

/* The cheapest edge that is left and touches a matched vertex, and the step along it. */
static uint32_t next_step(const OracleData *data, const MatchPlan *plan, const bool *matched,
                          const bool *planned, struct MatchStep *best)
{
    const Pattern *pattern = plan->pattern;
    int64_t lowest = INT64_MAX;
    uint32_t chosen = 0;

    for (uint32_t e = 0; e < pattern->edge_count; e++) {
        Edge edge = pattern->edges[e];
        uint32_t from = matched[edge.source] ? edge.source : edge.target;
        uint32_t to = edge_other_end(edge, from);
        int64_t cost = matched[to] ? INT64_MIN : vertex_cost(data, plan, to);

        if (planned[e] || !matched[from] || cost >= lowest)
            continue;
        lowest = cost;
        chosen = e;
        *best = (struct MatchStep){from, to, edge.label, pattern->directed && from != edge.source,
                                   matched[to]};
    }
    return chosen;
}

MatchPlan oracle_plan(const OracleData *data, const Pattern *pattern)
{
    MatchPlan plan = {.pattern = pattern};
    bool matched[PATTERN_VERTICES] = {0};
    bool planned[PATTERN_EDGES] = {0};

    for (const Edge *edge = pattern->edges; edge < pattern->edges + pattern->edge_count; edge++) {
        plan.degrees[edge->source]++;
        plan.degrees[edge->target] += edge->source != edge->target;
    }
    for (uint32_t v = 1; v < pattern->vertex_count; v++)
        if (vertex_cost(data, &plan, v) < vertex_cost(data, &plan, plan.first))
            plan.first = v;
    matched[plan.first] = true;
    for (uint32_t i = 0; i < pattern->edge_count; i++) {
        planned[next_step(data, &plan, matched, planned, &plan.steps[i])] = true;
        matched[plan.steps[i].to] = true;
    }
    return plan;
}

typedef struct Attempt {
    OracleData *data;
    const MatchPlan *plan;
    const Site *sites;
    uint32_t image[PATTERN_VERTICES];
} Attempt;

static bool can_stand_for(const Attempt *attempt, uint32_t site, uint32_t vertex)
{
    return !attempt->data->occupied[site] &&
           attempt->sites[site].degree >= attempt->plan->degrees[vertex] &&
           hierarchy_is_a(&attempt->data->vertex_labels, attempt->sites[site].label,
                          attempt->plan->pattern->labels[vertex]);
}

static bool is_free(const bool *occupied, const Route *route)
{
    for (uint32_t i = 0; i < GREATEST(route->inner_count, 1); i++)
        if (occupied[route->parts[i]])
            return false;
    return true;
}

static void occupy(bool *occupied, const Route *route, bool closing, bool value)
{
    for (uint32_t i = 0; i < GREATEST(route->inner_count, 1); i++)
        occupied[route->parts[i]] = value;
    if (!closing)
        occupied[route->end] = value;
}

static bool match_from(Attempt *attempt, uint32_t depth)
{
    OracleData *data = attempt->data;

    if (depth == attempt->plan->pattern->edge_count)
        return true;
    const struct MatchStep *step = &attempt->plan->steps[depth];
    const Site *site = &attempt->sites[attempt->image[step->from]];
    const Routes *routes = step->backwards ? &site->entering : &site->leaving;
    bool found = false;

    if ((data->steps += routes->count) > data->step_limit)
        return false;
    for (size_t i = 0; i < routes->count && !found; i++) {
        const Route *route = &routes->items[i];
        bool arrives = step->closing ? route->end == attempt->image[step->to]
                                     : can_stand_for(attempt, route->end, step->to);

        if (!arrives || !hierarchy_is_a(&data->edge_labels, route->label, step->label) ||
            !is_free(data->occupied, route))
            continue;
        attempt->image[step->to] = route->end;
        occupy(data->occupied, route, step->closing, true);
        found = match_from(attempt, depth + 1);
        occupy(data->occupied, route, step->closing, false);
    }
    return found;
}

bool oracle_contains(OracleData *data, uint32_t graph, const MatchPlan *plan)
{
    const Host *host = &data->hosts[graph];
    Attempt attempt = {.data = data, .plan = plan, .sites = host->sites};
    bool found = false;

    if (host->vertex_count < plan->pattern->vertex_count)
        return false;
    data->steps += host->vertex_count;
    for (uint32_t v = 0; v < host->vertex_count && !found; v++) {
        if (!can_stand_for(&attempt, v, plan->first))
            continue;
        attempt.image[plan->first] = v;
        data->occupied[v] = true;
        found = match_from(&attempt, 0);
        data->occupied[v] = false;
    }
    return found;
}
