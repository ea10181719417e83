#include "grid/walk.h"

#include <string.h>

static const double MOVES_PER_CIRCLE = 12, CYCLE_GROWTH = 1.4, MOST_HEAT = 0.3;
enum { FEW_CIRCLES = 256, DISTANT_TRIES = 8 };

bool snug_grid_walker_init(snug_run *run, snug_arena *arena, const snug_lattice *lattice,
                           int number, snug_grid_walker *self) {
  size_t capacity = snug_selection_capacity(lattice);
  *self = (snug_grid_walker){.best = {SNUG_NEW(arena, int32_t, capacity), .shortfall = INFINITY},
                             .run = run,
                             .number = number,
                             .candidates = SNUG_NEW(arena, snug_keyed, (size_t)lattice->nodes),
                             .kind_order = SNUG_NEW(arena, snug_keyed, (size_t)lattice->kinds),
                             .log = SNUG_NEW(arena, int32_t, 2 * capacity)};
  return snug_selection_init(arena, lattice, &self->now);
}

bool snug_chosen_beats(const snug_chosen *one, double value, double shortfall) {
  return one->shortfall != shortfall ? one->shortfall < shortfall
                                     : one->value > value + 1e-10 * fabs(value);
}

static double chance(snug_grid_walker *self) {
  return snug_random_unit(&self->random);
}

static void add(snug_grid_walker *self, int site) {
  snug_selection_add(&self->now, site);
  self->log[self->log_size++] = site;
}

static void take_out(snug_grid_walker *self, int site) {
  snug_selection_remove(&self->now, site);
  self->log[self->log_size++] = ~site;
}

static snug_sweep random_sweep(snug_grid_walker *self) {
  double kind = chance(self), angle = 2 * SNUG_PI * chance(self);
  if (kind < 0.4) {
    angle = SNUG_PI / 2 * floor(angle / (SNUG_PI / 2)) + (chance(self) < 0.5 ? 1e-4 : -1e-4);
  }
  return kind < 0.8 ? (snug_sweep){{cos(angle), sin(angle)}, 0, 1e-9}
                    : (snug_sweep){{0, 0}, kind < 0.95, 1e-9};
}

/* The columns and rows within `reach` of a point. */
typedef struct patch {
  int left, right, bottom, top;
} patch;

static patch patch_near(const snug_lattice *lattice, snug_box area, double reach) {
  snug_vec low = snug_sub(area.min, lattice->origin), high = snug_sub(area.max, lattice->origin);
  snug_vec step = {lattice->spacing.x + 1e-300, lattice->spacing.y + 1e-300};
  return (patch){(int)snug_max(0, ceil((low.x - reach) / step.x)),
                 (int)snug_min(lattice->columns - 1, (high.x + reach) / step.x),
                 (int)snug_max(0, ceil((low.y - reach) / step.y)),
                 (int)snug_min(lattice->rows - 1, (high.y + reach) / step.y)};
}

/* Adds free sites of a kind near the area, in the sweep's order, until there are `wanted`. */
static void fill_kind(snug_grid_walker *self, int kind, int32_t wanted, snug_box area,
                      snug_sweep sweep) {
  snug_selection *now = &self->now;
  const snug_lattice *lattice = now->lattice;
  if (now->counts[kind] >= wanted) {
    return;
  }
  patch near =
      patch_near(lattice, area, snug_lattice_radius(lattice, kind) + lattice->instance->gap);
  snug_vec middle = snug_times((snug_vec){lattice->columns - 1, lattice->rows - 1}, 0.5);
  double pace = snug_max(lattice->spacing.x, lattice->spacing.y) + 1e-300;
  snug_vec scale = {lattice->spacing.x / pace, lattice->spacing.y / pace};
  size_t count = 0;
  for (int row = near.bottom; row <= near.top; row++) {
    int base = kind * lattice->nodes + row * lattice->columns;
    for (int column = near.left; column <= near.right; column++) {
      if (now->blockers[base + column] == 0) {
        snug_vec at = {(column - middle.x) * scale.x, (row - middle.y) * scale.y};
        double key = snug_dot(at, sweep.pull) - sweep.outward * (fabs(at.x) + fabs(at.y)) +
                     sweep.noise * chance(self);
        key -= lattice->site_values
                   ? 8 * snug_lattice_radius(lattice, kind) / pace *
                         lattice->site_values[base + column] / (lattice->values[kind] + 1e-300)
                   : 0;
        self->candidates[count++] =
            (snug_keyed){snug_key_of_double(round(key * 1e10)), (uint32_t)(base + column)};
      }
    }
  }
  now->work += 30 +
               snug_max(0, near.top - near.bottom + 1) * (4 + 0.5 * (near.right - near.left + 1)) +
               30.0 * (double)count;
  self->out_of_memory |= !snug_sort_keyed(self->run->arena.allocator, self->candidates, count);
  for (size_t i = 0; i < count && now->counts[kind] < wanted; i++) {
    int site = (int)self->candidates[i].index;
    if (now->blockers[site] == 0 &&
        (snug_lattice_value(lattice, site) >= 0 || now->counts[kind] < lattice->least[kind])) {
      add(self, site);
      wanted = now->count % 256 || snug_run_continues(self->run, self->worker) ? wanted : 0;
    }
  }
}

