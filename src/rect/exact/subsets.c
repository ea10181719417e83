/* Prunes the staircase search. Copies that are pushed towards the origin end at sums of their
 * lengths, so each stair can be trimmed to such sums. A set does not fit when the trimmed area is
 * too small, when there are too few rows and columns for its copies, or when scales.h says so. */
#include "rect/exact/subsets.h"

void snug_subsets_init(snug_subsets *self, const snug_stair_copies *copies,
                       const snug_weights *weights) {
  int32_t side = (int32_t)snug_larger(copies->box.x, copies->box.y);
  self->copies = copies;
  self->weights = weights;
  self->sum_shift = snug_shift_to_below(copies->box, 64 * SNUG_SUM_WORDS);
  snug_subset *empty = &self->largest[0];
  for (int axis = 0; axis < 2; axis++) {
    snug_sums_start(&empty->sums[axis], 0, (side >> self->sum_shift) + 1);
    for (int i = 0; i < SNUG_STAIRS_MOST_IN_ROW; i++) {
      empty->shortest[axis][i] = side + 1;
    }
  }
  snug_scales_start(&self->scales[0]);
}

/* A length that is no whole number of steps may carry a sum into either of two steps. */
static void add_to_sums(snug_sums *sums, const snug_stair_copy *copy, int axis, int shift) {
  for (int word = sums->words - 1; word >= 0; word--) {
    uint64_t bits = 0;
    for (int i = 0; i < copy->orientation_count; i++) {
      int32_t length = snug_stair_along(copy->sizes[i], axis);
      bits |= snug_sums_shifted(sums, word, length >> shift) |
              snug_sums_shifted(sums, word, (length + (1 << shift) - 1) >> shift);
    }
    sums->bits[word] |= bits;
  }
}

static void add_to_shortest(int32_t *shortest, const snug_stair_copy *copy, int axis) {
  int32_t length = snug_stair_along(copy->sizes[0], axis);
  if (copy->orientation_count == 2) {
    length = (int32_t)snug_lesser(length, snug_stair_along(copy->sizes[1], axis));
  }
  for (int i = 0; i < SNUG_STAIRS_MOST_IN_ROW; i++) {
    if (length < shortest[i]) {
      int32_t displaced = shortest[i];
      shortest[i] = length;
      length = displaced;
    }
  }
}

/* Makes the entry after `count` from that one and a copy. */
static void add_copy(snug_subsets *self, int count, int number) {
  const snug_stair_copy *copy = &self->copies->all[number];
  snug_subset *made = &self->largest[count + 1];
  *made = self->largest[count];
  made->set |= snug_set_of(number);
  made->members[made->count++] = (uint8_t)number;
  made->area += (int64_t)copy->sizes[0].x * copy->sizes[0].y;
  for (int axis = 0; axis < 2; axis++) {
    add_to_shortest(made->shortest[axis], copy, axis);
    if (axis == 0 || !self->copies->mirrors) {
      add_to_sums(&made->sums[axis], copy, axis, self->sum_shift);
    }
  }
  self->scaled = (int)snug_lesser(self->scaled, count);
  self->work += SNUG_STAIRS_WORK_PER_SUBSET;
}

int64_t snug_subsets_choose(snug_subsets *self, snug_copy_set set) {
  int count = 0;
  for (snug_copy_set taken = 0; taken != set; count++) {
    int copy = snug_largest_of(set & ~taken);
    taken |= snug_set_of(copy);
    if (count >= self->count || self->largest[count + 1].set != taken) {
      add_copy(self, count, copy);
    }
  }
  self->count = count;
  return self->largest[count].area;
}

/* No row of the copies that fits `length` is longer than this. */
static int32_t longest_row(const snug_sums *sums, int32_t length, int shift) {
  uint32_t word = (uint32_t)(length >> shift) / 64, bit = (uint32_t)(length >> shift) % 64;
  uint64_t bits = sums->bits[word] & (UINT64_MAX >> (63 - bit));
  while (bits == 0) {
    bits = sums->bits[--word]; /* The empty row ends this. */
  }
  int32_t steps = (int32_t)word * 64 + 63 - __builtin_clzll(bits);
  return (int32_t)snug_lesser(length, ((steps + 1) << shift) - 1);
}

