/* The strategy for the goals "strip", "square", "area" and "circle". An attempt shrinks the
 * container of the best layout, which makes copies overlap, and has the separator remove the
 * overlap. After each failure it shrinks by less. Once that is little enough, a failed attempt with
 * little overlap is kept as the current layout, and the next attempts swap two large copies in it.
 * A failed attempt is also settled with walls that give way, which may still beat the best.
 *
 * Every attempt holds all copies in one bin, whose size keeps to the container's limits. */
#include "nest/export.h"
#include "nest/move.h"
#include "nest/searcher.h"
#include "search/fixed.h"

static const snug_container *container_of(const snug_nest_searcher *self) {
  return self->nest->instance->containers;
}

static snug_goal goal_of(const snug_nest_searcher *self) {
  return self->nest->instance->goal;
}

static bool has_complete_best(const snug_nest_searcher *self) {
  return self->best.quality.missing == 0;
}

/* Such a size cannot change by a little. */
static bool has_whole_size(const snug_nest_searcher *self) {
  return container_of(self)->power_of_two || self->nest->whole_cells;
}

static double cost_of(const snug_nest_searcher *self, snug_vec size) {
  if (goal_of(self) == SNUG_DISC) {
    return size.y / 2;
  }
  return goal_of(self) == SNUG_AREA ? size.x * size.y : size.y;
}

static bool has_equal_sides(const snug_nest_searcher *self) {
  return goal_of(self) == SNUG_SQUARE || goal_of(self) == SNUG_DISC;
}

static double power_of_two_within(double length) {
  return snug_pow(2, floor(snug_log2(snug_max(length, 1))));
}

/* The largest size that the problem allows within `size`. */
static snug_vec allowed_size(const snug_nest_searcher *self, snug_vec size) {
  const snug_container *container = container_of(self);
  size = snug_grown_to_least_size(self->nest->instance, size);
  size = (snug_vec){snug_min(size.x, container->limit.x), snug_min(size.y, container->limit.y)};
  if (container->power_of_two) {
    return (snug_vec){power_of_two_within(size.x), power_of_two_within(size.y)};
  }
  return self->nest->whole_cells ? (snug_vec){snug_max(1, floor(size.x + SNUG_NEST_WHOLE_SIZE)),
                                              snug_max(1, floor(size.y + SNUG_NEST_WHOLE_SIZE))}
                                 : size;
}

/* How far a copy at `place` moves along one axis, as a share of the change in size. */
static double share_moved(double place, double size, double line, bool evenly) {
  if (evenly) {
    return place / size;
  }
  return place > line ? 1 : 0;
}

/* Loads a layout at another size. The copies beyond a random line move with the far wall or,
 * with `evenly`, all move in proportion. */
static void resize(snug_nest_searcher *self, const snug_nest_layout *from, snug_vec size,
                   bool evenly) {
  snug_nest_workspace *space = &self->space;
  snug_nest_layout *layout = &space->layout;
  snug_nest_layout_copy(layout, from);
  snug_vec old = layout->size, change = snug_sub(size, old);
  double x = snug_nest_random(space) * old.x, y = snug_nest_random(space) * old.y;
  for (int copy = 0; copy < self->nest->copy_count; copy++) {
    snug_vec *at = &layout->placements[copy].at;
    at->x += change.x * share_moved(at->x, old.x, x, evenly);
    at->y += change.y * share_moved(at->y, old.y, y, evenly);
  }
  layout->size = size;
  snug_nest_load(space, layout);
}

/* For "area", one side takes the cut, and after failures the box may change its shape too. */
static snug_vec smaller_box(snug_nest_searcher *self, double share) {
  snug_nest_workspace *space = &self->space;
  snug_vec size = self->best.layout.size, limit = container_of(self)->limit;
  double area = share * size.x * size.y, stretch = 1;
  if (container_of(self)->power_of_two) {
    area = size.x * size.y / 2;
    stretch = snug_pow(2, snug_nest_pick(space, 2 + self->failures / 2));
  } else if (self->failures > 0) {
    stretch = 1 + snug_pow(snug_nest_random(space), NEST_STRETCH_POWER) * (1 - self->spent);
  }
  bool sets_width = snug_nest_pick(space, 2) == 1;
  if (sets_width) {
    double width = allowed_size(self, (snug_vec){snug_max(size.x * stretch, area / limit.y), 1}).x;
    return allowed_size(self, (snug_vec){width, area / width});
  }
  double height = allowed_size(self, (snug_vec){1, snug_max(size.y * stretch, area / limit.x)}).y;
  return allowed_size(self, (snug_vec){area / height, height});
}

