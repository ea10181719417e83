/* Every goal becomes a series of sheets (sheet.h) in rooms of a fixed size. "fill" tries each kind
 * as the first. "bins" repeats a sheet while the order allows. An open size is found by bisection.
 * The work is shared out beforehand, so the solver ends by itself. */
#include "lattice/method.h"

#include "geom/disc.h"
#include "lattice/patterns.h"
#include "lattice/sheet.h"
#include "search/best.h"
#include "search/bounds.h"
#include "search/layout.h"

#include <string.h>

typedef struct planner {
  snug_lattice lattice;
  const snug_instance *instance;
  snug_lattice_order order;
  snug_lattice_sheet sheet;
  snug_layout layout; /* the best */
  snug_best best;
  double copies, area; /* of the order */
  double work;         /* planned for the sheets */
  double end;          /* planned for all */
} planner;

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

/* The room in a container whose open sides, if it has any, are closed at `size`. */
static snug_lattice_room room_of(const planner *self, int number, snug_vec size) {
  const snug_container *container = &self->instance->containers[number];
  double margin = self->instance->margin, radius = container->radius;
  radius = self->instance->goal == SNUG_DISC ? size.x / 2 : radius;
  snug_box box = container->box;
  box.max.x = isinf(box.max.x) ? size.x : box.max.x;
  box.max.y = isinf(box.max.y) ? size.y : box.max.y;
  return (snug_lattice_room){number,
                             snug_box_grown(box, -margin),
                             {radius, radius},
                             radius > 0 ? snug_max(radius - margin, SNUG_TINY) : 0};
}

static snug_placement placement_of(const planner *self, snug_lattice_copy copy) {
  snug_vec position = snug_add(copy.place, copy.form->to_position);
  if (self->lattice.kinds[copy.form->item].whole_cells) {
    position = (snug_vec){round(position.x) + 0.0, round(position.y) + 0.0};
  }
  return (snug_placement){copy.form->item, 0, position, copy.form->angle};
}

static void write_sheet(planner *self) {
  for (size_t i = 0; i < self->sheet.count; i++) {
    snug_layout_add(&self->layout, placement_of(self, self->sheet.copies[i]));
  }
  self->lattice.field.work += LATTICE_WORK_A_COPY * (double)self->sheet.count;
}

static bool take_if_better(planner *self, snug_quality quality) {
  if (self->lattice.arena.failed || !snug_quality_beats(quality, self->best.quality)) {
    return false;
  }
  self->layout.count = 0;
  write_sheet(self);
  return true;
}

static void offer_sheet(planner *self, snug_quality quality) {
  if (take_if_better(self, quality)) {
    snug_best_record(&self->best, quality);
  }
}

static bool goes_on(planner *self) {
  return snug_lattice_goes_on(&self->lattice, INFINITY) && !snug_best_is_optimal(&self->best);
}

/* For "fill", the kinds of more value for their area come first. Otherwise the larger do. */
static bool comes_before(const planner *self, int item, int other) {
  const snug_lattice_kind *a = &self->lattice.kinds[item], *b = &self->lattice.kinds[other];
  double worth = a->item->value / a->area, other_worth = b->item->value / b->area;
  if (self->instance->goal == SNUG_FILL && fabs(worth - other_worth) > SNUG_SAME_RANK * worth) {
    return worth > other_worth;
  }
  return a->area > b->area;
}

