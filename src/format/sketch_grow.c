/*
 * Placement the way a chemist draws: blocks are rigid shapes, and hang together like a tree.
 *
 * The drawing grows from vertex 0. At each vertex the blocks that begin there, bridges included,
 * share the emptiest gap between the edges already drawn. A chain turns by 60 degrees, left and
 * right in turn. Afterwards, branches that collide are mirrored, swung or pulled out at a bridge.
 */
#include "base/sort.h"
#include "format/sketch.h"

#define UNTANGLE_ROUNDS 4
#define UNTANGLE_EFFORT 3e7 /* pairs of things compared */

typedef struct Growth {
    Sketch *sketch;
    uint32_t *via;     /* a breadth-first tree */
    uint32_t *order;   /* of the vertices in it */
    uint32_t *weights; /* the vertices in each subtree */
    uint32_t *blocks;  /* of each edge, named by one of their edges */
    bool *placed;
    bool *block_placed;
} Growth;

/* Angles from `start` to `start + size`. */
typedef struct Gap {
    double start;
    double size;
} Gap;

typedef struct Branch {
    Sketch shape; /* its vertex 0 is where it hangs */
    Gap taken;    /* by its edges there */
    uint32_t weight;
} Branch;

static uint32_t edge_to_parent(const Growth *growth, uint32_t vertex)
{
    uint32_t i = growth->sketch->incidence.start[vertex];

    while (sketch_neighbor(growth->sketch, vertex, i) != growth->via[vertex])
        i++;
    return growth->sketch->incidence.edges[i];
}

static uint32_t block_of(uint32_t *blocks, uint32_t edge)
{
    while (blocks[edge] != edge)
        edge = blocks[edge] = blocks[blocks[edge]];
    return edge;
}

/* Joins each edge with the tree's path between its ends. An ancestor is the heavier of two. */
static void find_blocks(Growth *growth)
{
    const Sketch *sketch = growth->sketch;
    uint32_t *blocks = growth->blocks;

    for (uint32_t e = 0; e < sketch->edge_count; e++)
        blocks[e] = e;
    for (uint32_t e = 0; e < sketch->edge_count; e++) {
        uint32_t a = sketch->edges[e].source;
        uint32_t b = sketch->edges[e].target;

        while (a != b) {
            uint32_t *lower = growth->weights[a] < growth->weights[b] ? &a : &b;
            uint32_t joined = block_of(blocks, edge_to_parent(growth, *lower));

            blocks[joined] = block_of(blocks, e);
            *lower = growth->via[*lower];
            work_poll(sketch->work, 8);
        }
    }
    for (uint32_t e = 0; e < sketch->edge_count; e++)
        blocks[e] = block_of(blocks, e);
}

static int compare_angles(const void *a, const void *b, void *context)
{
    (void)context;
    return COMPARE(*(const double *)a, *(const double *)b);
}

/* Between the edges from a vertex to those that are `placed`, or to all. */
static Gap emptiest_gap(const Sketch *sketch, const bool *placed, uint32_t vertex)
{
    double *angles = NEW(sketch->work, double, sketch->vertex_count);
    uint32_t count = 0;
    Gap best = {0, FULL_TURN};
    double least = INFINITY;

    EACH_INCIDENT (i, sketch, vertex) {
        uint32_t neighbor = sketch_neighbor(sketch, vertex, i);

        if (!placed || placed[neighbor])
            angles[count++] = carg(sketch->at[neighbor] - sketch->at[vertex]);
    }
    sort_items(sketch->work, angles, count, sizeof *angles, compare_angles, NULL);
    for (uint32_t i = 0; i < count; i++) {
        Gap gap = {angles[i], (i + 1 < count ? angles[i + 1] : angles[0] + FULL_TURN) - angles[i]};
        Point probe = sketch->at[vertex] + heading(gap.start + gap.size / 2);
        double crowding = sketch_crowding(sketch, placed, probe) / (gap.size + TINY);

        if (crowding < least - TINY) {
            least = crowding;
            best = gap;
        }
    }
    return best;
}

static Branch shape_branch(const Growth *growth, uint32_t vertex, uint32_t block)
{
    Branch branch = {.shape = sketch_cut(growth->sketch, vertex, growth->blocks, block)};

    place_block(&branch.shape);
    Gap outside = emptiest_gap(&branch.shape, NULL, 0);

    branch.taken = (Gap){outside.start + outside.size, FULL_TURN - outside.size};
    for (uint32_t v = 1; v < branch.shape.vertex_count; v++)
        if (growth->via[branch.shape.origin[v]] == vertex)
            branch.weight += growth->weights[branch.shape.origin[v]];
    return branch;
}

