/*
 * Makes the search try only one of the mappings that differ by an automorphism of the pattern.
 *
 * The orbit of a step is where the automorphisms that fix all earlier steps can take it. Asking
 * that each step's image be the lowest of its orbit leaves exactly one mapping of each class. These
 * conditions are transitive, so a step need only be compared with the last one whose orbit holds
 * it.
 *
 * Orbits are found from the last step to the first, by matching the pattern into itself under the
 * conditions known so far. Vertices are coloured by their surroundings, which spares most attempts,
 * and two vertices with the same neighbours are swapped without a search. The effort is bounded:
 * any part of the conditions loses no occurrence, and the plan says whether it has them all.
 */
#include "graph/match_plan.h"

#include "base/disjoint.h"
#include "base/hash.h"
#include "base/sort.h"

#define COLOUR_ROUNDS 4
#define FUEL 4000000

/* The host is the pattern, with its vertices given in the order of the steps. */
typedef struct Symmetry {
    MatchPlan coloured; /* the plan with colours for vertex labels, and its own steps */
    Host host;
    MatchSearch search;
    uint32_t *places;  /* by step: its vertex in the host */
    uint32_t *leaders; /* by step: a forest whose trees are the orbits so far */
    uint32_t *sizes;   /* of the trees */
    uint32_t *waiting; /* by colour: the first of the steps passed that have no `after` */
    uint32_t *behind;  /* by step: the next in that list */
} Symmetry;

/* The pattern's edges between steps. */
static const Edge *edges_by_step(Work *work, const MatchPlan *plan)
{
    Edge *edges = NEW(work, Edge, plan->pattern.edge_count);

    for (uint32_t b = 0; b < plan->bundle_count; b++) {
        const Bundle *bundle = &plan->bundles[b];

        for (uint32_t i = bundle->first; i < bundle->first + bundle->size; i++) {
            Edge edge = plan->pattern.edges[plan->edges[i]];
            uint32_t source =
                edge.source == plan->steps[bundle->later].vertex ? bundle->later : bundle->earlier;

            edges[i] = (Edge){source, bundle->earlier ^ bundle->later ^ source, edge.label};
            work_poll(work, 2);
        }
    }
    return edges;
}

/* By step, a hash of its surroundings that no automorphism changes. */
static const uint64_t *hash_surroundings(Work *work, const MatchPlan *plan, const Edge *edges)
{
    uint32_t count = plan->pattern.vertex_count;
    uint64_t *hashes = NEW(work, uint64_t, count);
    uint64_t *sums = NEW_ZERO(work, uint64_t, count);

    for (uint32_t s = 0; s < count; s++)
        hashes[s] = hash_mix(plan->steps[s].label + 1);
    for (int round = 0; round < COLOUR_ROUNDS; round++) {
        for (uint32_t e = 0; e < plan->pattern.edge_count; e++) {
            Edge edge = edges[e];

            sums[edge.source] += hash_combine(hashes[edge.target], 2 * edge.label);
            sums[edge.target] +=
                hash_combine(hashes[edge.source], 2 * edge.label + plan->pattern.directed);
            work_poll(work, 4);
        }
        for (uint32_t s = 0; s < count; s++) {
            hashes[s] = hash_combine(hashes[s], sums[s]);
            work_poll(work, 1);
        }
    }
    return hashes;
}

typedef struct Shade {
    uint64_t hash;
    uint32_t label;
    uint32_t step;
} Shade;

static int compare_shades(const void *left, const void *right, void *context)
{
    const Shade *a = left;
    const Shade *b = right;

    (void)context;
    return a->label != b->label ? COMPARE(a->label, b->label) : COMPARE(a->hash, b->hash);
}

/* Returns the number of colours. Steps with different labels never share one. */
static uint32_t colour_steps(Work *work, const MatchPlan *plan, const Edge *edges,
                             uint32_t *colours)
{
    WorkMark mark = work_mark(work);
    uint32_t count = plan->pattern.vertex_count;
    const uint64_t *hashes = hash_surroundings(work, plan, edges);
    Shade *shades = NEW(work, Shade, count);
    uint32_t used = 0;

    for (uint32_t s = 0; s < count; s++)
        shades[s] = (Shade){hashes[s], plan->steps[s].label, s};
    sort_items(work, shades, count, sizeof *shades, compare_shades, NULL);
    for (uint32_t i = 0; i < count; i++) {
        used += !i || compare_shades(&shades[i - 1], &shades[i], NULL);
        colours[shades[i].step] = used - 1;
        work_poll(work, 2);
    }
    work_release(work, mark);
    return used;
}

static int compare_links(const void *left, const void *right, void *context)
{
    const HostLink *a = left;
    const HostLink *b = right;

    (void)context;
    return a->vertex != b->vertex ? COMPARE(a->vertex, b->vertex) : COMPARE(a->kind, b->kind);
}

/* Whether the links from u to u_to are like those from v to v_to. */
static bool same_kinds(const Host *host, uint32_t u, uint32_t u_to, uint32_t v, uint32_t v_to)
{
    uint32_t i = host_seek(host, u, u_to);
    uint32_t j = host_seek(host, v, v_to);
    uint32_t count = host_seek(host, u, u_to + 1) - i;

    if (count != host_seek(host, v, v_to + 1) - j)
        return false;
    while (count--)
        if (host->links[i++].kind != host->links[j++].kind)
            return false;
    return true;
}

