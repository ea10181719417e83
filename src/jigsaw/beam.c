/* A beam search for a sheet without waste. In such a sheet, every convex corner of the free region
 * is filled by corners of copies, and one of those lies flush with the edge that leaves it. So a
 * state, which is a partial sheet, need only branch at one corner, and takes the one that the
 * fewest forms suit. If some corner suits none, the state is dropped, which is why the search ends
 * at once among parts that do not match.
 *
 * The states of a level hold the same number of copies. Those go on whose moves had few rivals and
 * left few edges, since a copy whose corners meet the outline's seldom does so by chance. */
#include "jigsaw/beam.h"

#include "base/sort.h"
#include "geom/tolerance.h"
#include "geom/verify.h"

/* A state keeps its placements in a chain of moves, which it shares with its ancestors. */
typedef struct move {
  const snug_jigsaw_form *form;
  snug_vec position;
  double cost; /* of all moves up to this one */
  int parent;  /* the index of the state that it is made in, in that state's level */
} move;

typedef struct state {
  snug_jigsaw_corner corner; /* where the next copy goes */
  int choices;               /* the forms' corners that suit it */
  uint64_t hash;             /* of the shapes placed */
  snug_jigsaw_outline free;
} state;

typedef struct search {
  snug_jigsaw_beam *beam;
  const snug_jigsaw_forms *forms;
  int width, depth; /* the depth is the number of copies in each of `states` */
  state *states, *next_states;
  int state_count;
  move *history; /* for each depth from 1, the move that made each state; `width` a depth */
  move *moves;   /* those that lead on from `states` */
  snug_keyed *order;
  int move_count, most_moves;
  uint64_t *seen; /* the hashes of the next level's states, by their remainders */
  double work;    /* not yet charged */
  bool must_stop;
  snug_jigsaw_sheet *sheet;
} search;

static const move *move_to(const search *self, int depth, int index) {
  return &self->history[(size_t)(depth - 1) * (size_t)self->width + (size_t)index];
}

/* Adds `change` to the stock of each copy that `last` and the moves before it have placed. */
static void change_stock(search *self, const move *last, int depth, int change) {
  for (; depth > 0; depth--) {
    self->beam->stock[last->form->item] += change;
    last = depth > 1 ? move_to(self, depth - 1, last->parent) : NULL;
  }
}

static bool continues(search *self) {
  if (self->work >= JIGSAW_WORK_BETWEEN_CHECKS) {
    snug_run_charge(self->beam->run, self->work);
    self->work = 0;
    self->must_stop = !snug_jigsaw_continues(self->beam);
  }
  return !self->must_stop;
}

/* Whether an edge of this length covers the arm, or leaves enough of it for another edge. */
static bool suits_arm(snug_jigsaw_arm arm, double length, double shortest, double touch) {
  double rest = arm.length - length;
  return !arm.is_closed || fabs(rest) <= touch || rest >= shortest - touch;
}

/* Lists the forms' corners that suit a free corner by their angles and lengths, and returns their
 * number. It stops at `most`. With `list` NULL it only counts. */
static int list_choices(search *self, const snug_jigsaw_corner *corner, int most,
                        snug_keyed *list) {
  const snug_jigsaw_forms *forms = self->forms;
  int first = snug_jigsaw_find_heading(forms, corner->leaving.heading);
  int beside = snug_jigsaw_find_heading(forms, corner->arriving.heading);
  if (first < 0 || beside < 0) {
    return 0;
  }
  int count = 0, index = first;
  for (; index < forms->corners[first].run_end && count < most; index++) {
    const snug_jigsaw_form_corner *choice = &forms->corners[index];
    double spare = corner->opening - choice->corner.opening;
    if (spare < -SNUG_JIGSAW_PARALLEL || self->beam->stock[choice->item] <= 0 ||
        !suits_arm(corner->leaving, choice->corner.leaving.length, choice->shortest,
                   forms->touch)) {
      continue;
    }
    if (spare > SNUG_JIGSAW_PARALLEL || suits_arm(corner->arriving, choice->corner.arriving.length,
                                                  forms->corners[beside].shortest, forms->touch)) {
      if (list) {
        list[count].index = (uint32_t)index;
      }
      count++;
    }
  }
  self->work += JIGSAW_WORK_PER_MOVE + JIGSAW_WORK_PER_CORNER * (index - first);
  return count;
}

