/* Turns patterns into motifs, and finds the families of their terms. */
#include "rank/motif.h"

#include "base/disjoint.h"
#include "base/sort.h"
#include "graph/canonical.h"
#include "graph/packed.h"
#include "graph/shape.h"

static LabelLinks covered_labels(Work *work, const Vocabulary *vocabulary, uint32_t term_count)
{
    if (!vocabulary->above) {
        const uint32_t *identity = identity_array(work, term_count + 1);

        return (LabelLinks){identity, identity};
    }
    size_t total = vocabulary->above_start[vocabulary->label_count];

    if (total >= NONE)
        work_fail(work, FAIL_LIMIT, "the labels have more than %u ancestors in all", NONE - 1);
    uint32_t *start = NEW(work, uint32_t, (size_t)term_count + 1);
    uint32_t *above = NEW(work, uint32_t, total);

    for (uint32_t term = 0; term <= term_count; term++)
        start[term] = (uint32_t)vocabulary->above_start[LEAST(term, vocabulary->label_count)];
    for (size_t i = 0; i < total; i++, work_poll(work, 1))
        above[i] = (uint32_t)vocabulary->above[i];
    return links_reversed(work, (LabelLinks){start, above}, term_count);
}

static Terms terms_of(Work *work, const Dictionary *labels, const Taxonomy *taxonomy)
{
    uint32_t label_count = dictionary_count(labels);
    const Vocabulary *vocabulary = vocabulary_of(work, labels->texts.items, label_count, taxonomy);
    uint32_t count = GREATEST(label_count, dictionary_count(&vocabulary->terms));

    return (Terms){
        .vocabulary = vocabulary,
        .count = count,
        .covered = covered_labels(work, vocabulary, count),
        .families = identity_array(work, count),
        .family_sizes = NEW_ZERO(work, uint32_t, count),
    };
}

Text term_name(const Terms *terms, uint32_t term)
{
    const Vocabulary *vocabulary = terms->vocabulary;

    return term < vocabulary->label_count ? vocabulary->labels[term]
                                          : vocabulary->terms.texts.items[term];
}

static void find_families(Work *work, Terms *terms, const bool *used)
{
    LabelLinks covered = terms->covered;

    for (uint32_t term = 0; term < terms->count; term++)
        for (uint32_t i = covered.start[term]; used[term] && i < covered.start[term + 1];
             i++, work_poll(work, 4))
            disjoint_join(terms->families, term, covered.items[i]);
    for (uint32_t term = 0; term < terms->count; term++, work_poll(work, 2)) {
        terms->families[term] = disjoint_root(terms->families, term);
        terms->family_sizes[terms->families[term]] += term < terms->vocabulary->label_count;
    }
}

PointGraph motif_relabelled(Work *work, const PointGraph *motif, const uint32_t *labels)
{
    Edge *edges = work_copy(work, motif->edges, motif->edge_count, sizeof *edges);

    for (uint32_t e = 0; e < motif->edge_count; e++)
        edges[e].label = labels[motif->vertex_count + e];
    work_poll(work, 8 + motif_points(motif));
    return (PointGraph){motif->directed, motif->vertex_count, motif->edge_count,
                        work_copy(work, labels, motif->vertex_count, sizeof *labels), edges};
}

PointGraph motif_skeleton(Work *work, const Motifs *motifs, const PointGraph *motif)
{
    uint32_t *families = NEW(work, uint32_t, motif_points(motif));

    for (uint32_t point = 0; point < motif_points(motif); point++)
        families[point] =
            motifs->terms[motif_side(motif, point)].families[motif_label(motif, point)];
    return motif_relabelled(work, motif, families);
}

Text motif_key(Work *work, const PointGraph *motif)
{
    size_t count = 1 + motif->vertex_count + 2 * motif->edge_count;
    uint32_t *words = NEW(work, uint32_t, count);

    words[0] = 2 * motif->vertex_count + motif->directed;
    for (uint32_t point = 0; point < motif_points(motif); point++)
        words[1 + point] = motif_label(motif, point);
    for (uint32_t e = 0; e < motif->edge_count; e++)
        words[1 + motif_points(motif) + e] = motif->edges[e].source << 16 | motif->edges[e].target;
    return (Text){(const char *)words, count * sizeof *words};
}

Graph skeleton_graph(Work *work, const Motifs *motifs, const PointGraph *skeleton)
{
    Text *names = NEW(work, Text, motif_points(skeleton));
    uint32_t *labels = NEW(work, uint32_t, motif_points(skeleton));
    uint32_t count = 0;

    for (uint32_t point = 0; point < motif_points(skeleton); point++) {
        names[count] =
            term_name(&motifs->terms[motif_side(skeleton, point)], motif_label(skeleton, point));
        for (labels[point] = 0; !text_equal(names[labels[point]], names[count]);)
            labels[point]++;
        work_poll(work, count * (1 + names[count].length / 16));
        count += labels[point] == count;
    }
    PointGraph numbered = motif_relabelled(work, skeleton, labels);

    return (Graph){.directed = numbered.directed,
                   .vertex_count = numbered.vertex_count,
                   .edge_count = numbered.edge_count,
                   .label_count = count,
                   .labels = names,
                   .vertex_labels = numbered.vertex_labels,
                   .edges = numbered.edges};
}

