#include "geom/tolerance.h"
#include "rect/beam/batch.h"
#include "rect/bounds/lower_bounds.h"
#include "rect/box_cost.h"
#include "rect/exact/prover.h"
#include "rect/goals/bin_search.h"
#include "rect/goals/goals.h"

/* Constructions give a first layout. Then each attempt picks a box that would be better, and asks
 * the beam whether everything fits it. Where that is too much work, it keeps the bottom of a layout
 * and searches the rest. */

static const double WORK_FOR_CONSTRUCTIONS = 3e7,
                    WORK_WORTH_A_FRESH_BASE = 600; /* the latter, a copy */
/* While modest attempts succeed with strides this long, they get nearly all the work. */
static const double EASY_STRIDE = 0.3;
enum { MOST_FIRST_WIDTHS = 40, BOX_TRIES = 64, MOST_TO_SQUEEZE = 1000 };

typedef struct trial {
  snug_rect_layout spots;
  snug_size box;
  bool found, refuted, ambitious;
} trial;

typedef struct search {
  snug_rect_workspace *workspace;
  const snug_rect_instance *rects;
  snug_widths widths;
  snug_rect_layout best; /* sorted from the bottom */
  snug_size extent;
  double cost, floor, bound;
  double
      stride; /* the share of the way from the cost to the floor that a modest attempt aims for */
  uint64_t batches;
  trial trials[SNUG_BATCH_SIZE];
} search;

static bool is_settled(const search *self) {
  return self->cost <= self->floor * (1 + SNUG_ROUNDING);
}

static bool write_layout(const void *source, snug_arena *arena, snug_layout *layout) {
  const search *self = source;
  layout->size = snug_box_true_size(self->rects, self->extent);
  return snug_rect_write_placements(arena, self->rects, NULL, self->best.placements,
                                    self->best.count, layout);
}

/* A layout that lacks copies is kept only until there is one with more. */
static bool consider(search *self, const snug_rect_layout *spots) {
  snug_size extent = snug_rect_layout_extent(self->rects, spots);
  double cost = spots->count == self->rects->copies ? snug_box_cost(self->rects, extent) : INFINITY;
  bool fuller = isinf(self->cost) && spots->count > self->best.count &&
                !isinf(snug_box_cost(self->rects, extent));
  if (!(cost < self->cost * (1 - SNUG_ROUNDING) || fuller)) {
    return true;
  }
  snug_rect_layout_copy(&self->best, spots);
  self->extent = extent;
  self->cost = cost;
  if (!isinf(cost)) {
    snug_run_report(self->workspace->run, cost, self->bound, write_layout, self);
  }
  return snug_sort_from_bottom(self->workspace->run->arena.allocator, self->best.placements,
                               self->best.count);
}

static snug_rect_container space_of(const search *self, snug_size box) {
  return (snug_rect_container){box, self->rects->containers->obstacles,
                               self->rects->containers->obstacle_count};
}

static int64_t usable_width(const search *self, double wanted) {
  snug_widths widths = self->widths;
  double steps =
      round((snug_min(wanted, (double)widths.last) - (double)widths.first) / (double)widths.step);
  return snug_widen_at_same_cost(self->rects,
                                 widths.first + (int64_t)snug_max(0, steps) * widths.step);
}

/* A square's side is closed in on. For an area, widths fan out from that of a square. */
static int64_t first_width(const search *self, int index) {
  double side = sqrt(self->rects->area), limit = (double)self->rects->space.height;
  if (self->rects->instance->goal == SNUG_SQUARE && !isinf(self->cost)) {
    double reached = (double)snug_larger(self->extent.width, self->extent.height);
    return usable_width(self, reached - (reached - side) * fmod(0.5 + 0.618 * index, 1));
  }
  if (isinf(self->cost) && index % 2) {
    return self->widths.last;
  }
  double turn = index % 2 ? (index + 1) / 2.0 : index / -2.0;
  return usable_width(self, snug_max(side, self->rects->area / limit) * pow(1.04, turn));
}

