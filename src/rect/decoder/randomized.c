/* Searches over sequences of the copies, and over sides of the square. An attempt fixes a side
 * below the best so far, and draws a sequence that has roughly the largest copies first. A
 * placer turns a sequence into a layout of that square, and the area that it leaves out is
 * the sequence's cost. Moves swap, shift or turn copies, and stay unless they lose more than a
 * small random allowance. When nothing is left out the side becomes the best, and the same sequence
 * goes on at a smaller one. An attempt that stops gaining gives way to a fresh sequence, at a side
 * nearer the best.
 *
 * Searchers share only the best side, which they learn between rounds. The best layout is always
 * complete. */
#include "rect/decoder/randomized.h"

#include "base/elementary.h"
#include "base/sort.h"
#include "rect/box_cost.h"
#include "rect/decoder/placer.h"
#include "rect/decoder/tuning.h"
#include "search/best.h"
#include "search/bounds.h"
#include "search/rounds.h"

#include <string.h>

/* A complete layout, and the side of the square round it. */
typedef struct square {
  snug_rect_placement *placements;
  int64_t side;
} square;

typedef struct search {
  snug_rect_instance rects;
  int64_t least_side;
  square best;
} search;

/* A searcher's state. Its sequence is the placer's. */
typedef struct attempt {
  snug_rect_placer placer;
  snug_keyed *keys;
  snug_orientation *before_move;
  square best;
  int64_t side;
  double leap; /* how far below the best side it aims, as a share of the way to the bound */
  double cost, least_cost;
  double fruitless_moves, fruitless_work;
} attempt;

/* Bottom-left obeys the sequence, so it reaches layouts that best fit never makes. But it wastes
 * more, and only among few copies can the search make up for that. */
static snug_rect_rule rule_of_searcher(const snug_rect_instance *rects, int number) {
  bool few = rects->copies + (uint32_t)rects->containers->obstacle_count <= RANDOMIZED_FEW;
  return few && number % 2 == 1 ? SNUG_BOTTOM_LEFT : SNUG_BEST_FIT;
}

static bool attempt_init(snug_arena *arena, const search *shared, const snug_searcher *searcher) {
  attempt *self = searcher->state;
  uint32_t copies = shared->rects.copies;
  self->keys = SNUG_NEW(arena, snug_keyed, copies);
  self->before_move = SNUG_NEW(arena, snug_orientation, copies);
  self->best = (square){SNUG_NEW(arena, snug_rect_placement, copies), SNUG_UNBOUNDED};
  self->leap = RANDOMIZED_LONGEST_LEAP;
  return snug_rect_placer_init(arena, &shared->rects,
                               rule_of_searcher(&shared->rects, searcher->number), true,
                               &self->placer);
}

/* Sorts the copies by a random blend of their sides, with noise. Returns false when out of memory.
 */
static bool draw_sequence(const snug_rect_instance *rects, attempt *self, snug_searcher *searcher,
                          double noise) {
  double width_weight = noise > 0 ? snug_random_unit(&searcher->random) : 0.5;
  uint32_t count = 0;
  for (uint32_t kind = 0; kind < rects->kind_count; kind++) {
    snug_size size = rects->kinds[kind].size;
    double length = width_weight * (double)size.width + (1 - width_weight) * (double)size.height;
    for (uint32_t copy = 0; copy < rects->kinds[kind].count; copy++) {
      double key = length * (1 + noise * snug_random_unit(&searcher->random));
      self->keys[count++] = (snug_keyed){snug_key_of_double(-key), 2 * kind};
    }
  }
  searcher->work += RANDOMIZED_SORT_WORK * count;
  if (!snug_sort_keyed(searcher->run->arena.allocator, self->keys, count)) {
    searcher->out_of_memory = true;
    return false;
  }
  for (uint32_t rank = 0; rank < count; rank++) {
    self->placer.sequence[rank] = self->keys[rank].index;
  }
  return true;
}

/* Places the sequence in a box, and keeps the layout if it is the searcher's best. Returns the area
 * left out, and sets `extent` to the box that the rest use. */
