/* Builds a taxonomy a label and a link at a time, in any order and with any repeats. */
#ifndef GGPM_GRAPH_TAXONOMY_BUILDER_H
#define GGPM_GRAPH_TAXONOMY_BUILDER_H

#include "base/dictionary.h"
#include "graph/taxonomy.h"

#define MAX_TAXONOMY_LABELS 50000000
#define MAX_TAXONOMY_LINKS 200000000

/* Start from {.work = work}. Texts are copied. */
typedef struct TaxonomyBuilder {
    Work *work;
    Dictionary labels;
    Words links; /* the child's number above the parent's */
} TaxonomyBuilder;

/* Fails if the label is too long. */
void check_taxonomy_label(Work *work, Text label);

/* Returns the label's number in the builder, which is not its index in the taxonomy. */
uint32_t taxonomy_add_label(TaxonomyBuilder *builder, Text label);

/* Both are numbers from taxonomy_add_label. */
void taxonomy_add_link(TaxonomyBuilder *builder, uint32_t child, uint32_t parent);

/* Adds the labels and links of a taxonomy, but for those of its top `skipped_levels` levels. */
void taxonomy_add_all(TaxonomyBuilder *builder, const Taxonomy *taxonomy, uint32_t skipped_levels);

/* The taxonomy so far, in `work` but with the builder's texts. A cycle is a failure. */
Taxonomy taxonomy_build(Work *work, const TaxonomyBuilder *builder);

#endif
