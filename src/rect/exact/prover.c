/* Chooses the boxes that the exact test is asked about. The state is the box under test and its
 * paused tests, of which there may be two that take turns. Every box that costs less than the bound
 * has been refuted, and only boxes that cost less than the best layout are tested. When the two
 * meet, the best layout is optimal. */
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
                       .stairs_arena = snug_arena_make(workspace->run->arena.allocator),
                       .width = snug_useful_widths(rects).first};
}

static void release_stairs(snug_prover *self) {
  snug_stair_test_release(self->stairs);
  snug_arena_release(&self->stairs_arena);
  self->stairs = NULL;
}

static void end_test(snug_prover *self) {
  release_stairs(self);
  snug_arena_release(&self->arena);
  self->proof = NULL;
  self->is_testing = false;
}

void snug_prover_release(snug_prover *self) {
  end_test(self);
}

/* Low boxes are refuted quickly and raise the bound early, so tests leap upward from it. An area's
 * widths are simply taken in turn. */
static snug_size next_box(const snug_prover *self, double cost, double bound) {
  const snug_rect_instance *rects = &self->workspace->rects;
  if (rects->instance->goal == SNUG_AREA) {
    int64_t width = snug_widen_at_same_cost(rects, self->width);
    return (snug_size){width, snug_height_below_cost(rects, width, cost)};
  }
  int64_t width = rects->instance->goal == SNUG_STRIP ? rects->space.width : 1;
  int64_t lowest = snug_height_below_cost(rects, width, bound) + 1;
  int64_t highest = snug_height_below_cost(rects, width, cost);
  int64_t height = snug_lesser(highest, lowest + self->leap);
  return (snug_size){rects->instance->goal == SNUG_STRIP ? width : height, height};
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
static int64_t tallest_needed(const snug_rect_instance *rects) {
  int64_t height = 0;
  for (uint32_t i = 0; i < rects->kind_count; i++) {
    height += rects->kinds[i].count *
              snug_larger(rects->kinds[i].size.width, rects->kinds[i].size.height);
  }
  return height;
}

static bool is_cheaper(double cost, double other) {
  return cost < other * (1 - SNUG_ROUNDING);
}

/* Returns false when out of memory. */
static bool start_test(snug_prover *self, snug_size box) {
  const snug_rect_instance *rects = &self->workspace->rects;
  snug_run *run = self->workspace->run;
  bool done = snug_stair_test_start(&self->stairs_arena, run, rects, box, &self->stairs) &&
              snug_proof_start(&self->arena, run, rects, box, &self->proof);
  self->stairs_lead = 0;
  self->is_testing = self->proof || self->stairs;
  self->unable = !self->is_testing;
  return done;
}

static double stairs_share(const snug_prover *self) {
  bool is_tiling = snug_size_area(self->box) == self->workspace->rects.area;
  return is_tiling ? SNUG_STAIRS_TILING_SHARE : SNUG_STAIRS_SHARE;
}

/* Gives a round to whichever test is behind its share. Returns false when out of memory. */
static bool advance_test(snug_prover *self, double work, snug_verdict *verdict,
                         snug_rect_layout *layout) {
  snug_run *run = self->workspace->run;
  double before = run->work_done, share = stairs_share(self);
  if (!self->stairs || (self->proof && self->stairs_lead > work * (1 - share))) {
    *verdict = snug_proof_advance(self->proof, work, layout);
    self->stairs_lead -= (run->work_done - before) * share;
    return true;
  }
  bool done = snug_stair_test_advance(self->stairs, work, verdict, layout);
  self->stairs_lead += (run->work_done - before) * (1 - share);
  if (*verdict == SNUG_UNDECIDED && snug_stair_test_bytes(self->stairs) > SNUG_STAIRS_MOST_BYTES) {
    release_stairs(self);
    self->unable = !self->proof;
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
  while (!self->unable && layout->count == 0 && is_cheaper(*bound, cost) &&
         run->work_done < until && snug_run_continues(run, 0)) {
    snug_verdict verdict = SNUG_UNDECIDED;
    if (self->is_testing) {
      double round_work = snug_min(SNUG_EXACT_WORK_PER_ROUND, snug_min(work, run->work_left));
      if (!advance_test(self, round_work, &verdict, layout)) {
        return false;
      }
    } else {
      self->box = next_box(self, cost, *bound);
      snug_size box = {self->box.width, snug_lesser(self->box.height, tallest_needed(rects))};
      bool too_small = snug_size_area(box) < rects->area * (1 - SNUG_ROUNDING);
      snug_run_charge(run, too_small ? SNUG_EXACT_WORK_PER_AREA_TEST
                                     : (double)SNUG_EXACT_BOUNDS_WORK_PER_KIND * rects->kind_count);
      if (too_small || !snug_box_may_hold(rects, box)) {
        verdict = SNUG_REFUTED;
      } else if (!start_test(self, box)) {
        return false;
      }
    }
    if (verdict == SNUG_REFUTED) {
      rule_out(self, cost, bound);
    }
    if (verdict != SNUG_UNDECIDED) {
      /* The staircase search finds layouts quickly, so it goes on from above. */
      self->leap = verdict == SNUG_FITS && !self->stairs ? 0 : self->leap;
      end_test(self);
    }
  }
  return true;
}
