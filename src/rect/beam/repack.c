/* Turns a repacking into a task for the beam search. The kept placements become the first skyline,
 * the supply becomes the kinds, and the work becomes the beam's width. So that no two searches go
 * alike, each draws its rank weights, and may set small kinds aside, join copies, or swap x and y.
 * All of that is undone in the result, which speaks of the caller's box and the instance's kinds.
 */
#include "rect/beam/repack.h"

#include "base/sort.h"
#include "rect/beam/joins.h"
#include "rect/beam/rank_weights.h"
#include "rect/beam/small_kinds.h"

bool snug_sort_from_bottom(snug_allocator *allocator, snug_rect_placement *placements,
                           uint32_t count) {
  snug_arena scratch = snug_arena_make(allocator);
  snug_keyed *keyed = SNUG_NEW(&scratch, snug_keyed, count);
  snug_rect_placement *unsorted = SNUG_NEW(&scratch, snug_rect_placement, count);
  for (uint32_t i = 0; !scratch.failed && i < count; i++) {
    keyed[i] = (snug_keyed){(uint64_t)placements[i].y, i};
    unsorted[i] = placements[i];
  }
  bool done = !scratch.failed && snug_sort_keyed(allocator, keyed, count);
  for (uint32_t i = 0; done && i < count; i++) {
    placements[i] = unsorted[keyed[i].index];
  }
  snug_arena_release(&scratch);
  return done;
}

uint32_t snug_affordable_copies(const snug_rect_instance *rects, uint32_t count, double work,
                                snug_random *random) {
  double width = snug_draw_jitter(random, BEAM_WANTED_WIDTH);
  double copies = snug_min(count, BEAM_MOST_KINDS);
  while (copies > BEAM_FEWEST_REPACKED &&
         copies * width * snug_beam_node_work((int)snug_min(copies, rects->kind_count), 0) > work) {
    copies = floor(BEAM_TOP_SHRINK * copies);
  }
  return (uint32_t)copies;
}

uint32_t snug_draw_top(uint32_t count, snug_random *random) {
  return (uint32_t)(count *
                    (BEAM_LEAST_TOP_SHARE + BEAM_TOP_SHARE_RANGE * snug_random_unit(random)));
}

/* The kept copies that cross the cut lie side by side. Their tops, and the cut between them, are
 * the first skyline. */
static bool build_steps(snug_arena *arena, const snug_repacking *repacking, snug_beam_task *task) {
  uint32_t crossing = 0;
  for (uint32_t i = 0; i < repacking->kept_count; i++) {
    if (snug_far_corner(repacking->rects, repacking->kept[i]).height > repacking->cut_y) {
      crossing++;
    }
  }
  snug_keyed *by_x = SNUG_NEW(arena, snug_keyed, crossing);
  snug_step *steps = SNUG_NEW(arena, snug_step, 2 * (size_t)crossing + 2);
  for (uint32_t i = 0, listed = 0; !arena->failed && i < repacking->kept_count; i++) {
    if (snug_far_corner(repacking->rects, repacking->kept[i]).height > repacking->cut_y) {
      by_x[listed++] = (snug_keyed){(uint64_t)repacking->kept[i].x, i};
    }
  }
  if (arena->failed || !snug_sort_keyed(arena->allocator, by_x, crossing)) {
    return false;
  }
  int count = 0;
  int64_t reached = 0;
  task->free_area =
      snug_free_area(&repacking->container, repacking->container.size, repacking->cut_y);
  for (uint32_t i = 0; i < crossing; i++) {
    snug_rect_placement one = repacking->kept[by_x[i].index];
    snug_size end = snug_far_corner(repacking->rects, one);
    if (one.x > reached) {
      steps[count++] = (snug_step){reached, repacking->cut_y};
    }
    if (count == 0 || steps[count - 1].y != end.height) {
      steps[count++] = (snug_step){one.x, end.height};
    }
    reached = end.width;
    task->free_area -=
        snug_size_area((snug_size){end.width - one.x, end.height - repacking->cut_y});
  }
  if (repacking->container.size.width > reached) {
    steps[count++] = (snug_step){reached, repacking->cut_y};
  }
  steps[count] = (snug_step){repacking->container.size.width, 0};
  task->steps = steps;
  task->step_count = count;
  return true;
}

/* Lists the supply in the order that the search wants. A search for value gets only what fits. */
static bool list_kinds(snug_arena *arena, const snug_repacking *repacking, snug_beam_task *task) {
  snug_keyed *order = SNUG_NEW(arena, snug_keyed, repacking->supply_count);
  task->kinds = SNUG_NEW(arena, snug_beam_kind, repacking->supply_count);
  for (uint32_t i = 0; !arena->failed && i < repacking->supply_count; i++) {
    snug_size size = repacking->rects->kinds[repacking->supply[i].kind].size;
    double key = repacking->needs_all ? (double)(size.width + size.height)
                                      : repacking->supply[i].value / snug_size_area(size);
    order[i] = (snug_keyed){snug_key_of_double(-key), i};
  }
  if (arena->failed || !snug_sort_keyed(arena->allocator, order, repacking->supply_count)) {
    return false;
  }
  snug_size room = {repacking->container.size.width,
                    repacking->container.size.height - repacking->cut_y};
  for (uint32_t i = 0; i < repacking->supply_count; i++) {
    snug_supply entry = repacking->supply[order[i].index];
    const snug_rect_kind *kind = &repacking->rects->kinds[entry.kind];
    double count = entry.count;
    if (!repacking->needs_all) {
      double by_area = floor(task->free_area / snug_size_area(kind->size));
      count = snug_min(count, snug_min(BEAM_MOST_OF_A_KIND, by_area));
    }
    if (count > 0 && (repacking->needs_all || snug_kind_fits(kind, room))) {
      task->kinds[task->kind_count++] =
          (snug_beam_kind){kind->size, kind->turns, .count = (uint16_t)count, .id = entry.kind,
                           .value = entry.value};
    }
  }
  return true;
}

