#include "rect/exact/states.h"

#include <string.h>

enum { FIRST_BYTES = 4096 };

static bool grow(snug_growing *self, size_t used, size_t needed) {
  size_t bytes = FIRST_BYTES + needed + needed / 2;
  snug_arena arena = snug_arena_make(self->arena.allocator);
  char *entries = SNUG_NEW(&arena, char, bytes);
  if (!entries) {
    return false;
  }
  if (used > 0) {
    memcpy(entries, self->entries, used);
  }
  snug_arena_release(&self->arena);
  *self = (snug_growing){arena, entries, self->count, bytes};
  return true;
}

void *snug_growing_extend(snug_growing *self, size_t count, size_t size) {
  size_t used = self->count * size, needed = used + count * size;
  if (needed >= self->bytes && !grow(self, used, needed)) {
    return NULL;
  }
  self->count += count;
  return (char *)self->entries + used;
}

snug_states snug_states_make(snug_allocator *allocator) {
  snug_growing empty = {.arena = snug_arena_make(allocator)};
  return (snug_states){empty, empty};
}

void snug_states_release(snug_states *self) {
  snug_arena_release(&self->states.arena);
  snug_arena_release(&self->stairs.arena);
}

bool snug_states_add(snug_states *self, snug_stair_state state, const snug_stair *stairs,
                     int count) {
  state.first_stair = (uint32_t)self->stairs.count;
  snug_stair *stored = snug_growing_extend(&self->stairs, (size_t)count + 1, sizeof *stored);
  snug_stair_state *added = stored ? snug_growing_extend(&self->states, 1, sizeof *added) : NULL;
  if (!added) {
    return false;
  }
  *added = state;
  for (int i = 0; i < count; i++) {
    stored[i] = stairs[i];
  }
  stored[count] = (snug_stair){0, 0};
  return true;
}

bool snug_states_add_from(snug_states *self, const snug_states *from, size_t index) {
  const snug_stair *stairs = snug_stairs_at(from, index);
  int count = 0;
  while (stairs[count].x > 0) {
    count++;
  }
  return snug_states_add(self, *snug_state_at(from, index), stairs, count);
}
