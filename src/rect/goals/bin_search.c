#include "rect/goals/bin_search.h"

#include <string.h>

/* Of a full bin only the top is repacked, and of many loose copies only some are offered. */
enum { MOST_BINS = 4, MOST_TAKEN = 128, MOST_COPIES = (MOST_BINS + 1) * MOST_TAKEN };

/* One repacking of a few bins. */
typedef struct move {
  snug_bin_walker *walker;
  snug_repacking job;
  snug_load *bins[MOST_BINS];
  uint32_t taken[MOST_BINS + 1],
      placed[MOST_BINS]; /* the last of `taken` is from the loose copies */
  snug_rect_placement old_spots[MOST_BINS + 1][MOST_TAKEN], new_spots[MOST_COPIES];
  snug_supply stock[MOST_COPIES];
  int bin_count;
} move;

bool snug_bin_walker_init(snug_arena *arena, const snug_rect_instance *rects,
                          snug_bin_walker *self) {
  *self = (snug_bin_walker){.weights = SNUG_NEW(arena, double, rects->kind_count)};
  return snug_binning_init(arena, rects, &self->state) &&
         snug_binning_init(arena, rects, &self->find);
}

/* Spends what giving up bins saved on other ones, while staying below `saved`. */
static void open_cheaper(snug_binning *state, double saved, snug_random *random) {
  const snug_instance *instance = state->rects->instance;
  for (int opened = 0, tries = 0;
       tries < 4 * instance->container_count && opened < SNUG_SPARE_BINS &&
       state->bin_count < state->rects->copies + SNUG_SPARE_BINS;
       tries++) {
    int container = (int)snug_random_below(random, (uint32_t)instance->container_count);
    double cost = instance->containers[container].cost;
    if (cost < saved * (1 - 1e-9) && snug_binning_spare(state, container) > 0) {
      snug_binning_open(state, container);
      saved -= cost;
      opened++;
    }
  }
}

void snug_bin_walker_start(snug_bin_walker *self, const snug_binning *from, bool polish,
                           snug_random *random) {
  snug_binning *state = &self->state;
  const snug_rect_instance *rects = from->rects;
  snug_binning_copy(state, from);
  double power = 0.3 * snug_random_unit(random);
  /* With few bins a move changes more, so weights may change faster too. */
  self->growth =
      0.02 / (from->bin_count + 4) * (from->bin_count <= 2 ? pow(20, snug_random_unit(random)) : 1);
  self->growth = polish ? 0 : self->growth;
  for (uint32_t i = 0; i < rects->kind_count; i++) {
    self->weights[i] =
        pow(snug_size_area(rects->kinds[i].size) / snug_size_area(rects->space), power);
  }
  self->has_find = self->is_cheaper = false;
  self->stalled = 0;
  self->last_container = -1;
  self->work += 20.0 * rects->copies + 30.0 * rects->kind_count;
  if (state->loose.count > 0) {
    open_cheaper(state, rects->instance->goal == SNUG_BINS ? INFINITY : 0, random);
    return;
  }
  uint32_t bin = snug_binning_emptiest(state);
  if (polish || rects->instance->container_count == 1) {
    self->last_container = state->bins[bin].container;
    self->last_area = state->bins[bin].area;
    snug_binning_close(state, bin);
    return;
  }
  double saved = 0;
  for (uint32_t left = 1 + snug_random_below(random, 3); left > 0 && state->bin_count > 0; left--) {
    bin = saved == 0 && snug_random_below(random, 2) ? bin
                                                     : snug_random_below(random, state->bin_count);
    saved += rects->instance->containers[state->bins[bin].container].cost;
    snug_binning_close(state, bin);
    bin = 0;
  }
  open_cheaper(state, saved, random);
}

static double weight_of(const snug_bin_walker *self, uint32_t kind) {
  return self->weights[kind] * snug_size_area(self->state.rects->kinds[kind].size);
}

/* Of two bins drawn at random, the emptier has more to give. */
static void choose_bins(move *self) {
  snug_binning *state = &self->walker->state;
  snug_random *random = self->job.random;
  double chance = snug_random_unit(random);
  int wanted = (int)snug_min(state->bin_count, chance < 0.4    ? 1
                                               : chance < 0.8  ? 2
                                               : chance < 0.95 ? 3
                                                               : MOST_BINS);
  while (self->bin_count < wanted) {
    snug_load *bin = &state->bins[snug_random_below(random, state->bin_count)];
    snug_load *other = &state->bins[snug_random_below(random, state->bin_count)];
    bin = other->area < bin->area && snug_random_unit(random) < 0.5 ? other : bin;
    bool is_new = true;
    for (int i = 0; i < self->bin_count; i++) {
      is_new &= self->bins[i] != bin;
    }
    self->bins[self->bin_count] = bin;
    self->bin_count += is_new;
  }
}

