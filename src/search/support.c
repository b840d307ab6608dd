/*
 * Matches many patterns against many graphs, on threads.
 *
 * If both are many, a screen comes first: a table with a column for each short prefix of a
 * feature's key, which holds the graphs that have such a key. Only the graphs in all of a pattern's
 * columns are searched. Labels that a taxonomy applies to take no part in the keys.
 */
#include "search/support.h"

#include "base/bits.h"
#include "base/team.h"
#include "graph/features.h"

#define COLUMN_BITS 9
#define COLUMNS (FEATURE_FAMILIES << COLUMN_BITS)
#define WORTH_A_SCREEN 64 /* patterns, and graphs */
#define TASKS_PER_THREAD 8

struct SupportCounter {
    uint32_t graph_count;
    uint32_t words; /* in a set of graphs */
    uint32_t threads;
    const Vocabulary *vertices;
    const Vocabulary *edges;
    Host *hosts;
    const uint64_t *vertex_hashes; /* NULL where labels take no part */
    const uint64_t *edge_hashes;
    uint64_t *screen; /* column by column, or NULL */
};

typedef struct Job {
    const SupportCounter *counter;
    const Graph *patterns;
    uint64_t *sets;
    uint32_t slices; /* a task is one pattern and one slice of the graphs */
    size_t task_count;
    atomic_size_t next_task;
} Job;

static uint64_t *column_of(const SupportCounter *counter, uint32_t key, uint32_t offset)
{
    size_t column = (key >> (FEATURE_HASH_BITS - COLUMN_BITS)) + offset;

    return counter->screen + column * counter->words;
}

static void screen_graph(Work *work, const SupportCounter *counter, size_t graph, Indexes *keys)
{
    keys->count = 0;
    features_of_graph(
        work, &(FeatureSource){counter->hosts[graph], counter->vertex_hashes, counter->edge_hashes},
        keys);
    for (size_t i = 0; i < keys->count; i++) {
        uint32_t key = keys->items[i];
        uint32_t columns = key == feature_wildcard(feature_family(key)) ? 1 << COLUMN_BITS : 1;

        for (uint32_t offset = 0; offset < columns; offset++)
            bits_add(column_of(counter, key, offset), graph);
        work_poll(work, 4 * columns);
    }
}

/* A task is the graphs of one word, so no two threads write to the same. */
static void fill_screen(Work *work, uint32_t member, void *argument)
{
    Job *job = argument;
    Indexes keys = {0};

    (void)member;
    for (size_t word; (word = job->next_task++) < job->task_count;)
        for (size_t graph = 64 * word; graph < LEAST(64 * word + 64, job->counter->graph_count);
             graph++)
            screen_graph(work, job->counter, graph, &keys);
}

static void run_job(Work *work, Job *job, TeamBody body)
{
    if (job->task_count)
        team_run(work, LEAST(job->counter->threads, job->task_count), body, NULL, job);
}

static const uint64_t *screen_hashes(Work *work, const Vocabulary *vocabulary)
{
    if (vocabulary->above)
        return NULL;
    return feature_label_hashes(work, vocabulary->labels, vocabulary->label_count);
}

static void build_screen(Work *work, SupportCounter *counter)
{
    counter->vertex_hashes = screen_hashes(work, counter->vertices);
    counter->edge_hashes = screen_hashes(work, counter->edges);
    counter->screen = NEW(work, uint64_t, (size_t)COLUMNS * counter->words);
    for (size_t column = 0; column < COLUMNS; column++) {
        memset(counter->screen + column * counter->words, 0, counter->words * sizeof(uint64_t));
        work_poll(work, counter->words);
    }
    run_job(work, &(Job){.counter = counter, .task_count = counter->words}, fill_screen);
}

static const Vocabulary *dataset_vocabulary(Work *work, const Dictionary *labels,
                                            const Taxonomy *taxonomy)
{
    return vocabulary_of(work, labels->texts.items, dictionary_count(labels), taxonomy);
}