/* Number each copy's column by the longest chain of copies to its left, and its row likewise. No
 * two copies then share both, and the k-th column ends no sooner than the k shortest widths. */
static bool has_enough_cells(const snug_subset *set, const snug_staircase *room) {
  int cells = 0, columns = 0;
  int64_t right = set->shortest[0][0];
  for (int i = 0; i < room->count; i++) {
    int rows = 0;
    for (int64_t top = set->shortest[1][0]; top <= room->stairs[i].y;
         top += set->shortest[1][rows]) {
      if (++rows == SNUG_STAIRS_MOST_IN_ROW) {
        return true;
      }
    }
    for (; right <= room->stairs[i].x; right += set->shortest[0][columns]) {
      cells += rows;
      if (++columns == SNUG_STAIRS_MOST_IN_ROW) {
        return true;
      }
    }
  }
  return cells >= set->count;
}

static bool holds(snug_stair stair, const snug_stair_copy *copy) {
  return snug_stair_reaches(stair, copy->sizes[0]) ||
         snug_stair_reaches(stair, copy->sizes[copy->orientation_count - 1]);
}

static bool holds_any(const snug_subsets *self, const snug_subset *set, snug_stair stair) {
  if (stair.x < set->shortest[0][0] || stair.y < set->shortest[1][0]) {
    return false;
  }
  for (int i = set->count - 1; i >= 0; i--) {
    if (holds(stair, &self->copies->all[set->members[i]])) {
      return true;
    }
  }
  return false;
}

static int64_t trim(snug_subsets *self, const snug_subset *set, snug_staircase *room) {
  int count = room->count;
  self->work += snug_exact_work(SNUG_STAIRS_TRIM_WORK, count);
  const snug_sums *heights = &set->sums[self->copies->mirrors ? 0 : 1];
  room->count = 0;
  for (int i = 0; i < count; i++) {
    snug_stair stair = room->stairs[i];
    if (holds_any(self, set, stair)) {
      stair.x = longest_row(&set->sums[0], stair.x, self->sum_shift);
      stair.y = longest_row(heights, stair.y, self->sum_shift);
      snug_staircase_add(room, stair);
    }
  }
  int64_t spare = snug_staircase_area(room) - set->area;
  return spare >= 0 && has_enough_cells(set, room) ? spare : -1;
}

int64_t snug_subsets_trim(snug_subsets *self, snug_staircase *room) {
  return trim(self, &self->largest[self->count], room);
}

void snug_subsets_drop_stairs(snug_subsets *self, snug_staircase *room) {
  int count = room->count;
  room->count = 0;
  for (int i = 0; i < count; i++) {
    if (holds_any(self, &self->largest[self->count], room->stairs[i])) {
      room->stairs[room->count++] = room->stairs[i];
    }
  }
}

/* The scales are slow to make, so they wait until they are needed. */
static bool scales_allow(snug_subsets *self, const snug_staircase *room) {
  for (; self->scaled < self->count; self->scaled++) {
    int copy = self->largest[self->count].members[self->scaled];
    snug_scales_add(&self->scales[self->scaled], self->weights, copy,
                    &self->scales[self->scaled + 1]);
    self->work += SNUG_STAIRS_WORK_PER_SCALES;
  }
  self->work += snug_exact_work(SNUG_STAIRS_SCALES_WORK, room->count);
  return snug_scales_allow(&self->scales[self->count], self->weights, room);
}

bool snug_subsets_rule_out(snug_subsets *self, const snug_staircase *room) {
  snug_staircase trimmed = *room;
  if (snug_subsets_trim(self, &trimmed) < 0 || !scales_allow(self, &trimmed)) {
    return true;
  }
  for (int count = self->count - 1; count > 0; count--) {
    if (trim(self, &self->largest[count], &trimmed) < 0) {
      return true;
    }
  }
  return false;
}
