/* A sheet is a pile of strips, a strip is a row of stacks, and a stack is a few copies of one kind
 * on top of each other. The stacks enter one knapsack along the width, from the lowest up, so that
 * it gives the best strip of each height on the way. A second knapsack piles those strips up.
 *
 * Neither knapsack counts copies. So strips are laid only until a kind runs out, and then both are
 * solved again for the height and the copies that are left. */
#include "rect/sheets/strips.h"

#include "base/sort.h"
#include "rect/sheets/tuning.h"

#include <string.h>

typedef struct stack {
  snug_orientation orientation;
  snug_size size; /* of one copy, as the strips see it */
  int64_t copies;
} stack;

/* An unbounded knapsack over a length that is cut into cells. */
typedef struct knapsack {
  int64_t cell;
  int cells;
  double *values; /* the most that fits each number of cells */
  int *last;      /* the index of an entry among those, or -1 */
} knapsack;

typedef struct search {
  const snug_rect_instance *rects;
  const double *values;
  int32_t *left; /* by kind */
  bool transposed, may_stack, is_flush;
  snug_size box;
  int64_t bottom; /* of the next strip */
  stack *stacks;
  snug_keyed *by_height;
  int stack_count;
  knapsack row, pile;
  snug_rect_placement *placements;
  uint32_t count;
  double work;
} search;

static void knapsack_reset(knapsack *self, int64_t length) {
  self->cell = (length + SHEETS_MOST_CELLS - 1) / SHEETS_MOST_CELLS;
  self->cells = (int)(length / self->cell);
  for (int i = 0; i <= self->cells; i++) {
    self->values[i] = 0;
    self->last[i] = -1;
  }
}

static int cells_of(const knapsack *self, int64_t length) {
  /* An entry that spans the whole length still fits, though the cells fall short of it. */
  return (int)snug_lesser(self->cells, (length + self->cell - 1) / self->cell);
}

/* Returns the work. An entry that others already beat within its own length is skipped. */
static double knapsack_add(knapsack *self, int entry, int64_t length, double value) {
  int size = cells_of(self, length);
  if (value <= self->values[size]) {
    return 20;
  }
  for (int i = size; i <= self->cells; i++) {
    double with = self->values[i - size] + value;
    if (with > self->values[i]) {
      self->values[i] = with;
      self->last[i] = entry;
    }
  }
  return 20 + 1.5 * (self->cells - size);
}

static stack stack_at(const search *self, int rank) {
  return self->stacks[self->by_height[rank].index];
}

static int64_t height_at(const search *self, int rank) {
  return (int64_t)self->by_height[rank].key;
}

static void list_stacks(search *self, snug_orientation orientation) {
  snug_size size = snug_oriented_size(self->rects, orientation);
  size = self->transposed ? snug_size_turned(size) : size;
  int64_t most =
      snug_lesser(self->left[orientation / 2], (self->box.height - self->bottom) / size.height);
  most = size.width > self->box.width ? 0 : most;
  most = self->may_stack ? most : snug_lesser(most, 1);
  int64_t heights = snug_lesser(most, SHEETS_MOST_STACKS);
  for (int64_t i = 1; i <= heights; i++) {
    /* Low stacks all take part, and the higher ones are spread out up to the highest. */
    int64_t copies = i <= heights / 2 ? i : snug_larger(i, most / (heights - i + 1));
    self->by_height[self->stack_count] =
        (snug_keyed){(uint64_t)(copies * size.height), (uint32_t)self->stack_count};
    self->stacks[self->stack_count++] = (stack){orientation, size, copies};
  }
}

static void add_to_row(search *self, int rank) {
  if (self->is_flush && rank > 0 && height_at(self, rank) > height_at(self, rank - 1)) {
    knapsack_reset(&self->row, self->box.width);
    self->work += self->row.cells;
  }
  stack one = stack_at(self, rank);
  double value = (double)one.copies * self->values[one.orientation / 2];
  self->work += knapsack_add(&self->row, rank, one.size.width, value);
}

