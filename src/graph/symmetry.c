/*
 * The only file that includes nauty, whose header defines names like `graph` and `set`.
 *
 * nauty has neither edge labels nor parallel edges, so each edge becomes a coloured node between
 * its ends, and a directed one gets a second node on its target's side.
 *
 * nauty's scratch memory is thread-local, a few hundred kilobytes at our limit on points, and
 * initialized by each call. It takes no locks. So a cancellation may unwind through it, which
 * spares us its kill flag that all threads share.
 */
#include "graph/symmetry.h"

#include <nausparse.h>

#include "base/bits.h"
#include "base/hash.h"
#include "base/sort.h"

#define NAUTY_BYTES_PER_NODE 512

/* nauty's callbacks take no argument of ours. */
static _Thread_local struct {
    Work *work;
    uint32_t points;
    VECTOR(uint16_t) images;
} run;

static pthread_once_t key_once = PTHREAD_ONCE_INIT;
static pthread_key_t thread_exit_key;

static void free_scratch(void *unused)
{
    (void)unused;
    nauty_freedyn();
    nautil_freedyn();
    nausparse_freedyn();
}

static void create_key(void)
{
    pthread_key_create(&thread_exit_key, free_scratch);
}

/* NOLINTNEXTLINE(readability-non-const-parameter): nauty dictates the type */
static void keep_generator(int count, int *images, int *orbits, int orbit_count, int fixed,
                           int nodes)
{
    (void)count, (void)orbits, (void)orbit_count, (void)fixed, (void)nodes;
    VECTOR_RESERVE(run.work, run.images, run.images.count + run.points);
    for (uint32_t p = 0; p < run.points; p++)
        run.images.items[run.images.count++] = (uint16_t)images[p];
}

static void poll_at_node(graph *g, int *lab, int *ptn, int level, int cells, int target, int code,
                         int m, int nodes)
{
    (void)g, (void)lab, (void)ptn, (void)level, (void)cells, (void)target, (void)code, (void)m;
    work_poll(run.work, 8 * (size_t)nodes);
}

/* The `direct` edges stay as they are. */
static sparsegraph subdivide(Work *work, const PointGraph *source, const Edge *direct,
                             uint32_t count)
{
    uint32_t points = source->vertex_count + source->edge_count;
    uint32_t nodes = points + (source->directed ? source->edge_count : 0);
    Edge *links = NEW(work, Edge, count + 3 * source->edge_count);

    for (uint32_t e = 0; e < count; e++)
        links[e] = direct[e];

    for (uint32_t e = 0; e < source->edge_count; e++) {
        Edge edge = source->edges[e];
        uint32_t node = source->vertex_count + e;

        links[count++] = (Edge){edge.source, node, 0};
        if (source->directed) {
            links[count++] = (Edge){node, points + e, 0};
            links[count++] = (Edge){points + e, edge.target, 0};
        } else if (edge.source != edge.target) {
            links[count++] = (Edge){node, edge.target, 0};
        }
    }
    Incidence at = incidence_of(work, nodes, links, count);
    sparsegraph result = {.nv = (int)nodes,
                          .nde = 2 * (size_t)count,
                          .v = NEW(work, size_t, nodes),
                          .d = NEW(work, int, nodes),
                          .e = NEW(work, int, 2 * count)};

    for (uint32_t node = 0; node < nodes; node++) {
        result.v[node] = at.start[node];
        result.d[node] = (int)(at.start[node + 1] - at.start[node]);
        for (uint32_t i = at.start[node]; i < at.start[node + 1]; i++)
            result.e[i] = (int)edge_other_end(links[at.edges[i]], node);
    }
    return result;
}

/* Each node under its colour, which takes the bits above the lowest 16, sorted. */
static uint64_t *coloured_nodes(Work *work, const PointGraph *source, uint32_t nodes,
                                const uint32_t *fixed, uint32_t fixed_count)
{
    enum { VERTEX, EDGE, ARROWHEAD, FIXED };
    uint64_t *colours = NEW(work, uint64_t, nodes);

    for (uint32_t node = 0; node < nodes; node++) {
        uint32_t e = node - source->vertex_count;

        if (node < source->vertex_count)
            colours[node] = (uint64_t)VERTEX << 32 | source->vertex_labels[node];
        else if (e < source->edge_count)
            colours[node] = (uint64_t)EDGE << 32 | source->edges[e].label;
        else
            colours[node] = (uint64_t)ARROWHEAD << 32;
    }
    for (uint32_t i = 0; i < fixed_count; i++)
        colours[fixed[i]] = (uint64_t)FIXED << 32 | i;
    for (uint32_t node = 0; node < nodes; node++)
        colours[node] = colours[node] << 16 | node;
    sort_words(work, colours, nodes);
    return colours;
}

