/* Moves one copy while all others stay. It samples random placements, near the copy and anywhere in
 * any bin, improves the best few by descent, and snaps the best of all out of shallow overlaps. The
 * cost of a placement is its weighted overlap. The copy's own placement is the first sample, so a
 * move never raises the cost, and the search ends as soon as it finds a cost of 0.
 *
 * A tight layout has no holes for samples to find. There a copy that still overlaps may change
 * places with a similar copy of another item, if that lowers the sum of their costs. */
#include "nest/move.h"

#include "nest/overlap/contacts.h"

typedef struct candidate {
  snug_nest_placement placement;
  double cost;
} candidate;

typedef struct mover {
  snug_nest_workspace *space;
  int copy;
  const snug_nest_kind *kind;
  double length;                     /* of the copy's shorter side */
  double spare_angle;                /* that the workspace's spare collider has */
  candidate kept[NEST_KEPT_SAMPLES]; /* the best first */
} mover;

static const snug_collider *collider_at(mover *self, double angle) {
  snug_nest_workspace *space = self->space;
  if (angle == space->bodies[self->copy].turned_to) {
    return &space->bodies[self->copy].collider;
  }
  if (angle != self->spare_angle) {
    snug_collider_turn(&self->kind->collider, angle, &space->spare);
    self->spare_angle = angle;
    space->steps += 20 + 6 * space->spare.quad_count;
  }
  return &space->spare;
}

/* Where the collider's origin may lie. One too large for the bin is held at its middle. */
static snug_box range_of(const snug_nest_workspace *space, const snug_collider *collider, int bin) {
  snug_box room = snug_nest_room(space, bin);
  snug_vec low = snug_sub(room.min, collider->box.min),
           high = snug_sub(room.max, collider->box.max),
           middle = snug_times(snug_add(low, high), 0.5);
  return (snug_box){{snug_min(low.x, middle.x), snug_min(low.y, middle.y)},
                    {snug_max(high.x, middle.x), snug_max(high.y, middle.y)}};
}

/* Moves the placement within the walls, and finds its cost. That is exact only below `limit`. */
static candidate try_placement(mover *self, snug_nest_placement placement, double limit) {
  const snug_collider *collider = collider_at(self, placement.angle);
  snug_box range = range_of(self->space, collider, placement.bin);
  placement.at = (snug_vec){snug_max(range.min.x, snug_min(placement.at.x, range.max.x)),
                            snug_max(range.min.y, snug_min(placement.at.y, range.max.y))};
  snug_nest_trial trial = {self->copy, placement.bin, collider, placement.at};
  return (candidate){placement, self->space->kernels.cost(self->space, &trial, limit)};
}

static bool are_alike(const mover *self, snug_nest_placement a, snug_nest_placement b) {
  double near = NEST_ALIKE * self->length;
  return a.bin == b.bin && a.angle == b.angle && fabs(a.at.x - b.at.x) < near &&
         fabs(a.at.y - b.at.y) < near;
}

