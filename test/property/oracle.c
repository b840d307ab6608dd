/*
 * The oracle itself, against exhaustive enumeration on tiny graphs.
 *
 * Every connected subset of a graph's edges, under every choice of ancestors for its labels, is a
 * pattern that the graph contains. For minors, any of the subset's vertices of degree two may be
 * smoothed away. Closed and maximal patterns are found by comparing each pattern with all those
 * that it contains, rather than by single steps.
 */
#include "support/check.h"
#include "support/trial.h"

#define MOST_FINDINGS 1500 /* with more, comparing them all is too slow */

typedef struct Census Census;

struct Census {
    Trial *trial;
    const PathRules *paths;
    void (*visit)(Census *census, const Pattern *pattern);

    PatternSet set;
    VECTOR(Pattern) patterns;
    Words graphs; /* of each pattern, as bits */
    uint32_t graph;

    const Finding *larger; /* the finding whose subpatterns are visited */
    Finding *flags;        /* of each finding */
};

static void generalize(Census *census, Pattern pattern, uint32_t place)
{
    const OracleData *data = &census->trial->oracle->data;

    if (place == pattern.vertex_count + pattern.edge_count) {
        census->visit(census, &pattern);
        return;
    }
    bool of_vertex = place < pattern.vertex_count;
    uint32_t *label =
        of_vertex ? &pattern.labels[place] : &pattern.edges[place - pattern.vertex_count].label;
    Indexes above = (of_vertex ? data->vertex_labels : data->edge_labels).above.items[*label];

    for (size_t i = 0; i < above.count; i++) {
        *label = above.items[i];
        generalize(census, pattern, place + 1);
    }
}

/* The chosen edges and their ends. It has no edges if they are not connected. */
static Pattern subgraph(const Pattern *whole, uint32_t chosen)
{
    Pattern part = {.directed = whole->directed};
    uint32_t place[PATTERN_VERTICES];

    memset(place, 0xff, sizeof place);
    for (uint32_t round = 0; round < whole->edge_count; round++)
        for (uint32_t e = 0; e < whole->edge_count; e++) {
            Edge edge = whole->edges[e];
            uint32_t ends[] = {edge.source, edge.target};

            if (!(chosen >> e & 1) ||
                (part.edge_count && place[edge.source] == NONE && place[edge.target] == NONE))
                continue;
            for (int i = 0; i < 2; i++)
                if (place[ends[i]] == NONE) {
                    place[ends[i]] = part.vertex_count;
                    part.labels[part.vertex_count++] = whole->labels[ends[i]];
                }
            part.edges[part.edge_count++] = (Edge){place[ends[0]], place[ends[1]], edge.label};
            chosen ^= 1U << e;
        }
    return chosen ? (Pattern){0} : part;
}

/* Joins the two edges at a vertex, whose labels count inner vertices. False if it cannot be. */
static bool smooth(Pattern *pattern, uint32_t vertex)
{
    Edge *at[2 * PATTERN_EDGES];
    uint32_t degree = 0;

    for (Edge *edge = pattern->edges; edge < pattern->edges + pattern->edge_count; edge++) {
        if (edge->source == vertex)
            at[degree++] = edge;
        if (edge->target == vertex)
            at[degree++] = edge;
    }
    if (degree != 2 || at[0] == at[1])
        return false;
    Edge in = *at[at[0]->target != vertex];
    Edge out = *at[at[0]->target == vertex];

    if (pattern->directed && (in.target != vertex || out.source != vertex))
        return false;
    *at[0] =
        (Edge){edge_other_end(in, vertex), edge_other_end(out, vertex), in.label + out.label + 1};
    *at[1] = pattern->edges[--pattern->edge_count];
    return true;
}

/* Turns the counts of inner vertices into labels. False if this is not a minor that counts. */
static bool label_minor(const Census *census, Pattern *minor)
{
    const PathRules *paths = census->paths;

    for (uint32_t e = 0; e < minor->edge_count; e++) {
        Edge *edge = &minor->edges[e];
        char digit = (char)('0' + edge->label);

        if (edge->source == edge->target || edge->label < paths->min_inner ||
            edge->label > paths->max_inner)
            return false;
        for (uint32_t earlier = 0; earlier < e; earlier++)
            if (pattern_edge_joins(minor, minor->edges[earlier], edge->source, edge->target))
                return false;
        edge->label = dictionary_find(&census->trial->oracle->data.edge_labels.names,
                                      (Text){&digit, paths->relabel == RELABEL_LENGTH});
    }
    return true;
}

static void visit_minors(Census *census, const Pattern *part)
{
    for (uint32_t inner = 0; inner < 1U << part->vertex_count; inner++) {
        Pattern minor = *part;
        bool possible = true;

        for (uint32_t e = 0; e < minor.edge_count; e++)
            minor.edges[e].label = 0;
        for (uint32_t v = 0; v < part->vertex_count && possible; v++)
            possible = !(inner >> v & 1) || smooth(&minor, v);
        if (possible && label_minor(census, &minor) &&
            minor.edge_count <= census->trial->request.max_edges)
            generalize(census, subgraph(&minor, (1U << minor.edge_count) - 1), 0);
    }
}

