/* Every copy starts as a part. Each pass sorts the sides of the parts that are not yet joined, and
 * joins some neighbours of equal length into new parts. So parts form trees, and the search places
 * their roots. An orientation here is twice a part's index, plus one when it is turned. */
#include "rect/beam/joins.h"

#include "base/sort.h"
#include "rect/beam/rank_weights.h"

#include <string.h>

/* The low bits of a side's key are random, which shuffles equal sides. */
enum { SHUFFLE_BITS = 8 };

/* One copy of a kind, or two parts: the second to the right of the first, or stacked on it. */
typedef struct snug_join_part {
  snug_size size;
  bool turns, is_join, stacked;
  bool used;                  /* it is a half of another part */
  uint32_t id;                /* a copy's kind */
  snug_orientation halves[2]; /* a join's parts */
} part;

static snug_size size_of(const snug_joins *self, snug_orientation orientation) {
  snug_size size = self->parts[orientation / 2].size;
  return orientation % 2 ? snug_size_turned(size) : size;
}

/* Lists each side as the orientation in which it is the height, with keys that put the longest
 * first. Parts that turn may meet on any side, and others only width to width or height to height,
 * so each length has three groups. */
static uint32_t list_sides(const snug_joins *self, snug_random *random, snug_keyed *sides) {
  uint32_t count = 0;
  for (snug_orientation side = 0; side < 2 * self->count; side++) {
    const part *one = &self->parts[side / 2];
    if (!one->used) {
      uint64_t group = (uint64_t)size_of(self, side).height * 4 + (one->turns ? 2 : side % 2);
      uint64_t key = group << SHUFFLE_BITS | snug_random_below(random, 1 << SHUFFLE_BITS);
      sides[count++] = (snug_keyed){UINT64_MAX - key, side};
    }
  }
  return count;
}

/* Joins two parts of equal height side by side, if the box has room for that. */
static void join(snug_joins *self, snug_orientation one, snug_orientation other, snug_size box) {
  snug_size size = size_of(self, one);
  size.width += size_of(self, other).width;
  part made = {size, self->parts[one / 2].turns, .is_join = true, .halves = {one, other}};
  if (!made.turns && one % 2) {
    /* These share a width and may not turn, so they are turned back and stacked. */
    made = (part){snug_size_turned(size), .is_join = true, .stacked = true,
                  .halves = {one - 1, other - 1}};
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
    bool same_group = sides[i].key >> SHUFFLE_BITS == sides[i + 1].key >> SHUFFLE_BITS;
    if (!same_group || one / 2 == other / 2 || self->parts[one / 2].used ||
        self->parts[other / 2].used) {
      continue;
    }
    uint32_t first = i > BEAM_JOIN_NEIGHBOURS ? i - BEAM_JOIN_NEIGHBOURS : 0;
    uint32_t last = i + BEAM_JOIN_NEIGHBOURS < count ? i + BEAM_JOIN_NEIGHBOURS : count - 1;
    int64_t span =
        size_of(self, sides[first].index).height - size_of(self, sides[last].index).height;
    double crowding = (last - first) / (double)(1 + span);
    double doubt = 1 + snug_pow(caution * crowding, BEAM_CROWDING_POWER);
    if (snug_random_unit(random) * doubt < BEAM_PAIR_CHANCE) {
      join(self, one, other, box);
    }
  }
}

bool snug_join_copies(snug_arena *arena, snug_beam_task *task, snug_random *random,
                      snug_joins *joins) {
  double caution = snug_draw_jitter(random, BEAM_JOIN_CAUTION);
  size_t copies = 0;
  for (int i = 0; i < task->kind_count; i++) {
    copies += task->kinds[i].count;
  }
  *joins = (snug_joins){SNUG_NEW(arena, part, 2 * copies), 0};
  snug_keyed *keyed = SNUG_NEW(arena, snug_keyed, 2 * copies);
  snug_beam_kind *kinds = SNUG_NEW(arena, snug_beam_kind, copies);
  if (arena->failed) {
    return false;
  }
  for (int i = 0; i < task->kind_count; i++) {
    const snug_beam_kind *kind = &task->kinds[i];
    for (int copy = 0; copy < kind->count; copy++) {
      joins->parts[joins->count++] = (part){kind->size, kind->turns, .id = kind->id};
    }
  }
  for (int pass = 0; pass < BEAM_JOIN_PASSES; pass++) {
    uint32_t sides = list_sides(joins, random, keyed);
    if (!snug_sort_keyed(arena->allocator, keyed, sides)) {
      return false;
    }
    join_neighbours(joins, keyed, sides, task->container.size, caution, random);
  }
  uint32_t roots = 0;
  for (uint32_t i = 0; i < joins->count; i++) {
    snug_size size = joins->parts[i].size;
    if (!joins->parts[i].used) {
      keyed[roots++] = (snug_keyed){UINT64_MAX - (uint64_t)(size.width + size.height), i};
    }
  }
  bool sorted = snug_sort_keyed(arena->allocator, keyed, roots);
  for (uint32_t i = 0; i < roots; i++) {
    const part *root = &joins->parts[keyed[i].index];
    kinds[i] = (snug_beam_kind){root->size, root->turns, .count = 1, .id = keyed[i].index};
  }
  task->kinds = kinds;
  task->kind_count = (int)roots;
  return sorted;
}

/* A join is turned by mirroring it in the diagonal, which turns both halves. */
static void split(const snug_joins *self, snug_rect_placement placement, snug_beam_result *result) {
  const part *whole = &self->parts[placement.orientation / 2];
  snug_orientation turned = placement.orientation % 2;
  if (!whole->is_join) {
    placement.orientation = 2 * whole->id + turned;
    result->placements[result->count++] = placement;
    return;
  }
  bool stacked = turned ? !whole->stacked : whole->stacked;
  for (int half = 0; half < 2; half++) {
    placement.orientation = whole->halves[half] ^ turned;
    split(self, placement, result);
    snug_size size = size_of(self, placement.orientation);
    placement.x += stacked ? 0 : size.width;
    placement.y += stacked ? size.height : 0;
  }
}

bool snug_split_joins(snug_arena *arena, const snug_joins *joins, snug_beam_result *result) {
  uint32_t count = result->count;
  snug_rect_placement *joined = SNUG_NEW(arena, snug_rect_placement, count);
  if (!joined) {
    return false;
  }
  memcpy(joined, result->placements, count * sizeof *joined);
  result->count = 0;
  for (uint32_t i = 0; i < count; i++) {
    split(joins, joined[i], result);
  }
  return true;
}