const SupportCounter *support_counter(Work *work, const Dataset *dataset, const Taxonomy *taxonomy,
                                      const Taxonomy *edge_taxonomy, size_t pattern_count,
                                      uint32_t threads)
{
    SupportCounter *counter = NEW(work, SupportCounter, 1);

    *counter = (SupportCounter){
        .graph_count = (uint32_t)dataset->graphs.count,
        .words = bits_words(dataset->graphs.count),
        .threads = threads,
        .vertices = dataset_vocabulary(work, &dataset->vertex_labels, taxonomy),
        .edges = dataset_vocabulary(work, &dataset->edge_labels, edge_taxonomy),
        .hosts = NEW(work, Host, dataset->graphs.count),
    };
    for (uint32_t i = 0; i < counter->graph_count; i++) {
        const DataGraph *graph = &dataset->graphs.items[i];

        counter->hosts[i] = host_of(work, dataset->directed, graph->vertex_count,
                                    graph->vertex_labels, graph->edge_count, graph->edges);
        work_poll(work, 8);
    }
    if (LEAST(pattern_count, counter->graph_count) >= WORTH_A_SCREEN &&
        (size_t)COLUMNS * counter->words * sizeof(uint64_t) < work_room(work) / 2)
        build_screen(work, counter);
    return counter;
}

/*
 * Leaves in the set, which is these words of a whole one, the graphs in all the pattern's columns.
 */
static void apply_screen(Work *work, const SupportCounter *counter, const Graph *pattern,
                         NumberRange words, uint64_t *set)
{
    FeatureSource source = feature_source(work, pattern);
    Indexes keys = {0};

    if (!counter->vertex_hashes)
        source.vertex_hashes = NULL;
    if (!counter->edge_hashes)
        source.edge_hashes = NULL;
    features_of_pattern(work, &source, &keys);
    for (size_t i = 0; i < keys.count; i++) {
        const uint64_t *column = column_of(counter, keys.items[i], 0);

        for (uint32_t word = words.low; word < words.high; word++)
            set[word - words.low] &= column[word];
        work_poll(work, words.high - words.low);
    }
    VECTOR_FREE(work, keys);
}

static void visit_candidates(Work *work, const SupportCounter *counter, const Matcher *matcher,
                             const Graph *pattern, NumberRange words, CandidateVisitor visit,
                             void *context)
{
    uint32_t count = words.high - words.low;
    uint64_t *set = memset(NEW(work, uint64_t, count), 0xff, count * sizeof *set);

    if (counter->screen)
        apply_screen(work, counter, pattern, words, set);
    EACH_BIT (index, set, count) {
        size_t graph = 64 * (size_t)words.low + index;

        if (graph >= counter->graph_count ||
            !visit(work, context, matcher, &counter->hosts[graph], graph))
            return;
    }
}

void support_candidates(Work *work, const SupportCounter *counter, const Graph *pattern,
                        GraphSlice slice, CandidateVisitor visit, void *context)
{
    WorkMark mark = work_mark(work);
    size_t all = counter->words;
    NumberRange words = {slice.index * all / slice.count, (slice.index + 1) * all / slice.count};
    const Matcher *matcher =
        matcher_of(work, match_plan(work, pattern), counter->vertices, counter->edges);

    if (matcher_is_possible(matcher))
        visit_candidates(work, counter, matcher, pattern, words, visit, context);
    work_release(work, mark);
    work_poll(work, 16 + words.high - words.low);
}

static bool add_if_found(Work *work, void *set, const Matcher *matcher, const Host *host,
                         size_t graph)
{
    if (matcher_finds(work, matcher, host))
        bits_add(set, graph);
    return true;
}

static void find_patterns(Work *work, uint32_t member, void *argument)
{
    Job *job = argument;

    (void)member;
    for (size_t task; (task = job->next_task++) < job->task_count;) {
        size_t pattern = task / job->slices;

        support_candidates(work, job->counter, &job->patterns[pattern],
                           (GraphSlice){task % job->slices, job->slices}, add_if_found,
                           job->sets + pattern * job->counter->words);
    }
}

const uint64_t *support_sets(Work *work, const SupportCounter *counter, const Graph *patterns,
                             uint32_t count)
{
    uint32_t slices =
        LEAST(1 + (counter->threads - 1) * TASKS_PER_THREAD / GREATEST(count, 1), counter->words);
    Job job = {.counter = counter,
               .patterns = patterns,
               .sets = NEW_ZERO(work, uint64_t, (size_t)count * counter->words),
               .slices = slices,
               .task_count = (size_t)count * slices};

    run_job(work, &job, find_patterns);
    return job.sets;
}
