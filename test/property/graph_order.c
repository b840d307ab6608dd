/* Holds equality, order, hash and orbits against trying every permutation. */
#include "graph/order.h"

#include "base/hash.h"
#include "base/sort.h"
#include "graph/canonical.h"
#include "support/check.h"
#include "support/sample_graphs.h"

#define MOST 8

/* For each pair of vertices, the sum of the hashes of the edges from one to the other. */
typedef struct Matrix {
    uint32_t size;
    uint64_t cells[MOST][MOST];
} Matrix;

static uint64_t hash_of(Text text, uint64_t salt)
{
    return hash_combine(hash_bytes(text.bytes, text.length), salt);
}

static Matrix matrix_of(const Graph *graph)
{
    Matrix matrix = {.size = graph->vertex_count};

    for (uint32_t v = 0; v < graph->vertex_count; v++)
        matrix.cells[v][v] = hash_of(graph_vertex_label(graph, v), 2);
    for (uint32_t e = 0; e < graph->edge_count; e++) {
        Edge edge = graph->edges[e];
        uint64_t hash = hash_of(graph->labels[edge.label], graph->directed);

        matrix.cells[edge.source][edge.target] += hash;
        matrix.cells[edge.target][edge.source] += graph->directed ? 0 : hash;
    }
    return matrix;
}

/* Counts the isomorphisms that extend `map`, and lowers each vertex's `lowest` to its images. */
static uint32_t count_maps(const Matrix *a, const Matrix *b, uint32_t *map, uint32_t next,
                           uint32_t *lowest)
{
    uint32_t count = 0;

    if (next == a->size) {
        for (uint32_t v = 0; v < a->size; v++)
            lowest[v] = LEAST(lowest[v], map[v]);
        return 1;
    }
    for (map[next] = 0; map[next] < b->size; map[next]++) {
        bool fits = true;

        for (uint32_t v = 0; fits && v <= next; v++)
            fits = (v == next || map[v] != map[next]) &&
                   a->cells[v][next] == b->cells[map[v]][map[next]] &&
                   a->cells[next][v] == b->cells[map[next]][map[v]];
        count += fits ? count_maps(a, b, map, next + 1, lowest) : 0;
    }
    return count;
}

static bool isomorphic(const Graph *a, const Graph *b, uint32_t lowest[MOST])
{
    Matrix first = matrix_of(a);
    Matrix second = matrix_of(b);
    uint32_t map[MOST];

    memset(lowest, 0xff, MOST * sizeof *lowest);
    return first.size == second.size && count_maps(&first, &second, map, 0, lowest);
}

/* A union of permutations. All vertices look alike, so the hash tells nothing. */
static Graph regular_graph(Work *work, uint64_t *random, uint32_t count, uint32_t layers)
{
    GraphBuilder builder = {.work = work};
    bool labelled = random_below(random, 2);

    sample_add_vertices(&builder, count);
    for (uint32_t layer = 0; layer < layers; layer++) {
        uint32_t *targets = sample_permutation(work, random, count);

        for (uint32_t v = 0; v < count; v++)
            builder_add_edge(&builder, v, targets[v], labelled && layer ? TEXT("a") : TEXT(""));
    }
    return builder_graph(&builder, random_below(random, 2));
}

static Graph small_graph(Work *work, uint64_t *random, uint32_t round)
{
    uint32_t count = round / 2 % (MOST + 1);

    return round % 2 ? regular_graph(work, random, count, 1 + round / 18 % 3)
                     : sample_graph(work, random, LEAST(count, 6), round / 18 % 7);
}

static int compare_items(const void *a, const void *b, void *work)
{
    return graph_compare(work, a, b);
}

/* In a sorted list, each pair must compare as its positions do: then the order is total. */
static void check_sorted_pairs(Work *work, const Graph *graphs, uint32_t count)
{
    uint32_t lowest[MOST];

    for (uint32_t i = 0; i < count; i++) {
        bool apart = false;

        for (uint32_t j = i + 1; j < count; j++) {
            const Graph *a = &graphs[i];
            const Graph *b = &graphs[j];

            apart = apart || !isomorphic(&graphs[j - 1], b, lowest);
            CHECK(isomorphic(a, b, lowest) == !apart);
            CHECK(graph_compare(work, a, b) == -apart && graph_compare(work, b, a) == apart);
            CHECK(graph_sort_key(work, a) <= graph_sort_key(work, b));
            CHECK(apart || graph_hash(work, a) == graph_hash(work, b));
        }
    }
}

