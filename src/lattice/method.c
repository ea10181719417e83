/* Finds each kind's dense lattices, and hands over to the goal, which packs sheets (sheet.h) in
 * rooms of a fixed size. The work is shared out beforehand, so the solver ends by itself. */
#include "lattice/method.h"

#include "lattice/lattices.h"
#include "lattice/planner.h"
#include "search/bounds.h"
#include "search/layout.h"

/* The most copies that a layout can hold. */
static double most_copies(const snug_instance *instance) {
  double copies = 0;
  for (int i = 0; i < instance->item_count; i++) {
    const snug_item *item = &instance->items[i];
    double fit = ceil(instance->containers[0].area / snug_shape_area(&item->shape));
    copies += instance->goal == SNUG_FILL ? snug_min(item->count, fit) : item->count;
  }
  return copies;
}

static const char *refusal_of(const snug_instance *instance) {
  if (instance->item_count > LATTICE_MOST_KINDS ||
      instance->container_count > LATTICE_MOST_CONTAINERS) {
    return "takes only a few kinds of items and containers";
  }
  for (int i = 0; i < instance->container_count; i++) {
    int most = instance->goal == SNUG_DISC ? 0 : LATTICE_MOST_OBSTACLES;
    if (instance->containers[i].obstacle_count > most) {
      return "cannot take so many obstacles";
    }
  }
  double copies = most_copies(instance);
  if (copies == 0 || copies < LATTICE_LEAST_COPIES_A_KIND * instance->item_count ||
      copies > LATTICE_MOST_COPIES) {
    return "cannot take so few or so many copies";
  }
  if (instance->goal == SNUG_SPARSE || instance->align > 0 || instance->open_bins > 0) {
    return "cannot keep clusters, `align`, or fixed items in bins";
  }
  return NULL;
}

/* For "fill", the kinds of more value for their area come first. Otherwise the larger do. */
static bool comes_before(const snug_lattice_planner *self, int item, int other) {
  const snug_lattice_kind *a = &self->lattice.kinds[item], *b = &self->lattice.kinds[other];
  double worth = a->item->value / a->area, other_worth = b->item->value / b->area;
  if (self->instance->goal == SNUG_FILL && fabs(worth - other_worth) > SNUG_SAME_RANK * worth) {
    return worth > other_worth;
  }
  return a->area > b->area;
}

static void make_order(snug_lattice_planner *self, const snug_outcome *outcome) {
  snug_lattice_order *order = &self->order;
  bool fills = self->instance->goal == SNUG_FILL;
  for (int item = 0; item < self->instance->item_count; item++) {
    const snug_lattice_kind *kind = &self->lattice.kinds[item];
    if (!snug_is_misfit(outcome, item)) {
      order->required[item] = fills ? kind->item->min_count : 0;
      order->wanted[item] =
          fills && kind->item->value <= 0 ? order->required[item] : kind->item->count;
    }
    self->copies += order->wanted[item];
    self->area += order->wanted[item] * kind->area;
    int place = item;
    for (; place > 0 && comes_before(self, item, order->items[place - 1]); place--) {
      order->items[place] = order->items[place - 1];
    }
    order->items[place] = item;
  }
}

static bool plan_and_solve(snug_lattice_planner *self, snug_outcome *outcome) {
  snug_lattice_solver *lattice = &self->lattice;
  const snug_instance *instance = self->instance;
  snug_run *run = lattice->run;
  size_t copies = (size_t)most_copies(instance);
  self->sheet.capacity = copies;
  self->sheet.copies = SNUG_NEW(&lattice->arena, snug_lattice_copy, copies);
  if (!snug_bound_by_area(&run->arena, instance, outcome) || !snug_lattice_init(lattice) ||
      !snug_layout_init(&lattice->arena, copies, instance->goal == SNUG_BINS ? copies : 0,
                        &self->layout)) {
    return false;
  }
  make_order(self, outcome);
  double work = snug_min(run->work_left, (run->deadline - snug_clock()) * LATTICE_WORK_A_SECOND);
  work = snug_min(LATTICE_PLANNED_SHARE * snug_max(work, 0), LATTICE_MOST_WORK);
  for (int item = 0; item < instance->item_count; item++) {
    snug_find_lattices(lattice, &lattice->kinds[item],
                       LATTICE_FINDING_SHARE * work / instance->item_count);
  }
  self->work = (1 - LATTICE_FINDING_SHARE) * work;
  self->end = work;
  switch (instance->goal) {
  case SNUG_FILL:
    snug_lattice_solve_fill(self);
    break;
  case SNUG_BINS:
    snug_lattice_solve_bins(self);
    break;
  case SNUG_STRIP:
    snug_lattice_solve_strip(self);
    break;
  case SNUG_AREA:
    snug_lattice_solve_area(self);
    break;
  default:
    snug_lattice_solve_square_or_disc(self);
  }
  snug_run_charge(run, lattice->field.work - lattice->charged);
  return !lattice->arena.failed && snug_best_finish(&self->best);
}

bool snug_lattice_solve(snug_run *run, const snug_instance *instance, snug_outcome *outcome) {
  outcome->refusal = refusal_of(instance);
  if (outcome->refusal) {
    return true;
  }
  snug_lattice_planner self = {.instance = instance,
                               .lattice = {run, snug_arena_make(run->arena.allocator), instance,
                                           .random = snug_random_stream(run->seed, 0)}};
  self.best = snug_best_make(run, instance->goal, outcome, snug_write_layout, &self.layout);
  bool done = plan_and_solve(&self, outcome);
  snug_arena_release(&self.lattice.arena);
  return done;
}
