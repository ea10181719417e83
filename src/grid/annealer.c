/* Simulated annealing for the most valuable set of sites without conflicts. A move picks a random
 * site, removes the circles around it, perhaps forces the site in, and refills the freed area
 * greedily. A move that loses too much for the temperature is undone. The search runs in cycles,
 * each of which starts from a greedy fill of the empty grid and cools to zero.
 *
 * The state is the selection `now` and a copy of the best one seen. Neither ever has a conflict or
 * too many copies of a kind, but required copies may be missing. */
#include "grid/annealer.h"

#include "grid/tuning.h"

#include <string.h>

void snug_grid_annealer_init(snug_arena *arena, const snug_circle_grid *grid,
                             snug_searcher *searcher) {
  snug_grid_annealer *self = searcher->state;
  self->grid = grid;
  self->searcher = searcher;
  self->best = snug_grid_choice_make(arena, grid);
  self->now = snug_grid_selection_make(arena, grid);
  self->candidates = SNUG_NEW(arena, snug_keyed, (size_t)grid->nodes);
  self->kind_order = SNUG_NEW(arena, snug_keyed, (size_t)grid->kinds);
  self->changes = SNUG_NEW(arena, int32_t, 2 * snug_grid_most_circles(grid));
}

static void add(snug_grid_annealer *self, int site) {
  snug_grid_selection_add(&self->now, site);
  self->changes[self->change_count++] = site;
}

static bool can_add(const snug_grid_annealer *self, int kind, int site) {
  return self->now.counts[kind] < self->grid->most[kind] && self->now.blockers[site] == 0;
}

static void sort(snug_searcher *searcher, snug_keyed *entries, size_t count) {
  searcher->out_of_memory |= !snug_sort_keyed(searcher->run->arena.allocator, entries, count);
}

static snug_grid_sweep random_sweep(snug_random *random) {
  double draw = snug_random_unit(random);
  double angle = 2 * SNUG_PI * snug_random_unit(random);
  if (draw < GRID_AXIS_SWEEPS) {
    double tilt = snug_random_chance(random, 0.5) ? GRID_TILT : -GRID_TILT;
    angle = SNUG_PI / 2 * floor(angle / (SNUG_PI / 2)) + tilt;
  }
  if (draw < GRID_STRAIGHT_SWEEPS) {
    return (snug_grid_sweep){.direction = snug_direction(angle), .noise = GRID_SWEEP_NOISE};
  }
  return (snug_grid_sweep){.inward = draw < GRID_INWARD_SWEEPS ? 1 : 0, .noise = GRID_SWEEP_NOISE};
}

/* A block of nodes, by its outermost columns and rows. */
typedef struct window {
  int left, right, bottom, top;
} window;

static window window_near(const snug_circle_grid *grid, snug_box area, double reach) {
  snug_vec low = snug_sub(area.min, grid->origin), high = snug_sub(area.max, grid->origin);
  snug_vec step = {grid->spacing.x + SNUG_TINY, grid->spacing.y + SNUG_TINY};
  return (window){.left = (int)snug_max(0, ceil((low.x - reach) / step.x)),
                  .right = (int)snug_min(grid->columns - 1, (high.x + reach) / step.x),
                  .bottom = (int)snug_max(0, ceil((low.y - reach) / step.y)),
                  .top = (int)snug_min(grid->rows - 1, (high.y + reach) / step.y)};
}

/* Makes a kind's free sites near the area the candidates, in the sweep's order. Returns how many
 * there are. Keys are measured in steps of the grid, so that the unit of length changes nothing. */
