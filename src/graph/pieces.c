/*
 * Finds the pieces of a partition. Missing arcs are looked for only in cells that a vertex is
 * joined to more than half of, so the time follows the number of arcs.
 */
#include "graph/pieces.h"

#include "base/disjoint.h"
#include "base/sort.h"

typedef struct PieceFinder {
    const Partition *partition;
    uint32_t *parents;
    uint32_t *usual; /* by cell: the usual relation from the cell at hand plus one, or 0 */
    uint32_t *dense; /* the cells where that is not 0 */
    uint32_t dense_count;
    uint32_t *usual_from; /* by vertex: the last one found to have the usual arc to it */
} PieceFinder;

/* One vertex speaks for its cell, since the partition is equitable. */
static void find_usual_relations(PieceFinder *finder, uint32_t vertex)
{
    const Partition *partition = finder->partition;
    const ColouredArc *arcs = partition->graph->arcs + partition->graph->start[vertex];
    uint32_t degree = partition->graph->start[vertex + 1] - partition->graph->start[vertex];
    WorkMark mark = work_mark(partition->work);
    uint64_t *kinds = NEW(partition->work, uint64_t, degree);

    while (finder->dense_count)
        finder->usual[finder->dense[--finder->dense_count]] = 0;
    for (uint32_t a = 0; a < degree; a++)
        kinds[a] = (uint64_t)partition->cell[arcs[a].target] << 32 | arcs[a].relation;
    sort_words(partition->work, kinds, degree);
    for (uint32_t first = 0, end = 0; first < degree; first = end) {
        uint32_t cell = (uint32_t)(kinds[first] >> 32);

        while (end < degree && kinds[end] == kinds[first])
            end++;
        if (2 * (end - first) > partition->size[cell] - (cell == partition->cell[vertex])) {
            finder->usual[cell] = (uint32_t)kinds[first] + 1;
            finder->dense[finder->dense_count++] = cell;
        }
    }
    work_release(partition->work, mark);
}

static void join_unusual_pairs(PieceFinder *finder, uint32_t vertex)
{
    const Partition *partition = finder->partition;
    const ColouredGraph *graph = partition->graph;

    for (uint32_t a = graph->start[vertex]; a < graph->start[vertex + 1]; a++) {
        ColouredArc arc = graph->arcs[a];

        if (finder->usual[partition->cell[arc.target]] == arc.relation + 1)
            finder->usual_from[arc.target] = vertex;
        else
            disjoint_join(finder->parents, vertex, arc.target);
        work_poll(partition->work, 4);
    }
    for (uint32_t i = 0; i < finder->dense_count; i++) {
        uint32_t cell = finder->dense[i];

        for (uint32_t at = cell; at < cell + partition->size[cell]; at++)
            if (finder->usual_from[partition->order[at]] != vertex)
                disjoint_join(finder->parents, vertex, partition->order[at]);
        work_poll(partition->work, partition->size[cell]);
    }
}

/* The pieces as disjoint sets. */
static uint32_t *connect(const Partition *partition)
{
    Work *work = partition->work;
    uint32_t count = partition->graph->vertex_count;
    uint32_t *parents = identity_array(work, count);
    WorkMark mark = work_mark(work);
    PieceFinder finder = {
        .partition = partition,
        .parents = parents,
        .usual = NEW_ZERO(work, uint32_t, count),
        .dense = NEW(work, uint32_t, count),
        .usual_from = identity_array(work, count),
    };

    for (uint32_t at = 0; at < count; at++) {
        uint32_t vertex = partition->order[at];

        work_poll(work, 4);
        if (partition->size[partition->cell[vertex]] == 1)
            continue;
        if (partition->cell[vertex] == at)
            find_usual_relations(&finder, vertex);
        join_unusual_pairs(&finder, vertex);
    }
    work_release(work, mark);
    return parents;
}

Pieces pieces_find(const Partition *partition)
{
    Work *work = partition->work;
    uint32_t count = partition->graph->vertex_count;
    uint32_t *parents = connect(partition);
    Pieces pieces = {
        .start = NEW_ZERO(work, uint32_t, count + 2),
        .vertices = NEW(work, uint32_t, count),
        .place = NEW(work, uint32_t, count),
    };
    uint32_t *piece_of = pieces.place; /* until the places are known */

    /* A counting sort, as in incidence_of. A root comes before the rest of its set. */
    for (uint32_t v = 0; v < count; v++) {
        work_poll(work, 4);
        if (partition->size[partition->cell[v]] == 1) {
            piece_of[v] = NONE;
            continue;
        }
        piece_of[v] = parents[v] == v ? pieces.count++ : piece_of[disjoint_root(parents, v)];
        pieces.start[piece_of[v] + 2]++;
    }
    for (uint32_t p = 0; p < pieces.count; p++)
        pieces.start[p + 2] += pieces.start[p + 1];
    for (uint32_t v = 0; v < count; v++) {
        work_poll(work, 2);
        if (piece_of[v] == NONE)
            continue;
        pieces.place[v] = pieces.start[piece_of[v] + 1]++;
        pieces.vertices[pieces.place[v]] = v;
    }
    return pieces;
}

ColouredGraph pieces_subgraph(const Partition *partition, const Pieces *pieces, uint32_t piece)
{
    Work *work = partition->work;
    const ColouredGraph *whole = partition->graph;
    const uint32_t *vertices = pieces->vertices + pieces->start[piece];
    uint32_t count = pieces_size(pieces, piece);
    ColouredGraph part = {count, NEW(work, uint32_t, count), NEW(work, uint32_t, count + 1), NULL};
    uint32_t arc_count = 0;

    for (uint32_t v = 0; v < count; v++)
        arc_count += whole->start[vertices[v] + 1] - whole->start[vertices[v]];
    part.arcs = NEW(work, ColouredArc, arc_count);
    part.start[0] = arc_count = 0;
    for (uint32_t v = 0; v < count; v++) {
        for (uint32_t a = whole->start[vertices[v]]; a < whole->start[vertices[v] + 1]; a++) {
            uint32_t target = pieces->place[whole->arcs[a].target] - pieces->start[piece];

            if (target < count)
                part.arcs[arc_count++] = (ColouredArc){target, whole->arcs[a].relation};
            work_poll(work, 2);
        }
        part.colours[v] = partition->cell[vertices[v]];
        part.start[v + 1] = arc_count;
    }
    return part;
}
