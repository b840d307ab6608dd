/*
 * Orders a pattern's vertices for the search, and groups its edges by their ends.
 *
 * The next vertex is the one with the most edges to those before it, since each such edge is a
 * test. Among equals, a label that is rare in the pattern comes first, as it is likely to be rare
 * in the host, then a high degree, then the vertex that was reached first.
 */
#include "graph/match_plan.h"

#include "base/sort.h"

/* A priority is one word: edges to placed vertices, rank, and order of arrival. */
#define FIELD_BITS 24
#define FIELD_MAX ((1U << FIELD_BITS) - 1)
#define MOST_TIES 0xffffU

_Static_assert(MAX_VERTICES <= FIELD_MAX, "a vertex must fit in a field of a priority");

typedef struct Ordering {
    Work *work;
    const Graph *pattern;
    Incidence incidence;
    uint64_t *priorities; /* by vertex */
    uint32_t *arrivals;
    uint32_t arrival_count;
    uint64_t *heap; /* of priorities, outdated ones too */
    size_t heap_count;
    uint32_t *steps; /* by vertex, or NONE */
} Ordering;

static void heap_push(Ordering *ordering, uint64_t priority)
{
    size_t at = ordering->heap_count++;

    for (; at && ordering->heap[(at - 1) / 2] < priority; at = (at - 1) / 2)
        ordering->heap[at] = ordering->heap[(at - 1) / 2];
    ordering->heap[at] = priority;
    work_poll(ordering->work, 16);
}

static uint64_t heap_pop(Ordering *ordering)
{
    uint64_t *heap = ordering->heap;
    uint64_t top = heap[0];
    size_t count = --ordering->heap_count;
    size_t at = 0;

    for (size_t child = 1; child < count; at = child, child = 2 * at + 1) {
        child += child + 1 < count && heap[child + 1] > heap[child];
        if (heap[child] <= heap[count])
            break;
        heap[at] = heap[child];
    }
    heap[at] = heap[count];
    work_poll(ordering->work, 16);
    return top;
}

static uint32_t degree_of(const Ordering *ordering, uint32_t vertex)
{
    return ordering->incidence.start[vertex + 1] - ordering->incidence.start[vertex];
}

/* Gives each vertex its rank, and returns all in the low bits of words, the best first. */
static const uint64_t *rank_vertices(Ordering *ordering, const uint32_t *label_uses)
{
    const Graph *pattern = ordering->pattern;
    uint64_t *words = NEW(ordering->work, uint64_t, pattern->vertex_count);
    uint64_t rank = FIELD_MAX;

    for (uint32_t v = 0; v < pattern->vertex_count; v++) {
        uint64_t degree = LEAST(degree_of(ordering, v), MOST_TIES);
        uint64_t uses = degree ? label_uses[pattern->vertex_labels[v]] : FIELD_MAX;

        words[v] = (uses << 16 | (MOST_TIES - degree)) << FIELD_BITS | v;
        work_poll(ordering->work, 2);
    }
    sort_words(ordering->work, words, pattern->vertex_count);
    for (uint32_t i = 0; i < pattern->vertex_count; i++) {
        rank -= i && words[i] >> FIELD_BITS != words[i - 1] >> FIELD_BITS;
        ordering->priorities[words[i] & FIELD_MAX] = rank << FIELD_BITS;
        work_poll(ordering->work, 2);
    }
    return words;
}

static void tie_neighbours(Ordering *ordering, uint32_t vertex)
{
    const Incidence *incidence = &ordering->incidence;

    for (uint32_t i = incidence->start[vertex]; i < incidence->start[vertex + 1]; i++) {
        uint32_t other = edge_other_end(ordering->pattern->edges[incidence->edges[i]], vertex);
        uint64_t *priority = &ordering->priorities[other];
        uint64_t ties = *priority >> 2 * FIELD_BITS;

        work_poll(ordering->work, 2);
        if (ordering->steps[other] != NONE || ties == MOST_TIES)
            continue;
        if (!ties) {
            *priority |= FIELD_MAX - ordering->arrival_count;
            ordering->arrivals[ordering->arrival_count++] = other;
        }
        *priority += (uint64_t)1 << 2 * FIELD_BITS;
        heap_push(ordering, *priority);
    }
}

