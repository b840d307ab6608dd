/*
 * Arrays that grow. A zeroed vector is empty. Its items are a block of the work that first grew it.
 */
#ifndef GGPM_BASE_VECTOR_H
#define GGPM_BASE_VECTOR_H

#include "base/work.h"

#define VECTOR(type)                                                                               \
    struct {                                                                                       \
        type *items; /* NOLINT(bugprone-macro-parentheses) */                                      \
        size_t count;                                                                              \
        size_t capacity;                                                                           \
    }

/* Makes room for `needed` items in all. */
#define VECTOR_RESERVE(work, vector, needed)                                                       \
    ((vector).items =                                                                              \
         vector_reserve(work, (vector).items, &(vector).capacity, needed, sizeof *(vector).items))

#define VECTOR_PUSH(work, vector, ...)                                                             \
    do {                                                                                           \
        VECTOR_RESERVE(work, vector, (vector).count + 1);                                          \
        (vector).items[(vector).count] = (__VA_ARGS__);                                            \
        (vector).count++;                                                                          \
    } while (0)

#define VECTOR_FREE(work, vector)                                                                  \
    (work_free(work, (vector).items), (vector).items = NULL, (vector).count = (vector).capacity = 0)

typedef VECTOR(uint32_t) Indexes;
typedef VECTOR(uint64_t) Words;

__attribute__((returns_nonnull)) static inline void *
vector_reserve(Work *work, void *items, size_t *capacity, size_t needed, size_t size)
{
    if (__builtin_expect(items && needed <= *capacity, 1))
        return items;
    size_t larger = GREATEST(needed, *capacity + *capacity / 2 + 16);

    items = work_resize(work, items, larger, size);
    *capacity = larger;
    return items;
}

#endif
