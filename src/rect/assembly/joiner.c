/* The loose blocks are listed one by one in a table by height, in both orientations. Before a block
 * is listed, its joins with those already there are put on offer, so each join is found when the
 * last of its parts arrives. A pair takes one look into the table. A pinwheel is fixed by its
 * centre and one arm: each arm is longer than the centre by the thickness of the next, so two looks
 * give the arms beside that one, and they give both sides of the last.
 *
 * Many joins are coincidences. The score estimates how likely the blocks are to belong to a perfect
 * packing: a join gains more the more lengths must agree for it and the longer they are, and less
 * if it makes a sliver. Whenever a join is chosen, all on offer have only loose parts. */
#include "rect/assembly/joiner.h"

#include "base/elementary.h"

#include <string.h>

/* The natural logarithm to within 0.06, read from a float's exponent and mantissa. */
static double rough_log(int64_t length) {
  static const double LOG_2 = 0.6931471805599453;
  float value = (float)length;
  int32_t bits;
  memcpy(&bits, &value, sizeof bits);
  return (bits * 0x1p-23 - 127) * LOG_2;
}

typedef struct proportions {
  double bulk, slimness;
} proportions;

static proportions proportions_of(const snug_joiner *self, snug_size size) {
  double width = rough_log(size.width), height = rough_log(size.height);
  return (proportions){width + height - self->log_mean_area, fabs(width - height)};
}

static float loose_cost(const snug_assembly_weights *weights, proportions block) {
  return (float)((weights->loose_bulk + weights->loose_bulk_squared * block.bulk) * block.bulk +
                 weights->loose_slimness_squared * block.slimness * block.slimness);
}

void snug_joiner_init(snug_joiner *self, const snug_assembly_weights *weights,
                      const snug_rect_instance *rects, snug_size box,
                      snug_assembly_blocks *blocks) {
  self->weights = weights;
  self->box = box;
  self->log_mean_area = snug_log(rects->area / rects->copies);
  snug_start_blocks(blocks, rects);
  for (int i = 0; i < blocks->loose_count; i++) {
    proportions copy = proportions_of(self, snug_block_size(blocks, 2 * i));
    blocks->all[i].loose_cost = loose_cost(weights, copy);
    self->most_slimness = snug_max(self->most_slimness, copy.slimness - ASSEMBLY_SLIMNESS_MARGIN);
  }
  /* With Gumbel's distribution, a join ranks first with a chance that is exponential in its gain.
   */
  for (int i = 0; i < ASSEMBLY_NOISE_LEVELS; i++) {
    double share = (i + 0.5) / ASSEMBLY_NOISE_LEVELS;
    self->noise[i] = (float)(-weights->noise * snug_log(-snug_log(share)));
  }
}

static int64_t height_of(const snug_joiner *self, int orientation) {
  return self->heights[orientation];
}

static int64_t width_of(const snug_joiner *self, int orientation) {
  return self->heights[orientation ^ 1];
}

static size_t slot_of(int64_t height) {
  return (size_t)height % ASSEMBLY_SIDE_SLOTS;
}

static uint64_t width_bit(int64_t width) {
  return UINT64_C(1) << (uint64_t)width % 64;
}

/* These two walk the slot of a height, which may hold other heights too. They end below 0. */
static int first_in_slot(const snug_joiner *self, int64_t height) {
  return self->first_by_height[slot_of(height)] - 1;
}

static int next_in_slot(const snug_joiner *self, int orientation) {
  return self->next[orientation] - 1;
}

static void note_sides(snug_joiner *self, int index) {
  for (int orientation = 2 * index; orientation < 2 * index + 2; orientation++) {
    self->heights[orientation] = (int32_t)snug_block_size(self->blocks, orientation).height;
  }
}

static void list_block(snug_joiner *self, int index) {
  for (int orientation = 2 * index; orientation < 2 * index + 2; orientation++) {
    size_t slot = slot_of(height_of(self, orientation));
    int16_t *first = &self->first_by_height[slot];
    uint64_t *widths = &self->widths_by_height[slot];
    *widths = (*first ? *widths : 0) | width_bit(width_of(self, orientation));
    self->next[orientation] = *first;
    *first = (int16_t)(orientation + 1);
    self->listed[self->listed_count++] = (int16_t)orientation;
  }
  self->work += 8;
}

static bool is_loose(const snug_joiner *self, int orientation) {
  return self->blocks->all[orientation / 2].holder == SNUG_NO_BLOCK;
}

