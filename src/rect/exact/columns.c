/* Prepares a box for the exact test, and prunes its search. A column is a stretch of x, and its
 * load is the summed height of the copies that cover it. The copies are sorted largest first, and a
 * table tells how much of a column's free height any run of them can fill. The pruning only ever
 * rejects loads that no layout can complete. */
#include "rect/exact/columns.h"

#include "base/sort.h"
#include "geom/tolerance.h"
#include "rect/exact/tuning.h"

/* The table is a triangle, with one row for each run of copies from `first` to `last`. */
static uint16_t *fillable_row(const snug_columns *self, int first, int last) {
  return self->fillable + (size_t)(last * (last + 1) / 2 + first) * ((size_t)self->box.height + 1);
}

/* Each row is a subset-sum problem, solved from the row without its last copy. */
static bool build_table(snug_arena *arena, snug_columns *self) {
  int64_t height = self->box.height;
  double rows = self->count * (self->count + 1) / 2.0;
  if (height > UINT16_MAX || rows * (double)(height + 1) > SNUG_EXACT_MOST_TABLE_SIZE) {
    return true;
  }
  self->fillable = SNUG_NEW(arena, uint16_t, (size_t)rows * ((size_t)height + 1));
  for (int last = 0; self->fillable && last < self->count; last++) {
    const snug_column_copy *copy = &self->copies[last];
    for (int first = 0; first <= last; first++) {
      uint16_t *row = fillable_row(self, first, last);
      const uint16_t *without = first < last ? fillable_row(self, first, last - 1) : NULL;
      for (int64_t room = 0; room <= height; room++) {
        int64_t most = without ? without[room] : 0;
        for (int orientation = 0; orientation < copy->orientation_count; orientation++) {
          int64_t own = copy->sizes[orientation].height;
          if (own <= room) {
            most = snug_larger(most, own + (without ? without[room - own] : 0));
          }
        }
        row[room] = (uint16_t)most;
      }
    }
  }
  return self->fillable != NULL;
}

static snug_column_copy copy_of(const snug_rect_instance *rects, const snug_columns *self,
                                uint32_t kind) {
  snug_column_copy copy = {.kind = kind, .area = snug_size_area(rects->kinds[kind].size)};
  for (snug_orientation orientation = 2 * kind; orientation <= snug_last_orientation(rects, kind);
       orientation++) {
    snug_size size = snug_oriented_size(rects, self->transposed ? orientation ^ 1 : orientation);
    if (snug_size_fits(size, self->box)) {
      copy.sizes[copy.orientation_count] = size;
      copy.orientations[copy.orientation_count++] = orientation;
    }
  }
  return copy;
}

bool snug_columns_build(snug_arena *arena, const snug_rect_instance *rects, snug_size box,
                        snug_columns *self) {
  bool transposed = box.height > box.width;
  *self = (snug_columns){.box = transposed ? (snug_size){box.height, box.width} : box,
                         .transposed = transposed,
                         .too_large = rects->copies > SNUG_MOST_PROVED};
  if (self->too_large) {
    return true;
  }
  snug_keyed order[SNUG_MOST_PROVED];
  bool mirrors_in_diagonal = box.width == box.height;
  for (uint32_t i = 0; i < rects->kind_count; i++) {
    const snug_rect_kind *kind = &rects->kinds[i];
    order[i] = (snug_keyed){snug_key_of_double(-snug_size_area(kind->size)), i};
    mirrors_in_diagonal &= kind->turns || kind->size.width == kind->size.height;
  }
  if (!snug_sort_keyed(arena->allocator, order, rects->kind_count)) {
    return false;
  }
  for (uint32_t i = 0; i < rects->kind_count && !self->too_large; i++) {
    snug_column_copy copy = copy_of(rects, self, order[i].index);
    if (!snug_normal_coordinates(arena, rects, transposed ? 1 : 0, copy.kind, self->box.width,
                                 SNUG_EXACT_MOST_COORDINATES, &copy.coordinates)) {
      return false;
    }
    self->too_large = !copy.coordinates.values;
    /* When every layout has a mirror image in the diagonal, one copy need not turn. */
    if (mirrors_in_diagonal && copy.orientation_count == 2 && rects->kinds[copy.kind].count == 1) {
      copy.orientation_count = 1;
      mirrors_in_diagonal = false;
    }
    for (uint32_t number = 0; number < rects->kinds[copy.kind].count; number++) {
      copy.repeats = number > 0;
      self->copies[self->count++] = copy;
    }
  }
  return self->too_large || build_table(arena, self);
}

/* Notes `index` on the columns that the size can cover and no earlier copy can. Returns whether it
 * can cover any. */
static bool mark_columns(const snug_step *loads, int count, int64_t ceiling, snug_size size,
                         int index, int *earliest) {
  bool any = false;
  int end = 0;
  for (int start = 0; start < count; start = end + 1) {
    end = start;
    while (end < count && loads[end].y + size.height <= ceiling) {
      end++;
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

/* For every k, the k largest remaining copies must find their area in the columns that they can
 * cover. A column gives no more than a sum of their heights. */
bool snug_columns_have_room(const snug_columns *self, const snug_step *loads, int count,
                            int first) {
  int earliest[2 * SNUG_MOST_PROVED + 2];
  for (int i = 0; i < count; i++) {
    earliest[i] = -1;
  }
  double needed = 0;
  for (int last = first; last < self->count; last++) {
    const snug_column_copy *copy = &self->copies[last];
    /* A copy like the one before it covers no new column. */
    bool repeats = last > first && copy->repeats, fits = repeats;
    for (int i = 0; !repeats && i < copy->orientation_count; i++) {
      fits |= mark_columns(loads, count, self->box.height, copy->sizes[i], last, earliest);
    }
    double room = 0;
    for (int i = 0; fits && i < count; i++) {
      if (earliest[i] >= 0) {
        int64_t free = self->box.height - loads[i].y;
        room += (double)(loads[i + 1].x - loads[i].x) *
                (double)(self->fillable ? fillable_row(self, earliest[i], last)[free] : free);
      }
    }
    needed += copy->area;
    if (room < needed * (1 - SNUG_AREA_ROUNDING)) {
      return false;
    }
  }
  return true;
}
