/* The driver for "strip", "square", "area", "circle" and "sparse": basin hopping under pressure.
 * Every copy is always in the world, and the pressure squeezes the container or widens the
 * clearance. Each start draws a pressure and a temperature. The searcher then hops and relaxes,
 * accepts the result as simulated annealing would, and starts afresh when it has stopped gaining.
 *
 * These states all overlap a little. The one that promises the lowest cost is kept as the
 * candidate, and is hardened into a layout when hardening has not had more than its share of the
 * work. A start never ends with a candidate untried.
 *
 * Circles of several sizes have quicker hops of their own, and their starts are annealed: the
 * temperature and the pressure fall over a set number of hops, which grows from start to start. */
#include "geom/disc.h"
#include "geom/measure.h"
#include "smooth/circles.h"
#include "smooth/search.h"

typedef struct searcher {
  snug_smooth_searcher base;
  double temperature;
  double lowest_energy;     /* in this start */
  double stalled, patience; /* the hops since that energy, and how many end the start */
  snug_smooth_state candidate;
  double candidate_cost; /* its estimated cost once hardened; infinite when there is no candidate */
  double candidate_pressure;
  double last_hardened;        /* the estimated cost of the previous candidate */
  double hardening_credit;     /* the work that hardening may still take */
  snug_layout spare;           /* for "circle": a layout that is yet to be measured */
  bool anneals;                /* if so, `stalled` counts all the hops of the start */
  snug_smooth_circles circles; /* its world is NULL unless it suits */
} searcher;

static double log_uniform(snug_smooth_world *world, snug_smooth_range range) {
  return range.low * snug_pow(range.high / range.low, snug_random_unit(&world->random));
}

/* The quality of the world's state, whose own cost is a length in the solver's unit. */
static snug_quality quality_of(const snug_smooth_world *world) {
  double length = snug_smooth_cost(world, world->now.values) * world->scaled->unit;
  length /= world->instance->goal == SNUG_DISC ? 2 : 1;
  return (snug_quality){.cost = world->instance->goal == SNUG_AREA ? length * length : length};
}

/* What the world's cost must be below, for a layout that is better than any known. */
static double cost_to_beat(const searcher *self) {
  const snug_smooth_world *world = &self->base.world;
  double cost = snug_min(self->base.search->best.quality.cost, self->base.quality.cost);
  double length = world->instance->goal == SNUG_AREA ? sqrt(cost) : cost;
  length *= world->instance->goal == SNUG_DISC ? 2 : 1;
  return length / world->scaled->unit - SNUG_SMOOTH_LEAST_GAIN;
}

/* The energy keeps the sides within their limits, but does not round them up to powers of two. */
static bool fits_limits(const snug_smooth_world *world) {
  const snug_container *container = world->instance->containers;
  snug_box walls = snug_smooth_walls(world, world->now.values);
  snug_vec size = snug_times(snug_box_size(walls), world->scaled->unit);
  return !container->power_of_two || (snug_power_of_two_from(size.x) <= container->limit.x &&
                                      snug_power_of_two_from(size.y) <= container->limit.y);
}

/* Hops from the world's state from now on, and makes it the candidate if it promises most. */
static void accept_state(searcher *self) {
  snug_smooth_world *world = &self->base.world;
  snug_smooth_save(world, &self->base.current);
  if (self->anneals && self->stalled < SMOOTH_ANNEAL_SOFT_SHARE * self->patience) {
    return; /* a softer state promises more than it can keep */
  }
  double estimate = snug_smooth_hard_cost(world);
  if (estimate < snug_min(cost_to_beat(self), self->candidate_cost) &&
      fabs(estimate - self->last_hardened) > SMOOTH_SAME_ESTIMATE) {
    snug_smooth_save(world, &self->candidate);
    self->candidate_cost = estimate;
    self->candidate_pressure = world->pressure;
  }
}

/* The energy finds an ellipse's outermost point only roughly where it curves like the rim, so the
 * disc is fitted to the true shapes. That may leave the layout no better than the last. */
static void keep_layout_in_disc(searcher *self) {
  snug_smooth_world *world = &self->base.world;
  snug_layout *layout = &self->spare;
  layout->count = 0;
  snug_smooth_add_to_layout(world, layout);
  layout->size.x = layout->size.y = 2 * quality_of(world).cost;
  if (!world->scaled->all_circles) {
    world->work += 30 * snug_fit_disc(world->instance, layout);
  }
  snug_quality quality = {.cost = layout->size.x / 2};
  if (snug_quality_beats(quality, self->base.quality)) {
    self->base.quality = quality;
    snug_layout_copy(&self->base.layout, layout);
  }
}

