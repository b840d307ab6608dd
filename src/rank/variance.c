/*
 * The variance of the number of occurrences.
 *
 * The square of the count is a sum over pairs of mappings. For two assignments of classes, each way
 * to glue vertices of the second to vertices of the first with the same class is one term. It
 * differs from the product of their weights only where they meet. A glued vertex has one set of
 * degrees, raised to the powers of both. A bundle that both have is drawn once, so it is taken off
 * those powers, and both map their edges into the same content.
 *
 * The pairs that do not meet nearly cancel the square of the mean, and are taken with it.
 */
#include "rank/moments.h"

#define TERMS_PER_PAIR 4 /* what it costs to begin one */

/* A vertex of the first assignment. */
typedef struct Site {
    bool glued;
    uint32_t powers[2]; /* of its out-degree and in-degree, while it is glued */
} Site;

typedef struct Gluing {
    const Fit *fit;
    const uint32_t *first; /* the classes of the two assignments */
    const uint32_t *second;
    const uint32_t *bundle_between; /* by source and target, or NONE */
    const double *log_distinct;     /* by the number of glued vertices */
    Site *sites;
    uint32_t *first_sites; /* by class: the first of a list through next_sites, which NONE ends */
    uint32_t *next_sites;
    uint32_t *partners; /* by the second's vertex: its site, or NONE */
    double sum;
} Gluing;

static double site_log_power(const Gluing *gluing, uint32_t site)
{
    const uint32_t *powers = gluing->sites[site].powers;

    return model_log_power(gluing->fit->model, gluing->first[site], powers[0], powers[1]);
}

/* The first's bundle that the second's is glued onto, or NULL. */
static const MotifBundle *bundle_under(const Gluing *gluing, const MotifBundle *bundle)
{
    const Outline *outline = gluing->fit->outline;
    uint32_t source = gluing->partners[bundle->source];
    uint32_t target = gluing->partners[bundle->target];

    if (source == NONE || target == NONE)
        return NULL;
    uint32_t index = gluing->bundle_between[source * outline->vertex_count + target];

    return index == NONE ? NULL : &outline->bundles[index];
}

static void change_powers(Gluing *gluing, const MotifBundle *bundle, int change)
{
    if (bundle->source == bundle->target)
        return;
    gluing->sites[bundle->source].powers[0] += change;
    gluing->sites[bundle->target].powers[gluing->fit->model->directed] += change;
}

/* The factor for drawing the two bundles as one. No power drops to zero, so none becomes finite. */
static double share_bundle(Gluing *gluing, const MotifBundle *under, const MotifBundle *over)
{
    const Model *model = gluing->fit->model;
    double apart = bundle_log_ways(model, gluing->first, under, (Demand){0}) +
                   bundle_log_ways(model, gluing->second, over, (Demand){0}) +
                   site_log_power(gluing, under->source) + site_log_power(gluing, under->target);

    change_powers(gluing, under, -1);
    return bundle_log_ways(model, gluing->first, under, demand_of(gluing->second, over)) +
           site_log_power(gluing, under->source) + site_log_power(gluing, under->target) - apart;
}

static void glue_from(Gluing *gluing, uint32_t first_vertex, uint32_t glued, double log_term);

static void glue(Gluing *gluing, uint32_t vertex, uint32_t site, uint32_t glued, double log_term)
{
    const Model *model = gluing->fit->model;
    const Outline *outline = gluing->fit->outline;
    const MotifBundle *first = &outline->bundles[outline->bundle_start[vertex]];
    const MotifBundle *end = &outline->bundles[outline->bundle_start[vertex + 1]];
    uint32_t class = gluing->first[site];

    gluing->sites[site] = (Site){
        true, {outline->out[site] + outline->out[vertex], outline->in[site] + outline->in[vertex]}};
    gluing->partners[vertex] = site;
    log_term += site_log_power(gluing, site) -
                model_log_power(model, class, outline->out[site], outline->in[site]) -
                model_log_power(model, class, outline->out[vertex], outline->in[vertex]);

    const MotifBundle *bundle = first;

    for (const MotifBundle *under; bundle < end && log_term > -INFINITY; bundle++)
        if ((under = bundle_under(gluing, bundle)) != NULL)
            log_term += share_bundle(gluing, under, bundle);
    if (log_term > -INFINITY) {
        gluing->sum += exp(log_term + gluing->log_distinct[glued + 1]);
        glue_from(gluing, vertex + 1, glued + 1, log_term);
    }
    for (const MotifBundle *under; bundle-- > first;)
        if ((under = bundle_under(gluing, bundle)) != NULL)
            change_powers(gluing, under, 1);
    gluing->sites[site].glued = false;
    gluing->partners[vertex] = NONE;
}