static bool construct_first(search *self) {
  snug_rect_workspace *workspace = self->workspace;
  snug_run *run = workspace->run;
  snug_rect_layout *spots = &self->trials[0].spots;
  int width_count = self->widths.first == self->widths.last ? 1 : MOST_FIRST_WIDTHS;
  double allowed = run->work_done + WORK_FOR_CONSTRUCTIONS * (width_count > 1 ? 4 : 1);
  bool done = true;
  for (int rule = 0; rule < SNUG_SEQUENCE_RULES && done; rule++) {
    done = snug_workspace_order(workspace, rule);
    for (int i = 0; i < width_count && done; i++) {
      int64_t width = first_width(self, i);
      snug_size box = {width, snug_height_below_cost(self->rects, width, INFINITY)};
      bool complete =
          snug_workspace_construct(workspace, space_of(self, box), false, spots).complete;
      bool cut_short =
          !complete && snug_run_stopped(run) && snug_run_stopped(run) != SNUG_STOP_EFFORT;
      done = cut_short || consider(self, spots);
      if (is_settled(self) || run->work_done > allowed || !snug_run_continues(run, 0)) {
        return done;
      }
    }
  }
  return done;
}

/* A box that costs less than `below`, and has the area. Its height is 0 when none was found. */
static snug_size choose_box(const search *self, double below, snug_random *random) {
  const snug_rect_instance *rects = self->rects;
  if (rects->instance->goal != SNUG_AREA) {
    int64_t width = rects->instance->goal == SNUG_STRIP ? rects->space.width : 1;
    int64_t height = snug_height_below_cost(rects, width, below);
    return (snug_size){rects->instance->goal == SNUG_STRIP ? width : height, height};
  }
  snug_size best = {1, 0};
  double most_area = 0, range = log((double)self->widths.last / (double)self->widths.first);
  for (int i = 0, fitting = 0; i < BOX_TRIES && fitting < 3; i++) {
    double share = snug_random_unit(random),
           wanted = (double)self->widths.first * exp(range * share);
    if (i % 2 == 0 && rects->copies > 20) {
      wanted = (share < 0.5 ? (double)self->extent.width : sqrt(rects->area)) *
               pow(4, pow(2 * snug_random_unit(random) - 1, 3));
    }
    snug_size box = {usable_width(self, wanted), 0};
    box.height = snug_height_below_cost(rects, box.width, below);
    if (snug_size_area(box) >= rects->area &&
        (rects->kind_count > 200 || snug_least_height(rects, box.width) <= box.height)) {
      fitting++;
      best = snug_size_area(box) > most_area ? box : best;
      most_area = snug_size_area(best);
    }
  }
  return best;
}

/* Moves what can stay of the best layout to the front of `spots`, and the rest behind it. Returns
 * how many stay. */
static uint32_t keep_bottom(const search *self, const snug_rect_layout *base, uint32_t tail,
                            snug_size box, snug_rect_layout *spots, int64_t *floor) {
  uint32_t kept = 0, loose = base->count;
  *floor = tail < base->count ? snug_lesser(base->placements[base->count - tail].y, box.height) : 0;
  for (uint32_t i = 0; i < base->count; i++) {
    snug_rect_placement spot = base->placements[i];
    snug_size size = snug_oriented_size(self->rects, spot.orientation);
    bool stays = i + tail < base->count && spot.y <= *floor && spot.x + size.width <= box.width &&
                 spot.y + size.height <= box.height;
    spots->placements[stays ? kept++ : --loose] = spot;
  }
  return kept;
}

static uint32_t stock_everything(const snug_rect_instance *rects, snug_supply *stock) {
  for (uint32_t i = 0; i < rects->kind_count; i++) {
    stock[i] = (snug_supply){i, rects->kinds[i].count, 0};
  }
  return rects->kind_count;
}

/* A base layout at the box's width, built on this thread. */
static bool construct_base(const search *self, snug_arena *scratch, snug_attempt *attempt,
                           snug_size box, snug_rect_layout *base) {
  snug_constructor constructor;
  if (!snug_constructor_init(scratch, &self->workspace->tables, true, &constructor) ||
      !snug_rect_layout_init(scratch, self->rects, base)) {
    return false;
  }
  snug_rect_container space = space_of(self, (snug_size){box.width, SNUG_UNBOUNDED});
  base->count =
      snug_construct(&constructor, &(snug_construction){self->workspace->sequence, space, 0,
                                                        SNUG_UNBOUNDED, INFINITY, base->placements,
                                                        self->workspace->run, attempt->worker})
          .placed;
  attempt->spent += 250.0 * self->rects->copies;
  return true;
}

