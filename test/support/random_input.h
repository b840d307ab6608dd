/* Random inputs for the property tests, of the kinds on which miners go wrong. */
#ifndef GGPM_TEST_RANDOM_INPUT_H
#define GGPM_TEST_RANDOM_INPUT_H

#include "base/hash.h"
#include "graph/taxonomy.h"
#include "search/dataset.h"

typedef enum InputKind {
    INPUT_TINY,        /* a few graphs of at most TINY_EDGES edges */
    INPUT_SYMMETRIC,   /* rings, stars, cliques and mirrored graphs */
    INPUT_SCAFFOLDS,   /* variations on shared graphs with rings */
    INPUT_MANY_LABELS, /* over 128 of vertices and over 8 of edges */
    INPUT_MANY_GRAPHS, /* 64 or more */
    INPUT_LARGE,       /* graphs of about 64, 128 or 256 vertices */
    INPUT_VARIANTS,    /* many graphs of a few shapes, with other labels */
    INPUT_DENSE,       /* so many occurrences that max_edges must be small; not in random_kind */
} InputKind;

#define TINY_EDGES 7

/* Of two or more graphs, both classes have some. */
typedef struct RandomInput {
    uint32_t graph_count;
    Graph *graphs;
    bool *positive;
    uint32_t vertex_label_count; /* the labels are label_name(0) and on */
    uint32_t edge_label_count;
} RandomInput;

static inline uint32_t random_between(uint64_t *random, uint32_t low, uint32_t high)
{
    return low + random_below(random, high - low + 1);
}

static inline bool one_in(uint64_t *random, uint32_t n)
{
    return random_below(random, n) == 0;
}

/* The numbers below `count`, shuffled. */
uint32_t *random_order(Work *work, uint64_t *random, uint32_t count);

/* Vertices and edges use the same names. They ascend with the number, and one of them is empty. */
Text label_name(Work *work, uint32_t label);

InputKind random_kind(uint64_t *random);
RandomInput random_input(Work *work, uint64_t *random, InputKind kind);

/* Graph g gets the id ids[g], or g if `ids` is NULL. */
Dataset *input_dataset(Work *work, const RandomInput *input, const uint32_t *ids);

/* A DAG over most of the first `label_count` names and a few more. Any of them may be inner. */
const Taxonomy *random_taxonomy(Work *work, uint64_t *random, uint32_t label_count);

#endif
