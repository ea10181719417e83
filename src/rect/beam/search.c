#include "rect/beam/branch.h"

static const double MOST_BYTES = 100e6, WORK_PER_POLL = 3e5;

/* One placement, and the one before it. */
typedef struct trail {
  int64_t x, y;
  uint32_t before;
  uint16_t option;
} trail;

typedef struct level {
  char *nodes;
  int count;
} level;

typedef struct beam {
  const snug_beam_task *task;
  snug_brancher brancher;
  level now, next;
  int capacity; /* of a level: the width, and as many again for gaps left empty */
  trail *trails;
  uint32_t trail_count;
  trail record;
  double polled_at;
} beam;

double snug_beam_node_work(int piece_count, int floor_count) {
  return 400 + 3.0 * piece_count + 20.0 * floor_count;
}

static snug_node *node_at(const beam *self, level of, int index) {
  return (snug_node *)(of.nodes + (size_t)index * self->brancher.node_size);
}

static trail trail_of(const beam *self, snug_child child) {
  const snug_node *parent = node_at(self, self->now, (int)child.parent);
  return (trail){child.x, parent->gap_y, parent->trail, child.option};
}

static bool continues(beam *self) {
  const snug_beam_task *task = self->task;
  if (self->brancher.work - self->polled_at < WORK_PER_POLL) {
    return true;
  }
  self->polled_at = self->brancher.work;
  return snug_run_continues(task->run, task->worker) &&
         !(task->cancel_from && atomic_load(task->cancel_from) <= task->number);
}

/* Returns false when the search is over. */
static bool advance(beam *self, snug_beam_result *result) {
  snug_brancher *brancher = &self->brancher;
  brancher->child_count = 0;
  brancher->threshold = -INFINITY;
  for (int i = 0; i < self->now.count; i++) {
    snug_node *spare =
        self->now.count < self->capacity ? node_at(self, self->now, self->now.count) : NULL;
    self->now.count += snug_branch(brancher, node_at(self, self->now, i), (uint32_t)i, spare);
    if (brancher->has_record) {
      brancher->has_record = false;
      self->record = trail_of(self, brancher->record);
      result->found = true;
    }
    if ((result->found && self->task->all) || !continues(self)) {
      brancher->dropped = true;
      return false;
    }
  }
  snug_cull_children(brancher);
  self->next.count = brancher->child_count;
  for (int i = 0; i < brancher->child_count; i++) {
    snug_child child = brancher->children[i];
    snug_node *node = node_at(self, self->next, i);
    snug_make_child(brancher, node_at(self, self->now, (int)child.parent), child, node);
    self->trails[node->trail = self->trail_count++] = trail_of(self, child);
  }
  level done = self->now;
  self->now = self->next;
  self->next = done;
  return self->now.count > 0;
}

static void read_record(const beam *self, snug_beam_result *result) {
  for (const trail *step = &self->record; step;
       step = step->before == UINT32_MAX ? NULL : &self->trails[step->before]) {
    const snug_option *option = &self->brancher.options[step->option];
    const snug_beam_kind *piece = &self->task->pieces[option->piece];
    result->spots[result->count++] =
        (snug_rect_placement){step->x, step->y, 2 * piece->kind + option->turned, 0};
    result->value += piece->value;
  }
}

/* No layout has more pieces than there are, or than the smallest would fill the box with. */
static double most_levels(const snug_beam_task *task) {
  double copies = 0, smallest = INFINITY;
  for (int i = 0; i < task->piece_count; i++) {
    copies += task->pieces[i].count;
    smallest = snug_min(smallest, snug_size_area(task->pieces[i].size));
  }
  return snug_min(copies, floor(snug_max(0, task->free_area) / smallest)) + 1;
}

static bool prepare(snug_arena *arena, beam *self) {
  const snug_beam_task *task = self->task;
  if (!snug_brancher_init(arena, task, &self->brancher)) {
    return false;
  }
  size_t node_size = self->brancher.node_size;
  int spread = task->skip_area > 0 ? 2 : 1;
  double levels = most_levels(task);
  double bytes_each =
      2.0 * spread * (double)node_size + levels * sizeof(trail) + 2 * sizeof(snug_child) + 64;
  int width = (int)snug_max(1, snug_min(task->width, MOST_BYTES / bytes_each));
  self->capacity = spread * width + 1;
  self->now.nodes = snug_arena_alloc(arena, (size_t)self->capacity, node_size);
  self->next.nodes = snug_arena_alloc(arena, (size_t)self->capacity, node_size);
  self->trails = SNUG_NEW(arena, trail, (size_t)levels * (size_t)width);
  return snug_brancher_widen(arena, &self->brancher, width);
}

bool snug_beam_search(const snug_beam_task *task, snug_beam_result *result) {
  *result = (snug_beam_result){.spots = result->spots};
  snug_arena arena = snug_arena_make(task->run->arena.allocator);
  beam self = {.task = task};
  bool done = prepare(&arena, &self);
  if (done) {
    snug_make_root(&self.brancher, node_at(&self, self.now, 0));
    self.now.count = 1;
    while (advance(&self, result)) {
    }
    if (result->found) {
      read_record(&self, result);
    }
    result->exhaustive = !self.brancher.dropped;
    result->work = self.brancher.work + 2000 + 100 * task->piece_count;
  }
  snug_arena_release(&arena);
  return done;
}
