/*
 * Large symmetric graphs equal their shuffled copies within a bound on polled steps, which stands
 * in for time. With an argument, the graphs have full size and the times are printed.
 */
#include <stdio.h>

#include "base/hash.h"
#include "graph/order.h"
#include "support/check.h"
#include "support/sample_graphs.h"

typedef struct Family {
    const char *name;
    void (*build)(GraphBuilder *builder, uint32_t size);
    uint32_t size;
    uint32_t full_size;
} Family;

static void join(GraphBuilder *builder, uint32_t a, uint32_t b)
{
    builder_add_edge(builder, a, b, TEXT(""));
}

/* Vertex v hangs from (v - 1) / arity, or from a random earlier one if that is 0. */
static void add_tree(GraphBuilder *builder, uint32_t size, uint32_t arity)
{
    uint64_t random = 1;

    sample_add_vertices(builder, size);
    for (uint32_t v = 1; v < size; v++)
        join(builder, arity ? (v - 1) / arity : random_below(&random, v), v);
}

static uint32_t add_ring(GraphBuilder *builder, uint32_t size)
{
    uint32_t first = sample_add_vertices(builder, size);

    for (uint32_t v = 0; v < size; v++)
        join(builder, first + v, first + (v + 1) % size);
    return first;
}

static void path(GraphBuilder *builder, uint32_t size)
{
    add_tree(builder, size, 1);
}

static void binary_tree(GraphBuilder *builder, uint32_t size)
{
    add_tree(builder, size, 2);
}

static void random_tree(GraphBuilder *builder, uint32_t size)
{
    add_tree(builder, size, 0);
}

static void star(GraphBuilder *builder, uint32_t size)
{
    add_tree(builder, size + 1, size);
}

static void cycle(GraphBuilder *builder, uint32_t size)
{
    add_ring(builder, size);
}

static void hexagons(GraphBuilder *builder, uint32_t count)
{
    for (uint32_t i = 0; i < count; i++)
        add_ring(builder, 6);
}

static void ring_of_rings(GraphBuilder *builder, uint32_t count)
{
    add_ring(builder, count);
    for (uint32_t i = 0; i < count; i++)
        join(builder, i, add_ring(builder, 6));
}

static void add_grid(GraphBuilder *builder, uint32_t side, bool wraps)
{
    sample_add_vertices(builder, side * side);
    for (uint32_t row = 0; row < side; row++) {
        for (uint32_t at = 0; at < side - !wraps; at++) {
            join(builder, row * side + at, row * side + (at + 1) % side);
            join(builder, at * side + row, (at + 1) % side * side + row);
        }
    }
}

static void grid(GraphBuilder *builder, uint32_t side)
{
    add_grid(builder, side, false);
}

static void torus(GraphBuilder *builder, uint32_t side)
{
    add_grid(builder, side, true);
}

static void add_multipartite(GraphBuilder *builder, uint32_t size, uint32_t part)
{
    sample_add_vertices(builder, size);
    for (uint32_t a = 0; a < size; a++)
        for (uint32_t b = 0; b < a / part * part; b++)
            join(builder, a, b);
}

static void clique(GraphBuilder *builder, uint32_t size)
{
    add_multipartite(builder, size, 1);
}

static void cocktail_party(GraphBuilder *builder, uint32_t size)
{
    add_multipartite(builder, size, 2);
}

static void hypercube(GraphBuilder *builder, uint32_t dimension)
{
    sample_add_vertices(builder, 1U << dimension);
    for (uint32_t v = 0; v < 1U << dimension; v++)
        for (uint32_t bit = 1; bit <= v; bit *= 2)
            if (v & bit)
                join(builder, v ^ bit, v);
}

static void rook(GraphBuilder *builder, uint32_t side)
{
    sample_add_vertices(builder, side * side);
    for (uint32_t a = 0; a < side * side; a++)
        for (uint32_t b = 0; b < a; b++)
            if (a / side == b / side || a % side == b % side)
                join(builder, a, b);
}

