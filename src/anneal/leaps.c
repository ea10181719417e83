/* The moves that take one or two copies to quite another place or angle. A copy that takes
 * another's place lines up with its box at a random side or at the middle, as copies in a tight
 * layout do. */
#include "anneal/moves.h"
#include "anneal/push.h"
#include "anneal/tuning.h"
#include "geom/tolerance.h"

/* Along each axis: 0 for the low side of a box, 1 for the high side, or the middle. */
static snug_vec random_alignment(snug_anneal_trial *trial) {
  uint32_t across = snug_random_below(trial->random, 3);
  uint32_t up = snug_random_below(trial->random, 3);
  return (snug_vec){across / 2.0, up / 2.0};
}

static snug_vec point_at(snug_box box, snug_vec alignment) {
  snug_vec size = snug_box_size(box);
  return snug_add(box.min, (snug_vec){alignment.x * size.x, alignment.y * size.y});
}

/* Moves a copy so that the point of its box at `alignment` comes to `point`. */
static void put(snug_anneal_trial *trial, int32_t number, int32_t bin, snug_vec point,
                snug_vec alignment) {
  snug_copy *copy = snug_anneal_edit(trial, number);
  copy->placement.bin = bin;
  copy->placement.position = snug_sub(point, point_at(copy->extent, alignment));
  snug_anneal_confine(trial, number);
}

static bool can_turn(const snug_item *item) {
  return item->shape.kind != SNUG_CIRCLE && item->angles->count > 1;
}

static double random_angle(snug_anneal_trial *trial, const snug_angles *angles) {
  if (angles->any && snug_random_chance(trial->random, ANNEAL_TURN_CHANCE)) {
    return 360 * snug_random_unit(trial->random);
  }
  return angles->degrees[snug_random_below(trial->random, (uint32_t)angles->count)];
}

static void maybe_turn(snug_anneal_trial *trial, int32_t number) {
  const snug_item *item = snug_anneal_item_of(trial, number);
  if (can_turn(item) && snug_random_chance(trial->random, ANNEAL_TURN_CHANCE)) {
    snug_anneal_turn(trial, number, random_angle(trial, item->angles));
  }
}

/* Whether a copy would cover exactly what another does, if it took its placement. */
static bool can_replace(const snug_anneal_trial *trial, int32_t number, const snug_copy *other) {
  const snug_anneal_item *items = trial->shapes->items;
  const snug_placement *own = &snug_anneal_copy(trial, number)->placement;
  const snug_item *item = snug_anneal_item_of(trial, number);
  if (items[own->item].outline != items[other->placement.item].outline) {
    return false;
  }
  return (own->bin != SNUG_LEFT_OUT && own->angle == other->placement.angle) ||
         snug_angles_allow(item->angles, other->placement.angle);
}

static void replace(snug_anneal_trial *trial, int32_t number, snug_anneal_saved other) {
  snug_copy *copy = snug_anneal_edit(trial, number);
  other.copy.placement.item = copy->placement.item;
  *copy = other.copy;
  trial->notes[number].turn = other.turn;
}

static snug_anneal_saved as_it_is(const snug_anneal_trial *trial, int32_t number) {
  return (snug_anneal_saved){*snug_anneal_copy(trial, number), trial->notes[number].turn};
}

static snug_anneal_proposal swap(snug_anneal_trial *trial, int32_t one, int32_t other) {
  if (one == other || other < 0) {
    return SNUG_ANNEAL_NO_MOVE;
  }
  snug_anneal_saved a = as_it_is(trial, one), b = as_it_is(trial, other);
  if (can_replace(trial, one, &b.copy) && can_replace(trial, other, &a.copy)) {
    replace(trial, one, b);
    replace(trial, other, a);
    return SNUG_ANNEAL_VALID;
  }
  maybe_turn(trial, one);
  maybe_turn(trial, other);
  snug_vec alignment = random_alignment(trial);
  put(trial, one, b.copy.placement.bin, point_at(snug_copy_box(&b.copy), alignment), alignment);
  alignment = random_alignment(trial);
  put(trial, other, a.copy.placement.bin, point_at(snug_copy_box(&a.copy), alignment), alignment);
  return SNUG_ANNEAL_PUSH;
}

