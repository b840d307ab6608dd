/* Merge sort, with insertion sort for short runs. */
#include "base/sort.h"

#include <string.h>

#define SHORT_RUN 12

/* Inlined so that sort_words gets a copy with its size and comparison built in. */
ALWAYS_INLINE void merge_sort(Work *work, char *items, size_t count, size_t size,
                              Comparison compare, void *context)
{
    if (count < 2)
        return;
    WorkMark mark = work_mark(work);
    char *spare = work_alloc(work, count > SHORT_RUN ? count : 1, size);
    char *from = items;

    for (size_t i = 1; i < count; i++) {
        size_t at = i;

        memcpy(spare, items + i * size, size);
        for (; at % SHORT_RUN && compare(items + (at - 1) * size, spare, context) > 0; at--)
            memcpy(items + at * size, items + (at - 1) * size, size);
        memcpy(items + at * size, spare, size);
        work_poll(work, 4);
    }
    for (size_t run = SHORT_RUN; run < count; run *= 2) {
        char *to = from == items ? spare : items;

        for (size_t start = 0; start < count; start += 2 * run) {
            size_t middle = LEAST(start + run, count);
            size_t end = LEAST(middle + run, count);

            for (size_t out = start, left = start, right = middle; out < end; out++) {
                bool take_left = right == end ||
                                 (left < middle &&
                                  compare(from + left * size, from + right * size, context) <= 0);

                memcpy(to + out * size, from + (take_left ? left++ : right++) * size, size);
                work_poll(work, 2);
            }
        }
        from = to;
    }
    if (from != items)
        memcpy(items, from, count * size);
    work_release(work, mark);
}

void sort_items(Work *work, void *items, size_t count, size_t size, Comparison compare,
                void *context)
{
    merge_sort(work, items, count, size, compare, context);
}

static int compare_words(const void *a, const void *b, void *context)
{
    (void)context;
    return *(const uint64_t *)a > *(const uint64_t *)b;
}

void sort_words(Work *work, uint64_t *words, size_t count)
{
    merge_sort(work, (char *)words, count, sizeof *words, compare_words, NULL);
}
