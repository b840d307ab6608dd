/*
 * Patterns with one skeleton are a group, and share one search.
 *
 * The matcher lists the skeleton's occurrences in the skeletons of the data's graphs. Those with
 * the same real labels merge into one row. A column is the set of the rows in which a term covers
 * the label at a point. A pattern occurs in the rows that are in all the columns of one of its
 * images, and such a row counts once however many images fit.
 *
 * A pattern is matched by itself if its group is small, if it has too many images, or if the
 * skeleton turns out to occur so often that listing it would take longer.
 */
#include "rank/count.h"

#include "base/bits.h"
#include "base/sort.h"
#include "base/team.h"
#include "graph/packed.h"
#include "rank/shapes.h"
#include "search/support.h"

#define LEAST_SHARERS 3
#define MOST_IMAGES 720
#define WORTH_MERGING 32 /* groups */
#define BATCH_ROWS 8192
#define TASKS_PER_THREAD 8

typedef struct Counting {
    const Motifs *motifs;
    const SupportCounter *real;     /* for patterns */
    const SupportCounter *families; /* for skeletons */
    Shapes shapes;
    uint32_t least_sharers;     /* 1 where merging the graphs is gain enough */
    uint64_t *members;          /* a group's number above a pattern's, ascending */
    VECTOR(NumberRange) groups; /* of members, the largest first */
    size_t edge_count;          /* of the data */
    uint32_t slices;            /* a task is one group and one slice of the graphs */
    atomic_size_t next_task;
    atomic_uint_least64_t *counts; /* by pattern */
} Counting;

typedef struct Column {
    uint32_t point;
    uint32_t term;
} Column;

typedef struct Sharer {
    uint32_t pattern;
    uint32_t image_count;
    size_t first_use;
    uint64_t count;
} Sharer;

typedef struct SharedSearch {
    Work *work;
    Work *batch; /* holds the rows */
    const Motifs *motifs;
    PointGraph skeleton;
    Indexes open_points; /* those where a family has more than one label */
    VECTOR(Sharer) sharers;
    Dictionary columns;
    Indexes uses; /* for each sharer, image and open point, its column */
    const Shapes *shapes;
    size_t shape;  /* being searched */
    uint32_t *row; /* the labels at the open points */
    Dictionary rows;
    Words weights;
    int64_t allowance; /* of occurrences */
} SharedSearch;

static bool add_host_count(Work *work, void *count, const Matcher *matcher, const Host *host,
                           size_t graph)
{
    (void)graph;
    *(uint64_t *)count += matcher_each(work, matcher, host, NULL, NULL);
    return true;
}

static void count_alone(Work *work, Counting *counting, uint32_t index, GraphSlice slice)
{
    WorkMark mark = work_mark(work);
    Graph pattern = graph_unpack(work, counting->motifs->request->patterns[index]);
    uint64_t count = 0;

    support_candidates(work, counting->real, &pattern, slice, add_host_count, &count);
    counting->counts[index] += count;
    work_release(work, mark);
}

/* Column by column. */
static const uint64_t *fill_columns(const SharedSearch *search, uint32_t words)
{
    uint64_t *sets = NEW_ZERO(search->batch, uint64_t, search->columns.texts.count * words);

    for (size_t c = 0; c < search->columns.texts.count; c++) {
        const Column *column = (const Column *)search->columns.texts.items[c].bytes;
        int side = motif_side(&search->skeleton, search->open_points.items[column->point]);
        const Vocabulary *vocabulary = search->motifs->terms[side].vocabulary;

        for (size_t row = 0; row < search->weights.count; row++) {
            const uint32_t *labels = (const uint32_t *)search->rows.texts.items[row].bytes;

            if (vocabulary_covers(vocabulary, column->term, labels[column->point]))
                bits_add(sets + c * words, row);
        }
        work_poll(search->work, 2 * search->weights.count);
    }
    return sets;
}

static uint64_t weigh_rows(const SharedSearch *search, const Sharer *sharer, const uint64_t *sets,
                           uint32_t words)
{
    uint64_t total = 0;

    for (uint32_t word = 0; word < words; word++) {
        const uint32_t *use = search->uses.items + sharer->first_use;
        uint64_t fitting = 0;

        for (uint32_t image = 0; image < sharer->image_count; image++) {
            uint64_t common = UINT64_MAX;

            for (size_t i = 0; common && i < search->open_points.count; i++)
                common &= sets[(size_t)use[i] * words + word];
            fitting |= common;
            use += search->open_points.count;
        }
        for (; fitting; fitting &= fitting - 1)
            total += search->weights.items[64 * word + __builtin_ctzll(fitting)];
        work_poll(search->work, 8 + sharer->image_count * search->open_points.count);
    }
    return total;
}

