/* Graphs are sketched with numbers for labels, then shuffled and given names. */
#include "support/random_input.h"

#include "graph/builder.h"

typedef struct Sketch {
    Indexes labels;
    VECTOR(Edge) edges;
} Sketch;

/* What the graphs of one input have in common. */
typedef struct Style {
    Work *work;
    uint64_t *random;
    bool directed;
    bool multigraph;
    uint32_t vertex_labels;
    uint32_t edge_labels;
    Sketch scaffolds[2];
} Style;

uint32_t *random_order(Work *work, uint64_t *random, uint32_t count)
{
    uint32_t *order = NEW_ZERO(work, uint32_t, count);

    for (uint32_t i = 0; i < count; i++) {
        uint32_t other = random_below(random, i + 1);

        order[i] = order[other];
        order[other] = i;
    }
    return order;
}

Text label_name(Work *work, uint32_t label)
{
    char letters[] = {(char)('a' + (label - 1) / 20), (char)('a' + (label - 1) % 20)};

    return text_copy(work, (Text){letters, label ? 2 : 0});
}

static uint32_t size_of(const Sketch *sketch)
{
    return (uint32_t)sketch->labels.count;
}

static uint32_t any_vertex_label(Style *style)
{
    return random_below(style->random, style->vertex_labels);
}

static uint32_t any_edge_label(Style *style)
{
    return random_below(style->random, style->edge_labels);
}

static uint32_t add_vertex(Style *style, Sketch *sketch, uint32_t label)
{
    VECTOR_PUSH(style->work, sketch->labels, label);
    return size_of(sketch) - 1;
}

/* Leaves out loops and parallel edges unless the style has them. */
static void add_edge(Style *style, Sketch *sketch, Edge edge)
{
    bool multiple = edge.source == edge.target;

    for (size_t e = 0; e < sketch->edges.count; e++) {
        Edge other = sketch->edges.items[e];

        multiple |= other.source == edge.source && other.target == edge.target;
        multiple |= other.source == edge.target && other.target == edge.source && !style->directed;
    }
    if (style->multigraph || !multiple)
        VECTOR_PUSH(style->work, sketch->edges, edge);
}

/* An edge with any label, which points either way. */
static void join(Style *style, Sketch *sketch, uint32_t a, uint32_t b)
{
    bool turned = one_in(style->random, 3);

    add_edge(style, sketch, (Edge){turned ? b : a, turned ? a : b, any_edge_label(style)});
}

static void add_chords(Style *style, Sketch *sketch, uint32_t count)
{
    for (uint32_t i = 0; i < count && size_of(sketch); i++) {
        uint32_t a = random_below(style->random, size_of(sketch));

        join(style, sketch, a, random_below(style->random, size_of(sketch)));
    }
}

/* New vertices, each joined to any earlier one or, to make chains, to the last. */
static void add_twigs(Style *style, Sketch *sketch, uint32_t count)
{
    for (uint32_t i = 0; i < count; i++) {
        uint32_t v = add_vertex(style, sketch, any_vertex_label(style));

        if (v > 0)
            join(style, sketch, one_in(style->random, 2) ? v - 1 : random_below(style->random, v),
                 v);
    }
}

/* Adds a copy, which lacks one edge in `loss` unless that is 0. */
static void add_copy(Style *style, Sketch *sketch, const Sketch *original, uint32_t loss)
{
    uint32_t offset = size_of(sketch);

    for (uint32_t v = 0; v < size_of(original); v++)
        add_vertex(style, sketch, original->labels.items[v]);
    for (size_t e = 0; e < original->edges.count; e++) {
        Edge edge = original->edges.items[e];

        if (!loss || !one_in(style->random, loss))
            VECTOR_PUSH(style->work, sketch->edges,
                        (Edge){edge.source + offset, edge.target + offset, edge.label});
    }
}

static Sketch tiny(Style *style)
{
    Sketch sketch = {0};
    uint32_t vertices = random_between(style->random, 0, 6);
    uint32_t lone = vertices ? one_in(style->random, 4) : 0;

    add_twigs(style, &sketch, vertices - lone);
    if (lone)
        add_vertex(style, &sketch, any_vertex_label(style));
    add_chords(style, &sketch, random_below(style->random, LEAST(5, TINY_EDGES + 2 - vertices)));
    return sketch;
}

