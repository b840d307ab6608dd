/*
 * Backtracking on coded graphs. The plan starts at the rarest label, closes cycles as soon as it
 * can, and otherwise goes to the rarest label and the highest degree next.
 */
#include "search/rematch.h"

#include "base/sort.h"

typedef struct PlanStep {
    uint16_t from;
    uint16_t to;
    uint16_t edge;
    uint16_t degree; /* of `to` */
    uint32_t type;
    uint32_t rank;
    bool closes;
    bool twin; /* it leads to a leaf just like that of the step before */
} PlanStep;

struct Rematcher {
    Work *work;
    uint32_t start;
    uint32_t start_label;
    uint32_t start_degree;
    uint32_t step_count;
    PlanStep steps[MAX_CODE_EDGES];
    uint32_t first_label; /* with `edges`, the pattern that the plan is for */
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
    work_poll(rematcher->work, (size_t)pattern->edge_count * pattern->edge_count);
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

ALWAYS_INLINE bool path_is_clear(const CodedGraph *graph, uint32_t arc, const uint64_t *used,
                                 uint32_t words)
{
    if (words)
        return !graph->path_masks ||
               !masks_meet(graph->path_masks + (size_t)arc * words, used, words);
    Inner inner = inner_of(graph->data, graph->arcs[arc].edge);
    for (uint32_t i = 0; i < inner.count; i++)
        if (bits_has(used, inner.vertices[i]))
            return false;
    return true;
}

/* Takes the vertices that an arc adds, or gives them back. */
ALWAYS_INLINE void toggle_arc(const CodedGraph *graph, uint32_t arc, bool closes, uint64_t *used,
                              uint32_t words)
{
    if (!closes)
        used[words == 1 ? 0 : graph->arcs[arc].to / 64] ^= bit_of(graph->arcs[arc].to);
    for (uint32_t w = 0; graph->path_masks && w < words; w++)
        used[w] ^= graph->path_masks[(size_t)arc * words + w];
    if (words)
        return;
    Inner inner = inner_of(graph->data, graph->arcs[arc].edge);
    for (uint32_t i = 0; i < inner.count; i++)
        used[inner.vertices[i] / 64] ^= bit_of(inner.vertices[i]);
}

typedef bool (*Descend)(Rematcher *rematcher, uint32_t depth);

/* Returns true to end the search. */
ALWAYS_INLINE bool take_step(Rematcher *rematcher, uint32_t depth, uint32_t words, Descend descend)
{
    const CodedGraph *graph = rematcher->graph;
    uint64_t *used = rematcher->used;

    if (depth == rematcher->step_count)
        return !rematcher->visit ||
               !rematcher->visit(&(Occurrence){graph, rematcher->images, used, rematcher->arcs},
                                 rematcher->context);

    PlanStep step = rematcher->steps[depth];
    uint32_t from = rematcher->images[step.from];
    uint32_t end = graph->arc_start[from + 1];
    uint32_t arc = step.twin && !rematcher->visit
                       ? rematcher->arcs[rematcher->steps[depth - 1].edge] + 1
                       : first_arc_of_type(graph, from, step.type);

    work_poll(rematcher->work, 4 + (end - arc) / 2);
    for (; arc < end && graph->arcs[arc].type == step.type; arc++) {
        uint32_t to = graph->arcs[arc].to;

        if (step.closes ? to != rematcher->images[step.to]
                        : bits_has(used, to) || graph->degrees[to] < step.degree)
            continue;
        if (graph->arcs[arc].rank != step.rank || !path_is_clear(graph, arc, used, words) ||
            (!step.closes && is_mirrored(graph, used, to, words)))
            continue;
        rematcher->images[step.to] = to;
        rematcher->arcs[step.edge] = arc;
        toggle_arc(graph, arc, step.closes, used, words);
        bool done = descend(rematcher, depth + 1);
        toggle_arc(graph, arc, step.closes, used, words);
        if (done)
            return true;
    }
    return false;
}

static bool descend_in_one_word(Rematcher *rematcher, uint32_t depth)
{
    return take_step(rematcher, depth, 1, descend_in_one_word);
}

static bool descend_in_any(Rematcher *rematcher, uint32_t depth)
{
    return take_step(rematcher, depth, rematcher->graph->words, descend_in_any);
}

bool rematch_each(Rematcher *rematcher, const CodedGraph *graph, OccurrenceVisitor visit,
                  void *context)
{
    uint64_t label = rematcher->start_label;
    bool done = false;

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
        done = graph->words == 1 ? descend_in_one_word(rematcher, 0) : descend_in_any(rematcher, 0);
        bits_remove(rematcher->used, vertex);
    }
    return !done;
}

bool rematch_exists(Rematcher *rematcher, const CodedGraph *graph)
{
    return !rematch_each(rematcher, graph, NULL, NULL);
}
