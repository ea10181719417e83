/* The search starts by giving up a bin, or trading a few for cheaper ones, so that some copies go
 * missing. A move then takes the copies out of a few bins, adds the missing ones, and has the beam
 * refill those bins one after another with the greatest weight. The move stands if no more weight
 * is missing than before. A copy that stays missing grows heavier, so the awkward ones find their
 * way in and push out easier ones.
 *
 * The state is the bins, the missing copies and the weights. Between moves every bin is validly
 * packed, and together they cost less than a complete start did. So once nothing is missing, the
 * search has a better layout. */
#include "rect/goals/bin_search.h"

#include "geom/tolerance.h"
#include "rect/goals/tuning.h"

enum { MOST_IN_MOVE = (BINS_MOST_IN_MOVE + 1) * BINS_MOST_TAKEN };

/* What a move takes from one list, so that it can be undone. */
typedef struct removal {
  snug_bin_list *list;
  uint32_t count;
  snug_rect_placement placements[BINS_MOST_TAKEN];
} removal;

/* It is large and made often, so it is never zeroed as a whole. */
typedef struct move {
  snug_bin_lists *lists;
  snug_searcher *searcher;
  int bin_count;
  removal removals[BINS_MOST_IN_MOVE + 1]; /* one for each bin, and then one for the missing */
  snug_supply supply[MOST_IN_MOVE];        /* what was removed, and is not yet placed again */
  uint32_t supply_count;
  snug_rect_placement placements[MOST_IN_MOVE]; /* the new ones, bin after bin */
  uint32_t placed[BINS_MOST_IN_MOVE];           /* how many of them each bin has */
} move;

bool snug_bin_search_init(snug_arena *arena, const snug_rect_instance *rects,
                          snug_bin_search *self) {
  *self = (snug_bin_search){.weights = SNUG_NEW(arena, double, rects->kind_count)};
  return snug_bin_lists_init(arena, rects, &self->current) &&
         snug_bin_lists_init(arena, rects, &self->found);
}

/* Opens a few bins at random, which together cost less than `budget`. */
static void open_bins(snug_bin_lists *lists, double budget, snug_random *random) {
  const snug_instance *instance = lists->rects->instance;
  int64_t most_bins = snug_lesser(lists->bin_count, lists->rects->copies) + BINS_MOST_OPENED;
  int draws = BINS_DRAWS_TO_OPEN * instance->container_count;
  for (int i = 0; i < draws && lists->bin_count < most_bins; i++) {
    int container = (int)snug_random_below(random, (uint32_t)instance->container_count);
    double cost = instance->containers[container].cost;
    if (cost < budget * (1 - SNUG_SAME_SUM) && snug_bin_may_open(lists, container)) {
      snug_bin_open(lists, container);
      budget -= cost;
    }
  }
}

/* A few bins to give up, and cheaper ones to open in their place. */
typedef struct trade {
  uint32_t closed[BINS_MOST_GIVEN_UP]; /* falling */
  int opened[BINS_MOST_OPENED];
  int closed_count, opened_count;
  double room; /* the area that it adds, which is seldom above zero */
} trade;

static void add_closed(trade *self, uint32_t bin) {
  int place = self->closed_count++;
  for (; place > 0 && self->closed[place - 1] < bin; place--) {
    self->closed[place] = self->closed[place - 1];
  }
  self->closed[place] = bin;
}

/* The emptiest bin is often among those given up. */
static trade draw_trade(const snug_bin_lists *lists, uint32_t emptiest, snug_random *random) {
  const snug_rect_instance *rects = lists->rects;
  const snug_instance *instance = rects->instance;
  trade self = {.room = 0};
  uint32_t count = 1 + snug_random_below(random, BINS_MOST_GIVEN_UP);
  double saved = 0;
  for (uint32_t i = 0; i < count && lists->bin_count > 0; i++) {
    bool takes_emptiest = i == 0 && snug_random_below(random, 2) == 0;
    uint32_t bin = takes_emptiest ? emptiest : snug_random_below(random, lists->bin_count);
    bool is_new = true;
    for (int j = 0; j < self.closed_count; j++) {
      is_new &= self.closed[j] != bin;
    }
    if (is_new) {
      add_closed(&self, bin);
      saved += instance->containers[lists->bins[bin].container].cost;
      self.room -= snug_size_area(rects->containers[lists->bins[bin].container].size);
    }
  }
  int draws = BINS_DRAWS_TO_OPEN * instance->container_count;
  for (int i = 0; i < draws && self.opened_count < BINS_MOST_OPENED; i++) {
    int container = (int)snug_random_below(random, (uint32_t)instance->container_count);
    double cost = instance->containers[container].cost;
    if (cost < saved * (1 - SNUG_SAME_SUM) && snug_bin_may_open(lists, container)) {
      self.opened[self.opened_count++] = container;
      saved -= cost;
      self.room += snug_size_area(rects->containers[container].size);
    }
  }
  return self;
}

