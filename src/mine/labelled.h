/* A pattern with the labels under which it is reported. */
#ifndef GGPM_MINE_LABELLED_H
#define GGPM_MINE_LABELLED_H

#include "mine/hierarchy.h"
#include "search/code.h"

/* The hierarchies of a call. Patterns are labelled with their nodes. */
typedef struct Hierarchies {
    Hierarchy vertices;
    Hierarchy edges;
    const uint32_t *edge_names; /* one number for equal names: a vertex node, or one past those */
    bool directed;
    bool flat; /* no node has children */
} Hierarchies;

typedef struct Labelled {
    uint32_t vertex_count;
    uint32_t edge_count;
    uint32_t vertex_labels[MAX_CODE_VERTICES];
    Edge edges[MAX_CODE_EDGES];
} Labelled;

/* One thread's means to write patterns. */
typedef struct Packer {
    const Hierarchies *hierarchies;
    uint16_t *places; /* of each name in the pattern's labels, plus one; zero between calls */
} Packer;

Hierarchies *hierarchies_create(Work *work, const Dataset *dataset, const Taxonomy *taxonomy,
                                const Taxonomy *edge_taxonomy, uint32_t min_count);

/* The alphabet's labels must be views of nodes. */
void label_code(Labelled *pattern, const Code *code, const Alphabet *alphabet);

Packer packer_create(Work *work, const Hierarchies *hierarchies);

/* Appends the pattern's stored form. */
void pack_labelled(Work *work, Packer *packer, const Labelled *pattern, TextBuffer *out);

#endif
