/* Each stage makes every cut that it can, which needs the fewest stages. Of parts that no cut
 * separates, or that are still together after the last stage, only some are kept. */
#include "rect/guillotine/read.h"

#include "base/sort.h"
#include "rect/guillotine/positions.h"
#include "rect/guillotine/tuning.h"

static int64_t whole_position(const snug_rect_instance *rects, double position) {
  double limit = snug_units_length(rects->units, SNUG_UNBOUNDED / 4);
  int64_t units = snug_units_down(rects->units, snug_max(0, snug_min(position, limit)));
  return snug_larger(0, units - rects->origin) / rects->step;
}

bool snug_round_start(snug_allocator *allocator, const snug_rect_instance *rects,
                      const snug_layout *start, snug_cut_layout *layout) {
  snug_arena scratch = snug_arena_make(allocator);
  snug_keyed *by_bin = SNUG_NEW(&scratch, snug_keyed, start->count);
  for (uint32_t i = 0; by_bin && i < start->count; i++) {
    by_bin[i] = (snug_keyed){(uint64_t)start->placements[i].bin, i};
  }
  bool done = by_bin && snug_sort_keyed(allocator, by_bin, start->count);
  bool has_bins = rects->instance->goal == SNUG_BINS;
  uint32_t most = snug_most_parts(rects);
  int32_t current = SNUG_LEFT_OUT;
  layout->count = layout->bin_count = 0;
  for (size_t i = 0; done && i < start->count && layout->count < most; i++) {
    snug_placement given = start->placements[by_bin[i].index];
    int quarters = snug_quarter_turns(given.angle);
    snug_orientation orientation;
    if (given.bin < 0 || (size_t)given.bin >= (has_bins ? start->bin_count : 1) || quarters < 0 ||
        !snug_find_orientation(rects, given.item, (unsigned)quarters % 2, &orientation)) {
      continue;
    }
    if (given.bin != current) {
      current = given.bin;
      layout->bins[layout->bin_count++] = has_bins ? start->bins[current] : 0;
    }
    layout->placements[layout->count++] = (snug_rect_placement){
        whole_position(rects, given.position.x), whole_position(rects, given.position.y),
        orientation, layout->bin_count - 1};
  }
  snug_arena_release(&scratch);
  return done;
}

typedef struct reader {
  snug_forest *forest;
  const snug_rect_placement *placements;
  int64_t forgiven;
  snug_allocator *allocator;
  uint32_t sheet;
  bool out_of_memory;
} reader;

/* Sorts parts by where they begin along an axis. */
static void sort_along(reader *self, snug_keyed *parts, uint32_t count, int axis) {
  for (uint32_t i = 0; i < count; i++) {
    snug_rect_placement one = self->placements[parts[i].index];
    parts[i].key = (uint64_t)(axis == 0 ? one.x : one.y);
  }
  self->out_of_memory |= !snug_sort_keyed(self->allocator, parts, count);
  self->forest->work += SAW_SORT_WORK * count;
}

static int64_t side_of(const reader *self, snug_keyed part, int axis) {
  return snug_size_along(
      snug_oriented_size(self->forest->rects, self->placements[part.index].orientation), axis);
}

/* How many of the sorted parts lie before the first cut. */
static uint32_t first_piece(const reader *self, const snug_keyed *parts, uint32_t count, int axis) {
  uint32_t taken = 0;
  int64_t reach = 0;
  do {
    int64_t length = snug_larger(1, side_of(self, parts[taken], axis) - self->forgiven);
    reach = snug_larger(reach, (int64_t)parts[taken++].key + length);
  } while (taken < count && (int64_t)parts[taken].key < reach);
  return taken;
}

/* Returns SNUG_NO_NODE if the part has no copy left, or would need a trim that is not allowed. */
static uint32_t read_part(const reader *self, uint32_t row, int stage, snug_keyed part) {
  snug_forest *forest = self->forest;
  const snug_cut_node *node = &forest->nodes[row];
  snug_orientation orientation = self->placements[part.index].orientation;
  if (forest->rule.exact && stage == forest->rule.stages && (stage == 1 || node->first)) {
    int64_t width = stage == 1 ? snug_size_along(snug_sheet_room(forest, row), !node->axis)
                               : forest->nodes[node->first].size[!node->axis];
    if (side_of(self, part, !node->axis) != width) {
      return SNUG_NO_NODE;
    }
  }
  return forest->waiting[orientation / 2] > 0 ? snug_forest_new_part(forest, orientation)
                                              : SNUG_NO_NODE;
}

/* Gives an empty row these parts, which cuts of this stage and later ones separate. */
static void read_row(reader *self, uint32_t row, int stage, snug_keyed *parts, uint32_t count) {
  snug_forest *forest = self->forest;
  int axis = forest->nodes[row].axis;
  uint32_t last = SNUG_NO_NODE;
  sort_along(self, parts, count, axis);
  for (uint32_t first = 0, taken; first < count; first += taken) {
    taken = first_piece(self, parts + first, count - first, axis);
    if (taken == count && stage > 1 && count > 1) {
      /* Neither direction has a cut, so the part that stands in the way of the first one goes. */
      taken = 1;
      continue;
    }
    uint32_t child;
    if (taken == 1 || stage == forest->rule.stages) {
      child = read_part(self, row, stage, parts[first]);
    } else {
      child = snug_forest_new_group(forest, !axis);
      read_row(self, child, stage + 1, parts + first, taken);
    }
    if (child) {
      last = snug_forest_adopt(forest, row, last, child);
    }
  }
  snug_forest_arrange(forest, self->sheet, row);
}

static void read_sheet(reader *self, snug_keyed *parts, uint32_t count, int axis) {
  snug_forest_remove(self->forest, self->sheet, self->sheet);
  snug_forest_edit(self->forest, self->sheet)->axis = (uint8_t)axis;
  read_row(self, self->sheet, 1, parts, count);
}

bool snug_forest_read(snug_forest *forest, const snug_cut_layout *layout, int64_t forgiven,
                      snug_run *run, int worker) {
  const snug_instance *instance = forest->rects->instance;
  snug_arena scratch = snug_arena_make(run->arena.allocator);
  snug_keyed *parts = SNUG_NEW(&scratch, snug_keyed, layout->count);
  reader self = {forest, layout->placements, forgiven, scratch.allocator, .out_of_memory = !parts};
  snug_forest_clear(forest);
  for (uint32_t bin = 0, next = 0; !self.out_of_memory && bin < layout->bin_count; bin++) {
    uint32_t count = 0, container = (uint32_t)layout->bins[bin];
    for (; next < layout->count && layout->placements[next].bin == bin; next++) {
      parts[count++].index = next;
    }
    if (instance->goal == SNUG_BINS &&
        forest->opened[container] >= instance->containers[container].count) {
      continue;
    }
    self.sheet = snug_forest_new_sheet(forest, container, 1);
    read_sheet(&self, parts, count, forest->rule.axis != 0);
    uint32_t kept = forest->nodes[self.sheet].parts;
    if (forest->rule.axis < 0 && kept < count) {
      read_sheet(&self, parts, count, 0);
      if (forest->nodes[self.sheet].parts < kept) {
        read_sheet(&self, parts, count, 1);
      }
    }
    snug_make_sheet_fit(forest, self.sheet, run, worker);
  }
  if (instance->goal != SNUG_BINS && forest->sheets.count == 0) {
    snug_forest_new_sheet(forest, 0, forest->rule.axis != 0);
  }
  snug_arena_release(&scratch);
  return !self.out_of_memory;
}
