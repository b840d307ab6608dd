/*
 * Top-down specialization: GM-FSM's, and the third step of Taxogram.
 *
 * A step replaces one position's node by a child. Steps go from left to right and along the
 * hierarchy's spanning tree, so each vector is reached once. A step that was infrequent is not
 * tried again below (Taxogram's enhancement a), and infrequent labels have no nodes (b).
 *
 * A pattern is over-generalized if some step keeps its support. If a step even keeps its rows, the
 * same holds below for all patterns that have not taken it, and those are never visited. That does
 * the work of enhancements c and d, at every pattern instead of once.
 */
#include "mine/specialize.h"

typedef struct LabelStep {
    uint32_t position;
    uint32_t node;
    const uint64_t *column;
    uint32_t support; /* 0 if it is not to be taken from here */
    uint32_t bound;   /* its support when it was last counted in full */
} LabelStep;

typedef struct Steps {
    LabelStep *items; /* ascending by position */
    uint32_t count;
} Steps;

/* What the steps say about the pattern that they start from. */
typedef struct Prospect {
    bool outdone;
    bool barren;   /* it and all below it are over-generalized */
    uint32_t last; /* the last position at which a step may be taken */
} Prospect;

static void descend(Specializer *specializer, const RowSet *set, Steps steps, uint32_t cursor,
                    uint32_t depth);

static uint32_t child_count(const Topology *topology, uint32_t position)
{
    const uint32_t *start =
        topology->positions[position].hierarchy->children.start + topology->vector[position];

    return start[1] - start[0];
}

static void add_children(const Specializer *specializer, uint32_t position, Steps *steps)
{
    const Hierarchy *hierarchy = specializer->topology.positions[position].hierarchy;
    uint32_t node = specializer->topology.vector[position];

    for (uint32_t at = hierarchy->children.start[node]; at < hierarchy->children.start[node + 1];
         at++) {
        uint32_t child = hierarchy->children.items[at];
        const uint64_t *column = column_of(&specializer->columns, position, child);

        if (column && (specializer->keep != KEEP_EVERY || hierarchy->parents[child] == node))
            steps->items[steps->count++] = (LabelStep){position, child, column, 0, NONE};
    }
}

/* The steps that remain after one was taken. Those to its left only serve to judge patterns. */
static Steps steps_after(const Specializer *specializer, Steps steps, uint32_t position)
{
    Steps next = {NEW(specializer->searcher->work, LabelStep,
                      steps.count + child_count(&specializer->topology, position)),
                  0};
    uint32_t i = 0;

    for (; i < steps.count && steps.items[i].position <= position; i++)
        if (specializer->keep != KEEP_EVERY && steps.items[i].position < position)
            next.items[next.count++] = steps.items[i];
    add_children(specializer, position, &next);
    while (i < steps.count)
        next.items[next.count++] = steps.items[i++];
    return next;
}

/* The support with which a larger or more specific pattern outdoes this one. */
static uint32_t outdoing_support(const Specializer *specializer, uint32_t support)
{
    return specializer->keep == KEEP_MAXIMAL ? specializer->min_count : support;
}

/* Counts the steps, and drops those that have become infrequent. */
static Prospect count_steps(Specializer *specializer, const RowSet *set, Steps *steps,
                            uint32_t cursor)
{
    const Columns *columns = &specializer->columns;
    uint32_t outdoing = outdoing_support(specializer, set->support);
    uint32_t frequent = LEAST(least_support(search_needs(specializer->searcher->search)), outdoing);
    Prospect prospect = {.last = specializer->topology.position_count};
    uint32_t kept = 0;

    for (uint32_t i = 0; i < steps->count && !prospect.barren; i++) {
        LabelStep step = steps->items[i];
        bool open = step.position >= cursor && step.position <= prospect.last;
        bool counted = open || (step.position < cursor && step.bound >= outdoing);
        uint32_t support =
            counted ? columns_count(columns, set, step.column, open ? frequent : outdoing) : 0;

        specializer->searcher->counters.candidates += counted;
        step.support = open ? support : 0;
        step.bound = open ? support : step.bound;
        if (support || !open)
            steps->items[kept++] = step;
        if (specializer->keep == KEEP_EVERY)
            continue;
        prospect.outdone |= support >= outdoing;
        if (support == set->support && columns_cover(columns, set, step.column)) {
            prospect.barren = step.position < cursor;
            prospect.last = step.position;
        }
    }
    steps->count = kept;
    return prospect;
}