/* Labels alternate between two, which are often the same. */
static Sketch ring_star_or_clique(Style *style, uint32_t shape)
{
    Sketch sketch = {0};
    uint32_t size = random_between(style->random, 3, (uint32_t[]){8, 7, 5}[shape]);
    uint32_t labels[2];
    uint32_t edge_labels[2];

    labels[0] = any_vertex_label(style);
    labels[1] = any_vertex_label(style);
    edge_labels[0] = any_edge_label(style);
    edge_labels[1] = any_edge_label(style);
    for (uint32_t v = 0; v < size; v++) {
        add_vertex(style, &sketch, labels[v % 2]);
        if (shape == 0)
            add_edge(style, &sketch, (Edge){v, (v + 1) % size, edge_labels[v % 2]});
        for (uint32_t w = 0; shape > 0 && w < (shape == 1 ? LEAST(v, 1) : v); w++)
            add_edge(style, &sketch, (Edge){w, v, edge_labels[0]});
    }
    return sketch;
}

/* Two copies of a graph, with one or two rungs between twin vertices. */
static Sketch mirrored(Style *style)
{
    Sketch half = {0};
    Sketch sketch = {0};

    add_twigs(style, &half, random_between(style->random, 2, 4));
    add_chords(style, &half, one_in(style->random, 2));
    add_copy(style, &sketch, &half, 0);
    add_copy(style, &sketch, &half, 0);
    for (uint32_t v = random_between(style->random, 1, 2); v-- > 0;) {
        uint32_t label = any_edge_label(style);

        add_edge(style, &sketch, (Edge){v, v + size_of(&half), label});
        if (style->directed)
            add_edge(style, &sketch, (Edge){v + size_of(&half), v, label});
    }
    return sketch;
}

static Sketch symmetric(Style *style)
{
    uint32_t shape = random_below(style->random, 4);
    Sketch sketch = shape == 3 ? mirrored(style) : ring_star_or_clique(style, shape);

    add_twigs(style, &sketch, one_in(style->random, 3));
    return sketch;
}

/* A ring, which may have tails and be divided into more rings. */
static Sketch scaffold(Style *style)
{
    Sketch sketch = {0};
    uint32_t size = random_between(style->random, 3, 6);

    for (uint32_t v = 0; v < size; v++)
        add_vertex(style, &sketch, any_vertex_label(style));
    for (uint32_t v = 0; v < size; v++)
        join(style, &sketch, v, (v + 1) % size);
    add_twigs(style, &sketch, random_below(style->random, 3));
    add_chords(style, &sketch, random_below(style->random, 3));
    return sketch;
}

static Sketch variation(Style *style, const Sketch *original)
{
    Sketch sketch = {0};

    add_copy(style, &sketch, original, one_in(style->random, 3) ? 6 : 0);
    if (size_of(&sketch) && one_in(style->random, 4)) {
        uint32_t v = random_below(style->random, size_of(&sketch));

        sketch.labels.items[v] = any_vertex_label(style);
    }
    add_twigs(style, &sketch, random_below(style->random, 3));
    add_chords(style, &sketch, one_in(style->random, 4));
    return sketch;
}

static Sketch relabelled(Style *style, const Sketch *original)
{
    Sketch sketch = {0};

    add_copy(style, &sketch, original, 0);
    for (uint32_t v = 0; v < size_of(&sketch); v++)
        if (v < 3 && one_in(style->random, 2))
            sketch.labels.items[v] = any_vertex_label(style);
    if (sketch.edges.count && one_in(style->random, 40))
        sketch.edges.items[0].label = any_edge_label(style);
    return sketch;
}

/* Small components, in which every vertex label stands once. */
static Sketch catalogue(Style *style)
{
    Sketch sketch = {0};

    while (size_of(&sketch) < style->vertex_labels) {
        Sketch part = {0};

        add_twigs(style, &part, random_between(style->random, 2, 4));
        add_chords(style, &part, one_in(style->random, 2));
        add_copy(style, &sketch, &part, 0);
    }
    for (uint32_t v = 0; v < size_of(&sketch); v++)
        sketch.labels.items[v] = v % style->vertex_labels;
    return sketch;
}

