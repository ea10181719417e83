#include "rect/beam/repack.h"

#include "base/sort.h"
#include "rect/beam/joins.h"
#include "rect/beam/rank_weights.h"
#include "rect/beam/small_kinds.h"

enum { FEWEST_TO_JOIN = 20, MOST_WITH_CRUMBS = 100 };
static const double JOIN_CHANCE = 0.15, JOIN_CAUTION = 3;
static const double CRUMB_CHANCE = 0.3, CRUMB_SHARE = 0.6; /* the latter, of the spare area */

bool snug_sort_from_bottom(snug_allocator *allocator, snug_rect_placement *spots, uint32_t count) {
  snug_arena scratch = snug_arena_make(allocator);
  snug_keyed *keyed = SNUG_NEW(&scratch, snug_keyed, count);
  snug_rect_placement *copy = SNUG_NEW(&scratch, snug_rect_placement, count);
  for (uint32_t i = 0; !scratch.failed && i < count; i++) {
    keyed[i] = (snug_keyed){(uint64_t)spots[i].y, i};
    copy[i] = spots[i];
  }
  bool done = !scratch.failed && snug_sort_keyed(allocator, keyed, count);
  for (uint32_t i = 0; done && i < count; i++) {
    spots[i] = copy[keyed[i].index];
  }
  snug_arena_release(&scratch);
  return done;
}

uint32_t snug_tail_length(const snug_rect_instance *rects, uint32_t count, double work,
                          snug_random *random) {
  double width = snug_jitter(random, 16, 4), length = snug_min(count, SNUG_MOST_PIECES);
  while (length > 16 &&
         length * width * snug_beam_node_work((int)snug_min(length, rects->kind_count), 0) > work) {
    length = floor(0.8 * length);
  }
  return (uint32_t)length;
}

/* The kept spots that cross the floor lie side by side, and make the steps. */
static bool build_floor(snug_arena *arena, const snug_repacking *job, snug_beam_task *task) {
  uint32_t crossing = 0;
  for (uint32_t i = 0; i < job->kept_count; i++) {
    crossing += job->kept[i].y + snug_oriented_size(job->rects, job->kept[i].orientation).height >
                job->floor;
  }
  snug_keyed *by_x = SNUG_NEW(arena, snug_keyed, crossing);
  snug_step *steps = SNUG_NEW(arena, snug_step, 2 * (size_t)crossing + 2);
  for (uint32_t i = 0, count = 0; !arena->failed && i < job->kept_count; i++) {
    if (job->kept[i].y + snug_oriented_size(job->rects, job->kept[i].orientation).height >
        job->floor) {
      by_x[count++] = (snug_keyed){(uint64_t)job->kept[i].x, i};
    }
  }
  if (arena->failed || !snug_sort_keyed(arena->allocator, by_x, crossing)) {
    return false;
  }
  int count = 0;
  int64_t reached = 0;
  task->free_area = snug_free_area(&job->space, job->space.size, job->floor);
  for (uint32_t i = 0; i <= crossing; i++) {
    const snug_rect_placement *spot = i < crossing ? &job->kept[by_x[i].index] : NULL;
    if ((spot ? spot->x : job->space.size.width) > reached) {
      steps[count++] = (snug_step){reached, job->floor};
    }
    if (spot) {
      snug_size size = snug_oriented_size(job->rects, spot->orientation);
      if (count == 0 || steps[count - 1].y != spot->y + size.height) {
        steps[count++] = (snug_step){spot->x, spot->y + size.height};
      }
      reached = spot->x + size.width;
      task->free_area -=
          snug_size_area((snug_size){size.width, spot->y + size.height - job->floor});
    }
  }
  steps[count] = (snug_step){job->space.size.width, 0};
  task->floor = steps;
  task->floor_count = count;
  return true;
}

/* Lists what fits, in the order that the search wants. Returns false when out of memory. */
static bool list_pieces(snug_arena *arena, const snug_repacking *job, snug_beam_task *task) {
  snug_keyed *order = SNUG_NEW(arena, snug_keyed, job->stock_count);
  snug_beam_kind *pieces = SNUG_NEW(arena, snug_beam_kind, job->stock_count);
  for (uint32_t i = 0; !arena->failed && i < job->stock_count; i++) {
    snug_size size = job->rects->kinds[job->stock[i].kind].size;
    double key =
        job->all ? (double)(size.width + size.height) : job->stock[i].value / snug_size_area(size);
    order[i] = (snug_keyed){snug_key_of_double(-key), i};
  }
  if (arena->failed || !snug_sort_keyed(arena->allocator, order, job->stock_count)) {
    return false;
  }
  snug_size room = {job->space.size.width, job->space.size.height - job->floor};
  for (uint32_t i = 0; i < job->stock_count; i++) {
    snug_supply stock = job->stock[order[i].index];
    const snug_rect_kind *kind = &job->rects->kinds[stock.kind];
    double most = job->all ? stock.count
                           : snug_min(SNUG_MOST_PIECE_COPIES,
                                      floor(task->free_area / snug_size_area(kind->size)));
    uint16_t count = (uint16_t)snug_max(0, snug_min(stock.count, most));
    if (count > 0 && (job->all || snug_kind_fits(kind, room))) {
      pieces[task->piece_count++] =
          (snug_beam_kind){kind->size, kind->turns, count, stock.kind, stock.value, 0};
    }
  }
  task->pieces = pieces;
  return true;
}

