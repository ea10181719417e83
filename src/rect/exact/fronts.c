/* A front is made in two steps. First every move that leads to its set gives a candidate. Then the
 * candidates are judged, the roomiest first. One that lies within an earlier one is dropped, since
 * whatever fits it fits the other too. Of the rest, those that subsets.h cannot rule out are kept.
 */
#include "rect/exact/fronts.h"

enum { SAMPLES = 8, SAMPLE_LIMIT = 128 };

/* A staircase's heights at eight x's and its widths at eight y's, in seven bits each. One staircase
 * lies within another only if none of its samples is greater, which is quick to test. */
typedef struct sketch {
  uint64_t heights, widths;
} sketch;

void snug_front_maker_init(snug_front_maker *self, snug_allocator *allocator,
                           const snug_stair_copies *copies, const snug_weights *weights,
                           const snug_states *level) {
  self->copies = copies;
  self->level = level;
  for (int axis = 0; axis < 2; axis++) {
    uint64_t side = (uint64_t)snug_stair_along(copies->box, axis);
    self->sample_rates[axis] = ((uint64_t)SAMPLE_LIMIT << 32) / (side + 1);
  }
  self->made = self->candidates = snug_states_make(allocator);
  self->order.arena = self->sketches.arena = self->outermost.arena = snug_arena_make(allocator);
  snug_subsets_init(&self->subsets, copies, weights);
}

void snug_front_maker_release(snug_front_maker *self) {
  snug_states_release(&self->made);
  snug_states_release(&self->candidates);
  snug_arena_release(&self->order.arena);
  snug_arena_release(&self->sketches.arena);
  snug_arena_release(&self->outermost.arena);
}

size_t snug_front_maker_bytes(const snug_front_maker *self) {
  return snug_states_bytes(&self->made) + snug_states_bytes(&self->candidates) + self->order.bytes +
         self->sketches.bytes + self->outermost.bytes;
}

void snug_front_begin(snug_front_maker *self, const snug_keyed *sources, size_t count) {
  self->set = (snug_copy_set)sources->key;
  self->area = snug_subsets_choose(&self->subsets, self->set);
  self->source = sources;
  self->sources_end = sources + count;
  self->parent = sources->index;
  snug_states_clear(&self->candidates);
  self->judged = self->order.count = self->sketches.count = self->outermost.count = 0;
}

static bool holds_first_copy(const snug_stair_copies *copies, const snug_staircase *room) {
  const snug_stair_copy *first = &copies->all[0];
  for (int i = 0; i < room->count; i++) {
    for (int way = 0; way < first->orientation_count; way++) {
      if (snug_stair_reaches(room->stairs[i], first->least_stairs[way])) {
        return true;
      }
    }
  }
  return false;
}

/* Trimming pushes copies towards the origin, which could take the first copy out of its quarter of
 * the box. So while that copy remains, the stairs stay where they are. The spare area is then the
 * mean of the trimmed and the whole staircase's, so that it still rises whenever a staircase grows.
 */
static bool find_room(snug_front_maker *self, const snug_staircase *room, snug_stair corner,
                      snug_staircase *rest, float *promise) {
  snug_staircase_cut(room, corner, rest);
  int64_t spare = 0;
  if (snug_staircase_area(rest) < self->area) {
    return false;
  }
  if (self->set & snug_set_of(0)) {
    if (!holds_first_copy(self->copies, rest)) {
      return false;
    }
    snug_subsets_drop_stairs(&self->subsets, rest);
    snug_staircase trimmed = *rest;
    spare = snug_subsets_trim(&self->subsets, &trimmed);
    spare = spare < 0 ? spare : (spare + snug_staircase_area(rest) - self->area) / 2;
  } else {
    spare = snug_subsets_trim(&self->subsets, rest);
  }
  double area = (double)snug_larger(self->area, 1);
  *promise = (float)((double)spare / (area * area));
  return spare >= 0;
}

/* Pushes the copy that the parent has and the set lacks into each of the parent's stairs. */
static bool add_candidates(snug_front_maker *self, size_t parent) {
  int number = snug_largest_of(snug_state_at(self->level, parent)->remaining & ~self->set);
  const snug_stair_copy *copy = &self->copies->all[number];
  snug_staircase room = {0}, rest;
  snug_staircase_at(self->level, parent, &room);
  for (int way = 0; way < copy->orientation_count; way++) {
    self->work += snug_exact_work(SNUG_STAIRS_MOVES_WORK, room.count);
    for (int stair = 0; stair < room.count; stair++) {
      snug_stair corner = snug_corner_in(room.stairs[stair], copy->sizes[way]);
      snug_stair_state state = {.move = {corner, (uint32_t)parent, (uint8_t)number, (uint8_t)way},
                                .remaining = self->set};
      if (snug_stair_reaches(room.stairs[stair], copy->least_stairs[way]) &&
          find_room(self, &room, corner, &rest, &state.promise) &&
          !snug_states_add(&self->candidates, state, rest.stairs, rest.count)) {
        return false;
      }
    }
  }
  return true;
}

