/*
 * GM-FSM's bottom-up method: it starts from the vectors in the data and generalizes them, one
 * position after the other, so it never considers a label that does not occur.
 *
 * At each position every vector climbs to all of its ancestors, and vectors that have become equal
 * are merged. The paper adds up their frequencies, which counts occurrences; here a vector keeps
 * its graph, and graphs are counted. The paper also prunes only at the very end. But generalizing
 * later positions adds no graph to the vectors that agree on the earlier ones, so an infrequent
 * group is dropped as soon as it forms.
 */
#include "mine/specialize.h"

#include "base/sort.h"

/* The vectors that climb to one node. */
typedef struct Group {
    uint32_t node;
    uint32_t support;
    uint32_t count;
    uint32_t last; /* the last row that joined */
    uint32_t *rows;
} Group;

typedef struct Climb {
    Specializer *specializer;
    Work *work;
    const uint32_t
        *rows; /* the table's rows, sorted within each graph from the last position back */
    const uint32_t *places; /* the graph of each */
    const uint32_t
        *tails;    /* by position and sorted row: the first that equals it after that position */
    Group *groups; /* by node; zero between uses */
    Indexes touched;
} Climb;

static int compare_tails(const void *left, const void *right, void *context)
{
    const RowTable *table = context;
    const uint32_t *a = row_lineages(table, *(const uint32_t *)left);
    const uint32_t *b = row_lineages(table, *(const uint32_t *)right);
    uint32_t p = table->width;

    while (p > 1 && a[p - 1] == b[p - 1])
        p--;
    return COMPARE(a[p - 1], b[p - 1]);
}

static void sort_rows(Climb *climb, const RowTable *table)
{
    uint32_t count = table->row_count;
    uint32_t *rows = NEW(climb->work, uint32_t, count);
    uint32_t *places = NEW(climb->work, uint32_t, count);
    uint32_t *tails = NEW(climb->work, uint32_t, (size_t)count * table->width);

    for (uint32_t place = 0; place < table->graph_count; place++) {
        uint32_t start = table->starts.items[place];
        uint32_t end = table->starts.items[place + 1];

        for (uint32_t i = start; i < end; i++) {
            rows[i] = i;
            places[i] = place;
        }
        sort_items(climb->work, rows + start, end - start, sizeof *rows, compare_tails,
                   (void *)table);
        for (uint32_t i = start; i < end; i++) {
            bool equal = i > start;

            for (size_t p = table->width; p-- > 0;) {
                tails[p * count + i] = equal ? tails[p * count + i - 1] : i;
                equal =
                    equal && row_lineages(table, rows[i])[p] == row_lineages(table, rows[i - 1])[p];
            }
            work_poll(climb->work, table->width);
        }
    }
    climb->rows = rows;
    climb->places = places;
    climb->tails = tails;
}

/* Sends each row to the groups of its ancestors: to be counted, or to be listed in those that have
 * room. */
ALWAYS_INLINE void distribute(Climb *climb, uint32_t position, const uint32_t *rows, uint32_t count,
                              bool listing)
{
    const RowTable *table = &climb->specializer->table;
    const LabelView *nodes = &climb->specializer->topology.positions[position].hierarchy->nodes;
    const uint32_t *tails = climb->tails + (size_t)position * table->row_count;

    for (uint32_t i = 0; i < count; i++) {
        uint32_t row = rows[i];
        const uint32_t *start = nodes->start + row_lineages(table, climb->rows[row])[position];

        for (uint32_t at = start[0]; at < start[1]; at++) {
            Group *group = &climb->groups[nodes->items[at]];

            if ((listing && !group->rows) || (group->count && tails[group->last] == tails[row]))
                continue;
            if (listing)
                group->rows[group->count] = row;
            else if (!group->count)
                VECTOR_PUSH(climb->work, climb->touched, nodes->items[at]);
            if (!listing)
                group->support += !group->count || climb->places[group->last] != climb->places[row];
            group->last = row;
            group->count++;
        }
        work_poll(climb->work, 1 + start[1] - start[0]);
    }
}

/* The frequent, canonical groups that the rows form at a position. */
static Group *form_groups(Climb *climb, uint32_t position, const uint32_t *rows, uint32_t count,
                          uint32_t *group_count)
{
    Searcher *searcher = climb->specializer->searcher;
    Topology *topology = &climb->specializer->topology;

    climb->touched.count = 0;
    distribute(climb, position, rows, count, false);
    searcher->counters.candidates += climb->touched.count;
    for (size_t i = 0; i < climb->touched.count; i++) {
        Group *group = &climb->groups[climb->touched.items[i]];

        if (group->support < search_needs(searcher->search).count)
            continue;
        group->node = climb->touched.items[i];
        topology_set(topology, position, group->node);
        searcher->counters.encodings++;
        if (topology_is_canonical(topology, position))
            group->rows = NEW(climb->work, uint32_t, group->count);
        group->count = 0;
    }
    distribute(climb, position, rows, count, true);

    Group *formed = NEW(climb->work, Group, climb->touched.count);
    *group_count = 0;
    for (size_t i = 0; i < climb->touched.count; i++) {
        if (climb->groups[climb->touched.items[i]].rows)
            formed[(*group_count)++] = climb->groups[climb->touched.items[i]];
        climb->groups[climb->touched.items[i]] = (Group){0};
    }
    return formed;
}

/* After the last position a graph has one row left. */
static void report(Climb *climb, uint32_t *rows, uint32_t count)
{
    Specializer *specializer = climb->specializer;

    for (uint32_t i = 0; specializer->wants_graphs && i < count; i++)
        rows[i] = specializer->level->graphs.items[climb->places[rows[i]]];
    specializer->fruitful = true;
    specializer->found(specializer, &(Specialized){.support = count, .graphs = rows});
}

static void generalize(Climb *climb, uint32_t position, uint32_t *rows, uint32_t count)
{
    Topology *topology = &climb->specializer->topology;

    if (position == topology->position_count) {
        report(climb, rows, count);
        return;
    }
    WorkMark mark = work_mark(climb->work);
    uint32_t group_count;
    const Group *groups = form_groups(climb, position, rows, count, &group_count);

    for (uint32_t g = 0; g < group_count; g++) {
        topology_set(topology, position, groups[g].node);
        generalize(climb, position + 1, groups[g].rows, groups[g].count);
    }
    topology_set(topology, position, topology->positions[position].top);
    work_release(climb->work, mark);
}

void specialize_bottom_up(Specializer *specializer)
{
    const Hierarchies *both = specializer->hierarchies;
    Climb climb = {.specializer = specializer, .work = specializer->searcher->work};
    uint32_t *rows = NEW(climb.work, uint32_t, specializer->table.row_count);

    climb.groups =
        NEW_ZERO(climb.work, Group, GREATEST(both->vertices.node_count, both->edges.node_count));
    sort_rows(&climb, &specializer->table);
    for (uint32_t row = 0; row < specializer->table.row_count; row++)
        rows[row] = row;
    generalize(&climb, 0, rows, specializer->table.row_count);
    VECTOR_FREE(climb.work, climb.touched);
}
