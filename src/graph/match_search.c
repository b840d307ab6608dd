/*
 * Maps a pattern's vertices by backtracking, in a loop and in the order of the plan.
 *
 * A step's candidates are the neighbours of an earlier step's image, in ascending order, and must
 * have its degree and its outlook. Two things keep the search from trying the same hopeless thing
 * over and over:
 *
 * - Backjumping. Each step notes which earlier steps ruled out its candidates, and when it has none
 *   left, the search goes back to the latest of them. The note is that step and a bound on the
 *   others: it may name too many, which only shortens a jump.
 * - Counting. A step's followers need candidates of the same step, above its image. If too few
 *   remain, the step is given up without trying their subsets.
 */
#include "graph/match_plan.h"

/* Notes that step `culprit` - 1 has ruled something out. */
ALWAYS_INLINE void blame(MatchFrame *frame, uint32_t culprit)
{
    if (culprit > frame->near) {
        frame->far = frame->near;
        frame->near = culprit;
    } else if (culprit < frame->near && culprit > frame->far) {
        frame->far = culprit;
    }
}

static void blame_all_before(MatchFrame *frame, uint32_t end)
{
    blame(frame, end);
    if (end)
        blame(frame, end - 1);
}

/* `link` is the first of `from` that may lead to `to`. */
ALWAYS_INLINE bool bundle_fits(MatchSearch *search, const Bundle *bundle, uint32_t from,
                               uint32_t to, uint32_t link)
{
    const HostLink *links = search->host->links;

    if (bundle->size > 1)
        return bundle_first(search, bundle, from, to);
    for (uint32_t end = search->host->start[from + 1]; link < end && links[link].vertex == to;
         link++) {
        if (strand_accepts(search->matcher, &search->plan->strands[bundle->strands.low],
                           links[link].kind))
            return true;
        search_spend(search, 1);
    }
    return false;
}

/* Whether the vertex is free and has the edges of all bundles but `checked`. */
ALWAYS_INLINE bool is_joined(MatchSearch *search, const MatchStep *step, MatchFrame *frame,
                             uint32_t vertex, uint32_t checked)
{
    if (search->owners[vertex]) {
        blame(frame, search->owners[vertex]);
        return false;
    }
    for (uint32_t b = step->bundles.low; b < step->bundles.high; b++) {
        const Bundle *bundle = &search->plan->bundles[b];

        if (b == checked)
            continue;
        bool loop = bundle->earlier == bundle->later;
        uint32_t from = loop ? vertex : search->frames[bundle->earlier].image;

        search_spend(search, 4);
        if (!bundle_fits(search, bundle, from, vertex, host_seek(search->host, from, vertex))) {
            blame(frame, loop ? 0 : bundle->earlier + 1);
            return false;
        }
    }
    return true;
}

bool search_allows(MatchSearch *search, uint32_t vertex)
{
    MatchFrame unused = {0};

    return is_joined(search, &search->plan->steps[search->depth], &unused, vertex, NONE);
}

/*
 * The first candidate from `*cursor` on that passes every test, or NONE. Moves the cursor past it.
 */
ALWAYS_INLINE uint32_t next_candidate(MatchSearch *search, const MatchStep *step, MatchFrame *frame,
                                      uint32_t *cursor)
{
    const Host *host = search->host;
    const Vocabulary *vocabulary = search->matcher->vertices;
    uint64_t outlook = search->matcher->outlooks[step->vertex];
    uint32_t high = search->ranges[step->label].high;
    const Bundle *anchor = frame->anchor == NONE ? NULL : &search->plan->bundles[frame->anchor];

    for (uint32_t next = *cursor; next < frame->end && search->fuel >= 0;) {
        uint32_t first = next++;
        uint32_t vertex = anchor ? host->links[first].vertex : first;

        if (vertex >= high)
            break;
        if (anchor && next < frame->end && host->links[next].vertex == vertex)
            next = host_seek(host, search->frames[anchor->earlier].image, vertex + 1);
        search_spend(search, 2);
        if (outlook & ~host->outlooks[vertex] || host_degree(host, vertex) < step->degree ||
            (vocabulary->above &&
             !vocabulary_covers(vocabulary, search->matcher->vertex_terms[step->label],
                                host->labels[vertex])) ||
            (anchor &&
             !bundle_fits(search, anchor, search->frames[anchor->earlier].image, vertex, first)) ||
            !is_joined(search, step, frame, vertex, frame->anchor))
            continue;
        *cursor = next;
        return vertex;
    }
    return NONE;
}

static bool has_followers(MatchSearch *search, const MatchStep *step, MatchFrame *frame)
{
    uint32_t cursor = frame->next;

    if (frame->end - cursor < step->followers)
        return false;
    for (uint32_t i = 0; i < step->followers; i++)
        if (next_candidate(search, step, frame, &cursor) == NONE)
            return false;
    return true;
}

