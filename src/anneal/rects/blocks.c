/* Turns a layout's copies and obstacles into blocks in whole units, and blocks back into
 * placements. Sizes round up and room rounds down, so a layout that is valid for the blocks is
 * valid for the rectangles. */
#include "anneal/rects/blocks.h"

#include "anneal/rects/tuning.h"

static int placed_count(const snug_copies *layout) {
  int count = 0;
  for (int32_t i = 0; i < layout->count; i++) {
    count += snug_copy_is_placed(&layout->copies[i]);
  }
  return count;
}

bool snug_blocks_suit(const snug_instance *instance, const snug_copies *start) {
  const snug_container *container = &instance->containers[0];
  int count = placed_count(start);
  bool suits = instance->goal != SNUG_BINS && container->radius == 0 &&
               !container->outside.region && count >= 2 &&
               count + container->obstacle_count <= SNUG_RECTS_MOST_BLOCKS;
  for (int32_t i = 0; suits && i < start->count; i++) {
    const snug_placement *placement = &start->copies[i].placement;
    suits = !snug_copy_is_placed(&start->copies[i]) ||
            (instance->items[placement->item].shape.kind == SNUG_RECT &&
             snug_quarter_turns(placement->angle) >= 0);
  }
  return suits && instance->align == 0;
}

static double units_up(const snug_blocks *self, double length) {
  return (double)snug_units_up(self->units, length);
}

static double units_down(const snug_blocks *self, double length) {
  return (double)snug_units_down(self->units, length);
}

static double length_of(const snug_blocks *self, double units) {
  return snug_units_length(self->units, (int64_t)units);
}

static void set_limit(snug_blocks *self, int axis, double side, double cap) {
  if (self->instance->containers[0].power_of_two && isinf(side) && !isinf(cap)) {
    double power = snug_power_of_two_from(cap);
    cap = power > cap ? power / 2 : power;
  }
  self->open[axis] = isinf(side);
  self->limit[axis] = isinf(cap) ? cap : units_down(self, cap) - 2 * self->margin + self->gap;
}

static void add_copy(snug_blocks *self, int32_t number, const snug_copy *copy) {
  const snug_item *item = &self->instance->items[copy->placement.item];
  snug_rect_block *block = &self->start[self->count];
  snug_block_copy *source = &self->copies[self->count++];
  snug_vec at = copy->placement.position, size = item->shape.size;
  int quarters = snug_quarter_turns(copy->placement.angle);
  block->at[0] = snug_max(0, units_down(self, at.x) - self->margin);
  block->at[1] = snug_max(0, units_down(self, at.y) - self->margin);
  block->size[quarters % 2] = units_up(self, size.x) + self->gap;
  block->size[1 - quarters % 2] = units_up(self, size.y) + self->gap;
  self->area += block->size[0] * block->size[1];

  *source = (snug_block_copy){number, false, {*copy, *copy}};
  for (int other = 1 - quarters % 2; other < 4 && !source->turns; other += 2) {
    source->turns = size.x != size.y && snug_angles_allow(item->angles, 90.0 * other);
    if (source->turns) {
      snug_copy_turn(&source->as[1], &item->shape, 90.0 * other);
    }
  }
}

static snug_rect_block obstacle_block(const snug_blocks *self, const snug_obstacle *obstacle) {
  snug_pose pose = snug_shape_pose(&obstacle->shape, obstacle->position, obstacle->angle);
  snug_box box = snug_shape_box(&obstacle->shape, pose);
  double left = units_down(self, box.min.x), bottom = units_down(self, box.min.y);
  return (snug_rect_block){.at = {left - self->margin, bottom - self->margin},
                           .size = {units_up(self, box.max.x) - left + self->gap,
                                    units_up(self, box.max.y) - bottom + self->gap}};
}

