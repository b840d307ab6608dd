/*
 * Fits the model to one motif after another. Mined patterns have many classes in common, so what is
 * known of a class, and of a pair of them, is kept until it takes too much memory.
 */
#include "rank/model.h"

#include "base/hash.h"

#define MOST_CACHED_BYTES ((size_t)64 << 20)
#define RECENT_WAYS 256

/* The bundles from one class to another. */
typedef struct ClassPair {
    TallyList contents;
    double log_factor; /* turns a count of those into the probability of such a bundle */
} ClassPair;

/* An answer of model_log_ways for single edges. */
typedef struct RecentWays {
    uint32_t key[5]; /* the fit, the two classes of vertices and the two of edges */
    double log_ways;
} RecentWays;

typedef struct ModelCache {
    Work *work; /* of all up to `bytes` */
    Dictionary class_keys;
    VECTOR(VertexClass *) classes;
    Dictionary pair_keys;
    VECTOR(ClassPair) pairs;
    size_t bytes;

    uint32_t fit;
    RecentWays recent[RECENT_WAYS];
    TallyList gathered;
    uint32_t *supply; /* by the class of edges plus one: zeros between uses */
} ModelCache;

Model *model_create(Work *work, const Motifs *motifs, const Census *census, bool directed)
{
    Model *model = NEW(work, Model, 1);

    *model = (Model){.work = work_begin_inner(work),
                     .motifs = motifs,
                     .census = census,
                     .directed = directed,
                     .cache = NEW_ZERO(work, ModelCache, 1)};
    model->cache->work = work_begin_inner(work);
    for (int side = 0; side < SIDES; side++)
        model->classes[side].of_label =
            NEW_ZERO(work, uint32_t, motifs->terms[side].vocabulary->label_count);
    return model;
}

static void empty_cache_if_full(ModelCache *cache, uint32_t threads)
{
    Work *parent = cache->work->parent;

    if (cache->bytes < LEAST(MOST_CACHED_BYTES, parent->budget->limit / 16 / threads))
        return;
    work_end(cache->work);
    memset(cache, 0, offsetof(ModelCache, fit));
    cache->work = work_begin_inner(parent);
}

/* The side's distinct terms in the motif. Returns how many labels they cover, with repeats. */
static size_t list_terms(const Terms *terms, const PointGraph *motif, int side, Indexes *list)
{
    size_t total = 0;

    for (uint32_t point = 0; point < motif_points(motif); point++) {
        uint32_t term = motif_label(motif, point);
        size_t at = 0;

        if (motif_side(motif, point) != side)
            continue;
        while (at < list->count && list->items[at] != term)
            at++;
        if (at == list->count) {
            list->items[list->count++] = term;
            total += links_count(terms->covered, term);
        }
    }
    return total;
}

/* Lists the labels class by class, and numbers the classes without gaps. */
static void gather_classes(Work *work, Classes *classes, Indexes met, uint32_t id_count)
{
    uint32_t *numbers = NEW_ZERO(work, uint32_t, id_count);
    uint32_t *start = NEW_ZERO(work, uint32_t, id_count + 2);
    uint32_t *labels = NEW(work, uint32_t, met.count);

    classes->count = 0;
    for (size_t i = 0; i < met.count; i++, work_poll(work, 4)) {
        uint32_t *class = &classes->of_label[met.items[i]];

        if (!numbers[*class])
            numbers[*class] = ++classes->count;
        *class = numbers[*class];
        start[*class + 1]++;
    }
    for (uint32_t class = 1; class <= classes->count; class ++)
        start[class + 1] += start[class];
    for (size_t i = 0; i < met.count; i++)
        labels[start[classes->of_label[met.items[i]]]++] = met.items[i];
    classes->start = start;
    classes->labels = labels;
}

/* Each term in turn moves the labels that it covers from their classes to new ones. */
static void split_labels(Work *work, Model *model, const PointGraph *motif, int side)
{
    const Terms *terms = &model->motifs->terms[side];
    uint32_t *of_label = model->classes[side].of_label;
    Indexes list = {.items = NEW(work, uint32_t, motif_points(motif))};
    size_t total = list_terms(terms, motif, side, &list);
    Indexes met = {.items = NEW(work, uint32_t, total)};
    uint32_t *successors = NEW_ZERO(work, uint32_t, total + 1);
    uint32_t id_count = 1;

    for (size_t t = 0; t < list.count; t++) {
        const uint32_t *start = &terms->covered.start[list.items[t]];
        uint32_t first_new = id_count;

        for (uint32_t i = start[0]; i < start[1]; i++, work_poll(work, 2)) {
            uint32_t label = terms->covered.items[i];

            if (!of_label[label])
                met.items[met.count++] = label;
            if (successors[of_label[label]] < first_new)
                successors[of_label[label]] = id_count++;
            of_label[label] = successors[of_label[label]];
        }
    }
    gather_classes(work, &model->classes[side], met, id_count);
}