/* Starts a step at the earlier neighbour whose image has the fewest links. */
ALWAYS_INLINE void enter(MatchSearch *search, const MatchStep *step, MatchFrame *frame)
{
    const Host *host = search->host;
    NumberRange range = search->ranges[step->label];
    uint32_t earlier = NONE;
    uint32_t from = NONE;

    *frame = (MatchFrame){.image = NONE, .anchor = NONE};
    for (uint32_t b = step->bundles.low; b < step->bundles.high; b++) {
        const Bundle *bundle = &search->plan->bundles[b];
        uint32_t image = search->frames[bundle->earlier].image; /* NONE for a loop */

        if (image != NONE && (from == NONE || host_degree(host, image) < host_degree(host, from))) {
            frame->anchor = b;
            earlier = bundle->earlier;
            from = image;
        }
    }
    if (step->after != NONE) {
        range.low = search->frames[step->after].image + 1;
        blame(frame, step->after + 1);
    }
    if (from == NONE) {
        frame->next = range.low;
        frame->end = range.high;
        return;
    }
    frame->next = host_seek(host, from, range.low);
    frame->end = host->start[from + 1];
    blame(frame, earlier + 1);
}

void search_push(MatchSearch *search, uint32_t vertex)
{
    search->frames[search->depth].image = vertex;
    search->owners[vertex] = ++search->depth;
}

void search_pop_to(MatchSearch *search, uint32_t depth)
{
    while (search->depth > depth)
        search->owners[search->frames[--search->depth].image] = 0;
}

/* Leaves the first `floor` steps alone. `fresh` says that the next step has not been entered. */
static bool run(MatchSearch *search, uint32_t floor, bool fresh)
{
    while (search->depth < search->plan->pattern.vertex_count) {
        const MatchStep *step = &search->plan->steps[search->depth];
        MatchFrame *frame = &search->frames[search->depth];

        if (fresh)
            enter(search, step, frame);
        uint32_t vertex = next_candidate(search, step, frame, &frame->next);

        /* On the way down, the first step of an orbit has counted for the others. */
        fresh = vertex != NONE && (step->followers < 2 || (fresh && step->after != NONE) ||
                                   has_followers(search, step, frame));
        if (fresh) {
            search_push(search, vertex);
        } else if (frame->near > floor && search->fuel >= 0) {
            search_pop_to(search, frame->near - 1);
            blame_all_before(&search->frames[search->depth], frame->far);
            work_poll(search->work, 2);
        } else {
            search_pop_to(search, floor);
            return false;
        }
    }
    return true;
}

bool search_first(MatchSearch *search)
{
    return run(search, search->depth, true);
}

bool search_next(MatchSearch *search)
{
    if (!search->depth)
        return false;
    search_pop_to(search, search->depth - 1);
    blame_all_before(&search->frames[search->depth], search->depth);
    return run(search, 0, false);
}

/* The number of vertices whose label is below this one. The host has a vertex. */
static uint32_t vertices_before(const Host *host, uint32_t label)
{
    const uint32_t *first = host->labels;

    for (uint32_t count = host->vertex_count; count > 1; count -= count / 2)
        first += first[count / 2] < label ? count / 2 : 0;
    return (uint32_t)(first - host->labels) + (*first < label);
}

static bool find_ranges(MatchSearch *search)
{
    const MatchPlan *plan = search->plan;
    const NumberRange *below = search->matcher->vertices->below;

    for (uint32_t label = 0; label < plan->pattern.label_count; label++) {
        if (!plan->vertex_uses[label])
            continue;
        uint32_t term = search->matcher->vertex_terms[label];
        NumberRange labels = below ? below[term] : (NumberRange){term, term + 1};
        NumberRange range = {vertices_before(search->host, labels.low),
                             vertices_before(search->host, labels.high)};

        work_poll(search->work, 8);
        if (range.high - range.low < plan->vertex_uses[label])
            return false;
        search->ranges[label] = range;
    }
    return true;
}

bool search_begin(MatchSearch *search, Work *work, const Matcher *matcher, const Host *host)
{
    const Graph *pattern = &matcher->plan->pattern;

    work_poll(work, 8);
    if (!matcher->possible || pattern->vertex_count > host->vertex_count ||
        pattern->edge_count > host->edge_count || (pattern->directed && !host->directed))
        return false;
    *search = (MatchSearch){.work = work,
                            .matcher = matcher,
                            .plan = matcher->plan,
                            .host = host,
                            .ranges = NEW(work, NumberRange, pattern->label_count),
                            .fuel = INT64_MAX};
    if (!find_ranges(search))
        return false;
    search->frames = NEW(work, MatchFrame, pattern->vertex_count);
    search->owners = NEW_ZERO(work, uint32_t, host->vertex_count);
    search->choices = NEW(work, LinkChoice, pattern->edge_count);
    search->strands = NEW(work, StrandState, pattern->edge_count);
    work_poll(work, host->vertex_count / 8);
    return true;
}
