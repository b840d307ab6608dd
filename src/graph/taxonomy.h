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

static inline uint32_t links_count(LabelLinks links, uint32_t label)
{
    return links.start[label + 1] - links.start[label];
}

/* The same links, seen from their other ends. */
LabelLinks links_reversed(Work *work, LabelLinks links, uint32_t label_count);

/*
 * These append the label itself and then its ancestors or descendants, each once, the nearest
 * first. Time and memory follow the labels reached, not the size of the taxonomy.
 */
void taxonomy_ancestors(Work *work, const Taxonomy *taxonomy, uint32_t label, Indexes *out);
void taxonomy_descendants(Work *work, const Taxonomy *taxonomy, uint32_t label, Indexes *out);

/* Whether `ancestor` is the label or one of its ancestors. Neither need be in the taxonomy. */
bool taxonomy_is_a(Work *work, const Taxonomy *taxonomy, Text label, Text ancestor);

/* Each label's longest way from a root, in links; NONE on a cycle and below it. */
uint32_t *taxonomy_depths(Work *work, const Taxonomy *taxonomy);

#endif
