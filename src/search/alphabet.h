/*
 * The labels and edges that frequent patterns can be made of, numbered in the order of the search.
 *
 * Rare labels come first, so a pattern grows from its rarest vertex. Ties go by name: the numbering
 * depends on the graphs but not on their order.
 */
#ifndef GGPM_SEARCH_ALPHABET_H
#define GGPM_SEARCH_ALPHABET_H

#include "search/dataset.h"

/* What a miner wants the search to see: data label l is seen as items[start[l] .. start[l + 1]). */
typedef struct LabelView {
    uint32_t data_count;
    uint32_t count;
    const Text *names;
    const uint32_t *start;
    const uint32_t *items;
} LabelView;

/* A view whose items are the search's numbers, and which has dropped the infrequent labels. */
typedef struct RankedLabels {
    LabelView view;
    const uint32_t *viewed; /* for each number, the label in the miner's view */
    const uint32_t *ranks;  /* the inverse, or NONE */
} RankedLabels;

/* An edge as seen from one end. A kind is the edge's label and, if directed, its direction. */
typedef struct ArcType {
    uint32_t label; /* of the far end */
    uint32_t kind;
} ArcType;

/* A frequent edge at a vertex with a given label. */
typedef struct FrequentArc {
    uint32_t type;
    uint32_t reverse; /* its type as seen from the far end */
    uint32_t support;
    bool loop;
} FrequentArc;

typedef struct Alphabet {
    bool directed;
    bool has_loops;
    RankedLabels vertex_labels;
    RankedLabels edge_labels;
    uint32_t kind_count;
    uint32_t type_count;
    const ArcType *types;      /* ascending by label, then kind */
    const uint32_t *arc_start; /* by vertex label */
    const FrequentArc *arcs;   /* those of a label ascending by type */
} Alphabet;

/* For each label of the view, the number of graphs in which it is on a vertex, or on an edge. */
uint32_t *label_supports(Work *work, const Dataset *dataset, const LabelView *view, bool of_edges);

/* `edge_view` shows each label as at most one. */
Alphabet alphabet_create(Work *work, const Dataset *dataset, const LabelView *vertex_view,
                         const LabelView *edge_view, uint32_t min_count);

/* The frequent arc of that type at a vertex with label `from`, or NULL. */
const FrequentArc *alphabet_find(const Alphabet *alphabet, uint32_t from, ArcType type, bool loop);

static inline uint32_t kind_of(const Alphabet *alphabet, uint32_t edge_label, bool incoming)
{
    return alphabet->directed ? 2 * edge_label + incoming : edge_label;
}

static inline uint32_t kind_label(const Alphabet *alphabet, uint32_t kind)
{
    return kind >> alphabet->directed;
}

static inline bool kind_is_incoming(const Alphabet *alphabet, uint32_t kind)
{
    return kind & alphabet->directed;
}

#endif
