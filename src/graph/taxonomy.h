/* A taxonomy in memory: a directed acyclic graph of labels. */
#ifndef GGPM_GRAPH_TAXONOMY_H
#define GGPM_GRAPH_TAXONOMY_H

#include "base/text.h"

/* The labels linked to label l are items[start[l]] to items[start[l + 1] - 1], ascending. */
typedef struct LabelLinks {
    const uint32_t *start;
    const uint32_t *items;
} LabelLinks;

typedef struct Taxonomy {
    uint32_t label_count;
    const Text *labels; /* ascending, byte by byte */
    LabelLinks parents;
    LabelLinks children;
} Taxonomy;

/* The label's index, or NONE. */
static inline uint32_t taxonomy_find(const Taxonomy *taxonomy, Text label)
{
    uint32_t low = 0;
    uint32_t high = taxonomy->label_count;

    while (low < high) {
        uint32_t middle = low + (high - low) / 2;
        int order = text_compare(taxonomy->labels[middle], label);

        if (order == 0)
            return middle;
        if (order < 0)
            low = middle + 1;
        else
            high = middle;
    }
    return NONE;
}

#endif
