/* The copies that are left out wait in a list, the required ones first and then the largest. Each
 * goes to the lowest free place of the first bin that has one. An open size becomes a box that
 * grows while copies wait, and for "bins" more bins are opened.
 *
 * Finding the holes in a large layout is slow, so it has only a share of the budget. What still
 * waits after that goes into new bins. With an open size it goes among the topmost copies, and if
 * even that takes too long, above them all. */
#include "offcut/insert.h"

#include "search/layout.h"

typedef struct inserter {
  snug_offcut_bins bins;  /* its `listed` are the copies that wait */
  snug_instance instance; /* the problem's; with an open size, its container is `box` */
  snug_container box;
} inserter;

static bool goes_on(inserter *self) {
  return self->bins.listed_count > 0 && snug_offcut_spend(&self->bins.placer.space, 0);
}

/* Returns false when out of memory. */
static bool list_waiting(inserter *self) {
  snug_offcut_bins *bins = &self->bins;
  int32_t *seen =
      SNUG_NEW(&bins->placer.space.run->arena, int32_t, (size_t)self->instance.item_count);
  for (size_t i = 0; seen && i < bins->layout.count; i++) {
    snug_placement *copy = &bins->layout.placements[i];
    const snug_item *item = snug_offcut_item(bins, i);
    bool is_required = self->instance.goal != SNUG_FILL || seen[copy->item]++ < item->min_count;
    if (copy->bin != SNUG_LEFT_OUT) {
      snug_offcut_link_copy(bins, i);
      continue;
    }
    if (!snug_angles_allow(item->angles, copy->angle)) {
      copy->angle = item->angles->degrees[0];
    }
    /* Keys rise, and those of the required copies are below zero. */
    double area = snug_offcut_area(bins, i);
    bins->listed[bins->listed_count++] =
        (snug_keyed){snug_key_of_double(is_required ? -area : 1 / area), (uint32_t)i};
  }
  return seen && snug_offcut_sort(bins, bins->listed, bins->listed_count);
}

/* The box may be only the top of the layout, and then the copies below it are not in the way. */
static bool lies_below_box(inserter *self, snug_placement copy) {
  return self->instance.containers == &self->box && self->box.box.min.y > 0 &&
         snug_offcut_box(&self->bins, copy).max.y + self->instance.gap <=
             self->box.box.min.y + self->instance.margin;
}

static bool open_bin(inserter *self, int32_t bin, int container) {
  snug_offcut_bins *bins = &self->bins;
  size_t count = bins->bins[bin].count;
  size_t expected = count + bins->listed_count / ((size_t)bin + 1);
  bool opened = snug_offcut_start_bin(&bins->placer, container, expected, SNUG_BOTTOM_EDGE);
  int32_t copy = bins->bins[bin].first;
  for (size_t i = 0; opened && i < count; i++, copy = bins->next[copy]) {
    snug_placement placement = bins->layout.placements[copy];
    opened = lies_below_box(self, placement) || snug_offcut_add(&bins->placer.space, placement);
  }
  return opened;
}

/* Returns whether any copy found a place. */
static bool fill_bin(inserter *self, int32_t bin, int container) {
  snug_offcut_bins *bins = &self->bins;
  bool is_open = open_bin(self, bin, container);
  size_t count = bins->listed_count;
  int32_t refused = -1;
  bins->listed_count = 0;
  for (size_t i = 0; i < count; i++) {
    snug_placement *copy = &bins->layout.placements[bins->listed[i].index];
    is_open = is_open && snug_offcut_spend(&bins->placer.space, OFFCUT_LINK_WORK);
    if (is_open && copy->item != refused &&
        snug_offcut_place(&bins->placer, copy, SNUG_OFFCUT_ANY_TURN, INFINITY)) {
      copy->bin = bin;
      snug_offcut_link_copy(bins, bins->listed[i].index);
      is_open = snug_offcut_add(&bins->placer.space, *copy);
    } else {
      refused = copy->item;
      bins->listed[bins->listed_count++] = bins->listed[i];
    }
  }
  return bins->listed_count < count;
}

/* The container in stock that costs least for its area and is not `useless`, or -1. */
static int cheapest_container(const inserter *self, const bool *useless) {
  const snug_layout *layout = &self->bins.layout;
  int cheapest = -1;
  double least = INFINITY;
  for (int i = 0; i < self->instance.container_count; i++) {
    double price = self->instance.containers[i].cost / self->instance.containers[i].area;
    if (price < least && !useless[i] &&
        snug_container_in_stock(&self->instance, layout->bins, layout->bin_count, i)) {
      cheapest = i;
      least = price;
    }
  }
  return cheapest;
}

static void fill_new_bins(inserter *self) {
  snug_layout *layout = &self->bins.layout;
  snug_offcut_space *space = &self->bins.placer.space;
  bool *useless = SNUG_NEW(&space->run->arena, bool, (size_t)self->instance.container_count);
  while (useless && goes_on(self)) {
    int container = cheapest_container(self, useless);
    space->work += OFFCUT_LINK_WORK * self->instance.container_count + (double)layout->bin_count;
    if (container < 0) {
      return;
    }
    if (fill_bin(self, (int32_t)layout->bin_count, container)) {
      snug_layout_open_bin(layout, container);
    } else {
      useless[container] = true;
    }
  }
}

/* The far corner of the placed copies. */
static snug_vec reach_of(inserter *self) {
  snug_offcut_bins *bins = &self->bins;
  snug_box box = {{0, 0}, {0, 0}};
  for (size_t i = 0; i < bins->layout.count; i++) {
    if (bins->layout.placements[i].bin != SNUG_LEFT_OUT) {
      box = snug_box_union(box, snug_offcut_box(bins, bins->layout.placements[i]));
    }
  }
  return box.max;
}

