/* A small seeded generator (SplitMix64): the same numbers on every platform, and no globals. */
#ifndef TRV_CORE_RANDOM_H
#define TRV_CORE_RANDOM_H

#include <math.h>
#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

typedef struct trv_random {
    uint64_t state;
} trv_random;

static inline uint64_t trv_random_bits(trv_random *random)
{
    uint64_t z = random->state += 0x9E3779B97F4A7C15U;
    z = (z ^ (z >> 30U)) * 0xBF58476D1CE4E5B9U;
    z = (z ^ (z >> 27U)) * 0x94D049BB133111EBU;
    return z ^ (z >> 31U);
}

/* Streams of one seed are independent, so parallel tasks can each take their own. */
static inline trv_random trv_random_stream(uint64_t seed, uint64_t stream)
{
    trv_random random = {seed};
    random.state = trv_random_bits(&random) ^ stream;
    random.state = trv_random_bits(&random);
    return random;
}

/* In [low, high). */
static inline double trv_random_uniform(trv_random *random, double low, double high)
{
    return low + (high - low) * ((double)(trv_random_bits(random) >> 11U) * 0x1p-53);
}

/* In [0, count). */
static inline size_t trv_random_index(trv_random *random, size_t count)
{
    return (size_t)trv_random_uniform(random, 0, (double)count);
}

static inline bool trv_random_chance(trv_random *random, double probability)
{
    return trv_random_uniform(random, 0, 1) < probability;
}

/* Mean 0 and deviation 1, by Marsaglia's polar method. */
static inline double trv_random_normal(trv_random *random)
{
    for (;;) {
        const double u = trv_random_uniform(random, -1, 1);
        const double v = trv_random_uniform(random, -1, 1);
        const double square = u * u + v * v;
        if (square > 0 && square < 1)
            return u * sqrt(-2 * log(square) / square);
    }
}

#endif