static bool sort_candidates(snug_front_maker *self) {
  size_t count = snug_states_count(&self->candidates);
  snug_keyed *order = snug_growing_extend(&self->order, count, sizeof *order);
  if (!order) {
    return false;
  }
  for (size_t i = 0; i < count; i++) {
    order[i] = (snug_keyed){snug_key_of_promise(snug_state_at(&self->candidates, i)), (uint32_t)i};
  }
  return snug_sort_keyed(self->order.arena.allocator, order, count);
}

static bool gather(snug_front_maker *self) {
  snug_copy_set from = snug_state_at(self->level, self->parent)->remaining;
  if (!add_candidates(self, self->parent++)) {
    return false;
  }
  if (self->parent < snug_states_count(self->level) &&
      snug_state_at(self->level, self->parent)->remaining == from) {
    return true;
  }
  if (++self->source == self->sources_end) {
    return sort_candidates(self);
  }
  self->parent = self->source->index;
  return true;
}

/* Sets the samples that lie before `reach` to `value`. Both are below SAMPLE_LIMIT. */
static uint64_t with_samples(uint64_t samples, uint64_t reach, uint64_t value) {
  const uint64_t ones = UINT64_C(0x0101010101010101), spacing = SAMPLE_LIMIT / SAMPLES;
  uint64_t half_of_bits = (reach + spacing / 2) / spacing * 4;
  /* The shift is made in two steps, because C leaves a shift by 64 undefined. */
  uint64_t others = UINT64_MAX << half_of_bits << half_of_bits;
  return (samples & others) | (value * ones & ~others);
}

static uint64_t sample_of(const snug_front_maker *self, snug_stair stair, int axis) {
  return (uint64_t)snug_stair_along(stair, axis) * self->sample_rates[axis] >> 32;
}

/* Greater values come later, and overwrite the samples that their stair reaches. */
static sketch sketch_of(const snug_front_maker *self, const snug_staircase *room) {
  sketch made = {0, 0};
  for (int i = 0; i < room->count; i++) {
    snug_stair wider = room->stairs[i], higher = room->stairs[room->count - 1 - i];
    made.widths = with_samples(made.widths, sample_of(self, wider, 1), sample_of(self, wider, 0));
    made.heights =
        with_samples(made.heights, sample_of(self, higher, 0), sample_of(self, higher, 1));
  }
  return made;
}

/* Subtracts all samples at once. A byte keeps its top bit unless the inner sample is greater. */
static bool may_lie_within(sketch inner, sketch outer) {
  const uint64_t tops = UINT64_C(0x8080808080808080);
  return (((outer.heights | tops) - inner.heights) & ((outer.widths | tops) - inner.widths) &
          tops) == tops;
}

/* The outer stairs end with one whose x and y are 0. */
static bool lies_within(const snug_staircase *inner, const snug_stair *outer) {
  for (int i = 0; i < inner->count; i++) {
    while (outer->x > 0 && outer->x < inner->stairs[i].x) {
      outer++;
    }
    if (outer->y < inner->stairs[i].y) {
      return false;
    }
  }
  return true;
}

static bool lies_within_earlier(snug_front_maker *self, const snug_staircase *room, sketch own) {
  const sketch *sketches = self->sketches.entries;
  const uint32_t *outermost = self->outermost.entries;
  size_t count = self->outermost.count, i = 0;
  while (i < count && !(may_lie_within(own, sketches[i]) &&
                        lies_within(room, snug_stairs_at(&self->candidates, outermost[i])))) {
    i++;
  }
  self->work += snug_exact_work(SNUG_STAIRS_LOOKUP_WORK, (double)i);
  return i < count;
}

static bool judge(snug_front_maker *self) {
  uint32_t index = ((const snug_keyed *)self->order.entries)[self->judged++].index;
  snug_staircase room, image;
  snug_staircase_at(&self->candidates, index, &room);
  sketch own = sketch_of(self, &room);
  if (lies_within_earlier(self, &room, own)) {
    return true;
  }
  if (self->copies->mirrors) {
    snug_staircase_mirror(&room, &image);
    if (lies_within_earlier(self, &image, (sketch){own.widths, own.heights})) {
      return true;
    }
  }
  /* One that is ruled out is listed too, as that drops those within it more quickly. */
  sketch *added = snug_growing_extend(&self->sketches, 1, sizeof *added);
  uint32_t *number = snug_growing_extend(&self->outermost, 1, sizeof *number);
  if (!added || !number) {
    return false;
  }
  *added = own;
  *number = index;
  return snug_subsets_rule_out(&self->subsets, &room) ||
         snug_states_add_from(&self->made, &self->candidates, index);
}

bool snug_front_step(snug_front_maker *self) {
  bool done = self->source < self->sources_end ? gather(self) : judge(self);
  self->work += self->subsets.work;
  self->subsets.work = 0;
  return done;
}
