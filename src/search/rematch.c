/*
 * Backtracking on coded graphs. The plan starts at the rarest label, closes cycles as soon as it
 * can, and otherwise goes to the rarest label and the highest degree next.
 */
#include "search/rematch.h"

#include "base/sort.h"

/* A placed vertex that still needs so many unused neighbours. */
typedef struct Demand {
    uint16_t vertex;
    uint16_t count;
} Demand;

#define MAX_DEMANDS 6

typedef struct PlanStep {
    uint16_t from;
    uint16_t to;
    uint16_t edge;
    uint16_t degree; /* of `to` */
    uint32_t type;
    uint32_t rank;
    bool closes;
    bool twin; /* it leads to a leaf just like that of the step before */
    uint32_t demand_count;
    Demand demands[MAX_DEMANDS]; /* after the step */
} PlanStep;

struct Rematcher {
    Work *work;
    bool has_paths;
    bool has_cycle;
    uint32_t start;
    uint32_t vertex_count;
    uint32_t start_label;
    uint32_t start_degree;
    uint32_t step_count;
    PlanStep steps[MAX_CODE_EDGES];
    uint64_t wanted[MAX_CODE_VERTICES]; /* for each vertex, its label above its degree; ascending */
    uint32_t first_label;               /* with `edges`, the pattern that the plan is for */
    CodeEdge edges[MAX_CODE_EDGES];

    const CodedGraph *graph;
    OccurrenceVisitor visit; /* NULL when any one occurrence will do */
    void *context;
    uint64_t *used; /* empty between calls */
    uint32_t images[MAX_CODE_VERTICES];
    uint32_t arcs[MAX_CODE_EDGES];
};

Rematcher *rematcher_create(Work *work, const Collection *collection)
{
    Rematcher *rematcher = NEW(work, Rematcher, 1);

    rematcher->work = work;
    rematcher->step_count = NONE;
    rematcher->has_paths = collection->dataset->max_inner > 0;
    rematcher->used = NEW_ZERO(work, uint64_t, bits_words(collection->most_vertices));
    return rematcher;
}

/* Lower is sooner. */
static uint64_t urgency(const Code *pattern, uint32_t vertex)
{
    return (uint64_t)(pattern->vertices[vertex].label + 1) << 16 |
           (NO_INDEX - pattern->vertices[vertex].degree);
}

static PlanStep step_along(const Code *pattern, uint32_t half, const bool *placed)
{
    CodeEdge edge = pattern->edges[half / 2];
    uint16_t to = pattern->halves[half].to;

    return (PlanStep){.from = edge.from ^ edge.to ^ to,
                      .to = to,
                      .edge = (uint16_t)(half / 2),
                      .degree = pattern->vertices[to].degree,
                      .type = pattern->halves[half].type,
                      .closes = placed[to]};
}

static uint32_t most_urgent_half(const Code *pattern, const bool *placed, const bool *planned)
{
    uint64_t best = UINT64_MAX;
    uint32_t chosen = 0;

    for (uint32_t v = 0; v < pattern->vertex_count; v++) {
        for (uint32_t h = pattern->vertices[v].first_half; placed[v] && h != NO_INDEX;
             h = pattern->halves[h].next) {
            uint32_t to = pattern->halves[h].to;
            uint64_t score = placed[to] ? 0 : urgency(pattern, to);

            if (!planned[h / 2] && score < best) {
                best = score;
                chosen = h;
            }
        }
    }
    return chosen;
}

static bool is_parallel_step(const Code *pattern, PlanStep earlier, PlanStep step)
{
    CodeEdge edge = pattern->edges[earlier.edge];

    return (edge.from == step.from && edge.to == step.to && edge.type == step.type) ||
           (edge.to == step.from && edge.from == step.to && edge.reverse == step.type);
}

/* Goes through the plan backwards, so that the edges to come are known. */
static void add_demands(PlanStep *steps, const Code *pattern)
{
    uint16_t waiting[MAX_CODE_VERTICES] = {0};

    for (uint32_t i = pattern->edge_count; i-- > 0;) {
        for (uint32_t v = 0; v < pattern->vertex_count && steps[i].demand_count < MAX_DEMANDS; v++)
            if (waiting[v])
                steps[i].demands[steps[i].demand_count++] = (Demand){(uint16_t)v, waiting[v]};
        if (!steps[i].closes) {
            waiting[steps[i].to] = 0;
            waiting[steps[i].from]++;
        }
    }
}

