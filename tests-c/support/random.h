/* Seeded numbers that are the same on every machine, and a hash. */
#ifndef RANDOM_H
#define RANDOM_H

#include <stddef.h>
#include <stdint.h>

__attribute__((weak)) __thread uint64_t random_state;

static inline uint32_t random_bits(void) {
    random_state = random_state * 6364136223846793005u + 1442695040888963407u;
    uint64_t mixed = (random_state ^ random_state >> 29) * 0xbf58476d1ce4e5b9u;
    return mixed >> 32;
}

static inline uint32_t below(uint32_t limit) { return random_bits() % limit; }

static inline float between(float low, float high) { return low + (high - low) * (below(1 << 16) / 65536.0f); }

#define COUNT(array) (sizeof(array) / sizeof *(array))
#define ANY(array) ((array)[below(COUNT(array))])

/* 64-bit FNV-1a, which starts from NO_BYTES. */
#define NO_BYTES 0xcbf29ce484222325u

static inline uint64_t hash_bytes(uint64_t hash, const void *bytes, size_t size) {
    for (size_t i = 0; i < size; i++) hash = (hash ^ ((const uint8_t *)bytes)[i]) * 0x100000001b3u;
    return hash;
}

#endif
