/* The driver for "fill" and "bins". There is no pressure, so the energy is overlap alone. A
 * searcher goes through the items in some order. It adds one copy at a time to its container and
 * hops until the overlap is gone, or else takes the copy back and goes on to the next item. For
 * "fill" there is one container, and a copy may be traded for a more valuable one. For "bins" one
 * bin is filled after another. Each start begins empty or from the caller's layout, and may hop
 * more than the last. For "bins" such a start gives up a few of that layout's bins, and offers
 * their copies to the others before it opens new ones.
 *
 * Between steps, `valid` holds the copies of the bin in hand without overlap, and `placed` counts
 * them together with those of the closed bins, and of the caller's that are yet to be opened. */
#include "base/sort.h"
#include "smooth/search.h"

#include <string.h>

enum { NO_BODY = -1 };

/* Where a new body waits, so that it takes no space while a vacancy is found for it. */
static const snug_vec FAR_AWAY = {-1e6, -1e6};

typedef struct searcher {
  snug_smooth_searcher base;
  int container; /* of the bin in hand */
  snug_smooth_state valid;
  snug_layout closed; /* the closed bins of this start */
  int32_t *placed;    /* the number of copies of each item */
  snug_keyed *order;  /* of the items */
  int32_t next;       /* in that order; past the last item, the bin is full */
  double most_hops;   /* to make room for one copy */

  /* For "bins", by bin of the caller's layout. */
  double *kept_area; /* of its copies; 0 if this start does without it */
  size_t next_kept;
} searcher;

/* Relaxes the world's state, and hops until it has no overlap. Returns whether that succeeded. */
static bool remove_overlap(searcher *self, double most_hops) {
  snug_smooth_world *world = &self->base.world;
  snug_smooth_state *current = &self->base.current;
  snug_smooth_relax(world, 0);
  snug_smooth_save(world, current);
  for (int hops = 0;
       hops < most_hops && !snug_smooth_is_valid(world) && snug_smooth_continues(world); hops++) {
    snug_smooth_restore(world, current);
    if (snug_random_chance(&world->random, SMOOTH_SCATTER_CHANCE)) {
      snug_smooth_scatter(world);
    } else {
      snug_smooth_hop(world);
    }
    snug_smooth_relax(world, current->energy);
    if (world->now.energy < SMOOTH_ACCEPTED_RISE * current->energy) {
      if (world->now.energy < SMOOTH_NEARLY_VALID && !snug_smooth_is_valid(world)) {
        snug_smooth_relax(world, 0);
      }
      snug_smooth_save(world, current);
    }
  }
  return snug_smooth_is_valid(world);
}

/* Whether the goal requires the item's next copy. */
static bool is_required(const searcher *self, int32_t item) {
  const snug_instance *instance = self->base.world.instance;
  return instance->goal == SNUG_BINS || self->placed[item] < instance->items[item].min_count;
}

static bool has_area_for(const searcher *self, int32_t item) {
  const snug_smooth_world *world = &self->base.world;
  double area = world->scaled->forms[item].area, unit = world->scaled->unit;
  for (int i = 0; i < world->now.count; i++) {
    area += snug_smooth_form_of(world, i)->area;
  }
  return area * unit * unit <= world->instance->containers[self->container].area;
}

/* Tries to add a copy of the item, in place of `body` unless that is NO_BODY. */
static bool try_to_add(searcher *self, int32_t item, int body) {
  snug_smooth_world *world = &self->base.world;
  snug_smooth_restore(world, &self->valid);
  world->work += 500 + 2.0 * world->now.count;
  bool is_trade = body != NO_BODY;
  if (is_trade) {
    world->now.items[body] = item;
  } else if (world->now.count < world->capacity && has_area_for(self, item)) {
    body = world->now.count++;
    world->now.items[body] = item;
    snug_smooth_set_position(world, body, FAR_AWAY);
    snug_smooth_move_to_vacancy(world, body);
  } else {
    return false;
  }
  snug_smooth_turn_body(world, body);
  if (!remove_overlap(self, self->most_hops)) {
    return false;
  }
  if (is_trade) {
    self->placed[self->valid.items[body]]--;
  }
  self->placed[item]++;
  snug_smooth_save(world, &self->valid);
  return true;
}

/* Puts the required items first, and then goes by area for "bins" and by value for "fill". After
 * the first start the order has noise in it, and "fill" goes by value for area half the time. */