/* Whether swapping two vertices of one colour is an automorphism. */
static bool are_twins(MatchSearch *search, uint32_t u, uint32_t v)
{
    const Host *host = search->host;
    const HostLink *links = host->links;
    uint32_t j = host->start[v];

    search_spend(search, 2 + host_degree(host, u));
    if (host_degree(host, u) != host_degree(host, v) || !same_kinds(host, u, u, v, v) ||
        !same_kinds(host, u, v, v, u))
        return false;
    for (uint32_t i = host->start[u]; i < host->start[u + 1]; i++) {
        if (links[i].vertex == u || links[i].vertex == v)
            continue;
        while (links[j].vertex == u || links[j].vertex == v)
            j++;
        if (compare_links(&links[i], &links[j++], NULL) != 0)
            return false;
    }
    return true;
}

static void unite(Symmetry *symmetry, uint32_t a, uint32_t b)
{
    a = disjoint_root(symmetry->leaders, a);
    b = disjoint_root(symmetry->leaders, b);
    if (disjoint_join(symmetry->leaders, a, b))
        symmetry->sizes[LEAST(a, b)] += symmetry->sizes[GREATEST(a, b)];
}

/* Looks for an automorphism that fixes the steps before `step` and takes it to `other`. */
static void try_to_move(Symmetry *symmetry, uint32_t step, uint32_t other)
{
    MatchSearch *search = &symmetry->search;

    if (are_twins(search, symmetry->places[step], symmetry->places[other])) {
        unite(symmetry, step, other);
        return;
    }
    if (search->fuel < 0 || !search_allows(search, symmetry->places[other]))
        return;
    search_push(search, symmetry->places[other]);
    search_first(search);
    for (uint32_t s = step; search->depth == symmetry->host.vertex_count && s < search->depth; s++)
        unite(symmetry, s, symmetry->host.original[search->frames[s].image]);
    search_pop_to(search, step);
}

/* The lowest step of every orbit so far is waiting, so no other needs to be tried. */
static void find_orbit(Symmetry *symmetry, uint32_t step)
{
    MatchStep *steps = symmetry->coloured.steps;
    uint32_t *first = &symmetry->waiting[steps[step].label];
    MatchSearch *search = &symmetry->search;

    search_pop_to(search, step);
    for (uint32_t other = *first; other != NONE; other = symmetry->behind[other]) {
        search_spend(search, 2);
        if (disjoint_root(symmetry->leaders, other) == other)
            try_to_move(symmetry, step, other);
        if (search->fuel < 0)
            break;
    }
    for (uint32_t *link = first; *link != NONE && symmetry->sizes[step] > 1;) {
        uint32_t other = *link;

        search_spend(search, 1);
        if (disjoint_root(symmetry->leaders, other) == step) {
            steps[other].after = step;
            *link = symmetry->behind[other];
        } else {
            link = &symmetry->behind[other];
        }
        if (search->fuel < 0)
            break;
    }
    steps[step].followers = symmetry->sizes[step] - 1;
    symmetry->behind[step] = *first;
    *first = step;
}

/* Begins a search of the coloured pattern in itself, with every step mapped to itself. */
static void begin_at_identity(Work *work, Symmetry *symmetry, const uint32_t *colours,
                              uint32_t colour_count)
{
    static const Vocabulary plain = {0};
    MatchPlan *coloured = &symmetry->coloured;
    const Host *host = &symmetry->host;
    uint32_t label_count = GREATEST(colour_count, coloured->pattern.label_count);
    uint32_t *terms = identity_array(work, label_count);
    Matcher *matcher = NEW(work, Matcher, 1);

    coloured->pattern.label_count = label_count;
    coloured->steps = work_copy(work, coloured->steps, host->vertex_count, sizeof(MatchStep));
    coloured->vertex_uses = NEW_ZERO(work, uint32_t, label_count);
    for (uint32_t v = 0; v < host->vertex_count; v++) {
        coloured->steps[v].label = colours[v];
        coloured->vertex_uses[colours[v]]++;
        symmetry->places[host->original[v]] = v;
        symmetry->sizes[v] = 1;
        symmetry->waiting[v] = NONE;
        if (coloured->bundle_count < host->edge_count)
            sort_items(work, host->links + host->start[v], host_degree(host, v), sizeof(HostLink),
                       compare_links, NULL);
        work_poll(work, 4);
    }
    *matcher = (Matcher){
        coloured, &plain, &plain, terms, terms, NEW_ZERO(work, uint64_t, host->vertex_count), true};
    search_begin(&symmetry->search, work, matcher, host);
    symmetry->search.fuel = FUEL + 16 * ((int64_t)host->vertex_count + host->edge_count);
    for (uint32_t step = 0; step < host->vertex_count; step++) {
        search_push(&symmetry->search, symmetry->places[step]);
        work_poll(work, 2);
    }
}

void plan_break_symmetry(Work *work, MatchPlan *plan)
{
    const Graph *pattern = &plan->pattern;
    uint32_t count = pattern->vertex_count;
    const Edge *edges = edges_by_step(work, plan);
    uint32_t *colours = NEW(work, uint32_t, count);
    uint32_t colour_count = colour_steps(work, plan, edges, colours);

    plan->rigid = colour_count == count;
    if (plan->rigid)
        return;
    Symmetry symmetry = {
        .coloured = *plan,
        .host = host_of(work, pattern->directed, count, colours, pattern->edge_count, edges),
        .places = NEW(work, uint32_t, count),
        .leaders = identity_array(work, count),
        .sizes = NEW(work, uint32_t, count),
        .waiting = NEW(work, uint32_t, count),
        .behind = NEW(work, uint32_t, count),
    };

    begin_at_identity(work, &symmetry, colours, colour_count);
    for (uint32_t step = count; step--;) {
        find_orbit(&symmetry, step);
        work_poll(work, 4);
    }
    for (uint32_t step = 0; step < count; step++) {
        plan->steps[step].after = symmetry.coloured.steps[step].after;
        plan->steps[step].followers = symmetry.coloured.steps[step].followers;
    }
    plan->rigid = symmetry.search.fuel >= 0;
}