/* Returns whether every corner can still be filled. */
static bool choose_corner(search *self, state *partial) {
  snug_jigsaw_corner corners[JIGSAW_MOST_EDGES];
  int count = snug_jigsaw_list_corners(&partial->free, self->forms->touch, corners);
  self->work += JIGSAW_WORK_PER_EDGE_PAIR * partial->free.count * partial->free.count;
  partial->choices = INT32_MAX;
  for (int i = 0; i < count && partial->choices > 0; i++) {
    int choices = list_choices(self, &corners[i], partial->choices, NULL);
    if (choices < partial->choices) {
      partial->choices = choices;
      partial->corner = corners[i];
    }
  }
  return count > 0 && partial->choices > 0;
}

/* Sets `free` to what a move leaves. Returns false if that has too many edges. */
static bool make_move(search *self, const move *step, snug_jigsaw_outline *free) {
  const snug_jigsaw_outline *taken = &step->form->outline;
  snug_jigsaw_copy_outline(free, &self->states[step->parent].free);
  self->work += JIGSAW_WORK_PER_MOVE + JIGSAW_WORK_PER_EDGE_PAIR * 2 * free->count * taken->count;
  for (int i = 0; i < taken->count; i++) {
    const snug_jigsaw_edge *edge = &taken->edges[i];
    snug_jigsaw_edge reversed = {snug_add(edge->to, step->position),
                                 snug_add(edge->from, step->position), snug_times(edge->along, -1)};
    if (!snug_jigsaw_add_edge(free, reversed, self->forms->touch)) {
      return false;
    }
  }
  return true;
}

static uint32_t *times_chosen(const search *self, uint64_t hash) {
  return &self->beam->chosen[hash % JIGSAW_REMEMBERED];
}

/* Takes the sheet that a move completes, if it is newer than the one in hand. Rectangles are
 * forgiven less than a touch, so the verifier has the last word. Returns false when out of memory.
 */
static bool offer_sheet(search *self, const move *last) {
  const snug_instance *instance = self->forms->instance;
  uint64_t hash = self->states[last->parent].hash + self->forms->hashes[last->form->item];
  snug_jigsaw_sheet sheet = {.count = self->depth + 1, .hash = snug_mix(hash)};
  if (self->sheet->count > 0 &&
      *times_chosen(self, sheet.hash) >= *times_chosen(self, self->sheet->hash)) {
    return true;
  }
  for (int depth = self->depth; depth >= 0; depth--) {
    sheet.placements[depth] =
        (snug_placement){last->form->item, 0, last->position, last->form->angle};
    last = depth > 0 ? move_to(self, depth, last->parent) : NULL;
  }
  snug_bin bin = {0, snug_box_size(instance->containers->box)};
  snug_claim claim = {instance,
                      {.placements = sheet.placements, .count = (size_t)sheet.count},
                      &bin,
                      .bin_count = 1};
  snug_violation violation;
  if (!snug_verify(self->beam->run->arena.allocator, &claim, &violation)) {
    return false;
  }
  self->work += JIGSAW_WORK_TO_VERIFY * sheet.count;
  if (violation.kind == SNUG_VALID) {
    *self->sheet = sheet;
  }
  return true;
}

/* Lists the moves of a state, whose copies are out of stock. Returns false when out of memory. */
static bool expand(search *self, int index, double cost) {
  const state *partial = &self->states[index];
  const snug_jigsaw_forms *forms = self->forms;
  int room = self->most_moves - self->move_count;
  int count = list_choices(self, &partial->corner, room, self->order);
  self->beam->was_complete &= count == partial->choices;
  cost += snug_log(partial->choices);
  for (int i = 0; i < count; i++) {
    const snug_jigsaw_form_corner *choice = &forms->corners[self->order[i].index];
    const snug_jigsaw_form *form = choice->form;
    move step = {form, snug_sub(partial->corner.at, choice->corner.at), cost, index};
    snug_jigsaw_outline free;
    self->work += JIGSAW_WORK_PER_EDGE_PAIR * partial->free.count * form->piece_count;
    if (snug_jigsaw_is_crossed(form, step.position, &partial->free, forms->touch) ||
        !make_move(self, &step, &free)) {
      continue;
    }
    if (free.count > 0) {
      int saved = partial->free.count + form->outline.count - free.count;
      step.cost += JIGSAW_NOISE * snug_random_unit(&self->beam->random) -
                   JIGSAW_MATCH_WEIGHT * saved - JIGSAW_AREA_WEIGHT * form->area / forms->area;
      self->moves[self->move_count++] = step;
    } else if (!offer_sheet(self, &step)) {
      return false;
    }
  }
  return true;
}

