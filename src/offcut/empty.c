/* Empties the last bin into the others. A copy leaves it for any free place, the largest copy
 * first. That cannot put a frame around copies that are already placed, so a few bins are also
 * packed afresh together with the last. The area in the last bin only ever falls. */
#include "geom/tolerance.h"
#include "offcut/stages.h"

/* Rectangles that found no place in the bin in hand. */
typedef struct failures {
  const snug_item *items[OFFCUT_FAILURES];
  int count;
} failures;

static bool is_sure_to_fail(const failures *known, const snug_item *item) {
  for (int i = 0; i < known->count && item->shape.kind == SNUG_RECT; i++) {
    const snug_item *failed = known->items[i];
    if (failed->angles == item->angles && failed->shape.size.x <= item->shape.size.x &&
        failed->shape.size.y <= item->shape.size.y) {
      return true;
    }
  }
  return false;
}

static bool has_area_for(const snug_offcut_bins *self, int32_t bin, size_t copy) {
  double room = self->instance->containers[self->layout.bins[bin]].area * (1 + SNUG_SAME_SUM);
  return self->instance->nesting || self->bins[bin].area + snug_offcut_area(self, copy) <= room;
}

static bool load_bin(snug_offcut_bins *self, int32_t bin) {
  bool loaded = snug_offcut_start_bin(&self->placer, self->layout.bins[bin],
                                      self->bins[bin].count + self->listed_count, SNUG_BOTTOM_EDGE);
  for (int32_t copy = self->bins[bin].first; loaded && copy != SNUG_OFFCUT_END;
       copy = self->next[copy]) {
    loaded = snug_offcut_add(&self->placer.space, self->layout.placements[copy]);
  }
  return loaded;
}

/* Sets the trial of each listed copy to name the bin if the copy alone may fit there. The smallest
 * comes first, since a rectangle that fails rules out larger ones. Returns whether any may fit. */
static bool mark_candidates(snug_offcut_bins *self, int32_t bin) {
  failures known = {.count = 0};
  bool loaded = false, any = false;
  for (size_t i = self->listed_count; i-- > 0;) {
    size_t copy = self->listed[i].index;
    const snug_item *item = snug_offcut_item(self, copy);
    self->trial[i] = self->layout.placements[copy];
    if (!snug_offcut_spend(&self->placer.space, OFFCUT_QUERY_WORK)) {
      return false;
    }
    if (!has_area_for(self, bin, copy) || is_sure_to_fail(&known, item)) {
      continue;
    }
    if (!loaded && !load_bin(self, bin)) {
      return false;
    }
    loaded = true;
    if (snug_offcut_place(&self->placer, &self->trial[i], SNUG_OFFCUT_ANY_TURN, INFINITY)) {
      self->trial[i].bin = bin;
      any = true;
    } else if (item->shape.kind == SNUG_RECT && known.count < OFFCUT_FAILURES) {
      known.items[known.count++] = item;
    }
  }
  return any;
}

/* Moves the candidates that fit together, and takes them off the list. */
static void move_candidates(snug_offcut_bins *self, int32_t bin) {
  size_t kept = 0;
  bool usable = true;
  for (size_t i = 0; i < self->listed_count; i++) {
    size_t copy = self->listed[i].index;
    if (usable && self->trial[i].bin == bin && has_area_for(self, bin, copy) &&
        snug_offcut_place(&self->placer, &self->trial[i], SNUG_OFFCUT_ANY_TURN, INFINITY)) {
      self->layout.placements[copy] = self->trial[i];
      snug_offcut_link_copy(self, copy);
      usable = snug_offcut_add(&self->placer.space, self->trial[i]);
    } else {
      self->listed[kept++] = self->listed[i];
    }
  }
  self->listed_count = kept;
}

/* Makes the lists of two bins anew from the listed copies, which must be all of theirs. */
static void relink(snug_offcut_bins *self, int32_t bin, int32_t other) {
  self->bins[bin] = self->bins[other] = (snug_offcut_bin){.first = SNUG_OFFCUT_END};
  for (size_t i = 0; i < self->listed_count; i++) {
    snug_offcut_link_copy(self, self->listed[i].index);
  }
}

