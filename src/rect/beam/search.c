/* The beam search builds many layouts at once, a copy at a time. Its state is a level: nodes, or
 * partial layouts, that all hold equally many copies. Each node offers its children (branch.c), and
 * the best-ranked of them make the next level. The search ends when a level is empty, or as soon as
 * every copy is placed if that is the task.
 *
 * A node holds only its skyline and the counts of what is left. Its placements are a chain of links
 * back to the root, which nodes share. Only the best layout's chain is ever read.
 *
 * A small task never fills a wide beam, so every array starts small and grows as it fills. */
#include "rect/beam/branch.h"

#include <string.h>

/* One placement, and the index of the link before it. */
typedef struct chain_link {
  int64_t x, y;
  uint32_t before;
  uint16_t choice;
} chain_link;

/* An array with an arena to itself, so that growing frees what it had before. */
typedef struct array {
  snug_arena arena;
  void *data;
  size_t element_size;
  size_t room, most; /* the elements that it has room for, and that it may ever need */
} array;

typedef struct level {
  array nodes; /* at most the beam's width, and as many again for valleys left empty */
  int count;
} level;

typedef struct beam {
  const snug_beam_task *task;
  snug_searcher *searcher;
  snug_brancher brancher;
  level now, next;
  array links, children, seen; /* the brancher points into the last two */
  uint32_t link_count;
  chain_link best;  /* the last placement of the best layout */
  double polled_at; /* the work done when the run was last asked whether to go on */
  bool out_of_memory;
} beam;

/* The work of getting a byte from the system, clearing it and giving it back. */
static const double WORK_PER_BYTE = 0.15;

static bool grow(beam *self, array *list, size_t wanted) {
  size_t room = list->room > 0 ? list->room : BEAM_FIRST_ROOM;
  while (room < wanted) {
    room *= BEAM_ROOM_GROWTH;
  }
  room = room < list->most ? room : list->most;
  snug_arena arena = snug_arena_make(self->searcher->run->arena.allocator);
  void *data = snug_arena_alloc(&arena, room, list->element_size);
  if (!data) {
    self->out_of_memory = true;
    return false;
  }
  if (list->data) {
    memcpy(data, list->data, list->room * list->element_size);
  }
  snug_arena_release(&list->arena);
  *list = (array){arena, data, list->element_size, room, list->most};
  self->brancher.work += WORK_PER_BYTE * (double)(room * list->element_size);
  return true;
}

/* Makes room for `wanted` elements, or for the most that the array may need if that is fewer. */
static bool reserve(beam *self, array *list, size_t wanted) {
  return wanted <= list->room || list->room == list->most || grow(self, list, wanted);
}

/* Makes room for all that one more node can offer: each choice, at either end of the valley. */
static bool reserve_children(beam *self) {
  snug_brancher *brancher = &self->brancher;
  size_t wanted = (size_t)brancher->child_count + 2 * (size_t)brancher->choice_count;
  size_t slots = BEAM_SLOTS_PER_CHILD * (wanted + (size_t)self->now.count);
  if (!reserve(self, &self->children, wanted) || !reserve(self, &self->seen, slots)) {
    return false;
  }
  brancher->children = self->children.data;
  brancher->seen = self->seen.data;
  if (brancher->seen_mask != self->seen.room - 1) {
    size_t old_mask = brancher->seen_mask;
    brancher->seen_mask = self->seen.room - 1;
    /* In the larger table a hash has its old slot, or one among the new. */
    for (size_t slot = 0; slot <= old_mask; slot++) {
      uint64_t hash = brancher->seen[slot];
      if (hash != 0) {
        brancher->seen[hash & brancher->seen_mask] = hash;
      }
    }
  }
  return true;
}

double snug_beam_node_work(int kind_count, int step_count) {
  return 400 + 3.0 * kind_count + 20.0 * step_count;
}

static snug_node *node_at(const level *of, int index) {
  return (snug_node *)((char *)of->nodes.data + (size_t)index * of->nodes.element_size);
}

