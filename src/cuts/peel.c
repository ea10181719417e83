#include "cuts/peel.h"

#include "geom/plane.h"

#include <string.h>

snug_peeler snug_peeler_make(snug_arena *arena, const snug_grown_box *copies, size_t count,
                             size_t most) {
  snug_peeler self = {.copies = copies, .taken = SNUG_NEW(arena, bool, count)};
  for (int side = 0; side < SNUG_PEEL_SIDES; side++) {
    self.rows[side] = SNUG_NEW(arena, snug_keyed, most);
  }
  return self;
}

/* Where a copy begins (x) and ends (y), counted inwards from a side. */
static snug_vec depths(const snug_peeler *self, snug_keyed copy, int side) {
  double low = self->copies[copy.index].low[side / 2];
  double high = self->copies[copy.index].high[side / 2];
  return side % 2 ? (snug_vec){-high, -low} : (snug_vec){low, high};
}

bool snug_peel_begin(snug_peeler *self, snug_allocator *allocator, const snug_keyed *members,
                     int32_t count) {
  self->left = count;
  for (int side = 0; side < SNUG_PEEL_SIDES; side++) {
    self->heads[side] = 0;
    for (int32_t i = 0; i < count; i++) {
      uint64_t key = snug_key_of_double(depths(self, members[i], side).x);
      self->rows[side][i] = (snug_keyed){key, members[i].index};
      self->taken[members[i].index] = false;
    }
    if (!snug_sort_keyed(allocator, self->rows[side], (size_t)count)) {
      return false;
    }
  }
  return true;
}

/* Writes the first so many copies that are left in a row. The row loses the taken copies among
 * them, so that none is stepped over twice. */
static void read_row(snug_peeler *self, int side, int32_t count, snug_keyed *first) {
  snug_keyed *row = self->rows[side];
  int32_t end = self->heads[side];
  for (int32_t found = 0; found < count; end++) {
    if (!self->taken[row[end].index]) {
      first[found++] = row[end];
    }
  }
  self->heads[side] = end - count;
  memcpy(&row[end - count], first, (size_t)count * sizeof *first);
}

/* Looks for a cut among the first so many copies on one side. */
static snug_peeled peel_side(snug_peeler *self, int side, int32_t look, double slack,
                             snug_keyed *group) {
  read_row(self, side, look, group);
  double reached = -INFINITY;
  for (int32_t count = 1; count < look; count++) {
    reached = snug_max(reached, depths(self, group[count - 1], side).y);
    if (depths(self, group[count], side).x + slack >= reached) {
      for (int32_t i = 0; i < count; i++) {
        self->taken[group[i].index] = true;
      }
      self->left -= count;
      return (snug_peeled){side / 2, side % 2, side % 2 ? -reached : reached, count};
    }
  }
  return (snug_peeled){.count = 0};
}

snug_peeled snug_peel(snug_peeler *self, double slack, snug_keyed *group) {
  snug_peeled peeled = {.count = 0};
  for (int32_t look = 2; peeled.count == 0 && look / 2 < self->left; look *= 2) {
    for (int side = 0; peeled.count == 0 && side < SNUG_PEEL_SIDES; side++) {
      peeled = peel_side(self, side, look < self->left ? look : self->left, slack, group);
    }
  }
  return peeled;
}

void snug_peel_end(snug_peeler *self, snug_keyed *rest) {
  read_row(self, 0, self->left, rest);
}
