#include "base/random.h"
#include "rect/beam/node.h"
#include "rect/bounds/subset_sums.h"

#include <string.h>

enum { SUMMED_COPIES = 14, HARDEST_CHECKED = 4 };

/* What is known of a node before its children are ranked. */
typedef struct outlook {
  snug_valley gap;
  int64_t headroom;
  snug_sums sums[2];               /* along x and y */
  const snug_sums *upward;         /* one of those */
  double lost_across, lost_upward; /* two estimates of the waste that is sure to come */
  double allowance;                /* the most waste that may still come */
  double rank;                     /* before any of it */
  uint64_t hash, mirror_hash;
} outlook;

bool snug_brancher_widen(snug_arena *arena, snug_brancher *self, int width) {
  self->width = width;
  for (self->seen_mask = 63; self->seen_mask < 4 * (size_t)width;) {
    self->seen_mask = 2 * self->seen_mask + 1;
  }
  self->children = SNUG_NEW(arena, snug_child, 2 * (size_t)width);
  self->seen = SNUG_NEW(arena, uint64_t, self->seen_mask + 1);
  return !arena->failed;
}

void snug_cull_children(snug_brancher *self) {
  snug_child *children = self->children;
  if (self->child_count <= self->width) {
    return;
  }
  for (int low = 0, high = self->child_count - 1, last = self->width - 1; low < high;) {
    double pivot = children[last].rank;
    int i = low, j = high;
    while (i <= j) {
      for (; children[i].rank > pivot; i++) {
      }
      for (; children[j].rank < pivot; j--) {
      }
      if (i <= j) {
        snug_child held = children[i];
        children[i++] = children[j];
        children[j--] = held;
      }
    }
    low = j < last ? i : low;
    high = last < i ? j : high;
  }
  self->work += 20 * self->child_count;
  self->child_count = self->width;
  self->threshold = children[self->width - 1].rank;
  self->dropped = true;
}

/* Sums the shortest few copies. That decides every length below the next copy's. */
static void sum_lengths(snug_brancher *self, const snug_node *node, int axis, int64_t longest,
                        snug_sums *sums) {
  const snug_beam_kind *pieces = self->task->pieces;
  const uint16_t *order = self->by_short_side[axis], *counts = snug_node_counts(self, node);
  snug_size lengths[SUMMED_COPIES + 1];
  int count = 0, i = 0;
  for (; i < self->task->piece_count && count <= SUMMED_COPIES; i++) {
    const snug_beam_kind *piece = &pieces[order[i]];
    for (int copy = counts[order[i]]; copy > 0 && count <= SUMMED_COPIES; copy--) {
      int64_t along = axis ? piece->size.height : piece->size.width;
      lengths[count++] = piece->turns ? piece->size : (snug_size){along, along};
    }
  }
  int64_t known = longest + 1;
  if (count > SUMMED_COPIES) {
    count--;
    known = snug_lesser(known, snug_lesser(lengths[count].width, lengths[count].height));
  }
  snug_sums_start(sums, count ? snug_lesser(lengths[0].width, lengths[0].height) : INT64_MAX,
                  known);
  for (int copy = 0; copy < count && sums->shortest < sums->known; copy++) {
    snug_sums_add(sums, lengths[copy].width, lengths[copy].height);
  }
  self->work += i + 3 * count * sums->words;
}

static bool anything_fits(snug_brancher *self, const snug_node *node, snug_valley gap,
                          int64_t headroom) {
  const snug_rect_container *space = &self->task->space;
  for (int word = 0; word < self->live_words; word++) {
    for (uint64_t bits = snug_node_live(node)[word]; bits; bits &= bits - 1) {
      snug_size size = self->options[64 * word + __builtin_ctzll(bits)].size;
      if (size.width > gap.width) {
        return false;
      }
      self->work += 1 + space->obstacle_count;
      if (size.height <= headroom &&
          (!space->obstacle_count || snug_clear_position(space, gap, size) >= 0)) {
        return true;
      }
    }
  }
  return false;
}

