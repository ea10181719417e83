#include "nest/plan.h"

#include "geom/tolerance.h"

#include <string.h>

bool snug_plan_init(snug_arena *arena, const snug_stock *stock, snug_plan *plan) {
  *plan = (snug_plan){SNUG_NEW(arena, snug_spot, (size_t)stock->part_count),
                      SNUG_NEW(arena, int32_t, (size_t)snug_most_sheets(stock)),
                      stock->instance->goal != SNUG_BINS,
                      {0, 0}};
  for (int part = 0; plan->spots && part < stock->part_count; part++) {
    double fitting = snug_kind_of(stock, part)->fitting;
    plan->spots[part] = (snug_spot){.angle = isnan(fitting) ? 0 : fitting, .sheet = SNUG_LEFT_OUT};
  }
  return plan->spots && plan->sheets;
}

bool snug_record_init(snug_arena *arena, const snug_stock *stock, snug_record *record) {
  *record = (snug_record){.layout = {SNUG_NEW(arena, snug_placement, (size_t)stock->part_count), 0},
                          .lacking = INFINITY};
  return record->layout.placements && snug_plan_init(arena, stock, &record->plan);
}

void snug_plan_copy(const snug_stock *stock, snug_plan *to, const snug_plan *from) {
  memcpy(to->spots, from->spots, (size_t)stock->part_count * sizeof *to->spots);
  memcpy(to->sheets, from->sheets, (size_t)from->sheet_count * sizeof *to->sheets);
  to->sheet_count = from->sheet_count;
  to->size = from->size;
}

void snug_record_copy(const snug_stock *stock, snug_record *to, const snug_record *from) {
  snug_plan_copy(stock, &to->plan, &from->plan);
  memcpy(to->layout.placements, from->layout.placements,
         from->layout.count * sizeof(snug_placement));
  to->layout.count = from->layout.count;
  to->lacking = from->lacking;
  to->cost = from->cost;
}

snug_box snug_plan_walls(const snug_stock *stock, const snug_plan *plan, int sheet) {
  snug_box box = stock->instance->containers[plan->sheets[sheet]].box;
  box.max.x = isinf(box.max.x) ? plan->size.x : box.max.x;
  box.max.y = isinf(box.max.y) ? plan->size.y : box.max.y;
  return box;
}

void snug_record_score(const snug_stock *stock, snug_record *record) {
  const snug_instance *instance = stock->instance;
  const snug_plan *plan = &record->plan;
  double value = 0, price = 0;
  record->lacking = 0;
  for (const snug_kind *kind = stock->kinds; kind < stock->kinds + instance->item_count; kind++) {
    int placed = 0, needed = instance->goal == SNUG_FILL ? kind->item->min_count : kind->part_count;
    for (int copy = 0; copy < kind->part_count; copy++) {
      placed += plan->spots[kind->first_part + copy].sheet != SNUG_LEFT_OUT;
    }
    value += placed * kind->item->value;
    record->lacking += snug_max(0, snug_min(needed, kind->part_count) - placed);
  }
  for (int sheet = 0; sheet < plan->sheet_count; sheet++) {
    price += instance->containers[plan->sheets[sheet]].cost;
  }
  const double costs[] = {[SNUG_STRIP] = plan->size.y,
                          [SNUG_SQUARE] = plan->size.x,
                          [SNUG_AREA] = plan->size.x * plan->size.y,
                          [SNUG_FILL] = -value,
                          [SNUG_BINS] = price};
  record->cost = costs[instance->goal];
}

bool snug_record_beats(const snug_record *one, const snug_record *other) {
  if (one->lacking != other->lacking || isinf(one->lacking)) {
    return one->lacking < other->lacking;
  }
  return one->cost < other->cost - SNUG_PRECISION * fabs(other->cost);
}

void snug_record_read(const snug_stock *stock, const snug_outcome *earlier, snug_record *record) {
  snug_plan *plan = &record->plan;
  for (size_t i = 0; i < earlier->layout.count; i++) {
    snug_placement placement = record->layout.placements[i] = earlier->layout.placements[i];
    const snug_kind *kind = &stock->kinds[placement.item];
    /* A kind's placed parts come first. */
    int low = kind->first_part, high = low + kind->part_count - 1;
    while (low < high) {
      int middle = (low + high) / 2;
      bool taken = plan->spots[middle].sheet != SNUG_LEFT_OUT;
      low = taken ? middle + 1 : low;
      high = taken ? high : middle;
    }
    snug_pose pose = snug_shape_pose(&kind->item->shape, placement.position, placement.angle);
    plan->spots[low] = (snug_spot){snug_apply(pose, kind->centre), placement.angle, placement.bin};
  }
  record->layout.count = earlier->layout.count;
  if (stock->instance->goal == SNUG_BINS) {
    plan->sheet_count = (int)earlier->layout.bin_count;
    for (size_t i = 0; i < earlier->layout.bin_count; i++) {
      plan->sheets[i] = earlier->layout.bins[i];
    }
  }
  plan->size = earlier->layout.size;
  snug_record_score(stock, record);
}
