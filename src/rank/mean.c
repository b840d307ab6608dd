/*
 * The mean number of occurrences.
 *
 * Once each point has a class, the expected number of mappings is a product: a power of the degrees
 * for each vertex, and the ways to map each bundle. An occurrence is covered by one mapping for
 * each automorphism of the skeleton under which the motif's terms cover its classes. Those are the
 * automorphisms of the motif itself, times the number of its images that cover the classes. So each
 * assignment of classes is weighted by its mappings over that number.
 *
 * The sum over assignments is a sweep over the points. A state is a partial assignment and the set
 * of images that cover it so far. States merge when the classes in which they differ are no longer
 * needed, so a long chain of general labels takes linear time.
 */
#include "rank/moments.h"

#include "base/bits.h"
#include "base/sort.h"

#define MAX_STATES 1000000

/* After it come the set of images and a class for each point, which is 0 when not needed. */
typedef struct State {
    double log_weight;
    uint64_t images[];
} State;

typedef struct Sweep {
    const Fit *fit;
    uint32_t words; /* in a set of images */
    size_t size;    /* of a state */
    char *states;
    size_t count;
} Sweep;

static State *state_at(const Sweep *sweep, size_t index)
{
    return (State *)(sweep->states + index * sweep->size);
}

static uint32_t *classes_of(const Sweep *sweep, State *state)
{
    return (uint32_t *)(state->images + sweep->words);
}

static int side_of(const Fit *fit, uint32_t point)
{
    return point < fit->outline->vertex_count ? OF_VERTICES : OF_EDGES;
}

static bool image_covers(const Fit *fit, uint32_t image, uint32_t point, uint32_t class)
{
    return class_is_covered(fit->model, side_of(fit, point), fit->images.labels[image][point],
                            class);
}

static uint32_t count_choices(const Fit *fit, uint32_t point)
{
    uint32_t classes = fit->model->classes[side_of(fit, point)].count;
    uint32_t count = 0;

    for (uint32_t class = 0; class < classes; class ++)
        count += image_covers(fit, 0, point, class);
    work_poll(fit->work, classes);
    return count;
}

double count_assignments(const Fit *fit)
{
    double count = 1;

    for (uint32_t point = 0; point < fit->outline->point_count; point++)
        count *= count_choices(fit, point);
    return count;
}

static double step_log_factor(const Fit *fit, SweepStep step, const uint32_t *classes)
{
    const Outline *outline = fit->outline;

    if (step.point < outline->vertex_count)
        return model_log_power(fit->model, classes[step.point], outline->out[step.point],
                               outline->in[step.point]);
    if (step.completed == NONE)
        return 0;
    return bundle_log_ways(fit->model, classes, &outline->bundles[step.completed], (Demand){0});
}

/* Adds to `next` each state with this class at the step's point, unless it has no weight. */
static void extend_states(const Sweep *sweep, SweepStep step, uint32_t class, Sweep *next)
{
    const Fit *fit = sweep->fit;
    uint64_t *covering = NEW_ZERO(fit->work, uint64_t, sweep->words);

    for (uint32_t image = 0; image < fit->images.count; image++, work_poll(fit->work, 2))
        if (image_covers(fit, image, step.point, class))
            bits_add(covering, image);
    for (size_t i = 0; i < sweep->count; i++, work_poll(fit->work, 8 + sweep->size / 16)) {
        State *state = memcpy(state_at(next, next->count), state_at(sweep, i), sweep->size);

        classes_of(sweep, state)[step.point] = class;
        for (uint32_t word = 0; word < sweep->words; word++)
            state->images[word] &= covering[word];
        state->log_weight += step_log_factor(fit, step, classes_of(sweep, state));
        next->count += state->log_weight > -INFINITY;
    }
}

