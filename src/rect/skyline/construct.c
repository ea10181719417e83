/* Builds a layout from the bottom up. Each step takes the lowest valley of the skyline, and puts in
 * it the unplaced copy that lines up with most of its edges. A valley that nothing fits is raised,
 * and its area is lost. The state is the skyline and the index of unplaced copies. Everything below
 * the skyline is settled, so a copy that stands on it overlaps no other. */
#include "rect/skyline/construct.h"

#include "rect/skyline/tuning.h"

bool snug_constructor_init(snug_arena *arena, const snug_size_tables *tables, bool with_ceiling,
                           snug_constructor *constructor) {
  const snug_rect_instance *rects = tables->rects;
  uint32_t edges = rects->copies;
  for (int i = 0; i < rects->instance->container_count; i++) {
    edges += 2 * (uint32_t)rects->containers[i].obstacle_count;
  }
  return snug_item_index_init(arena, tables, with_ceiling, &constructor->index) &&
         snug_skyline_init(arena, rects->space.width, edges, &constructor->skyline);
}

/* How many of the valley's three edges a copy lines up with, or -1 when it does not fit. A narrower
 * copy touches one side only, and a wall matches only a copy that reaches the ceiling. */
static int fitness(snug_valley valley, int64_t headroom, snug_size size) {
  if (size.width > valley.width || size.height > headroom) {
    return -1;
  }
  int sides = (size.height == valley.left ? 1 : 0) + (size.height == valley.right ? 1 : 0);
  return size.width == valley.width ? 1 + sides : (int)snug_lesser(sides, 1);
}

static snug_orientation fitter_orientation(const snug_rect_instance *rects, snug_valley valley,
                                           int64_t headroom, snug_orientation preferred) {
  bool turn = rects->kinds[preferred / 2].turns &&
              fitness(valley, headroom, snug_oriented_size(rects, preferred ^ 1)) >
                  fitness(valley, headroom, snug_oriented_size(rects, preferred));
  return turn ? preferred ^ 1 : preferred;
}

/* The lowest obstacle that lies over any part of the valley, or NULL. */
static const snug_rect_obstacle *obstacle_over(const snug_rect_container *container,
                                               snug_valley valley) {
  const snug_rect_obstacle *lowest = NULL;
  for (int i = 0; i < container->obstacle_count; i++) {
    const snug_rect_obstacle *obstacle = &container->obstacles[i];
    if (obstacle->top > valley.y && obstacle->left < valley.x + valley.width &&
        obstacle->right > valley.x && (!lowest || obstacle->bottom < lowest->bottom)) {
      lowest = obstacle;
    }
  }
  return lowest;
}

/* Gives up the part of the valley under an obstacle, or else all of it up to its lower side.
 * Returns the area lost below the target. */
static double waste_valley(snug_skyline *skyline, snug_valley valley,
                           const snug_rect_obstacle *over, const snug_construction *plan) {
  int64_t x = valley.x, end = valley.x + valley.width,
          top = valley.y + snug_lesser(valley.left, valley.right);
  if (over && over->bottom < top) {
    x = snug_larger(x, over->left);
    end = snug_lesser(end, over->right);
    top = snug_lesser(over->top, plan->container.size.height);
  }
  snug_skyline_cover(skyline, x, (snug_size){end - x, top - valley.y});
  return (double)(end - x) *
         (double)(snug_lesser(top, plan->target) - snug_lesser(valley.y, plan->target));
}

static double indexing_work(const snug_rect_instance *rects) {
  return SNUG_SKYLINE_WORK.per_copy * rects->copies +
         SNUG_SKYLINE_WORK.per_kind * rects->kind_count;
}

static double step_work(const snug_rect_instance *rects, int obstacle_count) {
  int levels = ilogb(rects->kind_count + 1.0);
  return SNUG_SKYLINE_WORK.per_step + SNUG_SKYLINE_WORK.per_level * levels +
         SNUG_SKYLINE_WORK.per_obstacle * obstacle_count;
}

double snug_construction_work(const snug_rect_instance *rects) {
  return SNUG_SKYLINE_WORK.fixed + indexing_work(rects) + rects->copies * step_work(rects, 0);
}

static bool continues(const snug_construction *plan) {
  return plan->despite_effort ? snug_run_continues_despite_effort(plan->run)
                              : snug_run_continues(plan->run, plan->worker);
}

snug_built snug_construct(snug_constructor *constructor, const snug_construction *plan) {
  snug_item_index *index = &constructor->index;
  snug_skyline *skyline = &constructor->skyline;
  const snug_rect_instance *rects = index->tables->rects;
  snug_built built = {.work = SNUG_SKYLINE_WORK.fixed};
  if (plan->placed_before == 0) {
    built.work += indexing_work(rects);
    snug_item_index_reset(index, plan->sequence);
  }
  snug_skyline_reset(skyline, plan->container.size.width);

  /* Item area beyond the free room below the target must end up above it. */
  double least_excess = rects->area - (double)plan->container.size.width * (double)plan->target;
  double work_each = step_work(rects, plan->container.obstacle_count);
  for (uint32_t step = 1; plan->placed_before + built.placed < rects->copies; step++) {
    snug_valley valley = snug_skyline_valley(skyline);
    int64_t headroom = plan->container.size.height - valley.y;
    bool full = headroom <= 0 || valley.width <= 0;
    bool hopeless = built.excess > plan->excess_limit || least_excess > plan->excess_limit;
    bool polls = plan->run && step % SNUG_SKYLINE_STEPS_PER_POLL == 0;
    if (full || hopeless || (polls && !continues(plan))) {
      return built;
    }
    built.work += work_each;
    valley.left = snug_lesser(valley.left, headroom);
    valley.right = snug_lesser(valley.right, headroom);
    const snug_rect_obstacle *over = obstacle_over(&plan->container, valley);
    headroom = over ? snug_lesser(headroom, over->bottom - valley.y) : headroom;
    uint32_t rank = SNUG_NO_RANK;
    snug_size room = {valley.width, headroom};
    if (room.width >= index->tables->by_width.majors[0] && room.height > 0) {
      rank = snug_item_index_choose(index, room, valley.left, valley.right);
    }
    if (rank == SNUG_NO_RANK) {
      least_excess += waste_valley(skyline, valley, over, plan);
      continue;
    }
    snug_orientation orientation =
        fitter_orientation(rects, valley, headroom, plan->sequence[rank]);
    snug_size size = snug_oriented_size(rects, orientation);
    int64_t x = snug_valley_position(valley, size), top = valley.y + size.height;
    snug_item_index_take(index, rank, orientation / 2);
    snug_skyline_cover(skyline, x, size);
    if (plan->placements) {
      plan->placements[built.placed] = (snug_rect_placement){x, valley.y, orientation, 0};
    }
    built.placed++;
    built.height = snug_larger(built.height, top);
    if (top > plan->target) {
      built.excess += (double)size.width * (double)snug_lesser(top - plan->target, size.height);
    }
  }
  built.complete = built.excess <= plan->excess_limit;
  return built;
}