/* Turns a bin upside down, so that repacking its top reaches what was at the bottom. */
static void flip(move *self, snug_load *bin) {
  snug_binning *state = &self->walker->state;
  const snug_rect_container *space = &state->rects->containers[bin->container];
  uint32_t count = bin->count;
  if (space->obstacle_count > 0 || count > MOST_COPIES) {
    return;
  }
  snug_binning_pop(state, bin, count, self->new_spots);
  for (uint32_t i = 0; i < count; i++) {
    snug_rect_placement *spot = &self->new_spots[i];
    spot->y =
        space->size.height - spot->y - snug_oriented_size(state->rects, spot->orientation).height;
  }
  self->walker->out_of_memory |=
      !snug_sort_from_bottom(self->job.run->arena.allocator, self->new_spots, count);
  snug_binning_push(state, bin, self->new_spots, count);
}

static double take_out(move *self) {
  snug_binning *state = &self->walker->state;
  double loose_weight = 0;
  for (int i = 0; i <= self->bin_count; i++) {
    snug_load *load = i < self->bin_count ? self->bins[i] : &state->loose;
    if (i < self->bin_count && load->count > 12 && snug_random_unit(self->job.random) < 0.15) {
      flip(self, load);
    }
    self->taken[i] = (uint32_t)snug_min(load->count, MOST_TAKEN);
    if (i < self->bin_count && load->count > 12 && snug_random_below(self->job.random, 2)) {
      self->taken[i] = 6 + snug_random_below(self->job.random, self->taken[i] - 6);
    }
    snug_binning_pop(state, load, self->taken[i], self->old_spots[i]);
    self->job.stock_count =
        snug_add_to_supply(self->stock, self->job.stock_count, self->old_spots[i], self->taken[i]);
  }
  for (uint32_t i = 0; i < self->taken[self->bin_count]; i++) {
    loose_weight += weight_of(self->walker, self->old_spots[self->bin_count][i].orientation / 2);
  }
  for (uint32_t i = 0; i < self->job.stock_count; i++) {
    self->stock[i].value = weight_of(self->walker, self->stock[i].kind);
  }
  return loose_weight;
}

static double stock_weight(const move *self) {
  double weight = 0;
  for (uint32_t i = 0; i < self->job.stock_count; i++) {
    weight += self->stock[i].count * self->stock[i].value;
  }
  return weight;
}

/* Fills one bin from the stock. Returns false when out of memory. */
static bool repack_bin(move *self, int index, snug_rect_placement *spots) {
  const snug_load *bin = self->bins[index];
  snug_arena scratch = snug_arena_make(self->job.run->arena.allocator);
  snug_rect_placement *kept = SNUG_NEW(&scratch, snug_rect_placement, bin->count);
  snug_beam_result result = {.spots = spots};
  if (kept) {
    snug_binning_read(&self->walker->state, bin, kept);
  }
  self->job.space = self->job.rects->containers[bin->container];
  self->job.kept = kept;
  self->job.kept_count = bin->count;
  self->job.floor = bin->count ? self->old_spots[index][0].y : 0;
  bool done = kept && snug_repack(&self->job, &result) &&
              snug_sort_from_bottom(scratch.allocator, spots, result.count);
  snug_arena_release(&scratch);
  self->walker->work += result.work + 1000;
  self->placed[index] = result.count;
  for (uint32_t i = 0; i < result.count; i++) {
    snug_supply *entry = self->stock;
    while (entry->kind != spots[i].orientation / 2) {
      entry++;
    }
    entry->count--;
  }
  return done;
}

static void put_back(move *self, bool accepted) {
  snug_binning *state = &self->walker->state;
  const snug_rect_placement *spots = self->new_spots;
  for (int i = 0; i < self->bin_count; spots += self->placed[i++]) {
    snug_binning_push(state, self->bins[i], accepted ? spots : self->old_spots[i],
                      accepted ? self->placed[i] : self->taken[i]);
  }
  if (!accepted) {
    snug_binning_push(state, &state->loose, self->old_spots[self->bin_count],
                      self->taken[self->bin_count]);
  }
  for (uint32_t i = 0; accepted && i < self->job.stock_count; i++) {
    for (uint32_t copy = 0; copy < self->stock[i].count; copy++) {
      snug_binning_push(state, &state->loose,
                        &(snug_rect_placement){.orientation = 2 * self->stock[i].kind}, 1);
    }
  }
}

static void make_move(snug_bin_walker *walker, snug_repacking job) {
  move self;
  self.walker = walker;
  self.bin_count = 0;
  self.job = job;
  self.job.stock = self.stock;
  memset(self.placed, 0, sizeof self.placed);
  choose_bins(&self);
  double allowed = take_out(&self) * (1 + 1e-9);
  snug_rect_placement *spots = self.new_spots;
  for (int i = 0; i < self.bin_count && !walker->out_of_memory; spots += self.placed[i++]) {
    /* The last bin must take enough for the move to be accepted, which prunes its search. */
    self.job.to_beat = i + 1 == self.bin_count ? snug_max(0, stock_weight(&self) - allowed) : 0;
    self.job.work = job.work * pow(self.taken[i] + 2, 1.5);
    walker->out_of_memory = !repack_bin(&self, i, spots);
  }
  put_back(&self, !walker->out_of_memory && stock_weight(&self) <= allowed);
}

