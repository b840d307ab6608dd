/*
 * Support never grows with a pattern, so if any larger or more specific pattern has enough of it,
 * one that is a single step away has. Each frequent pattern therefore looks up those that it is one
 * step from, by their canonical forms, and drops the ones that it outdoes.
 */
#include "mine/tally.h"

#include "base/sort.h"
#include "graph/builder.h"
#include "graph/canonical.h"
#include "graph/packed.h"

/* A shard that would mine from a lower support than this meets nearly all of its subgraphs. */
#define LOWEST_USEFUL_THRESHOLD 4

/*
 * Shards mine this much lower than they must, by one part in so many. Then most patterns near the
 * threshold are reported by all or shown to be rare, and mining one is far cheaper than counting
 * it.
 */
#define MARGIN 16

typedef struct Judge {
    Work *work;
    Tally *tally;
    const MineRequest *request;
    GraphBuilder builder;
    TextBuffer form;
    Graph pattern; /* the frequent one at hand */
    int64_t support;
} Judge;

/* One step back from a pattern: a vertex or an edge gets another label, or an edge goes. */
typedef struct Retreat {
    uint32_t vertex;
    uint32_t edge;
    const Text *label; /* NULL if the edge goes */
} Retreat;

Tallied *tally_append(Work *work, Tally *tally, Text pattern)
{
    VECTOR_PUSH(work, tally->rows, (Tallied){.pattern = text_copy(work, pattern)});
    return &tally->rows.items[tally->rows.count - 1];
}

static Text pack_canonical(Work *work, const Graph *graph, TextBuffer *out)
{
    CanonicalForm form = graph_canonical_form(work, graph);

    out->count = 0;
    graph_pack(work, &form.graph, out);
    return buffer_text(out);
}

uint32_t tally_find(Work *work, Tally *tally, Text pattern)
{
    WorkMark mark = work_mark(work);
    Graph graph = graph_unpack(work, pattern);
    TextBuffer buffer = {0};
    Text form = pack_canonical(work, &graph, &buffer);

    work_release(work, mark);
    uint32_t row = dictionary_add(work, &tally->forms, form);

    if (row == tally->rows.count)
        VECTOR_PUSH(work, tally->rows, (Tallied){.pattern = tally->forms.texts.items[row]});
    VECTOR_FREE(work, buffer);
    return row;
}

/* It has only the vertices that keep an edge. */
static Graph retreated(Judge *judge, Retreat step)
{
    const Graph *pattern = &judge->pattern;
    uint32_t *numbers = NEW(judge->work, uint32_t, pattern->vertex_count);

    builder_clear(&judge->builder);
    memset(numbers, 0xff, pattern->vertex_count * sizeof *numbers);
    for (uint32_t e = 0; e < pattern->edge_count; e++) {
        Edge edge = pattern->edges[e];

        if (e == step.edge && !step.label)
            continue;
        for (int end = 0; end < 2; end++) {
            uint32_t v = end ? edge.target : edge.source;

            if (numbers[v] == NONE)
                numbers[v] = builder_add_counted_vertex(
                    &judge->builder,
                    step.label && v == step.vertex ? *step.label : graph_vertex_label(pattern, v));
        }
        builder_add_edge(&judge->builder, numbers[edge.source], numbers[edge.target],
                         e == step.edge ? *step.label : pattern->labels[edge.label]);
    }
    return builder_graph(&judge->builder, pattern->directed);
}

static void drop_if_outdone(Judge *judge, Retreat step)
{
    WorkMark mark = work_mark(judge->work);
    Graph graph = retreated(judge, step);
    uint32_t row =
        dictionary_find(&judge->tally->forms, pack_canonical(judge->work, &graph, &judge->form));

    if (row != NONE && (judge->request->keep == KEEP_MAXIMAL ||
                        judge->tally->rows.items[row].support == judge->support))
        judge->tally->rows.items[row].dropped = true;
    work_release(judge->work, mark);
}

