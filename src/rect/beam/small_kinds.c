#include "rect/beam/small_kinds.h"

void snug_set_small_kinds_aside(snug_beam_task *task, double area) {
  while (task->kind_count > 1) {
    const snug_beam_kind *last = &task->kinds[task->kind_count - 1];
    area -= last->count * snug_size_area(last->size);
    if (area < 0) {
      return;
    }
    task->kind_count--;
  }
}

static bool is_free(const snug_rect_instance *rects, snug_size box, const snug_beam_result *result,
                    snug_rect_placement one) {
  snug_size end = snug_far_corner(rects, one);
  bool free = end.width <= box.width && end.height <= box.height;
  for (uint32_t i = 0; free && i < result->count; i++) {
    snug_rect_placement other = result->placements[i];
    snug_size other_end = snug_far_corner(rects, other);
    free = other.x >= end.width || one.x >= other_end.width || other.y >= end.height ||
           one.y >= other_end.height;
  }
  return free;
}

/* A copy pushed left and down has its corner at a wall, or at others' right sides and tops. */
static bool insert(const snug_rect_instance *rects, snug_size box, snug_orientation orientation,
                   snug_beam_result *result, double *work) {
  for (uint32_t i = 0; i <= result->count; i++) {
    int64_t x = i > 0 ? snug_far_corner(rects, result->placements[i - 1]).width : 0;
    for (uint32_t j = 0; j <= result->count; j++) {
      int64_t y = j > 0 ? snug_far_corner(rects, result->placements[j - 1]).height : 0;
      snug_rect_placement placement = {x, y, orientation, 0};
      *work += result->count;
      if (is_free(rects, box, result, placement)) {
        result->placements[result->count++] = placement;
        return true;
      }
    }
  }
  return false;
}

double snug_insert_small_kinds(const snug_rect_instance *rects, snug_size box,
                               const snug_beam_kind *kinds, int count, snug_beam_result *result) {
  double work = 0;
  for (int i = 0; i < count; i++) {
    for (int copy = 0; copy < kinds[i].count && result->found; copy++) {
      result->found = insert(rects, box, 2 * kinds[i].id, result, &work) ||
                      (kinds[i].turns && insert(rects, box, 2 * kinds[i].id + 1, result, &work));
    }
  }
  return work;
}