static size_t list_candidates(snug_grid_annealer *self, int kind, snug_box area,
                              snug_grid_sweep sweep) {
  const snug_circle_grid *grid = self->grid;
  double radius = snug_grid_radius(grid, kind);
  window near = window_near(grid, area, radius + grid->instance->gap);
  snug_vec middle = snug_times((snug_vec){grid->columns - 1, grid->rows - 1}, 0.5);
  double step = snug_max(grid->spacing.x, grid->spacing.y) + SNUG_TINY;
  snug_vec scale = {grid->spacing.x / step, grid->spacing.y / step};
  size_t count = 0;
  for (int row = near.bottom; row <= near.top; row++) {
    int row_start = kind * grid->nodes + row * grid->columns;
    for (int column = near.left; column <= near.right; column++) {
      int site = row_start + column;
      if (self->now.blockers[site] == 0) {
        snug_vec at = {(column - middle.x) * scale.x, (row - middle.y) * scale.y};
        double key = snug_dot(at, sweep.direction) - sweep.inward * (fabs(at.x) + fabs(at.y)) +
                     sweep.noise * snug_random_unit(&self->searcher->random);
        if (grid->site_values) {
          key -= GRID_VALUE_PULL * radius / step * grid->site_values[site] /
                 (grid->values[kind] + SNUG_TINY);
        }
        self->candidates[count++] =
            (snug_keyed){snug_key_of_double(round(key * GRID_NODE_KEY_SCALE)), (uint32_t)site};
      }
    }
  }
  double rows = snug_max(0, near.top - near.bottom + 1), columns = near.right - near.left + 1;
  self->now.work += 30 + rows * (4 + 0.5 * columns) + GRID_CANDIDATE_WORK * (double)count;
  sort(self->searcher, self->candidates, count);
  return count;
}

/* Adds circles of a kind near the area until there are `wanted`. A site of negative value is taken
 * only for a required copy. */
static void fill_kind(snug_grid_annealer *self, int kind, int32_t wanted, snug_box area,
                      snug_grid_sweep sweep) {
  const snug_grid_selection *now = &self->now;
  size_t count = now->counts[kind] < wanted ? list_candidates(self, kind, area, sweep) : 0;
  for (size_t i = 0; i < count && now->counts[kind] < wanted; i++) {
    int site = (int)self->candidates[i].index;
    if (now->blockers[site] == 0 &&
        (snug_grid_value(self->grid, site) >= 0 || now->counts[kind] < self->grid->least[kind])) {
      add(self, site);
      if (now->chosen.count % GRID_POLL_CIRCLES == 0 && !snug_searcher_continues(self->searcher)) {
        return;
      }
    }
  }
}

/* Fills the area greedily. The kinds go by value, or by value for their area, with some noise. */
static void fill(snug_grid_annealer *self, snug_box area, snug_grid_sweep sweep, double noise) {
  const snug_circle_grid *grid = self->grid;
  snug_random *random = &self->searcher->random;
  bool by_value = snug_random_chance(random, GRID_BY_VALUE) || noise == 0;
  bool required_first = snug_random_chance(random, GRID_REQUIRED_FIRST);
  double power = by_value ? GRID_VALUE_POWER : GRID_DENSITY_POWER;
  for (int kind = 0; kind < grid->kinds; kind++) {
    double key = snug_log(grid->values[kind] + SNUG_TINY) +
                 power * snug_log(snug_grid_radius(grid, kind)) + noise * snug_random_unit(random);
    self->kind_order[kind] =
        (snug_keyed){snug_key_of_double(-round(key * GRID_KIND_KEY_SCALE)), (uint32_t)kind};
  }
  sort(self->searcher, self->kind_order, (size_t)grid->kinds);
  for (int i = 0; required_first && i < grid->kinds; i++) {
    int kind = (int)self->kind_order[i].index;
    fill_kind(self, kind, (int32_t)snug_min(grid->least[kind], grid->most[kind]), area, sweep);
  }
  for (int i = 0; i < grid->kinds; i++) {
    int kind = (int)self->kind_order[i].index;
    fill_kind(self, kind, grid->most[kind], area, sweep);
  }
}

