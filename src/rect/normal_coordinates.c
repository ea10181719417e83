#include "rect/normal_coordinates.h"

#include <string.h>

/* Merges `from` with itself shifted by each of two lengths. Returns `most` + 1 on overflow. */
static uint32_t add_copy(int64_t *to, const int64_t *from, uint32_t count, snug_size lengths,
                         int64_t limit, uint32_t most) {
  const int64_t shifts[] = {0, lengths.width, lengths.height};
  uint32_t next[3] = {0}, made = 0;
  for (; made <= most; made++) {
    int64_t least = limit + 1;
    for (int i = 0; i < 3; i++) {
      least = next[i] < count ? snug_lesser(least, from[next[i]] + shifts[i]) : least;
    }
    if (least > limit) {
      break;
    }
    for (int i = 0; i < 3; i++) {
      next[i] += next[i] < count && from[next[i]] + shifts[i] == least;
    }
    to[made] = least;
  }
  return made;
}

bool snug_normal_coordinates(snug_arena *arena, const snug_rect_instance *rects, int axis,
                             uint32_t without, int64_t limit, uint32_t most,
                             snug_coordinates *coordinates) {
  most = (uint32_t)snug_lesser(most, snug_larger(limit, 0) + 1);
  snug_arena scratch = snug_arena_make(arena->allocator);
  int64_t *sums = SNUG_NEW(&scratch, int64_t, (size_t)most + 1),
          *spare = SNUG_NEW(&scratch, int64_t, (size_t)most + 1);
  uint32_t count = limit >= 0;
  for (uint32_t i = 0; !scratch.failed && i < rects->kind_count && count <= most; i++) {
    const snug_rect_kind *kind = &rects->kinds[i];
    int64_t along = axis ? kind->size.height : kind->size.width;
    for (uint32_t copy = i == without, before = 0;
         copy < kind->count && count != before && count <= most; copy++) {
      int64_t *made = spare;
      before = count;
      count = add_copy(made, sums, count, kind->turns ? kind->size : (snug_size){along, along},
                       limit, most);
      spare = sums;
      sums = made;
    }
  }
  int64_t *kept = scratch.failed || count > most ? NULL : SNUG_NEW(arena, int64_t, count);
  if (kept) {
    memcpy(kept, sums, count * sizeof *kept);
  }
  *coordinates = (snug_coordinates){kept, count};
  bool done = !scratch.failed && !arena->failed;
  snug_arena_release(&scratch);
  return done;
}

uint32_t snug_coordinates_up_to(snug_coordinates coordinates, int64_t limit) {
  uint32_t low = 0, high = coordinates.count;
  while (low < high) {
    uint32_t middle = (low + high) / 2;
    if (coordinates.values[middle] <= limit) {
      low = middle + 1;
    } else {
      high = middle;
    }
  }
  return low;
}

/* Returns whether it moved. */
static bool push(const snug_rect_instance *rects, const snug_rect_placement *spots, uint32_t count,
                 snug_rect_placement *spot, bool down) {
  snug_size size = snug_oriented_size(rects, spot->orientation);
  int64_t *own = down ? &spot->y : &spot->x, stop = 0;
  for (const snug_rect_placement *other = spots; other < spots + count; other++) {
    snug_size other_size = snug_oriented_size(rects, other->orientation);
    int64_t right = other->x + other_size.width, top = other->y + other_size.height;
    bool in_line = down ? other->x < spot->x + size.width && spot->x < right
                        : other->y < spot->y + size.height && spot->y < top;
    int64_t end = down ? top : right;
    stop = in_line && end <= *own ? snug_larger(stop, end) : stop;
  }
  bool moved = stop < *own;
  *own = stop;
  return moved;
}

void snug_push_to_corner(const snug_rect_instance *rects, snug_rect_placement *spots,
                         uint32_t count) {
  for (bool moved = true; moved;) {
    moved = false;
    for (uint32_t i = 0; i < 2 * count; i++) {
      moved |= push(rects, spots, count, &spots[i / 2], i % 2);
    }
  }
}