/* The waste that the node can still bear and yet succeed; negative when it cannot. */
static double allowance_of(snug_brancher *self, const snug_node *node) {
  const snug_beam_task *task = self->task;
  if (task->all) {
    return self->spare_area - node->waste;
  }
  const uint16_t *counts = snug_node_counts(self, node);
  double needed = self->to_beat - node->value, left = task->free_area - node->area - node->waste;
  for (int i = 0; i < task->piece_count && left >= 0; i++) {
    const snug_beam_kind *piece = &task->pieces[i];
    self->work += 2;
    if (counts[i] * piece->value > needed) {
      return left - snug_max(0, needed) / piece->value * snug_size_area(piece->size);
    }
    needed -= counts[i] * piece->value;
    left -= counts[i] * snug_size_area(piece->size);
  }
  return -1;
}

static bool hardest_have_room(snug_brancher *self, const snug_node *node) {
  const snug_step *steps = snug_node_steps(self, node);
  const uint16_t *counts = snug_node_counts(self, node);
  int64_t ceiling = self->task->space.size.height;
  for (int i = 0, checked = 0; i < self->task->piece_count && checked < HARDEST_CHECKED; i++) {
    const snug_beam_kind *piece = &self->task->pieces[i];
    snug_size turned = {piece->size.height, piece->size.width};
    checked += counts[i] > 0;
    if (counts[i] && !snug_steps_have_room(steps, node->step_count, ceiling, piece->size) &&
        !(piece->turns && snug_steps_have_room(steps, node->step_count, ceiling, turned))) {
      return false;
    }
  }
  return true;
}

/* An outline hashes to the sum of each step's height times this at its right end less its left, so
 * that a child's hash follows from its parent's. */
static uint64_t stretch_hash(int64_t left, int64_t right) {
  return snug_mix((uint64_t)right + 1) - snug_mix((uint64_t)left + 1);
}

static void note_sides(snug_brancher *self, const snug_node *node) {
  uint16_t visit = ++self->visit;
  for (int word = 0; word < self->live_words; word++) {
    for (uint64_t bits = snug_node_live(node)[word]; bits; bits &= bits - 1) {
      snug_size size = self->options[64 * word + __builtin_ctzll(bits)].size;
      self->sides[0][(uint64_t)size.width % SNUG_SIDE_SLOTS] = visit;
      self->sides[1][(uint64_t)size.height % SNUG_SIDE_SLOTS] = visit;
    }
  }
  self->work += snug_min(self->option_count, 2.0 * node->pieces_left);
}

static int is_side(const snug_brancher *self, int axis, int64_t length) {
  return self->sides[axis][(uint64_t)(length < 0 ? -length : length) % SNUG_SIDE_SLOTS] ==
         self->visit;
}

static void survey_steps(snug_brancher *self, const snug_node *node, outlook *view) {
  const snug_step *steps = snug_node_steps(self, node);
  snug_size box = self->task->space.size;
  int open = 0, widths = 0, rises = 0, ceilings = 0;
  note_sides(self, node);
  view->lost_across = view->lost_upward = 0;
  view->hash = view->mirror_hash = 0;
  for (int i = 0; i < node->step_count; i++) {
    int64_t y = steps[i].y, width = steps[i + 1].x - steps[i].x;
    int64_t depth = snug_lesser(i > 0 ? steps[i - 1].y : box.height,
                                i + 1 < node->step_count ? steps[i + 1].y : box.height) -
                    y;
    open += y < box.height;
    /* The gap's own share is left to its children. */
    bool own = steps[i].x == view->gap.x;
    widths += !own && depth > 0 && is_side(self, 0, width);
    ceilings += !own && is_side(self, 1, box.height - y);
    rises += !own && i > 0 && steps[i - 1].x != view->gap.x && is_side(self, 1, y - steps[i - 1].y);
    view->lost_upward += (double)width * (double)snug_sums_loss(view->upward, box.height - y);
    if (depth > 0 && !own) {
      view->lost_across += (double)depth * (double)snug_sums_loss(&view->sums[0], width);
    }
    view->hash += (uint64_t)y * stretch_hash(steps[i].x, steps[i + 1].x);
    view->mirror_hash +=
        (uint64_t)y * stretch_hash(box.width - steps[i + 1].x, box.width - steps[i].x);
  }
  view->rank = node->gain - self->task->step_cost * open - self->task->waste_cost * node->waste +
               self->task->width_bonus * widths + self->task->rise_bonus * rises +
               self->task->ceiling_bonus * ceilings;
}

