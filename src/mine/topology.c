/*
 * Orbits alone do not tell whether a vector is canonical once several positions have changed; that
 * takes the group. It is kept as a chain of stabilizers, so its size may be far beyond listing.
 */
#include "mine/topology.h"

typedef enum Verdict { NONE_GREATER, SOME_GREATER, SOME_EQUAL } Verdict;

static void add_position(Topology *topology, const Hierarchy *hierarchy, uint32_t point,
                         uint32_t *label)
{
    if (!has_children(hierarchy, *label))
        return;
    topology->vector[topology->position_count] = *label;
    topology->positions[topology->position_count++] =
        (Position){hierarchy, *label, point, label, false};
    topology->has_edge_positions |= point >= topology->pattern.vertex_count;
}

/* Generators of the automorphisms that fix the given points, as they act on positions. */
static Permutations position_generators(Topology *topology, const uint32_t *fixed,
                                        uint32_t fixed_count)
{
    Work *work = topology->searcher->work;
    const Labelled *pattern = &topology->pattern;
    PointGraph graph = {topology->searcher->search->collection->alphabet.directed,
                        pattern->vertex_count, pattern->edge_count, pattern->vertex_labels,
                        pattern->edges};
    Permutations of_points = symmetry_generators(work, &graph, fixed, fixed_count);
    uint32_t count = topology->position_count;
    uint16_t *images = NEW(work, uint16_t, of_points.count * count);
    uint16_t position_of[MAX_POSITIONS];

    for (uint32_t p = 0; p < count; p++)
        position_of[topology->positions[p].point] = (uint16_t)p;
    for (uint32_t g = 0; g < of_points.count; g++) {
        const uint16_t *points = of_points.images + g * of_points.points;

        topology->fixes_last_edge &= points[of_points.points - 1] == of_points.points - 1;
        for (uint32_t p = 0; p < count; p++) {
            images[g * count + p] = position_of[points[topology->positions[p].point]];
            topology->positions[p].moves |= images[g * count + p] != p;
        }
    }
    return (Permutations){count, of_points.count, images};
}

static uint32_t first_moved(Permutations generators)
{
    uint32_t first = generators.points;

    for (uint32_t g = 0; g < generators.count; g++)
        for (uint32_t p = 0; p < first; p++)
            if (generators.images[g * generators.points + p] != p)
                first = p;
    return first;
}

static Transversal find_transversal(Work *work, Permutations generators, uint32_t base)
{
    uint32_t size = generators.points;
    uint16_t *images = NEW(work, uint16_t, (size - base) * size);
    bool reached[MAX_POSITIONS] = {0};
    uint32_t count = 1;

    for (uint32_t p = 0; p < size; p++)
        images[p] = (uint16_t)p;
    reached[base] = true;
    for (uint32_t known = 0; known < count; known++) {
        for (uint32_t g = 0; g < generators.count; g++) {
            const uint16_t *generator = generators.images + g * size;

            if (reached[generator[images[known * size + base]]])
                continue;
            for (uint32_t p = 0; p < size; p++)
                images[count * size + p] = generator[images[known * size + p]];
            reached[images[count++ * size + base]] = true;
        }
        work_poll(work, generators.count + size);
    }
    return (Transversal){base, count, images};
}

static void find_chain(Topology *topology)
{
    Work *work = topology->searcher->work;
    uint32_t fixed[MAX_POSITIONS];
    Permutations generators = topology->generators = position_generators(topology, NULL, 0);

    for (uint32_t base = first_moved(generators); base < topology->position_count;
         base = first_moved(generators)) {
        fixed[topology->chain_length] = topology->positions[base].point;
        topology->chain[topology->chain_length++] = find_transversal(work, generators, base);
        generators = position_generators(topology, fixed, topology->chain_length);
    }
    topology->permuted = NEW(work, uint32_t, topology->chain_length * topology->position_count);
}

void topology_begin(Topology *topology, Searcher *searcher, const Level *level,
                    const Hierarchies *hierarchies)
{
    const Code *code = &searcher->code;
    Labelled *pattern = &topology->pattern;
    bool has_parallel_edges = false;

    topology->searcher = searcher;
    topology->position_count = topology->chain_length = topology->generators.count = 0;
    topology->has_edge_positions = false;
    topology->fixes_last_edge = true;
    label_code(pattern, code, &searcher->search->collection->alphabet);
    add_position(topology, &hierarchies->vertices, 0, &pattern->vertex_labels[0]);
    for (uint32_t e = 0; e < code->edge_count; e++) {
        CodeEdge edge = code->edges[e];

        add_position(topology, &hierarchies->edges, code->vertex_count + e,
                     &pattern->edges[e].label);
        if (is_forward(edge))
            add_position(topology, &hierarchies->vertices, edge.to,
                         &pattern->vertex_labels[edge.to]);
        has_parallel_edges |= edge.rank > 0;
    }
    if (topology->position_count > 1 &&
        (level->symmetric || (has_parallel_edges && topology->has_edge_positions)))
        find_chain(topology);
}

/*
 * Compares the vector with the images of `permuted` under the stabilizer at this link. As with
 * codes, a branch that leads to the vector itself repeats the identity's branch and is left.
 */
static Verdict compare_images(Topology *topology, uint32_t link, const uint32_t *permuted,
                              bool identity)
{
    if (link == topology->chain_length)
        return SOME_EQUAL;
    Transversal transversal = topology->chain[link];
    uint32_t size = topology->position_count;
    uint32_t end = link + 1 < topology->chain_length ? topology->chain[link + 1].base : size;
    uint32_t *next = topology->permuted + link * size;

    work_poll(topology->searcher->work, transversal.count + size);
    for (uint32_t t = 0; t < transversal.count; t++) {
        const uint16_t *images = transversal.images + t * size;
        uint32_t p = transversal.base;

        while (p < end && permuted[images[p]] == topology->vector[p])
            p++;
        if (p < end && permuted[images[p]] > topology->vector[p])
            return SOME_GREATER;
        if (p < end)
            continue;
        for (; p < size; p++)
            next[p] = permuted[images[p]];
        Verdict verdict = compare_images(topology, link + 1, next, identity && t == 0);
        if (verdict == SOME_GREATER || (verdict == SOME_EQUAL && !identity))
            return verdict;
    }
    return NONE_GREATER;
}

bool topology_is_canonical(Topology *topology, uint32_t changed)
{
    if (!topology->positions[changed].moves)
        return true;
    topology->searcher->counters.canonicity_tests++;
    return compare_images(topology, 0, topology->vector, true) != SOME_GREATER;
}