static chain_link link_of(const beam *self, snug_child child) {
  const snug_node *parent = node_at(&self->now, (int)child.parent);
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
    if (!reserve(self, &now->nodes, (size_t)now->count + 1) || !reserve_children(self)) {
      return false;
    }
    snug_node *spare = (size_t)now->count < now->nodes.room ? node_at(now, now->count) : NULL;
    if (snug_branch(brancher, node_at(now, i), (uint32_t)i, spare)) {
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

static bool build_next_level(beam *self) {
  snug_brancher *brancher = &self->brancher;
  snug_cull_children(brancher);
  size_t count = (size_t)brancher->child_count;
  if (!reserve(self, &self->next.nodes, count) ||
      !reserve(self, &self->links, self->link_count + count)) {
    return false;
  }
  level built = {self->next.nodes, brancher->child_count};
  chain_link *links = self->links.data;
  for (int i = 0; i < built.count; i++) {
    snug_child child = brancher->children[i];
    snug_node *node = node_at(&built, i);
    snug_make_child(brancher, node_at(&self->now, (int)child.parent), child, node);
    node->last_link = self->link_count++;
    links[node->last_link] = link_of(self, child);
  }
  self->next = self->now;
  self->now = built;
  return true;
}

static void read_best(const beam *self, snug_beam_result *result) {
  const chain_link *links = self->links.data;
  for (const chain_link *one = &self->best; one;) {
    const snug_choice *choice = &self->brancher.choices[one->choice];
    snug_orientation orientation = 2 * self->task->kinds[choice->kind].id + choice->turned;
    result->placements[result->count++] = (snug_rect_placement){one->x, one->y, orientation, 0};
    one = one->before == SNUG_NO_LINK ? NULL : &links[one->before];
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

/* Narrows the beam to what memory allows, and sets the most that each array may need. */
static void set_sizes(beam *self) {
  size_t node_size = self->brancher.node_size;
  int nodes_each = self->task->skip_area > 0 ? 2 : 1;
  double levels = most_levels(self->task);
  double bytes_each = 2.0 * nodes_each * (double)node_size + levels * sizeof(chain_link) +
                      2 * sizeof(snug_child) + 8 * sizeof(uint64_t);
  int width = (int)snug_max(1, snug_min(self->task->beam_width, BEAM_MOST_BYTES / bytes_each));
  size_t slots = BEAM_FIRST_ROOM;
  while (slots <= BEAM_SLOTS_PER_CHILD * (size_t)width) {
    slots *= 2;
  }
  self->brancher.beam_width = width;
  self->now.nodes = (array){.element_size = node_size, .most = (size_t)(nodes_each * width) + 1};
  self->next.nodes = self->now.nodes;
  self->links = (array){.element_size = sizeof(chain_link), .most = (size_t)levels * (size_t)width};
  self->children = (array){.element_size = sizeof(snug_child), .most = 2 * (size_t)width};
  self->seen = (array){.element_size = sizeof(uint64_t), .most = slots};
}

static bool search(beam *self, snug_beam_result *result) {
  set_sizes(self);
  if (!grow(self, &self->now.nodes, 1)) {
    return false;
  }
  snug_make_root(&self->brancher, node_at(&self->now, 0));
  bool goes_on = true;
  while (goes_on && self->now.count > 0) {
    goes_on = branch_level(self, result) && build_next_level(self);
  }
  if (result->found) {
    read_best(self, result);
  }
  result->cut_short = self->brancher.dropped;
  result->exhaustive = !result->cut_short;
  /* The last two terms are for setting up the brancher. */
  self->searcher->work += self->brancher.work + 2000 + 100 * self->task->kind_count;
  return !self->out_of_memory;
}

bool snug_beam_search(const snug_beam_task *task, snug_searcher *searcher,
                      snug_beam_result *result) {
  snug_arena arena = snug_arena_make(searcher->run->arena.allocator);
  beam self = {.task = task, .searcher = searcher, .now.count = 1};
  bool done = snug_brancher_init(&arena, task, &self.brancher) && search(&self, result);
  snug_arena_release(&self.now.nodes.arena);
  snug_arena_release(&self.next.nodes.arena);
  snug_arena_release(&self.links.arena);
  snug_arena_release(&self.children.arena);
  snug_arena_release(&self.seen.arena);
  snug_arena_release(&arena);
  return done;
}