static void close_empty_bins(snug_binning *state) {
  for (uint32_t i = state->bin_count; i-- > 0;) {
    if (state->bins[i].count == 0) {
      snug_binning_close(state, i);
    }
  }
}

/* Tries to put all the loose copies in the bin that was given up. */
static void try_last_bin(snug_bin_walker *self, snug_repacking job) {
  const snug_load *loose = &self->state.loose;
  snug_arena scratch = snug_arena_make(job.run->arena.allocator);
  snug_rect_placement *spots = SNUG_NEW(&scratch, snug_rect_placement, loose->count);
  snug_supply *stock = SNUG_NEW(&scratch, snug_supply, loose->count);
  snug_beam_result result = {.spots = spots};
  if (!scratch.failed) {
    snug_binning_read(&self->state, loose, spots);
    job.stock = stock;
    job.stock_count = snug_add_to_supply(stock, 0, spots, loose->count);
    job.space = job.rects->containers[self->last_container];
    job.all = true;
    job.work *= 4 * loose->count;
  }
  self->out_of_memory |= scratch.failed || !snug_repack(&job, &result) ||
                         !snug_sort_from_bottom(scratch.allocator, spots, result.count);
  self->work += result.work;
  if (result.found && !self->out_of_memory) {
    snug_binning *find = &self->find;
    snug_binning_copy(find, &self->state);
    for (snug_rect_placement spot; find->loose.count > 0;) {
      snug_binning_pop(find, &find->loose, 1, &spot);
    }
    close_empty_bins(find);
    snug_binning_push(find, snug_binning_open(find, self->last_container), spots, result.count);
    self->last_area = loose->area;
    self->has_find = true;
    self->work += 5.0 * job.rects->copies;
  }
  snug_arena_release(&scratch);
}

void snug_bin_walk(snug_bin_walker *self, snug_run *run, int worker, double work_limit,
                   snug_random *random) {
  snug_binning *state = &self->state;
  while (state->loose.count > 0 && state->bin_count > 0 && self->work < work_limit &&
         !self->out_of_memory && snug_run_continues(run, worker)) {
    double before = state->loose.area;
    snug_repacking job = {.rects = state->rects,
                          .work = 400 * pow(16, pow(snug_random_unit(random), 2)),
                          .random = random,
                          .run = run,
                          .worker = worker};
    make_move(self, job);
    self->stalled++;
    uint32_t slot = state->loose.first;
    for (int i = 0; i < MOST_TAKEN && slot != SNUG_NO_SLOT; i++, slot = state->next[slot]) {
      self->weights[state->slots[slot].orientation / 2] += self->growth;
    }
    if (self->last_container >= 0 && state->loose.area < snug_min(before, self->last_area) &&
        state->loose.count > 0 && state->loose.count <= SNUG_MOST_PIECES / 8) {
      try_last_bin(self, job);
    }
  }
  if (state->loose.count == 0) {
    snug_binning_copy(&self->find, state);
    close_empty_bins(&self->find);
    self->has_find = self->is_cheaper = true;
  }
  self->stalled = state->bin_count ? self->stalled : INFINITY;
}

bool snug_squeeze(const snug_repacking *job, const snug_rect_layout *from, snug_rect_layout *spots,
                  double *spent) {
  snug_rect_container space = job->space;
  snug_rect_instance boxed = *job->rects;
  boxed.containers = &space;
  boxed.space = space.size;
  snug_arena scratch = snug_arena_make(job->run->arena.allocator);
  snug_bin_walker walker;
  bool done = snug_bin_walker_init(&scratch, &boxed, &walker);
  if (done) {
    snug_binning *start = &walker.find;
    snug_load *bin = snug_binning_open(start, 0);
    for (const snug_rect_placement *spot = from->placements; spot < from->placements + from->count;
         spot++) {
      snug_size size = snug_oriented_size(&boxed, spot->orientation);
      bool inside =
          spot->x + size.width <= space.size.width && spot->y + size.height <= space.size.height;
      snug_binning_push(start, inside ? bin : &start->loose, spot, 1);
    }
    if (start->loose.count > 0) {
      snug_bin_walker_start(&walker, start, false, job->random);
      snug_bin_walk(&walker, job->run, job->worker, job->work, job->random);
    }
    if (walker.has_find) {
      snug_binning_read(&walker.find, walker.find.bins, spots->placements);
      spots->count = from->count;
    }
    *spent += walker.work;
  }
  snug_arena_release(&scratch);
  return done && !walker.out_of_memory;
}
