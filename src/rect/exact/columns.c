#include "rect/exact/columns.h"

#include "base/sort.h"

enum { MOST_PLACES = 20000, MOST_TABLE_ENTRIES = 1 << 23 };

static uint16_t *fillable_row(const snug_columns *self, int first, int last) {
  return self->fillable + (size_t)(last * (last + 1) / 2 + first) * ((size_t)self->box.height + 1);
}

static bool build_table(snug_arena *arena, snug_columns *self) {
  int64_t height = self->box.height;
  double rows = self->count * (self->count + 1) / 2.0;
  if (height > UINT16_MAX || rows * (double)(height + 1) > MOST_TABLE_ENTRIES) {
    return true;
  }
  self->fillable = SNUG_NEW(arena, uint16_t, (size_t)rows * ((size_t)height + 1));
  for (int last = 0; self->fillable && last < self->count; last++) {
    const snug_column_item *item = &self->items[last];
    for (int first = 0; first <= last; first++) {
      uint16_t *row = fillable_row(self, first, last);
      const uint16_t *without = first < last ? fillable_row(self, first, last - 1) : NULL;
      for (int64_t room = 0; room <= height; room++) {
        int64_t most = without ? without[room] : 0;
        for (int orientation = 0; orientation < item->face_count; orientation++) {
          int64_t own = item->sizes[orientation].height;
          most = own <= room ? snug_larger(most, own + (without ? without[room - own] : 0)) : most;
        }
        row[room] = (uint16_t)most;
      }
    }
  }
  return self->fillable != NULL;
}

static snug_column_item item_of(const snug_rect_instance *rects, const snug_columns *self,
                                uint32_t kind) {
  snug_column_item item = {.kind = kind, .area = snug_size_area(rects->kinds[kind].size)};
  for (snug_orientation orientation = 2 * kind; orientation <= 2 * kind + rects->kinds[kind].turns;
       orientation++) {
    snug_size size = snug_oriented_size(rects, orientation ^ self->transposed);
    if (size.width <= self->box.width && size.height <= self->box.height) {
      item.sizes[item.face_count] = size;
      item.faces[item.face_count++] = orientation;
    }
  }
  return item;
}

bool snug_columns_build(snug_arena *arena, const snug_rect_instance *rects, snug_size box,
                        snug_columns *self) {
  bool transposed = box.height > box.width;
  *self = (snug_columns){.box = transposed ? (snug_size){box.height, box.width} : box,
                         .transposed = transposed,
                         .too_large = rects->copies > SNUG_MOST_PROVED};
  snug_keyed order[SNUG_MOST_PROVED];
  bool mirrors_in_diagonal = box.width == box.height;
  for (uint32_t i = 0; i < rects->kind_count && !self->too_large; i++) {
    const snug_rect_kind *kind = &rects->kinds[i];
    order[i] = (snug_keyed){snug_key_of_double(-snug_size_area(kind->size)), i};
    mirrors_in_diagonal &= kind->turns || kind->size.width == kind->size.height;
  }
  if (self->too_large || !snug_sort_keyed(arena->allocator, order, rects->kind_count)) {
    return self->too_large;
  }
  for (uint32_t i = 0; i < rects->kind_count && !self->too_large; i++) {
    snug_column_item item = item_of(rects, self, order[i].index);
    if (!snug_normal_coordinates(arena, rects, transposed, item.kind, self->box.width, MOST_PLACES,
                                 &item.places)) {
      return false;
    }
    self->too_large = !item.places.values;
    if (mirrors_in_diagonal && item.face_count == 2 && rects->kinds[item.kind].count == 1) {
      item.face_count = 1;
      mirrors_in_diagonal = false;
    }
    for (uint32_t copy = 0; copy < rects->kinds[item.kind].count; copy++) {
      self->items[self->count++] = item;
    }
  }
  return self->too_large || build_table(arena, self);
}

/* Notes `index` on the columns that the size can cover and no earlier item can. Returns whether it
 * can cover any. */
static bool claim_columns(const snug_step *loads, int count, int64_t ceiling, snug_size size,
                          int index, int *earliest) {
  bool any = false;
  for (int start = 0, end; start < count; start = end + 1) {
    for (end = start; end < count && loads[end].y + size.height <= ceiling; end++) {
    }
    if (loads[end].x - loads[start].x >= size.width) {
      any = true;
      for (int i = start; i < end; i++) {
        earliest[i] = earliest[i] < 0 ? index : earliest[i];
      }
    }
  }
  return any;
}

/* The largest few items, for every few, must find their area in the columns that they can cover,
 * and a column gives no more than a sum of their heights. */
bool snug_columns_have_room(const snug_columns *self, const snug_step *loads, int count,
                            int first) {
  int earliest[2 * SNUG_MOST_PROVED + 2];
  for (int i = 0; i < count; i++) {
    earliest[i] = -1;
  }
  double needed = 0;
  for (int last = first; last < self->count; last++) {
    const snug_column_item *item = &self->items[last];
    bool fits = last > first && item[-1].kind == item->kind;
    for (int orientation = 0, faces = fits ? 0 : item->face_count; orientation < faces;
         orientation++) {
      fits |=
          claim_columns(loads, count, self->box.height, item->sizes[orientation], last, earliest);
    }
    double room = 0;
    for (int i = 0; fits && i < count; i++) {
      if (earliest[i] >= 0) {
        int64_t free = self->box.height - loads[i].y;
        room += (double)(loads[i + 1].x - loads[i].x) *
                (double)(self->fillable ? fillable_row(self, earliest[i], last)[free] : free);
      }
    }
    needed += item->area;
    if (room < needed * (1 - 0x1p-45)) {
      return false;
    }
  }
  return true;
}
