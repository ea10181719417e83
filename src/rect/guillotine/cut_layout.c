#include "rect/guillotine/cut_layout.h"

#include "rect/box_cost.h"
#include "rect/guillotine/positions.h"
#include "rect/guillotine/tuning.h"
#include "search/layout.h"

#include <string.h>

bool snug_cut_layout_init(snug_arena *arena, const snug_rect_instance *rects,
                          snug_cut_layout *self) {
  size_t parts = snug_most_parts(rects);
  *self = (snug_cut_layout){.quality = SNUG_NO_LAYOUT};
  self->placements = SNUG_NEW(arena, snug_rect_placement, parts);
  self->bins = SNUG_NEW(arena, int32_t, rects->instance->goal == SNUG_BINS ? parts + 1 : 1);
  return !arena->failed;
}

void snug_cut_layout_copy(snug_cut_layout *to, const snug_cut_layout *from) {
  snug_cut_layout copy = *from;
  copy.placements = memcpy(to->placements, from->placements, from->count * sizeof *to->placements);
  copy.bins = memcpy(to->bins, from->bins, from->bin_count * sizeof *to->bins);
  *to = copy;
}

bool snug_first_cuts_may_follow(snug_saw_rule rule, int axis) {
  return rule.stages == SAW_MOST_STAGES || rule.axis != !axis;
}

static double offcut_area(const snug_cut_layout *self, const snug_rect_instance *rects) {
  snug_size whole = rects->containers[self->bins[self->bin_count - 1]].size;
  snug_saw_rule rule = snug_saw_rule_of(rects->instance);
  double right = snug_size_area((snug_size){whole.width - self->extent.width, whole.height});
  double top = snug_size_area((snug_size){whole.width, whole.height - self->extent.height});
  return snug_max(snug_first_cuts_may_follow(rule, 0) ? right : 0,
                  snug_first_cuts_may_follow(rule, 1) ? top : 0);
}

void snug_cut_layout_measure(snug_cut_layout *self, const snug_rect_instance *rects,
                             int64_t missing) {
  double value = 0;
  self->extent = (snug_size){0, 0};
  for (uint32_t i = self->count; i > 0 && self->placements[i - 1].bin + 1 == self->bin_count; i--) {
    snug_size corner = snug_far_corner(rects, self->placements[i - 1]);
    self->extent.width = snug_larger(self->extent.width, corner.width);
    self->extent.height = snug_larger(self->extent.height, corner.height);
    value += rects->kinds[self->placements[i - 1].orientation / 2].value;
  }
  snug_goal goal = rects->instance->goal;
  self->quality.missing = (double)missing;
  self->quality.cost = goal == SNUG_BINS
                           ? snug_bins_cost(rects->instance, self->bins, self->bin_count)
                       : goal == SNUG_FILL ? -value
                                           : snug_box_cost(rects, self->extent);
  bool has_offcut = (goal == SNUG_BINS || goal == SNUG_FILL) && self->bin_count > 0;
  self->offcut = has_offcut ? offcut_area(self, rects) : 0;
}

bool snug_cut_layout_beats(const snug_cut_layout *one, const snug_cut_layout *other) {
  if (snug_quality_beats(one->quality, other->quality)) {
    return true;
  }
  if (snug_quality_beats(other->quality, one->quality)) {
    return false;
  }
  return one->offcut != other->offcut ? one->offcut > other->offcut : one->cuts < other->cuts;
}

static double free_area(const snug_forest *forest, uint32_t sheet) {
  return snug_size_area(snug_sheet_container(forest, sheet)->size) - forest->nodes[sheet].area;
}

uint32_t snug_emptiest_sheet(const snug_forest *forest) {
  uint32_t emptiest = forest->sheets.members[0];
  for (uint32_t i = 1; i < forest->sheets.count; i++) {
    uint32_t sheet = forest->sheets.members[i];
    emptiest = free_area(forest, sheet) >= free_area(forest, emptiest) ? sheet : emptiest;
  }
  return emptiest;
}

static void add_sheet(snug_cut_layout *self, snug_forest *forest, uint32_t sheet) {
  uint32_t parts = forest->nodes[sheet].parts;
  if (parts == 0 && forest->rects->instance->goal == SNUG_BINS) {
    return;
  }
  snug_position_parts(forest, sheet, self->placements + self->count);
  for (uint32_t i = 0; i < parts; i++) {
    self->placements[self->count++].bin = self->bin_count;
  }
  self->bins[self->bin_count++] = (int32_t)forest->nodes[sheet].content;
}

void snug_cut_layout_of_forest(snug_cut_layout *self, snug_forest *forest) {
  self->count = self->bin_count = 0;
  self->cuts = forest->totals.cuts;
  if (forest->sheets.count > 0) {
    uint32_t last = forest->limited ? forest->limited : snug_emptiest_sheet(forest);
    for (uint32_t i = 0; i < forest->sheets.count; i++) {
      if (forest->sheets.members[i] != last) {
        add_sheet(self, forest, forest->sheets.members[i]);
      }
    }
    add_sheet(self, forest, last);
  }
  snug_cut_layout_measure(self, forest->rects, forest->totals.missing);
}