static void order_items(searcher *self) {
  snug_smooth_world *world = &self->base.world;
  const snug_instance *instance = world->instance;
  double noise = 0, area_power = 0;
  if (self->base.starts > 1) {
    noise = snug_random_unit(&world->random);
    area_power = snug_random_chance(&world->random, 0.5) ? SMOOTH_DENSITY_POWER : 0;
  }
  for (int32_t i = 0; i < instance->item_count; i++) {
    double log_area = snug_log(world->scaled->forms[i].area), priority = log_area;
    if (instance->goal == SNUG_FILL) {
      priority = snug_log(instance->items[i].value + SNUG_TINY) - area_power * log_area;
    }
    priority += is_required(self, i) ? SMOOTH_REQUIRED_LEAD : 0;
    priority += noise * snug_random_unit(&world->random);
    self->order[i] = (snug_keyed){snug_key_of_double(-priority), (uint32_t)i};
  }
  world->out_of_memory |=
      !snug_sort_keyed(world->run->arena.allocator, self->order, (size_t)instance->item_count);
  self->next = 0;
}

/* Takes in the copies that the bin in hand was opened with. */
static void count_bin_in_hand(searcher *self) {
  for (int i = 0; i < self->valid.count; i++) {
    self->placed[self->valid.items[i]]++;
  }
  order_items(self);
}

/* Keeps all of the caller's bins but the emptiest and a few at random, and counts their copies. */
static void choose_kept_bins(searcher *self) {
  snug_smooth_world *world = &self->base.world;
  snug_layout given = self->base.search->options.start;
  memset(self->kept_area, 0, given.bin_count * sizeof *self->kept_area);
  for (size_t i = 0; i < given.count; i++) {
    self->kept_area[given.placements[i].bin] += world->scaled->forms[given.placements[i].item].area;
  }
  size_t emptiest = 0;
  for (size_t bin = 1; bin < given.bin_count; bin++) {
    emptiest = self->kept_area[bin] < self->kept_area[emptiest] ? bin : emptiest;
  }
  self->kept_area[emptiest] = 0;
  uint32_t more =
      self->base.starts > 1 ? snug_random_below(&world->random, SMOOTH_MOST_REPACKED + 1) : 0;
  for (uint32_t i = 0; i < more; i++) {
    self->kept_area[snug_random_below(&world->random, (uint32_t)given.bin_count)] = 0;
  }
  for (size_t i = 0; i < given.count; i++) {
    self->placed[given.placements[i].item] += self->kept_area[given.placements[i].bin] > 0;
  }
  self->next_kept = 0;
}

/* Opens the next kept bin with its copies. Returns false when there is none. */
static bool open_kept_bin(searcher *self) {
  snug_smooth_world *world = &self->base.world;
  snug_layout given = self->base.search->options.start;
  while (self->next_kept < given.bin_count && self->kept_area[self->next_kept] == 0) {
    self->next_kept++;
  }
  if (self->next_kept >= given.bin_count) {
    return false;
  }
  int32_t bin = (int32_t)self->next_kept++;
  self->container = given.bins[bin];
  world->container = &world->scaled->containers[self->container];
  world->now.count = self->valid.count = 0;
  world->listed = false;
  world->work += 2.0 * (double)given.count;
  for (size_t i = 0; i < given.count; i++) {
    if (given.placements[i].bin == bin) {
      snug_smooth_read_placement(world, world->now.count++, given.placements[i]);
      self->placed[given.placements[i].item]--;
    }
  }
  /* Copies that interlock overlap as convex bodies, and are then packed afresh. */
  if (remove_overlap(self, 0)) {
    snug_smooth_save(world, &self->valid);
  }
  count_bin_in_hand(self);
  return true;
}

/* Opens a kept bin, or else one of a random container that is still in stock. Returns false when
 * there is none. */
static bool open_bin(searcher *self) {
  snug_smooth_world *world = &self->base.world;
  if (open_kept_bin(self)) {
    return true;
  }
  const snug_layout *closed = &self->closed;
  int count = world->instance->container_count;
  int first = (int)snug_random_below(&world->random, (uint32_t)count);
  for (int i = 0; i < count; i++) {
    int container = (first + i) % count;
    if (snug_container_in_stock(world->instance, closed->bins, closed->bin_count, container)) {
      self->container = container;
      world->container = &world->scaled->containers[container];
      self->valid.count = 0;
      order_items(self);
      return true;
    }
  }
  return false;
}

/* Adds the bin in hand to a layout. */
static void write_bin(searcher *self, snug_layout *layout) {
  snug_smooth_restore(&self->base.world, &self->valid);
  snug_layout_open_bin(layout, self->container);
  snug_smooth_add_to_layout(&self->base.world, layout);
}

static void begin_start(searcher *self) {
  snug_smooth_world *world = &self->base.world;
  snug_layout given = self->base.search->options.start;
  memset(self->placed, 0, (size_t)world->instance->item_count * sizeof *self->placed);
  self->closed.count = self->closed.bin_count = 0;
  double growths = snug_min(self->base.starts, SMOOTH_GROWING_STARTS);
  self->most_hops = SMOOTH_FIRST_HOPS * snug_pow(SMOOTH_HOPS_GROWTH, growths);
  self->base.starts++;
  self->next_kept = given.bin_count;
  if (world->instance->goal == SNUG_BINS && self->base.search->options.resumes && given.count > 0 &&
      (self->base.starts == 1 || snug_random_chance(&world->random, SMOOTH_RESUME_CHANCE))) {
    choose_kept_bins(self);
  }
  self->base.in_start = open_bin(self);
  if (world->instance->goal == SNUG_FILL && given.count > 0 &&
      (self->base.starts == 1 || snug_random_chance(&world->random, SMOOTH_RESUME_CHANCE))) {
    snug_smooth_read_layout(world, given);
    self->most_hops *= SMOOTH_RESUMED_HOPS;
    if (remove_overlap(self, 0)) {
      snug_smooth_save(world, &self->valid);
    }
    count_bin_in_hand(self);
  }
}