/* The world's state must be valid. */
static void keep_layout(searcher *self) {
  snug_smooth_world *world = &self->base.world;
  if (world->instance->goal == SNUG_DISC) {
    keep_layout_in_disc(self);
    return;
  }
  self->base.quality = quality_of(world);
  self->base.layout.count = 0;
  snug_smooth_add_to_layout(world, &self->base.layout);
}

/* With many bodies the budget may end before any state is hardened, and this saves what it can. */
static void keep_if_cut_short(searcher *self) {
  snug_smooth_world *world = &self->base.world;
  if (world->instance->goal == SNUG_DISC && !snug_smooth_continues(world) &&
      snug_smooth_spread(world) &&
      snug_smooth_cost(world, world->now.values) < cost_to_beat(self)) {
    keep_layout(self);
  }
}

/* Hardening many bodies in full may take more than the whole budget. */
static bool harden(searcher *self, double to_beat) {
  snug_smooth_world *world = &self->base.world;
  double count = world->now.count;
  bool is_hurried = self->base.layout.count == 0 ||
                    world->work_limit - world->work < SMOOTH_ROUGH_WORK * count * count;
  if (world->instance->goal == SNUG_SPARSE && count > SMOOTH_ROUGH_BODIES && is_hurried) {
    return snug_smooth_harden_roughly(world, to_beat);
  }
  return snug_smooth_harden(world, to_beat);
}

static void harden_candidate(searcher *self) {
  snug_smooth_world *world = &self->base.world;
  double pressure = world->pressure, work_before = world->work, to_beat = cost_to_beat(self);
  snug_smooth_restore(world, &self->candidate);
  world->pressure = self->candidate_pressure;
  if (self->candidate_cost < to_beat && harden(self, to_beat) && fits_limits(world)) {
    keep_layout(self);
  } else {
    keep_if_cut_short(self);
  }
  world->pressure = pressure;
  self->last_hardened = self->candidate_cost;
  self->candidate_cost = INFINITY;
  self->hardening_credit -= world->work - work_before;
}

/* Takes over the caller's layout, in the least container that holds it. */
static void start_from_layout(snug_smooth_world *world, snug_layout layout) {
  const snug_instance *instance = world->instance;
  snug_vec size = snug_box_grown(snug_layout_totals(instance, layout).box, instance->margin).max;
  const double open_size[] = {[SNUG_STRIP] = size.y,
                              [SNUG_SQUARE] = snug_max(size.x, size.y),
                              [SNUG_AREA] = size.x,
                              [SNUG_DISC] = layout.size.x};
  world->now.values[SMOOTH_SIZE] = open_size[instance->goal] / world->scaled->unit;
  world->now.values[SMOOTH_HEIGHT] = size.y / world->scaled->unit;
  snug_smooth_read_layout(world, layout);
}

/* Sets the pressure and the temperature for this stage of an annealed start, and relaxes the
 * current state under that pressure. */
static void cool(searcher *self) {
  snug_smooth_world *world = &self->base.world;
  double count = world->now.count, progress = self->stalled / self->patience;
  double firmness = snug_min(1, progress / SMOOTH_ANNEAL_SOFT_SHARE);
  double softness = snug_pow(SMOOTH_ANNEAL_LAST_OVERLAP / SMOOTH_ANNEAL_OVERLAP, firmness);
  double heat = SMOOTH_ANNEAL_HOT + (SMOOTH_ANNEAL_COLD - SMOOTH_ANNEAL_HOT) * progress;
  world->pressure = 2 * sqrt(count) * SMOOTH_ANNEAL_OVERLAP * softness;
  self->temperature = world->pressure * heat / count;
  snug_smooth_restore(world, &self->base.current);
  if (snug_smooth_circles_relax(&self->circles, INFINITY)) {
    snug_smooth_save(world, &self->base.current);
  }
}

/* When the search resumes, every second start is from the caller's layout. For "sparse" the very
 * first is from any layout that there is. */
