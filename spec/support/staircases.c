/* Compares the staircase search with brute force on seeded instances. A solve cannot show a false
 * proof on instances so small, since its other searches find the best layout first. So this asks
 * the staircase search alone for the lowest box, checks its layout there, and tries every order of
 * the copies in the box that is one lower. It must also find layouts that were planted with more
 * copies. It prints each fault, and then what it has compared. */
#include "base/random.h"
#include "rect/exact/stair_test.h"
#include "rect/exact/tuning.h"

#include <stdio.h>
#include <stdlib.h>

enum { ROUNDS = 600, MOST_TRIED = 6, MOST_STAIRS = 1 << MOST_TRIED, MOST_COPIES = 9 };

typedef struct problem {
  snug_rect_kind kinds[MOST_COPIES];
  snug_rect_instance rects;
  int64_t strip_width; /* 0 for a square */
  int64_t longest;     /* of all sides */
} problem;

static int64_t draw_side(snug_random *random, uint32_t mean, uint32_t spread, uint32_t grain) {
  uint32_t side = mean - spread + snug_random_below(random, 2 * spread + 1);
  return (int64_t)((side + grain - 1) / grain) * grain;
}

/* Nearly equal and very unequal sides, on a coarse grain that makes tight fits or on none, with
 * squares, repeats and turns. */
static void draw_problem(uint64_t round, problem *self) {
  static const uint32_t means[] = {50, 60, 300, 5000, 3000000}, percents[] = {5, 10, 30, 60, 95};
  snug_random random = snug_random_stream(1, round);
  uint32_t mean = means[round % 5], spread = mean * percents[round / 5 % 5] / 100;
  uint32_t grain = round % 3 == 0 ? mean / 10 : 1;
  uint32_t turning = snug_random_below(&random, 3); /* none, half or all */
  uint32_t copies = MOST_TRIED - snug_random_below(&random, 3);
  uint32_t most_repeats = snug_random_chance(&random, 0.3) ? 3 : 1;
  bool squares = snug_random_chance(&random, 0.25);
  *self = (problem){.rects = {.kinds = self->kinds}};
  while (self->rects.copies < copies) {
    snug_rect_kind *kind = &self->kinds[self->rects.kind_count++];
    kind->size.width = draw_side(&random, mean, spread, grain);
    kind->size.height = squares ? kind->size.width : draw_side(&random, mean, spread, grain);
    kind->turns = kind->size.width != kind->size.height && snug_random_below(&random, 2) < turning;
    uint32_t count = 1 + snug_random_below(&random, most_repeats);
    kind->count = (uint32_t)snug_lesser(count, copies - self->rects.copies);
    self->rects.copies += kind->count;
    self->longest = snug_larger(self->longest, snug_larger(kind->size.width, kind->size.height));
  }
  if (round % 2 == 0) {
    self->strip_width =
        SNUG_STAIRS_SHORTEST_SIDE + self->longest + snug_random_below(&random, 2 * mean);
  }
}

static snug_size box_of(const problem *self, int64_t height) {
  return (snug_size){self->strip_width > 0 ? self->strip_width : height, height};
}

static bool is_valid(const problem *self, const snug_rect_layout *layout, snug_size box) {
  uint32_t placed[MOST_COPIES] = {0};
  bool valid = layout->count == self->rects.copies;
  for (uint32_t i = 0; valid && i < layout->count; i++) {
    snug_rect_placement one = layout->placements[i];
    snug_size end = snug_far_corner(&self->rects, one);
    uint32_t kind = one.orientation / 2;
    valid = one.x >= 0 && one.y >= 0 && snug_size_fits(end, box) &&
            ++placed[kind] <= self->kinds[kind].count &&
            one.orientation <= snug_last_orientation(&self->rects, kind);
    for (uint32_t j = 0; j < i; j++) {
      snug_rect_placement other = layout->placements[j];
      snug_size other_end = snug_far_corner(&self->rects, other);
      valid &= end.width <= other.x || other_end.width <= one.x || end.height <= other.y ||
               other_end.height <= one.y;
    }
  }
  return valid;
}

/* In every other box the search pauses after each step. */
static bool fits_by_search(const problem *self, snug_size box) {
  for (uint32_t i = 0; i < self->rects.kind_count; i++) {
    if (!snug_kind_fits(&self->kinds[i], box)) {
      return false;
    }
  }
  snug_allocator allocator = {.limit = SIZE_MAX};
  snug_run run;
  snug_run_init(&run, &allocator);
  snug_rect_placement placements[MOST_COPIES];
  snug_rect_layout layout = {.placements = placements};
  snug_stair_test *test;
  snug_verdict verdict = SNUG_UNDECIDED;
  bool done = snug_stair_test_start(&run.arena, &run, &self->rects, box, &test) && test;
  while (done && verdict == SNUG_UNDECIDED) {
    done = snug_stair_test_advance(test, box.height % 2 ? 1e7 : 1, &verdict, &layout);
  }
  snug_stair_test_release(test);
  snug_arena_release(&run.arena);
  if (!done || allocator.used > 0 || (verdict == SNUG_FITS && !is_valid(self, &layout, box))) {
    printf("a failure, a leak or an invalid layout\n");
  }
  return verdict == SNUG_FITS;
}