static void make_plan(Rematcher *rematcher, const Code *pattern)
{
    bool placed[MAX_CODE_VERTICES] = {0};
    bool planned[MAX_CODE_EDGES] = {0};
    PlanStep *steps = rematcher->steps;
    uint32_t start = 0;

    for (uint32_t v = 1; v < pattern->vertex_count; v++)
        if (urgency(pattern, v) <= urgency(pattern, start))
            start = v;
    placed[start] = true;
    for (uint32_t i = 0; i < pattern->edge_count; i++) {
        PlanStep step = step_along(pattern, most_urgent_half(pattern, placed, planned), placed);

        for (uint32_t j = 0; step.closes && j < i; j++)
            step.rank += is_parallel_step(pattern, steps[j], step);
        step.twin = i > 0 && step.degree == 1 && steps[i - 1].degree == 1 &&
                    steps[i - 1].from == step.from && steps[i - 1].type == step.type;
        planned[step.edge] = placed[step.to] = true;
        steps[i] = step;
    }
    if (rematcher->has_paths)
        add_demands(steps, pattern);
    work_poll(rematcher->work, (size_t)pattern->edge_count * pattern->edge_count);
    rematcher->has_cycle = pattern->edge_count >= pattern->vertex_count;
    for (uint32_t v = 0; v < pattern->vertex_count; v++)
        rematcher->wanted[v] =
            (uint64_t)pattern->vertices[v].label << 32 | pattern->vertices[v].degree;
    sort_words(rematcher->work, rematcher->wanted, pattern->vertex_count);
    rematcher->vertex_count = pattern->vertex_count;
    rematcher->start = start;
    rematcher->start_label = pattern->vertices[start].label;
    rematcher->start_degree = pattern->vertices[start].degree;
    rematcher->step_count = pattern->edge_count;
}

void rematch_prepare(Rematcher *rematcher, const Code *pattern)
{
    size_t size = pattern->edge_count * sizeof(CodeEdge);

    if (rematcher->step_count == pattern->edge_count &&
        rematcher->first_label == pattern->vertices[0].label &&
        memcmp(rematcher->edges, pattern->edges, size) == 0)
        return;
    make_plan(rematcher, pattern);
    rematcher->first_label = pattern->vertices[0].label;
    memcpy(rematcher->edges, pattern->edges, size);
}

/* Without masks: whether none of the arc's inner vertices is used. */
static bool inner_is_unused(const CodedGraph *graph, uint32_t arc, const uint64_t *used)
{
    Inner inner = inner_of(graph->data, graph->arcs[arc].edge);

    for (uint32_t i = 0; i < inner.count; i++)
        if (bits_has(used, inner.vertices[i]))
            return false;
    return true;
}

/* Without masks: takes the vertices that an arc adds, or gives them back. */
static void toggle_arc(const CodedGraph *graph, uint32_t arc, bool closes, uint64_t *used)
{
    Inner inner = inner_of(graph->data, graph->arcs[arc].edge);

    used[graph->arcs[arc].to / 64] ^= closes ? 0 : bit_of(graph->arcs[arc].to);
    for (uint32_t i = 0; i < inner.count; i++)
        used[inner.vertices[i] / 64] ^= bit_of(inner.vertices[i]);
}

/* Paths wander, and easily wall in a vertex that still needs edges. */
ALWAYS_INLINE bool meets_demands(const Rematcher *rematcher, const PlanStep *step,
                                 const uint64_t *used, uint32_t words)
{
    for (const Demand *demand = step->demands; demand < step->demands + step->demand_count;
         demand++) {
        const uint64_t *neighbours =
            rematcher->graph->neighbours + rematcher->images[demand->vertex] * words;
        uint32_t missing = demand->count;

        for (uint32_t w = 0; w < words; w++)
            for (uint64_t free = neighbours[w] & ~used[w]; free && missing; free &= free - 1)
                missing--;
        if (missing)
            return false;
    }
    return true;
}

/* The arc's far end if the step can take it, or else NONE. */
ALWAYS_INLINE uint32_t try_arc(const Rematcher *rematcher, const PlanStep *step, uint32_t a,
                               const uint64_t *used, uint32_t words)
{
    const CodedGraph *graph = rematcher->graph;
    bool masked = words && graph->path_masks;
    uint32_t to = masked ? graph->path_ends[a].to : graph->arcs[a].to;

    if (step->closes ? to != rematcher->images[step->to]
        : masked     ? masks_meet(graph->path_masks + (size_t)a * words, used, words)
                     : bits_has(used, to))
        return NONE;
    if ((!masked && graph->arcs[a].rank != step->rank) ||
        (!words && !inner_is_unused(graph, a, used)))
        return NONE;
    if (step->closes)
        return !masked || path_avoids(graph, a, used, words) ? to : NONE;
    if (step->degree == 1 ? masked && graph->path_ends[a].overshoots && !rematcher->visit
                          : graph->degrees[to] < step->degree)
        return NONE;
    return is_mirrored(graph, used, to, words) ? NONE : to;
}

