/* Layouts have the shapes that they promise, and any graph gets a sound picture. */
#include "base/hash.h"
#include "format/graph_text.h"
#include "format/layout.h"
#include "format/svg.h"
#include "graph/builder.h"
#include "support/check.h"

#define NEARLY(a, b) (fabs((a) - (b)) < 1e-4)

static double nearest_vertices(const Graph *graph, const Point *at)
{
    double nearest = INFINITY;

    for (uint32_t a = 0; a < graph->vertex_count; a++)
        for (uint32_t b = 0; b < a; b++)
            nearest = fmin(nearest, length_of(at[a] - at[b]));
    return nearest;
}

static void check_unit_edges(const Graph *graph, const Point *at)
{
    for (uint32_t e = 0; e < graph->edge_count; e++)
        CHECK(NEARLY(length_of(at[graph->edges[e].source] - at[graph->edges[e].target]), 1));
    CHECK(NEARLY(nearest_vertices(graph, at), 1));
}

static void check_regular(const Point *at, const uint32_t *ring, uint32_t size)
{
    Point center = 0;

    for (uint32_t i = 0; i < size; i++)
        center += at[ring[i]] / size;
    for (uint32_t i = 0; i < size; i++)
        CHECK(NEARLY(length_of(at[ring[i]] - center), 0.5 / sin(M_PI / size)));
}

/* Three rings in a row, each on the far side of the one before. */
static void fused_rings_are_regular(Work *work)
{
    for (uint32_t sizes = 0; sizes < 6 * 6 * 6; sizes++) {
        uint32_t size[] = {3 + sizes % 6, 4 + sizes / 6 % 6, 3 + sizes / 36};
        uint32_t rings[3][9] = {{0, 1}};
        GraphBuilder builder = {.work = work};

        builder_add_counted_vertex(&builder, TEXT("C"));
        builder_add_counted_vertex(&builder, TEXT("C"));
        builder_add_edge(&builder, 0, 1, TEXT(""));
        for (int r = 0; r < 3; r++) {
            if (r > 0)
                memcpy(rings[r], &rings[r - 1][size[r - 1] / 2], 2 * sizeof(uint32_t));
            for (uint32_t i = 2; i < size[r]; i++)
                rings[r][i] = builder_add_counted_vertex(&builder, TEXT("C"));
            for (uint32_t i = 1; i < size[r]; i++)
                builder_add_edge(&builder, rings[r][i], rings[r][(i + 1) % size[r]], TEXT(""));
        }
        Graph graph = builder_graph(&builder, false);
        const Point *at = layout_graph(work, &graph, NONE);

        for (int r = 0; r < 3; r++)
            check_regular(at, rings[r], size[r]);
        CHECK(nearest_vertices(&graph, at) > 0.5);
    }
}

static void molecules_have_even_bonds(Work *work)
{
    static const char *const molecules[] = {
        /* pyrene, a spiro compound, biphenyl with a side chain, and a grid */
        "(1)--(2)--(3)--(4)--(5)--(6)--(7)--(8)--(9)--(10)--(11)--(12)--(13)--(14)--(1)--(15)--"
        "(16)--(8), (5)--(15), (12)--(16)",
        "(a)--()--()--()--()--(a)--()--()--()--()--()--(a)",
        "(a)--()--()--()--()--()--(a)--(b)--()--()--(c)--()--()--(b), (c)--()--()--()",
        "(1)--(2)--(3)--(6)--(9)--(8)--(7)--(4)--(1), (2)--(5)--(8), (4)--(5)--(6)",
    };

    for (size_t i = 0; i < sizeof molecules / sizeof *molecules; i++) {
        Graph graph = graph_parse(work, text_of(molecules[i]));

        check_unit_edges(&graph, layout_graph(work, &graph, NONE));
    }
}

static void chains_zigzag_to_the_right(Work *work)
{
    Graph graph = graph_parse(work, TEXT("()-->()-->()-->()-->()-->()-->()-->()"));
    const Point *at = layout_graph(work, &graph, NONE);

    check_unit_edges(&graph, at);
    for (uint32_t v = 2; v < graph.vertex_count; v++)
        CHECK(NEARLY(length_of(at[v] - at[v - 2] - sqrt(3)), 0));

    at = layout_graph(work, &graph, graph.edges[0].label);
    CHECK(NEARLY(length_of(at[7] - at[0] - 7), 0));

    graph = graph_parse(work, TEXT("(middle)--()--(), (middle)--()--()"));
    at = layout_graph(work, &graph, NONE);
    CHECK(NEARLY(length_of(at[4] - at[2]), 2 * sqrt(3)));
}

static void components_stand_side_by_side(Work *work)
{
    Graph graph = graph_parse(work, TEXT("(a)--(b)--(c)--(a), (d)--(e), (f)"));
    const Point *at = layout_graph(work, &graph, NONE);

    for (uint32_t v = 0; v < 3; v++)
        CHECK(creal(at[v]) + 1 < creal(at[3]));
    CHECK(creal(at[4]) + 1 < creal(at[5]));
    CHECK(NEARLY(cimag(at[4]), cimag(at[5])));
}

static Graph random_graph(Work *work, uint64_t *random, uint32_t vertex_count, uint32_t edge_count)
{
    static const char *const labels[] = {"", "single", "triple", "aromatic", "<&>", "\xf0\x9f"};
    GraphBuilder builder = {.work = work};
    uint32_t first_label = random_below(random, 2);

    for (uint32_t v = 0; v < vertex_count; v++)
        builder_add_counted_vertex(&builder, text_of(labels[random_below(random, 6)]));
    for (uint32_t e = 0; e < edge_count; e++) {
        uint32_t source = random_below(random, vertex_count);
        uint32_t target = random_below(random, vertex_count);

        builder_add_edge(&builder, source, target,
                         text_of(labels[first_label + random_below(random, 5)]));
    }
    return builder_graph(&builder, random_below(random, 2));
}

static void any_graph_is_drawn(Work *outer)
{
    uint64_t random = 1;

    for (int round = 0; round < 300; round++) {
        Work *work = work_begin_inner(outer);
        uint32_t size = round == 0 ? 400 : 1 + random_below(&random, 24);
        Graph graph =
            random_graph(work, &random, size, round ? random_below(&random, 3 * size) : 700);
        TextBuffer one = {0};
        TextBuffer again = {0};

        CHECK_THAT(nearest_vertices(&graph, layout_graph(work, &graph, NONE)) > (round ? 0.2 : 0),
                   "round %d", round);
        svg_write(work, &graph, &one);
        svg_write(work, &graph, &again);
        CHECK(text_equal(buffer_text(&one), buffer_text(&again)));
        buffer_add_char(work, &one, 0);
        CHECK(!strstr(one.items, "nan") && !strstr(one.items, "inf") && !strstr(one.items, "<&"));
        work_end(work);
    }
}

static void draw(Work *work, void *seed)
{
    uint64_t random = *(const uint64_t *)seed;
    Graph graph = random_graph(work, &random, 12, 24);
    TextBuffer out = {0};

    svg_write(work, &graph, &out);
}

int main(void)
{
    RUN(fused_rings_are_regular);
    RUN(molecules_have_even_bonds);
    RUN(chains_zigzag_to_the_right);
    RUN(components_stand_side_by_side);
    RUN(any_graph_is_drawn);
    check_allocation_failures(draw, &(uint64_t){2});
    return 0;
}
