#include "rect/beam/small_kinds.h"

void snug_set_crumbs_aside(snug_beam_task *task, double area) {
  while (task->piece_count > 1) {
    const snug_beam_kind *last = &task->pieces[task->piece_count - 1];
    area -= last->count * snug_size_area(last->size);
    if (area < 0) {
      return;
    }
    task->piece_count--;
  }
}

static bool is_free(const snug_rect_instance *rects, snug_size box, const snug_beam_result *result,
                    snug_rect_placement spot) {
  snug_size size = snug_oriented_size(rects, spot.orientation);
  bool free = spot.x + size.width <= box.width && spot.y + size.height <= box.height;
  for (const snug_rect_placement *other = result->spots;
       free && other < result->spots + result->count; other++) {
    snug_size its = snug_oriented_size(rects, other->orientation);
    free = other->x >= spot.x + size.width || spot.x >= other->x + its.width ||
           other->y >= spot.y + size.height || spot.y >= other->y + its.height;
  }
  return free;
}

/* A box pushed left and down has its corner at a wall or at others' right sides and tops. */
static bool tuck_in(const snug_rect_instance *rects, snug_size box, snug_orientation orientation,
                    snug_beam_result *result) {
  const snug_rect_placement *spots = result->spots;
  for (uint32_t i = 0; i <= result->count; i++) {
    for (uint32_t j = 0; j <= result->count; j++) {
      snug_rect_placement spot = {
          i ? spots[i - 1].x + snug_oriented_size(rects, spots[i - 1].orientation).width : 0,
          j ? spots[j - 1].y + snug_oriented_size(rects, spots[j - 1].orientation).height : 0,
          orientation, 0};
      result->work += result->count;
      if (is_free(rects, box, result, spot)) {
        result->spots[result->count++] = spot;
        return true;
      }
    }
  }
  return false;
}

void snug_tuck_crumbs_in(const snug_rect_instance *rects, snug_size box,
                         const snug_beam_kind *crumbs, int count, snug_beam_result *result) {
  for (const snug_beam_kind *crumb = crumbs; crumb < crumbs + count; crumb++) {
    for (int copy = 0; copy < crumb->count && result->found; copy++) {
      result->found = tuck_in(rects, box, 2 * crumb->kind, result) ||
                      (crumb->turns && tuck_in(rects, box, 2 * crumb->kind + 1, result));
    }
  }
}
