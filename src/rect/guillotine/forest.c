/* Builds and edits the trees of cuts. A move saves each node before it first changes it, so that
 * the move can be undone. */
#include "rect/guillotine/forest.h"

#include "rect/guillotine/tuning.h"

#include <string.h>

snug_saw_rule snug_saw_rule_of(const snug_instance *instance) {
  int stages = instance->guillotine.stages;
  if (stages == 0 || stages > SAW_MOST_STAGES) {
    /* Without a limit a stage may pass without a cut, so one direction serves for both. */
    return (snug_saw_rule){SAW_MOST_STAGES, 1, false};
  }
  int axis = instance->guillotine.first_cut == SNUG_CUT_HORIZONTAL ? 1
             : instance->guillotine.first_cut == SNUG_CUT_VERTICAL ? 0
                                                                   : -1;
  return (snug_saw_rule){stages, axis, !instance->guillotine.trim};
}

void snug_index_set_swap(snug_index_set *self, uint32_t one_place, uint32_t other_place) {
  uint32_t one = self->members[one_place], other = self->members[other_place];
  self->members[one_place] = other;
  self->members[other_place] = one;
  self->places[one] = other_place;
  self->places[other] = one_place;
}

static void add_member(snug_index_set *self, uint32_t member) {
  self->places[member] = self->count;
  self->members[self->count++] = member;
}

static void drop_member(snug_index_set *self, uint32_t member) {
  snug_index_set_swap(self, self->places[member], --self->count);
}

uint32_t snug_most_parts(const snug_rect_instance *rects) {
  if (rects->instance->goal != SNUG_FILL) {
    return rects->copies;
  }
  double least_area = INFINITY;
  for (uint32_t i = 0; i < rects->kind_count; i++) {
    least_area = snug_min(least_area, snug_size_area(rects->kinds[i].size));
  }
  return (uint32_t)snug_min(rects->copies, snug_size_area(rects->space) / least_area + 1);
}

bool snug_forest_init(snug_arena *arena, const snug_rect_instance *rects, snug_forest *self) {
  /* Each part may bring a group and a sheet, and a few nodes exist only during a change. */
  enum { SPARE_NODES = 8 + 2 * SAW_MOST_STAGES };
  size_t nodes = 3 * (size_t)rects->copies + SPARE_NODES, kinds = rects->kind_count;
  if (rects->instance->goal == SNUG_FILL) {
    nodes = 2 * (size_t)snug_most_parts(rects) + SPARE_NODES;
  }
  *self = (snug_forest){.rects = rects, .rule = snug_saw_rule_of(rects->instance)};
  self->nodes = SNUG_NEW(arena, snug_cut_node, nodes);
  self->saved = SNUG_NEW(arena, snug_saved_node, nodes);
  self->sheets.members = SNUG_NEW(arena, uint32_t, nodes);
  self->sheets.places = SNUG_NEW(arena, uint32_t, nodes);
  self->waiting_kinds.members = SNUG_NEW(arena, uint32_t, kinds);
  self->waiting_kinds.places = SNUG_NEW(arena, uint32_t, kinds);
  self->waiting = SNUG_NEW(arena, uint32_t, kinds);
  self->weights = SNUG_NEW(arena, double, kinds);
  self->opened = SNUG_NEW(arena, int32_t, (size_t)rects->instance->container_count);
  if (arena->failed) {
    return false;
  }
  snug_forest_clear(self);
  return true;
}

void snug_forest_clear(snug_forest *self) {
  const snug_rect_instance *rects = self->rects;
  memset(self->nodes, 0, self->totals.used * sizeof *self->nodes);
  memset(self->opened, 0, (size_t)rects->instance->container_count * sizeof *self->opened);
  self->totals = (snug_forest_totals){.used = SNUG_NO_NODE + 1};
  self->sheets.count = self->waiting_kinds.count = 0;
  self->limited = SNUG_NO_NODE;
  for (uint32_t kind = 0; kind < rects->kind_count; kind++) {
    self->waiting[kind] = rects->kinds[kind].count;
    self->totals.missing += rects->kinds[kind].required;
    if (self->waiting[kind] > 0) {
      add_member(&self->waiting_kinds, kind);
    }
  }
  self->work += SAW_NODE_WORK * rects->kind_count;
}

