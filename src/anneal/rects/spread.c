/* Annealing in which blocks may overlap, at a penalty. A move touches one or two blocks and shifts
 * no others, so it is quick, and the score changes smoothly. The penalty is steered so that the
 * overlap shrinks along with the temperature. Two blocks that go on overlapping pay more and more,
 * until one of them leaves. Blocks always lie in the room, at multiples of the pitch. */
#include "anneal/rects/stages.h"

static const double UNKNOWN = -1;

/* The area that two blocks share, and something for their depth, so that a sliver counts too and a
 * small block is led out of a large one. */
static double overlap_of(const snug_stages *self, const snug_rect_block *a,
                         const snug_rect_block *b) {
  double x = snug_block_depth(a, b, 0), y = snug_block_depth(a, b, 1);
  double depth = snug_max(0, snug_min(x, y));
  double width = snug_max(0, snug_min(x, snug_min(a->size[0], b->size[0])));
  double height = snug_max(0, snug_min(y, snug_min(a->size[1], b->size[1])));
  return width * height + SNUG_RECTS_DEPTH_WEIGHT * self->plan.problem->side * depth;
}

static float *weights_of(const snug_stages *self, int index) {
  return &self->pair_weights[(size_t)index * (size_t)self->plan.problem->total];
}

static int find_near(snug_stages *self, const snug_rect_block *place) {
  int count = snug_bands_near(&self->bands, place, self->near);
  self->plan.work += SNUG_RECTS_NEAR_WORK * (self->bands.words + count);
  return count;
}

/* A block's weighted overlap with all others but `except`. */
static double overlap_with_others(snug_stages *self, const snug_rect_block *blocks, int index,
                                  int except) {
  const float *weights = weights_of(self, index);
  int count = find_near(self, &blocks[index]);
  double sum = 0;
  for (int i = 0; i < count; i++) {
    int other = self->near[i];
    if (other != index && other != except) {
      sum += weights[other] * overlap_of(self, &blocks[index], &blocks[other]);
    }
  }
  return sum;
}

static double kept_overlap(snug_stages *self, int index) {
  if (self->overlaps[index] < 0) {
    self->overlaps[index] = overlap_with_others(self, self->plan.kept, index, index);
  }
  return self->overlaps[index];
}

/* How much the move of `a` and `b`, which may be one block, adds to the weighted overlap. */
static double added_overlap(snug_stages *self, int a, int b) {
  const snug_rect_block *blocks = self->plan.blocks, *kept = self->plan.kept;
  double added = overlap_with_others(self, blocks, a, b) - kept_overlap(self, a);
  if (a != b) {
    added += overlap_with_others(self, blocks, b, a) - kept_overlap(self, b);
    added += weights_of(self, a)[b] *
             (overlap_of(self, &blocks[a], &blocks[b]) + overlap_of(self, &kept[a], &kept[b]));
  }
  return added;
}

/* Enters a block in the bands or takes it out, which changes the overlaps of those near it. */
static void toggle(snug_stages *self, int index, const snug_rect_block *place) {
  snug_bands_toggle(&self->bands, index, place);
  int count = find_near(self, place);
  for (int i = 0; i < count; i++) {
    self->overlaps[self->near[i]] = UNKNOWN;
  }
}

void snug_spread_put(const snug_stages *self, snug_rect_block *block, int axis, double at) {
  double pitch = self->plan.problem->pitch[axis];
  double inside = snug_max(0, snug_min(at, self->room[axis] - block->size[axis]));
  block->at[axis] = pitch * (double)(int64_t)(inside / pitch + 0.5);
}

static bool fits_turned(const snug_stages *self, int index) {
  const snug_rect_block *block = &self->plan.blocks[index];
  return self->plan.problem->copies[index].turns && block->size[1] <= self->room[0] &&
         block->size[0] <= self->room[1];
}

void snug_spread_choose_room(snug_stages *self) {
  snug_plan *plan = &self->plan;
  const snug_blocks *problem = plan->problem;
  double used[2];
  snug_blocks_room(problem, plan->blocks, used);
  /* An open side gets a new length each time, and so the best length is found by trial. */
  double growth = 1 + SNUG_RECTS_MOST_GROWTH * snug_random_unit(&plan->random);
  for (int axis = 0; axis < 2; axis++) {
    double length = snug_min(used[axis] * growth, problem->limit[axis]);
    self->room[axis] = problem->pitch[axis] * floor(length / problem->pitch[axis]);
    for (int i = 0; i < problem->count; i++) {
      snug_spread_put(self, &plan->blocks[i], axis, plan->blocks[i].at[axis]);
    }
  }
  snug_plan_load(plan, plan->blocks);
}

