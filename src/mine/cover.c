/*
 * The best pattern of a group of graphs splits it in two. The paper goes on with the graphs that
 * lack the pattern, until none is left. That yields few features, and none that tells apart graphs
 * with the same scaffold. So once all graphs are covered, the groups that have a pattern and are
 * still mixed are split in the same way, the largest first.
 */
#include "mine/cover.h"

#include "base/bits.h"
#include "graph/packed.h"
#include "search/support.h"

#define GRAPHS_PER_HIT 50

typedef struct GraphGroup {
    uint64_t *members;
    uint32_t sizes[2]; /* by class */
} GraphGroup;

typedef struct Cover {
    Work *work;
    const Dataset *dataset;
    const CoverRequest *request;
    Control *control;
    const ScoredSink *sink;
    const SupportCounter *counter;
    uint32_t words;
    VECTOR(GraphGroup) mixed;
    Dictionary reported; /* sets of graphs */

    /* The last round's pattern. */
    bool found;
    bool optimal;
    double score;
    TextBuffer pattern;
} Cover;

static void keep_best(Work *work, const ScoredRow *best, bool optimal, void *context)
{
    Cover *cover = context;

    (void)work;
    cover->found = true;
    cover->optimal = optimal;
    cover->score = best->score;
    cover->pattern.count = 0;
    buffer_add(cover->work, &cover->pattern, best->row.pattern);
}

/* Searches the group. A class that it lacks is lent from the whole dataset. */
static bool find_best(Cover *cover, const GraphGroup *group, LeapRequest request)
{
    Work *work = work_begin_inner(cover->work);
    Dataset subset = *cover->dataset;

    memset(&subset.graphs, 0, sizeof subset.graphs);
    for (size_t g = 0; g < cover->dataset->graphs.count; g++)
        if (bits_has(group->members, g) || !group->sizes[cover->dataset->graphs.items[g].positive])
            VECTOR_PUSH(work, subset.graphs, cover->dataset->graphs.items[g]);
    request.top_k = 1;
    cover->found = false;
    leap_best(work, &subset, &request, cover->control, &(ScoredSink){keep_best, cover});
    work_end(work);
    return cover->found;
}

/* In a group that is nearly pure, the best patterns would peel off its odd graphs one by one. */
static bool find_best_for_mixed(Cover *cover, const GraphGroup *group)
{
    const LeapRequest *given = cover->request->leap;
    LeapRequest frequent = *given;

    frequent.min_count = (group->sizes[false] + group->sizes[true]) / GRAPHS_PER_HIT;
    return (frequent.min_count > GREATEST(given->min_count, 1) &&
            find_best(cover, group, frequent)) ||
           find_best(cover, group, *given);
}

static double count_in_class(Work *work, void *positive, uint32_t positives, uint32_t negatives,
                             uint32_t m, uint32_t n)
{
    (void)work, (void)m, (void)n;
    return *(bool *)positive ? positives : negatives;
}

/* For graphs of one class: a pattern that favors them or, failing that, the one that most of them
 * have. */
static bool find_best_for_class(Cover *cover, const GraphGroup *group, bool positive)
{
    LeapRequest request = *cover->request->leap;
    Favor favor = positive ? FAVOR_POSITIVE : FAVOR_NEGATIVE;

    if (request.favor != FAVOR_EITHER)
        return request.favor == favor && find_best(cover, group, request);
    request.favor = favor;
    if (find_best(cover, group, request) || request.has_min_score)
        return cover->found;
    request.favor = FAVOR_EITHER;
    request.score = count_in_class;
    request.context = &positive;
    request.has_min_score = true;
    request.min_score = 1;
    find_best(cover, group, request);
    cover->score = 0;
    return cover->found;
}

