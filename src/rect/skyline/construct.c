#include "rect/skyline/construct.h"

enum { STEPS_PER_POLL = 4096 };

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

/* The number of the gap's three edges that the face lines up with, or -1 when it does not fit. A
 * narrower face touches one side only, and a wall matches only a face that reaches the ceiling. */
static int fitness(snug_valley gap, int64_t headroom, snug_size size) {
  if (size.width > gap.width || size.height > headroom) {
    return -1;
  }
  int sides = (size.height == gap.left) + (size.height == gap.right);
  return size.width == gap.width ? 1 + sides : sides > 0;
}

static snug_orientation fitter_face(const snug_rect_instance *rects, snug_valley gap,
                                    int64_t headroom, snug_orientation preferred) {
  bool turn = rects->kinds[preferred / 2].turns &&
              fitness(gap, headroom, snug_oriented_size(rects, preferred ^ 1)) >
                  fitness(gap, headroom, snug_oriented_size(rects, preferred));
  return preferred ^ turn;
}

/* The lowest obstacle that lies over any part of the gap, or NULL. */
static const snug_rect_obstacle *obstruction_over(const snug_rect_container *space,
                                                  snug_valley gap) {
  const snug_rect_obstacle *lowest = NULL;
  for (int i = 0; i < space->obstacle_count; i++) {
    const snug_rect_obstacle *one = &space->obstacles[i];
    if (one->top > gap.y && one->left < gap.x + gap.width && one->right > gap.x &&
        (!lowest || one->bottom < lowest->bottom)) {
      lowest = one;
    }
  }
  return lowest;
}

/* Gives up the part of the gap under an obstacle, or else all of it up to its lower side.
 * Returns the area lost below the target. */
static double give_up(snug_skyline *skyline, snug_valley gap, const snug_rect_obstacle *over,
                      const snug_construction *plan) {
  int64_t x = gap.x, end = gap.x + gap.width, top = gap.y + snug_lesser(gap.left, gap.right);
  if (over && over->bottom < top) {
    x = snug_larger(x, over->left);
    end = snug_lesser(end, over->right);
    top = snug_lesser(over->top, plan->container.size.height);
  }
  snug_skyline_cover(skyline, x, (snug_size){end - x, top - gap.y});
  return (double)(end - x) *
         (double)(snug_lesser(top, plan->target) - snug_lesser(gap.y, plan->target));
}

snug_built snug_construct(snug_constructor *constructor, const snug_construction *plan) {
  snug_item_index *index = &constructor->index;
  snug_skyline *skyline = &constructor->skyline;
  const snug_rect_instance *rects = index->tables->rects;
  if (plan->placed_before == 0) {
    snug_item_index_reset(index, plan->sequence);
  }
  snug_skyline_reset(skyline, plan->container.size.width);

  /* Item area beyond the free room below the target must end up above it. */
  double least_excess = rects->area - (double)plan->container.size.width * (double)plan->target;
  snug_built built = {.complete = false};
  for (uint32_t step = 1; plan->placed_before + built.placed < rects->copies; step++) {
    snug_valley gap = snug_skyline_valley(skyline);
    int64_t headroom = plan->container.size.height - gap.y;
    if (headroom <= 0 || gap.width <= 0 || built.excess > plan->excess_limit ||
        least_excess > plan->excess_limit ||
        (step % STEPS_PER_POLL == 0 && plan->run && !snug_run_continues(plan->run, plan->worker))) {
      return built;
    }
    gap.left = snug_lesser(gap.left, headroom);
    gap.right = snug_lesser(gap.right, headroom);
    const snug_rect_obstacle *over = obstruction_over(&plan->container, gap);
    headroom = over ? snug_lesser(headroom, over->bottom - gap.y) : headroom;
    uint32_t rank = SNUG_NO_RANK;
    if (gap.width >= index->tables->by_width.majors[0] && headroom > 0) {
      rank = snug_item_index_choose(index, (snug_size){gap.width, headroom}, gap.left, gap.right);
    }
    if (rank == SNUG_NO_RANK) {
      least_excess += give_up(skyline, gap, over, plan);
      continue;
    }
    snug_orientation orientation = fitter_face(rects, gap, headroom, plan->sequence[rank]);
    snug_size size = snug_oriented_size(rects, orientation);
    int64_t x = snug_valley_position(gap, size), top = gap.y + size.height;
    snug_item_index_take(index, rank, orientation / 2);
    snug_skyline_cover(skyline, x, size);
    if (plan->placements) {
      plan->placements[built.placed] = (snug_rect_placement){x, gap.y, orientation, 0};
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
