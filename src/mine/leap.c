/*
 * LEAP is branch and bound with two additions.
 *
 * The bound: a descendant of a pattern in p positive and q negative graphs scores at most
 * max(f(p, 0), f(0, q)). So a score to beat is the same as two supports of which a pattern needs
 * one, and the search applies those while it counts, to topologies and to labels alike.
 *
 * Descending frequency: good patterns tend to be frequent, so rounds with a halving threshold find
 * a high score cheaply before the last pass, which has no threshold.
 *
 * Structural leaps skip a branch that resembles an earlier one. The rounds leap far, since they
 * only raise the bar. The last pass leaps by `sigma`, and at 0 skips only what is certain to repeat
 * (see sealed.c). Topologies resemble each other whatever their labels do, so there are no leaps
 * over them.
 */
#include "mine/leap.h"

#include <math.h>

#include "mine/podium.h"
#include "mine/sealed.h"
#include "mine/specialize.h"
#include "search/grow.h"

#define SIGMA_OF_ROUNDS 0.3

/* Testing for a sealed branch pays only on large scaffolds, or where it is cheap. */
#define SEAL_FROM_EDGES 18
#define SEAL_BELOW_SUPPORT 8

typedef struct Leap {
    Work *work;
    const LeapRequest *request;
    const Hierarchies *hierarchies;
    Search search;
    Podium *podium;
    uint32_t sizes[2]; /* of the negative class and the positive one */
    const double
        *bounds[2]; /* the best score with up to so many graphs of that class, and no other */
    bool seals;
    double sigma;     /* of the pass at hand */
    double frequency; /* that a pattern needs in one of the classes */
    bool out_of_time;

    Dictionary asked; /* the user's function, by its first two arguments */
    VECTOR(double) answers;
} Leap;

typedef struct LeapThread {
    Packer packer;
    Labelled pattern;
    Specializer specializer;
    TextBuffer key;
    TextBuffer packed;
    Indexes places;
} LeapThread;

static double score_of(Leap *leap, uint32_t positives, uint32_t negatives)
{
    const LeapRequest *request = leap->request;
    uint32_t counts[] = {positives, negatives};

    if (!request->score)
        return objective_score(request->objective, positives, negatives, leap->sizes[true],
                               leap->sizes[false]);
    uint32_t index =
        dictionary_add(leap->work, &leap->asked, (Text){(const char *)counts, sizeof counts});
    if (index == leap->answers.count)
        VECTOR_PUSH(leap->work, leap->answers,
                    request->score(leap->work, request->context, positives, negatives,
                                   leap->sizes[true], leap->sizes[false]));
    return leap->answers.items[index];
}

/* Whether a pattern that is favored can score as it does for its graphs of this class. */
static bool class_can_score(const LeapRequest *request, bool positive)
{
    bool two_sided = !request->score && request->objective <= OBJECTIVE_CHI_SQUARE;

    return positive ? request->favor != FAVOR_NEGATIVE || !two_sided
                    : request->favor != FAVOR_POSITIVE;
}

static const double *tabulate_bounds(Leap *leap, bool positive)
{
    double *bounds = NEW(leap->work, double, leap->sizes[positive] + 1);

    bounds[0] = -INFINITY;
    for (uint32_t count = 1; count <= leap->sizes[positive]; count++) {
        bounds[count] = class_can_score(leap->request, positive)
                            ? fmax(bounds[count - 1],
                                   score_of(leap, positive ? count : 0, positive ? 0 : count))
                            : -INFINITY;
        work_poll(leap->work, 16);
    }
    return bounds;
}

/* The fewest graphs of a class with which a pattern is worth growing; more than all if none will
 * do. */
static uint32_t needed_in_class(const Leap *leap, bool positive, double score)
{
    uint32_t low = GREATEST((uint32_t)ceil(leap->frequency * leap->sizes[positive]), 1);
    uint32_t high = leap->sizes[positive] + 1;

    while (class_can_score(leap->request, positive) && low < high) {
        uint32_t middle = low + (high - low) / 2;

        if (leap->bounds[positive][middle] < score)
            low = middle + 1;
        else
            high = middle;
    }
    return high;
}

/* A thread may overwrite another's higher needs with its own, which only costs time. */
static void update_needs(Leap *leap)
{
    double score = podium_bar(leap->podium).score;

    leap->search.needs.positives = needed_in_class(leap, true, score);
    leap->search.needs.negatives = needed_in_class(leap, false, score);
}

static bool passes_bar(Bar bar, double score, uint32_t edge_count)
{
    return score > bar.score || (score == bar.score && edge_count <= bar.edge_count);
}