/* Puts a branch's first edge at an angle. A bridge gets the length `stretch`. */
static void hang_branch(Growth *growth, const Branch *branch, double angle, double stretch)
{
    const Sketch *shape = &branch->shape;
    Point *at = growth->sketch->at;
    Point turn = heading(angle - branch->taken.start) * (shape->edge_count == 1 ? stretch : 1);

    for (uint32_t v = 1; v < shape->vertex_count; v++) {
        at[shape->origin[v]] = at[shape->origin[0]] + (shape->at[v] - shape->at[0]) * turn;
        growth->placed[shape->origin[v]] = true;
    }
}

static int heavier_first(const void *a, const void *b, void *context)
{
    (void)context;
    return COMPARE(((const Branch *)b)->weight, ((const Branch *)a)->weight);
}

/* Whether a zigzag that has reached the vertex goes on at the start of its gap, or at the end. */
static bool zigzags_early(const Growth *growth, uint32_t vertex)
{
    const Point *at = growth->sketch->at;
    uint32_t parent = growth->via[vertex];
    uint32_t before = growth->via[parent];

    /* A chain that runs through the root comes from another of its branches. */
    if (parent == 0)
        EACH_INCIDENT (i, growth->sketch, parent)
            if (sketch_neighbor(growth->sketch, parent, i) != vertex)
                before = sketch_neighbor(growth->sketch, parent, i);
    return cross(at[parent] - at[before], at[vertex] - at[parent]) > TINY;
}

static bool runs_straight(const Sketch *sketch, uint32_t vertex)
{
    EACH_INCIDENT (i, sketch, vertex)
        if (sketch->edges[sketch->incidence.edges[i]].label)
            return true;
    return false;
}

static void spread_branches(Growth *growth, uint32_t vertex, Branch *branches, uint32_t count)
{
    Gap gap = emptiest_gap(growth->sketch, growth->placed, vertex);
    bool early = zigzags_early(growth, vertex);
    double room = gap.size;

    for (uint32_t i = 0; i < count; i++)
        room -= branches[i].taken.size;
    double spacing = room / (vertex == 0 ? count : count + 1);
    bool in_chain = fabs(spacing - M_PI) < TINY && room > FULL_TURN - TINY;

    if (in_chain && !runs_straight(growth->sketch, vertex))
        spacing = early ? FULL_TURN / 3 : 2 * FULL_TURN / 3;

    /* The heaviest goes on with the zigzag, or in the middle of three and more. */
    sort_items(growth->sketch->work, branches, count, sizeof *branches, heavier_first, NULL);
    uint32_t heaviest = count == 2 ? !early : count / 2;
    double stretch = 0.5 / sin(fmin(fmax(spacing, 0.02), M_PI / 3) / 2);
    double angle = gap.start;

    for (uint32_t i = 0; i < count; i++) {
        const Branch *branch = &branches[(i + count - heaviest) % count];

        hang_branch(growth, branch, angle + spacing, stretch);
        angle += spacing + branch->taken.size;
    }
}

static void grow_at(Growth *growth, uint32_t vertex)
{
    const Sketch *sketch = growth->sketch;
    WorkMark mark = work_mark(sketch->work);
    Branch *branches = NEW(sketch->work, Branch, sketch->vertex_count);
    uint32_t count = 0;

    EACH_INCIDENT (i, sketch, vertex) {
        uint32_t block = growth->blocks[sketch->incidence.edges[i]];

        if (!growth->block_placed[block])
            branches[count++] = shape_branch(growth, vertex, block);
        growth->block_placed[block] = true;
    }
    if (count > 0)
        spread_branches(growth, vertex, branches, count);
    work_release(sketch->work, mark);
}

/* A change to all that lies beyond a bridge. Its price is in flaws. */
typedef struct Move {
    bool mirror;
    double swing; /* in degrees */
    double pull;
    double price;
} Move;

static const Move moves[] = {
    {true, 0, 0, 0.01},   {false, 15, 0, 0.1},  {false, -15, 0, 0.1}, {false, 30, 0, 0.2},
    {false, -30, 0, 0.2}, {true, 30, 0, 0.2},   {true, -30, 0, 0.2},  {false, 60, 0, 0.4},
    {false, -60, 0, 0.4}, {false, 0, 0.6, 0.6}, {false, 120, 0, 0.8}, {false, -120, 0, 0.8},
};

