/* The text and stored forms keep a graph, and the copies keep what they promise. */
#include "base/hash.h"
#include "format/graph_text.h"
#include "graph/copies.h"
#include "graph/packed.h"
#include "graph/validate.h"
#include "support/check.h"
#include "support/sample_graphs.h"

#define MOST 12

static uint64_t hash_text(uint64_t hash, Text text)
{
    return hash_combine(hash, hash_bytes(text.bytes, text.length));
}

/* Stands for the keys, labels and edges, in whatever order the graph holds them. */
static uint64_t content_of(const Graph *graph)
{
    uint64_t vertices[MOST];
    uint64_t sum = graph->directed;
    char digits[KEY_DIGITS];

    for (uint32_t v = 0; v < graph->vertex_count; v++) {
        vertices[v] =
            hash_text(hash_text(0, graph_key(graph, v, digits)), graph_vertex_label(graph, v));
        sum += vertices[v];
    }
    for (const Edge *edge = graph->edges; edge < graph->edges + graph->edge_count; edge++)
        sum += hash_text(vertices[edge->source] + (1 + graph->directed) * vertices[edge->target],
                         graph->labels[edge->label]);
    return sum;
}

static Text printed(Work *work, const Graph *graph)
{
    TextBuffer out = {0};

    graph_print(work, graph, &out);
    return buffer_text(&out);
}

static void check_forms(Work *work, void *argument)
{
    const Graph *graph = argument;
    Text text = printed(work, graph);
    Graph parsed = graph_parse(work, text);
    TextBuffer packed = {0};

    CHECK(content_of(&parsed) == content_of(graph));
    CHECK(text_equal(printed(work, &parsed), text));
    CHECK(graph->keys || !parsed.keys);
    graph_pack(work, &parsed, &packed);
    parsed = graph_unpack(work, buffer_text(&packed));
    graph_validate(work, &parsed);
    CHECK(text_equal(printed(work, &parsed), text));
}

typedef struct Census {
    uint32_t between[MOST][MOST];
    uint32_t leaving[MOST];
    uint32_t arriving[MOST];
    uint64_t labels;
} Census;

static Census census_of(const Graph *graph)
{
    Census census = {0};

    for (const Edge *edge = graph->edges; edge < graph->edges + graph->edge_count; edge++) {
        census.between[edge->source][edge->target]++;
        census.between[edge->target][edge->source] += !graph->directed;
        census.leaving[edge->source]++;
        (graph->directed ? census.arriving : census.leaving)[edge->target]++;
        census.labels += hash_text(0, graph->labels[edge->label]);
    }
    return census;
}

static void check_rewiring(Work *work, void *argument)
{
    const Graph *graph = argument;
    uint64_t random = content_of(graph);
    Graph shuffled = sample_shuffled(work, &random, graph);
    Graph rewired = graph_rewire(work, graph, 7);
    Census before = census_of(graph);
    Census after = census_of(&rewired);

    graph_validate(work, &rewired);
    CHECK(before.labels == after.labels);
    for (uint32_t u = 0; u < graph->vertex_count; u++) {
        CHECK(text_equal(graph_vertex_label(graph, u), graph_vertex_label(&rewired, u)));
        CHECK(before.leaving[u] == after.leaving[u] && before.arriving[u] == after.arriving[u]);
        for (uint32_t v = 0; v < graph->vertex_count; v++)
            CHECK(after.between[u][v] <= GREATEST(before.between[u][v], (uint32_t)(u != v)));
    }
    shuffled = graph_rewire(work, &shuffled, 7);
    CHECK(content_of(&shuffled) == content_of(&rewired));
}

/* With one label for all edges, a simple copy has one edge wherever the graph has any. */
static void check_copies(Work *work, void *argument)
{
    const Graph *graph = argument;
    const Text blanks[] = {TEXT(""), TEXT(""), TEXT("")};
    Graph blank = graph_relabel(work, graph, graph->labels, blanks);
    Graph simple = graph_simple(work, &blank);
    Graph smaller = graph_without(work, graph, (bool[]){true, false, false});
    Census before = census_of(graph);
    Census after = census_of(&simple);
    uint32_t kept = 0;

    graph_validate(work, &blank);
    graph_validate(work, &simple);
    graph_validate(work, &smaller);
    for (uint32_t u = 0; u < graph->vertex_count; u++)
        for (uint32_t v = 0; v < graph->vertex_count; v++)
            CHECK(after.between[u][v] == (u != v && before.between[u][v]));
    for (const Edge *edge = graph->edges; edge < graph->edges + graph->edge_count; edge++)
        kept += graph->vertex_labels[edge->source] && graph->vertex_labels[edge->target];
    CHECK(smaller.edge_count == kept);
}

static void check_samples(Work *outer, void (*check)(Work *, void *))
{
    uint64_t random = 1;

    for (uint32_t round = 0; round < 2000; round++) {
        Work *work = work_begin_inner(outer);
        Graph graph = sample_graph(work, &random, round % (MOST + 1), round % 23);

        if (round % 2)
            graph = sample_shuffled(work, &random, &graph);
        check(work, &graph);
        if (round == 100)
            check_allocation_failures(check, &graph);
        work_end(work);
    }
}

static void forms_read_back(Work *work)
{
    check_samples(work, check_forms);
}

static void rewiring_keeps_degrees_and_labels(Work *work)
{
    check_samples(work, check_rewiring);
}

static void copies_are_valid(Work *work)
{
    check_samples(work, check_copies);
}

int main(void)
{
    RUN(forms_read_back);
    RUN(rewiring_keeps_degrees_and_labels);
    RUN(copies_are_valid);
    return 0;
}
