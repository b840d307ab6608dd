/*
 * jCan: a topology's patterns come from joining it with the patterns of its parent topology. Only
 * the new edge and the new vertex are specialized from the top.
 *
 * The paper joins canonical encodings alone, and admits a gap: where the new edge breaks a symmetry
 * of the parent, a canonical pattern can have a parent vector that is not canonical. It derives
 * other encodings case by case. Here a topology leaves its children the whole orbit of each
 * frequent vector, which the group's generators give without any counting, so no join is missing.
 *
 * Orbits spare most canonicity tests. A position that no automorphism moves needs none. And if all
 * automorphisms fix the new edge, they are the parent's too, so the join of a vector that was
 * canonical there is canonical here. Only the remaining joins are tested.
 */
#include "mine/specialize.h"

#include "base/sort.h"

/* A topology's frequent vectors, sorted. Each is followed by whether it is canonical. */
typedef struct Legacy {
    uint32_t width;
    size_t count;
    Indexes words;
} Legacy;

typedef struct Jcan {
    Legacy legacies[MAX_CODE_EDGES + 1]; /* by the topology's number of edges */
    Legacy *filling;                     /* NULL if the topology has no children */
} Jcan;

static uint32_t *vector_at(const Legacy *legacy, size_t index)
{
    return legacy->words.items + index * (legacy->width + 1);
}

static void add_vector(Work *work, Legacy *legacy, const uint32_t *vector, bool canonical)
{
    VECTOR_RESERVE(work, legacy->words, (legacy->count + 1) * (legacy->width + 1));
    memcpy(vector_at(legacy, legacy->count), vector, legacy->width * sizeof *vector);
    vector_at(legacy, legacy->count++)[legacy->width] = canonical;
}

void jcan_remember(Specializer *specializer)
{
    if (specializer->jcan->filling)
        add_vector(specializer->searcher->work, specializer->jcan->filling,
                   specializer->topology.vector, true);
}

static void add_orbits(Work *work, Legacy *legacy, Permutations generators)
{
    Work *scratch = work_begin_inner(work);
    Dictionary known = {0};
    uint32_t image[MAX_POSITIONS];
    size_t bytes = legacy->width * sizeof *image;

    for (size_t i = 0; i < legacy->count; i++)
        dictionary_add(scratch, &known, (Text){(const char *)vector_at(legacy, i), bytes});
    for (size_t i = 0; i < legacy->count; i++) {
        for (uint32_t g = 0; g < generators.count; g++) {
            for (uint32_t p = 0; p < legacy->width; p++)
                image[p] = vector_at(legacy, i)[generators.images[g * generators.points + p]];
            if (dictionary_add(scratch, &known, (Text){(const char *)image, bytes}) ==
                legacy->count)
                add_vector(work, legacy, image, false);
        }
    }
    work_end(scratch);
}

static int compare_vectors(const void *a, const void *b, void *legacy)
{
    return memcmp(a, b, ((const Legacy *)legacy)->width * sizeof(uint32_t));
}

/* Joins with the parent's vectors from `start` to `end`, which agree before `position`. */
static void join(Specializer *specializer, const Legacy *parent, size_t start, size_t end,
                 uint32_t position, const RowSet *set)
{
    Searcher *searcher = specializer->searcher;
    Topology *topology = &specializer->topology;

    if (position == parent->width) {
        specialize_top_down(specializer, set, position);
        return;
    }
    uint32_t top = topology->positions[position].top;
    for (size_t next = start; start < end; start = next) {
        uint32_t node = vector_at(parent, start)[position];
        const uint64_t *column = column_of(&specializer->columns, position, node);
        bool was_canonical = false;

        for (; next < end && vector_at(parent, next)[position] == node; next++)
            was_canonical |= vector_at(parent, next)[parent->width];
        work_poll(searcher->work, next - start);
        topology_set(topology, position, node);
        if (node == top) {
            join(specializer, parent, start, next, position + 1, set);
            continue;
        }
        searcher->counters.encodings++;
        if (!column || !((was_canonical && topology->fixes_last_edge) ||
                         topology_is_canonical(topology, position)))
            continue;

        WorkMark mark = work_mark(searcher->work);
        RowSet narrowed = columns_narrow(&specializer->columns, set, column);

        searcher->counters.candidates++;
        if (narrowed.support >= search_needs(searcher->search).count)
            join(specializer, parent, start, next, position + 1, &narrowed);
        work_release(searcher->work, mark);
    }
    topology_set(topology, position, top);
}

void specialize_by_joins(Specializer *specializer, Level *level)
{
    Searcher *searcher = specializer->searcher;
    const Legacy *parent = searcher->parent->legacy;

    if (!specializer->jcan)
        specializer->jcan =
            memset(work_resize(searcher->work, NULL, 1, sizeof(Jcan)), 0, sizeof(Jcan));
    Legacy *own = &specializer->jcan->legacies[searcher->code.edge_count];

    own->width = specializer->topology.position_count;
    own->count = 0;
    level->legacy = specializer->jcan->filling = level->extensions.count ? own : NULL;
    if (parent)
        join(specializer, parent, 0, parent->count, 0, &specializer->columns.all);
    else
        specialize_top_down(specializer, &specializer->columns.all, 0);
    if (own->count && specializer->topology.chain_length)
        add_orbits(searcher->work, own, specializer->topology.generators);
    sort_items(searcher->work, own->words.items, own->count, (own->width + 1) * sizeof(uint32_t),
               compare_vectors, own);
}
