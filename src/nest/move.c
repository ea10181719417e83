/* Moves one copy while all others stay. It gathers samples: its own placement, and the best places
 * that scans suggest near it and anywhere in any bin. Without shadows to scan, the places are
 * random. It improves the best few samples by descent, and takes the best of all. So a move never
 * raises the cost, and it ends as soon as it finds a cost of 0. */
#include "nest/move.h"

#include "nest/mover.h"
#include "nest/overlap/scan.h"

typedef struct sampler {
  snug_mover mover;
  snug_nest_placement now;
  snug_candidate kept[NEST_KEPT_SAMPLES]; /* the best first */
} sampler;

static bool has_free_place(const sampler *self) {
  return self->kept[0].cost == 0;
}

static bool are_alike(const sampler *self, snug_nest_placement a, snug_nest_placement b) {
  double near = NEST_ALIKE * self->mover.length;
  return a.bin == b.bin && a.angle == b.angle && fabs(a.at.x - b.at.x) < near &&
         fabs(a.at.y - b.at.y) < near;
}

/* Keeps the best few that differ from each other. */
static void keep(sampler *self, snug_candidate found) {
  int last = NEST_KEPT_SAMPLES - 1, at = last;
  if (found.cost >= self->kept[last].cost) {
    return;
  }
  for (int i = last - 1; i >= 0; i--) {
    at = are_alike(self, found.placement, self->kept[i].placement) ? i : at;
  }
  if (found.cost < self->kept[at].cost) {
    for (; at > 0 && found.cost < self->kept[at - 1].cost; at--) {
      self->kept[at] = self->kept[at - 1];
    }
    self->kept[at] = found;
  }
}

static void sample_round(sampler *self, snug_nest_placement middle, double span) {
  snug_tried tried;
  snug_mover_try(&self->mover, middle, (snug_vec){span, span},
                 self->kept[NEST_KEPT_SAMPLES - 1].cost, &tried);
  keep(self, snug_tried_best(&tried));
}

/* Either way along each axis, and of a random length up to `most`, so that no two moves try the
 * same places. */
static snug_vec random_span(snug_nest_workspace *space, double most) {
  double x = snug_nest_random(space) - 0.5, y = snug_nest_random(space) - 0.5;
  return snug_times((snug_vec){x + copysign(0.5, x), y + copysign(0.5, y)}, most);
}

static void sample_own_place(sampler *self) {
  snug_vec span = random_span(self->mover.space, NEST_OWN_SPAN * self->mover.length);
  snug_tried tried;
  snug_mover_try(&self->mover, self->now, span, INFINITY, &tried);
  keep(self, snug_tried_at(&tried, 0));
  keep(self, snug_tried_best(&tried));
}

static snug_vec random_point(snug_nest_workspace *space, snug_box box) {
  snug_vec size = snug_box_size(box);
  double x = snug_nest_random(space), y = snug_nest_random(space);
  return (snug_vec){box.min.x + x * size.x, box.min.y + y * size.y};
}

/* Samples the `count` best places that a scan of the area suggests. */
static void sample_by_scan(sampler *self, snug_scan_area area, int count) {
  snug_nest_workspace *space = self->mover.space;
  double angles[NEST_SCANNED_ANGLES];
  snug_suggestion found[NEST_SCANNED_ANGLES];
  int angle_count = snug_mover_choose_angles(&self->mover, angles);
  int left = snug_nest_scan(space, self->mover.copy, area, angles, angle_count, found);
  for (; count > 0 && left > 0 && !has_free_place(self); count--) {
    int best = 0;
    for (int i = 1; i < left; i++) {
      best = found[i].crowding < found[best].crowding ? i : best;
    }
    double cell = space->nest->cell_sides[self->mover.kind->scale];
    sample_round(self, found[best].placement, NEST_SUGGESTION_SPAN * cell);
    found[best] = found[--left];
  }
}

