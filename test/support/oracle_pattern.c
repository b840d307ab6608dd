/*
 * Tells patterns apart without a canonical form: colour refinement gives a hash that isomorphic
 * patterns share, and backtracking over vertices of equal colour decides.
 */
#include "support/oracle_pattern.h"

#include "base/hash.h"

#define REFINEMENTS 3

typedef struct Coloured {
    const Pattern *pattern;
    uint32_t colours[PATTERN_VERTICES];
    uint64_t hash;
} Coloured;

typedef struct PatternEntry {
    struct PatternEntry *next;
    Coloured coloured;
    uint32_t number;
} PatternEntry;

static Coloured colour(const Pattern *pattern)
{
    Coloured result = {.pattern = pattern};
    uint32_t *colours = result.colours;

    memcpy(colours, pattern->labels, sizeof pattern->labels);
    for (int round = 0; round < REFINEMENTS; round++) {
        uint64_t around[PATTERN_VERTICES] = {0};

        for (uint32_t e = 0; e < pattern->edge_count; e++) {
            Edge edge = pattern->edges[e];
            uint64_t label = 2 * (uint64_t)edge.label;

            around[edge.source] += hash_combine(label, colours[edge.target]);
            around[edge.target] += hash_combine(label + pattern->directed, colours[edge.source]);
        }
        for (uint32_t v = 0; v < pattern->vertex_count; v++)
            colours[v] = (uint32_t)hash_combine(colours[v], around[v]);
    }
    for (uint32_t v = 0; v < pattern->vertex_count; v++)
        result.hash += hash_mix(colours[v]);
    return result;
}

static uint32_t multiplicity(const Pattern *pattern, Edge edge)
{
    uint32_t count = 0;

    for (uint32_t e = 0; e < pattern->edge_count; e++)
        count += pattern->edges[e].label == edge.label &&
                 pattern_edge_joins(pattern, pattern->edges[e], edge.source, edge.target);
    return count;
}

/* Whether b has the images of a's edges between `vertex` and the vertices up to it. */
static bool edges_agree(const Pattern *a, const Pattern *b, const uint32_t *image, uint32_t vertex)
{
    for (uint32_t e = 0; e < a->edge_count; e++) {
        Edge edge = a->edges[e];

        if (GREATEST(edge.source, edge.target) == vertex &&
            multiplicity(a, edge) !=
                multiplicity(b, (Edge){image[edge.source], image[edge.target], edge.label}))
            return false;
    }
    return true;
}

static bool map_from(const Coloured *a, const Coloured *b, uint32_t *image, uint32_t vertex,
                     uint64_t taken)
{
    if (vertex == a->pattern->vertex_count)
        return true;
    for (uint32_t v = 0; v < b->pattern->vertex_count; v++) {
        if (taken >> v & 1 || a->colours[vertex] != b->colours[v] ||
            a->pattern->labels[vertex] != b->pattern->labels[v])
            continue;
        image[vertex] = v;
        if (edges_agree(a->pattern, b->pattern, image, vertex) &&
            map_from(a, b, image, vertex + 1, taken | (uint64_t)1 << v))
            return true;
    }
    return false;
}

static bool isomorphic(const Coloured *a, const Coloured *b)
{
    uint32_t image[PATTERN_VERTICES];

    return a->hash == b->hash && a->pattern->directed == b->pattern->directed &&
           a->pattern->vertex_count == b->pattern->vertex_count &&
           a->pattern->edge_count == b->pattern->edge_count && map_from(a, b, image, 0, 0);
}

uint32_t *pattern_set_find(const PatternSet *set, const Pattern *pattern)
{
    if (!set->count)
        return NULL;
    Coloured sought = colour(pattern);

    for (PatternEntry *entry = set->buckets[sought.hash % set->bucket_count]; entry;
         entry = entry->next)
        if (isomorphic(&entry->coloured, &sought))
            return &entry->number;
    return NULL;
}

static void link_entry(PatternSet *set, PatternEntry *entry)
{
    PatternEntry **bucket = &set->buckets[entry->coloured.hash % set->bucket_count];

    entry->next = *bucket;
    *bucket = entry;
}

static void grow(Work *work, PatternSet *set)
{
    PatternSet old = *set;

    set->bucket_count = 4 * old.bucket_count + 61;
    set->buckets = NEW_ZERO(work, PatternEntry *, set->bucket_count);
    for (size_t i = 0; i < old.bucket_count; i++)
        for (PatternEntry *entry = old.buckets[i], *next; entry; entry = next) {
            next = entry->next;
            link_entry(set, entry);
        }
}

uint32_t *pattern_set_add(Work *work, PatternSet *set, const Pattern *pattern, uint32_t number)
{
    PatternEntry *entry = NEW(work, PatternEntry, 1);

    if (set->count++ == set->bucket_count)
        grow(work, set);
    entry->coloured = colour(work_copy(work, pattern, 1, sizeof *pattern));
    entry->number = number;
    link_entry(set, entry);
    return &entry->number;
}
