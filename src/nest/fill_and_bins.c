/* The strategy for the goals "fill" and "bins". The searcher's current layout has a set of bins,
 * and some copies that are left out. Each attempt inserts one or more of those where they overlap
 * least, perhaps in trade for copies of less worth, and has the separator remove the overlap. If it
 * succeeds, the result is the new current layout. If it fails, the attempt is forgotten.
 *
 * For "fill" there is one bin, and the layout that holds the most value is the best.
 *
 * For "bins", the bins are not filled one after another: all are open at once, and any move may
 * take a copy to any of them. Once the best layout holds every copy, the searcher removes the
 * bin that holds the least for its cost (bins.h) and inserts that bin's copies into the rest. When
 * all are in, that is a cheaper best layout, and the next bin goes. As long as no layout holds
 * every copy, it adds bins instead.
 *
 * An attempt that succeeds leaves no overlap. But a layout from another method, or another level of
 * detail, may overlap as the colliders see it, and `repair_current` deals with that. */
#include "nest/bins.h"
#include "nest/move.h"

static bool is_for_bins(const snug_nest_instance *nest) {
  return nest->instance->goal == SNUG_BINS;
}

/* For "fill", a kind's first copies are the ones that `min_count` asks for. They go in first, and
 * are never traded away. */
static bool is_in_min_count(const snug_nest_instance *nest, int copy) {
  const snug_nest_kind *kind = snug_nest_kind_of(nest, copy);
  return !is_for_bins(nest) && copy - kind->first_copy < kind->item->min_count;
}

/* What placing a copy gains. For "bins", it is about the area to the power 1.25: large copies count
 * for more, since small ones find room more easily. */
static double worth_of(const snug_nest_instance *nest, int copy) {
  const snug_nest_kind *kind = snug_nest_kind_of(nest, copy);
  return is_for_bins(nest) ? kind->area * sqrt(sqrt(kind->area) / nest->size) : kind->item->value;
}

static void measure_current_worth(snug_nest_searcher *self) {
  self->current_worth = 0;
  for (int copy = 0; copy < self->nest->copy_count; copy++) {
    if (snug_nest_is_placed(&self->current, copy)) {
      self->current_worth += worth_of(self->nest, copy);
    }
  }
}

static void make_current_from_best(snug_nest_searcher *self) {
  if (is_for_bins(self->nest) && self->best.quality.missing == 0) {
    snug_nest_choose_cheaper_bins(self);
  } else {
    snug_nest_layout_copy(&self->current, &self->best.layout);
  }
  measure_current_worth(self);
  self->most_worth = self->current_worth;
  self->current_is_valid = false;
  self->at_once = 1;
}

static void restart(snug_nest_searcher *self) {
  self->failures = 0;
  make_current_from_best(self);
}

/* A random copy that is left out, or -1. Required ones go first. Otherwise the choice leans to
 * little worth, to great worth or to neither, a third of the time each. Only the first such copy of
 * each kind takes part. With `large_first` it leans strongly to great worth. */
static int pick_left_out(snug_nest_workspace *space, bool large_first) {
  const snug_nest_instance *nest = space->nest;
  const double powers_of_worth[] = {-1, 0, 1};
  double power = large_first ? NEST_LARGE_FIRST_POWER : powers_of_worth[snug_nest_pick(space, 3)];
  int chosen = -1, required = 0, last_item = -1;
  double highest = -1;
  for (int copy = 0; copy < nest->copy_count; copy++) {
    if (snug_nest_is_placed(&space->layout, copy) || nest->items[copy] == last_item) {
      continue;
    }
    last_item = nest->items[copy];
    double score = snug_pow(worth_of(nest, copy), power) * snug_nest_random(space);
    space->steps += 20; /* for the power */
    if (is_in_min_count(nest, copy)) {
      /* The n-th required copy takes over with a chance of 1 in n, so all are equally likely. */
      required++;
      score = snug_nest_pick(space, required) == 0 ? INFINITY : score;
    }
    chosen = score >= highest ? copy : chosen;
    highest = snug_max(highest, score);
  }
  space->steps += 3 * nest->copy_count;
  return chosen;
}

/* A random copy that may make way for `inserted`, or -1. It is worth less than `most_worth_lost`,
 * and likely large. Unless `near` is left out, it is in the same bin and likely close to it. */
static int pick_to_remove(snug_nest_workspace *space, int inserted, double most_worth_lost,
                          snug_nest_placement near) {
  const snug_nest_instance *nest = space->nest;
  bool anywhere = near.bin == SNUG_LEFT_OUT;
  int chosen = -1;
  double least = INFINITY;
  for (int copy = 0; copy < nest->copy_count; copy++) {
    snug_nest_placement placement = space->layout.placements[copy];
    if (placement.bin != SNUG_LEFT_OUT && (anywhere || placement.bin == near.bin) &&
        !is_in_min_count(nest, copy) && worth_of(nest, copy) < most_worth_lost &&
        nest->items[copy] != nest->items[inserted]) {
      double distance = anywhere ? 1 : snug_length(snug_sub(placement.at, near.at));
      double score = distance * snug_nest_random(space) / snug_nest_kind_of(nest, copy)->area;
      chosen = score < least ? copy : chosen;
      least = snug_min(least, score);
    }
  }
  space->steps += 8 * nest->copy_count;
  return chosen;
}

