/*
 * Tests for containment, and lists occurrences.
 *
 * Each mapping of the vertices is combined with each set of edges that fits it. Breaking the
 * pattern's symmetry leaves one mapping for each occurrence, unless a label in the host is covered
 * by two of the pattern's, or the symmetry was too hard to find. Then a mapping counts only if it
 * is the first that a search finds in the occurrence alone. So no occurrence has to be remembered.
 */
#include "graph/match_plan.h"

#include "base/sort.h"
#include "graph/canonical.h"
#include "graph/order.h"

/* With more labels than this, looking for an overlap would cost more than it saves. */
#define LABELS_COMPARED 32

/* From so many vertices on, a pattern of the target's own size is compared by canonical form. */
#define LARGE_PATTERN 48

typedef struct Listing {
    MatchSearch search;
    uint32_t *vertices; /* the images, as a visitor gets them */
    uint32_t *edges;
} Listing;

static bool find_terms(Work *work, const Graph *pattern, const uint32_t *uses,
                       const Vocabulary *vocabulary, uint32_t *terms)
{
    for (uint32_t label = 0; label < pattern->label_count; label++) {
        terms[label] = uses[label] ? vocabulary_find(vocabulary, pattern->labels[label]) : NONE;
        if (uses[label] && terms[label] == NONE)
            return false;
        work_poll(work, 8 + pattern->labels[label].length / 4);
    }
    return true;
}

static void add_outlooks(Work *work, const Matcher *matcher, uint64_t *outlooks)
{
    const Graph *pattern = &matcher->plan->pattern;

    for (uint32_t e = 0; e < pattern->edge_count; e++) {
        Edge edge = pattern->edges[e];
        uint32_t label = matcher->edge_terms[edge.label];
        uint32_t source = matcher->vertex_terms[pattern->vertex_labels[edge.source]];
        uint32_t target = matcher->vertex_terms[pattern->vertex_labels[edge.target]];

        work_poll(work, 2);
        if (!vocabulary_is_exact(matcher->edges, label))
            continue;
        if (vocabulary_is_exact(matcher->vertices, target))
            outlooks[edge.source] = outlook_add(outlooks[edge.source], label, target);
        if (vocabulary_is_exact(matcher->vertices, source) && edge.source != edge.target)
            outlooks[edge.target] = outlook_add(outlooks[edge.target], label, source);
    }
}

const Matcher *matcher_of(Work *work, const MatchPlan *plan, const Vocabulary *vertices,
                          const Vocabulary *edges)
{
    Matcher *matcher = NEW(work, Matcher, 1);
    uint32_t *vertex_terms = NEW(work, uint32_t, plan->pattern.label_count);
    uint32_t *edge_terms = NEW(work, uint32_t, plan->pattern.label_count);
    bool possible = find_terms(work, &plan->pattern, plan->vertex_uses, vertices, vertex_terms) &&
                    find_terms(work, &plan->pattern, plan->edge_uses, edges, edge_terms);

    *matcher = (Matcher){plan, vertices, edges, vertex_terms, edge_terms, NULL, possible};
    if (possible) {
        uint64_t *outlooks = NEW_ZERO(work, uint64_t, plan->pattern.vertex_count);

        add_outlooks(work, matcher, outlooks);
        matcher->outlooks = outlooks;
    }
    return matcher;
}

bool matcher_is_possible(const Matcher *matcher)
{
    return matcher->possible;
}

MatchAnswer matcher_tries(Work *work, const Matcher *matcher, const Host *host, int64_t steps)
{
    WorkMark mark = work_mark(work);
    MatchAnswer answer = MATCH_NO;
    MatchSearch search;

    if (search_begin(&search, work, matcher, host)) {
        search.fuel = steps;
        if (search_first(&search))
            answer = MATCH_YES;
        else if (search.fuel < 0)
            answer = MATCH_UNKNOWN;
    }
    work_release(work, mark);
    return answer;
}

bool matcher_finds(Work *work, const Matcher *matcher, const Host *host)
{
    return matcher_tries(work, matcher, host, INT64_MAX) == MATCH_YES;
}

static bool is_covered_twice(const Vocabulary *vocabulary, const uint32_t *terms, uint32_t count,
                             uint32_t label)
{
    uint32_t covers = 0;

    if (count > LABELS_COMPARED)
        return true;
    for (uint32_t i = 0; i < count; i++)
        covers += terms[i] != NONE && vocabulary_covers(vocabulary, terms[i], label);
    return covers > 1;
}