/* A copy whose box holds the point, or -1. */
static int32_t copy_at(snug_anneal_trial *trial, int32_t bin, snug_vec point) {
  int32_t count =
      snug_anneal_index_find(&trial->index, bin, (snug_box){point, point}, &trial->work);
  return count > 0 ? trial->index.found[snug_random_below(trial->random, (uint32_t)count)] : -1;
}

snug_anneal_proposal snug_anneal_swap_near(snug_anneal_trial *trial, double length) {
  (void)length;
  int32_t number = snug_anneal_pick(trial);
  const snug_copy *copy = snug_anneal_copy(trial, number);
  snug_box near = snug_box_grown(snug_copy_box(copy), ANNEAL_NEAR * trial->shapes->typical);
  return swap(trial, number,
              copy_at(trial, copy->placement.bin, snug_anneal_point_in(trial, near)));
}

snug_anneal_proposal snug_anneal_swap_any(snug_anneal_trial *trial, double length) {
  (void)length;
  int32_t number = snug_anneal_pick(trial);
  return swap(trial, number, snug_anneal_pick(trial));
}

/* Puts a copy beside `host` with the gap between their boxes. */
static void put_beside(snug_anneal_trial *trial, int32_t number, const snug_copy *host) {
  const snug_instance *instance = trial->shapes->instance;
  snug_box box = snug_copy_box(host);
  snug_vec alignment = random_alignment(trial), point = point_at(box, alignment);
  uint32_t side = snug_random_below(trial->random, 4);
  bool is_high = side % 2;
  box = snug_box_grown(box, instance->gap);
  if (side < 2) {
    point.x = is_high ? box.max.x : box.min.x;
    alignment.x = is_high ? 0 : 1;
  } else {
    point.y = is_high ? box.max.y : box.min.y;
    alignment.y = is_high ? 0 : 1;
  }
  put(trial, number, host->placement.bin, point, alignment);
}

snug_anneal_proposal snug_anneal_dock(snug_anneal_trial *trial, double length) {
  (void)length;
  const snug_vec middle = {0.5, 0.5};
  int32_t number = snug_anneal_pick(trial), host;
  snug_anneal_saved before = as_it_is(trial, number);
  snug_vec point = before.copy.centre;
  if (!snug_random_chance(trial->random, ANNEAL_AIM_CHANCE) ||
      !snug_anneal_aim(trial, number, &point, &host)) {
    host = snug_anneal_pick(trial);
  }
  if (host == number) {
    return SNUG_ANNEAL_NO_MOVE;
  }
  maybe_turn(trial, number);
  const snug_copy *copy = snug_anneal_copy(trial, number);
  if (host < 0) {
    put(trial, number, copy->placement.bin, point, middle);
  } else {
    put_beside(trial, number, snug_anneal_copy(trial, host));
  }
  int32_t occupant = copy_at(trial, copy->placement.bin, copy->centre);
  if (occupant < 0 || occupant == number) {
    return SNUG_ANNEAL_PUSH;
  }
  replace(trial, number, before);
  return swap(trial, number, occupant);
}

snug_anneal_proposal snug_anneal_jump(snug_anneal_trial *trial, double length) {
  (void)length;
  int32_t number = snug_anneal_pick(trial);
  int32_t bin = (int32_t)snug_random_below(trial->random, (uint32_t)trial->layout.bin_count);
  snug_vec point = snug_anneal_point_in(trial, snug_anneal_bin_box(trial, bin));
  maybe_turn(trial, number);
  put(trial, number, bin, point, (snug_vec){0.5, 0.5});
  return snug_random_below(trial->random, 2) ? SNUG_ANNEAL_PUSH : SNUG_ANNEAL_GIVE_WAY;
}

