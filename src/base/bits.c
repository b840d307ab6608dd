/* Chooses the kernel at run time. */
#include "base/bits.h"

static Kernel highest_allowed = KERNEL_AVX2;

Kernel kernel_in_use(void)
{
    Kernel best = KERNEL_PORTABLE;

#if defined(__x86_64__)
    if (__builtin_cpu_supports("avx2") && __builtin_cpu_supports("bmi2"))
        best = KERNEL_AVX2;
    else if (__builtin_cpu_supports("popcnt"))
        best = KERNEL_POPCNT;
#endif
    return LEAST(best, highest_allowed);
}

void kernel_limit(Kernel highest)
{
    highest_allowed = highest;
}

ALWAYS_INLINE uint32_t count_common(const uint64_t *a, const uint64_t *b, size_t end)
{
    uint32_t count = 0;

    for (size_t i = 0; i < end / 64; i++)
        count += __builtin_popcountll(a[i] & b[i]);
    if (end % 64)
        count += __builtin_popcountll(a[end / 64] & b[end / 64] & (bit_of(end) - 1));
    return count;
}

DEFINE_KERNELS(uint32_t, count_common, (const uint64_t *a, const uint64_t *b, size_t end),
               (a, b, end));

uint32_t bits_count_common(const uint64_t *a, const uint64_t *b, size_t end)
{
    return count_common_kernels[kernel_in_use()](a, b, end);
}