static double evaluate(const snug_rect_instance *rects, attempt *self, snug_searcher *searcher,
                       snug_size box, snug_size *extent) {
  snug_rect_placer *placer = &self->placer;
  snug_rect_container container = rects->containers[0];
  container.size = box;
  searcher->work +=
      snug_rect_place(placer, rects->copies, container, searcher->run, searcher->worker) +
      RANDOMIZED_MOVE_WORK * rects->copies;
  double left_out = rects->area;
  *extent = (snug_size){0, 0};
  for (uint32_t i = 0; i < placer->placed; i++) {
    snug_size corner = snug_far_corner(rects, placer->placements[i]);
    *extent = (snug_size){snug_larger(extent->width, corner.width),
                          snug_larger(extent->height, corner.height)};
    left_out -= snug_size_area(rects->kinds[placer->placements[i].orientation / 2].size);
  }
  int64_t side = snug_larger(extent->width, extent->height);
  if (placer->placed == rects->copies && side < self->best.side) {
    memcpy(self->best.placements, placer->placements, rects->copies * sizeof *placer->placements);
    self->best.side = side;
  }
  return left_out;
}

static double cost_at_side(const search *shared, attempt *self, snug_searcher *searcher) {
  snug_size extent;
  return evaluate(&shared->rects, self, searcher, (snug_size){self->side, self->side}, &extent);
}

/* Begins an attempt below `best_side`, with the sequence as it stands. */
static void aim(const search *shared, attempt *self, snug_searcher *searcher, int64_t best_side) {
  int64_t leap = (int64_t)(self->leap * (double)(best_side - shared->least_side));
  self->side = best_side - snug_larger(leap, 1);
  self->cost = self->least_cost = cost_at_side(shared, self, searcher);
  self->fruitless_moves = self->fruitless_work = 0;
}

static void change_sequence(const snug_rect_instance *rects, snug_orientation *sequence,
                            snug_random *random) {
  uint32_t from = snug_random_below(random, rects->copies);
  uint32_t to = snug_random_below(random, rects->copies);
  snug_orientation moved = sequence[from];
  if (rects->kinds[moved / 2].turns && snug_random_chance(random, RANDOMIZED_TURN_CHANCE)) {
    sequence[from] = moved ^ 1;
    return;
  }
  if (!snug_random_chance(random, RANDOMIZED_SHIFT_CHANCE)) {
    sequence[from] = sequence[to];
  } else if (from < to) {
    memmove(&sequence[from], &sequence[from + 1], (to - from) * sizeof *sequence);
  } else {
    memmove(&sequence[to + 1], &sequence[to], (from - to) * sizeof *sequence);
  }
  sequence[to] = moved;
}

static void try_move(const search *shared, attempt *self, snug_searcher *searcher) {
  const snug_rect_instance *rects = &shared->rects;
  size_t bytes = rects->copies * sizeof *self->before_move;
  memcpy(self->before_move, self->placer.sequence, bytes);
  change_sequence(rects, self->placer.sequence, &searcher->random);
  double work_before = searcher->work, cost = cost_at_side(shared, self, searcher);
  double allowance = -RANDOMIZED_TEMPERATURE * rects->area / rects->copies *
                     snug_log(1 - snug_random_unit(&searcher->random));
  if (cost <= self->cost + allowance) {
    self->cost = cost;
  } else {
    memcpy(self->placer.sequence, self->before_move, bytes);
  }
  self->fruitless_moves++;
  self->fruitless_work += searcher->work - work_before;
  if (cost < self->least_cost) {
    self->least_cost = cost;
    self->fruitless_moves = self->fruitless_work = 0;
  }
}

static bool has_failed(const search *shared, const attempt *self) {
  return self->fruitless_moves > RANDOMIZED_PATIENCE * shared->rects.copies ||
         self->fruitless_work > RANDOMIZED_MOST_FRUITLESS_WORK;
}

static void search_round(const void *context, snug_searcher *searcher) {
  const search *shared = context;
  attempt *self = searcher->state;
  while (searcher->work < RANDOMIZED_WORK_PER_ROUND && snug_searcher_continues(searcher)) {
    int64_t best_side = snug_lesser(shared->best.side, self->best.side);
    if (best_side <= shared->least_side) {
      return;
    }
    if (self->side >= best_side) {
      self->leap = snug_min(2 * self->leap, RANDOMIZED_LONGEST_LEAP);
      aim(shared, self, searcher, best_side);
    } else if (self->side > 0 && !has_failed(shared, self)) {
      try_move(shared, self, searcher);
    } else if (draw_sequence(&shared->rects, self, searcher, RANDOMIZED_NOISE)) {
      self->leap = snug_max(self->leap / 4, RANDOMIZED_SHORTEST_LEAP);
      aim(shared, self, searcher, best_side);
    } else {
      return;
    }
  }
}