static void count_rows(SharedSearch *search)
{
    uint32_t words = bits_words(search->weights.count);
    const uint64_t *sets = fill_columns(search, words);

    for (size_t i = 0; i < search->sharers.count; i++)
        search->sharers.items[i].count +=
            weigh_rows(search, &search->sharers.items[i], sets, words);
    dictionary_free(search->batch, &search->rows);
    work_release(search->batch, (WorkMark){0});
    search->weights.count = 0;
}

static void add_occurrence(SharedSearch *search, const PointGraph *graph, const uint32_t *vertices,
                           const uint32_t *edges)
{
    uint32_t vertex_count = search->skeleton.vertex_count;

    for (size_t i = 0; i < search->open_points.count; i++) {
        uint32_t point = search->open_points.items[i];

        search->row[i] = point < vertex_count ? graph->vertex_labels[vertices[point]]
                                              : graph->edges[edges[point - vertex_count]].label;
    }
    uint32_t row = dictionary_add(
        search->batch, &search->rows,
        (Text){(const char *)search->row, search->open_points.count * sizeof *search->row});

    if (row == search->weights.count)
        VECTOR_PUSH(search->batch, search->weights, 0);
    search->weights.items[row]++;
    if (search->weights.count == BATCH_ROWS)
        count_rows(search);
}

static bool add_in_each_graph(void *context, const uint32_t *vertices, const uint32_t *edges)
{
    SharedSearch *search = context;
    const Shapes *shapes = search->shapes;

    for (uint32_t i = shapes->last_graphs.items[search->shape]; i != NONE; i = shapes->earlier[i]) {
        add_occurrence(search, &shapes->graphs[i], vertices, edges);
        search->allowance--;
    }
    return search->allowance >= 0;
}

static bool list_in_host(Work *work, void *context, const Matcher *matcher, const Host *host,
                         size_t graph)
{
    SharedSearch *search = context;

    search->shape = graph;
    matcher_each(work, matcher, host, add_in_each_graph, search);
    return search->allowance >= 0;
}

/* Vertex 0 stands in if there is none, so that a row is never empty. */
static void find_open_points(SharedSearch *search)
{
    const PointGraph *skeleton = &search->skeleton;

    for (uint32_t point = 0; point < motif_points(skeleton); point++)
        if (search->motifs->terms[motif_side(skeleton, point)]
                .family_sizes[motif_label(skeleton, point)] > 1)
            VECTOR_PUSH(search->work, search->open_points, point);
    if (!search->open_points.count)
        VECTOR_PUSH(search->work, search->open_points, 0);
    search->row = NEW(search->work, uint32_t, search->open_points.count);
}

static bool add_sharer(SharedSearch *search, uint32_t pattern, Permutations generators)
{
    Work *work = search->work;
    Images images =
        motif_images(search->batch, &search->motifs->items[pattern], generators, MOST_IMAGES);

    if (images.count)
        VECTOR_PUSH(work, search->sharers, (Sharer){pattern, images.count, search->uses.count, 0});
    for (uint32_t image = 0; image < images.count; image++) {
        for (uint32_t i = 0; i < search->open_points.count; i++) {
            Column column = {i, images.labels[image][search->open_points.items[i]]};
            Text key = {(const char *)&column, sizeof column};

            VECTOR_PUSH(work, search->uses, dictionary_add(work, &search->columns, key));
        }
    }
    work_release(search->batch, (WorkMark){0});
    return images.count > 0;
}

static void count_together(Work *outer, Counting *counting, NumberRange group, GraphSlice slice)
{
    Work *work = work_begin_inner(outer);
    const Motifs *motifs = counting->motifs;
    SharedSearch search = {
        .work = work,
        .batch = work_begin_inner(work),
        .motifs = motifs,
        .shapes = &counting->shapes,
        .skeleton =
            motif_skeleton(work, motifs, &motifs->items[(uint32_t)counting->members[group.low]]),
    };
    Permutations generators = symmetry_generators(work, &search.skeleton, NULL, 0);
    Graph skeleton = skeleton_graph(work, motifs, &search.skeleton);

    find_open_points(&search);
    for (uint32_t i = group.low; i < group.high; i++)
        if (!add_sharer(&search, (uint32_t)counting->members[i], generators))
            count_alone(work, counting, (uint32_t)counting->members[i], slice);

    /* Matching a pattern by itself takes about as long as a look at each edge. */
    search.allowance = (int64_t)(search.sharers.count * (16 + counting->edge_count / slice.count));
    support_candidates(work, counting->families, &skeleton, slice, list_in_host, &search);
    count_rows(&search);
    for (size_t i = 0; i < search.sharers.count; i++) {
        if (search.allowance >= 0)
            counting->counts[search.sharers.items[i].pattern] += search.sharers.items[i].count;
        else
            count_alone(work, counting, search.sharers.items[i].pattern, slice);
    }
    work_end(work);
}