/* Enters a node that comes (1) or goes (-1) in the lists and totals. */
static void account(snug_forest *self, uint32_t index, int sign) {
  const snug_cut_node *node = &self->nodes[index];
  if (node->role == SNUG_CUT_SHEET) {
    self->opened[node->content] += sign;
    self->totals.cost += sign * self->rects->instance->containers[node->content].cost;
    (sign > 0 ? add_member : drop_member)(&self->sheets, index);
  } else if (node->role == SNUG_CUT_PART) {
    uint32_t number = node->content / 2;
    const snug_rect_kind *kind = &self->rects->kinds[number];
    uint32_t with_it = sign > 0 ? self->waiting[number]-- : ++self->waiting[number];
    if (with_it == 1) {
      (sign > 0 ? drop_member : add_member)(&self->waiting_kinds, number);
    }
    self->totals.missing -= kind->count - with_it < kind->required ? sign : 0;
    self->totals.value += sign * kind->value;
    self->totals.weight_left_out -= sign * self->weights[number];
  }
}

void snug_forest_begin(snug_forest *self) {
  self->totals.weight_left_out = self->totals.unevenness = 0;
  self->saved_totals = self->totals;
  self->is_saving = true;
}

void snug_forest_keep(snug_forest *self) {
  for (uint32_t i = 0; i < self->saved_count; i++) {
    self->nodes[self->saved[i].index].is_saved = false;
  }
  self->saved_count = 0;
  self->is_saving = false;
}

void snug_forest_undo(snug_forest *self) {
  /* All go before any comes back, so that no count passes below zero. */
  for (uint32_t i = 0; i < self->saved_count; i++) {
    account(self, self->saved[i].index, -1);
  }
  for (uint32_t i = 0; i < self->saved_count; i++) {
    self->nodes[self->saved[i].index] = self->saved[i].node;
    account(self, self->saved[i].index, 1);
  }
  self->totals = self->saved_totals;
  self->saved_count = 0;
  self->is_saving = false;
}

snug_cut_node *snug_forest_edit(snug_forest *self, uint32_t index) {
  snug_cut_node *node = &self->nodes[index];
  if (self->is_saving && !node->is_saved) {
    self->saved[self->saved_count++] = (snug_saved_node){*node, index};
    node->is_saved = true;
    self->work += SAW_EDIT_WORK;
  }
  return node;
}

static uint32_t new_node(snug_forest *self, snug_cut_node made) {
  uint32_t index = self->totals.first_free;
  if (index == SNUG_NO_NODE) {
    index = self->totals.used++;
  } else {
    self->totals.first_free = self->nodes[index].next;
  }
  snug_cut_node *node = snug_forest_edit(self, index);
  made.is_saved = node->is_saved;
  *node = made;
  account(self, index, 1);
  return index;
}

static void free_node(snug_forest *self, uint32_t index) {
  snug_cut_node *node = snug_forest_edit(self, index);
  account(self, index, -1);
  node->role = SNUG_CUT_UNUSED;
  node->next = self->totals.first_free;
  self->totals.first_free = index;
}

uint32_t snug_forest_new_sheet(snug_forest *self, uint32_t container, int axis) {
  return new_node(
      self, (snug_cut_node){.role = SNUG_CUT_SHEET, .content = container, .axis = (uint8_t)axis});
}

uint32_t snug_forest_new_group(snug_forest *self, int axis) {
  return new_node(self, (snug_cut_node){.role = SNUG_CUT_GROUP, .axis = (uint8_t)axis});
}

uint32_t snug_forest_new_part(snug_forest *self, snug_orientation orientation) {
  snug_size size = snug_oriented_size(self->rects, orientation);
  return new_node(self, (snug_cut_node){.size = {size.width, size.height},
                                        .area = snug_size_area(size),
                                        .content = orientation,
                                        .parts = 1,
                                        .role = SNUG_CUT_PART});
}

void snug_forest_link(snug_forest *self, uint32_t parent, uint32_t before, uint32_t child) {
  uint32_t *link =
      before ? &snug_forest_edit(self, before)->next : &snug_forest_edit(self, parent)->first;
  snug_cut_node *node = snug_forest_edit(self, child);
  node->parent = parent;
  node->next = *link;
  *link = child;
}

uint32_t snug_forest_unlink(snug_forest *self, uint32_t child) {
  uint32_t parent = self->nodes[child].parent, before = SNUG_NO_NODE;
  for (uint32_t i = self->nodes[parent].first; i != child; i = self->nodes[i].next) {
    before = i;
  }
  uint32_t *link =
      before ? &snug_forest_edit(self, before)->next : &snug_forest_edit(self, parent)->first;
  *link = self->nodes[child].next;
  return before;
}

