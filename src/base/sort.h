/* Stable sorts that, unlike qsort, count against the budget and can be cancelled. */
#ifndef GGPM_BASE_SORT_H
#define GGPM_BASE_SORT_H

#include "base/work.h"

typedef int (*Comparison)(const void *a, const void *b, void *context);

void sort_items(Work *work, void *items, size_t count, size_t size, Comparison compare,
                void *context);

/* Ascending. */
void sort_words(Work *work, uint64_t *words, size_t count);

/* How many of the ascending words are less than `bound`. */
static inline size_t words_below(const uint64_t *words, size_t count, uint64_t bound)
{
    size_t low = 0;

    while (count) {
        size_t half = count / 2;

        low += words[low + half] < bound ? count - half : 0;
        count = half;
    }
    return low;
}

#endif