static double pitch_along(const snug_blocks *self, int axis) {
  int64_t pitch = 0;
  for (int i = 0; i < self->total; i++) {
    const snug_rect_block *block = &self->start[i];
    pitch = snug_gcd(pitch, (int64_t)block->size[axis]);
    if (i >= self->count) {
      pitch = snug_gcd(pitch, (int64_t)fabs(block->at[axis]));
    } else if (self->copies[i].turns) {
      pitch = snug_gcd(pitch, (int64_t)block->size[1 - axis]);
    }
  }
  return (double)pitch;
}

bool snug_blocks_init(snug_blocks *self, snug_arena *arena, const snug_instance *instance,
                      const snug_copies *start) {
  const snug_container *container = &instance->containers[0];
  *self = (snug_blocks){.instance = instance, .units = snug_units_choose(instance)};
  self->total = placed_count(start) + container->obstacle_count;
  self->start = SNUG_NEW(arena, snug_rect_block, (size_t)self->total);
  self->copies = SNUG_NEW(arena, snug_block_copy, (size_t)self->total);
  if (!self->start || !self->copies) {
    return false;
  }
  self->gap = units_up(self, instance->gap);
  self->margin = units_up(self, instance->margin);
  set_limit(self, 0, container->box.max.x, container->limit.x);
  set_limit(self, 1, container->box.max.y, container->limit.y);
  for (int32_t i = 0; i < start->count; i++) {
    if (snug_copy_is_placed(&start->copies[i])) {
      add_copy(self, i, &start->copies[i]);
    }
  }
  for (int i = 0; i < container->obstacle_count; i++) {
    self->start[self->count + i] = obstacle_block(self, &container->obstacles[i]);
  }
  self->pitch[0] = pitch_along(self, 0);
  self->pitch[1] = pitch_along(self, 1);
  self->side = sqrt(self->area / self->count);
  return true;
}

void snug_blocks_write(const snug_blocks *self, int index, const snug_rect_block *block,
                       snug_copies *layout) {
  const snug_block_copy *source = &self->copies[index];
  snug_copy *copy = &layout->copies[source->number];
  if (copy->placement.angle != source->as[block->turned].placement.angle) {
    *copy = source->as[block->turned];
  }
  copy->placement.position = (snug_vec){length_of(self, self->margin + block->at[0]),
                                        length_of(self, self->margin + block->at[1])};
  copy->centre = snug_add(copy->placement.position, copy->to_centre);
}

/* The far corner of the blocks that move. */
static snug_vec reach_of(const snug_blocks *self, const snug_rect_block *blocks) {
  snug_vec reach = {0, 0};
  for (int i = 0; i < self->count; i++) {
    reach.x = snug_max(reach.x, snug_block_end(&blocks[i], 0));
    reach.y = snug_max(reach.y, snug_block_end(&blocks[i], 1));
  }
  return reach;
}

snug_vec snug_blocks_size_used(const snug_blocks *self, const snug_rect_block *blocks) {
  snug_vec reach = reach_of(self, blocks);
  double shift = self->margin - self->gap;
  return snug_size_used(self->instance, (snug_vec){length_of(self, reach.x + shift),
                                                   length_of(self, reach.y + shift)});
}

double snug_blocks_excess(const snug_blocks *self, const snug_rect_block *blocks) {
  snug_vec reach = reach_of(self, blocks);
  return snug_max(0, reach.x - self->limit[0]) + snug_max(0, reach.y - self->limit[1]);
}

void snug_blocks_room(const snug_blocks *self, const snug_rect_block *blocks, double room[2]) {
  snug_vec reach = reach_of(self, blocks);
  if (self->instance->goal == SNUG_SQUARE) {
    reach.x = reach.y = snug_max(reach.x, reach.y);
  }
  room[0] = self->open[0] ? snug_min(reach.x, self->limit[0]) : self->limit[0];
  room[1] = self->open[1] ? snug_min(reach.y, self->limit[1]) : self->limit[1];
}
