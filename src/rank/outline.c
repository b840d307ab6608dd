/* Finds the bundles of a skeleton, an order for its points, and its automorphisms. */
#include "rank/outline.h"

#include <math.h>

#include "base/disjoint.h"

static void find_bundles(Outline *outline, const PointGraph *skeleton)
{
    for (uint32_t e = 0; e < skeleton->edge_count; e++) {
        Edge edge = skeleton->edges[e];

        if (e && edge.source == skeleton->edges[e - 1].source &&
            edge.target == skeleton->edges[e - 1].target) {
            outline->bundles[outline->bundle_count - 1].size++;
            continue;
        }
        outline->bundles[outline->bundle_count++] =
            (MotifBundle){edge.source, edge.target, skeleton->vertex_count + e, 1};
        outline->bundle_start[GREATEST(edge.source, edge.target) + 1]++;
        if (edge.source != edge.target) {
            outline->out[edge.source]++;
            (skeleton->directed ? outline->in : outline->out)[edge.target]++;
        }
    }
    for (uint32_t v = 0; v < skeleton->vertex_count; v++)
        outline->bundle_start[v + 1] += outline->bundle_start[v];
}

typedef struct SweptVertex {
    bool placed;
    uint32_t open;    /* its bundles to vertices that are not placed */
    uint32_t touched; /* when a neighbour was last placed, or 0 */
} SweptVertex;

/* Of those next to the placed ones, that which opens the fewest bundles, and then the newest. */
static uint32_t next_vertex(const SweptVertex *vertices, uint32_t count)
{
    uint32_t best = 0;
    uint64_t least = UINT64_MAX;

    for (uint32_t v = 0; v < count; v++) {
        uint64_t cost = (uint64_t)!vertices[v].touched << 63 | (uint64_t)vertices[v].open << 32 |
                        ~vertices[v].touched;

        if (!vertices[v].placed && cost < least) {
            best = v;
            least = cost;
        }
    }
    return best;
}

static void order_points(Work *work, Outline *outline)
{
    SweptVertex *vertices = NEW(work, SweptVertex, outline->vertex_count);

    for (uint32_t v = 0; v < outline->vertex_count; v++)
        vertices[v] = (SweptVertex){.open = outline->out[v] + outline->in[v]};
    for (uint32_t step = 0; step < outline->point_count; work_poll(work, outline->point_count)) {
        uint32_t vertex = next_vertex(vertices, outline->vertex_count);

        vertices[vertex].placed = true;
        outline->last_steps[vertex] = step;
        outline->steps[step++] = (SweepStep){vertex, NONE};
        for (uint32_t b = 0; b < outline->bundle_count; b++) {
            MotifBundle bundle = outline->bundles[b];
            uint32_t other = bundle.source ^ bundle.target ^ vertex;

            if (bundle.source != vertex && bundle.target != vertex)
                continue;
            if (!vertices[other].placed) {
                vertices[other].open--;
                vertices[other].touched = step;
                continue;
            }
            for (uint32_t i = 0; i < bundle.size; i++)
                outline->steps[step++] =
                    (SweepStep){bundle.first_point + i, i + 1 == bundle.size ? b : NONE};
            outline->last_steps[vertex] = outline->last_steps[other] = step - 1;
        }
    }
}

/* Sets `point` to one that the first generator moves, and returns the size of its orbit. */
static uint32_t first_orbit(Work *work, Permutations generators, uint32_t *point)
{
    uint32_t *orbits = identity_array(work, generators.points);
    uint32_t size = 0;

    for (*point = 0; generators.images[*point] == *point;)
        ++*point;
    for (uint32_t i = 0; i < generators.count * generators.points; i++, work_poll(work, 2))
        disjoint_join(orbits, i % generators.points, generators.images[i]);
    for (uint32_t other = 0; other < generators.points; other++)
        size += disjoint_root(orbits, other) == disjoint_root(orbits, *point);
    return size;
}

/* A group is as large as a point's orbit times the subgroup that fixes the point. */
static double log_group_order(Work *work, const PointGraph *skeleton, Permutations generators)
{
    WorkMark start = work_mark(work);
    uint32_t *fixed = NEW(work, uint32_t, generators.points);
    WorkMark mark = work_mark(work);
    double log_order = 0;

    for (uint32_t count = 0; generators.count; count++) {
        log_order += log(first_orbit(work, generators, &fixed[count]));
        work_release(work, mark);
        generators = symmetry_generators(work, skeleton, fixed, count + 1);
    }
    work_release(work, start);
    return log_order;
}

const Outline *outline_of(Work *work, const PointGraph *skeleton)
{
    uint32_t vertex_count = skeleton->vertex_count;
    Outline *outline = NEW(work, Outline, 1);

    *outline = (Outline){
        .vertex_count = vertex_count,
        .point_count = motif_points(skeleton),
        .bundles = NEW(work, MotifBundle, skeleton->edge_count),
        .bundle_start = NEW_ZERO(work, uint32_t, vertex_count + 1),
        .out = NEW_ZERO(work, uint32_t, vertex_count),
        .in = NEW_ZERO(work, uint32_t, vertex_count),
        .steps = NEW(work, SweepStep, motif_points(skeleton)),
        .last_steps = NEW(work, uint32_t, vertex_count),
    };
    find_bundles(outline, skeleton);
    order_points(work, outline);
    if (outline->bundle_count < skeleton->edge_count || symmetry_is_possible(work, skeleton)) {
        outline->generators = symmetry_generators(work, skeleton, NULL, 0);
        outline->log_automorphisms = log_group_order(work, skeleton, outline->generators);
    }
    return outline;
}
