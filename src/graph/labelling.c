/*
 * Canonical labelling by individualization and refinement.
 *
 * A node of the search tree is an equitable partition. Its children each individualize one vertex
 * of its first largest cell. A leaf has only cells of one vertex, and so is an order. The canonical
 * leaf has the lowest trace and, among those, the lowest certificate.
 *
 * At the root, and at depths that are powers of two, the pieces of the partition (pieces.h) are
 * settled: each is labelled on its own, and they take their positions in the order of their
 * certificates. A piece that is larger than all others stays in the search instead. So a recursive
 * call has at most half the vertices, and calls nest no deeper than log2(MAX_VERTICES).
 *
 * All that, with the refinement in partition.c, defines the order, and B-trees depend on it. What
 * follows only saves time. A branch ends as soon as its trace is above the lowest. A leaf that
 * equals the best gives an automorphism, and the search goes back to where their paths parted. The
 * automorphisms found below a node fix its path, so it tries one vertex of each of their orbits.
 */
#include "graph/labelling.h"

#include <string.h>

#include "base/disjoint.h"
#include "base/hash.h"
#include "base/sort.h"
#include "graph/pieces.h"

/* Marks the words of a trace that are not hashes. Equal traces thus have paths that correspond. */
#define TRACE_CELL ((uint64_t)1 << 63)
#define TRACE_LEAF UINT64_MAX

/* The graph in some order: for each vertex its colour and degree, and then its arcs, ascending. */
typedef struct Certificate {
    uint64_t *words;
    size_t length;
} Certificate;

typedef struct TreeNode {
    uint32_t cell;        /* whose vertices give the children */
    uint32_t cell_count;  /* of the node's partition */
    uint32_t vertex;      /* of the child at hand */
    uint32_t best_vertex; /* of the child that holds the best leaf, or NONE */
    size_t trace_length;
    size_t first_pair;
    size_t first_choice;
    size_t next_choice;
} TreeNode;

typedef struct Labeller {
    Work *work;
    Partition partition;
    RefinementTrace trace;
    VECTOR(TreeNode) path;
    Words choices;    /* the vertices of each node's cell, ascending */
    Words pairs;      /* of vertices in one orbit, in the order of their discovery */
    uint32_t *orbits; /* disjoint sets, which are single vertices between uses */
    uint32_t *best_order;
    Certificate best;
    Certificate latest;
} Labeller;

typedef struct LabelledPiece {
    uint32_t size;
    uint32_t *order; /* of vertices of the whole graph */
    uint32_t *mates; /* for each of those, one in the same orbit */
    Certificate certificate;
} LabelledPiece;

static Certificate new_certificate(Work *work, const ColouredGraph *graph)
{
    size_t length = (size_t)graph->vertex_count + graph->start[graph->vertex_count];

    return (Certificate){NEW(work, uint64_t, length), length};
}

/* Each arc is written at its target, which sorts the rows at no cost. */
static void certify(Work *work, const ColouredGraph *graph, const uint32_t *order, Certificate out)
{
    WorkMark mark = work_mark(work);
    uint32_t *next = NEW(work, uint32_t, graph->vertex_count);

    for (uint32_t at = 0, row = 0; at < graph->vertex_count; at++) {
        uint32_t degree = graph->start[order[at] + 1] - graph->start[order[at]];

        out.words[row] = (uint64_t)graph->colours[order[at]] << 32 | degree;
        next[order[at]] = row + 1;
        row += 1 + degree;
        work_poll(work, 4);
    }
    for (uint32_t at = 0; at < graph->vertex_count; at++) {
        for (uint32_t a = graph->start[order[at]]; a < graph->start[order[at] + 1]; a++) {
            out.words[next[graph->arcs[a].target]++] = (uint64_t)at << 32 | graph->arcs[a].relation;
            work_poll(work, 2);
        }
    }
    work_release(work, mark);
}

static int compare_certificates(Work *work, Certificate a, Certificate b)
{
    if (a.length != b.length)
        return COMPARE(a.length, b.length);
    for (size_t i = 0; i < a.length; i++) {
        if (a.words[i] != b.words[i])
            return COMPARE(a.words[i], b.words[i]);
        work_poll(work, 1);
    }
    return 0;
}

static int compare_pieces(const void *a, const void *b, void *work)
{
    return compare_certificates(work, ((const LabelledPiece *)a)->certificate,
                                ((const LabelledPiece *)b)->certificate);
}

static void add_pair(Labeller *labeller, uint32_t a, uint32_t b)
{
    if (a != b)
        VECTOR_PUSH(labeller->work, labeller->pairs, (uint64_t)a << 32 | b);
    work_poll(labeller->work, 2);
}