static void start_cycle(snug_grid_annealer *self) {
  /* The searchers' first cycles fill by rows, from the corners, and by columns. */
  static const snug_grid_sweep first_sweeps[] = {
      {.direction = {GRID_TILT, 1}},
      {.direction = {GRID_TILT / 10, GRID_TILT}, .inward = 1},
      {.direction = {1, GRID_TILT}}};
  const snug_circle_grid *grid = self->grid;
  snug_random *random = &self->searcher->random;
  snug_grid_selection_clear(&self->now);
  self->change_count = 0;
  self->sweep = self->cycles == 0 ? first_sweeps[self->searcher->number % 3] : random_sweep(random);
  snug_box all = {grid->origin, snug_grid_point(grid, grid->nodes - 1)};
  fill(self, all, self->sweep, self->cycles == 0 ? 0 : GRID_START_NOISE * snug_random_unit(random));
  /* Long cycles alternate with short ones, which suit patterns that a good start finds at once. */
  double share = self->cycles % 2 == 1 ? snug_random_unit(random) : 1;
  self->cycle_moves = GRID_MOVES_PER_CIRCLE * snug_min(grid->kinds, GRID_KINDS_FOR_MOVES) *
                      (self->now.chosen.count + GRID_EXTRA_CIRCLES) *
                      snug_pow(GRID_CYCLE_GROWTH, share * self->cycles / 2);
  self->temperature =
      GRID_TEMPERATURE / snug_min(grid->kinds, GRID_KINDS_FOR_COOLING) * snug_random_unit(random);
  self->moves = 0;
  self->cycles++;
}

/* Removes the circles of one kind whose centres lie within `reach` of a point, but outside `hole`,
 * and widens `freed` by them. It looks through the chosen sites or through the nodes nearby,
 * whichever are fewer, and goes backwards because a removal moves the last site into the gap. */
static void clear_ring(snug_grid_annealer *self, int kind, snug_vec centre, double hole,
                       double reach, snug_box *freed) {
  const snug_circle_grid *grid = self->grid;
  snug_grid_selection *now = &self->now;
  window near = window_near(grid, (snug_box){centre, centre}, reach);
  int width = near.right - near.left + 1, nodes = (near.top - near.bottom + 1) * width;
  int corner = kind * grid->nodes + near.bottom * grid->columns + near.left;
  bool by_list = now->chosen.count < nodes;
  double radius = snug_grid_radius(grid, kind);
  for (int i = (by_list ? now->chosen.count : nodes) - 1; i >= 0; i--) {
    int site = by_list ? now->chosen.sites[i] : corner + i / width * grid->columns + i % width;
    if (site / grid->nodes == kind && now->position[site] > 0) {
      snug_vec at = snug_grid_point(grid, site % grid->nodes);
      double distance = snug_length(snug_sub(at, centre));
      if (distance < reach && (distance > hole || distance == 0)) {
        snug_grid_selection_remove(now, site);
        self->changes[self->change_count++] = site;
        *freed = snug_box_union(
            *freed, (snug_box){{at.x - radius, at.y - radius}, {at.x + radius, at.y + radius}});
      }
    }
  }
  now->work += 20 + 3 * snug_min(now->chosen.count, nodes);
}

/* Either clears just what blocks the site and forces it in, or clears a wider disc around it.
 * Returns the box of the circles that were removed. */
static snug_box clear_around(snug_grid_annealer *self, int kind, int site) {
  const snug_circle_grid *grid = self->grid;
  snug_random *random = &self->searcher->random;
  snug_vec centre = snug_grid_point(grid, site % grid->nodes);
  snug_box freed = snug_box_empty();
  bool force = snug_random_chance(random, GRID_FORCE);
  bool spare_larger = snug_random_chance(random, GRID_SPARE_LARGER);
  double radius = snug_grid_radius(grid, kind);
  double extra = force ? 0 : radius * GRID_WIDEST_CLEARING * snug_random_unit(random);
  for (int other = 0; other < grid->kinds; other++) {
    double other_radius = snug_grid_radius(grid, other);
    bool larger = other_radius > radius;
    bool spared = larger && spare_larger && self->now.chosen.quality.missing == 0;
    if (self->now.counts[other] > 0 && !spared) {
      double hole = force || larger ? snug_grid_nesting_reach(grid, kind, other) : -INFINITY;
      double reach = radius + other_radius + grid->instance->gap + extra;
      clear_ring(self, other, centre, hole + grid->tolerance, reach - grid->tolerance, &freed);
    }
  }
  if (force && can_add(self, kind, site)) {
    add(self, site);
  }
  return freed;
}

