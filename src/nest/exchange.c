/* A tight layout has no holes to move into, but a copy may fit better in the place of another of
 * about its size. Each of the two then descends from the other's place. */
#include "nest/move.h"
#include "nest/mover.h"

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

/* Descends from the place that another copy has left, at the angle that suits it best. A cost of
 * `hopeless` or more gets no descent. */
static snug_candidate fit_into(snug_nest_workspace *space, int copy, snug_nest_placement place,
                               double hopeless) {
  snug_mover mover = snug_mover_for(space, copy);
  double angles[NEST_SCANNED_ANGLES], span = NEST_EXCHANGE_SPAN * mover.length;
  int count = snug_mover_choose_angles(&mover, angles);
  snug_candidate best = {place, hopeless};
  for (int i = 0; i < count && best.cost > 0; i++) {
    place.angle = angles[i];
    snug_tried tried;
    snug_mover_try(&mover, place, (snug_vec){span, span}, best.cost, &tried);
    snug_candidate found = snug_tried_best(&tried);
    best = found.cost < best.cost ? found : best;
  }
  return best.cost < hopeless
             ? snug_mover_descend(&mover, best, NEST_FIRST_EXCHANGE_STEP, NEST_LAST_EXCHANGE_STEP)
             : (snug_candidate){place, INFINITY};
}

static double present_cost(snug_nest_workspace *space, int copy) {
  snug_mover mover = snug_mover_for(space, copy);
  snug_tried tried;
  snug_mover_try(&mover, space->layout.placements[copy], (snug_vec){0, 0}, INFINITY, &tried);
  return tried.costs[0];
}

void snug_exchange_copy(snug_nest_workspace *space, int copy, double cost) {
  int other = pick_similar(space, copy);
  if (other < 0) {
    return;
  }
  snug_nest_placement own = space->layout.placements[copy], its = space->layout.placements[other];
  double before = cost + present_cost(space, other);
  snug_nest_place(space, other, (snug_nest_placement){its.at, its.angle, SNUG_LEFT_OUT});
  snug_candidate there = fit_into(space, copy, its, NEST_WORST_EXCHANGE * before);
  if (there.cost < before) {
    snug_nest_place(space, copy, there.placement);
    snug_candidate here = fit_into(space, other, own, NEST_WORST_EXCHANGE * (before - there.cost));
    if (there.cost + here.cost < before) {
      snug_nest_place(space, other, here.placement);
      return;
    }
    snug_nest_place(space, copy, own);
  }
  snug_nest_place(space, other, its);
}
