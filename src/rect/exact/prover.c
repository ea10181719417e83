/* Chooses the boxes that the exact test is asked about. The state is the box under test and its
 * paused tests, of which there may be two that take turns. Every box that costs less than the bound
 * has been refuted, and only boxes that cost less than the best layout are tested. When the two
 * meet, the best layout is optimal.
 *
 * The boxes rise from the bound. But the staircase search is also good at finding layouts, so a
 * second one works on the top box: the highest that would be better. */
#include "rect/exact/prover.h"

#include "geom/tolerance.h"
#include "rect/bounds/lower_bounds.h"
#include "rect/exact/tuning.h"

snug_prover snug_prover_make(snug_rect_workspace *workspace) {
  const snug_rect_instance *rects = &workspace->rects;
  return (snug_prover){.workspace = workspace,
                       .unable = rects->copies > SNUG_MOST_PROVED ||
                                 rects->containers->obstacle_count > 0,
                       .arena = snug_arena_make(workspace->run->arena.allocator),
                       .stairs.arena = snug_arena_make(workspace->run->arena.allocator),
                       .top_stairs.arena = snug_arena_make(workspace->run->arena.allocator),
                       .width = snug_useful_widths(rects).first};
}

static void release_stairs(snug_prover_stairs *stairs) {
  snug_stair_test_release(stairs->test);
  snug_arena_release(&stairs->arena);
  stairs->test = NULL;
}

static void end_test(snug_prover *self) {
  release_stairs(&self->stairs);
  snug_arena_release(&self->arena);
  self->proof = NULL;
  self->is_testing = false;
}

void snug_prover_release(snug_prover *self) {
  end_test(self);
  release_stairs(&self->top_stairs);
}

/* The highest box of a strip or a square that costs less. */
static snug_size box_below_cost(const snug_rect_instance *rects, double cost) {
  bool is_strip = rects->instance->goal == SNUG_STRIP;
  int64_t height = snug_height_below_cost(rects, is_strip ? rects->space.width : 1, cost);
  return (snug_size){is_strip ? rects->space.width : height, height};
}

/* Low boxes are refuted quickly and raise the bound early, so tests leap upward from it. An area's
 * widths are simply taken in turn. */
static snug_size next_box(const snug_prover *self, double cost, double bound) {
  const snug_rect_instance *rects = &self->workspace->rects;
  if (rects->instance->goal == SNUG_AREA) {
    int64_t width = snug_widen_at_same_cost(rects, self->width);
    return (snug_size){width, snug_height_below_cost(rects, width, cost)};
  }
  snug_size top = box_below_cost(rects, cost);
  int64_t height = snug_lesser(top.height, box_below_cost(rects, bound).height + 1 + self->leap);
  return (snug_size){rects->instance->goal == SNUG_STRIP ? top.width : height, height};
}

/* Moves on from a refuted box. For an area, the bound rises only once every width is refuted. */
static void rule_out(snug_prover *self, double cost, double *bound) {
  const snug_rect_instance *rects = &self->workspace->rects;
  if (rects->instance->goal != SNUG_AREA) {
    *bound = snug_max(*bound, snug_box_side(rects, self->box.height + 1));
    self->leap = 2 * self->leap + 1;
    return;
  }
  snug_widths widths = snug_useful_widths(rects);
  self->width = self->box.width - self->box.width % widths.step + widths.step;
  *bound = self->width > widths.last ? cost : *bound;
}

/* No layout pushed down is taller than all its items stacked. */
static snug_size needed_part(const snug_rect_instance *rects, snug_size box) {
  int64_t height = 0;
  for (uint32_t i = 0; i < rects->kind_count; i++) {
    height += rects->kinds[i].count *
              snug_larger(rects->kinds[i].size.width, rects->kinds[i].size.height);
  }
  return (snug_size){box.width, snug_lesser(box.height, height)};
}

static bool is_cheaper(double cost, double other) {
  return cost < other * (1 - SNUG_ROUNDING);
}

/* Returns false when out of memory. */
static bool start_stairs(const snug_prover *self, snug_size box, snug_prover_stairs *stairs) {
  const snug_rect_instance *rects = &self->workspace->rects;
  return snug_stair_test_start(&stairs->arena, self->workspace->run, rects, needed_part(rects, box),
                               &stairs->test);
}

/* Sets the verdict if bounds refute the box, and otherwise starts its tests. Returns false when out
 * of memory. */
static bool start_test(snug_prover *self, snug_verdict *verdict) {
  snug_run *run = self->workspace->run;
  const snug_rect_instance *rects = &self->workspace->rects;
  snug_size box = needed_part(rects, self->box);
  bool too_small = snug_size_area(box) < rects->area * (1 - SNUG_ROUNDING);
  snug_run_charge(run, too_small ? SNUG_EXACT_WORK_PER_AREA_TEST
                                 : (double)SNUG_EXACT_BOUNDS_WORK_PER_KIND * rects->kind_count);
  if (too_small || !snug_box_may_hold(rects, box)) {
    *verdict = SNUG_REFUTED;
    return true;
  }
  if (self->top_stairs.test && self->top_box.height == self->box.height) {
    self->stairs = self->top_stairs;
    self->top_stairs = (snug_prover_stairs){snug_arena_make(run->arena.allocator), NULL};
  }
  bool done = (self->stairs.test || start_stairs(self, self->box, &self->stairs)) &&
              snug_proof_start(&self->arena, run, rects, box, &self->proof);
  self->stairs_lead = 0;
  self->is_testing = self->proof || self->stairs.test;
  self->unable = !self->is_testing;
  return done;
}