/* Keeps the best few that differ from each other. */
static void sample(mover *self, snug_nest_placement placement) {
  int last = NEST_KEPT_SAMPLES - 1, at = last;
  candidate found = try_placement(self, placement, self->kept[last].cost);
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

/* Half of a spinning copy's angles are quarter turns from the walls or from another copy. */
static double random_angle(mover *self) {
  snug_nest_workspace *space = self->space;
  const snug_angles *angles = self->kind->item->angles;
  if (!self->kind->spins) {
    return angles->degrees[snug_nest_pick(space, angles->count)];
  }
  const double bases[] = {
      0, self->kind->fitting_angle,
      space->layout.placements[snug_nest_pick(space, space->nest->copy_count)].angle};
  int choice = snug_nest_pick(space, 6);
  return choice < 3 && !isnan(bases[choice])
             ? snug_angle_wrap(bases[choice] + 90 * snug_nest_pick(space, 4))
             : 360 * snug_nest_random(space);
}

static snug_vec random_point(snug_nest_workspace *space, snug_box box) {
  snug_vec size = snug_box_size(box);
  double x = snug_nest_random(space), y = snug_nest_random(space);
  return (snug_vec){box.min.x + x * size.x, box.min.y + y * size.y};
}

static void sample_at_angle(mover *self, snug_nest_placement now, double angle, int near, int far) {
  snug_nest_workspace *space = self->space;
  snug_box around = snug_box_moved(space->bodies[self->copy].collider.box, now.at);
  for (int i = 0; i < near && now.bin != SNUG_LEFT_OUT && self->kept[0].cost > 0; i++) {
    sample(self, (snug_nest_placement){random_point(space, around), angle, now.bin});
  }
  for (int i = 0; i < far && self->kept[0].cost > 0; i++) {
    int bin = snug_nest_pick(space, space->layout.bin_count);
    /* Some samples fall outside, and so end against a wall. */
    snug_box range = snug_box_grown(range_of(space, collider_at(self, angle), bin),
                                    NEST_OVERHANG * self->length);
    sample(self, (snug_nest_placement){random_point(space, range), angle, bin});
  }
}

static bool has_few_angles(const snug_nest_kind *kind) {
  return !kind->spins && kind->item->angles->count <= NEST_MOST_ANGLES;
}

static int angles_to_try(const snug_nest_kind *kind) {
  if (kind->collider.radius > 0) {
    return 1;
  }
  return has_few_angles(kind) ? kind->item->angles->count : NEST_MOST_ANGLES;
}

/* Shares the samples among all listed angles if they are few, and otherwise among the present angle
 * and random ones. */
static void sample_all(mover *self, snug_nest_placement now, int far) {
  const snug_angles *angles = self->kind->item->angles;
  bool few = has_few_angles(self->kind);
  int count = angles_to_try(self->kind);
  int first = snug_nest_pick(self->space, count);
  for (int i = 0; i < count && self->kept[0].cost > 0; i++) {
    double angle = few ? angles->degrees[(first + i) % count] : now.angle;
    if (!few && i > 0) {
      angle = random_angle(self);
    }
    sample_at_angle(self, now, angle, NEST_NEAR_SAMPLES / count, far / count);
  }
}

/* Steps both ways along a direction, and goes on to the next direction when neither gains. The step
 * starts at `first` and ends at `last`, both shares of the copy's length. The last direction is a
 * turn, for copies that spin. */
static candidate descend(mover *self, candidate best, double first, double last) {
  static const snug_vec DIRECTIONS[] = {{1, 0}, {0, 1}, {0.75, 0.75}, {0.75, -0.75}, {0, 0}};
  const int turning = 4, direction_count = self->kind->spins ? 5 : 4;
  double step = first * self->length;
  int direction = snug_nest_pick(self->space, direction_count);
  for (int i = 0; step > last * self->length && best.cost > 0 && i < NEST_MOST_DESCENT; i++) {
    double before = best.cost;
    for (int side = 0; side < 2 && best.cost == before; side++) {
      snug_nest_placement placement = best.placement;
      step = -step;
      placement.at = snug_add(placement.at, snug_times(DIRECTIONS[direction], step));
      if (direction == turning) {
        placement.angle = snug_angle_wrap(placement.angle +
                                          step / self->kind->collider.outer_radius * 180 / SNUG_PI);
      }
      candidate found = try_placement(self, placement, best.cost);
      best = found.cost < best.cost ? found : best;
    }
    step = fabs(step) * (best.cost < before ? NEST_STEP_UP : NEST_STEP_DOWN);
    direction = best.cost < before ? direction : (direction + 1) % direction_count;
  }
  return best;
}

/* Steps out of the shallow overlaps exactly, which no search by steps can. */
static candidate snap(mover *self, candidate best, double reach) {
  snug_nest_contact list[NEST_SNAP_CONTACTS];
  snug_nest_contacts contacts = {list, 0, NEST_SNAP_CONTACTS};
  snug_nest_trial trial = {self->copy, best.placement.bin, collider_at(self, best.placement.angle),
                           best.placement.at};
  snug_nest_list_contacts(self->space, &trial, reach, 0, &contacts);
  snug_vec shift = {0, 0};
  bool moved = true;
  for (int sweep = 0; sweep < NEST_SNAP_SWEEPS && moved; sweep++) {
    moved = false;
    for (const snug_nest_contact *contact = list; contact < list + contacts.count; contact++) {
      double depth = contact->depth - snug_dot(contact->direction, shift);
      if (contact->depth < reach && depth > self->space->nest->touch / 2) {
        double length = sweep < NEST_EXACT_SWEEPS ? depth : NEST_OVERSHOOT * depth;
        shift = snug_add(shift, snug_times(contact->direction, length));
        moved = true;
      }
    }
    self->space->steps += 2 * contacts.count;
  }
  snug_nest_placement placement = {snug_add(best.placement.at, shift), best.placement.angle,
                                   best.placement.bin};
  candidate found = try_placement(self, placement, best.cost);
  return found.cost < best.cost ? found : best;
}

static mover mover_for(snug_nest_workspace *space, int copy) {
  const snug_nest_kind *kind = snug_nest_kind_of(space->nest, copy);
  snug_vec size = snug_box_size(kind->collider.box);
  return (mover){space, copy, kind, snug_min(size.x, size.y), .spare_angle = NAN};
}

/* Returns the cost of the new placement. A sample that costs more than `worst_ratio` times the best
 * one gets no descent. */
static double move(snug_nest_workspace *space, int copy, int far_samples, double worst_ratio) {
  mover self = mover_for(space, copy);
  snug_nest_placement now = space->layout.placements[copy];
  for (int i = 0; i < NEST_KEPT_SAMPLES; i++) {
    self.kept[i] = (candidate){now, INFINITY};
  }
  if (now.bin != SNUG_LEFT_OUT) {
    sample(&self, now);
  }
  sample_all(&self, now, far_samples);
  candidate best = self.kept[0];
  double worst = worst_ratio * best.cost;
  for (int i = 0; i < NEST_KEPT_SAMPLES && best.cost > 0 && self.kept[i].cost < worst; i++) {
    candidate found = descend(&self, self.kept[i], NEST_FIRST_STEP, NEST_ROUGH_STEP);
    best = found.cost < best.cost ? found : best;
  }
  best = descend(&self, best, NEST_ROUGH_STEP, NEST_FINE_STEP);
  if (best.cost > 0) {
    best = snap(&self, best, NEST_ROUGH_STEP * self.length);
  }
  snug_nest_place(space, copy, best.placement);
  return best.cost;
}

void snug_move_copy(snug_nest_workspace *space, int copy) {
  move(space, copy, NEST_FAR_SAMPLES, INFINITY);
}

/* 0 for kinds of the same area and radius. The radius counts twice, as an area is a square. */
static double difference(const snug_nest_kind *a, const snug_nest_kind *b) {
  double one = a->collider.outer_radius, other = b->collider.outer_radius;
  return fabs(a->area - b->area) / (a->area + b->area) + 2 * fabs(one - other) / (one + other);
}

/* Of a few random copies, the placed one of another item that is most like this one, or -1. */
static int pick_similar(snug_nest_workspace *space, int copy) {
  const snug_nest_kind *kind = snug_nest_kind_of(space->nest, copy);
  double least = NEST_MOST_DIFFERENCE;
  int best = -1;
  for (int i = 0; i < NEST_EXCHANGE_DRAWS; i++) {
    int other = snug_nest_pick(space, space->nest->copy_count);
    const snug_nest_kind *its = snug_nest_kind_of(space->nest, other);
    double apart = difference(kind, its);
    if (apart < least && its != kind && snug_nest_is_placed(&space->layout, other)) {
      least = apart;
      best = other;
    }
  }
  space->steps += 8 * NEST_EXCHANGE_DRAWS;
  return best;
}

/* Descends from the place that another copy has left, at the angle that suits it best. */
static candidate fit_into(mover *self, snug_nest_placement place) {
  const snug_angles *angles = self->kind->item->angles;
  bool few = has_few_angles(self->kind);
  candidate best = {place, INFINITY};
  for (int i = 0; i < angles_to_try(self->kind) && best.cost > 0; i++) {
    place.angle = few ? angles->degrees[i] : random_angle(self);
    candidate found = try_placement(self, place, best.cost);
    best = found.cost < best.cost ? found : best;
  }
  return descend(self, best, NEST_FIRST_EXCHANGE_STEP, NEST_LAST_EXCHANGE_STEP);
}

/* `cost` is the copy's where it lies. Returns whether it has changed places with another. */
static bool try_exchange(snug_nest_workspace *space, int copy, double cost) {
  int other = pick_similar(space, copy);
  if (other < 0) {
    return false;
  }
  snug_nest_placement own = space->layout.placements[copy], its = space->layout.placements[other];
  mover first = mover_for(space, copy), second = mover_for(space, other);
  double before = cost + try_placement(&second, its, INFINITY).cost;
  snug_nest_place(space, other, (snug_nest_placement){its.at, its.angle, SNUG_LEFT_OUT});
  candidate there = fit_into(&first, its);
  if (there.cost < before) {
    snug_nest_place(space, copy, there.placement);
    candidate here = fit_into(&second, own);
    if (there.cost + here.cost < before) {
      snug_nest_place(space, other, here.placement);
      return true;
    }
    snug_nest_place(space, copy, own);
  }
  snug_nest_place(space, other, its);
  return false;
}

void snug_move_or_exchange(snug_nest_workspace *space, int copy) {
  double cost = move(space, copy, NEST_TIGHT_FAR_SAMPLES, NEST_WORST_SAMPLE);
  for (int i = 0; i < NEST_EXCHANGE_TRIES && cost > 0; i++) {
    if (try_exchange(space, copy, cost)) {
      return;
    }
  }
}
