/* Random numbers (SplitMix64), the same on every platform. */
#pragma once

#include <stdbool.h>
#include <stdint.h>

typedef struct snug_random {
  uint64_t state;
} snug_random;

/* Scrambles all 64 bits; also serves as a hash. */
static inline uint64_t snug_mix(uint64_t bits) {
  bits = (bits ^ (bits >> 30)) * 0xbf58476d1ce4e5b9U;
  bits = (bits ^ (bits >> 27)) * 0x94d049bb133111ebU;
  return bits ^ (bits >> 31);
}

/* One of a seed's independent streams. Give each task its own, numbered by the task and never by
 * the thread, so that results do not depend on the number of threads. */
static inline snug_random snug_random_stream(uint64_t seed, uint64_t stream) {
  return (snug_random){snug_mix(snug_mix(seed) + stream)};
}

static inline uint64_t snug_random_bits(snug_random *random) {
  random->state += 0x9e3779b97f4a7c15U;
  return snug_mix(random->state);
}

/* A whole number in [0, limit). */
static inline uint32_t snug_random_below(snug_random *random, uint32_t limit) {
  return (uint32_t)(((snug_random_bits(random) >> 32) * limit) >> 32);
}

/* A number in [0, 1). */
static inline double snug_random_unit(snug_random *random) {
  return (double)(snug_random_bits(random) >> 11) * 0x1p-53;
}

/* True with the given probability. */
static inline bool snug_random_chance(snug_random *random, double probability) {
  return snug_random_unit(random) < probability;
}
