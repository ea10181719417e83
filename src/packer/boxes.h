/* Boxes in whole units, and lists of them that grow. */
#pragma once

#include "base/arena.h"

#include <stdint.h>

typedef struct snug_packer_size {
  int64_t width, height;
} snug_packer_size;

typedef struct snug_packer_box {
  int64_t left, bottom, right, top;
} snug_packer_box;

typedef struct snug_packer_list {
  snug_packer_box *boxes;
  size_t count, capacity;
} snug_packer_list;

static inline int64_t snug_packer_larger(int64_t a, int64_t b) {
  return a > b ? a : b;
}

static inline int64_t snug_packer_lesser(int64_t a, int64_t b) {
  return a < b ? a : b;
}

static inline bool snug_packer_contains(snug_packer_box outer, snug_packer_box inner) {
  return outer.left <= inner.left && outer.bottom <= inner.bottom && outer.right >= inner.right &&
         outer.top >= inner.top;
}

/* Boxes that only touch do not overlap. */
static inline bool snug_packer_overlap(snug_packer_box a, snug_packer_box b) {
  return a.left < b.right && b.left < a.right && a.bottom < b.top && b.bottom < a.top;
}

bool snug_packer_append(snug_arena *arena, snug_packer_list *list, snug_packer_box box);

/* Whether one of the list's boxes contains this one. */
bool snug_packer_list_covers(const snug_packer_list *list, snug_packer_box box);

/* Adds to a list in which no box contains another, and keeps it so. */
bool snug_packer_keep_maximal(snug_arena *arena, snug_packer_list *list, snug_packer_box box);