static void undo_changes(snug_grid_annealer *self) {
  for (int32_t i = self->change_count - 1; i >= 0; i--) {
    if (self->now.position[self->changes[i]] > 0) {
      snug_grid_selection_remove(&self->now, self->changes[i]);
    } else {
      snug_grid_selection_add(&self->now, self->changes[i]);
    }
  }
}

static int random_below(snug_random *random, int limit) {
  return (int)snug_random_below(random, (uint32_t)limit);
}

static void make_move(snug_grid_annealer *self) {
  const snug_circle_grid *grid = self->grid;
  snug_random *random = &self->searcher->random;
  snug_grid_choice *chosen = &self->now.chosen;
  int kind = random_below(random, grid->kinds);
  /* Most moves follow the numbers of copies, so that a few large circles do not take all the time.
   */
  if (chosen->count > 0 && snug_random_chance(random, GRID_KIND_BY_COPIES)) {
    kind = chosen->sites[random_below(random, chosen->count)] / grid->nodes;
    kind = snug_random_chance(random, GRID_SAME_KIND) ? kind : (kind + 1) % grid->kinds;
  }
  int node = random_below(random, grid->nodes);
  self->now.work += 100;
  self->moves++;
  if (!snug_grid_allows(grid, kind, node)) {
    return;
  }
  snug_quality before = chosen->quality;
  self->change_count = 0;
  snug_box freed = clear_around(self, kind, kind * grid->nodes + node);
  if (freed.min.x <= freed.max.x) {
    double noise = snug_random_chance(random, GRID_KEEP_ORDER) ? GRID_LOW_NOISE : GRID_HIGH_NOISE;
    bool keep_sweep = snug_random_chance(random, GRID_KEEP_SWEEP);
    fill(self, freed, keep_sweep ? self->sweep : random_sweep(random), noise);
  }
  /* A kind that had all its copies placed may have left free sites anywhere. */
  for (int i = 0; i < GRID_DISTANT_TRIES; i++) {
    int other = random_below(random, grid->kinds);
    int site = other * grid->nodes + random_below(random, grid->nodes);
    if (can_add(self, other, site) && snug_grid_value(grid, site) >= 0) {
      add(self, site);
    }
  }
  double left = 1 - self->moves / self->cycle_moves;
  double temperature = self->temperature * left * left * grid->values[kind];
  double allowed_loss = -temperature * snug_log(1 - snug_random_unit(random));
  snug_quality after = {chosen->quality.missing, chosen->quality.cost - allowed_loss};
  if (snug_quality_beats(before, after)) {
    undo_changes(self);
    chosen->quality = before; /* This keeps rounding errors from adding up. */
  }
}

static void save_if_best(snug_grid_annealer *self) {
  const snug_grid_choice *chosen = &self->now.chosen;
  if (snug_quality_beats(chosen->quality, self->best.quality)) {
    memcpy(self->best.sites, chosen->sites, (size_t)chosen->count * sizeof *chosen->sites);
    self->best.count = chosen->count;
    self->best.quality = chosen->quality;
  }
}

double snug_grid_anneal(snug_grid_annealer *self, double work, double enough) {
  double polled_at = 0;
  bool stopped = false;
  self->now.work = 0;
  do {
    if (self->moves >= self->cycle_moves) {
      save_if_best(self);
      start_cycle(self);
      save_if_best(self);
    } else if (self->grid->kinds > 0) {
      make_move(self);
    }
    if (self->now.chosen.count <= GRID_FEW_CIRCLES) {
      save_if_best(self);
    }
    if (self->now.work > polled_at + GRID_POLL_WORK) {
      polled_at = self->now.work;
      stopped = !snug_searcher_continues(self->searcher);
    }
  } while (!stopped && self->now.work < work && !self->searcher->out_of_memory &&
           !snug_quality_reaches(self->best.quality, -enough, SNUG_AT_BOUND));
  save_if_best(self);
  return self->now.work;
}