/* Two rings, and a random matching between them. */
static void random_cubic(GraphBuilder *builder, uint32_t size)
{
    uint64_t random = 2;
    uint32_t *order = sample_permutation(builder->work, &random, size / 2);

    add_ring(builder, size / 2);
    add_ring(builder, size / 2);
    for (uint32_t v = 0; v < size / 2; v++)
        join(builder, v, size / 2 + order[v]);
}

/* The points and the slanted lines of the plane over a prime field. */
static void affine_plane(GraphBuilder *builder, uint32_t prime)
{
    sample_add_vertices(builder, 2 * prime * prime);
    for (uint32_t line = 0; line < prime * prime; line++)
        for (uint32_t x = 0; x < prime; x++)
            join(builder, prime * prime + line, x * prime + (line / prime * x + line) % prime);
}

/* Cai, Fuerer and Immerman's construction, on a Moebius ladder. */
static void twisted_ladder(GraphBuilder *builder, uint32_t size)
{
    sample_add_vertices(builder, 10 * size);
    for (uint32_t v = 0; v < size; v++) {
        uint32_t ends = 10 * v + 4; /* three pairs: onward, back and across */

        for (uint32_t middle = 0; middle < 4; middle++) {
            join(builder, 10 * v + middle, ends + middle % 2);
            join(builder, 10 * v + middle, ends + 2 + middle / 2);
            join(builder, 10 * v + middle, ends + 4 + (middle % 2 ^ middle / 2));
        }
        for (uint32_t bit = 0; bit < 2; bit++) {
            join(builder, ends + bit, (v + 1) % size * 10 + 6 + bit);
            if (v < size / 2)
                join(builder, ends + 4 + bit, ends + 5 * size + 4 + bit);
        }
    }
}

static const Family families[] = {
    {"path", path, 5000, 100000},
    {"cycle", cycle, 5000, 100000},
    {"binary tree", binary_tree, 4095, 131071},
    {"random tree", random_tree, 5000, 100000},
    {"star", star, 10000, 10000},
    {"hexagons", hexagons, 500, 20000},
    {"ring of rings", ring_of_rings, 500, 15000},
    {"grid", grid, 60, 317},
    {"torus", torus, 40, 317},
    {"clique", clique, 150, 1000},
    {"cocktail party", cocktail_party, 150, 1000},
    {"hypercube", hypercube, 9, 14},
    {"rook", rook, 10, 30},
    {"random cubic", random_cubic, 1000, 100000},
    {"affine plane", affine_plane, 7, 23},
    {"twisted ladder", twisted_ladder, 20, 100},
};

static void count_attention(void *count)
{
    ++*(uint64_t *)count;
}

static void check_family(const Family *family, bool full)
{
    Work *work = check_work();
    GraphBuilder builder = {.work = work};
    uint64_t random = 3;
    uint64_t attentions = 0;

    family->build(&builder, full ? family->full_size : family->size);

    Graph graph = builder_graph(&builder, false);
    Graph a = sample_shuffled(work, &random, &graph);
    Graph b = sample_shuffled(work, &random, &graph);
    double start = clock_seconds();

    work->lane->host.attend = count_attention;
    work->lane->host.context = &attentions;
    CHECK_THAT(graph_compare(work, &a, &b) == 0, "%s", family->name);
    if (full)
        printf("%-15s %7u vertices %7u edges %7.0f ms\n", family->name, graph.vertex_count,
               graph.edge_count, 1e3 * (clock_seconds() - start));
    else
        CHECK_THAT(attentions > 0 && attentions < graph.edge_count / 3, "%s: %llu attentions",
                   family->name, (unsigned long long)attentions);
    work_end(work);
}

int main(int argument_count, char **arguments)
{
    (void)arguments;
    for (size_t i = 0; i < sizeof families / sizeof *families; i++)
        check_family(&families[i], argument_count > 1);
    printf("ok - symmetric graphs equal their shuffles in few steps\n");
    return 0;
}
