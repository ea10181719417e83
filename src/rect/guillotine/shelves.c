/* Each shelf begins with the highest part that fits, and goes on with the highest that fits what is
 * left of it. "High" is along the axis on which the shelves follow each other, and "wide" is along
 * a shelf. A part that meets a defect moves past it. */
#include "rect/guillotine/shelves.h"

#include "rect/guillotine/positions.h"
#include "rect/guillotine/tuning.h"

static int64_t side_at(const snug_shelves *self, uint32_t place, int axis) {
  return snug_size_along(snug_oriented_size(self->rects, self->sorted[place].index), axis);
}

bool snug_shelves_init(snug_arena *arena, const snug_rect_instance *rects, int axis,
                       snug_shelves *self) {
  size_t most = 2 * (size_t)rects->kind_count;
  *self = (snug_shelves){rects, snug_saw_rule_of(rects->instance), axis, .leaves = 1};
  self->sorted = SNUG_NEW(arena, snug_keyed, most);
  self->places = SNUG_NEW(arena, uint32_t, most);
  self->supply = SNUG_NEW(arena, uint32_t, rects->kind_count);
  if (arena->failed) {
    return false;
  }
  for (uint32_t kind = 0; kind < rects->kind_count; kind++) {
    for (snug_orientation one = 2 * kind; one <= snug_last_orientation(rects, kind); one++) {
      self->sorted[self->count++].index = one;
    }
  }
  /* The sort is stable, so among equal heights the widest stays first. */
  for (int pass = 0; pass < 2; pass++) {
    for (uint32_t i = 0; i < self->count; i++) {
      self->sorted[i].key = (uint64_t)(SNUG_UNBOUNDED - side_at(self, i, pass == 0 ? !axis : axis));
    }
    if (!snug_sort_keyed(arena->allocator, self->sorted, self->count)) {
      return false;
    }
  }
  for (uint32_t i = 0; i < self->count; i++) {
    self->places[self->sorted[i].index] = i;
  }
  while (self->leaves <= self->count) {
    self->leaves *= 2;
  }
  self->narrowest = SNUG_NEW(arena, int64_t, 2 * (size_t)self->leaves);
  self->work = SAW_SORT_WORK * self->count;
  return self->narrowest != NULL;
}

static void join_halves(snug_shelves *self, size_t node) {
  self->narrowest[node] = snug_lesser(self->narrowest[2 * node], self->narrowest[2 * node + 1]);
}

void snug_shelves_begin(snug_shelves *self, snug_cut_layout *layout) {
  for (uint32_t i = 0; i < self->leaves; i++) {
    bool is_left = i < self->count && self->supply[self->sorted[i].index / 2] > 0;
    self->narrowest[self->leaves + i] = is_left ? side_at(self, i, !self->axis) : INT64_MAX;
  }
  for (uint32_t node = self->leaves - 1; node > 0; node--) {
    join_halves(self, node);
  }
  layout->count = layout->bin_count = 0;
  layout->cuts = INT64_MAX;
  self->work += SAW_NODE_WORK * self->leaves;
}

static void take_copy(snug_shelves *self, uint32_t kind) {
  if (--self->supply[kind] > 0) {
    return;
  }
  for (snug_orientation one = 2 * kind; one <= snug_last_orientation(self->rects, kind); one++) {
    uint32_t node = self->leaves + self->places[one];
    self->narrowest[node] = INT64_MAX;
    for (node /= 2; node > 0; node /= 2) {
      join_halves(self, node);
    }
  }
}

static uint32_t first_no_higher(const snug_shelves *self, int64_t height) {
  uint32_t low = 0, high = self->count;
  while (low < high) {
    uint32_t middle = (low + high) / 2;
    if (self->sorted[middle].key < (uint64_t)(SNUG_UNBOUNDED - height)) {
      low = middle + 1;
    } else {
      high = middle;
    }
  }
  return low;
}

/* The first place from this one on with a copy that is no wider than `width`, or else `count`. */
static uint32_t first_no_wider(snug_shelves *self, uint32_t place, int64_t width) {
  self->work += SAW_SHELF_WORK;
  uint32_t node = self->leaves + place;
  while (self->narrowest[node] > width) {
    while (node % 2 == 1) {
      node /= 2;
    }
    if (node == 0) {
      return self->count;
    }
    node++;
  }
  while (node < self->leaves) {
    node = self->narrowest[2 * (size_t)node] <= width ? 2 * node : 2 * node + 1;
  }
  return node - self->leaves;
}

/* Returns the shelf's height, which is 0 if it holds nothing. */
static int64_t fill_shelf(snug_shelves *self, const snug_rect_container *container, snug_size room,
                          int64_t bottom, snug_cut_layout *layout) {
  int axis = self->axis;
  int64_t width = snug_size_along(room, !axis), height = 0, corner[2] = {0, 0};
  corner[axis] = bottom;
  uint32_t place = first_no_higher(self, snug_size_along(room, axis) - bottom);
  while ((place = first_no_wider(self, place, width - corner[!axis])) < self->count) {
    const int64_t size[2] = {side_at(self, place, 0), side_at(self, place, 1)};
    if (self->rule.exact && self->rule.stages == 2 && height > size[axis]) {
      break;
    }
    if (self->rule.exact && self->rule.stages == 1 && size[!axis] != width) {
      place++;
      continue;
    }
    self->work += SAW_DEFECT_WORK * container->obstacle_count;
    const snug_rect_obstacle *defect = snug_defect_under(container, corner, size);
    if (defect) {
      corner[!axis] = axis == 1 ? defect->right : defect->top;
    } else {
      snug_orientation orientation = self->sorted[place].index;
      layout->placements[layout->count++] =
          (snug_rect_placement){corner[0], corner[1], orientation, layout->bin_count};
      take_copy(self, orientation / 2);
      corner[!axis] += size[!axis];
      height = snug_larger(height, size[axis]);
    }
    if (self->rule.stages == 1) {
      break;
    }
  }
  return height;
}

bool snug_shelves_fill(snug_shelves *self, snug_run *run, int container, snug_size room,
                       snug_cut_layout *layout) {
  const snug_rect_container *own = &self->rects->containers[container];
  uint32_t before = layout->count;
  for (int64_t bottom = 0; bottom < snug_size_along(room, self->axis);) {
    int64_t height = fill_shelf(self, own, room, bottom, layout);
    bottom = height > 0 ? bottom + height : snug_next_defect_edge(own, self->axis, bottom);
    /* Only very many defects make shelves slow. */
    if (own->obstacle_count > SAW_FEW_DEFECTS && !snug_run_continues_despite_effort(run)) {
      break;
    }
  }
  if (layout->count > before) {
    layout->bins[layout->bin_count++] = container;
  }
  return layout->count > before;
}