/* Makes the roomiest of a few random trades, since the copies are likeliest to fit again. */
static void trade_bins(snug_bin_lists *lists, snug_random *random) {
  uint32_t emptiest = snug_emptiest_bin(lists);
  trade best = draw_trade(lists, emptiest, random);
  for (uint32_t left = snug_random_below(random, BINS_MOST_TRADES); left > 0; left--) {
    trade other = draw_trade(lists, emptiest, random);
    best = other.room > best.room ? other : best;
  }
  /* The last bin takes the place of a closed one, so the later ones close first. */
  for (int i = 0; i < best.closed_count; i++) {
    snug_bin_close(lists, best.closed[i]);
  }
  for (int i = 0; i < best.opened_count; i++) {
    if (snug_bin_may_open(lists, best.opened[i])) {
      snug_bin_open(lists, best.opened[i]);
    }
  }
}

static void draw_weights(snug_bin_search *self, snug_random *random) {
  const snug_rect_instance *rects = self->current.rects;
  double power = BINS_MOST_WEIGHT_POWER * snug_random_unit(random);
  for (uint32_t i = 0; i < rects->kind_count; i++) {
    double share = snug_size_area(rects->kinds[i].size) / snug_size_area(rects->space);
    self->weights[i] = snug_pow(share, power);
  }
  self->growth = BINS_GROWTH / (self->current.bin_count + BINS_GROWTH_DAMPING);
  if (self->current.bin_count <= BINS_FEW) {
    self->growth *= snug_pow(BINS_FEW_BINS_SPEEDUP, snug_random_unit(random));
  }
}

void snug_bin_search_start(snug_bin_search *self, snug_searcher *searcher,
                           const snug_bin_lists *start, bool only_last_bin) {
  snug_bin_lists *lists = &self->current;
  const snug_rect_instance *rects = start->rects;
  snug_bin_lists_copy(lists, start);
  draw_weights(self, &searcher->random);
  self->growth = only_last_bin ? 0 : self->growth;
  self->has_found = self->is_cheaper = false;
  self->moves = 0;
  self->last_container = -1;
  searcher->work += 20.0 * rects->copies + 30.0 * rects->kind_count;
  if (lists->missing.count > 0) {
    /* Any complete layout is better than this start, but a squeeze has only its one box. */
    open_bins(lists, rects->instance->goal == SNUG_BINS ? INFINITY : 0, &searcher->random);
  } else if (only_last_bin || rects->instance->container_count == 1) {
    uint32_t emptiest = snug_emptiest_bin(lists);
    self->last_container = lists->bins[emptiest].container;
    self->last_area = lists->bins[emptiest].area;
    snug_bin_close(lists, emptiest);
  } else {
    trade_bins(lists, &searcher->random);
  }
}

static double weight_of(const snug_bin_search *self, uint32_t kind) {
  return self->weights[kind] * snug_size_area(self->current.rects->kinds[kind].size);
}

/* Chooses a few different bins. Emptier ones are likelier, since they have more room to give. */
static void choose_bins(move *self) {
  snug_bin_lists *lists = self->lists;
  snug_random *random = &self->searcher->random;
  double draw = snug_random_unit(random);
  int wanted = 1;
  while (wanted < (int)lists->bin_count && draw >= BINS_MOVE_SIZE_CHANCES[wanted - 1]) {
    wanted++;
  }
  self->bin_count = 0;
  while (self->bin_count < wanted) {
    snug_bin_list *bin = &lists->bins[snug_random_below(random, lists->bin_count)];
    snug_bin_list *other = &lists->bins[snug_random_below(random, lists->bin_count)];
    if (other->area < bin->area && snug_random_chance(random, BINS_EMPTIER_CHANCE)) {
      bin = other;
    }
    bool is_new = true;
    for (int i = 0; i < self->bin_count; i++) {
      is_new &= self->removals[i].list != bin;
    }
    if (is_new) {
      self->removals[self->bin_count++].list = bin;
    }
  }
}

/* Turns a bin upside down, so that repacking its top reaches what was at the bottom. */
static void flip(move *self, snug_bin_list *bin) {
  const snug_rect_instance *rects = self->lists->rects;
  const snug_rect_container *container = &rects->containers[bin->container];
  uint32_t count = bin->count;
  if (container->obstacle_count > 0 || count > MOST_IN_MOVE) {
    return;
  }
  snug_rect_placement *placements = self->placements; /* They are not yet in use. */
  snug_bin_pop(self->lists, bin, count, placements);
  for (uint32_t i = 0; i < count; i++) {
    placements[i].y = container->size.height - snug_far_corner(rects, placements[i]).height;
  }
  self->searcher->out_of_memory |=
      !snug_sort_from_bottom(self->searcher->run->arena.allocator, placements, count);
  snug_bin_push(self->lists, bin, placements, count);
}

