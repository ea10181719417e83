/* Pushes the last bin's copies to one edge. The offcut is what one straight cut across the bin
 * parts from all copies, so the aim is the least share of the bin's width or height that they take.
 *
 * First each copy in turn drops to its lowest place, which gains even in a bin that is too full to
 * pack again. Then the bin is packed afresh under a ceiling just below the best so far, from the
 * bottom and the left edge by turns. Each has an order of the copies, and keeps a random change to
 * it unless more area is left over. The layout changes only when the offcut grows or, with the same
 * offcut, the copies lie nearer to the corner. */
#include "geom/tolerance.h"
#include "offcut/stages.h"

#include <string.h>

/* Both are shares of the bin's sides. */
typedef struct extent {
  double taken;  /* from the edge that leaves the largest offcut */
  double corner; /* the mean of how far the copies reach right and up */
} extent;

typedef struct choice {
  uint32_t listed; /* the copy's index in the list */
  int turn;
} choice;

typedef struct order {
  snug_offcut_floor floor;
  choice *choices;
  double left_over; /* the area that it leaves out under the ceiling */
} order;

typedef struct push {
  snug_offcut_bins *bins;
  snug_offcut_placer *placer;
  size_t count;
  int container;
  snug_box walls;
  extent best;
} push;

static snug_placement *placement_of(const push *self, size_t listed) {
  return &self->bins->layout.placements[self->bins->listed[listed].index];
}

static void reset_trials(push *self) {
  for (size_t i = 0; i < self->count; i++) {
    self->bins->trial[i] = *placement_of(self, i);
  }
}

static extent extent_of_trials(push *self) {
  snug_vec size = snug_box_size(self->walls), origin = self->walls.min;
  snug_box all = snug_box_empty();
  double corner = 0;
  for (size_t i = 0; i < self->count; i++) {
    snug_box box = snug_offcut_box(self->bins, self->bins->trial[i]);
    all = snug_box_union(all, box);
    corner += (box.max.x - origin.x) / size.x + (box.max.y - origin.y) / size.y;
  }
  snug_vec from_low = snug_sub(all.max, origin), from_high = snug_sub(self->walls.max, all.min);
  return (extent){snug_min(snug_min(from_low.x, from_high.x) / size.x,
                           snug_min(from_low.y, from_high.y) / size.y),
                  corner / (double)self->count};
}

/* Makes the trials the layout if they are better. */
static bool offer_trials(push *self) {
  extent reached = extent_of_trials(self);
  bool better = reached.taken < self->best.taken - SNUG_CONTACT ||
                (reached.taken <= self->best.taken + SNUG_PRECISION &&
                 reached.corner < self->best.corner - SNUG_CONTACT);
  for (size_t i = 0; better && i < self->count; i++) {
    *placement_of(self, i) = self->bins->trial[i];
  }
  self->best = better ? reached : self->best;
  return better;
}

static void set_removed(push *self, size_t first_piece, snug_placement copy, bool removed) {
  int pieces = snug_shape_piece_count(&self->bins->instance->items[copy.item].shape);
  for (int i = 0; i < pieces; i++) {
    self->placer->space.pieces[first_piece + (size_t)i].removed = removed;
  }
}

/* Moves each trial, the lowest first, to its lowest place. Returns whether any moved. */
static bool drop_trials(push *self, snug_offcut_floor floor, snug_keyed *by_height,
                        size_t *first_pieces) {
  snug_offcut_space *space = &self->placer->space;
  snug_placement *trials = self->bins->trial;
  bool usable = snug_offcut_start_bin(self->placer, self->container, self->count, floor);
  for (size_t i = 0; usable && i < self->count; i++) {
    double height = snug_offcut_view(floor, snug_offcut_box(self->bins, trials[i]).min).y;
    by_height[i] = (snug_keyed){snug_key_of_double(height), (uint32_t)i};
    first_pieces[i] = space->piece_count;
    usable = snug_offcut_add(space, trials[i]);
  }
  usable = usable && snug_offcut_sort(self->bins, by_height, self->count);
  bool moved = false;
  for (size_t i = 0; usable && i < self->count; i++) {
    size_t index = by_height[i].index;
    snug_placement before = trials[index];
    double top = snug_offcut_view(floor, snug_offcut_box(self->bins, before).max).y;
    set_removed(self, first_pieces[index], before, true);
    self->placer->scanned = NULL;
    if (snug_offcut_place(self->placer, &trials[index], SNUG_OFFCUT_ANY_TURN, top)) {
      moved |= snug_length(snug_sub(trials[index].position, before.position)) > space->touch;
      usable = snug_offcut_add(space, trials[index]);
    } else {
      set_removed(self, first_pieces[index], before, false);
      usable = snug_offcut_spend(space, 0);
    }
  }
  return moved;
}

