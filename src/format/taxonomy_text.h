/* The text form of a taxonomy: Cl < halogen < atom, F < halogen */
#ifndef GGPM_FORMAT_TAXONOMY_TEXT_H
#define GGPM_FORMAT_TAXONOMY_TEXT_H

#include "graph/taxonomy.h"

/* The result does not point into `text`. Bad syntax and a cycle are failures. */
Taxonomy taxonomy_parse(Work *work, Text text);

/* Appends the text form, which is the same for equal taxonomies. */
void taxonomy_print(Work *work, const Taxonomy *taxonomy, TextBuffer *out);

#endif
