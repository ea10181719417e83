#include "rect/skyline/steps.h"

int snug_steps_raise(snug_step *to, const snug_step *from, int count, int64_t left, int64_t right,
                     int64_t top) {
  int made = 0, i = 0;
  for (; from[i].x < left; i++) {
    to[made++] = from[i];
  }
  if (made == 0 || to[made - 1].y != top) {
    to[made++] = (snug_step){left, top};
  }
  while (i < count && from[i].x <= right) {
    i++;
  }
  if (right < from[count].x && from[i - 1].y != top) {
    to[made++] = (snug_step){right, from[i - 1].y};
  }
  for (; i <= count; i++) {
    to[made++] = from[i];
  }
  return made - 1;
}

snug_valley snug_steps_narrowest_valley(const snug_step *steps, int count, int64_t ceiling) {
  snug_valley best = {.width = 0};
  int64_t left = ceiling;
  for (int i = 0; i < count; i++) {
    int64_t y = steps[i].y, width = steps[i + 1].x - steps[i].x;
    int64_t right = i + 1 < count ? steps[i + 1].y : ceiling;
    /* This loop is hot, so both tests avoid branches. At equal width the lower valley wins. */
    bool is_valley = y < snug_lesser(left, right);
    if (is_valley && (best.width == 0 || width < best.width + (y < best.y ? 1 : 0))) {
      best = (snug_valley){steps[i].x, y, width, left - y, right - y};
    }
    left = y;
  }
  return best;
}

bool snug_steps_meet_obstacle(const snug_step *steps, int count,
                              const snug_rect_container *container, snug_rect_obstacle *stretch) {
  for (int j = 0; j < container->obstacle_count; j++) {
    const snug_rect_obstacle *obstacle = &container->obstacles[j];
    int64_t top = snug_lesser(obstacle->top, container->size.height);
    for (int i = 0; i < count && steps[i].x < obstacle->right; i++) {
      if (steps[i + 1].x > obstacle->left && obstacle->bottom <= steps[i].y && steps[i].y < top) {
        *stretch = (snug_rect_obstacle){snug_larger(steps[i].x, obstacle->left), steps[i].y,
                                        snug_lesser(steps[i + 1].x, obstacle->right), top, false};
        return true;
      }
    }
  }
  return false;
}

bool snug_steps_have_room(const snug_step *steps, int count, int64_t ceiling, snug_size size) {
  int64_t start = 0; /* where the present run of steps that are low enough began */
  for (int i = 0; i < count; i++) {
    start = steps[i].y + size.height > ceiling ? steps[i + 1].x : start;
    if (steps[i + 1].x - start >= size.width) {
      return true;
    }
  }
  return false;
}