static bool expand_level(search *self) {
  self->move_count = 0;
  for (int i = 0; i < self->state_count && continues(self); i++) {
    const move *last = self->depth > 0 ? move_to(self, self->depth, i) : NULL;
    change_stock(self, last, self->depth, -1);
    bool done = expand(self, i, last ? last->cost : 0);
    change_stock(self, last, self->depth, 1);
    if (!done) {
      return false;
    }
  }
  return true;
}

/* Returns whether the state that a move leads to is new, and can still be completed. */
static bool make_state(search *self, const move *step, state *made) {
  const snug_jigsaw_forms *forms = self->forms;
  make_move(self, step, &made->free);
  made->hash = self->states[step->parent].hash + forms->hashes[step->form->item];
  uint64_t hash = made->hash + snug_jigsaw_hash_outline(&made->free, forms->room.min, forms->step);
  uint64_t *slot = &self->seen[hash % (uint64_t)self->most_moves];
  if (*slot == hash) {
    return false;
  }
  *slot = hash;
  change_stock(self, step, self->depth + 1, -1);
  bool is_alive = choose_corner(self, made);
  change_stock(self, step, self->depth + 1, 1);
  return is_alive;
}

/* Makes the next level of the cheapest moves. Returns false when out of memory. */
static bool advance(search *self) {
  for (int i = 0; i < self->move_count; i++) {
    self->order[i] = (snug_keyed){snug_key_of_double(self->moves[i].cost), (uint32_t)i};
  }
  if (!snug_sort_keyed(self->beam->run->arena.allocator, self->order, (size_t)self->move_count)) {
    return false;
  }
  move *history = &self->history[(size_t)self->depth * (size_t)self->width];
  int count = 0, tried = 0;
  for (; tried < self->move_count && count < self->width && continues(self); tried++) {
    const move *step = &self->moves[self->order[tried].index];
    if (make_state(self, step, &self->next_states[count])) {
      history[count++] = *step;
    }
  }
  self->beam->was_complete &= tried == self->move_count;
  state *spare = self->states;
  self->states = self->next_states;
  self->next_states = spare;
  self->state_count = count;
  self->depth++;
  return true;
}

static bool run_search(search *self) {
  snug_convex room = snug_convex_of_box(self->forms->room);
  snug_jigsaw_add_quadrangle(&self->states->free, room.corners, self->forms->touch);
  self->state_count = choose_corner(self, self->states) ? 1 : 0;
  while (self->state_count > 0 && self->depth < JIGSAW_MOST_COPIES) {
    if (!expand_level(self)) {
      return false;
    }
    if (self->sheet->count > 0 && *times_chosen(self, self->sheet->hash) == 0) {
      break;
    }
    if (!advance(self)) {
      return false;
    }
  }
  if (self->sheet->count > 0) {
    ++*times_chosen(self, self->sheet->hash);
  }
  return true;
}

bool snug_jigsaw_find_sheet(snug_jigsaw_beam *beam, int width, snug_jigsaw_sheet *sheet) {
  snug_arena arena = snug_arena_make(beam->run->arena.allocator);
  size_t states = (size_t)width, moves = states * JIGSAW_MOVES_A_STATE;
  search self = {beam, beam->forms, width, .most_moves = (int)moves, .sheet = sheet};
  self.work = JIGSAW_WORK_PER_WIDTH * width;
  self.states = SNUG_NEW(&arena, state, states);
  self.next_states = SNUG_NEW(&arena, state, states);
  self.history = SNUG_NEW(&arena, move, states * JIGSAW_MOST_COPIES);
  self.moves = SNUG_NEW(&arena, move, moves);
  self.order = SNUG_NEW(&arena, snug_keyed, moves);
  self.seen = SNUG_NEW(&arena, uint64_t, moves);
  sheet->count = 0;
  beam->was_complete = true;
  bool done = !arena.failed && run_search(&self);
  beam->was_complete &= !self.must_stop;
  snug_run_charge(beam->run, self.work);
  snug_arena_release(&arena);
  return done;
}
