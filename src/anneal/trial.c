#include "anneal/trial.h"

#include "anneal/parting.h"
#include "anneal/tuning.h"

bool snug_anneal_trial_init(snug_arena *arena, const snug_anneal_shapes *shapes,
                            const snug_objective *objective, const snug_copies *layout,
                            snug_anneal_trial *self) {
  size_t count = (size_t)layout->count;
  *self = (snug_anneal_trial){shapes, objective, .walls = {INFINITY, INFINITY}};
  self->notes = SNUG_NEW(arena, snug_anneal_note, count);
  self->placed = SNUG_NEW(arena, int32_t, count);
  self->moved = SNUG_NEW(arena, int32_t, count);
  self->saved = SNUG_NEW(arena, snug_anneal_saved, count);
  self->queue = SNUG_NEW(arena, int32_t, count);
  return !arena->failed && snug_copies_init(arena, shapes->instance, &self->layout) &&
         snug_anneal_index_init(arena, shapes, layout, &self->index);
}

static void list_placed(snug_anneal_trial *self) {
  self->placed_count = 0;
  for (int32_t i = 0; i < self->layout.count; i++) {
    if (snug_copy_is_placed(snug_anneal_copy(self, i))) {
      self->placed[self->placed_count++] = i;
    }
  }
  self->work += self->layout.count;
}

static snug_vec reach_with(snug_anneal_trial *self, snug_vec reach, const snug_copy *copy,
                           snug_vec turn) {
  if (!snug_copy_is_placed(copy)) {
    return reach;
  }
  snug_vec corner = snug_copy_box(copy).max;
  if (self->shapes->instance->goal == SNUG_DISC) {
    double radius = self->shapes->instance->containers->radius;
    snug_anneal_body body = snug_anneal_body_at(self, copy, turn);
    corner.x = corner.y =
        snug_length(snug_anneal_furthest(&body, (snug_vec){radius, radius}, &self->work));
  }
  return (snug_vec){snug_max(reach.x, corner.x), snug_max(reach.y, corner.y)};
}

static snug_vec reach_of_all(snug_anneal_trial *self) {
  snug_vec reach = {-INFINITY, -INFINITY};
  for (int32_t i = 0; i < self->layout.count; i++) {
    reach = reach_with(self, reach, snug_anneal_copy(self, i), self->notes[i].turn);
  }
  self->work += ANNEAL_CORNER_WORK * (double)self->layout.count;
  return reach;
}

void snug_anneal_load(snug_anneal_trial *self, const snug_copies *layout) {
  snug_copies_assign(&self->layout, layout);
  for (int32_t i = 0; i < layout->count; i++) {
    self->notes[i].turn = snug_turn(layout->copies[i].placement.angle);
    snug_anneal_index_put(&self->index, i, &layout->copies[i]);
  }
  self->work += 2 * ANNEAL_COPY_WORK * (double)layout->count;
  list_placed(self);
  self->reach = reach_of_all(self);
  self->size = layout->size;
}

snug_copy *snug_anneal_edit(snug_anneal_trial *self, int32_t number) {
  snug_anneal_note *note = &self->notes[number];
  if (!note->has_moved) {
    note->has_moved = true;
    self->saved[self->moved_count] = (snug_anneal_saved){self->layout.copies[number], note->turn};
    self->moved[self->moved_count++] = number;
    self->work += ANNEAL_COPY_WORK;
  }
  return &self->layout.copies[number];
}

void snug_anneal_shift(snug_anneal_trial *self, int32_t number, snug_vec by) {
  snug_copy *copy = snug_anneal_edit(self, number);
  copy->placement.position = snug_add(copy->placement.position, by);
  copy->centre = snug_add(copy->placement.position, copy->to_centre);
}

void snug_anneal_turn(snug_anneal_trial *self, int32_t number, double angle) {
  snug_copy *copy = snug_anneal_edit(self, number);
  const snug_shape *shape = &snug_anneal_item_of(self, number)->shape;
  if (angle != copy->placement.angle) {
    snug_copy_turn(copy, shape, angle);
    copy->placement.position = snug_sub(copy->centre, copy->to_centre);
    copy->centre = snug_add(copy->placement.position, copy->to_centre);
    self->notes[number].turn = snug_turn(angle);
    self->work += ANNEAL_TURN_WORK * (1.0 + snug_shape_piece_count(shape));
  }
}

void snug_anneal_measure(snug_anneal_trial *self) {
  if (!self->shapes->is_open && !self->objective->reads_size &&
      self->shapes->instance->goal != SNUG_DISC) {
    return;
  }
  snug_vec before = {-INFINITY, -INFINITY}, after = before, reach = self->reach;
  for (int32_t i = 0; i < self->moved_count; i++) {
    before = reach_with(self, before, &self->saved[i].copy, self->saved[i].turn);
    after = reach_with(self, after, snug_anneal_copy(self, self->moved[i]),
                       self->notes[self->moved[i]].turn);
  }
  /* The copies that stayed matter only if an outermost one has moved inward. */
  if ((before.x == reach.x && after.x < reach.x) || (before.y == reach.y && after.y < reach.y)) {
    self->moved_reach = reach_of_all(self);
  } else {
    self->moved_reach = (snug_vec){snug_max(reach.x, after.x), snug_max(reach.y, after.y)};
  }
  self->layout.size = snug_size_used(self->shapes->instance, self->moved_reach);
}

static void end_move(snug_anneal_trial *self) {
  for (int32_t i = 0; i < self->moved_count; i++) {
    int32_t number = self->moved[i];
    self->notes[number] = (snug_anneal_note){.turn = self->notes[number].turn};
    snug_anneal_index_put(&self->index, number, snug_anneal_copy(self, number));
  }
  self->moved_count = 0;
  self->walls = (snug_vec){INFINITY, INFINITY};
}

void snug_anneal_keep(snug_anneal_trial *self) {
  for (int32_t i = 0; i < self->moved_count; i++) {
    if (!snug_copy_is_placed(&self->saved[i].copy)) {
      list_placed(self);
    }
  }
  self->reach = self->moved_reach;
  self->size = self->layout.size;
  end_move(self);
}

void snug_anneal_undo(snug_anneal_trial *self) {
  for (int32_t i = 0; i < self->moved_count; i++) {
    self->layout.copies[self->moved[i]] = self->saved[i].copy;
    self->notes[self->moved[i]].turn = self->saved[i].turn;
  }
  self->layout.size = self->size;
  end_move(self);
}