static Permutations run_nauty(Work *work, const PointGraph *source, sparsegraph subdivided,
                              const uint32_t *fixed, uint32_t fixed_count)
{
    WorkMark mark = work_mark(work);
    uint32_t nodes = (uint32_t)subdivided.nv;
    const uint64_t *colours = coloured_nodes(work, source, nodes, fixed, fixed_count);
    int *order = NEW(work, int, nodes);
    int *cell_goes_on = NEW(work, int, nodes);
    int *orbits = NEW(work, int, nodes);
    DEFAULTOPTIONS_SPARSEGRAPH(options);
    statsblk statistics;

    for (uint32_t i = 0; i < nodes; i++) {
        order[i] = (uint16_t)colours[i];
        cell_goes_on[i] = i + 1 < nodes && colours[i + 1] >> 16 == colours[i] >> 16;
    }
    options.defaultptn = FALSE;
    options.userautomproc = keep_generator;
    options.usernodeproc = poll_at_node;
    pthread_once(&key_once, create_key);
    pthread_setspecific(thread_exit_key, &run);
    memset(&run, 0, sizeof run);
    run.work = work;
    run.points = source->vertex_count + source->edge_count;

    work_alloc(work, nodes, NAUTY_BYTES_PER_NODE); /* stands in for nauty's in the budget */
    sparsenauty(&subdivided, order, cell_goes_on, orbits, &options, &statistics, NULL);
    work_release(work, mark);

    Permutations generators = {
        run.points, (uint32_t)(run.images.count / run.points),
        work_copy(work, run.images.items, run.images.count, sizeof(uint16_t))};
    VECTOR_FREE(work, run.images);
    return generators;
}

Permutations symmetry_generators(Work *work, const PointGraph *source, const uint32_t *fixed,
                                 uint32_t fixed_count)
{
    return run_nauty(work, source, subdivide(work, source, NULL, 0), fixed, fixed_count);
}

/* Different colours are in different orbits, and vertices of one colour have one label. */
typedef struct Colouring {
    uint32_t *colours;
    bool *shared; /* whether another vertex has this one's colour */
    bool any_shared;
} Colouring;

/* A few rounds of colour refinement, by hashes. */
static const uint64_t *hash_surroundings(Work *work, const PointGraph *source)
{
    enum { ROUNDS = 4 };
    uint32_t count = source->vertex_count;
    uint64_t *hashes = NEW(work, uint64_t, count);
    uint64_t *around = NEW_ZERO(work, uint64_t, count);

    for (uint32_t v = 0; v < count; v++)
        hashes[v] = hash_mix(source->vertex_labels[v] + 1);
    for (int round = 0; round < ROUNDS; round++) {
        for (uint32_t e = 0; e < source->edge_count; e++) {
            Edge edge = source->edges[e];
            uint64_t factor = 4 * (uint64_t)edge.label + 3;

            around[edge.source] += hashes[edge.target] * factor;
            around[edge.target] += hashes[edge.source] * (factor + (source->directed ? 2 : 0));
        }
        for (uint32_t v = 0; v < count; v++)
            hashes[v] = hash_combine(hashes[v], around[v]);
    }
    return hashes;
}

/* A colour is the first vertex that has it. */
static Colouring colour_vertices(Work *work, const PointGraph *source)
{
    uint32_t count = source->vertex_count;
    const uint64_t *hashes = hash_surroundings(work, source);
    const uint32_t *labels = source->vertex_labels;
    uint32_t mask = UINT32_MAX >> __builtin_clz(4 * count + 1);
    uint32_t *slots = NEW_ZERO(work, uint32_t, mask + 1); /* a colour plus one */
    Colouring colouring = {NEW(work, uint32_t, count), NEW_ZERO(work, bool, count), false};

    for (uint32_t v = 0; v < count; v++) {
        uint32_t at = hashes[v] & mask;

        while (slots[at] &&
               (hashes[slots[at] - 1] != hashes[v] || labels[slots[at] - 1] != labels[v]))
            at = (at + 1) & mask;
        if (slots[at])
            colouring.any_shared = colouring.shared[v] = colouring.shared[slots[at] - 1] = true;
        else
            slots[at] = v + 1;
        colouring.colours[v] = slots[at] - 1;
    }
    return colouring;
}

