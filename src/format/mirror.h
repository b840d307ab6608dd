/* Undirected graphs that list each edge in both directions. */
#ifndef GGPM_FORMAT_MIRROR_H
#define GGPM_FORMAT_MIRROR_H

#include "graph/builder.h"

/* Of several graphs together it is the greatest of theirs. */
typedef enum Mirroring {
    MIRRORING_UNKNOWN, /* there is no edge, or only loops */
    MIRRORING_ALL,     /* edges pair up, each with an opposite one of the same label */
    MIRRORING_BROKEN,
} Mirroring;

Mirroring mirroring_of(const GraphBuilder *builder);

/* Of each pair keeps the edge that starts at the earlier vertex. Loops stay. */
void drop_mirrored_edges(GraphBuilder *builder);

#endif