static uint32_t group_size(NumberRange group)
{
    return group.high - group.low;
}

static void run_tasks(Work *work, uint32_t member, void *argument)
{
    Counting *counting = argument;

    (void)member;
    for (size_t task; (task = counting->next_task++) < counting->groups.count * counting->slices;) {
        NumberRange group = counting->groups.items[task / counting->slices];
        GraphSlice slice = {task % counting->slices, counting->slices};

        if (group_size(group) >= counting->least_sharers) {
            count_together(work, counting, group, slice);
            continue;
        }
        for (uint32_t i = group.low; i < group.high; i++)
            count_alone(work, counting, (uint32_t)counting->members[i], slice);
    }
}

static void report_progress(Work *work, void *argument)
{
    Counting *counting = argument;

    counting->motifs->request->control->counters.topologies =
        LEAST(counting->next_task / counting->slices, counting->groups.count);
    rank_progress(work, counting->motifs);
}

static int compare_groups(const void *a, const void *b, void *context)
{
    (void)context;
    return COMPARE(group_size(*(const NumberRange *)b), group_size(*(const NumberRange *)a));
}

/* Returns the number of members, which are the patterns that can occur. */
static uint32_t find_members(Work *work, const Motifs *motifs, uint64_t *members)
{
    Work *names = work_begin_inner(work);
    Dictionary skeletons = {0};
    uint32_t count = 0;

    for (uint32_t i = 0; i < motifs->request->pattern_count; i++, work_poll(work, 2)) {
        WorkMark mark = work_mark(work);
        uint64_t group = i;

        if (!motifs->items[i].vertex_count)
            continue;
        if (motifs_generalize(motifs)) {
            PointGraph skeleton = motif_skeleton(work, motifs, &motifs->items[i]);

            group = dictionary_add(names, &skeletons, motif_key(work, &skeleton));
        }
        members[count++] = group << 32 | i;
        work_release(work, mark);
    }
    work_end(names);
    sort_words(work, members, count);
    return count;
}

static void find_groups(Work *work, Counting *counting)
{
    uint64_t *members = NEW(work, uint64_t, counting->motifs->request->pattern_count);
    uint32_t count = find_members(work, counting->motifs, members);

    for (uint32_t i = 0; i < count; i++, work_poll(work, 2)) {
        if (!i || members[i] >> 32 != members[i - 1] >> 32)
            VECTOR_PUSH(work, counting->groups, (NumberRange){i, i});
        counting->groups.items[counting->groups.count - 1].high++;
    }
    sort_items(work, counting->groups.items, counting->groups.count, sizeof(NumberRange),
               compare_groups, NULL);
    counting->members = members;
}

static void prepare_sharing(Work *work, Counting *counting)
{
    const Motifs *motifs = counting->motifs;
    size_t groups = counting->groups.count;

    /* A slice must mean the same graphs to both counters. */
    bool merges = motifs_generalize(motifs) && counting->slices == 1 && groups >= WORTH_MERGING;

    counting->least_sharers = LEAST_SHARERS;
    if (!merges && group_size(counting->groups.items[0]) < LEAST_SHARERS)
        return;
    counting->shapes = shapes_of(work, motifs, merges);
    counting->families = support_counter(work, counting->shapes.skeletons, NULL, NULL, groups,
                                         motifs->request->control->threads);
    if (2 * counting->shapes.skeletons->graphs.count <= motifs->dataset->graphs.count)
        counting->least_sharers = 1;
}

static void count_groups(Work *work, Counting *counting)
{
    const Dataset *dataset = counting->motifs->dataset;
    const RankRequest *request = counting->motifs->request;
    uint32_t threads = request->control->threads;
    size_t groups = counting->groups.count;

    for (size_t i = 0; i < dataset->graphs.count; i++)
        counting->edge_count += dataset->graphs.items[i].edge_count;
    counting->real =
        support_counter(work, dataset, request->taxonomy, request->edge_taxonomy, groups, threads);
    counting->slices =
        LEAST(1 + (threads - 1) * TASKS_PER_THREAD / groups, bits_words(dataset->graphs.count));
    prepare_sharing(work, counting);
    team_run(work, LEAST(threads, groups * counting->slices), run_tasks, report_progress, counting);
}

void count_occurrences(Work *outer, const Motifs *motifs, RankRow *rows)
{
    Work *work = work_begin_inner(outer);
    uint32_t count = motifs->request->pattern_count;
    Counting counting = {.motifs = motifs, .counts = NEW_ZERO(work, atomic_uint_least64_t, count)};

    find_groups(work, &counting);
    if (counting.groups.count)
        count_groups(work, &counting);
    for (uint32_t i = 0; i < count; i++)
        rows[i].occurrences = counting.counts[i];
    work_end(work);
}
