/* A B-tree of boxes, in order of bottom and then left. Each node knows the highest top below it,
 * which lets a search for neighbours skip it, and a few sizes, which let a search for room skip it.
 *
 * Whatever fits in a box below a node fits in one of the node's sizes. The reverse need not hold:
 * erasing a box leaves the sizes alone, and they are worked out afresh only when they have led a
 * search astray. So the shape of the tree affects the time of a search, never its answer. */
#include "packer/index.h"

#include "packer/tuning.h"

#include <string.h>

typedef struct snug_packer_node {
  int64_t top;
  int count, size_count;
  bool is_leaf;
  snug_packer_size sizes[SNUG_PACKER_NODE_SIZES];
  /* A leaf's boxes. In another node, boxes[i] parts children[i] from the children before it, and
   * boxes[0] means nothing. */
  snug_packer_box boxes[SNUG_PACKER_NODE_ENTRIES];
  struct snug_packer_node *children[SNUG_PACKER_NODE_ENTRIES]; /* the first links spare nodes */
} node;

/* ---- What a node knows of its boxes ---- */

static int64_t aligned(const snug_packer_index *index, int64_t position) {
  return index->align == 1 ? position : (position + index->align - 1) / index->align * index->align;
}

static snug_packer_size usable_size(const snug_packer_index *index, snug_packer_box box) {
  return (snug_packer_size){
      snug_packer_lesser(box.right, index->limit.width) - aligned(index, box.left),
      snug_packer_lesser(box.top, index->limit.height) - aligned(index, box.bottom)};
}

static bool fits(snug_packer_size size, snug_packer_size room) {
  return snug_packer_lesser(room.width - size.width, room.height - size.height) >= 0;
}

static bool may_hold(const node *self, snug_packer_size size) {
  for (int i = 0; i < self->size_count; i++) {
    if (fits(size, self->sizes[i])) {
      return true;
    }
  }
  return false;
}

/* The sizes go from narrow and tall to wide and low. */
static void note_size(node *self, snug_packer_size size) {
  if (size.width <= 0 || size.height <= 0) {
    return;
  }
  int wider = 0;
  while (wider < self->size_count && self->sizes[wider].width < size.width) {
    wider++;
  }
  if (wider < self->size_count && self->sizes[wider].height >= size.height) {
    return;
  }
  /* The new size replaces those from `first` to just before `wider`, which fit in it. */
  int first = wider;
  while (first > 0 && self->sizes[first - 1].height <= size.height) {
    first--;
  }
  if (wider < self->size_count && self->sizes[wider].width == size.width) {
    wider++;
  }
  if (first == wider && self->size_count == SNUG_PACKER_NODE_SIZES) {
    /* There is no room for another, so a neighbour grows to stand for both. */
    snug_packer_size *neighbour = &self->sizes[first > 0 ? first - 1 : 0];
    *neighbour = (snug_packer_size){snug_packer_larger(neighbour->width, size.width),
                                    snug_packer_larger(neighbour->height, size.height)};
    return;
  }
  memmove(&self->sizes[first + 1], &self->sizes[wider],
          (size_t)(self->size_count - wider) * sizeof size);
  self->sizes[first] = size;
  self->size_count += first + 1 - wider;
}

static void note_sizes_of(node *self, const node *other) {
  for (int i = 0; i < other->size_count; i++) {
    note_size(self, other->sizes[i]);
  }
}

static void refresh_sizes(const snug_packer_index *index, node *self) {
  self->size_count = 0;
  for (int i = 0; i < self->count; i++) {
    if (self->is_leaf) {
      note_size(self, usable_size(index, self->boxes[i]));
    } else {
      note_sizes_of(self, self->children[i]);
    }
  }
}

/* For a node whose top cannot have risen. The last entries are the likeliest to reach it still. */
static void lower_top(node *self) {
  int64_t top = 0;
  for (int i = self->count - 1; i >= 0 && top < self->top; i--) {
    top = snug_packer_larger(top, self->is_leaf ? self->boxes[i].top : self->children[i]->top);
  }
  self->top = top;
}