/* Kinds go by size or by value for their area, with noise. Usually the required copies go first. */
static void fill(snug_grid_walker *self, snug_box area, snug_sweep sweep, double disorder) {
  const snug_lattice *lattice = self->now.lattice;
  bool by_size = chance(self) < 0.7 || disorder == 0, required_first = chance(self) < 0.5;
  for (int kind = 0; kind < lattice->kinds; kind++) {
    double radius = snug_lattice_radius(lattice, kind), value = log(lattice->values[kind] + 1e-300);
    double key =
        (by_size ? value + 0.1 * log(radius) : value - 1.9 * log(radius)) + disorder * chance(self);
    self->kind_order[kind] = (snug_keyed){snug_key_of_double(-round(key * 1e6)), (uint32_t)kind};
  }
  self->out_of_memory |=
      !snug_sort_keyed(self->run->arena.allocator, self->kind_order, (size_t)lattice->kinds);
  for (int optional = !required_first; optional < 2; optional++) {
    for (int i = 0; i < lattice->kinds; i++) {
      int kind = (int)self->kind_order[i].index;
      fill_kind(self, kind,
                optional ? lattice->most[kind]
                         : (int32_t)snug_min(lattice->least[kind], lattice->most[kind]),
                area, sweep);
    }
  }
}

static void start_cycle(snug_grid_walker *self) {
  static const snug_sweep proven[] = {{{1e-4, 1}, 0, 0}, {{1e-5, 1e-4}, 1, 0}, {{1, 1e-4}, 0, 0}};
  const snug_lattice *lattice = self->now.lattice;
  snug_selection_clear(&self->now);
  self->log_size = 0;
  self->sweep = self->cycles == 0 ? proven[self->number % 3] : random_sweep(self);
  snug_box all = {lattice->origin, snug_lattice_point(lattice, lattice->nodes - 1)};
  fill(self, all, self->sweep, self->cycles == 0 ? 0 : 2 * chance(self));
  /* Long cycles alternate with short ones, which suit patterns that a good start finds at once. */
  double growth = pow(CYCLE_GROWTH, (self->cycles % 2 ? chance(self) : 1) * self->cycles / 2);
  self->cycle_moves =
      MOVES_PER_CIRCLE * snug_min(lattice->kinds, 4) * (self->now.count + 4) * growth;
  self->heat = MOST_HEAT / snug_min(lattice->kinds, 3) * chance(self);
  self->moves = 0;
  self->cycles++;
}

/* Takes out the chosen sites of one kind within `reach` of a point, but outside `hole`. Widens
 * `freed` by the circles. */
static void clear_ring(snug_grid_walker *self, int kind, snug_vec centre, double hole, double reach,
                       snug_box *freed) {
  snug_selection *now = &self->now;
  const snug_lattice *lattice = now->lattice;
  patch near = patch_near(lattice, (snug_box){centre, centre}, reach);
  int cells = (near.top - near.bottom + 1) * (near.right - near.left + 1),
      width = near.right - near.left + 1;
  bool by_list = now->count < cells;
  double radius = snug_lattice_radius(lattice, kind);
  for (int i = by_list ? now->count : cells; i-- > 0;) {
    int site = by_list ? now->sites[i]
                       : kind * lattice->nodes + (near.bottom + i / width) * lattice->columns +
                             near.left + i % width;
    if (site / lattice->nodes == kind && now->place[site]) {
      snug_vec at = snug_lattice_point(lattice, site % lattice->nodes);
      double distance = snug_length(snug_sub(at, centre));
      if (distance < reach && (distance > hole || distance == 0)) {
        take_out(self, site);
        *freed = snug_box_union(
            *freed, (snug_box){{at.x - radius, at.y - radius}, {at.x + radius, at.y + radius}});
      }
    }
  }
  now->work += 20 + 3 * snug_min(now->count, cells);
}

static int random_site(snug_grid_walker *self, int kind) {
  return kind * self->now.lattice->nodes +
         (int)snug_random_below(&self->random, (uint32_t)self->now.lattice->nodes);
}