/* Takes the parts of a new block out of the table. */
static void unlist_parts(snug_joiner *self, const snug_assembly_block *block) {
  for (int i = 0; i < 2 * block->part_count; i++) {
    int orientation = block->parts[i / 2] ^ (i % 2);
    int16_t *link = &self->first_by_height[slot_of(height_of(self, orientation))];
    while (*link != orientation + 1) {
      link = &self->next[*link - 1];
    }
    *link = self->next[orientation];
  }
  int count = 0;
  for (int i = 0; i < self->listed_count; i++) {
    self->listed[count] = self->listed[i];
    count += is_loose(self, self->listed[i]);
  }
  self->work += 15 * block->part_count + self->listed_count;
  self->listed_count = count;
}

/* The ways in which a block of these parts may lie: it must fit the box, and turn no copy that must
 * not turn. */
static unsigned ways_of(const snug_joiner *self, const snug_assembly_block *block, snug_size size) {
  static const unsigned SWAPPED[] = {0, SNUG_TURNED, SNUG_UNTURNED, SNUG_UNTURNED | SNUG_TURNED};
  unsigned ways = (snug_size_fits(size, self->box) ? SNUG_UNTURNED : 0) |
                  (snug_size_fits(snug_size_turned(size), self->box) ? SNUG_TURNED : 0);
  for (int i = 0; i < block->part_count; i++) {
    unsigned own = self->blocks->all[block->parts[i] / 2].ways;
    ways &= block->parts[i] % 2 ? SWAPPED[own] : own;
  }
  return ways;
}

/* Scores a block of which only the parts are set, and offers it if its rank is positive. */
static void offer(snug_joiner *self, snug_assembly_block block, snug_size size,
                  const snug_join_weights *join) {
  self->work += 30;
  block.ways = (uint8_t)ways_of(self, &block, size);
  if (block.ways == 0 || self->offer_count == ASSEMBLY_MOST_JOINS) {
    return;
  }
  proportions made = proportions_of(self, size);
  block.sides[0] = (int32_t)size.width;
  block.sides[1] = (int32_t)size.height;
  block.loose_cost = loose_cost(self->weights, made);
  double gain = join->bonus + join->bulk * made.bulk - block.loose_cost -
                self->weights->excess_slimness * snug_max(0, made.slimness - self->most_slimness);
  for (int i = 0; i < block.part_count; i++) {
    gain += self->blocks->all[block.parts[i] / 2].loose_cost;
  }
  block.gain = (float)gain;
  float rank = block.gain + self->noise[snug_random_below(self->random, ASSEMBLY_NOISE_LEVELS)];
  self->offers[self->offer_count] = (snug_offered_join){block, rank};
  self->offer_count += rank > 0;
}

static void offer_pairs(snug_joiner *self, int index) {
  for (int left = 2 * index; left < 2 * index + 2; left++) {
    int64_t height = height_of(self, left);
    for (int right = first_in_slot(self, height); right >= 0; right = next_in_slot(self, right)) {
      if (height_of(self, right) == height) {
        snug_assembly_block pair = {.parts = {(int16_t)left, (int16_t)right},
                                    .part_count = SNUG_PAIR_PARTS};
        snug_size size = {width_of(self, left) + width_of(self, right), height};
        offer(self, pair, size, &self->weights->pair);
      }
    }
  }
  self->work += 15;
}

/* A pinwheel that lacks its top arm. The left arm is turned, so that the table gives its thickness.
 */
typedef struct ring {
  int16_t bottom, centre, left, right;
  bool first_left; /* the left arm is the first of its slot */
} ring;

_Static_assert(ASSEMBLY_MOST_RINGS > 6 * ASSEMBLY_MOST_COPIES, "room for all the first rings");

static void offer_pinwheel(snug_joiner *self, ring one, int top) {
  snug_assembly_block pinwheel = {
      .parts = {one.bottom, (int16_t)(one.left ^ 1), (int16_t)top, one.right, one.centre},
      .part_count = SNUG_PINWHEEL_PARTS};
  for (int i = 1; i < SNUG_PINWHEEL_PARTS; i++) {
    for (int j = 0; j < i; j++) {
      if (pinwheel.parts[i] / 2 == pinwheel.parts[j] / 2) {
        return;
      }
    }
  }
  snug_size size = {width_of(self, one.bottom) + width_of(self, one.right),
                    height_of(self, one.bottom) + width_of(self, one.left)};
  offer(self, pinwheel, size, &self->weights->pinwheel);
}

/* The thickness that the left arm must have, and the length that the right one must have. */
static inline int64_t left_thickness(const snug_joiner *self, int bottom, int centre) {
  return width_of(self, bottom) - width_of(self, centre);
}

static inline int64_t right_length(const snug_joiner *self, int bottom, int centre) {
  return height_of(self, bottom) + height_of(self, centre);
}