static LabelledPiece label_piece(const Partition *partition, const Pieces *pieces, uint32_t index)
{
    Work *work = partition->work;
    uint32_t *vertices = pieces->vertices + pieces->start[index];
    uint32_t size = pieces_size(pieces, index);

    work_poll(work, 8);
    if (size == 1) {
        uint64_t row = (uint64_t)partition->cell[vertices[0]] << 32;

        return (LabelledPiece){1, vertices, vertices, {work_copy(work, &row, 1, sizeof row), 1}};
    }
    ColouredGraph graph = pieces_subgraph(partition, pieces, index);
    LabelledPiece piece = {size, NEW(work, uint32_t, size), NEW(work, uint32_t, size),
                           new_certificate(work, &graph)};
    uint32_t *orbits = NEW(work, uint32_t, size);

    canonical_labelling(work, &graph, piece.order, orbits);
    certify(work, &graph, piece.order, piece.certificate);
    for (uint32_t at = 0; at < size; at++) {
        piece.mates[at] = vertices[orbits[piece.order[at]]];
        piece.order[at] = vertices[piece.order[at]];
        work_poll(work, 2);
    }
    return piece;
}

/* The piece that is larger than all others, or NONE. */
static uint32_t dominant_piece(const Pieces *pieces)
{
    uint32_t dominant = NONE;

    for (uint32_t p = 0, largest = 0; p < pieces->count; p++) {
        if (pieces_size(pieces, p) >= largest)
            dominant = pieces_size(pieces, p) > largest ? p : NONE;
        largest = GREATEST(largest, pieces_size(pieces, p));
    }
    return dominant;
}

/* Returns a hash of what was settled. The partition stays equitable. */
static uint64_t settle_pieces(Labeller *labeller)
{
    Work *work = labeller->work;
    WorkMark mark = work_mark(work);
    Pieces pieces = pieces_find(&labeller->partition);
    LabelledPiece *labelled = NEW(work, LabelledPiece, pieces.count);
    uint32_t dominant = dominant_piece(&pieces);
    uint32_t count = 0;
    uint64_t hash = 0;

    for (uint32_t p = 0; p < pieces.count; p++)
        if (p != dominant)
            labelled[count++] = label_piece(&labeller->partition, &pieces, p);
    sort_items(work, labelled, count, sizeof *labelled, compare_pieces, work);
    for (uint32_t p = 0; p < count; p++) {
        const LabelledPiece *piece = &labelled[p];
        bool repeated = p && compare_pieces(piece, piece - 1, work) == 0;

        for (uint32_t at = 0; at < piece->size; at++) {
            partition_isolate(&labeller->partition, piece->order[at]);
            add_pair(labeller, piece->order[at], repeated ? piece[-1].order[at] : piece->mates[at]);
        }
        for (size_t i = 0; i < piece->certificate.length; i++) {
            hash = hash_combine(hash, piece->certificate.words[i]);
            work_poll(work, 2);
        }
    }
    work_release(work, mark);
    return hash;
}

/* Fills `orbits` from the pairs from `first` on, and drops the pairs that add nothing. */
static void join_orbits(Labeller *labeller, size_t first)
{
    size_t kept = first;

    for (size_t i = first; i < labeller->pairs.count; i++) {
        uint64_t pair = labeller->pairs.items[i];

        if (disjoint_join(labeller->orbits, (uint32_t)(pair >> 32), (uint32_t)pair))
            labeller->pairs.items[kept++] = pair;
        work_poll(labeller->work, 4);
    }
    labeller->pairs.count = kept;
}

static void clear_orbits(Labeller *labeller, size_t first)
{
    for (size_t i = first; i < labeller->pairs.count; i++) {
        uint64_t pair = labeller->pairs.items[i];

        labeller->orbits[pair >> 32] = (uint32_t)(pair >> 32);
        labeller->orbits[(uint32_t)pair] = (uint32_t)pair;
        work_poll(labeller->work, 2);
    }
}

static bool is_leaf(const Partition *partition)
{
    return partition->cell_count == partition->graph->vertex_count;
}

static void push_node(Labeller *labeller)
{
    const Partition *partition = &labeller->partition;
    size_t first = labeller->choices.count;
    uint32_t largest = 0;

    for (uint32_t cell = 0; cell < partition->graph->vertex_count; cell += partition->size[cell])
        if (partition->size[cell] > partition->size[largest])
            largest = cell;
    work_poll(labeller->work, partition->cell_count);
    for (uint32_t at = largest; at < largest + partition->size[largest]; at++)
        VECTOR_PUSH(labeller->work, labeller->choices, partition->order[at]);
    sort_words(labeller->work, labeller->choices.items + first, partition->size[largest]);
    VECTOR_PUSH(labeller->work, labeller->path,
                (TreeNode){.cell = largest,
                           .cell_count = partition->cell_count,
                           .best_vertex = NONE,
                           .trace_length = labeller->trace.at,
                           .first_pair = labeller->pairs.count,
                           .first_choice = first,
                           .next_choice = first});
}