/* Samples round `count` random points of a box, at random angles. */
static void sample_at_random(sampler *self, int bin, snug_box box, int count) {
  snug_nest_workspace *space = self->mover.space;
  double angles[NEST_SCANNED_ANGLES];
  int angle_count = snug_mover_choose_angles(&self->mover, angles);
  int first = snug_nest_pick(space, angle_count);
  for (int i = 0; i < count && !has_free_place(self); i++) {
    snug_nest_placement middle = {random_point(space, box), angles[(first + i) % angle_count], bin};
    sample_round(self, middle, NEST_RANDOM_SPAN * self->mover.length);
  }
}

static void sample_near(sampler *self) {
  const snug_nest_workspace *space = self->mover.space;
  if (snug_can_scan(space->nest, self->mover.kind)) {
    snug_scan_area area = {self->now.bin, self->now.at, NEST_NEAR_TRAVEL};
    sample_by_scan(self, area, NEST_NEAR_SAMPLES);
  } else {
    sample_at_random(self, self->now.bin, space->bodies[self->mover.copy].box, NEST_NEAR_SAMPLES);
  }
}

static void sample_far(sampler *self) {
  snug_nest_workspace *space = self->mover.space;
  int bin = snug_nest_pick(space, space->layout.bin_count);
  snug_box room = snug_nest_room(space, bin);
  if (snug_can_scan(space->nest, self->mover.kind)) {
    sample_by_scan(self, (snug_scan_area){bin, random_point(space, room), NEST_FAR_TRAVEL}, 1);
  } else {
    sample_at_random(self, bin, room, NEST_RANDOM_FAR_SAMPLES);
  }
}

static void gather_samples(sampler *self) {
  bool is_placed = self->now.bin != SNUG_LEFT_OUT;
  if (is_placed) {
    sample_own_place(self);
  }
  if (is_placed && !has_free_place(self)) {
    sample_near(self);
  }
  for (int i = 0; i < (is_placed ? 1 : NEST_INSERTION_AREAS) && !has_free_place(self); i++) {
    sample_far(self);
  }
  /* A scan suggests nothing in a bin that is too small for the copy. */
  if (isinf(self->kept[0].cost)) {
    sample_at_random(self, 0, snug_nest_room(self->mover.space, 0), 1);
  }
}

double snug_move_copy(snug_nest_workspace *space, int copy) {
  sampler self = {snug_mover_for(space, copy), .now = space->layout.placements[copy]};
  for (int i = 0; i < NEST_KEPT_SAMPLES; i++) {
    self.kept[i] = (snug_candidate){self.now, INFINITY};
  }
  gather_samples(&self);
  snug_candidate best = self.kept[0];
  double worst = NEST_WORST_SAMPLE * best.cost;
  for (int i = 0; i < NEST_KEPT_SAMPLES && best.cost > 0 && self.kept[i].cost < worst; i++) {
    snug_candidate found =
        snug_mover_descend(&self.mover, self.kept[i], NEST_FIRST_STEP, NEST_ROUGH_STEP);
    best = found.cost < best.cost ? found : best;
  }
  best = snug_mover_descend(&self.mover, best, NEST_FIRST_FINE_STEP, NEST_FINE_STEP);
  snug_nest_place(space, copy, best.placement);
  return best.cost;
}

void snug_nudge_copy(snug_nest_workspace *space, int copy) {
  snug_mover mover = snug_mover_for(space, copy);
  snug_vec span = random_span(space, NEST_NUDGE_SPAN * mover.length);
  snug_tried tried;
  snug_mover_try(&mover, space->layout.placements[copy], span, INFINITY, &tried);
  int first = snug_nest_pick(space, SNUG_BATCH);
  for (int i = 0; i < SNUG_BATCH; i++) {
    int index = (first + i) % SNUG_BATCH;
    if (index > 0 && tried.costs[index] == 0) {
      snug_nest_place(space, copy, snug_tried_at(&tried, index).placement);
      return;
    }
  }
}