Images motif_images(Work *work, const PointGraph *motif, Permutations generators, uint32_t most)
{
    uint32_t points = motif_points(motif);
    uint32_t *image = NEW(work, uint32_t, points);
    Text bytes = {(const char *)image, points * sizeof *image};
    Dictionary seen = {0};

    for (uint32_t point = 0; point < points; point++)
        image[point] = motif_label(motif, point);
    dictionary_add(work, &seen, bytes);
    for (size_t next = 0; next < seen.texts.count && seen.texts.count <= most; next++) {
        const uint32_t *labels = (const uint32_t *)seen.texts.items[next].bytes;

        for (uint32_t g = 0; g < generators.count; g++) {
            for (uint32_t point = 0; point < points; point++)
                image[generators.images[g * points + point]] = labels[point];
            dictionary_add(work, &seen, bytes);
        }
    }
    Images images = {seen.texts.count <= most ? dictionary_count(&seen) : 0, NULL};

    images.labels = NEW(work, const uint32_t *, images.count);
    for (uint32_t i = 0; i < images.count; i++)
        images.labels[i] = (const uint32_t *)seen.texts.items[i].bytes;
    dictionary_free(work, &seen);
    return images;
}

static void check_pattern(Work *work, const Graph *pattern, uint32_t index)
{
    if (pattern->edge_count > MAX_PATTERN_EDGES)
        work_fail(work, FAIL_LIMIT, "pattern %u has %u edges, and the limit is %d", index + 1,
                  pattern->edge_count, MAX_PATTERN_EDGES);
    if (graph_shape(work, pattern) == SHAPE_DISCONNECTED)
        work_fail(work, FAIL_ARGUMENT, "patterns must be connected, and pattern %u is not",
                  index + 1);
}

/* Still in the pattern's numbering. */
static PointGraph read_motif(Work *work, Work *scratch, const Motifs *motifs, uint32_t index)
{
    Graph pattern = graph_unpack(scratch, motifs->request->patterns[index]);
    PointGraph motif = {pattern.directed, pattern.vertex_count, pattern.edge_count,
                        pattern.vertex_labels, pattern.edges};

    check_pattern(scratch, &pattern, index);
    if (pattern.directed && !motifs->dataset->directed)
        return (PointGraph){0};
    uint32_t *terms = NEW(scratch, uint32_t, motif_points(&motif));

    for (uint32_t point = 0; point < motif_points(&motif); point++) {
        Text label = pattern.labels[motif_label(&motif, point)];

        terms[point] = vocabulary_find(motifs->terms[motif_side(&motif, point)].vocabulary, label);
        work_poll(work, 8 + label.length / 4);
        if (terms[point] == NONE)
            return (PointGraph){0};
    }
    return motif_relabelled(work, &motif, terms);
}

static uint64_t edge_rank(const Edge *edge, const uint32_t *families)
{
    uint64_t ends = GREATEST(edge->source, edge->target) << 16 | LEAST(edge->source, edge->target);

    return (2 * ends + (edge->source > edge->target)) << 32 | families[edge->label];
}

static int compare_edges(const void *a, const void *b, void *families)
{
    return COMPARE(edge_rank(a, families), edge_rank(b, families));
}

/* For each new number, the motif's vertex. */
static const uint32_t *vertex_order(Work *work, const Motifs *motifs, const PointGraph *motif)
{
    if (!motifs_generalize(motifs))
        return identity_array(work, motif->vertex_count);
    PointGraph skeleton = motif_skeleton(work, motifs, motif);
    Graph graph = skeleton_graph(work, motifs, &skeleton);

    return graph_canonical_form(work, &graph).order;
}

void motif_renumber(Work *scratch, const Motifs *motifs, PointGraph *motif)
{
    const uint32_t *order = vertex_order(scratch, motifs, motif);
    const uint32_t *old_labels =
        work_copy(scratch, motif->vertex_labels, motif->vertex_count, sizeof *old_labels);
    uint32_t *numbers = NEW(scratch, uint32_t, motif->vertex_count);
    uint32_t *labels = (uint32_t *)motif->vertex_labels;
    Edge *edges = (Edge *)motif->edges;

    for (uint32_t v = 0; v < motif->vertex_count; v++) {
        numbers[order[v]] = v;
        labels[v] = old_labels[order[v]];
    }
    for (uint32_t e = 0; e < motif->edge_count; e++) {
        uint32_t source = numbers[edges[e].source];
        uint32_t target = numbers[edges[e].target];

        edges[e].source = motif->directed ? source : LEAST(source, target);
        edges[e].target = motif->directed ? target : GREATEST(source, target);
    }
    sort_items(scratch, edges, motif->edge_count, sizeof *edges, compare_edges,
               motifs->terms[OF_EDGES].families);
}

Motifs motifs_of(Work *work, const Dataset *dataset, const RankRequest *request)
{
    Motifs motifs = {
        .dataset = dataset,
        .request = request,
        .terms = {terms_of(work, &dataset->vertex_labels, request->taxonomy),
                  terms_of(work, &dataset->edge_labels, request->edge_taxonomy)},
        .items = NEW(work, PointGraph, request->pattern_count),
    };
    Work *scratch = work_begin_inner(work);
    bool *used[SIDES] = {NEW_ZERO(scratch, bool, motifs.terms[OF_VERTICES].count),
                         NEW_ZERO(scratch, bool, motifs.terms[OF_EDGES].count)};
    WorkMark mark = work_mark(scratch);

    for (uint32_t i = 0; i < request->pattern_count; i++, work_release(scratch, mark)) {
        PointGraph *motif = &motifs.items[i];

        *motif = read_motif(work, scratch, &motifs, i);
        for (uint32_t point = 0; point < motif_points(motif); point++)
            used[motif_side(motif, point)][motif_label(motif, point)] = true;
    }
    for (int side = 0; side < SIDES; side++)
        find_families(work, &motifs.terms[side], used[side]);
    for (uint32_t i = 0; i < request->pattern_count; i++, work_release(scratch, mark))
        if (motifs.items[i].vertex_count)
            motif_renumber(scratch, &motifs, &motifs.items[i]);
    work_end(scratch);
    return motifs;
}
