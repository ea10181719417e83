/* Scores a layout from what a move changed. Each term remembers its parts, such as the length of
 * every net, and works out again only those that a moved copy touches. All that is remembered lies
 * in one array of cells. A second array has the cells as they were for the last accepted layout,
 * and a list says which differ, so accepting and undoing cost no more than the move did. Running
 * sums gather rounding errors, which last until the next layout is scored afresh. */
#include "objective/terms.h"

/* The work of each step. A function is taken to read every centre. */
static const double TERM_WORK = 8, CELL_WORK = 4, PIN_WORK = 2.5, PAIR_WORK = 2, DISTANCE_WORK = 6;
static const double FUNCTION_WORK = 300, FUNCTION_WORK_A_COPY = 100;

/* A term's cells. Wire length and displacement have their sum, and then a part for each net or
 * copy. */
enum { SUM, PARTS };

/* Imbalance has one such record for each copy, and then one for each bin. A bin counts its copies
 * that have mass, since the sum of their masses need not come back to exactly 0. */
enum { MASS, MOMENT_X, MOMENT_Y, COPY_BIN, BIN_COPIES = COPY_BIN, LOAD_CELLS };

/* Separation has its closest pair, and then for each copy whether it is a member. */
enum { PAIR_ONE, PAIR_OTHER, PAIR_DISTANCE, IS_MEMBER };

struct snug_scorer {
  const snug_objective *objective;
  size_t *first_cell; /* of each term, and the end of the last */
  double *cells, *accepted;
  bool *is_changed;
  size_t *changed, changed_count;
  uint64_t *visited, visit; /* for a net's cell, the last move that measured it */
  double work;
};

static size_t cell_count(const snug_term *term, const snug_copies *layout) {
  switch (term->kind) {
  case SNUG_TERM_WIRE_LENGTH:
    return PARTS + (size_t)term->net_count;
  case SNUG_TERM_DISPLACEMENT:
    return PARTS + (size_t)layout->count;
  case SNUG_TERM_IMBALANCE:
    return LOAD_CELLS * ((size_t)layout->count + snug_bin_room(layout));
  case SNUG_TERM_SEPARATION:
    return IS_MEMBER + (size_t)layout->count;
  default:
    return 0;
  }
}

snug_scorer *snug_scorer_new(snug_arena *arena, const snug_objective *objective,
                             const snug_copies *layout) {
  snug_scorer *self = SNUG_NEW(arena, snug_scorer, 1);
  size_t *first_cell = SNUG_NEW(arena, size_t, (size_t)objective->term_count + 1);
  if (!self || !first_cell) {
    return NULL;
  }
  for (int i = 0; i < objective->term_count; i++) {
    first_cell[i + 1] = first_cell[i] + cell_count(&objective->terms[i], layout);
  }
  size_t count = first_cell[objective->term_count];
  *self = (snug_scorer){.objective = objective, .first_cell = first_cell};
  self->cells = SNUG_NEW(arena, double, count);
  self->accepted = SNUG_NEW(arena, double, count);
  self->is_changed = SNUG_NEW(arena, bool, count);
  self->changed = SNUG_NEW(arena, size_t, count);
  self->visited = SNUG_NEW(arena, uint64_t, count);
  return arena->failed ? NULL : self;
}

static void set(snug_scorer *self, size_t cell, double value) {
  if (!self->is_changed[cell]) {
    self->is_changed[cell] = true;
    self->changed[self->changed_count++] = cell;
  }
  self->cells[cell] = value;
}

static void add(snug_scorer *self, size_t cell, double amount) {
  set(self, cell, self->cells[cell] + amount);
}

/* The copies that a term has to look at again. */
typedef struct change {
  const snug_copies *layout;
  const int32_t *moved; /* NULL for all of them, when the term's cells have been cleared */
  int32_t count;
} change;

static int32_t moved_copy(change move, int32_t index) {
  return move.moved ? move.moved[index] : index;
}