static void order_is_total_and_equality_is_isomorphism(Work *outer)
{
    uint64_t random = 1;
    Graph graphs[16];

    for (uint32_t round = 0; round < 126; round++) {
        Work *work = work_begin_inner(outer);

        for (uint32_t i = 0; i < 16; i++)
            graphs[i] = i < 12 ? small_graph(work, &random, round + 2 * (i == 0))
                               : sample_shuffled(work, &random, &graphs[i - 12]);
        sort_items(work, graphs, 16, sizeof *graphs, compare_items, work);
        check_sorted_pairs(work, graphs, 16);
        work_end(work);
    }
}

static void form_is_a_copy_and_orbits_are_exact(Work *outer)
{
    uint64_t random = 2;
    uint32_t lowest[MOST];

    for (uint32_t round = 0; round < 2000; round++) {
        Work *work = work_begin_inner(outer);
        Graph graph = small_graph(work, &random, round);
        CanonicalForm form = graph_canonical_form(work, &graph);

        CHECK(isomorphic(&graph, &form.graph, lowest));
        CHECK(isomorphic(&graph, &graph, lowest));
        CHECK(memcmp(lowest, form.orbits, graph.vertex_count * sizeof *lowest) == 0);
        work_end(work);
    }
}

/* Copies of a graph, with one of four kinds of edges between the copies. */
static Graph composed_graph(Work *work, uint64_t *random, const Graph *outer, const Graph *inner)
{
    GraphBuilder builder = {.work = work};
    uint32_t size = inner->vertex_count;
    uint32_t kind = random_below(random, 4);

    sample_add_vertices(&builder, outer->vertex_count * size);
    for (uint32_t first = 0; first < outer->vertex_count * size; first += size)
        for (const Edge *edge = inner->edges; edge < inner->edges + inner->edge_count; edge++)
            builder_add_edge(&builder, first + edge->source, first + edge->target,
                             inner->labels[edge->label]);
    for (uint32_t e = 0; e < outer->edge_count; e++) {
        for (uint32_t pair = 0; pair < size * size; pair++) {
            uint32_t u = pair / size;
            uint32_t v = pair % size;
            bool joined[] = {true, u == v, u != v, pair == 0};

            if (joined[kind])
                builder_add_edge(&builder, outer->edges[e].source * size + u,
                                 outer->edges[e].target * size + v, TEXT(""));
        }
    }
    return builder_graph(&builder, outer->directed);
}

static void larger_graphs_equal_their_shuffles(Work *outer)
{
    uint64_t random = 3;

    for (uint32_t round = 0; round < 300; round++) {
        Work *work = work_begin_inner(outer);
        Graph graph = regular_graph(work, &random, 2 + round % 11, 1 + round % 2);

        for (uint32_t level = 0; level < round % 3; level++) {
            Graph inner = regular_graph(work, &random, 2 + random_below(&random, 4), 1);

            graph = composed_graph(work, &random, &graph, &inner);
        }

        Graph copy = sample_shuffled(work, &random, &graph);

        CHECK_THAT(graph_compare(work, &graph, &copy) == 0, "round %u", round);
        work_end(work);
    }
}

static void sort_keys_follow_large_sizes(Work *work)
{
    uint64_t random = 4;
    uint64_t last = 0;

    for (uint32_t edges = 510; edges < 514; edges++) {
        for (uint32_t vertices = 510; vertices < 514; vertices++) {
            Graph graph = sample_graph(work, &random, vertices, edges);

            CHECK(graph_sort_key(work, &graph) > last);
            last = graph_sort_key(work, &graph);
        }
    }
}

static void compare_shuffles(Work *work, void *argument)
{
    CHECK(graph_compare(work, argument, (const Graph *)argument + 1) == 0);
}

static void survives_failed_allocations(Work *work)
{
    uint64_t random = 5;
    Graph inner = regular_graph(work, &random, 4, 2);
    Graph pair[2] = {composed_graph(work, &random, &inner, &inner)};

    pair[1] = sample_shuffled(work, &random, &pair[0]);
    check_allocation_failures(compare_shuffles, pair);
}

int main(void)
{
    RUN(order_is_total_and_equality_is_isomorphism);
    RUN(form_is_a_copy_and_orbits_are_exact);
    RUN(larger_graphs_equal_their_shuffles);
    RUN(sort_keys_follow_large_sizes);
    RUN(survives_failed_allocations);
    return 0;
}