/* At, just over or well over the size of one, two or four words of bits; or else small. */
static Sketch large(Style *style, const Sketch *original)
{
    Sketch sketch = variation(style, original);
    uint32_t size = (uint32_t[]){0, 64, 64, 128, 256}[random_below(style->random, 5)];
    bool connected = one_in(style->random, 4);

    size += (uint32_t[]){0, 1, 30}[random_below(style->random, 3)];
    if (connected && size > size_of(&sketch))
        add_twigs(style, &sketch, size - size_of(&sketch));
    while (size_of(&sketch) < size) {
        Sketch part = one_in(style->random, 8) ? variation(style, original) : tiny(style);

        if (size_of(&sketch) + size_of(&part) <= size)
            add_copy(style, &sketch, &part, 0);
    }
    return sketch;
}

/* Up to three hubs, each joined to nearly all of about a hundred vertices. */
static Sketch dense(Style *style)
{
    Sketch sketch = {0};
    uint32_t hubs = random_between(style->random, 1, 3);
    uint32_t size = random_between(style->random, 40, 160);

    for (uint32_t v = 0; v < size; v++) {
        add_vertex(style, &sketch, any_vertex_label(style));
        for (uint32_t hub = 0; hub < LEAST(v, hubs); hub++)
            if (!one_in(style->random, 10))
                join(style, &sketch, hub, v);
    }
    add_chords(style, &sketch, random_below(style->random, 4));
    return sketch;
}

static Sketch sketch_of_kind(Style *style, InputKind kind, bool positive)
{
    const Sketch *shared = &style->scaffolds[positive != one_in(style->random, 4)];

    if (kind == INPUT_VARIANTS && !one_in(style->random, 60))
        return relabelled(style, shared);
    if (kind == INPUT_TINY || kind == INPUT_VARIANTS ||
        one_in(style->random, kind == INPUT_MANY_GRAPHS ? 2 : 12))
        return tiny(style);

    if (kind == INPUT_DENSE)
        return dense(style);
    if (kind == INPUT_SYMMETRIC)
        return symmetric(style);
    return kind == INPUT_LARGE ? large(style, shared) : variation(style, shared);
}

static Graph shuffled(Style *style, const Sketch *sketch)
{
    Work *work = style->work;
    GraphBuilder builder = {.work = work};
    const uint32_t *vertices = random_order(work, style->random, size_of(sketch));
    const uint32_t *edges = random_order(work, style->random, (uint32_t)sketch->edges.count);
    uint32_t *place = NEW(work, uint32_t, size_of(sketch));

    for (uint32_t v = 0; v < size_of(sketch); v++) {
        char digits[KEY_DIGITS];

        place[vertices[v]] =
            builder_add_vertex(&builder, graph_key(&(Graph){0}, v, digits),
                               label_name(work, sketch->labels.items[vertices[v]]));
    }
    for (size_t e = 0; e < sketch->edges.count; e++) {
        Edge edge = sketch->edges.items[edges[e]];
        uint32_t from = !style->directed && one_in(style->random, 2) ? edge.target : edge.source;

        builder_add_edge(&builder, place[from], place[edge_other_end(edge, from)],
                         label_name(work, edge.label));
    }
    return builder_graph(&builder, style->directed);
}

static Style random_style(Work *work, uint64_t *random, InputKind kind)
{
    Style style = {.work = work, .random = random};
    bool many = kind == INPUT_MANY_LABELS;

    style.directed = one_in(random, 2);
    style.multigraph = one_in(random, 3);
    style.vertex_labels = many                  ? random_between(random, 129, 280)
                          : kind == INPUT_LARGE ? random_between(random, 3, 12)
                                                : random_between(random, 1, 4);
    style.edge_labels =
        many || one_in(random, 12) ? random_between(random, 9, 20) : random_between(random, 1, 3);
    style.scaffolds[0] = many ? catalogue(&style) : scaffold(&style);
    style.scaffolds[1] =
        many || one_in(random, 2) ? variation(&style, &style.scaffolds[0]) : scaffold(&style);
    return style;
}

