#include "rect/exact/tiling.h"

#include "rect/bounds/subset_sums.h"

/* Every gap's width and every column's room must be a sum of the remaining sides. */
static bool sums_allow(const snug_columns *columns, const snug_level *level,
                       snug_stacking *budget) {
  for (int axis = 0; axis < 2; axis++) {
    snug_sums sums;
    snug_sums_start(&sums, 0, 1 + (axis ? columns->box.height : columns->box.width));
    for (int i = 0; i < columns->count; i++) {
      const snug_column_item *item = &columns->items[i];
      snug_size one = item->sizes[0], other = item->sizes[item->face_count - 1];
      if (!(level->used >> i & 1)) {
        snug_sums_add(&sums, axis ? one.height : one.width, axis ? other.height : other.width);
      }
    }
    budget->work += 2 * columns->count * sums.words;
    const snug_step *steps = level->steps;
    for (int i = 0; i < level->step_count; i++) {
      bool is_gap = (i == 0 || steps[i - 1].y > steps[i].y) &&
                    (i + 1 == level->step_count || steps[i + 1].y > steps[i].y);
      int64_t room = columns->box.height - steps[i].y;
      if (room > 0 && (axis || is_gap) &&
          snug_sums_loss(&sums, axis ? room : steps[i + 1].x - steps[i].x) > 0) {
        return false;
      }
    }
  }
  return true;
}

static bool largest_has_room(const snug_columns *columns, const snug_level *level) {
  const snug_column_item *item = &columns->items[__builtin_ctzll(~level->used)];
  return snug_steps_have_room(level->steps, level->step_count, columns->box.height,
                              item->sizes[0]) ||
         snug_steps_have_room(level->steps, level->step_count, columns->box.height,
                              item->sizes[item->face_count - 1]);
}

/* By mirroring, the first item, which takes a corner, can be the largest of the four that do. */
static bool breaks_symmetry(const snug_columns *columns, const snug_exact_searcher *lane,
                            snug_column_box box) {
  bool at_side = box.x == 0 || box.x + box.size.width == columns->box.width;
  bool at_end = box.y == 0 || box.y + box.size.height == columns->box.height;
  int item = lane->levels[lane->depth].item, first = lane->levels[0].item;
  return at_side && at_end && item < first &&
         columns->items[item].kind != columns->items[first].kind;
}

/* Moves to the next unused item and face that fit the gap. Equal items are taken in order. */
static bool next_choice(const snug_columns *columns, snug_level *now, snug_valley gap) {
  while (now->next_place < 2 * (uint32_t)columns->count) {
    now->item = (int)now->next_place / 2;
    now->orientation = (int)now->next_place++ % 2;
    const snug_column_item *item = &columns->items[now->item];
    bool waits =
        now->item > 0 && item[-1].kind == item->kind && !(now->used >> (now->item - 1) & 1);
    if (!(now->used >> now->item & 1) && now->orientation < item->face_count && !waits &&
        item->sizes[now->orientation].width <= gap.width &&
        item->sizes[now->orientation].height <= columns->box.height - gap.y) {
      return true;
    }
  }
  return false;
}

void snug_tiling_step(const snug_columns *columns, snug_exact_searcher *lane,
                      snug_stacking *budget) {
  snug_level *now = &lane->levels[lane->depth], *next = now + 1;
  snug_valley gap = snug_steps_narrowest_valley(now->steps, now->step_count, columns->box.height);
  budget->work += 30 + 4 * now->step_count;
  if (!next_choice(columns, now, gap)) {
    lane->depth--;
    return;
  }
  snug_column_box box = lane->boxes[lane->depth] =
      (snug_column_box){gap.x, gap.y, columns->items[now->item].sizes[now->orientation]};
  if (breaks_symmetry(columns, lane, box) || !snug_lane_owns_branch(columns, lane)) {
    return;
  }
  lane->found = lane->depth + 1 == columns->count;
  next->used = now->used | UINT64_C(1) << now->item;
  next->next_place = 0;
  next->step_count = snug_steps_raise(next->steps, now->steps, now->step_count, box.x,
                                      box.x + box.size.width, box.y + box.size.height);
  lane->depth +=
      !lane->found && largest_has_room(columns, next) && sums_allow(columns, next, budget);
}
