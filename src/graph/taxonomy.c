/* Walks over a taxonomy. None recurses, since a taxonomy may be as deep as it is large. */
#include "graph/taxonomy.h"

#include "base/hash.h"

#define FIRST_SLOTS 64

/* The labels that a walk has reached: a queue, and over it a table that is at most half full. */
typedef struct Reached {
    Indexes *queue;
    size_t first; /* where this walk's part of the queue begins */
    uint32_t *slots;
    size_t slot_count;
} Reached;

LabelLinks links_reversed(Work *work, LabelLinks links, uint32_t label_count)
{
    uint32_t total = links.start[label_count];
    uint32_t *start = NEW_ZERO(work, uint32_t, (size_t)label_count + 2);
    uint32_t *items = NEW(work, uint32_t, total);

    for (uint32_t i = 0; i < total; i++) {
        start[links.items[i] + 2]++;
        work_poll(work, 2);
    }
    for (uint32_t label = 0; label < label_count; label++)
        start[label + 2] += start[label + 1];
    for (uint32_t label = 0; label < label_count; label++) {
        for (uint32_t i = links.start[label]; i < links.start[label + 1]; i++) {
            items[start[links.items[i] + 1]++] = label;
            work_poll(work, 2);
        }
    }
    return (LabelLinks){start, items};
}

/* The slot that holds the label, or the free one where it belongs. */
static uint32_t *find_slot(const Reached *reached, uint32_t label)
{
    for (size_t at = hash_mix(label);; at++) {
        uint32_t *slot = &reached->slots[at & (reached->slot_count - 1)];

        if (*slot == label || *slot == NONE)
            return slot;
    }
}

static void reach(Work *work, Reached *reached, uint32_t label)
{
    Indexes *queue = reached->queue;

    if (2 * (queue->count - reached->first) >= reached->slot_count) {
        reached->slot_count = GREATEST(4 * reached->slot_count, FIRST_SLOTS);
        reached->slots = NEW(work, uint32_t, reached->slot_count);
        memset(reached->slots, 0xff, reached->slot_count * sizeof *reached->slots);
        for (size_t i = reached->first; i < queue->count; i++) {
            *find_slot(reached, queue->items[i]) = queue->items[i];
            work_poll(work, 4);
        }
    }
    uint32_t *slot = find_slot(reached, label);

    if (*slot == NONE) {
        *slot = label;
        VECTOR_PUSH(work, *queue, label);
    }
    work_poll(work, 4);
}

/* Breadth first. Stops early, and returns true, on coming to `goal`. */
static bool walk(Work *work, LabelLinks links, uint32_t from, uint32_t goal, Indexes *out)
{
    WorkMark mark = work_mark(work);
    Reached reached = {.queue = out, .first = out->count};
    size_t next = out->count;

    reach(work, &reached, from);
    for (; next < out->count && out->items[next] != goal; next++) {
        uint32_t label = out->items[next];

        for (uint32_t i = links.start[label]; i < links.start[label + 1]; i++)
            reach(work, &reached, links.items[i]);
    }
    work_release(work, mark);
    return next < out->count;
}

void taxonomy_ancestors(Work *work, const Taxonomy *taxonomy, uint32_t label, Indexes *out)
{
    walk(work, taxonomy->parents, label, NONE, out);
}

void taxonomy_descendants(Work *work, const Taxonomy *taxonomy, uint32_t label, Indexes *out)
{
    walk(work, taxonomy->children, label, NONE, out);
}

bool taxonomy_is_a(Work *work, const Taxonomy *taxonomy, Text label, Text ancestor)
{
    uint32_t from = taxonomy_find(taxonomy, label);
    uint32_t goal = taxonomy_find(taxonomy, ancestor);
    Indexes reached = {0};

    if (from == NONE || goal == NONE)
        return text_equal(label, ancestor);
    bool found = walk(work, taxonomy->parents, from, goal, &reached);

    VECTOR_FREE(work, reached);
    return found;
}

/* A label joins the queue when its last parent leaves it, so the queue is in order of depth. */
uint32_t *taxonomy_depths(Work *work, const Taxonomy *taxonomy)
{
    LabelLinks children = taxonomy->children;
    uint32_t *depths = NEW(work, uint32_t, taxonomy->label_count);
    WorkMark mark = work_mark(work);
    uint32_t *waiting = NEW(work, uint32_t, taxonomy->label_count);
    uint32_t *queue = NEW(work, uint32_t, taxonomy->label_count);
    uint32_t count = 0;

    for (uint32_t label = 0; label < taxonomy->label_count; label++) {
        waiting[label] = links_count(taxonomy->parents, label);
        depths[label] = waiting[label] ? NONE : 0;
        if (!waiting[label])
            queue[count++] = label;
        work_poll(work, 1);
    }
    for (uint32_t next = 0; next < count; next++) {
        uint32_t parent = queue[next];

        for (uint32_t i = children.start[parent]; i < children.start[parent + 1]; i++) {
            uint32_t child = children.items[i];

            if (--waiting[child] == 0) {
                depths[child] = depths[parent] + 1;
                queue[count++] = child;
            }
            work_poll(work, 4);
        }
    }
    work_release(work, mark);
    return depths;
}