/* Makes room for a site, or for a patch round it, among the kinds that are no larger. */
static snug_box disturb(snug_grid_walker *self, int site) {
  snug_selection *now = &self->now;
  const snug_lattice *lattice = now->lattice;
  int kind = site / lattice->nodes;
  snug_vec centre = snug_lattice_point(lattice, site % lattice->nodes);
  snug_box freed = snug_box_empty();
  bool force = chance(self) < 0.5, spare_larger = chance(self) < 0.9;
  double own = snug_lattice_radius(lattice, kind), extra = force ? 0 : own * 2.5 * chance(self);
  for (int other = 0; other < lattice->kinds; other++) {
    double radius = snug_lattice_radius(lattice, other);
    double inside = lattice->instance->items[radius > own ? other : kind].shape.inner_radius -
                    snug_min(own, radius) - lattice->instance->gap;
    if (now->counts[other] > 0 && !(spare_larger && radius > own && now->shortfall == 0)) {
      bool nests = lattice->instance->nesting && radius != own && (force || radius > own);
      clear_ring(self, other, centre, nests ? inside + lattice->slack : -1,
                 own + radius + lattice->instance->gap + extra - lattice->slack, &freed);
    }
  }
  if (force && now->blockers[site] == 0 && now->counts[kind] < lattice->most[kind]) {
    add(self, site);
  }
  return freed;
}

static void undo(snug_grid_walker *self) {
  while (self->log_size > 0) {
    int entry = self->log[--self->log_size];
    if (entry >= 0) {
      snug_selection_remove(&self->now, entry);
    } else {
      snug_selection_add(&self->now, ~entry);
    }
  }
}

static void make_move(snug_grid_walker *self) {
  snug_selection *now = &self->now;
  const snug_lattice *lattice = now->lattice;
  int kind = (int)snug_random_below(&self->random, (uint32_t)lattice->kinds);
  /* Most moves follow the circles' numbers, so that a few large ones do not take all the time. */
  if (now->count > 0 && chance(self) < 0.8) {
    kind = now->sites[snug_random_below(&self->random, (uint32_t)now->count)] / lattice->nodes;
    kind = chance(self) < 0.5 ? kind : (kind + 1) % lattice->kinds;
  }
  int site = random_site(self, kind);
  now->work += 100;
  self->moves++;
  if (!snug_lattice_allows(lattice, kind, site % lattice->nodes)) {
    return;
  }
  snug_chosen before = {.value = now->value, .shortfall = now->shortfall};
  self->log_size = 0;
  snug_box freed = disturb(self, site);
  if (freed.min.x <= freed.max.x) {
    fill(self, freed, chance(self) < 0.6 ? self->sweep : random_sweep(self),
         chance(self) < 0.8 ? 0.01 : 4);
  }
  /* A kind that was at its count may have left free sites anywhere. */
  for (int i = 0; i < DISTANT_TRIES; i++) {
    int other = (int)snug_random_below(&self->random, (uint32_t)lattice->kinds),
        distant = random_site(self, other);
    if (now->counts[other] < lattice->most[other] && now->blockers[distant] == 0 &&
        snug_lattice_value(lattice, distant) >= 0) {
      add(self, distant);
    }
  }
  double cooled = 1 - self->moves / self->cycle_moves;
  double slack = -self->heat * cooled * cooled * lattice->values[kind] * log(1 - chance(self));
  if (snug_chosen_beats(&before, now->value + slack, now->shortfall)) {
    undo(self);
    now->value = before.value;
  }
}

static void record(snug_grid_walker *self) {
  const snug_selection *now = &self->now;
  snug_chosen found = {self->best.sites, now->count, now->value, now->shortfall};
  if (snug_chosen_beats(&found, self->best.value, self->best.shortfall)) {
    memcpy(found.sites, now->sites, (size_t)now->count * sizeof *found.sites);
    self->best = found;
  }
}

void snug_grid_walk(snug_grid_walker *self, double work, double enough) {
  double polled_at = self->now.work;
  do {
    if (self->moves >= self->cycle_moves) {
      record(self);
      start_cycle(self);
      record(self);
    } else if (self->now.lattice->kinds > 0) {
      make_move(self);
    }
    if (self->now.count <= FEW_CIRCLES) {
      record(self);
    }
    if (self->now.work > polled_at + 2e5) {
      polled_at = self->now.work;
      work = snug_run_continues(self->run, self->worker) ? work : 0;
    }
  } while (self->now.work < work && !self->out_of_memory &&
           !(self->best.shortfall == 0 && self->best.value >= enough));
  record(self);
}
