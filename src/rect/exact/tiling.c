/* A depth-first search for a layout without waste. Each level holds a skyline, and chooses the copy
 * that fills the left corner of its narrowest valley. The area under the skyline is always covered
 * exactly. A branch ends when the largest unplaced copy has no room, or when some width or height
 * that is left is no sum of the remaining sides. */
#include "rect/exact/tiling.h"

#include "rect/bounds/subset_sums.h"

static bool is_placed(const snug_exact_level *level, int copy) {
  return (level->placed & (UINT64_C(1) << copy)) != 0;
}

/* Every valley's width and every column's room must be a sum of the remaining sides. */
static bool sums_allow(const snug_columns *columns, const snug_exact_level *level,
                       snug_exact_budget *budget) {
  for (int axis = 0; axis < 2; axis++) {
    snug_sums sums;
    snug_sums_start(&sums, 0, 1 + snug_size_along(columns->box, axis));
    for (int i = 0; i < columns->count; i++) {
      const snug_column_copy *copy = &columns->copies[i];
      snug_size one = copy->sizes[0], other = copy->sizes[copy->orientation_count - 1];
      if (!is_placed(level, i)) {
        snug_sums_add(&sums, snug_size_along(one, axis), snug_size_along(other, axis));
      }
    }
    budget->work += SNUG_EXACT_WORK_PER_SUM_WORD * columns->count * sums.words;
    const snug_step *steps = level->steps;
    for (int i = 0; i < level->step_count; i++) {
      bool is_valley = (i == 0 || steps[i - 1].y > steps[i].y) &&
                       (i + 1 == level->step_count || steps[i + 1].y > steps[i].y);
      snug_size room = {steps[i + 1].x - steps[i].x, columns->box.height - steps[i].y};
      if (room.height > 0 && (axis == 1 || is_valley) &&
          snug_sums_loss(&sums, snug_size_along(room, axis)) > 0) {
        return false;
      }
    }
  }
  return true;
}

/* The copies are sorted by size, so the largest unplaced one has the lowest clear bit. */
static bool largest_has_room(const snug_columns *columns, const snug_exact_level *level) {
  const snug_column_copy *copy = &columns->copies[__builtin_ctzll(~level->placed)];
  return snug_steps_have_room(level->steps, level->step_count, columns->box.height,
                              copy->sizes[0]) ||
         snug_steps_have_room(level->steps, level->step_count, columns->box.height,
                              copy->sizes[copy->orientation_count - 1]);
}

/* By mirroring, the first copy, which takes a corner, can be the largest of the four that do. */
static bool breaks_symmetry(const snug_columns *columns, const snug_exact_searcher *searcher,
                            snug_column_box box) {
  bool at_side = box.x == 0 || box.x + box.size.width == columns->box.width;
  bool at_end = box.y == 0 || box.y + box.size.height == columns->box.height;
  int copy = searcher->levels[searcher->depth].copy, first = searcher->levels[0].copy;
  return at_side && at_end && copy < first &&
         columns->copies[copy].kind != columns->copies[first].kind;
}

/* Moves to the next unplaced copy and orientation that fit the valley. Copies of one kind are taken
 * in order. */
static bool next_fitting_copy(const snug_columns *columns, snug_exact_level *now,
                              snug_valley valley) {
  snug_size room = {valley.width, columns->box.height - valley.y};
  while (now->next_choice < 2 * (uint32_t)columns->count) {
    now->copy = (int)now->next_choice / 2;
    now->orientation = (int)now->next_choice % 2;
    now->next_choice++;
    const snug_column_copy *copy = &columns->copies[now->copy];
    bool waits = copy->repeats && !is_placed(now, now->copy - 1);
    if (!is_placed(now, now->copy) && now->orientation < copy->orientation_count && !waits &&
        snug_size_fits(copy->sizes[now->orientation], room)) {
      return true;
    }
  }
  return false;
}

void snug_tiling_step(const snug_columns *columns, snug_exact_searcher *searcher,
                      snug_exact_budget *budget) {
  snug_exact_level *now = &searcher->levels[searcher->depth], *next = now + 1;
  snug_valley valley =
      snug_steps_narrowest_valley(now->steps, now->step_count, columns->box.height);
  budget->work += snug_exact_work(SNUG_EXACT_TILING_WORK, now->step_count);
  if (!next_fitting_copy(columns, now, valley)) {
    searcher->depth--;
    return;
  }
  snug_column_box box = {valley.x, valley.y, columns->copies[now->copy].sizes[now->orientation]};
  searcher->boxes[searcher->depth] = box;
  if (breaks_symmetry(columns, searcher, box) || !snug_exact_owns_branch(columns, searcher)) {
    return;
  }
  searcher->found = searcher->depth + 1 == columns->count;
  next->placed = now->placed | UINT64_C(1) << now->copy;
  next->next_choice = 0;
  next->step_count = snug_steps_raise(next->steps, now->steps, now->step_count, box.x,
                                      box.x + box.size.width, box.y + box.size.height);
  if (!searcher->found && largest_has_room(columns, next) && sums_allow(columns, next, budget)) {
    searcher->depth++;
  }
}