snug_anneal_proposal snug_anneal_rotate(snug_anneal_trial *trial, double length) {
  (void)length;
  int32_t number = snug_anneal_pick(trial);
  const snug_item *item = snug_anneal_item_of(trial, number);
  snug_copy before = *snug_anneal_copy(trial, number);
  double angle = can_turn(item) ? random_angle(trial, item->angles) : before.placement.angle;
  if (angle == before.placement.angle) {
    return SNUG_ANNEAL_NO_MOVE;
  }
  snug_anneal_turn(trial, number, angle);
  snug_vec alignment = random_alignment(trial);
  put(trial, number, before.placement.bin, point_at(snug_copy_box(&before), alignment), alignment);
  return SNUG_ANNEAL_PUSH;
}

/* An item's placed copies come first. This is the number that follows theirs. */
static int32_t end_of_placed(const snug_copies *layout, int32_t item) {
  int32_t low = layout->first[item], high = layout->first[item + 1];
  while (low < high) {
    int32_t middle = (low + high) / 2;
    if (snug_copy_is_placed(&layout->copies[middle])) {
      low = middle + 1;
    } else {
      high = middle;
    }
  }
  return low;
}

static bool has_left_out_copy(const snug_copies *layout, int32_t item) {
  return end_of_placed(layout, item) < layout->first[item + 1];
}

/* Frees a copy's place, unless its item needs all that it has. The item's last copy is the one to
 * be left out, so the given one takes over the place of that. */
static bool leave_out(snug_anneal_trial *trial, int32_t number) {
  const snug_copies *layout = &trial->layout;
  int32_t item = layout->copies[number].placement.item, last = end_of_placed(layout, item) - 1;
  if (last - layout->first[item] < layout->instance->items[item].min_count) {
    return false;
  }
  replace(trial, number, as_it_is(trial, last));
  snug_anneal_edit(trial, last)->placement.bin = SNUG_LEFT_OUT;
  return true;
}

/* Brings a left-out copy into a box, at any of its angles. */
static void enter(snug_anneal_trial *trial, int32_t number, snug_box room) {
  snug_anneal_turn(trial, number, random_angle(trial, snug_anneal_item_of(trial, number)->angles));
  snug_vec alignment = random_alignment(trial);
  put(trial, number, 0, point_at(room, alignment), alignment);
}

static snug_anneal_proposal trade_one(snug_anneal_trial *trial, int32_t number) {
  const snug_anneal_shapes *shapes = trial->shapes;
  snug_anneal_saved place = as_it_is(trial, number);
  int32_t item = place.copy.placement.item;
  if (shapes->items[item].peer_count < 2) {
    return SNUG_ANNEAL_NO_MOVE;
  }
  uint32_t drawn = snug_random_below(trial->random, (uint32_t)shapes->items[item].peer_count);
  int32_t peer = shapes->by_value[shapes->items[item].first_peer + (int32_t)drawn];
  if (peer == item || !has_left_out_copy(&trial->layout, peer) || !leave_out(trial, number)) {
    return SNUG_ANNEAL_NO_MOVE;
  }
  int32_t entering = end_of_placed(&trial->layout, peer);
  if (can_replace(trial, entering, &place.copy)) {
    replace(trial, entering, place);
    return SNUG_ANNEAL_VALID;
  }
  enter(trial, entering, snug_copy_box(&place.copy));
  return SNUG_ANNEAL_PUSH;
}

