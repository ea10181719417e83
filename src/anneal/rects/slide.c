/* Moves that keep the blocks valid. A block slides along an axis and pushes those in its way, so
 * that a whole row can use the spare room. Two blocks of one size can exchange places, even when
 * there is no spare room at all. */
#include "anneal/rects/stages.h"

void snug_slide_begin(snug_stages *self) {
  snug_plan *plan = &self->plan;
  snug_blocks_room(plan->problem, plan->blocks, self->room);
  snug_bands_fill(&self->bands, self->room, plan->blocks, plan->problem->total);
}

/* Tries the move in hand, and keeps the bands up to date. */
static void try_move(snug_stages *self) {
  snug_plan *plan = &self->plan;
  int count = plan->changed_count;
  for (int i = 0; i < count; i++) {
    self->near[i] = plan->changed[i];
    self->packed[i] = plan->kept[plan->changed[i]];
  }
  if (snug_plan_try(plan, snug_plan_allowance(plan))) {
    for (int i = 0; i < count; i++) {
      snug_bands_toggle(&self->bands, self->near[i], &self->packed[i]);
      snug_bands_toggle(&self->bands, self->near[i], &plan->kept[self->near[i]]);
    }
    plan->work += SNUG_RECTS_MOVE_WORK * count;
    snug_plan_note_valid(plan);
  }
}

typedef struct push {
  int axis;
  double sign;   /* 1 or -1 */
  double excess; /* by how much the push is too long for a wall or an obstacle */
  int waiting;   /* how many of the `pushers` there are */
} push;

static double moved_by(const snug_plan *plan, int index, int axis) {
  return fabs(plan->blocks[index].at[axis] - plan->kept[index].at[axis]);
}

static void push_block(snug_stages *self, push *state, int index, double distance) {
  snug_plan *plan = &self->plan;
  int axis = state->axis;
  if (index >= plan->problem->count) {
    state->excess = snug_max(state->excess, distance);
  } else if (distance > moved_by(plan, index, axis)) {
    snug_rect_block *block = snug_plan_change(plan, index);
    block->at[axis] = plan->kept[index].at[axis] + state->sign * distance;
    double beyond = snug_max(-block->at[axis], snug_block_end(block, axis) - self->room[axis]);
    state->excess = snug_max(state->excess, beyond);
    if (!self->is_pusher[index]) {
      self->is_pusher[index] = true;
      self->pushers[state->waiting++] = index;
    }
  }
}

/* Pushes the blocks that this one has run into. */
static void pass_on(snug_stages *self, push *state, int index) {
  snug_plan *plan = &self->plan;
  int axis = state->axis;
  double distance = moved_by(plan, index, axis);
  snug_rect_block swept = plan->kept[index];
  swept.at[axis] = state->sign > 0 ? snug_block_end(&swept, axis) : swept.at[axis] - distance;
  swept.size[axis] = distance;
  int count = snug_bands_near(&self->bands, &swept, self->near);
  plan->work += SNUG_RECTS_NEAR_WORK * (self->bands.words + count);
  for (int i = 0; i < count; i++) {
    const snug_rect_block *other = &plan->kept[self->near[i]];
    if (snug_blocks_overlap(&swept, other)) {
      double clear = -snug_block_depth(&plan->kept[index], other, axis);
      push_block(self, state, self->near[i], distance - clear);
    }
  }
}

/* Slides a block, and shortens the slide if the blocks before it cannot go that far. */
static void slide(snug_stages *self, int index, int axis, double step) {
  snug_plan *plan = &self->plan;
  push state = {.axis = axis, .sign = copysign(1, step)};
  push_block(self, &state, index, ceil(fabs(step)));
  while (state.waiting > 0) {
    int pusher = self->pushers[--state.waiting];
    self->is_pusher[pusher] = false;
    pass_on(self, &state, pusher);
  }
  if (moved_by(plan, index, axis) <= state.excess) {
    snug_plan_cancel(plan);
    return;
  }
  for (int i = 0; i < plan->changed_count; i++) {
    int pushed = plan->changed[i];
    plan->blocks[pushed].at[axis] -=
        state.sign * snug_min(state.excess, moved_by(plan, pushed, axis));
  }
  try_move(self);
}

void snug_slide_move(snug_stages *self) {
  snug_plan *plan = &self->plan;
  if (!plan->probing && snug_random_chance(&plan->random, SNUG_RECTS_EXCHANGE_CHANCE)) {
    snug_slide_exchange(self);
    return;
  }
  int index = snug_plan_pick(plan, plan->problem->count);
  int axis = snug_plan_pick(plan, 2);
  plan->work += SNUG_RECTS_MOVE_WORK;
  slide(self, index, axis, snug_plan_step(plan, plan->problem->side, SNUG_RECTS_SLIDE_SCALES));
}

bool snug_slide_can_exchange(const snug_blocks *problem, const snug_rect_block *blocks, int a,
                             int b) {
  const double *one = blocks[a].size, *other = blocks[b].size;
  return (one[0] == other[0] && one[1] == other[1]) ||
         (one[0] == other[1] && one[1] == other[0] && problem->copies[a].turns &&
          problem->copies[b].turns);
}

static void take_place(snug_rect_block *block, const snug_rect_block *place) {
  if (block->size[0] != place->size[0]) {
    snug_block_turn(block);
  }
  block->at[0] = place->at[0];
  block->at[1] = place->at[1];
}

void snug_slide_exchange(snug_stages *self) {
  snug_plan *plan = &self->plan;
  const snug_blocks *problem = plan->problem;
  int a = snug_plan_pick(plan, problem->count);
  int b = snug_plan_pick(plan, problem->count);
  if (!snug_random_chance(&plan->random, SNUG_RECTS_FAR_CHANCE)) {
    snug_rect_block place = plan->kept[a];
    for (int axis = 0; axis < 2; axis++) {
      place.at[axis] += snug_plan_step(plan, SNUG_RECTS_JUMP * place.size[axis], 1);
    }
    int count = snug_bands_near(&self->bands, &place, self->near);
    b = count > 0 ? self->near[snug_plan_pick(plan, count)] : b;
  }
  plan->work += SNUG_RECTS_MOVE_WORK;
  if (a != b && b < problem->count && snug_slide_can_exchange(problem, plan->kept, a, b)) {
    take_place(snug_plan_change(plan, a), &plan->kept[b]);
    take_place(snug_plan_change(plan, b), &plan->kept[a]);
    try_move(self);
  }
}