static void try_parents(Judge *judge, const Taxonomy *taxonomy, Text name, Retreat step)
{
    uint32_t label = taxonomy ? taxonomy_find(taxonomy, name) : NONE;

    if (label == NONE)
        return;
    for (uint32_t i = 0; i < links_count(taxonomy->parents, label); i++) {
        step.label = &taxonomy->labels[taxonomy->parents.items[taxonomy->parents.start[label] + i]];
        drop_if_outdone(judge, step);
    }
}

static void drop_outdone_by(Judge *judge, const Tallied *row)
{
    const MineRequest *request = judge->request;
    const Graph *pattern = &judge->pattern;
    WorkMark mark = work_mark(judge->work);

    judge->pattern = graph_unpack(judge->work, row->pattern);
    judge->support = row->support;
    for (uint32_t v = 0; v < pattern->vertex_count; v++)
        try_parents(judge, request->taxonomy, graph_vertex_label(pattern, v),
                    (Retreat){v, NONE, NULL});
    for (uint32_t e = 0; e < pattern->edge_count; e++) {
        try_parents(judge, request->edge_taxonomy, pattern->labels[pattern->edges[e].label],
                    (Retreat){NONE, e, NULL});
        if (request->keep >= KEEP_CLOSED && pattern->edge_count > 1)
            drop_if_outdone(judge, (Retreat){NONE, e, NULL});
    }
    work_release(judge->work, mark);
}

void tally_judge(Work *outer, Tally *tally, const MineRequest *request, int64_t min_count)
{
    Work *work = work_begin_inner(outer);
    Judge judge = {.work = work, .tally = tally, .request = request, .builder.work = work};

    for (size_t i = 0; i < tally->rows.count; i++) {
        work_poll(work, 64);
        if (tally->rows.items[i].support < min_count)
            tally->rows.items[i].dropped = true;
        else if (request->keep != KEEP_EVERY)
            drop_outdone_by(&judge, &tally->rows.items[i]);
    }
    work_end(work);
}

bool tally_keep_top(Work *work, Tally *tally, uint32_t k)
{
    Words supports = {0};

    for (size_t i = 0; i < tally->rows.count; i++) {
        work_poll(work, 2);
        if (!tally->rows.items[i].dropped)
            VECTOR_PUSH(work, supports, tally->rows.items[i].support);
    }
    bool enough = supports.items && supports.count >= k;

    if (enough) {
        sort_words(work, supports.items, supports.count);
        for (Tallied *row = tally->rows.items; row < tally->rows.items + tally->rows.count; row++)
            row->dropped |= (uint64_t)row->support < supports.items[supports.count - k];
    }
    VECTOR_FREE(work, supports);
    return enough;
}

/* The ceiling of min_count * size / total. */
static int64_t share_of(int64_t min_count, int64_t size, int64_t total)
{
    return (int64_t)(((__int128)min_count * size + total - 1) / total);
}

/*
 * Each threshold is the same fraction of its shard, rounded up. One less than each is below that
 * fraction, so their sum is below min_count. The exception is shards too small to mine: they are
 * taken to hold every pattern, smallest first, as long as that leaves half of min_count.
 */
const int64_t *shard_thresholds(Work *work, const int64_t *sizes, uint32_t count, int64_t min_count)
{
    int64_t *thresholds = NEW(work, int64_t, count);
    uint64_t *order = NEW(work, uint64_t, count);
    int64_t total = 0;
    int64_t excused = 0;

    min_count -= min_count / MARGIN;
    for (uint32_t s = 0; s < count; s++) {
        order[s] = (uint64_t)sizes[s] << 32 | s;
        total += sizes[s];
    }
    sort_words(work, order, count);
    for (uint32_t i = 0; i < count; i++) {
        uint32_t s = (uint32_t)order[i];

        if (!sizes[s] || min_count > total ||
            (share_of(min_count, sizes[s], total) < LOWEST_USEFUL_THRESHOLD &&
             excused + sizes[s] <= min_count / 2)) {
            thresholds[s] = sizes[s] + 1;
            excused += sizes[s];
        } else {
            thresholds[s] = share_of(min_count - excused, sizes[s], total - excused);
        }
    }
    return thresholds;
}