static void refresh_all_sizes(const snug_packer_index *index, node *self) {
  for (int i = 0; !self->is_leaf && i < self->count; i++) {
    refresh_all_sizes(index, self->children[i]);
  }
  refresh_sizes(index, self);
}

void snug_packer_index_set_limit(snug_packer_index *index, snug_packer_size limit) {
  index->limit = limit;
  refresh_all_sizes(index, index->root);
}

/* ---- The tree ---- */

static bool precedes(const snug_packer_box *a, const snug_packer_box *b) {
  if (a->bottom != b->bottom) {
    return a->bottom < b->bottom;
  }
  if (a->left != b->left) {
    return a->left < b->left;
  }
  return a->right != b->right ? a->right < b->right : a->top < b->top;
}

/* The last entry that does not come after the box. In a leaf it is -1 if they all do. */
static int entry_for(const node *self, snug_packer_box box) {
  /* Nearly always the bottoms decide, and bisecting them needs no branch that is hard to predict.
   */
  int first = self->is_leaf ? 0 : 1, entry = first - 1;
  for (int span = self->count - entry; span > 1; span -= span / 2) {
    entry += self->boxes[entry + span / 2].bottom <= box.bottom ? span / 2 : 0;
  }
  while (entry >= first && precedes(&box, &self->boxes[entry])) {
    entry--;
  }
  return entry;
}

static node *new_node(snug_packer_index *index) {
  node *made = index->spare;
  if (!made) {
    return SNUG_NEW(index->arena, node, 1);
  }
  index->spare = made->children[0];
  return made;
}

static void retire(snug_packer_index *index, node *self) {
  self->children[0] = index->spare;
  index->spare = self;
}

/* Copies the entries from `first` on, so that they end the target, starting at `to`. */
static void move_entries(node *target, int to, const node *source, int first) {
  int count = source->count - first;
  memmove(&target->boxes[to], &source->boxes[first], (size_t)count * sizeof(snug_packer_box));
  if (!source->is_leaf) {
    memmove(&target->children[to], &source->children[first], (size_t)count * sizeof(node *));
  }
  target->count = to + count;
}

static bool split_child(snug_packer_index *index, node *parent, int entry) {
  node *lower = parent->children[entry], *upper = new_node(index);
  if (!upper) {
    return false;
  }
  *upper = *lower;
  move_entries(upper, 0, lower, lower->count / 2);
  lower->count /= 2;
  lower_top(lower);
  lower_top(upper);
  move_entries(parent, entry + 2, parent, entry + 1);
  parent->boxes[entry + 1] = upper->boxes[0];
  parent->children[entry + 1] = upper;
  return true;
}

/* Moves all of the next child into this one. */
static void join_children(snug_packer_index *index, node *parent, int entry) {
  node *lower = parent->children[entry], *upper = parent->children[entry + 1];
  if (!upper->is_leaf) {
    upper->boxes[0] = parent->boxes[entry + 1];
  }
  move_entries(lower, lower->count, upper, 0);
  lower->top = snug_packer_larger(lower->top, upper->top);
  note_sizes_of(lower, upper);
  move_entries(parent, entry + 1, parent, entry + 2);
  retire(index, upper);
}

static bool add_level(snug_packer_index *index) {
  node *root = new_node(index);
  if (!root) {
    return false;
  }
  *root = (node){.top = index->root->top, .count = 1, .children = {index->root}};
  note_sizes_of(root, index->root);
  index->root = root;
  return true;
}

bool snug_packer_index_init(snug_packer_index *index, snug_arena *arena, int64_t align) {
  *index = (snug_packer_index){.arena = arena, .root = SNUG_NEW(arena, node, 1), .align = align};
  if (index->root) {
    index->root->is_leaf = true;
  }
  return index->root != NULL;
}