/* Whether the pattern may enter the podium. If so, sets its score. */
static bool contends(Searcher *searcher, uint32_t support, uint32_t positives, double *score)
{
    Leap *leap = searcher->search->miner.shared;
    const LeapRequest *request = leap->request;
    int lean = COMPARE((uint64_t)positives * leap->sizes[false],
                       (uint64_t)(support - positives) * leap->sizes[true]);

    if ((request->favor == FAVOR_POSITIVE && lean <= 0) ||
        (request->favor == FAVOR_NEGATIVE && lean >= 0))
        return false;
    *score = score_of(leap, positives, support - positives);
    return passes_bar(podium_bar(leap->podium), *score, searcher->code.edge_count);
}

static void add_to_key(Work *work, TextBuffer *key, uint64_t value)
{
    for (int shift = 40; shift >= 0; shift -= 8)
        buffer_add_char(work, key, (char)(value >> shift));
}

/* The key is the code and then the vector, greatest first: that one is not over-generalized. */
static void offer(Searcher *searcher, const Labelled *pattern, const Topology *topology,
                  Contender contender)
{
    Work *work = searcher->work;
    Leap *leap = searcher->search->miner.shared;
    LeapThread *thread = searcher->state;
    const Code *code = &searcher->code;

    thread->key.count = thread->packed.count = 0;
    add_to_key(work, &thread->key, code->vertices[0].label);
    for (uint32_t e = 0; e < code->edge_count; e++)
        add_to_key(work, &thread->key, edge_order(code->edges[e]));
    for (uint32_t p = 0; topology && p < topology->position_count; p++)
        add_to_key(work, &thread->key, ~topology->vector[p]);
    pack_labelled(work, &thread->packer, pattern, &thread->packed);
    collection_data_places(searcher->search->collection, contender.row.graphs,
                           contender.row.support,
                           VECTOR_RESERVE(work, thread->places, contender.row.support));
    contender.edge_count = code->edge_count;
    contender.key = buffer_text(&thread->key);
    contender.row =
        (PatternRow){buffer_text(&thread->packed), contender.row.support, thread->places.items};
    podium_offer(work, leap->podium, &contender);

    /* Leaps depend on the extensions that were counted, which must not depend on timing. */
    if (leap->sigma == 0)
        update_needs(leap);
}

static void offer_specialized(Specializer *specializer, const Specialized *pattern)
{
    Contender contender = {.positives = pattern->positives, .row.support = pattern->support};

    if (!contends(specializer->searcher, pattern->support, pattern->positives, &contender.score))
        return;
    contender.row.graphs = specialized_graphs(specializer, pattern);
    offer(specializer->searcher, &specializer->topology.pattern, &specializer->topology, contender);
}

static void offer_visited(Searcher *searcher, const Level *level)
{
    LeapThread *thread = searcher->state;
    Contender contender = {.positives = level->positives,
                           .row = {.support = level_support(level), .graphs = level->graphs.items}};

    if (!contends(searcher, level_support(level), level->positives, &contender.score))
        return;
    label_code(&thread->pattern, &searcher->code, &searcher->search->collection->alphabet);
    offer(searcher, &thread->pattern, NULL, contender);
}

/* Whether nearly all graphs of the extension, in each class, have the earlier one too. */
static bool is_near(const Level *level, const Extension *extension, const Extension *earlier,
                    double sigma)
{
    const uint64_t *a = extension_set(level, extension);
    const uint64_t *b = extension_set(level, earlier);
    uint32_t positives = bits_count_common(a, b, level->positives);

    return positives >= (1 - sigma) * extension->positives &&
           bits_count_common(a, b, level_support(level)) - positives >=
               (1 - sigma) * extension->negatives;
}

/*
 * The branch of an extension lacks all earlier extensions. If one of those nearly always comes with
 * it, the earlier branch has its patterns with that edge added, and with nearly the same scores.
 */
static void leap_over_branches(Searcher *searcher, Level *level, double sigma)
{
    Extension *first = level->extensions.items;

    for (Extension *extension = first; extension < first + level->extensions.count; extension++) {
        for (Extension *earlier = first; earlier < extension && !extension->skipped; earlier++) {
            if (earlier->skipped || !is_near(level, extension, earlier, sigma))
                continue;
            earlier->minimality = extension_minimality(searcher, earlier);
            extension->skipped = earlier->minimality != CODE_NOT_LEAST;
        }
        work_poll(searcher->work, (size_t)(extension - first) * (4 + level_support(level) / 128));
    }
}

