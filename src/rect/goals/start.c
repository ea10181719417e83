/* A start is valid for the true items, but need not be for the kinds: its copies may lie between
 * units, or nearer to a corner than a gap along both axes. So its positions are rounded, and each
 * bin is pushed down, which always leaves a valid layout. The copies that are then missing are
 * added by a construction of their own, to which the highest of the others are obstacles. */
#include "rect/goals/start.h"

#include "base/sort.h"
#include "rect/box_cost.h"
#include "rect/goals/push.h"
#include "rect/goals/tuning.h"

#include <string.h>

uint64_t snug_seed_after(uint64_t seed, const snug_layout *start) {
  for (size_t i = 0; i < start->count; i++) {
    snug_vec position = start->placements[i].position;
    seed =
        snug_mix(snug_mix(seed + snug_key_of_double(position.x)) + snug_key_of_double(position.y));
  }
  return seed;
}

/* The step at which a side of this length lies, moved inside a space of so many steps. */
static int64_t whole_position(const snug_rect_instance *rects, double position, int64_t length,
                              int64_t space) {
  double unit = snug_units_length(rects->units, 1);
  double steps =
      (position / unit + START_ROUNDING_SHARE - (double)rects->origin) / (double)rects->step;
  return snug_lesser(space - length,
                     (int64_t)snug_max(0, snug_min(steps, (double)SNUG_UNBOUNDED / 2)));
}

static const snug_rect_container *container_of_bin(const snug_rect_workspace *workspace,
                                                   uint32_t bin) {
  const snug_rect_instance *rects = &workspace->rects;
  return &rects->containers[rects->instance->goal == SNUG_BINS ? workspace->start->bins[bin] : 0];
}

/* Returns false if the copy cannot be a placement of a kind. */
static bool round_placement(const snug_rect_workspace *workspace, snug_placement given,
                            snug_rect_placement *one) {
  const snug_rect_instance *rects = &workspace->rects;
  int quarters = snug_quarter_turns(given.angle);
  if (quarters < 0 ||
      !snug_find_orientation(rects, given.item, (unsigned)quarters % 2, &one->orientation)) {
    return false;
  }
  one->bin = (uint32_t)given.bin;
  snug_size size = snug_oriented_size(rects, one->orientation);
  snug_size space = container_of_bin(workspace, one->bin)->size;
  one->x = whole_position(rects, given.position.x, size.width, space.width);
  one->y = whole_position(rects, given.position.y, size.height, space.height);
  return snug_size_fits(size, space);
}

/* Copies are pushed left too where that may save width, or rounding may have made them overlap. */
static bool settle_bin(const snug_rect_workspace *workspace, const snug_rect_container *container,
                       snug_rect_layout *bin) {
  const snug_rect_instance *rects = &workspace->rects;
  snug_allocator *allocator = workspace->run->arena.allocator;
  bool pushes_left = !rects->units.exact || isinf(rects->instance->containers->box.max.x);
  int64_t forgiven = rects->units.exact || rects->step > 1 ? 0 : START_ROUNDING_OVERLAP;
  double work = bin->count * (START_PUSH_WORK + container->obstacle_count);
  snug_run_charge(workspace->run, pushes_left ? 2 * work : work);
  return (!pushes_left || snug_push_to_wall(allocator, rects, container, 0, forgiven, bin)) &&
         snug_push_to_wall(allocator, rects, container, 1, 0, bin);
}

bool snug_read_start(const snug_rect_workspace *workspace, snug_rect_layout *layout) {
  const snug_rect_instance *rects = &workspace->rects;
  const snug_layout *start = workspace->start;
  snug_arena scratch = snug_arena_make(workspace->run->arena.allocator);
  snug_keyed *by_bin = SNUG_NEW(&scratch, snug_keyed, start->count);
  uint32_t *placed = SNUG_NEW(&scratch, uint32_t, rects->kind_count);
  for (uint32_t i = 0; !scratch.failed && i < start->count; i++) {
    by_bin[i] = (snug_keyed){(uint64_t)start->placements[i].bin, i};
  }
  bool done = !scratch.failed && snug_sort_keyed(scratch.allocator, by_bin, start->count);
  layout->count = 0;
  for (size_t next = 0; done && next < start->count;) {
    uint32_t number = (uint32_t)by_bin[next].key;
    snug_rect_layout bin = {layout->placements + layout->count, 0};
    for (; next < start->count && by_bin[next].key == number; next++) {
      snug_rect_placement one;
      if (round_placement(workspace, start->placements[by_bin[next].index], &one) &&
          placed[one.orientation / 2] < rects->kinds[one.orientation / 2].count) {
        placed[one.orientation / 2]++;
        bin.placements[bin.count++] = one;
      }
    }
    done = settle_bin(workspace, container_of_bin(workspace, number), &bin);
    layout->count += bin.count;
  }
  snug_arena_release(&scratch);
  return done;
}

/* Leaves `rest` with only the copies that the layout lacks. Returns the former index of each of its
 * kinds, or NULL when out of memory. */