static void drop_to_each_edge(push *self) {
  snug_offcut_space *space = &self->placer->space;
  snug_keyed *by_height = SNUG_NEW(&space->run->arena, snug_keyed, self->count);
  size_t *first_pieces = SNUG_NEW(&space->run->arena, size_t, self->count);
  for (int floor = SNUG_BOTTOM_EDGE; by_height && first_pieces && floor <= SNUG_LEFT_EDGE;
       floor++) {
    snug_offcut_begin_stage(space, OFFCUT_PASS_SHARE);
    reset_trials(self);
    for (int pass = 0; pass < OFFCUT_PASSES && drop_trials(self, floor, by_height, first_pieces);
         pass++) {
      offer_trials(self);
    }
  }
}

/* Packs the trials afresh, to take at most the share `taken`. Returns the area left out, or
 * infinity as soon as that passes the order's own. */
static double pack(push *self, const order *order, double taken) {
  snug_offcut_placer *placer = self->placer;
  double ceiling = snug_offcut_view(order->floor, self->walls.min).y +
                   taken * snug_offcut_view(order->floor, snug_box_size(self->walls)).y;
  bool usable = snug_offcut_start_bin(placer, self->container, self->count, order->floor);
  double left = 0;
  for (size_t i = 0; usable && i < self->count; i++) {
    choice next = order->choices[i];
    snug_placement *trial = &self->bins->trial[next.listed];
    *trial = *placement_of(self, next.listed);
    if (snug_offcut_place(placer, trial, next.turn, ceiling)) {
      usable = snug_offcut_add(&placer->space, *trial);
    } else {
      left += snug_offcut_area(self->bins, self->bins->listed[next.listed].index);
      usable =
          left <= order->left_over * (1 + SNUG_SAME_SUM) && snug_offcut_spend(&placer->space, 0);
    }
  }
  return usable ? left : INFINITY;
}

/* Swaps two copies, or picks an angle for one copy or for the like copies that follow it. */
static void change(push *self, choice *choices) {
  uint32_t one = snug_random_below(&self->bins->random, (uint32_t)self->count);
  uint32_t other = snug_random_below(&self->bins->random, (uint32_t)self->count);
  int32_t item = placement_of(self, choices[one].listed)->item;
  if (item != placement_of(self, choices[other].listed)->item &&
      snug_random_chance(&self->bins->random, OFFCUT_SWAP_CHANCE)) {
    choice held = choices[one];
    choices[one] = choices[other];
    choices[other] = held;
    return;
  }
  double angles = snug_min(self->bins->instance->items[item].angles->count, OFFCUT_MOST_ANGLES);
  int turn = (int)snug_random_below(&self->bins->random, (uint32_t)angles + 1) - 1;
  choices[one].turn = turn;
  for (uint32_t i = other; i < one; i++) {
    if (placement_of(self, choices[i].listed)->item == item) {
      choices[i].turn = turn;
    }
  }
}

static void search_orders(push *self, order *orders, choice *spare) {
  size_t failures = 0, bytes = self->count * sizeof *spare;
  for (size_t tries = 0;
       failures < 2 * self->count * OFFCUT_PATIENCE && snug_offcut_spend(&self->placer->space, 0);
       tries++) {
    order *own = &orders[tries % 2];
    memcpy(spare, own->choices, bytes);
    change(self, own->choices);
    double left = pack(self, own, self->best.taken * (1 - OFFCUT_LEAST_GAIN));
    failures++;
    if (isinf(left)) {
      memcpy(own->choices, spare, bytes);
    } else if (left > 0) {
      own->left_over = left;
    } else if (offer_trials(self)) {
      orders[0].left_over = orders[1].left_over = INFINITY;
      failures = 0;
    }
  }
}

void snug_offcut_push(snug_offcut_bins *self) {
  snug_offcut_space *space = &self->placer.space;
  snug_offcut_begin_stage(space, OFFCUT_PASS_SHARE);
  if (!snug_offcut_spend(space, 0) || !snug_offcut_list(self, self->last, SNUG_OFFCUT_END)) {
    return;
  }
  size_t count = self->listed_count;
  int container = self->layout.bins[self->last];
  push state = {
      self,          &self->placer, count, container, self->instance->containers[container].box,
      .best = {0, 0}};
  choice *choices = SNUG_NEW(&space->run->arena, choice, 3 * count);
  if (!choices) {
    return;
  }
  reset_trials(&state);
  state.best = extent_of_trials(&state);
  order orders[] = {{SNUG_BOTTOM_EDGE, choices, INFINITY},
                    {SNUG_LEFT_EDGE, choices + count, INFINITY}};
  for (int side = 0; side < 2; side++) {
    for (size_t i = 0; i < count; i++) {
      orders[side].choices[i] = (choice){(uint32_t)i, SNUG_OFFCUT_ANY_TURN};
    }
    snug_offcut_begin_stage(space, OFFCUT_PASS_SHARE);
    if (pack(&state, &orders[side], state.best.taken + SNUG_PRECISION) == 0) {
      offer_trials(&state);
    }
  }
  drop_to_each_edge(&state);
  snug_offcut_begin_stage(space, 1);
  search_orders(&state, orders, choices + 2 * count);
}
