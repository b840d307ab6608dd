/* Finds the skeletons of the data's graphs, and those that are the same. */
#include "rank/shapes.h"

#define MOST_MERGED_POINTS 256

typedef struct Merger {
    Work *work;
    Work *scratch; /* for one graph */
    const Motifs *motifs;
    Shapes shapes;
    const uint32_t *numbers[SIDES]; /* by the data's label: its family's number in the skeletons */
    Work *key_work;
    Dictionary keys;
    Indexes keyed_skeletons;
} Merger;

static const uint32_t *number_families(Work *work, const Terms *terms, Dictionary *names)
{
    uint32_t *numbers = NEW(work, uint32_t, terms->vocabulary->label_count);

    for (uint32_t label = 0; label < terms->vocabulary->label_count; label++)
        numbers[label] = dictionary_add(work, names, term_name(terms, terms->families[label]));
    return numbers;
}

static uint32_t add_skeleton(Merger *merger, const PointGraph *graph)
{
    uint32_t *labels = NEW(merger->scratch, uint32_t, motif_points(graph));

    for (uint32_t point = 0; point < motif_points(graph); point++, work_poll(merger->work, 2))
        labels[point] = merger->numbers[motif_side(graph, point)][motif_label(graph, point)];
    PointGraph skeleton = motif_relabelled(merger->work, graph, labels);

    VECTOR_PUSH(merger->work, merger->shapes.skeletons->graphs,
                (DataGraph){.vertex_count = skeleton.vertex_count,
                            .edge_count = skeleton.edge_count,
                            .vertex_labels = skeleton.vertex_labels,
                            .edges = skeleton.edges});
    VECTOR_PUSH(merger->work, merger->shapes.last_graphs, NONE);
    return (uint32_t)merger->shapes.last_graphs.count - 1;
}

/* Replaces the graph by a renumbered copy. */
static uint32_t find_skeleton(Merger *merger, PointGraph *graph)
{
    graph->vertex_labels =
        work_copy(merger->work, graph->vertex_labels, graph->vertex_count, sizeof(uint32_t));
    graph->edges = work_copy(merger->work, graph->edges, graph->edge_count, sizeof(Edge));
    motif_renumber(merger->scratch, merger->motifs, graph);

    PointGraph skeleton = motif_skeleton(merger->scratch, merger->motifs, graph);
    uint32_t key =
        dictionary_add(merger->key_work, &merger->keys, motif_key(merger->scratch, &skeleton));

    if (key == merger->keyed_skeletons.count)
        VECTOR_PUSH(merger->key_work, merger->keyed_skeletons, add_skeleton(merger, graph));
    return merger->keyed_skeletons.items[key];
}

Shapes shapes_of(Work *work, const Motifs *motifs, bool merges)
{
    const Dataset *dataset = motifs->dataset;
    Dataset *skeletons = NEW_ZERO(work, Dataset, 1);
    Merger merger = {
        .work = work,
        .scratch = work_begin_inner(work),
        .motifs = motifs,
        .shapes = {.skeletons = skeletons,
                   .earlier = NEW(work, uint32_t, dataset->graphs.count),
                   .graphs = NEW(work, PointGraph, dataset->graphs.count)},
        .numbers = {number_families(work, &motifs->terms[OF_VERTICES], &skeletons->vertex_labels),
                    number_families(work, &motifs->terms[OF_EDGES], &skeletons->edge_labels)},
        .key_work = work_begin_inner(work),
    };
    WorkMark mark = work_mark(merger.scratch);

    skeletons->directed = dataset->directed;
    for (uint32_t i = 0; i < dataset->graphs.count; i++, work_release(merger.scratch, mark)) {
        DataGraph data = dataset->graphs.items[i];
        PointGraph *graph = &merger.shapes.graphs[i];

        *graph = (PointGraph){dataset->directed && data.edge_count, data.vertex_count,
                              data.edge_count, data.vertex_labels, data.edges};
        uint32_t skeleton = merges && motif_points(graph) <= MOST_MERGED_POINTS
                                ? find_skeleton(&merger, graph)
                                : add_skeleton(&merger, graph);

        merger.shapes.earlier[i] = merger.shapes.last_graphs.items[skeleton];
        merger.shapes.last_graphs.items[skeleton] = i;
    }
    work_end(merger.key_work);
    work_end(merger.scratch);
    return merger.shapes;
}