/* Draws a random body. Returns it if trading it for the item would gain, and else NO_BODY. */
static int find_trade(searcher *self, int32_t item) {
  const snug_instance *instance = self->base.world.instance;
  int body = (int)snug_random_below(&self->base.world.random, (uint32_t)self->valid.count);
  if (instance->goal != SNUG_FILL || self->valid.count == 0) {
    return NO_BODY;
  }
  int32_t old = self->valid.items[body];
  bool is_spare = self->placed[old] > instance->items[old].min_count;
  bool gains = is_required(self, item) || instance->items[old].value < instance->items[item].value;
  return is_spare && gains ? body : NO_BODY;
}

/* For "fill": keeps the bin in hand if it is the searcher's best. */
static void keep_fill_if_best(searcher *self) {
  const snug_instance *instance = self->base.world.instance;
  snug_quality quality = {.missing = (double)self->base.search->required};
  for (int32_t i = 0; i < instance->item_count; i++) {
    quality.missing -= snug_min(self->placed[i], instance->items[i].min_count);
    quality.cost -= self->placed[i] * instance->items[i].value;
  }
  if (snug_quality_beats(quality, self->base.quality)) {
    self->base.quality = quality;
    self->base.layout.count = self->base.layout.bin_count = 0;
    write_bin(self, &self->base.layout);
  }
}

/* Adds a copy of the next item in the order, or else passes over that item. */
static void add_next_copy(searcher *self) {
  const snug_smooth_search *search = self->base.search;
  int32_t index = (int32_t)self->order[self->next].index;
  const snug_item *item = &search->instance->items[index];
  bool was_required = is_required(self, index), added = false;
  if (!snug_is_misfit(search->best.outcome, index) && self->placed[index] < item->count &&
      (was_required || item->value > 0)) {
    int body = find_trade(self, index);
    added = try_to_add(self, index, NO_BODY) || (body != NO_BODY && try_to_add(self, index, body));
  }
  if (!added) {
    self->next++;
  } else if (search->instance->goal == SNUG_FILL) {
    keep_fill_if_best(self);
    if (was_required && !is_required(self, index)) {
      order_items(self);
    }
  }
}

/* For "bins": closes the bin in hand, and opens the next or ends the start. A bin that stayed empty
 * may only have been of too small a container, so then the start ends by chance. */
static void close_bin(searcher *self) {
  const snug_smooth_search *search = self->base.search;
  bool gives_up = false;
  if (self->valid.count > 0) {
    write_bin(self, &self->closed);
  } else {
    gives_up = snug_random_unit(&self->base.world.random) * search->instance->container_count <= 1;
  }
  snug_quality quality = snug_bins_quality(search->instance, &self->closed, search->required);
  self->base.in_start = quality.missing > 0 && !gives_up && open_bin(self);
  if (!self->base.in_start && snug_quality_beats(quality, self->base.quality)) {
    self->base.quality = quality;
    snug_layout_copy(&self->base.layout, &self->closed);
  }
}

static void step(void *state) {
  searcher *self = state;
  const snug_instance *instance = self->base.world.instance;
  self->base.world.work += 200 + 20.0 * instance->item_count;
  if (!self->base.in_start) {
    begin_start(self);
  } else if (self->next < instance->item_count) {
    add_next_copy(self);
  } else if (instance->goal == SNUG_BINS) {
    close_bin(self);
  } else {
    self->base.in_start = false;
  }
}

static void init(void *state) {
  searcher *self = state;
  snug_smooth_world *world = &self->base.world;
  snug_arena *arena = &world->run->arena;
  world->padding = SNUG_SMOOTH_FILL_PADDING;
  self->base.quality = (snug_quality){.missing = (double)self->base.search->required}; /* empty */
  self->valid = snug_smooth_new_state(world);
  self->placed = SNUG_NEW(arena, int32_t, (size_t)world->instance->item_count);
  self->kept_area = SNUG_NEW(arena, double, self->base.search->options.start.bin_count);
  self->order = SNUG_NEW(arena, snug_keyed, (size_t)world->instance->item_count);
  snug_layout_init(arena, (size_t)world->capacity, (size_t)world->capacity, &self->closed);
}

const snug_smooth_driver snug_smooth_fill_and_bins = {sizeof(searcher), init, step, SNUG_AT_BOUND};
