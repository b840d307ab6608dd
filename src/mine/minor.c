/* Contracts the graph as the miner does, and matches on that, so that the two cannot disagree. */
#include "mine/minor.h"

#include "base/sort.h"
#include "base/team.h"
#include "graph/shape.h"
#include "mine/labelled.h"
#include "search/rematch.h"

struct MinorCounter {
    const Hierarchy *hierarchy;
    const Collection *collection;
    uint32_t threads;
};

typedef struct CountJob {
    const MinorCounter *counter;
    const Graph *patterns;
    uint32_t count;
    uint64_t *sets;
    atomic_uint next;
} CountJob;

typedef struct MinorSearch {
    Work *work;
    const MinorQuery *query;
    const Alphabet *alphabet;
    Code code;
    uint32_t numbers[MAX_CODE_VERTICES]; /* of the pattern's vertices in the code */
    uint32_t code_edges[MAX_CODE_EDGES]; /* of its edges */
    Dictionary seen;
} MinorSearch;

static void check_pattern(Work *work, const Graph *pattern)
{
    if (pattern->edge_count > MAX_PATTERN_EDGES)
        work_fail(work, FAIL_LIMIT, "pattern can have at most %d edges", MAX_PATTERN_EDGES);
    if (!pattern->edge_count || graph_shape(work, pattern) == SHAPE_DISCONNECTED)
        work_fail(work, FAIL_ARGUMENT, "pattern must be connected and have at least one edge");
    for (const Edge *a = pattern->edges; a < pattern->edges + pattern->edge_count; a++) {
        bool simple = a->source != a->target;

        for (const Edge *b = pattern->edges; b < a; b++)
            simple &= edge_other_end(*b, a->source) != a->target ||
                      (b->source != a->source && (pattern->directed || b->target != a->source));
        if (!simple)
            work_fail(
                work, FAIL_ARGUMENT,
                "pattern must have no loops, and at most one edge from one vertex to another");
    }
}

static uint32_t find_label(Work *work, const RankedLabels *labels, Text name, uint32_t helper_count)
{
    work_poll(work, labels->view.count);
    for (uint32_t l = 0; l < labels->view.count; l++)
        if (labels->viewed[l] >= helper_count && text_equal(labels->view.names[l], name))
            return l;
    return NONE;
}

/*
 * Adds a pattern's edge that has an end in the code. Returns false if the graph has no such path.
 */
static bool add_edge(MinorSearch *search, const uint32_t *labels, uint32_t e)
{
    const Graph *pattern = search->query->pattern;
    Edge edge = pattern->edges[e];
    bool incoming = search->numbers[edge.source] == NONE;
    uint32_t from = incoming ? edge.target : edge.source;
    uint32_t to = edge_other_end(edge, from);
    uint32_t label =
        find_label(search->work, &search->alphabet->edge_labels, pattern->labels[edge.label], 0);
    const FrequentArc *arc =
        label == NONE
            ? NULL
            : alphabet_find(search->alphabet, labels[from],
                            (ArcType){labels[to], kind_of(search->alphabet, label, incoming)},
                            false);

    if (!arc)
        return false;
    if (search->numbers[to] == NONE)
        search->numbers[to] = search->code.vertex_count;
    search->code_edges[e] = search->code.edge_count;
    code_push(&search->code, search->alphabet,
              (CodeEdge){(uint16_t)search->numbers[from], (uint16_t)search->numbers[to], arc->type,
                         arc->reverse, 0});
    return true;
}

/* Returns false if the graph lacks one of the pattern's labels or edges. */
static bool encode_pattern(MinorSearch *search, const Hierarchy *hierarchy)
{
    const Graph *pattern = search->query->pattern;
    uint32_t labels[MAX_CODE_VERTICES] = {0};

    memset(search->numbers, 0xff, sizeof search->numbers);
    memset(search->code_edges, 0xff, sizeof search->code_edges);
    for (uint32_t v = 0; v < pattern->vertex_count; v++) {
        labels[v] = find_label(search->work, &search->alphabet->vertex_labels,
                               graph_vertex_label(pattern, v), hierarchy->helper_count);
        if (labels[v] == NONE)
            return false;
    }
    search->numbers[0] = 0;
    code_start(&search->code, labels[0]);
    for (uint32_t e = 0; search->code.edge_count < pattern->edge_count;
         e = (e + 1) % pattern->edge_count) {
        bool touches = search->numbers[pattern->edges[e].source] != NONE ||
                       search->numbers[pattern->edges[e].target] != NONE;

        if (search->code_edges[e] == NONE && touches && !add_edge(search, labels, e))
            return false;
    }
    return true;
}