static double stairs_share(const snug_prover *self) {
  bool is_tiling = snug_size_area(self->box) == self->workspace->rects.area;
  return is_tiling ? SNUG_STAIRS_TILING_SHARE : SNUG_STAIRS_SHARE;
}

/* When the staircase searches have too much memory between them, the one with more gives up. */
static void limit_memory(snug_prover *self) {
  size_t bytes = snug_stair_test_bytes(self->stairs.test);
  size_t top_bytes = snug_stair_test_bytes(self->top_stairs.test);
  if (bytes + top_bytes > SNUG_STAIRS_MOST_BYTES) {
    release_stairs(bytes > top_bytes ? &self->stairs : &self->top_stairs);
    self->unable = self->is_testing && !self->stairs.test && !self->proof;
  }
}

/* Gives a round to whichever test is behind its share. Returns false when out of memory. */
static bool advance_test(snug_prover *self, double work, snug_verdict *verdict,
                         snug_rect_layout *layout) {
  snug_run *run = self->workspace->run;
  double before = run->work_done, share = stairs_share(self);
  bool done = true;
  if (!self->stairs.test || (self->proof && self->stairs_lead > work * (1 - share))) {
    *verdict = snug_proof_advance(self->proof, work, layout);
    self->stairs_lead -= (run->work_done - before) * share;
  } else {
    done = snug_stair_test_advance(self->stairs.test, work, verdict, layout);
    self->stairs_lead += (run->work_done - before) * (1 - share);
    /* A top box that comes later cannot claim what was spent while there was none. */
    self->top_lead =
        snug_max(-work, self->top_lead - (run->work_done - before) * SNUG_STAIRS_TOP_SHARE);
  }
  return done;
}

/* Whether the top box should have the next round. One that has been given up is not tried again. */
static bool is_top_due(const snug_prover *self, double cost) {
  const snug_rect_instance *rects = &self->workspace->rects;
  if (!self->stairs.test || self->top_lead >= 0 || rects->instance->goal == SNUG_AREA) {
    return false;
  }
  int64_t height = box_below_cost(rects, cost).height;
  return height > self->box.height && (self->top_stairs.test || height != self->top_box.height);
}

/* Gives a round to the top box. Returns false when out of memory. */
static bool advance_top(snug_prover *self, double work, double cost, double *bound,
                        snug_rect_layout *layout) {
  snug_run *run = self->workspace->run;
  const snug_rect_instance *rects = &self->workspace->rects;
  double before = run->work_done;
  snug_verdict verdict = SNUG_UNDECIDED;
  bool done;
  if (self->top_stairs.test) {
    done = snug_stair_test_advance(self->top_stairs.test, work, &verdict, layout);
  } else {
    self->top_box = box_below_cost(rects, cost);
    done = start_stairs(self, self->top_box, &self->top_stairs);
  }
  self->top_lead += (run->work_done - before) * (1 - SNUG_STAIRS_TOP_SHARE);
  if (verdict == SNUG_REFUTED) {
    *bound = snug_max(*bound, snug_box_side(rects, self->top_box.height + 1));
  }
  if (verdict != SNUG_UNDECIDED) {
    release_stairs(&self->top_stairs);
  }
  return done;
}

bool snug_prover_advance(snug_prover *self, double work, double cost, double *bound,
                         snug_rect_layout *layout) {
  snug_run *run = self->workspace->run;
  const snug_rect_instance *rects = &self->workspace->rects;
  double until = run->work_done + work;
  layout->count = 0;
  if (self->is_testing && !is_cheaper(snug_box_cost(rects, self->box), cost)) {
    end_test(self);
  }
  if (self->top_stairs.test && !is_cheaper(snug_box_cost(rects, self->top_box), cost)) {
    release_stairs(&self->top_stairs);
  }
  while (!self->unable && layout->count == 0 && is_cheaper(*bound, cost) &&
         run->work_done < until && snug_run_continues(run, 0)) {
    snug_verdict verdict = SNUG_UNDECIDED;
    double round_work = snug_min(SNUG_EXACT_WORK_PER_ROUND, snug_min(work, run->work_left));
    bool done;
    if (!self->is_testing) {
      self->box = next_box(self, cost, *bound);
      done = start_test(self, &verdict);
    } else if (is_top_due(self, cost)) {
      done = advance_top(self, round_work, cost, bound, layout);
    } else {
      done = advance_test(self, round_work, &verdict, layout);
    }
    if (!done) {
      return false;
    }
    if (verdict == SNUG_REFUTED) {
      rule_out(self, cost, bound);
    }
    if (verdict != SNUG_UNDECIDED) {
      /* The staircase search finds layouts quickly, so it goes on from above. */
      self->leap = verdict == SNUG_FITS && !self->stairs.test ? 0 : self->leap;
      end_test(self);
    }
    limit_memory(self);
  }
  return true;
}