/* The size for the next attempt, which does not go below the bound. */
static snug_vec smaller_size(snug_nest_searcher *self) {
  snug_vec size = self->best.layout.size;
  double least = self->bound / (1 - SNUG_PRECISION) / self->best.quality.cost;
  double share = snug_max(1 - self->shrink, least);
  if (goal_of(self) == SNUG_AREA) {
    return smaller_box(self, share);
  }
  return allowed_size(
      self, (snug_vec){goal_of(self) == SNUG_STRIP ? size.x : share * size.x, share * size.y});
}

/* Until a layout is complete, all copies go into a roomy container, which failures enlarge. */
static void place_all_loosely(snug_nest_searcher *self) {
  snug_nest_workspace *space = &self->space;
  const snug_nest_instance *nest = space->nest;
  snug_vec limit = container_of(self)->limit;
  double area = 0, longest = 0, border = 2 * nest->instance->margin, gap = nest->instance->gap;
  for (int copy = 0; copy < nest->copy_count; copy++) {
    const snug_collider *collider = &snug_nest_kind_of(nest, copy)->collider;
    snug_vec size = snug_box_size(collider->box);
    area += NEST_FIRST_AREA * (size.x + gap) * (size.y + gap);
    longest = snug_max(longest, 2 * collider->outer_radius);
  }
  area *= snug_pow(2, snug_min(self->failures, NEST_MOST_DOUBLINGS));
  double width =
      snug_min(limit.x, snug_max(snug_max(sqrt(area), area / limit.y), longest) + border);
  width = goal_of(self) == SNUG_STRIP ? limit.x : width;
  double height = has_equal_sides(self) ? width : snug_max(area / width, longest) + border;
  /* Rounding down to a power of two may halve a side. */
  double spare = container_of(self)->power_of_two ? 2 : 1;
  snug_nest_layout_copy(&space->layout, &self->best.layout);
  space->layout.size = allowed_size(self, (snug_vec){spare * width, spare * height});
  snug_nest_load(space, &space->layout);
  snug_nest_reset_weights(space);
  for (int copy = 0; copy < nest->copy_count && snug_nest_continues(space); copy++) {
    if (!snug_nest_is_placed(&space->layout, copy)) {
      snug_move_copy(space, copy);
    }
  }
}

/* A random copy, likely a large one, and if possible not of the item `unlike`. */
static int pick_large_copy(snug_nest_workspace *space, int unlike) {
  const snug_nest_instance *nest = space->nest;
  int best = snug_nest_pick(space, nest->copy_count);
  for (int i = 1; i < NEST_SWAP_DRAWS; i++) {
    int copy = snug_nest_pick(space, nest->copy_count);
    bool larger = snug_nest_kind_of(nest, copy)->area > snug_nest_kind_of(nest, best)->area;
    best = nest->items[copy] != unlike && (larger || nest->items[best] == unlike) ? copy : best;
  }
  return best;
}

static void swap_large_copies(snug_nest_workspace *space) {
  int one = pick_large_copy(space, -1), other = pick_large_copy(space, space->nest->items[one]);
  snug_nest_placement first = space->layout.placements[one],
                      second = space->layout.placements[other];
  snug_nest_place(space, one, (snug_nest_placement){second.at, first.angle, 0});
  snug_nest_place(space, other, (snug_nest_placement){first.at, second.angle, 0});
}

static void restart(snug_nest_searcher *self) {
  self->failures = 0;
  self->eases = false;
  self->current_overlap = INFINITY;
}

static bool is_large_nest(const snug_nest_searcher *self) {
  return self->nest->copy_count >= NEST_LARGE_COPIES;
}

/* Many copies take up a shrink best if each gives a little, since settling then does most of it. */
static bool shrinks_evenly(snug_nest_searcher *self) {
  double chance = is_large_nest(self) ? NEST_LARGE_EVEN_CHANCE : NEST_EVEN_CHANCE;
  return goal_of(self) == SNUG_DISC ||
         (!has_whole_size(self) && snug_nest_random(&self->space) < chance);
}

static void start_separator(snug_nest_searcher *self) {
  snug_separator_settings settings = {
      .patience = snug_nest_is_late(self) ? NEST_LATE_PATIENCE : NEST_PATIENCE,
      .heat = NEST_FIRST_HEAT + (NEST_LAST_HEAT - NEST_FIRST_HEAT) * self->spent,
      .settle_below = NEST_SETTLE_BELOW,
      .is_tight = has_complete_best(self)};
  if (settings.is_tight && is_large_nest(self)) {
    settings.settle_below = NEST_LARGE_SETTLE_BELOW * self->nest->copy_count;
    settings.patience = NEST_LARGE_PATIENCE;
  }
  snug_separator_start(&self->separator, settings);
}

/* The size between the current layout's and the best's at which a failed attempt goes on. */
static snug_vec eased_size(const snug_nest_searcher *self) {
  return snug_times(snug_add(self->current.size, self->best.layout.size), 0.5);
}