static snug_vec size_of_waiting(inserter *self, size_t index) {
  snug_offcut_bins *bins = &self->bins;
  return snug_box_size(snug_offcut_box(bins, bins->layout.placements[bins->listed[index].index]));
}

/* No waiting copy is longer than this at any angle. */
static double longest_waiting(inserter *self) {
  double longest = 0;
  for (size_t i = 0; i < self->bins.listed_count; i++) {
    longest = snug_max(longest, snug_length(size_of_waiting(self, i)));
  }
  return longest;
}

/* Makes room for any one of the waiting copies, and for about the area of them all. */
static void grow_box(inserter *self) {
  double area = 0, gap = self->instance.gap + self->instance.align;
  double longest = longest_waiting(self) + gap + 2 * self->instance.margin;
  for (size_t i = 0; i < self->bins.listed_count; i++) {
    snug_vec size = size_of_waiting(self, i);
    area += (size.x + gap) * (size.y + gap);
  }
  snug_vec size = self->box.box.max, limit = self->box.limit;
  double step = snug_max(longest, area / (size.x + size.y + sqrt(area)));
  if (self->instance.goal == SNUG_STRIP) {
    step = snug_max(longest, area / size.x);
  }
  bool widens = size.x < limit.x && (size.x < size.y || size.y >= limit.y);
  bool both = self->instance.goal != SNUG_AREA || size.x < longest || size.y < longest;
  self->box.box.max = (snug_vec){snug_min(limit.x, size.x + (both || widens ? step : 0)),
                                 snug_min(limit.y, size.y + (both || !widens ? step : 0))};
}

/* Looks no further than `depth` below the top of the layout. */
static void fill_open_size(inserter *self, double depth) {
  if (!goes_on(self)) {
    return;
  }
  snug_vec reach = reach_of(self), limit = self->box.limit;
  double margin = self->instance.margin;
  snug_vec size = {snug_max(reach.x + margin, self->instance.least_size.x),
                   snug_max(reach.y + margin, self->instance.least_size.y)};
  if (self->instance.goal == SNUG_SQUARE) {
    size.x = size.y = snug_max(size.x, size.y);
  }
  size.x = self->instance.goal == SNUG_STRIP ? limit.x : snug_min(size.x, limit.x);
  double bottom = snug_max(0, reach.y - depth + self->instance.gap - margin);
  self->box.box = (snug_box){{0, bottom}, {size.x, snug_min(size.y, limit.y)}};
  if (reach.x > 0 && bottom < self->box.box.max.y && self->instance.goal != SNUG_STRIP) {
    fill_bin(self, 0, 0);
  }
  for (int failures = 0; failures < OFFCUT_GROWTHS && goes_on(self);) {
    grow_box(self);
    bool has_room = self->box.box.min.y < self->box.box.max.y;
    failures = has_room && fill_bin(self, 0, 0) ? 0 : failures + 1;
  }
}

/* Begins the stage that looks through the whole layout. */
static void begin_with_holes(inserter *self) {
  snug_offcut_space *space = &self->bins.placer.space;
  double most = OFFCUT_HOLES_WORK * (double)self->bins.listed_count;
  snug_offcut_begin_stage(space, OFFCUT_HOLES_SHARE);
  space->work_limit = snug_min(space->work_limit, space->run->work_done + most);
}

static void insert_all(inserter *self, bool has_open_size) {
  snug_offcut_space *space = &self->bins.placer.space;
  const snug_layout *layout = &self->bins.layout;
  if (has_open_size) {
    begin_with_holes(self);
    fill_open_size(self, INFINITY);
    snug_offcut_begin_stage(space, OFFCUT_TOP_SHARE);
    fill_open_size(self, longest_waiting(self));
    snug_offcut_begin_stage(space, 1);
    fill_open_size(self, 0);
  } else if (self->instance.goal == SNUG_BINS) {
    begin_with_holes(self);
    for (size_t bin = 0; bin < layout->bin_count && goes_on(self); bin++) {
      fill_bin(self, (int32_t)bin, layout->bins[bin]);
    }
    snug_offcut_begin_stage(space, 1);
    fill_new_bins(self);
  } else {
    snug_offcut_begin_stage(space, 1);
    fill_bin(self, 0, 0);
  }
  snug_run_charge(space->run, space->work);
}

bool snug_offcut_insert(snug_run *run, const snug_instance *instance, snug_layout *layout) {
  snug_arena *arena = &run->arena;
  inserter self = {.instance = *instance, .box = *instance->containers};
  bool has_open_size = snug_offcut_has_open_size(instance);
  if (has_open_size) {
    self.instance.containers = &self.box;
  }
  snug_offcut_bins *bins = &self.bins;
  *bins = (snug_offcut_bins){.placer = {.space = {.run = run, .instance = &self.instance}},
                             .instance = &self.instance,
                             .layout = *layout};
  size_t bin_room = instance->goal == SNUG_BINS ? layout->bin_count + layout->count : 1;
  bins->placer.moving = SNUG_NEW(arena, snug_offcut_piece, snug_offcut_most_pieces(instance));
  bins->bins = SNUG_NEW(arena, snug_offcut_bin, bin_room);
  bins->next = SNUG_NEW(arena, int32_t, layout->count);
  bins->listed = SNUG_NEW(arena, snug_keyed, layout->count);
  if (arena->failed || !list_waiting(&self)) {
    return false;
  }
  insert_all(&self, has_open_size);
  *layout = bins->layout;
  return !arena->failed;
}
