/*
 * The random graph that a motif is judged against.
 *
 * The data's labels fall into classes: those of one class are covered by the same terms of the
 * motif. The model is fitted to the data as seen through these classes, so that it costs the same
 * however many labels a general one stands for.
 *
 * It has as many vertices as the data. Each copies the class and degrees of a random one of those.
 * From u to v there is a bundle with probability out(u) in(v) times a constant, which MODEL_BLOCKS
 * chooses for each pair of classes. Its content is that of a random bundle of the data between the
 * same classes, or of any bundle if there is none. A vertex's loops are those of a random vertex of
 * its class. All these draws are independent.
 */
#ifndef GGPM_RANK_MODEL_H
#define GGPM_RANK_MODEL_H

#include <math.h>

#include "rank/census.h"
#include "rank/motif.h"

#define TABLED_POWERS 10

typedef struct VertexClass {
    uint32_t number; /* among all that the model has seen */
    const uint32_t *labels;
    uint32_t label_count;
    TallyList degrees;
    double log_powers[TABLED_POWERS][TABLED_POWERS]; /* NAN until asked for */
} VertexClass;

typedef struct Classes {
    uint32_t count;
    const uint32_t *start; /* class c has labels[start[c]] to labels[start[c + 1] - 1], ascending */
    const uint32_t *labels;
    uint32_t *of_label; /* a label's class plus one, or 0 if no term of the motif covers it */
} Classes;

/* Edges that are looked for in a bundle: the class of each. */
typedef struct Demand {
    const uint32_t *classes;
    uint32_t count;
} Demand;

typedef struct Model {
    Work *work;
    const Motifs *motifs;
    const Census *census;
    bool directed;
    Classes classes[SIDES];
    VertexClass **vertex_classes;
    struct ModelCache *cache;
} Model;

/* For one thread, and for the motifs with directions or for those without. */
Model *model_create(Work *work, const Motifs *motifs, const Census *census, bool directed);

/* Allocates in `scratch`. Each fit is followed by model_unfit while that memory lasts. */
void model_fit(Work *scratch, Model *model, const PointGraph *motif);
void model_unfit(Model *model);

static inline bool class_is_covered(const Model *model, int side, uint32_t term, uint32_t class)
{
    const Classes *classes = &model->classes[side];

    return vocabulary_covers(model->motifs->terms[side].vocabulary, term,
                             classes->labels[classes->start[class]]);
}

double class_compute_log_power(Work *work, VertexClass *class, uint32_t out, uint32_t in);

/* The sum, over the data's vertices in the class, of their degrees to these powers. */
static inline double model_log_power(const Model *model, uint32_t class, uint32_t out, uint32_t in)
{
    VertexClass *vertices = model->vertex_classes[class];

    if (GREATEST(out, in) < TABLED_POWERS && !isnan(vertices->log_powers[out][in]))
        return vertices->log_powers[out][in];
    return class_compute_log_power(model->work, vertices, out, in);
}

/*
 * Between two vertices of degree 1 in these classes, the expected number of ways to map the first
 * edges into the bundle times that of the second, which may be none. `target` may be LOOP.
 */
double model_log_ways(const Model *model, uint32_t source, uint32_t target, Demand first,
                      Demand second);

static inline double log_add(double a, double b)
{
    double high = GREATEST(a, b);
    double low = LEAST(a, b);

    return low == -INFINITY ? high : high + log1p(exp(low - high));
}

#endif
