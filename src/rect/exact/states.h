/* Lists of the staircase search's states. A state is a set of copies that remain, and the staircase
 * that they must fit. */
#pragma once

#include "base/sort.h"
#include "rect/exact/stair_copies.h"

/* An array that grows. Set its arena and leave the rest zero. */
typedef struct snug_growing {
  snug_arena arena;
  void *entries;
  size_t count; /* of entries; the owner may lower it */
  size_t bytes; /* that are allocated */
} snug_growing;

/* Adds `count` entries of `size` bytes and returns the first, or NULL when out of memory. They are
 * not cleared, and the older entries may move. */
void *snug_growing_extend(snug_growing *self, size_t count, size_t size);

/* One copy, pushed into one stair of a state of the level before. */
typedef struct snug_stair_move {
  snug_stair corner; /* the copy's lower left */
  uint32_t parent;
  uint8_t copy, way;
} snug_stair_move;

typedef struct snug_stair_state {
  /* The area that the copies would leave empty, over the square of their own. Among states with as
   * many copies, that favours those which have placed the large ones. */
  float promise;
  snug_stair_move move;
  snug_copy_set remaining;
  uint32_t first_stair;
} snug_stair_state;

/* The more promise, the less the key. */
static inline uint64_t snug_key_of_promise(const snug_stair_state *state) {
  return snug_key_of_double(-(double)state->promise);
}

typedef struct snug_states {
  snug_growing states;
  snug_growing stairs; /* each state's end with one whose x and y are 0 */
} snug_states;

snug_states snug_states_make(snug_allocator *allocator);

void snug_states_release(snug_states *self);

/* Adds a state with `count` stairs, and sets its `first_stair`. Returns false when out of memory.
 */
bool snug_states_add(snug_states *self, snug_stair_state state, const snug_stair *stairs,
                     int count);

/* Adds a state of another list. Returns false when out of memory. */
bool snug_states_add_from(snug_states *self, const snug_states *from, size_t index);

static inline void snug_states_clear(snug_states *self) {
  self->states.count = self->stairs.count = 0;
}

static inline size_t snug_states_count(const snug_states *self) {
  return self->states.count;
}

static inline size_t snug_states_bytes(const snug_states *self) {
  return self->states.bytes + self->stairs.bytes;
}

static inline const snug_stair_state *snug_state_at(const snug_states *self, size_t index) {
  return (const snug_stair_state *)self->states.entries + index;
}

static inline const snug_stair *snug_stairs_at(const snug_states *self, size_t index) {
  return (const snug_stair *)self->stairs.entries + snug_state_at(self, index)->first_stair;
}

static inline void snug_staircase_at(const snug_states *self, size_t index, snug_staircase *room) {
  room->count = 0;
  for (const snug_stair *stair = snug_stairs_at(self, index); stair->x > 0; stair++) {
    room->stairs[room->count++] = *stair;
  }
}
