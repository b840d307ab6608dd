/*
 * Refines partitions by Hopcroft's method. A queue holds the cells by whose arcs others may still
 * split. When a cell outside the queue splits, its largest part stays outside, so a vertex is in
 * O(log n) splitters. A split costs time only for the vertices that the splitter's arcs reach.
 */
#include "graph/partition.h"

#include "base/disjoint.h"
#include "base/hash.h"
#include "base/sort.h"

/* Between refinements the queue is empty, and `queued`, `hits` and `reached` are zero. */
typedef struct Refiner {
    uint32_t *queue; /* a ring */
    uint32_t queue_first;
    uint32_t queue_length;
    bool *queued;      /* by cell */
    uint32_t *hits;    /* by vertex: the arcs that reach it */
    uint32_t *reached; /* by cell: its vertices with hits, which stand at its end */
    uint64_t *arcs;    /* of the splitter: the relation above the target */
    uint64_t *cells;   /* those that are reached */
    uint64_t *keys;    /* for sorting vertices: a key above the vertex */
    uint64_t summary;  /* a hash of what the splitter has met */
} Refiner;

bool trace_add(Work *work, RefinementTrace *trace, uint64_t word)
{
    if (!trace)
        return true;
    if (trace->at < trace->lowest.count && word >= trace->lowest.items[trace->at])
        return word == trace->lowest.items[trace->at++];
    trace->lowest.count = trace->at++;
    trace->lowered = true;
    VECTOR_PUSH(work, trace->lowest, word);
    return true;
}

static void enqueue(Partition *partition, uint32_t cell)
{
    Refiner *refiner = partition->refiner;
    uint32_t at = refiner->queue_first + refiner->queue_length++;
    uint32_t capacity = partition->graph->vertex_count;

    refiner->queue[at < capacity ? at : at - capacity] = cell;
    refiner->queued[cell] = true;
}

static uint32_t dequeue(Partition *partition)
{
    Refiner *refiner = partition->refiner;
    uint32_t cell = refiner->queue[refiner->queue_first++];

    if (refiner->queue_first == partition->graph->vertex_count)
        refiner->queue_first = 0;
    refiner->queue_length--;
    refiner->queued[cell] = false;
    return cell;
}

static void move_vertex(Partition *partition, uint32_t vertex, uint32_t position)
{
    uint32_t other = partition->order[position];

    partition->position[other] = partition->position[vertex];
    partition->order[partition->position[other]] = other;
    partition->position[vertex] = position;
    partition->order[position] = vertex;
}

static void assign_cell(Partition *partition, uint32_t first, uint32_t count, uint32_t cell)
{
    for (uint32_t at = first; at < first + count; at++) {
        partition->cell[partition->order[at]] = cell;
        work_poll(partition->work, 1);
    }
}

/* Makes a new cell of the positions from `tail` to the cell's end. */
static void cut(Partition *partition, uint32_t cell, uint32_t tail)
{
    partition->size[tail] = cell + partition->size[cell] - tail;
    partition->size[cell] = tail - cell;
    partition->history[partition->cell_count++] = tail;
    assign_cell(partition, tail, partition->size[tail], tail);
}

void partition_undo(Partition *partition, uint32_t cell_count)
{
    while (partition->cell_count > cell_count) {
        uint32_t tail = partition->history[--partition->cell_count];
        uint32_t cell = partition->cell[partition->order[tail - 1]];

        partition->size[cell] += partition->size[tail];
        assign_cell(partition, tail, partition->size[tail], cell);
    }
}

void partition_isolate(Partition *partition, uint32_t vertex)
{
    uint32_t cell = partition->cell[vertex];
    uint32_t last = cell + partition->size[cell] - 1;

    if (last == cell)
        return;
    move_vertex(partition, vertex, last);
    cut(partition, cell, last);
}

/* Sorts the high halves, and spares the time if they are all equal. */
static void sort_by_high_half(Work *work, uint64_t *words, uint32_t count)
{
    for (uint32_t i = 1; i < count; i++) {
        work_poll(work, 1);
        if ((words[i] ^ words[0]) >> 32) {
            sort_words(work, words, count);
            return;
        }
    }
}

/* Cuts off the cell's last `count` vertices, in one part for each value that they have. */
static void split_by_values(Partition *partition, uint32_t cell, uint32_t count,
                            const uint32_t *values)
{
    Refiner *refiner = partition->refiner;
    uint32_t first = cell + partition->size[cell] - count;
    uint64_t *keys = refiner->keys;

    for (uint32_t i = 0; i < count; i++) {
        keys[i] = (uint64_t)values[partition->order[first + i]] << 32 | partition->order[first + i];
        work_poll(partition->work, 2);
    }
    sort_by_high_half(partition->work, keys, count);
    for (uint32_t i = count; i--;) {
        partition->order[first + i] = (uint32_t)keys[i];
        partition->position[(uint32_t)keys[i]] = first + i;
        work_poll(partition->work, 2);
        if (i && !((keys[i] ^ keys[i - 1]) >> 32))
            continue;
        refiner->summary = hash_combine(refiner->summary, keys[i] >> 32 << 32 | (first + i));
        if (first + i > cell)
            cut(partition, cell, first + i);
    }
}

