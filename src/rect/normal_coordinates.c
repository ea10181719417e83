#include "rect/normal_coordinates.h"

#include <string.h>

/* Adds one copy, which may lie with either of two lengths, to the rising sums `from`. That merges
 * three lists: the sums as they are, and shifted by each length. Returns the new count, or `most` +
 * 1 when there are too many. */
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
      if (next[i] < count && from[next[i]] + shifts[i] == least) {
        next[i]++;
      }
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
  uint32_t count = limit >= 0 ? 1 : 0; /* The first sum is 0. */
  for (uint32_t i = 0; !scratch.failed && i < rects->kind_count && count <= most; i++) {
    const snug_rect_kind *kind = &rects->kinds[i];
    int64_t along = snug_size_along(kind->size, axis);
    snug_size lengths = kind->turns ? kind->size : (snug_size){along, along};
    /* Once a copy adds no new sum, neither will the rest of its kind. */
    uint32_t before = 0;
    for (uint32_t copy = i == without ? 1 : 0;
         copy < kind->count && count != before && count <= most; copy++) {
      before = count;
      count = add_copy(spare, sums, count, lengths, limit, most);
      int64_t *made = spare;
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

/* Pushes one copy down or left until it meets another or the wall. Returns whether it moved. */
static bool push(const snug_rect_instance *rects, const snug_rect_placement *placements,
                 uint32_t count, snug_rect_placement *moving, bool down) {
  snug_size size = snug_oriented_size(rects, moving->orientation);
  int64_t *own = down ? &moving->y : &moving->x, stop = 0;
  for (const snug_rect_placement *other = placements; other < placements + count; other++) {
    snug_size other_size = snug_oriented_size(rects, other->orientation);
    int64_t right = other->x + other_size.width, top = other->y + other_size.height;
    bool in_line = down ? other->x < moving->x + size.width && moving->x < right
                        : other->y < moving->y + size.height && moving->y < top;
    int64_t end = down ? top : right;
    stop = in_line && end <= *own ? snug_larger(stop, end) : stop;
  }
  bool moved = stop < *own;
  *own = stop;
  return moved;
}

void snug_push_to_corner(const snug_rect_instance *rects, snug_rect_placement *placements,
                         uint32_t count) {
  for (bool moved = true; moved;) {
    moved = false;
    for (uint32_t i = 0; i < count; i++) {
      moved |= push(rects, placements, count, &placements[i], false);
      moved |= push(rects, placements, count, &placements[i], true);
    }
  }
}
