#include "rect/crumbs.h"

void snug_set_crumbs_aside(snug_beam_task *task, double area) {
  while (task->piece_count > 1) {
    const snug_piece *last = &task->pieces[task->piece_count - 1];
    area -= last->count * snug_size_area(last->size);
    if (area < 0) {
      return;
    }
    task->piece_count--;
  }
}

static bool is_free(const snug_kinds *set, snug_size box, const snug_beam_result *result,
                    snug_spot spot) {
  snug_size size = snug_face_size(set, spot.face);
  bool free = spot.x + size.width <= box.width && spot.y + size.height <= box.height;
  for (const snug_spot *other = result->spots; free && other < result->spots + result->count;
       other++) {
    snug_size its = snug_face_size(set, other->face);
    free = other->x >= spot.x + size.width || spot.x >= other->x + its.width ||
           other->y >= spot.y + size.height || spot.y >= other->y + its.height;
  }
  return free;
}

/* A box pushed left and down has its corner at a wall or at others' right sides and tops. */
static bool tuck_in(const snug_kinds *set, snug_size box, snug_face face,
                    snug_beam_result *result) {
  const snug_spot *spots = result->spots;
  for (uint32_t i = 0; i <= result->count; i++) {
    for (uint32_t j = 0; j <= result->count; j++) {
      snug_spot spot = {i ? spots[i - 1].x + snug_face_size(set, spots[i - 1].face).width : 0,
                        j ? spots[j - 1].y + snug_face_size(set, spots[j - 1].face).height : 0,
                        face, 0};
      result->work += result->count;
      if (is_free(set, box, result, spot)) {
        result->spots[result->count++] = spot;
        return true;
      }
    }
  }
  return false;
}

void snug_tuck_crumbs_in(const snug_kinds *set, snug_size box, const snug_piece *crumbs, int count,
                         snug_beam_result *result) {
  for (const snug_piece *crumb = crumbs; crumb < crumbs + count; crumb++) {
    for (int copy = 0; copy < crumb->count && result->found; copy++) {
      result->found = tuck_in(set, box, 2 * crumb->kind, result) ||
                      (crumb->turns && tuck_in(set, box, 2 * crumb->kind + 1, result));
    }
  }
}