void snug_offcut_move_out(snug_offcut_bins *self, const snug_keyed *others, size_t count) {
  snug_offcut_begin_stage(&self->placer.space, OFFCUT_MOVE_SHARE);
  if (!snug_offcut_spend(&self->placer.space, 0) ||
      !snug_offcut_list(self, self->last, SNUG_OFFCUT_END)) {
    return;
  }
  for (size_t i = 0; i < count && snug_offcut_spend(&self->placer.space, 0); i++) {
    if (mark_candidates(self, (int32_t)others[i].index)) {
      move_candidates(self, (int32_t)others[i].index);
    }
  }
  relink(self, self->last, self->last);
}

/* Packs the trials that have no bin yet into an empty one. Returns the area of those left over, or
 * infinity as soon as that is sure to pass `most_left`. */
static double fill_afresh(snug_offcut_bins *self, int32_t bin, snug_offcut_floor floor,
                          double most_left) {
  snug_offcut_placer *placer = &self->placer;
  bool usable = snug_offcut_start_bin(placer, self->layout.bins[bin], self->listed_count, floor);
  double left = 0;
  for (size_t i = 0; usable && i < self->listed_count; i++) {
    snug_placement *trial = &self->trial[i];
    if (trial->bin != SNUG_OFFCUT_END) {
      continue;
    }
    if (snug_offcut_place(placer, trial, SNUG_OFFCUT_ANY_TURN, INFINITY)) {
      trial->bin = bin;
      usable = snug_offcut_add(&placer->space, *trial);
    } else {
      left += snug_offcut_area(self, self->listed[i].index);
      usable = left <= most_left && snug_offcut_spend(&placer->space, 0);
    }
  }
  return usable ? left : INFINITY;
}

/* Swaps some pairs of listed copies. */
static void disturb_order(snug_offcut_bins *self, int swaps) {
  for (int i = 0; i < swaps; i++) {
    uint32_t from = snug_random_below(&self->random, (uint32_t)self->listed_count);
    uint32_t to = snug_random_below(&self->random, from + 1);
    snug_keyed held = self->listed[from];
    self->listed[from] = self->listed[to];
    self->listed[to] = held;
  }
}

static bool repack_with(snug_offcut_bins *self, int32_t bin, snug_offcut_floor floor, int swaps) {
  if (self->bins[self->last].count == 0 || !snug_offcut_spend(&self->placer.space, 0) ||
      !snug_offcut_list(self, bin, self->last)) {
    return false;
  }
  disturb_order(self, swaps);
  for (size_t i = 0; i < self->listed_count; i++) {
    self->trial[i] = self->layout.placements[self->listed[i].index];
    self->trial[i].bin = SNUG_OFFCUT_END;
  }
  double most_left = self->bins[self->last].area * (1 - SNUG_SAME_SUM);
  if (isinf(fill_afresh(self, bin, floor, most_left)) ||
      isinf(fill_afresh(self, self->last, floor, 0))) {
    return false;
  }
  for (size_t i = 0; i < self->listed_count; i++) {
    self->layout.placements[self->listed[i].index] = self->trial[i];
  }
  relink(self, bin, self->last);
  return true;
}

bool snug_offcut_repack(snug_offcut_bins *self, const snug_keyed *others, size_t count) {
  snug_offcut_begin_stage(&self->placer.space, OFFCUT_REPACK_SHARE);
  bool gained = false;
  for (int swaps = 0; swaps < OFFCUT_ORDERS; swaps++) {
    for (size_t i = 0; i < count && i < OFFCUT_PARTNERS; i++) {
      gained |= repack_with(self, (int32_t)others[i].index, SNUG_BOTTOM_EDGE, swaps);
      gained |= repack_with(self, (int32_t)others[i].index, SNUG_LEFT_EDGE, swaps);
    }
  }
  return gained;
}