void snug_forest_measure(snug_forest *self, uint32_t index) {
  snug_cut_node *node = snug_forest_edit(self, index);
  int axis = node->axis;
  int64_t along = 0, across = 0;
  uint32_t parts = 0, cuts = 0, children = 0, widest = 0;
  int levels = 0;
  double area = 0;
  for (uint32_t i = node->first; i; i = self->nodes[i].next) {
    const snug_cut_node *child = &self->nodes[i];
    along += child->size[axis];
    widest = child->size[!axis] > across ? 1 : widest + (child->size[!axis] == across);
    across = snug_larger(across, child->size[!axis]);
    area += child->area;
    parts += child->parts;
    cuts += child->cuts;
    levels = child->levels >= levels ? child->levels + 1 : levels;
    children++;
  }
  /* One cut lies between two children, and one more trims each that is narrower than the row. */
  cuts += children > 0 ? 2 * children - 1 - widest : 0;
  if (node->role == SNUG_CUT_SHEET) {
    snug_size whole = snug_sheet_container(self, index)->size;
    cuts += across < snug_size_along(whole, !axis) ? widest : 0;
    cuts += children > 0 && along < snug_size_along(whole, axis);
    self->totals.cuts += (int64_t)cuts - node->cuts;
    self->totals.unevenness +=
        (area * area - node->area * node->area) / snug_max(1, snug_size_area(whole));
  }
  node->size[axis] = along;
  node->size[!axis] = across;
  node->area = area;
  node->parts = parts;
  node->cuts = cuts;
  node->levels = (uint8_t)levels;
  self->work += SAW_NODE_WORK * (children + 1);
}

/* An insertion sort, since at most a few children are out of place. */
static void sort_children(snug_forest *self, uint32_t parent) {
  const snug_cut_node *nodes = self->nodes;
  int across = !nodes[parent].axis;
  uint32_t last = nodes[parent].first;
  while (last && nodes[last].next) {
    uint32_t child = nodes[last].next, before = SNUG_NO_NODE;
    if (nodes[child].size[across] <= nodes[last].size[across]) {
      last = child;
      continue;
    }
    snug_forest_edit(self, last)->next = nodes[child].next;
    for (uint32_t i = nodes[parent].first; nodes[i].size[across] >= nodes[child].size[across];
         i = nodes[i].next) {
      before = i;
      self->work += 2;
    }
    snug_forest_link(self, parent, before, child);
  }
}

void snug_forest_arrange(snug_forest *self, uint32_t sheet, uint32_t index) {
  if (!snug_sheet_has_defects(self, sheet)) {
    sort_children(self, index);
  }
  snug_forest_measure(self, index);
}

void snug_forest_settle(snug_forest *self, uint32_t sheet, uint32_t index) {
  for (; index; index = self->nodes[index].parent) {
    snug_forest_arrange(self, sheet, index);
  }
}

static void free_children(snug_forest *self, uint32_t index) {
  for (uint32_t child = self->nodes[index].first; child;) {
    uint32_t next = self->nodes[child].next;
    free_children(self, child);
    free_node(self, child);
    child = next;
  }
}

uint32_t snug_forest_adopt(snug_forest *self, uint32_t parent, uint32_t before, uint32_t child) {
  uint32_t only = self->nodes[child].first;
  if (self->nodes[child].role == SNUG_CUT_PART || (only && self->nodes[only].next)) {
    snug_forest_link(self, parent, before, child);
    return child;
  }
  free_node(self, child);
  if (!only || self->nodes[only].role == SNUG_CUT_PART) {
    return only ? snug_forest_adopt(self, parent, before, only) : before;
  }
  /* The only child is a group along the parent's own axis, so its children join the parent's. */
  for (uint32_t inner = self->nodes[only].first; inner;) {
    uint32_t next = self->nodes[inner].next;
    snug_forest_link(self, parent, before, inner);
    before = inner;
    inner = next;
  }
  free_node(self, only);
  return before;
}

void snug_forest_remove(snug_forest *self, uint32_t sheet, uint32_t index) {
  free_children(self, index);
  if (index == sheet) {
    snug_forest_edit(self, sheet)->first = SNUG_NO_NODE;
    snug_forest_measure(self, sheet);
    return;
  }
  uint32_t changed = self->nodes[index].parent;
  snug_forest_unlink(self, index);
  free_node(self, index);
  if (changed != sheet && !self->nodes[self->nodes[changed].first].next) {
    uint32_t group = changed;
    changed = self->nodes[group].parent;
    snug_forest_adopt(self, changed, snug_forest_unlink(self, group), group);
  }
  snug_forest_settle(self, sheet, changed);
}

void snug_forest_close(snug_forest *self, uint32_t sheet) {
  snug_forest_remove(self, sheet, sheet);
  free_node(self, sheet);
}

void snug_forest_set_container(snug_forest *self, uint32_t sheet, uint32_t container) {
  snug_cut_node *node = snug_forest_edit(self, sheet);
  account(self, sheet, -1);
  node->content = container;
  account(self, sheet, 1);
  snug_forest_settle(self, sheet, sheet);
}
