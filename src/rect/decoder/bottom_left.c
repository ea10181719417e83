/* Each copy goes to the lowest place on the skyline that is clear of the obstacles, and the
 * leftmost of those. The state is the skyline, as an array of steps: every copy placed lies under
 * it, so a copy on or above it overlaps none. Obstacles are no part of it, which lets copies lie
 * beneath them. The best place always starts at the left end of a step or the right side of an
 * obstacle, since from anywhere else the copy could slide left. */
#include "rect/decoder/bottom_left.h"

#include "rect/decoder/tuning.h"

#include <string.h>

/* As in steps.h, an entry after the last step holds the right wall's x. */
typedef struct skyline {
  snug_step *steps;
  int count;
  const snug_rect_container *container;
} skyline;

/* A lower left corner, and the step that lies under it. */
typedef struct corner {
  int64_t x, y;
  int step;
} corner;

enum { NOWHERE = -1 };

/* The lowest corner under `limit`, in a container without obstacles. */
static corner lowest_on_steps(const skyline *self, int64_t width, int64_t limit) {
  const snug_step *steps = self->steps;
  corner best = {0, limit, NOWHERE};
  int64_t last_x = self->container->size.width - width;
  for (int first = 0; steps[first].x <= last_x; first++) {
    if (steps[first].y >= best.y) {
      continue;
    }
    int64_t right = steps[first].x + width;
    int highest = first;
    for (int i = first + 1; steps[i].x < right; i++) {
      highest = steps[i].y >= steps[highest].y ? i : highest;
    }
    if (steps[highest].y < best.y) {
      best = (corner){steps[first].x, steps[highest].y, first};
    }
    first = highest; /* Any start up to here would rest on that step too. */
  }
  return best;
}

/* The lowest corner at this x. */
static corner rest_at(const skyline *self, int64_t x, snug_size size) {
  corner at = {x, 0, 0};
  for (int i = 0; self->steps[i].x < x + size.width; i++) {
    at.step = self->steps[i].x <= x ? i : at.step;
    at.y = self->steps[i + 1].x > x ? snug_larger(at.y, self->steps[i].y) : at.y;
  }
  for (bool lifted = true; lifted;) {
    lifted = false;
    for (int i = 0; i < self->container->obstacle_count; i++) {
      snug_rect_obstacle obstacle = self->container->obstacles[i];
      if (obstacle.left < x + size.width && x < obstacle.right &&
          obstacle.bottom < at.y + size.height && at.y < obstacle.top) {
        at.y = obstacle.top;
        lifted = true;
      }
    }
  }
  return at;
}

static corner lowest_among_obstacles(const skyline *self, snug_size size, int64_t limit) {
  const snug_rect_container *container = self->container;
  corner best = {0, limit, NOWHERE};
  for (int i = 0; i < self->count + container->obstacle_count; i++) {
    int64_t x = i < self->count ? self->steps[i].x : container->obstacles[i - self->count].right;
    if (x + size.width <= container->size.width) {
      corner at = rest_at(self, x, size);
      best = at.y < best.y || (at.y == best.y && at.x < best.x) ? at : best;
    }
  }
  return best;
}

/* The best corner at which the copy reaches no higher than `top`. */
static corner lowest_corner(const skyline *self, snug_size size, int64_t top) {
  int64_t limit = top - size.height + 1;
  return self->container->obstacle_count > 0 ? lowest_among_obstacles(self, size, limit)
                                             : lowest_on_steps(self, size.width, limit);
}

static double corner_work(const skyline *self) {
  double obstacles = self->container->obstacle_count, places = self->count + obstacles;
  return BOTTOM_LEFT_WORK + BOTTOM_LEFT_STEP_WORK * (obstacles > 0 ? places * places / 2 : places);
}

/* Raises the skyline over a copy, in place. Neighbouring steps may end up level. */
static void cover(skyline *self, corner at, snug_size size) {
  snug_step *steps = self->steps;
  int64_t right = at.x + size.width;
  int first = steps[at.step].x < at.x ? at.step + 1 : at.step, end = at.step + 1;
  while (steps[end].x < right) {
    end++;
  }
  snug_step remainder = {right, steps[end - 1].y};
  int added = steps[end].x > right ? 2 : 1;
  memmove(&steps[first + added], &steps[end], (size_t)(self->count + 1 - end) * sizeof *steps);
  steps[first] = (snug_step){at.x, at.y + size.height};
  if (added == 2) {
    steps[first + 1] = remainder;
  }
  self->count += first + added - end;
}

snug_built snug_place_bottom_left(const snug_rect_instance *rects, const snug_construction *plan,
                                  snug_step *steps) {
  skyline self = {steps, 1, &plan->container};
  steps[0] = (snug_step){0, 0};
  steps[1] = (snug_step){plan->container.size.width, 0};
  snug_built built = {.placed = 0};
  double next_poll = BOTTOM_LEFT_WORK_PER_POLL;
  for (uint32_t rank = 0; rank < rects->copies; rank++) {
    if (built.work >= next_poll) {
      if (!snug_run_continues(plan->run, plan->worker)) {
        break;
      }
      next_poll = built.work + BOTTOM_LEFT_WORK_PER_POLL;
    }
    snug_orientation orientation = plan->sequence[rank];
    snug_size size = snug_oriented_size(rects, orientation);
    corner at = lowest_corner(&self, size, plan->container.size.height);
    built.work += corner_work(&self);
    if (rects->kinds[orientation / 2].turns) {
      built.work += corner_work(&self);
      /* The copy turns if its top is then lower. */
      int64_t top = at.step == NOWHERE ? plan->container.size.height : at.y + size.height - 1;
      corner turned = lowest_corner(&self, snug_size_turned(size), top);
      if (turned.step != NOWHERE) {
        at = turned;
        size = snug_size_turned(size);
        orientation ^= 1;
      }
    }
    if (at.step != NOWHERE) {
      cover(&self, at, size);
      plan->placements[built.placed++] = (snug_rect_placement){at.x, at.y, orientation, 0};
    }
  }
  return built;
}