typedef bool (*Descend)(Rematcher *rematcher, const PlanStep *step, uint64_t *used);

/* Returns true to end the search. */
ALWAYS_INLINE bool take_step(Rematcher *rematcher, const PlanStep *step, uint64_t *used,
                             uint32_t words, Descend descend)
{
    const CodedGraph *graph = rematcher->graph;

    if (step == rematcher->steps + rematcher->step_count)
        return !rematcher->visit ||
               !rematcher->visit(&(Occurrence){graph, rematcher->images, used, rematcher->arcs},
                                 rematcher->context);

    ArcRange range = arcs_of_type(graph, rematcher->images[step->from], step->type);
    bool done = false;

    if (step->twin && !rematcher->visit)
        range.start = rematcher->arcs[step[-1].edge] + 1;
    work_poll(rematcher->work, 4 + range.end - range.start);
    for (uint32_t a = range.start; a < range.end && !done; a++) {
        uint64_t next[MAX_MASK_WORDS];
        uint32_t to = try_arc(rematcher, step, a, used, words);

        if (to == NONE)
            continue;
        rematcher->images[step->to] = to;
        rematcher->arcs[step->edge] = a;
        for (uint32_t w = 0; w < words; w++)
            next[w] = used[w] | (graph->path_masks ? graph->path_masks[(size_t)a * words + w]
                                 : words == 1 || w == to / 64 ? bit_of(to)
                                                              : 0);
        if (words) {
            done =
                meets_demands(rematcher, step, next, words) && descend(rematcher, step + 1, next);
        } else {
            toggle_arc(graph, a, step->closes, used);
            done = descend(rematcher, step + 1, used);
            toggle_arc(graph, a, step->closes, used);
        }
    }
    return done;
}

static bool descend_in_one_word(Rematcher *rematcher, const PlanStep *step, uint64_t *used)
{
    return take_step(rematcher, step, used, 1, descend_in_one_word);
}

static bool descend_in_any(Rematcher *rematcher, const PlanStep *step, uint64_t *used)
{
    return take_step(rematcher, step, used, rematcher->graph->words, descend_in_any);
}

/*
 * Whether the graph has enough vertices of each label and degree. Backtracking is slow to see that.
 */
static bool has_enough_vertices(const Rematcher *rematcher, const CodedGraph *graph)
{
    uint32_t needed = 0;

    for (uint32_t v = rematcher->vertex_count; v-- > 0;) {
        uint32_t label = rematcher->wanted[v] >> 32;
        const uint64_t *labelled = graph->label_masks + graph->label_slots[label] * graph->words;
        uint32_t found = 0;

        needed = v + 1 < rematcher->vertex_count && rematcher->wanted[v + 1] >> 32 == label
                     ? needed + 1
                     : 1;
        for (uint32_t w = 0; w < graph->words; w++)
            for (uint64_t left = labelled[w]; left && found < needed; left &= left - 1)
                found += graph->degrees[64 * w + __builtin_ctzll(left)] >=
                         (uint32_t)rematcher->wanted[v];
        if (found < needed)
            return false;
    }
    return true;
}

bool rematch_each(Rematcher *rematcher, const CodedGraph *graph, OccurrenceVisitor visit,
                  void *context)
{
    uint64_t label = rematcher->start_label;
    bool done = false;

    if ((rematcher->has_cycle && !graph->has_cycle) ||
        (graph->label_masks && !has_enough_vertices(rematcher, graph)))
        return true;
    rematcher->graph = graph;
    rematcher->visit = visit;
    rematcher->context = context;
    work_poll(rematcher->work, 8);
    for (size_t i = words_below(graph->starts, graph->start_count, label << 32);
         !done && i < graph->start_count && graph->starts[i] >> 32 == label; i++) {
        uint32_t vertex = (uint32_t)graph->starts[i];

        if (graph->degrees[vertex] < rematcher->start_degree)
            continue;
        rematcher->images[rematcher->start] = vertex;
        bits_add(rematcher->used, vertex);
        done = (graph->words == 1 ? descend_in_one_word
                                  : descend_in_any)(rematcher, rematcher->steps, rematcher->used);
        bits_remove(rematcher->used, vertex);
    }
    return !done;
}

bool rematch_exists(Rematcher *rematcher, const CodedGraph *graph)
{
    return !rematch_each(rematcher, graph, NULL, NULL);
}
