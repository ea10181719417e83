/* Prunes the staircase search. Copies that are pushed towards the origin end at sums of their
 * lengths, so each stair can be trimmed to such sums. A set does not fit when the trimmed area is
 * too small, when there are too few rows and columns for its copies, when scales.h says so, or when
 * the staircase lies within one that was refuted. Of a set's refuted staircases, none lies within
 * another. */
#include "rect/exact/subsets.h"

#include "base/sort.h"
#include "rect/bounds/subset_sums.h"
#include "rect/exact/scales.h"

#include <string.h>

enum { SAMPLES = 8, SAMPLE_LIMIT = 128, FIRST_CAPACITY = 4 };

/* A staircase's heights at eight x's and its widths at eight y's, in seven bits each. One staircase
 * lies within another only if none of its samples is greater, which is quick to test. */
typedef struct sketch {
  uint64_t heights, widths;
} sketch;

typedef struct refuted {
  sketch sketch;
  snug_stair *stairs; /* they end with one whose x is 0 */
} refuted;

typedef struct snug_subset {
  int64_t area;
  int count;
  int refuted_count, refuted_capacity;
  refuted *refuted;
  snug_scales *scales; /* NULL until they are needed, since they are large */
  int32_t shortest[2][SNUG_STAIRS_MOST_IN_ROW]; /* the least lengths along each axis, ascending */
  snug_sums sums[];                             /* along x, and unless it mirrors, along y */
} subset;

static subset *new_subset(snug_subsets *self, const subset *like) {
  size_t size = sizeof(subset) + (self->mirrors ? 1 : 2) * sizeof(snug_sums);
  subset *made = (subset *)SNUG_NEW(self->arena, uint64_t, size / sizeof(uint64_t));
  self->bytes += size;
  self->work += SNUG_STAIRS_WORK_PER_SUBSET;
  if (made && like) {
    memcpy(made, like, size);
    made->refuted_count = made->refuted_capacity = 0;
    made->scales = NULL;
  }
  return made;
}

static void list_copies(snug_subsets *self, const snug_rect_instance *rects, snug_size box,
                        uint32_t kind) {
  snug_stair_copy copy = {0};
  for (snug_orientation way = 2 * kind; way <= snug_last_orientation(rects, kind); way++) {
    snug_size size = snug_oriented_size(rects, way);
    if (snug_size_fits(size, box)) {
      copy.sizes[copy.orientation_count] = (snug_stair){(int32_t)size.width, (int32_t)size.height};
      copy.orientations[copy.orientation_count++] = way;
    }
  }
  self->mirrors &= copy.orientation_count == 2 || copy.sizes[0].x == copy.sizes[0].y;
  for (uint32_t number = 0; number < rects->kinds[kind].count; number++) {
    copy.repeats = number > 0;
    self->copies[self->count++] = copy;
  }
}

static bool holds(snug_stair stair, const snug_stair_copy *copy) {
  for (int i = 0; i < copy->orientation_count; i++) {
    if (copy->sizes[i].x <= stair.x && copy->sizes[i].y <= stair.y) {
      return true;
    }
  }
  return false;
}

static void start_scales(const snug_subsets *self, snug_stair box, snug_scales *scales) {
  snug_stair least = box, most = {1, 1};
  for (int i = 0; i < self->count; i++) {
    for (int way = 0; way < self->copies[i].orientation_count; way++) {
      snug_stair size = self->copies[i].sizes[way];
      least = (snug_stair){(int32_t)snug_lesser(least.x, size.x),
                           (int32_t)snug_lesser(least.y, size.y)};
      most =
          (snug_stair){(int32_t)snug_larger(most.x, size.x), (int32_t)snug_larger(most.y, size.y)};
    }
  }
  snug_scales_start(scales, box, least, most);
}

