/* Finds a rough layout from the nets alone, since moves of single blocks seldom unfold a large
 * netlist that has frozen with a twist in it. Each block is drawn to the middle of its nets, again
 * and again, which lets the netlist's broad shape come through. The blocks are then dealt into
 * columns in the order of those points, to fill an area evenly. The two steps take turns, with ever
 * less drawing, and then start over from random points. The layout with the best score is kept; its
 * blocks may overlap. */
#include "anneal/rects/stages.h"

static bool draws_together(const snug_term *term) {
  return term->kind == SNUG_TERM_WIRE_LENGTH && term->weight > 0;
}

bool snug_untangle_applies(const snug_objective *objective) {
  bool applies = false;
  for (int i = 0; i < objective->term_count; i++) {
    applies |= draws_together(&objective->terms[i]);
  }
  return applies;
}

bool snug_untangle_init(snug_untangling *self, snug_arena *arena, const snug_blocks *problem,
                        int32_t copies) {
  self->block_of = SNUG_NEW(arena, int, (size_t)copies);
  self->points = SNUG_NEW(arena, snug_pulled_point, (size_t)problem->count);
  self->order = SNUG_NEW(arena, int, (size_t)problem->count);
  if (arena->failed) {
    return false;
  }
  for (int32_t number = 0; number < copies; number++) {
    self->block_of[number] = -1;
  }
  for (int i = 0; i < problem->count; i++) {
    self->block_of[problem->copies[i].number] = self->order[i] = i;
  }
  return true;
}

void snug_untangle_begin(snug_stages *self) {
  snug_spread_choose_room(self);
  self->untangling.draws = 0;
  self->untangling.has_layout = false;
}

/* Adds the pull of a net's middle to its blocks. Its fixed points count as one. */
static void pull_by_net(snug_stages *self, const snug_net *net, double weight) {
  const snug_blocks *problem = self->plan.problem;
  const int *block_of = self->untangling.block_of;
  snug_pulled_point *points = self->untangling.points;
  snug_vec sum = {0, 0};
  int pins = 0;
  if (net->fixed.min.x <= net->fixed.max.x) {
    double units = 1 / snug_units_length(problem->units, 1);
    snug_vec middle = snug_times(snug_add(net->fixed.min, net->fixed.max), units / 2);
    sum = snug_sub(middle, (snug_vec){problem->margin, problem->margin});
    pins++;
  }
  for (int32_t i = 0; i < net->count; i++) {
    if (block_of[net->copies[i]] >= 0) {
      sum = snug_add(sum, points[block_of[net->copies[i]]].at);
      pins++;
    }
  }
  for (int32_t i = 0; pins > 1 && i < net->count; i++) {
    if (block_of[net->copies[i]] >= 0) {
      snug_pulled_point *point = &points[block_of[net->copies[i]]];
      point->pull = snug_add(point->pull, snug_times(sum, weight / pins / pins));
      point->weight += weight / pins;
    }
  }
  self->plan.work += SNUG_RECTS_PULL_WORK * (net->count + 1);
}

static void draw_to_nets(snug_stages *self) {
  const snug_objective *objective = self->plan.objective;
  for (int i = 0; i < objective->term_count; i++) {
    const snug_term *term = &objective->terms[i];
    for (int32_t net = 0; draws_together(term) && net < term->net_count; net++) {
      pull_by_net(self, &term->nets[net], snug_max(0, term->weight * term->nets[net].weight));
    }
  }
  for (int i = 0; i < self->plan.problem->count; i++) {
    snug_pulled_point *point = &self->untangling.points[i];
    snug_vec at = snug_times(point->pull, 1 / snug_max(point->weight, SNUG_TINY));
    snug_vec step = snug_times(point->step, SNUG_RECTS_MOMENTUM);
    if (point->weight > 0 && isfinite(at.x + at.y)) {
      step = snug_add(step, snug_sub(at, point->at));
    }
    *point = (snug_pulled_point){.at = snug_add(point->at, step), .step = step};
  }
  self->plan.work += SNUG_RECTS_PULL_WORK * self->plan.problem->count;
}

static snug_vec squared(snug_vec number) {
  return snug_rotate(number, number);
}

/* Centres the points, and shears and stretches them to spread alike in all directions. */
static void make_round(snug_pulled_point *points, int count) {
  snug_vec mean = {0, 0};
  for (int i = 0; i < count; i++) {
    mean = snug_add(mean, snug_times(points[i].at, 1.0 / count));
  }
  double xx = SNUG_TINY, xy = 0, yy = SNUG_TINY;
  for (int i = 0; i < count; i++) {
    points[i].at = snug_sub(points[i].at, mean);
    xx += points[i].at.x * points[i].at.x;
    xy += points[i].at.x * points[i].at.y;
  }
  for (int i = 0; i < count; i++) {
    points[i].at.y -= points[i].at.x * xy / xx;
    yy += points[i].at.y * points[i].at.y;
  }
  for (int i = 0; i < count; i++) {
    points[i].at = (snug_vec){points[i].at.x / sqrt(xx), points[i].at.y / sqrt(yy)};
  }
}

