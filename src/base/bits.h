/* Sets as arrays of words, and the choice of the instructions that hot loops use on them. */
#ifndef GGPM_BASE_BITS_H
#define GGPM_BASE_BITS_H

#include "base/work.h"

typedef enum Kernel { KERNEL_PORTABLE, KERNEL_POPCNT, KERNEL_AVX2, KERNEL_COUNT } Kernel;

/* The best that this CPU runs, but no higher than kernel_limit allows. */
Kernel kernel_in_use(void);

/* For tests and benchmarks. Not to be called while a search runs. */
void kernel_limit(Kernel highest);

/*
 * Compiles the ALWAYS_INLINE function `name` once for each kernel, into the array name##_kernels.
 * `parameters` and `arguments` stand in parentheses.
 */
#if defined(__x86_64__)
#define TARGET_POPCNT __attribute__((target("popcnt")))
#define TARGET_AVX2 __attribute__((target("popcnt,avx2,bmi,bmi2")))
#else
#define TARGET_POPCNT
#define TARGET_AVX2
#endif
/* NOLINTBEGIN(bugprone-macro-parentheses) */
#define DEFINE_KERNELS(type, name, parameters, arguments)                                          \
    static type name##_portable parameters                                                         \
    {                                                                                              \
        return name arguments;                                                                     \
    }                                                                                              \
    TARGET_POPCNT static type name##_popcnt parameters                                             \
    {                                                                                              \
        return name arguments;                                                                     \
    }                                                                                              \
    TARGET_AVX2 static type name##_avx2 parameters                                                 \
    {                                                                                              \
        return name arguments;                                                                     \
    }                                                                                              \
    static type(*const name##_kernels[KERNEL_COUNT])                                               \
        parameters = {name##_portable, name##_popcnt, name##_avx2}
/* NOLINTEND(bugprone-macro-parentheses) */

/* Four words, which AVX2 handles in one instruction. */
typedef uint64_t Quad __attribute__((vector_size(32), aligned(8), may_alias));

static inline uint32_t bits_words(size_t bits)
{
    return (uint32_t)((bits + 63) / 64);
}

static inline uint64_t bit_of(size_t index)
{
    return (uint64_t)1 << (index % 64);
}

static inline bool bits_has(const uint64_t *bits, size_t index)
{
    return bits[index / 64] >> (index % 64) & 1;
}

static inline void bits_add(uint64_t *bits, size_t index)
{
    bits[index / 64] |= bit_of(index);
}

static inline void bits_remove(uint64_t *bits, size_t index)
{
    bits[index / 64] &= ~bit_of(index);
}

/* Loops over the members of a set, ascending. `break` does not leave it. */
/* NOLINTBEGIN(bugprone-macro-parentheses) */
#define EACH_BIT(index, bits, words)                                                               \
    for (uint64_t word_##index = 0, index = 0; word_##index < (words); word_##index++)             \
        for (uint64_t rest_##index = (bits)[word_##index];                                         \
             rest_##index && (index = word_##index * 64 + __builtin_ctzll(rest_##index), true);    \
             rest_##index &= rest_##index - 1)
/* NOLINTEND(bugprone-macro-parentheses) */

/* The number of members of both a and b that are below `end`. */
uint32_t bits_count_common(const uint64_t *a, const uint64_t *b, size_t end);

#endif
