/* What the moments of a motif's count need to know of its shape. Many motifs have one outline. */
#ifndef GGPM_RANK_OUTLINE_H
#define GGPM_RANK_OUTLINE_H

#include "rank/motif.h"

/* The motif's edges from one vertex to another. */
typedef struct MotifBundle {
    uint32_t source;
    uint32_t target;
    uint32_t first_point;
    uint32_t size;
} MotifBundle;

/* The points are given their classes one by one, in an order that soon finishes with each. */
typedef struct SweepStep {
    uint32_t point;
    uint32_t completed; /* the bundle whose last edge this is, or NONE */
} SweepStep;

typedef struct Outline {
    uint32_t vertex_count;
    uint32_t point_count;
    uint32_t bundle_count;
    MotifBundle *bundles;   /* ascending by their higher end */
    uint32_t *bundle_start; /* by vertex: the first whose higher end is that or a later one */
    uint32_t *out;          /* by vertex: its degrees, as a census counts them */
    uint32_t *in;
    SweepStep *steps;
    uint32_t *last_steps;    /* by vertex: the last step that needs its class */
    Permutations generators; /* of the skeleton's automorphisms */
    double log_automorphisms;
} Outline;

const Outline *outline_of(Work *work, const PointGraph *skeleton);

#endif