static bool report_occurrence(const Occurrence *occurrence, void *context)
{
    MinorSearch *search = context;
    const Graph *pattern = search->query->pattern;
    const DataGraph *data = occurrence->graph->data;
    uint32_t known = dictionary_count(&search->seen);
    uint32_t images[MAX_CODE_VERTICES];
    MinorPath paths[MAX_CODE_EDGES];
    uint64_t edges[MAX_CODE_EDGES];

    for (uint32_t v = 0; v < pattern->vertex_count; v++)
        images[v] = occurrence->images[search->numbers[v]];
    for (uint32_t e = 0; e < pattern->edge_count; e++) {
        edges[e] = occurrence->graph->arcs[occurrence->arcs[search->code_edges[e]]].edge;
        paths[e] = (MinorPath){inner_of(data, (uint32_t)edges[e]),
                               data->edges[edges[e]].source !=
                                   occurrence->images[search->numbers[pattern->edges[e].source]]};
    }
    sort_words(search->work, edges, pattern->edge_count);
    if (dictionary_add(search->work, &search->seen,
                       (Text){(const char *)edges, pattern->edge_count * sizeof *edges}) == known)
        search->query->visit(&(MinorMatch){images, paths}, search->query->context);
    return true;
}

static MinorCounter encode_minors(Work *work, Contractor *contractor, const Dataset *dataset,
                                  const Taxonomy *taxonomy, bool every_occurrence)
{
    const Dataset *contracted = contract_paths(work, contractor, dataset,
                                               (ContractOptions){.every_path = every_occurrence});
    const Hierarchies *both = hierarchies_create(work, contracted, taxonomy, NULL, 1);
    CollectionOptions options = {both->vertices.nodes, both->edges.nodes, 1, 1, every_occurrence};

    return (MinorCounter){&both->vertices, collection_create(work, contracted, &options), 1};
}

static bool match_contracted(Work *work, const MinorQuery *query)
{
    Dataset single = {0};
    MinorSearch *search = NEW_ZERO(work, MinorSearch, 1);

    dataset_add(work, &single, query->graph, 0, false);
    single.directed = query->pattern->directed; /* an undirected pattern ignores the arrows */

    MinorCounter encoded =
        encode_minors(work, query->contractor, &single, query->taxonomy, query->visit != NULL);
    const Collection *collection = encoded.collection;
    Rematcher *rematcher = rematcher_create(work, collection);

    search->work = work;
    search->query = query;
    search->alphabet = &collection->alphabet;
    if (!encode_pattern(search, encoded.hierarchy))
        return false;
    rematch_prepare(rematcher, &search->code);
    if (!query->visit)
        return rematch_exists(rematcher, collection->graphs);
    rematch_each(rematcher, collection->graphs, report_occurrence, search);
    return dictionary_count(&search->seen) > 0;
}

bool find_minor(Work *outer, const MinorQuery *query)
{
    Work *work = work_begin_inner(outer);

    check_pattern(work, query->pattern);
    bool found =
        (query->graph->directed || !query->pattern->directed) && match_contracted(work, query);

    work_end(work);
    return found;
}

const MinorCounter *minor_counter(Work *work, Contractor *contractor, const Dataset *dataset,
                                  const Taxonomy *taxonomy, uint32_t threads)
{
    MinorCounter *counter = NEW(work, MinorCounter, 1);

    *counter = encode_minors(work, contractor, dataset, taxonomy, false);
    counter->threads = threads;
    return counter;
}

static void count_minors(Work *work, uint32_t member, void *argument)
{
    CountJob *job = argument;
    const Collection *collection = job->counter->collection;
    Rematcher *rematcher = rematcher_create(work, collection);
    MinorQuery *query = NEW_ZERO(work, MinorQuery, 1);
    MinorSearch *search = NEW(work, MinorSearch, 1);

    (void)member;
    *search = (MinorSearch){.work = work, .query = query, .alphabet = &collection->alphabet};
    for (uint32_t p; (p = job->next++) < job->count;) {
        uint64_t *set = job->sets + (size_t)p * bits_words(collection->graph_count);

        query->pattern = &job->patterns[p];
        check_pattern(work, query->pattern);
        if (query->pattern->directed != collection->dataset->directed ||
            !encode_pattern(search, job->counter->hierarchy))
            continue;
        rematch_prepare(rematcher, &search->code);
        for (const CodedGraph *graph = collection->graphs;
             graph < collection->graphs + collection->graph_count; graph++) {
            work_poll(work, 4);
            if (rematch_exists(rematcher, graph))
                bits_add(set, graph->data - collection->dataset->graphs.items);
        }
    }
}

const uint64_t *minor_sets(Work *work, const MinorCounter *counter, const Graph *patterns,
                           uint32_t count)
{
    size_t words = (size_t)count * bits_words(counter->collection->graph_count);
    CountJob job = {counter, patterns, count, NEW_ZERO(work, uint64_t, words), 0};

    if (words)
        team_run(work, LEAST(counter->threads, count), count_minors, NULL, &job);
    return job.sets;
}
