/* Hashing. Indexes store values that are derived from these functions, so they never change. */
#ifndef GGPM_BASE_HASH_H
#define GGPM_BASE_HASH_H

#include <stddef.h>
#include <stdint.h>

/* The finalizer of SplitMix64. */
static inline uint64_t hash_mix(uint64_t value)
{
    value = (value ^ (value >> 30)) * 0xbf58476d1ce4e5b9U;
    value = (value ^ (value >> 27)) * 0x94d049bb133111ebU;
    return value ^ (value >> 31);
}

/* Order matters. */
static inline uint64_t hash_combine(uint64_t hash, uint64_t value)
{
    return hash_mix(hash * 0x9e3779b97f4a7c15U + value + 1);
}

/* A place in a table of 2^bits slots, by one multiplication. */
static inline size_t hash_slot(uint64_t value, uint32_t bits)
{
    return value * 0x9e3779b97f4a7c15U >> (64 - bits);
}

/* FNV-1a, mixed. */
static inline uint64_t hash_bytes(const void *bytes, size_t length)
{
    uint64_t hash = 0xcbf29ce484222325U;

    for (size_t i = 0; i < length; i++)
        hash = (hash ^ ((const unsigned char *)bytes)[i]) * 0x100000001b3U;
    return hash_mix(hash);
}

/* The next number of the SplitMix64 sequence. Any state is a good seed. */
static inline uint64_t random_next(uint64_t *state)
{
    return hash_mix(*state += 0x9e3779b97f4a7c15U);
}

static inline uint32_t random_below(uint64_t *state, uint32_t bound)
{
    return (uint32_t)((random_next(state) >> 32) * bound >> 32);
}

#endif