/* Adds a stair unless it lies within one that is there. */
static int add_stair(snug_size *stairs, int count, snug_size stair) {
  for (int i = 0; i < count; i++) {
    if (snug_size_fits(stair, stairs[i])) {
      return count;
    }
  }
  int kept = 0;
  for (int i = 0; i < count; i++) {
    if (!snug_size_fits(stairs[i], stair)) {
      stairs[kept++] = stairs[i];
    }
  }
  stairs[kept] = stair;
  return kept + 1;
}

/* Tries each copy in each stair, with no bound and no symmetry. */
static bool fits_by_brute_force(problem *self, uint32_t left, const snug_size *stairs, int count) {
  bool fits = left == 0;
  for (snug_orientation way = 0; !fits && way < 2 * self->rects.kind_count; way++) {
    snug_rect_kind *kind = &self->kinds[way / 2];
    snug_size size = snug_oriented_size(&self->rects, way);
    for (int i = 0; !fits && i < count; i++) {
      if (kind->count == 0 || (way % 2 && !kind->turns) || !snug_size_fits(size, stairs[i])) {
        continue;
      }
      snug_size rest[MOST_STAIRS];
      int rest_count = 0;
      for (int j = 0; j < count; j++) {
        int64_t x = snug_lesser(stairs[j].width, stairs[i].width - size.width);
        int64_t y = snug_lesser(stairs[j].height, stairs[i].height - size.height);
        rest_count = add_stair(rest, rest_count, (snug_size){x, stairs[j].height});
        rest_count = add_stair(rest, rest_count, (snug_size){stairs[j].width, y});
      }
      kind->count--;
      fits = fits_by_brute_force(self, left - 1, rest, rest_count);
      kind->count++;
    }
  }
  return fits;
}

/* Cuts a box into `count` pieces, and makes a copy of each that is up to `play` shorter. */
static void plant(snug_random *random, snug_size box, int count, uint32_t play, problem *self) {
  if (count == 1) {
    box.width = snug_larger(1, box.width - snug_random_below(random, play + 1));
    box.height = snug_larger(1, box.height - snug_random_below(random, play + 1));
    self->kinds[self->rects.kind_count++] = (snug_rect_kind){box, .count = 1};
    self->rects.copies++;
    return;
  }
  int first_count = 1 + (int)snug_random_below(random, (uint32_t)count - 1);
  int64_t percent = 100 * first_count / count - 8 + (int)snug_random_below(random, 17);
  snug_size first = box, second = box;
  if (box.width > box.height) {
    first.width = box.width * percent / 100;
    second.width -= first.width;
  } else {
    first.height = box.height * percent / 100;
    second.height -= first.height;
  }
  plant(random, first, first_count, play, self);
  plant(random, second, count - first_count, play, self);
}

static void find_planted_layouts(void) {
  for (int round = 0; round < ROUNDS; round++) {
    snug_random random = snug_random_stream(2, (uint64_t)round);
    problem self = {.rects = {.kinds = self.kinds}};
    snug_size box = {200 + round, round % 3 ? 200 + round : 301};
    plant(&random, box, MOST_COPIES - round % 2, (uint32_t)round % 7, &self);
    if (!fits_by_search(&self, box)) {
      printf("a false proof for planted layout %d\n", round);
    }
  }
}

int main(void) {
  find_planted_layouts();
  int compared = 0;
  for (int round = 0; round < ROUNDS; round++) {
    problem self;
    draw_problem((uint64_t)round, &self);
    int64_t untested = self.strip_width > 0 ? 0 : SNUG_STAIRS_SHORTEST_SIDE - 1;
    int64_t refuted = untested, enough = untested + MOST_TRIED * self.longest;
    while (enough - refuted > 1) {
      int64_t height = (refuted + enough) / 2;
      *(fits_by_search(&self, box_of(&self, height)) ? &enough : &refuted) = height;
    }
    snug_size box = box_of(&self, refuted);
    if (refuted > untested) {
      compared++;
      if (fits_by_brute_force(&self, self.rects.copies, &box, 1)) {
        printf("a false proof in round %d\n", round);
      }
    }
  }
  printf("compared %d\n", compared);
  return EXIT_SUCCESS;
}
