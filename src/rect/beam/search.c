/* The beam search builds many layouts at once, a copy at a time. Its state is a level: nodes, or
 * partial layouts, that all hold equally many copies. Each node offers its children (branch.c), and
 * the best-ranked of them make the next level. The search ends when a level is empty, or as soon as
 * every copy is placed if that is the task.
 *
 * A node holds only its skyline and the counts of what is left. Its placements are a chain of links
 * back to the root, which nodes share. Only the best layout's chain is ever read. */
#include "rect/beam/branch.h"

/* One placement, and the index of the link before it. */
typedef struct chain_link {
  int64_t x, y;
  uint32_t before;
  uint16_t choice;
} chain_link;

typedef struct level {
  char *nodes;
  int count;
} level;

typedef struct beam {
  const snug_beam_task *task;
  snug_searcher *searcher;
  snug_brancher brancher;
  level now, next;
  int capacity; /* of a level: the beam's width, and as many again for valleys left empty */
  chain_link *links;
  uint32_t link_count;
  chain_link best;  /* the last placement of the best layout */
  double polled_at; /* the work done when the run was last asked whether to go on */
} beam;

double snug_beam_node_work(int kind_count, int step_count) {
  return 400 + 3.0 * kind_count + 20.0 * step_count;
}

static snug_node *node_at(const beam *self, level of, int index) {
  return (snug_node *)(of.nodes + (size_t)index * self->brancher.node_size);
}

static chain_link link_of(const beam *self, snug_child child) {
  const snug_node *parent = node_at(self, self->now, (int)child.parent);
  return (chain_link){child.x, parent->valley_y, parent->last_link, child.choice};
}

static bool continues(beam *self) {
  if (self->brancher.work - self->polled_at < BEAM_WORK_PER_POLL) {
    return true;
  }
  self->polled_at = self->brancher.work;
  return snug_searcher_continues(self->searcher);
}

/* Collects the children of this level. A node that leaves a valley empty has no more copies than
 * its parent, so it joins the end of this level. Returns false when the search must end. */
static bool branch_level(beam *self, snug_beam_result *result) {
  snug_brancher *brancher = &self->brancher;
  level *now = &self->now;
  brancher->child_count = 0;
  brancher->threshold = -INFINITY;
  for (int i = 0; i < now->count; i++) {
    snug_node *spare = now->count < self->capacity ? node_at(self, *now, now->count) : NULL;
    if (snug_branch(brancher, node_at(self, *now, i), (uint32_t)i, spare)) {
      now->count++;
    }
    if (brancher->has_new_best) {
      brancher->has_new_best = false;
      self->best = link_of(self, brancher->best);
      result->found = true;
    }
    if ((result->found && self->task->needs_all) || !continues(self)) {
      brancher->dropped = true;
      return false;
    }
  }
  return true;
}

static void build_next_level(beam *self) {
  snug_brancher *brancher = &self->brancher;
  snug_cull_children(brancher);
  level built = {self->next.nodes, brancher->child_count};
  for (int i = 0; i < built.count; i++) {
    snug_child child = brancher->children[i];
    snug_node *node = node_at(self, built, i);
    snug_make_child(brancher, node_at(self, self->now, (int)child.parent), child, node);
    node->last_link = self->link_count++;
    self->links[node->last_link] = link_of(self, child);
  }
  self->next = self->now;
  self->now = built;
}

static void read_best(const beam *self, snug_beam_result *result) {
  for (const chain_link *one = &self->best; one;) {
    const snug_choice *choice = &self->brancher.choices[one->choice];
    snug_orientation orientation = 2 * self->task->kinds[choice->kind].id + choice->turned;
    result->placements[result->count++] = (snug_rect_placement){one->x, one->y, orientation, 0};
    one = one->before == SNUG_NO_LINK ? NULL : &self->links[one->before];
  }
}

/* No layout has more copies than there are, or than the smallest would fill the box with. */
static double most_levels(const snug_beam_task *task) {
  double copies = 0, smallest = INFINITY;
  for (int i = 0; i < task->kind_count; i++) {
    copies += task->kinds[i].count;
    smallest = snug_min(smallest, snug_size_area(task->kinds[i].size));
  }
  return snug_min(copies, floor(snug_max(0, task->free_area) / smallest)) + 1;
}

/* Narrows the beam to what memory allows, and makes room for it. */
static bool allocate(snug_arena *arena, beam *self) {
  size_t node_size = self->brancher.node_size;
  int nodes_each = self->task->skip_area > 0 ? 2 : 1;
  double levels = most_levels(self->task);
  double bytes_each = 2.0 * nodes_each * (double)node_size + levels * sizeof(chain_link) +
                      2 * sizeof(snug_child) + 8 * sizeof(uint64_t);
  int width = (int)snug_max(1, snug_min(self->task->beam_width, BEAM_MOST_BYTES / bytes_each));
  self->capacity = nodes_each * width + 1;
  self->now.nodes = snug_arena_alloc(arena, (size_t)self->capacity, node_size);
  self->next.nodes = snug_arena_alloc(arena, (size_t)self->capacity, node_size);
  self->links = SNUG_NEW(arena, chain_link, (size_t)levels * (size_t)width);
  return snug_allocate_children(arena, &self->brancher, width);
}

bool snug_beam_search(const snug_beam_task *task, snug_searcher *searcher,
                      snug_beam_result *result) {
  snug_arena arena = snug_arena_make(searcher->run->arena.allocator);
  beam self = {.task = task, .searcher = searcher, .now.count = 1};
  bool done = snug_brancher_init(&arena, task, &self.brancher) && allocate(&arena, &self);
  if (done) {
    snug_make_root(&self.brancher, node_at(&self, self.now, 0));
    while (self.now.count > 0 && branch_level(&self, result)) {
      build_next_level(&self);
    }
    if (result->found) {
      read_best(&self, result);
    }
    result->exhaustive = !self.brancher.dropped;
    searcher->work += self.brancher.work + 2000 + 100 * task->kind_count;
  }
  snug_arena_release(&arena);
  return done;
}