static bool visit(Searcher *searcher, Level *level)
{
    const Leap *leap = searcher->search->miner.shared;
    LeapThread *thread = searcher->state;
    uint32_t edge_count = searcher->code.edge_count;
    double bound = fmax(leap->bounds[true][level->positives],
                        leap->bounds[false][level_support(level) - level->positives]);

    if (edge_count >= leap->request->min_edges && leap->hierarchies->flat)
        offer_visited(searcher, level);
    else if (edge_count >= leap->request->min_edges && !specialize(&thread->specializer, level))
        return false;
    if (!level->extensions.count || !passes_bar(podium_bar(leap->podium), bound, edge_count + 1))
        return false;
    if (leap->seals &&
        (edge_count >= SEAL_FROM_EDGES || level_support(level) <= SEAL_BELOW_SUPPORT) &&
        branch_is_sealed(searcher, level, leap->hierarchies))
        return false;
    if (leap->sigma > 0)
        leap_over_branches(searcher, level, leap->sigma);
    return true;
}

static void *begin_thread(Searcher *searcher)
{
    const Leap *leap = searcher->search->miner.shared;
    LeapThread *thread = NEW_ZERO(searcher->work, LeapThread, 1);

    thread->packer = packer_create(searcher->work, leap->hierarchies);
    thread->specializer.searcher = searcher;
    thread->specializer.hierarchies = leap->hierarchies;
    thread->specializer.wants_graphs = true;
    thread->specializer.found = offer_specialized;
    return thread;
}

static void watch_clock(Work *work, void *shared)
{
    Leap *leap = shared;

    if (leap->request->deadline == 0 || clock_seconds() < leap->request->deadline)
        return;
    leap->out_of_time = true;
    work_fail(work, FAIL_STOPPED, "time_limit has passed");
}

static void run_pass(Work *work, Leap *leap, double frequency, double sigma)
{
    leap->frequency = frequency;
    leap->sigma = leap->hierarchies->flat && !leap->request->branch_and_bound ? sigma : 0;
    update_needs(leap);
    search_run(work, &leap->search);
    podium_settle(work, leap->podium);
}

/* Whether the bound alone asks for that frequency, so that a round would be the last pass. */
static bool bound_demands(Leap *leap, double frequency)
{
    leap->frequency = 0;
    update_needs(leap);
    return leap->search.needs.positives >= frequency * leap->sizes[true] &&
           leap->search.needs.negatives >= frequency * leap->sizes[false];
}

static void run_passes(Work *work, void *argument)
{
    Leap *leap = argument;
    const LeapRequest *request = leap->request;
    double before = -INFINITY;

    for (int round = 0;
         !request->branch_and_bound && request->top_k && !bound_demands(leap, ldexp(1, -round));
         round++) {
        run_pass(work, leap, ldexp(1, -round), fmax(request->sigma, SIGMA_OF_ROUNDS));
        if (podium_is_full(leap->podium) && podium_bar(leap->podium).score <= before)
            break;
        before = podium_bar(leap->podium).score;
    }
    run_pass(work, leap, 0, request->sigma);
}

void leap_best(Work *outer, const Dataset *dataset, const LeapRequest *request, Control *control,
               const ScoredSink *sink)
{
    if (!dataset->graphs.count)
        return;
    Work *work = work_begin_inner(outer);
    double start = clock_seconds();
    uint32_t min_count = GREATEST(request->min_count, 1);
    const Hierarchies *both =
        hierarchies_create(work, dataset, request->taxonomy, request->edge_taxonomy, min_count);
    const Collection *collection =
        collection_create(work, dataset,
                          &(CollectionOptions){both->vertices.families, both->edges.families,
                                               min_count, control->threads, false});
    Leap leap = {.work = work_begin_inner(work),
                 .request = request,
                 .hierarchies = both,
                 .search = {.collection = collection,
                            .needs.count = min_count,
                            .max_edges = request->max_edges,
                            .threads = request->score ? 1 : GREATEST(control->threads, 1),
                            .control = control},
                 .podium = podium_create(work, request->top_k,
                                         request->has_min_score ? request->min_score : -INFINITY),
                 .sizes = {collection->graph_count - collection->positive_count,
                           collection->positive_count}};
    Failure failure;

    leap.search.miner = (Miner){.shared = &leap,
                                .begin = begin_thread,
                                .visit = visit,
                                .chore = watch_clock,
                                .reads_occurrences = !both->flat};
    leap.seals = !request->branch_and_bound && sealing_applies(&leap.search);
    leap.bounds[false] = tabulate_bounds(&leap, false);
    leap.bounds[true] = tabulate_bounds(&leap, true);
    control->prepare_seconds += clock_seconds() - start;
    if (!work_try(work, run_passes, &leap, &failure) && !leap.out_of_time)
        work_raise(work, &failure);
    podium_announce(work, leap.podium,
                    !leap.out_of_time && (request->sigma == 0 || request->branch_and_bound), sink);
    work_end(work);
}