/* An item that is worth `value`, or -1. */
static int32_t item_worth(snug_anneal_trial *trial, double value, double rounding) {
  const snug_anneal_shapes *shapes = trial->shapes;
  const snug_item *items = shapes->instance->items;
  int32_t low = 0, high = shapes->instance->item_count - 1;
  while (low < high) {
    int32_t middle = (low + high) / 2;
    if (items[shapes->by_value[middle]].value < value - rounding) {
      low = middle + 1;
    } else {
      high = middle;
    }
  }
  if (fabs(items[shapes->by_value[low]].value - value) > rounding) {
    return -1;
  }
  const snug_anneal_item *found = &shapes->items[shapes->by_value[low]];
  uint32_t drawn = snug_random_below(trial->random, (uint32_t)found->peer_count);
  return shapes->by_value[found->first_peer + (int32_t)drawn];
}

/* A trade of several copies. Those that leave have left, and those that enter are only listed. */
typedef struct trade {
  snug_box room; /* round the copies that have left */
  double value_out, value_in;
  int32_t entering[ANNEAL_TRADE_DRAWS], entering_count; /* their items */
} trade;

static void draw_entering(snug_anneal_trial *trial, trade *self) {
  const snug_instance *instance = trial->shapes->instance;
  double owed = self->value_out - self->value_in;
  int32_t item = -1;
  if (self->entering_count > 0) {
    item = snug_random_chance(trial->random, ANNEAL_REPEAT_CHANCE)
               ? self->entering[self->entering_count - 1]
               : item_worth(trial, owed, SNUG_SAME_VALUE * self->value_out);
  }
  if (item < 0) {
    item = (int32_t)snug_random_below(trial->random, (uint32_t)instance->item_count);
  }
  int32_t number = end_of_placed(&trial->layout, item);
  for (int32_t i = 0; i < self->entering_count; i++) {
    number += self->entering[i] == item;
  }
  if (number < trial->layout.first[item + 1]) {
    self->entering[self->entering_count++] = item;
    self->value_in += instance->items[item].value;
  }
}

static bool add_leaving(snug_anneal_trial *trial, trade *self, int32_t number) {
  if (number < 0 || !snug_copy_is_placed(snug_anneal_copy(trial, number))) {
    return false;
  }
  snug_box box = snug_copy_box(snug_anneal_copy(trial, number));
  if (!leave_out(trial, number)) {
    return false;
  }
  self->room = snug_box_with(snug_box_with(self->room, box.min), box.max);
  self->value_out += snug_anneal_item_of(trial, number)->value;
  return true;
}

static bool is_even(const trade *self) {
  return self->entering_count > 0 &&
         fabs(self->value_in - self->value_out) <= SNUG_SAME_VALUE * self->value_out;
}

/* Copies enter while value is owed, and neighbours leave while too much has entered. */
static snug_anneal_proposal trade_several(snug_anneal_trial *trial, int32_t number) {
  trade self = {.room = snug_box_empty()};
  if (!add_leaving(trial, &self, number)) {
    return SNUG_ANNEAL_NO_MOVE;
  }
  for (int draw = 0; draw < ANNEAL_TRADE_DRAWS && !is_even(&self); draw++) {
    trial->work += ANNEAL_COPY_WORK;
    if (self.value_in <= self.value_out) {
      draw_entering(trial, &self);
    } else {
      snug_box near = snug_box_grown(self.room, trial->shapes->typical);
      add_leaving(trial, &self, copy_at(trial, 0, snug_anneal_point_in(trial, near)));
    }
  }
  if (!is_even(&self)) {
    return SNUG_ANNEAL_NO_MOVE;
  }
  for (int32_t i = 0; i < self.entering_count; i++) {
    enter(trial, end_of_placed(&trial->layout, self.entering[i]), self.room);
  }
  return SNUG_ANNEAL_PUSH;
}

snug_anneal_proposal snug_anneal_trade(snug_anneal_trial *trial, double length) {
  (void)length;
  int32_t number = snug_anneal_pick(trial);
  bool has_choice =
      trial->shapes->instance->goal == SNUG_FILL && trial->placed_count < trial->layout.count;
  if (has_choice && snug_random_chance(trial->random, ANNEAL_SEVERAL_CHANCE)) {
    return trade_several(trial, number);
  }
  return trade_one(trial, number);
}
