/*
 * Patterns as ranking sees them. A motif is a pattern whose labels are terms of the data's
 * vocabularies. Its points are its vertices and then its edges.
 *
 * Terms that cover a common label of the data, directly or through other terms, are a family. With
 * each term replaced by its family, a motif becomes its skeleton. Two mappings of a motif that
 * cover the same edges differ by an automorphism of the skeleton, though maybe by none of the
 * motif.
 */
#ifndef GGPM_RANK_MOTIF_H
#define GGPM_RANK_MOTIF_H

#include "graph/symmetry.h"
#include "graph/vocabulary.h"
#include "rank/rank.h"

enum { OF_VERTICES, OF_EDGES, SIDES };

/* The terms of vertices, or those of edges. */
typedef struct Terms {
    const Vocabulary *vocabulary;
    uint32_t count;
    LabelLinks covered; /* by term: the data's labels that it covers */

    /* By term: one that stands for its family, which the terms of the call's patterns make. A label
     * of the data is in the family of those that cover it. */
    uint32_t *families;
    uint32_t *family_sizes; /* by family: its number of labels of the data */
} Terms;

/*
 * A motif's edges ascend by their higher end and then by their lower one, parallel ones together,
 * and undirected ones lead upwards. With taxonomies, isomorphic skeletons are numbered alike. A
 * motif has no vertices if the data lacks one of its labels, or its directions.
 */
typedef struct Motifs {
    const Dataset *dataset;
    const RankRequest *request;
    Terms terms[SIDES];
    PointGraph *items; /* by pattern */
} Motifs;

/* Fails if a pattern is not connected, or too large. */
Motifs motifs_of(Work *work, const Dataset *dataset, const RankRequest *request);

static inline bool motifs_generalize(const Motifs *motifs)
{
    return motifs->terms[OF_VERTICES].vocabulary->above ||
           motifs->terms[OF_EDGES].vocabulary->above;
}

/* On the caller's thread. */
static inline void rank_progress(Work *work, const Motifs *motifs)
{
    const Control *control = motifs->request->control;

    if (control->progress)
        control->progress(work, control);
}

static inline uint32_t motif_points(const PointGraph *motif)
{
    return motif->vertex_count + motif->edge_count;
}

static inline int motif_side(const PointGraph *motif, uint32_t point)
{
    return point < motif->vertex_count ? OF_VERTICES : OF_EDGES;
}

static inline uint32_t motif_label(const PointGraph *motif, uint32_t point)
{
    return point < motif->vertex_count ? motif->vertex_labels[point]
                                       : motif->edges[point - motif->vertex_count].label;
}

/* A copy with these labels, by point. */
PointGraph motif_relabelled(Work *work, const PointGraph *motif, const uint32_t *labels);

PointGraph motif_skeleton(Work *work, const Motifs *motifs, const PointGraph *motif);

/* Gives a copy, or a small graph of the data, the numbering of a motif. Changes its arrays. */
void motif_renumber(Work *scratch, const Motifs *motifs, PointGraph *motif);

/* Bytes that are the same for two motifs exactly if these are, point for point. */
Text motif_key(Work *work, const PointGraph *motif);

/* A skeleton as a graph, in which a family has the name that term_name gives it. */
Graph skeleton_graph(Work *work, const Motifs *motifs, const PointGraph *skeleton);

Text term_name(const Terms *terms, uint32_t term);

/* The distinct labellings into which automorphisms turn a motif. The first is its own. */
typedef struct Images {
    uint32_t count; /* 0 if there are more than were asked for */
    const uint32_t **labels;
} Images;

Images motif_images(Work *work, const PointGraph *motif, Permutations generators, uint32_t most);

#endif