/* Moves the top of each chosen bin, which is often all of it, and the missing copies to the supply.
 */
static void take_out(move *self) {
  snug_random *random = &self->searcher->random;
  self->removals[self->bin_count].list = &self->lists->missing;
  self->supply_count = 0;
  for (int i = 0; i <= self->bin_count; i++) {
    removal *one = &self->removals[i];
    one->count = (uint32_t)snug_min(one->list->count, BINS_MOST_TAKEN);
    if (i < self->bin_count && one->list->count >= BINS_CROWDED) {
      if (snug_random_chance(random, BINS_FLIP_CHANCE)) {
        flip(self, one->list);
      }
      if (snug_random_below(random, 2) == 1) {
        one->count = BINS_FEWEST_TAKEN + snug_random_below(random, one->count - BINS_FEWEST_TAKEN);
      }
    }
    snug_bin_pop(self->lists, one->list, one->count, one->placements);
    self->supply_count =
        snug_add_to_supply(self->supply, self->supply_count, one->placements, one->count);
  }
}

static double supply_weight(const move *self) {
  double weight = 0;
  for (uint32_t i = 0; i < self->supply_count; i++) {
    weight += self->supply[i].count * self->supply[i].value;
  }
  return weight;
}

/* Refills one bin from the supply, with more than `weight_to_beat` or else with nothing. Writes the
 * new placements, and returns their count. */
static uint32_t refill(move *self, const removal *from, double weight_to_beat, double work,
                       snug_rect_placement *placements) {
  const snug_bin_list *bin = from->list;
  snug_arena scratch = snug_arena_make(self->searcher->run->arena.allocator);
  snug_rect_placement *kept = SNUG_NEW(&scratch, snug_rect_placement, bin->count);
  if (kept) {
    snug_bin_read(self->lists, bin, kept);
  }
  snug_repacking repacking = {.rects = self->lists->rects,
                              .container = self->lists->rects->containers[bin->container],
                              .kept = kept,
                              .kept_count = bin->count,
                              .cut_y = bin->count > 0 ? from->placements[0].y : 0,
                              .supply = self->supply,
                              .supply_count = self->supply_count,
                              .value_to_beat = weight_to_beat,
                              .work = work * snug_pow(from->count + 2, BINS_MOVE_WORK_POWER)};
  snug_beam_result result = {.placements = placements};
  self->searcher->out_of_memory =
      !kept || !snug_repack(&repacking, self->searcher, &result) ||
      !snug_sort_from_bottom(scratch.allocator, placements, result.count);
  snug_arena_release(&scratch);
  self->searcher->work += 1000;
  for (uint32_t i = 0; i < result.count; i++) {
    snug_supply *entry = self->supply;
    while (entry->kind != placements[i].orientation / 2) {
      entry++;
    }
    entry->count--;
  }
  return result.count;
}

static void accept_move(move *self) {
  const snug_rect_placement *placements = self->placements;
  for (int i = 0; i < self->bin_count; i++) {
    snug_bin_push(self->lists, self->removals[i].list, placements, self->placed[i]);
    placements += self->placed[i];
  }
  for (uint32_t i = 0; i < self->supply_count; i++) {
    snug_bin_add_missing(self->lists, self->supply[i].kind, self->supply[i].count);
  }
}

static void undo_move(move *self) {
  for (int i = 0; i <= self->bin_count; i++) {
    const removal *one = &self->removals[i];
    snug_bin_push(self->lists, one->list, one->placements, one->count);
  }
}

static void make_move(snug_bin_search *search, snug_searcher *searcher, double work) {
  move self;
  self.lists = &search->current;
  self.searcher = searcher;
  choose_bins(&self);
  take_out(&self);
  for (uint32_t i = 0; i < self.supply_count; i++) {
    self.supply[i].value = weight_of(search, self.supply[i].kind);
  }
  const removal *missing = &self.removals[self.bin_count];
  double allowed = 0; /* the weight that may be left in the supply */
  for (uint32_t i = 0; i < missing->count; i++) {
    allowed += weight_of(search, missing->placements[i].orientation / 2);
  }
  allowed *= 1 + SNUG_SAME_SUM;
  snug_rect_placement *placements = self.placements;
  for (int i = 0; i < self.bin_count && !searcher->out_of_memory; i++) {
    /* The last bin must take enough for the move to be accepted, which prunes its search. */
    double to_beat = i + 1 == self.bin_count ? snug_max(0, supply_weight(&self) - allowed) : 0;
    self.placed[i] = refill(&self, &self.removals[i], to_beat, work, placements);
    placements += self.placed[i];
  }
  if (!searcher->out_of_memory && supply_weight(&self) <= allowed) {
    accept_move(&self);
  } else {
    undo_move(&self);
  }
}

