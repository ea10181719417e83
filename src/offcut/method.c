/* The step that follows any search for "bins". The bin whose copies cover the least share of it is
 * to come last. It is emptied into the others as far as that goes (empty.c), and if nothing stays,
 * the next emptiest takes its turn. What does stay is pushed to one edge (push.c). Every change
 * keeps the layout valid and none opens a bin, so the step may stop anywhere. */
#include "offcut/method.h"

#include "offcut/stages.h"
#include "search/layout.h"
#include "search/repeats.h"

/* Whether fixed items have opened the bin, which then keeps its number and its cost. */
static bool is_open_anyway(const snug_offcut_bins *self, size_t bin) {
  return self->layout.bins[bin] < self->instance->open_bins;
}

/* Lists the bins that hold a copy, the emptiest first, and among equals the latest. Those that are
 * open anyway follow, the latest first. */
static size_t rank_bins(snug_offcut_bins *self, snug_keyed *ranked) {
  size_t count = 0;
  for (size_t bin = self->layout.bin_count; bin-- > 0;) {
    double share = self->bins[bin].area / self->instance->containers[self->layout.bins[bin]].area;
    if (is_open_anyway(self, bin)) {
      share = (double)FLT_MAX / (1 + self->layout.bins[bin]);
    }
    if (self->bins[bin].count > 0) {
      /* Single precision hides the order in which the areas were summed. */
      ranked[count++] = (snug_keyed){snug_key_of_double((float)share), (uint32_t)bin};
    }
  }
  return snug_offcut_sort(self, ranked, count) ? count : 0;
}

/* Marks the bins whose sheet another bin has too. Returns false when out of memory. */
static bool mark_repeats(snug_arena *arena, const snug_layout *layout, bool *repeats) {
  uint32_t *firsts = SNUG_NEW(arena, uint32_t, layout->bin_count);
  bool done = firsts && snug_find_repeats(arena, layout, firsts);
  for (size_t bin = 0; done && bin < layout->bin_count; bin++) {
    repeats[bin] = firsts[bin] != bin;
    repeats[firsts[bin]] |= repeats[bin];
  }
  return done;
}

/* Takes the marked bins out of a list, and returns how many stay. */
static size_t drop_repeats(snug_keyed *ranked, size_t count, const bool *repeats) {
  size_t kept = 0;
  for (size_t i = 0; i < count; i++) {
    if (!repeats[ranked[i].index]) {
      ranked[kept++] = ranked[i];
    }
  }
  return kept;
}

/* Returns false if no bin holds a copy, or memory has run out. */
static bool empty_last_bin(snug_offcut_bins *self, snug_keyed *ranked, const bool *repeats) {
  for (;;) {
    size_t count = rank_bins(self, ranked);
    if (count == 0) {
      return false;
    }
    self->last = (int32_t)ranked[0].index;
    if (repeats[self->last]) {
      return true;
    }
    count = drop_repeats(ranked, count, repeats);
    snug_offcut_move_out(self, ranked + 1, count - 1);
    if (self->bins[self->last].count > 0 && !snug_offcut_repack(self, ranked + 1, count - 1)) {
      return true;
    }
  }
}

static void write_bin(const snug_offcut_bins *self, int32_t bin, snug_layout *layout) {
  size_t end = layout->count + self->bins[bin].count, at = end;
  if (end == layout->count) {
    return;
  }
  /* A bin's list has its newest copy first. */
  for (int32_t copy = self->bins[bin].first; copy != SNUG_OFFCUT_END; copy = self->next[copy]) {
    layout->placements[--at] = self->layout.placements[copy];
    layout->placements[at].bin = (int32_t)layout->bin_count;
  }
  layout->count = end;
  snug_layout_open_bin(layout, self->layout.bins[bin]);
}

bool snug_offcut_solve(snug_run *run, const snug_instance *instance, snug_offcut_options options,
                       snug_outcome *outcome) {
  snug_arena *arena = &run->arena;
  size_t copies = options.start->count, bins = options.start->bin_count;
  snug_offcut_bins self = {
      .placer = {.space = {.run = run, .instance = instance}, .nodes = options.nodes},
      .instance = instance};
  self.placer.moving = SNUG_NEW(arena, snug_offcut_piece, snug_offcut_most_pieces(instance));
  self.bins = SNUG_NEW(arena, snug_offcut_bin, bins);
  self.next = SNUG_NEW(arena, int32_t, copies);
  self.listed = SNUG_NEW(arena, snug_keyed, copies);
  self.trial = SNUG_NEW(arena, snug_placement, copies);
  snug_keyed *ranked = SNUG_NEW(arena, snug_keyed, bins);
  bool *repeats = SNUG_NEW(arena, bool, bins);
  if (arena->failed || (options.keeps_repeats && !mark_repeats(arena, options.start, repeats)) ||
      !snug_write_layout(options.start, arena, &self.layout) ||
      !snug_layout_init(arena, copies, bins, &outcome->layout)) {
    return false;
  }
  for (size_t copy = 0; copy < copies; copy++) {
    snug_offcut_link_copy(&self, copy);
  }
  self.random = snug_random_stream(run->seed, 0);
  snug_offcut_keep_back(&self.placer.space, OFFCUT_PUSH_SHARE);
  if (empty_last_bin(&self, ranked, repeats)) {
    snug_offcut_keep_back(&self.placer.space, 0);
    if (!repeats[self.last]) {
      snug_offcut_push(&self);
    }
    for (int32_t bin = 0; bin < (int32_t)bins; bin++) {
      if (bin != self.last) {
        write_bin(&self, bin, &outcome->layout);
      }
    }
    write_bin(&self, self.last, &outcome->layout);
  }
  double cost = snug_bins_cost(instance, outcome->layout.bins, outcome->layout.bin_count);
  if (!arena->failed && outcome->layout.bin_count < bins) {
    snug_run_report(run, cost, NAN, snug_write_layout, &outcome->layout);
  }
  snug_run_charge(run, self.placer.space.work);
  outcome->found = true;
  return !arena->failed;
}