static void make_order(planner *self, const snug_outcome *outcome) {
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

/* Whether another pass is worth making, and its work is left. */
static bool may_retry(planner *self, int pass) {
  return pass < LATTICE_RETRIES && goes_on(self) &&
         self->lattice.field.work + self->order.work <= self->end;
}

/* Makes a pass differ from the last, since the best lattice may not leave the best rim. Every other
 * pass parts the `copies` of one kind into two bands, each with a lattice of its own. */
static void vary_order(planner *self, int pass, double copies, snug_lattice_order *order) {
  memset(self->sheet.choices, 0, sizeof self->sheet.choices);
  if (pass % 2 == 1 && self->instance->item_count == 1) {
    double second = LATTICE_SECOND_BAND * sqrt(copies) * snug_random_unit(&self->lattice.random);
    order->required[0] = snug_max(order->required[0], floor(copies - second));
  }
}

static void try_fill(planner *self, const snug_lattice_order *order) {
  snug_lattice_pack(&self->lattice, room_of(self, 0, (snug_vec){0, 0}), order, &self->sheet);
  snug_quality quality = {0, 0};
  for (int item = 0; item < self->instance->item_count; item++) {
    quality.missing += snug_max(0, self->order.required[item] - self->sheet.placed[item]);
    quality.cost -= self->sheet.placed[item] * self->instance->items[item].value;
  }
  offer_sheet(self, quality);
}

static void solve_fill(planner *self) {
  int kinds = self->instance->item_count;
  self->order.any_top_does = true;
  self->order.work = self->work / snug_max(kinds, 2);
  for (int pass = 0; pass < kinds ? goes_on(self) : may_retry(self, pass - kinds); pass++) {
    snug_lattice_order order = self->order;
    int leader = pass % kinds;
    memmove(order.items + 1, order.items, (size_t)leader * sizeof *order.items);
    order.items[0] = self->order.items[leader];
    if (pass >= kinds) {
      vary_order(self, pass - kinds, (double)self->layout.count, &order);
    }
    try_fill(self, &order);
  }
}

/* Packs a sheet of each container in stock, and leaves the one with the most area for its cost.
 * Returns that container, or -1 if none takes a copy. */
static int pack_best_bin(planner *self, const int32_t *stock, snug_lattice_sheet *spare) {
  int best = -1;
  double best_yield = 0;
  for (int number = 0; number < self->instance->container_count; number++) {
    if (stock[number] == 0) {
      continue;
    }
    snug_lattice_pack(&self->lattice, room_of(self, number, (snug_vec){0, 0}), &self->order, spare);
    double area = 0;
    for (int item = 0; item < self->instance->item_count; item++) {
      area += spare->placed[item] * self->lattice.kinds[item].area;
    }
    double yield = area / snug_max(self->instance->containers[number].cost, SNUG_TINY);
    if (yield > best_yield) {
      snug_lattice_copy *unused = self->sheet.copies;
      self->sheet = *spare;
      spare->copies = unused;
      best = number;
      best_yield = yield;
    }
  }
  return best;
}

/* Takes the sheet's copies out of the order, if it still has them all. */
static bool take_from_order(planner *self) {
  for (int item = 0; item < self->instance->item_count; item++) {
    if (self->sheet.placed[item] > self->order.wanted[item]) {
      return false;
    }
  }
  for (int item = 0; item < self->instance->item_count; item++) {
    self->order.wanted[item] -= self->sheet.placed[item];
  }
  return true;
}

static void solve_bins(planner *self) {
  const snug_instance *instance = self->instance;
  snug_lattice_sheet spare = self->sheet;
  spare.copies = SNUG_NEW(&self->lattice.arena, snug_lattice_copy, spare.capacity);
  int32_t stock[LATTICE_MOST_CONTAINERS] = {0};
  for (int i = 0; i < instance->container_count; i++) {
    stock[i] = instance->containers[i].count;
  }
  /* As a rule each kind has a full sheet, and one that it shares with the next. */
  int sheets = 2 * instance->item_count;
  self->order.work = self->work / (sheets * instance->container_count);
  while ((double)self->layout.count < self->copies && goes_on(self)) {
    int container = pack_best_bin(self, stock, &spare);
    if (container < 0) {
      break;
    }
    for (; stock[container] > 0 && take_from_order(self); stock[container]--) {
      snug_layout_open_bin(&self->layout, container);
      write_sheet(self);
    }
    self->order.work /= --sheets > 0 ? 1 : 2;
  }
  if (!self->lattice.arena.failed) {
    snug_best_record(&self->best, snug_bins_quality(instance, &self->layout, (size_t)self->copies));
  }
}

/* Offers a complete sheet in a disc, which shrinks about its centre. Returns the diameter. */
static double offer_disc(planner *self, double diameter) {
  snug_vec centre = {diameter / 2, diameter / 2};
  double radius = 0;
  for (size_t i = 0; i < self->sheet.count; i++) {
    snug_lattice_copy copy = self->sheet.copies[i];
    for (int j = 0; j < copy.form->hull.count; j++) {
      snug_vec corner = snug_add(snug_sub(copy.place, centre), copy.form->hull.corners[j]);
      radius = snug_max(radius, snug_length(corner) + copy.form->outline.radius);
    }
    self->lattice.field.work += LATTICE_WORK_A_SIDE * copy.form->hull.count;
  }
  snug_quality quality = {0, radius + self->instance->margin};
  if (take_if_better(self, quality)) {
    self->layout.size = (snug_vec){diameter, diameter};
    snug_resize_disc(&self->layout, quality.cost);
    snug_best_record(&self->best, quality);
  }
  return 2 * quality.cost;
}

/* Packs a room of this size, and offers the layout. Returns the size that it takes, which is
 * infinite unless it holds every copy. */
static snug_vec try_size(planner *self, snug_vec size) {
  const snug_instance *instance = self->instance;
  snug_lattice_pack(&self->lattice, room_of(self, 0, size), &self->order, &self->sheet);
  if ((double)self->sheet.count < self->copies) {
    return (snug_vec){INFINITY, INFINITY};
  }
  if (instance->goal == SNUG_DISC) {
    double diameter = offer_disc(self, size.x);
    return (snug_vec){diameter, diameter};
  }
  snug_vec used = instance->least_size;
  for (size_t i = 0; i < self->sheet.count; i++) {
    snug_lattice_copy copy = self->sheet.copies[i];
    used.x = snug_max(used.x, copy.place.x + copy.form->box.max.x + instance->margin);
    used.y = snug_max(used.y, copy.place.y + copy.form->box.max.y + instance->margin);
  }
  if (instance->goal == SNUG_SQUARE) {
    used.x = used.y = snug_max(used.x, used.y);
  }
  snug_vec box = used;
  if (instance->containers[0].power_of_two) {
    box = (snug_vec){snug_power_of_two_from(used.x), snug_power_of_two_from(used.y)};
  }
  if (box.x <= instance->containers[0].limit.x + self->lattice.field.touch &&
      box.y <= instance->containers[0].limit.y + self->lattice.field.touch) {
    offer_sheet(self, (snug_quality){0, instance->goal == SNUG_AREA ? box.x * box.y : box.y});
  }
  return used;
}

/* A height at which the copies fit even as squares in rows, above all obstacles. */
static double ample_height(const planner *self, double width) {
  const snug_container *container = &self->instance->containers[0];
  double height = 0;
  for (int i = 0; i < container->obstacle_count; i++) {
    const snug_obstacle *given = &container->obstacles[i];
    snug_pose pose = snug_shape_pose(&given->shape, given->position, given->angle);
    height = snug_max(height, snug_shape_box(&given->shape, pose).max.y);
  }
  width -= 2 * self->instance->margin;
  for (int item = 0; item < self->instance->item_count; item++) {
    double side = 2 * self->lattice.kinds[item].size;
    height += side * (1 + ceil(self->order.wanted[item] / snug_max(1, floor(width / side))));
  }
  return snug_min(height + 2 * self->instance->margin, container->limit.y);
}

static void bisect(planner *self, double low, double high, int steps) {
  for (int step = 0; step < steps && low < high && goes_on(self); step++) {
    double middle = (low + high) / 2, used = try_size(self, (snug_vec){middle, middle}).y;
    low = isinf(used) ? middle : low;
    high = snug_min(high, used);
  }
}

static void solve_strip(planner *self) {
  double width = self->instance->containers[0].box.max.x;
  self->order.work = self->work / 2;
  double height = try_size(self, (snug_vec){width, ample_height(self, width)}).y;
  if (isinf(height)) {
    return;
  }
  self->order.work = LATTICE_STRIP_STEP_SHARE * self->work;
  double low = snug_max(self->area / width, height - self->lattice.largest);
  bisect(self, low, height, LATTICE_STRIP_BISECTIONS);
  for (int pass = 0; may_retry(self, pass); pass++) {
    vary_order(self, pass, self->copies, &self->order);
    try_size(self, (snug_vec){width, self->best.quality.cost * (1 - LATTICE_LEAST_GAIN)});
    self->order.required[0] = 0;
  }
}

static void solve_square_or_disc(planner *self) {
  double filled_share = self->instance->goal == SNUG_DISC ? SNUG_PI / 4 : 1;
  double low = sqrt(self->area / filled_share) + 2 * self->instance->margin,
         growth = LATTICE_FIRST_GROWTH;
  self->order.any_top_does = true;
  self->order.work = self->work / LATTICE_SIZE_BISECTIONS;
  for (int step = 0; step < LATTICE_MOST_GROWTHS && goes_on(self); step++) {
    double size = low * (1 + growth), used = try_size(self, (snug_vec){size, size}).y;
    if (!isinf(used)) {
      bisect(self, low, used, LATTICE_SIZE_BISECTIONS);
      return;
    }
    low = size;
    growth *= 2;
  }
}

static void solve_area(planner *self) {
  const snug_container *container = &self->instance->containers[0];
  double width = snug_max(sqrt(self->area) / LATTICE_WIDTH_STEP, self->area / container->limit.y);
  width = snug_max(width, self->lattice.largest) + 2 * self->instance->margin;
  self->order.work = self->work / LATTICE_WIDTHS;
  double last = 0;
  for (int step = 0; step < LATTICE_WIDTHS && goes_on(self); step++) {
    double tried = container->power_of_two ? snug_power_of_two_from(width) : width;
    tried = snug_min(tried, container->limit.x);
    if (tried != last) {
      try_size(self, (snug_vec){tried, ample_height(self, tried)});
    }
    last = tried;
    width *= LATTICE_WIDTH_STEP;
  }
}

static bool plan_and_solve(planner *self, snug_outcome *outcome) {
  snug_lattice *lattice = &self->lattice;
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
    snug_lattice_find_patterns(lattice, &lattice->kinds[item],
                               LATTICE_PATTERN_SHARE * work / instance->item_count);
  }
  self->work = (1 - LATTICE_PATTERN_SHARE) * work;
  self->end = work;
  switch (instance->goal) {
  case SNUG_FILL:
    solve_fill(self);
    break;
  case SNUG_BINS:
    solve_bins(self);
    break;
  case SNUG_STRIP:
    solve_strip(self);
    break;
  case SNUG_AREA:
    solve_area(self);
    break;
  default:
    solve_square_or_disc(self);
  }
  snug_run_charge(run, lattice->field.work - lattice->charged);
  return !lattice->arena.failed && snug_best_finish(&self->best);
}

bool snug_lattice_solve(snug_run *run, const snug_instance *instance, snug_outcome *outcome) {
  outcome->refusal = refusal_of(instance);
  if (outcome->refusal) {
    return true;
  }
  planner self = {.instance = instance,
                  .lattice = {run, snug_arena_make(run->arena.allocator), instance,
                              .random = snug_random_stream(run->seed, 0)}};
  self.best = snug_best_make(run, instance->goal, outcome, snug_write_layout, &self.layout);
  bool done = plan_and_solve(&self, outcome);
  snug_arena_release(&self.lattice.arena);
  return done;
}