static uint32_t *keep_missing(snug_arena *arena, const snug_rect_layout *layout,
                              snug_rect_instance *rest) {
  uint32_t all_kinds = rest->kind_count;
  uint32_t *placed = SNUG_NEW(arena, uint32_t, all_kinds),
           *former = SNUG_NEW(arena, uint32_t, all_kinds);
  snug_rect_kind *kinds = SNUG_NEW(arena, snug_rect_kind, all_kinds);
  if (arena->failed) {
    return NULL;
  }
  for (uint32_t i = 0; i < layout->count; i++) {
    placed[layout->placements[i].orientation / 2]++;
  }
  rest->kind_count = 0;
  rest->area = 0;
  for (uint32_t i = 0; i < all_kinds; i++) {
    snug_rect_kind kind = rest->kinds[i];
    kind.count -= placed[i];
    kind.required -= (uint32_t)snug_lesser(kind.required, placed[i]);
    if (kind.count > 0) {
      former[rest->kind_count] = i;
      kinds[rest->kind_count++] = kind;
      rest->area += snug_size_area(kind.size) * kind.count;
    }
  }
  rest->kinds = kinds;
  rest->copies -= layout->count;
  return former;
}

/* Adds obstacles to the container: the bin's highest copies, and one that covers all the others. */
static bool block_copies(snug_arena *arena, const snug_rect_instance *rects, snug_rect_layout bin,
                         snug_rect_container *container) {
  int count = container->obstacle_count;
  snug_keyed *by_top = SNUG_NEW(arena, snug_keyed, bin.count);
  snug_rect_obstacle *list =
      SNUG_NEW(arena, snug_rect_obstacle, (size_t)count + START_MOST_OBSTACLES + 1);
  for (uint32_t i = 0; !arena->failed && i < bin.count; i++) {
    by_top[i] = (snug_keyed){(uint64_t)snug_far_corner(rects, bin.placements[i]).height, i};
  }
  if (arena->failed || !snug_sort_keyed(arena->allocator, by_top, bin.count)) {
    return false;
  }
  memcpy(list, container->obstacles, (size_t)count * sizeof *list);
  uint32_t covered = bin.count > START_MOST_OBSTACLES ? bin.count - START_MOST_OBSTACLES : 0;
  if (covered > 0) {
    list[count++] = (snug_rect_obstacle){.right = container->size.width,
                                         .top = (int64_t)by_top[covered - 1].key};
  }
  for (uint32_t i = covered; i < bin.count; i++) {
    snug_rect_placement one = bin.placements[by_top[i].index];
    snug_size corner = snug_far_corner(rects, one);
    list[count++] = (snug_rect_obstacle){one.x, one.y, corner.width, corner.height, false};
  }
  container->obstacles = list;
  container->obstacle_count = count;
  return true;
}

bool snug_insert_missing(const snug_rect_workspace *workspace, snug_rect_container container,
                         uint32_t first, snug_rect_layout *layout) {
  const snug_rect_instance *rects = &workspace->rects;
  if (layout->count == rects->copies) {
    return true;
  }
  snug_arena scratch = snug_arena_make(workspace->run->arena.allocator);
  snug_rect_workspace rest = {.run = workspace->run, .rects = *rects};
  snug_rect_layout bin = {layout->placements + first, layout->count - first};
  snug_rect_layout added = {layout->placements + layout->count, 0};
  const uint32_t *former = keep_missing(&scratch, layout, &rest.rects);
  /* The construction gets its room for obstacles by the instance's containers. */
  snug_instance in_one_bin = *rects->instance;
  in_one_bin.container_count = 1;
  rest.rects.instance = &in_one_bin;
  rest.rects.containers = &container;
  bool done = former && block_copies(&scratch, rects, bin, &container) &&
              snug_workspace_prepare(&scratch, &rest) && snug_workspace_order(&rest, 0);
  if (done) {
    snug_workspace_construct(&rest, container, false, &added);
    snug_run_charge(rest.run, 10.0 * rects->copies + 200.0 * rest.rects.copies);
  }
  for (uint32_t i = 0; done && i < added.count; i++) {
    snug_orientation orientation = added.placements[i].orientation;
    added.placements[i].orientation = 2 * former[orientation / 2] + orientation % 2;
  }
  layout->count += added.count;
  snug_arena_release(&scratch);
  return done;
}

bool snug_open_size_start(const snug_rect_workspace *workspace, snug_rect_layout *layout) {
  const snug_rect_instance *rects = &workspace->rects;
  if (!snug_read_start(workspace, layout)) {
    return false;
  }
  snug_size extent = snug_rect_layout_extent(rects, layout);
  int64_t width = snug_larger(extent.width, snug_useful_widths(rects).first);
  if (rects->instance->goal == SNUG_SQUARE) {
    width = snug_larger(width, snug_larger(extent.height, (int64_t)ceil(sqrt(rects->area))));
  }
  snug_rect_container container = rects->containers[0];
  container.size.width = snug_widen_at_same_cost(rects, width);
  container.size.height = snug_height_below_cost(rects, container.size.width, INFINITY);
  return snug_insert_missing(workspace, container, 0, layout);
}