/* Queues the parts from `first` up to `end`, except `spared`. */
static void enqueue_parts(Partition *partition, uint32_t first, uint32_t end, uint32_t spared)
{
    for (uint32_t part = first; part < end; part += partition->size[part])
        if (part != spared)
            enqueue(partition, part);
}

static void split_by_hits(Partition *partition, uint32_t cell)
{
    Refiner *refiner = partition->refiner;
    uint32_t end = cell + partition->size[cell];
    uint32_t count = refiner->reached[cell];
    uint32_t spared = cell;

    split_by_values(partition, cell, count, refiner->hits);
    for (uint32_t at = end - count; at < end; at++)
        refiner->hits[partition->order[at]] = 0;
    refiner->reached[cell] = 0;
    if (!refiner->queued[cell])
        for (uint32_t part = cell; part < end; part += partition->size[part])
            if (partition->size[part] > partition->size[spared])
                spared = part;
    enqueue_parts(partition, cell, end, spared);
}

/* Splits cells by those of the splitter's arcs that have the relation of the arc `at`. */
static uint32_t split_by_relation(Partition *partition, uint32_t at, uint32_t arc_count)
{
    Refiner *refiner = partition->refiner;
    uint64_t relation = refiner->arcs[at] >> 32;
    uint32_t cell_count = 0;

    for (; at < arc_count && refiner->arcs[at] >> 32 == relation; at++) {
        uint32_t vertex = (uint32_t)refiner->arcs[at];
        uint32_t cell = partition->cell[vertex];

        work_poll(partition->work, 4);
        if (refiner->hits[vertex]++)
            continue;
        if (!refiner->reached[cell]++)
            refiner->cells[cell_count++] = cell;
        move_vertex(partition, vertex, cell + partition->size[cell] - refiner->reached[cell]);
    }
    refiner->summary = hash_combine(refiner->summary, relation);
    sort_words(partition->work, refiner->cells, cell_count);
    for (uint32_t i = 0; i < cell_count; i++)
        split_by_hits(partition, (uint32_t)refiner->cells[i]);
    return at;
}

static void split_by_cell(Partition *partition, uint32_t splitter)
{
    const ColouredGraph *graph = partition->graph;
    Refiner *refiner = partition->refiner;
    uint32_t count = 0;

    for (uint32_t at = splitter; at < splitter + partition->size[splitter]; at++) {
        uint32_t vertex = partition->order[at];

        for (uint32_t a = graph->start[vertex]; a < graph->start[vertex + 1]; a++)
            refiner->arcs[count++] =
                (uint64_t)graph->arcs[a].relation << 32 | graph->arcs[a].target;
        work_poll(partition->work, 4 + graph->start[vertex + 1] - graph->start[vertex]);
    }
    sort_by_high_half(partition->work, refiner->arcs, count);
    refiner->summary = splitter;
    for (uint32_t at = 0; at < count;)
        at = split_by_relation(partition, at, count);
}

/* Gives the trace a word with the top bit clear for each splitter. */
static bool refine(Partition *partition, RefinementTrace *trace)
{
    bool accepted = true;

    while (partition->refiner->queue_length) {
        uint32_t splitter = dequeue(partition);

        if (!accepted)
            continue;
        split_by_cell(partition, splitter);
        accepted = trace_add(partition->work, trace, partition->refiner->summary >> 1);
    }
    return accepted;
}

bool partition_individualize(Partition *partition, uint32_t vertex, RefinementTrace *trace)
{
    partition_isolate(partition, vertex);
    enqueue(partition, partition->cell[vertex]);
    return refine(partition, trace);
}

static Refiner *new_refiner(Work *work, const ColouredGraph *graph)
{
    uint32_t count = graph->vertex_count;
    Refiner *refiner = NEW_ZERO(work, Refiner, 1);

    refiner->queue = NEW(work, uint32_t, count);
    refiner->queued = NEW_ZERO(work, bool, count);
    refiner->hits = NEW_ZERO(work, uint32_t, count);
    work_poll(work, count);
    refiner->reached = NEW_ZERO(work, uint32_t, count);
    refiner->arcs = NEW(work, uint64_t, graph->start[count]);
    refiner->cells = NEW(work, uint64_t, count);
    refiner->keys = NEW(work, uint64_t, count);
    return refiner;
}

Partition partition_by_colour(Work *work, const ColouredGraph *graph)
{
    uint32_t count = graph->vertex_count;
    Partition partition = {
        .work = work,
        .graph = graph,
        .order = identity_array(work, count),
        .position = NEW(work, uint32_t, count),
        .cell = NEW_ZERO(work, uint32_t, count),
        .size = NEW(work, uint32_t, count),
        .history = NEW(work, uint32_t, count),
        .refiner = new_refiner(work, graph),
    };

    if (!count)
        return partition;
    partition.size[0] = count;
    partition.history[partition.cell_count++] = 0;
    split_by_values(&partition, 0, count, graph->colours);
    if (partition.cell_count < count) {
        enqueue_parts(&partition, 0, count, NONE);
        refine(&partition, NULL);
    }
    return partition;
}