void snug_spread_begin_untangled(snug_stages *self) {
  snug_plan *plan = &self->plan;
  const snug_blocks *problem = plan->problem;
  snug_bands_fill(&self->bands, self->room, plan->blocks, problem->total);
  for (int i = 0; i < problem->count; i++) {
    self->overlaps[i] = UNKNOWN;
    for (int other = 0; other < problem->total; other++) {
      weights_of(self, i)[other] = 1;
    }
  }
  plan->work += problem->count * problem->total;
  self->penalty = 0;
  self->is_own_find = self->untangling.has_layout;
  self->first_overlap = SNUG_RECTS_UNTANGLED_OVERLAP;
}

void snug_spread_begin(snug_stages *self) {
  snug_spread_choose_room(self);
  snug_spread_begin_untangled(self);
  self->is_own_find = false;
  self->first_overlap = SNUG_RECTS_FIRST_OVERLAP;
}

/* Raises the weights of a block's pairs that overlap, and lets the others fade. Returns its plain
 * overlap. */
static double reweigh(snug_stages *self, int index, float rise) {
  const snug_rect_block *blocks = self->plan.blocks;
  float *weights = weights_of(self, index), fading = (float)SNUG_RECTS_WEIGHT_FADING;
  for (int other = 0; other < self->plan.problem->total; other++) {
    weights[other] = 1 + (weights[other] - 1) * fading;
  }
  self->plan.work += self->plan.problem->total;
  int count = find_near(self, &blocks[index]);
  double sum = 0;
  for (int i = 0; i < count; i++) {
    int other = self->near[i];
    if (other != index && snug_blocks_overlap(&blocks[index], &blocks[other])) {
      sum += overlap_of(self, &blocks[index], &blocks[other]);
      weights[other] = (float)snug_min(weights[other] * rise, SNUG_RECTS_MOST_WEIGHT);
    }
  }
  self->overlaps[index] = UNKNOWN;
  return sum;
}

static void adjust_penalty(snug_stages *self) {
  const snug_blocks *problem = self->plan.problem;
  double rise = 1 + SNUG_RECTS_WEIGHT_RISE * snug_pow(self->progress, SNUG_RECTS_RISE_POWER);
  double overlap = 0;
  for (int i = 0; i < problem->count; i++) {
    overlap += reweigh(self, i, (float)rise) / 2;
  }
  self->is_own_find |= overlap > 0;
  if (overlap == 0 && self->is_own_find && snug_blocks_excess(problem, self->plan.blocks) == 0) {
    snug_plan_note_valid(&self->plan);
  }
  double wanted = self->first_overlap * problem->area *
                  snug_pow(snug_max(SNUG_TINY, 1 - self->progress / SNUG_RECTS_OVERLAP_END),
                           SNUG_RECTS_OVERLAP_POWER);
  double usual = self->typical_change / (problem->side * problem->side);
  double penalty = self->penalty > 0 ? self->penalty : usual;
  penalty *= overlap > wanted ? SNUG_RECTS_PENALTY_STEP : 1 / SNUG_RECTS_PENALTY_STEP;
  self->penalty = snug_min(snug_max(penalty, usual / SNUG_RECTS_PENALTY_RANGE),
                           usual * SNUG_RECTS_PENALTY_RANGE);
}

static void shift(snug_stages *self, snug_rect_block *block) {
  snug_plan *plan = &self->plan;
  int axis = snug_plan_pick(plan, 2);
  double step = snug_plan_step(plan, plan->problem->side, SNUG_RECTS_SHIFT_SCALES);
  snug_spread_put(self, block, axis,
                  block->at[axis] + step + copysign(plan->problem->pitch[axis] / 2, step));
}

/* Takes a block to a random place, more often a near one. */
static void jump(snug_stages *self, snug_rect_block *block) {
  snug_plan *plan = &self->plan;
  double reach = SNUG_RECTS_JUMP * plan->problem->side;
  if (snug_random_chance(&plan->random, SNUG_RECTS_FAR_CHANCE)) {
    reach = snug_max(self->room[0], self->room[1]) / 2;
  }
  for (int axis = 0; axis < 2; axis++) {
    snug_spread_put(self, block, axis,
                    block->at[axis] + snug_plan_step(plan, reach + block->size[axis] / 2, 1));
  }
}

/* Any block near this place, or else `index` itself. */
static int pick_near(snug_stages *self, int index, const snug_rect_block *place) {
  int count = find_near(self, place);
  return count > 0 ? self->near[snug_plan_pick(&self->plan, count)] : index;
}

/* Moves a block the shortest way that makes it touch a neighbour. */
static void abut(snug_stages *self, int index, snug_rect_block *block) {
  const snug_rect_block *other = &self->plan.kept[pick_near(self, index, block)];
  int axis = snug_block_depth(block, other, 0) < snug_block_depth(block, other, 1) ? 0 : 1;
  bool before =
      block->at[axis] + snug_block_end(block, axis) < other->at[axis] + snug_block_end(other, axis);
  snug_spread_put(self, block, axis,
                  before ? other->at[axis] - block->size[axis] : snug_block_end(other, axis));
}