static void set_part(snug_scorer *self, size_t base, int32_t part, double value) {
  size_t cell = base + PARTS + (size_t)part;
  if (value != self->cells[cell]) {
    add(self, base + SUM, value - self->cells[cell]);
    set(self, cell, value);
  }
}

static void measure_net(snug_scorer *self, const snug_term *term, size_t base,
                        const snug_copies *layout, int32_t net) {
  uint64_t *visited = &self->visited[base + PARTS + (size_t)net];
  if (*visited != self->visit) {
    *visited = self->visit;
    set_part(self, base, net, snug_net_length(&term->nets[net], layout));
    self->work += CELL_WORK + PIN_WORK * term->nets[net].count;
  }
}

static double update_wire_length(snug_scorer *self, const snug_term *term, size_t base,
                                 change move) {
  if (!move.moved) {
    for (int32_t net = 0; net < term->net_count; net++) {
      measure_net(self, term, base, move.layout, net);
    }
    return self->cells[base + SUM];
  }
  for (int32_t i = 0; i < move.count; i++) {
    int32_t copy = move.moved[i];
    for (int32_t pin = term->first_net[copy]; pin < term->first_net[copy + 1]; pin++) {
      measure_net(self, term, base, move.layout, term->nets_of[pin]);
    }
  }
  return self->cells[base + SUM];
}

static double update_displacement(snug_scorer *self, const snug_term *term, size_t base,
                                  change move) {
  for (int32_t i = 0; i < move.count; i++) {
    int32_t copy = moved_copy(move, i);
    set_part(self, base, copy, snug_copy_displacement(term, move.layout, copy));
  }
  self->work += DISTANCE_WORK * move.count;
  return self->cells[base + SUM];
}

/* Adds the record of a copy to that of its bin, or with the sign -1 takes it away. */
static void load_bin(snug_scorer *self, size_t bins, size_t record, double sign) {
  if (self->cells[record + MASS] > 0) {
    size_t bin = bins + LOAD_CELLS * (size_t)self->cells[record + COPY_BIN];
    add(self, bin + BIN_COPIES, sign);
    for (size_t field = MASS; field <= MOMENT_Y; field++) {
      double sum = self->cells[bin + field] + sign * self->cells[record + field];
      set(self, bin + field, self->cells[bin + BIN_COPIES] > 0 ? sum : 0);
    }
  }
}

static double update_imbalance(snug_scorer *self, const snug_term *term, size_t base, change move) {
  const snug_copies *layout = move.layout;
  size_t bins = base + LOAD_CELLS * (size_t)layout->count;
  for (int32_t i = 0; i < move.count; i++) {
    const snug_copy *copy = &layout->copies[moved_copy(move, i)];
    size_t record = base + LOAD_CELLS * (size_t)moved_copy(move, i);
    double mass = snug_copy_is_placed(copy) ? term->masses[copy->placement.item] : 0;
    load_bin(self, bins, record, -1);
    set(self, record + MASS, mass);
    set(self, record + MOMENT_X, mass * copy->centre.x);
    set(self, record + MOMENT_Y, mass * copy->centre.y);
    set(self, record + COPY_BIN, copy->placement.bin);
    load_bin(self, bins, record, 1);
  }
  double sum = 0;
  for (int32_t bin = 0; bin < layout->bin_count; bin++) {
    const double *record = &self->cells[bins + LOAD_CELLS * (size_t)bin];
    if (record[MASS] > 0) {
      snug_load load = {record[MASS], {record[MOMENT_X], record[MOMENT_Y]}};
      sum += snug_load_imbalance(term, layout, bin, load);
    }
  }
  self->work += 2 * LOAD_CELLS * CELL_WORK * move.count + 2 * DISTANCE_WORK * layout->bin_count;
  return sum;
}