static bool try_box(const search *self, snug_arena *scratch, snug_attempt *attempt, trial *one) {
  const snug_rect_instance *rects = self->rects;
  uint32_t tail = snug_tail_length(rects, rects->copies, attempt->work, &attempt->random), kept = 0;
  /* Even when all could be searched, the best layout's bottom is worth keeping now and then. */
  if (tail == rects->copies && !one->ambitious && attempt->number >= SNUG_BATCH_SIZE / 2 &&
      rects->copies > 30) {
    tail = (uint32_t)(tail * (0.2 + 0.6 * snug_random_unit(&attempt->random)));
  }
  snug_rect_layout base = self->best;
  if (tail < rects->copies && (base.count < rects->copies || self->extent.width > one->box.width ||
                               self->extent.width < one->box.width * 99 / 100)) {
    if (attempt->work < WORK_WORTH_A_FRESH_BASE * rects->copies) {
      return true;
    }
    if (!construct_base(self, scratch, attempt, one->box, &base)) {
      return false;
    }
  }
  snug_repacking job = {.rects = rects,
                        .space = space_of(self, one->box),
                        .kept = one->spots.placements,
                        .all = true,
                        .work = attempt->work,
                        .random = &attempt->random,
                        .run = self->workspace->run,
                        .worker = attempt->worker,
                        .cancel_from = attempt->cancel_from,
                        .number = attempt->number};
  if (tail < rects->copies) {
    kept = base.count == rects->copies
               ? keep_bottom(self, &base, tail, one->box, &one->spots, &job.floor)
               : 0;
    attempt->spent += 5.0 * rects->copies + 0.2 * tail * tail;
  }
  snug_supply *stock = SNUG_NEW(scratch, snug_supply, SNUG_MOST_PIECES);
  if (!stock || rects->copies - kept > SNUG_MOST_PIECES ||
      (tail < rects->copies && base.count < rects->copies)) {
    return stock != NULL;
  }
  job.kept_count = kept;
  job.stock = stock;
  job.stock_count =
      kept ? snug_add_to_supply(stock, 0, one->spots.placements + kept, rects->copies - kept)
           : stock_everything(rects, stock);
  snug_beam_result result = {.spots = one->spots.placements + kept};
  bool done = snug_repack(&job, &result);
  attempt->spent += result.work;
  one->spots.count = kept + result.count;
  one->found = result.found;
  one->refuted = result.exhaustive && !result.found;
  return done;
}

static bool squeeze_into_box(const search *self, snug_attempt *attempt, trial *one) {
  snug_repacking job = {.rects = self->rects,
                        .space = space_of(self, one->box),
                        .work = attempt->work,
                        .random = &attempt->random,
                        .run = self->workspace->run,
                        .worker = attempt->worker};
  one->spots.count = 0;
  bool done = snug_squeeze(&job, &self->best, &one->spots, &attempt->spent);
  one->found = one->spots.count > 0;
  return done;
}

/* With no area to spare the search prunes so well that the floor may be easier than just above. */
static bool floor_is_perfect(const search *self, snug_random *random) {
  return snug_size_area(choose_box(self, self->floor * (1 + 2 * SNUG_ROUNDING), random)) ==
         self->rects->area;
}

static void attempt_box(void *context, snug_attempt *attempt) {
  search *self = context;
  trial one = {.spots = self->trials[attempt->number].spots};
  one.ambitious = floor_is_perfect(self, &attempt->random) && self->stride < EASY_STRIDE
                      ? attempt->number % 4 != 2
                      : attempt->number == SNUG_BATCH_SIZE - 1;
  double at_floor = self->floor * (1 + 2 * SNUG_ROUNDING);
  double below = isinf(self->cost) ? INFINITY
                                   : self->cost - (self->cost - self->floor) * self->stride *
                                                      snug_random_unit(&attempt->random);
  one.box =
      choose_box(self, one.ambitious ? at_floor : snug_max(below, at_floor), &attempt->random);
  if (one.box.height == 0) {
    one.box = choose_box(self, self->cost, &attempt->random);
  }
  attempt->spent = 2e4;
  snug_arena scratch = snug_arena_make(self->workspace->run->arena.allocator);
  bool squeeze = (attempt->number == 5 || (attempt->number == 1 && self->batches % 2)) &&
                 !isinf(self->cost) && self->rects->copies <= MOST_TO_SQUEEZE;
  attempt->out_of_memory =
      one.box.height > 0 &&
      !(squeeze ? squeeze_into_box(self, attempt, &one) : try_box(self, &scratch, attempt, &one));
  snug_arena_release(&scratch);
  attempt->settles = one.found || (one.refuted && self->rects->instance->goal != SNUG_AREA);
  self->trials[attempt->number] = one;
}

