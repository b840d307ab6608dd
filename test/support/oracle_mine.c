/*
 * The level-wise search. Since the complete set has every mix of levels, single steps lead from a
 * pattern to any larger or more specific one, and supports only fall on the way. So a look at the
 * single steps decides whether a pattern is closed or maximal.
 */
#include "support/oracle.h"

#include "support/check.h"

#define STEPS_PER_LOOKUP 200 /* about as slow as so many steps of matching */

typedef struct Miner {
    Work *work;
    Oracle *oracle;
    uint32_t min_count;
    bool minors;
    size_t single_edges; /* the findings of one edge, which come first */
    Indexes graphs;      /* of the candidate being counted */
} Miner;

uint32_t oracle_find(const Oracle *oracle, const Pattern *pattern)
{
    const uint32_t *index = pattern_set_find(&oracle->known, pattern);

    return index ? *index : NONE;
}

Pattern oracle_pattern_of(const Oracle *oracle, const Graph *graph)
{
    Pattern pattern = {.directed = graph->directed,
                       .vertex_count = graph->vertex_count,
                       .edge_count = graph->edge_count};

    CHECK(graph->vertex_count <= PATTERN_VERTICES && graph->edge_count <= PATTERN_EDGES);
    for (uint32_t v = 0; v < graph->vertex_count; v++)
        pattern.labels[v] =
            dictionary_find(&oracle->data.vertex_labels.names, graph_vertex_label(graph, v));
    for (uint32_t e = 0; e < graph->edge_count; e++) {
        pattern.edges[e] = graph->edges[e];
        pattern.edges[e].label =
            dictionary_find(&oracle->data.edge_labels.names, graph->labels[graph->edges[e].label]);
    }
    return pattern;
}

/* Enters a candidate with the graphs that contain it. Returns its index, or NONE if too few do. */
static uint32_t record(Miner *miner, const Pattern *pattern, Indexes graphs)
{
    Work *work = miner->work;
    Oracle *oracle = miner->oracle;
    uint32_t index = NONE;

    if (graphs.count >= miner->min_count) {
        index = (uint32_t)oracle->findings.count;
        Finding finding = {
            .pattern = *pattern,
            .index = index,
            .support = (uint32_t)graphs.count,
            .graphs = work_copy(work, graphs.items, graphs.count, sizeof(uint32_t)),
        };

        VECTOR_PUSH(work, oracle->findings, work_copy(work, &finding, 1, sizeof finding));
    }
    pattern_set_add(work, &oracle->known, pattern, index);
    return index;
}

typedef struct Tally {
    Pattern pattern;
    Indexes graphs;
} Tally;

typedef struct Tallies {
    PatternSet set;
    VECTOR(Tally) list;
} Tallies;

static void tally(Work *work, Tallies *tallies, const Pattern *pattern, uint32_t graph)
{
    const uint32_t *known = pattern_set_find(&tallies->set, pattern);
    uint32_t index = known ? *known : (uint32_t)tallies->list.count;

    if (index >= tallies->list.count) {
        pattern_set_add(work, &tallies->set, pattern, index);
        VECTOR_PUSH(work, tallies->list, (Tally){.pattern = *pattern});
    }
    Indexes *graphs = &tallies->list.items[index].graphs;

    if (!graphs->count || graphs->items[graphs->count - 1] != graph)
        VECTOR_PUSH(work, *graphs, graph);
}

/* Counts the graph for each pattern of one edge that the route from `vertex` matches. */
static void tally_route(Miner *miner, Tallies *tallies, uint32_t graph, uint32_t vertex,
                        const Route *route)
{
    OracleData *data = &miner->oracle->data;
    const Site *sites = data->hosts[graph].sites;
    Indexes sources = data->vertex_labels.above.items[sites[vertex].label];
    Indexes targets = data->vertex_labels.above.items[sites[route->end].label];
    Indexes labels = data->edge_labels.above.items[route->label];
    uint32_t target = route->end != vertex; /* a loop has one vertex */
    Pattern pattern = {.directed = data->directed, .vertex_count = target + 1, .edge_count = 1};

    if (!data->directed && route->end < vertex)
        return;
    for (size_t s = 0; s < sources.count; s++)
        for (size_t t = 0; t < (target ? targets.count : 1); t++)
            for (size_t l = 0; l < labels.count; l++) {
                pattern.labels[0] = sources.items[s];
                pattern.labels[1] = targets.items[t];
                pattern.edges[0] = (Edge){0, target, labels.items[l]};
                tally(miner->work, tallies, &pattern, graph);
            }
}

static void find_single_edges(Miner *miner)
{
    const OracleData *data = &miner->oracle->data;
    Tallies tallies = {0};

    for (uint32_t g = 0; g < data->host_count; g++)
        for (uint32_t v = 0; v < data->hosts[g].vertex_count; v++) {
            const Routes *routes = &data->hosts[g].sites[v].leaving;

            for (size_t i = 0; i < routes->count; i++)
                tally_route(miner, &tallies, g, v, &routes->items[i]);
        }
    for (size_t i = 0; i < tallies.list.count; i++)
        record(miner, &tallies.list.items[i].pattern, tallies.list.items[i].graphs);
    miner->single_edges = miner->oracle->findings.count;
}