static void make_move(Point *to, const Point *from, const Piece *moved, Edge bridge, Move move)
{
    Point pivot = from[bridge.source];
    Point axis = direction_of(from[bridge.target] - pivot);
    Point new_axis = axis * heading(move.swing * M_PI / 180);

    for (uint32_t i = 0; i < moved->vertex_count; i++) {
        Point local = (from[moved->vertices[i]] - pivot) * conj(axis) + move.pull;

        to[moved->vertices[i]] = pivot + (move.mirror ? conj(local) : local) * new_axis;
    }
}

/* sides[1] gets a vertex's subtree and all edges that touch it, and sides[0] the rest. */
static void split_above(const Growth *growth, uint32_t top, Piece sides[2])
{
    const Sketch *sketch = growth->sketch;
    bool *below = NEW_ZERO(sketch->work, bool, sketch->vertex_count);

    for (int side = 0; side < 2; side++)
        sides[side] = (Piece){.vertices = NEW(sketch->work, uint32_t, sketch->vertex_count),
                              .edges = NEW(sketch->work, uint32_t, sketch->edge_count)};
    for (uint32_t i = 0; i < sketch->vertex_count; i++) {
        uint32_t v = growth->order[i];

        below[v] = v == top || below[growth->via[v]];
        sides[below[v]].vertices[sides[below[v]].vertex_count++] = v;
    }
    for (uint32_t e = 0; e < sketch->edge_count; e++) {
        Piece *side = &sides[below[sketch->edges[e].source] || below[sketch->edges[e].target]];

        side->edges[side->edge_count++] = e;
    }
}

/* Makes the best move at the bridge above a vertex. Returns false if none pays. */
static bool untangle_above(const Growth *growth, uint32_t vertex, double *effort)
{
    Sketch *sketch = growth->sketch;
    const Point *before = work_copy(sketch->work, sketch->at, sketch->vertex_count, sizeof(Point));
    Edge bridge = {growth->via[vertex], vertex, 0};
    Piece sides[2];
    Move best = {0};

    split_above(growth, vertex, sides);
    double least = sketch_flaws_between(sketch, &sides[0], &sides[1]);

    for (size_t i = 0; i < sizeof moves / sizeof *moves && moves[i].price < least; i++) {
        make_move(sketch->at, before, &sides[1], bridge, moves[i]);
        double cost = moves[i].price + sketch_flaws_between(sketch, &sides[0], &sides[1]);

        *effort += (double)(sides[0].vertex_count + sides[0].edge_count) *
                   (sides[1].vertex_count + sides[1].edge_count);
        if (cost < least - TINY) {
            least = cost;
            best = moves[i];
        }
    }
    make_move(sketch->at, before, &sides[1], bridge, best);
    return best.price > 0;
}

static void untangle(const Growth *growth)
{
    const Sketch *sketch = growth->sketch;
    uint32_t *block_sizes = NEW_ZERO(sketch->work, uint32_t, sketch->edge_count);
    bool moved = sketch_flaws(sketch) > TINY;
    double effort = 0;

    for (uint32_t e = 0; e < sketch->edge_count; e++)
        block_sizes[growth->blocks[e]]++;
    for (int round = 0; round < UNTANGLE_ROUNDS && moved; round++) {
        moved = false;
        for (uint32_t i = 1; i < sketch->vertex_count && effort < UNTANGLE_EFFORT; i++) {
            WorkMark mark = work_mark(sketch->work);

            if (block_sizes[growth->blocks[edge_to_parent(growth, growth->order[i])]] == 1)
                moved |= untangle_above(growth, growth->order[i], &effort);
            work_release(sketch->work, mark);
        }
    }
}

void place_by_growing(Sketch *sketch)
{
    Work *work = sketch->work;
    uint32_t count = sketch->vertex_count;
    Growth growth = {.sketch = sketch,
                     .via = new_unset(work, count),
                     .order = NEW(work, uint32_t, count),
                     .weights = NEW_ZERO(work, uint32_t, count),
                     .blocks = NEW(work, uint32_t, sketch->edge_count),
                     .placed = NEW_ZERO(work, bool, count),
                     .block_placed = NEW_ZERO(work, bool, sketch->edge_count)};

    sketch_search(sketch, 0, growth.via, growth.order);
    for (uint32_t i = count; i-- > 0;) {
        uint32_t v = growth.order[i];

        growth.weights[v]++;
        if (v != 0)
            growth.weights[growth.via[v]] += growth.weights[v];
    }
    find_blocks(&growth);
    sketch->at[0] = 0;
    growth.placed[0] = true;
    for (uint32_t i = 0; i < count; i++)
        grow_at(&growth, growth.order[i]);
    untangle(&growth);
}