/* Gives up the gaps that nothing fits. Returns false when the node has no future. */
static bool look_ahead(snug_brancher *self, snug_node *node, outlook *view) {
  const snug_beam_task *task = self->task;
  snug_size box = task->space.size;
  self->work += 60 + 16 * node->step_count;
  bool roomy = snug_node_absorb(self, node);
  for (;;) {
    self->dropped |= !roomy;
    view->gap =
        snug_steps_narrowest_valley(snug_node_steps(self, node), node->step_count, box.height);
    view->headroom = box.height - view->gap.y;
    if (!roomy || view->gap.width == 0 || (task->all && node->waste > self->spare_area)) {
      return false;
    }
    if (anything_fits(self, node, view->gap, view->headroom)) {
      break;
    }
    roomy = snug_node_give_up(self, node, view->gap);
  }
  view->allowance = allowance_of(self, node);
  if (view->allowance < 0 || (task->all && !hardest_have_room(self, node))) {
    return false;
  }
  view->upward = &view->sums[!self->same_on_both_axes && !task->space.obstacle_count];
  if (task->space.obstacle_count) {
    snug_sums_start(&view->sums[0], 0, 0); /* an obstacle may make up any length */
  } else {
    sum_lengths(self, node, 0,
                self->same_on_both_axes ? snug_larger(box.width, box.height) : box.width,
                &view->sums[0]);
  }
  if (view->upward != &view->sums[0]) {
    sum_lengths(self, node, 1, box.height, &view->sums[1]);
  }
  survey_steps(self, node, view);
  double own_loss = (double)snug_lesser(view->gap.left, view->gap.right) *
                    (double)snug_sums_loss(&view->sums[0], view->gap.width);
  return snug_max(view->lost_across + own_loss, view->lost_upward) <= view->allowance;
}

/* The bonus for the lengths that a child makes of the gap's. */
static double bonus_of(const snug_brancher *self, const outlook *view, snug_size size,
                       bool at_left) {
  const snug_beam_task *task = self->task;
  snug_valley gap = view->gap;
  bool narrower = size.width < gap.width;
  int64_t near = at_left ? gap.left : gap.right, far = at_left ? gap.right : gap.left;
  int rises =
      is_side(self, 1, near - size.height) + is_side(self, 1, narrower ? far : far - size.height);
  int ceilings = is_side(self, 1, view->headroom - size.height) +
                 (narrower & is_side(self, 1, view->headroom));
  return task->width_bonus * is_side(self, 0, gap.width - size.width) + task->rise_bonus * rises +
         task->ceiling_bonus * ceilings;
}