static bool begin_attempt(snug_nest_searcher *self) {
  snug_nest_workspace *space = &self->space;
  if (!has_complete_best(self)) {
    place_all_loosely(self);
  } else if (self->eases) {
    resize(self, &self->current, eased_size(self), true);
  } else if (isinf(self->current_overlap) || snug_nest_is_late(self) ||
             (goal_of(self) == SNUG_AREA && snug_nest_pick(space, 2) == 1)) {
    snug_vec size = smaller_size(self);
    snug_vec old = self->best.layout.size;
    bool reshaped = size.x > old.x || size.y > old.y;
    resize(self, &self->best.layout, size, reshaped || shrinks_evenly(self));
  } else {
    snug_nest_load(space, &self->current);
    swap_large_copies(space);
  }
  self->eases = false;
  start_separator(self);
  return true;
}

/* Lets the open walls give way, as far as would still beat the best. */
static snug_expansion expansion_within_best(const snug_nest_searcher *self, double extra) {
  snug_vec size = self->space.layout.size, limit = container_of(self)->limit;
  snug_vec direction = {has_equal_sides(self) ? 1 : 0, 1};
  double most = (goal_of(self) == SNUG_DISC ? 2 : 1) * self->best.quality.cost - size.y;
  if (goal_of(self) == SNUG_AREA) {
    double growth = sqrt(self->best.quality.cost / (size.x * size.y));
    direction.x = size.x * growth <= limit.x ? size.x / size.y : 0;
    direction.y = size.y * growth <= limit.y ? 1 : 0;
    most = (growth - 1) * size.y;
  }
  return (snug_expansion){direction, has_whole_size(self) ? 0 : most, extra * size.y};
}

static bool offer_fitted(snug_nest_searcher *self) {
  snug_nest_fit_size(&self->space);
  return snug_nest_offer(self);
}

static void end_attempt(snug_nest_searcher *self, bool separated) {
  snug_nest_workspace *space = &self->space;
  double overlap = self->separator.least_overlap;
  if (separated && offer_fitted(self)) {
    self->easy_gains++;
    if (self->resumes && self->easy_gains >= NEST_EASY_GAINS) {
      self->shrink = snug_min(NEST_FIRST_SHRINK, 2 * self->shrink);
    }
    if (is_large_nest(self) && self->separator.passes > NEST_FEW_PASSES) {
      double most =
          snug_max(NEST_LEAST_SHRINK, NEST_SHRINK_IN_COPIES / sqrt(self->nest->copy_count));
      self->shrink = snug_min(self->shrink, most);
    }
    restart(self);
    return;
  }
  self->easy_gains = 0;
  self->failures++;
  double finest = snug_nest_is_late(self) ? NEST_LATE_SHRINK : NEST_LEAST_SHRINK;
  if (overlap < self->current_overlap * NEST_ACCEPTED) {
    snug_nest_layout_copy(&self->current, &space->layout);
    self->current_overlap = snug_min(overlap, self->current_overlap);
  }
  self->current_overlap *= NEST_RELAXING;
  if (self->shrink > finest) {
    self->shrink = snug_max(finest, self->shrink / 2);
    self->current_overlap = INFINITY;
    /* The failed attempt has made headway, which a little more room may turn into a gain. */
    self->eases = goal_of(self) != SNUG_AREA && !has_whole_size(self) && has_complete_best(self);
    snug_nest_layout_copy(&self->current, &space->layout);
  }
  if (has_complete_best(self) &&
      snug_settle(&self->separator.settler, expansion_within_best(self, NEST_EXPANSION_EXTRA))) {
    self->eases &= !offer_fitted(self);
  }
}

void snug_nest_polish(snug_nest_searcher *self) {
  if (!has_complete_best(self) || has_whole_size(self)) {
    return;
  }
  bool fixed_width = goal_of(self) == SNUG_STRIP;
  for (double cut = NEST_FIRST_POLISH; cut > NEST_LAST_POLISH && snug_nest_continues(&self->space);
       cut /= NEST_POLISH_RATIO) {
    snug_vec old = self->best.layout.size, size = snug_times(old, 1 - cut);
    resize(self, &self->best.layout, (snug_vec){fixed_width ? old.x : size.x, size.y}, true);
    if (snug_settle(&self->separator.settler, expansion_within_best(self, 0))) {
      offer_fitted(self);
    }
  }
  /* An exact fit usually has a round size. */
  snug_vec size = self->best.layout.size;
  size.x = fixed_width ? size.x : snug_round_length(size.x, size.x);
  size = allowed_size(self, (snug_vec){size.x, snug_round_length(size.y, size.y)});
  resize(self, &self->best.layout, size, true);
  if (cost_of(self, size) < self->best.quality.cost * (1 + SNUG_CONTACT) &&
      snug_settle(&self->separator.settler, (snug_expansion){.most = 0})) {
    snug_nest_offer(self);
  }
}

const snug_nest_strategy SNUG_NEST_OPEN_SIZE = {restart, begin_attempt, end_attempt};
