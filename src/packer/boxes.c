#include "packer/boxes.h"

#include "packer/tuning.h"

bool snug_packer_append(snug_arena *arena, snug_packer_list *list, snug_packer_box box) {
  if (list->count == list->capacity) {
    size_t capacity = list->capacity > 0 ? 2 * list->capacity : SNUG_PACKER_FIRST_LIST;
    snug_packer_box *boxes = SNUG_NEW(arena, snug_packer_box, capacity);
    if (!boxes) {
      return false;
    }
    for (size_t i = 0; i < list->count; i++) {
      boxes[i] = list->boxes[i];
    }
    list->boxes = boxes;
    list->capacity = capacity;
  }
  list->boxes[list->count++] = box;
  return true;
}

bool snug_packer_list_covers(const snug_packer_list *list, snug_packer_box box) {
  for (size_t i = 0; i < list->count; i++) {
    if (snug_packer_contains(list->boxes[i], box)) {
      return true;
    }
  }
  return false;
}

bool snug_packer_keep_maximal(snug_arena *arena, snug_packer_list *list, snug_packer_box box) {
  if (snug_packer_list_covers(list, box)) {
    return true;
  }
  size_t kept = 0;
  for (size_t i = 0; i < list->count; i++) {
    if (!snug_packer_contains(box, list->boxes[i])) {
      list->boxes[kept++] = list->boxes[i];
    }
  }
  list->count = kept;
  return snug_packer_append(arena, list, box);
}
