/* A searcher's layout, and the move that is being tried on it. Every change goes through here, so
 * that the move can be kept or undone. Between two moves the layout is valid and the index is up to
 * date. */
#pragma once

#include "anneal/index.h"
#include "base/random.h"
#include "objective/objective.h"

/* What the search keeps for each copy, beside its place. */
typedef struct snug_anneal_note {
  snug_vec turn;
  bool has_moved; /* in this move */
  bool is_queued; /* it may lie too near something */
  bool was_pushed;
} snug_anneal_note;

/* A copy as it was before the move. */
typedef struct snug_anneal_saved {
  snug_copy copy;
  snug_vec turn;
} snug_anneal_saved;

typedef struct snug_anneal_trial {
  const snug_anneal_shapes *shapes;
  const snug_objective *objective;
  snug_random *random;
  double work; /* not yet charged */

  snug_copies layout;
  snug_anneal_note *notes;
  snug_anneal_index index;
  int32_t *placed, placed_count; /* the copies that a move may pick */
  /* Before the move: the upper right of all boxes, or for "circle" the furthest distance from the
   * centre both ways, and the size. */
  snug_vec reach, size;

  int32_t *moved, moved_count;
  snug_anneal_saved *saved; /* in the order of `moved` */
  snug_vec moved_reach;
  snug_vec walls; /* at which the open sides stand for this move; may be infinite */
  int32_t *queue; /* room for push.c */
} snug_anneal_trial;

/* Makes room for layouts like `layout`. Returns false when out of memory. */
bool snug_anneal_trial_init(snug_arena *arena, const snug_anneal_shapes *shapes,
                            const snug_objective *objective, const snug_copies *layout,
                            snug_anneal_trial *self);

/* Goes on from a valid layout. */
void snug_anneal_load(snug_anneal_trial *self, const snug_copies *layout);

/* Makes a copy part of the move, and returns it to be changed. */
snug_copy *snug_anneal_edit(snug_anneal_trial *self, int32_t number);

void snug_anneal_shift(snug_anneal_trial *self, int32_t number, snug_vec by);

/* Turns a copy about its centre. */
void snug_anneal_turn(snug_anneal_trial *self, int32_t number, double angle);

/* Brings the layout's size up to date with the move, if it is open or the objective reads it. */
void snug_anneal_measure(snug_anneal_trial *self);

/* One of these ends each move. A move must be measured before it is kept. */
void snug_anneal_keep(snug_anneal_trial *self);
void snug_anneal_undo(snug_anneal_trial *self);

static inline const snug_copy *snug_anneal_copy(const snug_anneal_trial *self, int32_t number) {
  return &self->layout.copies[number];
}

static inline const snug_item *snug_anneal_item_of(const snug_anneal_trial *self, int32_t number) {
  return &self->shapes->instance->items[snug_anneal_copy(self, number)->placement.item];
}

static inline snug_anneal_body snug_anneal_body_at(const snug_anneal_trial *self,
                                                   const snug_copy *copy, snug_vec turn) {
  const snug_anneal_outline *outline = self->shapes->items[copy->placement.item].outline;
  bool is_box = outline->shape->kind == SNUG_RECT && (turn.x == 0 || turn.y == 0);
  return (snug_anneal_body){outline, {turn, copy->centre}, snug_copy_box(copy), is_box};
}

static inline snug_anneal_body snug_anneal_body_of(const snug_anneal_trial *self, int32_t number) {
  return snug_anneal_body_at(self, snug_anneal_copy(self, number), self->notes[number].turn);
}

/* A random placed copy. */
static inline int32_t snug_anneal_pick(snug_anneal_trial *self) {
  return self->placed[snug_random_below(self->random, (uint32_t)self->placed_count)];
}
