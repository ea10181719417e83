#include "rect/exact/prover.h"

#include "geom/tolerance.h"
#include "rect/bounds/lower_bounds.h"

static const double WORK_PER_ROUND = 1.6e7;

snug_prover snug_prover_make(snug_rect_workspace *workspace) {
  const snug_rect_instance *rects = &workspace->rects;
  return (snug_prover){.workspace = workspace,
                       .unable = rects->copies > SNUG_MOST_PROVED ||
                                 rects->containers->obstacle_count > 0,
                       .arena = snug_arena_make(workspace->run->arena.allocator),
                       .width = snug_useful_widths(rects).first};
}

void snug_prover_release(snug_prover *self) {
  snug_arena_release(&self->arena);
  self->proof = NULL;
}

/* Low boxes are refuted quickly and raise the floor early, so tests leap upward from it. An area's
 * widths are simply taken in turn. */
static snug_size next_box(const snug_prover *self, double cost, double floor) {
  const snug_rect_instance *rects = &self->workspace->rects;
  if (rects->instance->goal == SNUG_AREA) {
    int64_t width = snug_widen_at_same_cost(rects, self->width);
    return (snug_size){width, snug_height_below_cost(rects, width, cost)};
  }
  int64_t width = rects->instance->goal == SNUG_STRIP ? rects->space.width : 1;
  int64_t lowest = snug_height_below_cost(rects, width, floor) + 1,
          highest = snug_height_below_cost(rects, width, cost);
  int64_t height = snug_lesser(highest, lowest + self->leap);
  return (snug_size){rects->instance->goal == SNUG_STRIP ? width : height, height};
}

static void rule_out(snug_prover *self, double cost, double *floor) {
  const snug_rect_instance *rects = &self->workspace->rects;
  if (rects->instance->goal != SNUG_AREA) {
    *floor = snug_max(*floor, snug_true_length(rects, self->box.height + 1));
    self->leap = 2 * self->leap + 1;
    return;
  }
  snug_widths widths = snug_useful_widths(rects);
  self->width = self->box.width - self->box.width % widths.step + widths.step;
  *floor = self->width > widths.last ? cost : *floor;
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

bool snug_prover_advance(snug_prover *self, double work, double cost, double *floor,
                         snug_rect_layout *spots) {
  snug_run *run = self->workspace->run;
  const snug_rect_instance *rects = &self->workspace->rects;
  double until = run->work_done + work;
  spots->count = 0;
  if (self->proof && !(snug_box_cost(rects, self->box) < cost * (1 - SNUG_ROUNDING))) {
    snug_prover_release(self);
  }
  while (!self->unable && spots->count == 0 && *floor < cost * (1 - SNUG_ROUNDING) &&
         run->work_done < until && snug_run_continues(run, 0)) {
    snug_verdict verdict = SNUG_UNDECIDED;
    if (self->proof) {
      verdict = snug_proof_advance(self->proof,
                                   snug_min(WORK_PER_ROUND, snug_min(work, run->work_left)), spots);
    } else {
      self->box = next_box(self, cost, *floor);
      snug_size box = {self->box.width, snug_lesser(self->box.height, tallest_needed(rects))};
      bool hopeless = snug_size_area(box) < rects->area * (1 - SNUG_ROUNDING);
      snug_run_charge(run, hopeless ? 2e3 : 2e4 * rects->kind_count);
      if (hopeless || !snug_box_may_hold(rects, box)) {
        verdict = SNUG_REFUTED;
      } else if (!snug_proof_start(&self->arena, run, rects, box, &self->proof)) {
        return false;
      }
      self->unable = verdict == SNUG_UNDECIDED && !self->proof;
    }
    if (verdict == SNUG_REFUTED) {
      rule_out(self, cost, floor);
    }
    if (verdict != SNUG_UNDECIDED) {
      self->leap = verdict == SNUG_FITS ? 0 : self->leap;
      snug_prover_release(self);
    }
  }
  return true;
}