static void report(Cover *cover, const uint64_t *set)
{
    Work *work = cover->work;
    uint32_t known = dictionary_count(&cover->reported);

    if (dictionary_add(work, &cover->reported,
                       (Text){(const char *)set, cover->words * sizeof *set}) < known)
        return;
    WorkMark mark = work_mark(work);
    uint32_t *graphs = NEW(work, uint32_t, cover->dataset->graphs.count);
    ScoredRow row = {{buffer_text(&cover->pattern), 0, graphs}, cover->score, 0};

    EACH_BIT (g, set, cover->words) {
        graphs[row.row.support++] = (uint32_t)g;
        row.positives += cover->dataset->graphs.items[g].positive;
    }
    cover->sink->take(work, &row, cover->optimal, cover->sink->context);
    work_release(work, mark);
}

static void queue_if_mixed(Cover *cover, GraphGroup group)
{
    if (cover->request->min_split &&
        LEAST(group.sizes[false], group.sizes[true]) >= cover->request->min_split)
        VECTOR_PUSH(cover->work, cover->mixed, group);
}

/* Reports the last round's pattern, and moves its graphs out of the group into one of their own. */
static GraphGroup split(Cover *cover, GraphGroup *group)
{
    Work *scratch = work_begin_inner(cover->work);
    Graph pattern = graph_unpack(scratch, buffer_text(&cover->pattern));
    const uint64_t *set = support_sets(scratch, cover->counter, &pattern, 1);
    GraphGroup covered = {.members = NEW_ZERO(cover->work, uint64_t, cover->words)};

    report(cover, set);
    EACH_BIT (g, set, cover->words) {
        if (!bits_has(group->members, g))
            continue;
        bits_remove(group->members, g);
        bits_add(covered.members, g);
        group->sizes[cover->dataset->graphs.items[g].positive]--;
        covered.sizes[cover->dataset->graphs.items[g].positive]++;
    }
    work_end(scratch);
    return covered;
}

static bool may_go_on(const Cover *cover)
{
    const CoverRequest *request = cover->request;

    return (!request->max_features || dictionary_count(&cover->reported) < request->max_features) &&
           (request->leap->deadline == 0 || clock_seconds() < request->leap->deadline);
}

static void cover_all(Cover *cover)
{
    GraphGroup left = {.members = NEW_ZERO(cover->work, uint64_t, cover->words)};

    for (size_t g = 0; g < cover->dataset->graphs.count; g++) {
        bits_add(left.members, g);
        left.sizes[cover->dataset->graphs.items[g].positive]++;
    }
    while (left.sizes[false] + left.sizes[true] && may_go_on(cover)) {
        if (!(left.sizes[false] && left.sizes[true]
                  ? find_best_for_mixed(cover, &left)
                  : find_best_for_class(cover, &left, left.sizes[true])))
            return;
        queue_if_mixed(cover, split(cover, &left));
    }
}

static GraphGroup take_largest(Cover *cover)
{
    GraphGroup *groups = cover->mixed.items;
    size_t largest = 0;

    for (size_t i = 1; i < cover->mixed.count; i++)
        if (groups[i].sizes[false] + groups[i].sizes[true] >
            groups[largest].sizes[false] + groups[largest].sizes[true])
            largest = i;
    GraphGroup group = groups[largest];
    groups[largest] = groups[--cover->mixed.count];
    return group;
}

void leap_cover(Work *outer, const Dataset *dataset, const CoverRequest *request, Control *control,
                const ScoredSink *sink)
{
    Work *work = work_begin_inner(outer);
    Cover cover = {.work = work,
                   .dataset = dataset,
                   .request = request,
                   .control = control,
                   .sink = sink,
                   .words = bits_words(dataset->graphs.count),
                   .counter = support_counter(work, dataset, request->leap->taxonomy,
                                              request->leap->edge_taxonomy, 1, 1)};

    cover_all(&cover);
    while (cover.mixed.count && may_go_on(&cover)) {
        GraphGroup group = take_largest(&cover);

        if (!find_best_for_mixed(&cover, &group))
            continue;
        GraphGroup covered = split(&cover, &group);
        if (group.sizes[false] + group.sizes[true]) {
            queue_if_mixed(&cover, covered);
            queue_if_mixed(&cover, group);
        }
    }
    work_end(work);
}