/* Lines a block up with a place: on each axis at one end, or in the middle. */
static void line_up(snug_stages *self, snug_rect_block *block, const snug_rect_block *place) {
  for (int axis = 0; axis < 2; axis++) {
    double spare = place->size[axis] - block->size[axis];
    snug_spread_put(self, block, axis,
                    place->at[axis] + spare * snug_plan_pick(&self->plan, 3) / 2);
  }
}

/* Puts a block in another's place, lying the same way if it can. */
static void replace(snug_stages *self, int index, const snug_rect_block *place) {
  snug_rect_block *block = snug_plan_change(&self->plan, index);
  if ((block->size[0] - block->size[1]) * (place->size[0] - place->size[1]) < 0 &&
      fits_turned(self, index)) {
    snug_block_turn(block);
  }
  line_up(self, block, place);
}

/* Lets two neighbours pass each other, within the stretch that they span together. */
static void pass(snug_stages *self, int a, int b) {
  snug_rect_block *one = snug_plan_change(&self->plan, a),
                  *other = snug_plan_change(&self->plan, b);
  int axis = snug_block_depth(one, other, 0) < snug_block_depth(one, other, 1) ? 0 : 1;
  double ends = snug_min(one->at[axis], other->at[axis]) +
                snug_max(snug_block_end(one, axis), snug_block_end(other, axis));
  snug_spread_put(self, one, axis, ends - snug_block_end(one, axis));
  snug_spread_put(self, other, axis, ends - snug_block_end(other, axis));
}

/* Swaps a block with one that it finds by a jump, and returns that one. */
static int swap(snug_stages *self, int index) {
  const snug_rect_block *kept = self->plan.kept;
  snug_rect_block place = kept[index];
  jump(self, &place);
  int other = pick_near(self, index, &place);
  if (other == index || other >= self->plan.problem->count) {
    self->plan.blocks[index] = place;
    return index;
  }
  double depth = snug_min(snug_block_depth(&kept[index], &kept[other], 0),
                          snug_block_depth(&kept[index], &kept[other], 1));
  if (depth > -SNUG_RECTS_NEIGHBOUR * self->plan.problem->side && snug_plan_pick(&self->plan, 2)) {
    pass(self, index, other);
  } else {
    replace(self, index, &kept[other]);
    replace(self, other, &kept[index]);
  }
  return other;
}

/* Makes a random move of a block. Returns the other block that moved, or else the same. */
static int propose(snug_stages *self, int index) {
  snug_rect_block *block = snug_plan_change(&self->plan, index);
  double draw = snug_random_unit(&self->plan.random);
  if (draw < SNUG_RECTS_SWAPS_UP_TO) {
    return swap(self, index);
  }
  if (draw < SNUG_RECTS_JUMPS_UP_TO) {
    jump(self, block);
  } else if (draw < SNUG_RECTS_TURNS_UP_TO && fits_turned(self, index)) {
    snug_block_turn(block);
    line_up(self, block, &self->plan.kept[index]);
  } else if (draw < SNUG_RECTS_ABUTS_UP_TO) {
    abut(self, index, block);
  } else {
    shift(self, block);
  }
  return index;
}

/* How far a block's centre has moved, along both axes together. */
static double travel(const snug_rect_block *from, const snug_rect_block *to) {
  return fabs(to->at[0] - from->at[0] + (to->size[0] - from->size[0]) / 2) +
         fabs(to->at[1] - from->at[1] + (to->size[1] - from->size[1]) / 2);
}

void snug_spread_move(snug_stages *self) {
  snug_plan *plan = &self->plan;
  const snug_blocks *problem = plan->problem;
  int a = snug_plan_pick(plan, problem->count);
  plan->work += SNUG_RECTS_MOVE_WORK;
  if (plan->probing) {
    jump(self, snug_plan_change(plan, a));
    snug_plan_try(plan, 0);
    return;
  }
  if (self->moves-- <= 0) {
    double moves = snug_min(self->length / SNUG_RECTS_ADJUSTMENT_WORK,
                            SNUG_RECTS_MOVES_PER_ADJUSTMENT * problem->count);
    self->moves = problem->count + (int)moves;
    adjust_penalty(self);
  }
  int b = propose(self, a);
  snug_rect_block old_a = plan->kept[a], old_b = plan->kept[b];
  double allowance = snug_plan_allowance(plan) - self->penalty * added_overlap(self, a, b);
  double way = travel(&old_a, &plan->blocks[a]) + (a != b ? travel(&old_b, &plan->blocks[b]) : 0);
  /* Most moves add more overlap than any likely gain can pay for, and need not be scored. */
  if (allowance < -SNUG_RECTS_LIKELY_GAIN * self->typical_change * way / problem->side) {
    snug_plan_cancel(plan);
  } else if (snug_plan_try(plan, allowance)) {
    toggle(self, a, &old_a);
    toggle(self, a, &plan->kept[a]);
    if (a != b) {
      toggle(self, b, &old_b);
      toggle(self, b, &plan->kept[b]);
    }
  }
}