bool snug_subsets_init(snug_arena *arena, const snug_rect_instance *rects, snug_size box,
                       snug_subsets *self) {
  int32_t side = (int32_t)snug_larger(box.width, box.height);
  snug_stair corner = {(int32_t)box.width, (int32_t)box.height};
  *self = (snug_subsets){.arena = arena,
                         .side = side,
                         .sum_shift = snug_shift_to_below(corner, 64 * SNUG_SUM_WORDS),
                         .sample_shift = snug_shift_to_below(corner, SAMPLE_LIMIT),
                         .mirrors = box.width == box.height};
  snug_keyed order[SNUG_STAIRS_MOST_COPIES];
  for (uint32_t i = 0; i < rects->kind_count; i++) {
    order[i] = (snug_keyed){snug_key_of_double(-snug_size_area(rects->kinds[i].size)), i};
  }
  if (!snug_sort_keyed(arena->allocator, order, rects->kind_count)) {
    return false;
  }
  for (uint32_t i = 0; i < rects->kind_count; i++) {
    list_copies(self, rects, box, order[i].index);
  }
  self->by_set = SNUG_NEW(arena, subset *, (size_t)1 << self->count);
  self->work += (double)(1 << self->count);
  subset *empty = new_subset(self, NULL);
  if (!self->by_set || !empty) {
    return false;
  }
  for (int axis = 0; axis < (self->mirrors ? 1 : 2); axis++) {
    snug_sums_start(&empty->sums[axis], 0, (side >> self->sum_shift) + 1);
  }
  for (int i = 0; i < SNUG_STAIRS_MOST_IN_ROW; i++) {
    empty->shortest[0][i] = empty->shortest[1][i] = side + 1;
  }
  empty->scales = SNUG_NEW(arena, snug_scales, 1);
  if (!empty->scales) {
    return false;
  }
  start_scales(self, corner, empty->scales);
  self->by_set[0] = empty;
  return true;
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

static int smallest_of(snug_copy_set set) {
  return 31 - __builtin_clz(set);
}

static snug_copy_set without_smallest(snug_copy_set set) {
  return set & ~(1U << smallest_of(set));
}

/* Each subset is made from the one without its smallest copy. NULL when out of memory. */
static subset *subset_of(snug_subsets *self, snug_copy_set set) {
  if (self->by_set[set] || set == 0) {
    return self->by_set[set];
  }
  const subset *rest = subset_of(self, without_smallest(set));
  subset *made = rest ? new_subset(self, rest) : NULL;
  if (!made) {
    return NULL;
  }
  const snug_stair_copy *copy = &self->copies[smallest_of(set)];
  made->area += (int64_t)copy->sizes[0].x * copy->sizes[0].y;
  made->count++;
  for (int axis = 0; axis < 2; axis++) {
    add_to_shortest(made->shortest[axis], copy, axis);
    if (axis == 0 || !self->mirrors) {
      add_to_sums(&made->sums[axis], copy, axis, self->sum_shift);
    }
  }
  self->by_set[set] = made;
  return made;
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
static bool has_enough_cells(const subset *set, const snug_staircase *room) {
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

static bool holds_any(const snug_subsets *self, snug_copy_set set, snug_stair stair) {
  for (; set; set = without_smallest(set)) {
    if (holds(stair, &self->copies[smallest_of(set)])) {
      return true;
    }
  }
  return false;
}

int64_t snug_subsets_trim(snug_subsets *self, snug_copy_set set, snug_staircase *room) {
  int count = room->count;
  self->work += snug_exact_work(SNUG_STAIRS_TRIM_WORK, count);
  bool holds_largest = set == 0;
  for (int i = 0; i < count && !holds_largest; i++) {
    holds_largest = holds(room->stairs[i], &self->copies[__builtin_ctz(set)]);
  }
  const subset *known = holds_largest ? subset_of(self, set) : NULL;
  if (!known) {
    return -1;
  }
  room->count = 0;
  for (int i = 0; i < count; i++) {
    snug_stair stair = room->stairs[i];
    if (stair.x >= known->shortest[0][0] && stair.y >= known->shortest[1][0] &&
        holds_any(self, set, stair)) {
      stair.x = longest_row(&known->sums[0], stair.x, self->sum_shift);
      stair.y = longest_row(&known->sums[self->mirrors ? 0 : 1], stair.y, self->sum_shift);
      snug_staircase_add(room, stair);
    }
  }
  int64_t spare = snug_staircase_area(room) - known->area;
  return spare >= 0 && has_enough_cells(known, room) ? spare : -1;
}

static sketch sketch_of(const snug_subsets *self, const snug_staircase *room) {
  sketch made = {0, 0};
  int first = 0, last = room->count - 1;
  for (int sample = 0; sample < SAMPLES; sample++) {
    int64_t at = (int64_t)self->side * (2 * sample + 1) / (INT64_C(2) * SAMPLES);
    while (first < room->count && room->stairs[first].x < at) {
      first++;
    }
    while (last >= 0 && room->stairs[last].y < at) {
      last--;
    }
    int32_t height = first < room->count ? room->stairs[first].y : 0;
    int32_t width = last >= 0 ? room->stairs[last].x : 0;
    made.heights = made.heights << 8 | (uint64_t)(height >> self->sample_shift);
    made.widths = made.widths << 8 | (uint64_t)(width >> self->sample_shift);
  }
  return made;
}

/* Subtracts all samples at once. A byte keeps its top bit unless the inner sample is greater. */
static bool may_lie_within(sketch inner, sketch outer) {
  const uint64_t tops = UINT64_C(0x8080808080808080);
  return (((outer.heights | tops) - inner.heights) & ((outer.widths | tops) - inner.widths) &
          tops) == tops;
}

/* Both lists end with a stair whose x is 0. */
static bool lies_within(const snug_stair *inner, const snug_stair *outer) {
  for (; inner->x > 0; inner++) {
    while (outer->x > 0 && outer->x < inner->x) {
      outer++;
    }
    if (outer->y < inner->y) {
      return false;
    }
  }
  return true;
}

static void write_stairs(const snug_staircase *room, snug_stair *stairs) {
  memcpy(stairs, room->stairs, (size_t)room->count * sizeof *stairs);
  stairs[room->count] = (snug_stair){0, 0};
}

/* The list is read from its end, and a staircase that answers moves there. */
static bool was_refuted(snug_subsets *self, subset *known, const snug_staircase *room) {
  snug_stair stairs[SNUG_STAIRS_MOST_COPIES + 2];
  write_stairs(room, stairs);
  sketch own = sketch_of(self, room);
  int last = known->refuted_count - 1, i = last;
  while (i >= 0 && !(may_lie_within(own, known->refuted[i].sketch) &&
                     lies_within(stairs, known->refuted[i].stairs))) {
    i--;
  }
  self->work += snug_exact_work(SNUG_STAIRS_LOOKUP_WORK, last - i);
  if (i >= 0) {
    refuted answer = known->refuted[i];
    known->refuted[i] = known->refuted[last];
    known->refuted[last] = answer;
  }
  return i >= 0;
}

/* NULL when out of memory. */
static const snug_scales *scales_of(snug_subsets *self, snug_copy_set set) {
  subset *known = self->by_set[set];
  if (known->scales || set == 0) {
    return known->scales;
  }
  const snug_scales *rest = scales_of(self, without_smallest(set));
  known->scales = rest ? SNUG_NEW(self->arena, snug_scales, 1) : NULL;
  if (known->scales) {
    const snug_stair_copy *copy = &self->copies[smallest_of(set)];
    *known->scales = *rest;
    snug_scales_add(known->scales, copy->sizes, copy->orientation_count);
    self->bytes += sizeof *rest;
    self->work += SNUG_STAIRS_WORK_PER_SCALES;
  }
  return known->scales;
}

/* The larger copies alone have fewer sums, so they may fail where the whole set passes. */
bool snug_subsets_rule_out(snug_subsets *self, snug_copy_set set, const snug_staircase *room) {
  if (was_refuted(self, self->by_set[set], room)) {
    return true;
  }
  snug_staircase trimmed[SNUG_STAIRS_SETS_SCALED + 1];
  trimmed[0] = *room;
  int last = 0;
  for (snug_copy_set larger = without_smallest(set); larger; larger = without_smallest(larger)) {
    if (last < SNUG_STAIRS_SETS_SCALED) {
      trimmed[last + 1] = trimmed[last];
      last++;
    }
    if (snug_subsets_trim(self, larger, &trimmed[last]) < 0) {
      return true;
    }
  }
  for (int i = 0; i < last; i++) {
    const snug_scales *scales = scales_of(self, set);
    self->work += snug_exact_work(SNUG_STAIRS_SCALES_WORK, trimmed[i].count);
    if (!scales || !snug_scales_allow(scales, &trimmed[i])) {
      return true;
    }
    set = without_smallest(set);
  }
  return false;
}

void snug_subsets_forget_largest(snug_subsets *self) {
  for (snug_copy_set set = 1; set < 1U << self->count; set += 2) {
    if (self->by_set[set]) {
      self->by_set[set]->refuted_count = 0;
    }
  }
  self->work += (double)(1 << self->count);
}

static bool make_room_for_one(snug_subsets *self, subset *known) {
  if (known->refuted_count < known->refuted_capacity) {
    return true;
  }
  size_t capacity = (size_t)snug_larger(FIRST_CAPACITY, INT64_C(2) * known->refuted_count);
  refuted *grown = SNUG_NEW(self->arena, refuted, capacity);
  if (!grown) {
    return false;
  }
  for (int i = 0; i < known->refuted_count; i++) {
    grown[i] = known->refuted[i];
  }
  known->refuted = grown;
  known->refuted_capacity = (int)capacity;
  self->bytes += capacity * sizeof *grown;
  return true;
}

static void add_refuted(snug_subsets *self, subset *known, const snug_staircase *room) {
  size_t length = (size_t)room->count + 1;
  refuted added = {sketch_of(self, room), SNUG_NEW(self->arena, snug_stair, length)};
  if (!added.stairs) {
    return;
  }
  write_stairs(room, added.stairs);
  self->bytes += length * sizeof(snug_stair);
  self->work += snug_exact_work(SNUG_STAIRS_LOOKUP_WORK, known->refuted_count);
  int kept = 0;
  for (int i = 0; i < known->refuted_count; i++) {
    const refuted *old = &known->refuted[i];
    if (!may_lie_within(old->sketch, added.sketch) || !lies_within(old->stairs, added.stairs)) {
      known->refuted[kept++] = *old;
    }
  }
  known->refuted_count = kept;
  if (make_room_for_one(self, known)) {
    known->refuted[known->refuted_count++] = added;
  }
}

void snug_subsets_refute(snug_subsets *self, snug_copy_set set, const snug_staircase *room) {
  subset *known = self->by_set[set];
  add_refuted(self, known, room);
  if (self->mirrors) {
    snug_staircase image;
    snug_staircase_mirror(room, &image);
    add_refuted(self, known, &image);
  }
}
