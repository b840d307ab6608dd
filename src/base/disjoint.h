/* Disjoint sets as an array of parents. The root of a set is its lowest member. */
#ifndef GGPM_BASE_DISJOINT_H
#define GGPM_BASE_DISJOINT_H

#include "base/work.h"

/* The numbers 0 to count - 1, which also are that many sets of one member. */
static inline uint32_t *identity_array(Work *work, uint32_t count)
{
    uint32_t *items = NEW(work, uint32_t, count);

    for (uint32_t i = 0; i < count; i++)
        items[i] = i;
    work_poll(work, count);
    return items;
}

static inline uint32_t disjoint_root(uint32_t *parents, uint32_t member)
{
    while (parents[member] != member)
        member = parents[member] = parents[parents[member]];
    return member;
}

/* False if the two were in one set already. */
static inline bool disjoint_join(uint32_t *parents, uint32_t a, uint32_t b)
{
    a = disjoint_root(parents, a);
    b = disjoint_root(parents, b);
    parents[GREATEST(a, b)] = LEAST(a, b);
    return a != b;
}

#endif
