/* How a call runs, and what it tells about itself. */
#ifndef GGPM_SEARCH_CONTROL_H
#define GGPM_SEARCH_CONTROL_H

#include "base/work.h"

typedef struct Counters {
    uint64_t candidates;       /* patterns whose support was counted */
    uint64_t encodings;        /* codes and label vectors that were built, duplicates included */
    uint64_t canonicity_tests; /* tests of an encoding for being the canonical one */
    uint64_t topologies;       /* patterns that the search grew */
    uint64_t occurrences;      /* occurrences that were stored */
    uint64_t searches;         /* times that a graph was searched again for want of them */
    uint64_t patterns;         /* rows of the result */
} Counters;

typedef struct Control {
    uint32_t threads;
    uint32_t occurrence_cap; /* occurrences kept of one pattern in one graph; 0 for the default */

    /* If not NULL, called often on the caller's thread while the search runs. */
    void (*progress)(Work *work, const struct Control *control);

    /* Filled in by the call. The counters lag a little while it runs. */
    Counters counters;
    double prepare_seconds;
    double search_seconds;
} Control;

#endif