static void offer(snug_brancher *self, const snug_node *node, const outlook *view,
                  snug_child child) {
  const snug_beam_task *task = self->task;
  snug_size size = self->options[child.option].size;
  snug_valley gap = view->gap;
  child.rank += bonus_of(self, view, size, child.x == gap.x);
  self->work += 6;
  if (child.rank + task->noise <= self->threshold) {
    return;
  }
  child.x = task->space.obstacle_count ? snug_clear_position(&task->space, gap, size) : child.x;
  int64_t beside = snug_lesser(size.height, child.x == gap.x ? gap.right : gap.left);
  double across = (double)beside * (double)snug_sums_loss(&view->sums[0], gap.width - size.width);
  double upward =
      (double)size.width * (double)(snug_sums_loss(view->upward, view->headroom - size.height) -
                                    snug_sums_loss(view->upward, view->headroom));
  double lost = snug_max(view->lost_across + across, view->lost_upward + upward);
  child.rank -= task->waste_cost * lost;
  self->work += 10 + 4 * task->space.obstacle_count;
  if (child.x < 0 || lost > view->allowance || child.rank + task->noise <= self->threshold) {
    return;
  }
  int64_t end = child.x + size.width, wall = task->space.size.width;
  uint64_t hash = view->hash + (uint64_t)size.height * stretch_hash(child.x, end);
  if (!task->space.obstacle_count) {
    uint64_t mirror =
        view->mirror_hash + (uint64_t)size.height * stretch_hash(wall - end, wall - child.x);
    hash = mirror < hash ? mirror : hash;
  }
  hash =
      snug_mix(hash + node->pieces_hash + snug_mix(task->salt + self->options[child.option].piece));
  child.rank += task->noise * (double)(int64_t)(hash >> 11) * 0x1p-53;
  self->work += 15;
  if (child.rank > self->threshold && self->seen[hash & self->seen_mask] != hash) {
    self->seen[hash & self->seen_mask] = hash;
    self->children[self->child_count++] = child;
    if (self->child_count == 2 * self->width) {
      snug_cull_children(self);
    }
  }
}

/* Every child is a layout in its own right, whether or not the beam keeps it. */
static void note_value(snug_brancher *self, const snug_node *node, const outlook *view,
                       snug_child child) {
  const snug_option *option = &self->options[child.option];
  child.x = snug_clear_position(&self->task->space, view->gap, option->size);
  if (child.x >= 0) {
    self->to_beat = (node->value + self->task->pieces[option->piece].value) * (1 + 1e-12);
    self->record = child;
    self->has_record = true;
  }
}

static void offer_children(snug_brancher *self, const snug_node *node, uint32_t index,
                           const outlook *view) {
  const snug_beam_task *task = self->task;
  const snug_valley gap = view->gap;
  const int64_t headroom = view->headroom;
  const bool any_may_be_record = !task->all || node->pieces_left == 1;
  const double most_extra =
      task->noise + task->width_bonus + 2 * (task->rise_bonus + task->ceiling_bonus);
  int tried = 0;
  for (int word = 0;
       word < self->live_words && self->options[(size_t)word * 64].size.width <= gap.width;
       word++) {
    for (uint64_t bits = snug_node_live(node)[word]; bits; bits &= bits - 1, tried++) {
      int number = 64 * word + __builtin_ctzll(bits);
      const snug_option *option = &self->options[number];
      int64_t height = option->size.height;
      if (option->size.width > gap.width) {
        break;
      }
      int matches = (height == gap.left) + (height == gap.right);
      int more_steps = option->size.width < gap.width ? !matches & (height != headroom)
                       : height == headroom           ? -1
                                                      : -matches;
      snug_child child = {view->rank + option->gain - task->step_cost * more_steps, 0, index,
                          (uint16_t)number};
      if (any_may_be_record && height <= headroom &&
          (task->all || node->value + task->pieces[option->piece].value > self->to_beat)) {
        note_value(self, node, view, child);
      }
      if ((height <= headroom) & (child.rank + most_extra > self->threshold)) {
        child.x = snug_valley_position(gap, option->size);
        offer(self, node, view, child);
        if (task->both_sides && more_steps == 1) {
          child.x = 2 * gap.x + gap.width - option->size.width - child.x;
          offer(self, node, view, child);
        }
      }
    }
  }
  self->work += 3 * tried;
}

bool snug_branch(snug_brancher *self, snug_node *node, uint32_t index, snug_node *skipped) {
  outlook view;
  if (!look_ahead(self, node, &view)) {
    return false;
  }
  node->gap_y = view.gap.y;
  offer_children(self, node, index, &view);
  double area =
      snug_size_area((snug_size){view.gap.width, snug_lesser(view.gap.left, view.gap.right)});
  if (!skipped || area > snug_min(view.allowance, self->task->skip_area)) {
    return false;
  }
  memcpy(skipped, node, self->steps_offset + ((size_t)node->step_count + 1) * sizeof(snug_step));
  return snug_node_give_up(self, skipped, view.gap);
}
