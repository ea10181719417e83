/* Sheets as trees of cuts. A sheet or a group holds a row of children along its axis, which cuts of
 * one stage separate. A child is a part, or a group along the other axis. No node has a position,
 * and none stands for waste: each is just as large as its children need. So a strip narrows when
 * its widest part leaves, and may widen while its sheet has room.
 *
 * Between calls a group has at least two children. Children are sorted by their size across the
 * row, largest first, except on a sheet with defects, where their order decides what fits. Every
 * change since snug_forest_begin can be undone. */
#pragma once

#include "rect/instance.h"

enum { SNUG_NO_NODE = 0 };

typedef enum snug_cut_role {
  SNUG_CUT_UNUSED,
  SNUG_CUT_PART,
  SNUG_CUT_GROUP,
  SNUG_CUT_SHEET
} snug_cut_role;

typedef struct snug_cut_node {
  int64_t size[2]; /* by axis */
  double area;     /* of its parts */
  uint32_t parent, first, next;
  uint32_t content; /* a part's orientation, or a sheet's container */
  uint32_t parts, cuts;
  uint8_t role, axis;
  uint8_t levels; /* of nodes below it */
  bool is_saved;  /* for undoing */
} snug_cut_node;

/* The rule `guillotine`, as the search reads it. */
typedef struct snug_saw_rule {
  int stages;
  int axis;   /* along which the first cuts follow each other, or -1 for either */
  bool exact; /* the parts of the last stage must be as wide as their row */
} snug_saw_rule;

snug_saw_rule snug_saw_rule_of(const snug_instance *instance);

/* A set of small numbers. New members come last. */
typedef struct snug_index_set {
  uint32_t *members, *places, count;
} snug_index_set;

void snug_index_set_swap(snug_index_set *self, uint32_t one_place, uint32_t other_place);

typedef struct snug_forest_totals {
  uint32_t first_free, used; /* the nodes from `used` on have never been taken */
  int64_t missing;           /* required copies */
  int64_t cuts;
  double cost; /* of the open sheets */
  double value;
  /* These two count from snug_forest_begin. */
  double weight_left_out;
  double unevenness; /* the sum over sheets of their parts' area times the share that it fills */
} snug_forest_totals;

typedef struct snug_saved_node {
  snug_cut_node node;
  uint32_t index;
} snug_saved_node;

typedef struct snug_forest {
  const snug_rect_instance *rects;
  snug_saw_rule rule;
  snug_cut_node *nodes;
  snug_index_set sheets, waiting_kinds;
  uint32_t *waiting; /* by kind: the copies on no sheet */
  double *weights;   /* by kind: what leaving a copy out costs */
  int32_t *opened;   /* by container */
  /* This sheet, if any, may use only so much of its container. */
  uint32_t limited;
  snug_size limit;
  snug_forest_totals totals, saved_totals;
  snug_saved_node *saved;
  uint32_t saved_count;
  bool is_saving;
  double work; /* the owner collects it */
} snug_forest;

/* No layout has more parts than this. */
uint32_t snug_most_parts(const snug_rect_instance *rects);

/* Makes a forest without sheets. Returns false when out of memory. */
bool snug_forest_init(snug_arena *arena, const snug_rect_instance *rects, snug_forest *self);

void snug_forest_clear(snug_forest *self);

/* Every begin is followed by a keep or an undo. */
void snug_forest_begin(snug_forest *self);
void snug_forest_keep(snug_forest *self);
void snug_forest_undo(snug_forest *self);

/* The node, to be changed. */
snug_cut_node *snug_forest_edit(snug_forest *self, uint32_t index);

/* These make a node that has no parent and no children. */
uint32_t snug_forest_new_sheet(snug_forest *self, uint32_t container, int axis);
uint32_t snug_forest_new_group(snug_forest *self, int axis);
uint32_t snug_forest_new_part(snug_forest *self, snug_orientation orientation);

/* Makes `child` follow `before` among the children of `parent`, or come first if that is
 * SNUG_NO_NODE. It leaves the sizes as they were. */
void snug_forest_link(snug_forest *self, uint32_t parent, uint32_t before, uint32_t child);

/* Takes a node from its parent, and returns the child that came before it. */
uint32_t snug_forest_unlink(snug_forest *self, uint32_t child);

/* Links a child likewise, but of a group with fewer than two children only what it holds. Returns
 * the last node that it linked, or else `before`. */
uint32_t snug_forest_adopt(snug_forest *self, uint32_t parent, uint32_t before, uint32_t child);

/* Works out a node's figures from those of its children. */
void snug_forest_measure(snug_forest *self, uint32_t index);

/* Sorts the node's children first. */
void snug_forest_arrange(snug_forest *self, uint32_t sheet, uint32_t index);

/* Restores sizes and order from a node whose children have changed up to its sheet. */
void snug_forest_settle(snug_forest *self, uint32_t sheet, uint32_t index);

/* Takes out a part or a group, or all that a sheet holds. Their copies then wait. */
void snug_forest_remove(snug_forest *self, uint32_t sheet, uint32_t index);

void snug_forest_close(snug_forest *self, uint32_t sheet);
void snug_forest_set_container(snug_forest *self, uint32_t sheet, uint32_t container);

static inline const snug_rect_container *snug_sheet_container(const snug_forest *self,
                                                              uint32_t sheet) {
  return &self->rects->containers[self->nodes[sheet].content];
}

static inline snug_size snug_sheet_room(const snug_forest *self, uint32_t sheet) {
  return sheet == self->limited ? self->limit : snug_sheet_container(self, sheet)->size;
}

static inline bool snug_sheet_has_defects(const snug_forest *self, uint32_t sheet) {
  return snug_sheet_container(self, sheet)->obstacle_count > 0;
}