static void raise_floor(search *self, double floor) {
  if (floor > self->floor) {
    self->floor = floor;
    self->bound = snug_true_box_bound(self->rects, floor);
  }
}

static bool run_batch(search *self, snug_batcher *batcher) {
  for (int i = 0; i < SNUG_BATCH_SIZE; i++) {
    self->trials[i].found = self->trials[i].refuted = false;
  }
  int counted = snug_batch_run(batcher);
  self->batches++;
  double before = self->cost;
  for (int i = 0; i < counted; i++) {
    const trial *one = &self->trials[i];
    if (one->found && !consider(self, &one->spots)) {
      return false;
    }
    if (one->refuted && self->rects->instance->goal != SNUG_AREA) {
      raise_floor(self, snug_true_length(self->rects, one->box.height + 1));
    }
  }
  self->stride =
      self->cost < before ? snug_min(0.6, 2 * self->stride) : snug_max(0.05, 0.7 * self->stride);
  return counted >= 0;
}

static bool improve(search *self, double proof_share) {
  snug_run *run = self->workspace->run;
  snug_batcher batcher = {.run = run, .search = attempt_box, .context = self};
  snug_prover prover = snug_prover_make(self->workspace);
  bool done = true;
  while (done && !is_settled(self) && snug_run_continues(run, 0)) {
    double before = run->work_done, floor = self->floor;
    done = run_batch(self, &batcher);
    if (done && proof_share > 0 && !is_settled(self)) {
      snug_rect_layout *spots = &self->trials[0].spots;
      floor = snug_max(floor, self->floor);
      done =
          snug_prover_advance(&prover, (run->work_done - before) * proof_share / (1 - proof_share),
                              self->cost, &floor, spots);
      raise_floor(self, floor);
      done = done && (spots->count == 0 || consider(self, spots));
    }
  }
  snug_prover_release(&prover);
  return done;
}

static bool start(snug_rect_workspace *workspace, search *self) {
  const snug_rect_instance *rects = &workspace->rects;
  snug_arena *arena = &workspace->run->arena;
  *self = (search){.workspace = workspace,
                   .rects = rects,
                   .widths = snug_useful_widths(rects),
                   .cost = INFINITY,
                   .floor = -1,
                   .stride = 0.5};
  snug_rect_layout_init(arena, rects, &self->best);
  for (int i = 0; i < SNUG_BATCH_SIZE; i++) {
    snug_rect_layout_init(arena, rects, &self->trials[i].spots);
  }
  raise_floor(self, snug_least_box_cost(rects));
  return !arena->failed && construct_first(self);
}

bool snug_open_size_first_layout(snug_rect_workspace *workspace, snug_rect_layout *spots,
                                 double *floor) {
  search self;
  bool done = start(workspace, &self);
  *spots = self.best;
  *floor = self.floor;
  return done;
}

bool snug_open_size_outcome(snug_rect_workspace *workspace, const snug_rect_layout *spots,
                            double bound, snug_outcome *outcome) {
  const snug_rect_instance *rects = &workspace->rects;
  snug_size extent = snug_rect_layout_extent(rects, spots);
  outcome->infeasible |= isinf(bound);
  outcome->bound = isinf(bound) ? NAN : bound;
  outcome->optimal =
      spots->count == rects->copies && snug_box_cost(rects, extent) <= bound * (1 + SNUG_ROUNDING);
  outcome->found = spots->count > 0 || rects->copies == 0;
  outcome->layout.size = snug_box_true_size(rects, extent);
  return snug_rect_write_placements(&workspace->run->arena, rects, NULL, spots->placements,
                                    spots->count, &outcome->layout);
}

bool snug_solve_open_size(snug_rect_workspace *workspace, double proof_share,
                          snug_outcome *outcome) {
  search self;
  return start(workspace, &self) && snug_workspace_order(workspace, 0) &&
         improve(&self, proof_share) &&
         snug_open_size_outcome(workspace, &self.best, self.bound, outcome);
}