/* False if the search finds no other mapping onto the present occurrence. */
static bool may_have_rival(const MatchSearch *search)
{
    const Matcher *matcher = search->matcher;
    const Graph *pattern = &search->plan->pattern;
    const Host *host = search->host;

    for (uint32_t s = 0; matcher->vertices->above && s < pattern->vertex_count; s++)
        if (is_covered_twice(matcher->vertices, matcher->vertex_terms, pattern->label_count,
                             host->labels[search->frames[s].image]))
            return true;
    for (uint32_t i = 0; matcher->edges->above && i < pattern->edge_count; i++)
        if (is_covered_twice(matcher->edges, matcher->edge_terms, pattern->label_count,
                             host->links[search->choices[i].link].kind / 2))
            return true;
    return !search->plan->rigid;
}

/* The present occurrence alone, its vertices in the host's order. Sets each step's place in it. */
static Host occurrence_host(const MatchSearch *search, uint32_t *places)
{
    Work *work = search->work;
    const MatchPlan *plan = search->plan;
    uint32_t count = plan->pattern.vertex_count;
    uint64_t *images = NEW(work, uint64_t, count);
    uint32_t *labels = NEW(work, uint32_t, count);
    Edge *edges = NEW(work, Edge, plan->pattern.edge_count);

    for (uint32_t s = 0; s < count; s++)
        images[s] = (uint64_t)search->frames[s].image << 32 | s;
    sort_words(work, images, count);
    for (uint32_t v = 0; v < count; v++) {
        places[(uint32_t)images[v]] = v;
        labels[v] = search->host->labels[images[v] >> 32];
    }
    for (uint32_t b = 0; b < plan->bundle_count; b++) {
        const Bundle *bundle = &plan->bundles[b];
        uint32_t ends[2] = {places[bundle->earlier], places[bundle->later]};

        for (uint32_t i = bundle->first; i < bundle->first + bundle->size; i++) {
            uint32_t kind = search->host->links[search->choices[i].link].kind;

            edges[i] = (Edge){ends[kind % 2], ends[1 - kind % 2], kind / 2};
            work_poll(work, 2);
        }
    }
    return host_of(work, search->host->directed, count, labels, plan->pattern.edge_count, edges);
}

static bool is_first_mapping(const MatchSearch *search)
{
    Work *work = search->work;
    WorkMark mark = work_mark(work);
    uint32_t *places = NEW(work, uint32_t, search->depth);
    Host alone = occurrence_host(search, places);
    MatchSearch again;
    bool same = search_begin(&again, work, search->matcher, &alone) && search_first(&again);

    for (uint32_t s = 0; same && s < search->depth; s++)
        same = again.frames[s].image == places[s];
    work_release(work, mark);
    return same;
}

static void first_edges(MatchSearch *search, uint32_t from_bundle)
{
    for (uint32_t b = from_bundle; b < search->plan->bundle_count; b++) {
        const Bundle *bundle = &search->plan->bundles[b];

        bundle_first(search, bundle, search->frames[bundle->earlier].image,
                     search->frames[bundle->later].image);
    }
}

/* The next set of edges for the same vertices, as on an odometer whose wheels are the bundles. */
static bool next_edges(MatchSearch *search)
{
    for (uint32_t b = search->plan->bundle_count; b--;) {
        const Bundle *bundle = &search->plan->bundles[b];

        if (bundle_next(search, bundle, search->frames[bundle->earlier].image,
                        search->frames[bundle->later].image)) {
            first_edges(search, b + 1);
            return true;
        }
    }
    return false;
}

static void write_images(Listing *listing)
{
    MatchSearch *search = &listing->search;
    const MatchPlan *plan = search->plan;

    for (uint32_t s = 0; s < search->depth; s++)
        listing->vertices[plan->steps[s].vertex] = search->host->original[search->frames[s].image];

    /* Loads count down to give each choice its own edge of the strand, and then up again. */
    for (uint32_t i = plan->pattern.edge_count; i--;) {
        LinkChoice choice = search->choices[i];
        uint32_t at = plan->strands[choice.strand].first + --search->strands[choice.strand].load;

        listing->edges[plan->edges[at]] = search->host->links[choice.link].edge;
    }
    for (uint32_t i = 0; i < plan->pattern.edge_count; i++)
        search->strands[search->choices[i].strand].load++;
}

static uint64_t list_occurrences(Listing *listing, MatchVisitor visit, void *context)
{
    MatchSearch *search = &listing->search;
    const Graph *pattern = &search->plan->pattern;
    bool edges_matter = visit || search->host->has_parallels || search->matcher->edges->above;
    uint64_t count = 0;

    for (bool found = search_first(search); found; found = search_next(search)) {
        if (!edges_matter && !may_have_rival(search)) {
            count++;
            work_poll(search->work, pattern->vertex_count);
            continue;
        }
        first_edges(search, 0);
        do {
            work_poll(search->work, pattern->vertex_count + pattern->edge_count);
            if (may_have_rival(search) && !is_first_mapping(search))
                continue;
            count++;
            if (!visit)
                continue;
            write_images(listing);
            if (!visit(context, listing->vertices, listing->edges))
                return count;
        } while (search->host->has_parallels && next_edges(search));
    }
    return count;
}