/* Lays the strip that the row's knapsack holds. Returns whether it had all its copies. */
static bool lay_strip(search *self, int64_t height) {
  bool is_whole = true;
  int64_t x = 0;
  for (int cells = self->row.cells; self->row.last[cells] >= 0;) {
    stack one = stack_at(self, self->row.last[cells]);
    int32_t *left = &self->left[one.orientation / 2];
    int64_t copies = snug_lesser(one.copies, *left);
    for (int64_t i = 0; i < copies; i++) {
      int64_t y = self->bottom + i * one.size.height;
      self->placements[self->count++] = self->transposed
                                            ? (snug_rect_placement){y, x, one.orientation, 0}
                                            : (snug_rect_placement){x, y, one.orientation, 0};
    }
    *left -= (int32_t)copies;
    is_whole &= copies == one.copies;
    x += copies > 0 ? one.size.width : 0;
    cells -= cells_of(&self->row, one.size.width);
  }
  self->bottom += x > 0 ? height : 0;
  return is_whole;
}

/* Lays the pile's strips from the lowest up, so that the row's knapsack is built only once more.
 * Returns whether all of them were whole. */
static bool lay_pile(search *self, int *repeats) {
  memset(repeats, 0, (size_t)self->stack_count * sizeof *repeats);
  int strips = 0;
  for (int cells = self->pile.cells; self->pile.last[cells] >= 0; strips++) {
    int rank = self->pile.last[cells];
    repeats[rank]++;
    cells -= cells_of(&self->pile, height_at(self, rank));
  }
  knapsack_reset(&self->row, self->box.width);
  for (int rank = 0; strips > 0; rank++) {
    add_to_row(self, rank);
    for (int i = 0; i < repeats[rank]; i++, strips--) {
      if (!lay_strip(self, height_at(self, rank))) {
        return false;
      }
    }
  }
  return true;
}

/* Solves both knapsacks for what is left. Returns false when out of memory. */
static bool choose_strips(search *self, snug_allocator *allocator) {
  self->stack_count = 0;
  for (uint32_t kind = 0; kind < self->rects->kind_count; kind++) {
    for (snug_orientation way = 2 * kind; way <= snug_last_orientation(self->rects, kind); way++) {
      list_stacks(self, way);
    }
  }
  if (!snug_sort_keyed(allocator, self->by_height, (size_t)self->stack_count)) {
    return false;
  }
  knapsack_reset(&self->row, self->box.width);
  knapsack_reset(&self->pile, self->box.height - self->bottom);
  for (int rank = 0; rank < self->stack_count; rank++) {
    add_to_row(self, rank);
    double value = self->row.values[self->row.cells];
    self->work += 40 + knapsack_add(&self->pile, rank, height_at(self, rank), value);
  }
  self->work += 3000 + 2.0 * self->row.cells + self->pile.cells;
  return true;
}

static knapsack knapsack_make(snug_arena *arena, int64_t length) {
  size_t room = (size_t)snug_lesser(length, SHEETS_MOST_CELLS) + 1;
  double *values = SNUG_NEW(arena, double, room);
  return (knapsack){.values = values, .last = SNUG_NEW(arena, int, room)};
}

bool snug_fill_with_strips(const snug_rect_instance *rects, const snug_sheet_request *request,
                           snug_strip_form form, snug_searcher *searcher,
                           snug_rect_placement *placements, uint32_t *count) {
  snug_size box = rects->containers[request->container].size;
  snug_arena scratch = snug_arena_make(searcher->run->arena.allocator);
  size_t most_stacks = (size_t)rects->kind_count * 2 * SHEETS_MOST_STACKS;
  search self = {rects,
                 request->values,
                 .transposed = form.transposed,
                 .may_stack = form.stacks,
                 .is_flush = form.is_flush,
                 .box = form.transposed ? snug_size_turned(box) : box,
                 .placements = placements};
  self.left = SNUG_NEW(&scratch, int32_t, rects->kind_count);
  self.stacks = SNUG_NEW(&scratch, stack, most_stacks);
  self.by_height = SNUG_NEW(&scratch, snug_keyed, most_stacks);
  self.row = knapsack_make(&scratch, self.box.width);
  self.pile = knapsack_make(&scratch, self.box.height);
  int *repeats = SNUG_NEW(&scratch, int, most_stacks);
  bool done = !scratch.failed, is_full = false;
  if (done) {
    memcpy(self.left, request->demand, rects->kind_count * sizeof *self.left);
  }
  for (int i = 0; done && !is_full && i < SHEETS_MOST_KNAPSACKS; i++) {
    done = choose_strips(&self, scratch.allocator);
    is_full = !done || lay_pile(&self, repeats) || self.bottom == self.box.height;
  }
  *count = self.count;
  searcher->work += self.work + 5.0 * self.count;
  snug_arena_release(&scratch);
  return done;
}
