/* The entries go into a tree of boxes. To join two nodes is to visit the near pairs that have an
 * entry under each, so the search joins the root with itself. A join returns false once the visitor
 * has ended the search. */
#include "geom/pairs.h"

typedef struct pair_search {
  snug_box_tree tree;
  double reach;
  snug_pair_visitor *visit;
  void *context;
} pair_search;

static bool are_near(const snug_box *a, const snug_box *b, double reach) {
  return snug_max(snug_max(a->min.x - b->max.x, b->min.x - a->max.x),
                  snug_max(a->min.y - b->max.y, b->min.y - a->max.y)) <= reach;
}

static bool join_leaves(const pair_search *self, const snug_box_node *one,
                        const snug_box_node *other) {
  for (uint32_t i = one->first; i < one->first + one->count; i++) {
    const snug_entry *entry = &self->tree.entries[i];
    if (!are_near(&entry->box, &other->box, self->reach)) {
      continue;
    }
    for (uint32_t j = one == other ? i + 1 : other->first; j < other->first + other->count; j++) {
      if (are_near(&entry->box, &self->tree.entries[j].box, self->reach) &&
          !self->visit(self->context, entry, &self->tree.entries[j])) {
        return false;
      }
    }
  }
  return true;
}

static bool join(const pair_search *self, const snug_box_node *one, const snug_box_node *other) {
  if (!are_near(&one->box, &other->box, self->reach)) {
    return true;
  }
  if (one->count < other->count) {
    return join(self, other, one);
  }
  if (!one->second_child) {
    return join_leaves(self, one, other);
  }
  const snug_box_node *first = one + 1, *second = &self->tree.nodes[one->second_child];
  if (one == other) {
    return join(self, first, first) && join(self, second, second) && join(self, first, second);
  }
  return join(self, first, other) && join(self, second, other);
}

bool snug_visit_near_pairs(snug_allocator *allocator, snug_entry *entries, size_t count,
                           double reach, snug_pair_visitor *visit, void *context) {
  if (count < 2) {
    return true;
  }
  snug_arena scratch = snug_arena_make(allocator);
  pair_search self = {.reach = reach, .visit = visit, .context = context};
  if (!snug_box_tree_build(&scratch, entries, count, &self.tree)) {
    return false;
  }
  join(&self, self.tree.nodes, self.tree.nodes);
  snug_arena_release(&scratch);
  return true;
}