/* Copies the current bins to `found`, without the empty ones. */
static void keep_as_found(snug_bin_search *self) {
  snug_bin_lists *found = &self->found;
  snug_bin_lists_copy(found, &self->current);
  for (uint32_t left = found->bin_count; left > 0; left--) {
    if (found->bins[left - 1].count == 0) {
      snug_bin_close(found, left - 1);
    }
  }
  self->has_found = true;
}

/* Tries to put all the missing copies in the bin that was given up, which is then emptier. */
static void try_last_bin(snug_bin_search *self, snug_searcher *searcher, double work) {
  const snug_rect_instance *rects = self->current.rects;
  const snug_bin_list *missing = &self->current.missing;
  snug_rect_placement placements[BINS_MOST_IN_LAST_BIN];
  snug_supply supply[BINS_MOST_IN_LAST_BIN];
  snug_bin_read(&self->current, missing, placements);
  snug_repacking repacking = {.rects = rects,
                              .container = rects->containers[self->last_container],
                              .supply = supply,
                              .supply_count =
                                  snug_add_to_supply(supply, 0, placements, missing->count),
                              .needs_all = true,
                              .work = work * (BINS_LAST_BIN_MOVES * missing->count)};
  snug_beam_result result = {.placements = placements};
  searcher->out_of_memory |=
      !snug_repack(&repacking, searcher, &result) ||
      !snug_sort_from_bottom(searcher->run->arena.allocator, placements, result.count);
  if (result.found && !searcher->out_of_memory) {
    snug_bin_lists *found = &self->found;
    keep_as_found(self);
    while (found->missing.count > 0) {
      snug_bin_pop(found, &found->missing, 1, &(snug_rect_placement){0});
    }
    snug_bin_push(found, snug_bin_open(found, self->last_container), placements, result.count);
    self->last_area = missing->area;
    searcher->work += 5.0 * rects->copies;
  }
}

void snug_bin_search_run(snug_bin_search *self, snug_searcher *searcher, double work_limit) {
  const snug_bin_lists *lists = &self->current;
  const snug_bin_list *missing = &lists->missing;
  while (missing->count > 0 && lists->bin_count > 0 && searcher->work < work_limit &&
         !searcher->out_of_memory && snug_searcher_continues(searcher)) {
    double area_before = missing->area;
    double skewed = snug_pow(snug_random_unit(&searcher->random), 2); /* Most moves are cheap. */
    double work = BINS_MOVE_WORK * snug_pow(BINS_MOVE_WORK_SPREAD, skewed);
    make_move(self, searcher, work);
    self->moves++;
    uint32_t slot = missing->first;
    for (int i = 0; i < BINS_MOST_TAKEN && slot != SNUG_NO_SLOT; i++) {
      self->weights[lists->slots[slot].orientation / 2] += self->growth;
      slot = lists->next[slot];
    }
    if (self->last_container >= 0 && missing->area < snug_min(area_before, self->last_area) &&
        missing->count > 0 && missing->count <= BINS_MOST_IN_LAST_BIN) {
      try_last_bin(self, searcher, work);
    }
  }
  if (missing->count == 0) {
    keep_as_found(self);
    self->is_cheaper = true;
  }
  if (lists->bin_count == 0) {
    self->moves = INFINITY;
  }
}

bool snug_squeeze(const snug_rect_instance *rects, snug_rect_container container,
                  const snug_rect_layout *start, snug_searcher *searcher, double work,
                  snug_rect_layout *layout) {
  snug_rect_instance in_box = *rects;
  in_box.containers = &container;
  in_box.space = container.size;
  double work_limit = searcher->work + work;
  snug_arena scratch = snug_arena_make(searcher->run->arena.allocator);
  snug_bin_search search;
  searcher->out_of_memory = !snug_bin_search_init(&scratch, &in_box, &search);
  if (!searcher->out_of_memory) {
    snug_bin_lists *lists = &search.found; /* It is not yet in use. */
    snug_bin_list *bin = snug_bin_open(lists, 0);
    for (uint32_t i = 0; i < start->count; i++) {
      bool stays = snug_lies_within(rects, start->placements[i], container.size);
      snug_bin_push(lists, stays ? bin : &lists->missing, &start->placements[i], 1);
    }
    if (lists->missing.count > 0) {
      snug_bin_search_start(&search, searcher, lists, false);
      snug_bin_search_run(&search, searcher, work_limit);
    }
  }
  if (search.has_found) {
    snug_bin_read(&search.found, search.found.bins, layout->placements);
    layout->count = start->count;
  }
  snug_arena_release(&scratch);
  return search.has_found;
}