/* Without fixed points a netlist unfolds at any angle. This turns its corners to the diagonals,
 * where the fourth powers of the points, taken as complex numbers, are negative. */
static void straighten(snug_pulled_point *points, int count) {
  make_round(points, count);
  snug_vec corners = {0, 0};
  for (int i = 0; i < count; i++) {
    corners = snug_sub(corners, squared(squared(points[i].at)));
  }
  snug_vec turn = snug_direction(snug_atan2(corners.y, corners.x) / 4);
  for (int i = 0; i < count; i++) {
    points[i].at = snug_unrotate(points[i].at, turn);
  }
}

static double coordinate(const snug_stages *self, int index, int axis) {
  snug_vec at = self->untangling.points[index].at;
  return axis == 0 ? at.x : at.y;
}

/* By insertion, since the order changes little from one time to the next. */
static void sort_along(snug_stages *self, int *order, int count, int axis) {
  for (int i = 1; i < count; i++) {
    int block = order[i], rank = i;
    double key = coordinate(self, block, axis);
    for (; rank > 0 && coordinate(self, order[rank - 1], axis) > key; rank--) {
      order[rank] = order[rank - 1];
    }
    order[rank] = block;
    self->plan.work += SNUG_RECTS_PULL_WORK + i - rank;
  }
}

static double area_of(const snug_stages *self, int index) {
  return self->plan.kept[index].size[0] * self->plan.kept[index].size[1];
}

/* Stacks blocks about the room's middle height, each as high as its area needs in the column. */
static void stack_column(snug_stages *self, int *order, int count, double x, double height) {
  double area = 0;
  for (int i = 0; i < count; i++) {
    area += area_of(self, order[i]);
  }
  sort_along(self, order, count, 1);
  double pitch = self->plan.problem->pitch[1];
  double y = pitch * floor((self->room[1] - height) / 2 / pitch);
  for (int i = 0; i < count; i++) {
    double share = height * area_of(self, order[i]) / area;
    self->untangling.points[order[i]] = (snug_pulled_point){.at = {x, y + share / 2}};
    y += share;
  }
}

static void deal_into_columns(snug_stages *self) {
  const snug_blocks *problem = self->plan.problem;
  snug_untangling *state = &self->untangling;
  double width = state->columns * state->column_width, dealt = 0;
  double left = problem->pitch[0] * floor((self->room[0] - width) / 2 / problem->pitch[0]);
  sort_along(self, state->order, problem->count, 0);
  for (int column = 0, next = 0; column < state->columns; column++) {
    int first = next;
    double area = problem->area * (column + 1) / state->columns;
    while (next < problem->count && dealt + area_of(self, state->order[next]) / 2 < area) {
      dealt += area_of(self, state->order[next++]);
    }
    stack_column(self, &state->order[first], next - first,
                 left + (column + 0.5) * state->column_width, problem->area / width);
  }
}

/* Takes random points, and any number of columns that the room has the width and the height for. */
static void start_over(snug_stages *self) {
  snug_plan *plan = &self->plan;
  snug_untangling *state = &self->untangling;
  int count = plan->problem->count;
  double widths = 0;
  for (int i = 0; i < count; i++) {
    widths += plan->kept[i].size[0];
    state->points[i].at.x = self->room[0] * snug_random_unit(&plan->random);
    state->points[i].at.y = self->room[1] * snug_random_unit(&plan->random);
  }
  state->column_width = widths / count;
  double most = snug_max(1, snug_min(count, floor(self->room[0] / state->column_width)));
  double least = snug_min(most, ceil(plan->problem->area / self->room[1] / state->column_width));
  state->columns = (int)least + snug_plan_pick(plan, (int)(most - least) + 1);
  state->straightens = snug_random_chance(&plan->random, SNUG_RECTS_STRAIGHTEN_CHANCE);
  state->draws = SNUG_RECTS_MOST_DRAWS * count * (1 + snug_random_unit(&plan->random)) / 2;
  state->draws_left = (int)state->draws;
}

void snug_untangle_move(snug_stages *self) {
  snug_plan *plan = &self->plan;
  snug_untangling *state = &self->untangling;
  if (state->draws < 1) {
    start_over(self);
  }
  draw_to_nets(self);
  if (--state->draws_left > 0) {
    return;
  }
  if (state->straightens) {
    straighten(state->points, plan->problem->count);
  }
  deal_into_columns(self);
  for (int i = 0; i < plan->problem->count; i++) {
    snug_rect_block *block = snug_plan_change(plan, i);
    for (int axis = 0; axis < 2; axis++) {
      snug_spread_put(self, block, axis, coordinate(self, i, axis) - block->size[axis] / 2);
    }
  }
  state->has_layout |= snug_plan_try(plan, state->has_layout ? 0 : DBL_MAX);
  state->draws *= SNUG_RECTS_DRAWS_KEPT;
  state->draws_left = (int)state->draws;
}