bool symmetry_is_possible(Work *work, const PointGraph *source)
{
    WorkMark mark = work_mark(work);
    bool possible = colour_vertices(work, source).any_shared;

    work_release(work, mark);
    return possible;
}

/* A label that most edges have, if there is one (Boyer and Moore's vote). */
static uint32_t commonest_label(const PointGraph *source)
{
    uint32_t label = 0;
    uint32_t lead = 0;

    for (uint32_t e = 0; e < source->edge_count; e++) {
        label = lead ? label : source->edges[e].label;
        lead += source->edges[e].label == label ? 1 : -1;
    }
    return label;
}

/* One undirected edge with the commonest label between two vertices needs no node of its own. */
static Permutations run_on_vertices(Work *work, const PointGraph *source)
{
    uint32_t label = commonest_label(source);
    uint64_t *joined =
        NEW_ZERO(work, uint64_t, bits_words((size_t)source->vertex_count * source->vertex_count));
    Edge *direct = NEW(work, Edge, source->edge_count);
    Edge *others = NEW(work, Edge, source->edge_count);
    PointGraph rest = {source->directed, source->vertex_count, 0, source->vertex_labels, others};
    uint32_t direct_count = 0;

    for (uint32_t e = 0; e < source->edge_count; e++) {
        Edge edge = source->edges[e];
        size_t pair = LEAST(edge.source, edge.target) * source->vertex_count +
                      GREATEST(edge.source, edge.target);

        if (source->directed || edge.label != label || edge.source == edge.target ||
            bits_has(joined, pair)) {
            others[rest.edge_count++] = edge;
        } else {
            direct[direct_count++] = edge;
            bits_add(joined, pair);
        }
    }
    return run_nauty(work, &rest, subdivide(work, &rest, direct, direct_count), NULL, 0);
}

/*
 * The vertices that may move, their edges and their neighbours, labelled by colour. That is a small
 * part of most molecules, and it has the same automorphisms. Fills in what each vertex was before.
 */
static PointGraph movable_part(Work *work, const PointGraph *source, Colouring colouring,
                               uint32_t *originals)
{
    bool *kept = work_copy(work, colouring.shared, source->vertex_count, sizeof *kept);
    uint32_t *numbers = NEW(work, uint32_t, source->vertex_count);
    uint32_t *labels = NEW(work, uint32_t, source->vertex_count);
    Edge *edges = NEW(work, Edge, source->edge_count);
    PointGraph part = {source->directed, 0, 0, labels, edges};

    for (uint32_t e = 0; e < source->edge_count; e++) {
        Edge edge = source->edges[e];
        bool moves = colouring.shared[edge.source] | colouring.shared[edge.target];

        kept[edge.source] |= moves;
        kept[edge.target] |= moves;
        edges[part.edge_count] = edge;
        part.edge_count += moves;
    }
    for (uint32_t v = 0; v < source->vertex_count; v++) {
        numbers[v] = part.vertex_count;
        originals[part.vertex_count] = v;
        labels[part.vertex_count] = colouring.colours[v];
        part.vertex_count += kept[v];
    }
    for (Edge *edge = edges; edge < edges + part.edge_count; edge++)
        *edge = (Edge){numbers[edge->source], numbers[edge->target], edge->label};
    return part;
}

Permutations symmetry_of_vertices(Work *work, const PointGraph *source)
{
    uint32_t count = source->vertex_count;
    Colouring colouring = colour_vertices(work, source);

    if (!colouring.any_shared)
        return (Permutations){0};
    uint32_t *originals = NEW(work, uint32_t, count);
    PointGraph part = movable_part(work, source, colouring, originals);
    Permutations found = run_on_vertices(work, &part);
    uint16_t *images = NEW(work, uint16_t, (size_t)found.count * count);

    for (uint32_t i = 0; i < found.count; i++) {
        for (uint32_t v = 0; v < count; v++)
            images[i * count + v] = (uint16_t)v;
        for (uint32_t v = 0; v < part.vertex_count; v++)
            images[i * count + originals[v]] =
                (uint16_t)originals[found.images[i * found.points + v]];
    }
    return (Permutations){count, found.count, images};
}
