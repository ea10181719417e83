/* With a few large copies among thousands of small ones, the large ones settle the height. The beam
 * cannot afford all the copies, and repacking the top of a layout never reaches a large one that
 * stands further down. So here the beam packs the large copies alone. They then stand as obstacles,
 * and a construction fills the holes between them with the rest. An attempt keeps no state. */
#include "rect/goals/large_first.h"

#include "rect/beam/rank_weights.h"
#include "rect/goals/tuning.h"

uint32_t snug_count_large_copies(const snug_rect_instance *rects) {
  uint32_t count = 0;
  double area = 0;
  for (uint32_t i = 0; i < rects->kind_count; i++) {
    double each = snug_size_area(rects->kinds[i].size);
    if (each * rects->copies >= LARGE_TIMES_MEAN * rects->area) {
      count += rects->kinds[i].count;
      area += each * rects->kinds[i].count;
    }
  }
  return area >= LARGE_LEAST_AREA_SHARE * rects->area ? count : 0;
}

/* Asks the beam to place the first `count` copies of the sequence. */
static bool place_large(snug_arena *scratch, const snug_large_first *task, uint32_t count,
                        snug_searcher *searcher, snug_rect_layout *layout) {
  snug_supply *supply = SNUG_NEW(scratch, snug_supply, count);
  if (!supply) {
    return false;
  }
  for (uint32_t rank = 0; rank < count; rank++) {
    layout->placements[rank] =
        (snug_rect_placement){.orientation = task->workspace->sequence[rank]};
  }
  double work = task->most_work / snug_pow(LARGE_WORK_SPREAD, snug_random_unit(&searcher->random));
  snug_repacking repacking = {&task->workspace->rects, task->container, .supply = supply,
                              .needs_all = true, .work = work};
  repacking.container.size.height = task->large_height;
  repacking.supply_count = snug_add_to_supply(supply, 0, layout->placements, count);
  snug_beam_result result = {.placements = layout->placements};
  bool done = snug_repack(&repacking, searcher, &result);
  layout->count = result.found ? result.count : 0;
  return done;
}

/* Adds the layout's copies to the container's obstacles. */
static bool add_obstacles(snug_arena *scratch, const snug_rect_instance *rects,
                          const snug_rect_layout *layout, snug_rect_container *container) {
  int count = container->obstacle_count;
  snug_rect_obstacle *all = SNUG_NEW(scratch, snug_rect_obstacle, (size_t)count + layout->count);
  if (!all) {
    return false;
  }
  for (int i = 0; i < count; i++) {
    all[i] = container->obstacles[i];
  }
  for (uint32_t i = 0; i < layout->count; i++) {
    snug_rect_placement one = layout->placements[i];
    snug_size end = snug_far_corner(rects, one);
    all[count++] =
        (snug_rect_obstacle){.left = one.x, .bottom = one.y, .right = end.width, .top = end.height};
  }
  container->obstacles = all;
  container->obstacle_count = count;
  return true;
}

/* Constructs the rest of the sequence around the copies that the layout holds. */
static bool place_small(snug_arena *scratch, const snug_large_first *task, snug_searcher *searcher,
                        snug_rect_layout *layout) {
  const snug_rect_instance *rects = &task->workspace->rects;
  snug_construction plan = {.sequence = task->workspace->sequence,
                            .container = task->container,
                            .placed_before = layout->count,
                            .target = SNUG_UNBOUNDED,
                            .excess_limit = INFINITY,
                            .placements = layout->placements + layout->count,
                            .run = searcher->run,
                            .worker = searcher->worker};
  snug_constructor constructor;
  if (!add_obstacles(scratch, rects, layout, &plan.container) ||
      !snug_item_index_init(scratch, &task->workspace->tables, true, &constructor.index) ||
      !snug_skyline_init(scratch, plan.container.size.width,
                         rects->copies + 2 * (uint32_t)plan.container.obstacle_count,
                         &constructor.skyline)) {
    return false;
  }
  snug_item_index_reset(&constructor.index, plan.sequence);
  for (uint32_t rank = 0; rank < layout->count; rank++) {
    snug_item_index_take(&constructor.index, rank, plan.sequence[rank] / 2);
  }
  snug_built built = snug_construct(&constructor, &plan);
  searcher->work += built.work;
  layout->count += built.placed;
  return true;
}

bool snug_pack_large_first(const snug_large_first *task, snug_searcher *searcher,
                           snug_rect_layout *layout) {
  double wanted = task->large_count * snug_draw_jitter(&searcher->random, LARGE_COUNT_FACTOR);
  uint32_t count = (uint32_t)snug_min(LARGE_MOST_COPIES, ceil(wanted));
  snug_arena scratch = snug_arena_make(searcher->run->arena.allocator);
  bool done = place_large(&scratch, task, count, searcher, layout) &&
              (layout->count < count || place_small(&scratch, task, searcher, layout));
  snug_arena_release(&scratch);
  return done;
}
