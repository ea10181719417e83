/* The moves that take one copy a short way, and what all moves share. */
#include "anneal/moves.h"
#include "anneal/tuning.h"

snug_vec snug_anneal_point_in(snug_anneal_trial *trial, snug_box box) {
  double across = snug_random_unit(trial->random);
  double up = snug_random_unit(trial->random);
  snug_vec size = snug_box_size(box);
  return snug_add(box.min, (snug_vec){across * size.x, up * size.y});
}

snug_vec snug_anneal_random_step(snug_anneal_trial *trial, double length) {
  static const snug_vec AXES[] = {{1, 0}, {0, 1}, {-1, 0}, {0, -1}};
  if (snug_random_chance(trial->random, ANNEAL_UPRIGHT_CHANCE)) {
    return snug_times(AXES[snug_random_below(trial->random, 4)], length);
  }
  return snug_anneal_point_in(trial, (snug_box){{-length, -length}, {length, length}});
}

snug_box snug_anneal_bin_box(const snug_anneal_trial *trial, int32_t bin) {
  snug_box box = trial->shapes->instance->containers[trial->layout.bins[bin]].box;
  box.max.x = isinf(box.max.x) ? trial->size.x : box.max.x;
  box.max.y = isinf(box.max.y) ? trial->size.y : box.max.y;
  return box;
}

/* Draws another pin of one of the copy's nets. The fixed points count as one pin. */
static bool aim_along_net(snug_anneal_trial *trial, const snug_term *term, int32_t number,
                          snug_vec *point, int32_t *mate) {
  int32_t first = term->first_net[number], count = term->first_net[number + 1] - first;
  if (count == 0) {
    return false;
  }
  first += (int32_t)snug_random_below(trial->random, (uint32_t)count);
  const snug_net *net = &term->nets[term->nets_of[first]];
  int32_t pins = net->count + (net->fixed.min.x <= net->fixed.max.x);
  int32_t pin = (int32_t)snug_random_below(trial->random, (uint32_t)pins);
  if (pin < net->count && net->copies[pin] == number) {
    pin = (pin + 1) % pins;
  }
  if (pin == net->count) {
    *point = snug_anneal_point_in(trial, net->fixed);
    return true;
  }
  *mate = net->copies[pin];
  *point = snug_anneal_copy(trial, *mate)->centre;
  return *mate != number && snug_copy_is_placed(snug_anneal_copy(trial, *mate));
}

bool snug_anneal_aim(snug_anneal_trial *trial, int32_t number, snug_vec *point, int32_t *mate) {
  const snug_objective *objective = trial->objective;
  *mate = -1;
  if (objective->term_count == 0) {
    return false;
  }
  const snug_term *term =
      &objective->terms[snug_random_below(trial->random, (uint32_t)objective->term_count)];
  if (term->weight > 0 && term->kind == SNUG_TERM_WIRE_LENGTH) {
    return aim_along_net(trial, term, number, point, mate);
  }
  if (term->weight > 0 && term->kind == SNUG_TERM_DISPLACEMENT) {
    *point = term->places[number].centre;
    return snug_copy_is_placed(&term->places[number]);
  }
  return false;
}

snug_anneal_proposal snug_anneal_slide(snug_anneal_trial *trial, double length) {
  int32_t number = snug_anneal_pick(trial);
  snug_anneal_shift(trial, number, snug_anneal_random_step(trial, length));
  return SNUG_ANNEAL_GIVE_WAY;
}

snug_anneal_proposal snug_anneal_shove(snug_anneal_trial *trial, double length) {
  snug_anneal_slide(trial, length);
  return SNUG_ANNEAL_PUSH;
}

snug_anneal_proposal snug_anneal_pull(snug_anneal_trial *trial, double length) {
  int32_t number = snug_anneal_pick(trial), mate;
  snug_vec point;
  if (!snug_anneal_aim(trial, number, &point, &mate)) {
    return SNUG_ANNEAL_NO_MOVE;
  }
  /* Each coordinate stops at the point's, so that copies come exactly into line. */
  snug_vec way = snug_sub(point, snug_anneal_copy(trial, number)->centre);
  way.x = snug_max(-length, snug_min(length, way.x));
  way.y = snug_max(-length, snug_min(length, way.y));
  snug_anneal_shift(trial, number, way);
  return snug_random_below(trial->random, 2) ? SNUG_ANNEAL_PUSH : SNUG_ANNEAL_GIVE_WAY;
}

snug_anneal_proposal snug_anneal_swivel(snug_anneal_trial *trial, double length) {
  int32_t number = snug_anneal_pick(trial);
  const snug_item *item = snug_anneal_item_of(trial, number);
  if (!item->angles->any || item->shape.kind == SNUG_CIRCLE) {
    return SNUG_ANNEAL_NO_MOVE;
  }
  snug_placement placement = snug_anneal_copy(trial, number)->placement;
  double most = snug_min(SNUG_PI, 2 * length / trial->shapes->items[placement.item].width);
  double radians = most * (2 * snug_random_unit(trial->random) - 1);
  snug_anneal_turn(trial, number, snug_angle_wrap(placement.angle + radians * 180 / SNUG_PI));
  return SNUG_ANNEAL_PUSH;
}