/* The recursion is no deeper than the motif has vertices. */
static void glue_from(Gluing *gluing, uint32_t first_vertex, uint32_t glued, double log_term)
{
    uint32_t count = gluing->fit->outline->vertex_count;

    work_poll(gluing->fit->work, 16 + count);
    for (uint32_t vertex = first_vertex; vertex < count; vertex++)
        for (uint32_t site = gluing->first_sites[gluing->second[vertex]]; site != NONE;
             site = gluing->next_sites[site])
            if (!gluing->sites[site].glued)
                glue(gluing, vertex, site, glued, log_term);
}

static void set_first(Gluing *gluing, const uint32_t *classes)
{
    memset(gluing->first_sites, 0xff,
           gluing->fit->model->classes[OF_VERTICES].count * sizeof *gluing->first_sites);
    for (uint32_t site = 0; site < gluing->fit->outline->vertex_count; site++) {
        gluing->next_sites[site] = gluing->first_sites[classes[site]];
        gluing->first_sites[classes[site]] = site;
    }
    gluing->first = classes;
}

/* The ways to glue an assignment to itself. Two have no more than the geometric mean of theirs. */
static double count_gluings(const Fit *fit, const uint32_t *classes, uint32_t *sizes)
{
    uint32_t count = fit->outline->vertex_count;
    double product = 1;

    for (uint32_t v = 0; v < count; v++)
        sizes[classes[v]]++;
    for (uint32_t v = 0; v < count; v++) {
        uint32_t size = sizes[classes[v]];
        double ways = 1;
        double sum = 1;

        for (uint32_t glued = 0; glued < size; glued++) {
            ways *= (double)(size - glued) * (size - glued) / (glued + 1);
            sum += ways;
        }
        product *= sum;
        sizes[classes[v]] = 0;
    }
    work_poll(fit->work, 4 * count);
    return product;
}

static double count_terms(const Fit *fit, Assignments assignments)
{
    uint32_t *sizes = NEW_ZERO(fit->work, uint32_t, fit->model->classes[OF_VERTICES].count);
    double roots = 0;
    double squares = 0;

    for (size_t i = 0; i < assignments.count; i++) {
        double terms = TERMS_PER_PAIR + count_gluings(fit, assignments.items[i].classes, sizes);

        roots += sqrt(terms);
        squares += terms;
    }
    return (roots * roots + squares) / 2;
}

static Gluing begin_gluing(const Fit *fit)
{
    const Outline *outline = fit->outline;
    uint32_t count = outline->vertex_count;
    uint32_t *between = NEW(fit->work, uint32_t, count * count);
    double *distinct = NEW(fit->work, double, count + 1);

    memset(between, 0xff, (size_t)count * count * sizeof *between);
    for (uint32_t b = 0; b < outline->bundle_count; b++) {
        MotifBundle bundle = outline->bundles[b];

        between[bundle.source * count + bundle.target] = b;
        if (!fit->model->directed)
            between[bundle.target * count + bundle.source] = b;
    }
    for (uint32_t glued = 0; glued <= count; glued++)
        distinct[glued] = log_distinct(fit->model, 2 * count - glued);
    return (Gluing){
        .fit = fit,
        .bundle_between = between,
        .log_distinct = distinct,
        .sites = NEW_ZERO(fit->work, Site, count),
        .first_sites = NEW(fit->work, uint32_t, fit->model->classes[OF_VERTICES].count),
        .next_sites = NEW(fit->work, uint32_t, count),
        .partners = memset(NEW(fit->work, uint32_t, count), 0xff, count * sizeof(uint32_t)),
    };
}

bool motif_log_variance(const Fit *fit, double log_mean, double most_terms, double *log_variance)
{
    double most_assignments = count_assignments(fit);

    if (most_assignments * most_assignments > most_terms)
        return false;
    Assignments assignments = list_assignments(fit);

    if (count_terms(fit, assignments) > most_terms)
        return false;
    Gluing gluing = begin_gluing(fit);
    const double *distinct = gluing.log_distinct;
    double log_unit =
        log_mean + GREATEST(log_mean, 0); /* keeps the terms within a double's range */

    for (size_t i = 0; i < assignments.count; i++) {
        set_first(&gluing, assignments.items[i].classes);
        for (size_t j = 0; j <= i; j++) {
            gluing.second = assignments.items[j].classes;
            glue_from(&gluing, 0, 0,
                      assignments.items[i].log_weight + assignments.items[j].log_weight +
                          (i == j ? 0 : M_LN2) - log_unit);
        }
    }
    gluing.sum += expm1(distinct[0] - 2 * distinct[fit->outline->vertex_count]) *
                  exp(2 * log_mean - log_unit);
    *log_variance = gluing.sum > 0 ? log(gluing.sum) + log_unit : -INFINITY;
    return true;
}