/* Stops as soon as the parent's remaining graphs cannot make the candidate frequent. */
static uint32_t count_candidate(Miner *miner, const Finding *parent, const Pattern *candidate)
{
    OracleData *data = &miner->oracle->data;
    MatchPlan plan = oracle_plan(data, candidate);

    miner->graphs.count = 0;
    for (uint32_t i = 0;
         i < parent->support && miner->graphs.count + parent->support - i >= miner->min_count; i++)
        if (oracle_contains(data, parent->graphs[i], &plan))
            VECTOR_PUSH(miner->work, miner->graphs, parent->graphs[i]);
    return record(miner, candidate, miner->graphs);
}

static void note_step_up(Finding *from, const Finding *to)
{
    from->extensible = true;
    from->open |= from->support == to->support;
}

/* Tries the parent with one more edge, one end of which may be a new vertex with `new_label`. */
static void try_edge(Miner *miner, Finding *parent, Edge edge, uint32_t new_label)
{
    Oracle *oracle = miner->oracle;
    Pattern candidate = parent->pattern;

    for (uint32_t e = 0; miner->minors && e < candidate.edge_count; e++)
        if (pattern_edge_joins(&candidate, candidate.edges[e], edge.source, edge.target))
            return;
    if (GREATEST(edge.source, edge.target) == candidate.vertex_count)
        candidate.labels[candidate.vertex_count++] = new_label;
    candidate.edges[candidate.edge_count++] = edge;
    oracle->data.steps += STEPS_PER_LOOKUP;

    const uint32_t *known = pattern_set_find(&oracle->known, &candidate);
    uint32_t index = known ? *known : count_candidate(miner, parent, &candidate);

    if (index != NONE)
        note_step_up(parent, oracle->findings.items[index]);
}

/* Tries a frequent edge wherever the labels of its ends fit. */
static void attach(Miner *miner, Finding *parent, const Pattern *single)
{
    const uint32_t *labels = parent->pattern.labels;
    uint32_t fresh = parent->pattern.vertex_count;
    uint32_t label = single->edges[0].label;

    miner->oracle->data.steps += fresh;
    for (uint32_t v = 0; v < fresh; v++) {
        if (single->vertex_count == 1) {
            if (labels[v] == single->labels[0])
                try_edge(miner, parent, (Edge){v, v, label}, NONE);
            continue;
        }
        if (labels[v] == single->labels[1])
            try_edge(miner, parent, (Edge){fresh, v, label}, single->labels[0]);
        if (labels[v] != single->labels[0])
            continue;
        try_edge(miner, parent, (Edge){v, fresh, label}, single->labels[1]);
        for (uint32_t w = 0; w < fresh; w++)
            if (w != v && labels[w] == single->labels[1])
                try_edge(miner, parent, (Edge){v, w, label}, NONE);
    }
}

/* Tells each pattern that has a parent in place of one of the finding's labels. */
static void note_generalizations(Oracle *oracle, const Finding *finding)
{
    Pattern general = finding->pattern;

    for (uint32_t i = 0; i < general.vertex_count + general.edge_count; i++) {
        bool of_vertex = i < general.vertex_count;
        uint32_t *place =
            of_vertex ? &general.labels[i] : &general.edges[i - general.vertex_count].label;
        uint32_t own = *place;
        Indexes parents =
            (of_vertex ? oracle->data.vertex_labels : oracle->data.edge_labels).parents.items[own];

        for (size_t p = 0; p < parents.count; p++) {
            *place = parents.items[p];
            uint32_t index = oracle_find(oracle, &general);

            CHECK(index != NONE);
            Finding *above = oracle->findings.items[index];

            note_step_up(above, finding);
            above->over_generalized |= above->support == finding->support;
        }
        *place = own;
    }
}

/* Returns false if it had to give up. */
static bool find_larger(Miner *miner, uint32_t max_edges)
{
    Oracle *oracle = miner->oracle;

    for (size_t i = 0; i < oracle->findings.count; i++) {
        Finding *parent = oracle->findings.items[i];

        oracle->complete_edges = parent->pattern.edge_count;
        if (parent->pattern.edge_count == max_edges)
            break;
        if (parent->pattern.edge_count == PATTERN_EDGES)
            return false;
        for (size_t single = 0; single < miner->single_edges; single++) {
            attach(miner, parent, &oracle->findings.items[single]->pattern);
            if (oracle->data.steps > oracle->data.step_limit)
                return false;
        }
    }
    return true;
}

Oracle *oracle_mine(Work *work, const Dataset *dataset, const MineRequest *request,
                    uint64_t step_limit)
{
    Oracle *oracle = NEW_ZERO(work, Oracle, 1);
    Miner miner = {.work = work,
                   .oracle = oracle,
                   .min_count = GREATEST(request->min_count, 1),
                   .minors = request->paths != NULL};

    oracle->data = oracle_data(work, dataset, request);
    if (step_limit)
        oracle->data.step_limit = step_limit;
    find_single_edges(&miner);
    oracle->complete = find_larger(&miner, request->max_edges);
    for (size_t i = 0; oracle->complete && i < oracle->findings.count; i++)
        note_generalizations(oracle, oracle->findings.items[i]);
    return oracle;
}