/* Offers a pinwheel for each block that can be the ring's top arm. */
static void close_ring(snug_joiner *self, ring one) {
  snug_size size = {width_of(self, one.right) + width_of(self, one.centre),
                    width_of(self, one.left) - height_of(self, one.centre)};
  if (!(self->widths_by_height[slot_of(size.height)] & width_bit(size.width)) ||
      height_of(self, one.left) != left_thickness(self, one.bottom, one.centre) ||
      height_of(self, one.right) != right_length(self, one.bottom, one.centre)) {
    return;
  }
  for (int top = first_in_slot(self, size.height); top >= 0; top = next_in_slot(self, top)) {
    self->work += 20;
    if (height_of(self, top) == size.height && width_of(self, top) == size.width) {
      offer_pinwheel(self, one, top);
    }
  }
}

/* Writes the first ring round a bottom arm and a centre, and returns 1 if there is one. */
static inline int first_ring(const snug_joiner *self, int bottom, int centre, ring *one) {
  int64_t thickness = left_thickness(self, bottom, centre);
  int left = first_in_slot(self, thickness);
  int right = first_in_slot(self, right_length(self, bottom, centre));
  *one =
      (ring){(int16_t)bottom, (int16_t)centre, (int16_t)left, (int16_t)right, .first_left = true};
  return (int)(thickness > 0) & (int)(left >= 0) & (int)(right >= 0);
}

/* By symmetry the block need only be tried as the unturned centre, and as the bottom arm. Whether a
 * ring exists cannot be predicted, so each is written to the queue first and counted only if it
 * does. That is much quicker than nested loops over the slots. */
static void offer_pinwheels(snug_joiner *self, int index) {
  ring rings[ASSEMBLY_MOST_RINGS];
  int count = 0;
  for (int i = 0; i < self->listed_count; i++) {
    int other = self->listed[i];
    count += first_ring(self, other, 2 * index, &rings[count]);
    count += first_ring(self, 2 * index, other, &rings[count]);
    count += first_ring(self, 2 * index + 1, other, &rings[count]);
  }
  double work_limit = self->work + ASSEMBLY_MOST_PINWHEEL_WORK;
  for (int i = 0; i < count && count + 2 <= ASSEMBLY_MOST_RINGS && self->work < work_limit; i++) {
    ring one = rings[i];
    close_ring(self, one);
    rings[count] = one;
    rings[count].right = (int16_t)next_in_slot(self, one.right);
    count += (int)(rings[count].right >= 0) & (int)one.first_left;
    rings[count] = one;
    rings[count].left = (int16_t)next_in_slot(self, one.left);
    rings[count].first_left = false;
    count += rings[count].left >= 0;
  }
  self->work += 25 + 6 * self->listed_count + 6 * count;
}

static void add_block(snug_joiner *self, int index) {
  note_sides(self, index);
  if (self->weights->pair.used) {
    offer_pairs(self, index);
  }
  if (self->weights->pinwheel.used) {
    offer_pinwheels(self, index);
  }
  list_block(self, index);
}

/* Drops the offers that have lost a part, and returns the best of the others, or NULL. */
static const snug_assembly_block *best_offer(snug_joiner *self) {
  int count = 0, best = 0;
  for (int i = 0; i < self->offer_count; i++) {
    const snug_assembly_block *block = &self->offers[i].block;
    int loose_parts = 0;
    for (int part = 0; part < block->part_count; part++) {
      loose_parts += is_loose(self, block->parts[part]);
    }
    if (loose_parts == block->part_count) {
      self->offers[count] = self->offers[i];
      best = self->offers[count].rank > self->offers[best].rank ? count : best;
      count++;
    }
  }
  self->work += 20 + 8 * self->offer_count;
  self->offer_count = count;
  return count > 0 ? &self->offers[best].block : NULL;
}

double snug_join_loose(snug_joiner *self, snug_assembly_blocks *blocks, const bool *freed,
                       snug_random *random) {
  self->blocks = blocks;
  self->random = random;
  self->work = 0;
  for (int i = 0; i < blocks->loose_count; i++) {
    if (!freed[blocks->loose[i]]) {
      note_sides(self, blocks->loose[i]);
      list_block(self, blocks->loose[i]);
    }
  }
  for (int i = 0; i < blocks->loose_count; i++) {
    if (freed[blocks->loose[i]]) {
      add_block(self, blocks->loose[i]);
    }
  }
  for (const snug_assembly_block *best = best_offer(self); best; best = best_offer(self)) {
    int index = snug_join_block(blocks, best);
    unlist_parts(self, best);
    add_block(self, index);
  }
  for (int i = 0; i < self->listed_count; i++) {
    self->first_by_height[slot_of(height_of(self, self->listed[i]))] = 0;
  }
  self->listed_count = 0;
  return self->work;
}
