/*
 * Finds the symmetry of a data graph, so that the search makes few of the occurrences that it maps
 * onto each other. A small graph gets nauty's generators. In a large one only twins are looked for,
 * which covers the leaves of hubs.
 */
#include "search/encoder.h"

#include "base/disjoint.h"
#include "base/sort.h"
#include "graph/symmetry.h"

/*
 * Gives each vertex the smallest guard that a generator offers, and a lower vertex in its orbit.
 */
static void encode_guards(Encoder *encoder, CodedGraph *graph, uint32_t *lower)
{
    const DataGraph *data = real_graph(graph);
    PointGraph points = {encoder->collection->dataset->directed, data->vertex_count,
                         data->edge_count, data->vertex_labels, data->edges};
    uint32_t words = graph->words;

    if (data->vertex_count + data->edge_count > MAX_SYMMETRY_POINTS)
        return;
    Permutations generators = symmetry_of_vertices(encoder->scratch, &points);
    if (!generators.count)
        return;
    uint64_t *guards = NEW(encoder->work, uint64_t, data->vertex_count * words);
    uint32_t *sizes = NEW_ZERO(encoder->scratch, uint32_t, data->vertex_count);

    memset(guards, 0xff, data->vertex_count * words * sizeof *guards);
    for (uint32_t i = 0; i < generators.count; i++) {
        const uint16_t *images = generators.images + i * generators.points;
        uint64_t moved[MAX_MASK_WORDS] = {0};

        for (uint32_t v = 0; v < data->vertex_count; v++)
            if (images[v] != v)
                bits_add(moved, v);
        uint32_t size = bits_count_common(moved, moved, data->vertex_count);
        EACH_BIT (v, moved, words) {
            uint32_t higher = GREATEST(v, images[v]);

            lower[higher] = LEAST(v, images[v]);
            if (!sizes[higher] || size < sizes[higher]) {
                sizes[higher] = size;
                memcpy(guards + higher * words, moved, words * sizeof *moved);
            }
        }
    }
    graph->guards = guards;
}

/* The vertex's label and its edges in order. Twins have the same. */
static Text describe_vertex(Encoder *encoder, const DataGraph *data, Incidence at, uint32_t vertex,
                            Words *words)
{
    bool directed = encoder->collection->dataset->directed;

    words->count = 0;
    VECTOR_PUSH(encoder->scratch, *words, data->vertex_labels[vertex]);
    for (uint32_t i = at.start[vertex]; i < at.start[vertex + 1]; i++) {
        Edge edge = data->edges[at.edges[i]];
        uint64_t other = edge.source == edge.target ? INT32_MAX : edge_other_end(edge, vertex);

        VECTOR_PUSH(encoder->scratch, *words,
                    (2 * other + (directed && edge.source == vertex)) << 32 | edge.label);
    }
    sort_words(encoder->scratch, words->items + 1, words->count - 1);
    return (Text){(const char *)words->items, words->count * sizeof(uint64_t)};
}

static void encode_twins(Encoder *encoder, CodedGraph *graph, uint32_t *lower)
{
    const DataGraph *data = real_graph(graph);
    Incidence at =
        incidence_of(encoder->scratch, data->vertex_count, data->edges, data->edge_count);
    uint32_t *latest = NEW(encoder->scratch, uint32_t, data->vertex_count);
    Dictionary descriptions = {0};
    Words words = {0};

    for (uint32_t v = 0; v < data->vertex_count; v++) {
        uint32_t known = dictionary_count(&descriptions);
        uint32_t number = dictionary_add(encoder->scratch, &descriptions,
                                         describe_vertex(encoder, data, at, v, &words));

        lower[v] = number < known ? latest[number] : v;
        latest[number] = v;
    }
    if (dictionary_count(&descriptions) < data->vertex_count)
        graph->twins = work_copy(encoder->work, lower, data->vertex_count, sizeof *lower);
    dictionary_free(encoder->scratch, &descriptions);
    VECTOR_FREE(encoder->scratch, words);
}

const uint32_t *encode_mirrors(Encoder *encoder, CodedGraph *graph)
{
    uint32_t *lower = identity_array(encoder->scratch, graph->vertex_count);

    if (encoder->every_occurrence || !graph->widest)
        return lower;
    if (graph->words)
        encode_guards(encoder, graph, lower);
    else
        encode_twins(encoder, graph, lower);
    return lower;
}