/* Swaps x and y in a task whose box is empty. */
static bool transpose(snug_arena *arena, snug_beam_task *task) {
  snug_rect_container *container = &task->container;
  snug_rect_obstacle *swapped =
      SNUG_NEW(arena, snug_rect_obstacle, (size_t)container->obstacle_count);
  snug_step *steps = SNUG_NEW(arena, snug_step, 2);
  if (arena->failed) {
    return false;
  }
  for (int i = 0; i < container->obstacle_count; i++) {
    snug_rect_obstacle one = container->obstacles[i];
    swapped[i] = (snug_rect_obstacle){one.bottom, one.left, one.top, one.right, one.counted};
  }
  container->obstacles = swapped;
  container->size = snug_size_turned(container->size);
  steps[1].x = container->size.width;
  task->steps = steps;
  for (int i = 0; i < task->kind_count; i++) {
    task->kinds[i].size = snug_size_turned(task->kinds[i].size);
  }
  return true;
}

/* A search usually goes better along a box's length, so a wide box is more often transposed. */
static bool search_either_way(snug_arena *arena, const snug_repacking *repacking,
                              snug_beam_task *task, snug_searcher *searcher,
                              snug_beam_result *result) {
  double levels = snug_draw_rank_weights(task, &searcher->random);
  double work_each = levels * snug_beam_node_work(task->kind_count, task->step_count);
  task->beam_width = (int)snug_min(BEAM_MOST_WIDTH, 1 + repacking->work / work_each);
  double odds = snug_pow(
      (double)repacking->container.size.width / (double)repacking->container.size.height, 2);
  bool transposed = repacking->kept_count == 0 && repacking->cut_y == 0 &&
                    snug_random_chance(&searcher->random, odds / (1 + odds));
  if ((transposed && !transpose(arena, task)) || !snug_beam_search(task, searcher, result)) {
    return false;
  }
  for (uint32_t i = 0; transposed && i < result->count; i++) {
    snug_rect_placement one = result->placements[i];
    result->placements[i] = (snug_rect_placement){one.y, one.x, one.orientation, 0};
  }
  return true;
}

static bool repack(snug_arena *arena, const snug_repacking *repacking, snug_searcher *searcher,
                   snug_beam_result *result) {
  const snug_rect_instance *rects = repacking->rects;
  snug_random *random = &searcher->random;
  snug_beam_task task = {repacking->container, .needs_all = repacking->needs_all,
                         .value_to_beat = repacking->value_to_beat};
  if (!build_steps(arena, repacking, &task) || !list_kinds(arena, repacking, &task)) {
    return false;
  }
  if (task.kind_count == 0) {
    result->found = repacking->needs_all;
    return true;
  }
  bool whole_instance = repacking->needs_all && repacking->kept_count == 0 &&
                        repacking->cut_y == 0 && repacking->container.obstacle_count == 0 &&
                        rects->instance->goal != SNUG_BINS;
  int listed = task.kind_count;
  if (whole_instance && rects->copies <= BEAM_MOST_TO_SET_ASIDE &&
      snug_random_chance(random, BEAM_SET_ASIDE_CHANCE)) {
    double share = snug_draw_jitter(random, BEAM_SET_ASIDE_SHARE);
    snug_set_small_kinds_aside(&task, (task.free_area - rects->area) * share);
  }
  const snug_beam_kind *small = task.kinds + task.kind_count;
  int small_count = listed - task.kind_count;
  snug_joins joins = {NULL, 0};
  bool joined = repacking->needs_all && task.kind_count >= BEAM_FEWEST_TO_JOIN &&
                snug_random_chance(random, BEAM_JOIN_CHANCE);
  if ((joined && !snug_join_copies(arena, &task, random, &joins)) ||
      !search_either_way(arena, repacking, &task, searcher, result) ||
      (joined && !snug_split_joins(arena, &joins, result))) {
    return false;
  }
  searcher->work += 500.0 * joins.count;
  searcher->work +=
      snug_insert_small_kinds(rects, repacking->container.size, small, small_count, result);
  /* The search tries only the corners of valleys, which is enough only for a layout without waste.
   * Areas are exact in doubles below 2^53. */
  bool no_spare_area = task.free_area == rects->area && task.free_area < 0x1p53;
  result->exhaustive &= whole_instance && !joined && no_spare_area;
  return true;
}

bool snug_repack(const snug_repacking *repacking, snug_searcher *searcher,
                 snug_beam_result *result) {
  snug_arena arena = snug_arena_make(searcher->run->arena.allocator);
  bool done = repack(&arena, repacking, searcher, result);
  snug_arena_release(&arena);
  searcher->work += 2000 + 150.0 * repacking->supply_count + 4.0 * repacking->kept_count;
  return done;
}