/* Swaps x and y. A search goes differently across the box, and usually better along its length. */
static bool transpose(snug_arena *arena, snug_beam_task *task) {
  snug_rect_container *space = &task->space;
  snug_rect_obstacle *swapped = SNUG_NEW(arena, snug_rect_obstacle, (size_t)space->obstacle_count);
  snug_step *floor = SNUG_NEW(arena, snug_step, 2);
  if (arena->failed) {
    return false;
  }
  for (int i = 0; i < space->obstacle_count; i++) {
    snug_rect_obstacle one = space->obstacles[i];
    swapped[i] = (snug_rect_obstacle){one.bottom, one.left, one.top, one.right, one.counted};
  }
  *space = (snug_rect_container){
      {space->size.height, space->size.width}, swapped, space->obstacle_count};
  floor[1].x = space->size.width;
  task->floor = floor;
  for (int i = 0; i < task->piece_count; i++) {
    snug_beam_kind *piece = &task->pieces[i];
    piece->size = (snug_size){piece->size.height, piece->size.width};
  }
  return true;
}

static bool pose_and_search(snug_arena *arena, const snug_repacking *job,
                            snug_beam_result *result) {
  snug_beam_task task = {.space = job->space,
                         .all = job->all,
                         .to_beat = job->to_beat,
                         .run = job->run,
                         .worker = job->worker,
                         .cancel_from = job->cancel_from,
                         .number = job->number};
  if (!build_floor(arena, job, &task) || !list_pieces(arena, job, &task)) {
    return false;
  }
  if (task.piece_count == 0) {
    result->found = job->all;
    return true;
  }
  bool whole = job->kept_count == 0 && job->floor == 0;
  bool everything = job->all && whole && job->space.obstacle_count == 0 &&
                    job->rects->instance->goal != SNUG_BINS;
  int crumb_count = task.piece_count;
  if (everything && job->rects->copies <= MOST_WITH_CRUMBS &&
      snug_random_unit(job->random) < CRUMB_CHANCE) {
    snug_set_crumbs_aside(&task, (task.free_area - job->rects->area) *
                                     snug_jitter(job->random, CRUMB_SHARE, 2));
  }
  const snug_beam_kind *crumbs = task.pieces + task.piece_count;
  crumb_count -= task.piece_count;
  snug_joins joins = {NULL, 0};
  if (job->all && task.piece_count > FEWEST_TO_JOIN &&
      snug_random_unit(job->random) < JOIN_CHANCE &&
      !snug_join_pieces(arena, &task, snug_jitter(job->random, JOIN_CAUTION, 3), job->random,
                        &joins)) {
    return false;
  }
  double levels = snug_choose_style(&task, job->random);
  task.width = (int)snug_min(
      1e8, 1 + job->work / (levels * snug_beam_node_work(task.piece_count, task.floor_count)));
  double across = pow((double)job->space.size.width / (double)job->space.size.height, 2);
  bool transposed = whole && snug_random_unit(job->random) < across / (1 + across);
  if ((transposed && !transpose(arena, &task)) || !snug_beam_search(&task, result)) {
    return false;
  }
  for (uint32_t i = 0; transposed && i < result->count; i++) {
    result->spots[i] = (snug_rect_placement){result->spots[i].y, result->spots[i].x,
                                             result->spots[i].orientation, 0};
  }
  /* Only a layout without any waste must have a piece in the corner of every gap. */
  result->exhaustive &=
      everything && !joins.parts && task.free_area == job->rects->area && task.free_area < 0x1p53;
  result->work += 500.0 * joins.count;
  if (joins.parts && !snug_split_joins(arena, &joins, result)) {
    return false;
  }
  snug_tuck_crumbs_in(job->rects, job->space.size, crumbs, crumb_count, result);
  return true;
}

bool snug_repack(const snug_repacking *job, snug_beam_result *result) {
  *result = (snug_beam_result){.spots = result->spots};
  snug_arena arena = snug_arena_make(job->run->arena.allocator);
  bool done = pose_and_search(&arena, job, result);
  snug_arena_release(&arena);
  result->work += 2000 + 150.0 * job->stock_count + 4.0 * job->kept_count;
  return done;
}
