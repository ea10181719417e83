#include "anneal/index.h"

#include "anneal/tuning.h"
#include "base/random.h"
#include "geom/tolerance.h"

enum { NONE = -1 };

bool snug_anneal_index_init(snug_arena *arena, const snug_anneal_shapes *shapes,
                            const snug_copies *layout, snug_anneal_index *self) {
  size_t count = (size_t)layout->count, bins = (size_t)layout->bin_count;
  uint32_t side = (uint32_t)snug_power_of_two_from(2 * sqrt((double)count));
  size_t lists = (size_t)side * side + bins;
  *self = (snug_anneal_index){.side = side};
  self->entries = SNUG_NEW(arena, snug_anneal_entry, count);
  self->heads = SNUG_NEW(arena, int32_t, lists);
  self->loads = SNUG_NEW(arena, int32_t, bins);
  self->found = SNUG_NEW(arena, int32_t, count);
  if (arena->failed) {
    return false;
  }
  for (size_t i = 0; i < lists; i++) {
    self->heads[i] = NONE;
  }
  for (size_t i = 0; i < count; i++) {
    double width = shapes->items[layout->copies[i].placement.item].width;
    bool is_large = width > ANNEAL_LARGE * shapes->typical;
    self->entries[i] = (snug_anneal_entry){.bin = SNUG_LEFT_OUT, NONE, NONE, is_large};
    self->cell = is_large ? self->cell : snug_max(self->cell, width);
  }
  /* Rounding may make a box a little wider than its item. */
  self->cell += self->cell * SNUG_THINNEST + shapes->touch;
  self->cells_a_length = 1 / self->cell;
  return true;
}

/* Cells so far out that a double cannot tell them apart count as one. */
static int64_t cell_at(const snug_anneal_index *self, double coordinate) {
  const double last = 1 / DBL_EPSILON;
  return (int64_t)snug_max(-last, snug_min(last, coordinate * self->cells_a_length));
}

static int32_t cell_list(const snug_anneal_index *self, uint64_t bin_hash, int64_t column,
                         int64_t row) {
  uint64_t mask = self->side - 1;
  uint64_t across = ((uint64_t)column + bin_hash) & mask;
  uint64_t up = ((uint64_t)row + (bin_hash >> 32)) & mask;
  return (int32_t)(up * self->side + across);
}

static int32_t large_list(const snug_anneal_index *self, int32_t bin) {
  return (int32_t)(self->side * self->side) + bin;
}

void snug_anneal_index_put(snug_anneal_index *self, int32_t number, const snug_copy *copy) {
  snug_anneal_entry *entry = &self->entries[number];
  int32_t bin = copy->placement.bin, list = NONE;
  entry->box = snug_copy_box(copy);
  if (entry->bin != SNUG_LEFT_OUT) {
    self->loads[entry->bin]--;
  }
  entry->bin = bin;
  if (bin != SNUG_LEFT_OUT) {
    self->loads[bin]++;
    list = entry->is_large
               ? large_list(self, bin)
               : cell_list(self, snug_mix((uint64_t)bin), cell_at(self, entry->box.min.x),
                           cell_at(self, entry->box.min.y));
  }
  if (list == entry->list) {
    return;
  }
  if (entry->list != NONE) {
    int32_t *link = &self->heads[entry->list];
    while (*link != number) {
      link = &self->entries[*link].next;
    }
    *link = entry->next;
  }
  entry->list = list;
  if (list != NONE) {
    entry->next = self->heads[list];
    self->heads[list] = number;
  }
}

typedef struct query {
  int32_t bin;
  snug_box box;
  int32_t count, visits;
} query;

static inline void search_list(snug_anneal_index *self, int32_t list, query *wanted) {
  wanted->visits++;
  for (int32_t number = self->heads[list]; number != NONE; number = self->entries[number].next) {
    const snug_anneal_entry *entry = &self->entries[number];
    wanted->visits++;
    if (entry->bin == wanted->bin && snug_box_overlap(entry->box, wanted->box) > 0) {
      self->found[wanted->count++] = number;
    }
  }
}

/* A range that wraps round would meet some cells twice. */
static int64_t last_cell(const snug_anneal_index *self, int64_t first, double coordinate) {
  int64_t last = cell_at(self, coordinate);
  return last - first < self->side ? last : first + self->side - 1;
}

int32_t snug_anneal_index_find(snug_anneal_index *self, int32_t bin, snug_box box, double *work) {
  query wanted = {bin, box, .count = 0};
  uint64_t bin_hash = snug_mix((uint64_t)bin);
  int64_t left = cell_at(self, box.min.x - self->cell), right = last_cell(self, left, box.max.x);
  int64_t bottom = cell_at(self, box.min.y - self->cell), top = last_cell(self, bottom, box.max.y);
  for (int64_t row = bottom; row <= top; row++) {
    for (int64_t column = left; column <= right; column++) {
      search_list(self, cell_list(self, bin_hash, column, row), &wanted);
    }
  }
  search_list(self, large_list(self, bin), &wanted);
  *work += ANNEAL_VISIT_WORK * (double)wanted.visits;
  return wanted.count;
}
