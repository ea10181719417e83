#include "rect/beam/joins.h"

#include "base/sort.h"

#include <string.h>

enum { PASSES = 6, NEIGHBOURS = 4 };

/* One copy of a kind, or two parts: the second to the right of the first, or on top of it. */
typedef struct snug_part {
  snug_size size;
  bool turns, is_join, stacked, used;
  uint32_t kind;
  snug_orientation halves[2]; /* of parts */
} snug_part;

static snug_size size_of(const snug_joins *self, snug_orientation orientation) {
  snug_size size = self->parts[orientation / 2].size;
  return orientation % 2 ? (snug_size){size.height, size.width} : size;
}

/* An entry's index is twice a part's, plus 1 for its width or 0 for its height. Parts that turn
 * may meet on any side, and others only on the same one. */
static uint32_t list_sides(const snug_joins *self, snug_random *random, snug_keyed *sides) {
  uint32_t count = 0;
  for (snug_orientation orientation = 0; orientation < 2 * self->count; orientation++) {
    const snug_part *part = &self->parts[orientation / 2];
    uint64_t group =
        (uint64_t)size_of(self, orientation).height * 4 + (part->turns ? 2 : orientation % 2);
    if (!part->used) {
      sides[count++] = (snug_keyed){~(group << 8 | snug_random_below(random, 256)), orientation};
    }
  }
  return count;
}

static void join(snug_joins *self, snug_orientation one, snug_orientation other, snug_size box) {
  snug_part made = {.turns = self->parts[one / 2].turns, .is_join = true, .halves = {one, other}};
  made.size =
      (snug_size){size_of(self, one).width + size_of(self, other).width, size_of(self, one).height};
  if (!made.turns && one % 2) {
    made = (snug_part){{made.size.height, made.size.width},
                       .is_join = true,
                       .stacked = true,
                       .halves = {one ^ 1, other ^ 1}};
  }
  if (snug_kind_fits(&(snug_rect_kind){.size = made.size, .turns = made.turns}, box)) {
    self->parts[one / 2].used = self->parts[other / 2].used = true;
    self->parts[self->count++] = made;
  }
}

static void join_neighbours(snug_joins *self, const snug_keyed *sides, uint32_t count,
                            snug_size box, double caution, snug_random *random) {
  for (uint32_t i = 0; i + 1 < count; i++) {
    snug_orientation one = sides[i].index, other = sides[i + 1].index;
    if (sides[i].key >> 8 != sides[i + 1].key >> 8 || one / 2 == other / 2 ||
        self->parts[one / 2].used || self->parts[other / 2].used) {
      continue;
    }
    uint32_t first = i > NEIGHBOURS ? i - NEIGHBOURS : 0,
             last = i + NEIGHBOURS < count ? i + NEIGHBOURS : count - 1;
    double crowding = (last - first) / (double)(1 + size_of(self, sides[first].index).height -
                                                size_of(self, sides[last].index).height);
    if (snug_random_unit(random) * (1 + pow(caution * crowding, 3)) < 0.9) {
      join(self, one, other, box);
    }
  }
}

bool snug_join_pieces(snug_arena *arena, snug_beam_task *task, double caution, snug_random *random,
                      snug_joins *joins) {
  size_t copies = 0;
  for (int i = 0; i < task->piece_count; i++) {
    copies += task->pieces[i].count;
  }
  *joins = (snug_joins){SNUG_NEW(arena, snug_part, 2 * copies), 0};
  snug_keyed *sides = SNUG_NEW(arena, snug_keyed, 2 * copies);
  snug_beam_kind *pieces = SNUG_NEW(arena, snug_beam_kind, copies);
  for (int i = 0; !arena->failed && i < task->piece_count; i++) {
    const snug_beam_kind *piece = &task->pieces[i];
    for (int copy = 0; copy < piece->count; copy++) {
      joins->parts[joins->count++] = (snug_part){piece->size, piece->turns, .kind = piece->kind};
    }
  }
  for (int pass = 0; pass <= PASSES; pass++) {
    uint32_t count = arena->failed ? 0 : list_sides(joins, random, sides);
    if (arena->failed || !snug_sort_keyed(arena->allocator, sides, count)) {
      return false;
    }
    join_neighbours(joins, sides, count, task->space.size, caution, random);
  }
  uint32_t count = 0;
  for (uint32_t i = 0; i < joins->count; i++) {
    if (!joins->parts[i].used) {
      sides[count++] =
          (snug_keyed){~(uint64_t)(joins->parts[i].size.width + joins->parts[i].size.height), i};
    }
  }
  bool sorted = snug_sort_keyed(arena->allocator, sides, count);
  for (uint32_t i = 0; i < count; i++) {
    const snug_part *part = &joins->parts[sides[i].index];
    pieces[i] = (snug_beam_kind){part->size, part->turns, 1, sides[i].index, 0, 0};
  }
  task->pieces = pieces;
  task->piece_count = (int)count;
  return sorted;
}

/* Turning a join is done by mirroring it in the diagonal, which turns both halves. */
static void split(const snug_joins *self, snug_rect_placement spot, snug_beam_result *result) {
  const snug_part *part = &self->parts[spot.orientation / 2];
  snug_orientation turned = spot.orientation % 2;
  if (!part->is_join) {
    result->spots[result->count++] =
        (snug_rect_placement){spot.x, spot.y, 2 * part->kind + turned, 0};
    return;
  }
  snug_size first = size_of(self, part->halves[0] ^ turned);
  bool stacked = part->stacked != turned;
  split(self, (snug_rect_placement){spot.x, spot.y, part->halves[0] ^ turned, 0}, result);
  split(self,
        (snug_rect_placement){spot.x + (stacked ? 0 : first.width),
                              spot.y + (stacked ? first.height : 0), part->halves[1] ^ turned, 0},
        result);
}

bool snug_split_joins(snug_arena *arena, const snug_joins *joins, snug_beam_result *result) {
  uint32_t count = result->count;
  snug_rect_placement *joined = SNUG_NEW(arena, snug_rect_placement, count);
  if (!joined) {
    return false;
  }
  memcpy(joined, result->spots, count * sizeof *joined);
  result->count = 0;
  for (uint32_t i = 0; i < count; i++) {
    split(joins, joined[i], result);
  }
  return true;
}
