#include "rect/workspace.h"

#include "base/sort.h"
#include "rect/skyline/tuning.h"

#include <string.h>

enum { BY_PERIMETER, BY_AREA, BY_HEIGHT, BY_LONGER_SIDE, BY_WIDTH };

bool snug_workspace_prepare(snug_arena *arena, snug_rect_workspace *self) {
  self->sequence = SNUG_NEW(arena, snug_orientation, self->rects.copies);
  return self->sequence && snug_size_tables_build(arena, &self->rects, &self->tables) &&
         snug_constructor_init(arena, &self->tables, true, &self->constructor);
}

bool snug_workspace_init(snug_run *run, const snug_instance *instance, snug_rect_workspace *self) {
  *self = (snug_rect_workspace){.run = run};
  return snug_rect_instance_build(&run->arena, instance, &self->rects) &&
         snug_workspace_prepare(&run->arena, self);
}

bool snug_rect_layout_init(snug_arena *arena, const snug_rect_instance *rects,
                           snug_rect_layout *layout) {
  *layout = (snug_rect_layout){SNUG_NEW(arena, snug_rect_placement, rects->copies), 0};
  return layout->placements != NULL;
}

void snug_rect_layout_copy(snug_rect_layout *to, const snug_rect_layout *from) {
  memcpy(to->placements, from->placements, from->count * sizeof *to->placements);
  to->count = from->count;
}

snug_size snug_rect_layout_extent(const snug_rect_instance *rects, const snug_rect_layout *layout) {
  snug_size extent = {0, 0};
  for (uint32_t i = 0; i < layout->count; i++) {
    snug_size size = snug_oriented_size(rects, layout->placements[i].orientation);
    extent.width = snug_larger(extent.width, layout->placements[i].x + size.width);
    extent.height = snug_larger(extent.height, layout->placements[i].y + size.height);
  }
  return extent;
}

static double key_of(snug_size size, int rule) {
  double width = (double)size.width, height = (double)size.height;
  const double keys[SNUG_SEQUENCE_RULES] = {
      [BY_PERIMETER] = width + height,
      [BY_AREA] = width * height,
      [BY_HEIGHT] = height + SNUG_SKYLINE_TIE_WEIGHT * width,
      [BY_LONGER_SIDE] = snug_max(width, height) + SNUG_SKYLINE_TIE_WEIGHT * (width + height),
      [BY_WIDTH] = width + SNUG_SKYLINE_TIE_WEIGHT * height};
  return keys[rule];
}

bool snug_workspace_order(snug_rect_workspace *self, int rule) {
  const snug_rect_instance *rects = &self->rects;
  snug_arena scratch = snug_arena_make(self->run->arena.allocator);
  snug_keyed *order = SNUG_NEW(&scratch, snug_keyed, rects->kind_count);
  for (uint32_t i = 0; order && i < rects->kind_count; i++) {
    order[i] = (snug_keyed){snug_key_of_double(-key_of(rects->kinds[i].size, rule)), i};
  }
  bool done = order && snug_sort_keyed(scratch.allocator, order, rects->kind_count);
  if (done && rule % 2 == 0 && rects->instance->goal == SNUG_FILL) {
    /* The sort is stable, and as floats nearly equal densities tie, so the rule still breaks ties.
     */
    for (uint32_t i = 0; i < rects->kind_count; i++) {
      const snug_rect_kind *kind = &rects->kinds[order[i].index];
      order[i].key = snug_key_of_double(-(float)(kind->value / snug_size_area(kind->size)));
    }
    done = snug_sort_keyed(scratch.allocator, order, rects->kind_count);
  }
  uint32_t rank = 0;
  /* The first pass lists required copies, and the second the rest. */
  for (int pass = 0; done && pass < 2; pass++) {
    for (uint32_t i = 0; i < rects->kind_count; i++) {
      const snug_rect_kind *kind = &rects->kinds[order[i].index];
      uint32_t copies = pass == 0 ? kind->required : kind->count - kind->required;
      bool upright = kind->turns && rule == BY_LONGER_SIDE;
      for (uint32_t copy = 0; copy < copies; copy++) {
        self->sequence[rank++] = 2 * order[i].index + (upright ? 1 : 0);
      }
    }
  }
  snug_arena_release(&scratch);
  return done;
}

snug_built snug_workspace_construct(snug_rect_workspace *self, snug_rect_container container,
                                    bool resume, snug_rect_layout *layout) {
  uint32_t before = resume ? layout->count : 0;
  snug_construction plan = {.sequence = self->sequence,
                            .container = container,
                            .placed_before = before,
                            .target = SNUG_UNBOUNDED,
                            .excess_limit = INFINITY,
                            .placements = layout->placements + before,
                            .run = self->run,
                            .despite_effort = true};
  snug_built built = snug_construct(&self->constructor, &plan);
  snug_run_charge(self->run, built.work);
  layout->count = before + built.placed;
  return built;
}

uint32_t snug_add_to_supply(snug_supply *supply, uint32_t supply_count,
                            const snug_rect_placement *placements, uint32_t count) {
  for (uint32_t i = 0; i < count; i++) {
    /* Copies of a kind tend to come together, so the search starts from the newest entry. */
    uint32_t kind = placements[i].orientation / 2, end = supply_count;
    while (end > 0 && supply[end - 1].kind != kind) {
      end--;
    }
    if (end > 0) {
      supply[end - 1].count++;
    } else {
      supply[supply_count++] = (snug_supply){.kind = kind, .count = 1};
    }
  }
  return supply_count;
}