static void begin_start(searcher *self) {
  snug_smooth_world *world = &self->base.world;
  snug_layout given = self->base.search->options.start;
  bool resumes = self->base.search->options.resumes && given.count > 0 &&
                 (self->base.number + (int)fmod(self->base.starts, 2)) % 2 == 0;
  bool sparse = world->instance->goal == SNUG_SPARSE;
  bool is_very_first = self->base.number == 0 && self->base.starts == 0;
  double count = world->now.count, items = world->instance->item_count;
  double overlap = log_uniform(world, sparse ? SMOOTH_SPARSE_OVERLAP : SMOOTH_DENSE_OVERLAP);
  world->pressure = 2 * sqrt(count) * overlap; /* about sqrt(count) bodies press on each wall */
  if (sparse && (resumes || (is_very_first && given.count > 0))) {
    snug_smooth_resume_clusters(world, given);
  } else if (sparse) {
    snug_smooth_start_clusters(world, is_very_first);
  } else if ((is_very_first || resumes) && given.count == (size_t)world->now.count) {
    start_from_layout(world, given);
  } else {
    snug_smooth_scatter(world);
  }
  snug_smooth_relax(world, INFINITY);
  self->anneals = false;
  accept_state(self);
  snug_smooth_range temperatures = sparse ? SMOOTH_SPARSE_TEMPERATURE : SMOOTH_DENSE_TEMPERATURE;
  self->temperature = world->pressure * log_uniform(world, temperatures) / count;
  double variety =
      items > 1 ? SMOOTH_PATIENCE_MIXED * sqrt(snug_min(count, items)) : SMOOTH_PATIENCE_ONE_ITEM;
  self->patience = count * log_uniform(world, SMOOTH_PATIENCE) * variety;
  self->anneals = self->circles.world && !resumes;
  if (self->anneals) {
    double stage = self->base.starts + (double)self->base.number / SMOOTH_SEARCHERS;
    double first = snug_min(SMOOTH_FIRST_ANNEAL * count, SMOOTH_FIRST_ANNEAL_LIMIT / count);
    self->patience = first * snug_pow(SMOOTH_ANNEAL_GROWTH, snug_min(stage, SMOOTH_ANNEAL_STAGES));
  }
  self->lowest_energy = world->now.energy;
  self->stalled = 0;
  self->base.starts++;
  keep_if_cut_short(self);
}

static bool relaxes_below(searcher *self, double target) {
  snug_smooth_world *world = &self->base.world;
  if (self->circles.world) {
    return snug_smooth_circles_relax(&self->circles, target);
  }
  snug_smooth_relax(world, target);
  return world->now.energy < target && !world->overflowed;
}

/* The energy that will be accepted is drawn first, so that a hopeless relaxation can end early. */
static void hop(searcher *self) {
  snug_smooth_world *world = &self->base.world;
  if (self->anneals && fmod(self->stalled, SMOOTH_HOPS_PER_COOLING) == 0) {
    cool(self);
  }
  snug_smooth_restore(world, &self->base.current);
  if (self->circles.world) {
    snug_smooth_circles_hop(&self->circles);
  } else {
    snug_smooth_hop(world);
  }
  double rise = -self->temperature * snug_log(1 - snug_random_unit(&world->random));
  double target = self->base.current.energy + rise;
  self->stalled++;
  if (relaxes_below(self, target)) {
    accept_state(self);
    if (!self->anneals &&
        world->now.energy < self->lowest_energy - SMOOTH_LEAST_ENERGY_GAIN * world->pressure) {
      self->lowest_energy = world->now.energy;
      self->stalled = 0;
    }
  }
}

static void step(void *state) {
  searcher *self = state;
  double work_before = self->base.world.work;
  bool may_harden = !isinf(self->candidate_cost) && self->hardening_credit >= 0;
  if (!self->base.in_start) {
    begin_start(self);
  } else if (may_harden || self->stalled >= self->patience) {
    harden_candidate(self);
  } else {
    hop(self);
  }
  double earned = SMOOTH_HARDENING_SHARE * (self->base.world.work - work_before);
  self->hardening_credit = snug_min(SMOOTH_ROUND_WORK, self->hardening_credit + earned);
  self->base.in_start = self->stalled < self->patience || !isinf(self->candidate_cost);
}

static void init(void *state) {
  searcher *self = state;
  self->candidate = snug_smooth_new_state(&self->base.world);
  self->candidate_cost = INFINITY;
  const snug_smooth_world *world = &self->base.world;
  if (world->instance->goal == SNUG_DISC) {
    snug_layout_init(&world->run->arena, (size_t)world->capacity, 0, &self->spare);
  }
  snug_smooth_add_all_copies(&self->base.world, self->base.search->best.outcome);
  if (snug_smooth_circles_suit(world)) {
    snug_smooth_circles_init(&self->base.world, &self->circles);
  }
}

const snug_smooth_driver snug_smooth_open_size = {sizeof(searcher), init, step,
                                                  SNUG_SMOOTH_NEAR_BOUND};