static bool begin_listing(Listing *listing, Work *work, const Matcher *matcher, const Host *host)
{
    listing->vertices = NEW(work, uint32_t, matcher->plan->pattern.vertex_count);
    listing->edges = NEW(work, uint32_t, matcher->plan->pattern.edge_count);
    return search_begin(&listing->search, work, matcher, host);
}

uint64_t matcher_each(Work *work, const Matcher *matcher, const Host *host, MatchVisitor visit,
                      void *context)
{
    Work *scope = visit ? work_begin_inner(work) : work;
    WorkMark mark = work_mark(scope);
    Listing listing;
    uint64_t count = 0;

    if (begin_listing(&listing, scope, matcher, host))
        count = list_occurrences(&listing, visit, context);
    work_release(scope, mark);
    if (visit)
        work_end(scope);
    return count;
}

MatchTarget match_target(Work *work, const Graph *graph, const Taxonomy *taxonomy,
                         const Taxonomy *edge_taxonomy)
{
    const Vocabulary *vertices = vocabulary_of(work, graph->labels, graph->label_count, taxonomy);
    const Vocabulary *edges =
        edge_taxonomy == taxonomy
            ? vertices
            : vocabulary_of(work, graph->labels, graph->label_count, edge_taxonomy);

    return (MatchTarget){graph, vertices, edges, host_of_graph(work, graph)};
}

/* Whether the only possible occurrence is the whole target, and backtracking might not find it. */
static bool is_a_matter_of_equality(const MatchTarget *target, const Graph *pattern)
{
    return pattern->vertex_count >= LARGE_PATTERN &&
           graph_compare_sizes(target->graph, pattern) == 0 && !target->vertices->above &&
           !target->edges->above;
}

/* The target's graph as the pattern sees it. */
static Graph seen_by(const MatchTarget *target, const Graph *pattern)
{
    Graph graph = *target->graph;

    graph.directed &= pattern->directed;
    return graph;
}

bool target_contains(Work *work, const MatchTarget *target, const MatchPlan *plan)
{
    if (is_a_matter_of_equality(target, &plan->pattern)) {
        Graph graph = seen_by(target, &plan->pattern);

        return graph_compare(work, &graph, &plan->pattern) == 0;
    }
    WorkMark mark = work_mark(work);
    bool found =
        matcher_finds(work, matcher_of(work, plan, target->vertices, target->edges), &target->host);

    work_release(work, mark);
    return found;
}

/* For a pattern that is equal to the target: pairs the vertices of their canonical forms. */
static void visit_whole(Work *work, const MatchTarget *target, const MatchPlan *plan,
                        MatchVisitor visit, void *context)
{
    Graph graph = seen_by(target, &plan->pattern);
    const uint32_t *of_graph = graph_canonical_form(work, &graph).order;
    const uint32_t *of_pattern = graph_canonical_form(work, &plan->pattern).order;
    uint32_t *in_host = NEW(work, uint32_t, graph.vertex_count);
    Listing listing;

    if (!begin_listing(&listing, work, matcher_of(work, plan, target->vertices, target->edges),
                       &target->host))
        return;
    for (uint32_t i = 0; i < graph.vertex_count; i++) {
        in_host[target->host.original[i]] = i;
        listing.vertices[of_pattern[i]] = of_graph[i];
        work_poll(work, 4);
    }
    for (uint32_t s = 0; s < graph.vertex_count; s++) {
        search_push(&listing.search, in_host[listing.vertices[plan->steps[s].vertex]]);
        work_poll(work, 4);
    }
    first_edges(&listing.search, 0);
    write_images(&listing);
    visit(context, listing.vertices, listing.edges);
}

uint64_t target_each(Work *work, const MatchTarget *target, const MatchPlan *plan,
                     MatchVisitor visit, void *context)
{
    Work *scope = work_begin_inner(work);
    uint64_t count;

    if (is_a_matter_of_equality(target, &plan->pattern)) {
        count = target_contains(scope, target, plan);
        if (count && visit)
            visit_whole(scope, target, plan, visit, context);
    } else {
        count = matcher_each(scope, matcher_of(scope, plan, target->vertices, target->edges),
                             &target->host, visit, context);
    }
    work_end(scope);
    return count;
}
