/* Tallies the vertices and bundles of the union of the graphs. */
#include "rank/census.h"

#include "base/sort.h"

#define LEAST_MERGED 4096

typedef struct Survey {
    Work *work;
    Work *scratch; /* for one graph */
    Census *census;
    bool directed;
    TallyList vertices;
    TallyList bundles;
} Survey;

static int compare_keys(const uint32_t *a, const uint32_t *b)
{
    int at = a[0] != b[0] ? 0 : a[1] != b[1] ? 1 : 2;

    return COMPARE(a[at], b[at]);
}

static int compare_tallies(const void *a, const void *b, void *context)
{
    (void)context;
    return compare_keys(((const Tally *)a)->key, ((const Tally *)b)->key);
}

void merge_tallies(Work *work, TallyList *tallies)
{
    Tally *items = tallies->items;
    size_t kept = 0;

    sort_items(work, items, tallies->count, sizeof *items, compare_tallies, NULL);
    for (size_t i = 0; i < tallies->count; i++, work_poll(work, 2)) {
        if (kept && compare_keys(items[kept - 1].key, items[i].key) == 0)
            items[kept - 1].count += items[i].count;
        else
            items[kept++] = items[i];
    }
    tallies->count = kept;
}

/* Merges before it grows, so that memory follows the distinct keys. */
static void tally(Work *work, TallyList *tallies, uint32_t a, uint32_t b, uint32_t c)
{
    if (tallies->count == tallies->capacity) {
        merge_tallies(work, tallies);
        VECTOR_RESERVE(work, *tallies, 2 * tallies->count + LEAST_MERGED);
    }
    VECTOR_PUSH(work, *tallies, (Tally){{a, b, c}, 1});
}

/* The graph's edges as tallies by source, target and label. */
static TallyList merged_edges(const Survey *survey, const DataGraph *graph)
{
    TallyList edges = {NEW(survey->scratch, Tally, graph->edge_count), graph->edge_count, 0};

    for (uint32_t e = 0; e < graph->edge_count; e++, work_poll(survey->work, 2)) {
        Edge edge = graph->edges[e];
        uint32_t source = survey->directed ? edge.source : LEAST(edge.source, edge.target);

        edges.items[e] = (Tally){{source, edge_other_end(edge, source), edge.label}, 1};
    }
    merge_tallies(survey->scratch, &edges);
    return edges;
}

static void add_link(Survey *survey, uint32_t source_label, uint32_t target_label, uint32_t content)
{
    tally(survey->work, &survey->bundles, source_label, target_label, content);
    survey->census->bundle_count++;
}

static void survey_graph(Survey *survey, const DataGraph *graph)
{
    const uint32_t *labels = graph->vertex_labels;
    TallyList edges = merged_edges(survey, graph);
    LabelRun *runs = NEW(survey->scratch, LabelRun, edges.count);
    uint32_t *out = NEW_ZERO(survey->scratch, uint32_t, graph->vertex_count);
    uint32_t *in = NEW_ZERO(survey->scratch, uint32_t, graph->vertex_count);

    for (size_t next = 0; next < edges.count;) {
        uint32_t source = edges.items[next].key[0];
        uint32_t target = edges.items[next].key[1];
        size_t count = 0;

        for (; next < edges.count && edges.items[next].key[0] == source &&
               edges.items[next].key[1] == target;
             next++)
            runs[count++] = (LabelRun){edges.items[next].key[2], (uint32_t)edges.items[next].count};
        uint32_t content = dictionary_add(survey->work, &survey->census->contents,
                                          (Text){(const char *)runs, count * sizeof *runs});

        if (source == target) {
            tally(survey->work, &survey->bundles, labels[source], LOOP, content);
            continue;
        }
        add_link(survey, labels[source], labels[target], content);
        if (!survey->directed)
            add_link(survey, labels[target], labels[source], content);
        out[source]++;
        (survey->directed ? in : out)[target]++;
    }
    for (uint32_t v = 0; v < graph->vertex_count; v++)
        tally(survey->work, &survey->vertices, labels[v], out[v], in[v]);
    survey->census->vertex_count += graph->vertex_count;
}

static Tallies by_label(Work *work, TallyList *tallies, uint32_t label_count)
{
    uint32_t *start = NEW(work, uint32_t, (size_t)label_count + 1);

    merge_tallies(work, tallies);
    for (uint32_t label = 0, i = 0; label <= label_count; label++) {
        for (start[label] = i; i < tallies->count && tallies->items[i].key[0] == label;)
            i++;
        work_poll(work, 1 + i - start[label]);
    }
    return (Tallies){tallies->items, start};
}

const Census *take_census(Work *work, const Dataset *dataset, bool directed)
{
    Census *census = NEW_ZERO(work, Census, 1);
    Survey survey = {
        .work = work, .scratch = work_begin_inner(work), .census = census, .directed = directed};
    uint32_t label_count = dictionary_count(&dataset->vertex_labels);

    for (size_t i = 0; i < dataset->graphs.count; i++, work_poll(work, 8)) {
        WorkMark mark = work_mark(survey.scratch);

        survey_graph(&survey, &dataset->graphs.items[i]);
        work_release(survey.scratch, mark);
    }
    work_end(survey.scratch);
    census->vertices = by_label(work, &survey.vertices, label_count);
    census->bundles = by_label(work, &survey.bundles, label_count);
    for (size_t i = 0; i < survey.bundles.count; i++, work_poll(work, 2)) {
        Tally bundle = survey.bundles.items[i];

        if (bundle.key[1] != LOOP)
            VECTOR_PUSH(work, census->pooled, (Tally){{0, 0, bundle.key[2]}, bundle.count});
    }
    merge_tallies(work, &census->pooled);
    return census;
}
