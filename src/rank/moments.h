/* The mean and the variance of a motif's number of occurrences under the model. */
#ifndef GGPM_RANK_MOMENTS_H
#define GGPM_RANK_MOMENTS_H

#include "rank/model.h"
#include "rank/outline.h"

/* A motif to which the model has been fitted. */
typedef struct Fit {
    Work *work;
    const Model *model;
    const Outline *outline;
    Images images;    /* under the outline's automorphisms */
    uint32_t pattern; /* its index, for messages */
} Fit;

/*
 * A class for each point, which its term covers. Its weight is its share of the mean, but for the
 * factor log_distinct of the motif's vertices.
 */
typedef struct Assignment {
    double log_weight;
    const uint32_t *classes;
} Assignment;

typedef struct Assignments {
    size_t count;
    Assignment *items;
} Assignments;

double motif_log_mean(const Fit *fit);

/* Counts those of no weight too. */
double count_assignments(const Fit *fit);

/* Those that have a weight. */
Assignments list_assignments(const Fit *fit);

/* False if that would take more than so many terms. The mean is not zero. */
bool motif_log_variance(const Fit *fit, double log_mean, double most_terms, double *log_variance);

/* The chance that so many vertices, drawn with replacement, are all different. */
double log_distinct(const Model *model, uint32_t count);

static inline Demand demand_of(const uint32_t *classes, const MotifBundle *bundle)
{
    return (Demand){classes + bundle->first_point, bundle->size};
}

/* As model_log_ways, for a bundle of the motif under these classes. */
static inline double bundle_log_ways(const Model *model, const uint32_t *classes,
                                     const MotifBundle *bundle, Demand second)
{
    return model_log_ways(model, classes[bundle->source],
                          bundle->source == bundle->target ? LOOP : classes[bundle->target],
                          demand_of(classes, bundle), second);
}

#endif