static void take_step(Sweep *sweep, SweepStep step)
{
    const Fit *fit = sweep->fit;
    size_t most = sweep->count * count_choices(fit, step.point);
    Sweep next = *sweep;

    if (most > MAX_STATES)
        work_fail(fit->work, FAIL_LIMIT,
                  "the labels of pattern %u overlap in too many ways to compute its mean",
                  fit->pattern + 1);
    next.states = work_alloc(fit->work, most, sweep->size);
    next.count = 0;
    for (uint32_t class = 0; class < fit->model->classes[side_of(fit, step.point)].count; class ++)
        if (image_covers(fit, 0, step.point, class))
            extend_states(sweep, step, class, &next);
    *sweep = next;
}

static int compare_states(const void *a, const void *b, void *context)
{
    const Sweep *sweep = context;

    work_poll(sweep->fit->work, sweep->size / 32);
    return memcmp(((const State *)a)->images, ((const State *)b)->images,
                  sweep->size - sizeof(State));
}

/* Forgets the classes that were last needed for the bundle that this step has completed. */
static void merge_states(Sweep *sweep, uint32_t step)
{
    const Outline *outline = sweep->fit->outline;
    MotifBundle bundle = outline->bundles[outline->steps[step].completed];
    size_t kept = 0;

    for (size_t i = 0; i < sweep->count; i++, work_poll(sweep->fit->work, 4)) {
        uint32_t *classes = classes_of(sweep, state_at(sweep, i));

        memset(classes + bundle.first_point, 0, bundle.size * sizeof *classes);
        if (outline->last_steps[bundle.source] == step)
            classes[bundle.source] = 0;
        if (outline->last_steps[bundle.target] == step)
            classes[bundle.target] = 0;
    }
    sort_items(sweep->fit->work, sweep->states, sweep->count, sweep->size, compare_states, sweep);
    for (size_t i = 0; i < sweep->count; i++) {
        State *state = state_at(sweep, i);
        State *last = state_at(sweep, kept ? kept - 1 : 0);

        if (kept && compare_states(last, state, sweep) == 0)
            last->log_weight = log_add(last->log_weight, state->log_weight);
        else
            memmove(state_at(sweep, kept++), state, sweep->size);
    }
    sweep->count = kept;
}

static Assignments sweep_points(const Fit *fit, bool merges)
{
    const Outline *outline = fit->outline;
    uint32_t words = bits_words(fit->images.count);
    size_t size = sizeof(State) + (words + (outline->point_count + 1) / 2) * sizeof(uint64_t);
    Sweep sweep = {fit, words, size, work_alloc_zero(fit->work, 1, size), 1};

    state_at(&sweep, 0)->log_weight = log(fit->images.count) - outline->log_automorphisms;
    memset(state_at(&sweep, 0)->images, 0xff, words * sizeof(uint64_t));
    for (uint32_t step = 0; step < outline->point_count; step++) {
        take_step(&sweep, outline->steps[step]);
        if (merges && outline->steps[step].completed != NONE)
            merge_states(&sweep, step);
    }
    Assignments result = {sweep.count, NEW(fit->work, Assignment, sweep.count)};

    for (size_t i = 0; i < sweep.count; i++, work_poll(fit->work, 8 + words)) {
        State *state = state_at(&sweep, i);
        uint32_t covering = bits_count_common(state->images, state->images, fit->images.count);

        result.items[i] =
            (Assignment){state->log_weight - log(covering), classes_of(&sweep, state)};
    }
    return result;
}

Assignments list_assignments(const Fit *fit)
{
    return sweep_points(fit, false);
}

double log_distinct(const Model *model, uint32_t count)
{
    double sum = 0;

    if (count > model->census->vertex_count)
        return -INFINITY;
    for (uint32_t i = 1; i < count; i++)
        sum += log1p(-(double)i / model->census->vertex_count);
    return sum;
}

double motif_log_mean(const Fit *fit)
{
    double factor = log_distinct(fit->model, fit->outline->vertex_count);
    double sum = -INFINITY;

    if (factor == -INFINITY)
        return factor;
    WorkMark mark = work_mark(fit->work);
    Assignments merged = sweep_points(fit, true);

    for (size_t i = 0; i < merged.count; i++, work_poll(fit->work, 8))
        sum = log_add(sum, merged.items[i].log_weight);
    work_release(fit->work, mark);
    return factor + sum;
}
