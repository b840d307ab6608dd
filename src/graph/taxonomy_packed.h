/*
 * The packed form of a taxonomy. Every number is a varint, and a text is its length and its bytes:
 *
 *   version (1)
 *   the numbers of labels and links
 *   each label, ascending: how many first bytes it shares with the one before, and the rest's text
 *   for each label, the number of its parents and their indexes, ascending
 *
 * Equal taxonomies have the same packed form.
 */
#ifndef GGPM_GRAPH_TAXONOMY_PACKED_H
#define GGPM_GRAPH_TAXONOMY_PACKED_H

#include "graph/taxonomy.h"

/* Appends the packed form. */
void taxonomy_pack(Work *work, const Taxonomy *taxonomy, TextBuffer *out);

/* Checks all but that there is no cycle. The result does not point into `packed`. */
Taxonomy taxonomy_unpack(Work *work, Text packed);

#endif