static TallyList keep_gathered(const Model *model)
{
    ModelCache *cache = model->cache;
    TallyList *gathered = &cache->gathered;

    merge_tallies(model->work, gathered);
    TallyList kept = {work_copy(cache->work, gathered->items, gathered->count, sizeof(Tally)),
                      gathered->count, 0};

    cache->bytes += 128 + gathered->count * sizeof(Tally);
    gathered->count = 0;
    return kept;
}

static VertexClass *vertex_class(const Model *model, const uint32_t *labels, uint32_t count)
{
    ModelCache *cache = model->cache;
    Tallies vertices = model->census->vertices;
    uint32_t number = dictionary_add(cache->work, &cache->class_keys,
                                     (Text){(const char *)labels, count * sizeof *labels});

    if (number < cache->classes.count)
        return cache->classes.items[number];
    for (uint32_t l = 0; l < count; l++) {
        for (uint32_t i = vertices.start[labels[l]]; i < vertices.start[labels[l] + 1]; i++) {
            Tally degrees = vertices.items[i];

            degrees.key[0] = 0;
            VECTOR_PUSH(model->work, cache->gathered, degrees);
            work_poll(model->work, 2);
        }
    }
    VertexClass *class = NEW(cache->work, VertexClass, 1);

    class->number = number;
    class->labels = (const uint32_t *)cache->class_keys.texts.items[number].bytes;
    class->label_count = count;
    class->degrees = keep_gathered(model);
    for (int i = 0; i < TABLED_POWERS * TABLED_POWERS; i++)
        class->log_powers[i / TABLED_POWERS][i % TABLED_POWERS] = NAN;
    cache->bytes += sizeof *class + count * sizeof *labels;
    VECTOR_PUSH(cache->work, cache->classes, class);
    return class;
}

void model_fit(Work *scratch, Model *model, const PointGraph *motif)
{
    const Classes *vertices = &model->classes[OF_VERTICES];

    empty_cache_if_full(model->cache, model->motifs->request->control->threads);
    model->cache->fit++;
    for (int side = 0; side < SIDES; side++)
        split_labels(scratch, model, motif, side);
    model->cache->supply = NEW_ZERO(scratch, uint32_t, model->classes[OF_EDGES].count + 1);
    model->vertex_classes = NEW(scratch, VertexClass *, vertices->count);
    for (uint32_t c = 0; c < vertices->count; c++)
        model->vertex_classes[c] = vertex_class(model, vertices->labels + vertices->start[c],
                                                vertices->start[c + 1] - vertices->start[c]);
}

void model_unfit(Model *model)
{
    for (int side = 0; side < SIDES; side++) {
        Classes *classes = &model->classes[side];

        for (uint32_t i = 0; i < classes->start[classes->count]; i++)
            classes->of_label[classes->labels[i]] = 0;
    }
}

static double log_of_power(uint32_t base, uint32_t exponent)
{
    return exponent ? exponent * log(base) : 0;
}

double class_compute_log_power(Work *work, VertexClass *class, uint32_t out, uint32_t in)
{
    double sum = -INFINITY;

    for (size_t i = 0; i < class->degrees.count; i++, work_poll(work, 16)) {
        const Tally *degrees = &class->degrees.items[i];

        sum = log_add(sum, log(degrees->count) + log_of_power(degrees->key[1], out) +
                               log_of_power(degrees->key[2], in));
    }
    if (GREATEST(out, in) < TABLED_POWERS)
        class->log_powers[out][in] = sum;
    return sum;
}

/*
 * Gathers the contents of the data's bundles between the classes, and returns how many there are.
 */