/* Leaves out a few neighbouring copies, and puts `copy` where the first of them lay. The trade may
 * end up to about one copy's worth below the most so far, and less as the budget runs out. */
static void trade_in(snug_nest_searcher *self, int copy) {
  snug_nest_workspace *space = &self->space;
  double loss = (1 - self->spent) * snug_nest_random(space) * self->most_worth /
                (1 + (double)self->best.exported.count);
  double most_worth_lost =
      worth_of(self->nest, copy) + self->current_worth - self->most_worth + loss;
  most_worth_lost = is_in_min_count(self->nest, copy) ? INFINITY : most_worth_lost;
  snug_nest_placement vacancy = {.bin = SNUG_LEFT_OUT};
  int most = 1 + snug_nest_pick(space, NEST_MOST_TRADED);
  for (int i = 0; i < most; i++) {
    int removed = pick_to_remove(space, copy, most_worth_lost, vacancy);
    if (removed < 0) {
      break;
    }
    snug_nest_placement old = space->layout.placements[removed];
    vacancy = i == 0 ? old : vacancy;
    most_worth_lost -= worth_of(self->nest, removed);
    snug_nest_place(space, removed, (snug_nest_placement){old.at, old.angle, SNUG_LEFT_OUT});
  }
  vacancy.angle = space->layout.placements[copy].angle;
  snug_nest_place(space, copy, vacancy);
}

/* Most attempts are short and a few are long: every second one has twice the patience, every fourth
 * four times, and so on. */
static int patience_of_attempt(int number) {
  int patience = NEST_LEAST_PATIENCE;
  for (; number % 2 == 0 && patience < NEST_MOST_PATIENCE; number /= 2) {
    patience *= 2;
  }
  return patience;
}

static bool begin_attempt(snug_nest_searcher *self) {
  snug_nest_workspace *space = &self->space;
  /* Until some layout holds every copy, a bin is added after the first failure, the third, and so
   * on. */
  if (is_for_bins(self->nest) && self->best.quality.missing > 0 &&
      (self->current.bin_count == 0 || self->failures % 2 == 1)) {
    snug_nest_add_bin(self, INFINITY);
  }
  if (self->current.bin_count == 0) {
    return false;
  }
  snug_nest_load(space, &self->current);
  snug_nest_reset_weights(space);
  bool trades = self->failures > 0 && self->at_once == 1 &&
                snug_random_chance(&space->random, NEST_TRADE_CHANCE);
  /* Bins must take every copy, and small ones that go in early break up the room for the large. */
  bool large_first = is_for_bins(self->nest) && self->failures == 0;
  int inserted = 0;
  for (; inserted < self->at_once && snug_nest_continues(space); inserted++) {
    int copy = pick_left_out(space, large_first);
    if (copy < 0) {
      break;
    }
    if (trades) {
      trade_in(self, copy);
    }
    snug_move_copy(space, copy);
  }
  snug_separator_settings settings = {patience_of_attempt(self->failures + 1), .heat = 1,
                                      .settle_below = NEST_SETTLE_BELOW};
  snug_separator_start(&self->separator, settings);
  return inserted > 0 || !self->current_is_valid;
}

/* Finds out whether the current layout overlaps. If it does, and attempts keep failing, one of the
 * colliding copies is left out. */
static void repair_current(snug_nest_searcher *self) {
  snug_separator *separator = &self->separator;
  snug_nest_load(&self->space, &self->current);
  self->current_is_valid = snug_separator_measure(separator) == 0;
  if (separator->collision_count > 0 && self->failures > NEST_FAILURES_TO_REPAIR) {
    int copy = separator->collisions[snug_nest_pick(&self->space, separator->collision_count)].copy;
    self->current.placements[copy].bin = SNUG_LEFT_OUT;
    self->current_worth -= worth_of(self->nest, copy);
  }
}

static void accept_attempt(snug_nest_searcher *self) {
  snug_nest_layout_copy(&self->current, &self->space.layout);
  self->current_is_valid = true;
  measure_current_worth(self);
  if (self->current_worth > self->most_worth) {
    /* While copies go in at the first try, more go in at once. */
    self->at_once += self->failures == 0 ? 1 + self->at_once / 2 : 0;
    self->most_worth = self->current_worth;
    self->failures = 0;
  }
  if (is_for_bins(self->nest)) {
    snug_nest_tidy_bins(self);
  }
  bool improved = snug_nest_offer(self);
  if (improved && is_for_bins(self->nest) && self->best.quality.missing == 0) {
    restart(self); /* every copy is in, so the next bin goes */
  }
}

static void end_attempt(snug_nest_searcher *self, bool separated) {
  if (separated) {
    accept_attempt(self);
    return;
  }
  self->at_once = 1;
  self->failures++;
  if (self->failures % NEST_FAILURES_PER_SET == 0 && self->nest->instance->container_count > 1) {
    make_current_from_best(self);
  } else if (!self->current_is_valid) {
    repair_current(self);
  }
}

const snug_nest_strategy SNUG_NEST_FILL_AND_BINS = {restart, begin_attempt, end_attempt};