/* Leaves `depth` nodes on the path. */
static void shorten_path(Labeller *labeller, size_t depth)
{
    if (depth < labeller->path.count)
        labeller->choices.count = labeller->path.items[depth].first_choice;
    labeller->path.count = depth;
}

/* Moves the last node to its next vertex that is the lowest of an orbit. False if there is none. */
static bool choose_vertex(Labeller *labeller, TreeNode *node)
{
    bool found = false;

    join_orbits(labeller, node->first_pair);
    while (!found && node->next_choice < labeller->choices.count) {
        node->vertex = (uint32_t)labeller->choices.items[node->next_choice++];
        found = labeller->orbits[node->vertex] == node->vertex;
        work_poll(labeller->work, 1);
    }
    clear_orbits(labeller, node->first_pair);
    return found;
}

/* Makes the partition that of the last node's child. False if its trace rules it out. */
static bool enter_child(Labeller *labeller, const TreeNode *node)
{
    RefinementTrace *trace = &labeller->trace;
    size_t depth = labeller->path.count;

    partition_undo(&labeller->partition, node->cell_count);
    trace->at = node->trace_length;
    if (!trace_add(labeller->work, trace, TRACE_CELL | node->cell) ||
        !partition_individualize(&labeller->partition, node->vertex, trace))
        return false;
    if (depth & (depth - 1) || is_leaf(&labeller->partition))
        return true;
    return trace_add(labeller->work, trace, settle_pieces(labeller) >> 1);
}

static void keep_leaf(Labeller *labeller)
{
    Certificate former = labeller->best;

    labeller->best = labeller->latest;
    labeller->latest = former;
    labeller->trace.lowered = false;
    memcpy(labeller->best_order, labeller->partition.order,
           labeller->partition.cell_count * sizeof(uint32_t));
    for (size_t depth = 0; depth < labeller->path.count; depth++)
        labeller->path.items[depth].best_vertex = labeller->path.items[depth].vertex;
}

/* The leaf at hand equals the best. */
static void use_automorphism(Labeller *labeller)
{
    size_t shared = 0;

    for (uint32_t at = 0; at < labeller->partition.cell_count; at++)
        add_pair(labeller, labeller->best_order[at], labeller->partition.order[at]);
    while (labeller->path.items[shared].vertex == labeller->path.items[shared].best_vertex)
        shared++;
    shorten_path(labeller, shared + 1);
}

static void visit_leaf(Labeller *labeller)
{
    Work *work = labeller->work;

    if (!trace_add(work, &labeller->trace, TRACE_LEAF))
        return;
    certify(work, labeller->partition.graph, labeller->partition.order, labeller->latest);

    int order =
        labeller->trace.lowered ? -1 : compare_certificates(work, labeller->latest, labeller->best);
    if (order < 0)
        keep_leaf(labeller);
    else if (order == 0)
        use_automorphism(labeller);
}

static void search_tree(Labeller *labeller)
{
    labeller->best = new_certificate(labeller->work, labeller->partition.graph);
    labeller->latest = new_certificate(labeller->work, labeller->partition.graph);
    push_node(labeller);
    while (labeller->path.count) {
        TreeNode *node = &labeller->path.items[labeller->path.count - 1];

        if (!choose_vertex(labeller, node))
            shorten_path(labeller, labeller->path.count - 1);
        else if (!enter_child(labeller, node))
            continue;
        else if (is_leaf(&labeller->partition))
            visit_leaf(labeller);
        else
            push_node(labeller);
    }
    VECTOR_FREE(labeller->work, labeller->trace.lowest);
    VECTOR_FREE(labeller->work, labeller->path);
    VECTOR_FREE(labeller->work, labeller->choices);
}

void canonical_labelling(Work *work, const ColouredGraph *graph, uint32_t *order, uint32_t *orbits)
{
    WorkMark mark = work_mark(work);
    Labeller labeller = {.work = work,
                         .partition = partition_by_colour(work, graph),
                         .orbits = identity_array(work, graph->vertex_count),
                         .best_order = order};

    if (!is_leaf(&labeller.partition))
        settle_pieces(&labeller);
    if (is_leaf(&labeller.partition))
        memcpy(order, labeller.partition.order, graph->vertex_count * sizeof *order);
    else
        search_tree(&labeller);
    join_orbits(&labeller, 0);
    for (uint32_t v = 0; v < graph->vertex_count; v++) {
        orbits[v] = disjoint_root(labeller.orbits, v);
        work_poll(work, 2);
    }
    VECTOR_FREE(work, labeller.pairs);
    work_release(work, mark);
}