static double gather_contents(const Model *model, uint32_t source, uint32_t target)
{
    const VertexClass *class = model->vertex_classes[source];
    const uint32_t *of_label = model->classes[OF_VERTICES].of_label;
    Tallies bundles = model->census->bundles;
    double total = 0;

    for (uint32_t l = 0; l < class->label_count; l++) {
        const uint32_t *start = &bundles.start[class->labels[l]];

        for (uint32_t i = start[0]; i < start[1]; i++, work_poll(model->work, 2)) {
            const Tally *bundle = &bundles.items[i];
            uint32_t other = bundle->key[1];

            if (other == LOOP ? target != LOOP : target == LOOP || of_label[other] != target + 1)
                continue;
            VECTOR_PUSH(model->work, model->cache->gathered,
                        (Tally){{0, 0, bundle->key[2]}, bundle->count});
            total += bundle->count;
        }
    }
    return total;
}

/* The n (n - 1) pairs of vertices must expect as many bundles as the data has. */
static ClassPair fit_pair(const Model *model, uint32_t source, uint32_t target)
{
    const Census *census = model->census;
    double total = gather_contents(model, source, target);
    TallyList contents = keep_gathered(model);

    if (target == LOOP)
        return (ClassPair){contents, -model_log_power(model, source, 0, 0)};
    double log_pairs = log1p(-1 / census->vertex_count);

    if (model->motifs->request->model == MODEL_BLOCKS)
        return (ClassPair){contents,
                           -log_pairs - model_log_power(model, source, 1, 0) -
                               model_log_power(model, target, !model->directed, model->directed)};
    return (ClassPair){contents.count ? contents : census->pooled,
                       -log_pairs - log(census->bundle_count) -
                           log(contents.count ? total : census->bundle_count)};
}

static ClassPair class_pair(const Model *model, uint32_t source, uint32_t target)
{
    ModelCache *cache = model->cache;
    uint32_t key[] = {model->vertex_classes[source]->number,
                      target == LOOP ? LOOP : model->vertex_classes[target]->number};
    uint32_t number =
        dictionary_add(cache->work, &cache->pair_keys, (Text){(const char *)key, sizeof key});

    if (number == cache->pairs.count)
        VECTOR_PUSH(cache->work, cache->pairs, fit_pair(model, source, target));
    return cache->pairs.items[number];
}

/* Of giving each edge of the demand one of its own from the supply, which stays as it was. */
static double log_ways_from(uint32_t *supply, Demand demand)
{
    double log_ways = 0;
    uint32_t taken = 0;

    for (; taken < demand.count && supply[demand.classes[taken] + 1]; taken++)
        log_ways += log(supply[demand.classes[taken] + 1]--);
    for (uint32_t i = 0; i < taken; i++)
        supply[demand.classes[i] + 1]++;
    return taken == demand.count ? log_ways : -INFINITY;
}

static double compute_log_ways(const Model *model, ClassPair pair, Demand first, Demand second)
{
    const uint32_t *of_label = model->classes[OF_EDGES].of_label;
    uint32_t *supply = model->cache->supply;
    double sum = -INFINITY;

    for (size_t i = 0; i < pair.contents.count; i++) {
        Text content = model->census->contents.texts.items[pair.contents.items[i].key[2]];
        const LabelRun *runs = (const LabelRun *)content.bytes;
        size_t count = content.length / sizeof *runs;

        for (size_t r = 0; r < count; r++)
            supply[of_label[runs[r].label]] += runs[r].count;
        double log_ways = log_ways_from(supply, first) + log_ways_from(supply, second);

        for (size_t r = 0; r < count; r++)
            supply[of_label[runs[r].label]] = 0;
        if (log_ways > -INFINITY)
            sum = log_add(sum, log(pair.contents.items[i].count) + log_ways);
        work_poll(model->work, 8 + count + 4 * (first.count + second.count));
    }
    return sum == -INFINITY ? sum : sum + pair.log_factor;
}

double model_log_ways(const Model *model, uint32_t source, uint32_t target, Demand first,
                      Demand second)
{
    if (first.count > 1 || second.count > 1)
        return compute_log_ways(model, class_pair(model, source, target), first, second);
    RecentWays asked = {.key = {model->cache->fit, source, target, first.classes[0],
                                second.count ? second.classes[0] : NONE}};
    uint64_t hash = hash_mix(((uint64_t)source << 48) + ((uint64_t)target << 32) +
                             ((uint64_t)asked.key[3] << 16) + asked.key[4]);
    RecentWays *recent = &model->cache->recent[hash % RECENT_WAYS];

    if (memcmp(recent->key, asked.key, sizeof asked.key) != 0) {
        asked.log_ways = compute_log_ways(model, class_pair(model, source, target), first, second);
        *recent = asked;
    }
    return recent->log_ways;
}
