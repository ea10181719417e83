/* The moves of many copies at once. A group is the copies of one bin whose centres lie in a window.
 * They keep their places relative to each other, so only the group's rim can cost anything. */
#include "anneal/moves.h"
#include "anneal/tuning.h"

typedef struct group {
  const int32_t *members;
  int32_t count;
  snug_box box; /* round the members */
} group;

/* The window spans a random copy and a point that is more often near it than far. Some of its sides
 * then move out to the walls, which gives whole rows, halves and bins. */
static group random_group(snug_anneal_trial *trial) {
  const snug_copy *first = snug_anneal_copy(trial, snug_anneal_pick(trial));
  snug_box bin = snug_anneal_bin_box(trial, first->placement.bin);
  snug_vec way = snug_sub(snug_anneal_point_in(trial, bin), first->centre);
  way = snug_times(way, snug_random_unit(trial->random));
  snug_box window = snug_box_with(snug_copy_box(first), snug_add(first->centre, way));
  window.min.x = snug_random_chance(trial->random, ANNEAL_WHOLE_CHANCE) ? bin.min.x : window.min.x;
  window.min.y = snug_random_chance(trial->random, ANNEAL_WHOLE_CHANCE) ? bin.min.y : window.min.y;
  window.max.x = snug_random_chance(trial->random, ANNEAL_WHOLE_CHANCE) ? bin.max.x : window.max.x;
  window.max.y = snug_random_chance(trial->random, ANNEAL_WHOLE_CHANCE) ? bin.max.y : window.max.y;

  int32_t *found = trial->index.found;
  int32_t count = snug_anneal_index_find(&trial->index, first->placement.bin, window, &trial->work);
  group self = {found, 0, snug_box_empty()};
  for (int32_t i = 0; i < count; i++) {
    const snug_copy *copy = snug_anneal_copy(trial, found[i]);
    if (snug_box_overlap(window, (snug_box){copy->centre, copy->centre}) > 0) {
      found[self.count++] = found[i];
      self.box = snug_box_union(self.box, snug_copy_box(copy));
    }
  }
  return self;
}

snug_anneal_proposal snug_anneal_shift_group(snug_anneal_trial *trial, double length) {
  group self = random_group(trial);
  if (self.count < 2) {
    return SNUG_ANNEAL_NO_MOVE;
  }
  /* The group stops as one at the walls that cannot give. */
  const snug_instance *instance = trial->shapes->instance;
  int32_t bin = snug_anneal_copy(trial, self.members[0])->placement.bin;
  snug_box walls = instance->containers[trial->layout.bins[bin]].box;
  walls = snug_box_grown(walls, -instance->margin);
  snug_vec least = snug_sub(walls.min, self.box.min), most = snug_sub(walls.max, self.box.max);
  snug_vec by = snug_anneal_random_step(trial, length);
  by = (snug_vec){snug_max(least.x, snug_min(most.x, by.x)),
                  snug_max(least.y, snug_min(most.y, by.y))};
  for (int32_t i = 0; i < self.count; i++) {
    snug_anneal_shift(trial, self.members[i], by);
  }
  return by.x == 0 && by.y == 0 ? SNUG_ANNEAL_NO_MOVE : SNUG_ANNEAL_PUSH;
}

static snug_vec middle_of(snug_box box) {
  return snug_times(snug_add(box.min, box.max), 0.5);
}

/* Gives a copy a half turn if it is allowed one, and is not the same after it. */
static void turn_round(snug_anneal_trial *trial, int32_t number) {
  const snug_item *item = snug_anneal_item_of(trial, number);
  double angle = snug_angle_wrap(snug_anneal_copy(trial, number)->placement.angle + 180);
  bool is_lopsided = item->shape.kind == SNUG_POLYGON || item->shape.kind == SNUG_MASK;
  if (is_lopsided && snug_angles_allow(item->angles, angle)) {
    snug_anneal_turn(trial, number, angle);
  }
}

/* The boxes are mirrored left to right, top to bottom, or both, which is a half turn. */
snug_anneal_proposal snug_anneal_mirror_group(snug_anneal_trial *trial, double length) {
  (void)length;
  static const snug_vec FLIPS[] = {{1, 0}, {0, 1}, {1, 1}};
  group self = random_group(trial);
  snug_vec flip = FLIPS[snug_random_below(trial->random, 3)];
  for (int32_t i = 0; i < self.count; i++) {
    const snug_copy *copy = snug_anneal_copy(trial, self.members[i]);
    snug_vec from = middle_of(snug_copy_box(copy)), way = snug_sub(middle_of(self.box), from);
    snug_vec to = snug_add(from, (snug_vec){2 * flip.x * way.x, 2 * flip.y * way.y});
    if (flip.x == flip.y) {
      turn_round(trial, self.members[i]);
    }
    snug_anneal_shift(trial, self.members[i], snug_sub(to, middle_of(snug_copy_box(copy))));
  }
  return self.count < 2 ? SNUG_ANNEAL_NO_MOVE : SNUG_ANNEAL_PUSH;
}

/* The group is cut at one side of a member, across a random axis. */
snug_anneal_proposal snug_anneal_roll_group(snug_anneal_trial *trial, double length) {
  (void)length;
  group self = random_group(trial);
  if (self.count < 2) {
    return SNUG_ANNEAL_NO_MOVE;
  }
  snug_vec axis = snug_random_below(trial->random, 2) ? (snug_vec){1, 0} : (snug_vec){0, 1};
  int32_t member = self.members[snug_random_below(trial->random, (uint32_t)self.count)];
  double cut = snug_dot(snug_copy_box(snug_anneal_copy(trial, member)).min, axis);
  double back = snug_dot(self.box.min, axis) - cut;
  double forward = snug_dot(self.box.max, axis) + trial->shapes->instance->gap - cut;
  if (back == 0) {
    return SNUG_ANNEAL_NO_MOVE;
  }
  for (int32_t i = 0; i < self.count; i++) {
    bool is_beyond = snug_dot(snug_anneal_copy(trial, self.members[i])->centre, axis) > cut;
    snug_anneal_shift(trial, self.members[i], snug_times(axis, is_beyond ? back : forward));
  }
  return SNUG_ANNEAL_PUSH;
}

snug_anneal_proposal snug_anneal_squeeze(snug_anneal_trial *trial, double length) {
  const snug_instance *instance = trial->shapes->instance;
  if (!trial->shapes->is_open) {
    return SNUG_ANNEAL_NO_MOVE;
  }
  bool across = instance->goal == SNUG_SQUARE ||
                (instance->goal == SNUG_AREA && snug_random_below(trial->random, 2));
  bool up = instance->goal == SNUG_SQUARE || !across;
  trial->walls.x = across ? trial->size.x - length : trial->walls.x;
  trial->walls.y = up ? trial->size.y - length : trial->walls.y;
  for (int32_t i = 0; i < trial->placed_count; i++) {
    snug_vec corner = snug_copy_box(snug_anneal_copy(trial, trial->placed[i])).max;
    if ((across && corner.x + instance->margin > trial->walls.x) ||
        (up && corner.y + instance->margin > trial->walls.y)) {
      snug_anneal_edit(trial, trial->placed[i]);
    }
  }
  trial->work += ANNEAL_CORNER_WORK * (double)trial->placed_count;
  return trial->moved_count > 0 ? SNUG_ANNEAL_PUSH : SNUG_ANNEAL_NO_MOVE;
}
