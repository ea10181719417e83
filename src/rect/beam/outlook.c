/* Decides whether a node is worth branching on, and where. A node can bear only so much more waste:
 * its allowance. Some waste is sure to come, because no remaining copies add up to a valley's width
 * or to the way to the ceiling. The node is pruned when that passes the allowance, or when one of
 * its largest copies has no place. Both tests are safe: they prune no node that could succeed. */
#include "rect/beam/outlook.h"

/* Sums the shortest few copies. That decides every length below the next copy's. */
static void sum_lengths(snug_brancher *self, const snug_node *node, int axis, int64_t longest,
                        snug_sums *sums) {
  const uint16_t *order = self->by_short_side[axis], *counts = snug_node_counts(self, node);
  snug_size lengths[BEAM_SUMMED_COPIES + 1]; /* the two that a copy may have along the axis */
  int count = 0, i = 0;
  for (; i < self->task->kind_count && count <= BEAM_SUMMED_COPIES; i++) {
    const snug_beam_kind *kind = &self->task->kinds[order[i]];
    for (int copy = counts[order[i]]; copy > 0 && count <= BEAM_SUMMED_COPIES; copy--) {
      int64_t along = axis == 0 ? kind->size.width : kind->size.height;
      lengths[count++] = kind->turns ? kind->size : (snug_size){along, along};
    }
  }
  int64_t known = longest + 1;
  if (count > BEAM_SUMMED_COPIES) {
    count--;
    known = snug_lesser(known, snug_lesser(lengths[count].width, lengths[count].height));
  }
  int64_t shortest = count > 0 ? snug_lesser(lengths[0].width, lengths[0].height) : INT64_MAX;
  snug_sums_start(sums, shortest, known);
  for (int copy = 0; copy < count && sums->shortest < sums->known; copy++) {
    snug_sums_add(sums, lengths[copy].width, lengths[copy].height);
    self->work += 3 * sums->words;
  }
  self->work += i + count + sums->words;
}

static void sum_both_axes(snug_brancher *self, const snug_node *node, snug_outlook *outlook) {
  snug_size box = self->task->container.size;
  outlook->upward = &outlook->sums[0];
  if (self->task->container.obstacle_count > 0) {
    snug_sums_start(&outlook->sums[0], 0, 0); /* An obstacle may make up any length. */
  } else if (self->same_on_both_axes) {
    sum_lengths(self, node, 0, snug_larger(box.width, box.height), &outlook->sums[0]);
  } else {
    sum_lengths(self, node, 0, box.width, &outlook->sums[0]);
    sum_lengths(self, node, 1, box.height, &outlook->sums[1]);
    outlook->upward = &outlook->sums[1];
  }
}

static bool anything_fits(snug_brancher *self, const snug_node *node, snug_valley valley) {
  const snug_rect_container *container = &self->task->container;
  for (int word = 0; word < self->choice_words; word++) {
    for (uint64_t bits = snug_node_choices(node)[word]; bits != 0;) {
      snug_size size = self->choices[snug_take_choice(word, &bits)].size;
      if (size.width > valley.width) {
        return false;
      }
      self->work += 1 + container->obstacle_count;
      if (valley.y + size.height <= container->size.height &&
          (container->obstacle_count == 0 || snug_clear_position(container, valley, size) >= 0)) {
        return true;
      }
    }
  }
  return false;
}

/* The waste that the node can still bear and yet succeed; negative when it cannot. In a search for
 * value it is the area left after the densest copies, cut if need be, have made up what is needed.
 */
static double allowance_of(snug_brancher *self, const snug_node *node) {
  const snug_beam_task *task = self->task;
  if (task->needs_all) {
    return self->spare_area - node->waste;
  }
  const uint16_t *counts = snug_node_counts(self, node);
  double needed = self->value_to_beat - node->value;
  double area_left = task->free_area - node->area - node->waste;
  for (int i = 0; i < task->kind_count && area_left >= 0; i++) {
    const snug_beam_kind *kind = &task->kinds[i];
    self->work += 2;
    if (counts[i] * kind->value > needed) {
      return area_left - snug_max(0, needed) / kind->value * snug_size_area(kind->size);
    }
    needed -= counts[i] * kind->value;
    area_left -= counts[i] * snug_size_area(kind->size);
  }
  return -1;
}

