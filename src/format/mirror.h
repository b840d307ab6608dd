/* Undirected graphs that list each edge in both directions. */
#ifndef GGPM_FORMAT_MIRROR_H
#define GGPM_FORMAT_MIRROR_H

#include "graph/graph.h"

/* How edges pair up, each with an opposite one of the same label. Loops count for neither. */
typedef struct Pairing {
    size_t pairs;
    size_t singles;
    Edge single; /* one of them */
} Pairing;

Pairing pairing_of(Work *work, const Edge *edges, size_t count);

/* Of each pair keeps the edge that starts at the earlier vertex. Returns the new count. */
size_t drop_mirrored_edges(Work *work, Edge *edges, size_t count);

#endif