/* Full nodes are split on the way down, so the parent always has room for the new half. */
bool snug_packer_index_insert(snug_packer_index *index, snug_packer_box box) {
  if (index->root->count == SNUG_PACKER_NODE_ENTRIES && !add_level(index)) {
    return false;
  }
  snug_packer_size size = usable_size(index, box);
  node *self = index->root;
  for (;;) {
    self->top = snug_packer_larger(self->top, box.top);
    note_size(self, size);
    int entry = entry_for(self, box);
    if (self->is_leaf) {
      move_entries(self, entry + 2, self, entry + 1);
      self->boxes[entry + 1] = box;
      return true;
    }
    if (self->children[entry]->count == SNUG_PACKER_NODE_ENTRIES) {
      if (!split_child(index, self, entry)) {
        return false;
      }
      entry = entry_for(self, box);
    }
    self = self->children[entry];
  }
}

/* Two neighbours are joined well before they would fill a node, lest the next box part them. */
static bool should_join(const node *parent, int entry) {
  if (entry < 0 || entry + 1 >= parent->count) {
    return false;
  }
  int lower = parent->children[entry]->count, upper = parent->children[entry + 1]->count;
  return lower == 0 || upper == 0 || lower + upper <= SNUG_PACKER_NODE_ENTRIES * 3 / 4;
}

static void erase_below(snug_packer_index *index, node *self, snug_packer_box box) {
  int entry = entry_for(self, box);
  if (self->is_leaf) {
    move_entries(self, entry, self, entry + 1);
  } else {
    erase_below(index, self->children[entry], box);
    if (should_join(self, entry)) {
      join_children(index, self, entry);
    } else if (should_join(self, entry - 1)) {
      join_children(index, self, entry - 1);
    }
  }
  if (box.top == self->top) {
    lower_top(self);
  }
}

void snug_packer_index_erase(snug_packer_index *index, snug_packer_box box) {
  erase_below(index, index->root, box);
  while (!index->root->is_leaf && index->root->count == 1) {
    node *old = index->root;
    index->root = old->children[0];
    retire(index, old);
  }
}

/* ---- Searches ---- */

static const snug_packer_box *find_below(const snug_packer_index *index, node *self,
                                         snug_packer_size size) {
  for (int i = 0; self->is_leaf && i < self->count; i++) {
    if (fits(size, usable_size(index, self->boxes[i]))) {
      return &self->boxes[i];
    }
  }
  for (int i = 0; !self->is_leaf && i < self->count; i++) {
    node *child = self->children[i];
    const snug_packer_box *found = may_hold(child, size) ? find_below(index, child, size) : NULL;
    if (found) {
      return found;
    }
  }
  refresh_sizes(index, self);
  return NULL;
}

bool snug_packer_index_find(snug_packer_index *index, snug_packer_size size,
                            snug_packer_box *place) {
  node *root = index->root;
  const snug_packer_box *found = may_hold(root, size) ? find_below(index, root, size) : NULL;
  if (found) {
    int64_t left = aligned(index, found->left), bottom = aligned(index, found->bottom);
    *place = (snug_packer_box){left, bottom, left + size.width, bottom + size.height};
  }
  return found != NULL;
}

static bool gather_in_leaf(snug_arena *arena, const node *leaf, snug_packer_box box,
                           snug_packer_list *list) {
  const snug_packer_box *end = leaf->boxes + leaf->count;
  for (const snug_packer_box *other = leaf->boxes; other < end; other++) {
    /* One test of both sides is nearly always false, which the processor predicts well. */
    bool meets_in_x = snug_packer_lesser(other->right - box.left, box.right - other->left) >= 0;
    if (meets_in_x && other->top >= box.bottom && other->bottom <= box.top &&
        !snug_packer_append(arena, list, *other)) {
      return false;
    }
  }
  return true;
}

static bool gather(snug_arena *arena, const node *self, snug_packer_box box,
                   snug_packer_list *list) {
  if (self->is_leaf) {
    return gather_in_leaf(arena, self, box, list);
  }
  for (int i = 0; i < self->count && (i == 0 || self->boxes[i].bottom <= box.top); i++) {
    if (self->children[i]->top >= box.bottom && !gather(arena, self->children[i], box, list)) {
      return false;
    }
  }
  return true;
}

bool snug_packer_index_touching(const snug_packer_index *index, snug_packer_box box,
                                snug_packer_list *list) {
  list->count = 0;
  return gather(index->arena, index->root, box, list);
}
