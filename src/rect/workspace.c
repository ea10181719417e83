#include "rect/workspace.h"

#include "base/sort.h"

#include <string.h>

bool snug_workspace_init(snug_run *run, const snug_instance *instance, snug_rect_workspace *self) {
  self->run = run;
  if (!snug_rect_instance_build(&run->arena, instance, &self->rects) ||
      !snug_size_tables_build(&run->arena, &self->rects, &self->tables)) {
    return false;
  }
  self->sequence = SNUG_NEW(&run->arena, snug_orientation, self->rects.copies);
  return snug_constructor_init(&run->arena, &self->tables, true, &self->constructor);
}

bool snug_rect_layout_init(snug_arena *arena, const snug_rect_instance *rects,
                           snug_rect_layout *spots) {
  *spots = (snug_rect_layout){SNUG_NEW(arena, snug_rect_placement, rects->copies), 0};
  return spots->placements != NULL;
}

void snug_rect_layout_copy(snug_rect_layout *to, const snug_rect_layout *from) {
  memcpy(to->placements, from->placements, from->count * sizeof *to->placements);
  to->count = from->count;
}

snug_size snug_rect_layout_extent(const snug_rect_instance *rects, const snug_rect_layout *spots) {
  snug_size extent = {0, 0};
  for (uint32_t i = 0; i < spots->count; i++) {
    snug_size size = snug_oriented_size(rects, spots->placements[i].orientation);
    extent.width = snug_larger(extent.width, spots->placements[i].x + size.width);
    extent.height = snug_larger(extent.height, spots->placements[i].y + size.height);
  }
  return extent;
}

static double key_of(snug_size size, int rule) {
  double width = (double)size.width, height = (double)size.height;
  const double keys[SNUG_SEQUENCE_RULES] = {width + height, width * height, height + 1e-6 * width,
                                            snug_max(width, height) + 1e-6 * (width + height),
                                            width + 1e-6 * height};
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
    for (uint32_t i = 0; i < rects->kind_count; i++) {
      const snug_rect_kind *kind = &rects->kinds[order[i].index];
      order[i].key = snug_key_of_double(-(float)(kind->value / snug_size_area(kind->size)));
    }
    done = snug_sort_keyed(scratch.allocator, order, rects->kind_count);
  }
  uint32_t rank = 0;
  for (int optional = 0; done && optional < 2; optional++) {
    for (uint32_t i = 0; i < rects->kind_count; i++) {
      const snug_rect_kind *kind = &rects->kinds[order[i].index];
      for (uint32_t left = optional ? kind->count - kind->required : kind->required; left > 0;
           left--) {
        self->sequence[rank++] = 2 * order[i].index + (kind->turns && rule == 3);
      }
    }
  }
  snug_arena_release(&scratch);
  return done;
}

snug_built snug_workspace_construct(snug_rect_workspace *self, snug_rect_container space,
                                    bool resume, snug_rect_layout *spots) {
  spots->count = resume ? spots->count : 0;
  snug_built built = snug_construct(
      &self->constructor,
      &(snug_construction){self->sequence, space, spots->count, SNUG_UNBOUNDED, INFINITY,
                           spots->placements + spots->count, self->run, 0});
  snug_run_charge(self->run,
                  300 + 200.0 * built.placed + (spots->count ? 0 : 10.0 * self->rects.copies));
  spots->count += built.placed;
  return built;
}

uint32_t snug_add_to_supply(snug_supply *stock, uint32_t stock_count,
                            const snug_rect_placement *spots, uint32_t count) {
  for (uint32_t i = 0; i < count; i++) {
    uint32_t entry = stock_count;
    while (entry > 0 && stock[entry - 1].kind != spots[i].orientation / 2) {
      entry--;
    }
    if (entry == 0) {
      stock[stock_count] = (snug_supply){.kind = spots[i].orientation / 2};
      entry = ++stock_count;
    }
    stock[entry - 1].count++;
  }
  return stock_count;
}