/* Takes over a searcher's layout if it is the best of all. */
static void collect(search *shared, snug_best *best, const attempt *from) {
  if (from->best.side < shared->best.side) {
    shared->best.side = from->best.side;
    memcpy(shared->best.placements, from->best.placements,
           shared->rects.copies * sizeof *from->best.placements);
    snug_best_record(best, (snug_quality){.cost = snug_box_side(&shared->rects, from->best.side)});
  }
}

/* Packs the copies, largest first, in strips whose width closes in on their height. A strip takes
 * every copy, so there is a layout from the first one on. */
static bool pack_first_strips(search *shared, snug_best *best, snug_searcher *searcher) {
  attempt *self = searcher->state;
  if (!draw_sequence(&shared->rects, self, searcher, 0)) {
    return false;
  }
  snug_size box = {shared->least_side, SNUG_UNBOUNDED}, extent;
  for (int i = 0; i < RANDOMIZED_FIRST_WIDTHS && snug_run_continues(best->run, 0); i++) {
    evaluate(&shared->rects, self, searcher, box, &extent);
    snug_run_charge(best->run, searcher->work);
    searcher->work = 0;
    collect(shared, best, self);
    int64_t middle = (box.width + snug_lesser(extent.height, shared->best.side)) / 2;
    if (middle == box.width || middle < shared->least_side) {
      break;
    }
    box.width = middle;
  }
  return true;
}

static bool write_layout(const void *source, snug_arena *arena, snug_layout *layout) {
  const search *shared = source;
  double side = snug_box_side(&shared->rects, shared->best.side);
  layout->size = (snug_vec){side, side};
  return snug_rect_write_placements(arena, &shared->rects, NULL, shared->best.placements,
                                    shared->rects.copies, layout);
}

static bool search_sides(search *shared, snug_best *best) {
  snug_run *run = best->run;
  int count = shared->rects.copies <= RANDOMIZED_MOST_SHARED ? RANDOMIZED_SEARCHERS : 1;
  snug_rounds rounds;
  bool done =
      snug_rounds_init(&rounds, run, &run->arena, count, sizeof(attempt), search_round, shared);
  for (int i = 0; done && i < count; i++) {
    done = attempt_init(&run->arena, shared, rounds.searchers[i]);
  }
  done = done && pack_first_strips(shared, best, rounds.searchers[0]);
  while (done && shared->best.side > shared->least_side && snug_run_continues(run, 0)) {
    done = snug_rounds_run(&rounds);
    for (int i = 0; done && i < count; i++) {
      collect(shared, best, rounds.searchers[i]->state);
    }
  }
  return done;
}

bool snug_randomized_solve(snug_run *run, const snug_instance *instance, snug_outcome *outcome) {
  search shared = {.best.side = SNUG_UNBOUNDED};
  const snug_rect_instance *rects = &shared.rects;
  if (!snug_list_misfits(&run->arena, instance, outcome) ||
      !snug_rect_instance_build(&run->arena, instance, &shared.rects)) {
    return false;
  }
  double least_cost = snug_least_box_cost(rects);
  outcome->bound = snug_true_box_bound(rects, least_cost);
  shared.least_side =
      snug_larger(snug_extent_within(rects, least_cost), snug_useful_widths(rects).first);
  shared.best.placements = SNUG_NEW(&run->arena, snug_rect_placement, rects->copies);
  snug_best best = snug_best_make(run, instance->goal, outcome, write_layout, &shared);
  best.tolerance = SNUG_ROUNDING;
  if (rects->copies == 0) {
    shared.best.side = 0;
    snug_best_record(&best, (snug_quality){.cost = 0});
  } else if (run->arena.failed || !search_sides(&shared, &best)) {
    return false;
  }
  return snug_run_stopped(run) == SNUG_STOP_ERROR || snug_best_finish(&best);
}