/* Fills in the steps' vertices, and returns each vertex's step. */
static const uint32_t *order_vertices(Work *work, MatchPlan *plan)
{
    const Graph *pattern = &plan->pattern;
    uint32_t count = pattern->vertex_count;
    Ordering ordering = {
        .work = work,
        .pattern = pattern,
        .incidence = incidence_of(work, count, pattern->edges, pattern->edge_count),
        .priorities = NEW(work, uint64_t, count),
        .arrivals = NEW(work, uint32_t, count),
        .heap = NEW(work, uint64_t, pattern->edge_count),
        .steps = memset(NEW(work, uint32_t, count), 0xff, count * sizeof(uint32_t)),
    };
    const uint64_t *roots = rank_vertices(&ordering, plan->vertex_uses);

    for (uint32_t step = 0; step < count;) {
        uint32_t vertex = ordering.heap_count
                              ? ordering.arrivals[FIELD_MAX - (heap_pop(&ordering) & FIELD_MAX)]
                              : *roots++ & FIELD_MAX;

        work_poll(work, 4);
        if (ordering.steps[vertex] != NONE)
            continue;
        plan->steps[step] = (MatchStep){.vertex = vertex,
                                        .label = pattern->vertex_labels[vertex],
                                        .degree = degree_of(&ordering, vertex),
                                        .after = NONE};
        ordering.steps[vertex] = step++;
        tie_neighbours(&ordering, vertex);
    }
    return ordering.steps;
}

typedef struct PlacedEdge {
    uint32_t later;
    uint32_t earlier;
    uint32_t kind;
    uint32_t edge;
} PlacedEdge;

static int compare_placed(const void *left, const void *right, void *context)
{
    const PlacedEdge *a = left;
    const PlacedEdge *b = right;

    (void)context;
    if (a->later != b->later)
        return COMPARE(a->later, b->later);
    return a->earlier != b->earlier ? COMPARE(a->earlier, b->earlier) : COMPARE(a->kind, b->kind);
}

static const PlacedEdge *place_edges(Work *work, const Graph *pattern, const uint32_t *steps)
{
    PlacedEdge *placed = NEW(work, PlacedEdge, pattern->edge_count);

    for (uint32_t e = 0; e < pattern->edge_count; e++) {
        uint32_t source = steps[pattern->edges[e].source];
        uint32_t target = steps[pattern->edges[e].target];
        uint32_t kind = 2 * pattern->edges[e].label + (pattern->directed && source > target);

        placed[e] = (PlacedEdge){GREATEST(source, target), LEAST(source, target), kind, e};
        work_poll(work, 2);
    }
    sort_items(work, placed, pattern->edge_count, sizeof *placed, compare_placed, NULL);
    return placed;
}

static void group_edges(Work *work, MatchPlan *plan, const PlacedEdge *placed)
{
    uint32_t strands = 0;

    for (uint32_t i = 0; i < plan->pattern.edge_count; i++) {
        PlacedEdge edge = placed[i];
        NumberRange *bundles = &plan->steps[edge.later].bundles;
        bool new_step = !i || edge.later != placed[i - 1].later;
        bool new_bundle = new_step || edge.earlier != placed[i - 1].earlier;

        if (new_step)
            bundles->low = plan->bundle_count;
        if (new_bundle)
            plan->bundles[plan->bundle_count++] =
                (Bundle){edge.earlier, edge.later, i, 0, {strands, strands}};
        if (new_bundle || edge.kind != placed[i - 1].kind)
            plan->strands[strands++] = (Strand){edge.kind, i, 0};
        bundles->high = plan->bundle_count;
        plan->bundles[plan->bundle_count - 1].size++;
        plan->bundles[plan->bundle_count - 1].strands.high = strands;
        plan->strands[strands - 1].size++;
        plan->edges[i] = edge.edge;
        plan->edge_uses[edge.kind / 2]++;
        work_poll(work, 4);
    }
}

const MatchPlan *match_plan(Work *work, const Graph *pattern)
{
    MatchPlan *plan = NEW(work, MatchPlan, 1);

    *plan = (MatchPlan){
        .pattern = *pattern,
        .steps = NEW(work, MatchStep, pattern->vertex_count),
        .bundles = NEW(work, Bundle, pattern->edge_count),
        .strands = NEW(work, Strand, pattern->edge_count),
        .edges = NEW(work, uint32_t, pattern->edge_count),
        .vertex_uses = NEW_ZERO(work, uint32_t, pattern->label_count),
        .edge_uses = NEW_ZERO(work, uint32_t, pattern->label_count),
    };
    WorkMark mark = work_mark(work);

    for (uint32_t v = 0; v < pattern->vertex_count; v++)
        plan->vertex_uses[pattern->vertex_labels[v]]++;
    group_edges(work, plan, place_edges(work, pattern, order_vertices(work, plan)));
    work_release(work, mark);
    plan_break_symmetry(work, plan);
    work_release(work, mark);
    return plan;
}