static void visit_parts(Census *census, const Pattern *whole)
{
    for (uint32_t chosen = 1; chosen < 1U << whole->edge_count; chosen++) {
        Pattern part = subgraph(whole, chosen);

        if (part.edge_count && census->paths)
            visit_minors(census, &part);
        else if (part.edge_count && part.edge_count <= census->trial->request.max_edges)
            generalize(census, part, 0);
    }
}

static void count_pattern(Census *census, const Pattern *pattern)
{
    Work *work = census->trial->work;
    const uint32_t *index = pattern_set_find(&census->set, pattern);

    if (!index) {
        index = pattern_set_add(work, &census->set, pattern, (uint32_t)census->patterns.count);
        VECTOR_PUSH(work, census->patterns, *pattern);
        VECTOR_PUSH(work, census->graphs, 0);
    }
    census->graphs.items[*index] |= (uint64_t)1 << census->graph;
}

static void check_findings(Trial *trial)
{
    const Oracle *oracle = trial->oracle;
    Census census = {.trial = trial, .paths = trial->request.paths, .visit = count_pattern};
    size_t frequent = 0;

    for (; census.graph < trial->input.graph_count; census.graph++) {
        Pattern whole = oracle_pattern_of(oracle, &trial->input.graphs[census.graph]);

        visit_parts(&census, &whole);
    }
    for (size_t i = 0; i < census.patterns.count; i++) {
        uint64_t graphs = census.graphs.items[i];
        uint32_t index = oracle_find(oracle, &census.patterns.items[i]);

        CHECK((index != NONE) ==
              ((uint32_t)__builtin_popcountll(graphs) >= trial->request.min_count));
        if (index == NONE)
            continue;
        const Finding *finding = oracle->findings.items[index];

        for (uint32_t g = 0; g < finding->support; g++)
            graphs ^= (uint64_t)1 << finding->graphs[g];
        CHECK_THAT(!graphs, "%s has the wrong graphs", trial_finding_text(trial, finding));
        frequent++;
    }
    CHECK(frequent == oracle->findings.count);
}

static void flag_subpattern(Census *census, const Pattern *pattern)
{
    const Oracle *oracle = census->trial->oracle;
    uint32_t index = oracle_find(oracle, pattern);

    CHECK(index != NONE);
    if (index == census->larger->index)
        return;
    bool same_support = oracle->findings.items[index]->support == census->larger->support;

    census->flags[index].extensible = true;
    census->flags[index].open |= same_support;
    census->flags[index].over_generalized |=
        same_support && pattern->edge_count == census->larger->pattern.edge_count;
}

static void check_flags(Trial *trial)
{
    const Findings *findings = &trial->oracle->findings;
    Census census = {.trial = trial,
                     .visit = flag_subpattern,
                     .flags = NEW_ZERO(trial->work, Finding, findings->count)};

    for (size_t i = 0; i < findings->count; i++) {
        census.larger = findings->items[i];
        visit_parts(&census, &census.larger->pattern);
    }
    for (size_t i = 0; i < findings->count; i++) {
        const Finding *finding = findings->items[i];

        CHECK_THAT(finding->extensible == census.flags[i].extensible &&
                       finding->open == census.flags[i].open &&
                       finding->over_generalized == census.flags[i].over_generalized,
                   "%s has the wrong flags", trial_finding_text(trial, finding));
    }
}

static void agrees_with_enumeration(Work *work, uint64_t *random)
{
    Trial trial = trial_begin(work, random, INPUT_TINY);
    bool of_vertices = one_in(random, 2);
    PathRules paths = {0};

    if (one_in(random, 3)) {
        paths.min_inner = one_in(random, 3);
        paths.max_inner = paths.min_inner + random_below(random, 3);
        paths.relabel = one_in(random, 2) ? RELABEL_LENGTH : RELABEL_NONE;
        trial.request.paths = &paths;
        trial_note("inner %u to %u, relabel %d\n", paths.min_inner, paths.max_inner, paths.relabel);
    }
    trial_add_taxonomies(&trial, of_vertices, !trial.request.paths && one_in(random, 3));
    trial.request.max_edges = trial.request.edge_taxonomy ? 3 : of_vertices ? 4 : TINY_EDGES;
    trial_consult_oracle(&trial);
    check_findings(&trial);
    if (trial.oracle->findings.count <= MOST_FINDINGS)
        check_flags(&trial);
}

/* The prism and K3,3 get the same colours, so only the backtracking tells them apart. */
static void tells_regular_graphs_apart(Work *work)
{
    Pattern prism = {.vertex_count = 6, .edge_count = 9};
    Pattern bipartite = prism;
    Pattern renumbered = prism;
    PatternSet set = {0};

    for (uint32_t v = 0; v < 6; v++) {
        prism.edges[v] = (Edge){v, (v + 2) % 6, 0};
        bipartite.edges[v] = (Edge){v, (v + 1) % 6, 0};
        prism.edges[6 + v % 3] = bipartite.edges[6 + v % 3] = (Edge){v % 3, v % 3 + 3, 0};
    }
    for (uint32_t e = 0; e < 9; e++)
        renumbered.edges[e] = (Edge){e / 3, 3 + e % 3, 0};
    pattern_set_add(work, &set, &bipartite, 0);
    CHECK(!pattern_set_find(&set, &prism));
    CHECK(pattern_set_find(&set, &renumbered));
}

int main(int argc, char **argv)
{
    trials_run(argc, argv, 300, agrees_with_enumeration);
    RUN(tells_regular_graphs_apart);
    return 0;
}