static bool has_outdoing_extension(const Specializer *specializer, const RowSet *set)
{
    const Columns *columns = &specializer->columns;

    for (uint32_t x = 0; x < columns->extension_count; x++)
        if (columns_count(columns, set, columns->of_extensions[x],
                          outdoing_support(specializer, set->support)))
            return true;
    return false;
}

static void report(Specializer *specializer, const Specialized *pattern)
{
    if (specializer->jcan)
        jcan_remember(specializer);
    specializer->found(specializer, pattern);
}

/* The first position from `cursor` on that is still at a helper. No step may pass it. */
static uint32_t first_helper(const Topology *topology, uint32_t cursor)
{
    while (cursor < topology->position_count &&
           !is_helper(topology->positions[cursor].hierarchy, topology->vector[cursor]))
        cursor++;
    return cursor;
}

/* Whether the pattern that a step leads to needs its rows: to be judged, or for further steps. */
static bool needs_rows(const Specializer *specializer, LabelStep taken, Steps next)
{
    bool needed = specializer->wants_graphs || specializer->columns.extension_count;

    for (const LabelStep *step = next.items; step < next.items + next.count; step++)
        needed |= step->position >= taken.position ||
                  step->bound >= outdoing_support(specializer, taken.support);
    return needed;
}

static void take_step(Specializer *specializer, const RowSet *set, Steps steps, LabelStep step,
                      uint32_t depth)
{
    Work *work = specializer->searcher->work;
    Topology *topology = &specializer->topology;
    WorkMark mark = work_mark(work);
    Steps next = steps_after(specializer, steps, step.position);

    if (depth == MAX_SPECIALIZATIONS)
        work_fail_hint(work, FAIL_LIMIT, "Use taxonomy_trim() on the taxonomy, or lower max_edges.",
                       "the labels of a pattern lie more than %d levels below their roots in all",
                       MAX_SPECIALIZATIONS);
    if (needs_rows(specializer, step, next)) {
        RowSet narrowed = columns_narrow(&specializer->columns, set, step.column);

        descend(specializer, &narrowed, next, step.position, depth + 1);
    } else if (first_helper(topology, step.position) == topology->position_count) {
        specializer->fruitful = true;
        report(specializer, &(Specialized){.support = step.support});
    }
    work_release(work, mark);
}

static void descend(Specializer *specializer, const RowSet *set, Steps steps, uint32_t cursor,
                    uint32_t depth)
{
    Topology *topology = &specializer->topology;
    const Search *search = specializer->searcher->search;
    const Columns *columns = &specializer->columns;
    uint32_t positives =
        specializer->level->positives
            ? bits_count_common(set->graphs, columns->positives, 64 * (size_t)columns->block_count)
            : 0;
    uint32_t helper = first_helper(topology, cursor);

    if (!meets_needs(search_needs(search), positives, set->support - positives))
        return;
    Prospect prospect = count_steps(specializer, set, &steps, cursor);
    if (helper == topology->position_count) {
        specializer->fruitful = true;
        if (!prospect.outdone && !has_outdoing_extension(specializer, set))
            report(specializer, &(Specialized){set->support, positives, set, NULL});
    }
    for (uint32_t i = 0; i < steps.count && !prospect.barren &&
                         steps.items[i].position <= LEAST(helper, prospect.last);
         i++) {
        LabelStep step = steps.items[i];
        uint32_t parent = topology->vector[step.position];

        if (step.support < least_support(search_needs(search)) ||
            topology->positions[step.position].hierarchy->parents[step.node] != parent)
            continue;
        topology_set(topology, step.position, step.node);
        specializer->searcher->counters.encodings++;
        if (topology_is_canonical(topology, step.position))
            take_step(specializer, set, steps, step, depth);
        topology_set(topology, step.position, parent);
    }
}

void specialize_top_down(Specializer *specializer, const RowSet *set, uint32_t first)
{
    Work *work = specializer->searcher->work;
    const Topology *topology = &specializer->topology;
    WorkMark mark = work_mark(work);
    size_t most = 0;

    for (uint32_t p = first; p < topology->position_count; p++)
        most += child_count(topology, p);
    Steps steps = {NEW(work, LabelStep, most), 0};
    for (uint32_t p = first; p < topology->position_count; p++)
        add_children(specializer, p, &steps);
    descend(specializer, set, steps, first, 0);
    work_release(work, mark);
}
