/*
 * Placement for any connected graph: distances on the page follow distances in the graph.
 *
 * Stochastic gradient descent on the stress moves one pair of vertices at a time towards its
 * distance, in steps that shrink from round to round. The order is random but seeded. Time and
 * memory are quadratic in the vertices.
 */
#include "base/hash.h"
#include "format/sketch.h"

#define MOST_ROUNDS 100
#define FEWEST_ROUNDS 20
#define MOVES 2000000 /* what the rounds add up to, between those bounds */
#define LAST_STEP 0.02
#define MOST_ATTEMPTS 12
#define ATTEMPTED_PAIRS 6000

typedef struct Pair {
    uint16_t a, b, distance;
} Pair;

static size_t pair_count(const Sketch *sketch)
{
    return (size_t)sketch->vertex_count * (sketch->vertex_count - 1) / 2;
}

/* In random order. */
static Pair *all_pairs(const Sketch *sketch, uint64_t *random)
{
    uint32_t count = sketch->vertex_count;
    Pair *pairs = NEW(sketch->work, Pair, pair_count(sketch));
    uint32_t *via = NEW(sketch->work, uint32_t, count);
    uint32_t *order = NEW(sketch->work, uint32_t, count);
    uint16_t *distances = NEW(sketch->work, uint16_t, count);
    uint32_t filled = 0;

    for (uint32_t a = 0; a < count; a++) {
        sketch_search(sketch, a, memset(via, 0xff, count * sizeof *via), order);
        distances[a] = 0;
        for (uint32_t i = 1; i < count; i++)
            distances[order[i]] = distances[via[order[i]]] + 1;
        for (uint32_t b = 0; b < a; b++, filled++) {
            uint32_t place = random_below(random, filled + 1);

            if (place < filled)
                pairs[filled] = pairs[place];
            pairs[place] = (Pair){a, b, distances[b]};
        }
        work_poll(sketch->work, 4 * (size_t)a);
    }
    return pairs;
}

static void move_pair(Point *at, Pair pair, double step)
{
    Point offset = at[pair.b] - at[pair.a];
    double share = LEAST(1, step / ((double)pair.distance * pair.distance));
    Point move = (offset - direction_of(offset) * pair.distance) * (share / 2);

    at[pair.a] += move;
    at[pair.b] -= move;
}

/* Dense graphs come out small. Scales so that a vertex's nearest other is at 1 on average. */
static void give_room(Sketch *sketch)
{
    double sum = 0;

    for (uint32_t a = 0; a < sketch->vertex_count; a++) {
        double nearest = INFINITY;

        for (uint32_t b = 0; b < sketch->vertex_count; b++)
            if (a != b)
                nearest = fmin(nearest, length_of(sketch->at[a] - sketch->at[b]));
        sum += nearest;
        work_poll(sketch->work, 2 * (size_t)sketch->vertex_count);
    }
    for (uint32_t v = 0; v < sketch->vertex_count; v++)
        sketch->at[v] *= sketch->vertex_count / (sum + TINY);
}

void place_by_stress(Sketch *sketch, uint64_t seed)
{
    WorkMark mark = work_mark(sketch->work);
    size_t count = pair_count(sketch);
    const Pair *pairs = all_pairs(sketch, &seed);
    size_t rounds = LEAST(MOST_ROUNDS, GREATEST(FEWEST_ROUNDS, MOVES / (count + 1)));
    double step = 1;

    for (size_t i = 0; i < count; i++)
        step = GREATEST(step, (double)pairs[i].distance * pairs[i].distance);
    double decay = pow(LAST_STEP / step, 1.0 / (double)(rounds - 1));

    for (uint32_t v = 0; v < sketch->vertex_count; v++)
        sketch->at[v] = heading(random_below(&seed, 1000000));
    for (size_t round = 0; round < rounds; round++) {
        for (size_t i = 0; i < count; i++) {
            move_pair(sketch->at, pairs[round % 2 ? count - 1 - i : i], step);
            work_poll(sketch->work, 4);
        }
        step *= decay;
    }
    give_room(sketch);
    work_release(sketch->work, mark);
}

void try_stress(Sketch *sketch)
{
    size_t attempts = LEAST(MOST_ATTEMPTS, 1 + ATTEMPTED_PAIRS / (pair_count(sketch) + 1));
    double to_beat = 0.7 * sketch_flaws(sketch) - 0.5; /* regular shapes are worth a few flaws */
    Sketch trial = *sketch;

    trial.at = NEW(sketch->work, Point, sketch->vertex_count);
    for (uint64_t seed = 0; seed < attempts && to_beat > TINY; seed++) {
        place_by_stress(&trial, seed);
        double flaws = sketch_flaws(&trial);

        if (flaws < to_beat - TINY) {
            to_beat = flaws;
            memcpy(sketch->at, trial.at, sketch->vertex_count * sizeof(Point));
        }
    }
}