static double update_separation(snug_scorer *self, const snug_term *term, size_t base,
                                change move) {
  const double *cells = &self->cells[base];
  snug_closest_pair pair = {(int32_t)cells[PAIR_ONE], (int32_t)cells[PAIR_OTHER],
                            cells[PAIR_DISTANCE]};
  /* While neither of the closest pair moves, only a moved member can make a closer one. */
  bool pair_stands = move.moved != NULL;
  for (int32_t i = 0; pair_stands && i < move.count; i++) {
    pair_stands = move.moved[i] != pair.one && move.moved[i] != pair.other;
  }
  for (int32_t i = 0; pair_stands && i < move.count; i++) {
    if (cells[IS_MEMBER + move.moved[i]] != 0) {
      snug_find_closer_pair(term, move.layout, move.moved[i], term->member_count, &pair);
      self->work += PAIR_WORK * term->member_count;
    }
  }
  for (int32_t i = 0; !move.moved && i < term->member_count; i++) {
    set(self, base + IS_MEMBER + (size_t)term->members[i], 1);
  }
  if (!pair_stands) {
    pair = snug_find_closest_pair(term, move.layout);
    self->work += PAIR_WORK * term->member_count * term->member_count / 2;
  }
  set(self, base + PAIR_ONE, pair.one);
  set(self, base + PAIR_OTHER, pair.other);
  set(self, base + PAIR_DISTANCE, pair.distance);
  return snug_pair_separation(pair, move.layout);
}

static snug_score update_term(snug_scorer *self, const snug_term *term, size_t base, change move) {
  switch (term->kind) {
  case SNUG_TERM_WIRE_LENGTH:
    return (snug_score){.cost = update_wire_length(self, term, base, move)};
  case SNUG_TERM_DISPLACEMENT:
    return (snug_score){.cost = update_displacement(self, term, base, move)};
  case SNUG_TERM_IMBALANCE:
    return (snug_score){.cost = update_imbalance(self, term, base, move)};
  case SNUG_TERM_SEPARATION:
    return (snug_score){.cost = update_separation(self, term, base, move)};
  case SNUG_TERM_FUNCTION:
    self->work += FUNCTION_WORK + FUNCTION_WORK_A_COPY * move.layout->count;
    return snug_term_score(term, move.layout);
  default:
    return snug_term_score(term, move.layout);
  }
}

static snug_score update(snug_scorer *self, change move) {
  snug_score sum = {0, 0};
  self->visit++;
  for (int i = 0; i < self->objective->term_count; i++) {
    const snug_term *term = &self->objective->terms[i];
    snug_score score = update_term(self, term, self->first_cell[i], move);
    sum.cost += term->weight * score.cost;
    sum.violation += score.violation;
  }
  self->work += TERM_WORK * self->objective->term_count;
  return sum;
}

snug_score snug_scorer_afresh(snug_scorer *self, const snug_copies *layout) {
  size_t count = self->first_cell[self->objective->term_count];
  for (size_t cell = 0; cell < count; cell++) {
    set(self, cell, 0);
  }
  self->work += CELL_WORK * (double)count;
  snug_score score = update(self, (change){layout, NULL, layout->count});
  snug_scorer_accept(self);
  return score;
}

snug_score snug_scorer_moved(snug_scorer *self, const snug_copies *layout, const int32_t *moved,
                             int32_t count) {
  /* An empty list may be NULL, which in a change would mean all copies. */
  int32_t none = 0;
  return update(self, (change){layout, count > 0 ? moved : &none, count});
}

static void copy_changed_cells(snug_scorer *self, double *to, const double *from) {
  for (size_t i = 0; i < self->changed_count; i++) {
    size_t cell = self->changed[i];
    to[cell] = from[cell];
    self->is_changed[cell] = false;
  }
  self->changed_count = 0;
}

void snug_scorer_accept(snug_scorer *self) {
  copy_changed_cells(self, self->accepted, self->cells);
}

void snug_scorer_undo(snug_scorer *self) {
  copy_changed_cells(self, self->cells, self->accepted);
}

double snug_scorer_take_work(snug_scorer *self) {
  double work = self->work;
  self->work = 0;
  return work;
}