static bool largest_have_room(snug_brancher *self, const snug_node *node) {
  const snug_step *steps = snug_node_steps(self, node);
  const uint16_t *counts = snug_node_counts(self, node);
  int64_t ceiling = self->task->container.size.height;
  for (int i = 0, checked = 0; i < self->task->kind_count && checked < BEAM_HARDEST_CHECKED; i++) {
    if (counts[i] == 0) {
      continue;
    }
    const snug_beam_kind *kind = &self->task->kinds[i];
    snug_size turned = snug_size_turned(kind->size);
    if (!snug_steps_have_room(steps, node->step_count, ceiling, kind->size) &&
        !(kind->turns && snug_steps_have_room(steps, node->step_count, ceiling, turned))) {
      return false;
    }
    checked++;
  }
  return true;
}

/* Fills the table that snug_side_matches reads. */
static void note_sides(snug_brancher *self, const snug_node *node) {
  uint16_t visit = ++self->visit;
  for (int word = 0; word < self->choice_words; word++) {
    for (uint64_t bits = snug_node_choices(node)[word]; bits != 0;) {
      snug_size size = self->choices[snug_take_choice(word, &bits)].size;
      self->sides[0][(uint64_t)size.width % BEAM_SIDE_SLOTS] = visit;
      self->sides[1][(uint64_t)size.height % BEAM_SIDE_SLOTS] = visit;
    }
  }
  self->work += snug_min(self->choice_count, 2.0 * node->copies_left);
}

/* Sets the outlook's rank, losses and hashes. The chosen valley is about to change, so its width,
 * its sides and its bonuses are left for each child to count. */
static void survey_steps(snug_brancher *self, const snug_node *node, snug_outlook *outlook) {
  const snug_step *steps = snug_node_steps(self, node);
  snug_size box = self->task->container.size;
  int open = 0, widths = 0, rises = 0, ceilings = 0;
  outlook->lost_across = outlook->lost_upward = 0;
  outlook->hash = outlook->mirror_hash = 0;
  for (int i = 0; i < node->step_count; i++) {
    int64_t left = steps[i].x, right = steps[i + 1].x, y = steps[i].y, width = right - left;
    int64_t left_y = i > 0 ? steps[i - 1].y : box.height;
    int64_t right_y = i + 1 < node->step_count ? steps[i + 1].y : box.height;
    int64_t depth = snug_lesser(left_y, right_y) - y;
    if (y < box.height) {
      open++;
    }
    outlook->lost_upward += (double)width * (double)snug_sums_loss(outlook->upward, box.height - y);
    outlook->hash += snug_stretch_hash(left, right, y);
    outlook->mirror_hash += snug_stretch_hash(box.width - right, box.width - left, y);
    if (left == outlook->valley.x) {
      continue;
    }
    ceilings += snug_side_matches(self, 1, box.height - y);
    if (i > 0 && steps[i - 1].x != outlook->valley.x) {
      rises += snug_side_matches(self, 1, y - left_y);
    }
    if (depth > 0) {
      widths += snug_side_matches(self, 0, width);
      outlook->lost_across += (double)depth * (double)snug_sums_loss(&outlook->sums[0], width);
    }
  }
  const snug_rank_weights *weights = &self->task->weights;
  outlook->rank = node->gain - weights->step_cost * open - weights->waste_cost * node->waste +
                  weights->width_bonus * widths + weights->rise_bonus * rises +
                  weights->ceiling_bonus * ceilings;
}

/* Wastes the narrowest valley until a copy fits it. Returns false when the node fails first. */
static bool find_valley(snug_brancher *self, snug_node *node, snug_valley *valley) {
  int64_t ceiling = self->task->container.size.height;
  bool steps_fit = snug_node_cover_obstacles(self, node);
  while (steps_fit) {
    *valley = snug_steps_narrowest_valley(snug_node_steps(self, node), node->step_count, ceiling);
    if (valley->width == 0 || (self->task->needs_all && node->waste > self->spare_area)) {
      return false;
    }
    if (anything_fits(self, node, *valley)) {
      return true;
    }
    steps_fit = snug_node_waste_valley(self, node, *valley);
  }
  self->dropped = true;
  return false;
}

bool snug_look_ahead(snug_brancher *self, snug_node *node, snug_outlook *outlook) {
  self->work += 60 + 16 * node->step_count;
  if (!find_valley(self, node, &outlook->valley)) {
    return false;
  }
  snug_valley valley = outlook->valley;
  outlook->headroom = self->task->container.size.height - valley.y;
  outlook->allowance = allowance_of(self, node);
  if (outlook->allowance < 0 || (self->task->needs_all && !largest_have_room(self, node))) {
    return false;
  }
  sum_both_axes(self, node, outlook);
  note_sides(self, node);
  survey_steps(self, node, outlook);
  double lost_here = (double)snug_lesser(valley.left, valley.right) *
                     (double)snug_sums_loss(&outlook->sums[0], valley.width);
  return snug_max(outlook->lost_across + lost_here, outlook->lost_upward) <= outlook->allowance;
}