InputKind random_kind(uint64_t *random)
{
    static const InputKind mix[] = {
        INPUT_TINY,        INPUT_TINY,      INPUT_TINY,      INPUT_TINY,      INPUT_SYMMETRIC,
        INPUT_SYMMETRIC,   INPUT_SYMMETRIC, INPUT_SYMMETRIC, INPUT_SCAFFOLDS, INPUT_SCAFFOLDS,
        INPUT_SCAFFOLDS,   INPUT_SCAFFOLDS, INPUT_SCAFFOLDS, INPUT_LARGE,     INPUT_MANY_GRAPHS,
        INPUT_MANY_LABELS, INPUT_VARIANTS,  INPUT_VARIANTS,
    };

    return mix[random_below(random, sizeof mix / sizeof *mix)];
}

RandomInput random_input(Work *work, uint64_t *random, InputKind kind)
{
    Style style = random_style(work, random, kind);
    uint32_t count = kind == INPUT_MANY_GRAPHS ? random_between(random, 64, 280)
                     : kind == INPUT_VARIANTS  ? random_between(random, 60, 200)
                     : kind == INPUT_SCAFFOLDS ? random_between(random, 2, 14)
                     : kind == INPUT_TINY      ? random_between(random, 0, 9)
                                               : random_between(random, 2, 5);
    RandomInput input = {count, NEW(work, Graph, count), NEW(work, bool, count),
                         style.vertex_labels, style.edge_labels};
    uint32_t positives = count < 2 ? count : random_between(random, 1, count - 1);
    const uint32_t *order = random_order(work, random, count);

    for (uint32_t g = 0; g < count; g++) {
        input.positive[g] = order[g] < positives;
        Sketch sketch = sketch_of_kind(&style, kind, input.positive[g]);

        input.graphs[g] = shuffled(&style, &sketch);
    }
    return input;
}

Dataset *input_dataset(Work *work, const RandomInput *input, const uint32_t *ids)
{
    Dataset *dataset = NEW_ZERO(work, Dataset, 1);
    uint32_t count = input->graph_count;

    /* Other ids come with another row order, which changes the numbers of the labels too. */
    for (uint32_t i = 0; i < count; i++) {
        uint32_t g = ids ? ids[i] : i;

        dataset_add(work, dataset, &input->graphs[g], ids ? ids[g] : g, input->positive[g]);
    }
    dataset_finish(work, dataset);
    return dataset;
}

/* `linked` is a square matrix, whose rows or columns become the lists. */
static LabelLinks links_of(Work *work, const bool *linked, uint32_t count, bool by_column)
{
    uint32_t *start = NEW_ZERO(work, uint32_t, count + 1);
    Indexes items = {0};

    VECTOR_RESERVE(work, items, 1);
    for (uint32_t a = 0; a < count; a++) {
        for (uint32_t b = 0; b < count; b++)
            if (linked[by_column ? b * count + a : a * count + b])
                VECTOR_PUSH(work, items, b);
        start[a + 1] = (uint32_t)items.count;
    }
    return (LabelLinks){start, items.items};
}

const Taxonomy *random_taxonomy(Work *work, uint64_t *random, uint32_t label_count)
{
    uint32_t extra = random_between(random, 1, 3) + label_count / 8;
    Text *labels = NEW(work, Text, label_count + extra);
    uint32_t count = 0;

    for (uint32_t label = 0; label < label_count + extra; label++)
        if (label >= label_count || !one_in(random, 6))
            labels[count++] = label_name(work, label);

    /* Parents stand later in `order`. Unless that is shuffled, the data's labels come first. */
    const uint32_t *order = one_in(random, 2) ? random_order(work, random, count) : NULL;
    bool *has_parent = NEW_ZERO(work, bool, (size_t)count *count);
    uint32_t most_parents = one_in(random, 3) ? 1 : 2;

    for (uint32_t i = 0; i + 1 < count; i++) {
        uint32_t parents = one_in(random, 6) ? 0 : random_between(random, 1, most_parents);
        uint32_t lowest = one_in(random, 4) ? i + 1 : GREATEST(i + 1, count - extra);

        while (parents-- > 0) {
            uint32_t parent = random_between(random, lowest, count - 1);

            has_parent[order ? order[i] * count + order[parent] : i * count + parent] = true;
        }
    }
    Taxonomy taxonomy = {count, labels, links_of(work, has_parent, count, false),
                         links_of(work, has_parent, count, true)};

    return work_copy(work, &taxonomy, 1, sizeof taxonomy);
}
